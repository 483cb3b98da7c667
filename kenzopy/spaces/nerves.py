"""K(G,1), the nerve of a discrete group. A simplex is a *bar*: a tuple of elements of the group."""

from collections.abc import Iterable, Sequence
from functools import cached_property, singledispatch
from itertools import product
from math import comb

from ..algebra.bases import MAX_BASIS, require_listable
from ..algebra.chains import ZERO, Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.degrees import FROM_ZERO
from ..algebra.morphisms import trusted_map
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import Cost, Route
from ..algebra.tensors import Tensor, tensor_complexes
from ..arguments import require_integer, typed
from ..errors import HypothesisError, InputError, LimitError, shown
from ..groups.collapsing import Bar, CyclicScheme, collapsing_scheme
from ..groups.discrete import CyclicGroup, Element, Group
from ..lattices.groups import AbelianGroup
from ..memory import construction
from ..morse.fields import FieldReduction, VectorField
from ..settings import small_models
from ..simplicial.degeneracies import AnySimplex, full
from ..simplicial.edge_paths import EdgePaths, Path, Skeleton, edge_paths, rim
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import BASE, MAX_DIMENSION, ProjectiveSpace
from .simplicial_groups import SimplicialGroup

_MAX_TERMS = 10_000_000


@singledispatch
def nerve_homology(group: Group) -> Equivalence | None:
    """The effective homology of K(G,1) that follows from how G was built, if one does."""
    return None


class Nerve(SimplicialSet):
    """d₀ drops the first entry, dₙ the last, and dᵢ multiplies two neighbours."""

    def __init__(self, group: Group) -> None:
        self.group = group
        super().__init__(
            None,
            None if group.elements is None else self._bars,
            base_point=(),
            degrees=FROM_ZERO,
            sort_key=self._key,
            name=f"K({group.name}, 1)",
        )

    def _key(self, bar: Bar) -> tuple[object, ...]:
        if not isinstance(bar, tuple) or not all(entry in self.group for entry in bar):
            raise InputError(f"{shown(bar)} is not a list of elements of {self.group}")
        return tuple(map(self.group.sort_key, bar))

    def _has(self, n: int, bar: Bar) -> bool:
        group = self.group
        is_bar = isinstance(bar, tuple) and len(bar) == n
        return is_bar and all(entry in group and entry != group.identity for entry in bar)

    def _bars(self, n: int) -> Iterable[Bar]:
        elements = self.group.elements or ()
        # A range may be too long for `len`, and the power too large to compute.
        require_listable(len(elements[1 : MAX_BASIS + 2]) ** min(n, 64), self, n)
        return product([x for x in elements if x != self.group.identity] if n else (), repeat=n)

    def from_entries(self, entries: Iterable[Element]) -> AnySimplex:
        """The simplex of a bar that may hold the identity, which marks a degeneracy."""
        mask, core, identity = 0, [], self.group.identity
        for i, entry in enumerate(entries):
            if entry == identity:
                mask |= 1 << i
            else:
                core.append(entry)
        return mask, tuple(core)

    def entries(self, simplex: AnySimplex) -> Sequence[Element]:
        mask, core = simplex
        if not mask:
            return core
        rest, identity = iter(core), self.group.identity
        size = len(core) + mask.bit_count()
        return [identity if mask >> i & 1 else next(rest) for i in range(size)]

    def _faces(self, n: int, bar: Bar) -> Sequence[AnySimplex]:
        if not isinstance(bar, tuple) or len(bar) != n:
            raise InputError(f"{shown(bar)} is not a list of {n} group elements")
        times, identity = self.group.multiply, self.group.identity
        faces = [(0, bar[1:])]
        for i in range(n - 1):
            entry, head, tail = times(bar[i], bar[i + 1]), bar[:i], bar[i + 2 :]
            faces.append((1 << i, head + tail) if entry == identity else (0, (*head, entry, *tail)))
        return [*faces, (0, bar[:-1])]

    def is_reduced(self, dimension: int = 0) -> bool:
        return dimension == 0 or (self.group.elements is not None and not self.group.generators)

    def has_abelian_fundamental_group(self) -> bool:
        return self.group.is_abelian

    def is_simply_connected(self) -> bool:
        return self.is_reduced(1)

    def _find_effective_homology(self) -> Equivalence | Reduction:
        if found := nerve_homology(self.group):
            return found
        if self.group.elements is None:
            return super()._find_effective_homology()
        scheme = collapsing_scheme(self.group)

        def critical(n: int) -> list[Bar]:
            require_listable(scheme.count(n), self, n)
            return sorted(scheme.critical(n), key=self.sort_key)

        return VectorField(self, scheme.role, trusted=True).reduction(
            basis=critical, name="collapsing scheme"
        )


