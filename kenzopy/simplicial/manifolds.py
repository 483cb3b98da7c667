"""Named manifolds: tori, surfaces, lens spaces and complex projective spaces."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import chain, combinations, combinations_with_replacement, pairwise, product
from math import comb, gcd

from ..algebra.bases import require_listable
from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.reductions import Reduction
from ..algebra.routes import Cost, Route
from ..arguments import integer, require_integer, typed
from ..errors import InputError
from ..lattices.groups import AbelianGroup
from ..memory import construction
from ..morse.fields import SOME_TARGET, SOURCE, UNPAIRED, Role, VectorField
from ..morse.finite import morse_reduction
from .degeneracies import AnySimplex, mask_of
from .homotopy_routes import HOMOTOPY, HomotopyQuestion
from .products import cartesian_product
from .sets import SimplicialSet
from .standard import BASE, FiniteSet, ProjectiveSpace, sphere

Arcs = tuple[tuple[int, ...], ...]  # for each polygon of a join: nothing, a vertex or an edge
Edges = tuple[tuple[int, int], ...]


@typed
def torus(dimension: int = 2) -> SimplicialSet:
    """The product of this many circles.

    >>> torus().homology(1), torus(3).homology(2)
    (Z^2, Z^3)
    """
    require_integer(dimension, 1, "the dimension of a torus", 30)
    return reduce(cartesian_product, [sphere(1)] * dimension)


class Surface(FiniteSet):
    """A polygon whose sides are glued by a word, cut into triangles from its first corner.

    The word starts with a side that runs forwards (1) and ends with one that runs backwards (-1).
    """

    def __init__(self, word: Sequence[tuple[str, int]], name: str) -> None:
        spokes = [word[0][0], *(f"C{k}" for k in range(1, len(word) - 2)), word[-1][0]]
        triangles: dict[Generator, list[AnySimplex]] = {}
        for k, ((side, way), ends) in enumerate(zip(word[1:], pairwise(spokes)), 1):
            first, whole = ends[::way]
            triangles[f"T{k}"] = [(0, side), (0, whole), (0, first)]
        edges = dict.fromkeys([*(side for side, _ in word), *spokes], [(0, BASE)] * 2)
        super().__init__({0: {BASE: []}, 1: edges, 2: triangles}, name)

    def _find_effective_homology(self) -> Reduction:
        """Each diagonal cancels the triangle before it, which leaves the polygon."""
        diagonals = ((1, f"C{k}", f"T{k}") for k in range(1, len(self.basis(2))))
        return VectorField.from_pairs(self, diagonals, trusted=True).reduction()


@HOMOTOPY.theorem(Surface, Cost.FORMULA)
def covered_by_the_plane(space: Surface, question: HomotopyQuestion) -> Route | None:
    """A closed surface with χ ≤ 0 has the plane as its universal cover."""
    if question.degree < 2 or 1 - len(space.basis(1)) + len(space.basis(2)) > 0:
        return None
    return Route("the plane, which covers the surface", AbelianGroup)


@construction
def _surface(genus: int, orientable: bool) -> SimplicialSet:
    numbers = range(1, genus + 1)
    if orientable:
        word = [(f"{side}{k}", way) for k in numbers for way in (1, -1) for side in "AB"]
        return Surface(word, f"surface of genus {genus}")
    if genus == 1:
        return ProjectiveSpace(1, 3)
    word = [(f"A{k}", 1 if k < genus else -1) for k in numbers for _ in range(2)]
    return Surface(word, "Klein bottle" if genus == 2 else f"sum of {genus} projective planes")


@typed
def surface(genus: int, orientable: bool = True) -> SimplicialSet:
    """The connected sum of `genus` tori, or of as many projective planes if not `orientable`.

    >>> surface(2).homology(1), surface(3, orientable=False).homology(1)
    (Z^4, Z^2 + Z/2)
    """
    what = "the genus of a surface" + ("" if orientable else " that is not orientable")
    require_integer(genus, 0 if orientable else 1, what, 100_000)
    return _surface(genus, bool(orientable)) if genus else sphere(2)


def klein_bottle() -> SimplicialSet:
    """The connected sum of two projective planes.

    >>> klein_bottle().homology(1)
    Z + Z/2
    """
    return surface(2, orientable=False)


class LensSpace(SimplicialSet):
    """A join of polygons with p sides, modulo the rotation that turns each by its weight.

    A simplex lists its vertices polygon by polygon, and is turned until the first of them is 0.
    """

    def __init__(self, order: int, weights: tuple[int, ...]) -> None:
        self.order, self.weights = order, weights
        super().__init__(
            None,
            self._orbits,
            base_point=((0,),) + ((),) * (len(weights) - 1),
            degrees=range(2 * len(weights)),
            name=f"L({', '.join(map(str, (order, *weights[1:])))})",
        )

    def _orbits(self, n: int) -> list[Arcs]:
        p, found = self.order, list[Arcs]()
        for sizes in product(range(3), repeat=len(self.weights)):
            if sum(sizes) == n + 1:
                others = [k for k, size in enumerate(sizes) if size][1:]
                require_listable(len(found) + p ** len(others), self, n)
                choices = [
                    [(i, (i + 1) % p)[:size] for i in range(p if k in others else 1)]
                    for k, size in enumerate(sizes)
                ]
                found += product(*choices)
        return sorted(found)

    def _turned(self, arcs: Arcs) -> Arcs:
        p = self.order
        turns = next(arc[0] * pow(q, -1, p) for arc, q in zip(arcs, self.weights) if arc)
        return tuple(tuple((i - turns * q) % p for i in arc) for arc, q in zip(arcs, self.weights))

    def _faces(self, n: int, x: Arcs) -> Sequence[AnySimplex]:
        return [
            (0, self._turned((*x[:k], arc[:i] + arc[i + 1 :], *x[k + 1 :])))
            for k, arc in enumerate(x)
            for i in range(len(arc))
        ]

    def has_abelian_fundamental_group(self) -> bool:
        return True

    def _find_effective_homology(self) -> Reduction:
        return morse_reduction(self)


_lens_space = construction(LensSpace)


@typed
def lens_space(p: int, q: int = 1, *more: int) -> SimplicialSet:
    """L(p, q), the 3-sphere modulo (z, w) ↦ (ζ z, ζ^q w) for ζ = exp(2πi / p).

    Each further weight adds a complex coordinate, and so two dimensions.

    >>> lens_space(7, 2).homology(1), lens_space(3, 1, 1).homology(3)
    (Z/7, Z/3)
    """
    require_integer(p, 1, "the order of a lens space")
    weights = [integer(weight, "a weight of a lens space") for weight in (q, *more)]
    require_integer(len(weights), 1, "the number of weights of a lens space", 10)
    for weight in weights:
        if gcd(p, weight) != 1:
            raise InputError(f"a lens space needs weights prime to {p}, unlike {weight}")
    return _lens_space(p, (1, *weights))


class ComplexProjectiveSpace(SimplicialSet):
    """CPⁿ as the n-th symmetric power of S²: a form of degree n on CP¹ is known by its roots.

    A k-simplex of S² other than the base point is a pair 1 ≤ i < j ≤ k, the places at which a map
    of [k] onto [2] steps up. So a k-simplex here is a sorted tuple of at most n such *edges*. It is
    degenerate at each place that no edge meets.
    """

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        degrees = range(2 * dimension + 1)
        super().__init__(None, self._graphs, base_point=(), degrees=degrees, name=f"CP^{dimension}")

    def _graphs(self, k: int) -> list[Edges]:
        require_listable(comb(comb(k, 2) + self.dimension, self.dimension), self, k)
        edges = list(combinations(range(1, k + 1), 2))
        sizes = range(self.dimension + 1)
        graphs = chain.from_iterable(combinations_with_replacement(edges, m) for m in sizes)
        return sorted(x for x in graphs if len(set(chain.from_iterable(x))) == k)

    def _has(self, k: int, x: Generator) -> bool:
        if not isinstance(x, tuple) or len(x) > self.dimension:
            return False
        edges = set(combinations(range(1, k + 1), 2))
        return edges.issuperset(x) and _simplex(k, x) == (0, x)

    def _faces(self, k: int, x: Edges) -> Sequence[AnySimplex]:
        merged = ([(a - (a > i), b - (b > i)) for a, b in x] for i in range(k + 1))
        return [_simplex(k - 1, [(a, b) for a, b in y if 0 < a < b < k]) for y in merged]

    def is_reduced(self, dimension: int = 0) -> bool:
        return dimension < 2 or not self.dimension

    def _find_effective_homology(self) -> Reduction:
        def nested(k: int) -> list[Edges]:
            return [] if k % 2 else [tuple((i, k + 1 - i) for i in range(1, k // 2 + 1))]

        # No two critical cells have neighbouring degrees, so there is no differential to find.
        cells = ChainComplex(
            None, nested, degrees=self.degrees, base_point=(), name="critical complex", trusted=True
        )
        return VectorField(self, _slide, trusted=True).reduction(cells)


def _simplex(k: int, edges: Sequence[tuple[int, int]]) -> AnySimplex:
    """The degeneracy and the core of a k-simplex of a symmetric power."""
    places = {place: i for i, place in enumerate(sorted(set(chain.from_iterable(edges))), 1)}
    mask = mask_of(i for i in range(k) if i + 1 not in places)
    return mask, tuple(sorted((places[a], places[b]) for a, b in edges))


def _slide(k: int, x: Edges) -> Role:
    """An edge's end that shares its place is paired with that end alone, just before the place.

    The end that slides is that of the first edge that shares its start, or else that of the first
    edge that is not nested around all later ones. Only nested edges are left.
    """
    load = Counter(chain.from_iterable(x))
    candidates = chain(
        (i for i, (one, other) in enumerate(pairwise(x)) if one[0] == other[0]),
        (i for i, (_, end) in enumerate(x) if end != k - i or load[end] > 1),
    )
    if (i := next(candidates, None)) is None:
        return UNPAIRED
    start, end = x[i]
    if load[end] == 1:
        return SOME_TARGET
    others = [(a + (a >= end), b + (b >= end)) for a, b in x[:i] + x[i + 1 :]]
    return SOURCE, tuple(sorted([(start, end), *others]))


@typed
@construction
def complex_projective_space(dimension: int) -> SimplicialSet:
    """CPⁿ, of real dimension 2n. It is a finite simplicial set with one vertex and no edge.

    >>> plane = complex_projective_space(2)
    >>> [plane.homology(n) for n in range(5)]
    [Z, 0, Z, 0, Z]
    """
    require_integer(dimension, 0, "the dimension of a complex projective space", 1000)
    return ComplexProjectiveSpace(dimension)
