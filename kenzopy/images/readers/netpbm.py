"""PBM, PGM and PPM files, with the values that they store: Pillow would rescale them."""

import re
from typing import BinaryIO

import numpy as np

from ...errors import InputError
from .pixels import Pixels, check_shape, grey, unpack

_COMMENT = rb"#[^\r\n]*+"
_FIELD = re.compile(rb"(?:\s|" + _COMMENT + rb")*+(\d{1,18})(?:" + _COMMENT + rb")?(\s|\Z)")


def read_netpbm(stream: BinaryIO) -> Pixels:
    """The first picture in a plain or raw Netpbm file. A bitmap has black 0 and white 255."""
    data = stream.read(1 << 20)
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
    body = data[position:] + stream.read()
    if kind <= 3:
        samples = _plain_samples(body, bitmap, count)
    else:
        row_bytes = (width + 7) // 8 if bitmap else width * channels * dtype.itemsize
        if match and match[2] == b"\r" and body[:1] == b"\n" and len(body) > height * row_bytes:
            body = body[1:]  # the header was written with Windows line ends
        if bitmap:
            rows = unpack(body, dtype, height * row_bytes).reshape(height, row_bytes)
            samples = np.unpackbits(rows, axis=1, count=width)
        else:
            samples = unpack(body, dtype, count)
    if samples.max(initial=0) > white:
        raise InputError(f"it holds the sample {samples.max()}, above its largest value {white}")
    samples = samples.astype(dtype).reshape(height, width, channels)
    if bitmap:
        return Pixels((1 - samples[..., 0]) * np.uint8(255), 255)
    return Pixels(grey(samples, white), white)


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
