"""Files of pictures, volumes and matrices. The content tells the format, whatever the name.

A reader returns `Pixels`. If the shape `is_large`, the values should be a `LazyArray`, so that the
picture can be worked on in blocks and may be larger than memory. `lazy.py` has the usual kinds:

    stored_values(stream, ...)   the numbers that follow a header, gzipped or not
    Planes(decode, ...)          slices or pages that can only be decoded whole
    Converted(array, function)   any sliceable array with its scaling; `transpose` orders the axes

Another kind is a subclass with a `read(window)` that opens the file by its path. Only what is read
at once is held to `check_shape`. `open_pixels` sees to the byte order, and to later errors.
"""

import gzip
import io
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import BinaryIO, cast

import numpy as np

from ...errors import BudgetError, InputError, KenzopyError, LimitError
from ...files import FilePath
from .arrays import DIPHA_MAGIC, read_dipha, read_nifti, read_nifti_pair, read_npy, read_npz
from .lazy import LazyArray, Window, is_large
from .netpbm import read_netpbm
from .pixels import MAX_PIXELS, Pixels, check_shape
from .raster import read_raster
from .text import read_matrix
from .tiff import read_tiff

__all__ = ["MAX_PIXELS", "Pixels", "open_pixels", "read_pixels"]

_MAX_PIPED_BYTES = 1 << 30

# Each format with the pattern of its first bytes and its reader.
_FORMATS = (
    ("PNG", rb"\x89PNG", read_raster),
    ("JPEG", rb"\xff\xd8\xff", read_raster),
    ("JPEG 2000", rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", read_raster),
    ("GIF", rb"GIF8[79]a", read_raster),
    ("BMP", rb"BM.{13}\0\0\0", read_raster),
    ("WebP", rb"RIFF....WEBP", read_raster),
    ("TIFF", rb"II[*+]\0|MM\0[*+]", read_tiff),
    ("Netpbm", rb"P[1-6]\s*(#|\s\d)", read_netpbm),
    (".npy", rb"\x93NUMPY", read_npy),
    (".npz", rb"PK\x03\x04", read_npz),
    ("DIPHA", re.escape(DIPHA_MAGIC), read_dipha),
    ("NIfTI", rb".{344}n\+1\0|.{4}n\+2\0", read_nifti),
)


def read_pixels(path: FilePath) -> Pixels:
    """The pixels in a file of any supported format, gzipped or not."""
    pixels = open_pixels(path)
    if not isinstance(pixels.values, LazyArray):
        return pixels
    with _naming(os.fspath(path)):
        check_shape(pixels.values.shape)
    return replace(pixels, values=np.asarray(pixels.values))


def open_pixels(path: FilePath) -> Pixels:
    """The same, but the values of a large file are a LazyArray where its format allows."""
    name = os.fspath(path)
    with _naming(name), open(path, "rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # decoders remark on metadata that is not used here
        kind, pixels = _decode(file, name)
        values = pixels.values
        if not isinstance(values, np.ndarray) and is_large(values.shape):
            return replace(pixels, values=_InFile(values, name, kind))
        with _decoding(kind):
            return replace(pixels, values=_native(np.asarray(values)))


class _InFile(LazyArray):
    """A reader's lazy array, with native numbers and with errors that name the file."""

    def __init__(self, values: LazyArray, name: str, kind: str) -> None:
        super().__init__(values.shape, values.dtype.newbyteorder("="))
        self._values, self._name, self._kind = values, name, kind
        self._path = os.path.realpath(name)
        self._state = self._present_state()

    def _present_state(self) -> tuple[int, int]:
        status = os.stat(self._path)
        return status.st_size, status.st_mtime_ns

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
        if isinstance(error, BudgetError):
            raise
        raise type(error)(f"cannot read {name}: {error}") from error
    except ValueError as error:  # a name that no file can have
        raise InputError(f"cannot read {name!r}: {error}") from error


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    try:
        yield
    except KenzopyError:
        raise
    except MemoryError as error:
        raise LimitError("there is not enough memory for its pixels") from error
    except Exception as error:  # on damaged bytes, decoders raise errors of every class
        cause = re.sub(r" ?<[^<>]*>", "", str(error)).strip().partition("\n")[0][:120]
        detail = f" ({cause})" if cause else ""
        raise InputError(f"this {kind} file is damaged or cut short{detail}") from error


def _decode(stream: BinaryIO, name: str) -> tuple[str, Pixels]:
    """The name of the format, and what its reader gives."""
    if not stream.seekable():
        stream = io.BytesIO(stream.read(_MAX_PIPED_BYTES + 1))
        if len(stream.getbuffer()) > _MAX_PIPED_BYTES:
            raise LimitError(f"a pipe may bring at most {_MAX_PIPED_BYTES >> 20} MB")
    with _decoding("gzip"):
        if _head(stream).startswith(b"\x1f\x8b"):
            stream = cast(BinaryIO, gzip.GzipFile(fileobj=stream, mode="rb"))
        head = _head(stream)
    for kind, pattern, reader in _FORMATS:
        if re.match(pattern, head, re.DOTALL):
            with _decoding(kind):
                return kind, reader(stream)
    if re.search(r"\.(hdr|img)(\.gz)?$", name, re.IGNORECASE):
        with _decoding("NIfTI"):
            return "NIfTI", read_nifti_pair(name)
    with _decoding("text"):
        return "text", read_matrix(stream, name)


def _head(stream: BinaryIO) -> bytes:
    head = stream.read(352)
    stream.seek(0)
    return head


def _native(values: np.ndarray) -> np.ndarray:
    return values.astype(values.dtype.newbyteorder("="), copy=False)
