"""The output of a batch: it grows a record at a time, outlives a stop, and can be continued."""

import csv
import io
import json
import os
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, Self

from ... import progress
from ...errors import InputError
from ...files import check_output, copy_permissions, replace, write_all, writing
from ...persistence.barcodes.records import Record, Records
from ...persistence.barcodes.saving import csv_heading

# An extended attribute of the file keeps what format 1 has no place for: all the settings, and
# how far the records are whole. A file without it is judged by its content.
_NOTE = "user.kenzopy.batch"


def partial_path(path: str) -> str:
    """Where a batch writes while an earlier result is still at `path`."""
    return (os.path.realpath(path) if os.path.islink(path) else path) + ".partial"


def _has_content(path: str) -> bool:
    return os.path.exists(path) and os.path.getsize(path) > 0


def _key(name: str) -> str:
    return os.path.abspath(name.encode("utf-8", "backslashreplace").decode())


class Results:
    """Records on their way to a stream, in the `form` "csv", "json" or "text"."""

    def __init__(self, write: Callable[[str], object], form: str, pixels: bool) -> None:
        self._write, self._form, self._pixels = write, form, pixels
        self._is_empty = True

    def holds(self, name: str) -> bool:
        """Whether an earlier run has left the record of this file."""
        return False

    def doubts(self, name: str) -> bool:
        """Whether that record may lack its end. Such a file must be the first to be added."""
        return False

    def add(self, name: str, pieces: Iterable[str]) -> None:
        """Write the record of one file, whose text may come in pieces."""
        if self._form == "csv" and self._is_empty:
            self._write(csv_heading(True, self._pixels))
        elif self._form == "text" and not self._is_empty:
            self._write("\n")
        self._is_empty = False
        for piece in pieces:
            self._write(piece)


class ResultFile(Results):
    """Records in a file, which holds only whole ones however its `with` block ends.

    They go straight to `path` if nothing is there. Otherwise they go to `partial_path(path)`, which
    replaces the earlier result when the block ends well. `place` says where they are, and `count`
    how many. With `resume`, the records that are there stay, if they have the same `settings`:
    plain values by name, among them "coefficients" and "pixels".
    """

    def __init__(
        self, path: str, form: str, settings: Mapping[str, Any], *, resume: bool = False
    ) -> None:
        super().__init__(self._append, form, bool(settings.get("pixels")))
        self._path, self._settings, self._resumes = path, json.loads(json.dumps(settings)), resume
        goes_aside = _has_content(partial_path(path)) or (_has_content(path) and not resume)
        self.place = partial_path(path) if goes_aside else path
        self.count = 0
        self._held: set[str] = set()
        self._doubtful: Record | None = None
        self._size = self._checksum = 0
        self._whole: int | None = None  # the size at the last record's end, once the file is ours

    def __enter__(self) -> Self:
        for path in (self._path, self.place):
            check_output(path)
        self._is_new = not os.path.exists(self.place)
        with writing(self._path):
            self._file = open(self.place, "a+b", buffering=0)
            try:
                self._lock()
                if self.place != self._path:
                    copy_permissions(self._path, self.place)
                if self._resumes:
                    self._take_over()
            except BaseException:
                self._file.close()
                raise
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with writing(self._path):
            with self._file:
                if self._whole is not None:
                    self._file.truncate(self._whole)
            if self._is_new and not self._whole:
                os.remove(os.path.realpath(self.place))
            elif self._whole and not failure and self.place != self._path:
                replace(self.place, os.path.realpath(self._path))
                self.place = self._path

    def _lock(self) -> None:
        with suppress(ImportError, OSError):  # not every system has locks
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"cannot write {self.place}: another run is writing it") from None

    # Writing

    def add(self, name: str, pieces: Iterable[str]) -> None:
        with writing(self._path):
            if self._doubtful and self.doubts(name):
                pieces = ["".join(pieces)]
                if not self._was_cut(self._doubtful, pieces[0]):
                    return
                self._keep(self._doubtful.start)
                self.count -= 1
            elif self.holds(name):
                return
            if self._whole is None:  # a stopped run's records stay until there is a new one
                self._keep(0)
            self._doubtful = None
            super().add(name, pieces)
        self._whole, self.count = self._size, self.count + 1
        note = {"settings": self._settings, "size": self._size, "checksum": self._checksum}
        with suppress(OSError, AttributeError):
            os.setxattr(self._file.fileno(), _NOTE, json.dumps(note).encode())

    def _append(self, text: str) -> None:
        data = text.encode("utf-8", "backslashreplace")
        write_all(self._file, data)
        self._size, self._checksum = self._size + len(data), zlib.crc32(data, self._checksum)

    def _keep(self, size: int) -> None:
        """Go on after the first `size` bytes."""
        self._size, self._checksum, self._is_empty = size, self._checksum_of(size), not size
        self._whole = size
        if self._file.seek(0, os.SEEK_END) > size:
            self._file.truncate(size)

    def _checksum_of(self, size: int) -> int:
        checksum = self._file.seek(0)
        while piece := self._file.read(min(size - self._file.tell(), 1 << 20)):
            checksum = zlib.crc32(piece, checksum)
        return checksum

    # Continuing

    def holds(self, name: str) -> bool:
        return _key(name) in self._held

    def doubts(self, name: str) -> bool:
        return self._doubtful is not None and _key(name) == _key(self._doubtful.file)

    def _take_over(self) -> None:
        note, last = self._note(), None
        try:
            self._compare(note.get("settings", {}))
            with open(self.place, "rb") as file:
                records = Records(file, self._form, self._pixels, self._settings["coefficients"])
                for last in records:
                    self._compare(last.settings, last.top_degree)
                    self._held.add(_key(last.file))
                    self.count += 1
        except InputError as error:
            raise InputError(f"cannot resume {self.place}: {error}") from None
        if last and not note:
            progress.notice(f"{self.place} does not record all its options: assuming the same ones")
        if last and not last.closed and last.end != note.get("size"):
            self._doubtful = last
        self._keep(records.end)
        self._file.seek(max(records.end - 1, 0))
        if self._file.read() not in (b"", b"\n"):
            self._append("\n")
            self._whole = self._size

    def _note(self) -> dict[str, Any]:
        """What the run that wrote the file has noted on it, unless the file has changed since."""
        with suppress(OSError, AttributeError, ValueError, LookupError, TypeError):
            note = json.loads(os.getxattr(self._file.fileno(), _NOTE))
            if self._checksum_of(note["size"]) == note["checksum"]:
                return dict(note)
        return {}

    def _compare(self, earlier: Mapping[str, Any], degree: int = 0) -> None:
        for name, value in earlier.items():
            if (now := self._settings.get(name, value)) != value:
                raise InputError(
                    f"its results have {name} {json.dumps(value)}, and this run has "
                    f"{json.dumps(now)}; give the same options, or another output"
                )
        if (top := self._settings.get("max-degree")) is not None and degree > top:
            raise InputError(f"it has bars of degree {degree}, and this run has max-degree {top}")

    def _was_cut(self, record: Record, text: str) -> bool:
        """Whether the rows of the record are only the beginning of these."""
        with open(self.place, "rb") as file:
            file.seek(record.start)
            held = file.read(record.end - record.start).decode(errors="replace")
        old, new = (
            [row[1:] for row in csv.reader(io.StringIO(rows, newline="")) if row]
            for rows in (held, text)
        )
        if old != new[: len(old)]:
            progress.notice(
                f"warning: {record.file} now gives other bars than {self.place} holds, "
                "so the file or the options have changed; its rows are left as they are"
            )
            return False
        return len(old) < len(new)
