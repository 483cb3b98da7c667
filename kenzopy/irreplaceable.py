"""What a file holds, and so whether an output may take its place.

kenzopy's own results, plots and label images can be made again. A user's data cannot.
"""

import re
import struct
import zlib
from typing import BinaryIO

from .decoding import decode_text

PLOT_DOTS_PER_INCH = 150
LABELS_SOFTWARE = "kenzopy regions"  # a program that edits a TIFF file drops or replaces this tag

_SAMPLE_BYTES = 1 << 20
_RESULT = re.compile(
    r"""("?file"?[,;\t])?"?degree"?[,;\t]"?birth"?[,;\t]"?death"?[,;\t]"?order\b"""
    r"""|"?degree"?[,;\t]"?file"?[,;\t]"""
    r"""|scc2020\n2\n|firep\nfirst parameter\n"""
    r"""|[\[\s]*\{\s*"format": ?\d"""
    r"""|.*: \d+( x \d+)* pixels, filtration \w+\n"""
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_NUMBER = re.compile(r"[-+−]?(\d[\d.,]*|\.\d+)([ed][-+]?\d+)?|[-+]?inf|nan|true|false", re.I)


def irreplaceable(file: BinaryIO) -> str | None:
    """What to call the content of a file if it is a user's data, and None if it may be replaced."""
    head = file.read(_SAMPLE_BYTES)
    if head.startswith(b"\x89PNG"):
        return None if _is_png_plot(head) else "a picture"
    if head.startswith((b"II", b"MM")) and LABELS_SOFTWARE.encode() in head and _is_labels(file):
        return None
    # Plots have no date, so that equal plots are equal files. Others by matplotlib have one.
    if head.startswith(b"%PDF"):
        file.seek(max(file.seek(0, 2) - _SAMPLE_BYTES, 0))
        tail = file.read()
        ours = b"/Creator (Matplotlib" in tail and b"/CreationDate" not in tail
        return None if ours else "a document"
    text = decode_text(head)
    if _RESULT.match(text):
        return None
    if re.match(r"\s*<", text) and "<svg" in text:
        return None if "<dc:title>Matplotlib" in text and "<dc:date>" not in text else "a picture"
    if _CONTROL.search(text) or re.match(r"P[1-6]\s*(#|\s\d)", text):
        return "a picture or other data"
    return "a table of numbers" if any(map(_is_row_of_numbers, text.split("\n"))) else None


def _is_png_plot(data: bytes) -> bool:
    """Whether matplotlib drew it at the resolution of plots, with a margin: `imsave` has none."""
    header, _, pixels = data.partition(b"IDAT")
    resolution = b"pHYs" + struct.pack(">I", round(PLOT_DOTS_PER_INCH / 0.0254))
    if b"Software\0Matplotlib" not in header or resolution not in header:
        return False
    width = int.from_bytes(header[16:20])
    try:
        row = zlib.decompressobj().decompress(pixels[:4096], 1 + 4 * width)[1:]
    except zlib.error:
        return False
    # PNG stores a row as it is, or as the differences between neighbours.
    return row[4:] == row[:-4] or not any(row[4:])


def _is_labels(file: BinaryIO) -> bool:
    import tifffile

    try:
        with tifffile.TiffFile(file, name="labels.tif", offset=file.seek(0)) as tiff:
            return bool(tiff.pages.first.software == LABELS_SOFTWARE)
    except Exception:  # a damaged file fails in many ways, and is not ours to replace
        return False


def _is_row_of_numbers(line: str) -> bool:
    """Whether at least half of the line's words or fields are numbers: a row may have a label."""
    line = re.sub(r"#.*|[][(){}\"']", " ", line)
    for separator in (r"[\s,;|]", r"[\t,;|]"):
        fields = [field for part in re.split(separator, line) if (field := part.strip())]
        if 2 * sum(bool(_NUMBER.fullmatch(field)) for field in fields) >= len(fields) > 0:
            return True
    return False
