"""Shortening a loop while a checksum keeps its class.

The *checksum* gives each edge a number modulo 2^62. It is given on the critical edges, and extends
along the field as f does, so its sum over a cycle depends only on the critical cycle f(z). Two arcs
with the same ends and the same sum can then stand for each other.

An edge is `position * dimension + axis`. A *move* is twice an edge, plus 1 if it goes backwards.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...compiled.jit import Array, helper
from ...compiled.pools import ENTRY, HEADER, coefficient_at, end_of, place_of, row_at
from .field import ABSENT, CRITICAL, PAIRED
from .grid import Grid

MASK = (1 << 62) - 1
_STATES = 1500  # the pairs (vertex, sum) that one search may visit
_STRIDE = 4  # a search starts at every so many vertices of a walk
_VERTEX, _SUM, _VALUE = range(3)  # the columns of a hash table; a row is free while its value is 0
_PARENT, _MOVE, _DEPTH, _ROW = range(2, 6)  # the further columns of a search's queue


def cancel_owners(rows: Array, owners: Array, pool: Array, sums: Array) -> None:
    """Choose the sum of each of these rows so that its owner, whose pivot is a unit, sums to 0."""
    for row in rows:
        place, total = place_of(owners[row]), 0
        for entry in range(place + HEADER + ENTRY, end_of(pool, place), ENTRY):
            total += int(coefficient_at(pool, entry)) * int(sums[row_at(pool, entry)])
        sums[row] = -total * int(coefficient_at(pool, place + HEADER)) & MASK


class Walks:
    """Closed walks on the edges up to the key `last`, where these critical edges have `sums`."""

    def __init__(
        self, grid: Grid, field: Array, real: Array, last: Any, critical: Array, sums: Array
    ) -> None:
        self._grid, self._real = grid, real
        size, offsets = grid.size * grid.dimension, grid.pixel_offsets
        known, values = np.zeros(size, np.uint8), np.zeros(size, np.int64)
        values[self._edges(critical)] = sums
        self._checksum = field, real, grid.strides, known, values, np.empty(size, np.int32)
        touching = [
            [x for axes, x in enumerate(offsets) if not axes & ~grid.spread(1 << axis)]
            for axis in range(grid.dimension)
        ]
        self._stage = grid.keys, np.array(touching), grid.on_vertices, float(last)

    def _edges(self, cubes: Array) -> Array:
        dimension = self._grid.dimension
        axes = np.searchsorted(1 << np.arange(dimension), cubes & (1 << dimension) - 1)
        return (cubes >> dimension).astype(np.int64) * dimension + axes

    def shortened(self, cubes: Array, weights: Array) -> tuple[Array, Array]:
        """A cycle with the same sum, in which no search finds a shorter way."""
        edges, weights = self._edges(cubes), weights.astype(np.int64)
        while True:
            before = np.abs(weights).sum()
            moves = np.repeat(2 * edges + (weights < 0), np.abs(weights))
            moves = np.concatenate([moves[:0], *map(self._improved, self._split(moves))])
            edges, places = np.unique(moves >> 1, return_inverse=True)
            weights = np.bincount(places, 1 - 2 * (moves & 1)).astype(np.int64)
            edges, weights = edges[weights != 0], weights[weights != 0]
            if np.abs(weights).sum() == before:
                positions, axes = np.divmod(edges, self._grid.dimension)
                return positions << self._grid.dimension | 1 << axes, weights

    def _ends(self, moves: Array) -> tuple[Array, Array]:
        low, axes = np.divmod(moves >> 1, self._grid.dimension)
        high = self._real[low + self._grid.strides[axes]]
        return np.where(moves & 1, high, low), np.where(moves & 1, low, high)

    def _split(self, moves: Array) -> Iterator[Array]:
        """One closed walk through each connected piece, by Hierholzer's algorithm."""
        leaving = defaultdict(list)
        for start, end, move in zip(*(x.tolist() for x in (*self._ends(moves), moves))):
            leaving[start].append((end, move))
        for first in leaving:
            trail, walk = [(first, -1)], []
            while trail:
                if onward := leaving[trail[-1][0]]:
                    trail.append(onward.pop())
                else:
                    walk.append(trail.pop()[1])
            if len(walk) > 1:
                yield np.array(walk[-2::-1], np.int64)

    def _improved(self, walk: Array) -> Array:
        """Two passes, since a pass cannot cut across the place where it starts."""
        for _ in range(2):
            walk = np.roll(walk, len(walk) // 2)
            states = np.zeros((len(walk) + 1, 2), np.int64)
            starts, states[1:, _VERTEX] = self._ends(walk)
            states[:1, _VERTEX] = starts[:1].sum()
            places, seen = (
                np.zeros((4 << n.bit_length(), 3), np.int64) for n in (len(walk), _STATES)
            )
            queue, result = np.zeros((_STATES, _ROW + 1), np.int64), np.empty_like(walk)
            tables = states, places, seen, queue, *self._stage, *self._checksum
            walk = result[: self._grid.run(_shortcuts, walk, result, *tables)]
        return walk


@helper
def _row(table: Array, vertex: int, total: int) -> int:
    """The row of a hash table that holds this state, or the free one where it belongs."""
    row = ((int(vertex) * 2654435761 >> 11) + int(total)) & (len(table) - 1)
    while table[row, _VALUE] and (table[row, _VERTEX] != vertex or table[row, _SUM] != total):
        row = (row + 1) & (len(table) - 1)
    return row


@helper
def _sum_of(
    move: int, field: Array, real: Array, strides: Array, known: Array, values: Array, stack: Array
) -> int:
    """The checksum of a move. That of a source is the sum along the other sides of its square."""
    dimension, depth = len(strides), 0
    stack[0] = move >> 1
    while not known[move >> 1]:
        edge = int(stack[depth])
        position, axis = edge // dimension, edge % dimension
        code = int(field[1 << axis, position])
        across, sign = (code - PAIRED) >> 1, -1 if code & 1 else 1
        if code < CRITICAL and across != axis:
            beyond = int(real[position + sign * strides[across]])
            corner = position if sign > 0 else beyond
            facing, near = beyond * dimension + axis, corner * dimension + across
            far = int(real[corner + strides[axis]]) * dimension + across
            if not (known[facing] and known[near] and known[far]):
                depth += 1
                stack[depth] = facing if not known[facing] else far if known[near] else near
                continue
            values[edge] = (values[facing] + sign * (values[near] - values[far])) & MASK
        known[edge] = 1
        depth -= 1
    return -values[move >> 1] if move & 1 else values[move >> 1]


def _shortcuts(
    walk: Array,
    result: Array,
    states: Array,
    places: Array,
    seen: Array,
    queue: Array,
    keys: Array,
    touching: Array,
    on_vertices: bool,
    last: float,
    field: Array,
    real: Array,
    strides: Array,
    known: Array,
    values: Array,
    stack: Array,
) -> int:
    """Copy the walk, taking each time the shortcut to a later state that saves the most.

    The search is breadth first. A walk whose sum is 0 ends in its first state, and so vanishes.
    """
    dimension, total = len(strides), 0
    for index in range(len(states)):
        if index:
            total += _sum_of(walk[index - 1], field, real, strides, known, values, stack)
        total = states[index, _SUM] = total & MASK
        row = _row(places, states[index, _VERTEX], total)
        places[row, _VERTEX], places[row, _SUM] = states[index, _VERTEX], total
        places[row, _VALUE] = index + 1
    at = length = 0
    while at < len(walk):
        queue[0, _VERTEX], queue[0, _SUM] = states[at, _VERTEX], states[at, _SUM]
        done, count, best, saving = 0, 1, 0, 0
        while done < count:
            vertex, total, depth = queue[done, _VERTEX], queue[done, _SUM], queue[done, _DEPTH]
            saved = places[_row(places, vertex, total), _VALUE] - 1 - at - depth
            if saved > saving:
                best, saving = done, saved
            for way in range(2 * dimension if depth < len(walk) - at else 0):
                axis, backwards = way >> 1, way & 1
                low = real[vertex - strides[axis]] if backwards else vertex
                if count == len(queue) or field[1 << axis, low] == ABSENT:
                    continue
                early = 0
                for offset in touching[axis]:
                    early += 1 if keys[low + offset] <= last else 0
                if early < (touching.shape[1] if on_vertices else 1):
                    continue
                move = 2 * (int(low) * dimension + axis) + backwards
                end = low if backwards else real[vertex + strides[axis]]
                reached = (total + _sum_of(move, field, real, strides, known, values, stack)) & MASK
                row = _row(seen, end, reached)
                if not seen[row, _VALUE]:
                    seen[row, _VERTEX], seen[row, _SUM], seen[row, _VALUE] = end, reached, 1
                    queue[count, _VERTEX], queue[count, _SUM] = end, reached
                    queue[count, _PARENT], queue[count, _MOVE] = done, move
                    queue[count, _DEPTH], queue[count, _ROW] = depth + 1, row
                    count += 1
            done += 1
        for index in range(1, count):
            seen[queue[index, _ROW], _VALUE] = 0
        if saving:
            steps = queue[best, _DEPTH]
            while best:
                result[length + queue[best, _DEPTH] - 1] = queue[best, _MOVE]
                best = queue[best, _PARENT]
        else:
            steps = min(_STRIDE, len(walk) - at)
            for index in range(steps):
                result[length + index] = walk[at + index]
        at, length = at + steps + saving, length + steps
    return length
