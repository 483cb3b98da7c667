"""Matrices of distances, as shaded tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import numpy as np

from ..errors import InputError
from ..persistence.barcodes.saving import printable
from .figures import Plot, styled

_NAMED, _NUMBERED = 40, 10  # the rows up to which names, and the values themselves, can be read
_NAME_LENGTH = 24


def draw_distances(axes: Any, matrix: Any, names: Sequence[str] | None = None) -> None:
    """Near is dark, and an infinite distance is grey."""
    try:
        matrix = np.asarray(matrix, float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if not matrix.size or matrix.shape != matrix.shape[:1] * 2:
        raise InputError("a plot of the kind distances needs a square matrix of numbers")
    shades = matplotlib.colormaps["viridis"].with_extremes(bad="0.8")
    top = matrix[np.isfinite(matrix)].max(initial=0) or 1
    cells = axes.imshow(np.ma.masked_invalid(matrix), cmap=shades, vmin=0, vmax=top)
    axes.figure.colorbar(cells, ax=axes, label="distance", shrink=0.7)
    if len(matrix) <= _NAMED:
        texts = map(printable, names or map(str, range(len(matrix))))
        labels = [x if len(x) <= _NAME_LENGTH else f"…{x[1 - _NAME_LENGTH :]}" for x in texts]
        axes.set_xticks(range(len(matrix)), labels, rotation=90 if names else 0)
        axes.set_yticks(range(len(matrix)), labels)
    for (i, j), value in np.ndenumerate(matrix) if len(matrix) <= _NUMBERED else ():
        text = f"{value:.0f}" if 1000 <= value < 1e5 else f"{value:.3g}".replace("inf", "∞")
        ink = "white" if value < 0.6 * top else "black"
        axes.text(j, i, text, ha="center", va="center", size=7, color=ink)


def distance_figure(matrices: Mapping[str, np.ndarray], names: Sequence[str]) -> Plot:
    """A panel for each matrix, under its title."""
    with styled():
        figure, side = Plot(), 5 + min(len(names), _NAMED) / 12
        figure.lay_out((side + 0.8) * len(matrices), side)
        panels = figure.subplots(1, len(matrices), squeeze=False)[0]
        for axes, (title, matrix) in zip(panels, matrices.items()):
            draw_distances(axes, matrix, names)
            axes.set_title(title)
    return figure
