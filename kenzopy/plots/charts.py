"""Barcodes and persistence diagrams."""

from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from ..markup import TORSION_COLOUR, colour
from ..persistence.barcodes.barcode import Barcode
from ..persistence.barcodes.coefficients import ring_name
from ..persistence.barcodes.digest import Row, count_text, digest
from ..persistence.barcodes.tables import BarTable
from .figures import Sheet, drawable

_ROWS = 40  # of one degree, unless the caller asks for another number
_LABELLED_ROWS = 60
_CROWD = 1000  # points of a diagram from which their density is drawn
_OUTLINES = "s^vph"  # of the degrees after the first, each around the ones before


class _Scale:
    """The stages that bars touch, and the place beyond them that stands for never."""

    def __init__(self, barcode: Barcode, degrees: list[int]) -> None:
        tables = [barcode.tables[degree] for degree in degrees]
        ends = [end for table in tables for end in (table.births, table.deaths[~table.endless])]
        stages = drawable(np.concatenate([np.empty(0), *ends]))
        stages = stages[np.isfinite(stages)]
        self.integral = bool((stages == np.round(stages)).all())
        low, high = (stages.min(), stages.max()) if len(stages) else (0.0, 1.0)
        self.first, self.last = (high, low) if barcode.descending else (low, high)
        span = max(high - low, 1e-9 * abs(high)) if high > low else max(1.0, 1e-3 * abs(high))
        self.step = -span if barcode.descending else span
        self.start, self.never = self.first - 0.04 * self.step, self.last + 0.1 * self.step

    def place(self, stages: Any) -> Any:
        low, high = sorted((self.start, self.never))
        return np.clip(drawable(stages), low, high)

    def ends(self, table: BarTable) -> tuple[Any, Any]:
        deaths = np.where(table.endless, self.never, self.place(table.deaths))
        return self.place(table.births), deaths

    def row_ends(self, row: Row) -> tuple[float, float]:
        return self.place(row.birth), self.never if row.death is None else self.place(row.death)

    def mark(self, axis: Any, most: int) -> None:
        """Put ticks on stages only, and none near the place of never."""
        low, high = sorted((self.start, self.last + 0.04 * self.step))
        ticks = np.asarray(
            MaxNLocator(most, steps=[1, 2, 5, 10], integer=self.integral).tick_values(low, high)
        )
        axis.set_ticks(ticks[(low <= ticks) & (ticks <= high)])


def _degrees(barcode: Barcode, degree: int | None) -> list[int]:
    if degree is not None:
        barcode.diagram(degree)  # refuses a degree that was not computed
        return [degree] if degree in barcode.tables else []
    return [n for n, table in barcode.tables.items() if len(table)]


def _say_empty(sheet: Sheet) -> None:
    axes = sheet.panel(5, 1.5)
    axes.set(xticks=[], yticks=[])
    axes.text(0.5, 0.5, "no bars", ha="center", va="center", transform=axes.transAxes)


