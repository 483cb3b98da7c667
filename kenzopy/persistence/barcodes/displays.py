"""Barcodes drawn with characters, for a terminal, and with HTML, for a notebook."""

from collections import Counter
from collections.abc import Iterable
from math import isfinite
from typing import TYPE_CHECKING, NamedTuple

from ...markup import TORSION_COLOUR, colour, html_table

if TYPE_CHECKING:
    from .barcode import Barcode
    from .digest import Row

ROWS = 20
_WIDTH = 40


class _Stroke(NamedTuple):
    """A row with its interval as text, and the columns at which it starts and stops."""

    row: "Row"
    interval: str
    start: float
    stop: float


def _layout(
    pieces: "Iterable[Barcode]", limit: int
) -> tuple[str, list[tuple[int, str, list[_Stroke]]]]:
    """The title, and each degree that has bars with its heading and its strokes."""
    from .coefficients import ring_name
    from .digest import count_text, digest, joined, stage_text

    counts, digests = Counter[int](), dict[int, list["Row"]]()
    for barcode in pieces:
        for n, table in barcode.tables.items():
            if len(table):
                counts[n] += len(table)
                more = digest(table, limit, barcode.descending)
                digests[n] = joined(digests.get(n, []), more, limit, barcode.descending)
    rows = [row for found in digests.values() for row in found]
    ends = [float(end) for row in rows for end in (row.birth, row.death) if end is not None]
    stages = sorted(filter(isfinite, ends), reverse=barcode.descending) or [0.0]

    def column(stage: float) -> float:
        share = (stage / 2 - stages[0] / 2) / (stages[-1] / 2 - stages[0] / 2 or 1)
        return min(max(share, 0), 1) * (_WIDTH - 4) if isfinite(stage) else 0

    def stroke(row: "Row") -> _Stroke:
        end = stage_text(barcode._never if row.death is None else row.death)
        stop = _WIDTH - 1 if row.death is None else column(float(row.death))
        return _Stroke(row, f"[{stage_text(row.birth)}, {end})", column(float(row.birth)), stop)

    title = f"Barcode over {ring_name(barcode.coefficients)}" + ": no bars" * (not rows)
    return title, [
        (n, count_text(n, range(counts[n]), found), list(map(stroke, found)))
        for n, found in digests.items()
    ]


def barcode_text(barcode: "Barcode", limit: int = ROWS) -> str:
    """For each degree, at most `limit` rows. Equal bars share a row, and the longest are kept."""
    return pieces_text([barcode], limit)


def pieces_text(pieces: "Iterable[Barcode]", limit: int = ROWS) -> str:
    """The same for a barcode that comes in pieces."""
    title, degrees = _layout(pieces, limit)
    margin = max((len(each.interval) for *_, strokes in degrees for each in strokes), default=0)
    lines = [title]
    for _, heading, strokes in degrees:
        lines.append(heading)
        for row, interval, start, stop in strokes:
            line = ("~" if row.order else "=") * max(round(stop) - round(start), 1)
            picture = " " * round(start) + line + ">" * (row.death is None)
            lines.append(f"  {interval:<{margin}}  {picture:<{_WIDTH}} {row.label}".rstrip())
    return "\n".join(lines)


def barcode_html(barcode: "Barcode") -> str:
    """The same rows as a table with coloured bars."""
    title, degrees = _layout([barcode], ROWS // 2)
    rows = []
    for degree, heading, strokes in degrees:
        rows.append([f"<b>{heading}</b>"])
        for row, interval, start, stop in strokes:
            ink = TORSION_COLOUR if row.order else colour(degree)
            bar = (
                f'<div style="margin-left:{9 * start:.0f}px;height:6px;background:{ink};'
                f'width:{max(9 * (stop - start), 2):.0f}px"></div>'
            )
            rows.append([interval, bar, "→ " * (row.death is None) + row.label.replace("x", "×")])
    return html_table(title, rows)
