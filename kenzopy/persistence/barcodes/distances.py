"""How far apart two barcodes are.

A matching pairs some bars of one with bars of the other. A pair costs the larger of the gaps
between its births and between its deaths, and a bar that is left alone costs half its length.
"""

from collections.abc import Sequence
from itertools import combinations
from math import comb, inf

import numpy as np
from numpy.typing import NDArray

from ... import progress
from ...arguments import typed
from ...errors import InputError
from .barcode import Barcode
from .tables import BarTable


@typed
def bottleneck_distance(a: Barcode, b: Barcode, degree: int) -> float:
    """The least, over all matchings of the bars of one degree, of the largest cost.

    Endless bars match only each other, so unequal numbers of them give inf. Torsion bars are left
    out: to let torsion count, compare barcodes over a prime field.

    >>> import kenzopy as kz
    >>> a, b = (kz.image(x, filtration="sublevel").barcode() for x in ([0, 9, 3], [1, 9, 5]))
    >>> bottleneck_distance(a, b, 0)
    2.0
    """
    return wasserstein_distance(a, b, degree, inf)


@typed
def wasserstein_distance(a: Barcode, b: Barcode, degree: int, order: float = 1) -> float:
    """The least, over all matchings of the bars of one degree, of (Σ cost^order)^(1/order).

    Endless and torsion bars are treated as in `bottleneck_distance`, which is the order inf.

    >>> import kenzopy as kz
    >>> a, b = (kz.image(x, filtration="sublevel").barcode() for x in ([0, 9, 3], [1, 9, 5]))
    >>> wasserstein_distance(a, b, 0), round(wasserstein_distance(a, b, 0, order=2), 3)
    (3.0, 2.236)
    """
    from .matchings import Diagram, bottleneck, cheapest_moves

    if not order >= 1:
        raise InputError(f"the order of a Wasserstein distance is at least 1, not {order}")
    if a.descending != b.descending and a and b:
        raise InputError(
            "the stages of one barcode ascend and those of the other descend, so they have no "
            "distance: compute both with the same kind of filtration"
        )
    first, second = (-x.diagram(degree) if x.descending else x.diagram(degree) for x in (a, b))
    if (gaps := _endless_gaps(first, second)) is None:
        return inf
    diagrams = [Diagram(x[np.isfinite(x).all(axis=1)]) for x in (first, second)]
    if order == inf:
        return float(gaps.max(initial=bottleneck(*diagrams)))
    moves, counts = cheapest_moves(diagrams[0], diagrams[1], float(order))
    moves, counts = np.r_[moves[counts > 0], gaps], np.r_[counts[counts > 0], np.ones(len(gaps))]
    unit = 1.0 if order == 1 else moves.max(initial=0) or 1.0  # so that no power overflows
    return float(unit * (counts @ (moves / unit) ** float(order)) ** (1 / order))


def _endless_gaps(
    first: NDArray[np.float64], second: NDArray[np.float64]
) -> NDArray[np.float64] | None:
    """The costs of the bars with an infinite end, which match in order; None if they cannot."""
    gaps = []
    for kind in [False, True], [True, False], [True, True]:
        ours, theirs = (
            np.sort(np.where(kind, 0, x[(np.isinf(x) == kind).all(axis=1)]).sum(axis=1))
            for x in (first, second)
        )
        if len(ours) != len(theirs):
            return None
        gaps.append(np.abs(ours - theirs))
    return np.concatenate(gaps)


def bare(barcode: Barcode) -> Barcode:
    """What a distance needs of a barcode. It does not hold the picture, or look for pixels."""
    tables = {
        degree: BarTable(table.births, table.deaths, table.endless, table.orders)
        for degree, table in barcode.tables.items()
    }
    bars = Barcode(None, tables, barcode.coefficients)
    bars.descending, bars.max_degree = barcode.descending, barcode.max_degree
    return bars


@typed
def distance_matrix(
    barcodes: Sequence[Barcode], degree: int, order: float = inf
) -> NDArray[np.float64]:
    """The distances between all barcodes: bottleneck, or Wasserstein if an `order` is given.

    >>> import kenzopy as kz
    >>> pits = [kz.image([0, 9, k], filtration="sublevel").barcode() for k in (3, 4, 9)]
    >>> distance_matrix(pits, 0).tolist()
    [[0.0, 1.0, 3.0], [1.0, 0.0, 2.5], [3.0, 2.5, 0.0]]
    """
    barcodes = list(barcodes)
    matrix, total = np.zeros((len(barcodes), len(barcodes))), comb(len(barcodes), 2)
    for done, (i, j) in enumerate(combinations(range(len(barcodes)), 2), 1):
        matrix[i, j] = matrix[j, i] = wasserstein_distance(barcodes[i], barcodes[j], degree, order)
        progress.advance("distances", done, total)
    return matrix
