"""The few rows that stand for a barcode of any size, on a terminal or in a plot."""

from collections.abc import Sequence, Sized
from typing import NamedTuple

import numpy as np

from ...algebra.filtrations import Stage
from .tables import BarTable, exact_array


class Row(NamedTuple):
    """`times` equal bars. `death` is None if they are endless."""

    birth: Stage
    death: Stage | None
    order: int
    times: int

    @property
    def label(self) -> str:
        """What the extent of the bars does not show: their torsion and their number."""
        return f"Z/{self.order} " * bool(self.order) + f"x{self.times}" * (self.times > 1)


def digest(
    table: BarTable, limit: int, descending: bool = False, weights: Sequence[int] | None = None
) -> list[Row]:
    """At most `limit` distinct bars, by birth: the longest, with a share kept for torsion.

    With `weights`, each entry of the table stands for that many bars.
    """
    if not len(table):
        return []
    orders = table.all_orders
    deaths = np.where(table.endless, table.births, table.deaths)
    by_birth = np.lexsort((orders, deaths, table.births))
    changes = np.zeros(len(table) - 1, bool)
    for column in (orders[by_birth], deaths[by_birth], table.births[by_birth]):
        changes |= column[1:] != column[:-1]
    starts = np.flatnonzero(np.r_[True, changes])
    distinct, times = table.select(by_birth[starts]), np.diff(np.r_[starts, len(table)])
    if weights is not None:
        times = np.add.reduceat(np.array(weights)[by_birth], starts)
    orders, lengths = orders[by_birth[starts]], distinct.lengths()
    longest = np.argsort(-lengths, kind="stable")
    torsion = longest[orders[longest] != 0][: limit // 4]
    chosen = np.r_[torsion, longest[~np.isin(longest, torsion)]][:limit]
    shown = distinct.select(chosen)
    columns = shown.births, shown.deaths, shown.endless, orders[chosen], times[chosen]
    rows = [
        Row(birth, None if endless else death, order, count)
        for birth, death, endless, order, count in zip(*(column.tolist() for column in columns))
    ]
    direction = -1 if descending else 1
    return sorted(
        rows,
        key=lambda row: (
            direction * row.birth,
            -np.inf if row.death is None else -direction * row.death,
            row.order,
        ),
    )


def joined(one: list[Row], other: list[Row], limit: int, descending: bool) -> list[Row]:
    """The digest of two pieces of a degree, from theirs. It chooses no bar that they left out."""
    if not (one and other):
        return one or other
    births, deaths, orders, times = map(list, zip(*one, *other))
    ends = [birth if death is None else death for birth, death in zip(births, deaths)]
    endless = np.array([death is None for death in deaths])
    both = exact_array(births + ends).reshape(2, -1)
    return digest(
        BarTable(both[0], both[1], endless, exact_array(orders)), limit, descending, times
    )


def stage_text(stage: Stage) -> str:
    """A stage for the eye: an integer in full, any other number to six digits."""
    return str(int(stage)) if isinstance(stage, int) else f"{float(stage):.6g}"


def count_text(degree: int, table: Sized, rows: list[Row]) -> str:
    """A heading that says how many bars a degree has, and how many of them the rows show."""
    shown = sum(row.times for row in rows)
    text = f"degree {degree}: {len(table):,} bar{'s' * (len(table) != 1)}"
    longest = "longest" if shown == 1 else f"{shown:,} longest"
    return text if shown == len(table) else f"{text}, the {longest} shown"
