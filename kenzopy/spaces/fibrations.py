"""Twisted products: fibrations whose fibre is a simplicial group."""

from collections.abc import Callable, Sequence
from functools import cached_property

from ..algebra.chains import ZERO, Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.morphisms import Morphism, trusted_map
from ..algebra.perturbation import perturb, perturbed
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.tensors import Tensor, tensor_equivalences, tensor_of
from ..arguments import typed
from ..errors import HypothesisError, shown
from ..lattices.vectors import combine
from ..memory import Graded, construction, graded
from ..recipes import Built
from ..simplicial.degeneracies import AnySimplex, Simplex, degenerate, full
from ..simplicial.maps import SimplicialMap
from ..simplicial.products import (
    CartesianProduct,
    ProductSimplex,
    cartesian_product,
    components,
    pair,
    product_cores,
)
from ..simplicial.sets import SimplicialSet, checked_simplex
from ..simplicial.standard import sphere
from ..simplicial.twistable import twistable_homology
from .classifying import classifying_space
from .eilenberg_maclane import eilenberg_maclane_space
from .nerves import IntegerNerve
from .simplicial_groups import SimplicialGroup


class TwistingOperator(Built):
    """What defines a principal fibration: the way in which its last face moves the fibre.

    A map t: B_n → G_{n-1} into a simplicial group, with

        d_i t(b) = t(d_i b) for i < n - 1,      d_{n-1} t(b) = t(d_n b)⁻¹ t(d_{n-1} b).

    `on_simplex(n, b)` gives t of a non-degenerate simplex, as a pair (degeneracy mask, core).
    Unless it is `trusted`, each value is checked against these identities.

    >>> import kenzopy as kz
    >>> circle = kz.eilenberg_maclane_space(0, 1)
    >>> trivial = kz.TwistingOperator(kz.sphere(2), circle, lambda n, x: circle.point(n - 1))
    >>> kz.total_space(trivial).homology(1)
    Z
    """

    @typed
    def __init__(
        self,
        base: SimplicialSet,
        group: SimplicialGroup,
        on_simplex: Callable[[int, Generator], AnySimplex],
        *,
        trusted: bool = False,
    ) -> None:
        self.base, self.group, self.on_simplex = base, group, on_simplex
        self._values = graded(on_simplex if trusted else self._checked)

    def __repr__(self) -> str:
        return f"<twisting operator from {self.base} to {self.group}>"

    def __call__(self, dimension: int, simplex: AnySimplex) -> AnySimplex:
        """t of any simplex: t(s_i b) = s_i t(b), and the last degeneracy gives the identity."""
        mask, b = simplex
        if mask >> (dimension - 1):
            return self.group.point(dimension - 1)
        return degenerate(mask, self._values[dimension - mask.bit_count()][b])

    def _checked(self, n: int, b: Generator) -> AnySimplex:
        value, group = checked_simplex(self.on_simplex(n, b), n - 1, "t({})", b), self.group
        if n > 1:
            *wanted, before, last = (self(n - 1, face) for face in self.base.faces[n][0, b])
            wanted.append(group.multiply(n - 2, group.inverse(n - 2, last), before))
            for i, (face, right) in enumerate(zip(group.faces[n - 1][value], wanted)):
                if face != right:
                    raise HypothesisError(
                        f"not a twisting operator: face {i} of t({shown(b)}) is "
                        f"{shown(Simplex(*face))}, not {shown(Simplex(*right))}"
                    )
        return value


