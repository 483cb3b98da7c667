"""A part of a picture in pale grey, on which cells and pixels are drawn."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import combinations
from numbers import Integral
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.ticker import MaxNLocator

from ..algebra.chains import Generator
from ..errors import InputError, LimitError
from ..images.picture import Picture
from ..images.staging.filtrations import BY_FOREGROUND
from .figures import Sheet, drawable

_MAX_AXES = 4
_VECTOR_SHAPES = 3000  # from this many shapes on, an SVG file gets a bitmap of them
_MAX_CELLS = 2_000_000
_SHOWN_SIDE = 2000


class Window:
    """The pixels to show: along each axis a range, or one index, which cuts that axis away.

    An entry of `parts` is an index, a pair (start, stop), a Python slice or None. `layer` is an
    index of the first axis, and `parts` then speak of the others.
    """

    def __init__(self, shape: Sequence[int], parts: Any = None, layer: Any = None) -> None:
        if parts is not None and not isinstance(parts, list | tuple):
            raise InputError(f"a window has a range for each axis, and is not {parts!r}")
        if layer is not None and (len(shape) < 3 or not isinstance(layer, Integral)):
            raise InputError(f"a slice is an index into a volume, and {layer!r} is none here")
        parts = [*[layer] * (layer is not None), *(parts or ())]
        if len(parts) > len(shape):
            raise InputError(f"the window has {len(parts)} axes, and the picture {len(shape)}")
        parts += [None] * (len(shape) - len(parts))
        self.ranges = list(map(self._range, parts, shape))
        self.kept = [axis for axis, part in enumerate(parts) if not isinstance(part, Integral)]
        if len(self.kept) < min(len(shape), 2):
            raise InputError("a window must leave two axes to draw: give ranges (start, stop)")

    @staticmethod
    def _range(part: Any, length: int) -> range:
        indices = range(length)
        with suppress(IndexError, TypeError, ValueError):
            if isinstance(part, Integral):
                return range(indices[int(part)], indices[int(part)] + 1)
            chosen = part or slice(None)
            if not isinstance(chosen, slice):
                start, stop = chosen
                chosen = slice(start, stop)
            if (found := indices[chosen]) and found.step == 1:
                return found
        raise InputError(f"{part!r} is no index and no range of an axis of {length} pixels")

    @property
    def shape(self) -> list[int]:
        return [len(self.ranges[axis]) for axis in self.kept]

    @property
    def caption(self) -> str:
        """Which slice it is, or nothing if no axis is cut away."""
        parts = [":" if k in self.kept else str(part[0]) for k, part in enumerate(self.ranges)]
        return f"the slice [{', '.join(parts)}]" * (len(self.kept) < len(parts))

    def flatten(self) -> None:
        """Keep the middle slice of a volume."""
        for axis in self.kept[:-2]:
            self.ranges[axis] = self.ranges[axis][len(self.ranges[axis]) // 2 :][:1]
        self.kept = self.kept[-2:]

    def of(self, array: np.ndarray) -> np.ndarray:
        return array[tuple(slice(x.start, x.stop) for x in self.ranges)].reshape(self.shape)

    def holds(self, points: np.ndarray) -> np.ndarray:
        """For each point, whether it lies in the closed pixels of the window."""
        low, high = np.array([(part.start, part.stop) for part in self.ranges]).T - 0.5
        return np.asarray(((low <= points) & (points <= high)).all(axis=-1))

    def show(self, axes: Any, plane: np.ndarray, shown: Sequence[int], **options: Any) -> Any:
        """Draw an array along these axes of the picture; along one alone, as a strip."""
        down, across = [range(1), *(self.ranges[axis] for axis in shown)][-2:]
        aspect = "equal" if 1 / 10 <= len(down) / len(across) <= 10 else "auto"
        extent = np.array([across.start, across.stop, down.stop, down.start]) - 0.5
        return axes.imshow(plane, extent=extent, aspect=aspect, **options)


def thinned(plane: np.ndarray) -> np.ndarray:
    """A signal as a strip, and no more pixels than a page can show."""
    plane = np.atleast_2d(plane)
    return plane[tuple(slice(None, None, math.ceil(n / _SHOWN_SIDE)) for n in plane.shape)]


def proportion(shape: Sequence[int]) -> float:
    height, width = (1, *shape)[-2:]
    return min(max(height / width, 0.25), 2)


def _backdrop(picture: Picture) -> tuple[np.ndarray, float]:
    """The values to draw and how pale they are: the foreground if there is one, else the pixels."""
    pixels, enters, filtration = picture.pixels, picture.enters, picture.about["filtration"]
    if filtration == "distance":
        return picture.stages >= 0, 3
    is_mask = 0 < enters.sum() < enters.size and not pixels[~enters].any()
    return (~enters, 3) if is_mask or filtration in BY_FOREGROUND else (pixels, 1.4)


class Views:
    """A signal as a curve, a plane as it is, and a volume as its mean along each axis.

    A user's axes get one of these means, or the view in space if they are three-dimensional.
    """

    def __init__(self, sheet: Sheet, picture: Picture, window: Window, side: float = 6.5) -> None:
        self.picture, self.window, self.cells = picture, window, 0
        figure, kept, dimension = sheet.figure, window.kept, len(window.kept)
        if dimension > _MAX_AXES:
            raise InputError(f"cells are drawn in up to {_MAX_AXES} dimensions, not {dimension}")
        self.panels: list[tuple[Any, list[int]]] = []
        self.solid: Any = None
        if dimension == 1:
            axes, signal = sheet.panel(10, 3.5), drawable(window.of(picture.pixels))
            axes.set(xlabel="index", ylabel="value")
            axes.plot(window.ranges[0], signal, color="0.5", linewidth=1)
            self.panels.append((axes, [0, 1]))
        elif dimension == 3 and getattr(sheet.axes, "name", None) == "3d":
            self._add_solid(sheet.axes)
        elif dimension == 2 or sheet.axes is not None:
            height = proportion(window.shape)
            width = side / max(height, 1)
            self._add_plane(sheet.panel(width + 2.6, max(width * height + 0.4, 3)), *kept[-2:])
        else:
            figure.lay_out(3.6 * (dimension - 1) + 2.2, 7)
            for k, (down, across) in enumerate(combinations(kept, 2)):
                self._add_plane(figure.add_subplot(2, dimension - 1, k + 1), down, across)
            if dimension == 3:
                self._add_solid(figure.add_subplot(2, 2, 4, projection="3d"))

    def _add_plane(self, axes: Any, down: int, across: int) -> None:
        window, (whole, paleness) = self.window, _backdrop(self.picture)
        pixels = window.of(whole)
        others = tuple(k for k, axis in enumerate(window.kept) if axis not in (down, across))
        with np.errstate(all="ignore"):
            finite = np.isfinite(pixels)
            plane = drawable(thinned(pixels.sum(others, float, where=finite) / finite.sum(others)))
        known = plane[np.isfinite(plane)]
        low, high = np.quantile(known, [0.005, 0.995]) if known.size else (0, 1)
        if pixels.dtype == bool and not others:
            low, high = 0, 1
        elif low == high and known.size:
            low, high = known.min(), known.max()
        # Black is kept for what is drawn on top.
        black = low - paleness * (high - low or 1)
        window.show(axes, plane, (down, across), cmap="gray", vmin=black, vmax=high)
        rows, columns = window.ranges[down], window.ranges[across]
        axes.set_xlim(columns.start - 0.8, columns.stop - 0.2)
        axes.set_ylim(rows.stop - 0.2, rows.start - 0.8)
        if whole.ndim > 2:
            axes.set(xlabel=f"axis {across}", ylabel=f"axis {down}", title=window.caption)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        self.panels.append((axes, [across, down]))

    def _add_solid(self, axes: Any) -> None:
        self.solid, shape = axes, self.window.shape
        for letter, axis in zip("xyz", self.window.kept):
            ends = self.window.ranges[axis].start - 0.5, self.window.ranges[axis].stop - 0.5
            axes.set(**{f"{letter}lim": ends, f"{letter}label": f"axis {axis}"})
            getattr(axes, f"{letter}axis").set_major_locator(MaxNLocator(4, integer=True))
        axes.set_box_aspect(np.maximum(shape, max(shape) / 4), zoom=0.85)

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

    def _shown(self, points: Any) -> np.ndarray:
        points = np.array(points, float).reshape(-1, len(self.picture.shape))
        return self._lifted(points[self.window.holds(points)])

    def mark(self, points: Any, **style: Any) -> None:
        """Markers at those of the points that are in the window."""
        points = self._shown(points)
        usual = {"linestyle": "none", "zorder": 4, "rasterized": len(points) > _VECTOR_SHAPES}
        for axes, kept in self.panels:
            axes.plot(*points[:, kept].T, **usual | style)
        if self.solid:
            self.solid.plot(*points[:, self.window.kept].T, **usual | style)

    def label(self, place: Any, text: str, ink: str) -> None:
        """A small tag beside a point, above all else."""
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": ink, "alpha": 0.9}
        style = {"textcoords": "offset points", "size": 7, "bbox": box, "zorder": 7}
        for point in self._shown(place):
            for axes, kept in self.panels:
                axes.annotate(text, point[kept], (5, 5), **style)

    def shapes(self, degree: int, corners: np.ndarray, ink: str, width: float) -> None:
        """Edges as lines, faces as translucent polygons, and other cells as dots."""
        if degree not in (1, 2):
            return self.mark(corners.mean(axis=1), marker="o", color=ink, markersize=3 * width)
        corners = self._lifted(corners[self.window.holds(corners.mean(axis=1))])
        style: dict[str, Any] = {"rasterized": len(corners) > _VECTOR_SHAPES}
        if degree == 1:
            style |= {"colors": ink, "linewidths": width, "capstyle": "round", "zorder": 3}
        else:
            flat = len(self.window.kept) == 2
            style |= {"facecolors": ink, "linewidths": 0, "alpha": 0.6 if flat else 0.3}
        for axes, kept in self.panels:
            collection: Any = LineCollection if degree == 1 else PolyCollection
            axes.add_collection(collection(corners[..., kept], **style), autolim=False)
        if self.solid and len(corners):
            from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

            solid = Line3DCollection if degree == 1 else Poly3DCollection
            self.solid.add_collection(solid(corners[..., self.window.kept], **style), autolim=False)
