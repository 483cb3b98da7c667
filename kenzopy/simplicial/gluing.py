"""Gluing: attached cells, suspensions, pushouts, wedges, joins and smash products."""

from collections.abc import Hashable, Sequence
from typing import TypeVar

from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.cones import (
    Cone,
    ConeCell,
    basis_with_cell,
    equivalence_with_cell,
    key_with_cell,
    made_with_cell,
)
from ..algebra.degrees import span
from ..algebra.lineage import Ingredient, MadeOf, Obstacle, late_base_point, late_images, unnatural
from ..algebra.morphisms import Morphism
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.sums import Summand, Tagged, direct_sum, into_parts
from ..algebra.suspensions import POLE, suspend_complex, suspend_morphism
from ..arguments import require_integer, typed
from ..errors import InputError, shown
from ..memory import construction
from ..morse.fields import SOURCE, UNPAIRED, Role, VectorField
from .degeneracies import AnySimplex, degenerate, full
from .maps import SimplicialMap, constant_map
from .products import ProductSimplex, cartesian_product, eilenberg_zilber_role, pair, product_cores
from .sets import SimplicialSet
from .standard import EDGE, point, standard_simplex


class WithCell(SimplicialSet):
    def __init__(self, space: SimplicialSet, name: Generator, faces: Sequence[AnySimplex]) -> None:
        self.space, self.cell, self.cell_faces = space, name, faces
        self.dimension = n = max(len(faces) - 1, 0)
        super().__init__(
            None,
            basis_with_cell(space, n, name),
            base_point=space.base_point,
            degrees=span(space.extent, range(n + 1)),
            sort_key=key_with_cell(space, name),
            name=f"({space.name} with a {n}-cell)",
        )
        self.trusted = space.trusted
        self.built_from([space], made_with_cell(n, name), unnatural)

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        if n == self.dimension and x == self.cell:
            return self.cell_faces
        return self.space.faces[n][0, x]

    def is_reduced(self, dimension: int = 0) -> bool | None:
        return self.dimension > dimension and self.space.is_reduced(dimension)

    def has_abelian_fundamental_group(self) -> bool:
        return self.dimension > 1 and self.space.has_abelian_fundamental_group()

    def _find_effective_homology(self) -> Equivalence:
        cycle = self.d(self.dimension, self.cell)
        return equivalence_with_cell(self.space.effective_homology, self.cell, cycle, self)


@typed
def attach_cell(
    space: SimplicialSet, name: Generator, faces: Sequence[AnySimplex]
) -> SimplicialSet:
    """The space with one more simplex, whose faces are pairs (degeneracy mask, core).

    >>> import kenzopy as kz
    >>> circle = kz.sphere(1)
    >>> kz.attach_cell(circle, "disk", [(0, "S1"), circle.point(1), (0, "S1")]).homology(1)
    Z/2
    """
    if not isinstance(name, Hashable):
        raise InputError(f"the name of a cell must be hashable, unlike {shown(name)}")
    if len(faces) == 1:
        raise InputError("no simplex has just one face")
    if faces:
        space.check_horn(-1, len(faces) - 1, faces)
    pasted = _with_cell(space, name, tuple((mask, core) for mask, core in faces))
    if space.is_effective and space.has_cell(pasted.dimension, name):
        pasted.basis(pasted.dimension)  # refuses a name that is taken
    return pasted


_with_cell = construction(WithCell)


class Suspension(SimplicialSet):
    """Each simplex but the base point rises one dimension, and its new last face is the pole."""

    def __init__(self, space: SimplicialSet) -> None:
        self.space, self.chains = space, suspend_complex(space)
        super().__init__(
            None,
            self.chains.basis if space.is_effective else None,
            base_point=POLE,
            degrees=self.chains.extent,
            sort_key=self.chains.sort_key,
            name=f"suspension of {space.name}",
        )
        self.trusted = space.trusted
        self.built_from([space], self.chains.lineage.made_of, self.chains.lineage.obstacle)
        self.suspensions = space.suspensions + 1 if space.is_reduced() else 0

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        pole = self.point(n - 1)
        if n == 1:
            return [pole, pole]
        base = self.space.point(n - 2)
        return [pole if face == base else face for face in self.space.faces[n - 1][0, x]] + [pole]

    def is_reduced(self, dimension: int = 0) -> bool | None:
        return dimension == 0 or self.space.is_reduced(dimension - 1)

    def has_abelian_fundamental_group(self) -> bool:
        return self.space.homology(0).rank <= 2  # π₁ is free on the other components

    def _find_effective_homology(self) -> Equivalence | Reduction:
        equivalence = self.chains.effective_homology
        left, right = equivalence.left, equivalence.right
        if equivalence.is_trivial:
            return Reduction.trivial(self)
        if left.is_trivial:
            return right.between(self, right.bottom)
        return Equivalence(left.between(left.top, self), right)


_suspension = construction(Suspension)

