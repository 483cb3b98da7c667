"""The numbers in the fields of a text, however their decimals and thousands are marked."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...errors import InputError

_PLAIN = r"(?:\d++[.,]?\d*+|[.,]\d++)(?:e[-+]?\d++)?|inf|infinity|nan"
_GROUPED = r"[1-9]\d{0,2}(?P<group>[,.' ])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?"
NUMBER = re.compile(rf"[-+]?(?:{_PLAIN}|{_GROUPED})|true|false", re.IGNORECASE | re.ASCII)
_IN_GROUPS = re.compile(rf"[-+]?{_GROUPED}", re.ASCII)


class Row(NamedTuple):
    line: int
    fields: list[str]


def numbers(rows: list[Row]) -> np.ndarray:
    """All fields in reading order, as integers if they are, so that long ones keep their digits."""
    fields = [field for row in rows for field in row.fields]
    text = "".join(fields)
    if text.isascii() and not re.search("[_,tTlL]", text):
        with suppress(ValueError):
            return _array(fields)
    marks = str.maketrans({",": ".", " ": None, "'": None} | dict.fromkeys(_grouping(rows)))
    spelled = {"true": "1", "false": "0"}
    return _array([spelled.get(field.lower(), field).translate(marks) for field in fields])


def _array(fields: list[str]) -> np.ndarray:
    for dtype in (np.int64, np.uint64):
        with suppress(ValueError, OverflowError):
            return np.fromiter(map(int, fields), dtype, len(fields))
    return np.fromiter(map(float, fields), np.float64, len(fields))


def _grouping(rows: list[Row]) -> str:
    """The mark, comma or point, that separates thousands, if one does.

    1,200.5 and 1.200,5 can mean one thing only, and settle it for the file. 1,200 alone does not.
    """
    first: dict[str, str] = {}  # each use of a mark, with the place where it first shows
    for line, fields in rows:
        for column, field in enumerate(fields, 1):
            if not (number := NUMBER.fullmatch(field)):
                fault = f"{field[:30]!r} is not a number" if field else "the value is missing"
                raise InputError(f"line {line}, column {column}: {fault}")
            for mark in filter(field.__contains__, ",."):
                if number["group"] == mark:
                    use = "group"
                else:
                    is_open = not number["group"] and _IN_GROUPS.fullmatch(field)
                    use = "either" if is_open else "decimal"
                if use + mark not in first:
                    first[use + mark] = f"line {line}, column {column}: {field[:30]!r}"
    for mark, other in (",.", ".,"):
        if f"group{mark}" in first:
            if clash := first.get(f"decimal{mark}") or first.get(f"group{other}"):
                raise InputError(f"{clash} has other decimals than {first[f'group{mark}']}")
            return mark
    commas = first.get("either,") or first.get("decimal,")
    if commas and ("decimal," not in first or first.keys() & {"decimal.", "either."}):
        raise InputError(
            f"{commas} may have a decimal comma or a thousands separator; "
            "write numbers with a decimal point and no grouping"
        )
    return ""
