"""The pixels of TIFF pages. tifffile decodes them, and Pillow or imagecodecs supplies codecs."""

import io
import math
import struct
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from typing import Any, BinaryIO

import numpy as np

from ...errors import InputError
from .libtiff import checked_decoding
from .pixels import Pixels, check_real, grey, rescaled, upright
from .raster import frame_pixels, open_raster
from .request import optional

_MIN_IS_WHITE, _MIN_IS_BLACK, _RGB, _PALETTE, _CMYK, _YCBCR, _LAB = 0, 1, 2, 3, 5, 6, 8
_PREMULTIPLIED_ALPHA, _ALPHA = 1, 2
_HORIZONTAL_PREDICTOR, _FLOAT_PREDICTOR = 2, 3
_SEPARATE_PLANES = 2
_BUILT_IN_CODECS = {1, 8, 32773, 32946, 34925}  # none, deflate, PackBits, deflate again, LZMA
_BORROWED_CODECS = {5, 50000}  # LZW, Zstandard
_PILLOW_CODECS = {2, 3, 4, 6, 7, 32771, 32809} | _BUILT_IN_CODECS | _BORROWED_CODECS
_JPEG_CODECS = {6, 7, 33003, 33005, 34712, 34892}  # these give YCbCr as RGB


def has_bands(page: Any) -> bool:
    """Whether the samples of a pixel are measurements side by side, and not its colour."""
    if page.photometric in (_CMYK, _LAB):
        return page.bitspersample != 8 and (page.photometric, page.bitspersample) != (_CMYK, 16)
    return page.photometric not in (_RGB, _YCBCR) and page.samplesperpixel > 1 + _has_alpha(page)


def _has_alpha(page: Any) -> bool:
    return bool(page.extrasamples) and page.extrasamples[0] in (_PREMULTIPLIED_ALPHA, _ALPHA)


def colour_count(page: Any, stored: bool) -> int:
    return 3 if _has_colour_map(page, stored) else int(page.samplesperpixel)


def _has_colour_map(page: Any, stored: bool) -> bool:
    """Whether a palette gives the pixels' colours. In a microscope's files it only tints them."""
    file = page.parent
    only_tints = file.is_lsm or file.is_ome or file.is_imagej or page.bitspersample > 8
    return page.photometric == _PALETTE and not (only_tints or stored)


