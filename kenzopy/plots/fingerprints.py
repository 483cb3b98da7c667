"""The candidate minutiae of a fingerprint, drawn on its ridges."""

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap

from ..images.fingerprints import Minutiae
from ..markup import TORSION_COLOUR, colour
from .figures import Sheet
from .views import Views, Window, thinned

_SKELETON, _FORK = "0.25", TORSION_COLOUR


def draw_minutiae(sheet: Sheet, found: Minutiae, window: Window) -> None:
    """The skeleton, the inside of its loops, and a mark on each candidate."""
    views = Views(sheet, found.ridges, window, side=9)
    axes = views.panels[0][0]
    layers = np.ma.masked_equal(np.where(found.holes, 2, found.skeleton), 0)
    inks = ListedColormap([_SKELETON, (colour(1), 0.55)])
    window.show(axes, thinned(window.of(layers)), window.kept, cmap=inks, vmin=1, vmax=2)
    axes.set_title(f"candidates, with {found.settings}")
    on_loops = {fork for loop in found.loops for fork in loop.bifurcations}
    hollow: dict[str, Any] = {"markerfacecolor": "none", "markersize": 5, "linestyle": "none"}
    fork = hollow | {"marker": "s", "color": _FORK}
    marks = {
        "endings": (found.endings, hollow | {"marker": "o", "color": colour(0)}),
        "bifurcations on a loop": (sorted(on_loops), fork | {"markerfacecolor": _FORK}),
        "other bifurcations": (sorted(set(found.bifurcations) - on_loops), fork),
    }
    entries = []
    for name, (points, style) in marks.items():
        views.mark(points, **style)
        entries.append((f"{name}: {len(points):,}", style))
    sheet.legend([*entries, (f"loops: {len(found.loops):,}", {"color": colour(1), "linewidth": 6})])
