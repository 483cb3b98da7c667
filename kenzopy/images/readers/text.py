"""Matrices in text, as people, spreadsheets and programs write them, and Perseus files."""

import csv
import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO, NamedTuple

import numpy as np

from ... import progress
from ...errors import InputError, LimitError
from ...files import decode_text
from .pixels import MAX_AXES, Pixels, check_shape

MAX_TEXT_BYTES = 256 << 20

_NUMBER = re.compile(
    r"[-+]?(?:(?:\d++[.,]?\d*+|[.,]\d++)(?:e[-+]?\d++)?|inf|infinity|nan)|true|false",
    re.IGNORECASE | re.ASCII,
)
_CONTENT = re.compile(r'[^\s,;|"]')
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_NEARLY = re.compile(r"[-+(]?\d[\d., ]*[-)%]?|n/?a|null|none|#.*|[-?.]", re.IGNORECASE)
_PLAIN_SIGNS = {"\u2212": "-", "\u2013": "-", "\u221e": "inf", "\u00a0": " ", "\u202f": " "}
_PLAIN_SIGNS |= {"\u201c": '"', "\u201d": '"', "\ufeff": "", "\u200b": "", "\x1a": ""}
_PLAIN_SIGNS |= {"[": " ", "]": " "}


class _Row(NamedTuple):
    line: int
    fields: list[str]


def read_matrix(stream: BinaryIO, name: str) -> Pixels:
    """The numbers in a text file: one row to a line, or the dense cubical format of Perseus."""
    rows = _without_headings(_split(_lines(stream)), name)
    if len(rows[0].fields) == 1:
        if digits := _unseparated_digits(rows):
            rows = digits
        elif pixels := _perseus(rows, name):
            return pixels
    width = len(rows[0].fields)
    for row in rows:
        if len(row.fields) != width:
            _numbers([row])  # a line of prose is better named for its words than for its length
            raise InputError(
                f"line {row.line} has {len(row.fields)} values, but line {rows[0].line} has {width}"
            )
    return Pixels(_numbers(rows).reshape(len(rows), width))


def _lines(stream: BinaryIO) -> list[tuple[int, str]]:
    """The numbered lines that hold more than separators and comments."""
    data = stream.read(MAX_TEXT_BYTES + 1)
    if re.search(r"[\0-\x08]", decode_text(data[:4096])[:1000]):
        raise InputError(
            "it is not a PNG, JPEG, BMP, GIF, WebP, TIFF, Netpbm, NIfTI, DIPHA, .npy or text file"
        )
    if len(data) > MAX_TEXT_BYTES:
        raise LimitError(f"a text file may have {MAX_TEXT_BYTES >> 20} MB; save it as .npy")
    text = decode_text(data)
    if re.search(r"\]\s*+,?\s*+\[", text) and "\n" not in text.strip():
        text = re.sub(r"\]\s*+,?\s*+\[", "\n", text)  # nested lists on one line
    for sign, plain in _PLAIN_SIGNS.items():
        text = text.replace(sign, plain)
    # A spreadsheet's #N/A or #DIV/0! is a missing value, which must not pass for a comment.
    text = re.sub(r"(?m)(?:#(?![A-Z/0]+[!?]|N/A)|^%|^//|^```).*", "", text)
    lines = enumerate(text.split("\n"), 1)
    return [(number, line) for number, line in lines if _CONTENT.search(line)]


def _split(lines: list[tuple[int, str]]) -> list[_Row]:
    # Titles and footnotes have punctuation of their own, so only lines of numbers are asked.
    sample = [line for _, line in lines[-50:]]
    split = _splitter([line for line in sample if _mostly_numbers(line)] or sample)
    rows = [_Row(number, split(line)) for number, line in lines]
    for _, fields in rows:
        while fields and not fields[-1]:
            fields.pop()
    return [row for row in rows if row.fields]


def _mostly_numbers(line: str) -> bool:
    words = re.findall(r'[^\s,;|"]+', line[:1000])
    return 2 * sum(bool(_NUMBER.fullmatch(word)) for word in words) > len(words)


def _splitter(sample: list[str]) -> Callable[[str], list[str]]:
    text = re.sub(r'"[^"\n]*"', "0", "\n".join(line.strip().rstrip(";") for line in sample))
    spaced = re.search(r"\d +[-+]?\d", text) and not re.search(r",\s|\s,", text)
    separators = [mark for mark in ";|" if mark in text]
    if "\t" in text and not re.search(r",\t|\d +[-+]?\d", text):
        # Tabs that only align columns come in runs; in a table, a run is an empty cell.
        aligned = len({line.strip().count("\t") for line in sample}) > 1
        separators += [] if aligned else ["\t"]
    elif "," in text and not spaced:
        separators.append(",")

    def split(line: str) -> list[str]:
        line = line.rstrip().rstrip(";")
        if not separators:
            return line.replace('"', " ").split()
        if '"' in line:
            fields = next(csv.reader([line], delimiter=separators[0], skipinitialspace=True))
        else:
            fields = line.split(separators[0])
        return [field.strip() for field in fields]

    return split


