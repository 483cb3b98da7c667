"""Best matchings between two sets of finite bars, in which a bar may also go to the diagonal.

Grey pictures have many equal bars, so a diagram is its distinct points with their counts, and a
matching is a flow. SciPy finds maximum flows and POT cheapest ones, on few edges at a time.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from ...errors import LimitError

Floats = NDArray[np.float64]

_NEIGHBOURS = 12  # the edges that a point gains in a round
_BLOCK = 64  # the neighbouring points whose edges are priced together
_TOLERANCE = 1e-12


class Diagram:
    """Distinct points above the diagonal, by birth. `slack` is their distance from it."""

    def __init__(self, points: Floats) -> None:
        self.points, self.counts = np.unique(points, axis=0, return_counts=True)
        self.slack = self.points[:, 1] / 2 - self.points[:, 0] / 2
        self.tree = KDTree(self.points)

    def __len__(self) -> int:
        return len(self.points)


def bottleneck(first: Diagram, second: Diagram) -> float:
    """The least δ such that a matching moves no point by more than δ.

    The points farther than δ from the diagonal need partners. If those of each side can have them,
    one matching serves both sides, by the theorem of Mendelsohn and Dulmage.
    """
    return _Partners(second, first).least_reach(_Partners(first, second).least_reach(0.0))


class _Partners:
    """Gives each far point of `needy` a partner among `others`, meeting edges as it needs them."""

    def __init__(self, needy: Diagram, others: Diagram) -> None:
        self.needy, self.others = needy, others
        self.tails = self.heads = np.empty(0, np.intp)
        self.lengths = np.empty(0)

    def least_reach(self, at_least: float) -> float:
        """The least δ from `at_least` on at which all points with more slack get partners."""
        slack = self.needy.slack
        nearest = self.others.tree.query(self.needy.points, p=np.inf)[0]
        low = reach = float(np.minimum(nearest, slack).max(initial=at_least))
        high = float(slack.max(initial=at_least))
        while low < high:
            is_enough, bound = self._attempt(reach)
            low, high = (low, max(bound, low)) if is_enough else (bound, high)
            reach = middle if (middle := low / 2 + high / 2) < high else low
        return high

    def _attempt(self, reach: float) -> tuple[bool, float]:
        """Whether this reach is enough, and the bound on the least one that the attempt proves."""
        needy, others, n, m = self.needy, self.others, len(self.needy), len(self.others)
        demand, source, sink = needy.counts * (needy.slack > reach), n + m, n + m + 1
        while True:
            near = (self.lengths <= reach) & (demand[self.tails] > 0)
            i, j = self.tails[near], self.heads[near]
            tails = np.r_[np.full(n, source), i, n + np.arange(m)].astype(np.int32)
            heads = np.r_[np.arange(n), n + j, np.full(m, sink)].astype(np.int32)
            capacities = np.r_[demand, demand[i] + 1, others.counts].astype(np.int32)
            network = coo_array((capacities, (tails, heads)), (sink + 1, sink + 1)).tocsr()
            best = maximum_flow(network, source, sink)
            if best.flow_value == demand.sum():
                alone = needy.slack[demand == 0].max(initial=0)
                return True, float(self.lengths[near].max(initial=alone))
            # The points that the source still reaches want more partners than they have met.
            reached = breadth_first_order((network - best.flow) > 0, source, True, False)
            wanting, unmet = reached[reached < n], np.setdiff1d(np.arange(m), reached - n)
            lengths, found = KDTree(others.points[unmet]).query(
                needy.points[wanting], _NEIGHBOURS, p=np.inf
            )
            rows, columns = np.nonzero(lengths <= reach)
            if not len(rows):
                return False, float(min(lengths.min(), needy.slack[wanting].min()))
            self.tails = np.r_[self.tails, wanting[rows]]
            self.heads = np.r_[self.heads, unmet[found[rows, columns]]]
            self.lengths = np.r_[self.lengths, lengths[rows, columns]]


def cheapest_moves(first: Diagram, second: Diagram, order: float) -> tuple[Floats, Floats]:
    """The distances in a matching with the least sum of their powers, and how often each occurs.

    The flow is solved on a few edges. Its potentials then show the edges that would improve it,
    until there are none, which proves that it is the cheapest on all edges.
    """
    if not len(first) or not len(second):
        return np.r_[first.slack, second.slack], np.r_[first.counts, second.counts].astype(float)
    transport = _Transport(first, second, order)
    edges = transport.first_edges()
    while True:
        used, amounts, potentials = transport.solve(edges)
        better = np.setdiff1d(np.concatenate(list(transport.improving(*potentials))), edges)
        if not len(better):
            return transport.distances(used), amounts
        edges = np.union1d(edges, better)


class _Transport:
    """Each side has the diagonal as its last point. The edge (i, j) is numbered i * width + j."""

    def __init__(self, first: Diagram, second: Diagram, order: float) -> None:
        self.first, self.second, self.order, self.width = first, second, order, len(second) + 1
        self.supply = np.r_[first.counts, second.counts.sum()].astype(float)
        self.demand = np.r_[second.counts, first.counts.sum()].astype(float)
        # In units of the bottleneck distance the best sum lies between 1 and the number of points.
        # So high powers neither vanish nor overflow, and dearer edges may all cost the same.
        self.unit, self.ceiling = bottleneck(first, second) or 1.0, self.supply.sum() + 1

    def distances(self, edges: NDArray[np.intp]) -> Floats:
        first, second = self.first, self.second
        i, j = np.divmod(edges, self.width)
        gaps = first.points.take(i, 0, mode="clip") - second.points.take(j, 0, mode="clip")
        to_diagonal = np.r_[first.slack, 0][i] + np.r_[second.slack, 0][j]
        return np.where((i < len(first)) & (j < len(second)), np.abs(gaps).max(1), to_diagonal)

    def _costs(self, distances: Floats) -> Floats:
        with np.errstate(over="ignore", under="ignore"):
            return np.minimum((distances / self.unit) ** self.order, self.ceiling)

    def first_edges(self) -> NDArray[np.intp]:
        """From each point to the diagonal and to its nearest neighbours."""
        first, second = self.first, self.second

        def neighbours(own: Diagram, other: Diagram) -> NDArray[np.intp]:
            count = min(_NEIGHBOURS, len(other))
            found = other.tree.query(own.points, np.arange(1, count + 1), p=np.inf)[1]
            return np.c_[found, np.full(len(own), len(other))]

        forth = np.arange(len(first))[:, None] * self.width + neighbours(first, second)
        back = neighbours(second, first) * self.width + np.arange(len(second))[:, None]
        return np.unique(np.r_[forth.ravel(), back.ravel(), len(self.supply) * self.width - 1])

    def solve(
        self, edges: NDArray[np.intp]
    ) -> tuple[NDArray[np.intp], Floats, tuple[Floats, Floats]]:
        """The edges that the cheapest flow uses, its amounts, and the potentials of both sides."""
        import ot

        shape = len(self.supply), self.width
        costs = coo_array((self._costs(self.distances(edges)), np.divmod(edges, self.width)), shape)
        flow, log = ot.emd(self.supply, self.demand, costs, numItermax=1 << 62, log=True)
        if log["warning"]:
            raise LimitError(f"no best matching of the bars was found: {log['warning']}")
        flow = coo_array(flow)
        used = flow.row.astype(np.intp) * self.width + flow.col
        return used, np.round(flow.data), (log["u"], log["v"])

    def improving(self, left: Floats, right: Floats) -> Iterator[NDArray[np.intp]]:
        """For each point, the few edges whose costs fall most below their ends' potentials."""
        first, second = self.first, self.second
        for block in np.array_split(first.tree.indices, 1 + len(first) // _BLOCK):
            points = first.points[block]
            gaps = np.maximum(
                points.min(axis=0) - second.points, second.points - points.max(axis=0)
            )
            least = self._costs(np.maximum(np.maximum(gaps[:, 0], gaps[:, 1]), 0))
            near = np.flatnonzero(least < left[block].max() + right[:-1])
            excess = self._costs(cdist(points, second.points[near], "chebyshev"))
            excess -= left[block, None] + right[near]
            best = np.argsort(excess, axis=1)[:, :_NEIGHBOURS]
            is_cheap = np.take_along_axis(excess, best, 1) < -_TOLERANCE
            yield (block[:, None] * self.width + near[best])[is_cheap]
            if len(near):  # and for each point of the other side, its best edge into the block
                edges = block[excess.argmin(axis=0)] * self.width + near
                yield edges[excess.min(axis=0) < -_TOLERANCE]
