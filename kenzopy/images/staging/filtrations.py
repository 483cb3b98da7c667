"""The stage at which each pixel enters, and keys that put the stages in order."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from ... import progress
from ...compiled.jit import Array
from ...errors import InputError
from ..kernels.grid import Grid
from ..readers import Options, Pixels
from ..readers.lazy import Window
from ..readers.sources import first_place, load

BY_FOREGROUND = ("none", "rows", "columns", "distance", "radial", "height")
BY_VALUE = ("sublevel", "superlevel")
FILTRATIONS = (*BY_FOREGROUND, *BY_VALUE, "stages")
MAX_STEPS = 10**9

AnyGrid = TypeVar("AnyGrid", bound=Grid)


@dataclass(frozen=True)
class Foreground:
    """The rule that splits the pixels in two. `side` is "low", "high" or None."""

    threshold: Any = None
    side: str | None = None

    def __post_init__(self) -> None:
        threshold = self.threshold
        is_number = isinstance(threshold, Real) and threshold == threshold
        if not (threshold is None or is_number or self.is_otsu):
            raise InputError(f'the threshold must be a number or "otsu", not {threshold!r}')

    @property
    def is_otsu(self) -> bool:
        return isinstance(self.threshold, str) and self.threshold == "otsu"

    def of(self, pixels: Pixels, absent: Array | None = None) -> Array:
        """The flags of the foreground. Pixels that are `absent` have no say in a default."""
        values, threshold = pixels.values, self.threshold
        if self.is_otsu:
            threshold = otsu(values if absent is None else values[~absent])
        if threshold is None and pixels.white is None:
            return self._of_binary(values, values if absent is None else values[~absent])
        if threshold is None:
            threshold = (pixels.white or 0) / 2
            _remark_on_one_side(values, threshold)
        if values.dtype.kind != "f" and abs(threshold) != math.inf:
            threshold = math.ceil(threshold)  # as a float it would round 64-bit pixels
            values = values.view(np.uint8) if values.dtype.kind == "b" else values
        low = self.side == "low" or (self.side is None and pixels.white is not None)
        with np.errstate(over="ignore"):
            return values < threshold if low else values >= threshold

    def _of_binary(self, values: Array, present: Array) -> Array:
        marks = present[present != 0]
        if marks.size and marks.min() != marks.max():
            raise InputError(
                f"the values run from {present.min()} to {present.max()}, so the foreground is not "
                'clear: give a threshold, or the filtration "sublevel" or "superlevel"'
            )
        marked_side = "low" if marks.size and marks[0] < 0 else "high"
        return values != 0 if self.side in (None, marked_side) else values == 0


def otsu(values: Array) -> Any:
    """The threshold whose two sides have the greatest variance between them: Otsu's method.

    It is the least value of the high side. Every split is tried, so nothing depends on bins.
    """
    return otsu_of(*np.unique(values[np.isfinite(values)], return_counts=True))


def otsu_of(levels: Array, counts: Array) -> Any:
    """The same, from the distinct values in order and the number of pixels with each."""
    if len(levels) < 2:
        raise InputError('the pixels are all equal, so "otsu" finds no threshold: give a number')
    heights = levels.astype(float)
    heights /= np.abs(heights).max()
    heights -= np.average(heights, weights=counts)
    below, moment = np.cumsum(counts, dtype=float)[:-1], np.cumsum(counts * heights)[:-1]
    return levels[np.argmax(moment**2 / (below * (counts.sum() - below))) + 1].item()


def past(stages: Array, upper: Any, descending: bool) -> Array:
    """The flags of the stages that come after the stage `upper`."""
    if not isinstance(upper, Real) or upper != upper:
        raise InputError(f"upper must be a number, not {upper!r}")
    bound: Any = upper
    if stages.dtype.kind != "f" and abs(bound) != math.inf:
        bound = math.ceil(bound) if descending else math.floor(bound)
        stages = stages.view(np.uint8) if stages.dtype.kind == "b" else stages
    with np.errstate(over="ignore"):
        return stages < bound if descending else stages > bound


def _remark_on_one_side(values: Array, threshold: float) -> None:
    """Labels 0 and 1 in a PNG file, or 12 bits in 16, are all dark."""
    low, high = (values.min(), values.max()) if values.size else (0, 0)
    if low < high and not low < threshold <= high:
        progress.notice(
            f"the values of a picture file run from {low} to {high}, all on one side of the "
            f"default threshold {threshold:g}: give a threshold, or save it in black and white"
        )


def absent_pixels(
    values: Array, masked: Array | None, descending: bool, window: Window = ()
) -> Array | None:
    """The pixels that are masked or infinite, or None if there are none. Refuses other NaNs.

    -inf is a value like any other, except where the stages descend and so never reach it.
    """
    if values.dtype.kind != "f" or not values.size:
        return masked
    if values.max() < np.inf and not (descending and values.min() == -np.inf):
        return masked
    unknown = np.isnan(values) if masked is None else np.isnan(values) & ~masked
    if unknown.any():
        raise InputError(
            f"the pixel {first_place(unknown, window)} is NaN: mask it, make it inf, or give "
            "the option nan (--nan absent), so that it never enters"
        )
    infinite = np.isinf(values) if descending else values == np.inf
    return infinite if masked is None else infinite | masked


def sweep(shape: tuple[int, ...], filtration: str, steps: int) -> Array:
    """The stages of a foreground filtration, in an array that broadcasts to the shape."""
    if filtration == "none":
        return np.ones((1,) * len(shape), np.int64)
    axis = max(0, len(shape) - (2 if filtration == "rows" else 1))
    stages = np.arange(shape[axis], dtype=np.int64) * steps // max(shape[axis], 1) + 1
    return stages.reshape([-1 if other == axis else 1 for other in range(len(shape))])


def given_stages(values: Array, absent: Array | None, window: Window = ()) -> tuple[Array, Array]:
    """The stages and the absent pixels of an array that holds each pixel's stage, or 0."""
    if absent is not None:
        values = np.where(absent, 0, values)
    wrong = values < 0
    if values.dtype.kind == "f":
        wrong |= (values != np.floor(values)) | (values >= np.float64(2**63))
    if wrong.any():
        place, stage = first_place(wrong, window), values[first_place(wrong)]
        raise InputError(
            f"the pixel {place} has the stage {stage}, but stages are whole numbers from "
            '1, and 0 for never; the filtration "sublevel" takes any values'
        )
    return values.astype(np.int64) if values.dtype.kind == "f" else values, values == 0


def stack_stages(paths: Sequence[Any], foreground: Foreground, options: Options) -> Pixels:
    """For each pixel, the number of the first file with it in the foreground, or 0."""
    stages: np.ndarray = np.zeros(0, np.int32)
    files: tuple[str, ...] = ()
    for stage, path in enumerate(paths, 1):
        pixels = load(path, options=options)
        files += pixels.files
        try:
            absent = absent_pixels(pixels.values, None, False)
            inside = foreground.of(pixels, absent)
        except InputError as error:
            raise InputError(f"in {path}, {error}") from None
        if absent is not None:
            inside &= ~absent
        if stage == 1:
            stages = np.zeros(inside.shape, np.int32)
        elif inside.shape != stages.shape:
            raise InputError(
                f"the stages differ in shape: {paths[0]} has {stages.shape} and {path} has "
                f"{inside.shape}"
            )
        elif (lost := (stages > 0) & ~inside).any():
            raise InputError(
                f"the stages are not nested: the pixel {first_place(lost)} is in stage {stage - 1} "
                f"({paths[stage - 2]}) but not in stage {stage} ({path})"
            )
        stages[inside & (stages == 0)] = stage
    return Pixels(stages, periodic=pixels.periodic, spacing=pixels.spacing, files=files)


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
