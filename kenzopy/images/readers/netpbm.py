"""PBM, PGM and PPM files, with the values that they store: Pillow would rescale them."""

import re
from typing import BinaryIO

import numpy as np

from ...errors import InputError
from .pixels import Pixels, check_shape, unpack
from .request import Request, flag

_MAGIC = re.compile(rb"\s*(P[1-6])[\s#]")
_COMMENT = rb"#[^\r\n]*+"
_FIELD = re.compile(rb"(?:\s|" + _COMMENT + rb")*+(\d{1,18})(?:" + _COMMENT + rb")?(\s|\Z)")


def read_netpbm(stream: BinaryIO, request: Request) -> Pixels:
    """A plain or raw Netpbm file, whose pictures are slices. A bitmap has black 0 and white 255."""
    pictures = [_next_picture(stream)]
    while more := _MAGIC.match(head := stream.read(64)):
        stream.seek(stream.tell() - len(head) + more.start(1))
        check_shape((len(pictures) + 1, *pictures[0].values.shape[:2]))
        pictures.append(_next_picture(stream))
    if len(pictures) > 1 and request.options.series is not None:
        pictures = [pictures[request.pick("series", len(pictures))]]
    if len({(picture.values.shape, picture.white) for picture in pictures}) > 1:
        raise InputError(
            f"its pictures differ in size or depth: choose one with {flag('series', 'N')}"
        )
    values = np.stack([picture.values for picture in pictures])
    values = values[0] if len(pictures) == 1 else values
    return request.narrowed(Pixels(values, pictures[0].white), "ZYXS"[-values.ndim :])


def _next_picture(stream: BinaryIO) -> Pixels:
    """Rows, columns and colours. The stream is left where the picture ends."""
    start, data = stream.tell(), stream.read(1 << 16)
    kind = int(data[1:2])
    bitmap, channels = kind in (1, 4), 3 if kind in (3, 6) else 1
    fields, position = [], 2
    for name in ("width", "height") if bitmap else ("width", "height", "largest value"):
        if not (match := _FIELD.match(data, position)):
            raise InputError(f"its Netpbm header has no {name}")
        fields.append(int(match[1]))
        position = match.end()
    width, height, white = (*fields, 1)[:3]
    check_shape((height, width))
    if not 1 <= white <= 65535:
        raise InputError(f"its largest value is {white}; Netpbm allows 1 to 65535")
    count = height * width * channels
    dtype = np.dtype("u1" if white < 256 else ">u2")
    stream.seek(start + position)
    if kind <= 3:
        samples = _plain_samples(_plain_body(stream), bitmap, count)
    else:
        row_bytes = (width + 7) // 8 if bitmap else width * channels * dtype.itemsize
        size = height * row_bytes
        body = stream.read(size + 1)
        if match and match[2] == b"\r" and body[:1] == b"\n" and len(body) > size:
            body = body[1:]  # the header was written with Windows line ends
        elif len(body) > size:
            stream.seek(start + position + size)
        if bitmap:
            rows = unpack(body, dtype, height * row_bytes).reshape(height, row_bytes)
            samples = np.unpackbits(rows, axis=1, count=width)
        else:
            samples = unpack(body, dtype, count)
    if samples.max(initial=0) > white:
        raise InputError(f"it holds the sample {samples.max()}, above its largest value {white}")
    samples = samples.astype(dtype).reshape(height, width, channels)
    if bitmap:
        return Pixels((1 - samples) * np.uint8(255), 255)
    return Pixels(samples, white)


def _plain_body(stream: BinaryIO) -> bytes:
    lines = []
    for line in stream:
        if _MAGIC.match(line):
            stream.seek(stream.tell() - len(line))
            break
        lines.append(line)
    return b"".join(lines)


def _plain_samples(body: bytes, bitmap: bool, count: int) -> np.ndarray:
    body = re.sub(_COMMENT, b"", body)
    if stray := re.search(rb"[^\d\s]\S{0,10}|\d{19}" if not bitmap else rb"[^\d\s]\S{0,10}", body):
        raise InputError(f"{stray[0].decode('latin-1')!r} among its samples is not a sample")
    words = body.split()
    if bitmap:
        samples = np.frombuffer(b"".join(words), np.uint8) - ord("0")
    else:
        samples = np.array([int(word) for word in words], np.int64)
    if len(samples) != count:
        raise InputError(f"its header promises {count} samples and {len(samples)} follow")
    return samples
