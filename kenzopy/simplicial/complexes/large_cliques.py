"""Large clique complexes, whose top simplices are listed only for a question about the top degree.

The field of `compiled/lunes.py` matches the cliques of each edge among themselves. Its critical
simplices, and all that V-paths reach from them, form a small subcomplex, the *core*. Below the top
degree, each stage of the core has the homology of that stage of the whole complex.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from ...algebra.chains import Generator
from ...algebra.complexes import ChainComplex
from ...algebra.filtrations import Filtration, Stage
from ...algebra.homology import Homology
from ...algebra.order import natural_key
from ...algebra.reductions import Reduction
from ...algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, kept, same_as
from ...compiled.flat import numbered
from ...compiled.jit import Array
from ...compiled.lunes import NEVER, NO_VERTEX, Graph
from ...errors import InputError, LimitError, shown
from ...lattices.groups import AbelianGroup
from ...lattices.subquotients import Subquotient
from ...morse.fields import SOURCE, TARGET, UNPAIRED, Role, VectorField
from ...persistence.barcodes.tables import BarTable
from ...persistence.flat_matrices import stage_array
from ...persistence.groups import Query
from ...persistence.transfer import Persistence
from ..edge_paths import EdgePaths, Path, Skeleton, edge_paths, other_way, rim
from .tables import TabledComplex, entered, label_array
from .tuples import MAX_SIMPLICES, SimplicialComplex, Vertices

_MAX_DIMENSION = MAX_SIMPLICES.bit_length() - 1  # one such simplex has too many faces
_MAX_COUNTED = 10**10


def _listed(rows: Any) -> Any:
    if rows is None:
        raise LimitError(
            f"the graph has over {MAX_SIMPLICES:,} cliques that this question needs: "
            "lower the maximum dimension or the degree, or leave out long edges"
        )
    return rows


class FlagComplex(SimplicialComplex):
    """The cliques up to dimension `top` of a graph on `labels`, given by its edges' `ends`."""

    def __init__(self, labels: Array, ends: Array, lengths: Array, top: int) -> None:
        order = numbered(lengths)[0]
        self._labels, self._lengths = labels, lengths[order]
        self._graph = Graph(len(labels), ends.take(order, axis=0))
        self._births = np.zeros(len(labels), lengths.dtype)
        for column in ends[lengths < 0].T:
            np.minimum.at(self._births, column, lengths[lengths < 0])
        self._top = min(top, int(np.bincount(ends.ravel(), minlength=1).max()))
        super().__init__(self._simplices, self._top, tuple(labels[:1].tolist()))
        self.filtration = self._stages = Filtration(self._stage)

    # Simplices

    @cached_property
    def _numbers(self) -> dict[Generator, int]:
        return {label: k for k, label in enumerate(self._labels.tolist())}

    def _latest_edge(self, n: int, simplex: Generator) -> int:
        """The rank of a simplex's latest edge: -1 for a vertex, and NEVER for no simplex."""
        if not (isinstance(simplex, tuple) and len(simplex) == n + 1 and 0 <= n <= self._top):
            return NEVER
        numbers = [self._numbers.get(vertex, -1) for vertex in simplex]
        if min(numbers) < 0 or numbers != sorted(numbers):
            return NEVER
        return max((self._graph.rank(*edge) for edge in combinations(numbers, 2)), default=-1)

    def _has(self, n: int, simplex: Generator) -> bool:
        return self._latest_edge(n, simplex) != NEVER

    def _stage(self, n: int, simplex: Vertices) -> Stage:
        if (rank := self._latest_edge(n, simplex)) == NEVER:
            raise InputError(f"the complex has no simplex {shown(simplex)} of dimension {n}")
        return self._lengths.item(rank) if n else self._births.item(self._numbers[simplex[0]])

    def _by_dimension(self, rows: Array, top: int) -> list[tuple[Array, Array]]:
        """Rows of the graph as simplices and stages, with all vertices."""
        found = [(np.arange(len(self._labels), dtype=np.int32)[:, None], self._births)]
        sizes = np.count_nonzero(rows[:, 1:] != NO_VERTEX, axis=1)
        for size in range(2, top + 2):
            chosen = rows[sizes == size]
            simplices = np.sort(chosen[:, 1 : size + 1], axis=1).reshape(len(chosen), size)
            found.append((simplices, self._lengths[chosen[:, 0]]))
        return found

    def _named(self, rows: Array | None, n: int) -> list[Vertices]:
        simplices = self._by_dimension(_listed(rows), n)[n][0]
        return list(zip(*self._labels[simplices[np.lexsort(simplices.T[::-1])].T].tolist()))

    def _simplices(self, n: int) -> list[Vertices]:
        return self._named(self._graph.cliques(n, MAX_SIMPLICES), n)

    def cell_counts(self) -> list[int]:
        """The number of simplices in each dimension. They are counted and not listed."""
        return [len(self._labels), *_listed(self._graph.clique_counts(self._top, _MAX_COUNTED))]

    def stage(self, stage: Stage) -> ChainComplex:
        if self.filtration is not self._stages or self._stages.checked_time(stage) < 0:
            return super().stage(stage)
        count = entered(self._lengths, self._stages.checked_time(stage))
        part = FlagComplex(self._labels, self._graph.ends[:count], self._lengths[:count], self._top)
        part.name, part.last_barcode_degree = (
            f"stage {stage} of {self.name}",
            self.last_barcode_degree,
        )
        return part

    def lies_in(self, whole: ChainComplex) -> bool:
        """Whether it is plainly a subcomplex: its graph is part of one on the same vertices."""
        if not (isinstance(whole, FlagComplex) and self._top <= whole._top):
            return False
        own, other = (np.sort(x._graph.ends) @ [len(x._labels), 1] for x in (self, whole))
        return np.array_equal(self._labels, whole._labels) and bool(np.isin(own, other).all())

    def has_dimension_at_most(self, dimension: int) -> bool:
        return self._top <= dimension

    def is_reduced(self, dimension: int = 0) -> bool:
        return len(self._labels) == 1

    # Listed complexes that stand in for this one

    @cached_property
    def whole(self) -> TabledComplex:
        rows = _listed(self._graph.cliques(min(self._top, _MAX_DIMENSION), MAX_SIMPLICES))
        return TabledComplex(self._labels, self._by_dimension(rows, rows.shape[1] - 2))

    @kept
    def _core(self, top: int) -> TabledComplex:
        graph = self._graph
        critical = _listed(graph.critical(top, graph.until_a_cone(), MAX_SIMPLICES))
        rows = _listed(graph.swept(critical, MAX_SIMPLICES))
        return TabledComplex(self._labels, self._by_dimension(rows, top))

    def stand_in(self, degree: int) -> TabledComplex:
        """A subcomplex whose stages have the same homology up to this degree."""
        top = max(degree, 0) + 1
        return self._core(top) if top <= self._top else self.whole

    def _bar_tables(
        self, prime: int, max_degree: int | None, min_persistence: float | None = None
    ) -> dict[int, BarTable]:
        if self.filtration is not self._stages:
            return super()._bar_tables(prime, max_degree)
        last = self._top if max_degree is None else max_degree
        return self.stand_in(last)._bar_tables(prime, last)

    @cached_property
    def persistence(self) -> Persistence:
        return (_CorePersistence if self.filtration is self._stages else Persistence)(self)

    def _find_effective_homology(self) -> Reduction:
        field = _LuneField(self)
        reduction = field.reduction(name="field of the lunes")
        reduction.bottom.own_homology = _CoreHomology(reduction.bottom, field, self._top)
        vars(reduction.bottom)["cell_counts"] = field.critical_counts
        return reduction


