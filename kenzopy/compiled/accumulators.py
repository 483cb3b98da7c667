"""The column under reduction: a dense array, and a tree of bits that marks its non-zero rows.

Bit r of the lowest level stands for row r, and each bit above for a word below that is not zero.
So the last row is found in three steps.
"""

from typing import Any

import numpy as np

from .jit import FULL, Array, helper, highest_bit, prefetch
from .pools import (
    ENTRY,
    HEADER,
    close_vector,
    coefficient_at,
    end_of,
    place_of,
    row_at,
    write_entry,
)

_LEVELS = 3
_SHIFT = 5  # a word holds 2^_SHIFT bits
_MASK = (1 << _SHIFT) - 1


def accumulator(height: int, integers: Any) -> tuple[Array, Array]:
    """The arrays `column` and `bits` of a zero column."""
    return np.zeros(height, integers), np.zeros((_LEVELS, (height >> _SHIFT) + 1), np.int64)


@helper
def _bit(row: int) -> int:
    """The bit of a row in its word. In the interpreter, a 32-bit row would wrap at bit 31."""
    return 1 << int(row & _MASK)


@helper
def put(column: Array, bits: Array, row: int, value: int) -> None:
    column[np.uint32(row)] = value
    if value:
        for level in range(_LEVELS):
            bits[level, np.uint32(row >> _SHIFT)] |= _bit(row)
            row >>= _SHIFT
    else:
        for level in range(_LEVELS):
            bits[level, np.uint32(row >> _SHIFT)] &= ~_bit(row)
            row >>= _SHIFT
            if bits[level, np.uint32(row)]:
                break


@helper
def last_row(bits: Array, bound: int) -> int:
    """The last non-zero row, which is known to be at most `bound`, or -1."""
    for top in range(bound >> _LEVELS * _SHIFT, -1, -1):
        if bits[_LEVELS - 1, np.uint32(top)]:
            row = top
            for level in range(_LEVELS - 1, -1, -1):
                row = row << _SHIFT | highest_bit(bits[level, np.uint32(row)])
            return row
    return -1


@helper
def accumulate(
    column: Array,
    bits: Array,
    owners: Array,
    pool: Array,
    place: int,
    factor: int,
    prime: int,
    limit: int,
) -> bool:
    """Add a multiple of the vector at `place`. False if a coefficient grows too large.

    Modulo a prime, the residues are those nearest to 0.
    """
    for entry in range(place + HEADER, end_of(pool, place), ENTRY):
        row = row_at(pool, entry)
        value = column[np.uint32(row)] + factor * coefficient_at(pool, entry)
        if prime and 2 * abs(value) > prime:
            value = (value + prime // 2) % prime - prime // 2
        if abs(value) >= limit:
            return False
        put(column, bits, row, value)
        prefetch(pool, place_of(owners[np.uint32(row)]))  # the row may be the next pivot
    return True


@helper
def drain(column: Array, bits: Array, row: int, pool: Array, place: int) -> int:
    """Move the column, which ends in `row`, to `place` in the pool. Gives its end, or FULL."""
    end = place + HEADER
    while row >= 0:
        if end + ENTRY > len(pool):
            return FULL
        end = write_entry(pool, end, row, column[np.uint32(row)])
        put(column, bits, row, 0)
        row = last_row(bits, row)
    close_vector(pool, place, end)
    return end
