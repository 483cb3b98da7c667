"""Whitehead towers and homotopy groups."""

from functools import reduce
from itertools import combinations
from math import comb

from ..algebra.chains import Generator
from ..algebra.routes import Route
from ..arguments import typed
from ..errors import HypothesisError, InputError
from ..lattices.groups import AbelianGroup
from ..memory import Memo, graded
from ..simplicial.degeneracies import AnySimplex, vertex_indices
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import require_integer
from .cohomology import CohomologyClass
from .eilenberg_maclane import Cocycle, cocycle_simplices, transgression
from .fibrations import TwistingOperator, total_space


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


def _require_simply_connected(space: SimplicialSet, assumed: bool) -> None:
    if first := space.homology(1):
        raise HypothesisError(f"{space} is not simply connected: H_1 is {first}")
    if not (assumed or space.is_simply_connected()):
        raise HypothesisError(
            f"H_1 of {space} is zero, but its fundamental group could not be shown to be trivial; "
            "if you know that it is, say so with the option to assume simple connectivity"
        )


@typed
def homotopy_group(
    space: SimplicialSet, degree: int, *, assume_simply_connected: bool = False
) -> AbelianGroup:
    """π_n of a simply connected space with effective homology, as H_n of its (n-1)-connected cover.

    π₁ itself is given wherever it is known to be abelian.

    >>> from kenzopy import sphere
    >>> homotopy_group(sphere(2), 4)
    Z/2
    """
    return AbelianGroup(homotopy_route(space, degree, assume_simply_connected).group().orders)


@typed
def homotopy_route(space: SimplicialSet, degree: int, assumed: bool = False) -> Route:
    """How π_n is found."""
    require_integer(degree, 0, "the degree of a homotopy group")
    if (components := space.homology(0).rank) != 1:
        raise HypothesisError(f"{space} is not connected: it has {components} components")
    if degree == 0:
        return Route("its being connected", AbelianGroup)
    return HOMOTOPY.route(space, HomotopyQuestion(degree, assumed))


@HOMOTOPY.general
def _whitehead_tower(space: SimplicialSet, question: HomotopyQuestion) -> Route:
    def group() -> AbelianGroup:
        if question.degree > 1 or not space.has_abelian_fundamental_group():
            _require_simply_connected(space, question.assumed)
        return reduce(kill_homology, range(2, question.degree), space).homology(question.degree)

    return Route("the Whitehead tower and Hurewicz's theorem", group)
