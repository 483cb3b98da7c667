"""Files of pictures, volumes and matrices. The content tells the format, whatever the name."""

import gzip
import io
import os
import re
import warnings
from dataclasses import replace
from typing import BinaryIO, cast

from ...errors import InputError, KenzopyError, LimitError
from ...files import FilePath
from .arrays import DIPHA_MAGIC, read_dipha, read_nifti, read_nifti_pair, read_npy, read_npz
from .netpbm import read_netpbm
from .pixels import MAX_PIXELS, Pixels
from .raster import read_raster
from .text import read_matrix
from .tiff import read_tiff

__all__ = ["MAX_PIXELS", "Pixels", "read_pixels"]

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
    name = os.fspath(path)
    try:
        with open(path, "rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # decoders remark on metadata that is not used here
            pixels = _decode(file, name)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    except KenzopyError as error:
        raise type(error)(f"cannot read {name}: {error}") from error
    except ValueError as error:  # a name that no file can have
        raise InputError(f"cannot read {name!r}: {error}") from error
    return pixels


def _decode(stream: BinaryIO, name: str) -> Pixels:
    if not stream.seekable():
        stream = io.BytesIO(stream.read(_MAX_PIPED_BYTES + 1))
        if len(stream.getbuffer()) > _MAX_PIPED_BYTES:
            raise LimitError(f"a pipe may bring at most {_MAX_PIPED_BYTES >> 20} MB")
    kind = "gzip"
    try:
        if _head(stream).startswith(b"\x1f\x8b"):
            stream = cast(BinaryIO, gzip.GzipFile(fileobj=stream, mode="rb"))
        head = _head(stream)
        for label, pattern, reader in _FORMATS:
            if re.match(pattern, head, re.DOTALL):
                kind = label
                return _native(reader(stream))
        if re.search(r"\.(hdr|img)(\.gz)?$", name, re.IGNORECASE):
            kind = "NIfTI"
            return _native(read_nifti_pair(name))
        kind = "text"
        return _native(read_matrix(stream, name))
    except KenzopyError:
        raise
    except MemoryError as error:
        raise LimitError("there is not enough memory for its pixels") from error
    except Exception as error:  # on damaged bytes, decoders raise errors of every class
        cause = re.sub(r" ?<[^<>]*>", "", str(error)).strip().partition("\n")[0][:120]
        detail = f" ({cause})" if cause else ""
        raise InputError(f"this {kind} file is damaged or cut short{detail}") from error


def _head(stream: BinaryIO) -> bytes:
    head = stream.read(352)
    stream.seek(0)
    return head


def _native(pixels: Pixels) -> Pixels:
    values = pixels.values
    return replace(pixels, values=values.astype(values.dtype.newbyteorder("="), copy=False))
