"""Stages, vector fields and cycles, drawn on the picture."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..algebra.chains import Chain, Generator
from ..errors import InputError, LimitError
from ..images.picture import Picture
from ..morse.fields import VectorField
from ..persistence.barcode import Bar
from ..persistence.digest import stage_text
from .figures import Plot, colour, drawable

_STAGE_PANELS = 12
_LEGEND_ROWS = 12
_MAX_AXES = 4
_ARROW_SIDE = 48  # pixels along an axis up to which single vectors can be told apart
_VECTOR_SHAPES = 3000  # from this many shapes on, an SVG file gets a bitmap of them
_MAX_CELLS = 2_000_000
_SHOWN_SIDE = 2000
_CRITICAL = ("#c1121f", "#0072b2", "#009e73", "#e69f00", "#7f3fbf")


def _reduced(plane: np.ndarray) -> np.ndarray:
    """A signal as a strip, and no more pixels than a page can show."""
    plane = np.atleast_2d(plane)
    return plane[tuple(slice(None, None, math.ceil(n / _SHOWN_SIDE)) for n in plane.shape)]


def _show(axes: Any, pixels: np.ndarray, shape: Sequence[int], **options: Any) -> None:
    height, width = (1, *shape)[-2:]
    aspect = "equal" if 1 / 10 <= height / width <= 10 else "auto"
    axes.imshow(pixels, extent=(-0.5, width - 0.5, height - 0.5, -0.5), aspect=aspect, **options)


def _proportion(shape: Sequence[int]) -> float:
    height, width = (1, *shape)[-2:]
    return min(max(height / width, 0.25), 2)


def draw_stages(figure: Plot, picture: Picture) -> None:
    """Up to twelve stages, with the new pixels in colour. A volume shows its middle slice."""
    enters, stages = picture.enters, picture.stages
    descending = bool(picture.filtration and picture.filtration.descending)
    levels = np.unique(stages[enters])[:: -1 if descending else 1]
    if len(levels) > _STAGE_PANELS:
        # At equal shares of the pixels, since a few outliers often take up most of the range.
        ordered = np.sort(stages[enters])[:: -1 if descending else 1]
        shares = np.arange(1, _STAGE_PANELS + 1) * len(ordered) // _STAGE_PANELS - 1
        levels = np.unique(ordered[shares])[:: -1 if descending else 1]
    middle = tuple(length // 2 for length in picture.shape[:-2])
    enters, stages = _reduced(enters[middle]), _reduced(stages[middle])
    count = max(len(levels), 1)
    rows = math.ceil(count / 5)
    columns = math.ceil(count / rows)
    side = min(10 / columns, 5 / max(_proportion(picture.shape), 1))
    figure.lay_out(side * columns, (side * _proportion(picture.shape) + 0.3) * rows + 0.4)
    palette = np.array([to_rgb(name) for name in ("white", colour(1), "0.2")])
    before = np.zeros_like(enters)
    for k, level in enumerate(levels.tolist() or [None]):
        present = enters & (
            level is not None and (stages >= level if descending else stages <= level)
        )
        axes = figure.add_subplot(rows, columns, k + 1, xticks=[], yticks=[])
        shades = 2 * present if count == 1 else present + before.astype(int)
        _show(axes, palette[shades], picture.shape)
        axes.set_title("no pixel enters" if level is None else f"stage {stage_text(level)}")
        before = present
    if middle:
        figure.supxlabel(f"the slice [{', '.join(map(str, middle))}, :, :]", size=9)


class _Views:
    """The picture in pale grey: a signal as a curve, a volume as its mean along each axis."""

    def __init__(self, figure: Plot, picture: Picture, side: float = 6.5) -> None:
        self.figure, self.picture, self.cells = figure, picture, 0
        dimension = len(picture.shape)
        if dimension > _MAX_AXES:
            raise InputError(f"cells are drawn in up to {_MAX_AXES} dimensions, not {dimension}")
        self.panels: list[tuple[Any, list[int]]] = []
        self.solid: Any = None
        if dimension == 1:
            figure.lay_out(10, 3.5)
            axes = figure.add_subplot(xlabel="index", ylabel="value")
            axes.plot(drawable(picture.pixels), color="0.5", linewidth=1)
            self.panels.append((axes, [0, 1]))
        elif dimension == 2:
            proportion = _proportion(picture.shape)
            width = side / max(proportion, 1)
            figure.lay_out(width + 2.6, max(width * proportion + 0.4, 3))
            self._add_plane(figure.add_subplot(), 0, 1)
        else:
            figure.lay_out(3.6 * (dimension - 1) + 2.2, 7)
            for k, (down, across) in enumerate(combinations(range(dimension), 2)):
                self._add_plane(figure.add_subplot(2, dimension - 1, k + 1), down, across)
            if dimension == 3:
                self._add_solid()

    def _add_plane(self, axes: Any, down: int, across: int) -> None:
        pixels = self.picture.pixels
        others = tuple(axis for axis in range(pixels.ndim) if axis not in (down, across))
        with np.errstate(all="ignore"):
            finite = np.isfinite(pixels)
            plane = drawable(_reduced(pixels.sum(others, float, where=finite) / finite.sum(others)))
        paleness = 1.4
        if not others and self._is_mask():
            plane, paleness = np.where(_reduced(self.picture.enters), 0.0, 1.0), 4
        known = plane[np.isfinite(plane)]
        low, high = np.quantile(known, [0.005, 0.995]) if known.size else (0, 1)
        if low == high and known.size:
            low, high = known.min(), known.max()
        shape = pixels.shape[down], pixels.shape[across]
        # Black is kept for what is drawn on top.
        _show(axes, plane, shape, cmap="gray", vmin=low - paleness * (high - low or 1), vmax=high)
        axes.set(xlim=(-0.8, shape[1] - 0.2), ylim=(shape[0] - 0.2, -0.8))
        if others:
            axes.set(xlabel=f"axis {across}", ylabel=f"axis {down}")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        self.panels.append((axes, [across, down]))

    def _is_mask(self) -> bool:
        """Whether pixels are either in or out and tell nothing more, so that in should be dark."""
        pixels, enters = self.picture.pixels, self.picture.enters
        return bool(0 < enters.sum() < enters.size and not pixels[~enters].any())

    def _add_solid(self) -> None:
        self.solid = self.figure.add_subplot(2, 2, 4, projection="3d")
        for axis, (letter, length) in enumerate(zip("xyz", self.picture.shape)):
            self.solid.set(
                **{f"{letter}lim": (-0.5, length - 0.5), f"{letter}label": f"axis {axis}"}
            )
            getattr(self.solid, f"{letter}axis").set_major_locator(MaxNLocator(4, integer=True))
        self.solid.set_box_aspect(
            np.maximum(self.picture.shape, max(self.picture.shape) / 4), zoom=0.85
        )

    def corners(self, degree: int, cells: Iterable[Generator]) -> np.ndarray:
        """An array by cell, corner and axis."""
        cells = list(cells)
        self.cells += len(cells)
        if self.cells > _MAX_CELLS:
            raise LimitError(f"a plot holds at most {_MAX_CELLS:,} cells: draw fewer, or crop")
        found = [self.picture.vertices(degree, cell) for cell in cells]
        return np.array(found, float) if found else np.empty((0, 1, len(self.picture.shape)))

    def _lifted(self, points: np.ndarray) -> np.ndarray:
        """Points of a signal get its value as their second coordinate."""
        if len(self.picture.shape) > 1:
            return points
        signal = drawable(self.picture.pixels)
        return np.concatenate([points, np.interp(points, np.arange(len(signal)), signal)], axis=-1)

    def mark(self, points: Any, **style: Any) -> None:
        points = self._lifted(np.array(points, float).reshape(-1, len(self.picture.shape)))
        style |= {"linestyle": "none", "zorder": 4, "rasterized": len(points) > _VECTOR_SHAPES}
        for axes, kept in self.panels:
            axes.plot(*points[:, kept].T, **style)
        if self.solid:
            self.solid.plot(*points.T, **style)

    def shapes(self, degree: int, corners: np.ndarray, ink: str, width: float) -> None:
        """Edges as lines, faces as translucent polygons, and other cells as dots."""
        if degree not in (1, 2):
            return self.mark(corners.mean(axis=1), marker="o", color=ink, markersize=3 * width)
        corners = self._lifted(corners)
        style: dict[str, Any] = {"rasterized": len(corners) > _VECTOR_SHAPES}
        if degree == 1:
            style |= {"colors": ink, "linewidths": width, "capstyle": "round", "zorder": 3}
        else:
            flat = len(self.picture.shape) == 2
            style |= {"facecolors": ink, "linewidths": 0, "alpha": 0.6 if flat else 0.3}
        for axes, kept in self.panels:
            collection: Any = LineCollection if degree == 1 else PolyCollection
            axes.add_collection(collection(corners[..., kept], **style), autolim=False)
        if self.solid and len(corners):
            from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

            solid = Line3DCollection if degree == 1 else Poly3DCollection
            self.solid.add_collection(solid(corners, **style), autolim=False)

    def legend(self, entries: Sequence[tuple[str, dict[str, Any]]]) -> None:
        handles = [Line2D([], [], label=label, **style) for label, style in entries]
        self.figure.legend(handles=handles, loc="outside right center", frameon=False)


def draw_field(figure: Plot, picture: Picture, field: VectorField) -> None:
    """The critical cells, and on a small plane picture an arrow for each vector."""
    views, dimension = _Views(figure, picture, side=8), len(picture.shape)
    entries: list[tuple[str, dict[str, Any]]] = []
    longest = max(picture.shape)
    if dimension == 2 and longest <= _ARROW_SIDE:
        views.shapes(1, views.corners(1, picture.basis(1)), "0.6", 0.5)
        count = 0
        for degree in (0, 1):
            vectors = field.vectors(degree)
            tails = views.corners(degree, (source for source, _ in vectors)).mean(axis=1)
            heads = views.corners(degree + 1, (target for _, target in vectors)).mean(axis=1)
            arrows = {"angles": "xy", "scale_units": "xy", "scale": 1, "units": "xy", "zorder": 3}
            size = {"width": 0.05, "headwidth": 4, "headlength": 4, "headaxislength": 3.5}
            views.panels[0][0].quiver(*tails.T[::-1], *(heads - tails).T[::-1], **arrows, **size)
            count += len(vectors)
        entries.append((f"{count:,} vectors", {"color": "black", "marker": ">", "markersize": 4}))
    width = min(max(60 / longest, 0.8), 3)
    for degree in reversed(range(dimension + 1)):
        corners, ink = views.corners(degree, field.critical_cells(degree)), _CRITICAL[degree]
        if longest <= _ARROW_SIDE and dimension == 2:
            views.shapes(degree, corners, ink, width)
        else:
            size = {"markersize": min(max(150 / math.sqrt(views.cells + 1), 1), 5)}
            views.mark(corners.mean(axis=1), marker="o", color=ink, markeredgewidth=0, **size)
        label = f"{len(corners):,} critical in degree {degree}"
        entries.insert(0, (label, {"color": ink, "marker": "o", "linestyle": "none"}))
    views.legend(entries)


def draw_cycles(figure: Plot, picture: Picture, cycles: Sequence[Bar | Chain]) -> None:
    """Each cycle in a colour of its own, with the pixels at which its bar is born and dies."""
    views = _Views(figure, picture)
    entries: list[tuple[str, dict[str, Any]]] = []
    few, marked = len(cycles) <= _LEGEND_ROWS, set[str]()
    ends = {"birth": {"marker": "o"}, "death": {"marker": "X"}}
    for k, cycle in enumerate(cycles):
        chain = cycle.cycle() if isinstance(cycle, Bar) else cycle
        ink, label = colour(k), f"cycle {k + 1}, degree {chain.degree}"
        if isinstance(cycle, Bar):
            group = f"Z/{cycle.order}" if cycle.order else "Z"
            interval = f"[{stage_text(cycle.birth)}, {stage_text(cycle.death)})".replace("inf", "∞")
            label = f"{interval} {group}, degree {cycle.degree}"
            for name, pixel in zip(ends, _pixels(cycle)):
                if pixel is not None:
                    size = {"markersize": 7 if few else 4, "markeredgewidth": 0.7}
                    views.mark(pixel, color=ink, markeredgecolor="black", **ends[name], **size)
                    marked.add(name)
        corners = views.corners(chain.degree, chain)
        views.shapes(chain.degree, corners, ink, 1.8 if few else 1)
        entries.append((label, {"color": ink, "linewidth": 3}))
    if not few:
        entries = [(f"{len(cycles):,} cycles", {"color": colour(0), "linewidth": 3})]
    plain = {"color": "white", "markeredgecolor": "black", "linestyle": "none"}
    entries += [(f"{name} pixel", plain | ends[name]) for name in ends if name in marked]
    views.legend(entries or [("no cycles", plain)])


def _pixels(bar: Bar) -> tuple[Any, Any]:
    try:
        return bar.birth_pixel, bar.death_pixel
    except InputError:  # the paper's strategies pair cells, not pixels
        return None, None
