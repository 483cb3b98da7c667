"""Tensor products of chains, complexes, morphisms, reductions and equivalences."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError
from ..lattices.groups import AbelianGroup, kunneth_sum
from ..memory import construction
from ..recipes import recorded
from .bases import require_listable
from .chains import ZERO, Chain, Generator, Terms, sign
from .complexes import ChainComplex
from .degrees import degrees_of_factors
from .filtrations import Filtration, Stage
from .lineage import Ingredient, Lineage
from .morphisms import Morphism, trusted_map, zero_morphism
from .reductions import Equivalence, Reduction
from .routes import HOMOLOGY, Cost, HomologyQuestion, Route


class Tensor(NamedTuple):
    """The generator left ⊗ right. It is equal to the plain tuple of its parts.

    >>> import kenzopy as kz
    >>> kz.tensor_product(kz.sphere(1), kz.sphere(2)).basis(3) == ((1, 'S1', 2, 'S2'),)
    True
    """

    left_degree: int
    left: Generator
    right_degree: int
    right: Generator


tensor_of = partial(tuple.__new__, Tensor)  # Tensor(*parts), without a call in Python


def outer(p: int, left: Terms, q: int, right: Terms, factor: int = 1) -> Terms:
    """factor · left ⊗ right, for chains of degrees p and q."""
    return {
        tensor_of((p, x, q, y)): factor * a * b for x, a in left.items() for y, b in right.items()
    }


def _tensor_factors(degree: int, tensor: Generator) -> list[Ingredient] | None:
    match tensor:
        case tuple((int(p), x, int(q), y)) if p + q == degree:
            return [(0, p, x), (1, q, y)]
    return None


class TensorProduct(ChainComplex):
    """d(x ⊗ y) = dx ⊗ y + (-1)^|x| x ⊗ dy."""

    def __init__(self, left: ChainComplex, right: ChainComplex) -> None:
        self.factors = left, right
        super().__init__(
            self._boundary,
            self._pairs if left.is_effective and right.is_effective else None,
            degrees=left.extent + right.extent,
            base_point=Tensor(0, left.base_point, 0, right.base_point),
            sort_key=lambda t: (t[0], left.sort_key(t[1]), right.sort_key(t[3])),
            name="tensor product",
            trusted=True,
        )
        self.trusted = left.trusted and right.trusted
        self.built_from(self.factors, _tensor_factors)

    def _boundary(self, degree: int, generator: Tensor) -> Terms:
        (p, x, q, y), (left, right) = generator, self.factors
        first = outer(p - 1, left.d.images[p][x], q, {y: 1})
        return first | outer(p, {x: 1}, q - 1, right.d.images[q][y], sign(p))

    def _pairs(self, degree: int) -> list[Tensor]:
        left, right = self.factors
        degrees, _ = degrees_of_factors(left, right, degree)
        blocks = [(p, left.basis(p), ys) for p in degrees if (ys := right.basis(degree - p))]
        require_listable(sum(len(xs) * len(ys) for _, xs, ys in blocks), self, degree)
        return [Tensor(p, x, degree - p, y) for p, xs, ys in blocks for x in xs for y in ys]

    def _find_effective_homology(self) -> Equivalence:
        left, right = self.factors
        return tensor_equivalences(left.effective_homology, right.effective_homology)

    def _filtered_equivalence(self) -> tuple[Equivalence, Filtration, Stage] | None:
        if self.own_filtration is None:
            return filtered_tensor_equivalence(*self.factors)
        return super()._filtered_equivalence()


@HOMOLOGY.theorem(TensorProduct, Cost.SMALLER_QUESTION)
def kunneth(product: TensorProduct, question: HomologyQuestion) -> Route:
    """H_n(A ⊗ B) is the sum of the H_p A ⊗ H_{n-p} B and the Tor(H_p A, H_{n-1-p} B)."""
    first, second = (c if c.degrees is not None else c.effective_complex for c in product.factors)
    ranges = degrees_of_factors(first, second, question.degree)
    left, right = (
        {p: HOMOLOGY.route(factor, HomologyQuestion(p)) for p in degrees}
        for factor, degrees in zip(product.factors, ranges)
    )

    def pairs(n: int) -> list[tuple[AbelianGroup, AbelianGroup]]:
        return [(left[p].group(), right[n - p].group()) for p in left if n - p in right]

    highest = [routes[max(routes)] for routes in (left, right) if routes]
    return question.from_integral("Künneth's formula", partial(kunneth_sum, pairs), highest)


@construction
def tensor_complexes(left: ChainComplex, right: ChainComplex) -> TensorProduct:
    return TensorProduct(left, right)


def tensor_morphisms(u: Morphism, v: Morphism) -> Morphism:
    """(u ⊗ v)(x ⊗ y) = (-1)^(|v| |x|) ux ⊗ vy."""
    source, target = tensor_complexes(u.source, v.source), tensor_complexes(u.target, v.target)
    if u.is_zero or v.is_zero:
        return zero_morphism(source, target, u.degree + v.degree)
    if u.is_identity and v.is_identity:
        return source.identity
    left, right = u.images, v.images

    def on_generator(degree: int, generator: Tensor) -> Terms:
        p, x, q, y = generator
        # The right factor first: in a tower it is the fibre, which is cheap and often gives zero.
        if not (image := right[q][y]):
            return ZERO
        return outer(p + u.degree, left[p][x], q + v.degree, image, sign(p * v.degree))

    return trusted_map(source, target, u.degree + v.degree, on_generator)


def tensor_reductions(first: Reduction, second: Reduction) -> Reduction:
    """f = f₁ ⊗ f₂,  g = g₁ ⊗ g₂,  h = h₁ ⊗ g₂f₂ + 1 ⊗ h₂."""
    return Reduction(
        tensor_morphisms(first.f, second.f),
        tensor_morphisms(first.g, second.g),
        tensor_morphisms(first.h, second.g @ second.f)
        + tensor_morphisms(first.top.identity, second.h),
        name="tensor product of reductions",
    )


def tensor_equivalences(first: Equivalence, second: Equivalence) -> Equivalence:
    return Equivalence(
        tensor_reductions(first.left, second.left), tensor_reductions(first.right, second.right)
    )


def filtered_tensor_equivalence(
    *factors: ChainComplex,
) -> tuple[Equivalence, Filtration, Stage] | None:
    """The model of a product that keeps its factors' stages, and the order of its homotopies.

    A tensor enters with its later factor, so h₁ ⊗ g₂f₂ + 1 ⊗ h₂ has the larger of the two orders.
    """
    models: list[tuple[Equivalence, Filtration | None, Stage]] = []
    for factor in factors:
        if factor.filtration is None:
            models.append((factor.effective_homology, None, 0))
        elif known := factor._filtered_equivalence():
            models.append(known)
        elif factor.is_effective:
            models.append((_trivial(factor), factor.filtration, 0))
        else:
            return None
    equivalences, filtrations, orders = zip(*models)
    return _shared_tensor(*equivalences), _staged_tensors(*filtrations), max(orders)


# Each query asks for the model again, and finds the earlier work by its identity.
_trivial = construction(lambda complex: Equivalence.of(Reduction.trivial(complex)))
_shared_tensor = construction(tensor_equivalences)
_staged_tensors = construction(lambda *stages: Lineage().latest(stages, _tensor_factors))


def _tensor_chains(left: Chain, right: Chain) -> Chain:
    terms = outer(left.degree, left.terms, right.degree, right.terms)
    return Chain(left.degree + right.degree, terms)


_BY_KIND: dict[type, Callable[[Any, Any], Any]] = {
    Chain: _tensor_chains,
    ChainComplex: tensor_complexes,
    Morphism: tensor_morphisms,
    Reduction: tensor_reductions,
    Equivalence: tensor_equivalences,
}

Factor = TypeVar("Factor", Chain, ChainComplex, Morphism, Reduction, Equivalence)


@recorded
def tensor_product(first: Factor, second: Factor) -> Factor:
    """The tensor product of two chains, complexes, morphisms, reductions or equivalences.

    >>> import kenzopy as kz
    >>> kz.tensor_product(kz.moore_space(4, 1), kz.moore_space(6, 1)).homology(3)
    Z/2
    """
    for kind, product in _BY_KIND.items():
        if isinstance(first, kind) and isinstance(second, kind):
            return product(first, second)
    raise InputError(f"a tensor product needs two things of one kind, not {first} and {second}")
