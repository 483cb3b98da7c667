"""Simplicial groups: their law, the product on their chains, and their Kan fillers."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.morphisms import Morphism, trusted_map
from ..algebra.tensors import Tensor, tensor_complexes
from ..groups.discrete import Group
from ..lattices.vectors import without_zeros
from ..memory import Graded, construction, graded
from ..recipes import recorded
from ..simplicial.degeneracies import AnySimplex, compose, degenerate, remove, shuffles
from ..simplicial.maps import SimplicialMap
from ..simplicial.products import (
    CartesianProduct,
    ProductSimplex,
    cartesian_product,
    components,
    pair,
)
from ..simplicial.sets import Face, SimplicialSet, checked_simplex


class SimplicialGroup(SimplicialSet):
    """A simplicial set whose simplices form a group in each dimension.

    The identity is the base point. Simplices go in and out as pairs (degeneracy mask, core).

    >>> import kenzopy as kz
    >>> loops = kz.loop_space(kz.sphere(2))
    >>> x = kz.Simplex(0, kz.Loop((0, "S2", 1)))
    >>> loops.multiply(1, x, loops.inverse(1, x)) == loops.point(1)
    True
    """

    is_abelian = False

    @cached_property
    def small_algebra(self) -> ChainComplex | None:
        """The effective complex with its product, where g is known to be multiplicative."""
        return None

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        """The product of two simplices that have no degeneracy in common."""
        raise NotImplementedError

    def _inverse(self, n: int, x: Generator) -> AnySimplex:
        raise NotImplementedError

    @cached_property
    def _products(self) -> Graded[AnySimplex]:
        return graded(lambda n, parts: self._multiply(n, parts[:2], parts[2:]))

    def multiply(self, dimension: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        (a, x), (b, y) = first, second
        if common := a & b:
            key = remove[a, common], x, remove[b, common], y
            mask, z = self._products[dimension - common.bit_count()][key]
            return compose[common, mask], z
        return self._products[dimension][a, x, b, y]

    def inverse(self, dimension: int, simplex: AnySimplex) -> AnySimplex:
        mask, x = simplex
        return degenerate(mask, self._inverse(dimension - mask.bit_count(), x))

    @cached_property
    def multiplication(self) -> SimplicialMap:
        """The law, as a map G × G → G."""
        square = cartesian_product(self, self)
        return SimplicialMap(square, self, lambda n, x: self.multiply(n, x.parts[:2], x.parts[2:]))

    @cached_property
    def inversion(self) -> SimplicialMap:
        return SimplicialMap(self, self, self._inverse)

    @cached_property
    def product(self) -> Morphism:  # type: ignore[override]
        """The Pontryagin product: the law, after shuffles."""

        def on_tensor(n: int, tensor: Tensor) -> Terms:
            p, x, q, y = tensor
            total: Terms = {}
            for a, b, sign in shuffles[p, q]:
                mask, z = self._multiply(n, (a, x), (b, y))
                if not mask:
                    total[z] = total.get(z, 0) + sign
            return without_zeros(total)

        return trusted_map(tensor_complexes(self, self), self, 0, on_tensor)

    def filler(self, missing: int, n: int, faces: Sequence[AnySimplex]) -> AnySimplex:
        """Moore's filler: correct the faces before the missing one, then those after it."""
        wanted = dict(zip((i for i in range(n + 1) if i != missing), faces))
        w = self.point(n)
        for i in [*range(missing), *range(n, missing, -1)]:
            error = self.multiply(n - 1, self.inverse(n - 1, self.faces[n][w][i]), wanted[i])
            w = self.multiply(n, w, degenerate(1 << i - (i > missing), error))
        return w

    def has_abelian_fundamental_group(self) -> bool:
        return True


class GivenGroup(SimplicialGroup):
    def __init__(
        self, face: Face, multiply: Callable[..., Any], inverse: Callable[..., Any], **options: Any
    ) -> None:
        super().__init__(face, **options)
        self._law, self._inversion = multiply, inverse

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        return checked_simplex(self._law(n, first, second), n, "a product")

    def _inverse(self, n: int, x: Generator) -> AnySimplex:
        return checked_simplex(self._inversion(n, x), n, "the inverse of {}", x)


@recorded
def simplicial_group(
    face: Face,
    multiply: Callable[[int, AnySimplex, AnySimplex], AnySimplex],
    inverse: Callable[[int, Generator], AnySimplex],
    *,
    abelian: bool = False,
    **options: Any,
) -> SimplicialGroup:
    """A simplicial set, with the options of `SimplicialSet`, and a group law on it.

    `multiply(n, first, second)` gets two simplices with no degeneracy in common, and
    `inverse(n, x)` gets a non-degenerate one.

    >>> signs = simplicial_group(None, lambda n, a, b: (0, a[1] * b[1]), lambda n, x: (0, x),
    ...                          basis=lambda n: [1, -1], base_point=1, degrees=range(1))
    >>> signs.multiply(0, (0, -1), (0, -1)) == signs.point(0)
    True
    """
    group = GivenGroup(face, multiply, inverse, **options)
    group.is_abelian = abelian
    return group


class DiscreteSpace(SimplicialGroup):
    """K(G,0), whose vertices are the elements of a group."""

    def __init__(self, group: Group) -> None:
        self.group, self.is_abelian, elements = group, group.is_abelian, group.elements
        super().__init__(
            None,
            None if elements is None else lambda n: elements,
            base_point=group.identity,
            degrees=range(1),
            sort_key=group.sort_key,
            name=f"K({group.name}, 0)",
        )

    def _has(self, n: int, x: Generator) -> bool:
        return x in self.group

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        return first[0], self.group.multiply(first[1], second[1])

    def _inverse(self, n: int, x: Generator) -> AnySimplex:
        return 0, self.group.inverse(x)

    def is_reduced(self, dimension: int = 0) -> bool:
        return self.is_effective and len(self.basis(0)) == 1


discrete_space = construction(DiscreteSpace)


class ProductGroup(CartesianProduct, SimplicialGroup):
    factors: tuple[SimplicialGroup, SimplicialGroup]

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        parts = zip(self.factors, components(first), components(second))
        return pair(*(group.multiply(n, x, y) for group, x, y in parts))

    def _inverse(self, n: int, x: ProductSimplex) -> AnySimplex:
        return pair(*(group.inverse(n, y) for group, y in zip(self.factors, components((0, x)))))


@construction
def product_group(first: SimplicialGroup, second: SimplicialGroup) -> ProductGroup:
    group = ProductGroup(first, second)
    group.is_abelian = first.is_abelian and second.is_abelian
    return group
