"""The grid of one block. Its field matches no cube of a wall with a cube outside that wall.

So the blocks on both sides of a wall find the same field in it, and no path leaves a closed block.
"""

from typing import Any

import numpy as np

from ...compiled.jit import Array
from ..kernels.critical import Critical
from ..kernels.field import ABSENT
from ..kernels.grid import Grid, layer
from .boxes import Box, Layout


class BlockGrid(Grid):
    """The pixels of `layout.window(box)`. Its cubes also have *global* numbers, in 64 bits."""

    def __init__(self, layout: Layout, box: Box, key_type: Any) -> None:
        self._layout, self._box, self._window = layout, box, layout.window(box)
        shape = tuple(map(len, self._window))
        super().__init__(shape, key_type, layout.on_vertices, (False,) * len(shape), 1)
        # Each wall as its axis, its side and the layer of the padded array that it lies in.
        self._planes = [
            (axis, side, place - self._window[axis].start + 1)
            for axis, places in enumerate(zip(box.lows, box.highs))
            for side, place in enumerate(places)
            if box.walls >> 2 * axis + side & 1
        ]
        self.walls = np.zeros(self.size, np.uint8 if self.dimension <= 4 else np.uint16)
        for axis, side, place in self._planes:
            self.walls.reshape(self.padded.shape)[layer(axis, place)] |= 1 << 2 * axis + side

    def crop(self, field: Array) -> None:
        if self.on_vertices:  # the window ends at the walls
            return
        codes = field[:, : self.size].reshape(-1, *self.padded.shape)
        for axis, side, place in self._planes:
            codes[layer(axis + 1, place + 1 if side else place - 1)] = ABSENT
            if side:
                along = [kind for kind in range(len(field)) if kind >> axis & 1]
                for kind in along:
                    codes[kind][layer(axis, place)] = ABSENT

    def arrange(self, cubes: Array) -> None:
        box, layout = self._box, self._layout
        if any(side and box.highs[axis] == layout.lengths[axis] for axis, side, _ in self._planes):
            cubes[:] = cubes[np.argsort(self.global_numbers(cubes), kind="stable")]  # at a seam

    def global_numbers(self, cubes: Array) -> Array:
        layout = self._layout
        sizes = [length + (not wraps) for length, wraps in zip(layout.lengths, layout.periodic)]
        kinds = cubes & ((1 << self.dimension) - 1)
        return self._flat(cubes >> self.dimension, sizes) << self.dimension | kinds

    def global_pixels(self, positions: Array) -> Array:
        """The flat indices of these pixels in the whole picture."""
        return self._flat(positions, list(self._layout.shape))

    def _flat(self, positions: Array, sizes: list[int]) -> Array:
        flat = np.zeros(len(positions), np.int64)
        for places, span, size in zip(self.corners(positions), self._window, sizes):
            flat *= size
            flat += (np.arange(span.start, span.stop + 1) % size)[places]
        return flat

    def walls_of(self, critical: Critical) -> Array:
        """By rank, the bits of the walls that each critical cube lies in."""
        axes, kinds = range(self.dimension), range(1 << self.dimension)
        across = np.array([sum(3 << 2 * a for a in axes if not kind >> a & 1) for kind in kinds])
        found = np.zeros(len(critical), np.uint16)
        tables = self.dimension, self.walls, across
        self.run(_mark_walls, critical.cubes, critical.ranks, *tables, found)
        return found


def _mark_walls(
    cubes: Array, ranks: Array, dimension: int, walls: Array, across: Array, found: Array
) -> None:
    for i in range(len(cubes)):
        kind = np.uint32(cubes[i] & (len(across) - 1))
        bits = walls[np.uint32(cubes[i] >> dimension)] & across[kind]
        if bits:
            found[np.uint32(ranks[i])] = bits
