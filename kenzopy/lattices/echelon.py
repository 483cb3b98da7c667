"""The column echelon form over Z or Z/p, with the history of how it grew."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from math import inf
from typing import Any

from .vectors import Vector, add_into, modulo

Integers = Any  # a list of integers or an array of them

# The *fate* of a cell is the number of the first column that ends in its row, or else one of
# these: a cycle ends there but no boundary does, or the cell's own column is the fate of a face.
UNPAIRED, KILLS = -1, -2


class Echelon(ABC):
    """A basis of the span of a matrix's columns in which no two end in the same row.

    The columns are taken in order. The vector that ends in a row is its *owner*, and the entry
    there is the *pivot*. Euclid's algorithm may hand a row to a later column with a smaller pivot,
    and the former owners are kept, so there is such a basis for every prefix of the columns.

    Vectors are known by *handles*, of which 0 is the zero vector. `DictEchelon` keeps them in
    dicts, and `compiled.echelon.PooledEchelon` in one array.
    """

    prime: int  # 0 means over Z
    owners: Integers  # for each row, the handle of its last owner
    claims: Integers  # for each row, the first column that ended there, or UNPAIRED
    swaps: Sequence[Sequence[int]]  # (row, column that took it over, handle of the former owner)
    blocked_rows: Sequence[int]  # the rows whose last pivot is not a unit, in order

    @abstractmethod
    def vector(self, handle: int) -> Vector: ...

    @cached_property
    def _former_owners(self) -> dict[int, list[tuple[int, int]]]:
        found = defaultdict(list)
        for row, column, handle in self.swaps:
            found[row].append((column, handle))
        return found

    def owner(self, row: int, columns: float = inf) -> Vector:
        """The owner of a row after this many columns, one of which has claimed it."""
        former = self._former_owners.get(row, [])
        index = bisect_left(former, (columns, 0))
        return self.vector(former[index][1] if index < len(former) else self.owners[row])

    @cached_property
    def tangled_rows(self) -> list[int]:
        """The rows that ever had a pivot that is not a unit, in order."""
        return [] if self.prime else sorted({*self._former_owners, *self.blocked_rows})


class DictEchelon(Echelon):
    """The echelon form in the interpreter. It needs no arrays, and keeps its entries small."""

    def __init__(self, columns: Iterable[Vector], height: int, prime: int = 0) -> None:
        self.prime, self._vectors = prime, list[Vector]([{}])
        self.owners, self.claims = [0] * height, [UNPAIRED] * height
        self.swaps: list[tuple[int, int, int]] = []
        for number, column in enumerate(columns):
            self._add(number, modulo(column, prime))
        owned = (row for row in range(height) if self.owners[row] and not prime)
        self.blocked_rows = [row for row in owned if abs(self._vectors[self.owners[row]][row]) > 1]

    def vector(self, handle: int) -> Vector:
        return self._vectors[handle]

    def _add(self, number: int, column: Vector) -> None:
        owners, vectors, prime, changed = self.owners, self._vectors, self.prime, list[int]()
        while column:
            owner = vectors[owners[row := max(column)]]
            if owner and prime:
                factor = -column[row] * pow(owner[row], -1, prime)
                column = modulo(add_into(column, owner, factor), prime)
            elif owner and abs(column[row]) >= abs(owner[row]):
                add_into(column, owner, -(column[row] // owner[row]))
            else:  # the column takes over the row, and the reduction goes on with the owner, if any
                if owner:
                    self.swaps.append((row, number, owners[row]))
                else:
                    self.claims[row] = number
                if owner or changed or not (prime or abs(column[row]) == 1):
                    changed.append(row)
                owners[row] = len(vectors)
                vectors.append(column)
                column = dict(owner)
        for row in sorted(set(changed)):
            self._shorten(row)

    def _shorten(self, top: int) -> None:
        """Reduce a new owner modulo the lower ones, or the entries would grow exponentially."""
        owners, vectors = self.owners, self._vectors
        column = vectors[owners[top]]
        waiting = [-row for row in column if row < top and owners[row]]
        heapify(waiting)
        while waiting:
            owner = vectors[owners[row := -heappop(waiting)]]
            if abs(entry := column.get(row, 0)) > abs(owner[row]):
                for lower in owner.keys() - column.keys():
                    if owners[lower]:
                        heappush(waiting, -lower)
                add_into(column, owner, -(entry // owner[row]))
