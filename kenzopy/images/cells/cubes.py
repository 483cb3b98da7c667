"""The cubes of a picture under the names that users see."""

from collections.abc import Callable
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from ...algebra.chains import Generator, Terms
from ...algebra.filtrations import Stage
from ...compiled.jit import Array
from ...errors import InputError, shown
from ...memory import Memo, collector_paused
from ...morse.fields import SOURCE, TARGET, UNPAIRED, Role
from ..kernels.field import CRITICAL, PAIRED
from ..kernels.grid import Grid

Point = tuple[int, ...]
Keys = tuple[Grid, Callable[[Array], Array]]


class Cubes:
    """A cube is named by twice its centre, so its odd coordinates are those that it extends along.

    The pixel (r, c) is the square (2r + 1, 2c + 1), or the vertex (2r, 2c) if pixels are vertices.
    `shape` is that of the user's array. `keys()` gives the grid, and the function `stages` that
    turns an array of keys into stages. It is called on first use, which blocks may never make.
    """

    def __init__(self, keys: Callable[[], Keys], shape: Point) -> None:
        self._find_keys, self._shape = keys, shape
        self._known: dict[tuple[int, Generator], Stage] = {}

    @cached_property
    def _keys(self) -> Keys:
        return self._find_keys()

    @property
    def grid(self) -> Grid:
        return self._keys[0]

    @property
    def stages(self) -> Callable[[Array], Array]:
        return self._keys[1]

    @cached_property
    def _strides(self) -> list[int]:
        return self.grid.strides.tolist()

    @cached_property
    def _stage_of_key(self) -> Memo[Any, Stage]:
        stages, key_type = self.stages, self.grid.keys.dtype
        return Memo(lambda key: stages(np.array([key], key_type)).item())

    # What a chain complex needs

    def basis(self, degree: int) -> list[Generator]:
        """The cells of one degree in lexicographic order."""
        return sorted(self._names(self._numbers(degree)))

    def boundary(self, degree: int, cell: Generator) -> Terms:
        self.stage(degree, cell)
        faces, sign = {}, 1
        for axis, coordinate in enumerate(cell):
            if coordinate & 1:
                faces[self._moved(cell, axis, -1)] = -sign
                faces[self._moved(cell, axis, 1)] = sign
                sign = -sign
        return faces

    def stage(self, degree: int, cell: Generator) -> Stage:
        """The stage of a cell. Anything that is not a cell of the picture is refused."""
        stage = self._known.get((degree, cell))
        if stage is None:
            cube = self._carrier(degree, cell)
            if cube is None or (key := self._key(cube)) == self.grid.never:
                raise InputError(f"{shown(cell)} is not a cell of degree {degree} of this picture")
            stage = self._known[degree, cell] = self._stage_of_key[key]
        return stage

    def counts(self) -> list[int]:
        """The number of cells in each degree."""
        counts = [0] * (self.grid.dimension + 1)
        for kind, flags in self.grid.presence():
            counts[kind.bit_count()] += int(np.count_nonzero(flags))
        return counts

    # From the numbers of the kernels

    def chain(self, degree: int, cubes: Array, weights: Array) -> Terms:
        """A chain of numbered cubes, in cells."""
        with collector_paused():
            return dict(zip(self._names(cubes), weights.tolist()))

    def critical_cells(self, cubes: Array) -> list[Generator]:
        """The cell that stands for each critical cube."""
        return self._names(cubes)

    def role(self, field: Array, degree: int, cell: Generator) -> Role:
        """The part that a cell has in the field with these codes."""
        self.stage(degree, cell)
        axis, side = self._vector(field, cell)
        if axis < 0:
            return UNPAIRED
        if cell[axis] & 1:
            return TARGET, self._moved(cell, axis, 1 if side else -1)
        return SOURCE, self._moved(cell, axis, -1 if side else 1)

    # Places in the user's array

    def indices(self, positions: Array) -> Array:
        """The index of each pixel in the user's array, a row each."""
        return np.stack(self.grid.corners(positions), axis=1).astype(np.intp) % self._shape

    def vertices(self, degree: int, cell: Generator) -> list[tuple[float, ...]]:
        """The corners, where a pixel's centre is its index. Each is next to the one before."""
        self.stage(degree, cell)
        shift = 0.0 if self.grid.on_vertices else 0.5
        return [tuple(x - shift for x in point) for point in self._corners(cell)]

    def _corners(self, cell: Generator) -> list[Point]:
        points = [tuple(coordinate >> 1 for coordinate in cell)]
        for axis, coordinate in enumerate(cell):
            if coordinate & 1:
                points += [(*p[:axis], p[axis] + 1, *p[axis + 1 :]) for p in reversed(points)]
        return points

    # Single cubes

    def _carrier(self, degree: int, cell: Generator) -> Point | None:
        """The cube that a cell lies inside, or None if the name is not one of this degree."""
        return cell if self._is_point(cell) and sum(x & 1 for x in cell) == degree else None

    def _is_point(self, point: Any) -> bool:
        return (
            isinstance(point, tuple)
            and len(point) == self.grid.dimension
            and all(type(x) is int or isinstance(x, Integral) for x in point)
        )

    @cached_property
    def _extent(self) -> list[int]:
        """The number of doubled coordinates along each axis."""
        grid = self.grid
        return [
            2 * length + (0 if axis in grid.periodic_axes else -1 if grid.on_vertices else 1)
            for axis, length in enumerate(grid.shape)
        ]

    @cached_property
    def _touching(self) -> list[list[int]]:
        """By kind, the offsets of the pixels that a cube touches."""
        offsets = self.grid.pixel_offsets.tolist()
        spreads = map(self.grid.spread, range(len(offsets)))
        return [[x for axes, x in enumerate(offsets) if not axes & ~spread] for spread in spreads]

    def _key(self, cube: Point) -> Any:
        if not all(0 <= x < extent for x, extent in zip(cube, self._extent)):
            return self.grid.never
        (kind, position), key = self._place(cube), self.grid.keys.item
        choose = max if self.grid.on_vertices else min
        return choose([key(position + offset) for offset in self._touching[kind]])

    def _place(self, cube: Point) -> tuple[int, int]:
        kind = position = 0
        for axis, (coordinate, stride) in enumerate(zip(map(int, cube), self._strides)):
            kind |= (coordinate & 1) << axis
            position += ((coordinate >> 1) + 1) * stride
        return kind, position

    def _vector(self, field: Array, cube: Point) -> tuple[int, int]:
        """The axis and the side of a cube's vector; the axis is -1 if the cube is critical."""
        code = field.item(self._place(cube))
        return (-1, 0) if code >= CRITICAL else divmod(code - PAIRED, 2)

    def _moved(self, cube: Point, axis: int, step: int) -> Point:
        return (*cube[:axis], (cube[axis] + step) % self._extent[axis], *cube[axis + 1 :])

    # Many cubes

    def _numbers(self, degree: int) -> Array:
        found = [
            np.flatnonzero(flags) << self.grid.dimension | kind
            for kind, flags in self.grid.presence()
            if kind.bit_count() == degree
        ]
        return np.concatenate(found)

    def _names(self, cubes: Array) -> list[Point]:
        corners = self.grid.corners(cubes >> self.grid.dimension)
        return list(
            zip(*((2 * x + (cubes >> axis & 1)).tolist() for axis, x in enumerate(corners)))
        )
