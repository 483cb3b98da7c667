"""The pixels that the user leaves out: by a mask, by a region, or because they are NaN."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ... import progress
from ...compiled.jit import Array
from ...errors import InputError
from ..readers import Pixels
from ..readers.lazy import Converted, LazyArray
from ..readers.sources import files_of, open_source
from .foreground import Foreground

_COUNTED_AT_ONCE = 1 << 24


class Masks(NamedTuple):
    """Sliceable arrays that are not zero where a pixel never enters, and their files."""

    flags: list[Any]
    files: tuple[str, ...]


def masks_of(source: Any, values: Any, mask: Any, region: Any, nan: str, in_blocks: bool) -> Masks:
    """What is left out of the `values` of a source. A masked array brings a mask of its own."""
    flags, files, shape = [], files_of(mask) + files_of(region), values.shape
    own = getattr(source, "mask", None) if isinstance(source, np.ndarray) else None
    if own is not None and np.ndim(own) > len(shape) and np.any(own):
        raise InputError("a masked array takes no channel_axis: give the option mask instead")
    if own is not None and np.ndim(own) <= len(shape):
        flags.append(np.broadcast_to(own, shape))
    if mask is not None:
        pixels = _fitting(mask, "mask", shape, in_blocks)
        flags.append(_masked(pixels))
        marks = "non-zero" if pixels.white is None else "dark"
        _tell(flags[-1], f"the mask is {marks} there; a region keeps its non-zero pixels instead")
        files += pixels.files
    if region is not None:
        pixels = _fitting(region, "region", shape, in_blocks)
        flags.append(_each(pixels.values, _is_outside))
        _tell(flags[-1], "the region is zero there")
        files += pixels.files
    if nan == "absent" and values.dtype.kind == "f":
        flags.append(_each(values, np.isnan))
        _tell(flags[-1], "they are NaN")
    return Masks(flags, files)


def _fitting(source: Any, role: str, shape: tuple[int, ...], in_blocks: bool) -> Pixels:
    pixels = open_source(source, role, in_blocks)
    if (found := pixels.values.shape) != shape:
        hint = ", so their axes are in opposite orders" * (found[::-1] == shape)
        raise InputError(f"the {role} has the shape {found} and the picture {shape}{hint}")
    return pixels


def _masked(pixels: Pixels) -> Any:
    """A picture file masks its foreground, which is dark."""
    if isinstance(pixels.values, LazyArray) and pixels.white:
        return Converted(pixels.values, partial(np.greater, pixels.white / 2))
    return (
        Foreground().of(pixels) if pixels.white else _each(pixels.values, partial(np.not_equal, 0))
    )


def _is_outside(values: Array) -> Array:
    return (values == 0) | (values != values)


def _each(values: Any, test: Callable[[Array], Array]) -> Any:
    return Converted(values, test) if isinstance(values, LazyArray) else test(values)


def _tell(flags: Any, reason: str) -> None:
    if not progress.notice_listeners:
        return  # the count would cost a pass over a large file
    step = max(_COUNTED_AT_ONCE // max(math.prod(flags.shape[1:]), 1), 1)
    count = sum(np.count_nonzero(flags[k : k + step]) for k in range(0, flags.shape[0], step))
    progress.notice(f"{count:,} of {flags.size:,} pixels are left out: {reason}")
