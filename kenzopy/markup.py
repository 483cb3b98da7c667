"""What plots and the displays in notebooks share: a colour for each degree, and tables in HTML."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from .errors import KenzopyError

Value = TypeVar("Value")

# After Okabe and Ito, whose colours stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7f3fbf", "#b5a800")
TORSION_COLOUR = "#c1121f"


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def quickly(compute: Callable[[], Value]) -> Value | None:
    """A value, or None if it fails or takes long: to look at an object must cost little."""
    from .budget import limits

    try:
        with limits(3):
            return compute()
    except KenzopyError:
        return None


def html_table(caption: str, rows: Sequence[Sequence[str]]) -> str:
    """A table under a caption of plain text. Cells are HTML, and one alone spans its row."""
    from html import escape

    width = max(map(len, rows), default=1)
    lines = [f"<p><b>{escape(caption)}</b></p>", "<table>"]
    for row in rows:
        span = f' colspan="{width}"' * (len(row) == 1)
        start = f'<td{span} style="text-align:left;padding:1px 8px">'
        lines.append(f"<tr>{''.join(f'{start}{cell}</td>' for cell in row)}</tr>")
    return "\n".join([*lines, "</table>"])