def draw_barcode(sheet: Sheet, barcode: Barcode, degree: int | None, longest: int | None) -> None:
    """A panel for each degree, or a band of the user's axes. Equal bars share a row."""
    degrees = _degrees(barcode, degree)
    if not degrees:
        return _say_empty(sheet)
    scale = _Scale(barcode, degrees)
    limit = longest or (_ROWS if sheet.axes is None else max(30 // len(degrees), 3))
    digests = {n: digest(barcode.tables[n], limit, barcode.descending) for n in degrees}
    if (axes := sheet.axes) is None:
        axes = _draw_panels(sheet.figure, barcode, digests, scale)
    else:
        top, margin = 0, 1 + sum(map(len, digests.values())) // 14
        for n, rows in digests.items():
            heading = count_text(n, barcode.tables[n], rows)
            place = {"xycoords": ("axes fraction", "data"), "va": "bottom", "size": 8}
            axes.annotate(heading, (0.01, top + margin - 0.5), color=colour(n), **place)
            _draw_rows(axes, rows, scale, colour(n), top + margin)
            top += margin + len(rows)
    scale.mark(axes.xaxis, 12 if sheet.axes is None else 7)
    axes.set_xlim(scale.start, scale.never + 0.1 * scale.step)
    axes.set_xlabel(f"stage (bars over {ring_name(barcode.coefficients)})")


def _draw_panels(
    figure: Any, barcode: Barcode, digests: dict[int, list[Row]], scale: _Scale
) -> Any:
    """Returns the lowest panel. A curve counts the bars if some are left out."""
    heights = [0.35 + 0.11 * min(len(rows), _LABELLED_ROWS) for rows in digests.values()]
    figure.lay_out(8, sum(heights) + 0.35 * len(digests) + 0.7)
    panels = figure.subplots(len(digests), squeeze=False, sharex=True, height_ratios=heights)[:, 0]
    for (n, rows), axes in zip(digests.items(), panels):
        table = barcode.tables[n]
        _draw_rows(axes, rows, scale, colour(n))
        axes.set_title(count_text(n, table, rows))
        if sum(row.times for row in rows) < len(table):
            _draw_alive(axes, table, scale)
    return panels[-1]


def _draw_rows(axes: Any, rows: list[Row], scale: _Scale, free_colour: str, top: int = 0) -> None:
    ends = np.array([scale.row_ends(row) for row in rows], float).reshape(-1, 2)
    colours = np.array([TORSION_COLOUR if row.order else free_colour for row in rows])
    heights, roomy = top + np.arange(len(rows)), len(rows) <= _LABELLED_ROWS
    width = 3 if roomy else max(200 / len(rows), 0.3)
    dense = len(rows) > _CROWD
    axes.hlines(heights, *ends.T, colors=colours, linewidth=width, rasterized=dense)
    endless = np.array([row.death is None for row in rows], bool)
    arrows = {"marker": ">", "s": max(2 * width, 2) ** 2, "linewidths": 0, "rasterized": dense}
    axes.scatter(ends[endless, 1], heights[endless], c=colours[endless], **arrows)
    labelled = [k for k, row in enumerate(rows) if row.label and (roomy or row.order)]
    for k in labelled[:_LABELLED_ROWS]:
        _label(axes, rows[k], (ends[k, 1], top + k), TORSION_COLOUR if rows[k].order else "0.2")
    axes.set(yticks=[], ylim=(top + len(rows) + 0.2, -1.2))
    axes.grid(axis="x", color="0.9")
    axes.set_axisbelow(True)


def _label(axes: Any, row: Row, place: tuple[float, float], ink: str) -> None:
    text = row.label.replace("x", "×").strip()
    axes.annotate(text, place, (6, 0), textcoords="offset points", va="center", size=7, color=ink)


def _draw_alive(axes: Any, table: BarTable, scale: _Scale) -> None:
    """Behind the rows, the number of all bars that are alive at each stage."""
    stages, direction = np.linspace(scale.start, scale.never, 1000)[:-1], np.sign(scale.step)
    born, dead = (
        np.searchsorted(np.sort(direction * end), direction * stages, side="right")
        for end in scale.ends(table)
    )
    behind = axes.twinx()
    behind.fill_between(stages, born - dead, color="0.85", linewidth=0)
    behind.set_ylim(bottom=0)
    behind.set_ylabel("all bars alive", color="0.4")
    behind.tick_params(colors="0.4")
    behind.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=True))
    axes.set_zorder(1)
    axes.patch.set_visible(False)


def draw_diagram(sheet: Sheet, barcode: Barcode, degree: int | None, longest: int | None) -> None:
    """Death against birth. A crowded diagram has a panel for each degree, shaded by density."""
    degrees = _degrees(barcode, degree)
    if not degrees:
        return _say_empty(sheet)
    scale = _Scale(barcode, degrees)
    crowded = longest is None and sum(len(barcode.tables[n]) for n in degrees) > _CROWD
    if apart := crowded and sheet.axes is None:
        sheet.figure.lay_out(5.4 * len(degrees), 4.8)
        panels = sheet.figure.subplots(1, len(degrees), squeeze=False)[0]
    else:
        panels = [sheet.panel(5, 4.8)]
    for k, n in enumerate(degrees):
        axes, table = panels[k * apart], barcode.tables[n]
        rows = digest(table, longest or (_ROWS if crowded else _CROWD), barcode.descending)
        legend = count_text(n, table, rows).replace("shown", "marked" if crowded else "shown")
        if apart:
            _draw_density(axes, table, scale)
            axes.set_title(legend)
        elif crowded:
            dust = {"marker": ".", "markersize": 2, "markeredgewidth": 0, "rasterized": True}
            axes.plot(*scale.ends(table), linestyle="none", color=colour(n), alpha=0.4, **dust)
        _draw_points(axes, rows, scale, n, 0 if apart else k, legend)
    for axes in panels:
        _frame_diagram(axes, scale, barcode)
    if not apart:
        panels[0].legend(loc="lower right", frameon=False, fontsize=7 if sheet.axes else None)


