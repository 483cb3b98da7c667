"""Cancelling the unit entries of a complex that join two cells of one stage.

A *pivot* is such an entry. Its column, reduced by all earlier pivots, *owns* its row. Any unit of
the column may be chosen, so unlike an echelon form this never runs Euclid's algorithm, and it can
keep the matrix sparse. What is left when all pivots have been eliminated is again a complex.
"""

from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush

import numpy as np

from ..lattices.vectors import Vector
from .accumulators import accumulator, drain, last_row, put
from .jit import FULL, OVERFLOW, Array, call, helper
from .pauses import PAUSED, WORK_PER_CALL
from .pools import (
    ENTRY,
    HEADER,
    PooledMatrix,
    close_vector,
    coefficient_at,
    end_of,
    handle_of,
    place_of,
    row_at,
    write_entry,
)
from .shortening import GROWTH

# The fields of a pivot. Its RECIPE holds the multiples of earlier owners that its column gained.
ROW, COLUMN, _SIGN, _OWNER, _RECIPE = range(5)
_NEXT, _USED, _COUNT = range(3)  # the state of a paused kernel
_GONE = -1
_SHARE = 5  # a pass tries the cheapest of so many parts of the columns
_SLACK = 2  # how much dearer a pivot may have become when its turn comes


class Pivots:
    """The pivots of one matrix, of which only the `rows` that are flagged count.

    The column under reduction is indexed by *positions*. The rows of the pivots lie above all
    others, the earliest highest, so that it is always reduced at its last position.
    """

    def __init__(self, matrix: PooledMatrix, rows: Array, levels: Sequence[Array]) -> None:
        self._matrix, self._levels, self._count = matrix, levels, 0
        self._positions = np.where(rows, np.arange(len(rows)), _GONE).astype(np.int32)
        self._table = np.zeros((min(len(rows), len(matrix.handles)), 5), np.int32)
        self._last = len(rows) + len(self._table) - 1

    @property
    def table(self) -> Array:
        return self._table[: self._count]

    def take_leading(self, columns: Array) -> None:
        """Take each column's last entry if it can be a pivot. These form a vector field."""
        pool, handles, _ = self._matrix
        arguments = handles, columns, *self._levels, self._positions, self._table, pool.words
        self._count = call(_take_leading, arguments, compiled=True)
        self.table[:] = self.table[np.argsort(-self.table[:, ROW])]
        self._positions[self.table[:, ROW]] = self._last - np.arange(self._count)

    def take_any(self, columns: Array) -> None:
        """Take pivots while the entries stay small. Each pass takes those that spread least."""
        pool, _, height = self._matrix
        columns, ceiling = level_columns(self._matrix, columns, *self._levels), np.inf
        while len(columns):
            used, rest = pool.used, self.remainder(columns)
            columns = level_columns(rest, columns, *self._levels)
            weights, costs = np.zeros(height), np.zeros(len(columns))
            arguments = rest.handles, columns, *self._levels, weights, costs, pool.words
            largest, pool.used = call(_weigh, arguments, compiled=True), used
            order = np.argsort(costs, kind="stable")[: np.count_nonzero(costs < np.inf)]
            if not len(order) or (largest > ceiling):
                return
            ceiling = min(ceiling, GROWTH * max(largest, 2))
            bound = costs[order[len(order) // _SHARE]]
            chosen = columns[order[costs[order] <= bound]]
            self._run(chosen, weights, _SLACK * float(bound), np.empty(0, np.int32))

    def remainder(self, columns: Array) -> PooledMatrix:
        """What is left of these columns when the rows of the pivots are eliminated."""
        pool, handles, height = self._matrix
        results = np.zeros_like(handles)
        self._run(columns[handles[columns] != 0], np.empty(0), 0.0, results)
        return PooledMatrix(pool, results, height)

    def _run(self, columns: Array, weights: Array, bound: float, results: Array) -> None:
        pool, handles, _ = self._matrix
        state = np.array([0, pool.used, self._count], np.int64)
        arguments = handles, columns, *self._levels, self._positions, weights, bound, self._table

        def attempt() -> int:
            column, bits = accumulator(self._last + 1, pool.words.dtype)
            while (
                result := pool.run(_eliminate, *arguments, results, column, bits, state)
            ) == PAUSED:
                pass
            pool.used = int(state[_USED])  # the columns that are done survive a new pool
            return result

        pool.extend(attempt)
        self._count = int(state[_COUNT])

    def replacement(self, row: int) -> Vector:
        """The row less its owner, which leaves only later rows; zero if it has no pivot."""
        if (position := self._positions[row]) < len(self._positions):
            return {}
        pivot = self._table[self._last - position]
        owner, sign = self._matrix.pool.vector(pivot[_OWNER]), int(pivot[_SIGN])
        return {other: -sign * value for other, value in owner.items() if other != row}

    def solve(self, vector: Vector) -> Vector:
        """The combination of the pivots' columns that agrees with a vector in the pivots' rows."""
        pool, table, positions, last = self._matrix.pool, self._table, self._positions, self._last
        height = len(positions)

        def at_pivots(vector: Vector) -> Vector:
            places = zip(positions[list(vector)].tolist(), vector.values())
            return {last - place: value for place, value in places if place >= height}

        owners = _substitute(
            at_pivots(vector),
            lambda k: at_pivots(pool.vector(table[k, _OWNER])),
            lambda k: int(table[k, _SIGN]),
        )
        # An owner is its column plus its recipe, in which the latest pivot has to go first.
        columns = _substitute(
            {-k: value for k, value in owners.items()},
            lambda k: {place - last: -x for place, x in pool.vector(table[-k, _RECIPE]).items()},
            lambda k: 1,
        )
        return {int(table[-k, COLUMN]): value for k, value in columns.items()}


def level_columns(matrix: PooledMatrix, columns: Array, row_levels: Array, levels: Array) -> Array:
    """Those of the columns that have a face of their own stage. No other can get a pivot."""
    columns = columns[matrix.handles[columns] != 0]
    return columns[row_levels[matrix.pool.last_rows(matrix.handles[columns])] == levels[columns]]


def _substitute(
    vector: Vector, column: Callable[[int], Vector], sign: Callable[[int], int]
) -> Vector:
    """Solve a triangular system: column k has `sign(k)` in row k, and no entry in earlier rows."""
    waiting, solution = list(vector), Vector()
    heapify(waiting)
    while waiting:
        if value := vector.pop(k := heappop(waiting)):
            solution[k] = factor = value * sign(k)
            for row, entry in column(k).items():
                if row != k:
                    if row not in vector:
                        heappush(waiting, row)
                    vector[row] = vector.get(row, 0) - factor * entry
    return solution


def _take_leading(
    handles: Array,
    columns: Array,
    row_levels: Array,
    column_levels: Array,
    positions: Array,
    table: Array,
    pool: Array,
) -> int:
    count = 0
    for number in columns:
        place = place_of(handles[number])
        for entry in range(place + HEADER, end_of(pool, place), ENTRY):
            row, value = row_at(pool, entry), coefficient_at(pool, entry)
            if positions[row] != _GONE:
                is_free = positions[row] == row
                if is_free and abs(value) == 1 and row_levels[row] == column_levels[number]:
                    table[count, ROW], table[count, COLUMN] = row, number
                    table[count, _SIGN], table[count, _OWNER] = value, handles[number]
                    positions[row] = len(positions)
                    count += 1
                break
    return count


def _weigh(
    handles: Array,
    columns: Array,
    row_levels: Array,
    column_levels: Array,
    weights: Array,
    costs: Array,
    pool: Array,
) -> int:
    """Sum the sizes of each row's entries, and cost each column. Gives the largest entry."""
    largest = 0
    for number in columns:
        place = place_of(handles[number])
        for entry in range(place + HEADER, end_of(pool, place), ENTRY):
            weights[row_at(pool, entry)] += abs(coefficient_at(pool, entry))
            largest = max(largest, abs(coefficient_at(pool, entry)))
    for index in range(len(columns)):
        place, level = place_of(handles[columns[index]]), column_levels[columns[index]]
        best = _lightest_unit(pool, place, row_levels, level, weights)
        costs[index] = _cost(pool, place, best, weights)
    return largest


def _eliminate(
    handles: Array,
    columns: Array,
    row_levels: Array,
    column_levels: Array,
    positions: Array,
    weights: Array,
    bound: float,
    table: Array,
    results: Array,
    column: Array,
    bits: Array,
    state: Array,
    pool: Array,
    used: int,
    limit: int,
) -> int:
    """Reduce columns by the pivots. They go into `results`, or if that is empty may be pivots."""
    height, last, work = len(positions), len(column) - 1, 0
    while state[_NEXT] < len(columns):
        if work > WORK_PER_CALL:
            return PAUSED
        number, recipe = columns[state[_NEXT]], int(state[_USED])
        place, end, factor, position = place_of(handles[number]), recipe + HEADER, 1, last
        while True:
            for entry in range(place + HEADER, end_of(pool, place), ENTRY):
                target = positions[np.uint32(row_at(pool, entry))]
                if target != _GONE:
                    value = column[np.uint32(target)] + factor * coefficient_at(pool, entry)
                    if abs(value) >= limit:
                        return OVERFLOW
                    put(column, bits, target, value)
                work += 1
            position = last_row(bits, position)
            if end + ENTRY > len(pool):
                return FULL
            if position < height:
                break
            place = place_of(table[last - position, _OWNER])
            factor = -column[position] * int(table[last - position, _SIGN])
            if not len(results):
                end = write_entry(pool, end, position, factor)
        if position >= 0:
            close_vector(pool, recipe, end)
            place = recipe if len(results) else end
            end = drain(column, bits, position, pool, place)
            if end == FULL:
                return FULL
            if len(results):
                results[number], state[_USED] = handle_of(place), end
            else:
                best = _lightest_unit(pool, place, row_levels, column_levels[number], weights)
                if _cost(pool, place, best, weights) <= bound:
                    row, count = row_at(pool, best), state[_COUNT]
                    table[count, ROW], table[count, COLUMN] = row, number
                    table[count, _SIGN] = coefficient_at(pool, best)
                    table[count, _OWNER], table[count, _RECIPE] = (
                        handle_of(place),
                        handle_of(recipe),
                    )
                    positions[row], state[_COUNT], state[_USED] = last - count, count + 1, end
                    gain = weights[row] - 2  # this column goes, and the row's others gain it
                    for entry in range(place + HEADER, end, ENTRY):
                        other, size = row_at(pool, entry), abs(coefficient_at(pool, entry))
                        weights[other] = max(weights[other] + gain * size, 1.0)
        state[_NEXT] += 1
    return int(state[_USED])


@helper
def _lightest_unit(pool: Array, place: int, levels: Array, level: int, weights: Array) -> int:
    """The entry of a vector that may be a pivot and whose row has the least weight, or 0."""
    best = 0
    for entry in range(place + HEADER, end_of(pool, place), ENTRY):
        row = row_at(pool, entry)
        is_lighter = not best or weights[row] < weights[row_at(pool, best)]
        if is_lighter and abs(coefficient_at(pool, entry)) == 1 and levels[row] == level:
            best = entry
    return best


@helper
def _cost(pool: Array, place: int, pivot: int, weights: Array) -> float:
    """How much a pivot could add to the entries of the matrix, if nothing cancelled."""
    if not pivot:
        return np.inf
    size = 0.0
    for entry in range(place + HEADER, end_of(pool, place), ENTRY):
        size += abs(coefficient_at(pool, entry))
    return (size - 1) * max(weights[row_at(pool, pivot)] - 1, 0.0)
