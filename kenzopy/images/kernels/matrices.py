"""The differential of the critical complex in any degree, as a matrix in a pool."""

import numpy as np

from ...compiled.jit import FULL, Array, borrow, lowest_bit, prefetch
from ...compiled.pools import NEGATED, Pool, PooledMatrix, add_vectors, handle_of, words_for
from .critical import Critical
from .field import CODES, GHOST, PAIRED, steps
from .grid import Grid, incidence, kinds

_WORDS_PER_CUBE = 16  # the pool to start with, for each critical cube; it holds the owners too
_WORDS_PER_STEP = 16  # the stack of the search grows with the pool
_LEAST_ROOM = 64
_CHUNK = 1024  # positions whose memo stays in the cache while each kind is written

# A rule is its number of terms, and then for each an offset in the memo and NEGATED or 0.
_OFFSET, _SIGN, _TERM = 1, 2, 2


def critical_matrix(
    below: Critical,
    above: Critical,
    rows: Array,
    columns: Array,
    tagged: bool = False,
    space: Array | None = None,
) -> PooledMatrix:
    """The matrix of d' from the critical cubes `above` to those `below`, indexed by rank.

    Only the `rows` and `columns` that are flagged are computed. With `tagged`, the rows move down
    by the number of columns, and column c gets a 1 in row c, which records how it is combined.
    """
    grid, shift = below.grid, tagged * len(above)
    spare = grid.size if grid.compiled else _LEAST_ROOM
    pool = Pool(_WORDS_PER_CUBE * (len(below) + len(above)) + spare, grid.compiled)
    handles = np.zeros(len(above), np.int32)

    def attempt() -> int:
        starts, rules = _rules(grid, below.degree)
        row_kinds = np.array(kinds(grid.dimension, below.degree), np.int64)
        memo = borrow(space, grid.size * len(row_kinds))
        grid.run(_start_memo, below.field, row_kinds, starts, memo)
        kept = rows[below.ranks]
        cubes = below.cubes[kept]
        slots = (cubes >> grid.dimension) * len(row_kinds)
        slots += row_kinds.searchsorted(cubes & (len(below.field) - 1))
        memo[slots] = pool.units(below.ranks[kept] + shift)
        del kept, cubes, slots
        handles[:] = 0
        if tagged:
            handles[columns] = pool.units(np.flatnonzero(columns))
        stack = np.empty(len(pool.words) // _WORDS_PER_STEP + _LEAST_ROOM, np.int32)
        tables = grid.dimension, len(row_kinds), rules, memo, stack
        return pool.run(_boundaries, above.cubes, above.ranks, columns, handles, *tables)

    if columns.any():
        pool.extend(attempt)
    return PooledMatrix(pool, handles, shift + len(below))


def _rules(grid: Grid, degree: int) -> tuple[Array, Array]:
    """How f of a cube of this degree, and d' of a cube of the next, is a sum of values of f.

    f is kept in a memo, with the kinds of one position side by side. Rule k is d' for the kind k.
    The first result gives, by kind and code, the memo's entry at the start: ~rule for a source or
    a ghost, else 0.
    """
    dimension, row_kinds = grid.dimension, kinds(grid.dimension, degree)
    starts = np.zeros((len(row_kinds), 256), np.int32)
    most_terms = 2 * (degree + 1)
    count = (1 << dimension) + len(row_kinds) * CODES
    rules = np.zeros((count, 1 + _TERM * most_terms), np.int64)

    def write(rule: int, terms: list[tuple[int, int]]) -> None:
        words = [len(terms), *(x for offset, k in terms for x in (offset, NEGATED * (k < 0)))]
        rules[rule, : len(words)] = words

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
    for begin in range(0, size, _CHUNK):
        for index in range(len(kinds)):
            codes, table = field[kinds[index], begin:], starts[index]
            slots = memo[begin * len(kinds) + index :]
            for i in range(min(_CHUNK, size - begin)):
                slots[np.uint32(i * len(kinds))] = table[codes[i]]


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
        depth, kind = 0, cubes[i] & ((1 << dimension) - 1)
        stack[0] = (cubes[i] >> dimension) * stride
        while depth >= 0:
            slot = stack[np.uint32(depth)]
            number = ~memo[np.uint32(slot)] if depth else kind
            if number < 0:  # it was on the stack twice
                depth -= 1
                continue
            rule, top, terms = rules[np.uint32(number)], depth, 0
            if top + rule[0] >= len(stack):
                return FULL
            # Without a branch, stack the faces that are missing and mark those that are not zero.
            for term in range(rule[0]):
                face = stack[np.uint32(top + 1)] = slot + rule[_TERM * term + _OFFSET]
                known = memo[np.uint32(face)]
                top += known < 0
                terms |= (known != 0) << term
            if top > depth:
                depth = top
                continue
            total, start = 0 if depth else handles[ranks[i]], used
            while terms:
                term, terms = lowest_bit(terms), terms & (terms - 1)
                handle = memo[np.uint32(slot + rule[_TERM * term + _OFFSET])]
                handle ^= rule[_TERM * term + _SIGN]
                if not total:
                    total = handle
                elif total ^ handle == NEGATED:
                    total = 0
                else:
                    end = add_vectors(pool, total, handle, used, limit)
                    if end < 0:
                        return end
                    length = end - used if end > used + words_for(0) else 0
                    if used > start:  # the sum takes the place of the partial sum before it
                        for k in range(length):
                            pool[np.uint32(start + k)] = pool[np.uint32(used + k)]
                    total, used = handle_of(start) if length else 0, start + length
            if depth:
                memo[np.uint32(slot)] = total
            else:
                handles[ranks[i]] = total
            depth -= 1
    return used