class TwistedProduct(CartesianProduct):
    """B ×_t G, where the last face is twisted: d_n(b, g) = (d_n b, t(b) · d_n g)."""

    is_twisted = True

    def __init__(self, twist: TwistingOperator) -> None:
        super().__init__(twist.base, twist.group)
        self.twist, self.base, self.group = twist, twist.base, twist.group
        self.name = f"({twist.base.name} x_t {twist.group.name})"
        if twist.base.filler is not None:
            self.filler = self._fill
        self.built_from(self.factors, product_cores, self._obstacle)

    @cached_property
    def fibre_inclusion(self) -> SimplicialMap:
        """The inclusion of the fibre over the base point."""
        return SimplicialMap(self.group, self, lambda n, x: pair(self.base.point(n), (0, x)))

    def _obstacle(self) -> str | None:
        """The stages of the base pull back, but the twist need not keep those of the fibre."""
        return None if self.group.filtration is None else "the twist may mix the fibre's stages"

    def _face_pairs(
        self, n: int, simplex: ProductSimplex
    ) -> tuple[Sequence[AnySimplex], Sequence[AnySimplex]]:
        a, b, c, g = simplex.parts
        base, fibre = self.base.faces[n][a, b], self.group.faces[n][c, g]
        if n == 0 or a >> (n - 1):
            return base, fibre
        return base, [*fibre[:n], self.group.multiply(n - 1, self.twist(n, (a, b)), fibre[n])]

    def _fill(self, missing: int, n: int, faces: Sequence[AnySimplex]) -> AnySimplex:
        group = self.group
        below, above = map(list, zip(*map(components, faces)))
        b = self.base.fill_horn(missing, n, below)
        if missing < n:
            above[-1] = group.multiply(n - 1, group.inverse(n - 1, self.twist(n, b)), above[-1])
        return pair(b, group.filler(missing, n, above))

    def has_abelian_fundamental_group(self) -> bool:
        return self.base.is_simply_connected()  # then π₁ is a quotient of the group's

    @cached_property
    def perturbation(self) -> Morphism:
        """The twisted differential minus the untwisted one, on B × G."""
        product = cartesian_product(self.base, self.group)
        return self.d.between(product, product) - product.d

    @cached_property
    def twisting_cochain(self) -> Morphism:
        """τ: CB → CG, of degree -1: what the field leaves over the base's vertex of d(b, 1)."""

        def tau(n: int, b: Generator) -> Terms:
            if not n:
                return ZERO
            cell = ProductSimplex(0, b, full(n), self.group.base_point)
            image = self.eilenberg_zilber.f.apply(n - 1, self.boundary(n, cell))
            return {g: k for (p, _, _, g), k in image.items() if not p}

        return trusted_map(self.base, self.group, -1, tau)

    @cached_property
    def action(self) -> Graded[Terms]:
        """`action[q][b, m, g]` is τ(b) · g, for b of degree q and g of degree m."""
        tau, products = self.twisting_cochain.images, self.group.product.images

        def act(q: int, key: tuple[Generator, int, Generator]) -> Terms:
            b, m, g = key
            return combine(products[q - 1 + m], {(q - 1, x, m, g): k for x, k in tau[q][b].items()})

        return graded(act)

    @cached_property
    def _model(self) -> "TwistedProduct":
        """The bundle in which τ is computed. The universal one shares the work among all."""
        return total_space(universal_twisting(self.group))

    def _in_model(self, n: int, fronts: list[AnySimplex]) -> AnySimplex:
        """The classifying map, from the front faces of a simplex."""
        entries = [self.twist(k, fronts[k]) for k in range(n, 0, -1)]
        return classifying_space(self.group).from_entries(entries)

    def _splits(self, n: int, b: Generator) -> list[tuple[int, Generator, Generator]]:
        """The (p, front face, back face in the model) of b on which τ is not zero."""
        model, fronts = self._model, self.base.ends(n, (0, b), front=True)
        backs = model.base.ends(n, self._in_model(n, fronts), front=False)
        return [
            (p, front, back)
            for p, ((a, front), (c, back)) in enumerate(zip(fronts[:n], reversed(backs)))
            if not (a or c) and model.twisting_cochain.images[n - p][back]
        ]

    @cached_property
    def tensor_perturbation(self) -> Morphism:
        """δ(b ⊗ g) = Σ (-1)^|b'| b' ⊗ τ(b'') g, which makes CB ⊗ CG the twisted tensor product."""
        splits = graded(self._splits)

        def delta(degree: int, tensor: Tensor) -> Terms:
            n, b, m, g = tensor
            total: Terms = {}
            for p, front, back in splits[n][b]:
                factor, rest = sign(p), degree - 1 - p
                for x, k in self._model.action[n - p][back, m, g].items():
                    total[tensor_of((p, front, rest, x))] = factor * k
            return total

        return trusted_map(self.tensor, self.tensor, -1, delta)

    @cached_property
    def eilenberg_zilber(self) -> Reduction:
        """Brown's reduction onto the twisted tensor product, by the field of the plain product."""
        return self._reduction_onto(perturbed(self.tensor, self.tensor_perturbation, self.trusted))

    @cached_property
    def tensor_homology(self) -> Equivalence:
        """The effective homology of the twisted tensor product."""

        def twisted(induced: Morphism) -> ChainComplex:
            """Nothing is twisted over a vertex, which spares the fibre's g in the top degree."""
            plain, formula = induced.source, induced.formula
            delta = trusted_map(plain, plain, -1, lambda n, x: formula(n, x) if x[0] else ZERO)
            return perturbed(plain, delta, self.trusted and plain.trusted)

        if self.group.is_reduced() is False and not self.base.is_reduced(1):  # edges may twist
            fibre = self.group.effective_homology
            untwisted = tensor_equivalences(twistable_homology(self.base), fibre)
        else:
            untwisted = self.tensor.constructed_homology
        return perturb(untwisted, self.tensor_perturbation, self.eilenberg_zilber.bottom, twisted)

    def _find_effective_homology(self) -> Equivalence:
        return Equivalence.of(self.eilenberg_zilber).then(self.tensor_homology)

    def tensor_contraction(self, contraction: Morphism) -> Morphism:
        """A contraction of this space, carried to the twisted tensor product."""
        return self.eilenberg_zilber.f @ contraction @ self.eilenberg_zilber.g


