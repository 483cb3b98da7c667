"""The persistent groups in one degree, from the echelon form of the boundaries.

Write Z^i for the cycles of stage i and B^k for the boundaries of stage k. The cells of the degree
are the rows, and those of the next the columns, both in the order of their stages. The owners of
the rows of stage i and before, once the columns of stage k are in, are a basis of Z^i ∩ B^k. An
owner with a unit pivot only cancels its own row. So each group is free on rows that their fates
select, except for the few rows that the other owners involve, which need a Smith form.

Stages here are times, which only increase. Pictures, abstract complexes and nested stages over a
poset all come here. H^{i,j} / H^{h,j} is the term S[∅,h,i,j] of `terms.py`.

The groups are those of Romero, Heras, Rubio and Sergeraert (arXiv:1403.7086);
see docs/references.md.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from math import inf
from typing import Any, NamedTuple

from ..algebra.chains import Chain
from ..algebra.filtrations import Stage
from ..lattices.echelon import UNPAIRED, Echelon, Integers
from ..lattices.groups import AbelianGroup
from ..lattices.subquotients import Subquotient
from ..lattices.vectors import Vector, add_into, combine

Keys = Any  # a sorted list or array, in which the cells of one stage have equal entries


class Window(NamedTuple):
    """The cycles that end in `rows`, modulo earlier rows and the first `columns` boundaries.

    From the row `newest` on, only the cycles that bound within `later_columns` are taken.
    """

    rows: range
    columns: int
    newest: int
    later_columns: int

    def holds(self, row: Any, fate: Any) -> Any:
        """Whether a row with this fate gives the group a free generator. Arrays may be given."""
        alive = (fate == UNPAIRED) | (fate >= self.columns)
        doomed = (fate >= self.columns) & (fate < self.later_columns)
        inside = (self.rows.start <= row) & (row < self.rows.stop)
        return inside & (doomed | alive & (row < self.newest))


class Query(NamedTuple):
    """A persistent group, by its times.

    Query(i, j)                  H^{i,j} = Z^i / (Z^i ∩ B^j)
    Query(i, j, k)               H^{i,j,k} = (Z^{i-1} + Z^i ∩ B^k) / (Z^i ∩ B^j)
    Query(i, j, born=True)       H^{i,j} / H^{i-1,j} = Z^i / (Z^{i-1} + Z^i ∩ B^j)
    Query.birth_death(i, k)      BD^{i,k} = (Z^i ∩ B^k) / (Z^i ∩ B^{k-1} + Z^{i-1} ∩ B^k)
    """

    i: Stage
    j: Stage
    k: Stage | None = None
    born: bool = False  # modulo the cycles from before i
    strict: bool = False  # modulo the boundaries from before j only

    @classmethod
    def birth_death(cls, i: Stage, k: Stage) -> "Query":
        return cls(i, k, k, born=True, strict=True)

    @property
    def is_birth_death(self) -> bool:
        """Whether the group is the sum of its bars, whatever the pivots."""
        return self.born and (self.strict or self.j == inf)

    def window(
        self, rows: Keys, columns: Keys, time: Callable[[Any], Stage] | None = None
    ) -> Window:
        """The same by numbers of rows and columns. Their keys are times, or `time` says theirs."""
        before, until = partial(bisect_left, key=time), partial(bisect_right, key=time)
        start, stop = before(rows, self.i), until(rows, self.i)
        taken = range(start if self.born else 0, stop)
        dead = (before if self.strict else until)(columns, self.j)
        if self.k is None:
            return Window(taken, dead, stop, dead)
        return Window(taken, dead, start, until(columns, self.k))


class Summand(NamedTuple):
    """A bar from the cell `row` to the cell `column`, which may be UNPAIRED, and its cycle."""

    row: int
    column: int
    order: int
    cycle: Vector


class Pairs(NamedTuple):
    """All that the formulas need to know of one degree.

    `echelon` is that of the boundaries. `fates` are its claims, with KILLS in the rows where no
    cycle ends. `cycle_at(row)` ends in that row with the least possible coefficient; it is asked
    only for rows that have no owner with a unit pivot.
    """

    echelon: Echelon
    fates: Integers
    row_keys: Keys
    column_keys: Keys
    cycle_at: Callable[[int], Vector]

    def cycle(self, row: int) -> Vector:
        """The cycle of the free bar that is born in this row, unless `summands` has another."""
        if (fate := self.fates[row]) == UNPAIRED:
            return self.cycle_at(row)
        return self.echelon.owner(row, _stage(self.column_keys, fate).stop)

    def summands(self) -> Iterator[Summand]:
        """The bars of torsion, and those free bars whose cycles are mixed with theirs."""
        if self.echelon.prime:
            return
        blocks: dict[Window, dict[int, int]] = defaultdict(dict)
        for row, column, _ in self.echelon.swaps:
            rows, columns = _stage(self.row_keys, row), _stage(self.column_keys, column)
            if self.fates[row] < columns.start and self.row_keys[row] != self.column_keys[column]:
                blocks[Window(rows, columns.start, rows.start, columns.stop)][row] = column
        for row in self.echelon.blocked_rows:
            rows, width = _stage(self.row_keys, row), len(self.column_keys)
            blocks[Window(rows, width, rows.stop, width)][row] = UNPAIRED
        for window, killers in blocks.items():
            for row, order, cycle in self._mixed(window, killers):
                yield Summand(row, killers[row] if order else int(self.fates[row]), order, cycle)

    def group(
        self, window: Window, held: Iterable[int], chain: Callable[[Vector], Chain]
    ) -> AbelianGroup:
        """The group of a window, given the rows that it `holds`. `chain` names its generators."""
        tangled = self.echelon.tangled_rows
        inside = tangled[bisect_left(tangled, window.rows.start) :]
        mixed = list(self._mixed(window, inside[: bisect_left(inside, window.rows.stop)]))
        taken = {row for row, _, _ in mixed}
        free = [row for row in held if row not in taken] if taken else list(held)

        def generators() -> list[Chain]:
            cycles = [cycle for _, _, cycle in mixed] + [self._basis(window, row) for row in free]
            return list(map(chain, cycles))

        orders = [order for _, order, _ in mixed] + [0] * len(free)
        return AbelianGroup(orders, generators=generators)

    def _basis(self, window: Window, row: int) -> Vector:
        """The vector that ends in this row, in an echelon basis of the window's cycles."""
        if row >= window.newest:
            return self.echelon.owner(row, window.later_columns)
        owner = self.echelon.owner(row)
        return owner if owner and abs(owner[row]) == 1 else self.cycle_at(row)

    def _mixed(self, window: Window, suspects: Iterable[int]) -> Iterator[tuple[int, int, Vector]]:
        """The part of a window's group that the owners of the `suspects` are relations of.

        Gives (row, order, cycle), torsion first: a suspect for each Z/d, and a row that the window
        holds for each Z. Any other owner is itself in the basis, and cancels just its row.
        """
        basis, fates = cache(partial(self._basis, window)), self.fates
        dead = (row for row in suspects if fates[row] < window.columns)
        owners = {row: self.echelon.owner(row, window.columns) for row in dead}
        old = {row: owner for row, owner in owners.items() if abs(owner[row]) != 1}
        if not old:
            return

        def visible(vector: Vector) -> Vector:
            return {row: value for row, value in vector.items() if row in window.rows}

        relations = []
        for vector in map(visible, old.values()):
            relation = {}
            while vector:
                row = max(vector)
                factor = vector[row] // basis(row)[row]
                add_into(vector, visible(basis(row)), -factor)
                if row in old or window.holds(row, fates[row]):
                    relation[row] = factor
            relations.append(relation)
        involved = sorted({row for relation in relations for row in relation})
        group = Subquotient([{row: 1} for row in involved], relations)
        free_rows, torsion_rows = (row for row in involved if row not in old), iter(old)
        vectors = {row: basis(row) for row in involved}
        for order, factors in zip(group.orders, group.generators):
            yield next(torsion_rows if order else free_rows), order, combine(vectors, factors)


def _stage(keys: Keys, number: int) -> range:
    """The cells that share their key with this one."""
    return range(bisect_left(keys, keys[number]), bisect_right(keys, keys[number]))
