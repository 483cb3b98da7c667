"""TIFF pictures and stacks. tifffile reads the structure, and Pillow supplies missing codecs."""

import gzip
import io
import math
import os
import re
import struct
from collections.abc import Iterator
from functools import partial
from itertools import islice
from types import SimpleNamespace
from typing import Any, BinaryIO

import numpy as np

from ...errors import InputError
from .arrays import captured_log
from .lazy import LazyArray, Planes, Stored, is_large, path_of
from .libtiff import checked_decoding
from .pixels import Pixels, check_shape, grey, upright
from .raster import open_raster, read_raster

_MIN_IS_WHITE, _MIN_IS_BLACK, _RGB, _PALETTE = range(4)
_PREMULTIPLIED_ALPHA, _ALPHA = 1, 2
_HORIZONTAL_PREDICTOR, _FLOAT_PREDICTOR = 2, 3
_SEPARATE_PLANES = 2
_BUILT_IN_CODECS = {1, 8, 32773, 32946, 34925}  # none, deflate, PackBits, deflate again, LZMA
_BORROWED_CODECS = {5, 50000}  # LZW, Zstandard


def read_tiff(stream: BinaryIO) -> Pixels:
    """A picture as rows and columns, or a stack with its pages first."""
    import tifffile

    size = stream.seek(0, io.SEEK_END)
    stream.seek(0)
    with captured_log("tifffile") as log, tifffile.TiffFile(stream, name="picture.tif") as file:
        parts = _parts(file)
        # tifffile goes on with the pages that it has found, which would be a smaller volume.
        if not parts or any(re.search("page offset|corrupted|missing|failed to r", m) for m in log):
            raise InputError("this TIFF file is damaged or cut short: pages are missing")
        first, page = parts[0], parts[0].keyframe
        if len({(part.shape, part.dtype, part.keyframe.photometric) for part in parts}) > 1:
            raise InputError("its pages differ in size or type, so they are not one volume")
        _check_channels(first, file.imagej_metadata or {})
        space = [length for length, axis in zip(first.shape, first.axes) if axis != "S"]
        shape = [len(parts), *space][len(parts) == 1 :]
        lazy = _left_in_file(stream, parts, shape)
        if lazy is None:
            check_shape(shape)
        if not isinstance(lazy, Stored):
            check_shape(page.chunks)
        for part in parts:
            # ImageJ describes only the first page of a stack whose pixels lie in one run.
            for frame in part.pages[:1] if part.dataoffset else part.pages:
                _check_segments(frame, size)
        if lazy is not None:
            return Pixels(lazy, _white(page))
        if not _has_plain_samples(page):
            with checked_decoding():
                return read_raster(stream)
        slices = [_interpret(_samples(part, stream), part) for part in parts]
        values = slices[0] if len(parts) == 1 else np.stack(slices)
        return Pixels(upright(values, page.tags.valueof("Orientation")), _white(page))


def _parts(file: Any) -> list[Any]:
    return [part for part in file.series if not part.keyframe.is_reduced] or list(file.series)


def _left_in_file(stream: BinaryIO, parts: list[Any], shape: list[int]) -> LazyArray | None:
    """A large picture whose pixels lie in one run, or a large stack to be decoded page by page."""
    first, page, path = parts[0], parts[0].keyframe, path_of(stream)
    if not (path and is_large(shape) and _has_plain_samples(page)):
        return None
    if isinstance(stream, gzip.GzipFile) or page.dtype.kind not in "biuf":
        return None
    is_grey = page.photometric == _MIN_IS_BLACK and "S" not in first.axes
    is_plain = page.tags.valueof("Orientation", 1) == page.predictor == 1 < page.bitspersample
    start = first.dataoffset if len(parts) == 1 else None
    if is_grey and is_plain and start and start + first.nbytes <= os.path.getsize(path):
        return Stored(path, start, shape, page.dtype.newbyteorder(page.parent.byteorder))
    if len(shape) != 3 or sum(len(part.pages) for part in parts) != shape[0]:
        return None
    check_shape(shape[1:])
    _check_segments(page, os.path.getsize(path))
    sample = _plane(page, stream)
    return Planes(partial(_planes, path), (shape[0], *sample.shape), sample.dtype)


def _planes(path: str, start: int, stop: int) -> Iterator[np.ndarray]:
    import tifffile

    with (
        open(path, "rb") as stream,
        captured_log("tifffile"),
        tifffile.TiffFile(stream, name="picture.tif") as file,
    ):
        frames = (frame for part in _parts(file) for frame in part.pages)
        yield from (_plane(frame, stream) for frame in islice(frames, start, stop))


def _plane(frame: Any, stream: BinaryIO) -> np.ndarray:
    """One page, read as a series of its own."""
    page = frame.keyframe
    alone = SimpleNamespace(
        keyframe=page, axes=page.axes, shape=page.shape, pages=[frame], asarray=frame.asarray
    )
    return upright(_interpret(_samples(alone, stream), alone), page.tags.valueof("Orientation"))


def _check_segments(frame: Any, file_size: int) -> None:
    """tifffile would fill what is missing with zeros."""
    if frame is None or len(frame.dataoffsets) < math.prod(frame.keyframe.chunked):
        raise InputError("this TIFF file is damaged: its strips or tiles do not cover the picture")
    if any(at + count > file_size for at, count in zip(frame.dataoffsets, frame.databytecounts)):
        raise InputError("this TIFF file is cut short: pixels are missing")


