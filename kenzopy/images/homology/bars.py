"""The bars of a picture, straight from the kernels, and the groups that they determine."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property, partial
from math import inf
from typing import TYPE_CHECKING, Protocol

import numpy as np

from ...algebra.chains import Chain
from ...algebra.complexes import ChainComplex
from ...algebra.filtrations import Stage
from ...compiled.jit import Array
from ...lattices.echelon import UNPAIRED
from ...lattices.groups import AbelianGroup
from ...lattices.vectors import Vector, modulo
from ...persistence.barcodes.tables import BarTable
from ...persistence.groups import Query, Summand
from ...persistence.transfer import Persistence
from ..cells.cubes import Cubes
from ..kernels.grid import Grid
from .elimination import long_bars
from .pairing import Pairing

if TYPE_CHECKING:
    from ..regions.shapes import BarShape, Shapes


class Bars:
    """The bars up to one degree: in each, the free ones by birth and then those of torsion.

    Most callers want only births and deaths. So the pairing, which is several times their size, is
    let go, and is made again if a cycle or a pixel is asked for, unless told to `keep` it.
    """

    def __init__(self, cells: Cubes, prime: int, max_degree: int, keep: bool = False) -> None:
        self._cells, self._grid, self._prime = cells, cells.grid, prime
        self._max_degree = max_degree
        pairing = Pairing(self._grid, prime, max_degree)
        if keep:
            self.pairing = pairing
        summands, degrees = pairing.summands, range(max_degree + 1)
        self.tangled = set(summands)  # the degrees in which a pivot is not a unit
        self._torsion = [pairing.torsion(n) for n in degrees]
        fates, keys = pairing.fates, pairing.keys_up_to(max_degree)
        del pairing
        self._mixed: dict[int, dict[int, Vector]] = {}
        self._rows: dict[int, Array] = {}
        self._arrays = []
        for n in degrees:
            self._mixed[n] = {bar.row: bar.cycle for bar in summands.get(n, []) if not bar.order}
            _, *ends = long_bars(self._grid, fates[n], keys[n], keys[n + 1])
            arrays = bar_arrays(self._grid, cells.stages, ends, self._torsion[n], keys[n : n + 2])
            self._arrays.append(arrays)

    def table(self, degree: int) -> BarTable:
        details = partial(self._cycle, degree), partial(self._pixels, degree)
        return BarTable(*self._arrays[degree], *details, partial(self._shape, degree))

    @cached_property
    def pairing(self) -> Pairing:
        return Pairing(self._grid, self._prime, self._max_degree)

    def _free_rows(self, degree: int) -> Array:
        """The critical cube that each free bar is born with."""
        if degree not in self._rows:
            keys = self.pairing.keys_up_to(degree)[degree:]
            self._rows[degree] = long_bars(self._grid, self.pairing.fates[degree], *keys)[0]
        return self._rows[degree]

    def _cycle(self, degree: int, index: int) -> Chain:
        rows = self._free_rows(degree)
        if index >= len(rows):
            return self._lifted(degree, self._torsion[degree][index - len(rows)].cycle)
        if (row := int(rows[index])) in self._mixed[degree]:
            return self._lifted(degree, self._mixed[degree][row])
        return self._chain(degree, *self.pairing.cycle(degree, row))

    @cached_property
    def _shapes(self) -> "Shapes":
        from ..regions.shapes import Shapes

        return Shapes(Pairing(self._grid, 0, self._max_degree) if self._prime else self.pairing)

    def _shape(self, degree: int, index: int) -> "BarShape":
        from ..regions.shapes import BarShape

        rows, prime, cycle = self._free_rows(degree), self._prime, None
        if index >= len(rows):
            row, killer, _, cycle = self._torsion[degree][index - len(rows)]
        else:
            row = int(rows[index])
            killer, cycle = int(self.pairing.fates[degree][row]), self._mixed[degree].get(row)
        if prime and degree == 1 and self._shapes.is_tangled:  # the bar may not be one over Z
            cycle = self.pairing.pairs(1).cycle(row)
            cycle = {edge: (k + prime // 2) % prime - prime // 2 for edge, k in cycle.items()}
        return BarShape(self._shapes, self._cells, prime, degree, row, killer, cycle)

    def _lifted(self, degree: int, cycle: Vector) -> Chain:
        return self._chain(degree, *self.pairing.lift(degree, cycle))

    def _chain(self, degree: int, cubes: Array, weights: Array) -> Chain:
        terms = self._cells.chain(degree, cubes, weights)
        return Chain(degree, modulo(terms, self._prime) if self._prime else terms)

    def group(self, degree: int, query: Query, time: Callable[[Stage], Stage]) -> AbelianGroup:
        """A group of a tangled degree. `time` is that of the picture's filtration."""
        pairs, stages = self.pairing.pairs(degree), self._cells.stages
        window = query.window(
            pairs.row_keys, pairs.column_keys, lambda key: time(stages(np.array([key])).item())
        )
        held = window.holds(np.arange(len(pairs.fates), dtype=np.int32), pairs.fates)
        return pairs.group(window, np.flatnonzero(held).tolist(), partial(self._lifted, degree))

    def _pixels(self, degree: int) -> tuple[Array, Array]:
        born, dying = self.pairing.bar_pixels(degree, self._free_rows(degree))
        births, deaths = self._cells.indices(born), self._cells.indices(dying)
        deaths[dying < 0] = -1
        return births, deaths


