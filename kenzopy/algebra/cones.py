"""Mapping cones, and cells attached to a complex."""

from ..arguments import typed
from ..errors import InputError, shown
from ..lattices.vectors import add_into
from ..memory import construction
from .bases import Basis
from .chains import ZERO, Chain, Generator, SortKey, Terms
from .complexes import ChainComplex, Constructed
from .degrees import span
from .laws import require_commuting
from .lineage import MadeOf, Obstacle, late_images, unnatural
from .morphisms import Morphism, trusted_map
from .reductions import Equivalence, Reduction
from .sums import Blocks, Sum, Tagged, block_map


class ConeCell(Tagged):
    """Tag 0 comes from the target of the map, and tag 1 from its source."""

    __slots__ = ()


class Cone(Sum):
    def __init__(
        self, u: Morphism, shift: int, trusted: bool, obstacle: Obstacle = unnatural
    ) -> None:
        self.map, self.shift = u, shift
        parts = [(u.target, shift), (u.source, shift + 1)]
        d: Blocks = [[u.target.d, u], [None, -u.source.d]]
        super().__init__(ConeCell, parts, d, "cone", obstacle)
        self.trusted &= trusted  # a user's map may not be a chain map

    def _find_effective_homology(self) -> Equivalence | Reduction:
        u = self.map
        a, b = u.source.effective_homology, u.target.effective_homology
        if not self.trusted and u.source.is_small:  # the effective cone may not show a defect
            for degree in u.source.degrees_up_to():
                require_commuting(u, degree, u.source.basis(degree), "the map of the cone")
        top = self
        if not (a.left.is_trivial and b.left.is_trivial):
            top = Cone(b.left.g @ u @ a.left.f, self.shift, self.trusted)
        return Equivalence(top.reduction(a.left, b.left, self), top.reduction(a.right, b.right))

    def reduction(self, a: Reduction, b: Reduction, bottom: "Cone | None" = None) -> Reduction:
        """The reduction of the cone from reductions a of the source and b of the target."""
        if a.is_trivial and b.is_trivial:
            return Reduction.trivial(self)
        u = self.map
        bottom = bottom or Cone(b.f @ u @ a.g, self.shift, self.trusted)
        return Reduction(
            block_map(self, bottom, 0, [[b.f, b.f @ u @ a.h], [None, a.f]]),
            block_map(bottom, self, 0, [[b.g, -b.h @ u @ a.g], [None, a.g]]),
            block_map(self, self, 1, [[b.h, b.h @ u @ a.h], [None, -a.h]]),
            name="cone of reductions",
        )


@typed
@construction
def cone(morphism: Morphism, shift: int = 0) -> Cone:
    """The cone of a chain map u: A → B. Degree n + shift holds B_n and A_{n-1}, with

    d(b, a) = (db + ua, -da).

    >>> import kenzopy as kz
    >>> kz.cone(3 * kz.sphere(2).identity).homology(2)
    Z/3
    """
    if morphism.degree:
        raise InputError(f"a cone needs a map of degree 0, not {morphism.degree}")
    return Cone(morphism, shift, trusted=False, obstacle=lambda: late_images(morphism))


def basis_with_cell(complex: ChainComplex, degree: int, name: Generator) -> Basis | None:
    """The basis with one more generator, which comes first in its degree."""
    if not complex.is_effective:
        return None

    def basis(n: int) -> list[Generator]:
        if n == degree and name in complex.basis(n):
            raise InputError(f"{complex} already has a generator {shown(name)} in degree {n}")
        return [name] * (n == degree) + list(complex.basis(n))

    return basis


def made_with_cell(degree: int, name: Generator) -> MadeOf:
    return lambda n, x: [] if n == degree and x == name else [(0, n, x)]


def key_with_cell(complex: ChainComplex, name: Generator) -> SortKey:
    return lambda generator: (0,) if generator == name else (1, complex.sort_key(generator))


def _with_cell(complex: ChainComplex, name: Generator, cycle: Chain) -> ChainComplex:
    degree, faces = cycle.degree + 1, cycle.terms
    pasted: ChainComplex = Constructed(
        lambda n, x: faces if n == degree and x == name else complex.d.images[n][x],
        basis_with_cell(complex, degree, name),
        lambda: equivalence_with_cell(complex.effective_homology, name, cycle, pasted),
        degrees=span(complex.extent, range(degree, degree + 1)),
        base_point=complex.base_point,
        sort_key=key_with_cell(complex, name),
        name=f"{complex.name} with a {degree}-cell",
    )
    pasted.trusted = complex.trusted
    return pasted.built_from([complex], made_with_cell(degree, name), unnatural)


@typed
@construction
def attach_generator(complex: ChainComplex, name: Generator, cycle: Chain) -> ChainComplex:
    """The complex with one more generator, whose boundary is the given cycle.

    >>> import kenzopy as kz
    >>> kz.attach_generator(kz.sphere(2), "cell", kz.Chain(2, {"S2": 3})).homology(2)
    Z/3
    """
    if complex.d(cycle):
        raise InputError(f"the boundary of the new generator {shown(name)} is not a cycle")
    pasted = _with_cell(complex, name, cycle)
    if pasted.is_effective:
        pasted.basis(cycle.degree + 1)
    return pasted


def _reduction_with_cell(
    reduction: Reduction,
    name: Generator,
    cycle: Chain,
    top: ChainComplex,
    bottom: ChainComplex | None,
) -> Reduction:
    """f(new) = new,  g(new) = new - h(cycle),  h(new) = 0."""
    if reduction.is_trivial:
        return Reduction.trivial(top)
    degree, below = cycle.degree + 1, name
    if bottom is None:
        # The small complex names its generators as it likes; only a clash in the top is an error.
        taken = reduction.bottom.basis(degree) if reduction.bottom.is_effective else ()
        while below in taken and name not in reduction.g.images[degree][below]:
            below = f"{below}'"
        bottom = _with_cell(reduction.bottom, below, reduction.f(cycle))

    def extended(u: Morphism, source: ChainComplex, target: ChainComplex) -> Morphism:
        def on_generator(n: int, generator: Generator) -> Terms:
            if n != degree or generator != (below if u is reduction.g else name):
                return u.apply(n, {generator: 1})
            if u is reduction.g:
                return add_into({name: 1}, reduction.h(cycle), -1)
            return {below: 1} if u is reduction.f else ZERO

        return trusted_map(source, target, u.degree, on_generator)

    return Reduction(
        extended(reduction.f, top, bottom),
        extended(reduction.g, bottom, top),
        extended(reduction.h, top, top),
        name=f"{reduction.name} with a {degree}-cell",
    )


def equivalence_with_cell(
    equivalence: Equivalence, name: Generator, cycle: Chain, pasted: ChainComplex
) -> Equivalence:
    """The effective homology of `pasted`, the source with a cell attached along the cycle."""
    left, lifted = equivalence.left, equivalence.left.g(cycle)
    top = pasted if left.is_trivial else _with_cell(left.top, name, lifted)
    return Equivalence(
        _reduction_with_cell(left, name, lifted, top, pasted),
        _reduction_with_cell(equivalence.right, name, lifted, top, None),
    )
