"""A vector field on the cliques of a graph whose edges are ranked, found without listing them.

The *lune* of an edge is the graph on the vertices that earlier edges join to both its ends. The
simplices that an edge brings in are the edge joined to the cliques of its lune, the empty one too.
They are matched among themselves by one rule, which starts with G = the lune:

- If G has no vertex, the simplex so far is critical.
- Otherwise the first vertex p of G is the *apex*. A clique of its neighbours is paired with its
  cone on p. For the empty clique that is Ripser's apparent pair (Bauer 2021).
- Any other clique has a first vertex w that is *far*: not p or a neighbour of p. Then w joins the
  simplex, and the rule goes on with the neighbours of w in G, less the far vertices before w.

A V-path that stays with one edge can only move on to a later w, so the field is admissible. Finding
the critical simplices visits only the far vertices, and few of them are critical.
"""

from typing import NamedTuple

import numpy as np

from .jit import FULL, Array, call, helper, lowest_bit
from .pauses import PAUSED, WORK_PER_CALL

NEVER = np.iinfo(np.int32).max  # the rank of an edge that is not there
NO_VERTEX = -1
_BLOCK = 60  # the vertices in one word of a set
_DENSE = 16  # a table with at least one entry in so many is stored in full
_ROW_STEPS = 256  # about the work of following one simplex
_NEXT, _COUNT = range(2)  # the state of a paused kernel


class _Rows(NamedTuple):
    """Which keys each vertex has. The values lie in another array, with one spare *slot* last."""

    starts: Array
    keys: Array
    full: int  # the length of a row that has every key

    @classmethod
    def of(cls, vertices: Array, keys: Array, count: int, full: int) -> tuple["_Rows", Array]:
        """The table with at least these pairs of a vertex and a key, and the slot of each."""
        slots = vertices.astype(np.int64) * full + keys
        if len(slots) * _DENSE >= count * full:
            every = np.tile(np.arange(full, dtype=np.int32), count)
            return cls(np.arange(count + 1) * full, every, full), slots
        used, slots = np.unique(slots, return_inverse=True)
        starts = np.searchsorted(used, np.arange(count + 1) * full)
        return cls(starts, (used % full).astype(np.int32), full), slots


@helper
def _slot(starts: Array, keys: Array, full: int, vertex: int, key: int) -> int:
    low, stop = starts[np.uint32(vertex)], starts[np.uint32(vertex + 1)]
    if stop - low == full:
        return np.uint64(low + key)  # type: ignore[return-value]
    high = stop
    while low < high:
        middle = (low + high) >> 1
        if keys[np.uint64(middle)] < key:
            low = middle + 1
        else:
            high = middle
    return np.uint64(low if low < stop and keys[low] == key else len(keys))  # type: ignore[return-value]