class _CorePersistence(Persistence):
    complex: FlagComplex

    def group(self, query: Query, degree: int) -> AbelianGroup:
        return self.complex.stand_in(degree).persistence.group(query, degree)


@HOMOLOGY.theorem(FlagComplex, Cost.SMALLER_QUESTION)
def collapsing_cliques(complex: FlagComplex, question: HomologyQuestion) -> Route:
    """The field collapses the complex onto its core, but for cycles of the top degree."""
    model = complex.stand_in(question.degree)
    name = "a list of its cliques" if question.degree >= complex._top else "the core of its cliques"
    return same_as(name, HOMOLOGY.route(model, question))


class _LuneField(VectorField):
    """The field of the lunes. A top simplex whose target is missing is critical."""

    def __init__(self, flag: FlagComplex) -> None:
        super().__init__(flag, self._role, trusted=True)
        self._flag, self.respects_stages = flag, flag.filtration is flag._stages

    def _role(self, n: int, simplex: Vertices) -> Role:
        flag = self._flag
        numbers = [flag._numbers[vertex] for vertex in simplex]
        apex = flag._graph.partner(numbers) if n else NO_VERTEX
        if apex == NO_VERTEX or (n == flag._top and apex not in numbers):
            return UNPAIRED
        partner = tuple(flag._labels[sorted({*numbers} ^ {apex})].tolist())
        return TARGET if apex in numbers else SOURCE, partner

    def unmatched(self, n: int) -> list[Vertices]:
        """The simplices that are critical even if the cliques go on above the top."""
        graph = self._flag._graph
        return self._flag._named(graph.critical(n, len(graph.ends), MAX_SIMPLICES), n)

    def critical_counts(self) -> list[int]:
        """The top ones are not listed: they are those that no source below has as its target."""
        *below, top = self._flag.cell_counts()
        counts, sources = [len(self.unmatched(n)) for n in range(len(below))], 0
        for cells, critical in zip(below, counts):
            sources = cells - critical - sources
        return [*counts, top - sources]

    def critical_cells(self, degree: int) -> list[Generator]:
        if not 0 <= degree < self._flag._top:
            return super().critical_cells(degree)
        return self.unmatched(degree)