def _check_channels(series: Any, imagej: dict[str, Any]) -> None:
    sizes = dict(zip(series.axes, series.shape))
    channels = sizes.get("C", 1)
    # Writers call the pages of a plain stack channels when they are told nothing else.
    plain_stack = series.axes == "CYX" and channels > 4 and imagej.get("mode") != "composite"
    if channels > 1 and not plain_stack:
        raise InputError(
            f"it has {channels} channels (axes {series.axes}), and channels are not depth; "
            "save one channel, or pass it as an array"
        )
    if sizes.get("S", 1) > 4:
        check_shape(series.shape)


def _has_plain_samples(page: Any) -> bool:
    whole_bytes = page.bitspersample in (8, 16, 32, 64)
    return page.photometric <= _PALETTE and (
        (page.compression in _BUILT_IN_CODECS and (whole_bytes or page.bitspersample == 1))
        or (page.compression in _BORROWED_CODECS and whole_bytes)
    )


def _white(page: Any) -> int | None:
    """Signed, wide and floating samples are measurements, and their format has no white."""
    if page.photometric == _PALETTE and not _is_lookup_table(page):
        return 255
    if page.bitspersample == 1:
        return 255
    return 2**page.bitspersample - 1 if page.dtype.kind == "u" and page.dtype.itemsize < 4 else None


def _is_lookup_table(page: Any) -> bool:
    """Whether the palette only tints measured values, as in a microscope's files."""
    return bool(page.parent.is_lsm or page.parent.is_ome or page.bitspersample > 8)


def _interpret(samples: np.ndarray, series: Any) -> np.ndarray:
    page, white = series.keyframe, _white(series.keyframe)
    if samples.dtype.kind not in "biuf":
        raise InputError(f"it holds values of type {samples.dtype}, and pixels are real numbers")
    extra = page.extrasamples[0] if page.extrasamples else None
    alpha = extra in (_PREMULTIPLIED_ALPHA, _ALPHA)
    if "S" in series.axes and (page.photometric == _RGB or alpha):
        samples = np.moveaxis(samples, series.axes.index("S"), -1)
        samples = samples[..., : (3 if page.photometric == _RGB else 1) + alpha]
    else:
        samples = samples[..., np.newaxis]
    if page.photometric == _PALETTE and not _is_lookup_table(page):
        colours = page.colormap.T
        colours = colours >> 8 if colours.max() > 255 else colours
        return grey(colours.astype(np.uint8), 255)[samples[..., 0].astype(np.uint8)]
    if samples.dtype == bool:
        samples = samples * np.uint8(255)
    if page.photometric == _MIN_IS_WHITE and white is not None:
        samples[..., 0] = white - samples[..., 0]
    return grey(samples, white, premultiplied=extra == _PREMULTIPLIED_ALPHA)


def _samples(series: Any, stream: BinaryIO) -> np.ndarray:
    page = series.keyframe
    if page.compression in _BUILT_IN_CODECS and page.predictor != _FLOAT_PREDICTOR:
        return np.asarray(series.asarray())
    return np.stack([_decode_page(frame, stream) for frame in series.pages]).reshape(series.shape)


def _decode_page(frame: Any, stream: BinaryIO) -> np.ndarray:
    """The samples of a page that tifffile cannot decode alone, strip by strip or tile by tile."""
    page = frame.keyframe
    height, width = page.imagelength, page.imagewidth
    planes = page.samplesperpixel if page.planarconfig == _SEPARATE_PLANES else 1
    channels = page.samplesperpixel // planes
    rows, columns = (
        (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, width)
    )
    grid = (planes, math.ceil(height / rows), math.ceil(width / columns))
    samples = np.zeros((planes, height, width, channels), page.dtype)
    for (plane, down, across), offset, count in zip(
        np.ndindex(grid), frame.dataoffsets, frame.databytecounts
    ):
        if count:
            target = samples[plane, down * rows :, across * columns :][:rows, :columns]
            stream.seek(offset)
            row_bytes = columns * channels * page.dtype.itemsize
            raw = _decompress(stream.read(count), page.compression, len(target), row_bytes)
            target[...] = _undo_predictor(raw, page, channels)[:, : target.shape[1]]
    return samples


def _decompress(segment: bytes, compression: int, rows: int, row_bytes: int) -> np.ndarray:
    """The bytes of a strip. It is shown to Pillow as 8-bit grey, which Pillow passes unchanged."""
    tags = {256: row_bytes, 257: rows, 258: 8, 259: compression, 262: _MIN_IS_BLACK}
    tags |= {273: 8, 278: rows, 279: len(segment)}
    header = struct.pack("<2sHI", b"II", 42, 8 + len(segment))
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    wrapped = header + segment + struct.pack("<H", len(tags)) + entries + bytes(4)
    with checked_decoding():
        return np.array(open_raster(io.BytesIO(wrapped)))


def _undo_predictor(raw: np.ndarray, page: Any, channels: int) -> np.ndarray:
    rows, size = len(raw), page.dtype.itemsize
    if page.predictor == _FLOAT_PREDICTOR:
        # A row holds differences of all its first bytes, then of all its second bytes, and so on.
        raw = raw.reshape(rows, -1, channels).cumsum(axis=1, dtype=np.uint8)
        raw = np.ascontiguousarray(raw.reshape(rows, size, -1).swapaxes(1, 2))
        return raw.view(page.dtype.newbyteorder(">")).reshape(rows, -1, channels)
    words = raw.view(f"{page.parent.byteorder}u{size}").astype(f"u{size}")
    words = words.reshape(rows, -1, channels)
    if page.predictor == _HORIZONTAL_PREDICTOR:
        words = words.cumsum(axis=1, dtype=words.dtype)
    return words.view(page.dtype)
