"""Saved barcodes, read back from JSON and from CSV, also after a spreadsheet has saved them."""

import csv
import io
import json
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...files import FilePath, decode_text, read_text
from .barcode import Barcode, Pixel
from .coefficients import field_or_integers
from .saving import JSON_FORMAT, plain_text
from .tables import BarTable, exact_array

_MAX_BYTES = 4 << 30
_MAX_BITS = 1023  # lengths are floats
_HEAD = 1 << 14  # the characters within which the bars begin
_NEEDED = ("degree", "birth", "death", "order")
_JSON = re.compile(r'[\[\s]*\{\s*"')
_SPACE = re.compile(r"\s*")
# A spreadsheet takes -inf for a formula, and saves the formula or its error.
_BROKEN_INFINITIES = {"=-inf", "#name?", "#nom?", "#¿nombre?", "#nome?", "#naam?"}
_GROUPED = {mark: re.compile(rf"-?[1-9]\d{{0,2}}(\{mark}\d{{3}})+([.,]\d*)?") for mark in ".,"}


class _Saved(NamedTuple):
    """A bar as a file has it. JSON gives an endless bar the death None, and CSV an infinite one."""

    degree: int
    birth: Any
    death: Any
    order: int
    birth_pixel: Pixel | None
    death_pixel: Pixel | None


def load_barcodes(path: FilePath) -> list[Barcode]:
    """The barcodes in a JSON or CSV file that kenzopy wrote, one for each picture.

    They have all that the file holds: bars, pixels, and in `about` the picture's name and options.
    They have no complex, and so no cycles.

    >>> import kenzopy as kz
    >>> bars = kz.image([0, 9, 3], filtration="superlevel").barcode()
    >>> bars.save("bars.json")
    >>> load_barcodes("bars.json") == [bars]
    True
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"barcodes are loaded from the name of a file, not from {path!r}")
    text = read_text(path, _MAX_BYTES)
    with _place(f"cannot load barcodes from {os.fspath(path)}"):
        barcodes = list(_from_json(text) if _JSON.match(text) else _from_csv(text))
    for barcode in barcodes:
        barcode.source_files = (os.path.realpath(path),)
    return barcodes


def holds_barcodes(path: FilePath) -> bool:
    """Whether a file begins as saved barcodes do. What cannot be looked into twice does not."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        head = decode_text(file.read(_HEAD))
    return '"bars"' in head if _JSON.match(head) else _heading(head) is not None


