"""Barcodes summed up in arrays. Torsion bars have rank zero, so they count for nothing."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...errors import InputError
from .barcode import Barcode
from .tables import BarTable


def changes(barcode: Barcode) -> NDArray[Any]:
    """The births and the deaths, each once, in the order in which they pass."""
    tables = filter(len, barcode.tables.values())
    ends = [end for table in tables for end in (table.births, table.deaths[~table.endless])]
    stages = np.unique(np.concatenate(ends or [np.empty(0)]))
    return stages[::-1] if barcode.descending else stages


def alive(table: BarTable | None, stages: ArrayLike, descending: bool) -> NDArray[np.int64]:
    """For each stage, the number of free bars that are born by then and not yet dead."""
    try:
        points = np.asarray(stages)
        are_numbers = points.dtype.kind in "iufO" and not np.isnan(points.astype(float)).any()
    except (TypeError, ValueError):
        are_numbers = False
    if not are_numbers:
        raise InputError(f"the stages of a curve must be numbers, not {stages!r}")
    if table is None:
        return np.zeros(points.shape, np.int64)

    def passed(ends: NDArray[Any]) -> NDArray[np.int64]:
        if descending:
            return len(ends) - np.searchsorted(np.sort(ends), points, "left")
        return np.searchsorted(np.sort(ends), points, "right")

    free = table.free()
    return passed(free.births) - passed(free.deaths[~free.endless])


def entropy(table: BarTable | None) -> float:
    """The Shannon entropy, in nats, of the lengths of the finite free bars."""
    lengths = np.empty(0) if table is None else table.free().lengths()
    lengths = lengths[np.isfinite(lengths) & (lengths > 0)]
    shares = lengths / lengths.max(initial=0)  # so that the sum cannot overflow
    shares = shares[shares > 0] / shares.sum()
    return abs(float(shares @ np.log(shares)))
