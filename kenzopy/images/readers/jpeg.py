"""The JPEG family beyond Pillow's 8 bits, and WSQ. Each keeps the depth and sign that it stores."""

import io
import re
import struct
import sys
from typing import BinaryIO

import numpy as np

from ...errors import InputError, LimitError
from .pixels import Pixels, check_shape
from .raster import frame_pixels, open_raster, read_raster
from .request import Request, optional

_START_OF_FRAME = {*range(0xC0, 0xD0), 0xF7} - {0xC4, 0xC8, 0xCC}
_WSQ_SECONDS = 60
_DECODE_WSQ = """
import io, sys, wsq, PIL.Image
picture = PIL.Image.open(io.BytesIO(sys.stdin.buffer.read()), formats=["WSQ"])
sys.stdout.buffer.write(picture.tobytes())
"""
_LOSSLESS, _JPEG_LS = (0xC3, 0xC7, 0xCB, 0xCF), 0xF7


def read_jpeg(stream: BinaryIO, request: Request) -> Pixels:
    """A JPEG of any depth, lossless JPEG, or JPEG-LS."""
    marker, bits, height, width = _frame_header(stream)
    stream.seek(0)
    if bits == 8 and marker not in (*_LOSSLESS, _JPEG_LS):
        return read_raster(stream, request)
    check_shape((height, width))
    name = (
        "JPEG-LS" if marker == _JPEG_LS else f"{bits}-bit{' lossless' * (marker in _LOSSLESS)} JPEG"
    )
    try:
        codecs = optional("imagecodecs", name)
    except ImportError:
        if bits == 8 and marker != _JPEG_LS:  # some builds of Pillow can
            return read_raster(stream, request)
        raise
    decode = codecs.jpegls_decode if marker == _JPEG_LS else codecs.jpeg_decode
    return _of_samples(decode(stream.read()), 2**bits - 1, request)


def _frame_header(stream: BinaryIO) -> tuple[int, ...]:
    """The marker, bits and size of the frame. A header that is not in order is left to Pillow."""
    stream.seek(2)
    while len(head := stream.read(4)) == 4 and head[0] == 0xFF and head[1] != 0xFF:
        if head[1] in _START_OF_FRAME:
            return head[1], *struct.unpack(">BHH", stream.read(5))
        stream.seek(max(int.from_bytes(head[2:]) - 2, 0), io.SEEK_CUR)
    return 0, 8, 0, 0


def read_jpeg2000(stream: BinaryIO, request: Request) -> Pixels:
    """Pillow shifts samples to fill 8 or 16 unsigned bits, and keeps just 8 bits of colour."""
    data = stream.read()
    stream.seek(0)
    if not (start := re.search(rb"\xff\x4f\xff\x51", data)):
        raise InputError("this JPEG 2000 file is damaged or cut short: it has no code stream")
    right, bottom, left, top, count, depth = struct.unpack_from(">4x4I16xHB", data, start.end())
    bits, is_signed = (depth & 127) + 1, depth > 127
    check_shape((bottom - top, right - left))
    if depth == 7 and count <= 4:
        return read_raster(stream, request)
    white = None if is_signed or bits > 16 else 2**bits - 1
    if count == 1 and bits <= 16:
        picture = open_raster(stream)
        room = {"L": 8, "I;16": 16}.get(picture.mode, 0)
        if picture.mode in ("P", "PA"):
            return read_raster(stream, request)
        if bits <= room:
            values = np.array(picture) >> (room - bits)
            if is_signed:
                values = (values.astype(np.int32) - 2 ** (bits - 1)).astype(np.int16)
            return Pixels(values, white)
    check_shape((bottom - top, right - left, max(count // 4, 1)))
    codecs = optional("imagecodecs", f"JPEG 2000 with {count} x {bits} bits")
    return _of_samples(codecs.jpeg2k_decode(data, planar=False), white, request)


def _of_samples(samples: np.ndarray, white: int | None, request: Request) -> Pixels:
    axes = "YX" + ("S" if samples.shape[-1] <= 4 else "C") * (samples.ndim == 3)
    return request.narrowed(Pixels(samples, white), axes)


def read_wsq(stream: BinaryIO, request: Request) -> Pixels:
    """A fingerprint in the FBI's format."""
    from PIL import Image

    optional("wsq", "WSQ")
    data = stream.read()
    if b"\xff\xa1" not in data[-64:]:  # the decoder does not look where its bytes end
        raise InputError("this WSQ file is cut short: it has no end mark")
    picture = Image.open(io.BytesIO(data), formats=["WSQ"])
    check_shape((picture.height, picture.width))
    return frame_pixels(Image.frombytes("L", picture.size, _decoded_apart(data)))


def _decoded_apart(data: bytes) -> bytes:
    """WSQ's decoder crashes on damaged bytes, so it gets a process of its own."""
    import subprocess

    command = [sys.executable, "-P", "-c", _DECODE_WSQ]  # -P: no module from the current folder
    try:
        return subprocess.run(
            command, input=data, capture_output=True, check=True, timeout=_WSQ_SECONDS
        ).stdout
    except subprocess.CalledProcessError:
        raise InputError("this WSQ file is damaged: its pixels cannot be decoded") from None
    except subprocess.TimeoutExpired:
        raise LimitError(f"its pixels were not decoded within {_WSQ_SECONDS} s") from None
