"""A cochain on all faces of a simplex at once, and the terms of Steenrod's cup-i products.

Values on the n-faces of Δ^m are listed by the last vertex of the face, then the one before, and so
on. So the list begins with the restriction to each front face.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from math import comb
from operator import itemgetter

from ..algebra.chains import Generator
from ..memory import Graded, Memo, graded
from .degeneracies import AnySimplex, vertex_indices
from .sets import SimplicialSet

Values = tuple[int, ...]
Pick = Callable[[Values], Values]
Dropped = tuple[int, ...]  # the vertices that a face lacks, in decreasing order


def _faces_in_order(m: int, n: int) -> list[tuple[int, ...]]:
    return sorted(combinations(range(m + 1), n + 1), key=lambda face: face[::-1])


def place(face: Sequence[int]) -> int:
    """Where the value on the face with these vertices is listed; -1 if a vertex repeats."""
    if len(set(face)) < len(face):
        return -1
    return sum(comb(vertex, k) for k, vertex in enumerate(face, 1))


def _from_core(key: tuple[int, int, int]) -> Pick:
    """The values on a degenerate simplex, from those on its core followed by a zero."""
    m, n, mask = key
    vertices = vertex_indices(m, mask)
    return itemgetter(*[place([vertices[v] for v in face]) for face in _faces_in_order(m, n)])


def _from_sides(key: tuple[int, int]) -> Pick:
    """The values on Δ^m, from those on its last n + 2 sides, one list after the other."""
    m, n = key
    places = []
    for face in _faces_in_order(m, n):
        i = max(set(range(m + 1)) - set(face))
        places.append((i - (m - n - 1)) * comb(m, n + 1) + place([v - (v > i) for v in face]))
    return itemgetter(*places)


_degenerate = Memo[tuple[int, int, int], Pick](_from_core)
_glued = Memo[tuple[int, int], Pick](_from_sides)


def on_faces(space: SimplicialSet, n: int, cochain: Mapping[Generator, int]) -> Graded[Values]:
    """`table[m][simplex]` lists the values of an n-cochain on the n-faces of any m-simplex."""

    def values(m: int, simplex: AnySimplex) -> Values:
        mask, x = simplex
        if m <= n:
            return () if m < n else (0 if mask else cochain[x],)
        if mask:
            return _degenerate[m, n, mask]((*table[m - mask.bit_count()][0, x], 0))
        sides = map(table[m - 1].__getitem__, space.faces[m][simplex][m - n - 1 :])
        return _glued[m, n](sum(sides, ()))

    table = graded(values)
    return table


def cup_i_terms(n: int, left: int, right: int) -> list[tuple[Dropped, Dropped]]:
    """The terms of a cup-i product mod 2 on an n-simplex, whose factors drop so many vertices.

    Of the chosen vertices, the j-th goes left or right by the parity of itself plus j. This is
    Medina-Mardones's form of Steenrod's product.
    """
    terms = []
    for chosen in combinations(range(n + 1), left + right):
        sides: tuple[list[int], list[int]] = [], []
        for j, vertex in enumerate(chosen):
            sides[(vertex + j) % 2].insert(0, vertex)
        if len(sides[0]) == left:
            terms.append((tuple(sides[0]), tuple(sides[1])))
    return terms
