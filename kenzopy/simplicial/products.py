"""Cartesian products, and the Eilenberg-Zilber vector field."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from math import comb

from ..algebra.bases import require_listable
from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Filtration, Stage
from ..algebra.lineage import Ingredient
from ..algebra.morphisms import trusted_map
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as, sum_of
from ..algebra.tensors import Tensor, filtered_tensor_equivalence, tensor_complexes, tensor_of
from ..arguments import typed
from ..errors import InputError, shown
from ..lattices.vectors import add_into, collect, without_zeros
from ..memory import Interned, Memo, construction
from ..morse.fields import (
    CRITICAL,
    SOME_TARGET,
    SOURCE,
    TARGET,
    UNPAIRED,
    FieldReduction,
    Role,
    Status,
    VectorField,
)
from .degeneracies import AnySimplex, bits, compose, full, mask_of, remove, shuffles
from .homotopy_routes import HOMOTOPY, HomotopyQuestion
from .maps import SimplicialMap
from .sets import SimplicialSet, all_reduced


class ProductSimplex(Interned):
    """A simplex of a cartesian product or of a total space.

    (A, x, B, y) is the simplex (s_A x, s_B y), non-degenerate when A and B are disjoint.

    >>> import kenzopy as kz
    >>> kz.cartesian_product(kz.sphere(1), kz.sphere(1)).basis(0)
    (ProductSimplex(0, '*', 0, '*'),)
    """

    __slots__ = ()


_of = ProductSimplex.of


def pair(first: AnySimplex, second: AnySimplex) -> AnySimplex:
    """The simplex of a product with these components."""
    (a, x), (b, y) = first, second
    if common := a & b:
        return common, _of[remove[a, common], x, remove[b, common], y]
    return 0, _of[a, x, b, y]


def components(simplex: AnySimplex) -> tuple[AnySimplex, AnySimplex]:
    mask, (a, x, b, y) = simplex[0], simplex[1].parts
    return (compose[mask, a], x), (compose[mask, b], y)


def product_cores(n: int, simplex: Generator) -> list[Ingredient] | None:
    """The two non-degenerate simplices that a simplex of a product is made of."""
    if not isinstance(simplex, ProductSimplex):
        return None
    a, x, b, y = simplex.parts
    return None if (a | b) >> n else [(0, n - a.bit_count(), x), (1, n - b.bit_count(), y)]


def _path_role(key: tuple[int, int, int]) -> tuple[Status, int]:
    """The Eilenberg-Zilber field reads (s_A x, s_B y) as a lattice path, from its end.

    Steps in A are vertical, steps in B horizontal and the others diagonal. Past the last vertical
    steps and the horizontal ones before them, a diagonal step marks a source, whose target goes up
    and then across instead. A vertical step there marks a target.
    """
    step, a, b = key
    if a & b:  # a degenerate simplex is zero, so f and h vanish on it as on a target
        return TARGET, 0
    step -= 1
    for mask in (a, b):
        while step >= 0 and mask >> step & 1:
            step -= 1
    return CRITICAL if step < 0 else TARGET if a >> step & 1 else SOURCE, step


path_roles = Memo[tuple[int, int, int], tuple[Status, int]](_path_role)


def eilenberg_zilber_role(n: int, simplex: ProductSimplex) -> Role:
    a, x, b, y = simplex.parts
    status, step = path_roles[n, a, b]
    if status is SOURCE:
        return SOURCE, _of[compose[1 << step, a], x, compose[2 << step, b], y]
    return UNPAIRED if status is CRITICAL else SOME_TARGET


def eilenberg_zilber_vector(n: int, simplex: ProductSimplex) -> tuple[Status, Generator, int]:
    """A simplex's status, its partner and their incidence, which is 0 if it is critical."""
    a, x, b, y = simplex.parts
    status, step = path_roles[n, a, b]
    if status is TARGET:
        return TARGET, _of[remove[a, 1 << step], x, remove[b, 2 << step], y], sign(step + 1)
    return *eilenberg_zilber_role(n, simplex), sign(step + 1) * (status is SOURCE)


