"""What is left of a flat complex as its units are cancelled, and the order of the steps."""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .cancellation import COLUMN, ROW, Pivots, level_columns
from .flat import Flat
from .jit import Array
from .pools import PooledMatrix
from .shortening import Basis, Block

_FEW = 4  # pivots are few if at most one column in so many gets one
_LITTLE_TORSION = 10  # so many columns are no trouble for a Smith form


class Remainder(NamedTuple):
    """The cells of a `Flat` that are `alive`, under their old numbers, and their differentials.

    Cells of one stage have the same `levels`. All three lists start at the lowest degree.
    """

    matrices: Sequence[PooledMatrix]
    alive: Sequence[Array]
    levels: Sequence[Array]

    @classmethod
    def of(cls, flat: Flat) -> "Remainder":
        sizes = list(map(len, flat.stages))
        levels = np.unique(np.concatenate(flat.stages), return_inverse=True)[1].astype(np.int32)
        return cls(
            [d.pooled(np.arange(d.width)) for d in flat.matrices],
            [np.ones(size, bool) for size in sizes],
            np.split(levels, np.cumsum(sizes)[:-1]),
        )

    def level_columns(self, k: int, among: Array | None = None) -> Array:
        columns = np.flatnonzero(self.alive[k]) if among is None else among
        return level_columns(self.matrices[k], columns, *self.levels[k - 1 : k + 1])

    def level_count(self) -> int:
        """How many cells have a face of their own stage."""
        return sum(len(self.level_columns(k)) for k in range(1, len(self.alive)))

    def cancelled(self, take: Callable[[Pivots, Array], None]) -> tuple[list[Pivots], "Remainder"]:
        """The pivots that `take` finds in each matrix but the lowest, and what they leave."""
        alive, found = [flags.copy() for flags in self.alive], []
        for k in range(1, len(alive)):
            found.append(
                pivots := Pivots(self.matrices[k], alive[k - 1], self.levels[k - 1 : k + 1])
            )
            take(pivots, np.flatnonzero(alive[k]))
            alive[k - 1][pivots.table[:, ROW]] = alive[k][pivots.table[:, COLUMN]] = False
        if not any(len(pivots.table) for pivots in found):
            return found, self
        rest = [pivots.remainder(np.flatnonzero(flags)) for pivots, flags in zip(found, alive[1:])]
        return found, Remainder([self.matrices[0], *rest], alive, self.levels)

    def rebased(self, k: int, block: Block) -> "Step":
        """The same complex in the basis of a block of matrix k."""
        matrices, basis = list(self.matrices), block.basis
        matrices[k] = _replaced(matrices[k], basis.columns, block.store(matrices[k].pool))
        if k + 1 < len(matrices):
            above = np.flatnonzero(matrices[k + 1].handles)
            vectors = [
                basis.in_new_cells(matrices[k + 1].column(number)) for number in above.tolist()
            ]
            changed = PooledMatrix.of(vectors, matrices[k + 1].height, matrices[k + 1].pool)
            matrices[k + 1] = _replaced(matrices[k + 1], above, changed.handles)
        return Step(self._replace(matrices=matrices), basis=(k, basis))


def _replaced(matrix: PooledMatrix, columns: Array, new: Array) -> PooledMatrix:
    handles = matrix.handles.copy()
    handles[columns] = new
    return matrix._replace(handles=handles)


class Step(NamedTuple):
    """Either the `pivots` of each matrix but the lowest, or a new `basis` for the cells of one."""

    remainder: Remainder
    pivots: Sequence[Pivots] = ()
    basis: tuple[int, Basis] | None = None


def steps(flat: Flat) -> Iterator[Step]:
    """Cancel until no unit joins two cells of one stage. The first pivots are a vector field.

    Last entries follow the order of the cells, which keeps the coefficients smaller than a free
    choice does. They are taken for as long as they are many.
    """
    remainder = Remainder.of(flat)
    while True:
        before = remainder.level_count()
        pivots, remainder = remainder.cancelled(Pivots.take_leading)
        yield Step(remainder, pivots)
        if _FEW * sum(len(found.table) for found in pivots) <= before:
            break
    while True:
        for k in range(1, len(flat.stages)):
            remainder = yield from _shortening(remainder, k)
        pivots, remainder = remainder.cancelled(Pivots.take_any)
        if not any(len(found.table) for found in pivots):
            break
        yield Step(remainder, pivots)
    for k in range(1, len(flat.stages)):
        remainder = yield from _dividing(remainder, k)


def _shortening(
    remainder: Remainder, k: int, among: Array | None = None
) -> Generator[Step, None, Remainder]:
    block = Block.of(remainder.matrices[k], remainder.level_columns(k, among))
    if block and block.shorten(remainder.levels[k]):
        yield (step := remainder.rebased(k, block))
        return step.remainder
    return remainder


def _dividing(remainder: Remainder, k: int) -> Generator[Step, None, Remainder]:
    """Make triangular the torsion of each stage that has much of it."""
    levels, waiting = remainder.levels[k], remainder.level_columns(k)
    for level in np.flatnonzero(np.bincount(levels[waiting]) > _LITTLE_TORSION):
        columns = waiting[levels[waiting] == level]
        while block := Block.of(remainder.matrices[k], columns):
            if len(rest := block.divide()) == len(columns):
                break
            yield (step := remainder.rebased(k, block))
            remainder = yield from _shortening(step.remainder, k, rest)
            columns = remainder.level_columns(k, rest)
    return remainder
