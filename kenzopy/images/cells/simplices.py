"""A picture with each cube cut into simplices, as the paper cuts a pixel into two triangles.

A simplex is a walk from the lowest corner of a cube to its highest, where each step moves along
some of the cube's axes. So it is that cube, its *carrier*, with an ordered partition of the axes
into *blocks*. It enters with its carrier.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np

from ...algebra.chains import Generator, Terms, sign
from ...compiled.jit import Array
from ...memory import collector_paused
from ...morse.fields import SOURCE, TARGET, UNPAIRED, Role
from ..kernels.grid import kinds
from .cubes import Cubes, Point

Blocks = tuple[int, ...]  # each block is a bit mask of axes


class Simplices(Cubes):
    """A simplex is named by its vertices in increasing order.

    The vertex (r, c) is the top left corner of the pixel (r, c), or that pixel itself if pixels
    are vertices. Across a periodic seam, the vertices after the first count on past the edge.
    """

    def basis(self, degree: int) -> list[Generator]:
        cells: list[Generator] = []
        for kind, flags in self.grid.presence():
            if walks := _partitions(kind, degree):
                positions = np.flatnonzero(flags)
                for blocks in walks:
                    cells += self._walks(positions, blocks)
        return sorted(cells)

    def boundary(self, degree: int, cell: Generator) -> Terms:
        self.stage(degree, cell)
        if not degree:
            return {}
        return {self.face(k, cell): sign(k) for k in range(degree + 1)}

    def face(self, index: int, cell: Generator) -> Generator:
        return cell[:index] + cell[index + 1 :] if index else self._wrapped(cell[1:])

    def counts(self) -> list[int]:
        cubes = super().counts()
        return [
            sum(count * len(_partitions((1 << n) - 1, degree)) for n, count in enumerate(cubes))
            for degree in range(len(cubes))
        ]

    def chain(self, degree: int, cubes: Array, weights: Array) -> Terms:
        """The subdivision of a chain of cubes, which is the shuffle map of Eilenberg and Zilber."""
        terms: Terms = {}
        dimension = self.grid.dimension
        with collector_paused():
            for kind in kinds(dimension, degree):
                chosen = cubes & ((1 << dimension) - 1) == kind
                for blocks in permutations(_single_axes(kind)):
                    orientation = sign(sum(a > b for a, b in combinations(blocks, 2)))
                    cells = self._walks(cubes[chosen] >> dimension, blocks)
                    terms.update(zip(cells, (orientation * weights[chosen]).tolist()))
        return terms

    def critical_cells(self, cubes: Array) -> list[Generator]:
        return list(map(first_simplex, self._names(cubes)))

    def role(self, field: Array | None, degree: int, cell: Generator) -> Role:
        """Inside a cube all simplices but one are matched, and that one does what the cube does.

        In a target it is the one that touches the source. Then a V-path passes through the cubes
        as one of the cubical field does, and both fields have the same critical complex. With no
        `field` every cube is critical.
        """
        self.stage(degree, cell)
        cube, blocks = carrier(cell), _blocks(cell)
        axis, side = (-1, 0) if field is None else self._vector(field, cube)
        is_target = axis >= 0 and cube[axis] & 1
        rest = _single_axes(_kind(cube) & ~(1 << axis) if is_target else _kind(cube))
        crossing = () if axis < 0 else (1 << axis, *rest) if side else (*rest, 1 << axis)
        for place, bit in enumerate(crossing if is_target else rest):
            if blocks[place] != bit:
                k = next(k for k, block in enumerate(blocks) if block & bit)
                if blocks[k] == bit:
                    return TARGET, cell[:k] + cell[k + 1 :]
                split = (*blocks[:k], blocks[k] ^ bit, bit, *blocks[k + 1 :])
                return SOURCE, _simplex(cube, split)
        if axis < 0:
            return UNPAIRED
        if is_target:
            return TARGET, _simplex(self._moved(cube, axis, 1 if side else -1), rest)
        return SOURCE, _simplex(self._moved(cube, axis, -1 if side else 1), crossing)

    def _corners(self, cell: Generator) -> list[Point]:
        return list(cell)

    def _carrier(self, degree: int, cell: Generator) -> Point | None:
        if not (isinstance(cell, tuple) and len(cell) == degree + 1 > 0):
            return None
        if not all(map(self._is_point, cell)):
            return None
        cube = carrier(cell)
        for low, high in [*pairwise(cell), (cell[0], cell[-1])][: 2 * degree]:
            if low == high or not all(0 <= y - x <= 1 for x, y in zip(low, high)):
                return None
        return cube

    def _wrapped(self, cell: Generator) -> Generator:
        """The same simplex with its first vertex before each seam."""
        for axis in self.grid.periodic_axes:
            if cell[0][axis] == (length := self.grid.shape[axis]):
                cell = tuple((*p[:axis], p[axis] - length, *p[axis + 1 :]) for p in cell)
        return cell

    def _walks(self, positions: Array, blocks: Blocks) -> Iterator[Generator]:
        """The simplex with these blocks at each position."""
        corners = self.grid.corners(positions)
        vertices = (
            zip(*((x + (axes >> axis & 1)).tolist() for axis, x in enumerate(corners)))
            for axes in _stops(blocks)
        )
        return zip(*vertices)


def _simplex(cube: Point, blocks: Blocks) -> Generator:
    return tuple(
        tuple((x >> 1) + (axes >> axis & 1) for axis, x in enumerate(cube))
        for axes in _stops(blocks)
    )


def first_simplex(cube: Point) -> Generator:
    """The simplex that stands for a cube: it moves along the axes in their order."""
    return _simplex(cube, _single_axes(_kind(cube)))


def simplices_in(cube: Point, degree: int) -> list[Generator]:
    """The simplices of one dimension that have this carrier."""
    return [_simplex(cube, blocks) for blocks in _partitions(_kind(cube), degree)]


def carrier(cell: Generator) -> Point:
    return tuple(int(x) + int(y) for x, y in zip(cell[0], cell[-1]))


def _kind(cube: Point) -> int:
    return sum((x & 1) << axis for axis, x in enumerate(cube))


def _blocks(cell: Generator) -> Blocks:
    return tuple(_kind(carrier(edge)) for edge in pairwise(cell))


def _stops(blocks: Blocks) -> list[int]:
    """The axes that a walk has moved along at each of its vertices."""
    return [sum(blocks[:k]) for k in range(len(blocks) + 1)]


@cache
def _single_axes(kind: int) -> Blocks:
    return tuple(1 << axis for axis in range(kind.bit_length()) if kind >> axis & 1)


@cache
def _partitions(kind: int, count: int) -> list[Blocks]:
    """The ordered partitions of these axes into this many blocks."""
    if not kind or not count:
        return [] if kind or count else [()]
    firsts = (block for block in range(1, kind + 1) if not block & ~kind)
    return [(first, *rest) for first in firsts for rest in _partitions(kind ^ first, count - 1)]