def bar_arrays(
    grid: Grid,
    stages: Callable[[Array], Array],
    free: list[Array],
    torsion: list[Summand],
    keys: list[Array],
) -> tuple[Array, Array, Array, Array | None]:
    """The arrays of a BarTable, from the keys at both ends of the `free` bars, and the torsion."""
    (births, deaths), orders = free, None
    if torsion:
        orders = np.array([bar.order for bar in torsion])
        orders = np.concatenate([np.zeros(len(births), orders.dtype), orders])
        births = np.append(births, keys[0][[bar.row for bar in torsion]])
        deaths = np.append(deaths, keys[1][[bar.column for bar in torsion]])
    endless = deaths == grid.never
    np.copyto(deaths, births, where=endless)
    return stages(births), stages(deaths), endless, orders


def in_order_of(model: BarTable, table: BarTable, by_pixel: bool = False) -> BarTable:
    """A table of the same bars as the model, with its rows in the model's order."""
    rows = np.empty(len(model), np.intp)
    rows[_in_order(model, by_pixel)] = _in_order(table, by_pixel)
    return table.select(rows)


def _in_order(table: BarTable, by_pixel: bool) -> Array:
    columns = [*table.pixels()[0].T[::-1]] if by_pixel and table.pixels else []
    columns += [table.deaths, table.births, table.endless]
    return np.lexsort(columns if table.orders is None else [*columns, table.orders])


def with_shapes(table: BarTable, degree: int, bars: Callable[[], "AnyBars"]) -> BarTable:
    """Bars that were found without the kernels, with the shapes of the kernels' equal bars."""
    twin = cache(lambda: in_order_of(table, bars().table(degree)))
    return replace(table, shape=lambda index: twin().shape_of(index))


class _Intervals:
    """The bars of one degree, with each stage replaced by its place among all their stages."""

    def __init__(self, table: BarTable, descending: bool) -> None:
        stages, places = np.unique(np.append(table.births, table.deaths), return_inverse=True)
        self.table = table
        # Python numbers compare exactly with whatever a query holds.
        self._times = [-stage for stage in stages.tolist()[::-1]] if descending else stages.tolist()
        self.births, self.deaths = np.split(len(stages) - 1 - places if descending else places, 2)
        self.deaths[table.endless] = UNPAIRED

    def held(self, query: Query) -> Array:
        """A flag for each bar that counts in a group."""
        return query.window(self._times, self._times).holds(self.births, self.deaths)

    def group(self, chosen: Array) -> AbelianGroup:
        rows, table = np.flatnonzero(chosen), self.table
        orders = table.all_orders[rows].tolist()

        def generators() -> list[Chain]:
            in_order = sorted(zip(orders, rows.tolist()), key=lambda bar: bar[0] or inf)
            return [table.cycle(row) for _, row in in_order]

        return AbelianGroup(orders, generators=generators)


class AnyBars(Protocol):
    """`Bars`, or the same from blocks."""

    @property
    def tangled(self) -> set[int]: ...
    def table(self, degree: int) -> BarTable: ...
    def group(self, degree: int, query: Query, time: Callable[[Stage], Stage]) -> AbelianGroup: ...


class PicturePersistence(Persistence):
    """Groups that are read off the bars, or off the kernels' matrices where a pivot is no unit.

    If `embedded`, the picture lies in 3-space. Then no stage has torsion, so the subgroups H^{i,j}
    and H^{i,j,k} are free, whatever the pivots.
    """

    def __init__(self, complex: ChainComplex, bars: Callable[[], AnyBars], embedded: bool) -> None:
        super().__init__(complex)
        self._bars, self._embedded = bars, embedded
        self._intervals: dict[int, _Intervals] = {}

    def _degree(self, degree: int) -> _Intervals | None:
        if degree not in self._intervals and degree in self.complex.degrees_up_to():
            table = self._bars().table(degree)
            self._intervals[degree] = _Intervals(table, self.filtration.descending)
        return self._intervals.get(degree)

    def group(self, query: Query, degree: int) -> AbelianGroup:
        if (bars := self._degree(degree)) is None:
            return AbelianGroup()
        if query.is_birth_death or degree not in self._bars().tangled:
            return bars.group(bars.held(query))
        exact = partial(self._bars().group, degree, query, self.filtration.time)
        if query.born or not self._embedded:
            return exact()
        held, orders = bars.held(query), bars.table.orders
        rank = np.count_nonzero(held if orders is None else held & (orders == 0))
        return AbelianGroup([0] * rank, generators=lambda: exact().generators)
