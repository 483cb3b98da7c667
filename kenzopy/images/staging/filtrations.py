"""The stage at which each pixel enters, and the pixels that never do."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from ...compiled.jit import Array
from ...errors import InputError
from ..readers import Options, Pixels
from ..readers.lazy import Window
from ..readers.sources import first_place, load
from .foreground import Foreground

BY_FOREGROUND = ("none", "rows", "columns", "distance", "radial", "height")
BY_VALUE = ("sublevel", "superlevel")
FILTRATIONS = (*BY_FOREGROUND, *BY_VALUE, "stages")
MAX_STEPS = 10**9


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
