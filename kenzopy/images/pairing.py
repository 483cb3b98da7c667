"""The persistence pairs of a grid's critical cubes, and a cycle for each."""

from functools import cached_property, partial
from math import comb

import numpy as np

from ..compiled.echelon import PooledEchelon
from ..compiled.jit import Array
from ..lattices.echelon import KILLS, UNPAIRED, Echelon
from ..lattices.vectors import Vector
from ..persistence.groups import Pairs, Summand
from .kernels.critical import Critical
from .kernels.field import lower_star_field
from .kernels.flow import Flow
from .kernels.graphs import Graph
from .kernels.grid import Grid
from .kernels.matrices import critical_matrix


class Pairing:
    """The pairs up to `max_degree`, over Z or over Z/prime.

    `fates[n][rank]` is the rank of the cube that kills a critical cube, or UNPAIRED, or KILLS.
    These are the free bars. `summands[n]` adds the torsion, and the free bars that it touches.
    With `graphs_only`, the degrees between the lowest and the top one are left out.
    """

    def __init__(self, grid: Grid, prime: int, max_degree: int, graphs_only: bool = False) -> None:
        self.grid, self._prime = grid, prime
        self.field = lower_star_field(grid)
        self._echelons: dict[int, Echelon] = {}  # by the degree of their rows
        self._keys: dict[int, Array] = {}
        self._cycle_bases: dict[int, Echelon] = {}
        self._pair(grid.dimension if max_degree else 1, 0 if graphs_only else max_degree)
        # A degree is here if a pivot was no unit, so that its bars do not tell everything.
        self.summands: dict[int, list[Summand]] = {}
        for degree, echelon in self._echelons.items():
            if echelon.tangled_rows:
                self.summands[degree] = list(self.pairs(degree).summands())

    def _pair(self, top: int, last_matrix: int) -> None:
        grid = self.grid
        widest = comb(grid.dimension, grid.dimension // 2)
        space = np.empty(widest * grid.size, np.int32) if grid.threads == 1 else None
        self.critical = grid.map(lambda n: Critical(grid, self.field, n, space), range(top + 1))
        fates = self.fates = [np.full(len(cubes), UNPAIRED, np.int32) for cubes in self.critical]
        self.graphs = [Graph(*self.critical[:2])]
        if top > 1:
            self.graphs.append(Graph(self.critical[top], self.critical[top - 1]))

        def merge(graph: Graph) -> None:
            graph.merge(fates[graph.nodes.degree], fates[graph.edges.degree], space)

        grid.map(merge, self.graphs)  # no edge is paired in both
        for degree in range(min(top - 2, last_matrix), 0, -1):
            self._reduce(degree, space)

    def _reduce(self, degree: int, space: Array | None) -> None:
        echelon = self._echelons[degree] = self._echelon(degree, tagged=False, space=space)
        rows = np.flatnonzero(echelon.claims >= 0)
        columns = self.fates[degree][rows] = echelon.claims[rows]
        self.fates[degree + 1][columns] = KILLS

    def _echelon(self, degree: int, tagged: bool, space: Array | None = None) -> Echelon:
        """The reduced boundaries in one degree, without the rows and columns that cannot matter.

        A cycle is known from its edges outside a spanning forest (compression), and a cube that a
        boundary ends in with a unit adds nothing to the image (clearing).
        """
        below, above = self.critical[degree : degree + 2]
        rows = self.fates[1] != KILLS if degree == 1 else np.ones(len(below), bool)
        columns = self.fates[degree + 1] < 0
        if degree + 1 in self._echelons:
            columns[self._echelons[degree + 1].blocked_rows] = True
        matrix = critical_matrix(below, above, rows, columns, tagged, space)
        return PooledEchelon(matrix, self._prime)

    def pairs(self, degree: int) -> Pairs:
        """What the groups' formulas need, in a degree between the lowest and the top one."""
        for n in {degree, degree + 1} - self._keys.keys():
            self._keys[n] = self.critical[n].keys()[:-1]
        keys, cycle_at = self._keys, partial(self._cycle_at, degree)
        return Pairs(
            self._echelons[degree], self.fates[degree], keys[degree], keys[degree + 1], cycle_at
        )

    def _cycle_at(self, degree: int, rank: int) -> Vector:
        """A critical cycle that ends at this cube, with the least possible coefficient."""
        if degree == 1:
            return {rank: 1}
        if degree not in self._cycle_bases:
            self._cycle_bases[degree] = self._echelon(degree - 1, tagged=True)
        return self._cycle_bases[degree].owner(rank)

    # Cycles

    @cached_property
    def _flow(self) -> Flow:
        return Flow(self.grid, self.field)

    @cached_property
    def _closing_flow(self) -> Flow:
        """The flow of a field that matches a whole spanning forest, so g closes up any edges."""
        field, nodes = self.field.copy(), np.flatnonzero(self.fates[0] >= 0)
        self.graphs[0].cancel(field, nodes, self.fates[0][nodes])
        return Flow(self.grid, field)

    def lift(self, degree: int, cycle: Vector) -> tuple[Array, Array]:
        """The cubes and coefficients of a critical cycle, given without its edges in the forest."""
        flow = self._closing_flow if degree == 1 else self._flow
        return flow(degree, self.critical[degree].by_rank[list(cycle)], list(cycle.values()))

    def cycle(self, degree: int, rank: int) -> tuple[Array, Array]:
        """A cycle that is born with this critical cube and bounds when the cube is killed."""
        killer, cubes = int(self.fates[degree][rank]), self.critical[degree].by_rank
        if degree == 0:
            ranks = [rank] if killer == UNPAIRED else [rank, self.graphs[0].elders[rank]]
            return cubes[ranks], np.array([1, -1][: len(ranks)])
        if degree == self.grid.dimension > 1:
            return self.lift(degree, dict.fromkeys(self.graphs[1].component(rank).tolist(), 1))
        if killer == UNPAIRED:
            return self.lift(degree, self._cycle_at(degree, rank))
        if degree == self.grid.dimension - 1:
            faces, signs = self.graphs[1].rim(self.graphs[1].component(killer))
            return self._flow(degree, cubes[faces], signs.tolist())
        return self.lift(degree, self.pairs(degree).cycle(rank))

    def without_plateaus(self) -> Array:
        """The field with the pairs of length zero cancelled, in the lowest and the top degree."""
        field = self.field.copy()
        for graph in self.graphs:
            degree = min(graph.nodes.degree, graph.edges.degree)
            born = np.flatnonzero(self.fates[degree] >= 0)
            killers = self.fates[degree][born]
            level = self.critical[degree].keys()[born] == self.critical[degree + 1].keys()[killers]
            pair = born[level], killers[level]
            graph.cancel(field, *(pair[::-1] if graph.dual else pair))
        return field
