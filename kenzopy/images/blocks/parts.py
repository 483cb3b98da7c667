"""The work on one box: its final bars, and the remainder that it hands on.

A `Leaf` starts from the pixels of a block, and a `Junction` from the remainders of its parts. Both
then do what a whole picture does, except that the cubes in their walls are frozen. The last
junction has no walls, so it finishes as a whole picture does, and it finds all the torsion.
"""

from abc import abstractmethod
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...compiled.jit import Array, borrow
from ...compiled.pools import Pool, PooledMatrix
from ...compiled.settling import OUTSIDE, SettledMatrix, copy_columns, settle_graph
from ...compiled.sorting import rank_by_key
from ...lattices.echelon import KILLS, UNPAIRED
from ...persistence.barcodes.tables import BarTable
from ..homology.bars import bar_arrays
from ..homology.elimination import Elimination, long_bars
from ..homology.pairing import Pairing
from ..kernels.grid import Grid
from ..staging.keys import write_keys
from .boxes import Box, Layout
from .walls import BlockGrid

_UPPER_WALLS = 0b101010101010  # the bit 2 * axis + 1 for each of the six axes
_NO_TAGS = np.empty(0, np.int32)
_ROOM_PER_WORD = 4  # the pool of a junction, as a multiple of what it receives


class Question(NamedTuple):
    """Which bars are wanted. Boxes with walls work over Z, which serves for every prime."""

    descending: bool
    prime: int
    max_degree: int
    min_persistence: float | None
    pixels: bool = False


class Found(NamedTuple):
    """Bars of one degree: the arrays of a BarTable, and their pixels as flat indices."""

    births: Array
    deaths: Array
    endless: Array
    orders: Array | None = None
    birth_pixels: Array | None = None
    death_pixels: Array | None = None

    def select(self, rows: Array | slice) -> "Found":
        return Found._make(None if column is None else column[rows] for column in self)


class Cells(NamedTuple):
    """The surviving cubes of one degree, in order."""

    numbers: Array
    stages: Array
    walls: Array
    pixels: Array


class Remainder(NamedTuple):
    """A small complex that stands for a box. It names its cells by their places in `cells`."""

    cells: list[Cells]
    graphs: list[tuple[Array, Array]]  # the edges and their ends, in the graph and the dual one
    matrices: dict[int, tuple[Array, Array, Array]]  # the columns, their handles, and the pool