def critical_to_tensor(n: int, simplex: ProductSimplex) -> Terms:
    _, x, b, y = simplex.parts
    return {tensor_of((b.bit_count(), x, n - b.bit_count(), y)): 1}


def tensor_to_critical(n: int, tensor: Tensor) -> Terms:
    p, x, q, y = tensor
    return {_of[full(q) << p, x, full(p), y]: 1}


def base_dimension(degree: int, generator: Generator) -> int:
    """The Serre filtration: the dimension of the core of the first factor, or its degree.

    >>> import kenzopy as kz
    >>> torus = kz.cartesian_product(kz.sphere(1), kz.sphere(1))
    >>> sorted(kz.base_dimension(1, x) for x in torus.basis(1))
    [0, 1, 1]
    """
    if isinstance(generator, ProductSimplex):
        return degree - int(generator.parts[0].bit_count())
    if not isinstance(generator, tuple):
        raise InputError(f"{shown(generator)} is neither a simplex of a product nor a tensor")
    return int(generator[0])


SERRE = Filtration(base_dimension)


class CartesianProduct(SimplicialSet):
    is_twisted = False

    def __init__(self, first: SimplicialSet, second: SimplicialSet) -> None:
        self.factors = first, second
        self.tensor = tensor_complexes(first, second)
        SimplicialSet.__init__(
            self,
            None,
            self._pairs if self.tensor.is_effective else None,
            base_point=ProductSimplex(0, first.base_point, 0, second.base_point),
            degrees=self.tensor.extent,
            sort_key=self._key,
            name=f"({first.name} x {second.name})",
        )
        self.trusted = self.tensor.trusted
        self.built_from(self.factors, product_cores)

    def _key(self, simplex: ProductSimplex) -> tuple[object, ...]:
        (a, x, b, y), (first, second) = simplex.parts, self.factors
        return a, b, first.sort_key(x), second.sort_key(y)

    def _pairs(self, n: int) -> list[ProductSimplex]:
        first, second = self.factors
        counts = {
            (p, q): comb(n, p) * comb(p, n - q) * len(first.basis(p)) * len(second.basis(q))
            for p in range(n + 1)
            if first.basis(p)
            for q in range(n - p, n + 1)
            if second.basis(q)
        }
        require_listable(sum(counts.values()), self, n)
        masks = [
            (a, mask_of(places))
            for p, q in counts
            for a in map(mask_of, combinations(range(n), n - p))
            for places in combinations(bits(full(n) ^ a), n - q)
        ]
        return [
            _of[a, x, b, y]
            for a, b in sorted(masks)
            for x in first.basis(n - a.bit_count())
            for y in second.basis(n - b.bit_count())
        ]

    def _face_pairs(
        self, n: int, simplex: ProductSimplex
    ) -> tuple[Sequence[AnySimplex], Sequence[AnySimplex]]:
        (a, x, b, y), (first, second) = simplex.parts, self.factors
        return first.faces[n][a, x], second.faces[n][b, y]

    def _faces(self, n: int, simplex: ProductSimplex) -> Sequence[AnySimplex]:
        return list(map(pair, *self._face_pairs(n, simplex)))

    def _last_face(self, n: int, simplex: ProductSimplex) -> AnySimplex:
        first, second = self._face_pairs(n, simplex)
        return pair(first[n], second[n])

    def _boundary(self, n: int, simplex: ProductSimplex) -> Terms:
        # Most simplices are met only by the field, so their degenerate faces are never made.
        total: Terms = {}
        factor = 1
        for (a, x), (b, y) in zip(*self._face_pairs(n, simplex)):
            if not a & b:
                face = _of[a, x, b, y]
                total[face] = total.get(face, 0) + factor
            factor = -factor
        return without_zeros(total)

    @typed
    def projection(self, index: int = 0) -> SimplicialMap:
        """The map onto factor 0 or 1. A total space or a cover has only that onto its base."""
        if index not in (0, 1) or (index and self.is_twisted):
            raise InputError(f"{self} has no projection onto factor {index}")
        return SimplicialMap(self, self.factors[index], lambda n, x: components((0, x))[index])

    def is_reduced(self, dimension: int = 0) -> bool | None:
        return all_reduced(dimension, *self.factors)

    def has_abelian_fundamental_group(self) -> bool:
        return all(
            x.has_abelian_fundamental_group() or x.is_simply_connected() for x in self.factors
        )

    @cached_property
    def field(self) -> VectorField:
        return VectorField(self, eilenberg_zilber_role, trusted=True)

    def _reduction_onto(self, bottom: ChainComplex) -> Reduction:
        flow = self.field.reduction(
            bottom, critical_to_tensor, tensor_to_critical, name="Eilenberg-Zilber field"
        )

        def g(n: int, tensor: Tensor) -> Terms:
            """The flow ends in the shuffles. Of their faces, only a twisted one can flow on."""
            p, x, q, y = tensor
            cells = {_of[a, x, b, y]: factor for a, b, factor in shuffles[p, q]}
            if not (self.is_twisted and p):
                return cells
            faces = ((self._last_face(n, cell), k) for cell, k in cells.items())
            twisted = collect((face, k) for (mask, face), k in faces if not mask)
            return add_into(cells, flow.h.apply(n - 1, twisted), -sign(n))

        lift = trusted_map(bottom, self, 0, g)
        return FieldReduction(self.field, flow.f, lift, flow.h, name=flow.name)

    @cached_property
    def eilenberg_zilber(self) -> Reduction:
        """The reduction of C(X × Y) onto CX ⊗ CY."""
        return self._reduction_onto(self.tensor)

    def _find_effective_homology(self) -> Equivalence:
        reduction = self.eilenberg_zilber
        return Equivalence.of(reduction).then(reduction.bottom.effective_homology)

    def serre_order(self) -> int | None:
        """How far the homotopies can raise the base dimension: only those of the base do."""
        base, fibre = (factor.effective_homology for factor in self.factors)
        if not (base.left.is_trivial and fibre.left.is_trivial):
            return None
        return 0 if base.is_trivial else 1

    def _filtered_equivalence(self) -> tuple[Equivalence, Filtration, Stage] | None:
        by_base = self.filtration is not None and self.filtration.stage is base_dimension
        if by_base and (order := self.serre_order()) is not None:
            return self.constructed_homology, SERRE, order
        if self.own_filtration is not None or self.is_twisted:
            return super()._filtered_equivalence()
        # The Eilenberg-Zilber field is natural, so it keeps the stages that the factors hand down.
        known = filtered_tensor_equivalence(*self.factors)
        return known and (_after(self.eilenberg_zilber, known[0]), *known[1:])


