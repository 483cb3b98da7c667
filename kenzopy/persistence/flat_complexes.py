"""The persistence of a large complex, straight from its flat arrays.

The pairs come from the coboundaries, lowest degree first. They are the pairs of the boundaries, but
each degree clears the columns of the next that would only reduce to zero (Bauer 2021). If all
pivots are units, the complex is a sum of intervals over Z. If not, the general route takes over.
"""

from functools import cache, cached_property, partial

import numpy as np

from ..algebra.chains import Chain
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import ONE_STAGE, Filtration
from ..algebra.reductions import Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, kept
from ..compiled.echelon import PooledEchelon
from ..compiled.forests import merge_by_age
from ..compiled.jit import Array, call
from ..lattices.echelon import KILLS, UNPAIRED, Echelon
from ..lattices.groups import AbelianGroup
from ..lattices.vectors import Vector, add_into, modulo
from ..memory import Memo
from ..morse.flat import Cells, flat_reduction
from .barcodes.tables import BarTable
from .groups import Pairs, Query
from .transfer import Persistence


class UnitPairs:
    """The pairs over Z or Z/prime, in the degrees up to the first pivot that is not a unit."""

    def __init__(self, cells: Cells, prime: int) -> None:
        self._cells, self._flat, self._prime = cells, cells.flat, prime
        self._fates: dict[int, Array | None] = {}
        self._echelons = Memo[tuple[int, bool], Echelon](self._echelon)

    def fates(self, degree: int) -> Array | None:
        """For each cell, the one that kills it, or UNPAIRED, or KILLS. None if a unit failed."""
        below = np.empty(0, np.int32)
        for n in range(self._flat.lowest, degree + 1):
            if n not in self._fates:
                try:
                    self._fates[n] = self._pair(n, below[below >= 0])
                except OverflowError:
                    self._fates[n] = None
            if (found := self._fates[n]) is None:
                return None
            below = found
        return below

    def _pair(self, degree: int, killers: Array) -> Array:
        matrix = self._flat.matrix(degree + 1)
        fates = np.full(matrix.height, UNPAIRED, np.int32)
        if matrix.width and degree == self._flat.lowest and matrix.is_graph:
            leaders, edges = np.empty_like(fates), np.empty(matrix.width, np.int32)
            ends = matrix.rows.reshape(-1, 2)
            call(merge_by_age, (ends, False, leaders, leaders, fates, edges), compiled=True)
        elif matrix.width:
            fates[killers] = KILLS
            coboundaries = matrix.reflected(fates == UNPAIRED)
            claims = PooledEchelon(coboundaries, self._prime, units_only=True).claims[::-1]
            columns = np.flatnonzero(claims >= 0)
            fates[matrix.height - 1 - claims[columns]] = columns
        fates[killers] = KILLS
        return fates

    def _echelon(self, key: tuple[int, bool]) -> Echelon:
        """The boundaries in a degree. Only the cells that kill add to them."""
        degree, tagged = key
        fates = self._fates.get(degree)
        columns = np.empty(0, np.intp) if fates is None else np.sort(fates[fates >= 0])
        matrix = self._flat.matrix(degree + 1).pooled(columns, tagged)
        return PooledEchelon(matrix, self._prime)

    def _cycle_at(self, degree: int, cell: int) -> Vector:
        """The cell, less the cells that kill and have the same boundary."""
        matrix, echelon = self._flat.matrix(degree), self._echelons[degree - 1, True]
        entries, prime = slice(*matrix.starts[cell : cell + 2]), self._prime
        faces = zip((matrix.rows[entries] + matrix.width).tolist(), matrix.values[entries].tolist())
        vector = modulo({cell: 1, **dict(faces)}, prime)
        while (row := max(vector)) >= matrix.width:
            owner = echelon.owner(row)
            inverse = pow(owner[row], -1, prime) if prime else owner[row]
            vector = modulo(add_into(vector, owner, -vector[row] * inverse), prime)
        return vector

    def _pairs(self, degree: int) -> Pairs:
        keys = self._flat.stages_of(degree), self._flat.stages_of(degree + 1)
        echelon, cycle_at = self._echelons[degree, False], partial(self._cycle_at, degree)
        return Pairs(echelon, self._fates[degree], *keys, cycle_at)

    def _chain(self, degree: int, cycle: Vector) -> Chain:
        return Chain(degree, self._cells.terms(degree, modulo(cycle, self._prime)))

    def table(self, degree: int, fates: Array) -> BarTable:
        rows = np.flatnonzero(fates != KILLS)
        births, killers = self._flat.stages_of(degree)[rows], fates[rows]
        endless, deaths = killers == UNPAIRED, births.copy()
        deaths[~endless] = self._flat.stages_of(degree + 1)[killers[~endless]]
        long = np.flatnonzero(endless | (births != deaths))
        # Bars come by birth and then by death. The births are in order already.
        stage = np.cumsum(births[long] != np.roll(births[long], 1))
        order = stage << 32 | killers[long].astype(np.uint32)
        long = long[np.argsort(order, kind="stable")]
        rows = rows[long]

        def cycle(index: int) -> Chain:
            row = int(rows[index])
            if fates[row] == UNPAIRED:
                return self._chain(degree, self._cycle_at(degree, row))
            return self._chain(degree, self._pairs(degree).cycle(row))

        return BarTable(births[long], deaths[long], endless[long], None, cycle)

    def group(self, query: Query, degree: int, fates: Array) -> AbelianGroup:
        rows, columns = map(self._flat.stages_of, (degree, degree + 1))
        window = query.window(rows, columns, lambda key: np.asarray(key).item())
        held = np.flatnonzero(window.holds(np.arange(len(fates)), fates))

        def generators() -> list[Chain]:
            chain = partial(self._chain, degree)
            return self._pairs(degree).group(window, held.tolist(), chain).generators

        return AbelianGroup.from_multiplicities({0: len(held)}).with_elements(generators)