Suspendable = TypeVar("Suspendable", bound=ChainComplex | Morphism | Reduction | Equivalence)


def _suspend_chains(complex: ChainComplex) -> ChainComplex:
    return _suspension(complex) if isinstance(complex, SimplicialSet) else suspend_complex(complex)


def _suspend_once(thing: object) -> object:
    if isinstance(thing, ChainComplex):
        return _suspend_chains(thing.simplices or thing)
    if isinstance(thing, Morphism):
        return suspend_morphism(thing).between(*map(_suspend_chains, (thing.source, thing.target)))
    if isinstance(thing, Reduction):
        return Reduction(suspension(thing.f), suspension(thing.g), suspension(thing.h))
    if isinstance(thing, Equivalence):
        return Equivalence(suspension(thing.left), suspension(thing.right))
    raise InputError(f"{thing!r} has no suspension")


@typed
def suspension(space: Suspendable, times: int = 1) -> Suspendable:
    """The reduced suspension of a space, or of a complex, morphism, reduction or equivalence.

    >>> import kenzopy as kz
    >>> kz.suspension(kz.moore_space(2, 1), 2).homology(3)
    Z/2
    """
    require_integer(times, 0, "the number of suspensions", 100)
    for _ in range(times):
        space = _suspend_once(space)  # type: ignore[assignment]
    return space


class PushoutCell(Tagged):
    """Tag 0 is a simplex of the cylinder, and tags 1 and 2 are simplices of the two targets.

    Those are also the names of the vertices of Δ¹, so an end of the cylinder shows its target.
    """

    __slots__ = ()


class Pushout(SimplicialSet):
    """The double mapping cylinder of Y ← A → Z."""

    def __init__(self, first: SimplicialMap, second: SimplicialMap, name: str) -> None:
        if first.source is not second.source:
            raise InputError(
                f"a pushout needs two maps from one space, not {first.source} and {second.source}"
            )
        self.maps = first, second
        self.cylinder = cartesian_product(first.source, standard_simplex(1))
        self.pieces = pieces = self.cylinder, first.target, second.target
        super().__init__(
            None,
            self._cells if all(piece.is_effective for piece in pieces) else None,
            base_point=PushoutCell(1, first.target.base_point),
            degrees=span(*(piece.extent for piece in pieces)),
            sort_key=lambda cell: (cell.tag, pieces[cell.tag].sort_key(cell.generator)),
            name=name,
        )
        self.trusted = all(piece.trusted for piece in pieces)
        ends = first.source, first.target, second.target
        self.built_from(ends, self._made_of, lambda: late_images(first, second))

    def _made_of(self, n: int, cell: Generator) -> list[Ingredient] | None:
        if not isinstance(cell, PushoutCell) or cell.parts[0] not in range(3):
            return None
        if cell.tag:
            return [(cell.tag, n, cell.generator)]
        cores = product_cores(n, cell.generator)
        return cores[:1] if cores and cores[1] == (1, 1, EDGE) else None

    def _built_from_factors(
        self, factors: Sequence[SimplicialSet], *rules: MadeOf, obstacle: Obstacle | None = None
    ) -> None:
        """Trace a cell past the three spaces, which others may share and filter, by a rule each."""

        def made_of(n: int, cell: Generator) -> Sequence[Ingredient] | None:
            found = self._made_of(n, cell)
            return found and rules[found[0][0]](*found[0][1:])

        self.built_from(factors, made_of, obstacle)

    def _cells(self, n: int) -> list[PushoutCell]:
        return [
            PushoutCell(tag, x)
            for tag, piece in enumerate(self.pieces)
            for x in piece.basis(n)
            if tag or x.parts[3] == EDGE
        ]

    def _faces(self, n: int, cell: PushoutCell) -> Sequence[AnySimplex]:
        faces = []
        for mask, x in self.pieces[cell.tag].faces[n][0, cell.generator]:
            tag = cell.tag
            if not tag and x.parts[3] != EDGE:
                tag = x.parts[3]
                mask, x = self.maps[tag - 1].image(n - 1, degenerate(mask, x.parts[:2]))
            faces.append((mask, PushoutCell.of[tag, x]))
        return faces

    def is_reduced(self, dimension: int = 0) -> bool:
        return False

    def has_abelian_fundamental_group(self) -> bool:
        """By van Kampen's theorem."""
        first, second = self.pieces[1:]
        return self.maps[0].source.is_connected() and any(
            one.is_simply_connected()
            and (other.has_abelian_fundamental_group() or other.is_simply_connected())
            for one, other in ((first, second), (second, first))
        )

    def _find_effective_homology(self) -> Equivalence:
        """The Eilenberg-Zilber field of the cylinder leaves the cone of A → Y + Z."""
        first, second = self.maps
        ends = direct_sum(first.target, second.target)
        cone = Cone(into_parts(first.source, ends, [-first, second]), 0, self.trusted)

        def role(n: int, cell: PushoutCell) -> Role:
            status, partner = UNPAIRED if cell.tag else eilenberg_zilber_role(n, cell.generator)
            return status, PushoutCell(0, partner) if status is SOURCE else None

        def to_cone(n: int, cell: PushoutCell) -> Terms:
            tag, x = cell.parts
            if tag:
                return {ConeCell(0, Summand(tag - 1, x)): 1}
            return {ConeCell(1, x.parts[1]): sign(n - 1)}

        def to_cell(n: int, cell: ConeCell) -> Terms:
            tag, x = cell.parts
            if not tag:
                return {PushoutCell(x.tag + 1, x.generator): 1}
            return {PushoutCell(0, ProductSimplex(1 << n - 1, x, full(n - 1), EDGE)): sign(n - 1)}

        reduction = VectorField(self, role, trusted=True).reduction(
            cone, to_cone, to_cell, name="cylinder field"
        )
        return Equivalence.of(reduction).then(cone.effective_homology)


