"""Ways to make finite spaces: from relations, graphs and complexes, and as models of others."""

from collections.abc import Iterable, Mapping
from itertools import combinations, product
from random import Random
from typing import Any

from ..algebra.chains import Generator
from ..arguments import plain, require_integer, typed
from ..errors import InputError, shown
from .complexes.facets import simplicial_complex
from .complexes.tuples import SimplicialComplex
from .finite_cells import Point
from .finite_spaces import FiniteSpace

_MAX_SIZE = 1000  # the order of a model has about the square of this many pairs


@typed
def finite_space(relations: Iterable[Any], points: Iterable[Point] = ()) -> FiniteSpace:
    """The least partial order with x ≤ y for these pairs (x, y), and with these further `points`.

    A directed networkx graph gives its edges as the pairs, and its nodes. An undirected one gives
    its `face_poset`, in which each edge lies above its two ends.

    >>> circle = finite_space([(3, 1), (3, 2), (4, 1), (4, 2)])
    >>> circle.homology(1), circle.levels
    (Z, [[3, 4], [1, 2]])
    """
    graph: Any = relations
    if hasattr(graph, "is_directed"):
        relations, points = list(graph.edges()), [*graph, *points]
        if not graph.is_directed():
            if len({frozenset(edge) for edge in relations if edge[0] != edge[1]}) < len(relations):
                raise InputError("an undirected graph may have no loops and no parallel edges")
            return face_poset([*relations, *zip(dict.fromkeys(points))])
    if isinstance(relations, Mapping):  # its keys might pass for pairs
        raise InputError(
            "the relations are a list of pairs (x, y) with x ≤ y; "
            "FiniteSpace takes a dict from each point to those below it"
        )
    lower: dict[Point, list[Point]] = {}
    for pair in *((x, x) for x in points), *relations:
        try:
            x, y = map(plain, pair)
            lower.setdefault(x, [])
            lower.setdefault(y, []).append(x)
        except (TypeError, ValueError):
            raise InputError(
                f"a relation is a pair of hashable points, not {shown(pair)}"
            ) from None
    return FiniteSpace(lower)


@typed
def face_poset(complex: SimplicialComplex | Iterable[Iterable[Generator]]) -> FiniteSpace:
    """The simplices of a simplicial complex, or the faces of some facets, under inclusion.

    That of a finite space is its barycentric subdivision. It is always h-regular.

    >>> face_poset(["ab", "bc"]).levels
    [[('a',), ('b',), ('c',)], [('a', 'b'), ('b', 'c')]]
    """
    whole = complex if isinstance(complex, SimplicialComplex) else simplicial_complex(complex)
    simplices = (x for n in whole.degrees_up_to() for x in whole.basis(n))
    return FiniteSpace({x: [*filter(None, combinations(x, len(x) - 1))] for x in simplices})


@typed
def non_hausdorff_suspension(space: FiniteSpace) -> FiniteSpace:
    """The space, numbered from 1, with two more points above all the others.

    >>> non_hausdorff_suspension(finite_moore_space(3, 1)).homology(2)
    Z/3
    """
    old = space.renumbered()
    tops = len(old.points) + 1, len(old.points) + 2
    return finite_space([*old.hasse_edges, *product(old.points, tops)], tops)


@typed
def finite_wedge(*spaces: FiniteSpace) -> FiniteSpace:
    """The spaces with their first points made one, the point 1. The others are numbered in turn.

    >>> finite_wedge(finite_sphere(1), finite_sphere(1)).levels
    [[1, 2, 5], [3, 4, 6, 7]]
    """
    relations, size = list[tuple[int, int]](), 1
    for space in spaces:
        if not (isinstance(space, FiniteSpace) and space.points):
            raise InputError(f"a wedge needs finite spaces with a point, not {shown(space)}")
        number = {x: size + k if k else 1 for k, x in enumerate(space.points)}
        relations += [(number[x], number[y]) for x, y in space.hasse_edges]
        size += len(number) - 1
    return finite_space(relations, range(1, size + 1))


def _pairs_below(count: int, minimal: Iterable[int]) -> list[tuple[int, int]]:
    """The relations of the points 1 to 2 count, two on each level, below these minimal points."""
    levels = [*((2 * k + 1, 2 * k + 2) for k in range(count)), tuple(minimal)]
    return [pair for k in range(count) for pair in product(levels[k], levels[k + 1])]


@typed
def finite_sphere(dimension: int) -> FiniteSpace:
    """The model of a sphere with two points of each height.

    >>> finite_sphere(2).homology(2)
    Z
    """
    require_integer(dimension, 0, "the dimension of a finite sphere", _MAX_SIZE)
    tops = 2 * dimension + 1, 2 * dimension + 2
    return finite_space(_pairs_below(dimension, tops), tops)


@typed
def finite_moore_space(order: int, dimension: int) -> FiniteSpace:
    """A model of the Moore space M(Z/order, dimension), on 4 order + 2 dimension + 3 points.

    >>> finite_moore_space(4, 2).homology(2)
    Z/4
    """
    require_integer(order, 2, "the order of a finite Moore space", 10 * _MAX_SIZE)
    require_integer(dimension, 1, "the dimension of a finite Moore space", _MAX_SIZE)
    sides, shift = 2 * order, 2 * (dimension - 1)
    relations = list(product((2, 3), (4, 5)))
    for i in range(sides):  # a disk around the point 1, whose rim winds round that circle
        spoke, next_spoke = 6 + i, 6 + (i + 1) % sides
        relations += product((1, 2 + i % 2), [spoke])
        relations += product((4 + i % 2, spoke, next_spoke), [spoke + sides])
    relations = [(x + shift, y + shift) for x, y in relations]
    return finite_space(relations + _pairs_below(dimension - 1, range(shift + 1, shift + 4)))


@typed
def random_finite_space(
    size: int, density: float, *, height: int | None = None, seed: int | None = None
) -> FiniteSpace:
    """The order on 1 to `size` that is generated by pairs i < j, each taken with this probability.

    With a `height`, the points are cut into levels at random, and pairs join neighbouring levels.
    Each point gets at least one from the level below.

    >>> random_finite_space(9, 0.5, height=2, seed=1).height
    2
    """
    require_integer(height or 0, 0, "the height of a random finite space")
    require_integer(size, (height or 0) + 1, "the size of a random finite space", 2 * _MAX_SIZE)
    if not 0 <= density <= 1:
        raise InputError(f"the density is a probability from 0 to 1, not {shown(density)}")
    random, points = Random(seed), range(1, size + 1)
    pairs, relations = list(combinations(points, 2)), []
    if height is not None:
        cuts = [1, *sorted(random.sample(points[1:], height)), size + 1]
        steps = [(range(a, b), range(b, c)) for a, b, c in zip(cuts, cuts[1:], cuts[2:])]
        pairs = [pair for step in steps for pair in product(*step)]
        relations = [(random.choice(lower), y) for lower, upper in steps for y in upper]
    return finite_space(relations + [pair for pair in pairs if random.random() < density], points)
