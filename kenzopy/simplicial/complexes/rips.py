"""The Vietoris-Rips complex of points, or of a matrix of distances."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations
from math import inf, isclose, sqrt
from numbers import Real
from typing import Any

from ...algebra.filtrations import Stage
from ...arguments import plain, require_integer, typed
from ...errors import InputError, shown
from ..sets import SimplicialSet
from .cliques import Neighbours, few_cliques
from .tuples import SimplicialComplex

Table = list[list[Stage]]

MAX_COORDINATE = 1e150  # the squares must stay finite
_FEW_POINTS = 150
_ROUNDING = 1e-6  # how far a matrix may be from symmetric, in proportion


@typed
def rips_complex(
    points: Any = None,
    max_dimension: int = 2,
    *,
    threshold: float | None = None,
    distance_matrix: Any = False,
) -> SimplicialSet:
    """The complex on the vertices 0, 1, … in which a simplex enters at its diameter.

    `points` has a row of coordinates for each vertex. With `distance_matrix=True` the rows hold
    distances instead, as a square or its lower triangle; the matrix may also be given as
    `distance_matrix` itself. An edge of length inf or above `threshold` never enters.

    The simplices of dimension `max_dimension` are there to end the bars of the degree below. A
    barcode stops at that degree unless it is asked for more, and then they need not be listed.

    >>> square = rips_complex([(0, 0), (3, 0), (3, 4), (0, 4)])
    >>> square.barcode().bars(1)
    [Bar(degree=1, birth=4.0, death=5.0, order=0)]
    """
    require_integer(max_dimension, 0, "the maximum dimension")
    limit = inf if threshold is None else plain(threshold)
    if not limit >= 0:
        raise InputError(f"the threshold must be 0 or more, not {threshold!r}")
    is_flag = not isinstance(distance_matrix, Iterable)
    if is_flag == (points is None):
        raise InputError("a Rips complex needs either points or a distance matrix")
    given, is_matrix = (points, bool(distance_matrix)) if is_flag else (distance_matrix, True)
    complex = _complex(given, is_matrix, limit, max_dimension)
    complex.name, complex.last_barcode_degree = "Rips complex", max(max_dimension - 1, 0)
    return complex


def _complex(given: Any, is_matrix: bool, limit: Stage, top: int) -> SimplicialComplex:
    if hasattr(given, "to_numpy"):
        given = given.to_numpy()
    if is_sparse := hasattr(given, "tocoo"):
        given = given if is_matrix else given.toarray()
    elif not _is_list(given):
        raise InputError(f"a Rips complex needs a list of rows of numbers, not {shown(given)}")
    elif not hasattr(given, "shape"):
        given = list(given)
    if (is_sparse and is_matrix) or len(given) > _FEW_POINTS:
        from .rips_edges import complex_of_array

        if large := complex_of_array(given, is_matrix, limit, top, MAX_COORDINATE):
            return large
    rows = _checked_matrix(_rows(given)) if is_matrix else _checked_points(_rows(given))
    if len(rows) <= _FEW_POINTS:
        zero = rows[0][0] if is_matrix and rows else 0.0
        if small := few_cliques(_neighbours(rows, is_matrix, limit), top, zero):
            return small
    from .rips_edges import complex_of_rows

    return complex_of_rows(rows, is_matrix, limit, top)


def _is_list(value: object) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "shape", None) == ()
    return isinstance(value, Iterable) and not is_scalar


def _rows(given: Any) -> Table:
    """Lists of plain numbers. A bare number is a row of one."""
    rows = []
    for i, row in enumerate(given.tolist() if hasattr(given, "tolist") else given):
        values = row if _is_list(row) else [row]
        rows.append(list(map(plain, values)))
        for x in rows[-1]:
            if not isinstance(x, Real) or x != x:
                raise InputError(f"row {i} holds {shown(x)}, which is not a number")
    return rows


def _checked_points(rows: Table) -> Table:
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"point {i} has {len(row)} coordinates, and point 0 has {len(rows[0])}"
            )
        if not all(abs(x) < MAX_COORDINATE for x in row):
            raise InputError(f"point {i} has a coordinate that is infinite or too large")
    return [list(map(float, row)) for row in rows]


def _checked_matrix(rows: Table) -> Table:
    """The whole square. Where rounding has made two entries differ, the upper one counts."""
    size = len(rows)
    if any(all(len(row) == i + extra for i, row in enumerate(rows)) for extra in (0, 1)):
        rows = [[*row, 0][: i + 1] + [x[i] for x in rows[i + 1 :]] for i, row in enumerate(rows)]
    for i, row in enumerate(rows):
        if len(row) != size:
            raise InputError(
                f"the distance matrix has {size} rows, but row {i} has {len(row)} entries"
            )
    scale = max((x for row in rows for x in row if x != inf), default=0)
    for i, row in enumerate(rows):
        if abs(row[i]) > _ROUNDING * scale:
            raise InputError(f"the distance from point {i} to itself is {row[i]}, not 0")
        row[i] = type(row[i])()
        for j in range(i):
            if row[j] < 0 or rows[j][i] < 0:
                raise InputError(f"the distance between the points {j} and {i} is negative")
            if not isclose(row[j], rows[j][i], abs_tol=_ROUNDING * scale):
                raise InputError(
                    f"the distance matrix is not symmetric: row {j} has {rows[j][i]} in column "
                    f"{i}, and row {i} has {row[j]} in column {j}"
                )
    return rows


def _distance(one: Sequence[float], other: Sequence[float]) -> float:
    """Summed in order, as in the kernel, so that small and large complexes round alike."""
    return sqrt(reduce(lambda total, x: total + x * x, map(float.__sub__, one, other), 0.0))


def _neighbours(rows: Table, is_matrix: bool, limit: Stage) -> Neighbours:
    neighbours: Neighbours = {i: {} for i in range(len(rows))}
    for i, j in combinations(neighbours, 2):
        length = rows[i][j] if is_matrix else _distance(rows[i], rows[j])
        if length <= limit and length != inf:
            neighbours[i][j] = neighbours[j][i] = length
    return neighbours