class Graph:
    """The vertices 0..count-1, and the `ends` of the edges in the order of their ranks.

    Simplices come as rows: the rank of the latest edge, the vertices, and NO_VERTEX to fill up.
    """

    def __init__(self, count: int, ends: Array) -> None:
        self.count, self.ends = count, ends
        one, other = ends.T.ravel(), ends.T[::-1].ravel()
        self._neighbours, slots = _Rows.of(one, other, count, count)
        self._ranks = np.full(len(self._neighbours.keys) + 1, NEVER, np.int32)
        self._ranks[slots.reshape(2, -1)] = np.arange(len(ends), dtype=np.int32)
        self._blocks = _Rows.of(one, other // _BLOCK, count, count // _BLOCK + 1)[0]

    def until_a_cone(self) -> int:
        """The number of edges after which one vertex is joined to all, and nothing more happens."""
        if len(self._ranks) <= self.count**2 or self.count < 2:
            return len(self.ends)
        ranks = self._ranks[:-1].reshape(self.count, -1)
        last = ranks.max(axis=1, initial=0, where=~np.eye(self.count, dtype=bool))
        return min(int(last.min()) + 1, len(self.ends))

    def rank(self, one: int, other: int) -> int:
        return int(self._ranks[_slot(*self._neighbours, one, other)])

    def critical(self, top: int, edges: int, most: int) -> Array | None:
        """The critical simplices of the first edges, up to dimension `top`; None if over `most`."""
        return self._sweep(top, edges, False, np.empty((1024, top + 2), np.int32), most)[0]

    def cliques(self, top: int, most: int) -> Array | None:
        """All simplices of dimensions 1 to `top`; None if there are over `most`."""
        if (counts := self.clique_counts(top, most)) is None:
            return None
        rows = np.empty((sum(counts) + 1, np.count_nonzero(counts) + 2), np.int32)
        return self._sweep(rows.shape[1] - 2, len(self.ends), True, rows, most)[0]

    def clique_counts(self, top: int, most: int) -> list[int] | None:
        """How many simplices there are in each dimension from 1 to `top`."""
        rows, counts = self._sweep(
            top, len(self.ends), True, np.empty((0, top + 2), np.int32), most
        )
        return None if rows is None else counts[1:].tolist()

    def _sweep(
        self, top: int, edges: int, every: bool, rows: Array, most: int
    ) -> tuple[Array | None, Array]:
        words, state = np.zeros(len(self._blocks.keys) + 1, np.int64), np.zeros(2, np.int64)
        counts, width = np.zeros(top + 1, np.int64), self._blocks.full
        sets, path = np.zeros((2, top + 1, width), np.int64), np.zeros((2, top + 2), np.int32)
        space = sets[0], sets[1], np.zeros(width, np.int32), path[0], path[1]
        while top:
            arguments = self.ends[:edges], *self._blocks, words, every, most, *space, rows, counts
            result = call(_sweep, (*arguments, state), compiled=True)
            if result == FULL and not 0 < len(rows) <= most:
                return None, counts
            if result == FULL:
                rows = _grown(rows, state[_COUNT])
            elif result != PAUSED:
                break
        return rows[: state[_COUNT]], counts

    def partner(self, simplex: list[int]) -> int:
        """The vertex that the field adds to a simplex or takes from it, or NO_VERTEX."""
        row, space = np.array([0, *simplex], np.int32), np.empty((2, len(simplex)), np.int32)
        arguments = *self._neighbours, self._ranks, row, len(simplex), space
        return int(call(_apex, arguments, compiled=True))

    def swept(self, critical: Array, most: int) -> Array | None:
        """These simplices and all that V-paths lead to from their faces; None if over `most`.

        Vertices are left out. With them it is a subcomplex, onto which the whole one collapses.
        """
        vertices = np.sort(critical[:, 1:].view(np.uint32), axis=1).view(np.int32)
        rows, state = np.column_stack([critical[:, 0], vertices]), np.array([0, len(critical)])
        space, result = np.empty((2, rows.shape[1]), np.int32), FULL
        while result in (FULL, PAUSED):
            if result == FULL:
                if state[_COUNT] > most:
                    return None
                rows = _grown(rows, state[_COUNT])
                table = np.zeros(2 * len(rows) + 1, np.int32)
                call(_index, (rows, int(state[_COUNT]), table), compiled=True)
            arguments = *self._neighbours, self._ranks, rows, table, space, state
            result = call(_follow, arguments, compiled=True)
        return rows[: state[_COUNT]]


def _grown(rows: Array, count: int) -> Array:
    larger = np.empty((4 * max(len(rows), 1024), rows.shape[1]), np.int32)
    larger[:count] = rows[:count]
    return larger


def _sweep(
    ends: Array,
    starts: Array,
    keys: Array,
    full: int,
    words: Array,
    every: bool,
    most: int,
    inside: Array,
    far: Array,
    blocks: Array,
    simplex: Array,
    cursors: Array,
    rows: Array,
    counts: Array,
    state: Array,
) -> int:
    """Add the edges to the sets of neighbours in `words`, and list or count their simplices.

    For the simplex of dimension n, `inside[n]` is G and `far[n]` has the vertices yet to visit,
    both in those `blocks` that the lune meets. If `every`, all vertices are visited.
    """
    top, work = len(counts) - 1, 0
    for rank in range(state[_NEXT], len(ends)):
        if work > WORK_PER_CALL:
            return PAUSED
        one, other, size, count = ends[rank, 0], ends[rank, 1], np.uint32(0), state[_COUNT]
        for slot in range(starts[one], starts[one + 1]):
            key = keys[np.uint64(slot)]
            word = words[np.uint64(slot)] & words[_slot(starts, keys, full, other, key)]
            blocks[size], inside[1, size] = key, word
            size = np.uint32(size + (word != 0))
        simplex[0], simplex[1], n, is_empty = one, other, 1, size == 0
        while n:
            work += 1
            if every or is_empty:
                if count >= (len(rows) or most):
                    return FULL
                counts[n] += 1
                if len(rows):
                    rows[count, 0] = rank
                    for k in range(top + 1):
                        rows[count, k + 1] = simplex[k] if k <= n else NO_VERTEX
                count += 1
            if is_empty or n == top:
                n -= 1
            else:
                apex, cursors[n] = NO_VERTEX, 0
                for k in range(size):
                    word = inside[n, k]
                    if word and not every:
                        if apex == NO_VERTEX:
                            apex = blocks[k] * _BLOCK + lowest_bit(word)
                            word &= word - 1
                        word &= ~words[_slot(starts, keys, full, apex, blocks[k])]
                    far[n, k] = word
            # Go on to the next far vertex. At the top, only one without neighbours matters.
            while n:
                at = np.uint32(cursors[n])
                if at == size:
                    n -= 1
                    continue
                word = far[np.uint32(n), at]
                if not word:
                    cursors[n] += 1
                    continue
                vertex = blocks[at] * _BLOCK + lowest_bit(word)
                far[np.uint32(n), at] = word & word - 1
                inside[np.uint32(n), at] ^= word & -word
                is_empty = True
                for k in range(size):
                    slot = _slot(starts, keys, full, vertex, blocks[k])
                    inside[np.uint32(n + 1), k] = word = inside[np.uint32(n), k] & words[slot]
                    if word:
                        is_empty = False
                        if n + 1 == top:
                            break
                work += 1
                if every or is_empty or n + 1 < top:
                    n += 1
                    simplex[n] = vertex
                    break
        words[_slot(starts, keys, full, one, other // _BLOCK)] |= 1 << other % _BLOCK
        words[_slot(starts, keys, full, other, one // _BLOCK)] |= 1 << one % _BLOCK
        state[_NEXT], state[_COUNT] = rank + 1, count
    return 0


@helper
def _apex(
    starts: Array, keys: Array, full: int, ranks: Array, row: Array, size: int, path: Array
) -> int:
    """The rule for one simplex, by the ranks. It also writes the latest rank into the row."""
    rank, one, other = -1, 0, 0
    for i in range(1, size + 1):
        for j in range(1, i):
            found = ranks[_slot(starts, keys, full, row[j], row[i])]
            if found > rank:
                rank, one, other = found, row[j], row[i]
    row[0], depth = rank, 0
    for slot in range(starts[one], starts[one + 1]):  # each apex comes after the one before
        apex = keys[slot]
        if ranks[slot] >= rank or ranks[_slot(starts, keys, full, other, apex)] >= rank:
            continue
        for k in range(depth):
            if ranks[_slot(starts, keys, full, path[1, k], apex)] >= rank:
                break
            if apex < path[1, k] and ranks[_slot(starts, keys, full, path[0, k], apex)] >= rank:
                break
        else:
            far = NO_VERTEX
            for i in range(size, 0, -1):  # the simplex so far is joined to the apex
                if row[i] != apex and ranks[_slot(starts, keys, full, apex, row[i])] >= rank:
                    far = row[i]
            if far == NO_VERTEX:
                return apex
            path[0, depth], path[1, depth] = apex, far
            depth += 1
    return NO_VERTEX


@helper
def _enter(rows: Array, count: int, table: Array) -> int:
    """Put the row `count` into the hash table, unless it is a repeat. Gives the new count."""
    place = 0
    for k in range(1, rows.shape[1]):
        place = (place + rows[count, k] + 2) * 2654435761 % len(table)
    while table[place]:
        is_equal = True
        for k in range(1, rows.shape[1]):
            is_equal &= rows[table[place] - 1, k] == rows[count, k]
        if is_equal:
            return count
        place = (place + 1) % len(table)
    table[place] = count + 1
    return count + 1


def _index(rows: Array, count: int, table: Array) -> None:
    for number in range(count):
        _enter(rows, number, table)


def _follow(
    starts: Array,
    keys: Array,
    full: int,
    ranks: Array,
    rows: Array,
    table: Array,
    path: Array,
    state: Array,
) -> int:
    """Append to the rows the faces of each, and the target of each source."""
    width, work = rows.shape[1] - 1, 0
    while state[_NEXT] < state[_COUNT]:
        row, count, size = rows[state[_NEXT]], state[_COUNT], 0
        if count + width + 1 > len(rows):
            return FULL
        if work > WORK_PER_CALL:
            return PAUSED
        work += _ROW_STEPS
        while size < width and row[size + 1] != NO_VERTEX:
            size += 1
        apex = _apex(starts, keys, full, ranks, row, size, path)
        for dropped in range(1, size + 1 if size > 2 else 1):
            for k in range(1, width + 1):
                rows[count, k] = row[k + (k >= dropped)] if k < size else NO_VERTEX
            count = _enter(rows, count, table)
        place = 1
        while place <= size and row[place] < apex:
            place += 1
        if apex != NO_VERTEX and size < width and (place > size or row[place] != apex):
            for k in range(1, width + 1):
                rows[count, k] = apex if k == place else row[k - (k > place)]
            count = _enter(rows, count, table)
        state[_NEXT], state[_COUNT] = state[_NEXT] + 1, count
    return 0
