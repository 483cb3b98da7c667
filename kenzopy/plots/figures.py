"""Figures that need no screen, leave matplotlib's settings alone, and keep text as text."""

import io
import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from ..contents import PLOT_DOTS_PER_INCH
from ..errors import InputError
from ..files import FilePath
from ..persistence.export import printable

# After Okabe and Ito, whose colours stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7f3fbf", "#b5a800")
TORSION_COLOUR = "#c1121f"

# With the resolution, these are how `contents.irreplaceable` knows an earlier plot.
_METADATA: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "kenzopy",
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "image.origin": "upper",
}
# matplotlib's settings are global, and a cluster's workers are threads.
_STYLING = threading.RLock()


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def drawable(values: Any) -> Any:
    """Floats with room for matplotlib's arithmetic: rasters mark gaps with the largest float."""
    values = np.asarray(values, float)
    return np.where(np.isinf(values), values, np.clip(values, -1e150, 1e150))


@contextmanager
def styled() -> Iterator[None]:
    with _STYLING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # an SVG viewer has its own fonts
        yield


def file_format(path: FilePath) -> str:
    """The format that the name of a plot's file asks for."""
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in _METADATA:
        raise InputError(
            f"cannot save a plot as {os.fspath(path)}: the name must end in .png, .svg or .pdf"
        )
    return extension


class Plot(Figure):
    """A matplotlib figure that a notebook shows even if pyplot was never imported."""

    def lay_out(self, width: float, height: float) -> None:
        self.set_size_inches(width, height)
        self.set_layout_engine("constrained")

    def entitle(self, title: str) -> None:
        self.suptitle(printable(title))

    def render(self, extension: str, dots_per_inch: int = PLOT_DOTS_PER_INCH) -> bytes:
        """The content of a file of this format."""
        buffer = io.BytesIO()
        with styled():
            self.savefig(
                buffer,
                format=extension,
                dpi=dots_per_inch,
                bbox_inches="tight",
                metadata=_METADATA[extension],
            )
        return buffer.getvalue()

    def _repr_png_(self) -> bytes:
        return self.render("png", dots_per_inch=100)