@typed
@construction
def total_space(twist: TwistingOperator) -> TwistedProduct:
    """The total space B ×_t G of a twisting operator.

    >>> import kenzopy as kz
    >>> [kz.total_space(kz.hopf_twisting(1)).homology(n) for n in range(4)]
    [Z, 0, 0, Z]
    """
    return TwistedProduct(twist)


@construction
def universal_twisting(group: SimplicialGroup) -> TwistingOperator:
    """The twisting operator BG → G of the universal bundle.

    >>> import kenzopy as kz
    >>> kz.total_space(kz.universal_twisting(kz.eilenberg_maclane_space(0, 1))).homology(2)
    0
    """
    return TwistingOperator(classifying_space(group), group, lambda n, x: x.parts[0], trusted=True)


@construction
def universal_contraction(group: SimplicialGroup) -> Morphism:
    """The contraction of BG ×_t G: (b, g) ↦ (-1)^(n+1) ((g, b), 1)."""
    base, total = classifying_space(group), total_space(universal_twisting(group))

    def on_simplex(n: int, simplex: ProductSimplex) -> Terms:
        b, g = components((0, simplex))
        mask, cone = pair(base.from_entries([g, *base.entries(b)]), group.point(n + 1))
        return ZERO if mask else {cone: sign(n + 1)}

    return trusted_map(total, total, 1, on_simplex)


@typed
@construction
def hopf_twisting(euler_number: int) -> TwistingOperator:
    """The circle bundle over S² with this Euler number.

    >>> import kenzopy as kz
    >>> kz.total_space(kz.hopf_twisting(3)).homology(1)
    Z/3
    """
    circle = eilenberg_maclane_space(0, 1)
    assert isinstance(circle, IntegerNerve)
    return TwistingOperator(sphere(2), circle, lambda n, x: circle.from_entries([euler_number]))
