"""The foreground of a picture: by a threshold that is given, found or usual for its format."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ... import progress
from ...compiled.jit import Array
from ...errors import InputError
from ..readers import Pixels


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


def _remark_on_one_side(values: Array, threshold: float) -> None:
    """Labels 0 and 1 in a PNG file, or 12 bits in 16, are all dark."""
    low, high = (values.min(), values.max()) if values.size else (0, 0)
    if low < high and not low < threshold <= high:
        progress.notice(
            f"the values of a picture file run from {low} to {high}, all on one side of the "
            f"default threshold {threshold:g}: give a threshold, or save it in black and white"
        )
