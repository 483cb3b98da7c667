"""The formats that Pillow decodes: PNG, JPEG, GIF, BMP, WebP, and TIFF coded as JPEG or fax."""

from typing import Any, BinaryIO

import numpy as np

from ...errors import InputError, LimitError
from .pixels import Pixels, check_shape, grey, shade, upright
from .request import Request

# Naming the formats keeps Pillow from those that it hands to other programs.
_FORMATS = ("PNG", "JPEG", "JPEG2000", "GIF", "BMP", "WEBP", "TIFF")
_ORIENTATION = 274

# Pillow keeps only the high byte of 16-bit colour. Told the other byte order, it keeps the low one.
_BYTE_LAYOUTS = {
    "RGB;16B": ("RGB;16B", "RGB;16L"),
    "RGBA;16B": ("RGBA;16B", "RGBA;16L"),
    "LA;16B": ("RGBA",),
}


def open_raster(stream: BinaryIO) -> Any:
    """The Pillow image in a stream, not yet decoded."""
    from PIL import Image

    try:
        return Image.open(stream, formats=_FORMATS)
    except Image.DecompressionBombError as error:
        limit = 2 * (Image.MAX_IMAGE_PIXELS or 0)
        raise LimitError(f"it has more pixels than the limit of {limit:,} in one plane") from error


def read_raster(stream: BinaryIO, request: Request) -> Pixels:
    """A picture as a viewer shows it, in grey. Several frames are the slices of a volume."""
    picture = open_raster(stream)
    # The further frames of a camera's JPEG are previews and depth maps.
    count = 1 if picture.format == "MPO" else getattr(picture, "n_frames", 1)
    numbers = range(count) if request.options.time is None else [request.pick("time", count)]
    check_shape((len(numbers), picture.height, picture.width)[len(numbers) == 1 :])
    colour, stored = chosen_colour(picture, request), request.options.stored
    if picture.format == "PNG" and count == 1 and picture.tile[0][3] in _BYTE_LAYOUTS:
        samples = _deep_samples(stream, picture.tile[0][3])
        if colour is not None:
            request.pick("channel", samples.shape[-1])
        frames = [Pixels(shade(samples, 65535, colour), 65535)]
    else:
        frames = [_frame(picture, index, colour, stored) for index in numbers]
    if len({(frame.values.shape, frame.white) for frame in frames}) > 1:
        raise InputError("its frames differ in size or depth, so they are not one volume")
    values = frames[0].values if len(frames) == 1 else np.stack([frame.values for frame in frames])
    return Pixels(upright(values, _orientation(picture)), frames[0].white)


def chosen_colour(picture: Any, request: Request) -> int | None:
    """The band of a Pillow image that is asked for, or None for its brightness."""
    if picture.mode == "P" and not request.options.stored:
        return request.colour(3 + picture.has_transparency_data)
    return request.colour(len(picture.getbands())) if len(picture.getbands()) > 1 else None


def _orientation(picture: Any) -> object:
    try:
        return picture.getexif().get(_ORIENTATION)
    except (SyntaxError, ValueError):  # viewers too show a picture whose Exif block is broken
        return None


def _frame(picture: Any, index: int, colour: int | None, stored: bool) -> Pixels:
    picture.seek(index)
    if stored and index and picture.format == "GIF" and picture.mode not in ("P", "L"):
        raise InputError("the frames of a GIF after the first have colours, and no stored indices")
    return frame_pixels(picture, colour, stored)


def frame_pixels(picture: Any, colour: int | None = None, stored: bool = False) -> Pixels:
    """The current frame of a Pillow image: in grey, one `colour`, or the `stored` indices."""
    if stored and picture.mode in ("P", "PA"):
        return Pixels(np.array(picture.getchannel(0)))
    if colour is not None:
        bands = picture.convert("RGBA") if picture.mode == "P" else picture
        return Pixels(np.array(bands.getchannel(colour)), 255)
    if picture.mode.startswith("I;16") or (picture.mode, picture.format) == ("I", "PNG"):
        values = np.array(picture).astype(np.uint16)
        if "transparency" in picture.info:
            values[values == picture.info["transparency"]] = 65535
        bits = picture.tag_v2[258][0] if picture.format == "TIFF" else 16
        return Pixels(values, 2**bits - 1)
    if picture.mode in ("I", "F"):
        return Pixels(np.array(picture))
    if picture.has_transparency_data:
        return Pixels(grey(np.array(picture.convert("RGBA")), 255), 255)
    if picture.mode not in ("1", "L", "RGB"):
        picture = picture.convert("RGB")
    return Pixels(np.array(picture.convert("L")), 255)


def _deep_samples(stream: BinaryIO, layout: str) -> np.ndarray:
    halves = []
    for reading in _BYTE_LAYOUTS[layout]:
        picture = open_raster(stream)
        tile = picture.tile[0]
        retold = (*tile[:3], reading)
        picture.tile = [tile._make(retold) if hasattr(tile, "_make") else retold]
        halves.append(np.array(picture))
    pairs = np.stack(halves, axis=-1).reshape(picture.height, picture.width, -1)
    return pairs.view(">u2").astype(np.uint16)
