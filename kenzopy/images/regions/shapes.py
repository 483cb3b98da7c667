"""Where the bars of a picture lie: their regions, and cycles that are short enough to read.

A bar of the degree below the picture's dimension is a *hole*: a loop in the plane, a shell in
space. It stands for a component of the pixels that have not entered when it is born.

That component is the optimal volume of Obayashi (2018). A shortest loop is NP-hard to find (Dey,
Hou and Mandal 2018), so loops are only shortened; see docs/references.md.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...algebra.chains import Chain
from ...compiled.echelon import PooledEchelon
from ...compiled.jit import Array
from ...errors import NoRegionError
from ...lattices.echelon import KILLS, UNPAIRED
from ...lattices.vectors import Vector, modulo
from ..cells.cubes import Cubes
from ..homology.pairing import Pairing
from ..kernels.floods import Floods
from ..kernels.walks import MASK, Walks, cancel_owners
from .cuts import Cuts

_MAX_MOVES = 1 << 22  # a cycle with huge coefficients is not walked


class Shapes:
    """The regions and the tight cycles of the pairs of a grid, which are over Z."""

    def __init__(self, pairing: Pairing) -> None:
        self.pairing, self.grid, self._floods = pairing, pairing.grid, Floods(pairing.grid)

    @cached_property
    def _keys(self) -> list[Array]:
        """By degree and rank. The fate UNPAIRED has the key `never`."""
        return self.pairing.keys_up_to(self.pairing.top)

    def _pixel(self, degree: int, rank: int) -> int:
        return int(self._floods.real[self.pairing.pixels(degree, np.array([rank]))[0]])

    def component(self, row: int) -> Array:
        """The pixels of a component just before it dies."""
        return self._floods.before(self._pixel(0, row), self._keys[1][self.pairing.fates[0][row]])

    # Holes

    @cached_property
    def _filled(self) -> "Shapes":
        """The same with the absent pixels entering last. The earlier cubes keep their ranks."""
        grid = self.grid
        levels, places = np.unique(grid.inside, return_inverse=True)
        if levels[-1] != grid.never:
            return self
        filled = grid.blank(np.uint16 if len(levels) < 0xFFFF else np.float64)
        filled.inside[...] = places.reshape(grid.shape)
        filled.glue()
        return Shapes(Pairing(filled, 0, grid.dimension, graphs_only=True))

    def closing(self, row: int) -> "Shapes | None":
        """The shapes in which the hole of this row dies, or None if it goes round a seam."""
        degree = self.grid.dimension - 1
        if self.pairing.fates[degree][row] >= 0:
            return self
        return self._filled if self._filled.pairing.fates[degree][row] >= 0 else None

    @cached_property
    def _ranks(self) -> Array:
        """For each pixel the last critical top cube that it brings in. An absent one is later."""
        count = len(self.pairing.critical[-1])
        ranks, every = np.full(self.grid.size, -1, np.int32), np.arange(count, dtype=np.int32)
        np.maximum.at(ranks, self._floods.real[self.pairing.pixels(-1, every)], every)
        ranks[self.grid.keys == self.grid.never] = count
        return ranks

    def _hole(self, row: int) -> tuple[int, Array, Array]:
        """The killer, its component at the birth, and that with the islands that it may fill.

        An island that holds a later hole stays out: a rim around both would die with that one.
        """
        top = self.grid.dimension
        killer = int(self.pairing.fates[top - 1][row])
        hole = self._floods.after(self._pixel(top, killer), self._keys[top - 1][row])
        return killer, hole, self._floods.with_islands(hole, self._ranks, killer)

    def enclosed(self, row: int) -> Array:
        """The pixels inside a hole that dies."""
        return self._hole(row)[2]

    def rim(self, row: int) -> tuple[Array, Array]:
        """A small cycle around a hole that dies, with no later hole inside."""
        grid, top, (killer, hole, region) = self.grid, self.grid.dimension, self._hole(row)
        cuts, death = (
            Cuts(grid, self._floods.real, self._keys[top - 1][row]),
            self._keys[top][killer],
        )
        # The usual cycle bounds these basins. They cost time, but then the result is no longer.
        basins = dict.fromkeys(self.pairing.graphs[1].component(killer).tolist(), 1)
        start, usual = cuts.around(region), self.pairing.lift(top, basins)[0] >> top
        if len(cuts.rim(usual)[0]) < len(cuts.rim(start)[0]):
            start = np.union1d(start, usual)

        def is_barred(pixels: Array) -> Array:
            return np.asarray((self._ranks[pixels] > killer) | (grid.keys[pixels] > death))

        return cuts.tightest(cuts.around(hole), start, is_barred)

    # Other loops

    @cached_property
    def _echelon(self) -> PooledEchelon:
        return self.pairing.echelon(1)

    @property
    def is_tangled(self) -> bool:
        """Whether a pivot of degree 1 is no unit, so that the bars may depend on the ring."""
        return 1 in self.pairing.summands

    def loop(self, row: int, killer: int, cycle: Vector) -> tuple[Array, Array]:
        """A short cycle that stands for a critical one, which generates the bar of this pair."""
        cubes, weights = self.pairing.lift(1, cycle)
        if sum(map(abs, weights.tolist())) > _MAX_MOVES:
            return cubes, weights
        sums = self._checksum(row, killer)
        critical, birth = self.pairing.critical[1].by_rank[: len(sums)], self._keys[1][row]
        walks = Walks(self.grid, self.pairing.field, self._floods.real, birth, critical, sums)
        return walks.shortened(cubes, weights)

    def _checksum(self, row: int, killer: int) -> Array:
        """Random numbers for the critical edges up to the birth, which vanish on harmless cycles.

        Those are the cycles that BD^{birth,death} divides by and, where all bars are free, those of
        the equal bars before this one. So the tight cycles of equal bars remain a basis.
        """
        echelon, (keys, later) = self._echelon, self._keys[1:3]
        birth, death = keys[row], later[killer]
        count = int(np.searchsorted(keys, birth, "right"))
        fates, is_older = self.pairing.fates[1][:count], keys[:count] < birth
        is_earlier, deaths = np.arange(count) < row, later[np.maximum(fates, UNPAIRED)]
        harmless = (deaths < death) | is_older & (deaths == death)
        if not self.is_tangled:
            harmless |= is_earlier & ((killer == UNPAIRED) | (fates >= 0) & (fates < killer))
        harmless[[tangled for tangled in echelon.tangled_rows if tangled < count]] = False
        sums = np.random.default_rng(0).integers(0, MASK, count)
        sums[(fates == KILLS) | harmless] = 0
        rows = np.flatnonzero(harmless & (fates >= 0))
        self.grid.run(cancel_owners, rows, echelon.owners, echelon.pool.words, sums)
        return sums


class BarShape(NamedTuple):
    """A bar, by its pair of critical cubes. `critical` is its cycle if the pair is not enough."""

    shapes: Shapes
    cells: Cubes
    prime: int
    degree: int
    row: int
    killer: int
    critical: Vector | None

    @property
    def _closing(self) -> Shapes | None:
        is_hole = 0 < self.degree == self.shapes.grid.dimension - 1
        return self.shapes.closing(self.row) if is_hole else None

    def indices(self) -> tuple[Array, ...]:
        dimension = self.shapes.grid.dimension
        if not self.degree:
            return tuple(self.cells.indices(self.shapes.component(self.row)).T)
        if closing := self._closing:
            return tuple(self.cells.indices(closing.enclosed(self.row)).T)
        require_regions(self.degree, dimension)
        raise NoRegionError(
            "this bar has no region: its cycle goes round a periodic axis, and encloses nothing"
        )

    def region(self) -> Array:
        flags = np.zeros(self.cells._shape, bool)
        flags[self.indices()] = True
        return flags

    def tight_cycle(self) -> Chain | None:
        if closing := self._closing:
            found = closing.rim(self.row)
        elif self.degree == 1 < self.shapes.grid.dimension:
            found = self.shapes.loop(self.row, self.killer, self.critical or self._own_cycle())
        else:
            return None
        terms = self.cells.chain(self.degree, *found)
        return Chain(self.degree, modulo(terms, self.prime) if self.prime else terms)

    def _own_cycle(self) -> Vector:
        if self.killer == UNPAIRED:
            return {self.row: 1}
        return self.shapes.pairing.pairs(1).cycle(self.row)


def require_regions(degree: int, dimension: int) -> None:
    """Refuse a degree whose bars are neither components nor holes."""
    if degree not in (0, dimension - 1):
        holes = f" and of degree {dimension - 1}" * (dimension > 1)
        raise NoRegionError(
            f"a cycle of degree {degree} encloses no pixels in a picture of dimension {dimension}, "
            f"so it has no region: only bars of degree 0{holes} have one"
        )
