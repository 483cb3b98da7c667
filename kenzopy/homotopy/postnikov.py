"""Postnikov stages and k-invariants (Čadek, Krčál, Matoušek, Vokřínek and Wagner 2014).

If φ: X → P is the stage below k, then π_k X is H_{k+1} of the cone of φ. A class of the cone is a
cocycle κ on P, the k-invariant, and a cochain μ on X with δμ = κφ. The next stage is the fibration
of κ, and μ lifts φ to it.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from math import comb

from .. import progress
from ..algebra.chains import Generator, sign
from ..algebra.cones import Cone, ConeCell
from ..algebra.morphisms import zero_morphism
from ..algebra.routes import kept
from ..arguments import require_integer, typed
from ..errors import HypothesisError
from ..memory import Graded, Memo
from ..simplicial.cochains import Values, on_faces
from ..simplicial.degeneracies import AnySimplex, compose
from ..simplicial.homotopy_routes import HomotopyQuestion
from ..simplicial.maps import SimplicialMap, constant_map
from ..simplicial.products import cartesian_product, pair
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import point
from ..spaces.cohomology import CohomologyClass
from ..spaces.eilenberg_maclane import cocycle_simplices
from ..spaces.fibrations import TwistingOperator, total_space
from .covering import is_taken_as_simply_connected
from .localisation import Primes
from .whitehead import require_within_reach, summand_classes, twisting_of

ALL_PRIMES = Primes()


def _below(twist: TwistingOperator, floors: int, n: int, x: Generator) -> AnySimplex:
    """The twist of a simplex's projection, through several fibrations."""
    mask = 0
    for _ in range(floors):
        mask, x = compose[mask, x.parts[0]], x.parts[1]
    return twist(n, (mask, x))


class PostnikovStage:
    """A map from X to a space P that has the homotopy of X below some degree, and no other."""

    def __init__(self, phi: SimplicialMap, is_point: bool = False) -> None:
        self.map, self.is_point = phi, is_point
        self._above: dict[tuple[int, ...], PostnikovStage] = {}

    @cached_property
    def cone(self) -> Cone:
        """Over a point the map is zero where it matters, and then X's generators are not lifted."""
        phi = self.map
        return Cone(zero_morphism(phi.source, phi.target) if self.is_point else phi, 0, True)

    def classes(self, k: int, primes: Primes = ALL_PRIMES) -> list[CohomologyClass]:
        """A class of the cone for each summand of π_k at these primes."""
        found = summand_classes(self.cone, k + 1)
        return [a.modulo(order) for a in found if (order := primes.part(a.modulus)) != 1]

    def k_invariant(self, found: CohomologyClass) -> CohomologyClass:
        values = {cell.generator: k for cell, k in found.values.items() if cell.tag == 0}
        return CohomologyClass(self.map.target, found.degree, found.modulus, values)

    def above(self, k: int, top: int, primes: Primes = ALL_PRIMES) -> "PostnikovStage":
        """The stage that has π_k too, on the way to degree `top`."""
        if not (group := primes.of(self.cone.homology(k + 1))):
            return self
        require_within_reach(group, k, top)
        if (key := (k, *group.orders)) not in self._above:
            self._above[key] = self._lifted(k, self.classes(k, primes))
        return self._above[key]

    def _lifted(self, k: int, classes: Sequence[CohomologyClass]) -> "PostnikovStage":
        space, base = self.map.source, self.map.target
        total, lifts = base, []
        for floors, found in enumerate(classes):
            fibre, kappa = cocycle_simplices(found.modulus, k).space, self.k_invariant(found)
            cocycle = on_faces(base, k + 1, kappa.cocycle)
            if kappa.values:
                twist = partial(_below, twisting_of(base, k + 1, found.modulus, cocycle), floors)
                total = total_space(TwistingOperator(total, fibre, twist, trusted=True))
            else:
                total = fibre if self.is_point and not floors else cartesian_product(total, fibre)
            lifts.append(self._lift(found, cocycle if kappa.values else None))

        def on_simplex(n: int, x: Generator) -> AnySimplex:
            image: AnySimplex | None = None if self.is_point else self.map.image(n, (0, x))
            for lift in lifts:
                image = lift(n, x) if image is None else pair(image, lift(n, x))
            assert image is not None
            return image

        return PostnikovStage(SimplicialMap(space, total, on_simplex))

    def _lift(
        self, found: CohomologyClass, kappa: Graded[Values] | None
    ) -> Callable[[int, Generator], AnySimplex]:
        """The fibre's part of φx: on a k-face v of Δ^d, (-1)^(k+1) μ(x on v) - κ(φx on v ∪ {d})."""
        k, modulus, cocycle = found.degree - 1, found.modulus, found.cocycle
        signed = Memo[Generator, int](lambda x: sign(k + 1) * cocycle[ConeCell.of[1, x]])
        mu, fibre = on_faces(self.map.source, k, signed), cocycle_simplices(modulus, k)

        def lift(d: int, x: Generator) -> AnySimplex:
            z = list(mu[d][0, x])
            if kappa is not None:
                for i, value in enumerate(kappa[d][self.map.image(d, (0, x))][comb(d, k + 2) :]):
                    z[i] -= value
            return fibre[d, tuple([value % modulus for value in z] if modulus else z)]

        return lift


