"""The pairs of a picture's critical cubes, from two graphs and the matrices between them."""

from abc import ABC, abstractmethod
from functools import partial

import numpy as np

from ...compiled.echelon import PooledEchelon
from ...compiled.forests import merge_by_age
from ...compiled.jit import Array, borrow, prefetch
from ...compiled.pools import PooledMatrix
from ...lattices.echelon import KILLS, UNPAIRED, Echelon
from ...lattices.vectors import Vector
from ...persistence.groups import Pairs, Summand
from ..kernels.grid import Grid


class Elimination(ABC):
    """The pairs of a critical complex, over Z or over Z/prime. Cubes are known by their ranks.

    `fates[n][rank]` is the rank of the cube that kills a critical cube, or UNPAIRED, or KILLS.
    These are the free bars. `summands[n]` adds the torsion, and the free bars that it touches.
    """

    grid: Grid  # it runs the kernels, and has the type of the keys

    @abstractmethod
    def keys(self, degree: int) -> Array:
        """The keys by rank, and after them `never`."""

    @abstractmethod
    def pixels(self, degree: int, ranks: Array) -> Array:
        """The pixels that bring these cubes in, each as one number."""

    @abstractmethod
    def _ends(self, dual: bool, space: Array | None) -> Array:
        """The two nodes at each edge of a graph. Work space for the nodes is left before them."""

    @abstractmethod
    def _matrix(
        self, degree: int, rows: Array, columns: Array, tagged: bool, space: Array | None
    ) -> PooledMatrix:
        """The boundaries that lie in this degree, as `critical_matrix` gives them."""

    def _eliminate(
        self, sizes: list[int], prime: int, max_degree: int, space: Array | None = None
    ) -> None:
        """Pair the cubes, of which `sizes` has the number in each degree."""
        self.top, self._prime = len(sizes) - 1, prime
        self.fates = [np.full(size, UNPAIRED, np.int32) for size in sizes]
        self._echelons: dict[int, PooledEchelon] = {}  # by the degree of their rows
        self._keys: dict[int, Array] = {}
        self._cycle_bases: dict[int, Echelon] = {}
        # No edge is paired in both graphs.
        self.grid.map(partial(self._merge, space=space), [False, True][: self.top])
        for degree in range(min(self.top - 2, max_degree), 0, -1):
            claims = self._reduce(degree, space)
            rows = np.flatnonzero(claims >= 0)
            columns = self.fates[degree][rows] = claims[rows]
            self.fates[degree + 1][columns] = KILLS
        # A degree is here if a pivot was no unit, so that its bars do not tell everything.
        self.summands: dict[int, list[Summand]] = {}
        for degree, echelon in self._echelons.items():
            if echelon.tangled_rows:
                self.summands[degree] = list(self.pairs(degree).summands())

    def graph_degrees(self, dual: bool) -> tuple[int, int]:
        """The degree of a graph's nodes, and that of its edges."""
        return (self.top, self.top - 1) if dual else (0, 1)

    def _merge(self, dual: bool, space: Array | None) -> None:
        nodes, edges = (self.fates[degree] for degree in self.graph_degrees(dual))
        ends, leaders = self._ends(dual, space), borrow(space, len(nodes) + 1)
        self.grid.run(merge_by_age, ends, dual, leaders, leaders, nodes, edges)

    def _reduce(self, degree: int, space: Array | None) -> Array:
        """For each row of one matrix, the column that is paired with it, or UNPAIRED."""
        matrix = self._needed(degree, False, space)
        self._echelons[degree] = PooledEchelon(matrix, self._prime)
        return self._echelons[degree].claims

    def echelon(self, degree: int) -> PooledEchelon:
        """That of the boundaries in a degree. Where a graph found the pairs, it is made anew."""
        return self._echelons.get(degree) or PooledEchelon(self._needed(degree, False), self._prime)

    def _needed(self, degree: int, tagged: bool, space: Array | None = None) -> PooledMatrix:
        """The boundaries in one degree, without the rows and columns that cannot matter.

        A cycle is known from its edges outside a spanning forest (compression), and a cube that a
        boundary ends in with a unit adds nothing to the image (clearing).
        """
        rows = self.fates[1] != KILLS if degree == 1 else np.ones(len(self.fates[degree]), bool)
        columns = self.fates[degree + 1] < 0
        if degree + 1 in self._echelons:
            columns[self._echelons[degree + 1].blocked_rows] = True
        return self._matrix(degree, rows, columns, tagged, space)

    def pairs(self, degree: int) -> Pairs:
        """What the groups' formulas need, in a degree between the lowest and the top one."""
        for n in {degree, degree + 1} - self._keys.keys():
            self._keys[n] = self.keys(n)[:-1]
        keys, cycle_at = self._keys, partial(self._cycle_at, degree)
        return Pairs(
            self._echelons[degree], self.fates[degree], keys[degree], keys[degree + 1], cycle_at
        )

    def _cycle_at(self, degree: int, rank: int) -> Vector:
        """A critical cycle that ends at this cube, with the least possible coefficient."""
        if degree == 1:
            return {rank: 1}
        if degree not in self._cycle_bases:
            self._cycle_bases[degree] = PooledEchelon(self._needed(degree - 1, True), self._prime)
        return self._cycle_bases[degree].owner(rank)

    # Bars

    def keys_up_to(self, max_degree: int) -> list[Array]:
        """The keys in the degrees up to `max_degree` + 1."""
        keys = self.grid.map(self.keys, range(min(max_degree + 1, self.top) + 1))
        return [*keys, np.array([self.grid.never])][: max_degree + 2]

    def torsion(self, degree: int) -> list[Summand]:
        return [bar for bar in self.summands.get(degree, []) if bar.order]

    def bar_pixels(self, degree: int, rows: Array) -> tuple[Array, Array]:
        """Where the free bars of these rows and then the torsion are born, and die or else -1."""
        extra = np.array([bar[:2] for bar in self.torsion(degree)], np.int32).reshape(-1, 2)
        columns = np.append(self.fates[degree][rows], extra[:, 1])
        births = self.pixels(degree, np.append(rows, extra[:, 0]))
        deaths, finite = np.full_like(births, -1), columns != UNPAIRED
        if finite.any():
            deaths[finite] = self.pixels(degree + 1, columns[finite])
        return births, deaths


def long_bars(grid: Grid, fates: Array, keys: Array, later: Array) -> tuple[Array, Array, Array]:
    """The rank, the birth and the death of each pair of non-zero length."""
    room = np.count_nonzero(fates != KILLS) + 1
    arrays = np.empty(room, np.int32), np.empty(room, keys.dtype), np.empty(room, keys.dtype)
    count = grid.run(_select_long, fates, keys, later, *arrays) if room > 1 else 0
    return arrays[0][:count], arrays[1][:count], arrays[2][:count]


def _select_long(
    fates: Array, keys: Array, later: Array, ranks: Array, births: Array, deaths: Array
) -> int:
    count = 0
    for rank in range(len(fates)):
        prefetch(later, fates[min(rank + 64, len(fates) - 1)])
        birth, death = keys[rank], later[max(fates[rank], UNPAIRED)]
        place = np.uint32(count)
        ranks[place], births[place], deaths[place] = rank, birth, death
        count += (fates[rank] != KILLS) & (birth != death)
    return count
