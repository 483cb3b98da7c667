"""Union-find, which is the echelon form of a graph's matrix. All its pivots are units."""

import numpy as np

from ..lattices.echelon import KILLS
from .jit import Array, helper, prefetch

_AHEAD = 16  # edges
_CACHED = 1 << 17  # nodes; fewer stay in the processor's cache by themselves


@helper
def up(parents: Array, node: int) -> int:
    return parents[np.uint32(node)]


@helper
def leader_of(leaders: Array, node: int) -> int:
    leader = up(leaders, up(leaders, node))
    while up(leaders, leader) != leader:
        above = up(leaders, up(leaders, leader))
        leaders[np.uint32(leader)] = above
        leader = above
    leaders[np.uint32(node)] = leader
    return leader


@helper
def edge_at(step: int, ends: Array, dual: bool, leaders: Array) -> int:
    """The edge whose turn it is. Ends lie anywhere, so those of the coming edges are fetched."""
    last, way = len(ends) - 1, -1 if dual else 1
    edge = last - step if dual else step
    if len(leaders) > _CACHED and step + 2 * _AHEAD <= last:
        for side in range(2):
            prefetch(leaders, ends[np.uint32(edge + 2 * way * _AHEAD), side])
            prefetch(leaders, up(leaders, max(ends[np.uint32(edge + way * _AHEAD), side], 0)))
    return edge


def merge_by_age(
    ends: Array, dual: bool, leaders: Array, elders: Array, node_fates: Array, edge_fates: Array
) -> None:
    """Pair nodes with edges by the elder rule. Both are numbered in the order of their stages.

    `ends` has the two nodes of each edge. `leaders` is work space, and `elders`, which may be the
    same array, gets the node that absorbed each. In a `dual` graph the edges are faces of the
    nodes: they are taken in reverse, the last node is the eldest, and a node kills its edge.
    """
    for node in range(len(leaders)):
        leaders[node] = node
    for step in range(len(ends)):
        edge = np.uint32(edge_at(step, ends, dual, leaders))
        one, other = leader_of(leaders, ends[edge, 0]), leader_of(leaders, ends[edge, 1])
        if one != other:
            early, late = np.uint32(min(one, other)), np.uint32(max(one, other))
            if dual:
                leaders[early] = elders[early] = late
                node_fates[early], edge_fates[edge] = KILLS, early
            else:
                leaders[late] = elders[late] = early
                node_fates[late], edge_fates[edge] = edge, KILLS


class Groups:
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