class Part(Elimination):
    """A box. `walls[n][rank]` has the bits of the walls that a cube lies in."""

    walls: list[Array]
    _decode: Callable[[Array], Array]

    def __init__(self, box: Box, question: Question) -> None:
        self._box, self._question = box, question
        self._undecided: dict[int, Array] = {}  # the cubes that a survivor involves, and the frozen
        self._graphs: list[tuple[Array, Array]] = []
        self._survivors: dict[int, PooledMatrix] = {}

    @abstractmethod
    def _numbers(self, degree: int, ranks: Array) -> Array:
        """The global numbers of these cubes."""

    def _open(self, degree: int) -> Array:
        if degree not in self._undecided:
            self._undecided[degree] = self.walls[degree] != 0
        return self._undecided[degree]

    def _merge(self, dual: bool, space: Array | None) -> None:
        nodes, edges = self.graph_degrees(dual)
        exposed = np.append(self.walls[nodes] != 0, False)  # the last node is the ground
        survives = np.zeros(len(self.fates[edges]), bool)
        ends, leaders = self._ends(dual, space), borrow(space, len(exposed))
        fates = self.fates[nodes], self.fates[edges]
        self.grid.run(settle_graph, ends, dual, leaders, exposed, survives, *fates)
        self._graphs.append((kept := np.flatnonzero(survives), ends[kept]))
        self._open(nodes)[...] |= exposed[:-1]
        self._open(edges)[kept] = True

    def _reduce(self, degree: int, space: Array | None) -> Array:
        if not self._box.walls:
            return super()._reduce(degree, space)
        matrix, frozen = self._needed(degree, False, space), self.walls[degree] != 0
        settled = SettledMatrix(matrix, frozen, keep_basis=degree + 1 in self._survivors)
        self._survivors[degree] = settled.survivors
        self._open(degree)[...] |= settled.tainted
        self._open(degree + 1)[...] |= settled.survivors.handles != 0
        return settled.claims

    def results(self) -> tuple[list[Found], Remainder]:
        """The final bars of each degree, and the remainder. The part is used up."""
        degrees, keys = range(self.top + 1), self.keys_up_to(self.top)
        kept = [np.flatnonzero(self._open(n) & (self.fates[n] == UNPAIRED)) for n in degrees]
        remainder = self._remainder(kept, keys)
        for fates, ranks in zip(self.fates, kept):
            fates[ranks] = KILLS  # no bar is born here yet
        return [self._bars(n, keys) for n in range(self._question.max_degree + 1)], remainder

    def _bars(self, degree: int, keys: list[Array]) -> Found:
        both, shortest = keys[degree : degree + 2], self._question.min_persistence
        rows, *ends = long_bars(self.grid, self.fates[degree], *both)
        arrays = bar_arrays(self.grid, self._decode, ends, self.torsion(degree), both)
        found = Found(*arrays, *self.bar_pixels(degree, rows) if self._question.pixels else ())
        return found if shortest is None else found.select(BarTable(*arrays).lengths() > shortest)

    def _remainder(self, kept: list[Array], keys: list[Array]) -> Remainder:
        cells, places = [], []
        for n, ranks in enumerate(kept):
            pixels = self.pixels(n, ranks if self._question.pixels else ranks[:0])
            stages = self._decode(keys[n][ranks])
            cells.append(Cells(self._numbers(n, ranks), stages, self.walls[n][ranks], pixels))
            # The two entries after the cubes are for the ground and for OUTSIDE.
            places.append(np.full(len(self.fates[n]) + 2, OUTSIDE, np.int32))
            places[n][ranks], places[n][-2] = np.arange(len(ranks)), len(ranks)
        graphs = []
        for dual, (ranks, ends) in enumerate(self._graphs):
            nodes, edges = (places[n] for n in self.graph_degrees(bool(dual)))
            unpaired = edges[ranks] != OUTSIDE  # an edge that was paired elsewhere joins nothing
            graphs.append((edges[ranks[unpaired]], nodes[ends[unpaired]]))
        matrices = {}
        for n, (source, handles, _) in self._survivors.items():
            pool, columns = Pool(source.used + 8, source.compiled), np.flatnonzero(handles)
            copies = copy_columns(pool, source.words, handles[columns], places[n], _NO_TAGS)
            matrices[n] = places[n + 1][columns], copies, pool.words[: pool.used].copy()
        return Remainder(cells, graphs, matrices)


class Leaf(Part, Pairing):
    """A block. A cube in a wall counts as an edge or a column only in the block above that wall."""

    grid: BlockGrid

    def __init__(
        self, layout: Layout, box: Box, stages: Array, absent: Array | None, question: Question
    ) -> None:
        Part.__init__(self, box, question)
        new_grid = partial(BlockGrid, layout, box)
        grid, self._decode = write_keys(stages, absent, question.descending, new_grid)
        Pairing.__init__(self, grid, question.prime, question.max_degree)

    def _eliminate(
        self, sizes: list[int], prime: int, max_degree: int, space: Array | None = None
    ) -> None:
        self.walls = list(map(self.grid.walls_of, self.critical))
        super()._eliminate(sizes, prime, max_degree, space)

    def _ends(self, dual: bool, space: Array | None) -> Array:
        ends, walls = super()._ends(dual, space), self.walls[self.graph_degrees(dual)[1]]
        frozen = np.flatnonzero(walls != 0)
        upper = (walls[frozen] & _UPPER_WALLS) != 0
        if dual:  # each side of the wall knows one end, and the upper end comes first
            ends[frozen, 1 - upper] = OUTSIDE
        else:
            ends[frozen[upper]] = OUTSIDE
        return ends

    def _matrix(
        self, degree: int, rows: Array, columns: Array, tagged: bool, space: Array | None
    ) -> PooledMatrix:
        own = (self.walls[degree + 1] & _UPPER_WALLS) == 0
        return super()._matrix(degree, rows, columns & own, tagged, space)

    def _numbers(self, degree: int, ranks: Array) -> Array:
        return self.grid.global_numbers(self.critical[degree].by_rank[ranks])

    def pixels(self, degree: int, ranks: Array) -> Array:
        return self.grid.global_pixels(super().pixels(degree, ranks))


