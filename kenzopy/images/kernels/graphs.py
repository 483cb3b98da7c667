"""The first and the last differential of the critical complex, which are those of graphs.

The vectors from vertices to edges form a forest, whose trees are the *basins* of the critical
vertices. Critical edges join basins, and merging them in order gives the pairs of degree 0. The
*dual* graph has the top cubes as nodes and their faces as edges, with one more node, the ground,
for all that is absent. Merging it in reverse order gives the pairs of the top degree. All these
pivots are units.
"""

from functools import cached_property

import numpy as np

from ...compiled.forests import Groups, merge_by_age, up
from ...compiled.jit import Array, borrow, helper, highest_bit, prefetch
from .critical import Critical
from .field import CRITICAL, PAIRED, real, steps

_ODD_AXES = 0b101010


class Graph:
    """The graph of the critical vertices and edges, or the dual one. Nodes and edges are ranks."""

    def __init__(self, nodes: Critical, edges: Critical) -> None:
        self.nodes, self.edges, self.grid = nodes, edges, nodes.grid
        self.dual = nodes.degree > edges.degree
        self._kind = (1 << self.grid.dimension) - 1 if self.dual else 0
        self._steps = steps(self.grid, -1 if self.dual else 1)

    def ends(self, space: Array | None = None) -> Array:
        """The two basins at each edge. They lie at the end of the space that is used."""
        grid, nodes, edges = self.grid, self.nodes, self.edges
        places = grid.size + len(nodes) + 1
        space = borrow(space, places + 2 * len(edges))
        parents, ends = space[:places], space[places:].reshape(-1, 2)
        if len(edges):
            cubes = nodes.cubes, nodes.ranks, edges.cubes, edges.ranks
            tables = nodes.field, self._kind, self._steps, grid.dimension
            grid.run(_find_ends, *cubes, *tables, grid.size, parents, ends)
        return ends

    @cached_property
    def elders(self) -> Array:
        """The node that absorbed each node, or -1. Only cycles need it, so it is found again."""
        leaders, elders, node_fates = np.full((3, len(self.nodes) + 1), -1, np.int32)
        fates = node_fates, np.empty(len(self.edges), np.int32)
        self.grid.run(merge_by_age, self.ends(), self.dual, leaders, elders, *fates)
        return elders[:-1].copy()

    def cancel(self, field: Array, nodes: Array, edges: Array) -> None:
        """Match these of its pairs in the field, by reversing one path in each node's basin."""
        grid, ends = self.grid, self.ends()[edges]
        doomed = np.zeros(len(self.nodes) + 1, bool)
        doomed[nodes] = True
        counts, links = np.zeros((2, len(doomed)), np.int32)
        tables = self._kind, self._steps, grid.dimension, field
        grid.run(_peel, self.edges.by_rank[edges], ends, doomed, counts, links, *tables)

    @cached_property
    def _children(self) -> Groups:
        return Groups(self.elders, len(self.nodes))

    def component(self, node: int) -> Array:
        """The nodes that had merged into this one when it died."""
        generations = [np.array([node])]
        while len(generations[-1]):
            generations.append(self._children.members(generations[-1]))
        return np.concatenate(generations)

    @cached_property
    def _incidences(self) -> Groups:
        return Groups(self.ends().ravel(), len(self.nodes))

    def rim(self, nodes: Array) -> tuple[Array, Array]:
        """The boundary of a sum of critical top cubes, as ranks and coefficients."""
        found = self._incidences.members(nodes)
        edges, first, counts = np.unique(found >> 1, return_index=True, return_counts=True)
        edges, sides = edges[counts == 1], found[first[counts == 1]] & 1
        across = ~self.edges.by_rank[edges] & self._kind
        odd_axes = (across & _ODD_AXES) != 0
        return edges, np.where(odd_axes != sides, 1, -1)


def _find_ends(
    roots: Array,
    root_ranks: Array,
    cubes: Array,
    ranks: Array,
    field: Array,
    node_kind: int,
    steps: Array,
    dimension: int,
    size: int,
    parents: Array,
    ends: Array,
) -> None:
    _plant(roots, field[node_kind], steps, dimension, size, parents)
    # Along the order that breaks ties, one sweep resolves a whole plateau. A sweep the other way
    # pays only when there are many ends to find.
    for sweep in range(2 if 16 * len(cubes) > size else 1):
        _shorten(parents, size, (node_kind != 0) != sweep)
    for i in range(len(cubes)):
        prefetch(ends, 2 * ranks[min(i + 16, len(ranks) - 1)])
        rank, position = np.uint32(ranks[i]), cubes[i] >> dimension
        axis = highest_bit((cubes[i] ^ node_kind) & ((1 << dimension) - 1))
        beyond = position + steps[np.uint32(PAIRED + 2 * axis)]
        ends[rank, 0] = _basin(parents, size, root_ranks, position)
        ends[rank, 1] = _basin(parents, size, root_ranks, beyond)


@helper
def _plant(
    roots: Array, codes: Array, steps: Array, dimension: int, size: int, parents: Array
) -> None:
    """Point each position at its parent, and the root i at `size` + i, which stays put.

    So a step up the forest never needs a test, and the processor has no branch to guess. Roots
    that are near in the picture stay near in memory, as they would not by rank.
    """
    ground = len(parents) - 1
    for position in range(size):
        parents[position] = min(position + steps[codes[position]], ground)
    for node in range(size, ground + 1):
        parents[np.uint32(node)] = node
    for i in range(len(roots)):
        parents[np.uint32(roots[i] >> dimension)] = size + i


@helper
def _shorten(parents: Array, size: int, backwards: bool) -> None:
    if backwards:
        for position in range(size - 1, -1, -1):
            parents[np.uint32(position)] = up(parents, up(parents, position))
    else:
        for position in range(size):
            parents[position] = up(parents, parents[position])


@helper
def _basin(parents: Array, size: int, ranks: Array, position: int) -> int:
    """The rank of the root above a position. The ground comes after all ranks."""
    root = up(parents, up(parents, position))
    if root < size:
        while root < size:
            root = up(parents, root)
        while position < size:
            following = up(parents, position)
            parents[np.uint32(position)] = root
            position = following
    return ranks[np.uint32(root - size)] if root - size < len(ranks) else len(ranks)


def _peel(
    cubes: Array,
    ends: Array,
    doomed: Array,
    counts: Array,
    links: Array,
    node_kind: int,
    steps: Array,
    dimension: int,
    field: Array,
) -> None:
    """The edges form a forest with one survivor in each tree. Cancel it leaf by leaf."""
    for edge in range(len(cubes)):
        for side in range(2):
            counts[ends[edge, side]] += 1
            links[ends[edge, side]] ^= edge  # a leaf is left with its one edge
    nodes = field[node_kind]
    for start in range(len(doomed)):
        leaf = start
        while doomed[leaf] and counts[leaf] == 1:
            edge = links[leaf]
            side = 0 if ends[edge, 0] == leaf else 1
            counts[leaf] = 0
            leaf = ends[edge, 1 - side]
            counts[leaf] -= 1
            links[leaf] ^= edge
            place = cubes[edge] >> dimension
            code = PAIRED + 2 * highest_bit((cubes[edge] ^ node_kind) & (len(field) - 1)) + side
            while True:
                field[node_kind ^ (1 << ((code - PAIRED) >> 1)), place] = code
                node = real(nodes, steps, place - (code & 1) * steps[code])
                before = int(np.int64(nodes[node]))
                nodes[node] = code
                if before >= CRITICAL:
                    break
                place, code = real(nodes, steps, node + (before & 1) * steps[before]), before ^ 1