@kept
def first_stage(space: SimplicialSet) -> PostnikovStage:
    """The map to a point. It remembers the stages above it, as long as the space lives."""
    return PostnikovStage(constant_map(space, point()), is_point=True)


def _stage(space: SimplicialSet, degree: int, assumed: bool) -> PostnikovStage:
    question = HomotopyQuestion(degree, assumed)
    if not space.is_connected() or not is_taken_as_simply_connected(space, question):
        raise HypothesisError(
            f"a Postnikov tower needs a simply connected space, and {space} is not shown to be one"
        )
    stage = first_stage(space)
    with progress.stages(f"Postnikov stage {degree}", degree) as begin:
        for k in range(2, degree + 1):
            begin(k)
            stage = stage.above(k, degree)
    return stage


@typed
def postnikov_map(
    space: SimplicialSet, degree: int, *, assume_simply_connected: bool = False
) -> SimplicialMap:
    """The map from a simply connected space to its n-th Postnikov stage.

    It is an isomorphism on π_k for k ≤ n, and the stage has no homotopy above n.

    >>> from kenzopy import sphere
    >>> postnikov_map(sphere(3), 3).target
    <K(Z, 3)>
    """
    require_integer(degree, 0, "the degree of a Postnikov stage")
    return _stage(space, degree, assume_simply_connected).map


@typed
def postnikov_stage(
    space: SimplicialSet, degree: int, *, assume_simply_connected: bool = False
) -> SimplicialSet:
    """The space with the same homotopy groups up to π_n, and none above.

    The target of `postnikov_map`: a tower of fibrations with the fibres K(π_k, k) for k ≤ n.

    >>> from kenzopy import sphere
    >>> [postnikov_stage(sphere(2), 3).homology(n) for n in range(2, 6)]
    [Z, 0, 0, Z/2]
    """
    return postnikov_map(space, degree, assume_simply_connected=assume_simply_connected).target


@typed
def k_invariants(
    space: SimplicialSet, degree: int, *, assume_simply_connected: bool = False
) -> list[CohomologyClass]:
    """The classes of degree n + 1 on stage n - 1 whose fibrations make stage n.

    There is one for each entry of the `orders` of π_n, with that order as its modulus.

    >>> from kenzopy import sphere
    >>> k_invariants(sphere(3), 4)
    [<class in H^5(K(Z, 3); Z/2)>]
    """
    require_integer(degree, 2, "the degree of a k-invariant")
    stage = _stage(space, degree - 1, assume_simply_connected)
    return [stage.k_invariant(found) for found in stage.classes(degree)]