class _LuneSkeleton(Skeleton):
    """A triangle that only lacks its target gives no relation that the others do not."""

    def __init__(self, flag: FlagComplex) -> None:
        super().__init__(flag)
        self._field, self._has_triangles = _LuneField(flag), flag._top > 1

    def critical_edges(self) -> Iterable[Generator]:
        return self._field.critical_cells(1)

    def critical_rims(self) -> Iterable[Path]:
        triangles = self._field.unmatched(2) if self._has_triangles else ()
        return (rim(self.space, triangle) for triangle in triangles)

    def detour(self, edge: Generator) -> Path:
        status, triangle = self._field.role(1, edge)
        return other_way(rim(self.space, triangle), edge) if status is SOURCE else ()


@edge_paths.register
def _of_cliques(flag: FlagComplex, base: Generator) -> EdgePaths:
    return _LuneSkeleton(flag).paths(base)


class _CoreHomology(Homology):
    """Below the top degree, the top simplices that only lack their targets bound nothing new."""

    def __init__(self, critical: ChainComplex, field: _LuneField, top: int) -> None:
        super().__init__(critical)
        cells = ChainComplex(
            critical.boundary, field.unmatched, degrees=range(top + 1), trusted=True
        )
        self._below, self._top = cells.own_homology, top

    def orders(self, question: HomologyQuestion) -> list[int]:
        return Homology.orders(self._below if question.degree < self._top else self, question)

    def subquotient(self, degree: int, modulus: int = 0, dual: bool = False) -> Subquotient:
        groups = self._below if degree < self._top else self
        return Homology.subquotient(groups, degree, modulus, dual)


def complex_of_graph(
    neighbours: Mapping[Generator, Mapping[Generator, Stage]], max_dimension: int | None
) -> SimplicialComplex:
    """The clique complex of a graph that lists each edge at both its ends."""
    names: Sequence[Generator] = sorted(neighbours, key=natural_key)
    number = {name: k for k, name in enumerate(names)}
    sizes = [len(neighbours[name]) for name in names]
    others = np.array([number[other] for name in names for other in neighbours[name]], np.int32)
    ends = np.column_stack([np.repeat(np.arange(len(names), dtype=np.int32), sizes), others])
    lengths = stage_array([stage for name in names for stage in neighbours[name].values()] or [0])
    once = np.flatnonzero(ends[:, 0] < ends[:, 1])
    top = _MAX_DIMENSION if max_dimension is None else max_dimension
    flag = FlagComplex(label_array(names), ends[once], lengths[once], top)
    return flag.whole if max_dimension is None else flag
