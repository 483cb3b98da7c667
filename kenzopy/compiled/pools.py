"""Sparse integer vectors in one array, the *pool*. Only this file knows its layout:

    place:  length | row, coefficient | row, coefficient | ...        the last row comes first

An *entry* is the index of such a pair. A vector's *handle* is its place shifted left by one bit,
which is set for the negative, so vectors that differ by a sign share their memory. The empty vector
lies at place 0, and so the handle 0 is zero. A vector is written at the end and never changed.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..lattices.vectors import Vector
from .jit import FULL, OVERFLOW, Array, call, helper, integers_for, with_room

HEADER, ENTRY = 1, 2  # the words before a vector's entries, and those of each entry
NEGATED = 1  # the bit of a handle that gives the sign


@helper
def place_of(handle: Any) -> Any:
    return handle >> 1


@helper
def handle_of(place: Any) -> Any:
    return place << 1


@helper
def words_for(entries: Any) -> Any:
    """The size of a vector with this many entries."""
    return HEADER + ENTRY * entries


@helper
def end_of(pool: Array, place: int) -> int:
    """The entries of a vector are `range(place + HEADER, end_of(pool, place), ENTRY)`."""
    return place + HEADER + ENTRY * pool[np.uint32(place)]


@helper
def row_at(pool: Array, entry: int) -> int:
    return pool[np.uint32(entry)]


@helper
def coefficient_at(pool: Array, entry: int) -> int:
    return pool[np.uint32(entry + 1)]


@helper
def write_entry(pool: Array, entry: int, row: int, coefficient: int) -> int:
    """Gives the next entry."""
    pool[np.uint32(entry)], pool[np.uint32(entry + 1)] = row, coefficient
    return entry + ENTRY


@helper
def close_vector(pool: Array, place: int, end: int) -> None:
    """Finish the vector whose entries were written up to `end`."""
    pool[np.uint32(place)] = int(end - place - HEADER) // ENTRY


@helper
def add_vectors(pool: Array, one: int, other: int, place: int, limit: int) -> int:
    """Write the sum of two handles at `place`. Gives the end of it, FULL or OVERFLOW."""
    i, j, end = place_of(one) + HEADER, place_of(other) + HEADER, place + HEADER
    i_stop, j_stop = end_of(pool, place_of(one)), end_of(pool, place_of(other))
    if end + (i_stop - i) + (j_stop - j) > len(pool):
        return FULL
    i_sign, j_sign = -1 if one & NEGATED else 1, -1 if other & NEGATED else 1
    while i < i_stop or j < j_stop:
        i_row = row_at(pool, i) if i < i_stop else -1
        j_row = row_at(pool, j) if j < j_stop else -1
        value = 0
        if i_row >= j_row:
            value += i_sign * coefficient_at(pool, i)
            i += ENTRY
        if j_row >= i_row:
            value += j_sign * coefficient_at(pool, j)
            j += ENTRY
        if abs(value) >= limit:
            return OVERFLOW
        if value:
            end = write_entry(pool, end, max(i_row, j_row), value)
    close_vector(pool, place, end)
    return end


class Pool:
    """The array `words`, of which the first `used` are taken. It grows when a kernel asks.

    When a coefficient reaches `limit`, the words become Python integers and kernels go on in the
    interpreter. A pool that is `bounded` raises OverflowError instead.
    """

    def __init__(self, room: int, compiled: bool, bounded: bool = False) -> None:
        self.compiled, self._bounded = compiled, bounded
        integers, self.limit = integers_for(compiled)
        self.words: Array = np.zeros(words_for(0), integers)
        self.used = len(self.words)
        self._append(0, room)

    def extend(self, attempt: Callable[[], int]) -> None:
        """Repeat `attempt`, with more room or larger integers, until it gives the new `used`."""
        self._with_room(attempt, len(self.words))

    def run(self, kernel: Callable[..., int], *arguments: Any) -> int:
        """Call a kernel whose last arguments are `pool, used, limit`."""
        return call(kernel, (*arguments, self.words, self.used, self.limit), self.compiled)

    def _with_room(self, attempt: Callable[[], int], room: int) -> None:
        def resized(room: int, integers: Any, limit: Any) -> int:
            if self._bounded and integers is object:
                raise OverflowError("a coefficient is too large for the kernels")
            if room > len(self.words) or integers != self.words.dtype:
                words = np.empty(max(room, len(self.words)), integers)
                words[: self.used] = self.words[: self.used]
                self.words, self.limit = words, limit
            return attempt()

        self.used = with_room(resized, room, not self.words.dtype.hasobject)

    def _append(self, count: int, room: int = 0, largest: int = 0) -> int:
        """Take `count` words for coefficients up to `largest`. Gives the place of the first."""
        start, end = self.used, self.used + count
        self._with_room(
            lambda: OVERFLOW if largest >= self.limit else FULL if end > len(self.words) else end,
            max(room, end, len(self.words)),
        )
        return start

    def units(self, rows: Array) -> Array:
        """Store the unit vector of each row, and give the handles."""
        size = words_for(1)
        start = self._append(size * len(rows))
        self.words[start : self.used] = 1  # the lengths and the coefficients
        self.words[start + HEADER : self.used : size] = rows
        return np.arange(handle_of(start), handle_of(self.used), handle_of(size), dtype=np.int32)

    def store(self, lengths: Array, rows: Array, coefficients: Array) -> Array:
        """Store vectors whose entries are listed one vector after another, and give the handles."""
        sizes, vectors = words_for(lengths), np.repeat(np.arange(len(lengths)), lengths)
        largest = max(int(coefficients.max(initial=0)), -int(coefficients.min(initial=0)))
        start = self._append(int(sizes.sum()), largest=largest)
        places = start + sizes.cumsum() - sizes
        entries = start + HEADER * (vectors + 1) + ENTRY * np.arange(len(rows))
        order = np.argsort(vectors * (int(rows.max(initial=0)) + 1) - rows, kind="stable")
        self.words[places] = lengths
        self.words[entries], self.words[entries + 1] = rows[order], coefficients[order]
        return np.where(lengths, handle_of(places), 0).astype(np.int32)

    def vector(self, handle: int) -> Vector:
        place = place_of(int(handle))
        entries = self.words[place + HEADER : end_of(self.words, place)]
        rows, coefficients = entries.reshape(-1, ENTRY).T
        signed = -coefficients if handle & NEGATED else coefficients
        return dict(zip(rows.tolist(), signed.tolist()))

    def entries(self, handles: Array) -> tuple[Array, Array, Array]:
        """The inverse of `store`: the lengths, the rows and the coefficients of these vectors."""
        lengths = self.words[place_of(handles)].astype(np.intp)
        firsts = place_of(handles) + HEADER - ENTRY * (lengths.cumsum() - lengths)
        entries = np.repeat(firsts, lengths) + ENTRY * np.arange(lengths.sum())
        signs = np.repeat(np.where(handles & NEGATED, -1, 1), lengths)
        return lengths, self.words[entries].astype(np.intp), signs * self.words[entries + 1]

    def last_rows(self, handles: Array) -> Array:
        """The last row of each of these vectors, none of which is zero."""
        return self.words[place_of(handles) + HEADER].astype(np.intp)

    def pivot_sizes(self, handles: Array) -> Array:
        """The absolute value of the coefficient in the last row of each of these vectors."""
        return np.abs(self.words[place_of(handles) + HEADER + 1])


class PooledMatrix(NamedTuple):
    """A matrix with rows 0..height-1, by the handle of each column."""

    pool: Pool
    handles: Array
    height: int

    @classmethod
    def of(cls, columns: Sequence[Vector], height: int, pool: Pool) -> "PooledMatrix":
        lengths = np.fromiter(map(len, columns), np.int64, len(columns))
        rows = np.fromiter(chain.from_iterable(columns), np.int64)
        values = np.fromiter(chain.from_iterable(map(dict.values, columns)), object)
        return cls(pool, pool.store(lengths, rows, values), height)

    def column(self, number: int) -> Vector:
        return self.pool.vector(self.handles[number])
