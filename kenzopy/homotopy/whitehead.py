"""The Whitehead tower: fibrations that kill the first homology group of a space."""

from itertools import combinations
from math import comb

from ..algebra.chains import Generator
from ..arguments import typed
from ..errors import HypothesisError, InputError
from ..memory import Memo, graded
from ..persistence.spectral import SpectralSequence
from ..simplicial.degeneracies import AnySimplex, vertex_indices
from ..simplicial.sets import SimplicialSet
from ..spaces.cohomology import CohomologyClass
from ..spaces.eilenberg_maclane import Cocycle, cocycle_simplices, transgression
from ..spaces.fibrations import TwistingOperator, total_space
from ..spaces.sequences import serre_spectral_sequence

_DEGREES_SEARCHED = 30


@typed
def fundamental_class(space: SimplicialSet, degree: int) -> CohomologyClass:
    """The class that is 1 on the first generator of H_n and 0 on the others.

    Torsion comes first, and the class has the coefficients Z/m of that generator's order.
    """
    small = space.effective_complex
    group, basis = small.own_homology.subquotient(degree), small.basis(degree)
    if not group.orders:
        raise HypothesisError(f"H_{degree} of {space} is zero, so it has no class to kill")
    rows = group.coordinates([{x: 1} for x in basis], strict=False)
    return CohomologyClass(
        space, degree, group.orders[0], {x: row[0] for x, row in zip(basis, rows)}
    )


def _faces_in_order(m: int, n: int) -> list[tuple[int, ...]]:
    return sorted(combinations(range(m + 1), n + 1), key=lambda face: face[::-1])


def _place(face: list[int]) -> int:
    """Where a cocycle lists its value on this face; -1 if a vertex repeats."""
    if len(set(face)) < len(face):
        return -1
    return sum(comb(vertex, k) for k, vertex in enumerate(face, 1))


def _degenerate_places(key: tuple[int, int, int]) -> list[int]:
    m, n, mask = key
    vertices = vertex_indices(m, mask)
    return [_place([vertices[v] for v in face]) for face in _faces_in_order(m, n)]


def _gluing_places(key: tuple[int, int]) -> list[tuple[int, int]]:
    """Each n-face of Δ^m as (i, its place in face i), for the last vertex i that it misses."""
    m, n = key
    places = []
    for face in _faces_in_order(m, n):
        i = max(set(range(m + 1)) - set(face))
        places.append((i, _place([v - (v > i) for v in face])))
    return places


_degenerate = Memo[tuple[int, int, int], list[int]](_degenerate_places)
_gluing = Memo[tuple[int, int], list[tuple[int, int]]](_gluing_places)


@typed
def whitehead_twisting(cohomology_class: CohomologyClass) -> TwistingOperator:
    """The fibration with fibre K(A, n - 1) that kills a class of H^n(X; A), for n ≥ 2."""
    space, n, modulus = cohomology_class.space, cohomology_class.degree, cohomology_class.modulus
    if not isinstance(space, SimplicialSet) or n < 2:
        raise InputError("a Whitehead fibration needs a class of degree ≥ 2 on a simplicial set")
    cohomology_class.check()
    cocycle, fibre = cohomology_class.cocycle, cocycle_simplices(modulus, n - 1)

    def on_faces(m: int, simplex: AnySimplex) -> Cocycle:
        """The cocycle pulled back to Δ^m."""
        mask, x = simplex
        if m <= n:
            return () if m < n else (0 if mask else cocycle[x],)
        if mask:
            values = (*pulled_back[m - mask.bit_count()][0, x], 0)
            return tuple([values[place] for place in _degenerate[m, n, mask]])
        below, faces = pulled_back[m - 1], space.faces[m][simplex]
        sides = {i: below[faces[i]] for i in range(m - n - 1, m + 1)}
        return tuple([sides[i][place] for i, place in _gluing[m, n]])

    pulled_back = graded(on_faces)

    def twist(m: int, x: Generator) -> AnySimplex:
        return fibre[m - 1, transgression(pulled_back[m][0, x], m, n, modulus)]

    return TwistingOperator(space, fibre.space, twist, trusted=True)


def kill_homology(space: SimplicialSet, degree: int) -> SimplicialSet:
    """The n-connected cover of an (n-1)-connected space: one fibration for each summand of H_n."""
    if degree not in space.covers:
        cover = space
        for _ in space.homology(degree).orders:
            cover = total_space(whitehead_twisting(fundamental_class(cover, degree)))
        space.covers[degree] = cover
    return space.covers[degree]


@typed
def whitehead_spectral_sequence(space: SimplicialSet) -> SpectralSequence:
    """The Serre sequence of the last fibration that kills the first homology group of a space."""
    degree = next((n for n in range(1, _DEGREES_SEARCHED) if space.homology(n)), None)
    if degree is None:
        raise HypothesisError(f"{space} has no homology to kill below degree {_DEGREES_SEARCHED}")
    if degree == 1:
        raise HypothesisError(f"{space} is not simply connected: H_1 is {space.homology(1)}")
    return serre_spectral_sequence(kill_homology(space, degree))
