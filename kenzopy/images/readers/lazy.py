"""Arrays that stay in their files, and are read a box at a time."""

import bz2
import gzip
import io
import math
import os
import tempfile
import threading
import weakref
import zlib
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, product
from typing import IO, Any

import numpy as np
from numpy.typing import DTypeLike

from ...errors import InputError, LimitError
from .pixels import MAX_AXES, check_shape, grey, unpack

Window = tuple[slice, ...]  # for each axis a start and a stop, both within it

LAZY_FROM = 1 << 25  # pixels; a smaller file is read at once
_SKIPPED_BYTES = 16 << 10  # reading through a gap of this size is quicker than a seek
_GZIP_RATIO = 1032  # deflate packs no tighter


def is_large(shape: Sequence[int]) -> bool:
    """Whether an array of this shape should be left in its file."""
    return 1 <= len(shape) <= MAX_AXES and min(shape) > 0 and math.prod(shape) >= LAZY_FROM


def path_of(stream: IO[bytes]) -> str | None:
    """Where the file under a stream, gzipped or not, can be opened again. A pipe has no path."""
    file = getattr(stream, "fileobj", stream)
    if not isinstance(file, io.BufferedReader) or not isinstance(file.name, str):
        return None
    return os.path.realpath(file.name) if os.path.isfile(file.name) else None


def plain_path_of(stream: IO[bytes]) -> str | None:
    """The same, but only if the file holds the very bytes of the stream."""
    return None if isinstance(stream, gzip.GzipFile) else path_of(stream)


class LazyArray(ABC):
    """An array that takes slices without a step. `np.asarray` reads it all, if it is not too large.

    It holds no open file: threads read it at once, and it is pickled for the workers of a cluster.
    """

    def __init__(self, shape: Sequence[int], dtype: DTypeLike) -> None:
        self.shape, self.dtype = tuple(map(int, shape)), np.dtype(dtype)
        self.ndim, self.size = len(self.shape), math.prod(self.shape)

    @abstractmethod
    def read(self, window: Window) -> np.ndarray: ...

    def __getitem__(self, index: slice | Window) -> np.ndarray:
        given = index if isinstance(index, tuple) else (index,)
        slices = given + (slice(None),) * (self.ndim - len(given))
        return self.read(tuple(slice(*s.indices(n)[:2]) for s, n in zip(slices, self.shape)))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        check_shape(self.shape)
        return np.asarray(self[:], dtype)

    def transpose(self, axes: Sequence[int] | None = None) -> "LazyArray":
        return _Transposed(self, range(self.ndim)[::-1] if axes is None else axes)


class _Transposed(LazyArray):
    def __init__(self, source: LazyArray, axes: Sequence[int]) -> None:
        super().__init__([source.shape[axis] for axis in axes], source.dtype)
        self._source, self._axes = source, list(axes)

    def read(self, window: Window) -> np.ndarray:
        inner = tuple(window[self._axes.index(axis)] for axis in range(self.ndim))
        return self._source[inner].transpose(self._axes)


class Converted(LazyArray):
    """Any sliceable array, seen through a function of each pixel, such as a header's scaling."""

    def __init__(self, source: Any, convert: Callable[[np.ndarray], np.ndarray] = np.asarray):
        super().__init__(source.shape, convert(np.zeros(1, source.dtype)).dtype)
        self._source, self._convert = source, convert

    def read(self, window: Window) -> np.ndarray:
        return self._convert(np.asarray(self._source[window]))


class _WithoutAxis(LazyArray):
    """What a function makes of a stretch of one axis, which it is given as the last."""

    def __init__(
        self, source: LazyArray, axis: int, span: slice, merge: Callable[[np.ndarray], np.ndarray]
    ) -> None:
        super().__init__(source.shape[:axis] + source.shape[axis + 1 :], source.dtype)
        self._source, self._axis, self._span, self._merge = source, axis, span, merge

    def read(self, window: Window) -> np.ndarray:
        part = self._source[(*window[: self._axis], self._span, *window[self._axis :])]
        return self._merge(np.moveaxis(part, self._axis, -1))


def taken(values: Any, axis: int, index: int) -> Any:
    """The values at one index of an axis, as lazy as they were."""
    if isinstance(values, LazyArray):
        return _WithoutAxis(values, axis, slice(index, index + 1), partial(np.squeeze, axis=-1))
    return np.asarray(values.take(index, axis))


def brightness(values: Any, axis: int, white: float | None) -> Any:
    """The grey of the colours along an axis, as lazy as they were."""
    if isinstance(values, LazyArray):
        return _WithoutAxis(values, axis, slice(None), partial(grey, white=white))
    return grey(np.moveaxis(values, axis, -1), white)


