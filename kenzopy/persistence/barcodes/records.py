"""Finding each picture's record in a CSV or JSON file of many barcodes, whose end may be cut."""

import codecs
import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO

from ...errors import InputError
from .saving import csv_heading, plain_text

_JSON_START = b'{"format"'
_JSON_ENDS = ("}]}", '"bars": []}')


@dataclass(frozen=True)
class Record:
    """The bytes from `start` to `end` hold the bars of `file`, and show how they were computed.

    Nothing marks the end of a record in CSV, so the last one is not `closed`: it may lack rows.
    """

    file: str
    start: int
    end: int
    top_degree: int
    settings: dict[str, Any]
    closed: bool = True


class Records:
    """The records of a file, without one that was cut short. `end` is where the last one ends."""

    def __init__(self, file: BinaryIO, form: str, pixels: bool, ring: str) -> None:
        self._file, self._form, self._heading = file, form, csv_heading(True, pixels)
        self._offset, self._line, self._line_is_whole = 0, 0, True
        # An editor may drop the last newline, so a line is also whole if it ends as ours do.
        in_csv = (']"', ',""') if pixels else (f",{ring}",)
        self._endings = tuple(map(str.encode, ["\n", *(in_csv if form == "csv" else _JSON_ENDS)]))
        self.end = 0

    def __iter__(self) -> Iterator[Record]:
        try:
            for record in self._csv() if self._form == "csv" else self._json():
                self.end = record.end
                yield record
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, csv.Error):
            raise InputError(
                f"line {self._line} is not a batch's result in {self._form.upper()}"
            ) from None

    def _lines(self) -> Iterator[bytes]:
        self._file.seek(0)
        for line in self._file:
            self._offset += len(line)
            self._line += 1
            self._line_is_whole = line.endswith(self._endings)
            yield line.removeprefix(codecs.BOM_UTF8)

    def _json(self) -> Iterator[Record]:
        for line in filter(bytes.strip, self._lines()):
            if not self._line_is_whole and _JSON_START.startswith(line[: len(_JSON_START)]):
                return
            saved = json.loads(line)
            settings = {name: saved[name] for name in ("filtration", "coefficients")}
            settings["stats"] = "critical" in saved
            if saved["bars"]:
                settings["pixels"] = "birth_pixel" in saved["bars"][0]
            degree = max((bar["degree"] for bar in saved["bars"]), default=0)
            yield Record(saved["file"], self.end, self._offset, degree, settings)

    def _csv(self) -> Iterator[Record]:
        lines = (line.decode(errors="replace") for line in self._lines())
        heading = next(lines, "").replace("\r", "")
        if heading != self._heading:
            if self._heading.startswith(heading):  # cut before any row
                return
            raise InputError(f"its first line is not {self._heading.strip()}")
        self.end = end = self._offset
        last: list[str] = []
        rows = filter(None, csv.reader(lines))
        for row in rows:
            is_whole = self._line_is_whole and len(row) == heading.count(",") + 1
            if not is_whole and next(rows, None):
                raise InputError(f"line {self._line - 1} has the wrong number of columns")
            if len(row) == 1:  # cut within the name, so it may be the last file's row or not
                break
            if last and row[0] != last[0]:
                yield self._csv_record(last, end, closed=True)
            if not is_whole:
                return
            last, end = row, self._offset
        if last:
            yield self._csv_record(last, end, closed=False)

    def _csv_record(self, last_row: list[str], end: int, closed: bool) -> Record:
        name, degree, birth, death, _, ring = last_row[:6]
        settings: dict[str, Any] = {"coefficients": ring}
        if float(birth) != float(death):
            settings["direction"] = "descending" if float(death) < float(birth) else "ascending"
        return Record(plain_text(name), self.end, end, int(degree), settings, closed)
