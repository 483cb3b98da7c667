"""Pictures with two parameters: their stages, their ranks as shaded tables, and signed measures.

Each level gets the same room, whatever its value, and the stages pass to the right and upwards.
"""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ..errors import InputError
from ..images.bifiltrations import Bifiltration
from ..markup import TORSION_COLOUR, colour
from .figures import Sheet

_TICKS, _NUMBERED, _STAGES = 8, 16, 5  # along each axis: labels, written values and pictures
_SIDE = 256  # the most pixels along one side of a stage
_SIGNS = {1: ("positive", colour(0)), -1: ("negative", TORSION_COLOUR)}


def draw_bifiltration(sheet: Sheet, picture: Bifiltration, kind: str, degree: int | None) -> None:
    axes, n = sheet.panel(6.4, 5.2), min(1, len(picture.shape) - 1) if degree is None else degree
    shown = [np.arange(len(levels)) for levels in picture.levels]
    if kind == "stages":
        shown = [np.unique(np.linspace(k[-1], 0, _STAGES, endpoint=False).round()) for k in shown]
        shown = [k.astype(int) for k in shown]
        _draw_stages(axes, picture, shown)
    elif kind == "hilbert":
        _draw_table(axes, picture.hilbert_function(n), f"Betti number in degree {n}", "Blues")
    elif kind == "euler":
        _draw_table(axes, picture.euler_surface(), "Euler characteristic", "RdBu")
    else:
        _draw_measure(axes, picture, n, kind == "rectangles")
        marks = {"marker": "o", "linestyle": ""} if kind == "measure" else {}
        sheet.legend([(name, {"color": ink, **marks}) for name, ink in _SIGNS.values()])
    room = 1.0 if kind == "rectangles" else 0.0  # for the classes that never die
    axes.set(xlim=(-0.5, len(shown[0]) - 0.5 + room), ylim=(-0.5, len(shown[1]) - 0.5 + room))
    axes.set(xlabel="first parameter", ylabel="second parameter")
    for axis, levels, numbers in zip((axes.xaxis, axes.yaxis), picture.levels, shown):
        ticks = list(range(len(numbers) - 1, -1, -1 - (len(numbers) - 1) // _TICKS))
        labels = [f"{float(levels[numbers[k]]):.4g}" for k in ticks]
        axis.set_ticks(ticks + [len(numbers)] * int(room), labels + ["∞"] * int(room))


def _draw_table(axes: Any, table: np.ndarray, title: str, shades: str) -> None:
    top = max(np.abs(table).max(), 1)
    bottom = -top if shades == "RdBu" else 0
    cells = axes.imshow(table.T, shades, origin="lower", aspect="auto", vmin=bottom, vmax=top)
    axes.figure.colorbar(cells, ax=axes, shrink=0.7, ticks=MaxNLocator(integer=True))
    axes.set_title(title)
    for (i, j), value in np.ndenumerate(table) if max(table.shape) <= _NUMBERED else ():
        ink = "white" if abs(value) > 0.6 * top else "black"
        axes.text(i, j, value, ha="center", va="center", size=6 if top < 1e4 else 4, color=ink)


def _draw_stages(axes: Any, picture: Bifiltration, shown: list[np.ndarray]) -> None:
    """A volume shows its middle slice."""
    if not np.prod(picture.shape):
        raise InputError(f"{picture} has no pixels to draw")
    middle = tuple(length // 2 for length in picture.shape[:-2])
    step = 1 + (max(picture.shape[-2:]) - 1) // _SIDE
    for i, j in np.ndindex(*map(len, shown)):
        point = picture.levels[0][shown[0][i]], picture.levels[1][shown[1][j]]
        pixels = np.atleast_2d(picture.pixels_at(point)[middle])[::step, ::step]
        extent = i - 0.47, i + 0.47, j - 0.47, j + 0.47
        axes.imshow(pixels, "Blues", vmin=-0.1, vmax=1.1, extent=extent)
    axes.set_aspect(np.clip(pixels.shape[0] / pixels.shape[1], 0.25, 4))
    axes.set_title("stages" + f", in the slice {', '.join(map(str, middle))}" * bool(middle))


def _draw_measure(axes: Any, picture: Bifiltration, degree: int, of_ranks: bool) -> None:
    """A point has the area of its weight. A rectangle is its diagonal, faint if it is short."""
    points, weights = picture.signed_measure(degree, "rank" if of_ranks else "hilbert")
    places = np.empty_like(points)
    for k, values in enumerate(points.T):
        way = -1.0 if picture.descending[k % 2] else 1.0
        places[:, k] = np.searchsorted(way * picture.levels[k % 2], way * values)
    inks = [_SIGNS[sign][1] for sign in np.sign(weights).tolist()]
    sizes = np.abs(weights) / np.abs(weights).max(initial=1)
    if not of_ranks:
        axes.scatter(*places.T, s=6 + 160 * sizes, c=inks, linewidths=0)
    elif len(weights):
        sides = (places[:, 2:] - places[:, :2]).min(axis=1)
        strength = 0.04 + 0.96 * (sides / sides.max()) ** 2
        lines = list(places.reshape(-1, 2, 2))
        axes.add_collection(LineCollection(lines, colors=inks, alpha=strength, lw=1 + 3 * sizes))
    axes.set_title(f"signed {'barcode' if of_ranks else 'measure'} in degree {degree}")
