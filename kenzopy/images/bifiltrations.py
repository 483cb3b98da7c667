"""Pictures with two parameters. Each query is answered by pictures with one."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import inf
from numbers import Integral
from typing import Any, Literal, NamedTuple

import numpy as np

from .. import progress
from ..arguments import typed
from ..compiled.jit import Array
from ..errors import InputError, LimitError, shown
from ..files import FilePath, write_whole
from ..lattices.groups import AbelianGroup
from ..persistence.barcodes.barcode import Barcode
from ..persistence.free_presentations import firep_lines, scc_lines
from ..persistence.multifiltrations import Multifiltration
from ..recipes import Built, recorded
from .constructor import image
from .picture import Picture
from .small_bifiltrations import shrunk_filtration

MAX_ENTRIES = 1 << 26  # of the array that a query returns
Levels = int | Sequence[float]


@recorded
def bifiltration(
    first: Any,
    second: Any = None,
    levels: int | Sequence[Levels] = 16,
    *,
    channels: Sequence[int] | None = None,
    construction: Literal["top", "vertex"] | None = None,
    periodic: bool | Sequence[bool] | None = None,
    mask: Any = None,
) -> "Bifiltration":
    """A picture that is filtered by two parameters at once.

    The stage (x, y) holds the pixels that `first` has at stage x and `second` at stage y.

    first, second: pictures of one shape, with any filtrations, or arrays or files, by sublevels.
    levels: the grid on which arrays of results are given. A count takes that many quantiles of
        each parameter, or all its values if it has no more. Or give two lists of values, in the
        order in which the stages pass; either may be a count.
    channels: the `channel` to read for each parameter. One file then serves for both.
    construction, periodic, mask: as for `image`. An array follows the picture that it is with.

    >>> ring = [[1, 1, 1], [1, 5, 1], [1, 1, 1]]
    >>> gap = [[0, 2, 0], [0, 0, 0], [0, 0, 0]]
    >>> bifiltration(ring, gap, construction="vertex").hilbert_function(1)
    array([[0, 1],
           [0, 0]])
    """
    if second is None and channels is None:
        raise InputError("a bifiltration needs two pictures, or one file and two channels")
    second = first if second is None else second
    if channels is not None and (isinstance(first, Picture) or isinstance(second, Picture)):
        raise InputError("a picture has been read already: give its channel to `image`")
    pair = [None] * 2 if channels is None else _numbers(channels, "channels", 2).tolist()
    asked = {"construction": construction, "periodic": periodic}
    asked = {name: value for name, value in asked.items() if value is not None}
    model = next((x for x in (first, second) if isinstance(x, Picture)), None)
    options: dict[str, Any] = (_cell_options(model) if model else {}) | asked
    if asked and isinstance(first, Picture) and isinstance(second, Picture):
        raise InputError(
            f"two pictures keep their own cells: give {' and '.join(asked)} to `image`"
        )
    pictures = [
        x
        if isinstance(x, Picture)
        else image(x, filtration="sublevel", mask=mask, channel=channel, **options)
        for x, channel in zip((first, second), pair)
    ]
    if pictures[0].shape != pictures[1].shape:
        raise InputError(
            f"the two parameters need one shape, not {pictures[0].shape} and {pictures[1].shape}"
        )
    for name, value in _cell_options(pictures[0]).items():
        if (other := _cell_options(pictures[1])[name]) != value:
            raise InputError(f"the two pictures differ in {name}: {value!r} and {other!r}")
    if any(picture.filtration is not picture._stages for picture in pictures):
        raise InputError("a bifiltration needs pictures whose stages are those of their pixels")
    if mask is not None and pictures[0] is first and pictures[1] is second:
        pictures.append(image(np.zeros(first.shape, bool), filtration="sublevel", mask=mask))
    present = np.logical_and.reduce([picture.enters for picture in pictures])
    counts: Any = [levels] * 2 if isinstance(levels, Integral) else levels
    if isinstance(counts, str) or not isinstance(counts, Iterable) or len(counts := [*counts]) != 2:
        raise InputError(f"levels is a count or two lists of values, not {shown(levels)}")
    return Bifiltration(pictures, present, list(counts))


def _cell_options(picture: Picture) -> dict[str, Any]:
    return {"construction": picture.about["construction"], "periodic": picture._periodic}


def _numbers(given: Any, what: str, count: int | None = None) -> Array:
    try:
        values = np.array(given)
        values = values.astype(float) if values.dtype.kind == "O" else values
    except (TypeError, ValueError):
        values = np.empty(0)
    is_list = (
        values.ndim == 1 and values.dtype.kind in "iuf" and len(values) == (count or len(values))
    )
    if not (is_list and len(values)) or np.isnan(values).any():
        raise InputError(f"{what} is a list of {'two ' * bool(count)}numbers, not {shown(given)}")
    return values


def _counted(barcodes: Sequence[Any]) -> Iterator[Any]:
    try:
        for done, each in enumerate(barcodes):
            progress.advance("barcodes", done, len(barcodes))
            yield each
    finally:
        progress.advance("barcodes", len(barcodes), len(barcodes))


class _Parameter(NamedTuple):
    """The stage of each pixel, and whether the stages descend."""

    stages: Array
    descending: bool

    def entered(self, value: Any) -> Array:
        with np.errstate(over="ignore"):
            return self.stages >= value if self.descending else self.stages <= value

    def levels(self, given: Levels, present: Array) -> Array:
        way = -1 if self.descending else 1
        if not isinstance(given, Integral):
            levels = _numbers(given, "each set of levels")
            if (levels[::way][1:] < levels[::way][:-1]).any():
                order = "decrease, as these stages do" if self.descending else "increase"
                raise InputError(f"the levels must {order}, and {shown(given)} do not")
            return levels
        if (count := int(given)) < 1:
            raise InputError(f"the number of levels is at least 1, not {given}")
        values, sizes = (x[::way] for x in np.unique(self.stages[present], return_counts=True))
        if len(values) <= count:
            return values.copy() if len(values) else np.zeros(1)
        steps = np.arange(count)
        places = np.searchsorted(np.cumsum(sizes) * count, (steps + 1) * sizes.sum())
        # Quantiles that coincide move on to the next values, so that all levels differ.
        return values[
            np.minimum(np.maximum.accumulate(places - steps), len(values) - count) + steps
        ]

    def grades(self, levels: Array) -> Array:
        """For each pixel the number of the first level that holds it, or one past the last."""
        if self.stages.dtype.kind == "u" and self.stages.itemsize <= 2:
            values = np.arange(
                int(self.stages.max(initial=0)) + 1
            )  # a table is quicker than searching
            return np.take(self._replace(stages=values).grades(levels), self.stages)
        if self.stages.dtype.kind == "f":
            with np.errstate(over="ignore"):
                levels = levels.astype(self.stages.dtype)  # as `entered` compares
        if self.descending:
            return len(levels) - np.searchsorted(levels[::-1], self.stages, "right")
        return np.searchsorted(levels, self.stages)


class Bifiltration(Built):
    """The picture with two parameters that `bifiltration` makes.

    `levels` holds the two arrays of values on which arrays of results are given, with the first
    parameter on axis 0. Points and lines may have any values, on that grid or not. Ranks are taken
    over Q, unless `coefficients` is a prime.

    >>> pit = bifiltration([[1, 1, 1], [1, 5, 1], [1, 1, 1]], [[0, 1, 2]] * 3)
    >>> pit.levels, pit.persistent_group((1, 2), (4, 2), 1)
    ((array([1, 5]), array([0, 1, 2])), Z)
    """

    def __init__(self, pictures: list[Picture], present: Array, levels: list[Levels]) -> None:
        self.shape, self._present = pictures[0].shape, present
        self.source_files = tuple(file for picture in pictures for file in picture.source_files)
        self._cell_options = _cell_options(pictures[0])
        self._parameters = [_Parameter(x.stages, x._stages.descending) for x in pictures[:2]]
        self.descending = tuple(parameter.descending for parameter in self._parameters)
        self.levels = tuple(x.levels(given, present) for x, given in zip(self._parameters, levels))
        self._sizes = tuple(map(len, self.levels))
        self._hilbert: dict[tuple[int, int | str], Array] = {}

    def __repr__(self) -> str:
        shape, sizes = (" x ".join(map(str, x)) for x in (self.shape, self._sizes))
        return f"<{shape} picture with two parameters, on {sizes} levels>"

    @cached_property
    def _grades(self) -> list[Array]:
        """For each parameter, the number of the level at which each pixel enters."""
        kind = np.int16 if sum(self._sizes) < 1 << 15 else np.int64
        return [
            np.where(self._present, x.grades(levels), len(levels)).astype(kind)
            for x, levels in zip(self._parameters, self.levels)
        ]

    def _image(self, stages: Array, mask: Array) -> Picture:
        picture = image(stages, filtration="sublevel", mask=mask, **self._cell_options)
        picture.source_files = self.source_files
        return picture

    def _zeros(self, shape: tuple[int, ...]) -> Array:
        if np.prod(shape, dtype=float) > MAX_ENTRIES:
            raise LimitError(f"this needs over {MAX_ENTRIES:,} entries: take fewer levels")
        return np.zeros(shape, np.int64)

    # Stages, groups and lines

    def pixels_at(self, point: Sequence[float]) -> Array:
        """For each pixel, whether the stage at this point holds it."""
        _numbers(point, "a point", 2)
        (first, second), (x, y) = self._parameters, point
        return self._present & first.entered(x) & second.entered(y)

    def stage(self, point: Sequence[float]) -> Picture:
        """The picture of one stage."""
        return self._image(np.ones(self.shape, np.uint8), mask=~self.pixels_at(point))

    def between(self, start: Sequence[float], end: Sequence[float]) -> Picture:
        """The picture whose stages 1 and 2 are those at two points. `plot` draws cycles on it."""
        early, late = self.pixels_at(start), self.pixels_at(end)
        if any(b > a if down else b < a for a, b, down in zip(start, end, self.descending)):
            raise InputError(f"the stage {shown(end)} does not come after {shown(start)}")
        return self._image(2 - early.astype(np.uint8), mask=~late)

    @typed
    def persistent_group(self, start: Any, end: Any, degree: int) -> AbelianGroup:
        """The image over Z of the homology at `start` in that at `end`, with its cycles."""
        return self.between(start, end).persistent_group(1, 2, degree)

    def line(self, point: Sequence[float], direction: Sequence[float] = (1, 1)) -> Picture:
        """The picture whose stage t is the stage at point + t · direction.

        The direction goes the way the stages pass. It may be 0 in one parameter.
        """
        start, speeds = _numbers(point, "a point", 2), _numbers(direction, "a direction", 2)
        forwards = np.where(self.descending, -1.0, 1.0) * speeds
        if (forwards < 0).any() or not forwards.any() or not np.isfinite([start, speeds]).all():
            signs = " and ".join("at most 0" if down else "at least 0" for down in self.descending)
            raise InputError(
                f"a line has a finite point, and a direction that is {signs} but not (0, 0); "
                f"not {shown(point)} and {shown(direction)}"
            )
        times, present = np.full(self.shape, -inf), self._present
        for parameter, a, v in zip(self._parameters, start.tolist(), speeds.tolist()):
            if v:
                times = np.maximum(times, (parameter.stages.astype(float) - a) / v + 0.0)
            else:
                present = present & parameter.entered(a)
        return self._image(times, mask=~present)

    def barcode(
        self,
        point: Sequence[float],
        direction: Sequence[float] = (1, 1),
        coefficients: int | str = "Z",
    ) -> Barcode:
        """The bars in t along the `line` point + t · direction."""
        return self.line(point, direction).barcode(coefficients)

    # Arrays on the grid

    @typed
    def hilbert_function(self, degree: int, coefficients: int | str = "Q") -> Array:
        """The Betti number of each stage of the grid. It takes a barcode for each row."""
        if (degree, coefficients) not in self._hilbert:
            # Above degree 0, the other degrees come at little cost.
            degrees = range(len(self.shape) + 1) if degree > 0 else [degree]
            tables = {n: self._zeros(self._sizes) for n in {degree, *degrees}}
            axis = int(self._sizes[1] > self._sizes[0])
            along, across = self._grades[axis], self._grades[1 - axis]
            steps, beyond = np.arange(self._sizes[axis]), along == self._sizes[axis]
            for k in _counted(range(self._sizes[1 - axis])):
                picture = self._image(along, mask=beyond | (across > k))
                bars = picture.barcode(coefficients, max(0, *tables))
                for n, table in tables.items():
                    (table if axis else table.T)[k] = bars.betti_curve(n, steps)
            self._hilbert |= {(n, coefficients): table for n, table in tables.items()}
        return self._hilbert[degree, coefficients].copy()

    def euler_surface(self) -> Array:
        """The Euler characteristic of each stage of the grid."""
        degrees = reversed(range(len(self.shape) + 1))
        return np.sum([(-1) ** n * self.hilbert_function(n) for n in degrees], axis=0)

    @typed
    def rank_invariant(self, degree: int, coefficients: int | str = "Q") -> Array:
        """Entry [i, j, k, l] is the rank of the map from the levels (i, j) to the levels (k, l).

        It is 0 unless i ≤ k and j ≤ l. It takes a barcode for each corner (k, j), along the path
        that runs across to that corner and then up.
        """
        ranks, (width, height), (f, g) = self._zeros(self._sizes * 2), self._sizes, self._grades
        for x, y in _counted(list(np.ndindex(width, height))):
            picture = self._image(np.where(g <= y, f, g + (x - y)), mask=(f > x) | (g == height))
            births, deaths = picture.barcode(coefficients, max(degree, 0)).diagram(degree).T
            covers = (births <= x) & (deaths > x)
            last = np.minimum(deaths[covers] - 1 - x, height - 1 - y)
            counts = np.zeros((x + 1, height - y), np.int64)
            np.add.at(counts, (births[covers].astype(int), last.astype(int)), 1)
            ranks[: x + 1, y, x, y:] = counts.cumsum(0)[:, ::-1].cumsum(1)[:, ::-1]
        return ranks

    def signed_measure(
        self,
        degree: int | None = None,
        invariant: Literal["hilbert", "euler", "rank"] = "hilbert",
        coefficients: int | str = "Q",
    ) -> tuple[Array, Array]:
        """Points, a row each, and their integer weights.

        The weights of the points that have passed by a stage add up to its Hilbert function, or
        Euler characteristic. For "rank" a row is a rectangle (birth x, birth y, death x, death y),
        which is open at its deaths; a rank is the weight of those that hold both ends.
        """
        if invariant not in ("hilbert", "euler", "rank"):
            raise InputError(f'the invariant is "hilbert", "euler" or "rank", not {invariant!r}')
        if (degree is None) != (invariant == "euler"):
            raise InputError('the invariant "euler" takes no degree, and the others need one')
        if degree is None:
            table = self.euler_surface()
        else:
            query = self.rank_invariant if invariant == "rank" else self.hilbert_function
            table = query(degree, coefficients)
        axes = list(self.levels)
        table = np.diff(np.diff(table, axis=0, prepend=0), axis=1, prepend=0)
        if invariant == "rank":
            table = np.diff(np.diff(table, axis=2, append=0), axis=3, append=0)
            i, j, k, m = np.ix_(*map(np.arange, table.shape))
            table *= (i <= k) & (j <= m)
            ends = zip(self.levels, self.descending)
            axes += [np.append(levels[1:], -inf if down else inf) for levels, down in ends]
        places = np.nonzero(table)
        return np.stack([x[k].astype(float) for x, k in zip(axes, places)], axis=1), table[places]

    # The small complex

    @cached_property
    def multifiltration(self) -> Multifiltration:
        """The cubes over the grid, whose point (i, j) is the pair of levels with these numbers.

        It gives all terms and birth-death groups. They are computed on its complex `small`.
        """
        (f, g), (width, height) = self._grades, self._sizes
        keys = f.astype(np.int64) * height + g
        return shrunk_filtration(self._image(keys, mask=(f == width) | (g == height)), height)

    def export(
        self,
        path: FilePath,
        format: Literal["multipers", "rivet"] = "multipers",
        degree: int | None = None,
        *,
        force: bool = False,
    ) -> None:
        """Write the small complex over Z/2, for minimal presentations and bigraded Betti numbers.

        For multipers the file has the format scc2020 and holds all degrees. For RIVET it is a free
        implicit representation of one `degree`. A parameter that descends is negated.
        An earlier result is replaced, other data only with `force`, and an input never.
        """
        if format not in ("multipers", "rivet"):
            raise InputError(f'the format is "multipers" or "rivet", not {format!r}')
        if not (isinstance(degree, Integral) if format == "rivet" else degree is None):
            raise InputError('the format "rivet" needs a degree, and "multipers" holds them all')
        names = [
            [
                np.format_float_positional(-float(x) + 0.0 if down else float(x), trim="-")
                for x in xs
            ]
            for xs, down in zip(self.levels, self.descending)
        ]
        with write_whole(path, self.source_files, spare_data=not force) as file:
            small = self.multifiltration.small
            lines = scc_lines(small, names) if degree is None else firep_lines(small, names, degree)
            file.writelines(f"{line}\n".encode() for line in lines)
