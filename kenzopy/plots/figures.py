"""Figures that need no screen, leave matplotlib's settings alone, and keep text as text."""

import io
import os
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..errors import InputError
from ..files import FilePath
from ..irreplaceable import PLOT_DOTS_PER_INCH, PLOT_SOFTWARE
from ..persistence.barcodes.saving import printable

# These are how `irreplaceable` knows an earlier plot.
_METADATA: dict[str, Any] = {
    "png": {"Software": PLOT_SOFTWARE},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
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
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a plot is saved under the name of a file, not {path!r:.60}")
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in _METADATA:
        raise InputError(
            f"cannot save a plot as {os.fspath(path)}: the name must end in .png, .svg or .pdf"
        )
    return extension


def render(figure: Figure, extension: str, dots_per_inch: int = PLOT_DOTS_PER_INCH) -> bytes:
    """The content of a file of this format."""
    buffer = io.BytesIO()
    with styled():
        figure.savefig(
            buffer,
            format=extension,
            dpi=dots_per_inch,
            bbox_inches="tight",
            metadata=_METADATA[extension],
        )
    return buffer.getvalue()


def is_watched() -> bool:
    """Whether someone may call `pyplot.show`. In a batch, pyplot would only hoard figures."""
    is_interactive = hasattr(sys, "ps1") or "ipykernel" in sys.modules
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and (is_interactive or "matplotlib.pyplot" in sys.modules)


class Plot(Figure):
    """A matplotlib figure that needs pyplot only to be shown in a window."""

    def lay_out(self, width: float, height: float) -> None:
        self.set_size_inches(width, height)
        self.set_layout_engine("constrained")

    def render(self, extension: str, dots_per_inch: int = PLOT_DOTS_PER_INCH) -> bytes:
        """The content of a file of this format."""
        return render(self, extension, dots_per_inch)

    def join_pyplot(self) -> None:
        """Become pyplot's current figure, unless pyplot has it already."""
        from matplotlib import pyplot

        def itself(*_: object, **__: object) -> "Plot":
            return self

        if self.canvas.manager is None or self.canvas.manager.num not in pyplot.get_fignums():
            pyplot.figure(FigureClass=itself)  # type: ignore[call-overload,arg-type,unused-ignore]

    def show(self, warn: bool = True) -> None:
        """Show it as `pyplot.show` does."""
        from matplotlib import pyplot

        self.join_pyplot()
        pyplot.show()

    def _repr_png_(self) -> bytes:
        return self.render("png", dots_per_inch=100)

    def _ipython_display_(self) -> None:
        """As the value of a cell it is shown now, and so not again when the cell ends."""
        sys.modules["IPython.display"].display_png(self._repr_png_(), raw=True)
        if self.canvas.manager is not None:
            sys.modules["matplotlib.pyplot"].close(self)


class Sheet:
    """Where a plot goes: on a figure that it may lay out, or on the one `axes` that a user gave."""

    def __init__(self, axes: Any = None) -> None:
        self.axes = axes
        self.figure: Any = Plot() if axes is None else axes.figure.figure  # past a subfigure

    def panel(self, width: float, height: float) -> Any:
        """The axes for a plot that needs only one, and would like this size."""
        if self.axes is not None:
            return self.axes
        self.figure.lay_out(width, height)
        return self.figure.add_subplot()

    def entitle(self, title: str) -> None:
        if self.axes is None:
            self.figure.suptitle(printable(title))
        else:
            self.axes.set_title("", loc="left")
            self.axes.set_title(printable(title), loc="center")

    def legend(self, entries: Sequence[tuple[str, dict[str, Any]]]) -> None:
        handles = [Line2D([], [], label=label, **style) for label, style in entries]
        if self.axes is None:
            self.figure.legend(handles=handles, loc="outside right center", frameon=False)
        else:
            self.axes.legend(handles=handles, loc="upper right", fontsize=7).set_zorder(10)