class Regrouped(LazyArray):
    """A stack whose first axis is cut into several, the last of them fastest."""

    def __init__(self, stack: LazyArray, leading: Sequence[int]) -> None:
        super().__init__((*leading, *stack.shape[1:]), stack.dtype)
        self._stack, self._outer = stack, len(leading) - 1

    def read(self, window: Window) -> np.ndarray:
        values = np.empty([part.stop - part.start for part in window], self.dtype)
        outer = self._outer
        for index in np.ndindex(values.shape[:outer]):
            place = [part.start + k for part, k in zip(window, (*index, 0))]
            start = int(np.ravel_multi_index(place, self.shape[: outer + 1]))
            run = slice(start, start + values.shape[outer])
            values[index] = self._stack[(run, *window[outer + 1 :])]
        return values


class Stored(LazyArray):
    """Numbers that lie in a file one after another, the last axis fastest, from `offset` on."""

    def __init__(self, path: str, offset: int, shape: Sequence[int], dtype: DTypeLike) -> None:
        super().__init__(shape, dtype)
        self._path, self._offset = path, offset

    def read(self, window: Window) -> np.ndarray:
        # A memory map would count every page that it has touched as the process's own.
        with open(self._path, "rb", buffering=0) as file:
            return _read_window(file, self._offset, self, window)


def _read_window(file: Any, offset: int, array: LazyArray, window: Window) -> np.ndarray:
    strides = [math.prod(array.shape[k + 1 :]) * array.dtype.itemsize for k in range(array.ndim)]
    axis = next(k for k, stride in enumerate(strides) if stride <= _SKIPPED_BYTES)
    values = np.empty([part.stop - part.start for part in window], array.dtype)
    run = np.empty((values.shape[axis], *array.shape[axis + 1 :]), array.dtype)
    wanted, room = run[(slice(None), *window[axis + 1 :])], run.reshape(-1).view(np.uint8).data
    offset += sum(part.start * stride for part, stride in zip(window[: axis + 1], strides))
    for index in product(*map(range, values.shape[:axis])):
        file.seek(offset + sum(k * stride for k, stride in zip(index, strides)))
        done = 0
        while done < len(room):
            if not (count := file.readinto(room[done:])):
                raise InputError("it is cut short: pixels are missing")
            done += count
        values[index] = wanted
    return values


class _Shelf:
    """The planes that this process has decoded, in a file that has no name and ends with it."""

    def __init__(self) -> None:
        self.file = tempfile.TemporaryFile()  # noqa: SIM115
        self.lock = threading.Lock()
        self.held: set[int] = set()
        weakref.finalize(self, self.file.close)


_shelves = weakref.WeakValueDictionary[bytes, _Shelf]()
_guests = deque[_Shelf](maxlen=2)  # on a worker, a picture and its mask outlast each task
_shelving = threading.Lock()


class Planes(LazyArray):
    """A stack whose planes can only be decoded whole: compressed pages, or a folder of slices.

    `decode(start, stop)` gives those planes in order. Many boxes need each plane, so it is decoded
    once and then kept in a temporary file.
    """

    def __init__(
        self,
        decode: Callable[[int, int], Iterable[np.ndarray]],
        shape: Sequence[int],
        dtype: DTypeLike,
    ) -> None:
        super().__init__(shape, dtype)
        check_shape(self.shape[1:] or [1])
        self._decode, self._token, self._is_guest = decode, os.urandom(16), False
        self._shelf: _Shelf | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_shelf": None, "_is_guest": True}

    def read(self, window: Window) -> np.ndarray:
        if window == tuple(slice(0, length) for length in self.shape):
            values = np.empty(self.shape, self.dtype)
            for number, plane in self._decoded(0, len(values)):
                values[number] = plane
            return values
        with _shelving:
            shelf = self._shelf = _shelves.get(self._token) or _Shelf()
            _shelves[self._token] = shelf
            if self._is_guest and shelf not in _guests:
                _guests.append(shelf)
        with shelf.lock:
            numbers = range(window[0].start, window[0].stop)
            runs = [
                list(run) for held, run in groupby(numbers, shelf.held.__contains__) if not held
            ]
            for run in runs:
                for number, plane in self._decoded(run[0], run[-1] + 1):
                    self._shelve(shelf, number, np.ascontiguousarray(plane, self.dtype))
            return _read_window(shelf.file, 0, self, window)

    def _decoded(self, start: int, stop: int) -> Iterator[tuple[int, np.ndarray]]:
        for number, plane in zip(range(start, stop), self._decode(start, stop), strict=True):
            if plane.shape != self.shape[1:]:
                raise InputError(f"slice {number} has the shape {plane.shape}, unlike the first")
            if not np.can_cast(plane.dtype, self.dtype):
                raise InputError(f"slice {number} has the type {plane.dtype}, unlike the first")
            yield number, plane

    def _shelve(self, shelf: _Shelf, number: int, plane: np.ndarray) -> None:
        try:
            shelf.file.seek(number * plane.nbytes)
            shelf.file.write(plane.tobytes())
            shelf.file.flush()
        except OSError as error:
            raise LimitError(
                f"its decoded pixels do not fit in {tempfile.gettempdir()} ({error.strerror}): "
                "set TMPDIR to a folder with more room"
            ) from error
        shelf.held.add(number)


