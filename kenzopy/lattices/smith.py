"""The Smith normal form of a sparse integer matrix."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations
from math import gcd
from typing import Any, NamedTuple

from .vectors import Vector, add_into, transpose

# (target, source, factor): the line `target` gains `factor` times the line `source`.
Operation = tuple[Any, Any, int]


class Pivot(NamedTuple):
    row: Any
    column: int
    entry: int


class SmithForm:
    """P M Q = D for the matrix M with the given columns, with P and Q invertible over Z.

    The non-zero entries of D are the `pivots`: each is alone in its row and its column, and
    divides the next. Rows keep the indices that the columns use; columns are numbered from 0.
    With `transforms`, P and Q are kept as lists of elementary operations and applied on request.
    """

    def __init__(self, columns: Iterable[Mapping[Any, int]], transforms: bool = False) -> None:
        numbers: dict[Any, int] = {}
        numbered = [
            {numbers.setdefault(row, len(numbers)): value for row, value in column.items() if value}
            for column in columns
        ]
        elimination = _Elimination(numbered, len(numbers), transforms)
        rows = list(numbers)
        self.width = len(numbered)
        self.pivots = [Pivot(rows[i], j, entry) for i, j, entry in elimination.diagonalise()]
        self._row_operations = [(rows[a], rows[b], k) for a, b, k in elimination.row_operations]
        self._column_operations = elimination.column_operations
        self._transforms = transforms
        # The columns of the first unit pivots. In a vector of the kernel, the others fix them.
        self.cancelled = elimination.cancelled

    @property
    def rank(self) -> int:
        return len(self.pivots)

    @property
    def torsion(self) -> list[int]:
        """The invariant factors above 1."""
        return [abs(pivot.entry) for pivot in self.pivots if abs(pivot.entry) > 1]

    def left(self, vectors: Sequence[Vector]) -> list[Vector]:
        """P v for each vector."""
        return self._replay(self._row_operations, vectors)

    def left_inverse(self, vectors: Sequence[Vector]) -> list[Vector]:
        return self._replay(((a, b, -k) for a, b, k in reversed(self._row_operations)), vectors)

    def right(self, vectors: Sequence[Vector]) -> list[Vector]:
        """Q v for each vector."""
        return self._replay(((b, a, k) for a, b, k in reversed(self._column_operations)), vectors)

    def right_inverse(self, vectors: Sequence[Vector]) -> list[Vector]:
        return self._replay(((b, a, -k) for a, b, k in self._column_operations), vectors)

    def kernel(self, modulus: int = 0) -> list[Vector]:
        """A basis of the lattice of the vectors v with M v = 0, modulo `modulus` if it is not 0."""
        multiples = dict.fromkeys(range(self.width), 1)
        for _, column, entry in self.pivots:
            multiples[column] = modulus // gcd(modulus, entry)
        return self.right([{column: k} for column, k in multiples.items() if k])

    def _replay(self, operations: Iterable[Operation], vectors: Sequence[Vector]) -> list[Vector]:
        assert self._transforms, "this Smith form was made without transforms"
        lines = transpose(enumerate(vectors))
        for target, source, factor in operations:
            if line := lines.get(source):
                add_into(lines.setdefault(target, {}), line, factor)
        results = transpose(lines.items())
        return [results.get(number, {}) for number in range(len(vectors))]


def _nearest_quotient(a: int, b: int) -> int:
    return (2 * a + b) // (2 * b)


class _Elimination:
    """The matrix while it is being diagonalised, with the columns that meet each row."""

    def __init__(self, columns: list[Vector], height: int, record: bool) -> None:
        self.columns = columns
        self.rows: list[set[int]] = [set() for _ in range(height)]
        for j, column in enumerate(columns):
            for i in column:
                self.rows[i].add(j)
        self.record = record
        self.row_operations: list[Operation] = []
        self.column_operations: list[Operation] = []
        self.changed: set[int] = set()
        self.cancelled: list[int] = []

    def diagonalise(self) -> list[Pivot]:
        """Take small pivots first, so units before all others, and among them short columns."""
        columns, changed, pivots = self.columns, self.changed, list[Pivot]()
        queue: list[tuple[int, int, int]] = []
        size = 0
        changed.update(range(len(columns)))
        while queue or changed:
            # A changed column keeps its old place until the pivots would have to grow.
            if changed and (not queue or queue[0][0] > size):
                queue = [place for place in queue if place[-1] not in changed]
                queue += [self.priority(j) for j in changed if columns[j]]
                heapify(queue)
                changed.clear()
                continue
            size, _, j = heappop(queue)
            if not columns[j]:
                continue
            if j in changed:
                changed.remove(j)
                heappush(queue, self.priority(j))
                continue
            if size == 1 and len(self.cancelled) == len(pivots):
                self.cancelled.append(j)
            pivots.append(self.isolate(self.best_row(j), j))
        return self.in_dividing_order(pivots)

    def priority(self, j: int) -> tuple[int, int, int]:
        column = self.columns[j]
        return min(map(abs, column.values())), len(column), j

    def best_row(self, j: int) -> int:
        """The row of the smallest entry; among equals the shortest row, which fills in least."""
        rows = self.rows
        return min((abs(value), len(rows[i]), i) for i, value in self.columns[j].items())[-1]

    def add_column(self, target: int, source: int, factor: int) -> None:
        column, rows = self.columns[target], self.rows
        for i, value in self.columns[source].items():
            if i in column:
                if value := column[i] + factor * value:
                    column[i] = value
                else:
                    del column[i]
                    rows[i].remove(target)
            else:
                column[i] = factor * value
                rows[i].add(target)
        self.changed.add(target)
        if self.record:
            self.column_operations.append((target, source, factor))

    def isolate(self, i: int, j: int) -> Pivot:
        """Clear the row and the column of an entry by Euclid's algorithm, and take it out."""
        columns, rows = self.columns, self.rows
        if len(columns[j]) == 1 and (entry := columns[j][i]) in (1, -1) and not self.record:
            # The usual case in a large complex: a lone unit only strikes out its row.
            for k in rows[i]:
                del columns[k][i]
            self.changed |= rows[i]
            rows[i].clear()
            return Pivot(i, j, entry)
        while True:
            column = columns[j]
            entry = column[i]
            for k in list(rows[i]):
                if k != j and (quotient := _nearest_quotient(columns[k][i], entry)):
                    self.add_column(k, j, -quotient)
            if len(rows[i]) > 1:
                self.changed.add(j)
                j = min((abs(columns[k][i]), len(columns[k]), k) for k in rows[i])[-1]
                continue
            # The entry is now alone in its row, so a row operation touches its column only.
            for other, value in list(column.items()):
                if other != i and (quotient := _nearest_quotient(value, entry)):
                    if self.record:
                        self.row_operations.append((other, i, -quotient))
                    if rest := value - quotient * entry:
                        column[other] = rest
                    else:
                        del column[other]
                        rows[other].remove(j)
            if len(column) == 1:
                column.clear()
                rows[i].clear()
                return Pivot(i, j, entry)
            i = self.best_row(j)

    def in_dividing_order(self, pivots: list[Pivot]) -> list[Pivot]:
        """Turn pairs of entries into their gcd and lcm until each divides the next."""
        by_size: dict[int, list[Pivot]] = defaultdict(list)
        for pivot in pivots:
            by_size[abs(pivot.entry)].append(pivot)
        while True:
            sizes = sorted(size for size, found in by_size.items() if found)
            clash = next(((a, b) for a, b in combinations(sizes, 2) if b % a), None)
            if clash is None:
                return [pivot for size in sizes for pivot in by_size[size]]
            while by_size[clash[0]] and by_size[clash[1]]:
                for pivot in self.mix(*(by_size[size].pop() for size in clash)):
                    by_size[abs(pivot.entry)].append(pivot)

    def mix(self, first: Pivot, second: Pivot) -> tuple[Pivot, Pivot]:
        for i, j, entry in (first, second):
            self.columns[j][i] = entry
            self.rows[i].add(j)
        self.add_column(first.column, second.column, 1)
        one = self.isolate(first.row, first.column)
        j = first.column + second.column - one.column
        return one, self.isolate(self.best_row(j), j)
