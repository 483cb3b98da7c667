"""The differential of the critical complex in any degree, and its echelon form over Z or Z/p.

Chains lie in one *pool* of integers. A chain at place p is its length and then its (row,
coefficient) pairs, last row first. A *handle* is 2p for that chain, 2p + 1 for its negative and 0
for zero, so that chains which differ by a sign share their memory.
"""

from functools import cached_property, partial
from typing import Any

import numpy as np

from ...compiled.jit import FULL, OVERFLOW, helper, highest_bit, prefetch, with_room
from ...lattices.vectors import Vector
from .critical import Critical
from .field import CODES, GHOST, PAIRED, steps
from .grid import Array, Grid, borrow, incidence, kinds


class Boundaries:
    """The matrix of d' from the critical cubes `above` to those `below`, indexed by rank.

    Only the `rows` and `columns` that are flagged are computed. With `tagged`, the rows move down
    by the number of columns, and column c gets a 1 in row c, which records how it is combined.
    """

    def __init__(
        self,
        below: Critical,
        above: Critical,
        rows: Array,
        columns: Array,
        tagged: bool = False,
        space: Array | None = None,
    ) -> None:
        self._grid, self._below, self._above = below.grid, below, above
        self._rows, self._columns, self._tagged = rows, columns, tagged
        self._height = len(below) + tagged * len(above)
        self._stride = len(kinds(self._grid.dimension, below.degree))
        room = 16 * (len(below) + len(above)) + (self._grid.size if self._grid.compiled else 64)
        with_room(partial(self._attempt, space), room, self._grid.compiled)

    def chain(self, handle: int) -> Vector:
        place = int(handle) >> 1
        entries = self._pool[place + 1 : place + 1 + 2 * self._pool[place]]
        return dict(
            zip(entries[::2].tolist(), (-entries if handle & 1 else entries)[1::2].tolist())
        )

    def _attempt(self, space: Array | None, room: int, integers: Any, limit: Any) -> int:
        grid, below, above = self._grid, self._below, self._above
        self._pool = np.empty(room, integers)
        self._pool[0], self._used = 0, 1  # the chain of handle 0 is empty
        self.handles = np.zeros(len(above), np.int32)
        if 3 * self._height >= room:
            return FULL
        if not self._columns.any():
            return self._used
        starts, rules = _rules(grid, below.degree)
        row_kinds = np.array(kinds(grid.dimension, below.degree), np.int64)
        memo = borrow(space, grid.size * self._stride)
        grid.run(_start_memo, below.field, row_kinds, starts, memo)
        kept = self._rows[below.ranks]
        cubes = below.cubes[kept]
        slots = (cubes >> grid.dimension) * self._stride
        slots += row_kinds.searchsorted(cubes & (len(below.field) - 1))
        memo[slots] = self._unit_chains(below.ranks[kept] + self._height - len(below))
        del kept, cubes, slots
        if self._tagged:
            self.handles[self._columns] = self._unit_chains(np.flatnonzero(self._columns))
        columns = above.cubes, above.ranks, self._columns, self.handles
        tables = grid.dimension, self._stride, rules, memo, np.empty(room // 16, np.int32)
        self._used = grid.run(_boundaries, *columns, *tables, self._pool, self._used, limit)
        return self._used

    def _unit_chains(self, rows: Array) -> Array:
        start, self._used = self._used, self._used + 3 * len(rows)
        self._pool[start : self._used] = 1
        self._pool[start + 1 : self._used : 3] = rows
        return np.arange(2 * start, 2 * self._used, 6, dtype=np.int32)


class Echelon(Boundaries):
    """The same matrix, reduced column by column until no two end in the same row.

    For each row, `owners` has the handle of the column that ends there and `claims` the column
    that first did, or -1. Euclid's algorithm may hand a row to a later column with a smaller
    entry: `swaps` lists each (row, that column, handle of the owner before). `prime` 0 means Z.
    """

    def __init__(
        self,
        below: Critical,
        above: Critical,
        rows: Array,
        columns: Array,
        prime: int,
        tagged: bool = False,
        space: Array | None = None,
    ) -> None:
        self._prime = prime
        super().__init__(below, above, rows, columns, tagged, space)

    def _attempt(self, space: Array | None, room: int, integers: Any, limit: Any) -> int:
        used = super()._attempt(space, room, integers, limit)
        if used < 0:
            return used
        height = self._height
        self.owners, self.claims = np.zeros(height, np.int32), np.full(height, -1, np.int32)
        swaps, count = np.empty((room // 64 + 1, 3), np.int32), np.zeros(1, np.int64)
        column = np.zeros(height, integers), np.zeros((3, (height >> 5) + 1), np.int64)
        results = self.owners, self.claims, swaps, count
        used = self._grid.run(
            _reduce, self.handles, self._prime, *column, *results, self._pool, used, limit
        )
        self.swaps = swaps[: count[0]].copy()
        return used

    @cached_property
    def blocked_rows(self) -> Array:
        """The rows whose last owner has a pivot that is not a unit."""
        rows = np.flatnonzero(self.owners)
        if self._prime:
            return rows[:0]
        return rows[np.abs(self._pool[(self.owners[rows] >> 1) + 2]) != 1]


def _rules(grid: Grid, degree: int) -> tuple[Array, Array]:
    """How f of a cube of this degree, and d' of a cube of the next, is a sum of values of f.

    f is kept in a memo, with the kinds of one position side by side. A rule is its length and then
    (offset in the memo, 1 if subtracted) pairs. Rule k is d' for the kind k. The first result
    gives, by kind and code, the memo's entry at the start: ~rule for a source or a ghost, else 0.
    """
    dimension, row_kinds = grid.dimension, kinds(grid.dimension, degree)
    starts = np.zeros((len(row_kinds), 256), np.int32)
    rules = np.zeros(((1 << dimension) + len(row_kinds) * CODES, 4 * degree + 5), np.int64)

    def write(rule: int, terms: list[tuple[int, int]]) -> None:
        rules[rule, : 1 + 2 * len(terms)] = [len(terms), *(x for o, k in terms for x in (o, k < 0))]

    faces = {
        kind: [(p * len(row_kinds) + row_kinds.index(face), k) for face, p, k in grid.faces(kind)]
        for kind in kinds(dimension, degree + 1)
    }
    for kind, terms in faces.items():
        write(kind, terms)
    jumps, strides = steps(grid).tolist(), grid.strides.tolist()
    for index, kind in enumerate(row_kinds):
        sums = {}
        for axis in range(dimension):
            target = kind | 1 << axis
            for side in (0, 1):
                if axis in grid.periodic_axes:
                    code = GHOST + 2 * axis + side
                    sums[code] = [(jumps[code] * len(row_kinds), 1)]
                if target != kind:
                    own = side * strides[axis] * len(row_kinds) + index
                    sign = -incidence(target, axis, side)
                    others = [(slot - own, sign * k) for slot, k in faces[target] if slot != own]
                    sums[PAIRED + 2 * axis + side] = others
        for code, terms in sums.items():
            rule = (1 << dimension) + index * CODES + code
            starts[index, code] = ~rule
            write(rule, terms)
    return starts, rules


def _start_memo(field: Array, kinds: Array, starts: Array, memo: Array) -> None:
    size = len(memo) // len(kinds)
    for begin in range(0, size, 1024):
        for index in range(len(kinds)):
            codes, table = field[kinds[index], begin:], starts[index]
            slots = memo[begin * len(kinds) + index :]
            for i in range(min(1024, size - begin)):
                slots[np.uint32(i * len(kinds))] = table[codes[i]]


@helper
def _add(pool: Array, one: int, other: int, place: int, limit: int) -> int:
    """Write the sum of two non-zero chains at `place`. Gives the end of it, FULL or OVERFLOW."""
    i, j, end = (one >> 1) + 1, (other >> 1) + 1, place + 1
    i_stop, j_stop = i + 2 * pool[i - 1], j + 2 * pool[j - 1]
    if end + (i_stop - i) + (j_stop - j) > len(pool):
        return FULL
    i_sign, j_sign = -1 if one & 1 else 1, -1 if other & 1 else 1
    while i < i_stop or j < j_stop:
        i_row = pool[np.uint32(i)] if i < i_stop else -1
        j_row = pool[np.uint32(j)] if j < j_stop else -1
        value = 0
        if i_row >= j_row:
            value += i_sign * pool[np.uint32(i + 1)]
            i += 2
        if j_row >= i_row:
            value += j_sign * pool[np.uint32(j + 1)]
            j += 2
        if abs(value) >= limit:
            return OVERFLOW
        if value:
            pool[np.uint32(end)], pool[np.uint32(end + 1)] = max(i_row, j_row), value
            end += 2
    pool[place] = int(end - place) >> 1
    return end


def _boundaries(
    cubes: Array,
    ranks: Array,
    wanted: Array,
    handles: Array,
    dimension: int,
    stride: int,
    rules: Array,
    memo: Array,
    stack: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    """Add d' of each wanted cube to its handle, by a depth-first search that memoises f."""
    for i in range(len(cubes)):
        soon = ranks[min(i + 16, len(ranks) - 1)]
        prefetch(wanted, soon)
        prefetch(handles, soon)
        if not wanted[ranks[i]]:
            continue
        depth = 0
        stack[0] = (cubes[i] >> dimension) * stride
        while depth >= 0:
            slot = stack[np.uint32(depth)]
            rule = rules[
                np.uint32(~memo[np.uint32(slot)] if depth else cubes[i] % (1 << dimension))
            ]
            missing = -1
            for term in range(rule[0]):
                face = slot + rule[2 * term + 1]
                missing = face if memo[np.uint32(face)] < 0 else missing
            if missing >= 0:
                depth += 1
                if depth == len(stack):
                    return FULL
                stack[np.uint32(depth)] = missing
                continue
            total, start = 0 if depth else handles[ranks[i]], used
            for term in range(rule[0]):
                handle = memo[np.uint32(slot + rule[2 * term + 1])]
                handle = handle ^ rule[2 * term + 2] if handle else 0
                if not total or not handle:
                    total |= handle
                elif total ^ handle == 1:
                    total = 0
                else:
                    end = _add(pool, total, handle, used, limit)
                    if end < 0:
                        return end
                    length = end - used if end > used + 1 else 0
                    if used > start:  # the sum takes the place of the partial sum before it
                        for k in range(length):
                            pool[np.uint32(start + k)] = pool[np.uint32(used + k)]
                    total, used = 2 * start if length else 0, start + length
            if depth:
                memo[np.uint32(slot)] = total
            else:
                handles[ranks[i]] = total
            depth -= 1
    return used


# The column under reduction is a dense array. Its non-zero rows are the set bits of a tree with
# three levels of 32-bit words, in which the last row is found in three steps.


@helper
def _put(column: Array, bits: Array, row: int, value: int) -> None:
    column[np.uint32(row)] = value
    if value:
        bits[0, np.uint32(row >> 5)] |= 1 << (row & 31)
        bits[1, np.uint32(row >> 10)] |= 1 << (row >> 5 & 31)
        bits[2, np.uint32(row >> 15)] |= 1 << (row >> 10 & 31)
    else:
        for level in range(3):
            bits[level, np.uint32(row >> 5)] &= ~(1 << (row & 31))
            row >>= 5
            if bits[level, np.uint32(row)]:
                break


@helper
def _last_row(bits: Array, bound: int) -> int:
    """The last non-zero row, which is known to be at most `bound`, or -1."""
    for top in range(bound >> 15, -1, -1):
        if bits[2, np.uint32(top)]:
            row = top
            for level in range(2, -1, -1):
                row = row << 5 | highest_bit(bits[level, np.uint32(row)])
            return row
    return -1


@helper
def _accumulate(
    column: Array,
    bits: Array,
    owners: Array,
    pool: Array,
    place: int,
    factor: int,
    prime: int,
    limit: int,
) -> bool:
    """Add a multiple of a chain to the column. False if a coefficient grows too large."""
    for entry in range(place + 1, place + 1 + 2 * pool[place], 2):
        row = pool[np.uint32(entry)]
        value = column[np.uint32(row)] + factor * pool[np.uint32(entry + 1)]
        if prime and 2 * abs(value) > prime:
            value = (value + prime // 2) % prime - prime // 2
        if abs(value) >= limit:
            return False
        _put(column, bits, row, value)
        prefetch(pool, owners[np.uint32(row)] >> 1)  # the row may be the next pivot
    return True


@helper
def _look_ahead(handles: Array, number: int, column: Array, owners: Array, pool: Array) -> None:
    """The pool is not in the order of the columns, so fetch what the coming ones will need."""
    if number + 24 < len(handles):
        prefetch(pool, handles[number + 24] >> 1)
        place = handles[number + 16] >> 1
        for entry in range(place + 1, place + 1 + 2 * pool[place], 2):
            prefetch(owners, pool[np.uint32(entry)])
            prefetch(column, pool[np.uint32(entry)])
        place = handles[number + 8] >> 1
        for entry in range(place + 1, place + 1 + 2 * pool[place], 2):
            prefetch(pool, owners[np.uint32(pool[np.uint32(entry)])] >> 1)


def _reduce(
    handles: Array,
    prime: int,
    column: Array,
    bits: Array,
    owners: Array,
    claims: Array,
    swaps: Array,
    swap_count: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    """Reduce the columns in order. Modulo a prime, Euclid runs on the residues nearest to 0."""
    for number in range(len(handles)):
        _look_ahead(handles, number, column, owners, pool)
        place = handles[number] >> 1
        if not place:
            continue
        row, factor = pool[place + 1], 1
        if not owners[row] and abs(pool[place + 2]) == 1:
            owners[row], claims[row] = 2 * place, number
            continue
        while True:
            if not _accumulate(column, bits, owners, pool, place, factor, prime, limit):
                return OVERFLOW
            row = _last_row(bits, row)
            if row < 0:
                break
            place = owners[row] >> 1
            if place and abs(column[row]) >= abs(pool[place + 2]):
                pivot = pool[place + 2]
                factor = -column[row] * pivot if abs(pivot) == 1 else -(column[row] // pivot)
                continue
            # The column takes over the row, and the reduction goes on with the owner, if any.
            start, last = used, row
            used += 1
            while last >= 0:
                if used + 2 > len(pool):
                    return FULL
                pool[used], pool[used + 1] = last, column[last]
                used += 2
                _put(column, bits, last, 0)
                last = _last_row(bits, last)
            pool[start], owners[row] = int(used - start) >> 1, 2 * start
            if not place:
                claims[row] = number
                break
            swap = swap_count[0]
            if swap == len(swaps):
                return FULL
            swaps[swap, 0], swaps[swap, 1], swaps[swap, 2] = row, number, 2 * place
            swap_count[0], factor = swap + 1, 1
    return used
