"""The order of cells by their keys."""

from collections.abc import Callable

import numpy as np

from .jit import Array, call

_SPARE_BITS = 29  # the digits that a 64-bit float has beyond those of a 32-bit one


def rank_by_key(
    keys: Array, keys_at: Callable[[Array], Array], ranks: Array, compiled: bool
) -> None:
    """Write the place of each key in their order into `ranks`. Equal keys keep their order.

    To save memory the keys may be overwritten, so `keys_at(indices)` must give some of them again.
    """
    if keys.dtype.kind == "f" and keys.itemsize <= 8:
        _rank_floats(keys, keys_at, ranks, compiled)
    elif keys.dtype.kind == "u" and keys.itemsize <= 2 and len(keys):
        low = int(keys.min())
        places = np.zeros(int(keys.max()) - low + 1, np.int32)
        call(_count_ranks, (keys, low, places, ranks), compiled)
    else:
        ranks[np.argsort(keys, kind="stable")] = np.arange(len(keys))


def _rank_floats(
    keys: Array, keys_at: Callable[[Array], Array], ranks: Array, compiled: bool
) -> None:
    """Sorting integers is far quicker than argsort, so an index replaces each key's end."""
    index_mask = (1 << len(keys).bit_length()) - 1
    words = keys.astype(np.float64, copy=False).view(np.int64)
    call(_pack, (words, index_mask), compiled)
    words.sort()
    tied = np.empty(len(keys) + 1, np.int32)
    tied = tied[: call(_unpack, (words, index_mask, ranks, tied), compiled)]
    if len(tied) and (keys.itemsize == 8 or index_mask >> _SPARE_BITS):  # else no digit was lost
        indices = words[tied] & index_mask
        ranks[indices[np.argsort(keys_at(indices), kind="stable")]] = tied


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
