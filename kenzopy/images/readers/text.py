"""Matrices in text, as people, spreadsheets and programs write them."""

import csv
import math
import re
from collections.abc import Callable, Sequence
from typing import BinaryIO

import numpy as np

from ... import progress
from ...errors import InputError, LimitError
from ...files import decode_text, read_at_most
from .pixels import Pixels
from .request import flag
from .text_numbers import NUMBER, Row, numbers
from .text_volumes import check_widths, homcloud, nested_lists, perseus

MAX_TEXT_BYTES = 256 << 20

_CONTENT = re.compile(r'[^\s,;|"]')
_NEARLY = re.compile(r"[-+(]?\d[\d., ]*[-)%]?|n/?a|null|none|#.*|[-?.]", re.IGNORECASE)
_PLAIN_SIGNS = {"\u2212": "-", "\u2013": "-", "\u221e": "inf", "\u00a0": " ", "\u202f": " "}
_PLAIN_SIGNS |= {"\u201c": '"', "\u201d": '"', "\ufeff": "", "\u200b": "", "\x1a": ""}
_PLAIN_SIGNS |= {"\u2019": "'", "\u2009": " "}
_PLAIN_SIGNS |= {chr(0xFEE0 + ord(sign)): sign for sign in "0123456789+-.,"}  # of full width
_MATLAB_LINE = re.compile(r"\[\s*+[^\s;]++ [^;]++;")
_SUMMARY = re.compile(r"(grand |sub|row |column )?(totals?|sum|summe|gesamt|mean|average)\W*", re.I)


def read_matrix(stream: BinaryIO, name: str, shape: Sequence[int] | None = None) -> Pixels:
    """The numbers in a text file: one row to a line, unless the text or the user gives a shape."""
    text = _text(stream)
    if nested := nested_lists(text):
        return nested if shape is None else _shaped(nested.values, shape)
    rows = _without_headings(_split(_lines(text)), name)
    if len(rows[0].fields) == 1 and (shape is None or len(rows) != math.prod(shape)):
        rows = _unseparated_digits(rows) or rows
    if shape is not None:
        return _shaped(numbers(rows), shape)
    if stated := (perseus if len(rows[0].fields) == 1 else homcloud)(rows, name):
        return stated
    check_widths(rows)
    _remark_on_blocks(rows, name)
    return Pixels(numbers(rows).reshape(len(rows), -1))


def _shaped(values: np.ndarray, shape: Sequence[int]) -> Pixels:
    if values.size != math.prod(shape):
        raise InputError(f"it has {values.size} numbers, and that shape takes {math.prod(shape)}")
    return Pixels(values.reshape(shape))


def _remark_on_blocks(rows: list[Row], name: str) -> None:
    starts = [k for k in range(1, len(rows)) if rows[k].line > rows[k - 1].line + 1]
    if (
        starts
        and starts[0] > 1
        and [*starts, len(rows)] == [*range(starts[0], len(rows) + 1, starts[0])]
    ):
        sizes = f"{len(starts) + 1},{starts[0]},{len(rows[0].fields)}"
        progress.notice(
            f"{name} is read as one matrix; if its blocks are slices, give {flag('shape', sizes)}"
        )


def _text(stream: BinaryIO) -> str:
    """The text in plain signs, without its comments."""
    data = read_at_most(stream, MAX_TEXT_BYTES + 1)
    if re.search(r"[\0-\x08]", decode_text(data[:4096])[:1000]):
        raise InputError(
            "it is not a PNG, JPEG, TIFF, DICOM, NIfTI, .npy or text file, nor of another known "
            "format; raw bytes need the options shape and dtype (--shape 4,6,7 --dtype uint16)"
        )
    if len(data) > MAX_TEXT_BYTES:
        raise LimitError(f"a text file may have {MAX_TEXT_BYTES >> 20} MB; save it as .npy")
    text = decode_text(data)
    text = text.translate(str.maketrans(_PLAIN_SIGNS))
    # A spreadsheet's #N/A or #DIV/0! is a missing value, which must not pass for a comment.
    return re.sub(r"(?m)(?:#(?![A-Z/0]+[!?]|N/A)|^%(?![,;\t]%)|^//|^```).*", "", text)


def _lines(text: str) -> list[tuple[int, str]]:
    """The numbered lines that hold more than separators."""
    text = re.sub(r"(?m)^[\w. ]++(=|<-) *+(?=\[)", "", text)  # an assignment
    if "\n" not in text.strip():  # a matrix on one line, as lists or as MATLAB writes it
        text = re.sub(r"\]\s*+,?\s*+\[" + "|;" * bool(_MATLAB_LINE.search(text)), "\n", text)
    lines = enumerate(text.replace("[", " ").replace("]", " ").split("\n"), 1)
    return [(number, line) for number, line in lines if _CONTENT.search(line)]


