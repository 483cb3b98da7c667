"""The edges of a large Rips complex."""

from collections.abc import Sequence
from math import inf, sqrt
from typing import Any

import numpy as np

from ...algebra.filtrations import Stage
from ...compiled.jit import Array, call
from ...compiled.pauses import WORK_PER_CALL
from ...errors import InputError, LimitError
from ...persistence.barcodes.tables import exact_array
from .large_cliques import FlagComplex

MAX_EDGES = 60_000_000


def complex_of_array(
    given: Any, is_matrix: bool, limit: Stage, top: int, largest: float
) -> FlagComplex | None:
    """The complex of an array of plain numbers that is plainly right, or else None."""
    if hasattr(given, "tocoo"):
        return _complex(given.shape[0], *_sparse_edges(given, limit), top)
    try:
        table = np.asarray(given)
    except ValueError:  # the rows differ in length
        return None
    if table.ndim != 2 or table.dtype.kind not in "iuf" or table.dtype == np.uint64:
        return None
    table = table.astype(np.int64 if is_matrix and table.dtype.kind != "f" else float, copy=False)
    if is_matrix:
        is_square = table.shape[0] == table.shape[1] and not table.diagonal().any()
        if not (is_square and table.min() >= 0 and _is_symmetric(table)):
            return None
    elif not (np.abs(table) < largest).all():
        return None
    return _complex(len(table), *(_matrix_edges if is_matrix else _point_edges)(table, limit), top)


def _is_symmetric(table: Array) -> bool:
    return bool((table == table.T).all() or np.allclose(table, table.T, rtol=1e-9, atol=0))


def complex_of_rows(
    rows: Sequence[Sequence[Stage]], is_matrix: bool, limit: Stage, top: int
) -> FlagComplex:
    """The same from rows that have been checked."""
    if not is_matrix:
        return _complex(len(rows), *_point_edges(np.array(rows), limit), top)
    table = exact_array([x for row in rows for x in row]).reshape(len(rows), -1)
    return _complex(len(rows), *_matrix_edges(table, limit), top)


def _complex(count: int, ends: Array, lengths: Array, top: int) -> FlagComplex:
    return FlagComplex(np.arange(count), ends.astype(np.int32, copy=False), lengths, top)


def _require_few(edges: int) -> None:
    if edges > MAX_EDGES:
        raise LimitError(f"the Rips complex has over {MAX_EDGES:,} edges: give a lower threshold")


def _matrix_edges(table: Array, limit: Stage) -> tuple[Array, Array]:
    chosen = np.triu((table <= limit) & (table != inf), 1)
    _require_few(int(chosen.sum()))
    return np.argwhere(chosen), table[chosen]


def _sparse_edges(matrix: Any, limit: Stage) -> tuple[Array, Array]:
    """The stored entries are the edges, in either triangle or in both."""
    entries, count = matrix.tocoo(), matrix.shape[0]
    if matrix.shape != (count, count) or not count:
        raise InputError(f"a distance matrix is square and not empty, unlike one of {matrix.shape}")
    ends = np.sort(np.column_stack([entries.row, entries.col]), axis=1).astype(np.int64)
    lengths = entries.data.astype(float if entries.data.dtype.kind == "f" else np.int64)
    _, firsts, pairs = np.unique(ends @ [count, 1], return_index=True, return_inverse=True)
    is_loop = ends[:, 0] == ends[:, 1]
    for faults, fault in (
        (~(lengths >= 0), "is negative or not a number"),
        (is_loop & (lengths != 0), "is not 0"),
        (~np.isclose(lengths, lengths[firsts][pairs], rtol=1e-6, atol=0), "has two values"),
    ):
        if faults.any():
            one, other = ends[faults.argmax()]
            raise InputError(f"the distance between the points {one} and {other} {fault}")
    kept = firsts[(~is_loop & (lengths <= limit) & (lengths != inf))[firsts]]
    return ends[kept], lengths[kept]


def _point_edges(points: Array, limit: Stage) -> tuple[Array, Array]:
    """With the points in order along their widest axis, only a band of pairs can be near."""
    count, limit = len(points), float(limit)
    axis = points[:, np.ptp(points, axis=0).argmax()] if points.shape[1] else np.zeros(count)
    order = np.argsort(axis, kind="stable").astype(np.int32)
    reach = np.nextafter(axis[order] + limit * (1 + 1e-9), inf)
    stops = np.searchsorted(axis[order], reach, side="right")
    pairs, points = np.cumsum(stops - np.arange(count) - 1), np.ascontiguousarray(points[order])
    if limit == inf:
        _require_few(pairs[-1])
    room, start = WORK_PER_CALL // 16 + count, 0
    ends, lengths = [], []
    while start < count:
        stop = int(np.searchsorted(pairs, (pairs[start - 1] if start else 0) + room, side="right"))
        found = np.empty((room, 2), np.int32), np.empty(room)
        size = call(_near, (points, order, stops, start, stop, limit, *found), compiled=True)
        ends.append(found[0][:size].copy())
        lengths.append(found[1][:size].copy())
        _require_few(sum(map(len, lengths)))
        start = stop
    return np.concatenate(ends), np.concatenate(lengths)


def _near(
    points: Array,
    names: Array,
    stops: Array,
    start: int,
    stop: int,
    limit: float,
    ends: Array,
    lengths: Array,
) -> int:
    count = 0
    for i in range(start, stop):
        for j in range(i + 1, stops[i]):
            total = 0.0
            for k in range(points.shape[1]):
                gap = points[np.uint32(i), k] - points[np.uint32(j), k]
                total += gap * gap
            if sqrt(total) <= limit:
                ends[count, 0], ends[count, 1], lengths[count] = names[i], names[j], sqrt(total)
                count += 1
    return count
