"""The standard simplicial sets: simplices, spheres, Moore spaces and projective spaces."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from math import comb

from ..algebra.bases import require_listable
from ..algebra.chains import Generator
from ..algebra.degrees import ENDLESS, FROM_ZERO
from ..algebra.reductions import Equivalence, Reduction
from ..arguments import integer, require_integer, typed
from ..errors import InputError, shown
from ..memory import construction
from ..morse.fields import SOME_TARGET, SOURCE, UNPAIRED, Role, VectorField
from .degeneracies import AnySimplex, bits, full, mask_of
from .sets import SimplicialSet, checked_simplex

Table = Mapping[int, Mapping[Generator, Sequence[AnySimplex]]]

BASE = "*"
EDGE = 3  # the edge of Δ¹, as the bit mask of its vertices 1 and 2
MAX_DIMENSION = 10_000


class Delta(SimplicialSet):
    """A standard simplex, perhaps modulo a skeleton. A simplex is the bit mask of its vertices."""

    def __init__(self, dimension: int | None, collapsed: int) -> None:
        self.dimension, self.collapsed = dimension, collapsed
        super().__init__(
            None,
            None if dimension is None else self._subsets,
            base_point=1,
            degrees=FROM_ZERO if dimension is None else range(dimension + 1),
            name="infinite simplex" if dimension is None else f"{dimension}-simplex",
        )

    def _subsets(self, n: int) -> list[int]:
        if n <= self.collapsed:
            return [] if n else [1]
        vertices = (self.dimension or 0) + 1
        require_listable(comb(vertices, n + 1), self, n)
        return sorted(map(mask_of, combinations(range(vertices), n + 1)))

    def _has(self, n: int, x: Generator) -> bool:
        if not isinstance(x, int) or x < 0 or x.bit_count() != n + 1:
            return False
        fits = self.dimension is None or x.bit_length() <= self.dimension + 1
        return fits and (n > self.collapsed or x == 1)

    def _faces(self, n: int, x: int) -> Sequence[AnySimplex]:
        if not isinstance(x, int) or x.bit_count() != n + 1:
            raise InputError(f"{shown(x)} is not the bit mask of the {n + 1} vertices of a simplex")
        if n - 1 <= self.collapsed:
            return [self.point(n - 1)] * (n + 1)
        return [(0, x ^ 1 << vertex) for vertex in bits(x)]

    def is_reduced(self, dimension: int = 0) -> bool:
        return dimension <= self.collapsed or self.dimension == 0

    def contraction(self) -> VectorField:
        """The field that pairs each simplex with its cone on vertex 0."""

        def role(n: int, x: int) -> Role:
            return UNPAIRED if x == 1 else SOME_TARGET if x & 1 else (SOURCE, x | 1)

        return VectorField(self, role, trusted=True)

    def _find_effective_homology(self) -> Equivalence | Reduction:
        if self.collapsed < 0 and (self.dimension is None or self.dimension > 12):
            return self.contraction().reduction(basis=lambda n: [] if n else [1])
        return super()._find_effective_homology()


@typed
@construction
def standard_simplex(dimension: int | None, collapsed: int = -1) -> Delta:
    """Δⁿ, or the simplex on all natural numbers for None, modulo its `collapsed`-skeleton.

    >>> import kenzopy as kz
    >>> kz.standard_simplex(3, collapsed=1).homology(2)
    Z^3
    """
    if dimension is not None:
        require_integer(dimension, 0, "the dimension of a simplex", MAX_DIMENSION)
    return Delta(dimension, collapsed)


class FiniteSet(SimplicialSet):
    """A simplicial set given by a table: for each dimension, each simplex's faces."""

    def __init__(self, table: Table, name: str) -> None:
        self._table = table
        super().__init__(
            None,
            lambda n: sorted(table.get(n, ()), key=self.sort_key),
            base_point=next(iter(table[0])),
            degrees=range(max(table) + 1),
            name=name,
        )

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        if x not in self._table.get(n, ()):
            raise InputError(f"{self} has no simplex {shown(x)} of dimension {n}")
        return self._table[n][x]


@typed
def finite_simplicial_set(simplices: Table) -> SimplicialSet:
    """The simplicial set with `simplices[n][name]` = the faces, each a pair (mask, name).

    The first vertex is the base point, and faces that are left out at the end are the base point.

    >>> import kenzopy as kz
    >>> kz.finite_simplicial_set({0: {"v": []}, 1: {"e": [(0, "v"), (0, "v")]}}).homology(1)
    Z
    """
    if not all(isinstance(cells, Mapping) for cells in simplices.values()):
        raise InputError("each dimension needs a dict from its simplices to their faces")
    if not simplices.get(0):
        raise InputError("a simplicial set needs a vertex")
    base = next(iter(simplices[0]))
    table: dict[int, dict[Generator, list[AnySimplex]]] = defaultdict(dict)
    for n in sorted(simplices):
        require_integer(n, 0, "a dimension", MAX_DIMENSION)
        for name, given in simplices[n].items():
            if len(given) > (count := n + 1 if n else 0):
                raise InputError(
                    f"{shown(name)} has {len(given)} faces, but dimension {n} has {count}"
                )
            faces = [checked_simplex(face, n - 1, "a face of {}", name) for face in given]
            for mask, core in faces:
                if core not in table[below := n - 1 - mask.bit_count()]:
                    raise InputError(
                        f"the face {shown(core)} of {shown(name)} is no {below}-simplex"
                    )
            table[n][name] = faces + [(full(max(n - 1, 0)), base)] * (count - len(faces))
    space = FiniteSet({n: cells for n, cells in table.items() if cells}, "finite simplicial set")
    for n in simplices:
        space.check_faces(n)
    return space