@dataclass
class Pages:
    """Turns the pages of an open file into planes: their grey, or the sample numbered `colour`."""

    file: Any
    stream: BinaryIO
    colour: int | None
    stored: bool

    @cached_property
    def calibration(self) -> tuple[float, float]:
        """ImageJ's slope and intercept, which is also how it saves signed numbers."""
        notes = self.file.imagej_metadata or {}
        is_line = notes.get("cf") == 0 and "c0" in notes and "c1" in notes
        return (float(notes["c1"]), float(notes["c0"])) if is_line else (1, 0)

    def white(self, page: Any) -> int | None:
        """Signed, wide, floating and calibrated samples are measurements, which have no white."""
        if self.calibration != (1, 0) or (self.stored and page.photometric == _PALETTE):
            return None
        if _has_colour_map(page, self.stored) or page.bitspersample == 1:
            return 255
        is_narrow = page.dtype.kind == "u" and page.dtype.itemsize < 4
        return 2 ** int(np.max(page.bitspersample)) - 1 if is_narrow else None

    def is_as_stored(self, page: Any) -> bool:
        """Whether each pixel is just the number in the file, but for the calibration."""
        is_grey = page.photometric in (_MIN_IS_BLACK, _PALETTE) and page.samplesperpixel == 1
        is_plain = page.tags.valueof("Orientation", 1) == page.predictor == 1
        is_whole = page.bitspersample in (8, 16, 32, 64) and page.dtype.kind in "iuf"
        return is_grey and is_plain and is_whole and not _has_colour_map(page, self.stored)

    def plane(self, frame: Any) -> Pixels:
        page = frame.keyframe
        if not _is_built_in(page) and self._suits_pillow(frame):
            try:
                return self._by_pillow(frame)
            except (OSError, SyntaxError, ValueError, EOFError) as error:
                if isinstance(error, InputError):
                    raise
        return self.of_samples(self._samples(frame), page.axes, page)

    def _suits_pillow(self, frame: Any) -> bool:
        """It knows fax, JPEG and colour models, but changes signed and deep samples."""
        page = frame.keyframe
        if frame.parent is not self.file or len(frame.treeindex) > 1 or _is_borrowed(page):
            return False
        is_tinted = page.photometric == _PALETTE and not _has_colour_map(page, self.stored)
        if is_tinted or has_bands(page) or page.dtype.kind not in "bu":
            return False
        is_stand_in = page.bitspersample == 12 and not find_spec("imagecodecs")
        is_kept = page.bitspersample in (1, 2, 4, 8) or page.photometric == _CMYK or is_stand_in
        return is_kept and page.compression in _PILLOW_CODECS

    @cached_property
    def _picture(self) -> Any:
        return open_raster(self.stream)

    def _by_pillow(self, frame: Any) -> Pixels:
        with checked_decoding():
            self._picture.seek(frame.treeindex[0])
            return frame_pixels(self._picture, self.colour)

    def _samples(self, frame: Any) -> np.ndarray:
        page = frame.keyframe
        if _is_borrowed(page) and frame.parent is self.file and not find_spec("imagecodecs"):
            return _decode_page(frame, self.stream).reshape(page.shape)
        codec = getattr(page.compression, "name", page.compression)
        if not _is_built_in(page):
            optional("imagecodecs", f"TIFF of {page.bitspersample} bits with the codec {codec}")
        if page.photometric == _YCBCR and page.compression not in _JPEG_CODECS:
            raise InputError(f"TIFF in YCbCr with the codec {codec} is not supported")
        from tifffile import TIFF

        if page.compression not in TIFF.DECOMPRESSORS:
            raise InputError(f"TIFF with the codec {codec} is not supported")
        try:
            return np.asarray(frame.asarray(maxworkers=1)).reshape(page.shape)
        except NotImplementedError as error:
            raise InputError(f"this kind of TIFF is not supported: {error}") from None

    def of_samples(self, samples: np.ndarray, axes: str, page: Any) -> Pixels:
        check_real(samples.dtype)
        samples = np.moveaxis(samples, axes.index("S"), -1) if "S" in axes else samples[..., None]
        white = self.white(page)
        if _has_colour_map(page, self.stored):
            colours = page.colormap.T
            colours = (colours >> 8 if colours.max() > 255 else colours).astype(np.uint8)
            table = grey(colours, 255) if self.colour is None else colours[:, self.colour]
            values = table[samples[..., 0].astype(np.uint8)]
        else:
            values = rescaled(self._shade(samples, page, white), *self.calibration)
        return Pixels(upright(values, page.tags.valueof("Orientation")), white)

    def _shade(self, samples: np.ndarray, page: Any, white: int | None) -> np.ndarray:
        if samples.dtype == bool:
            samples = samples * np.uint8(white or 1)
        if page.photometric == _MIN_IS_WHITE and white is not None and not self.stored:
            samples[..., 0] = white - samples[..., 0]
        if self.colour is not None:
            return samples[..., self.colour]
        if page.photometric in (_CMYK, _LAB):
            raise InputError(f"this TIFF in {page.photometric.name} is read only by --channel")
        count = (3 if page.photometric in (_RGB, _YCBCR) else 1) + _has_alpha(page)
        is_premultiplied = _has_alpha(page) and page.extrasamples[0] == _PREMULTIPLIED_ALPHA
        return grey(samples[..., :count], white, is_premultiplied)


def _is_built_in(page: Any) -> bool:
    """Whether tifffile decodes the page alone."""
    is_simple = page.predictor != _FLOAT_PREDICTOR and page.bitspersample in (1, 8, 16, 32, 64)
    return is_simple and page.compression in _BUILT_IN_CODECS and _has_plain_colours(page)


def _is_borrowed(page: Any) -> bool:
    """Whether Pillow can unpack its strips for us."""
    is_known = page.compression in _BUILT_IN_CODECS | _BORROWED_CODECS and not _is_built_in(page)
    return is_known and page.bitspersample in (8, 16, 32, 64) and _has_plain_colours(page)


def _has_plain_colours(page: Any) -> bool:
    return has_bands(page) or page.photometric not in (_CMYK, _YCBCR, _LAB)


def check_segments(frame: Any) -> None:
    """tifffile would fill what is missing with zeros."""
    if frame is None or len(frame.dataoffsets) < math.prod(frame.keyframe.chunked):
        raise InputError("this TIFF file is damaged: its strips or tiles do not cover the picture")
    file_size = frame.parent.filehandle.size
    if any(at + count > file_size for at, count in zip(frame.dataoffsets, frame.databytecounts)):
        raise InputError("this TIFF file is cut short: pixels are missing")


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
