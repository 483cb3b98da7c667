"""The order of cells by their keys."""

from collections.abc import Callable

import numpy as np

from .jit import Array, call, helper, highest_bit

_SPARE_BITS = 29  # the digits that a 64-bit float has beyond those of a 32-bit one
_RADIX_FROM = 2000  # keys
_PASSES, _DIGIT = 3, 11  # the leading digits that are sorted by counting, and the bits in each
_MOVES_PER_KEY = 8


def put_by_rank(values: Array, ranks: Array, compiled: bool) -> Array:
    """The values in the order of their ranks."""
    ordered = np.empty_like(values)
    if compiled and values.itemsize <= 8 and not values.dtype.hasobject:
        bits = f"u{values.itemsize}"  # one kernel serves all types of a size
        call(_put, (values.view(bits), ranks, ordered.view(bits)), compiled)
    else:
        ordered[ranks] = values
    return ordered


def _put(values: Array, ranks: Array, ordered: Array) -> None:
    for i in range(len(values)):
        ordered[np.uint32(ranks[i])] = values[i]


def rank_by_key(
    keys: Array, keys_at: Callable[[Array], Array], ranks: Array, compiled: bool
) -> None:
    """Write the place of each key in their order into `ranks`. Equal keys keep their order.

    To save memory the keys may be overwritten, so `keys_at(indices)` must give some of them again.
    """
    if keys.dtype.kind == "f" and keys.itemsize <= 8:
        _rank_floats(keys, keys_at, ranks, compiled)
    elif keys.dtype.kind == "u" and keys.itemsize <= 2 and len(keys):
        call(_count_ranks, (keys, np.zeros(int(keys.max()) + 1, np.int32), ranks), compiled)
    else:
        ranks[np.argsort(keys, kind="stable")] = np.arange(len(keys))


def _rank_floats(
    keys: Array, keys_at: Callable[[Array], Array], ranks: Array, compiled: bool
) -> None:
    """Sorting integers is far quicker than argsort, so an index replaces each key's end."""
    index_mask = (1 << len(keys).bit_length()) - 1
    words = keys.astype(np.float64, copy=False).view(np.int64)
    call(_pack, (words, index_mask), compiled)
    spare = np.empty(len(words) + 1, np.int64)
    if compiled and len(words) >= _RADIX_FROM:
        counts = np.zeros((_PASSES, 1 << _DIGIT), np.int32)
        is_sorted = call(_radix_sort, (words, spare, counts), compiled)
    else:
        is_sorted = False
    if not is_sorted:
        words.sort()
    tied = spare.view(np.int32)
    tied = tied[: call(_unpack, (words, index_mask, ranks, tied), compiled)]
    if len(tied) and (keys.itemsize == 8 or index_mask >> _SPARE_BITS):  # else no digit was lost
        indices = words[tied] & index_mask
        ranks[indices[np.argsort(keys_at(indices), kind="stable")]] = tied


def _count_ranks(keys: Array, places: Array, ranks: Array) -> None:
    for key in keys:
        places[key] += 1
    total = 0
    for level in range(len(places)):
        places[level], total = total, total + places[level]
    for i in range(len(keys)):
        key = keys[i]
        ranks[i] = places[key]
        places[key] += 1


def _pack(words: Array, index_mask: int) -> None:
    """Make the bits of floats sort as integers do, and put each one's index at its end."""
    for i in range(len(words)):
        word = words[i]
        words[i] = (word ^ (word >> 63 & 0x7FFFFFFFFFFFFFFF)) & ~index_mask | i


@helper
def _digit(word: int, low: int, shift: int) -> int:
    return int(np.uint32(((word >> 1) - low) >> shift & ((1 << _DIGIT) - 1)))


def _radix_sort(words: Array, spare: Array, counts: Array) -> int:
    """Sort by the leading digits, and then by insertion. Gives 0 if that would take too long."""
    low = high = words[0] >> 1  # halved, so that differences fit
    for word in words:
        low, high = min(low, word >> 1), max(high, word >> 1)
    first = max(highest_bit((high - low) | 1) + 1 - _PASSES * _DIGIT, 0)
    for word in words:
        for digit in range(_PASSES):
            counts[digit, _digit(word, low, first + digit * _DIGIT)] += 1
    for digit in range(_PASSES):
        places, shift, total = counts[digit], first + digit * _DIGIT, 0
        for value in range(len(places)):
            places[value], total = total, total + places[value]
        source, target = (spare, words) if digit & 1 else (words, spare)
        for i in range(len(words)):
            value = _digit(source[i], low, shift)
            target[np.uint32(places[value])] = source[i]
            places[value] += 1
    moves = _MOVES_PER_KEY * len(words)  # an odd number of passes has left the words in `spare`
    for i in range(len(words)):
        word, place = spare[i], i
        while moves > 0 and place and words[place - 1] > word:
            words[place] = words[place - 1]
            place, moves = place - 1, moves - 1
        words[place] = word
    return int(moves > 0)


def _unpack(words: Array, index_mask: int, ranks: Array, tied: Array) -> int:
    """Read the ranks, and list those that the shortened keys could not tell from a neighbour."""
    count, as_before = 0, False
    for rank in range(len(words)):
        ranks[np.uint32(words[rank] & index_mask)] = tied[np.uint32(count)] = rank
        as_next = rank + 1 < len(words) and not (words[rank] ^ words[rank + 1]) & ~index_mask
        count += as_before | as_next
        as_before = as_next
    return count