def stack_of(
    decode: Callable[[int, int], Iterable[np.ndarray]], leading: Sequence[int], first: np.ndarray
) -> LazyArray:
    """Planes like the `first`, arranged along any number of leading axes."""
    planes = Planes(decode, (math.prod(leading), *first.shape), first.dtype)
    if not leading:
        return taken(planes, 0, 0)
    return planes if len(leading) == 1 else Regrouped(planes, leading)


def stored_values(
    stream: IO[bytes], dtype: np.dtype, shape: tuple[int, ...], fortran_order: bool = False
) -> Any:
    """The array that follows in a stream: a LazyArray if it is large and lies in a file."""
    if fortran_order:
        return stored_values(stream, dtype, shape[::-1]).transpose()
    size = math.prod(shape) * dtype.itemsize
    if is_large(shape) and (path := path_of(stream)):
        offset, on_disk = stream.tell(), os.path.getsize(path)
        if not isinstance(stream, gzip.GzipFile):
            if offset + size <= on_disk:
                return Stored(path, offset, shape, dtype)
        elif size <= _GZIP_RATIO * on_disk and len(shape) > 1:
            decode = partial(_unpacked_planes, path, 0, "gzip", offset, dtype, shape[1:])
            return Planes(decode, shape, dtype)
    check_shape(shape)
    return _next_values(stream, dtype, shape)


def _next_values(stream: Any, dtype: np.dtype, shape: tuple[int, ...]) -> Any:
    count, data = math.prod(shape), bytearray()
    # Read in pieces, so that a lying header costs no more memory than the file has bytes.
    while piece := stream.read(min(count * dtype.itemsize - len(data), 1 << 24)):
        data += piece
    return unpack(data, dtype, count).reshape(shape)


def packed_values(
    stream: IO[bytes], codec: str, skip: int, dtype: np.dtype, shape: tuple[int, ...]
) -> Any:
    """The same for an array that follows in gzip, bzip2 or zlib, after `skip` unpacked bytes."""
    path = plain_path_of(stream)
    if path and is_large(shape) and len(shape) > 1:
        size = math.prod(shape) * dtype.itemsize
        if codec == "bzip2" or size <= _GZIP_RATIO * os.path.getsize(path):
            decode = partial(_unpacked_planes, path, stream.tell(), codec, skip, dtype, shape[1:])
            return Planes(decode, shape, dtype)
    check_shape(shape)
    (values,) = _unpacked(stream, codec, skip, dtype, shape, 1)
    return values


def _unpacked_planes(
    path: str,
    offset: int,
    codec: str,
    skip: int,
    dtype: np.dtype,
    shape: tuple[int, ...],
    start: int,
    stop: int,
) -> Iterator[np.ndarray]:
    with open(path, "rb") as file:
        file.seek(offset)
        skip += start * math.prod(shape) * dtype.itemsize
        yield from _unpacked(file, codec, skip, dtype, shape, stop - start)


def _unpacked(
    file: IO[bytes], codec: str, skip: int, dtype: np.dtype, shape: tuple[int, ...], count: int
) -> Iterator[np.ndarray]:
    stream: Any = _CODECS[codec](file)
    while skip and (piece := stream.read(min(skip, 1 << 24))):
        skip -= len(piece)
    for _ in range(count):
        yield _next_values(stream, dtype, shape)
    stream.read(1)  # at the end of the file, this compares the checksum


class _Inflated:
    """A stream in zlib's format, for which Python has no class of files."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._state = file, zlib.decompressobj(zlib.MAX_WBITS | 32)

    def read(self, size: int) -> bytes:
        while size and not self._state.eof:
            packed = self._state.unconsumed_tail or self._file.read(1 << 16)
            if (piece := self._state.decompress(packed, size)) or not packed:
                return piece
        return b""


_CODECS: dict[str, Callable[[Any], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "zlib": _Inflated}
