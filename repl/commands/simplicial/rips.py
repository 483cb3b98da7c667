"""Rips complexes: filtered spaces from points or from their distances."""

from typing import Annotated, Any, Literal

from kenzopy.simplicial.complexes.rips import rips_complex
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.declare import MISSING, Array, Cons, Conversion, Natural, command, items, string_text
from ...bridge.pictures import plain
from ...bridge.stages import Stage


def _rows(value: Any) -> Any:
    if type(value) is Array and string_text(value) is None:
        return plain(value)
    if value is None or type(value) is Cons:
        return [[] if row is None else plain(row) for row in items(value)]
    return MISSING


Rows = Annotated[Any, Conversion("a list of rows of numbers, or an array", _rows)]


@command("rips-complex")
def rips(
    points: Rows,
    *,
    max_dimension: Natural = 2,
    threshold: Stage | Literal["infinity"] | None = None,
    distance_matrix: bool = False,
) -> SimplicialSet:
    """The complex on the vertices 0, 1 and so on in which a simplex enters at its diameter.

    POINTS has the coordinates of each vertex. With DISTANCE-MATRIX it has their distances, as a
    square or its lower triangle. An edge of length :INFINITY or above THRESHOLD never enters. The
    barcode stops one degree below MAX-DIMENSION, and so the top simplices need not be listed.

    > (bars (barcode (rips-complex '((0 0) (3 0) (3 4) (0 4)))) :degree 1)
    (#<BAR [4, 5) Z in degree 1>)
    > (homology-group (rips-complex '(() (1) (2 1) (1 2 1)) :distance-matrix t :threshold 1) 1)
    Z
    """
    limit = None if threshold == "infinity" else threshold
    return rips_complex(points, max_dimension, threshold=limit, distance_matrix=distance_matrix)
