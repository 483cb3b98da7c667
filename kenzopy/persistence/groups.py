"""The persistent groups in one degree of a filtered complex with a basis.

Write Z^i for the cycles of stage i and B^k for the boundaries of stage k. One echelon form of
each of the two differentials gives bases of all Z^i and all Z^i ∩ B^k. Stages here are times,
which only increase.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import inf
from typing import NamedTuple

from ..algebra.chains import Chain
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import ONE_STAGE, Stage
from ..algebra.morphisms import Morphism
from ..lattices.echelon import Echelon
from ..lattices.groups import AbelianGroup
from ..lattices.subquotients import Subquotient
from ..lattices.vectors import Vector, modulo


class Interval(NamedTuple):
    birth: Stage
    death: Stage  # inf if it never dies
    order: int
    cycle: Vector


class DegreePersistence:
    """Persistence in degree n, over Z or over Z/prime. `lift` carries cycles back to the user."""

    def __init__(self, complex: ChainComplex, degree: int, lift: Morphism, prime: int = 0) -> None:
        self._complex, self._degree, self._lift, self._prime = complex, degree, lift, prime
        self._times, self._cells = self._in_order(degree)

    def _in_order(self, degree: int) -> tuple[list[Stage], list[object]]:
        filtration, basis = self._complex.filtration or ONE_STAGE, self._complex.basis(degree)
        times = [filtration.entry(degree, cell) for cell in basis]
        order = sorted(range(len(basis)), key=times.__getitem__)
        return [times[k] for k in order], [basis[k] for k in order]

    @cached_property
    def _cycles(self) -> dict[int, Vector]:
        """A basis of the cycles, by the last cell of each."""
        rows = {cell: row for row, cell in enumerate(self._in_order(self._degree - 1)[1])}
        echelon, cycles = Echelon(self._prime), {}
        boundaries = self._complex.d.images[self._degree]
        for number, cell in enumerate(self._cells):
            column = {rows[face]: value for face, value in boundaries[cell].items()}
            _, tags = echelon.add(column | {~number: 1})
            if tags is not None:
                cycles[number] = {~tag: value for tag, value in tags.items()}
        return cycles

    @cached_property
    def _history(self) -> dict[int, dict[Stage, Vector]]:
        """For each row, the boundaries that have ended there, by the time from which each did."""
        rows = {cell: row for row, cell in enumerate(self._cells)}
        echelon = Echelon(self._prime)
        history: dict[int, dict[Stage, Vector]] = defaultdict(dict)
        boundaries = self._complex.d.images[self._degree + 1]
        for time, cell in zip(*self._in_order(self._degree + 1)):
            changed, _ = echelon.add({rows[face]: k for face, k in boundaries[cell].items()})
            for row in changed:
                history[row][time] = echelon.owners[row]
        return dict(history)

    def _is_unit(self, row: int, column: Vector) -> bool:
        return bool(self._prime) or abs(column[row]) == 1

    @cached_property
    def splits(self) -> bool:
        """Whether all pivots are units. Then the bars determine every group, and all are free."""
        return all(
            self._is_unit(row, column)
            for row, owners in self._history.items()
            for column in owners.values()
        )

    def _until(self, i: Stage) -> range:
        return range(bisect_right(self._times, i))

    def _at(self, i: Stage) -> range:
        return range(bisect_left(self._times, i), bisect_right(self._times, i))

    def _cycles_in(self, rows: range) -> list[Vector]:
        return [self._cycles[row] for row in rows if row in self._cycles]

    def _boundaries_in(self, rows: range, k: Stage, before: bool = False) -> list[Vector]:
        """The basis vectors of B^k, or of the boundaries before k, that end in these rows."""
        found = []
        for row in rows:
            for time, column in reversed(self._history.get(row, {}).items()):
                if time < k or (time == k and not before):
                    found.append(column)
                    break
        return found

    def chain(self, cycle: Vector) -> Chain:
        """The user's cycle for a vector."""
        terms = {self._cells[row]: value for row, value in cycle.items()}
        return Chain(self._degree, modulo(self._lift.apply(self._degree, terms), self._prime))

    def _free_on(self, bars: list[Interval]) -> AbelianGroup:
        return AbelianGroup([0] * len(bars), generators=lambda: [self.chain(b.cycle) for b in bars])

    def persistent(self, i: Stage, j: Stage) -> AbelianGroup:
        """H^{i,j} = Z^i / (Z^i ∩ B^j)."""
        if self.splits:
            return self._free_on([b for b in self.bars if b.birth <= i and _outlives(b, j)])
        rows = self._until(i)
        return Subquotient(self._cycles_in(rows), self._boundaries_in(rows, j)).group(self.chain)

    def triple(self, i: Stage, j: Stage, k: Stage) -> AbelianGroup:
        """H^{i,j,k} = (Z^{i-1} + Z^i ∩ B^k) / (Z^i ∩ B^j)."""
        if self.splits:
            alive = (b for b in self.bars if b.birth <= i and _outlives(b, j))
            return self._free_on([b for b in alive if b.birth < i or not _outlives(b, k)])
        block = self._at(i)
        numerator = self._cycles_in(range(block.start)) + self._boundaries_in(block, k)
        return Subquotient(numerator, self._boundaries_in(self._until(i), j)).group(self.chain)

    def _dying(self, i: Stage, k: Stage) -> Subquotient:
        block = self._at(i)
        now, earlier = self._boundaries_in(block, k), self._boundaries_in(block, k, before=True)
        return Subquotient(now, earlier, visible=block.__contains__)

    def _surviving(self, i: Stage, j: Stage) -> Subquotient:
        block = self._at(i)
        cycles, boundaries = self._cycles_in(block), self._boundaries_in(block, j)
        return Subquotient(cycles, boundaries, visible=block.__contains__)

    def dying(self, i: Stage, k: Stage) -> AbelianGroup:
        """BD^{i,k} = (Z^i ∩ B^k) / (Z^i ∩ B^{k-1} + Z^{i-1} ∩ B^k)."""
        return self._dying(i, k).group(self.chain)

    def surviving(self, i: Stage, j: Stage) -> AbelianGroup:
        """H^{i,j} / H^{i-1,j} = Z^i / (Z^{i-1} + Z^i ∩ B^j)."""
        return self._surviving(i, j).group(self.chain)

    @cached_property
    def bars(self) -> list[Interval]:
        """The summands of all BD^{i,k}. Only a block with a pivot that is no unit needs Smith."""
        return sorted([*self._finite_bars(), *self._endless_bars()], key=lambda bar: bar[:2])

    def _finite_bars(self) -> Iterator[Interval]:
        arrivals: dict[tuple[Stage, Stage], list[Vector]] = defaultdict(list)
        displaced = set()
        for row, owners in self._history.items():
            for number, (time, column) in enumerate(owners.items()):
                if self._times[row] != time:
                    arrivals[self._times[row], time].append(column)
                    if number:
                        displaced.add((self._times[row], time))
        for (i, k), columns in arrivals.items():
            if (i, k) in displaced:
                yield from _summands(i, k, self._dying(i, k))
            else:
                yield from (Interval(i, k, 0, column) for column in columns)

    def _endless_bars(self) -> Iterator[Interval]:
        tangled = {
            self._times[row]
            for row, owners in self._history.items()
            if not self._is_unit(row, next(reversed(owners.values())))
        }
        for i in tangled:
            yield from _summands(i, inf, self._surviving(i, inf))
        for row, cycle in self._cycles.items():
            if row not in self._history and self._times[row] not in tangled:
                yield Interval(self._times[row], inf, 0, cycle)


def _outlives(bar: Interval, time: Stage) -> bool:
    return bool(bar.death > time or bar.death == inf)


def _summands(birth: Stage, death: Stage, group: Subquotient) -> Iterator[Interval]:
    return (Interval(birth, death, *summand) for summand in zip(group.orders, group.generators))
