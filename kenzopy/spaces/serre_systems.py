"""The Serre system of a tower of fibrations ((B × F_1) × …) × F_m.

A point lists the degrees in F_{m-1}, …, F_1 and B, and F_m has the rest. Points are ordered by
(x_1 + … + x_m, x_2 + … + x_m, …, x_m), lexicographically, and T(P) holds all points up to P.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise, starmap
from typing import Any

from ..algebra.chains import Generator
from ..algebra.tensors import Tensor
from ..arguments import integer, typed
from ..errors import InputError, shown
from ..lattices.groups import AbelianGroup
from ..persistence.multifiltrations import Multifiltration
from ..persistence.posets import Points
from ..simplicial.products import CartesianProduct, ProductSimplex, base_dimension
from ..simplicial.sets import SimplicialSet
from .fibrations import TwistingOperator, total_space

Point = tuple[int, ...]


def tower_point(height: int, degree: int, cell: Generator) -> Point:
    """The point of a simplex or of a nested tensor, in a tower of `height` fibrations."""
    dimensions, part = [], cell
    for _ in range(height):
        if not isinstance(part, ProductSimplex | Tensor):
            raise InputError(f"{shown(cell)} is no cell of a tower of {height} fibrations")
        dimensions.append(degree := base_dimension(degree, part))
        part = part.parts[1] if isinstance(part, ProductSimplex) else part.left
    return tuple(a - b for a, b in pairwise([*dimensions, 0]))


def _rank(point: Point) -> list[int]:
    return list(accumulate(reversed(point)))[::-1]


def page_indices(point: Sequence[int], step: Sequence[int] | None) -> list[Point]:
    """The z, s, p and b of the page that is `step` past the second, or of the first for None."""
    if not (p := tuple(point)):
        raise InputError("the point of a tower needs a coordinate for each fibration")
    s = (*p[:-2], *(x + 1 for x in p[-2:-1]), p[-1] - 1)  # the point just before
    if step is None:
        return [s, s, p, p]
    if len(step) != len(p):
        raise InputError(f"the step {shown(step)} needs {len(p)} coordinates, as the point has")
    reach = (*step[:-1], step[-1] + 1)
    return [tuple(x - r for x, r in zip(s, reach)), s, p, tuple(x + r for x, r in zip(p, reach))]


def final_indices(height: int, degree: int) -> list[Point]:
    """The z, s, p and b of the term that is the homology of the total space."""
    return [(-1,) * height] * 2 + [(degree + 1,) * height] * 2


def downset_points(point: Sequence[int]) -> list[Point]:
    """Points that generate T(P) as a down-set of Z² or Z³, in lexicographic order."""
    if len(point) not in (2, 3):
        raise InputError(f"the point of a tower has 2 or 3 coordinates, not {shown(point)}")
    a, b, total = point[0], point[1], sum(point)

    def layer(firsts: range, size: int) -> list[Point]:
        if len(point) == 2:
            return [(x, size - x) for x in firsts]
        return [(x, y, size - x - y) for x in firsts for y in range(size - x + 1)]

    middle: list[Point] = [(a, b)]
    if len(point) == 3:
        middle = [(a - 1, y, total - a - y) for y in range(b if a > 0 else 0)]
        middle += [(a, y, total - a - y) for y in range(b, total - a + 1)]
    return layer(range(a - 1), total - 1) + middle + layer(range(a + 1, total + 1), total)


def _keeps_the_stages(space: SimplicialSet, height: int) -> bool:
    """Whether the perturbations of a tower take back all that its homotopies add to a point.

    Above the first floor, a twist must lower the degree of its base by 2: it is trivial on edges.
    """
    if height == 1:
        return True
    assert isinstance(space, CartesianProduct)
    base, fibre = space.factors
    if base.has_given_homology or (
        space.is_twisted and not (fibre.is_reduced() or base.is_reduced(1))
    ):
        return False
    return _keeps_the_stages(base, height - 1)


class SerreSystem(Multifiltration):
    """The filtration of a total space by the degrees in all the factors of its tower.

    `height` is the number of fibrations or products; by default all that the space was built by.
    The second page is H(B; H(F_1; … H(F_m))) if the bases are simply connected, and terms are
    invariants from that page on.

    >>> import kenzopy as kz
    >>> lens = kz.total_space(kz.hopf_twisting(3))
    >>> system = SerreSystem(kz.cartesian_product(lens, kz.sphere(2)))
    >>> system.group((1, 0), 3), system.group((1, 0), 3, step=(-1, 1)), system.final_group(3)
    (Z, Z/3, Z + Z/3)
    """

    @typed
    def __init__(
        self, fibration: TwistingOperator | SimplicialSet, height: int | None = None
    ) -> None:
        base = space = (
            total_space(fibration) if isinstance(fibration, TwistingOperator) else fibration
        )
        built = 0
        while isinstance(base, CartesianProduct):
            base, built = base.factors[0], built + 1
        self.height = m = built if height is None else height
        if not 0 < m <= built:
            raise InputError(
                f"{space} is a tower of {built} fibrations, not of {m or 'one or more'}"
            )
        order = Points(m, lambda a, b: _rank(a) <= _rank(b))
        super().__init__(space, lambda n, x: [tower_point(m, n, x)], order)
        small = self.transfer(equivalence=space.constructed_homology)
        self._proved = small if _keeps_the_stages(space, m) else None

    def _is_proved(self, delays: Sequence[Any], n: int) -> bool:
        """A homotopy adds at most 1 to one degree, and so takes T(P) into T(P + (0, …, 0, 1))."""

        def is_whole(point: Point | None) -> bool:
            return point is not None and _rank(point) >= [n + 1] * self.height

        def is_empty(point: Point | None) -> bool:
            return point is None or sum(point) < 0

        def holds(early: Point, late: Point) -> bool:
            if is_empty(early) or is_whole(late):
                return True
            return _rank((*early[:-1], early[-1] + 1)) <= _rank(late)

        if self.complex.is_effective or all(is_empty(b) or is_whole(a) for a, b in delays):
            return True
        return self.small is self._proved and all(starmap(holds, delays))

    @typed
    def group(self, point: Any, degree: int, step: Sequence[int] | None = None) -> AbelianGroup:
        """The term at a point in one total degree, on the second page or `step` past it.

        A step is a point too. Each step allows the differentials that reach no further.
        """
        if (place := self.poset.element(point)) is None:
            raise InputError(f"a term needs a point with {self.height} coordinates")
        steps = [0] * self.height if step is None else [integer(x, "a step") for x in step]
        z, s, p, b = page_indices([integer(x, "a degree") for x in place], steps)  # type: ignore[attr-defined]
        return self.term(z, s, p, b, degree)

    @typed
    def final_group(self, degree: int) -> AbelianGroup:
        """The last term, which is the homology of the total space."""
        z, s, p, b = final_indices(self.height, degree)
        return self.term(z, s, p, b, degree)