def _split(lines: list[tuple[int, str]]) -> list[Row]:
    # Titles and footnotes have punctuation of their own, so only lines of numbers are asked.
    sample = [line for _, line in lines[-50:]]
    split = _splitter([line for line in sample if _mostly_numbers(line)] or sample)
    rows = [Row(number, split(line)) for number, line in lines]
    for _, fields in rows:
        while fields and not fields[-1]:
            fields.pop()
    return [row for row in rows if row.fields]


def _mostly_numbers(line: str) -> bool:
    words = re.findall(r'[^\s,;|"]+', line[:1000])
    return 2 * sum(bool(NUMBER.fullmatch(word)) for word in words) > len(words)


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


def _without_headings(rows: list[Row], name: str) -> list[Row]:
    """The rows without titles, column names, row labels and an empty margin."""
    while len(rows) > 1 and _is_summary(rows[-1].fields):
        progress.notice(f"{name}: line {rows[-1].line} sums up the others, and is left out")
        rows = rows[:-1]
    start = next((k for k, row in enumerate(rows) if _is_data(row.fields, rows[-1].fields)), None)
    if start is None:
        raise InputError("it holds no rows of numbers" if rows else "it holds no pixels")
    above, rows = rows[:start], rows[start:]
    heading = above[-1].fields if above else []
    if heading and len(rows) > 1 and _is_units(rows[0].fields, rows[1].fields):
        rows = rows[1:]
    titles = [row.fields for row in above if len(row.fields) >= len(rows[0].fields) - 1]
    if any(_SUMMARY.fullmatch(names[-1]) and not _SUMMARY.fullmatch(names[0]) for names in titles):
        progress.notice(f"{name}: the last column sums up the others, and is left out")
        rows, heading = [Row(line, fields[:-1]) for line, fields in rows], heading[:-1]
    while len(rows) > 1 and all(len(row.fields) > 1 and _is_word(row.fields[-1]) for row in rows):
        rows, heading = [Row(line, fields[:-1]) for line, fields in rows], heading[:-1]
    while all(row.fields[:1] == [""] for row in rows):
        rows, heading = [Row(line, fields[1:]) for line, fields in rows], heading[1:]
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
    worded = len(rows) > 1 and all(label and not NUMBER.fullmatch(label) for label in labels)
    if width > 1 and (unnamed or one_name_short or worded):
        rows = [Row(line, fields[1:]) for line, fields in rows]
    if not rows[0].fields:
        raise InputError(f"line {rows[0].line} has a label and no values")
    return rows


def _is_word(field: str) -> bool:
    """Whether it is a label, and no number, slip or sign of a missing value."""
    is_spelled = re.search(r"[^\W\d_]", field) and not re.match(r"[-+.]?\d", field)
    return bool(is_spelled) and not (NUMBER.fullmatch(field) or _NEARLY.fullmatch(field))


def _is_units(fields: list[str], below: list[str]) -> bool:
    """Units have - where there is none. A label with nothing but dashes is missing data."""
    first, *others = fields
    is_label = _is_word(first) and _is_word(below[0]) and first.lower() not in ("unit", "units")
    is_missing = is_label and not any(map(_is_word, others))
    return not is_missing and all(field in ("", "-", "%") or _is_word(field) for field in fields)


def _is_summary(fields: list[str]) -> bool:
    filled = [field for field in fields if field]
    return any(map(_SUMMARY.fullmatch, (filled[0], filled[-1], " ".join(filled[:2]))))


def _is_data(fields: list[str], last: list[str]) -> bool:
    """A row with slips or gaps is still data, so that it is reported and not skipped."""
    filled = [field for field in fields if field]
    count = sum(bool(NUMBER.fullmatch(field) or _NEARLY.fullmatch(field)) for field in filled)
    return 2 * count + (len(fields) == len(last)) > max(len(filled), 1)


def _unseparated_digits(rows: list[Row]) -> list[Row] | None:
    """Lines such as 0110 are rows of pixels, since nobody writes numbers so."""
    words = [" ".join(row.fields) for row in rows]
    if len(words[0]) < 2 or not all(word.isdigit() for word in words):
        return None
    bits = len(words[0]) > 3 and not any(word.strip("01") for word in words)
    padded = any(word[0] == "0" and len(word) > 1 for word in words)
    if padded or (bits and len(set(map(len, words))) == 1):
        return [Row(row.line, list(word)) for row, word in zip(rows, words)]
    return None
