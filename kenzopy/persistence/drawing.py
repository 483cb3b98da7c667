"""Barcodes drawn with characters."""

from math import isfinite
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .barcode import Barcode
    from .digest import Row

ROWS = 20
_WIDTH = 40


def barcode_text(barcode: "Barcode", limit: int = ROWS) -> str:
    """For each degree, at most `limit` rows. Equal bars share a row, and the longest are kept."""
    from .digest import count_text, digest, stage_text
    from .export import ring_name

    tables = {degree: table for degree, table in barcode.tables.items() if len(table)}
    digests = {n: digest(table, limit, barcode.descending) for n, table in tables.items()}
    rows = [row for found in digests.values() for row in found]
    lines = [f"Barcode over {ring_name(barcode.coefficients)}" + ": no bars" * (not rows)]
    ends = [float(end) for row in rows for end in (row.birth, row.death) if end is not None]
    stages = sorted(filter(isfinite, ends), reverse=barcode.descending) or [0.0]
    never = "-inf" if barcode.descending else "inf"

    def interval(row: "Row") -> str:
        return f"[{stage_text(row.birth)}, {never if row.death is None else stage_text(row.death)})"

    def column(stage: float) -> int:
        share = (stage / 2 - stages[0] / 2) / (stages[-1] / 2 - stages[0] / 2 or 1)
        return round(min(max(share, 0), 1) * (_WIDTH - 4)) if isfinite(stage) else 0

    def picture(row: "Row") -> str:
        start, stroke = column(float(row.birth)), "~" if row.order else "="
        if row.death is None:
            return " " * start + stroke * (_WIDTH - 1 - start) + ">"
        return " " * start + stroke * max(column(float(row.death)) - start, 1)

    margin = max((len(interval(row)) for row in rows), default=0)
    for degree, found in digests.items():
        lines.append(count_text(degree, tables[degree], found))
        lines += [
            f"  {interval(row):<{margin}}  {picture(row):<{_WIDTH}} {row.label}".rstrip()
            for row in found
        ]
    return "\n".join(lines)