def _bouquet(cells: Mapping[str, int], name: str) -> FiniteSet:
    table: dict[int, dict[Generator, list[AnySimplex]]] = {0: {BASE: []}}
    for cell, n in cells.items():
        require_integer(n, 0, "the dimension of a sphere", MAX_DIMENSION)
        table.setdefault(n, {})[cell] = [(full(n - 1), BASE)] * (n + 1) if n else []
    space = FiniteSet(table, name)
    space.suspensions = max(min(cells.values(), default=1) - 1, 0)
    return space


@construction
def point() -> SimplicialSet:
    return FiniteSet({0: {"X": []}}, "point")


@typed
@construction
def sphere(dimension: int) -> SimplicialSet:
    """Sⁿ, with the two simplices "*" and "Sn".

    >>> import kenzopy as kz
    >>> kz.sphere(2).basis(2), kz.sphere(2).homology(2)
    (('S2',), Z)
    """
    return _bouquet({f"S{dimension}": dimension}, f"S^{dimension}")


@construction
def sphere_wedge(*dimensions: int) -> SimplicialSet:
    """Spheres with one point in common. Those of dimension n are "Sn-1", "Sn-2" and so on.

    >>> import kenzopy as kz
    >>> kz.sphere_wedge(2, 2, 3).homology(2)
    Z^2
    """
    counts = Counter(integer(n, "the dimension of a sphere") for n in dimensions)
    cells = {f"S{n}-{k + 1}": n for n, count in counts.items() for k in range(count)}
    return _bouquet(cells, "wedge of spheres")


class LongMooreSpace(FiniteSet):
    """A Moore space whose order is too large for the faces of one simplex.

    The spheres M, M-2, M-3, … are multiples of M. Each is the sum of two earlier ones across a
    simplex N-k, and the last simplex N has p M as its boundary. So about 2 log₂ p cells suffice.
    """

    def __init__(self, order: int, n: int) -> None:
        def sphere_of(k: int) -> str:
            return f"M{n}" if k == 1 else f"M{n}-{k}"

        flat, k = (full(n), BASE), 1
        spheres: dict[Generator, list[AnySimplex]] = {sphere_of(1): [(full(n - 1), BASE)] * (n + 1)}
        cells: dict[Generator, list[AnySimplex]] = {}
        self._targets: dict[Generator, Generator] = {}
        for digit in f"{order:b}"[1:]:
            for other in (k, 1)[: 1 + int(digit)]:
                total, name = flat, f"N{n + 1}"
                if k + other < order:
                    total, name = (0, sphere_of(k + other)), f"N{n + 1}-{k + other}"
                    spheres[total[1]], self._targets[total[1]] = spheres[sphere_of(1)], name
                cells[name] = [(0, sphere_of(k)), total, (0, sphere_of(other))] + [flat] * (n - 1)
                k += other
        super().__init__({0: {BASE: []}, n: spheres, n + 1: cells}, "")

    def has_abelian_fundamental_group(self) -> bool:
        return True

    def _find_effective_homology(self) -> Reduction:
        n = max(self._table) - 1
        pairs = ((n, source, target) for source, target in self._targets.items())
        return VectorField.from_pairs(self, pairs).reduction()


@typed
@construction
def moore_space(order: int, dimension: int) -> SimplicialSet:
    """M(Z/p, n): an n-sphere "Mn" with a cell "Nn+1" attached by a map of degree p.

    >>> import kenzopy as kz
    >>> kz.moore_space(6, 3).homology(3)
    Z/6
    """
    require_integer(order, 1, "the order of a Moore space")
    require_integer(dimension, 1, "the dimension of a Moore space", MAX_DIMENSION)
    n = dimension
    if 2 * order <= n + 3:
        faces = [
            (0, f"M{n}") if i % 2 == 0 and i < 2 * order else (full(n), BASE) for i in range(n + 2)
        ]
        table: Table = {
            0: {BASE: []},
            n: {f"M{n}": [(full(n - 1), BASE)] * (n + 1)},
            n + 1: {f"N{n + 1}": faces},
        }
        moore = FiniteSet(table, "")
    else:
        moore = LongMooreSpace(order, n)
    moore.name, moore.suspensions = f"M(Z/{order}, {n})", n - 1
    return moore


class ProjectiveSpace(SimplicialSet):
    """The base point 0, and the simplex n in each dimension with start ≤ n < stop."""

    def __init__(self, start: int, stop: int | None) -> None:
        self.start = start
        top = "inf" if stop is None else stop - 1
        super().__init__(
            None,
            lambda n: [n] if n == 0 or n >= start else [],
            base_point=0,
            degrees=range(ENDLESS if stop is None else max(stop, 1)),
            name=f"RP^{top}" + (f"/RP^{start - 1}" if start > 1 else ""),
        )

    def _faces(self, n: int, x: int) -> Sequence[AnySimplex]:
        if x != n:
            raise InputError(f"{self} has no simplex {shown(x)} of dimension {n}")
        flat = self.point(n - 1)
        end = (0, n - 1) if n > self.start else flat
        middle = [(1 << i, n - 2) if n - 1 > self.start else flat for i in range(n - 1)]
        return [end, *middle, end]
