"""Comparing barcodes: distances, and the curves and numbers that sum a barcode up."""

from math import inf
from typing import Any

import kenzopy

from ...bridge.declare import Number, command, symbol
from ...bridge.pictures import Barcode, plain


def _distance(value: float) -> Any:
    return symbol(":infinity") if value == inf else value


def _curve(barcode: Any, stages: list[Any] | None, values: Any) -> list[list[Any]]:
    points = barcode.stages.tolist() if stages is None else stages
    return [list(pair) for pair in zip(points, values(plain(points)).tolist())]


@command("bottleneck-distance")
def bottleneck_distance(a: Barcode, b: Barcode, degree: int) -> Any:
    """The largest move in the best matching of the bars of one DEGREE of the barcodes A and B.

    A bar moves onto a bar of the other barcode, or by half its length to nothing. Unequal numbers
    of endless bars give :INFINITY. Torsion bars are left out.

    > (bottleneck-distance (barcode (image '(0 9 3) :filtration :sublevel))
                           (barcode (image '(1 9 5) :filtration :sublevel)) 0)
    2.0d0
    """
    return _distance(kenzopy.bottleneck_distance(a, b, degree))


@command("wasserstein-distance")
def wasserstein_distance(a: Barcode, b: Barcode, degree: int, *, order: Number = 1) -> Any:
    """As `bottleneck-distance`, but every move counts: it is their norm of this ORDER.

    > (wasserstein-distance (barcode (image '(0 9 3) :filtration :sublevel))
                            (barcode (image '(1 9 5) :filtration :sublevel)) 0)
    3.0d0
    """
    return _distance(kenzopy.wasserstein_distance(a, b, degree, plain(order)))


@command("distance-matrix")
def distance_matrix(
    barcodes: list[Barcode], degree: int, *, order: Number | None = None
) -> list[list[Any]]:
    """The rows of bottleneck distances between BARCODES, or of Wasserstein distances of an ORDER.

    > (distance-matrix (list (barcode (image '(0 9 3) :filtration :sublevel))
                             (barcode (image '(1 9 5) :filtration :sublevel))) 0)
    ((0.0d0 2.0d0) (2.0d0 0.0d0))
    """
    matrix = kenzopy.distance_matrix(barcodes, degree, inf if order is None else plain(order))
    return [list(map(_distance, row)) for row in matrix.tolist()]


@command("betti-curve")
def betti_curve(
    barcode: Barcode, degree: int, *, stages: list[Number] | None = None
) -> list[list[Any]]:
    """A list (stage Betti-number) for each of the STAGES, or wherever a bar is born or dies.

    > (betti-curve (barcode (image '(0 9 3) :filtration :sublevel)) 0)
    ((0 1) (3 2) (9 1))
    """
    return _curve(barcode, stages, lambda points: barcode.betti_curve(degree, points))


@command("euler-curve")
def euler_curve(barcode: Barcode, *, stages: list[Number] | None = None) -> list[list[Any]]:
    """A list (stage Euler-characteristic) for each of the STAGES, or wherever the bars change.

    > (euler-curve (barcode (image '((1 1 1) (1 7 1) (1 1 1)) :filtration :sublevel)))
    ((1 0) (7 1))
    """
    return _curve(barcode, stages, barcode.euler_curve)


@command("persistent-entropy")
def persistent_entropy(barcode: Barcode, degree: int) -> float:
    """The entropy, in nats, of the lengths of the finite free bars of one DEGREE.

    > (persistent-entropy (barcode (image '(0 9 3 9 3) :filtration :sublevel)) 0)
    0.6931471805599453d0
    """
    return float(barcode.entropy(degree))