class FlatComplex(ChainComplex):
    """A complex that is also kept in flat arrays. Whoever builds one calls `keep` once."""

    def keep(self, cells: Cells, is_filtered: bool) -> None:
        self.cells = cells
        self.filtration = self._stages = Filtration(cells.stage) if is_filtered else None
        self._unit_pairs = cache(partial(UnitPairs, cells))

    def cell_counts(self) -> list[int]:
        """The number of cells in each degree."""
        return list(map(len, self.cells.flat.stages))

    def _find_effective_homology(self) -> Reduction:
        return flat_reduction(self, self.cells, self._stages)

    def unit_pairs(self, prime: int) -> UnitPairs | None:
        """The pairs, unless the complex has been given other stages."""
        return self._unit_pairs(prime) if self.filtration is self._stages else None

    def _bar_tables(
        self, prime: int, max_degree: int | None, min_persistence: float | None = None
    ) -> dict[int, BarTable]:
        pairs, tables = self.unit_pairs(prime), {}
        for degree in self.degrees_up_to(max_degree):
            if pairs is None or (fates := pairs.fates(degree)) is None:
                return super()._bar_tables(prime, max_degree)
            tables[degree] = pairs.table(degree, fates)
        return tables

    @cached_property
    def persistence(self) -> Persistence:
        return _FlatPersistence(self)


@kept
def _without_stages(complex: FlatComplex) -> ChainComplex:
    """What is left when units may cancel across stages too."""
    cells, flat = complex.cells, complex.cells.flat
    level = flat._replace(stages=[np.zeros(len(stages), int) for stages in flat.stages])
    return flat_reduction(complex, Cells(level, cells.names, cells.listed), ONE_STAGE).bottom


@HOMOLOGY.theorem(FlatComplex, Cost.MODEL)
def unpaired_cells(complex: FlatComplex, question: HomologyQuestion) -> Route | None:
    """If all pivots are units, the homology is free on the cells that are in no pair."""
    if complex._stages is None or question.degree not in complex.degrees_up_to():
        return None
    pairs = complex._unit_pairs(0)
    if pairs.fates(question.degree) is None:
        return question.from_model("cancelling units across its stages", _without_stages(complex))

    def homology(n: int) -> AbelianGroup:
        return AbelianGroup.from_multiplicities({0: int(np.sum(pairs.fates(n) == UNPAIRED))})

    return question.from_integral("its endless bars", homology)


class _FlatPersistence(Persistence):
    complex: FlatComplex

    def group(self, query: Query, degree: int) -> AbelianGroup:
        if degree not in self.complex.degrees_up_to():
            return AbelianGroup()
        if (pairs := self.complex.unit_pairs(0)) and (fates := pairs.fates(degree)) is not None:
            return pairs.group(query, degree, fates)
        return super().group(query, degree)
