"""Barcodes as JSON, as CSV and as columns. `loading.py` reads the files back."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import starmap
from typing import Any

import numpy as np

from ...arguments import typed
from ...errors import InputError
from ...files import FilePath, write_whole
from .barcode import Barcode
from .coefficients import ring_name

JSON_FORMAT = 1

_Pixel = list[int] | None
_Row = tuple[int, Any, Any, int, _Pixel, _Pixel]


def printable(text: str) -> str:
    """A file's name with escapes for the characters that would break a terminal or an SVG file."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def _rows(barcode: Barcode, pixels: bool) -> Iterator[_Row]:
    """The degree, birth, death, order and two pixels of each bar, with None for what it lacks."""
    for degree, table in barcode.tables.items():
        orders = table.all_orders.tolist()
        places: list[list[_Pixel]] = [[None] * len(table)] * 2
        if pixels and len(table):
            places = [column.tolist() for column in barcode.pixels(degree)]
        columns = table.births.tolist(), table.deaths.tolist(), table.endless.tolist(), orders
        for birth, death, endless, order, start, end in zip(*columns, *places):
            yield degree, birth, None if endless else death, order, start, None if endless else end


def _texts(barcode: Barcode, pixels: bool, text: Callable[..., str]) -> Iterator[str]:
    """The text of each row. Narrow integers make few distinct bars, so each is written once."""
    tables = barcode.tables.values()
    narrow = (table.births.dtype.kind in "iu" and table.births.itemsize <= 2 for table in tables)
    if not pixels and len(barcode) > 1000 and all(narrow):
        text = lru_cache(1 << 16)(text)
    return starmap(text, _rows(barcode, pixels))


def columns(barcode: Barcode, pixels: bool) -> dict[str, Any]:
    """The columns of a data frame. An endless bar dies at inf, or at -inf."""
    parts = [
        (
            np.full(len(table), degree),
            table.births,
            np.where(table.endless, barcode._never, table.deaths.astype(_roomy(table.deaths))),
            table.all_orders,
        )
        for degree, table in barcode.tables.items()
        if table
    ]
    arrays = [np.concatenate(column) for column in zip(*parts)] or [np.empty(0, int)] * 4
    arrays[1] = arrays[1].astype(_roomy(arrays[1], np.int64))
    found: dict[str, Any] = dict(zip(("degree", "birth", "death", "order"), arrays))
    if pixels:
        rows: list[Any] = list(_rows(barcode, pixels))
        for name, k in ("birth_pixel", 4), ("death_pixel", 5):
            found[name] = [(pixel := row[k]) and tuple(pixel) for row in rows]
    return found


def _roomy(stages: Any, for_integers: type = np.float64) -> type:
    """A type that holds these stages exactly, and in which differences do not wrap around."""
    if stages.dtype.kind == "f":
        return np.promote_types(stages.dtype, float).type
    fits = stages.dtype.kind != "O" and not (np.abs(stages.astype(float)) >= 2**53).any()
    return for_integers if fits else object


def _number(stage: Any) -> str:
    return str(int(stage)) if isinstance(stage, int) else repr(float(stage))


def _json_stage(stage: Any) -> str:
    # JSON has no word for infinity, but its parsers read a number this large as one.
    return "null" if stage is None else _number(stage).replace("inf", "1e999")


def to_json(barcode: Barcode, about: Mapping[str, Any] | None = None, pixels: bool = False) -> str:
    """One line of JSON: the barcode's own facts and those in `about`, and then the bars.

    An endless bar has the death null. With `pixels`, each bar has its birth and death pixels.
    """
    return "".join(json_pieces([barcode], about, pixels))


def json_pieces(
    pieces: Iterable[Barcode], about: Mapping[str, Any] | None = None, pixels: bool = False
) -> Iterator[str]:
    """The same line bit by bit, for a barcode that comes in one piece or more."""

    def text(degree: int, birth: Any, death: Any, order: int, start: _Pixel, end: _Pixel) -> str:
        return (
            f'{{"degree": {degree}, "birth": {_json_stage(birth)}, "death": {_json_stage(death)}, '
            f'"order": {order}'
            + (f', "birth_pixel": {start}, "death_pixel": {end or "null"}}}' if pixels else "}")
        )

    waiting, comma = "", ""  # one piece is written at once, so that a line is seldom left open
    for number, piece in enumerate(pieces):
        if number:
            yield waiting
        waiting = "" if number else f'{json.dumps(_head(piece, about))[:-1]}, "bars": ['
        if len(piece):
            waiting, comma = waiting + comma + ", ".join(_texts(piece, pixels, text)), ", "
    yield waiting + "]}\n"


def _head(barcode: Barcode, about: Mapping[str, Any] | None) -> dict[str, Any]:
    head = {"format": JSON_FORMAT, **(about or {})}
    head |= {key: value for key, value in barcode.about.items() if key not in head}
    head["direction"] = "descending" if barcode.descending else "ascending"
    if barcode.max_degree is not None:
        head["max_degree"] = barcode.max_degree
    head["coefficients"] = ring_name(barcode.coefficients)
    return head


def _is_formula(text: str) -> bool:
    return text.lstrip()[:1] in tuple("=+-@＝＋－＠") or text[:1] in tuple("\t\r\n")


def plain_text(cell: str) -> str:
    """The text that a cell of our CSV stands for."""
    return cell[1:] if cell.startswith("'") and _is_formula(cell[1:]) else cell


def csv_text(text: str) -> str:
    """A cell that a spreadsheet shows as text: it runs what starts as a formula, even in quotes."""
    text = text.encode("utf-8", "backslashreplace").decode()
    if _is_formula(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"'


def csv_heading(named: bool = False, pixels: bool = False) -> str:
    """The line of column names for `csv_rows`."""
    names = "degree,birth,death,order,coefficients"
    return "file," * named + names + ",birth_pixel,death_pixel" * pixels + "\n"


def csv_rows(barcode: Barcode, file: str | None = None, pixels: bool = False) -> str:
    """A line for each bar. An endless bar dies at inf, or at -inf where the stages descend."""
    name = "" if file is None else csv_text(file) + ","
    ring, never = ring_name(barcode.coefficients), barcode._never

    def text(degree: int, birth: Any, death: Any, order: int, start: _Pixel, end: _Pixel) -> str:
        return (
            f"{name}{degree},{_number(birth)},{_number(never if death is None else death)},"
            f"{order},{ring}" + (f',"{start}","{end or ""}"\n' if pixels else "\n")
        )

    return "".join(_texts(barcode, pixels, text))


@typed
def save(barcode: Barcode, path: FilePath, pixels: bool = False, force: bool = False) -> None:
    """Write a .csv or a .json file, whole or not at all. Only `force` replaces a user's data."""
    name = os.fspath(path)
    if name.lower().endswith(".csv"):
        text = csv_heading(pixels=pixels) + csv_rows(barcode, pixels=pixels)
    elif name.lower().endswith(".json"):
        text = to_json(barcode, pixels=pixels)
    else:
        raise InputError(f"cannot save a barcode as {name}: the name must end in .csv or .json")
    with write_whole(path, barcode.source_files, spare_data=not force) as file:
        file.write(text.encode())