def _draw_points(
    axes: Any, rows: list[Row], scale: _Scale, degree: int, layer: int, legend: str
) -> None:
    """The first layer has dots, and later ones have outlines, so that none hides another."""
    ink = colour(degree)
    free = np.array([scale.row_ends(row) for row in rows if not row.order]).reshape(-1, 2)
    style: dict[str, Any] = {"s": 18, "color": ink, "alpha": 0.8, "linewidths": 0}
    if layer:
        shape = _OUTLINES[(layer - 1) % len(_OUTLINES)]
        style = {
            "s": min(40 * layer, 120),
            "marker": shape,
            "facecolors": "none",
            "edgecolors": ink,
        }
    axes.scatter(*free.T, label=legend, zorder=3, **style)
    torsion = [row for row in rows if row.order]
    points = np.array([scale.row_ends(row) for row in torsion]).reshape(-1, 2)
    axes.scatter(*points.T, s=70, marker="D", facecolors="none", edgecolors=ink, zorder=4)
    # Bars that share a point share a label, and labels are dropped when they would be a blot.
    labels: dict[tuple[float, ...], list[str]] = {}
    for row in rows if len(rows) <= 20 else torsion[:10]:
        if row.label:
            labels.setdefault(tuple(map(float, scale.row_ends(row))), []).append(row.label.strip())
    for place, texts in labels.items():
        taken = sum(getattr(other, "xy", None) == place for other in axes.texts)  # by other degrees
        text, offset = ", ".join(texts).replace("x", "×"), (5, 5 - 15 * taken)
        axes.annotate(text, place, offset, textcoords="offset points", size=7, color=ink)


def _draw_density(axes: Any, table: BarTable, scale: _Scale) -> None:
    low, high = sorted((scale.first, scale.last))
    # With whole stages, each bin holds the same number of them, or stripes would show.
    width = np.ceil((high - low + 1) / 100) if scale.integral else abs(scale.step) / 100
    edges = low - width / 2 + width * np.arange((high - low) // width + 3)
    births, deaths = (end[~table.endless] for end in scale.ends(table))
    counts = np.histogram2d(deaths, births, (edges, edges))[0]
    shades = LogNorm(0.2, max(counts.max(), 10))
    mesh = axes.pcolormesh(
        edges, edges, np.ma.masked_equal(counts, 0), norm=shades, cmap="Greys", rasterized=True
    )
    bar: Any = axes.figure.colorbar(
        mesh, label="bars", shrink=0.7, format=StrMethodFormatter("{x:g}")
    )
    bar.ax.set_ylim(bottom=1)
    bar.ax.yaxis.set_minor_formatter(NullFormatter())


def _frame_diagram(axes: Any, scale: _Scale, barcode: Barcode) -> None:
    limits = scale.start, scale.never + 0.06 * scale.step
    axes.plot(limits, limits, color="0.6", linewidth=0.8)
    axes.axhline(scale.never, color="0.6", linewidth=0.8, linestyle="--")
    beside = {"textcoords": "offset points", "ha": "right", "va": "center"}
    axes.annotate(
        "-∞" if barcode.descending else "∞", (scale.start, scale.never), (-7, 0), **beside
    )
    most = 12 if scale.integral and max(map(abs, limits)) < 1000 else 7  # long labels would touch
    scale.mark(axes.xaxis, most)
    scale.mark(axes.yaxis, most)
    axes.set(xlim=limits, ylim=limits, ylabel="death", aspect="equal")
    axes.set_xlabel(f"birth (bars over {ring_name(barcode.coefficients)})")
