"""Sets of pixels that are found by spreading from one, at a cost that follows their size."""

from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from ...compiled.jit import Array
from .grid import Grid

_INSIDE, _OUTSIDE, _PENDING = 1, 2, 3


class Floods:
    """Pixels are positions of the grid, and never ghosts."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        moves = np.array(list(product((-1, 0, 1), repeat=grid.dimension)))
        every, along = moves @ grid.strides, moves[np.abs(moves).sum(axis=1) == 1] @ grid.strides
        # The neighbours of a pixel that has entered, and those of one that has not.
        self._early, self._late = (along, every) if grid.on_vertices else (every, along)

    @cached_property
    def real(self) -> Array:
        """For each position itself, or the one that it is a ghost of."""
        real = np.arange(self.grid.size, dtype=np.int32)
        self.grid.repeat_far_sides(real.reshape(self.grid.padded.shape))
        return real

    def before(self, seed: int, key: Any) -> Array:
        """The component of a pixel among those that enter before this key."""
        return self._component(seed, key, False)

    def after(self, seed: int, key: Any) -> Array:
        """The component of a pixel among those that enter after this key. It must be enclosed."""
        return self._component(seed, key, True)

    def _component(self, seed: int, key: Any, late: bool) -> Array:
        grid, steps = self.grid, self._late if late else self._early
        marks, queue = np.zeros(grid.size, np.uint8), np.empty(grid.size, np.int32)
        count = grid.run(_spread, seed, grid.keys, float(key), late, self.real, steps, marks, queue)
        return queue[:count].copy()

    def with_islands(self, hole: Array, ranks: Array, limit: int) -> Array:
        """A component of `after`, and the parts of the rest in which no rank is over the limit."""
        grid = self.grid
        marks, queue = np.zeros(grid.size, np.uint8), np.empty(grid.size, np.int32)
        marks[hole], queue[: len(hole)] = _INSIDE, hole
        count = grid.run(_fill, len(hole), ranks, limit, self.real, self._early, marks, queue)
        return queue[:count].copy()


def _spread(
    seed: int,
    keys: Array,
    bound: float,
    late: bool,
    real: Array,
    steps: Array,
    marks: Array,
    queue: Array,
) -> int:
    queue[0], marks[seed] = seed, _INSIDE
    done, count = 0, 1
    while done < count:
        for step in steps:
            pixel = real[queue[done] + step]
            if not marks[pixel] and (keys[pixel] > bound if late else keys[pixel] < bound):
                queue[count], marks[pixel] = pixel, _INSIDE
                count += 1
        done += 1
    return count


def _fill(
    given: int, ranks: Array, limit: int, real: Array, steps: Array, marks: Array, queue: Array
) -> int:
    """Spread from each pixel of the shore, and give up at the first sign of being outside."""
    count = given
    for index in range(given):
        for first in steps:
            shore = real[queue[index] + first]
            if marks[shore] or ranks[shore] > limit:
                continue
            queue[count], marks[shore] = shore, _PENDING
            done, end, is_island = count, count + 1, True
            while is_island and done < end:
                for step in steps:
                    pixel = real[queue[done] + step]
                    if marks[pixel] == _OUTSIDE or ranks[pixel] > limit:
                        is_island = False
                    elif not marks[pixel]:
                        queue[end], marks[pixel] = pixel, _PENDING
                        end += 1
                done += 1
            for met in range(count, end):
                marks[queue[met]] = _INSIDE if is_island else _OUTSIDE
            count = end if is_island else count
    return count
