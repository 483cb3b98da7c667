"""What every reader returns, and the steps that the readers share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError, LimitError

MAX_PIXELS = 500_000_000
MAX_AXES = 32


@dataclass(frozen=True, eq=False)
class Pixels:
    """The numbers in a file, with colour already made grey.

    `white` is the largest value of a picture format, in which dark is foreground; it is None for
    a numeric file. `periodic` has a flag for each axis if the file states them, and `spacing` the
    size of a pixel along each. `values` is a numpy array, or a LazyArray if the pixels were left
    in the file. `files` are those that were read besides the one that was named.
    """

    values: Any
    white: float | None = None
    periodic: tuple[bool, ...] | None = None
    spacing: tuple[float, ...] | None = None
    files: tuple[str, ...] = ()


def voxel_size(sizes: Iterable[Any]) -> tuple[float, ...] | None:
    """A header's sizes as a spacing: 1 where it has none, and None if it has none at all."""
    # By way of its digits, the 0.7 of a 32-bit float stays 0.7.
    numbers = [abs(float(str(size or 0))) for size in sizes]
    known = [1e-100 < number < 1e100 for number in numbers]
    return (
        tuple(x if is_known else 1.0 for x, is_known in zip(numbers, known)) if any(known) else None
    )


def check_real(dtype: np.dtype) -> None:
    if dtype.hasobject:
        raise InputError("it holds pickled Python objects, which are never loaded")
    if dtype.kind not in "biuf":
        raise InputError(f"it holds values of type {dtype}, and pixels are real numbers")


def rescaled(stored: np.ndarray, slope: float, intercept: float) -> np.ndarray:
    """slope * stored + intercept, in the least type of integers that holds all such values."""
    if (slope, intercept) == (1, 0):
        return stored
    if stored.dtype.kind in "iu" and float(slope).is_integer() and float(intercept).is_integer():
        limits = np.iinfo(stored.dtype)
        ends = [int(slope) * end + int(intercept) for end in (limits.min, limits.max)]
        for dtype in (np.int16, np.int32):
            if np.iinfo(dtype).min <= min(ends) and max(ends) <= np.iinfo(dtype).max:
                return (stored.astype(np.int64) * int(slope) + int(intercept)).astype(dtype)
    return stored.astype(np.float64) * slope + intercept


def check_shape(shape: Sequence[int]) -> None:
    """Refuse the shape that a header claims before any memory is spent on it."""
    if not 1 <= len(shape) <= MAX_AXES:
        raise InputError(f"it has {len(shape)} axes; a picture has 1 to {MAX_AXES}")
    sizes = " x ".join(map(str, shape))
    if min(shape) < 0:
        raise InputError(f"its header gives the impossible size {sizes}")
    if math.prod(max(int(size), 1) for size in shape) > MAX_PIXELS:
        raise LimitError(f"{sizes} pixels are more than the limit of {MAX_PIXELS:,}")


def unpack(data: bytes | bytearray, dtype: np.dtype | str, count: int) -> np.ndarray:
    """The first `count` numbers in `data`."""
    found = len(data) // np.dtype(dtype).itemsize
    if found < count:
        raise InputError(f"it is cut short: its header promises {count} values and {found} follow")
    return np.frombuffer(data, dtype, count)


def grey(samples: np.ndarray, white: float | None, premultiplied: bool = False) -> np.ndarray:
    """The brightness (ITU-R BT.601) of pixels laid on white paper.

    The last axis holds grey or red, green and blue, and then perhaps opacity. Samples with no
    `white` have no scale for their opacity, so it is left out.
    """
    channels = samples.shape[-1]
    brightness = samples[..., 0]
    if channels >= 3 and not all(np.array_equal(brightness, samples[..., k]) for k in (1, 2)):
        # The weights are exact binary fractions with sum 1.
        weights = np.array([19595, 38470, 7471]) / 65536
        weighted = sum(samples[..., k].astype(np.float64) * weights[k] for k in range(3))
        brightness = _rounded(np.asarray(weighted), samples.dtype)
    if channels in (2, 4) and white is not None and (samples[..., -1] != white).any():
        opacity = samples[..., -1] / white
        ink = brightness if premultiplied else brightness * opacity
        brightness = _rounded(np.minimum(ink + white * (1 - opacity), white), samples.dtype)
    return np.ascontiguousarray(brightness)


def shade(samples: np.ndarray, white: float | None, colour: int | None) -> np.ndarray:
    """One colour of the samples, or with None their brightness."""
    return grey(samples, white) if colour is None else samples[..., colour]


def _rounded(values: np.ndarray, dtype: np.dtype) -> np.ndarray:
    return (values if dtype.kind == "f" else np.floor(values + 0.5)).astype(dtype)


def upright(values: np.ndarray, orientation: object) -> np.ndarray:
    """The last two axes as a viewer shows them, by the orientation tag of Exif and TIFF."""
    if orientation in (5, 6, 7, 8):
        values = values.swapaxes(-1, -2)
    if orientation in (2, 3, 6, 7):
        values = values[..., ::-1]
    if orientation in (3, 4, 7, 8):
        values = values[..., ::-1, :]
    return values
