"""Binary files of numbers: NumPy, DIPHA and NIfTI."""

import logging
import math
import struct
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any, BinaryIO

import numpy as np

from ...errors import InputError
from .lazy import Converted, is_large, stored_values
from .pixels import MAX_AXES, Pixels, check_shape, grey

DIPHA_MAGIC = struct.pack("<q", 8067171840)
_DIPHA_IMAGE = 1


@contextmanager
def captured_log(name: str) -> Iterator[list[str]]:
    """The messages that a library logs meanwhile, which would else reach standard error."""
    messages: list[str] = []
    thread = threading.get_ident()

    def capture(record: logging.LogRecord) -> bool:
        if record.thread == thread:
            messages.append(record.getMessage())
        return record.thread != thread

    logger = logging.getLogger(name)
    logger.addFilter(capture)
    try:
        yield messages
    finally:
        logger.removeFilter(capture)


def _check_real(dtype: np.dtype) -> None:
    if dtype.hasobject:
        raise InputError("it holds pickled Python objects, which are never loaded")
    if dtype.kind not in "biuf":
        raise InputError(f"it holds values of type {dtype}, and pixels are real numbers")


def read_npy(stream: IO[bytes]) -> Pixels:
    """An array saved by numpy. Every axis is an axis of space."""
    npy = np.lib.format
    first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
    shape, fortran_order, dtype = read_header(stream)
    _check_real(dtype)
    return Pixels(stored_values(stream, dtype, shape, fortran_order))


def read_npz(stream: BinaryIO) -> Pixels:
    """The one array in a numpy archive."""
    with zipfile.ZipFile(stream) as archive:
        names = [name for name in archive.namelist() if name.endswith(".npy")]
        if not names:
            raise InputError("it is a zip archive or a workbook; unpack it, or save it as CSV")
        if len(names) > 1:
            listed = ", ".join(name.removesuffix(".npy") for name in names[:5])
            raise InputError(f"it holds {len(names)} arrays ({listed}); save the one you mean")
        with archive.open(names[0]) as member:
            return read_npy(member)


def read_dipha(stream: BinaryIO) -> Pixels:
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


def read_nifti(stream: BinaryIO) -> Pixels:
    """A NIfTI-1 or NIfTI-2 volume, with the axes of its header and its values scaled."""
    import nibabel

    second_version = stream.read(8)[4:] == b"n+2\0"
    stream.seek(0)
    kind: Any = nibabel.Nifti2Image if second_version else nibabel.Nifti1Image
    with captured_log("nibabel.global"):
        return _voxels(kind.from_file_map(kind.make_file_map({"image": stream}), mmap=False))


def read_nifti_pair(name: str) -> Pixels:
    """A NIfTI or Analyze volume kept as a .hdr file and an .img file."""
    import nibabel

    try:
        with captured_log("nibabel.global"):
            return _voxels(nibabel.load(name, mmap=False))
    except FileNotFoundError as error:
        raise InputError("its .hdr file and its .img file must lie side by side") from error


def _voxels(volume: Any) -> Pixels:
    proxy = volume.dataobj
    if is_large(volume.shape) and proxy.dtype.kind in "iuf":
        from nibabel.openers import ImageOpener
        from nibabel.volumeutils import apply_read_scaling

        with ImageOpener(proxy.file_like) as opened:
            stream: Any = opened.fobj
            stream.seek(proxy.offset)
            raw = stored_values(stream, proxy.dtype, volume.shape, fortran_order=True)
        scaling = {"slope": np.asarray(proxy.slope), "inter": np.asarray(proxy.inter)}
        return Pixels(Converted(raw, partial(apply_read_scaling, **scaling)))
    check_shape(volume.shape)
    values = np.asarray(proxy)
    if values.dtype.names:
        return Pixels(grey(np.stack([values[name] for name in "RGB"], axis=-1), None))
    _check_real(values.dtype)
    return Pixels(values)
