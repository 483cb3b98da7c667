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
from .pools import PooledMatrix

MAX_COLUMNS = 4000
_MAX_ENTRIES = 40_000_000
_EXACT = 2.0**52  # floats hold the integers up to here
_MAX_FACTOR = 1 << 16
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
        integers = np.int64 if sum(map(abs, values)) * _MAX_FACTOR**2 < 1 << 62 else object
        image = np.array(values, integers) @ images[places[inside]]
        rest = {number: vector[number] for number in numbers[~inside].tolist()}
        return rest | _sparse(self.columns, image)


def _sparse(numbers: Array, values: Array) -> Vector:
    kept = np.flatnonzero(values)
    return dict(zip(numbers[kept].tolist(), values[kept].tolist()))


def shortened(
    matrix: PooledMatrix, columns: Array, levels: Array
) -> tuple[Basis, list[Vector]] | None:
    """A better basis for these columns, and their new values; None if none is found.

    A column only gains columns of its own level or below, so the filtration is kept.
    """
    vectors = list(map(matrix.column, columns))
    rows = np.array(sorted(set().union(*vectors)))
    largest = max((abs(value) for vector in vectors for value in vector.values()), default=0)
    if largest < 2 or len(rows) * largest**2 > _EXACT or len(rows) * len(columns) > _MAX_ENTRIES:
        return None
    dense = np.zeros((len(columns), len(rows)))
    for line, vector in zip(dense, vectors):
        line[np.searchsorted(rows, list(vector))] = list(vector.values())
    new, old = (np.eye(len(columns), dtype=np.int64) for _ in range(2))
    state = np.zeros(3, np.int64)
    arguments = dense @ dense.T, levels[columns], new, old, state
    while call(_shorten, arguments, compiled=True) == PAUSED:
        pass
    if not state[_STEPS] or np.abs(new).sum(axis=1).max() * float(largest) > _EXACT:
        return None
    return Basis(columns, new, old), [_sparse(rows, x) for x in (new @ dense).astype(np.int64)]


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
