"""A finite filtered complex in flat arrays, with the cells of each degree numbered by stage."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .jit import FULL, Array
from .pools import HEADER, Pool, PooledMatrix, close_vector, handle_of, words_for, write_entry
from .sorting import rank_by_key

_ROOM_PER_WORD = 3  # the pool to start with, as a multiple of the matrix


class Sparse(NamedTuple):
    """A matrix whose column c has the entries from `starts[c]` to `starts[c + 1]`."""

    height: int
    starts: Array
    rows: Array
    values: Array

    @classmethod
    def zero(cls, height: int, width: int) -> "Sparse":
        return cls(height, np.zeros(width + 1, np.int64), *np.empty((2, 0), np.int32))

    @classmethod
    def of_entries(
        cls, height: int, width: int, rows: Array, columns: Array, values: Array
    ) -> "Sparse":
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(width + 1))
        return cls(height, starts, rows[order].astype(np.int32), values[order].astype(np.int32))

    @property
    def width(self) -> int:
        return len(self.starts) - 1

    @property
    def is_graph(self) -> bool:
        """Whether each column is the difference of two rows."""
        first, second = self.values[::2], self.values[1::2]
        return bool(
            (np.diff(self.starts) == 2).all() and (first * np.int64(1) * second == -1).all()
        )

    def pooled(self, columns: Array, tagged: bool = False) -> PooledMatrix:
        """These columns in a pool of their own, and zero for the others.

        With `tagged`, the rows move down by the width, and column c gets a 1 in row c.
        """
        lengths = np.diff(self.starts)[columns]
        entries = np.arange(lengths.sum()) + np.repeat(
            self.starts[columns + 1] - lengths.cumsum(), lengths
        )
        rows, values = self.rows[entries], self.values[entries]
        if tagged:
            rows = np.insert(rows + self.width, lengths.cumsum(), columns)
            values, lengths = np.insert(values, lengths.cumsum(), 1), lengths + 1
        pool = Pool(_ROOM_PER_WORD * words_for(len(rows) + len(columns)), compiled=True)
        handles = np.zeros(self.width, np.int32)
        handles[columns] = pool.store(lengths, rows, values)
        return PooledMatrix(pool, handles, self.height + tagged * self.width)

    def reflected(self, rows: Array) -> PooledMatrix:
        """The transpose of the flagged `rows`, with both orders reversed, in a bounded pool."""
        lengths = np.bincount(self.rows, minlength=self.height) * rows
        sizes = np.where(lengths, words_for(lengths), 0)
        pool = Pool(_ROOM_PER_WORD * int(sizes.sum()), compiled=True, bounded=True)
        places = np.where(lengths, pool.used + sizes.cumsum() - sizes, 0)
        arguments = self.starts, self.rows, self.values, places, places + HEADER
        end = pool.used + int(sizes.sum())  # a pool has a limit, and the kernel does not look
        pool.extend(lambda: FULL if end > len(pool.words) else pool.run(_transpose, *arguments))
        return PooledMatrix(pool, handle_of(places[::-1]).astype(np.int32), self.width)


def _transpose(
    starts: Array,
    rows: Array,
    values: Array,
    places: Array,
    ends: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    width = len(starts) - 1
    for column in range(width):
        for entry in range(starts[column], starts[column + 1]):
            row = rows[entry]
            if ends[row] > HEADER:
                ends[row] = write_entry(pool, ends[row], width - 1 - column, int(values[entry]))
    for row in range(len(places)):
        if places[row]:
            close_vector(pool, places[row], ends[row])
            used = int(ends[row])
    return used


class Flat(NamedTuple):
    """`stages[k]` is sorted, and `matrices[k]` is the differential from the degree `lowest` + k."""

    stages: Sequence[Array]
    matrices: Sequence[Sparse]
    lowest: int

    @property
    def degrees(self) -> range:
        return range(self.lowest, self.lowest + len(self.stages))

    def stages_of(self, degree: int) -> Array:
        return self.stages[degree - self.lowest] if degree in self.degrees else self.stages[0][:0]

    def matrix(self, degree: int) -> Sparse:
        if degree in self.degrees:
            return self.matrices[degree - self.lowest]
        return Sparse.zero(len(self.stages_of(degree - 1)), 0)


def numbered(stages: Array) -> tuple[Array, Array]:
    """The indices in the order of their stages, which is stable, and the place of each in it."""
    order, places = np.empty((2, len(stages)), np.int32)
    keys = stages + 0  # a copy, in which -0.0 is 0.0
    rank_by_key(keys, stages.__getitem__, places, compiled=True)
    order[places] = np.arange(len(stages), dtype=np.int32)
    return order, places
