"""A change of basis that makes the columns of a dense matrix short.

Each elimination multiplies entries, so a few hundred of them in a dense matrix leave numbers that
no Smith form can digest. But the columns span a lattice with short vectors, and subtracting from
each column the multiple of another that shortens it most keeps the entries near 10.
"""

from typing import NamedTuple

import numpy as np

from ..lattices.vectors import Vector
from .jit import Array, call
from .pauses import PAUSED, WORK_PER_CALL
from .pools import Pool, PooledMatrix

GROWTH = 8  # when the entries have grown so many times, the columns should be shortened
_MAX_COLUMNS = 4000
_MAX_ENTRIES = 40_000_000
_EXACT = 2.0**52  # floats hold the integers up to here
_MAX_FACTOR = 1 << 12
_NEXT, _SHORT, _STEPS = range(3)  # the next column, how many in a row were short, and the steps


class Basis(NamedTuple):
    """New cells under the numbers of these old `columns`: a row of `new` has their coefficients.

    `old` is the inverse, transposed.
    """

    columns: Array
    new: Array
    old: Array

    def in_old_cells(self, vector: Vector) -> Vector:
        return self._changed(vector, self.new)

    def in_new_cells(self, vector: Vector) -> Vector:
        return self._changed(vector, self.old.T)

    def _changed(self, vector: Vector, images: Array) -> Vector:
        numbers = np.fromiter(vector, np.intp)
        places = np.searchsorted(self.columns, numbers).clip(max=len(self.columns) - 1)
        inside = self.columns[places] == numbers
        values = [vector[number] for number in numbers[inside].tolist()]
        rows = images[places[inside]]
        integers = (
            np.int64
            if sum(map(abs, values)) * int(np.abs(rows).max(initial=1)) < 1 << 62
            else object
        )
        image = np.array(values, integers) @ rows
        rest = {number: vector[number] for number in numbers[~inside].tolist()}
        return rest | _sparse(self.columns, image)


def _sparse(numbers: Array, values: Array) -> Vector:
    kept = np.flatnonzero(values)
    return dict(zip(numbers[kept].tolist(), values[kept].tolist()))


class Block:
    """Some columns of a matrix in dense form, and the basis that operations on them lead to."""

    def __init__(self, columns: Array, rows: Array, dense: Array) -> None:
        self._rows, self._dense = rows, dense
        self.basis = Basis(columns, *(np.eye(len(columns), dtype=np.int64) for _ in range(2)))

    @classmethod
    def of(cls, matrix: PooledMatrix, columns: Array) -> "Block | None":
        """None if the columns are short already, or too large to be dense."""
        if not 1 < len(columns) <= _MAX_COLUMNS:
            return None
        lengths, entries, values = matrix.pool.entries(matrix.handles[columns])
        rows, largest = np.flatnonzero(np.bincount(entries)), int(np.abs(values).max())
        is_exact = max(len(rows) * largest, len(columns) * _MAX_FACTOR**2) * largest <= _EXACT
        if largest == 1 or not is_exact or len(rows) * len(columns) > _MAX_ENTRIES:
            return None
        dense = np.zeros((len(columns), len(rows)))
        dense[np.repeat(np.arange(len(columns)), lengths), np.searchsorted(rows, entries)] = values
        return cls(columns, rows, dense)

    def store(self, pool: Pool) -> Array:
        """Put the columns as they are now into a pool, and give the handles."""
        dense, rows = self._dense[:, ::-1], self._rows[::-1]
        lengths, filled = np.count_nonzero(dense, axis=1), np.nonzero(dense)
        return pool.store(lengths, rows[filled[1]], dense[filled].astype(np.int64))

    def shorten(self, levels: Array) -> bool:
        """Whether any column could be shortened. It gains only columns of its level or below."""
        (columns, new, old), state = self.basis, np.zeros(3, np.int64)
        arguments = self._dense @ self._dense.T, levels[columns], new, old, state
        while call(_shorten, arguments, compiled=True) == PAUSED:
            pass
        self._dense = new @ self._dense
        return bool(state[_STEPS])

    def divide(self) -> Array:
        """Clear the rows of entries that divide all others, until the entries have grown.

        This is the elimination of a unit, but for a common factor, and so the pivot's column
        stays. Gives the columns that have no pivot yet.
        """
        dense, (columns, new, old) = self._dense, self.basis
        is_open, ceiling = np.ones(len(columns), bool), GROWTH * np.abs(dense).max()
        while (sizes := np.abs(dense) * is_open[:, None]).any() and sizes.max() <= ceiling:
            least = sizes.min(where=sizes > 0, initial=np.inf)
            if (sizes.astype(np.int64) % int(least)).any():
                break
            places = np.argwhere(sizes == least)
            i, j = places[
                (sizes.sum(axis=1)[places[:, 0]] * sizes.sum(axis=0)[places[:, 1]]).argmin()
            ]
            factors = (dense[:, j] / dense[i, j] * is_open).astype(np.int64)
            factors[i] = 0
            if np.abs(factors).max() * np.abs(new[i]).max() >= _MAX_FACTOR:
                break
            dense -= np.outer(factors, dense[i])
            new -= np.outer(factors, new[i])
            old[i] += factors @ old
            is_open[i] = False
        return columns[is_open]


def _shorten(gram: Array, levels: Array, new: Array, old: Array, state: Array) -> int:
    """Go round the columns until none can be shortened. `gram` holds their scalar products."""
    size, work = len(gram), 0
    while state[_SHORT] < size:
        if work > WORK_PER_CALL:
            return PAUSED
        i, before = state[_NEXT], state[_STEPS]
        while True:
            gain, best, factor = 0.0, 0, 0
            work += size
            for j in range(size):
                if 2 * abs(gram[i, j]) > gram[j, j] and j != i and levels[j] <= levels[i]:
                    q = np.rint(gram[i, j] / gram[j, j])
                    if q * (2 * gram[i, j] - q * gram[j, j]) > gain and abs(q) < _MAX_FACTOR:
                        gain, best, factor = q * (2 * gram[i, j] - q * gram[j, j]), j, int(q)
            if not factor:
                break
            length, largest = gram[i, i] - gain, 0
            for k in range(size):
                gram[i, k] -= factor * gram[best, k]
                new[i, k] -= factor * new[best, k]
                old[best, k] += factor * old[i, k]
                largest |= abs(new[i, k]) | abs(old[best, k])
            gram[i, i] = length
            state[_STEPS] += 1
            if largest >= _MAX_FACTOR:
                return 0
        if state[_STEPS] > before:
            state[_SHORT] = 0
            for k in range(size):
                gram[k, i] = gram[i, k]
        state[_NEXT], state[_SHORT] = (i + 1) % size, state[_SHORT] + 1
    return 0
