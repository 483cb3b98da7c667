"""Binary files of numbers: NumPy, DIPHA and raw bytes."""

import gzip
import io
import math
import struct
from typing import IO, BinaryIO

import numpy as np

from ...errors import InputError
from .lazy import stored_values
from .pixels import MAX_AXES, Pixels, check_real, check_shape
from .request import Request

DIPHA_MAGIC = struct.pack("<q", 8067171840)
_DIPHA_IMAGE = 1


def read_npy(stream: IO[bytes], request: Request) -> Pixels:
    """An array saved by numpy. Every axis is an axis of space."""
    npy = np.lib.format
    first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
    shape, fortran_order, dtype = read_header(stream)
    check_real(dtype)
    return Pixels(stored_values(stream, dtype, shape, fortran_order))


def read_dipha(stream: BinaryIO, request: Request) -> Pixels:
    """DIPHA image data: magic, type, count, dimension, sizes, then doubles, first axis fastest."""
    _, kind, count, dimension = struct.unpack("<4q", stream.read(32))
    if kind != _DIPHA_IMAGE:
        raise InputError(f"it is a DIPHA file of type {kind}; only image data, type 1, has pixels")
    if not 1 <= dimension <= MAX_AXES:
        raise InputError(f"its DIPHA header gives {dimension} axes; a picture has 1 to {MAX_AXES}")
    shape = struct.unpack(f"<{dimension}q", stream.read(8 * dimension))
    if math.prod(shape) != count:
        check_shape(shape)
        raise InputError(f"its DIPHA header gives {count} values for the shape {shape}")
    return Pixels(stored_values(stream, np.dtype("<f8"), shape, fortran_order=True))


def read_raw(stream: BinaryIO, request: Request) -> Pixels:
    """Bytes with no header, of the shape and type that the user gives. They must fill the file."""
    dtype, shape = np.dtype(request.options.dtype), tuple(request.options.shape or ())
    wanted, found = math.prod(shape) * dtype.itemsize, stream.seek(0, io.SEEK_END)
    stream.seek(0)
    if found != wanted and stream.read(2) == b"\x1f\x8b":
        stream.seek(0)
        stream = gzip.GzipFile(fileobj=stream, mode="rb")  # type: ignore[assignment]
        found = stream.seek(wanted + 1)
    if found != wanted:
        has = "more" if isinstance(stream, gzip.GzipFile) and found > wanted else f"{found:,}"
        sizes = " x ".join(map(str, shape))
        raise InputError(f"{sizes} values of {dtype.name} take {wanted:,} bytes, and it has {has}")
    stream.seek(0)
    request.used.add("axes")
    return Pixels(stored_values(stream, dtype, shape))
