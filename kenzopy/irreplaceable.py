"""What a file holds, and so whether an output may take its place.

kenzopy's own results, plots and label images can be made again. A user's data cannot.
"""

import colorsys
import re
import struct
from collections.abc import Iterable
from typing import Any, BinaryIO

from .decoding import decode_text
from .markup import COLOURS, TORSION_COLOUR

PLOT_DOTS_PER_INCH = 150
PLOT_SOFTWARE = "kenzopy plot"
LABELS_SOFTWARE = "kenzopy regions"  # a program that edits a TIFF file drops or replaces this tag

_SAMPLE_BYTES = 1 << 20
_TIGHT_MARGIN = range(10, 21)  # in pixels: a tenth of an inch
_RESULT = re.compile(
    r"""("?file"?[,;\t])?"?degree"?[,;\t]"?birth"?[,;\t]"?death"?[,;\t]"?order\b"""
    r"""|"?degree"?[,;\t]"?file"?[,;\t]"""
    r"""|scc2020\n2\n|firep\nfirst parameter\n"""
    r"""|[\[\s]*\{\s*"format": ?\d"""
    r"""|.*: \d+( x \d+)* pixels, filtration \w+\n"""
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_NUMBER = re.compile(r"[-+−]?(\d[\d.,]*|\.\d+)([ed][-+]?\d+)?|[-+]?inf|nan|true|false", re.I)


def irreplaceable(file: BinaryIO, prose: bool = False) -> str | None:
    """What to call the content of a file if it is a user's data, and None if it may be replaced.

    Text without rows of numbers counts as data only if `prose` is set.
    """
    head = file.read(_SAMPLE_BYTES)
    if head.startswith(b"\x89PNG"):
        return None if _is_png_plot(head, file) else "a picture"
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
    if any(map(_is_row_of_numbers, text.split("\n"))):
        return "a table of numbers"
    return "text" if prose and text.strip() else None


def _is_png_plot(head: bytes, file: BinaryIO) -> bool:
    """A plot names its maker. One of release 1.0.0 does not, and is known by its looks."""
    header = head.partition(b"IDAT")[0]
    if b"Software\0" + PLOT_SOFTWARE.encode() in header:
        return True
    resolution = b"pHYs" + struct.pack(">I", round(PLOT_DOTS_PER_INCH / 0.0254))
    if b"Software\0Matplotlib" not in header or resolution not in header:
        return False
    from PIL import Image, ImageChops

    try:
        figure = Image.open(file).convert("RGB")
    except Exception:  # as in `_is_labels`
        return False
    left, top, right, bottom = ImageChops.invert(figure).getbbox() or (0, 0, 0, 0)
    margin = min(left, top, figure.width - right, figure.height - bottom)
    colours = figure.getcolors(1 << 18)  # None if there are more, as in a photograph
    return margin in _TIGHT_MARGIN and colours is not None and _has_our_inks(colours)


def _has_our_inks(colours: Iterable[tuple[int, Any]]) -> bool:
    """Whether it has one of our inks, or else much of what is not grey is a tint of one."""
    inks = {tuple(bytes.fromhex(ink[1:])) for ink in (*COLOURS, TORSION_COLOUR)}
    vivid = {rgb: count for count, rgb in colours if max(rgb) - min(rgb) > 40}
    hues = list(map(_hue, inks))
    tints = (n for rgb, n in vivid.items() if any(abs(_hue(rgb) - hue) < 1 for hue in hues))
    return not inks.isdisjoint(vivid) or 5 * sum(tints) >= sum(vivid.values())


def _hue(rgb: Iterable[int]) -> float:
    return 360 * colorsys.rgb_to_hsv(*rgb)[0]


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
