"""The pixels of a stage or of a component, as a grid of their own."""

from bisect import bisect_right

import numpy as np

from ...algebra.filtrations import Filtration, Stage
from ...compiled.jit import Array
from ..kernels.floods import Floods
from ..kernels.grid import Grid
from .cubes import Cubes, Point


def restricted(grid: Grid, kept: Array) -> Grid:
    """The grid in which only these pixels enter. `kept` has a flag for each position."""
    part = grid.blank(grid.keys.dtype)
    part.keys[:] = np.where(kept, grid.keys, grid.never)
    part.glue()
    return part


def entered_by(cells: Cubes, filtration: Filtration, stage: Stage) -> Array:
    """The stages are compared as Python's numbers, so that no kind of number is rounded."""
    keys = cells.grid.keys
    levels = np.unique(keys[keys != cells.grid.never])
    stages = cells.stages(levels)
    count = bisect_right(
        stages, filtration.checked_time(stage), key=lambda x: filtration.time(x.item())
    )
    return keys <= levels[count - 1] if count else np.zeros(len(keys), bool)


def joined_to(grid: Grid, corner: Point) -> Array:
    """The pixels in the component of a vertex."""
    floods, kept = Floods(grid), np.zeros(grid.size, bool)
    start = (np.array(corner) + 1) @ grid.strides
    touched = floods.real[start + grid.pixel_offsets[: 1 if grid.on_vertices else None]]
    kept[floods.before(int(touched[grid.keys[touched].argmin()]), grid.never)] = True
    return kept
