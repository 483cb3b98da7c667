"""Presentations of π₁ that follow from how a space was built, so that it need not be finite."""

from collections.abc import Sequence
from itertools import combinations, product

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex
from ..groups.words import Word, commutator, power
from ..lattices.vectors import add_into
from ..morse.cancellation import cancelled
from .edge_paths import EdgePaths, Path, Skeleton, Step, edge_paths, ends, path_word, rim
from .gluing import PushoutCell, Wedge, WithCell
from .products import CartesianProduct, ProductSimplex
from .sets import SimplicialSet

_by_skeleton = edge_paths.dispatch(ChainComplex)


def presentation(space: ChainComplex, base: Generator) -> EdgePaths:
    """π₁ at a vertex: as H₁ if it is known to be abelian, unless its own edges are as quick."""
    if (
        isinstance(space, SimplicialSet)
        and space.has_abelian_fundamental_group()
        and space.is_connected()
    ):
        if space.is_reduced(1) or not space.homology(1):
            return EdgePaths(0, [], lambda edge: (), lambda generator: ())
        if not space.is_finite:
            return _by_homology(space, base)
    return edge_paths(space, base)


def _by_homology(space: SimplicialSet, base: Generator) -> EdgePaths:
    equivalence = cancelled(space.effective_homology, range(1, 2))
    group = equivalence.effective.own_homology.subquotient(1)
    size = len(group.orders)

    def word(edge: Generator) -> Word:
        exponents = group.coordinates([equivalence.forward.images[1][edge]])[0]
        least = (e - m if 2 * e > m else e for e, m in zip(exponents, group.orders))
        return sum((power(k, exponent) for k, exponent in enumerate(least, 1)), ())

    def way(vertex: Generator) -> Terms:
        """A chain from the base to a vertex, as the small complex has just one."""
        return equivalence.h.apply(0, add_into({vertex: 1}, {base: -1}))

    def loop(generator: int) -> Path:
        cycle = equivalence.backward.apply(1, group.generators[generator - 1])
        links = [way(start) for start in dict.fromkeys(ends(space, edge)[0] for edge in cycle)]
        steps = [step for link in links for step in _steps(link)]
        return _tour(space, base, [*_steps(cycle), *steps, *((edge, -k) for edge, k in steps)])

    relators = [power(k, order) for k, order in enumerate(group.orders, 1) if order]
    relators += [commutator(*pair) for pair in combinations(range(1, size + 1), 2)]
    return EdgePaths(size, relators, word, loop)


def _steps(chain: Terms) -> list[Step]:
    return [(edge, k // abs(k)) for edge, k in chain.items() for _ in range(abs(k))]


def _tour(space: SimplicialSet, base: Generator, steps: Sequence[Step]) -> Path:
    """Euler's tour of those steps that can be reached from the base."""
    leaving: dict[Generator, list[tuple[Generator, Step]]] = {}
    for edge, direction in steps:
        start, end = ends(space, edge)[::direction]
        leaving.setdefault(start, []).append((end, (edge, direction)))
    trail: list[tuple[Generator, Step]] = [(base, (None, 0))]
    tour = []
    while trail:
        if onward := leaving.get(trail[-1][0]):
            trail.append(onward.pop())
        else:
            tour.append(trail.pop()[1])
    return tour[-2::-1]


def _after(first: EdgePaths, word: Word) -> Word:
    """A word of a second presentation, whose generators are numbered after those of the first."""
    return tuple([k + first.size if k > 0 else k - first.size for k in word])


@edge_paths.register
def _of_product(space: CartesianProduct, base: Generator) -> EdgePaths:
    """π₁X × π₁Y. A twist with a connected fibre changes only the relators that come from X."""
    (first, second), (_, x, _, y) = space.factors, base.parts
    if not space.is_twisted or second.is_reduced(1):
        one = presentation(first, x)
    elif first.is_effective and first.is_connected() and second.is_reduced():
        one = Skeleton(first).paths(x)
    else:
        return _by_skeleton(space, base)
    other = presentation(second, y)

    def word(edge: ProductSimplex) -> Word:
        a, u, b, v = edge.parts
        return (() if a else one.word(u)) + (() if b else _after(one, other.word(v)))

    def loop(k: int) -> Path:
        if k <= one.size:
            return [(ProductSimplex(0, edge, 1, y), way) for edge, way in one.loop(k)]
        return [(ProductSimplex(1, x, 0, edge), way) for edge, way in other.loop(k - one.size)]

    relators = list(one.relators)
    if space.is_twisted and other.size:
        lifts = (ProductSimplex(0, triangle, 3, y) for triangle in first.basis(2))
        relators = [path_word(rim(space, lift), word) for lift in lifts]
    relators += [_after(one, relator) for relator in other.relators]
    pairs = product(range(1, one.size + 1), range(one.size + 1, one.size + other.size + 1))
    return EdgePaths(one.size + other.size, relators + [commutator(*p) for p in pairs], word, loop)


@edge_paths.register
def _of_wedge(space: Wedge, base: Generator) -> EdgePaths:
    """The free product."""
    if base != space.base_point:
        return _by_skeleton(space, base)
    one, other = (presentation(factor, factor.base_point) for factor in space.factors)
    (bridge,) = (PushoutCell(0, edge) for edge in space.cylinder.basis(1))

    def word(edge: PushoutCell) -> Word:
        tag, x = edge.parts
        return () if not tag else one.word(x) if tag == 1 else _after(one, other.word(x))

    def loop(k: int) -> Path:
        if k <= one.size:
            return [(PushoutCell(1, edge), way) for edge, way in one.loop(k)]
        beyond = [(PushoutCell(2, edge), way) for edge, way in other.loop(k - one.size)]
        return [(bridge, 1), *beyond, (bridge, -1)]

    relators = [*one.relators, *(_after(one, relator) for relator in other.relators)]
    return EdgePaths(one.size + other.size, relators, word, loop)


@edge_paths.register
def _with_cell(space: WithCell, base: Generator) -> EdgePaths:
    """A triangle adds its rim as a relator, and a higher cell changes nothing."""
    if space.dimension < 2 or not space.space.is_connected():
        return _by_skeleton(space, base)
    paths = presentation(space.space, base)
    if space.dimension > 2:
        return paths
    return paths._replace(relators=[*paths.relators, path_word(rim(space, space.cell), paths.word)])
