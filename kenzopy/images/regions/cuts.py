"""The smallest rim around a hole, as a minimum cut in the graph of the top cubes."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ...compiled.jit import Array
from ..kernels.grid import Grid, incidence

_SINK, _SOURCE, _FREE = 0, 1, 2
_REACH = 12  # the layers of cubes by which a round may move the rim outwards, shared by the axes
_LEAST_GAIN = 0.02  # a round that saves a smaller share of the faces is the last


class Cuts:
    """Sets of top cubes, by their positions, whose rims have no face after the key `last`."""

    def __init__(self, grid: Grid, real: Array, last: Any) -> None:
        self._grid, self._real, self._last = grid, real, last
        self._kind = (1 << grid.dimension) - 1

    def _touched(self, kind: int, positions: Array) -> Array:
        """The pixels that each cube of this kind touches, a row for each way of touching."""
        offsets, spread = self._grid.pixel_offsets, self._grid.spread(kind)
        return self._real[offsets[np.arange(len(offsets)) & ~spread == 0, None] + positions]

    def around(self, pixels: Array) -> Array:
        """The top cubes that touch these pixels."""
        if not self._grid.on_vertices:
            return pixels
        return np.unique(self._real[pixels - self._grid.pixel_offsets[:, None]])

    def _sides(self, cubes: Array) -> Iterator[tuple[int, int, Array, Array]]:
        """For each axis and side, the positions of the cubes' faces and of the cubes beyond."""
        for axis, stride in enumerate(self._grid.strides.tolist()):
            yield axis, 0, cubes, self._real[cubes - stride]
            above = self._real[cubes + stride]
            yield axis, 1, above, above

    def rim(self, cubes: Array) -> tuple[Array, Array]:
        """The boundary of a set, as numbered faces and their coefficients."""
        inside = np.zeros(self._grid.size, bool)
        inside[cubes] = True
        numbers, signs = [], []
        for axis, side, faces, beyond in self._sides(cubes):
            numbers.append(faces[~inside[beyond]] << self._grid.dimension | self._kind ^ 1 << axis)
            signs.append(np.full(len(numbers[-1]), incidence(self._kind, axis, side)))
        return np.concatenate(numbers), np.concatenate(signs)

    def tightest(
        self, hole: Array, start: Array, is_barred: Callable[[Array], Array]
    ) -> tuple[Array, Array]:
        """The rim of a set that, like `start`, holds the `hole` and touches no barred pixel.

        Each round takes the least rim within reach of the last one, and of these the innermost.
        """
        size = len(self.rim(start)[0])
        while True:
            nodes = np.zeros(self._grid.size, np.int32)
            nodes[start], nodes[hole] = _FREE, _SOURCE
            layers, front = [start[nodes[start] == _FREE]], start
            for _ in range(max(_REACH // self._grid.dimension**2, 1) + 1):
                front = np.concatenate([beyond for *_, beyond in self._sides(front)])
                front = np.unique(front[nodes[front] == _SINK])
                front = front[~is_barred(front)]
                front = front[~is_barred(self._touched(self._kind, front)).any(axis=0)]
                nodes[front] = _FREE
                layers.append(front)
            free = np.concatenate(layers)
            nodes[free] = _FREE + np.arange(len(free))
            start = np.concatenate([hole, free[self._inner_side(free, nodes, size + 1)]])
            rim = self.rim(start)
            if len(rim[0]) >= (1 - _LEAST_GAIN) * size:
                return rim
            size = len(rim[0])

    def _inner_side(self, free: Array, nodes: Array, endless: int) -> Array:
        """The indices of the free cubes that the source still reaches when the flow is greatest."""
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import breadth_first_order, maximum_flow

        grid, arcs, own = self._grid, [], nodes[free]
        for axis, _, faces, beyond in self._sides(free):
            late = grid.keys[self._touched(self._kind ^ 1 << axis, faces)] > self._last
            is_late = late.any(axis=0) if grid.on_vertices else late.all(axis=0)
            other, widths = nodes[beyond], np.where(is_late, endless, 1)
            is_fed = other == _SOURCE
            arcs.append([np.where(is_fed, other, own), np.where(is_fed, own, other), widths])
        tails, heads, widths = np.concatenate(arcs, axis=1).astype(np.int32)
        graph = csr_matrix((widths, (tails, heads)), shape=(_FREE + len(free),) * 2)
        left = graph - maximum_flow(graph, _SOURCE, _SINK).flow
        return breadth_first_order(left > 0, _SOURCE, return_predecessors=False)[1:] - _FREE