@contextmanager
def _place(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


# From bars to a barcode


def _checked(degree: Any, birth: Any, death: Any, order: Any, *pixels: Any) -> _Saved:
    for name, value in zip(_NEEDED, (degree, birth, 0 if death is None else death, order)):
        if type(value) not in (int, float) or value != value:
            raise InputError(f"the {name} is {value!r:.60}, which is not a number")
        if type(value) is int and value.bit_length() > _MAX_BITS:
            raise InputError(f"the {name} is larger than 2^{_MAX_BITS}")
    if degree % 1 or order % 1 or order < 0 or order == 1 or abs(degree) > 1 << 20:
        raise InputError(f"no bar has the degree {degree} and the order {order}")
    for pixel in pixels:
        is_list = type(pixel) is list and all(type(k) is int and 0 <= k < 1 << 62 for k in pixel)
        if pixel is not None and not is_list:
            raise InputError(f"a pixel is a list of indices, not {pixel!r:.60}")
    start, end = (pixel and tuple(pixel) for pixel in pixels)
    return _Saved(int(degree), birth, death, int(order), start, end)


def _table(bars: Sequence[_Saved], axes: int) -> BarTable:
    """`axes` is the length of a pixel's index, or 0 if the bars have no pixels."""
    endless = [bar.death in (None, inf, -inf) for bar in bars]
    orders = [bar.order for bar in bars]
    pixels: Any = None
    if axes:
        ends = [bar.birth_pixel for bar in bars], [bar.death_pixel or (-1,) * axes for bar in bars]
        pixels = partial(tuple, [np.array(end, np.intp).reshape(-1, axes) for end in ends])
    return BarTable(
        exact_array([bar.birth for bar in bars]),
        exact_array([bar.birth if never else bar.death for bar, never in zip(bars, endless)]),
        np.array(endless, bool),
        exact_array(orders) if any(orders) else None,
        pixels=pixels,
    )


def _barcode(bars: Sequence[_Saved], about: dict[str, Any]) -> Barcode:
    """`about` is the rest of the record. Where it gives no direction, the bars show it."""
    directions = {bar.death < bar.birth for bar in bars if bar.death not in (None, bar.birth)}
    if (stated := about.pop("direction", None)) is not None:
        directions.add(stated == "descending")
    elif "filtration" in about:
        directions.add(about["filtration"] == "superlevel")
    if len(directions) > 1:
        raise InputError("its bars do not all run in the direction of its stages")
    sizes = {len(bar.birth_pixel or ()) for bar in bars}
    sizes |= {len(bar.death_pixel) for bar in bars if bar.death_pixel}
    if len(sizes) > 1:
        raise InputError("some of its pixels are missing, or lack an index")
    top, shape = about.pop("max_degree", None), about.get("shape")
    if top is not None and type(top) is not int:
        raise InputError(f"its max_degree is {top!r}, which is not an integer")
    by_degree: dict[int, list[_Saved]] = {}
    if type(shape) is list:
        by_degree = {n: [] for n in range(len(shape) + 1) if top is None or n <= top}
    for bar in bars:
        by_degree.setdefault(bar.degree, []).append(bar)
    tables = {n: _table(found, max(sizes, default=0)) for n, found in by_degree.items()}
    barcode = Barcode(None, tables, field_or_integers(about.pop("coefficients", "Z")))
    barcode.descending, barcode.max_degree, barcode.about = True in directions, top, about
    return barcode


# JSON


def _from_json(text: str) -> Iterator[Barcode]:
    """Records follow each other, each on its line or indented, or they stand in a list."""
    decoder, position, count = json.JSONDecoder(), 0, 0
    while (gap := _SPACE.match(text, position)) and gap.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError) as error:
            raise InputError(f"it is cut short or is not JSON: {error}") from None
        for record in value if type(value) is list else [value]:
            count += 1
            with _place(f"record {count}"):
                barcode = _from_record(record)
            yield barcode


def _from_record(record: Any) -> Barcode:
    if type(record) is not dict or "format" not in record or type(record.get("bars")) is not list:
        raise InputError('it is no barcode, which has the keys "format" and "bars"')
    if (version := record.pop("format")) != JSON_FORMAT:
        reason = "needs a later release of kenzopy" if type(version) is int else "is no integer"
        raise InputError(f"it has the format {version!r}, which {reason}")
    bars: list[_Saved] = []
    try:
        for bar in record.pop("bars"):
            if type(bar) is not dict or not all(name in bar for name in _NEEDED):
                raise InputError("it needs a degree, a birth, a death and an order")
            bars.append(_checked(*map(bar.get, _Saved._fields)))
    except InputError as error:
        raise InputError(f"bar {len(bars) + 1}: {error}") from None
    return _barcode(bars, record)


# CSV


def _column_name(cell: str) -> str:
    return re.sub(r"[\s_]+", "_", cell.strip(" \t\xa0\"'\ufeff").lower())


def _heading(text: str) -> tuple[int, str] | None:
    """The number of lines above the names of the columns, and the sign between these."""
    for number, line in enumerate(text[:_HEAD].split("\n")):
        for separator in ",;\t|":
            if set(_NEEDED) <= set(map(_column_name, line.split(separator))):
                return number, separator
    return None


