"""Files of pictures, volumes and matrices. The content tells the format, whatever the name.

A reader takes a stream and a `Request`, and returns `Pixels`. It names its axes to
`request.narrowed`, which takes the chosen channel, time point or series, and it finds the files
that a header names through `request.beside`.

If the shape `is_large`, the values should be a `LazyArray`, so that the picture can be worked on in
blocks and may be larger than memory. `lazy.py` has the usual kinds:

    stored_values(stream, ...)   the numbers that follow a header, gzipped or not
    packed_values(stream, ...)   the same where only the numbers are compressed
    stack_of(decode, ...)        slices or pages that can only be decoded whole
    Converted(array, function)   any sliceable array with its scaling; `transpose` orders the axes

Another kind is a subclass with a `read(window)` that opens the file by its path. Only what is read
at once is held to `check_shape`. `open_pixels` sees to the byte order, and to later errors.
"""

import gzip
import io
import os
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import BinaryIO, cast

import numpy as np

from ...errors import BudgetError, InputError, KenzopyError, LimitError
from ...files import FilePath, read_at_most
from .arrays import read_raw
from .formats import HEAD_BYTES, ZARR_MARKS, recognised, refuse_foreign
from .lazy import LazyArray, Window, is_large
from .pixels import MAX_PIXELS, Pixels, check_shape
from .request import Options, Request

__all__ = ["MAX_PIXELS", "Options", "Pixels", "files_behind", "open_pixels", "read_pixels"]

_MAX_PIPED_BYTES = 1 << 30


def read_pixels(path: FilePath, options: Options | None = None) -> Pixels:
    """The pixels in a folder, or in a file of any supported format, gzipped or not."""
    pixels = open_pixels(path, options)
    if not isinstance(pixels.values, LazyArray):
        return pixels
    with _naming(os.fspath(path)):
        check_shape(pixels.values.shape)
    return replace(pixels, values=np.asarray(pixels.values))


def open_pixels(path: FilePath, options: Options | None = None) -> Pixels:
    """The same, but the values of a large file are a LazyArray where its format allows."""
    request = Request(os.fspath(path), options or Options())
    with _naming(request.name):
        kind, pixels = _read(request)
        pixels = request.finished(pixels)
        values = pixels.values
        if not isinstance(values, np.ndarray) and is_large(values.shape):
            return replace(pixels, values=_InFile(values, request.name, kind, pixels.files))
        with _decoding(kind):
            return replace(pixels, values=_native(np.asarray(values)))


def files_behind(path: FilePath, options: Options | None = None) -> list[str]:
    """The further files that belong to a folder or a header, even if it cannot be read."""
    request = Request(os.fspath(path), options or Options())
    if os.path.isfile(path) or os.path.isdir(path):  # a pipe can be read only once
        with suppress(KenzopyError, OSError):
            _read(request)
    return request.files


class _InFile(LazyArray):
    """A reader's lazy array, with native numbers and with errors that name the file."""

    def __init__(self, values: LazyArray, name: str, kind: str, files: tuple[str, ...]) -> None:
        super().__init__(values.shape, values.dtype.newbyteorder("="))
        self._values, self._name, self._kind = values, name, kind
        # Of many files a sample is watched, since each read looks at all of these.
        own = [] if os.path.isdir(name) else [os.path.realpath(name)]
        self._paths = [*own, *files[:: len(files) // 8 + 1]]
        self._state = self._present_state()

    def _present_state(self) -> list[tuple[int, int]]:
        return [(status.st_size, status.st_mtime_ns) for status in map(os.stat, self._paths)]

    def read(self, window: Window) -> np.ndarray:
        with _naming(self._name):
            if self._present_state() != self._state:
                raise InputError("it has changed since it was opened")
            with _decoding(self._kind):
                return _native(np.asarray(self._values[window]))


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    except KenzopyError as error:
        if not isinstance(error, BudgetError) and not str(error).startswith("cannot read "):
            error.args = (f"cannot read {name}: {error}",)
            if isinstance(error, ImportError):
                error.msg = error.args[0]
        raise
    except ValueError as error:  # a name that no file can have
        raise InputError(f"cannot read {name!r}: {error}") from error


@contextmanager
def _quiet() -> Iterator[None]:
    """Decoders remark on metadata that is not used here."""
    # The filters are global, so threads that changed them would restore each other's.
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    with warnings.catch_warnings(action="ignore"):
        yield


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    try:
        with _quiet():
            yield
    except (KenzopyError, PermissionError):
        raise
    except MemoryError as error:
        raise LimitError("there is not enough memory for its pixels") from error
    except Exception as error:  # on damaged bytes, decoders raise errors of every class
        cause = re.sub(r" ?<[^<>]*>", "", str(error)).strip().partition("\n")[0][:120]
        detail = f" ({cause})" if cause else ""
        raise InputError(f"this {kind} file is damaged or cut short{detail}") from error


def _read(request: Request) -> tuple[str, Pixels]:
    """The name of the format, and what its reader gives."""
    name = request.name
    if not os.path.isdir(name):
        with open(name, "rb") as file:
            return _read_file(file, request)
    from .containers import read_zarr
    from .folders import read_folder

    if any(os.path.isfile(os.path.join(name, mark)) for mark in ZARR_MARKS):
        with _decoding("Zarr"):
            return "Zarr", read_zarr(request)
    with _decoding("folder's"):
        return "folder's", read_folder(request, _kind_of, open_pixels)


def _read_file(stream: BinaryIO, request: Request) -> tuple[str, Pixels]:
    if not stream.seekable():
        stream = io.BytesIO(read_at_most(stream, _MAX_PIPED_BYTES + 1))
        if len(stream.getbuffer()) > _MAX_PIPED_BYTES:
            raise LimitError(f"a pipe may bring at most {_MAX_PIPED_BYTES >> 20} MB")
    if request.options.dtype is not None:  # raw bytes may begin like any format
        with _decoding("raw"):
            return "raw", read_raw(stream, request)
    stream, head = _unzipped(stream)
    if found := recognised(head, request.name):
        with _decoding(found.name):
            return found.name, found.read(stream, request)
    from .text import read_matrix

    refuse_foreign(head)
    with _decoding("text"):
        return "text", read_matrix(stream, request.name, request.options.shape)


def _kind_of(path: str) -> str | None:
    with _naming(path), open(path, "rb") as file:
        found = recognised(_unzipped(file)[1], path)
    return found.name if found else None


def _unzipped(stream: BinaryIO) -> tuple[BinaryIO, bytes]:
    """The content, and its first bytes."""
    if not (head := _head(stream)).startswith(b"\x1f\x8b"):
        return stream, head
    with _decoding("gzip"):
        stream = cast(BinaryIO, gzip.GzipFile(fileobj=stream, mode="rb"))
        return stream, _head(stream)


def _head(stream: BinaryIO) -> bytes:
    head = stream.read(HEAD_BYTES)
    stream.seek(0)
    return head


def _native(values: np.ndarray) -> np.ndarray:
    return values.astype(values.dtype.newbyteorder("="), copy=False)
