"""A plug-in for pydicom that decodes the JPEG family with imagecodecs.

pydicom's own choice for lossless and 12-bit JPEG is under the GPL.
"""

from functools import cache
from typing import Any

from .request import optional

DECODER_DEPENDENCIES: dict[str, tuple[str, ...]] = {}


def is_available(syntax: str) -> bool:
    return True


@cache
def decoder(syntax: Any) -> Any:
    """A decoder of our own, so that pydicom stays as it is for the user's other work."""
    from pydicom.pixels.decoders.base import Decoder

    made = Decoder(syntax)
    made.add_plugin("imagecodecs", (__name__, "decode_frame"))
    return made


def decode_frame(data: bytes, runner: Any) -> bytes:
    """The samples as they are stored: pydicom sees to their signs and colours."""
    from pydicom import uid

    codecs, syntax = optional("imagecodecs", "this DICOM file"), runner.transfer_syntax
    if syntax in uid.JPEG2000TransferSyntaxes:
        samples = codecs.jpeg2k_decode(data, planar=False)
    elif syntax in uid.JPEGLSTransferSyntaxes:
        samples = codecs.jpegls_decode(data)
    elif runner.samples_per_pixel == 3:
        samples = codecs.jpeg_decode(data, colorspace="RGB", outcolorspace="RGB")
    else:
        samples = codecs.jpeg_decode(data)
    if runner.samples_per_pixel > 1:
        is_planar = samples.shape[:2] != (runner.rows, runner.columns)
        samples = samples.transpose(1, 2, 0) if is_planar else samples
        runner.set_option("planar_configuration", 0)
    runner.set_option("bits_allocated", 8 * samples.dtype.itemsize)
    return bytes(samples.tobytes())
