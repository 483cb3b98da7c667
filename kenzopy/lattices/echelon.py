"""The column echelon form over Z or Z/p, grown one column at a time."""

from heapq import heapify, heappop, heappush

from .vectors import Vector, add_into, modulo


class Echelon:
    """A basis of the span of the columns added so far, in which no two end in the same row.

    Rows are integers from 0. Negative rows are carried along and are never pivots: a column that
    is tagged in a negative row of its own records how it was combined. `prime` 0 means over Z.
    """

    def __init__(self, prime: int = 0) -> None:
        self.prime = prime
        self.owners: dict[int, Vector] = {}  # for each pivot row, the column that ends there

    def add(self, column: Vector) -> tuple[list[int], Vector | None]:
        """Add a column. Gives the rows with a new owner, and the tags if the rank did not grow."""
        owners, prime, changed = self.owners, self.prime, list[int]()
        column = modulo(column, prime)
        while column and (row := max(column)) >= 0:
            owner = owners.get(row)
            if owner is None:
                owners[row] = column
                if changed or not (prime or abs(column[row]) == 1):
                    self._shorten([*changed, row])
                return [*changed, row], None
            if prime:
                factor = -column[row] * pow(owner[row], -1, prime)
                column = modulo(add_into(column, owner, factor), prime)
            elif abs(column[row]) >= abs(owner[row]):
                add_into(column, owner, -(column[row] // owner[row]))
            else:  # Euclid: the smaller entry takes over the row
                owners[row], column = column, dict(owner)
                changed.append(row)
        self._shorten(changed)
        return changed, column

    def _shorten(self, rows: list[int]) -> None:
        """Reduce new owners modulo the lower ones, or their entries would grow exponentially."""
        owners = self.owners
        for top in sorted(set(rows)):
            column = owners[top]
            waiting = [-row for row in column if row < top and row in owners]
            heapify(waiting)
            while waiting:
                owner = owners[row := -heappop(waiting)]
                if abs(entry := column.get(row, 0)) > abs(owner[row]):
                    for lower in owner.keys() - column.keys():
                        if lower in owners:
                            heappush(waiting, -lower)
                    add_into(column, owner, -(entry // owner[row]))
