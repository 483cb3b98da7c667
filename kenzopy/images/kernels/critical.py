"""The critical cubes of a field, and their order by stage."""

from functools import cached_property

import numpy as np

from ...compiled.jit import Array, borrow, lowest_bit, prefetch
from ...compiled.sorting import put_by_rank, rank_by_key
from .field import CRITICAL, WORDS
from .grid import Grid, kinds

_CRITICAL_BYTES = CRITICAL * 0x0101010101010101


class Critical:
    """The critical cubes of one degree.

    `cubes` lists their numbers nearly in the order of memory, which is the quick one to visit them
    in. `ranks` gives the place of each in the order of the keys; matrices are indexed by rank.
    """

    def __init__(self, grid: Grid, field: Array, degree: int, space: Array | None = None) -> None:
        self.grid, self.field, self.degree = grid, field, degree
        rows = np.array(kinds(grid.dimension, degree), np.int64)
        found = borrow(space, len(rows) * grid.size)
        find = _find_in_order if len(grid.walls) else _find
        count = grid.run(find, field.view("<i8"), rows, grid.dimension, found)
        self.cubes: Array = found[:count].copy()
        grid.arrange(self.cubes)
        self.ranks = np.arange(count, dtype=np.int32)
        if count:
            room = borrow(found, 2 * count).view(grid.keys.dtype)[:count]
            keys = self._keys_of(self.cubes, self.ranks, room)
            rank_by_key(keys, self._keys_at, self.ranks, grid.compiled)

    def _keys_at(self, indices: Array) -> Array:
        places = np.arange(len(indices), dtype=np.int32)
        keys = np.empty(len(indices), self.grid.keys.dtype)
        return self._keys_of(self.cubes[indices], places, keys)

    def _keys_of(self, cubes: Array, places: Array, keys: Array) -> Array:
        grid = self.grid
        tables = self.field, grid.dimension, grid.pixel_offsets, grid.keys
        grid.run(_gather_keys, cubes, places, *tables, keys)
        return keys

    def __len__(self) -> int:
        return len(self.cubes)

    def keys(self) -> Array:
        """The keys by rank, and after them `never`."""
        keys = np.empty(len(self) + 1, self.grid.keys.dtype)
        keys[-1] = self.grid.never
        return self._keys_of(self.cubes, self.ranks, keys)

    @cached_property
    def by_rank(self) -> Array:
        """The numbers of the cubes by rank."""
        return put_by_rank(self.cubes, self.ranks, self.grid.compiled)

    def pixels(self, ranks: Array) -> Array:
        """The positions of the pixels that bring these cubes in."""
        grid, cubes = self.grid, self.by_rank[ranks]
        positions = cubes >> grid.dimension
        codes = self.field[cubes & (len(self.field) - 1), positions]
        return positions + grid.pixel_offsets[codes - CRITICAL]


def _find(words: Array, kinds: Array, dimension: int, cubes: Array) -> int:
    """List the critical cubes of these kinds, looking at eight codes at once."""
    count = 0
    for group in range(words.shape[1] // WORDS):
        for kind in kinds:
            flags = 0  # byte b holds, for each word of the group, whether its code b is critical
            for word in range(WORDS):
                flags |= (words[kind, group * WORDS + word] & _CRITICAL_BYTES) >> (6 - word)
            while flags:
                bit = lowest_bit(flags)
                flags &= flags - 1
                position = 8 * (group * WORDS + (bit & 7)) + (bit >> 3)
                cubes[np.uint32(count)] = position << dimension | kind
                count += 1
    return count


def _find_in_order(words: Array, kinds: Array, dimension: int, cubes: Array) -> int:
    """The same in the order of their numbers, on which neighbouring blocks agree."""
    count = 0
    for group in range(words.shape[1] // WORDS):
        flags = 0  # a bit for each position of the group
        for word in range(WORDS):
            codes = 0
            for kind in kinds:
                codes |= words[np.uint32(kind), group * WORDS + word]
            bits = (codes & _CRITICAL_BYTES) >> 6
            bits |= bits >> 7
            bits |= bits >> 14
            flags |= ((bits | bits >> 28) & 0xFF) << 8 * word
        while flags:
            position = 8 * WORDS * group + lowest_bit(flags)
            flags &= flags - 1
            for kind in kinds:
                cubes[np.uint32(count)] = position << dimension | kind
                codes = words[np.uint32(kind), np.uint32(position >> 3)]
                count += codes >> 8 * (position & 7) + 6 & 1
    return count


def _gather_keys(
    cubes: Array,
    ranks: Array,
    field: Array,
    dimension: int,
    offsets: Array,
    keys: Array,
    out: Array,
) -> None:
    for i in range(len(cubes)):
        soon = cubes[min(i + 64, len(cubes) - 1)]
        prefetch(keys, soon >> dimension)
        prefetch(field[np.uint32(soon & (len(field) - 1))], soon >> dimension)
        position = np.uint32(cubes[i] >> dimension)
        code = field[np.uint32(cubes[i] & (len(field) - 1)), position]
        out[np.uint32(ranks[i])] = keys[np.uint32(position + offsets[code & (CRITICAL - 1)])]
