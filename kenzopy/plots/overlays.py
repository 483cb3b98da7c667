"""Stages, cycles and regions, drawn on the picture."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb, to_rgba

from ..algebra.chains import Chain
from ..errors import InputError
from ..images.picture import Picture
from ..images.regions.labels import labelled
from ..markup import COLOURS, TORSION_COLOUR, colour
from ..persistence.barcodes.barcode import Bar, Barcode
from ..persistence.barcodes.digest import stage_text
from .figures import Sheet, drawable
from .views import Views, Window, proportion, thinned

_STAGE_PANELS = 12
_LEGEND_ROWS = 20
_INKS = (*COLOURS, TORSION_COLOUR, "#5c4033", "#00c2a8", "#1b2a6b")


def draw_stages(sheet: Sheet, picture: Picture, window: Window) -> None:
    """Up to twelve stages, with the new pixels in colour. A volume shows its middle slice.

    On a user's axes, each pixel has the shade of its stage instead.
    """
    figure, enters, stages = sheet.figure, picture.enters, picture.stages
    descending = bool(picture.filtration and picture.filtration.descending)
    levels = np.unique(stages[enters])[:: -1 if descending else 1]
    if len(levels) > _STAGE_PANELS:
        # At equal shares of the pixels, since a few outliers often take up most of the range.
        ordered = np.sort(stages[enters])[:: -1 if descending else 1]
        shares = np.arange(1, _STAGE_PANELS + 1) * len(ordered) // _STAGE_PANELS - 1
        levels = np.unique(ordered[shares])[:: -1 if descending else 1]
    window.flatten()
    enters, stages = thinned(window.of(enters)), thinned(window.of(stages))
    if sheet.axes is not None:
        shown = window.show(sheet.axes, np.ma.array(drawable(stages), mask=~enters), window.kept)
        sheet.axes.figure.colorbar(shown, ax=sheet.axes, label="stage", shrink=0.7)
        sheet.axes.set_title(window.caption)
        return
    count = max(len(levels), 1)
    rows = math.ceil(count / 5)
    columns = math.ceil(count / rows)
    side = min(10 / columns, 5 / max(proportion(window.shape), 1))
    figure.lay_out(side * columns, (side * proportion(window.shape) + 0.3) * rows + 0.4)
    palette = np.array([to_rgb(name) for name in ("white", colour(1), "0.2")])
    before = np.zeros_like(enters)
    for k, level in enumerate(levels.tolist() or [None]):
        present = enters & (
            level is not None and (stages >= level if descending else stages <= level)
        )
        axes = figure.add_subplot(rows, columns, k + 1, xticks=[], yticks=[])
        shades = 2 * present if count == 1 else present + before.astype(int)
        window.show(axes, palette[shades], window.kept)
        axes.set_title("no pixel enters" if level is None else f"stage {stage_text(level)}")
        before = present
    if window.caption:
        figure.supxlabel(window.caption, size=9)


def draw_cycles(
    sheet: Sheet, picture: Picture, window: Window, cycles: Sequence[Bar | Chain]
) -> None:
    """Each cycle in a colour of its own. A bar shows its tight cycle, and its numbered pixels."""
    views = Views(sheet, picture, window)
    entries: list[tuple[str, dict[str, Any]]] = []
    few, marked = len(cycles) <= _LEGEND_ROWS, set[str]()
    ends = {"birth": {"marker": "o", "zorder": 6}, "death": {"marker": "X", "zorder": 5}}
    chains = [cycle.cycle(tight=True) if isinstance(cycle, Bar) else cycle for cycle in cycles]
    for k, (cycle, chain) in enumerate(zip(cycles, chains)):
        ink, label = _INKS[k % len(_INKS)], f"cycle {k + 1}, degree {chain.degree}"
        ink = ink if len(cycles) > 1 else colour(chain.degree)
        corners = views.corners(chain.degree, chain)
        start = corners[:1, 0]
        if isinstance(cycle, Bar):
            group = f"Z/{cycle.order}" if cycle.order else "Z"
            label = f"{_interval(cycle)} {group}, degree {cycle.degree}"
            label = f"{k + 1}: " * (len(cycles) > 1) + label
            for name, pixel in zip(ends, _pixels(cycle)):
                if pixel is not None:
                    size = {"markersize": 7 if few else 4, "markeredgewidth": 0.7}
                    views.mark(pixel, color=ink, markeredgecolor="black", **ends[name], **size)
                    marked.add(name)
                    start = np.array(pixel) if name == "birth" else start
        views.shapes(chain.degree, corners, ink, _width(chain, chains[k + 1 :]) if few else 1)
        if few and len(cycles) > 1:
            views.label(start, str(k + 1), ink)
        entries.append((label, {"color": ink, "linewidth": 3}))
    if not few:
        entries = [(f"{len(cycles):,} cycles", {"color": colour(0), "linewidth": 3})]
    plain = {"color": "white", "markeredgecolor": "black", "linestyle": "none"}
    entries += [(f"{name} pixel", plain | ends[name]) for name in ends if name in marked]
    sheet.legend(entries or [("no cycles", plain)])


def draw_regions(
    sheet: Sheet, barcode: Barcode, window: Window, degree: int | None, longest: int | None
) -> None:
    """The outline of each region of `region_labels`. A volume shows its middle slice."""
    picture, bars, labels = labelled(barcode, degree, longest)
    window.flatten()
    views, labels = Views(sheet, picture, window, side=9), window.of(labels)
    few, axes = len(bars) <= _LEGEND_ROWS, views.panels[0][0]
    corner = np.array([part.start for part in window.ranges])
    if labels.ndim == 1:
        for k, ink in enumerate(_INKS):
            inked = (labels > 0) & ((labels.astype(int) - 1) % len(_INKS) == k)
            views.mark(corner + np.argwhere(inked), marker="o", markersize=4, color=ink)
    else:
        shades = np.array([to_rgba(ink, 0.3) for ink in _INKS])
        shown = thinned(labels).astype(int)
        tint = shades[(shown - 1) % len(_INKS)] * (shown > 0)[..., None]
        limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
        window.show(axes, tint, window.kept)
        axes.set(**limits)
        ends, owners = _rims(labels)
        edges = np.broadcast_to(corner, (len(ends), 2, len(corner))).astype(float)
        edges[..., window.kept] += ends
        for k, ink in enumerate(_INKS):
            views.shapes(1, edges[(owners - 1) % len(_INKS) == k], ink, 1.4 if few else 0.6)
    entries = []
    for k, bar in enumerate(bars * few):
        ink, places = _INKS[k % len(_INKS)], np.argwhere(labels == k + 1)
        if len(places):
            place = corner.copy()
            place[window.kept] += places[0]
            views.label(place, str(k + 1), ink)
        entries.append((f"{k + 1}: {_interval(bar)}, degree {bar.degree}", {"color": ink}))
    sheet.legend(entries or [(f"{len(bars):,} regions", {"color": colour(0)})])


def _rims(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of each edge between pixels with different labels, and the inner one."""
    framed, ends, owners = np.pad(labels, 1), [], []
    sizes = np.r_[np.inf, np.bincount(labels.ravel())[1:]]
    sides = (framed[:-1, 1:-1], framed[1:, 1:-1]), (framed[1:-1, :-1], framed[1:-1, 1:])
    for (before, after), along in zip(sides, ([0, 1], [1, 0])):
        differ = before != after
        ends.append(np.argwhere(differ)[:, None] - 0.5 + [[0, 0], along])
        owners.append(np.where(sizes[before] < sizes[after], before, after)[differ].astype(int))
    return np.concatenate(ends), np.concatenate(owners)


def _interval(bar: Bar) -> str:
    return f"[{stage_text(bar.birth)}, {stage_text(bar.death)})".replace("inf", "∞")


def _width(chain: Chain, later: list[Chain]) -> float:
    """A loop that later ones would largely hide is drawn wider, so that it shows beside them."""
    covers = sum(3 * len(chain.keys() & other.keys()) > len(chain) for other in later)
    return 1.8 + 2.2 * min(covers, 2) * (chain.degree == 1)


def _pixels(bar: Bar) -> tuple[Any, Any]:
    try:
        return bar.birth_pixel, bar.death_pixel
    except InputError:  # the paper's strategies pair cells, not pixels
        return None, None
