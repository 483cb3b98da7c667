"""The critical cubes of a field, and their order by stage."""

from functools import cached_property

import numpy as np

from ...compiled.jit import lowest_bit, prefetch
from .field import CRITICAL, WORDS
from .grid import Array, Grid, borrow, kinds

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
        count = grid.run(_find, field.view("<i8"), rows, grid.dimension, found)
        self.cubes: Array = found[:count].copy()
        self.ranks = np.arange(count, dtype=np.int32)
        if count:
            room = borrow(found, 2 * count).view(grid.keys.dtype)[:count]
            keys = self._keys_of(self.cubes, self.ranks, room)
            (self._rank_integers if keys.dtype.kind == "u" else self._rank_floats)(keys)

    def _keys_of(self, cubes: Array, places: Array, keys: Array) -> Array:
        grid = self.grid
        tables = self.field, grid.dimension, grid.pixel_offsets, grid.keys
        grid.run(_gather_keys, cubes, places, *tables, keys)
        return keys

    def _rank_integers(self, keys: Array) -> None:
        low = int(keys.min())
        places = np.zeros(int(keys.max()) - low + 1, np.int32)
        self.grid.run(_count_ranks, keys, low, places, self.ranks)

    def _rank_floats(self, keys: Array) -> None:
        """Sorting integers is far quicker than argsort, so an index replaces each key's end."""
        grid, index_mask = self.grid, (1 << len(keys).bit_length()) - 1
        words = keys.astype(np.float64, copy=False).view(np.int64)
        grid.run(_pack, words, index_mask)
        words.sort()
        tied = np.empty(len(keys) + 1, np.int32)
        tied = tied[: grid.run(_unpack, words, index_mask, self.ranks, tied)]
        if len(tied) and (keys.itemsize == 8 or index_mask >> 29):  # else no digit was lost
            indices, places = words[tied] & index_mask, np.arange(len(tied), dtype=np.int32)
            whole = self._keys_of(self.cubes[indices], places, np.empty(len(tied)))
            self.ranks[indices[np.argsort(whole, kind="stable")]] = tied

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
        cubes = np.empty_like(self.cubes)
        cubes[self.ranks] = self.cubes
        return cubes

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


def _count_ranks(keys: Array, low: int, places: Array, ranks: Array) -> None:
    for key in keys:
        places[np.uint32(key - low)] += 1
    total = 0
    for level in range(len(places)):
        places[level], total = total, total + places[level]
    for i in range(len(keys)):
        place = np.uint32(keys[i] - low)
        ranks[i] = places[place]
        places[place] += 1


def _pack(words: Array, index_mask: int) -> None:
    """Make the bits of floats sort as integers do, and put each one's index at its end."""
    for i in range(len(words)):
        word = words[i]
        words[i] = (word ^ (word >> 63 & 0x7FFFFFFFFFFFFFFF)) & ~index_mask | i


def _unpack(words: Array, index_mask: int, ranks: Array, tied: Array) -> int:
    """Read the ranks, and list those that the shortened keys could not tell from a neighbour."""
    count, as_before = 0, False
    for rank in range(len(words)):
        ranks[np.uint32(words[rank] & index_mask)] = tied[np.uint32(count)] = rank
        as_next = rank + 1 < len(words) and not (words[rank] ^ words[rank + 1]) & ~index_mask
        count += as_before | as_next
        as_before = as_next
    return count
