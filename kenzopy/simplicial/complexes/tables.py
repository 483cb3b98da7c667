"""Large simplicial complexes, as a table of vertex numbers for each dimension."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ...algebra.chains import Generator
from ...algebra.complexes import ChainComplex
from ...algebra.filtrations import Stage
from ...algebra.order import natural_key
from ...compiled.flat import Flat, Sparse, numbered
from ...compiled.jit import Array
from ...memory import collector_paused
from ...morse.flat import Cells
from ...persistence.flat_complexes import FlatComplex
from ...persistence.flat_matrices import Clash, plain, stage_array
from .tuples import MAX_SIMPLICES, SimplicialComplex, Vertices, require_few_simplices

Rows = tuple[Array, Array]  # simplices of one size, as rows of increasing numbers, and their stages


class TabledComplex(FlatComplex, SimplicialComplex):
    """The complex of the simplices `given[n]` of each dimension n, and all their faces.

    Vertex k has the name `labels[k]`.
    """

    def __init__(self, labels: Array, given: Sequence[Rows], is_filtered: bool = True) -> None:
        tables, stages, faces = _closure(given, len(labels))
        orders, places = zip(*map(numbered, stages))
        matrices = [Sparse.zero(0, len(stages[0]))]
        for n in range(1, len(tables)):
            rows = places[n - 1][faces[n].take(orders[n], axis=0)].ravel()
            signs = np.tile((-1) ** np.arange(n + 1, dtype=np.int32), len(orders[n]))
            matrices.append(
                Sparse(len(stages[n - 1]), np.arange(0, len(rows) + 1, n + 1), rows, signs)
            )
        flat = Flat([column[order] for column, order in zip(stages, orders)], matrices, 0)

        def names(n: int, numbers: Array) -> Iterable[Vertices]:
            return zip(*labels[tables[n][orders[n][numbers]].T].tolist())

        self._labels, self._tables, self._orders = labels, tables, orders
        cells = Cells(flat, names, places.__getitem__)
        super().__init__(cells.basis, len(tables) - 1, tuple(labels[tables[0][0]].tolist()))
        self.keep(cells, is_filtered)

    def stage(self, stage: Stage) -> ChainComplex:
        if (filtration := self.filtration) is None or filtration is not self._stages:
            return super().stage(stage)
        given = []
        for table, order, stages in zip(self._tables, self._orders, self.cells.flat.stages):
            count = entered(stages, filtration.checked_time(stage))
            given.append((table[order[:count]], stages[:count]))
        return TabledComplex(self._labels, given) if len(given[0][0]) else super().stage(stage)


def _closure(given: Sequence[Rows], vertices: int) -> tuple[list[Array], list[Array], list[Array]]:
    """In each dimension: all simplices in lexical order, their stages, and their faces' indices."""
    tables: list[Array] = []
    stages: list[Array] = []
    faces: list[Array] = []
    above, later = np.empty((0, len(given) + 1), np.int32), given[0][1][:0]
    for n, (rows, times) in reversed(list(enumerate(given))):
        # A face of the simplices above drops their vertex i, and those faces come in turn.
        columns = [
            np.concatenate([rows[:, k], *(above[:, k + (k >= i)] for i in range(n + 2))])
            for k in range(n + 1)
        ]
        firsts, indices = _distinct(columns, vertices)
        require_few_simplices(len(firsts) + sum(map(len, tables)))
        entries = np.concatenate([times, *[later] * (n + 2)])
        later = entries[firsts]
        np.minimum.at(later, indices, entries)
        if (later[indices[: len(rows)]] != times).any():
            raise Clash
        above = np.stack([column[firsts] for column in columns], axis=1)
        tables.append(above)
        stages.append(later)
        faces.append(indices[len(rows) :].reshape(n + 2, -1).T)
    return tables[::-1], stages[::-1], [above[:, :0], *faces[:0:-1]]


def _distinct(columns: Sequence[Array], bound: int) -> tuple[Array, Array]:
    """The index of each distinct row in lexical order, and the place of each row in that order.

    Entries are below `bound`. Sorting integers is far quicker than argsort, so as many columns as
    fit are packed into a word with the index of their row.
    """
    count, width = len(columns[0]), max(bound - 1, 1).bit_length()
    index_bits, waiting = count.bit_length(), list(columns)
    places, firsts = np.zeros(count, np.int32), np.zeros(min(count, 1), np.int64)
    while waiting and count:
        words, bits = places.astype(np.int64), (len(firsts) - 1).bit_length()
        taken = max(1, (63 - index_bits - bits) // width)
        for column in waiting[:taken]:
            words <<= width
            words |= column
        del waiting[:taken]
        if index_bits + bits + width > 63:
            order = np.argsort(words)
            words = words[order]
        else:
            words <<= index_bits
            words |= np.arange(count)
            words.sort()
            order = words & (1 << index_bits) - 1
            words >>= index_bits
        is_new = np.append(True, words[1:] != words[:-1])
        firsts, places[order] = order[is_new], np.cumsum(is_new, dtype=np.int32) - 1
    return firsts, places


def entered(stages: Array, time: Stage) -> int:
    """How many of these sorted stages have come. As Python's numbers, they compare exactly."""
    return bisect_right(stages, time, key=plain)


def label_array(names: Sequence[Generator]) -> Array:
    return np.fromiter(names, object, len(names))


def _vertex_numbers(facets: Any) -> tuple[Array, Array]:
    """The vertices in their order, and the numbers of those of all facets, one after another."""
    if isinstance(facets, np.ndarray) and facets.dtype.kind == "i":
        flat = np.asarray(facets).ravel()
    else:
        listed = list(chain.from_iterable(facets))
        try:
            flat = np.frombuffer(array("q", listed), np.int64)
        except (TypeError, OverflowError):
            names = sorted(map(plain, dict.fromkeys(listed)), key=natural_key)
            number = {name: k for k, name in enumerate(names)}
            return label_array(names), np.fromiter(map(number.__getitem__, listed), np.int32)
    if flat.min() >= 0 and flat.max() < len(flat):  # numbers that no vertex has do no harm
        return np.arange(int(flat.max()) + 1), flat.astype(np.int32)
    labels, numbers = np.unique(flat, return_inverse=True)
    return labels, numbers.astype(np.int32)


def tabled_complex(
    facets: Sequence[Any], stages: Sequence[Stage] | None
) -> SimplicialComplex | None:
    """The complex of these facets, or None if one of them or of their stages may be at fault."""
    try:
        with collector_paused():
            sizes = np.fromiter(map(len, facets), np.int64, len(facets))
            if sizes.min() == 0 or 2 ** int(sizes.max()) > MAX_SIMPLICES:
                return None
            labels, numbers = _vertex_numbers(facets)
    except TypeError:
        return None
    try:
        times = np.ones(len(sizes), np.int64) if stages is None else stage_array(stages)
        starts, given = sizes.cumsum() - sizes, []
        for size in range(1, sizes.max() + 1):
            chosen = np.flatnonzero(sizes == size)
            rows = numbers[np.add.outer(np.arange(size), starts[chosen])].T
            if (rows[:, 1:] <= rows[:, :-1]).any():
                rows = np.sort(rows, axis=1)
                if (rows[:, 1:] == rows[:, :-1]).any():
                    return None
            given.append((rows, times[chosen]))
        return TabledComplex(labels, given, stages is not None)
    except Clash:
        return None
