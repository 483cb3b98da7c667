"""Degeneracy operators as bit masks.

Every simplex is s_A x for one set A and one non-degenerate *core* x. Bit i of the mask of A says
that the vertices i and i + 1 coincide. What depends on masks alone is tabulated once.
"""

from collections.abc import Iterable
from itertools import combinations, pairwise
from typing import NamedTuple

from ..algebra.chains import Generator, sign
from ..errors import InputError, shown
from ..memory import Memo

AnySimplex = tuple[int, Generator]  # (mask, core), as the algorithms pass it


class Simplex(NamedTuple):
    """A possibly degenerate simplex. It is equal to the plain pair of its parts.

    >>> import kenzopy as kz
    >>> kz.Simplex(0, "S2") == (0, "S2")
    True
    """

    degeneracy: int
    core: Generator


def full(dimension: int) -> int:
    """The mask that takes a vertex to this dimension."""
    return (1 << dimension) - 1


def bits(mask: int) -> list[int]:
    return [i for i in range(mask.bit_length()) if mask >> i & 1]


def mask_of(indices: Iterable[int]) -> int:
    return sum(1 << i for i in set(indices))


def operator(indices: Iterable[int]) -> int:
    """The mask of s_i s_j …, for strictly decreasing indices."""
    indices = list(indices)
    if any(a <= b for a, b in pairwise([*indices, -1])):
        raise InputError(
            f"degeneracy indices must decrease strictly, down to 0 at least: {shown(indices)}"
        )
    return mask_of(indices)


def _compose(pair: tuple[int, int]) -> int:
    outer, inner = pair
    for i in bits(outer):
        inner = (inner >> i << 1 | 1) << i | inner & full(i)
    return inner


def _remove(pair: tuple[int, int]) -> int:
    mask, places = pair
    for i in reversed(bits(places)):
        mask = mask >> (i + 1) << i | mask & full(i)
    return mask


def face_of_operator(i: int, mask: int) -> tuple[int, int | None]:
    """d_i s_A as s_B d_j, or as s_B alone: the mask of B, and j or None."""
    if mask >> i & 1:
        return remove[mask, 1 << i], None
    if i and mask >> (i - 1) & 1:
        return remove[mask, 1 << (i - 1)], None
    return remove[mask, 1 << i], i - (mask & full(i)).bit_count()


def _shuffles(pair: tuple[int, int]) -> list[tuple[int, int, int]]:
    p, q = pair
    found = []
    for places in combinations(range(p + q), q):
        crossings = sum(p - (place - k) for k, place in enumerate(places))
        found.append((mask_of(places), full(p + q) ^ mask_of(places), sign(crossings)))
    return found


# compose[A, B] is the mask of s_A s_B, and remove[A, C] that of B with s_A = s_C s_B.
compose = Memo[tuple[int, int], int](_compose)
remove = Memo[tuple[int, int], int](_remove)
# face_plans[n, A] lists `face_of_operator` for each face of an n-simplex.
face_plans = Memo[tuple[int, int], list[tuple[int, int | None]]](
    lambda pair: [face_of_operator(i, pair[1]) for i in range(pair[0] + 1)]
)
# shuffles[p, q] lists (A, B, sign) for the terms (s_A x, s_B y) of a p-simplex times a q-simplex.
shuffles = Memo[tuple[int, int], list[tuple[int, int, int]]](_shuffles)


def degenerate(mask: int, simplex: AnySimplex) -> AnySimplex:
    """s_A of a simplex."""
    if not mask:
        return simplex
    return compose[mask, simplex[0]] if simplex[0] else mask, simplex[1]


def from_vertices(vertices: Iterable[Generator]) -> tuple[int, tuple[Generator, ...]]:
    """The mask of the repeats in a list of vertices, and the list without them."""
    vertices = list(vertices)
    mask = mask_of(i for i, (a, b) in enumerate(pairwise(vertices)) if a == b)
    return mask, tuple(v for i, v in enumerate(vertices) if not mask >> i & 1)


def vertex_indices(dimension: int, mask: int) -> list[int]:
    """For each vertex of s_A x, the number of that vertex in x."""
    return [i - (mask & full(i)).bit_count() for i in range(dimension + 1)]
