"""What `image` takes, as checked arrays: files, Pillow images, arrays and nested lists."""

import mmap
import os
import sys
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from ...compiled.jit import Array
from ...errors import InputError
from ..kernels.grid import check_axes, check_size, fits
from . import Options, Pixels, open_pixels
from .lazy import Converted, LazyArray, Stored, Window, is_large
from .raster import chosen_colour, frame_pixels
from .request import Request

AS_IT_IS = Options(channel_axis="none")


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_list_of_paths(source: Any) -> bool:
    return isinstance(source, list | tuple) and bool(source) and all(map(is_path, source))


def files_of(source: Any) -> tuple[str, ...]:
    """The files that a source names, in a form that outlasts a change of folder."""
    paths = source if is_list_of_paths(source) else [source] if is_path(source) else []
    return tuple(map(os.path.realpath, paths))


def load(source: Any, role: str = "picture", options: Options = AS_IT_IS) -> Pixels:
    """The real numbers of a file, an array or nested lists, with 1 to 6 axes."""
    return loaded(open_source(source, role, options=options))


def loaded(pixels: Pixels) -> Pixels:
    """The same pixels in memory."""
    if not isinstance(pixels.values, LazyArray):
        return pixels
    check_size(pixels.values.shape)
    return replace(pixels, values=pixels.values[:])


def open_source(
    source: Any, role: str = "picture", in_blocks: bool = False, options: Options = AS_IT_IS
) -> Pixels:
    """As `load`, but what is large stays where it is, and the values are then a LazyArray.

    With `in_blocks`, so does any sliceable array that is not numpy's own, whatever its size.
    """
    request, is_file = Request("", options), is_path(source)
    if is_file:
        source = open_pixels(source, options)
    elif isinstance(source, getattr(sys.modules.get("PIL.Image"), "Image", ())):
        # As an array, its colours would be depth.
        source = frame_pixels(source, chosen_colour(source, request), options.stored)
    if not isinstance(source, Pixels):
        lazy = _left_in_place(source, in_blocks)
        source = Pixels(_array(source, role) if lazy is None else lazy)
    values = source.values
    if not values.ndim:
        raise InputError(
            f"a {role} is a file, an array or nested lists, not {_brief(values.item())}"
        )
    if values.dtype.kind not in "biuf":
        raise InputError(f"a {role} holds real numbers, not values of type {values.dtype}")
    if not is_file:
        if options.dtype is not None:
            raise InputError("dtype belongs to a file of raw bytes")
        source = request.finished(source)
        values = source.values
    check_axes(values.shape)
    if isinstance(values, np.ndarray) and not fits(values.shape):
        return replace(source, values=Converted(values))
    return source


def _left_in_place(source: Any, in_blocks: bool) -> Any:
    """A memory map, or an array of Dask, HDF5, Zarr or the like. None for anything else."""
    if isinstance(source, np.ndarray) and not isinstance(source, np.memmap):
        return None
    dtype, shape = getattr(source, "dtype", None), getattr(source, "shape", None)
    if not (isinstance(dtype, np.dtype) and dtype.kind in "biuf" and shape):
        return None
    if hasattr(source, "toarray") or not hasattr(source, "__getitem__"):
        return None
    if not all(isinstance(length, Integral) and length for length in shape):
        return None
    if not (in_blocks or is_large(shape)):
        return None if hasattr(source, "__array__") else Converted(source)[:]
    if isinstance(source, np.memmap) and source.mode == "r" and isinstance(source.base, mmap.mmap):
        # Read from the file, its pages do not stay in memory, and a worker needs only its name.
        path, offset = str(source.filename), source.offset
        if os.path.isfile(path) and source.flags.c_contiguous:
            return Stored(path, offset, shape, dtype)
        if os.path.isfile(path):
            return Stored(path, offset, shape[::-1], dtype).transpose()
    return Converted(source)


def first_place(flags: Array, window: Window = ()) -> tuple[int, ...]:
    """The index of the first flag that is set, in the picture if the flags are a window of it."""
    place = np.unravel_index(np.argmax(flags), flags.shape)
    return tuple(int(x) + (window[axis].start if window else 0) for axis, x in enumerate(place))


def _array(source: Any, role: str) -> Array:
    if hasattr(source, "toarray"):  # a sparse matrix
        check_size(source.shape)
        source = source.toarray()
    try:
        values = np.asarray(source)
    except ValueError:
        raise InputError(f"the {role} is not rectangular: {_ragged(source)}") from None
    if isinstance(source, list | tuple) and values.dtype.kind == "f" and values.size:
        # numpy rounds an integer that is past 63 bits, or that stands beside a float.
        finite = np.abs(values[np.isfinite(values)])
        if finite.size and finite.max() >= 2**53:
            values = np.array(source, object)
    if values.dtype.kind in "OUS" and values.ndim:
        return _exact_numbers(np.array(source, object), role)
    return values


def _exact_numbers(entries: Array, role: str) -> Array:
    """An array of Python objects in the first numeric type that changes none of them."""
    for index, entry in np.ndenumerate(entries):
        if isinstance(entry, str | bytes | complex) or not hasattr(entry, "__float__"):
            raise InputError(f"the {role} holds {_brief(entry)} at {index}, not a real number")
    for number_type in (np.int64, np.uint64, np.float64):
        try:
            values = entries.astype(number_type)
        except (OverflowError, ValueError, TypeError):
            continue
        if ((values.astype(object) == entries) | (values != values)).all():
            return values
    raise InputError(f"no 64-bit type holds all numbers of the {role} exactly: convert them first")


def _ragged(source: Any) -> str:
    """Where nested lists first differ in length."""
    level: list[tuple[str, Any]] = [("", source)]
    for _ in range(64):
        sizes = [len(item) if hasattr(item, "__len__") else None for _, item in level]
        for (place, _), size in zip(level, sizes):
            if size != sizes[0]:
                told = ["is a number" if n is None else f"has length {n}" for n in (sizes[0], size)]
                return f"entry {level[0][0]} {told[0]} and entry {place} {told[1]}"
        if not sizes or sizes[0] is None:
            break
        level = [(f"{place}[{k}]", part) for place, item in level for k, part in enumerate(item)]
    return "its lists are nested unevenly or too deeply"


def _brief(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."
