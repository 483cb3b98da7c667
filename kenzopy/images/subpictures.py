"""The pixels of a stage or of a component, as a grid of their own."""

from bisect import bisect_right
from itertools import product

import numpy as np

from ..algebra.filtrations import Filtration, Stage
from ..compiled.jit import Array
from .cubes import Cubes, Point
from .kernels.grid import Grid


def restricted(grid: Grid, kept: Array) -> Grid:
    """The grid in which only these pixels enter. `kept` has a flag for each position."""
    periodic = tuple(axis in grid.periodic_axes for axis in range(grid.dimension))
    part = Grid(grid.shape, grid.keys.dtype, grid.on_vertices, periodic, grid.threads)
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
    """The pixels in the component of a vertex, found front by front, and those that never enter."""
    moves = np.array(list(product((-1, 0, 1), repeat=grid.dimension)))
    steps = (moves[np.abs(moves).sum(axis=1) == 1] if grid.on_vertices else moves) @ grid.strides
    real = np.arange(grid.size, dtype=np.int32)
    grid.repeat_far_sides(real.reshape(grid.padded.shape))
    start = (np.array(corner) + 1) @ grid.strides
    front = start + grid.pixel_offsets[: 1 if grid.on_vertices else None]
    unseen = grid.keys != grid.never
    while len(front):
        front = real[front]
        front = np.unique(front[unseen[front]])
        unseen[front] = False
        front = (front[:, None] + steps).ravel()
    return ~unseen
