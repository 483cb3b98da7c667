"""Volumes of medicine and microscopy whose numbers follow a fixed header: NIfTI, MGZ and MRC."""

import os
from functools import partial
from typing import Any, BinaryIO

import numpy as np

from ...errors import InputError
from .lazy import Converted, is_large, stored_values, taken
from .pixels import Pixels, check_real, check_shape, voxel_size
from .request import Request, captured_log

# Matrices, vectors, colours and FSL's warps, which some programs put on the axis of time.
_VECTOR_INTENTS = {*range(1004, 1011), 2003, 2004, *range(2006, 2010)}
_IMOD_STAMP = 1146047817


def read_nifti(stream: BinaryIO, request: Request) -> Pixels:
    """A NIfTI-1 or NIfTI-2 volume, with the axes of its header and its values scaled."""
    import nibabel

    second_version = stream.read(8)[4:] == b"n+2\0"
    stream.seek(0)
    return _read_as(nibabel.Nifti2Image if second_version else nibabel.Nifti1Image, stream, request)


def read_mgh(stream: BinaryIO, request: Request) -> Pixels:
    """FreeSurfer's volume, which is MGZ when it is gzipped."""
    import nibabel

    return _read_as(nibabel.MGHImage, stream, request)


def _read_as(kind: Any, stream: BinaryIO, request: Request) -> Pixels:
    with captured_log("nibabel.global"):
        volume = kind.from_file_map(kind.make_file_map({"image": stream}), mmap=False)
        return _voxels(volume, request)


def read_nifti_pair(stream: BinaryIO, request: Request) -> Pixels:
    """A NIfTI or Analyze volume kept as a .hdr file and an .img file."""
    import nibabel

    try:
        with captured_log("nibabel.global"):
            volume: Any = nibabel.load(request.name, mmap=False)
            paths = [part.filename for part in volume.file_map.values()]
            request.files += map(os.path.realpath, filter(os.path.exists, paths))
            return _voxels(volume, request)
    except (FileNotFoundError, nibabel.filebasedimages.ImageFileError) as error:
        raise InputError(
            "the .hdr file and the .img file of NIfTI or Analyze must lie side by side; "
            "raw bytes need the options shape and dtype (--shape 4,6,7 --dtype uint16)"
        ) from error


def _voxels(volume: Any, request: Request) -> Pixels:
    proxy, shape = volume.dataobj, tuple(map(int, volume.shape))
    axes = "XYZTCXX"[: len(shape)]
    if len(shape) == 4 and "intent_code" in volume.header:
        axes = "XYZC" if int(volume.header["intent_code"]) in _VECTOR_INTENTS else axes
    elif len(shape) > 4 and shape[4] == 1:
        axes = axes.replace("C", "X")
    values: Any
    if is_large(shape) and proxy.dtype.kind in "iuf":
        from nibabel.openers import ImageOpener
        from nibabel.volumeutils import apply_read_scaling

        with ImageOpener(proxy.file_like) as opened:
            stream: Any = opened.fobj
            stream.seek(proxy.offset)
            raw = stored_values(stream, proxy.dtype, shape, fortran_order=True)
        scaling: Any = {"slope": np.asarray(proxy.slope), "inter": np.asarray(proxy.inter)}
        values = Converted(raw, partial(apply_read_scaling, **scaling))
    else:
        check_shape(shape)
        values = np.asarray(proxy)
    if values.dtype.names:
        values, axes = np.stack([values[name] for name in values.dtype.names], -1), axes + "S"
    check_real(values.dtype)
    sizes = [*volume.header.get_zooms(), *[None] * len(axes)][: len(axes)]
    if axes[3:5] == "TC" and shape[3] == 1:  # that axis only keeps the place of time
        values, axes = taken(values, 3, 0), axes.replace("T", "")
        del sizes[3]
    return request.narrowed(Pixels(values, spacing=voxel_size(sizes)), axes)


def read_mrc(stream: BinaryIO, request: Request) -> Pixels:
    """An MRC or CCP4 map, as sections, rows and columns."""
    from mrcfile import utils
    from mrcfile.mrcinterpreter import MrcInterpreter

    # Files from before 2000 have no mark and no stamp of their byte order.
    header = MrcInterpreter(stream, permissive=True, header_only=True).header
    try:
        dtype = utils.data_dtype_from_header(header)
    except ValueError:
        raise InputError(f"MRC files of mode {int(header.mode)} are not supported") from None
    check_real(dtype)
    if dtype.kind == "i" and dtype.itemsize == 1 and _has_unsigned_bytes(header):
        dtype = np.dtype(np.uint8)
    shape = utils.data_shape_from_header(header)
    stream.seek(header.nbytes + int(header.nsymbt))
    lengths = zip(header.cella.item(), (int(header.mx), int(header.my), int(header.mz)))
    steps = {k: np.float32(side / n) for k, (side, n) in enumerate(lengths, 1) if n > 0}
    order = [0, int(header.maps), int(header.mapr), int(header.mapc)]
    order = order if sorted(order) == [0, 1, 2, 3] else [0, 3, 2, 1]
    spacing = voxel_size(map(steps.get, order[-len(shape) :]))
    pixels = Pixels(stored_values(stream, dtype, shape), spacing=spacing)
    return request.narrowed(pixels, "TZYX"[-len(shape) :])


def _has_unsigned_bytes(header: Any) -> bool:
    """The standard's bytes are signed. IMOD has a flag, and older files show it in their range."""
    stamp, flags = np.frombuffer(header.tobytes(), header.mode.dtype, 2, offset=152)
    if stamp == _IMOD_STAMP:
        return not flags & 1
    return bool(header.dmin >= 0 and 127 < header.dmax <= 255)
