"""The first and the last differential of the critical complex, which are those of graphs.

The vectors from vertices to edges form a forest, whose trees are the *basins* of the critical
vertices. Critical edges join basins, and merging them in order gives the pairs of degree 0. The
*dual* graph has the top cubes as nodes and their faces as edges, with one more node, the ground,
for all that is absent. Merging it in reverse order gives the pairs of the top degree. All these
pivots are units.
"""

from functools import cached_property

import numpy as np

from .critical import Critical
from .field import CRITICAL, PAIRED, real, steps
from .grid import Array
from .jit import helper, highest_bit

# The fate of a critical cube is the rank of the cube that kills it, or one of these.
UNPAIRED, KILLS = -1, -2


class Graph:
    """The graph of the critical vertices and edges, or the dual one. Nodes and edges are ranks."""

    def __init__(self, nodes: Critical, edges: Critical) -> None:
        self.nodes, self.edges, self.grid = nodes, edges, nodes.grid
        self.dual = nodes.degree > edges.degree
        self._kind = (1 << self.grid.dimension) - 1 if self.dual else 0
        self._steps = steps(self.grid, -1 if self.dual else 1)

    def ends(self, wanted: Array) -> Array:
        """The two basins at each wanted edge. The other edges become loops."""
        grid, nodes, edges = self.grid, self.nodes, self.edges
        ends = np.zeros((len(edges), 2), np.int32)
        if len(edges):
            parents = np.full(grid.size, ~len(nodes), np.int32)
            forest = nodes.field[self._kind], self._steps, grid.dimension, parents
            grid.run(_grow_forest, nodes.cubes, nodes.ranks, self.dual, *forest)
            tables = self._kind, self._steps, grid.dimension, parents
            grid.run(_find_ends, edges.cubes, edges.ranks, wanted, *tables, ends)
        return ends

    def merge(self, node_fates: Array, edge_fates: Array) -> None:
        """Pair nodes with unpaired edges by the elder rule. `elders` says what absorbed a node."""
        ends = self.ends(edge_fates == UNPAIRED)
        leaders = np.arange(len(self.nodes) + 1, dtype=np.int32)
        self.elders = np.full(len(self.nodes), -1, np.int32)
        self.grid.run(_merge, ends, self.dual, leaders, self.elders, node_fates, edge_fates)

    def cancel(self, field: Array, nodes: Array, edges: Array) -> None:
        """Match these pairs of `merge` in the field, by reversing one path in each node's basin."""
        grid, wanted = self.grid, np.zeros(len(self.edges), bool)
        wanted[edges] = True
        ends = self.ends(wanted)[edges]
        doomed = np.zeros(len(self.nodes) + 1, bool)
        doomed[nodes] = True
        counts, links = np.zeros((2, len(doomed)), np.int32)
        tables = self._kind, self._steps, grid.dimension, field
        grid.run(_peel, self.edges.by_rank[edges], ends, doomed, counts, links, *tables)

    @cached_property
    def _children(self) -> "_Groups":
        return _Groups(self.elders, len(self.nodes))

    def component(self, node: int) -> Array:
        """The nodes that had merged into this one when it died."""
        generations = [np.array([node])]
        while len(generations[-1]):
            generations.append(self._children.members(generations[-1]))
        return np.concatenate(generations)

    @cached_property
    def _incidences(self) -> "_Groups":
        return _Groups(self.ends(np.ones(len(self.edges), bool)).ravel(), len(self.nodes))

    def rim(self, nodes: Array) -> tuple[Array, Array]:
        """The boundary of a sum of critical top cubes, as ranks and coefficients."""
        found = self._incidences.members(nodes)
        edges, first, counts = np.unique(found >> 1, return_index=True, return_counts=True)
        edges, sides = edges[counts == 1], found[first[counts == 1]] & 1
        across = ~self.edges.by_rank[edges] & self._kind
        odd_axes = (across & 0x2AAAAAAA) != 0
        return edges, np.where(odd_axes != sides, 1, -1)


class _Groups:
    """The indices of an array, grouped by their labels 0..count-1."""

    def __init__(self, labels: Array, count: int) -> None:
        self._order = np.argsort(labels)
        self._starts = np.searchsorted(labels[self._order], np.arange(count + 1))

    def members(self, labels: Array) -> Array:
        starts = self._starts[labels]
        sizes = self._starts[labels + 1] - starts
        return self._order[
            np.arange(sizes.sum()) + np.repeat(starts + sizes - sizes.cumsum(), sizes)
        ]


def _grow_forest(
    roots: Array,
    ranks: Array,
    backwards: bool,
    codes: Array,
    steps: Array,
    dimension: int,
    parents: Array,
) -> None:
    """Point each position at an ancestor, or at ~rank of its root.

    The sweep follows the order that breaks ties, so it resolves a whole plateau as it goes.
    """
    for i in range(len(roots)):
        parents[np.uint32(roots[i] >> dimension)] = ~ranks[i]
    if backwards:
        for position in range(len(parents) - 1, -1, -1):
            parent = position + steps[codes[np.uint32(position)]]
            known = parents[np.uint32(parent)]
            parents[np.uint32(position)] = known if parent >= position else parent
    else:
        for position in range(len(parents)):
            parent = position + steps[codes[position]]
            known = parents[np.uint32(parent)]
            parents[position] = known if parent <= position else parent


@helper
def _basin(parents: Array, position: int) -> int:
    root = parents[np.uint32(position)]
    while root >= 0:
        root = parents[np.uint32(root)]
    while position >= 0:
        following = parents[np.uint32(position)]
        parents[np.uint32(position)] = root
        position = following
    return ~root


def _find_ends(
    cubes: Array,
    ranks: Array,
    wanted: Array,
    node_kind: int,
    steps: Array,
    dimension: int,
    parents: Array,
    ends: Array,
) -> None:
    for i in range(len(cubes)):
        rank = np.uint32(ranks[i])
        if wanted[rank]:
            position = cubes[i] >> dimension
            axis = highest_bit((cubes[i] ^ node_kind) & ((1 << dimension) - 1))
            ends[rank, 0] = _basin(parents, position)
            ends[rank, 1] = _basin(parents, position + steps[PAIRED + 2 * axis])


@helper
def _leader(leaders: Array, node: int) -> int:
    while leaders[np.uint32(node)] != node:
        above = leaders[np.uint32(leaders[np.uint32(node)])]
        leaders[np.uint32(node)] = above
        node = above
    return node


def _merge(
    ends: Array, dual: bool, leaders: Array, elders: Array, node_fates: Array, edge_fates: Array
) -> None:
    for step in range(len(ends)):
        edge = np.uint32(len(ends) - 1 - step if dual else step)
        one, other = _leader(leaders, ends[edge, 0]), _leader(leaders, ends[edge, 1])
        if one != other:
            early, late = np.uint32(min(one, other)), np.uint32(max(one, other))
            if dual:
                leaders[early] = elders[early] = late
                node_fates[early], edge_fates[edge] = KILLS, early
            else:
                leaders[late] = elders[late] = early
                node_fates[late], edge_fates[edge] = edge, KILLS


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
                before = np.int64(nodes[node])
                nodes[node] = code
                if before >= CRITICAL:
                    break
                place, code = real(nodes, steps, node + (before & 1) * steps[before]), before ^ 1
