"""Cohomology classes, cup products and Steenrod squares of any complex with effective homology.

A class is kept as a cocycle of the small complex. An operation pulls it back to the space, applies
the simplicial formula there, and evaluates the result on the small complex's generators pushed up.
A cup product may use a smaller complex with a diagonal in place of the space.

The squares come from the cup-i products of Steenrod (1947), by the formulas of Medina-Mardones
(2023); see docs/references.md.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from math import gcd
from typing import Any

from ..algebra.chains import ZERO, Chain, Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.cup_routes import CUP, from_simplices
from ..algebra.homology import modulus_of
from ..algebra.integers import UNIT, integers
from ..algebra.morphisms import Morphism
from ..algebra.reductions import Equivalence
from ..algebra.routes import HOMOLOGY, HomologyQuestion
from ..arguments import require_integer, typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.groups import AbelianGroup
from ..lattices.vectors import add_into, modulo, scaled
from ..memory import Memo, collector_paused
from ..recipes import Built
from ..simplicial.cochains import cup_i_terms


def _pairing(values: Mapping[Generator, int], terms: Mapping[Generator, int]) -> int:
    return sum(values.get(x, 0) * k for x, k in terms.items())


def _pulled(forward: Morphism, degree: int, modulus: int, values: Terms) -> Mapping[Generator, int]:
    """From values on the effective complex to a cochain on the source of the map."""
    images = forward.images[degree]

    def value(x: Generator) -> int:
        total = _pairing(values, images[x])
        return total % modulus if modulus else total

    return Memo(value)


def _pushed(backward: Morphism, degree: int, cocycle: Callable[[Generator], int]) -> Terms:
    """From a cochain on the target of the map to values on the effective complex."""
    cochain, cells = Memo[Generator, int](cocycle), backward.images[degree]
    with collector_paused():
        return {
            x: sum(cochain[cell] * k for cell, k in cells[x].items())
            for x in backward.source.basis(degree)
        }


def ring_name(modulus: int) -> str:
    return f"Z/{modulus}" if modulus else "Z"


class CohomologyClass(Built):
    """A class of H^n(space; Z/modulus), where modulus 0 means Z.

    `values` is a cocycle on the generators of the effective complex. Classes add, scale, multiply
    by the cup product, and evaluate on cycles of the space when called.

    >>> import kenzopy as kz
    >>> (x,) = kz.projective_space().cohomology(1, 2).generators
    >>> (x * x).coordinates, x.steenrod_square(1) == x * x
    ([1], True)
    """

    @typed
    def __init__(
        self, space: ChainComplex, degree: int, modulus: int, values: Mapping[Generator, int]
    ) -> None:
        self.space, self.degree, self.modulus = space, degree, modulus_of(modulus)
        self.values = modulo({x: k for x, k in values.items() if k}, self.modulus)
        # The values belong to this equivalence, even if the space is later given another.
        self.equivalence: Equivalence = space.effective_homology

    @classmethod
    def of_cocycle(
        cls, space: ChainComplex, degree: int, modulus: int, cocycle: Callable[[Generator], int]
    ) -> "CohomologyClass":
        """The class of a cocycle that is given on the generators of the space itself."""
        values = _pushed(space.effective_homology.backward, degree, cocycle)
        return cls(space, degree, modulus, values)

    @classmethod
    def of_morphism(cls, space: ChainComplex, cochain: Morphism, modulus: int) -> "CohomologyClass":
        """The class of a map to Z, from the space or from its effective complex."""
        small, n = space.effective_complex, -cochain.degree
        if cochain.target.base_point != UNIT or cochain.source not in (space, small):
            raise InputError(
                f"a cochain of {space} maps it or its effective complex to the integers, "
                f"unlike {cochain}"
            )

        def value(x: Generator) -> int:
            return cochain.apply(n, {x: 1}).get(UNIT, 0)

        if cochain.source is small:
            found = cls(space, n, modulus, {x: value(x) for x in small.basis(n)})
        else:
            found = cls.of_cocycle(space, n, modulus, value)
        found.check()
        return found

    def as_morphism(self, on_space: bool = False) -> Morphism:
        """The cocycle as a map to Z, from the effective complex or from the space."""

        def value(n: int, x: Generator) -> Terms:
            return {UNIT: k} if n == self.degree and (k := cochain(x)) else ZERO

        def cochain(x: Generator) -> int:
            return self.cocycle[x] if on_space else self.values.get(x, 0)

        source = self.space if on_space else self.equivalence.effective
        return Morphism(source, integers(), -self.degree, value)

    def on_simplices(self) -> "CohomologyClass":
        """The same class on the simplices of a picture."""
        if (space := self.space.simplices) is None or space is self.space:
            return self
        if space.effective_complex is self.space.effective_complex:
            return CohomologyClass(space, self.degree, self.modulus, self._current_values())
        cocycle = self._through(from_simplices(self.space).forward)
        return self.of_cocycle(space, self.degree, self.modulus, cocycle.__getitem__)

    @typed
    def modulo(self, modulus: int) -> "CohomologyClass":
        """The class with its coefficients reduced to Z/modulus."""
        if gcd(self.modulus, modulus) != modulus:
            own, other = ring_name(self.modulus), ring_name(modulus)
            raise InputError(f"a class over {own} does not give one over {other}")
        return CohomologyClass(self.space, self.degree, modulus, self._current_values())

    def __repr__(self) -> str:
        return f"<class in H^{self.degree}({self.space.name}; {ring_name(self.modulus)})>"

    @cached_property
    def cocycle(self) -> Mapping[Generator, int]:
        """`cocycle[x]` is the value on a generator of the space."""
        return _pulled(self.equivalence.forward, self.degree, self.modulus, self.values)

    def _current_values(self) -> Terms:
        if self.equivalence is self.space.effective_homology:
            return self.values
        return self.of_cocycle(
            self.space, self.degree, self.modulus, self.cocycle.__getitem__
        ).values

    def coboundary(self) -> Terms:
        """The coboundary of the values, over Z."""
        small, n = self.space.effective_complex, self.degree + 1
        values = self._current_values()
        columns = zip(small.basis(n), small.own_homology.columns(n)) if values else ()
        return {x: k for x, column in columns if (k := _pairing(values, column))}

    def check(self) -> None:
        """Raise an error unless the values are a cocycle."""
        if rest := modulo(self.coboundary(), self.modulus):
            raise HypothesisError(
                f"the cochain is not a cocycle over {ring_name(self.modulus)}: "
                f"it is not zero on the boundary of {shown(next(iter(rest)))}"
            )

    @property
    def coordinates(self) -> list[int]:
        """The class in the generators of its group, reduced modulo their orders."""
        homology = self.space.effective_complex.own_homology
        group = homology.subquotient(self.degree, self.modulus, dual=True)
        return group.coordinates([self._current_values()])[0]

    @typed
    def __call__(self, cycle: Chain) -> int:
        self.space.own_homology.require_cycle(cycle, self.degree, self.modulus)
        total = sum(self.cocycle[x] * k for x, k in cycle.items())
        return total % self.modulus if self.modulus else total

    def _require_same_ring(self, other: "CohomologyClass") -> None:
        if not isinstance(other, CohomologyClass):
            raise InputError(f"{shown(other)} is not a cohomology class")
        if self.space is not other.space:
            raise InputError(
                f"the classes live on different spaces: {self.space} and {other.space}"
            )
        if self.modulus != other.modulus:
            raise InputError(
                "the classes have different coefficients: "
                f"{ring_name(self.modulus)} and {ring_name(other.modulus)}"
            )

    def _with(self, values: Terms, degree: int) -> "CohomologyClass":
        return CohomologyClass(self.space, degree, self.modulus, values)

    def __add__(self, other: "CohomologyClass") -> "CohomologyClass":
        self._require_same_ring(other)
        if self.degree != other.degree:
            raise InputError(f"cannot add classes of degrees {self.degree} and {other.degree}")
        total = add_into(dict(self._current_values()), other._current_values())
        return self._with(total, self.degree)

    @typed
    def __rmul__(self, factor: int) -> "CohomologyClass":
        return self._with(scaled(self._current_values(), factor), self.degree)

    def __neg__(self) -> "CohomologyClass":
        return -1 * self

    def __sub__(self, other: "CohomologyClass") -> "CohomologyClass":
        return self + -other

    def __bool__(self) -> bool:
        return any(self.coordinates)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CohomologyClass):
            return NotImplemented
        mine, theirs = ((a.space, a.degree, a.modulus) for a in (self, other))
        return mine == theirs and not self - other

    def __hash__(self) -> int:
        return hash((self.space, self.degree, self.modulus))

    def __mul__(self, other: "CohomologyClass") -> "CohomologyClass":
        return self.cup(other) if isinstance(other, CohomologyClass) else self.__rmul__(other)

    @typed
    def __pow__(self, exponent: int) -> "CohomologyClass":
        require_integer(exponent, 0, "the exponent of a class")
        power = self if exponent else self.of_cocycle(self.space, 0, self.modulus, lambda x: 1)
        for digit in f"{exponent:b}"[1:]:
            power = power * power * self if digit == "1" else power * power
        return power

    def cup(self, other: "CohomologyClass") -> "CohomologyClass":
        """(a ∪ b)(x) = a(front face of x) · b(back face of x)."""
        self._require_same_ring(other)
        n = self.degree + other.degree
        diagonal = CUP.route(self.space, HomologyQuestion(n, self.modulus, dual=True)).diagonal
        assert diagonal is not None
        a, b = self._through(diagonal.forward), other._through(diagonal.forward)

        def cocycle(x: Generator) -> int:
            return sum(
                k * value * b[back]
                for (p, front, _, back), k in diagonal.split.images[n][x].items()
                if p == self.degree and (value := a[front])
            )

        return self._with(_pushed(diagonal.backward, n, cocycle), n)

    def _through(self, forward: Morphism) -> Mapping[Generator, int]:
        """The cocycle on the source of a map to the effective complex."""
        if forward is self.equivalence.forward:
            return self.cocycle
        return _pulled(forward, self.degree, self.modulus, self._current_values())

    @typed
    def steenrod_square(self, k: int) -> "CohomologyClass":
        """Sq^k a = a ∪_{n-k} a, for a class of degree n modulo 2."""
        if self.modulus != 2:
            raise InputError(
                f"a Steenrod square needs a class mod 2, not over {ring_name(self.modulus)}"
            )
        if k < 0:
            raise InputError(f"Steenrod squares are numbered from 0, not {k!r}")
        space, n = self.space.simplices, self.degree + k
        if space is None:
            raise HypothesisError(f"a Steenrod square needs simplices, and {self.space} has none")
        if k > self.degree:
            return self._with({}, n)
        equivalence = from_simplices(self.space)
        a = self._through(equivalence.forward)
        halves = cup_i_terms(n, k, k)

        def cocycle(x: Generator) -> int:
            def on_face(dropped: tuple[int, ...]) -> int:
                mask, face = space.restrict(n, (0, x), dropped)
                return 0 if mask else a[face]

            values = Memo[tuple[int, ...], int](on_face)
            return sum(values[left] and values[right] for left, right in halves)

        return self._with(_pushed(equivalence.backward, n, cocycle), n)

    def bockstein(self) -> "CohomologyClass":
        """The connecting map of Z/m → Z/m² → Z/m: lift, take the coboundary, divide by m."""
        if not self.modulus:
            raise InputError("the Bockstein needs a class with coefficients Z/m, not Z")
        values = {x: k // self.modulus for x, k in self.coboundary().items()}
        return self._with(values, self.degree + 1)


def cohomology_group(space: ChainComplex, degree: int, coefficients: int = 0) -> AbelianGroup:
    """H^n over Z or Z/m. Its generators are `CohomologyClass` values."""
    modulus = modulus_of(coefficients)

    def generators() -> list[CohomologyClass]:
        group = space.effective_complex.own_homology.subquotient(degree, modulus, dual=True)
        return [CohomologyClass(space, degree, modulus, values) for values in group.generators]

    def coordinates(element: Any) -> list[int]:
        return (CohomologyClass(space, degree, modulus, {}) + element).coordinates

    group = HOMOLOGY.route(space, HomologyQuestion(degree, modulus, dual=True)).group()
    return group.with_elements(generators, coordinates)