def _rows(text: str) -> Iterator[tuple[int, int, dict[str, str]]]:
    """Each row by column, after its line and the number of headings so far: files get joined."""
    if (found := _heading(text)) is None:
        raise InputError(f"it is neither JSON nor a table with the columns {', '.join(_NEEDED)}")
    above, separator = found
    lines = io.StringIO(text.split("\n", above)[-1])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    names: list[str] = []
    headings = 0
    try:
        for row in reader:
            line, filled = above + reader.line_num, "".join(row).strip()
            if "birth" in filled.lower() and set(_NEEDED) <= set(map(_column_name, row)):
                names, headings = list(map(_column_name, row)), headings + 1
                if twice := [name for name in _NEEDED if names.count(name) > 1]:
                    raise InputError(f"line {line} names the column {twice[0]} twice")
            elif filled:
                # A spreadsheet may leave off empty cells at the end of a row.
                is_short = any(name not in ("", "death_pixel") for name in names[len(row) :])
                if is_short or "".join(row[len(names) :]).strip():
                    raise InputError(f"line {line} has {len(row)} columns, not {len(names)}")
                yield line, headings, dict(zip(names, row))
    except csv.Error as error:
        raise InputError(f"line {above + reader.line_num}: {error}") from None


def _number_reader(cells: Sequence[str]) -> Callable[[str], Any]:
    """Reads numbers with the decimal mark that the cells show. A lone 1,234 shows none."""
    marks = set()
    has_commas = any("," in cell for cell in cells)  # without one, a point is a decimal point
    for cell in {cell.strip() for cell in cells} if has_commas else ():
        last = max(".,", key=cell.rfind)
        if cell.count(last) == 1 and not _GROUPED[last].fullmatch(cell):
            marks.add(last)
    group = "." if marks == {","} else ","

    def number(cell: str) -> Any:
        text = cell.strip().lower().replace("−", "-").replace("∞", "inf").removeprefix("'")
        if text in _BROKEN_INFINITIES:
            return -inf
        if group in text and _GROUPED[group].fullmatch(text):
            if len(marks) != 1 and text.count(group) == 1:
                raise InputError(
                    f"{text} may have a decimal comma or a thousands separator: "
                    "save the numbers with a decimal point and no separator"
                )
            text = text.replace(group, "")
        try:
            is_integer = text.lstrip("+-").isdecimal()
            return int(text) if is_integer else float(text.replace(",", "."))
        except ValueError:
            return cell

    return number


def _pixel(cell: str) -> list[int] | str | None:
    indices = re.findall(r"\d{1,18}", cell)
    is_index = re.fullmatch(r"\s*[\[(](\s*\d{1,18}\s*[,;])*\s*(\d{1,18}\s*)?[\])]\s*", cell)
    return list(map(int, indices)) if is_index else cell.strip() or None


def _runs(bars: list[_Saved]) -> list[list[_Saved]]:
    """A picture that a batch was given several times has its rows as many times over."""
    ends = (k for k in range(1, len(bars)) if bars[k].degree < bars[k - 1].degree)
    size = next(ends, len(bars))
    runs = [bars[k : k + size] for k in range(0, len(bars), size)]
    return runs if all(run == runs[0] for run in runs) else [bars]


def _from_csv(text: str) -> Iterator[Barcode]:
    """The rows of a picture need not be neighbours, as a table may have been sorted."""
    rows = list(_rows(text))
    number = _number_reader([row[name] for *_, row in rows for name in ("birth", "death")])
    pictures: dict[tuple[int, str | None, int | str], list[_Saved]] = {}
    rings: dict[str, int | str] = {}
    for line, headings, row in rows:
        try:
            pixels = (_pixel(row[name]) if name in row else None for name in _Saved._fields[4:])
            bar = _checked(*(number(row[name]) for name in _NEEDED), *pixels)
            if (ring := row.get("coefficients", "Z")) not in rings:
                rings[ring] = field_or_integers(ring.strip())
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        pictures.setdefault((headings, row.get("file"), rings[ring]), []).append(bar)
    for (_, file, coefficients), bars in pictures.items():
        about = {} if file is None else {"file": plain_text(file)}
        with _place(about.get("file", "the table")):
            found = [_barcode(run, about | {"coefficients": coefficients}) for run in _runs(bars)]
        yield from found
    if not rows and "file" not in text.lower():  # what `save` makes of a barcode without bars
        yield Barcode(None, {}, "Z")
