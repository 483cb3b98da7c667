"""Curves: the curves and numbers that sum a barcode up."""

from typing import Any

from ...bridge.declare import command
from ...bridge.numbers import Real
from ...bridge.pictures import Barcode


def _curve(barcode: Any, stages: list[Any] | None, values: Any) -> list[list[Any]]:
    points = barcode.stages.tolist() if stages is None else stages
    return [list(pair) for pair in zip(points, values(points).tolist())]


@command("betti-curve")
def betti_curve(
    barcode: Barcode, degree: int, *, stages: list[Real] | None = None
) -> list[list[Any]]:
    """A list (stage Betti-number) for each of the STAGES, or wherever a bar is born or dies.

    > (betti-curve (barcode (image '(0 9 3) :filtration :sublevel)) 0)
    ((0 1) (3 2) (9 1))
    """
    return _curve(barcode, stages, lambda points: barcode.betti_curve(degree, points))


@command("euler-curve")
def euler_curve(barcode: Barcode, *, stages: list[Real] | None = None) -> list[list[Any]]:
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
