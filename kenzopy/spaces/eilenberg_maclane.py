"""Eilenberg-MacLane spaces, and the simplices that cocycles define in them."""

from collections.abc import Iterable
from functools import reduce
from math import comb

from ..algebra.chains import ZERO, Generator, Terms
from ..algebra.integers import UNIT, integers
from ..algebra.morphisms import Morphism
from ..arguments import integer, require_integer, typed
from ..errors import InputError
from ..groups.discrete import Group, cyclic_group
from ..lattices.groups import AbelianGroup
from ..memory import Memo, construction
from ..simplicial.degeneracies import AnySimplex
from ..simplicial.sets import SimplicialSet
from .classifying import classifying_space
from .nerves import nerve, projective_space
from .simplicial_groups import SimplicialGroup, discrete_space, product_group

MAX_DEGREE = 40


@typed
def eilenberg_maclane_space(
    group: int | Iterable[int] | AbelianGroup | Group, degree: int
) -> SimplicialSet:
    """K(A, n), as the (n-1)-fold classifying space of K(A, 1).

    A is the order of a cyclic group, 0 meaning Z, or a list of such orders, or a group. Only
    K(G, 1) and the discrete group K(G, 0) take a group that is not abelian; all the others are
    abelian simplicial groups. A finite `FundamentalGroup` is a group here too.

    >>> eilenberg_maclane_space(0, 3).homology(7)
    Z/3
    """
    require_integer(degree, 0, "the degree of an Eilenberg-MacLane space", MAX_DEGREE)
    if isinstance(group, AbelianGroup):
        group = group.orders
    if not isinstance(group, int | Group):
        factors = [_abelian(integer(m, "an order"), degree) for m in group] or [_abelian(1, degree)]
        return reduce(product_group, factors)
    if isinstance(group, Group) and not group.is_abelian:
        if degree > 1:
            raise InputError(f"K(G, {degree}) needs an abelian group, and {group} is not")
        return nerve(group) if degree else discrete_space(group)
    return _abelian(group, degree)


def _abelian(group: int | Group, degree: int) -> SimplicialGroup:
    discrete = group if isinstance(group, Group) else cyclic_group(group)
    if not degree:
        return discrete_space(discrete)
    space = projective_space() if group == 2 else nerve(discrete)
    for n in range(2, degree + 1):
        space = classifying_space(space)  # type: ignore[arg-type]
        space.name = f"K({discrete.name}, {n})"
    assert isinstance(space, SimplicialGroup)
    return space


Cocycle = tuple[int, ...]


def transgression(z: Cocycle, m: int, n: int, modulus: int) -> Cocycle:
    """From an n-cocycle on Δ^m to an (n-1)-cocycle on Δ^(m-1): v ↦ z(v, m) - z(v, m - 1).

    A cocycle lists its values on the faces by their last vertex, then the one before, and so on.
    So it begins with its restriction to each front face.
    """
    start, middle, end = comb(m - 1, n + 1), comb(m, n + 1), comb(m + 1, n + 1)
    values = [a - b for a, b in zip(z[middle:end], z[start:middle])] + [
        *z[2 * middle - start : end]
    ]
    return tuple([value % modulus for value in values] if modulus else values)


class CocycleSimplices(Memo[tuple[int, Cocycle], AnySimplex]):
    """`table[m, z]` is the m-simplex of K(Z/modulus, n) that is the n-cocycle z on Δ^m."""

    __slots__ = ("space",)

    def __init__(self, modulus: int, n: int) -> None:
        self.space = space = _abelian(modulus, n)
        below = cocycle_simplices(modulus, n - 1) if n > 1 else None

        def simplex(key: tuple[int, Cocycle]) -> AnySimplex:
            m, z = key
            cocycles = [transgression(z, j, n, modulus) for j in range(1, m + 1)]
            if below is None:
                return space.from_entries(values[0] for values in cocycles)  # type: ignore[attr-defined]
            entries = [below[level] for level in enumerate(cocycles)]
            return space.from_entries(entries[::-1])  # type: ignore[attr-defined]

        super().__init__(simplex)


cocycle_simplices = construction(CocycleSimplices)


def fundamental_simplex(order: int, degree: int, value: int) -> AnySimplex:
    """The n-simplex of K(Z/order, n) with this value."""
    return cocycle_simplices(order, degree)[degree, (value % order if order else value,)]


def fundamental_cocycle(order: int, degree: int) -> Morphism:
    """The map from K(Z/order, n) to Z that gives each n-simplex its value."""
    space = _abelian(order, degree)

    def value(n: int, x: Generator) -> Terms:
        if n != degree:
            return ZERO
        for _ in range(degree - 1):
            x = x.parts[0][1]
        return {UNIT: x if order == 2 else x[0]}

    return Morphism(space, integers(), -degree, value)
