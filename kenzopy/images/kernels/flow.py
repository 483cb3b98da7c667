"""The map g of a field's reduction on a whole chain, at a cost that follows the cubes it meets."""

import threading
from typing import Any

import numpy as np

from ...compiled.jit import FULL, OVERFLOW, Array, with_room
from .field import GHOST, PAIRED, real, steps
from .grid import Grid, incidence


class Flow:
    """Adds targets to a chain of critical cubes until its boundary holds no source."""

    def __init__(self, grid: Grid, field: Array) -> None:
        self._grid, self._field, self._steps = grid, field, steps(grid)
        axes, kinds = range(grid.dimension), range(len(field))
        self._signs = np.array([[incidence(kind, axis, 1) for axis in axes] for kind in kinds])
        self._slots = np.zeros(grid.size << grid.dimension, np.int32)  # all zero between calls
        self._lock = threading.Lock()

    def __call__(self, degree: int, cubes: Array, weights: list[int]) -> tuple[Array, Array]:
        """The cubes and the non-zero coefficients of g of this chain."""
        grid, results = self._grid, list[Array]()

        def attempt(room: int, integers: Any, limit: Any) -> int:
            if max(map(abs, weights), default=0) >= limit:
                return OVERFLOW
            met, totals = np.empty(room, np.int32), np.zeros(room, integers)
            met[: len(cubes)], totals[: len(cubes)] = cubes, weights
            results[:] = met, totals
            graph = np.empty((room, 2 * degree), np.int32), np.zeros(room, np.int32)
            tables = self._field, self._steps, self._signs, self._slots
            count = grid.run(_explore, met, len(cubes), *tables, *graph)
            if count < 0:
                return count
            queue = np.empty(count, np.int32)
            return grid.run(_push, totals, len(cubes), *graph, queue, limit)

        room = len(cubes) + min(256 * (len(cubes) + 16), len(self._slots))
        with self._lock:
            try:
                count = with_room(attempt, room, grid.compiled)
            except BaseException:  # an interrupt must not leave marks for the next chain
                self._slots[:] = 0
                raise
        met, totals = results
        kept = np.flatnonzero(totals[:count])
        return met[kept], totals[kept]


def _explore(
    met: Array,
    count: int,
    field: Array,
    steps: Array,
    signs: Array,
    slots: Array,
    arrows: Array,
    waiting: Array,
) -> int:
    """List the targets that V-paths reach from the first `count` cubes met.

    `arrows` gets, for each face of each cube, the index of the target that it leads to, negated if
    the coefficient changes sign, or 0. `waiting` counts the arrows into each target.
    """
    dimension, given, done = signs.shape[1], count, 0
    while done < count and count + arrows.shape[1] <= len(met):
        cube = met[done]
        position, kind, face_number = cube >> dimension, cube & (len(field) - 1), 0
        for axis in range(dimension):
            if not kind >> axis & 1:
                continue
            face_kind = kind ^ (1 << axis)
            codes = field[face_kind]
            for side in range(2):
                face = real(codes, steps, position + side * steps[PAIRED + 2 * axis])
                code, arrow = np.int64(codes[face]), 0
                along = (code - PAIRED) >> 1
                leads_on = PAIRED <= code < GHOST and code != PAIRED + 2 * axis + side
                if leads_on and not face_kind >> along & 1:
                    target_kind = face_kind | 1 << along
                    place = real(codes, steps, face + (code & 1) * steps[code])
                    target = place << dimension | target_kind
                    if not slots[target]:
                        slots[target], met[count] = count, target
                        count += 1
                    waiting[slots[target]] += 1
                    sign = signs[kind, axis] * signs[target_kind, along]
                    arrow = slots[target] * (-sign if side == code & 1 else sign)
                arrows[done, face_number] = arrow
                face_number += 1
        done += 1
    for index in range(given, count):
        slots[met[index]] = 0
    return count if done == count else FULL


def _push(
    totals: Array, given: int, arrows: Array, waiting: Array, queue: Array, limit: int
) -> int:
    """Carry the coefficients along the arrows, each target after all that lead to it."""
    for index in range(given):
        queue[index] = index
    count = given
    for done in range(len(queue)):
        index = queue[done]
        for arrow in arrows[index]:
            if arrow:
                target = abs(arrow)
                total = totals[target] + (totals[index] if arrow > 0 else -totals[index])
                if abs(total) >= limit:
                    return OVERFLOW
                totals[target] = total
                waiting[target] -= 1
                if not waiting[target]:
                    queue[count] = target
                    count += 1
    return count
