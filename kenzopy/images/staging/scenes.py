"""The stages of a picture's pixels in any window, so that the whole need never be in memory."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...compiled.jit import Array
from ..cells.cubes import Keys
from ..kernels.grid import Grid, check_size
from ..readers import Pixels
from ..readers.lazy import Window
from ..readers.sources import loaded
from . import filtrations
from .filtrations import BY_FOREGROUND, BY_VALUE
from .foreground import Foreground, otsu_of
from .geometry import Geometry
from .keys import write_keys

_TILE_PIXELS = 1 << 24


class Stages(NamedTuple):
    """The stage of each pixel, and whether it never enters. Both need only broadcast to a shape."""

    values: Array
    absent: Array | None

    def part(self, window: Window) -> "Stages":
        return Stages(_part(self.values, window), _maybe_part(self.absent, window))


class Scene(NamedTuple):
    """All that the kernels need of a picture. `read` gives the stages in a window."""

    shape: tuple[int, ...]
    periodic: tuple[bool, ...]
    on_vertices: bool
    descending: bool
    in_memory: bool
    read: Callable[[Window], Stages]

    def keys(self, threads: int) -> Keys:
        """The grid of the whole picture."""
        check_size(self.shape)
        options = self.on_vertices, self.periodic, threads
        stages, absent = self.read(everything(self.shape))
        return write_keys(
            stages, absent, self.descending, lambda kind: Grid(self.shape, kind, *options)
        )

    def read_around(self, spans: list[range]) -> Stages:
        """The stages of pixels whose indices may count on across the seams."""
        runs = [_runs(span, length) for span, length in zip(spans, self.shape)]
        if all(len(along) == 1 for along in runs):
            return self.read(tuple(along[0][1] for along in runs))
        shape, parts = tuple(map(len, spans)), [tuple(zip(*run)) for run in product(*runs)]
        pieces = [self.read(window) for _, window in parts]
        values, absent = np.empty(shape, pieces[0].values.dtype), np.empty(shape, bool)
        for (place, _), piece in zip(parts, pieces):
            values[place] = piece.values
            absent[place] = False if piece.absent is None else piece.absent
        return Stages(values, absent)


def _runs(span: range, length: int) -> list[tuple[slice, slice]]:
    """The stretches of a span between seams: where each lies in it, and where on the axis."""
    runs, start = [], span.start
    while start < span.stop:
        first = start % length
        count = min(span.stop - start, length - first)
        offset, start = start - span.start, start + count
        runs.append((slice(offset, offset + count), slice(first, first + count)))
    return runs


def everything(shape: tuple[int, ...]) -> Window:
    return tuple(slice(0, length) for length in shape)


def _part(array: Array, window: Window) -> Array:
    return array[tuple(slice(None) if n == 1 else s for n, s in zip(array.shape, window))]


def _maybe_part(array: Array | None, window: Window) -> Array | None:
    return None if array is None else _part(array, window)


def either(flags: Array | None, more: Array) -> Array:
    return more if flags is None else flags | more


@dataclass(frozen=True)
class Staging:
    """A filtration with its options, on pixels that may lie in a file.

    A pixel is left out if it is not zero in one of the `masks`, which are sliceable arrays too.
    """

    pixels: Pixels
    masks: list[Any]
    filtration: str
    foreground: Foreground
    geometry: Geometry
    steps: int
    center: Sequence[float] | None
    direction: Sequence[float] | None
    upper: float | None

    @property
    def descending(self) -> bool:
        return self.filtration == "superlevel"

    @property
    def is_local(self) -> bool:
        """Whether the stages in a window follow from its own pixels, once it is `surveyed`."""
        has_many_levels = self.pixels.values.dtype.itemsize > 2
        return self.filtration != "distance" and not (self.foreground.is_otsu and has_many_levels)

    def __call__(self, window: Window) -> Stages:
        values, absent = self._values(window)
        stages = values
        if self.filtration == "stages":
            stages, absent = filtrations.given_stages(values, absent, window)
        elif self.filtration not in BY_VALUE:
            inside = self.foreground.of(Pixels(values, self.pixels.white), absent)
            stages, absent = self._of_foreground(inside, absent, window)
        if self.upper is not None:
            absent = either(absent, filtrations.past(stages, self.upper, self.descending))
        return Stages(stages, absent)

    def _values(self, window: Window) -> Stages:
        values, masked = np.asarray(self.pixels.values[window]), None
        for mask in self.masks:
            masked = either(masked, mask[window] != 0)
        return Stages(values, filtrations.absent_pixels(values, masked, self.descending, window))

    def _of_foreground(self, inside: Array, absent: Array | None, window: Window) -> Stages:
        if self.filtration == "distance":
            present = True if absent is None else ~absent
            stages = self.geometry.signed_distance(inside & present, ~inside & present)
            return Stages(stages, filtrations.absent_pixels(stages, absent, False))
        if self.center is not None:
            stages = self.geometry.radius(self.center, window)
        elif self.direction is not None:
            stages = self.geometry.height(self.direction, window)
        else:
            whole = filtrations.sweep(self.geometry.shape, self.filtration, self.steps)
            stages = _part(whole, window)
        return Stages(stages, either(absent, ~inside))

    def loaded(self, copy: bool = False) -> "Staging":
        """The same with its pixels in memory, and with `copy` in an array of its own."""
        pixels = loaded(self.pixels)
        if copy and pixels is self.pixels:
            pixels = replace(pixels, values=np.array(pixels.values))
        return self if pixels is self.pixels else replace(self, pixels=pixels)

    def in_one_block(self, scene: Scene, threads: int) -> tuple[Keys, Array]:
        """The keys of the whole picture, and a copy of its pixels. Often the keys are one."""
        values, stages = self.pixels.values, self(everything(scene.shape))
        keys = grid, _ = scene._replace(read=lambda _: stages).keys(threads)
        same = self.filtration == "sublevel" and stages.absent is None and grid.shape == scene.shape
        same = same and values.dtype.kind == "f" and values.dtype == grid.keys.dtype
        return keys, grid.inside[...] if same else np.array(values)

    def surveyed(self) -> "Staging":
        """The same with a number as its threshold. To find one, all pixels are read once."""
        rule, white = self.foreground, self.pixels.white
        if self.filtration not in BY_FOREGROUND or not (rule.is_otsu or rule.threshold is None):
            return self
        if rule.is_otsu:
            levels = Counter[float]()
            for values in self._present_values():
                found, counts = np.unique(values[np.isfinite(values)], return_counts=True)
                levels.update(dict(zip(found.tolist(), counts.tolist())))
            in_order = sorted(levels)
            threshold = otsu_of(np.array(in_order), np.array([*map(levels.get, in_order)]))
            return replace(self, foreground=replace(rule, threshold=threshold))
        # The extremes, and those of what is not zero, get the default and remarks of the whole.
        extremes = np.array(
            [
                extreme(some)
                for values in self._present_values()
                for some in (values, values[values != 0])
                for extreme in (np.min, np.max) * bool(some.size)
            ],
            self.pixels.values.dtype,
        )
        rule.of(Pixels(extremes, white))
        if white is not None:
            return replace(self, foreground=replace(rule, threshold=white / 2))
        if (extremes < 0).any():
            return replace(self, foreground=Foreground(0, rule.side or "low"))
        mark = extremes.max(initial=0).item()
        return replace(self, foreground=Foreground(mark or inf, rule.side or "high"))

    def _present_values(self) -> Iterator[Array]:
        shape = self.geometry.shape
        side = round(_TILE_PIXELS ** (1 / len(shape)))
        for corner in product(*map(partial(_steps, side), shape)):
            values, absent = self._values(corner)
            yield values if absent is None else values[~absent]


def _steps(side: int, length: int) -> list[slice]:
    return [slice(start, min(start + side, length)) for start in range(0, length, side)]
