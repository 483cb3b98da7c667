"""The echelon form of a matrix in a pool, over Z or Z/p."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..lattices.echelon import UNPAIRED, DictEchelon, Echelon
from ..lattices.vectors import Vector
from .accumulators import accumulate, accumulator, drain, last_row
from .jit import FULL, OVERFLOW, Array, helper, prefetch
from .pauses import PAUSED, WORK_PER_CALL
from .pools import (
    ENTRY,
    HEADER,
    Pool,
    PooledMatrix,
    coefficient_at,
    end_of,
    handle_of,
    place_of,
    row_at,
    words_for,
)

_WORDS_PER_SWAP = 64  # swaps are rare, and their table grows with the pool
_ROOM_PER_WORD = 4  # the pool to start with, as a multiple of the matrix
_AHEAD = 8  # columns between the steps of fetching ahead
_NEXT, _USED, _SWAPS = range(3)  # the state of a paused kernel


class PooledEchelon(Echelon):
    """The echelon form by the kernel. New owners go into the pool of the matrix.

    With `units_only`, which needs a bounded pool, a pivot that is no unit counts as an overflow.
    """

    def __init__(self, matrix: PooledMatrix, prime: int = 0, units_only: bool = False) -> None:
        self.prime, self.pool, self._units_only = prime, matrix.pool, units_only and not prime
        self.pool.extend(partial(self._attempt, matrix))
        self.blocked_rows = []
        if not prime:
            rows = np.flatnonzero(self.owners)
            self.blocked_rows = rows[self.pool.pivot_sizes(self.owners[rows]) != 1].tolist()

    def vector(self, handle: int) -> Vector:
        return self.pool.vector(handle)

    def _attempt(self, matrix: PooledMatrix) -> int:
        pool, handles, height = matrix
        self.owners, self.claims = np.zeros(height, np.int32), np.full(height, UNPAIRED, np.int32)
        swaps = np.empty((len(pool.words) // _WORDS_PER_SWAP + 1, 3), np.int32)
        state = np.array([0, pool.used, 0], np.int64)
        column, bits = accumulator(height, pool.words.dtype)
        arguments = handles, self.prime, self._units_only, column, bits, self.owners, self.claims
        while (used := pool.run(_reduce, *arguments, swaps, state)) == PAUSED:
            pass
        self._swaps = swaps[: state[_SWAPS]].copy()
        return used

    @property
    def swaps(self) -> list[list[int]]:  # type: ignore[override]
        return self._swaps.tolist()


def compiled_echelon(columns: Sequence[Vector], height: int, prime: int = 0) -> Echelon:
    """The echelon form of columns in dicts: by the kernel, unless their entries grow too large."""
    room = _ROOM_PER_WORD * words_for(len(columns) + sum(map(len, columns)))
    try:
        pool = Pool(room, compiled=True, bounded=True)
        return PooledEchelon(PooledMatrix.of(columns, height, pool), prime)
    except OverflowError:
        return DictEchelon(columns, height, prime)


@helper
def look_ahead(handles: Array, number: int, column: Array, owners: Array, pool: Array) -> None:
    """The pool is not in the order of the columns, so fetch what the coming ones will need."""
    if number + 3 * _AHEAD < len(handles):
        prefetch(pool, place_of(handles[number + 3 * _AHEAD]))
        place = place_of(handles[number + 2 * _AHEAD])
        for entry in range(place + HEADER, end_of(pool, place), ENTRY):
            prefetch(owners, row_at(pool, entry))
            prefetch(column, row_at(pool, entry))
        place = place_of(handles[number + _AHEAD])
        for entry in range(place + HEADER, end_of(pool, place), ENTRY):
            prefetch(pool, place_of(owners[np.uint32(row_at(pool, entry))]))


def _reduce(
    handles: Array,
    prime: int,
    units_only: bool,
    column: Array,
    bits: Array,
    owners: Array,
    claims: Array,
    swaps: Array,
    state: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    """Reduce the columns in order, up to sign. Euclid's algorithm serves modulo a prime too."""
    used, work = int(state[_USED]), 0
    for number in range(state[_NEXT], len(handles)):
        if work > WORK_PER_CALL:
            state[_NEXT], state[_USED] = number, used
            return PAUSED
        look_ahead(handles, number, column, owners, pool)
        place = place_of(handles[number])
        if not place:
            continue
        row, factor = row_at(pool, place + HEADER), 1
        if not owners[row] and abs(coefficient_at(pool, place + HEADER)) == 1:
            owners[row], claims[row] = handle_of(place), number
            continue
        while True:
            if not accumulate(column, bits, owners, pool, place, factor, prime, limit):
                return OVERFLOW
            work += int(end_of(pool, place) - place)
            row = last_row(bits, row)
            if row < 0:
                break
            place = place_of(owners[row])
            if place and abs(column[row]) >= abs(coefficient_at(pool, place + HEADER)):
                pivot = coefficient_at(pool, place + HEADER)
                factor = -column[row] * pivot if abs(pivot) == 1 else -(column[row] // pivot)
                continue
            if units_only and abs(column[row]) != 1:
                return OVERFLOW
            # The column takes over the row, and the reduction goes on with the owner, if any.
            owners[row] = handle_of(used)
            used = drain(column, bits, row, pool, used)
            if used == FULL:
                return FULL
            if not place:
                claims[row] = number
                break
            swap = state[_SWAPS]
            if swap == len(swaps):
                return FULL
            swaps[swap, 0], swaps[swap, 1], swaps[swap, 2] = row, number, handle_of(place)
            state[_SWAPS], factor = swap + 1, 1
    return used
