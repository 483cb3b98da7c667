"""The pairs of a filtered complex with a basis, from the echelon forms of its differentials."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from math import inf
from typing import NamedTuple

from ..algebra.chains import Chain, Generator
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Filtration, Stage
from ..algebra.morphisms import Morphism
from ..lattices.echelon import KILLS, UNPAIRED, DictEchelon, Echelon
from ..lattices.groups import AbelianGroup
from ..lattices.vectors import Vector, modulo
from ..memory import collector_paused
from .groups import Pairs, Query


class Differentials:
    """The matrices of a complex with its cells in the order of their stages, over Z or Z/prime."""

    def __init__(
        self, complex: ChainComplex, filtration: Filtration, prime: int = 0, compiled: bool = False
    ) -> None:
        self.complex, self.filtration, self.prime = complex, filtration, prime
        self._reduce: Callable[[Sequence[Vector], int, int], Echelon] = DictEchelon
        if compiled:
            from ..compiled.echelon import compiled_echelon

            self._reduce = compiled_echelon
        self._orders: dict[int, tuple[list[Stage], list[Generator]]] = {}
        self._echelons: dict[tuple[int, bool], Echelon] = {}

    def in_order(self, degree: int) -> tuple[list[Stage], list[Generator]]:
        """The times and the cells of one degree."""
        if degree not in self._orders:
            basis = self.complex.basis(degree)
            times = [self.filtration.entry(degree, cell) for cell in basis]
            order = sorted(range(len(basis)), key=times.__getitem__)
            self._orders[degree] = [times[k] for k in order], [basis[k] for k in order]
        return self._orders[degree]

    def echelon(self, degree: int, tagged: bool = False) -> Echelon:
        """The echelon form of the differential from this degree.

        With `tagged`, the rows move down by the number of columns, and column c gets a 1 in row c,
        which records how it is combined. The owners of those first rows are then cycles.
        """
        if (degree, tagged) not in self._echelons:
            faces, cells = self.in_order(degree - 1)[1], self.in_order(degree)[1]
            shift, boundaries = tagged * len(cells), self.complex.d.images[degree]
            rows = {face: row for row, face in enumerate(faces, shift)}
            with collector_paused():
                columns: list[Vector] = [{} for _ in cells]
                for number in self._uncleared(degree):
                    columns[number] = {rows[x]: k for x, k in boundaries[cells[number]].items()}
                    if tagged:
                        columns[number][number] = 1
                self._echelons[degree, tagged] = self._reduce(
                    columns, shift + len(faces), self.prime
                )
        return self._echelons[degree, tagged]

    def _uncleared(self, degree: int) -> Sequence[int]:
        """A cell in which a boundary ends with a unit adds nothing to the image (clearing)."""
        above = self._echelons.get((degree + 1, False))
        if above is None:
            return range(len(self.in_order(degree)[1]))
        unpaired = (row for row, claim in enumerate(above.claims) if claim == UNPAIRED)
        return [*unpaired, *above.blocked_rows]

    def pairs(self, degree: int) -> Pairs:
        boundaries = self.echelon(degree + 1)
        fates = list(map(int, boundaries.claims))
        for claim in self.echelon(degree).claims:
            if claim != UNPAIRED:
                fates[claim] = KILLS
        births, deaths = (self.in_order(n)[0] for n in (degree, degree + 1))
        return Pairs(boundaries, fates, births, deaths, partial(self._cycle_at, degree))

    def _cycle_at(self, degree: int, row: int) -> Vector:
        return self.echelon(degree, tagged=True).owner(row)


class Interval(NamedTuple):
    """A bar by its times and its cells. `cycle` is None if it is the one that its row gives."""

    birth: Stage
    death: Stage  # inf if it never dies
    order: int
    column: int
    row: int
    cycle: Vector | None = None


class DegreePersistence:
    """The bars and the groups of one degree. `lift` carries cycles back to the user."""

    def __init__(self, differentials: Differentials, degree: int, lift: Morphism) -> None:
        self._degree, self._lift, self._prime = degree, lift, differentials.prime
        self._cells = differentials.in_order(degree)[1]
        self._pairs = differentials.pairs(degree)

    def _chain(self, cycle: Vector) -> Chain:
        terms = {self._cells[row]: value for row, value in cycle.items()}
        return Chain(self._degree, modulo(self._lift.apply(self._degree, terms), self._prime))

    def cycle(self, index: int) -> Chain:
        """The user's cycle for one of the `bars`."""
        bar = self.bars[index]
        return self._chain(bar.cycle or self._pairs.cycle(bar.row))

    @cached_property
    def bars(self) -> list[Interval]:
        """The summands of all BD^{i,k}, by birth and death, and among equals torsion first."""
        births, deaths = self._pairs.row_keys, self._pairs.column_keys

        def interval(row: int, column: int, order: int, cycle: Vector | None = None) -> Interval:
            death = inf if column == UNPAIRED else deaths[column]
            return Interval(births[row], death, order, column, row, cycle)

        free = {
            row: interval(row, fate, 0)
            for row, fate in enumerate(self._pairs.fates)
            if fate == UNPAIRED or (fate != KILLS and births[row] != deaths[fate])
        }
        summands = [interval(*summand) for summand in self._pairs.summands()]
        free |= {bar.row: bar for bar in summands if not bar.order}
        bars = [*(bar for bar in summands if bar.order), *free.values()]
        return sorted(bars, key=lambda bar: (bar.birth, bar.death, bar.order or inf, bar.column))

    def group(self, query: Query) -> AbelianGroup:
        pairs = self._pairs
        window = query.window(pairs.row_keys, pairs.column_keys)
        # Only a group of one stage can hold a pair of length zero, which is no bar.
        rows = window.rows if query.born else (bar.row for bar in self.bars if not bar.order)
        held = (row for row in rows if window.holds(row, pairs.fates[row]))
        return pairs.group(window, held, self._chain)
