"""Pairing within one part of a filtered complex, before the other parts are known.

A cell that the part shares with another is *frozen*. Each kernel finds the pairs that are *final*,
whatever the other parts hold, and leaves *survivors* that are equivalent to the rest. A final pair
has a unit pivot and splits off as a direct summand over Z, so all torsion survives. Every part must
list its cells in the same order, and only one may count a frozen cell as an edge or a column.
"""

import numpy as np

from ..lattices.echelon import KILLS, UNPAIRED
from .accumulators import accumulate, accumulator, drain, last_row, put
from .echelon import look_ahead
from .forests import edge_at, leader_of
from .jit import FULL, OVERFLOW, Array, helper
from .pools import (
    ENTRY,
    HEADER,
    NEGATED,
    Pool,
    PooledMatrix,
    close_vector,
    coefficient_at,
    end_of,
    handle_of,
    place_of,
    row_at,
    write_entry,
)

OUTSIDE = -1  # an end of an edge that lies in another part


def settle_graph(
    ends: Array,
    dual: bool,
    leaders: Array,
    exposed: Array,
    survives: Array,
    node_fates: Array,
    edge_fates: Array,
) -> None:
    """`merge_by_age` for a part of a graph. An edge with both ends OUTSIDE is not counted.

    A component is `exposed` once another part may reach it: by a frozen node, or by an edge that
    leads OUTSIDE. One that dies before that is final. Otherwise the edge `survives`, with the
    leaders of the two components as its ends.
    """
    for node in range(len(leaders)):
        leaders[node] = node
    for step in range(len(ends)):
        edge = np.uint32(edge_at(step, ends, dual, leaders))
        one, other = ends[edge, 0], ends[edge, 1]
        if min(one, other) == OUTSIDE:
            if one != other:
                leader = leader_of(leaders, max(one, other))
                ends[edge, 1 if one == OUTSIDE else 0] = leader
                exposed[leader] = survives[edge] = True
            continue
        one, other = leader_of(leaders, one), leader_of(leaders, other)
        if one != other:
            early, late = np.uint32(min(one, other)), np.uint32(max(one, other))
            young, old = (early, late) if dual else (late, early)
            leaders[young] = old
            if exposed[young]:
                exposed[old] = survives[edge] = True
                ends[edge, 0], ends[edge, 1] = one, other
            elif dual:
                node_fates[young], edge_fates[edge] = KILLS, young
            else:
                node_fates[young], edge_fates[edge] = edge, KILLS


class SettledMatrix:
    """The final pairs of a part's matrix as `claims`, and its other columns as `survivors`.

    A row is `tainted` if it is frozen or occurs in a survivor. A column is final if it ends with a
    unit in a row that is not. That row then occurs in no other part and in no earlier survivor, and
    it is cleared from the later ones. With `keep_basis`, no survivor is added to another column,
    so that the columns can still be the rows of the next matrix.
    """

    def __init__(self, matrix: PooledMatrix, frozen: Array, keep_basis: bool) -> None:
        pool, handles, height = matrix

        def attempt() -> int:
            self.claims, self.tainted = np.full(height, UNPAIRED, np.int32), frozen.copy()
            self.survivors = PooledMatrix(pool, np.zeros_like(handles), height)
            space = *accumulator(height, pool.words.dtype), np.zeros(height, np.int32)
            results = self.claims, self.tainted, self.survivors.handles
            return pool.run(_settle, handles, keep_basis, *space, *results)

        pool.extend(attempt)


@helper
def _cancelling(column: Array, row: int, pool: Array, place: int) -> int:
    """The multiple of the vector at `place`, whose pivot is a unit, that cancels this row."""
    return -column[np.uint32(row)] * coefficient_at(pool, place + HEADER)


def _settle(
    handles: Array,
    keep_basis: bool,
    column: Array,
    bits: Array,
    owners: Array,
    claims: Array,
    tainted: Array,
    survivors: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    for number in range(len(handles)):
        look_ahead(handles, number, column, owners, pool)
        place = place_of(handles[number])
        if not place:
            continue
        row, factor = row_at(pool, place + HEADER), -1 if handles[number] & NEGATED else 1
        if not (owners[row] or tainted[row]) and abs(coefficient_at(pool, place + HEADER)) == 1:
            owners[row], claims[row] = handle_of(place), number
            continue
        while place:
            if not accumulate(column, bits, owners, pool, place, factor, 0, limit):
                return OVERFLOW
            row = last_row(bits, row)
            place = place_of(owners[row]) if row >= 0 else 0
            factor = _cancelling(column, row, pool, place) if place else 0
        if row < 0:
            continue
        is_unit = abs(column[row]) == 1
        if is_unit and not tainted[row]:
            owners[row], claims[row] = handle_of(used), number
            used = drain(column, bits, row, pool, used)
            if used == FULL:
                return FULL
            continue
        last, end = row, used + HEADER
        while row >= 0:
            if claims[row] != UNPAIRED:
                place = place_of(owners[row])
                factor = _cancelling(column, row, pool, place)
                if not accumulate(column, bits, owners, pool, place, factor, 0, limit):
                    return OVERFLOW
            elif end + ENTRY > len(pool):
                return FULL
            else:
                end, tainted[row] = write_entry(pool, end, row, column[row]), True
                put(column, bits, row, 0)
            row = last_row(bits, row)
        close_vector(pool, used, end)
        survivors[number] = handle_of(used)
        if is_unit and not keep_basis:
            owners[last] = handle_of(used)
        used = end
    return used


def copy_columns(pool: Pool, words: Array, handles: Array, rows: Array, tags: Array) -> Array:
    """Copy vectors from the `words` of another pool, and give their new handles.

    Row r becomes `rows[r]`, which keeps the order, or is left out if that is negative. If there
    are `tags`, each vector also gets a 1 in the row of its tag, which comes before all others.
    """
    copies = np.zeros(len(handles), np.int32)
    pool.extend(lambda: pool.run(_copy, words, handles, rows, tags, copies))
    return copies


def _copy(
    words: Array,
    handles: Array,
    rows: Array,
    tags: Array,
    copies: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    for i in range(len(handles)):
        place, end = place_of(handles[i]), used + HEADER
        if end + end_of(words, place) - place + ENTRY > len(pool):
            return FULL
        for entry in range(place + HEADER, end_of(words, place), ENTRY):
            row, value = int(rows[row_at(words, entry)]), int(coefficient_at(words, entry))
            if abs(value) >= limit:
                return OVERFLOW
            if row >= 0:
                end = write_entry(pool, end, row, -value if handles[i] & NEGATED else value)
        if len(tags):
            end = write_entry(pool, end, int(tags[i]), 1)
        if end > used + HEADER:
            close_vector(pool, used, end)
            copies[i], used = handle_of(used), end
    return used