class _CayleySkeleton(Skeleton):
    """The products of each element with each generator of a group imply all the others."""

    space: Nerve

    def critical_rims(self) -> Iterable[Path]:
        letters = [x for x in self.space.group.generators if x != self.space.group.identity]
        return (rim(self.space, (*edge, x)) for edge in self.space.basis(1) for x in letters)


@edge_paths.register
def _of_nerve(space: Nerve, base: Generator) -> EdgePaths:
    if not space.is_effective:
        raise HypothesisError(f"the infinite group {space.group} comes with no presentation")
    return _CayleySkeleton(space).paths(base)


class AbelianNerve(Nerve, SimplicialGroup):
    is_abelian = True

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        return self.from_entries(
            map(self.group.multiply, self.entries(first), self.entries(second))
        )

    def _inverse(self, n: int, bar: Bar) -> AnySimplex:
        return 0, tuple(map(self.group.inverse, bar))


def _periodic_algebra(order: int) -> ChainComplex:
    """Λ[x] ⊗ Γ[y] with dy = m x, one generator n in each degree n."""
    algebra = ChainComplex(
        lambda n, x: {n - 1: order} if n and n % 2 == 0 else ZERO,
        lambda n: [n],
        degrees=FROM_ZERO,
        base_point=0,
        name="periodic complex",
        trusted=True,
    )

    def product(n: int, tensor: Tensor) -> Terms:
        p, _, q, _ = tensor
        return ZERO if p & q & 1 else {n: comb(n // 2, p // 2)}

    algebra.product = trusted_map(tensor_complexes(algebra, algebra), algebra, 0, product)
    return algebra


class CyclicNerve(AbelianNerve):
    """K(Z/m, 1). Its g is multiplicative, so the small complex is an algebra."""

    group: CyclicGroup

    @cached_property
    def small_algebra(self) -> ChainComplex:
        return _periodic_algebra(self.group.order)

    def _find_effective_homology(self) -> Reduction:
        scheme, model = CyclicScheme(self.group), self.small_algebra

        def boundary(n: int, x: int) -> Terms:
            if small_models():
                return model.boundary(n, x)
            return flow.f.apply(n - 1, self.boundary(n, scheme.critical(n)[0]))

        def f(n: int, bar: Bar) -> Terms:
            """Where the flow ends: each pair of entries has to carry, and an odd one counts."""
            if any(a + b < self.group.order for a, b in zip(bar[::2], bar[1::2])):
                return ZERO
            return {n: bar[-1] if n & 1 else 1}

        flow = VectorField(self, scheme.role, trusted=True).reduction(
            model.with_boundary(boundary, model.name, trusted=True),
            lambda n, bar: {n: 1},
            lambda n, x: {scheme.critical(n)[0]: 1},
            name="collapsing scheme",
        )
        down = trusted_map(self, flow.bottom, 0, f)
        return FieldReduction(flow.field, down, flow.g, flow.h, name=flow.name)


class IntegerNerve(AbelianNerve):
    """K(Z, 1), which reduces to the circle."""

    @cached_property
    def small_algebra(self) -> ChainComplex:
        cells = BASE, "S1"
        circle = ChainComplex(
            None,
            lambda n: [cells[n]],
            degrees=range(2),
            base_point=BASE,
            name="circle",
            trusted=True,
        )
        square = tensor_complexes(circle, circle)
        circle.product = trusted_map(
            square, circle, 0, lambda n, _: {cells[n]: 1} if n < 2 else ZERO
        )
        return circle

    def _find_effective_homology(self) -> Reduction:
        circle = self.small_algebra

        def f(n: int, bar: Bar) -> Terms:
            return {BASE: 1} if n == 0 else {"S1": bar[0]} if n == 1 else ZERO

        def h(n: int, bar: Bar) -> Terms:
            if not bar:
                return ZERO
            a, rest = bar[0], bar[1:]
            if abs(a) > _MAX_TERMS:
                raise LimitError(
                    f"the homotopy of {shown(bar)} in {self} has over {_MAX_TERMS:,} terms"
                )
            return {(1, i, *rest): -1 if a > 0 else 1 for i in (range(1, a) or range(a, 0))}

        return Reduction(
            trusted_map(self, circle, 0, f),
            trusted_map(circle, self, 0, lambda n, x: {(1,) * n: 1}),
            trusted_map(self, self, 1, h),
            name="reduction onto the circle",
        )


class ProjectiveGroup(ProjectiveSpace, SimplicialGroup):
    """RP^∞ as K(Z/2, 1): the simplex n stands for the bar of n ones."""

    is_abelian = True

    def from_entries(self, entries: Iterable[int]) -> AnySimplex:
        bits = list(entries)
        return sum(1 << i for i, entry in enumerate(bits) if not entry), sum(bits)

    def entries(self, simplex: AnySimplex) -> Sequence[int]:
        mask, ones = simplex
        return [1 - (mask >> i & 1) for i in range(ones + mask.bit_count())]

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        ones = first[0] ^ second[0]
        return full(n) ^ ones, ones.bit_count()

    def _inverse(self, n: int, x: Generator) -> AnySimplex:
        return 0, x

    @cached_property
    def small_algebra(self) -> ChainComplex:
        return _periodic_algebra(2)


@HOMOTOPY.theorem(AbelianNerve | ProjectiveGroup, Cost.FORMULA)
def aspherical(space: SimplicialSet, question: HomotopyQuestion) -> Route:
    """K(A,1) has π₁ = H₁, and no other homotopy."""
    return Route(
        "the definition of K(A,1)",
        lambda: space.homology(1) if question.degree == 1 else AbelianGroup(),
    )


@construction
def nerve(group: Group) -> Nerve:
    """K(G,1). It is a simplicial group if G is abelian."""
    if isinstance(group, CyclicGroup) and group.order != 1:
        return CyclicNerve(group) if group.order else IntegerNerve(group)
    return AbelianNerve(group) if group.is_abelian else Nerve(group)


@construction
def _projective_space(start: int, stop: int | None) -> ProjectiveSpace:
    return (ProjectiveGroup if (start, stop) == (1, None) else ProjectiveSpace)(start, stop)


@typed
def projective_space(start: int = 1, stop: int | None = None) -> SimplicialSet:
    """A real projective space, or a quotient of two. `projective_space(1, n + 1)` is RPⁿ.

    RP^(stop-1) / RP^(start-1): a base point, and one simplex for each start ≤ n < stop.

    >>> import kenzopy as kz
    >>> [kz.projective_space(1, 4).homology(n) for n in range(4)]
    [Z, Z/2, 0, Z]
    """
    require_integer(start, 1, "the first dimension of a projective space", MAX_DIMENSION)
    if stop is not None:
        require_integer(stop, start, "the end of a projective space")
    return _projective_space(start, stop)
