"""The reduction of a picture along the field of the kernels."""

from functools import cached_property, partial

import numpy as np

from ...algebra.chains import Generator, Terms
from ...algebra.complexes import ChainComplex
from ...algebra.filtrations import Filtration
from ...algebra.reductions import Reduction
from ...compiled.jit import Array
from ...compiled.pools import PooledMatrix
from ...errors import InputError
from ...memory import Memo
from ...morse.fields import VectorField
from ..cells.cubes import Cubes
from ..kernels.critical import Critical
from ..kernels.matrices import critical_matrix


class PictureField(VectorField):
    """A field that is read from the kernels' codes. They also give its critical complex."""

    def __init__(self, picture: ChainComplex, cells: Cubes, codes: Array, stages: Filtration):
        super().__init__(picture, partial(cells.role, codes), trusted=True)
        self._cells, self._stages = cells, stages
        self.respects_stages = picture.filtration is stages
        grid = cells.grid
        self._critical = grid.map(partial(Critical, grid, codes), range(grid.dimension + 1))
        self._names = Memo[int, list[Generator]](
            lambda n: cells.critical_cells(self._critical[n].by_rank)
        )
        self._ranks = Memo[int, dict[Generator, int]](
            lambda n: {cell: rank for rank, cell in enumerate(self._names[n])}
        )
        self._matrices = Memo[int, PooledMatrix](self._matrix)

    def critical_counts(self) -> list[int]:
        return list(map(len, self._critical))

    def critical_cells(self, degree: int) -> list[Generator]:
        return sorted(self._names[degree]) if 0 <= degree < len(self._critical) else []

    @property
    def first_vertex(self) -> Generator:
        """A vertex that no other enters before, or None if the picture is empty."""
        return next(iter(self._cells.critical_cells(self._critical[0].by_rank[:1])), None)

    def _matrix(self, degree: int) -> PooledMatrix:
        below, above = self._critical[degree - 1 : degree + 1]
        return critical_matrix(below, above, np.ones(len(below), bool), np.ones(len(above), bool))

    def _boundary(self, degree: int, cell: Generator) -> Terms:
        self._cells.stage(degree, cell)
        if (rank := self._ranks[degree].get(cell)) is None:
            raise InputError(f"{cell!r} is not a critical cell of this picture")
        if not degree:
            return {}
        matrix, names = self._matrices[degree], self._names[degree - 1]
        return {names[row]: k for row, k in matrix.column(rank).items()}

    @cached_property
    def onto_critical(self) -> Reduction:
        """The field's reduction, with the critical differential that the kernels compute."""
        bottom = ChainComplex(
            self._boundary,
            self.critical_cells,
            degrees=self.complex.degrees,
            filtration=self._stages,
            name="critical complex",
            trusted=True,
        )
        maps = self.reduction(bottom)
        order = 0 if self.complex.filtration is self._stages else None
        return Reduction(maps.f, maps.g, maps.h, order=order, name="lower-star field")