def _without_headings(rows: list[_Row], name: str) -> list[_Row]:
    """The rows without titles, column names, row labels and an empty margin."""
    start = next((k for k, row in enumerate(rows) if _is_data(row.fields, rows[-1].fields)), None)
    if start is None:
        raise InputError("it holds no rows of numbers" if rows else "it holds no pixels")
    heading, rows = rows[start - 1].fields if start else [], rows[start:]
    while all(row.fields[:1] == [""] for row in rows):
        rows, heading = [_Row(line, fields[1:]) for line, fields in rows], heading[1:]
    first = rows[0].fields
    counted = [str(k) for k in range(len(first))]
    if len(rows) > 1 and first[0] == "" and first[1:] in (counted[:-1], counted[1:]):
        heading, rows = first, rows[1:]  # a data frame with numbered columns
    elif len(rows) > 1 and len(first) > 3 and first == counted:
        progress.notice(
            f"{name}: line {rows[0].line} (0, 1, 2, ...) is read as pixels; "
            "delete it if it numbers the columns"
        )
    width, labels = len(rows[0].fields), [row.fields[0] for row in rows]
    unnamed = len(heading) == width and heading[0] == ""
    one_name_short = 1 < len(heading) == width - 1 and labels == [
        str(k + 1) for k in range(len(rows))
    ]
    worded = len(rows) > 1 and all(label and not _NUMBER.fullmatch(label) for label in labels)
    if width > 1 and (unnamed or one_name_short or worded):
        rows = [_Row(line, fields[1:]) for line, fields in rows]
    if not rows[0].fields:
        raise InputError(f"line {rows[0].line} has a label and no values")
    return rows


def _is_data(fields: list[str], last: list[str]) -> bool:
    """A row with slips or gaps is still data, so that it is reported and not skipped."""
    filled = [field for field in fields if field]
    numbers = sum(bool(_NUMBER.fullmatch(field) or _NEARLY.fullmatch(field)) for field in filled)
    return 2 * numbers + (len(fields) == len(last)) > max(len(filled), 1)


def _unseparated_digits(rows: list[_Row]) -> list[_Row] | None:
    """Lines such as 0110 are rows of pixels, since nobody writes numbers so."""
    words = [" ".join(row.fields) for row in rows]
    if len(words[0]) < 2 or not all(word.isdigit() for word in words):
        return None
    bits = len(words[0]) > 3 and not any(word.strip("01") for word in words)
    padded = any(word[0] == "0" and len(word) > 1 for word in words)
    if padded or (bits and len(set(map(len, words))) == 1):
        return [_Row(row.line, list(word)) for row, word in zip(rows, words)]
    return None


def _perseus(rows: list[_Row], name: str) -> Pixels | None:
    """The dimension, the sizes (negative if periodic), then the values, first axis fastest."""
    head = [field for row in rows[: MAX_AXES + 1] for field in row.fields]
    dimension = int(head[0]) if re.fullmatch(r"[0-9]{1,2}", head[0]) else 0
    words = head[1 : dimension + 1]
    if not 1 <= dimension == len(words) <= MAX_AXES:
        return None
    if not all(re.fullmatch(r"-?[1-9][0-9]{0,17}", word) for word in words):
        return None
    sizes = [int(word) for word in words]
    shape = [abs(size) for size in sizes]
    found = sum(len(row.fields) for row in rows) - dimension - 1
    if found != math.prod(shape):
        mismatch = f"Perseus header promises {math.prod(shape)} values and {found} follow"
        if re.search(r"perseus|\.pers?$", name.replace("\\", "/").rpartition("/")[2].lower()):
            check_shape(shape)
            raise InputError(f"its {mismatch}")
        if dimension <= 4 and min(shape) > 1:
            progress.notice(f"{name} is read as a column of numbers; as a {mismatch}")
        return None
    values = _numbers(rows)[dimension + 1 :].reshape(shape, order="F")
    # Perseus has positive integer times and -1 for a missing cube. GUDHI has any number and inf.
    if values.dtype.kind == "i" and (values == -1).any() and (values[values != -1] > 0).all():
        progress.notice(f"{name}: as in Perseus, a cube of value -1 never enters")
        values = np.where(values == -1, np.inf, values)
    periodic = tuple(size < 0 for size in sizes)
    return Pixels(values, periodic=periodic if any(periodic) else None)


def _numbers(rows: list[_Row]) -> np.ndarray:
    """All fields in reading order, as integers if they are, so that long ones keep their digits."""
    fields = [field for row in rows for field in row.fields]
    text = " ".join(fields)
    if not text.isascii() or re.search("[_,tTlL]", text):
        _check_fields(rows, points="." in text)
        spelled = {"true": "1", "false": "0"}
        fields = [spelled.get(field.lower(), field).replace(",", ".") for field in fields]
    for dtype in (np.int64, np.uint64):
        with suppress(ValueError, OverflowError):
            return np.fromiter(map(int, fields), dtype, len(fields))
    try:
        return np.fromiter(map(float, fields), np.float64, len(fields))
    except ValueError:
        _check_fields(rows, points=False)
        raise


def _check_fields(rows: list[_Row], points: bool) -> None:
    """Name the first field that is not a number, or whose comma may not be a decimal one."""
    doubtful, decimal_commas = None, False
    for line, fields in rows:
        for column, field in enumerate(fields, 1):
            if not _NUMBER.fullmatch(field):
                fault = f"{field[:30]!r} is not a number" if field else "the value is missing"
                raise InputError(f"line {line}, column {column}: {fault}")
            if "," in field:
                doubtful = doubtful or f"line {line}, column {column}: {field[:30]!r}"
                decimal_commas = decimal_commas or not _THOUSANDS.fullmatch(field)
    if doubtful and (points or not decimal_commas):
        raise InputError(
            f"{doubtful} may have a decimal comma or a thousands separator; "
            "write numbers with a decimal point and no grouping"
        )
