"""The persistence pairs of a grid's critical cubes, and a cycle for each."""

from functools import cached_property
from math import comb

import numpy as np

from ...compiled.jit import Array
from ...compiled.pools import PooledMatrix
from ...lattices.echelon import UNPAIRED
from ...lattices.vectors import Vector
from ..kernels.critical import Critical
from ..kernels.field import lower_star_field
from ..kernels.flow import Flow
from ..kernels.graphs import Graph
from ..kernels.grid import Grid
from ..kernels.matrices import critical_matrix
from .elimination import Elimination


class Pairing(Elimination):
    """The pairs of the critical cubes of a grid's field, up to `max_degree`.

    With `graphs_only`, the degrees between the lowest and the top one are left out.
    """

    def __init__(self, grid: Grid, prime: int, max_degree: int, graphs_only: bool = False) -> None:
        self.grid, self.field = grid, lower_star_field(grid)
        top, widest = grid.dimension if max_degree else 1, comb(grid.dimension, grid.dimension // 2)
        space = np.empty(widest * grid.size, np.int32) if grid.threads == 1 else None
        self.critical = grid.map(lambda n: Critical(grid, self.field, n, space), range(top + 1))
        self.graphs = [Graph(*self.critical[:2])]
        if top > 1:
            self.graphs.append(Graph(self.critical[top], self.critical[top - 1]))
        sizes = list(map(len, self.critical))
        self._eliminate(sizes, prime, 0 if graphs_only else max_degree, space)

    def keys(self, degree: int) -> Array:
        return self.critical[degree].keys()

    def pixels(self, degree: int, ranks: Array) -> Array:
        return self.critical[degree].pixels(ranks)

    def _ends(self, dual: bool, space: Array | None) -> Array:
        return self.graphs[dual].ends(space)

    def _matrix(
        self, degree: int, rows: Array, columns: Array, tagged: bool, space: Array | None
    ) -> PooledMatrix:
        below, above = self.critical[degree : degree + 2]
        return critical_matrix(below, above, rows, columns, tagged, space)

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