class Junction(Part):
    """The remainders of the `parts` of a box, glued along the cubes that they share."""

    def __init__(
        self, box: Box, parts: list[Box], remainders: list[Remainder], question: Question
    ) -> None:
        super().__init__(box, question)
        self._remainders = remainders
        by_degree = list(zip(*(remainder.cells for remainder in remainders)))
        # Each part had keys of its own. The new ones are those of all their stages in a row.
        stages = np.concatenate([cells.stages for listed in by_degree for cells in listed])
        row = partial(Grid, stages.shape, on_vertices=False, periodic=(False,), threads=1)
        self.grid, self._decode = write_keys(stages, None, question.descending, row)
        counts = [sum(len(cells.numbers) for cells in listed) for listed in by_degree]
        masks = list(map(box.shared_walls, parts))
        self.walls, self._cells = [], list[Cells]()
        self._ranks: list[list[Array]] = []  # by degree and part, the new rank of each cell
        for listed, keys in zip(by_degree, np.split(self.grid.inside, np.cumsum(counts[:-1]))):
            self._glue([c._replace(walls=c.walls & mask) for c, mask in zip(listed, masks)], keys)
        self._eliminate(list(map(len, self.walls)), question.prime, question.max_degree)

    def _glue(self, listed: list[Cells], keys: Array) -> None:
        numbers, _, walls, pixels = map(np.concatenate, zip(*listed))
        order = np.argsort(numbers)
        is_first = np.diff(numbers[order], prepend=-1) != 0
        distinct = order[is_first]
        ranks, by_rank = np.empty(len(distinct), np.int32), np.empty_like(distinct)
        if len(distinct):
            rank_by_key(keys[distinct], lambda i: keys[distinct[i]], ranks, self.grid.compiled)
        by_rank[ranks] = distinct
        each = np.empty(len(numbers), np.int32)
        each[order] = ranks[np.cumsum(is_first, dtype=np.int32) - 1]
        self._ranks.append(np.split(each, np.cumsum([len(cells.numbers) for cells in listed[:-1]])))
        self.walls.append(walls[by_rank])
        keys = np.append(keys[by_rank], self.grid.never)
        pixels = pixels[by_rank] if self._question.pixels else pixels
        self._cells.append(Cells(numbers[by_rank], keys, self.walls[-1], pixels))

    def keys(self, degree: int) -> Array:
        return self._cells[degree].stages

    def pixels(self, degree: int, ranks: Array) -> Array:
        return self._cells[degree].pixels[ranks]

    def _numbers(self, degree: int, ranks: Array) -> Array:
        return self._cells[degree].numbers[ranks]

    def _ends(self, dual: bool, space: Array | None) -> Array:
        nodes, edges = self.graph_degrees(dual)
        ends = np.full((len(self.walls[edges]), 2), OUTSIDE, np.int32)
        beyond = np.array([len(self.walls[nodes]), OUTSIDE], np.int32)
        for part, remainder in enumerate(self._remainders):
            places, known = remainder.graphs[dual]
            ranks = self._ranks[edges][part][places]
            known = np.append(self._ranks[nodes][part], beyond)[known]
            ends[ranks] = np.maximum(ends[ranks], known)  # two halves make an edge
        return ends

    def _matrix(
        self, degree: int, rows: Array, columns: Array, tagged: bool, space: Array | None
    ) -> PooledMatrix:
        matrices = [remainder.matrices[degree] for remainder in self._remainders]
        room = _ROOM_PER_WORD * sum(len(words) for *_, words in matrices)
        pool, shift = Pool(room, self.grid.compiled), tagged * len(columns)
        handles = np.zeros(len(columns), np.int32)
        if tagged:
            handles[columns] = pool.units(np.flatnonzero(columns))
        for part, (places, old, words) in enumerate(matrices):
            below, above = self._ranks[degree][part], self._ranks[degree + 1][part][places]
            new_rows, wanted = np.where(rows[below], below + shift, OUTSIDE), columns[above]
            tags = above[wanted] if tagged else _NO_TAGS
            handles[above[wanted]] = copy_columns(pool, words, old[wanted], new_rows, tags)
        return PooledMatrix(pool, handles, shift + len(rows))