@construction
def _after(reduction: Reduction, equivalence: Equivalence) -> Equivalence:
    return Equivalence.of(reduction).then(equivalence)


@HOMOLOGY.theorem(CartesianProduct, Cost.SMALLER_QUESTION)
def chains_of_a_product(product: CartesianProduct, question: HomologyQuestion) -> Route | None:
    if product.is_twisted:
        return None
    return same_as("the Eilenberg-Zilber theorem", HOMOLOGY.route(product.tensor, question))


@HOMOTOPY.theorem(CartesianProduct, Cost.SMALLER_QUESTION)
def homotopy_of_a_product(product: CartesianProduct, question: HomotopyQuestion) -> Route | None:
    """π_n(X × Y) = π_n X ⊕ π_n Y."""
    if product.is_twisted:
        return None
    routes = [HOMOTOPY.route(factor, question) for factor in product.factors]
    return sum_of("the homotopy of the two factors", routes)


@typed
@construction
def cartesian_product(first: SimplicialSet, second: SimplicialSet) -> CartesianProduct:
    """The product X × Y. Its attribute `eilenberg_zilber` is the reduction onto CX ⊗ CY.

    >>> import kenzopy as kz
    >>> kz.cartesian_product(kz.sphere(1), kz.moore_space(2, 1)).homology(1)
    Z + Z/2
    """
    return CartesianProduct(first, second)