def _in_factor(index: int) -> MadeOf:
    return lambda n, x: [(index, n, x)]


def _at_base_points(*factors: SimplicialSet) -> MadeOf:
    """The rule of an apex: it is there once the base points are."""
    bases = [(k, 0, factor.base_point) for k, factor in enumerate(factors)]
    return lambda n, x: bases if point().has_cell(n, x) else None


class Wedge(Pushout):
    def __init__(self, first: SimplicialSet, second: SimplicialSet) -> None:
        self.factors, apex = (first, second), point()
        name = f"({first.name} v {second.name})"
        super().__init__(constant_map(apex, first), constant_map(apex, second), name)
        rules = _at_base_points(first, second), _in_factor(0), _in_factor(1)
        self._built_from_factors(self.factors, *rules)


class Join(Pushout):
    def __init__(self, first: SimplicialSet, second: SimplicialSet) -> None:
        self.factors, product = (first, second), cartesian_product(first, second)
        name = f"({first.name} * {second.name})"
        super().__init__(product.projection(0), product.projection(1), name)
        self._built_from_factors(self.factors, product_cores, _in_factor(0), _in_factor(1))

    def has_abelian_fundamental_group(self) -> bool:
        return min(factor.homology(0).rank for factor in self.factors) == 1


class SmashProduct(Pushout):
    def __init__(self, first: SimplicialSet, second: SimplicialSet) -> None:
        self.factors, axes = (first, second), wedge(first, second)

        def include(n: int, cell: PushoutCell) -> AnySimplex:
            tag, x = cell.parts
            return pair(
                *((0, x) if tag == k else y.point(n) for k, y in enumerate(self.factors, 1))
            )

        inclusion = SimplicialMap(axes, cartesian_product(first, second), include)
        super().__init__(inclusion, constant_map(axes, point()), f"({first.name} ^ {second.name})")
        apex = _at_base_points(first, second)

        def on_axis(n: int, cell: Generator) -> Sequence[Ingredient] | None:
            if not axes.has_cell(n, cell):
                return None
            mask, simplex = include(n, cell)
            return product_cores(n - mask.bit_count(), simplex)

        def obstacle() -> str | None:
            return next(
                filter(None, (late_base_point(x, x.base_point) for x in self.factors)), None
            )

        self._built_from_factors(self.factors, on_axis, product_cores, apex, obstacle=obstacle)

    def has_abelian_fundamental_group(self) -> bool:
        return all(factor.is_connected() for factor in self.factors)


@typed
@construction
def pushout(first: SimplicialMap, second: SimplicialMap) -> SimplicialSet:
    """The homotopy pushout of two maps with one source: their double mapping cylinder.

    >>> import kenzopy as kz
    >>> point = kz.standard_simplex(0)
    >>> crush = kz.SimplicialMap(kz.sphere(1), point, lambda n, x: point.point(n))
    >>> kz.pushout(crush, crush).homology(2)
    Z
    """
    space = Pushout(first, second, "pushout")
    space.trusted = False  # a user's maps may not commute with faces
    return space


@typed
@construction
def wedge(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """X ∨ Y, as the two spaces with an edge between their base points.

    >>> import kenzopy as kz
    >>> kz.wedge(kz.sphere(2), kz.moore_space(2, 2)).homology(2)
    Z + Z/2
    """
    return Wedge(first, second)


@typed
@construction
def join(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """X * Y, as the homotopy pushout of the projections of X × Y.

    >>> import kenzopy as kz
    >>> kz.join(kz.sphere(1), kz.sphere(1)).homology(3)
    Z
    """
    return Join(first, second)


@typed
@construction
def smash_product(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """X ∧ Y, as X × Y with a cone on the wedge.

    >>> import kenzopy as kz
    >>> kz.smash_product(kz.sphere(1), kz.moore_space(2, 1)).homology(2)
    Z/2
    """
    return SmashProduct(first, second)
