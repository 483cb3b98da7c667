"""The persistent groups where a pivot is not a unit.

Write L(i, k) for the boundaries of stage k that lie in stage i, cut down to the rows of stage i
itself. Then BD^{i,k} = L(i, k) / L(i, k-1), and BD^{i,∞} is the same with all cycles as the larger
lattice. The owners of the rows at the end of stage k are a basis of L(i, k). So the group is free
on the rows that stage k claims, unless it also replaces an owner; and then only the few columns
that the old owners are made of need a Smith form. H^{i,j} and its relatives are quotients of the
same kind, in which an owner with a unit pivot only cancels its own row.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ..lattices.subquotients import Subquotient
from ..lattices.vectors import Vector, add_into, combine
from .kernels.graphs import UNPAIRED
from .kernels.grid import Array
from .kernels.matrices import Echelon


class Summand(NamedTuple):
    """A bar from the cube `row` to the cube `column`, which may be UNPAIRED, and its cycle."""

    row: int
    column: int
    order: int
    cycle: Vector


class Window(NamedTuple):
    """The cycles that end in `rows`, modulo earlier rows and the first `columns` boundaries.

    From the row `newest` on, only the cycles that bound within `later_columns` are taken.
    """

    rows: range
    columns: int
    newest: int
    later_columns: int


class History:
    """The owners of the rows of an echelon form as the columns were added."""

    def __init__(self, echelon: Echelon, row_keys: Array, column_keys: Array) -> None:
        self._echelon, self._row_keys, self._column_keys = echelon, row_keys, column_keys
        self._blocked = set(echelon.blocked_rows.tolist())
        self._swaps: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for row, column, handle in echelon.swaps.tolist():
            self._swaps[row].append((column, handle))

    def owner(self, row: int, column: int) -> Vector:
        """The boundary that ends in this row once the stage of this column is complete."""
        return self._owner_before(_stage(self._column_keys, column).stop, row)

    def _owner_before(self, column: int, row: int) -> Vector:
        swaps = self._swaps.get(row, [])
        index = bisect_left(swaps, (column, 0))
        return self._echelon.chain(
            swaps[index][1] if index < len(swaps) else self._echelon.owners[row]
        )

    def finite(self) -> Iterator[Summand]:
        """The summands that replaced owners are involved in."""
        claims = self._echelon.claims
        blocks: dict[tuple[range, range], dict[int, int]] = defaultdict(dict)
        for row, column, _ in self._echelon.swaps.tolist():
            columns = _stage(self._column_keys, column)
            if claims[row] < columns.start and self._row_keys[row] != self._column_keys[column]:
                blocks[_stage(self._row_keys, row), columns][row] = column
        for (rows, columns), replaced in blocks.items():
            old = {row: self._owner_before(columns.start, row) for row in replaced}
            basis = partial(self._owner_before, columns.stop)
            found = _quotient(rows, old, basis, partial(self._is_claimed, columns))
            for row, order, cycle in found:
                yield Summand(row, replaced[row] if order else int(claims[row]), order, cycle)

    def _is_claimed(self, columns: range, row: int) -> bool:
        return int(self._echelon.claims[row]) in columns

    def endless(self, cycle_at: Callable[[int], Vector]) -> Iterator[Summand]:
        """The same for the end. `cycle_at(row)` ends in that row with the least coefficient."""
        owners, chain = self._echelon.owners, self._echelon.chain
        blocks: dict[range, dict[int, Vector]] = defaultdict(dict)
        for row in sorted(self._blocked):
            blocks[_stage(self._row_keys, row)][row] = chain(owners[row])
        basis = partial(self._least_cycle, cycle_at)
        for rows, old in blocks.items():
            for row, order, cycle in _quotient(rows, old, basis, lambda row: not owners[row]):
                yield Summand(row, UNPAIRED, order, cycle)

    def _least_cycle(self, cycle_at: Callable[[int], Vector], row: int) -> Vector:
        """The row's member of a basis of the cycles: its owner, if that has a unit pivot."""
        owner = self._echelon.owners[row]
        return self._echelon.chain(owner) if owner and row not in self._blocked else cycle_at(row)

    def group(
        self, window: Window, is_cycle: Array, cycle_at: Callable[[int], Vector]
    ) -> tuple[list[int], Callable[[], Iterator[Vector]]]:
        """The orders of a window's group, torsion first, and how to find a cycle for each."""
        rows, claims = window.rows, self._echelon.claims
        dead = (claims >= 0) & (claims < window.columns)
        alive = is_cycle & ~dead
        doomed = (claims >= 0) & (claims < window.later_columns)
        alive[window.newest : rows.stop] &= doomed[window.newest : rows.stop]

        def basis(row: int) -> Vector:
            if row >= window.newest:
                return self._owner_before(window.later_columns, row)
            return self._least_cycle(cycle_at, row)

        suspects = (row for row in sorted({*self._swaps, *self._blocked}) if row in rows)
        owners = {row: self._owner_before(window.columns, row) for row in suspects if dead[row]}
        old = {row: owner for row, owner in owners.items() if abs(owner[row]) != 1}
        mixed = list(_quotient(rows, old, basis, alive.__getitem__))
        alive[[row for row, _, _ in mixed]] = False
        free = (np.flatnonzero(alive[rows.start : rows.stop]) + rows.start).tolist()

        def cycles() -> Iterator[Vector]:
            yield from (cycle for _, _, cycle in mixed)
            yield from map(basis, free)

        return [order for _, order, _ in mixed] + [0] * len(free), cycles


def _stage(keys: Array, rank: int) -> range:
    """The ranks that share their key with this one."""
    return range(np.searchsorted(keys, keys[rank]), np.searchsorted(keys, keys[rank], "right"))


def _quotient(
    rows: range,
    old: dict[int, Vector],
    basis: Callable[[int], Vector],
    is_new: Callable[[int], bool],
) -> Iterator[tuple[int, int, Vector]]:
    """A lattice with an echelon basis, modulo that of the `old` owners and the unchanged ones.

    Gives (row, order, cycle): a new row for each Z, and a row of `old` for each Z/d. New rows that
    no relation involves are left out, as their owners generate them.
    """
    basis = cache(basis)

    def visible(vector: Vector) -> Vector:
        return {row: value for row, value in vector.items() if row in rows}

    relations = []
    for vector in map(visible, old.values()):
        relation = {}
        while vector:
            row = max(vector)
            factor = vector[row] // basis(row)[row]
            add_into(vector, visible(basis(row)), -factor)
            if row in old or is_new(row):
                relation[row] = factor
        relations.append(relation)
    involved = sorted({row for relation in relations for row in relation})
    group = Subquotient([{row: 1} for row in involved], relations)
    free_rows, torsion_rows = (row for row in involved if row not in old), iter(old)
    vectors = {row: basis(row) for row in involved}
    for order, factors in zip(group.orders, group.generators):
        yield next(torsion_rows if order else free_rows), order, combine(vectors, factors)
