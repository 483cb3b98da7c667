"""Keys: small numbers in the order of the stages, which are all that the kernels compare."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ...compiled.jit import Array
from ..kernels.grid import Grid

AnyGrid = TypeVar("AnyGrid", bound=Grid)


def write_keys(
    stages: Array, absent: Array | None, descending: bool, new_grid: Callable[[Any], AnyGrid]
) -> tuple[AnyGrid, Callable[[Array], Array]]:
    """A grid whose keys grow as the stages pass, and the map from keys back to the exact stages.

    `new_grid` takes the type of the keys, which is the smallest of three that loses nothing.
    """
    if stages.dtype.kind == "b":
        stages = stages.astype(np.uint8)
    stage_type = stages.dtype.newbyteorder("=")
    if stage_type.kind == "f" and stage_type.itemsize <= 8:
        grid = new_grid(np.float64 if stage_type.itemsize == 8 else np.float32)
        decode = _float_keys(stages, descending, grid.inside)
    else:
        low, high = _integer_range(stages)
        if stage_type.kind == "f" or high - low >= 2**53:
            grid = new_grid(np.float64)
            decode = _rank_keys(stages, descending, grid.inside)
        else:
            width = high - low
            grid = new_grid(np.uint16 if width < 0xFFFF else np.float32 if width < 2**24 else float)
            decode = _offset_keys(stages, high if descending else low, descending, grid.inside)
    if absent is not None:
        np.copyto(grid.inside, grid.never, where=absent)
    grid.glue()
    return grid, decode


def _integer_range(stages: Array) -> tuple[int, int]:
    if stages.dtype.kind == "f" or not stages.size:
        return 0, 0
    if stages.dtype.itemsize == 1:
        return (0, 255) if stages.dtype.kind == "u" else (-128, 127)
    return int(stages.min()), int(stages.max())


def _float_keys(stages: Array, descending: bool, keys: Array) -> Callable[[Array], Array]:
    if descending:
        np.negative(stages, out=keys)
        return np.negative
    keys[...] = stages
    return np.asarray


def _offset_keys(
    stages: Array, first: int, descending: bool, keys: Array
) -> Callable[[Array], Array]:
    """The distance from the first stage. It is small, so arithmetic that wraps around is exact."""
    stage_type = stages.dtype.newbyteorder("=")
    start = np.array(first, stage_type)
    unsigned = np.uint16 if keys.dtype.kind == "u" else np.uint64
    operands = (start, stages) if descending else (stages, start)
    np.subtract(*operands, out=keys, dtype=unsigned, casting="unsafe")

    def decode(keys: Array) -> Array:
        distances = keys.astype(unsigned, copy=False).astype(stage_type)
        return start - distances if descending else start + distances if first else distances

    return decode


def _rank_keys(stages: Array, descending: bool, keys: Array) -> Callable[[Array], Array]:
    """The place among all stages, for those with more digits than a float holds."""
    levels, places = np.unique(stages, return_inverse=True)
    if descending:
        levels, places = levels[::-1], len(levels) - 1 - places
    keys[...] = places.reshape(stages.shape)
    return lambda keys: levels[keys.astype(np.intp)]
