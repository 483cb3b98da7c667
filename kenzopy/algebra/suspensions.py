"""Shifts, duals and suspensions of complexes."""

from collections.abc import Callable

from ..errors import HypothesisError
from ..lattices.vectors import transpose
from ..memory import Memo, construction
from .chains import ZERO, Generator, Terms
from .complexes import ChainComplex, Constructed
from .cones import Cone, ConeCell
from .degrees import span
from .integers import UNIT, integers
from .lineage import Ingredient, late_base_point, unnatural
from .morphisms import Morphism, trusted_map
from .reductions import Equivalence, Reduction
from .subcomplexes import Part, carried, part_morphism
from .sums import from_parts, into_parts

POLE = ":S-BSGN"  # the one vertex of a suspension


def map_reduction(functor: Callable[[Morphism], Morphism], reduction: Reduction) -> Reduction:
    """The image of a reduction under a linear functor."""
    f, g, h = map(functor, (reduction.f, reduction.g, reduction.h))
    return Reduction(f, g, h, name=reduction.name)


def map_equivalence(
    functor: Callable[[Morphism], Morphism], equivalence: Equivalence
) -> Equivalence:
    return Equivalence(*(map_reduction(functor, r) for r in (equivalence.left, equivalence.right)))


@construction
def _shift(complex: ChainComplex, signed: bool) -> ChainComplex:
    d = -complex.d if signed else complex.d
    raised = Constructed(
        lambda n, x: d.images[n - 1][x],
        (lambda n: complex.basis(n - 1)) if complex.is_effective else None,
        lambda: map_equivalence(lambda u: shift_morphism(u, signed), complex.effective_homology),
        degrees=complex.extent.shifted(1),
        sort_key=complex.sort_key,
        name=f"shifted {complex.name}",
    )
    raised.trusted = complex.trusted
    return raised.built_from([complex], lambda n, x: [(0, n - 1, x)])


def shift(complex: ChainComplex, signed: bool = False) -> ChainComplex:
    """The same complex one degree higher. If `signed`, maps of odd degree change their sign."""
    return _shift(complex, signed)


def shift_morphism(u: Morphism, signed: bool = False) -> Morphism:
    source, target = shift(u.source, signed), shift(u.target, signed)
    images = (-u if signed and u.degree & 1 else u).images
    return carried(u, source, target, lambda n, x: images[n - 1][x])


def dual(complex: ChainComplex) -> ChainComplex:
    """The cochains of an effective complex, with those of degree n placed in degree -n."""
    rows = Memo[int, dict[Generator, Terms]](
        lambda n: transpose(zip(complex.basis(n), complex.own_homology.columns(n)))
    )
    return ChainComplex(
        lambda n, x: rows[1 - n].get(x, ZERO),
        lambda n: complex.basis(-n),
        degrees=None if complex.degrees is None else -complex.extent,
        base_point=complex.base_point,
        sort_key=complex.sort_key,
        name=f"dual of {complex.name}",
        trusted=True,
    ).built_from([complex], lambda n, x: [(0, -n, x)], unnatural)


def _base(complex: ChainComplex) -> Generator:
    """The generator of degree 0 that a suspension leaves out."""
    if not complex.is_effective or complex.has_cell(0, complex.base_point):
        return complex.base_point
    vertices = complex.basis(0)
    if len(vertices) != 1 and complex.base_point not in vertices:
        raise HypothesisError(f"the suspension of {complex} needs a base point in degree 0")
    return vertices[0] if len(vertices) == 1 else complex.base_point


@construction
def relative(complex: ChainComplex) -> Part:
    """The complex modulo its base point."""
    return Part(
        complex, lambda n, x: n != 0 or x != _base(complex), lambda: _relative_equivalence(complex)
    )


def relative_morphism(u: Morphism) -> Morphism:
    """The map modulo the base points, for a map that respects them."""
    return part_morphism(u, relative(u.source), relative(u.target))


def _relative_equivalence(complex: ChainComplex) -> Equivalence:
    equivalence, base = complex.effective_homology, _base(complex)
    g = equivalence.right.g
    if equivalence.is_trivial:
        return Equivalence.of(Reduction.trivial(relative(complex)))
    vertices = [g.images[0][vertex] for vertex in equivalence.effective.basis(0)]
    if equivalence.left.is_trivial and vertices == [{base: 1}]:
        return map_equivalence(relative_morphism, equivalence)
    # The maps move the base point, so cone it off: the cone reduces to the quotient.
    point = trusted_map(integers(), complex, 0, lambda n, x: {base: 1})
    top, quotient = Cone(point, 0, trusted=True), relative(complex)
    forget = trusted_map(complex, quotient, 0, lambda n, x: quotient.kept(n, {x: 1}))
    include = trusted_map(quotient, complex, 0, lambda n, x: {x: 1})

    def mend(n: int, x: Generator) -> Terms:
        count = complex.d.images[1][x].get(base, 0) if n == 1 else 0
        return {UNIT: -count} if count else ZERO

    def sweep(n: int, cell: ConeCell) -> Terms:
        return {ConeCell(1, UNIT): 1} if n == 0 and cell.parts == (0, base) else ZERO

    collapse = Reduction(
        from_parts(top, quotient, [forget, None]),
        into_parts(quotient, top, [include, trusted_map(quotient, integers(), -1, mend)]),
        trusted_map(top, top, 1, sweep),
        name="collapse of the base point",
    )
    return Equivalence(collapse, Reduction.trivial(top)).then(top.effective_homology)


@construction
def with_pole(complex: ChainComplex) -> ChainComplex:
    """The complex with one more generator in degree 0, which bounds nothing."""
    pointed = Constructed(
        lambda n, x: ZERO if n == 0 and x == POLE else complex.d.images[n][x],
        (lambda n: [POLE] * (n == 0) + [*complex.basis(n)]) if complex.is_effective else None,
        lambda: map_equivalence(with_pole_morphism, complex.effective_homology),
        degrees=span(complex.extent, range(1)),
        base_point=POLE,
        sort_key=lambda x: (0,) if x == POLE else (1, complex.sort_key(x)),
        name="suspension",
    )
    pointed.trusted = complex.trusted
    return pointed.built_from([complex], lambda n, x: [] if (n, x) == (0, POLE) else [(0, n, x)])


def with_pole_morphism(u: Morphism) -> Morphism:
    def on_generator(n: int, x: Generator) -> Terms:
        if n == 0 and x == POLE:
            return ZERO if u.degree else {POLE: 1}
        return u.images[n][x]

    return carried(u, with_pole(u.source), with_pole(u.target), on_generator)


@construction
def suspend_complex(complex: ChainComplex) -> ChainComplex:
    """The pole in degree 0, and all generators but the base point one degree higher."""

    def made_of(n: int, x: Generator) -> list[Ingredient] | None:
        if n == 0 and x == POLE:
            return [(0, 0, _base(complex))]
        return None if n == 1 and x == _base(complex) else [(0, n - 1, x)]

    def obstacle() -> str | None:
        try:
            return late_base_point(complex, _base(complex))
        except HypothesisError:
            return f"{complex} has no base point"

    return with_pole(shift(relative(complex))).built_from([complex], made_of, obstacle)


def suspend_morphism(u: Morphism) -> Morphism:
    return with_pole_morphism(shift_morphism(relative_morphism(u)))
