"""Distances: how far apart two barcodes are."""

from math import inf
from typing import Any, Literal

import kenzopy

from ...bridge.declare import command
from ...bridge.numbers import Real, or_infinity
from ...bridge.pictures import Barcode

Order = Real | Literal["infinity"]


def _power(order: Order) -> float:
    return inf if isinstance(order, str) else order


@command("bottleneck-distance")
def bottleneck_distance(a: Barcode, b: Barcode, degree: int) -> Any:
    """The largest move in the best matching of the bars of one DEGREE of the barcodes A and B.

    A bar moves onto a bar of the other barcode, or by half its length to nothing. Unequal numbers
    of endless bars give :INFINITY. Torsion bars are left out.

    > (bottleneck-distance (barcode (image '(0 9 3) :filtration :sublevel))
                           (barcode (image '(1 9 5) :filtration :sublevel)) 0)
    2.0d0
    """
    return or_infinity(kenzopy.bottleneck_distance(a, b, degree))


@command("wasserstein-distance")
def wasserstein_distance(a: Barcode, b: Barcode, degree: int, *, order: Order = 1) -> Any:
    """As `bottleneck-distance`, but every move counts: it is their norm of this ORDER.

    > (wasserstein-distance (barcode (image '(0 9 3) :filtration :sublevel))
                            (barcode (image '(1 9 5) :filtration :sublevel)) 0)
    3.0d0
    """
    return or_infinity(kenzopy.wasserstein_distance(a, b, degree, _power(order)))


@command("distance-matrix")
def distance_matrix(
    barcodes: list[Barcode], degree: int, *, order: Order = "infinity"
) -> list[list[Any]]:
    """The rows of bottleneck distances between BARCODES, or of Wasserstein distances of an ORDER.

    > (distance-matrix (list (barcode (image '(0 9 3) :filtration :sublevel))
                             (barcode (image '(1 9 5) :filtration :sublevel))) 0)
    ((0.0d0 2.0d0) (2.0d0 0.0d0))
    """
    matrix = kenzopy.distance_matrix(barcodes, degree, _power(order))
    return [list(map(or_infinity, row)) for row in matrix.tolist()]
