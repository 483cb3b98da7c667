"""Reading, and files. What a script writes reaches its file when it is flushed or closed."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

from kenzopy.errors import InputError
from kenzopy.files import check_output, is_stream, read_text, write_in_place, write_whole

from ..compiler.forms import compile_form
from ..compiler.scope import Code, Frame, Scope
from ..names.conversions import Natural
from ..names.declarations import builtin, macro, special_form, variable
from ..session import session
from ..text.reader import Reader, lost_backslashes
from ..text.streams import Input, Output, Stream, input_stream
from ..values.data import Char, Cons, T, Values, form, gensym, symbol
from ..values.errors import LispError, UnfinishedForm
from ..values.limits import MAX_SOURCE_BYTES
from .sequences import Bound, bounds

_HELD_BYTES = 1 << 20  # in memory; more text than this waits in a temporary file

variable("*default-pathname-defaults*", "")


def file_path(name: str) -> str:
    if "\0" in name:
        raise LispError("a file name cannot have a null character", "FILE-ERROR")
    if (typed := dict(lost_backslashes).get(name)) and not os.path.lexists(name):
        better = re.sub(r"\\+", "/", typed)
        raise LispError(
            f"there is no file {name}: in a string a backslash only escapes the next character, "
            f'so write "{better}", or double each backslash',
            "FILE-ERROR",
        )
    return os.path.expanduser(name)


def read_source(path: str) -> str:
    text = read_text(path, MAX_SOURCE_BYTES)
    if "\0" in text[:1024]:
        raise InputError(f"{path} is not a text file")
    return text


@contextmanager
def _as_file_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise LispError(str(error), "FILE-ERROR") from None


class FileOutput(Output):
    """Holds its text back until it is flushed or closed, so that a failure leaves the file alone.

    Unless it `appends`, its first text replaces the file whole. All other text is added in place.
    """

    def __init__(self, path: str, appends: bool) -> None:
        from tempfile import SpooledTemporaryFile  # which is slow to import

        if not os.path.isdir(os.path.dirname(path) or ".") or os.path.isdir(path):
            raise LispError(f"cannot write {path}: it is not a file in a folder", "FILE-ERROR")
        self._writes = session().writes_files
        if self._writes:
            with _as_file_error():
                check_output(path)
        super().__init__(self._hold if self._writes else len, self._save)
        self.path = path
        self._appends = appends
        self._held = SpooledTemporaryFile(_HELD_BYTES)  # noqa: SIM115 (until `close`)
        session().open_files.append(self)

    def _hold(self, text: str) -> None:
        try:
            self._held.write(text.encode(errors="backslashreplace"))
        except OSError as error:
            raise LispError(f"cannot write {self.path}: {error.strerror}", "FILE-ERROR") from None

    def _save(self) -> None:
        if not (self._writes and self.is_open):
            return
        opened = write_in_place if self._appends else write_whole
        with _as_file_error(), opened(self.path) as file:
            try:
                self._held.seek(0)
                while piece := self._held.read(_HELD_BYTES):
                    file.write(piece)
            finally:
                self._held.seek(0, os.SEEK_END)
        self._held.truncate(self._held.seek(0))
        self._appends = True

    def close(self, abort: bool = False) -> None:
        if self.is_open:
            try:
                if not abort:
                    self._save()
            finally:
                super().close()
                session().open_files.remove(self)
                self._held.close()


@builtin("open")
def open_(
    name: str,
    *,
    direction: Literal["input", "output", "probe"] = "input",
    if_exists: Literal[
        "error", "supersede", "append", "overwrite", "new-version", "rename-and-delete"
    ]
    | None = "error",
    if_does_not_exist: Literal["error", "create", "default"] | None = "default",
    element_type: Any = None,
    external_format: Any = None,
) -> Stream | None:
    path = file_path(name)
    exists = os.path.exists(path)
    if not exists and (if_does_not_exist is None or direction == "probe"):
        return None
    if direction != "output":
        with _as_file_error():
            return Input(read_source(path))
    if exists and not is_stream(path) and if_exists in (None, "error"):
        if if_exists is None:
            return None
        raise LispError(f"{name} exists; say :if-exists :supersede to replace it", "FILE-ERROR")
    if not exists and if_does_not_exist == "error":
        raise LispError(f"{name} does not exist", "FILE-ERROR")
    return FileOutput(path, appends=if_exists == "append")


@builtin("close")
def close(stream: Stream, *, abort: bool = False) -> bool:
    if stream is not session().terminal:
        stream.close(abort)
    return True


@macro("with-open-stream")
def with_open_stream(header: tuple[Any, Any], *body: Any) -> Any:
    name, stream = header[0], gensym()
    # Leaving by RETURN is no failure, but an error, a limit or Ctrl-C is.
    aborting = form("when", stream, form("close", stream, symbol(":abort"), T))
    guarded = form("%on-failure", form("let", [[name, stream]], *body), aborting)
    closing = form("when", stream, form("close", stream))
    return form("let", [[stream, header[1]]], form("unwind-protect", guarded, closing))


@special_form("%on-failure")
def on_failure(scope: Scope, many: bool, protected: Any, reaction: Any) -> Code:
    body, react = compile_form(protected, scope, many), compile_form(reaction, scope)

    def run(frame: Frame) -> Any:
        try:
            return body(frame)
        except (Exception, KeyboardInterrupt):
            react(frame)
            raise

    return run


@macro("with-open-file")
def with_open_file(header: Cons, *body: Any) -> Any:
    name, *arguments = header
    return form("with-open-stream", [name, form("open", *arguments)], *body)


@builtin("make-string-input-stream")
def make_string_input_stream(string: str, start: Natural = 0, end: Bound = None) -> Input:
    return Input(string[bounds(len(string), start, end)])


@macro("with-input-from-string")
def with_input_from_string(header: Cons, *body: Any) -> Any:
    name, *arguments = header
    options = dict(zip(arguments[1::2], arguments[2::2]))
    limits = options.get(symbol(":start"), 0), options.get(symbol(":end"))
    return form("let", [[name, form("make-string-input-stream", *arguments[:1], *limits)]], *body)


def _end_of_file(is_error: bool, value: Any) -> Any:
    if is_error:
        raise LispError("the stream has no more to read", "END-OF-FILE")
    return value


@builtin("read", "read-preserving-whitespace")
def read(
    stream: Any = None, eof_error: bool = True, eof_value: Any = None, recursive: Any = None
) -> Any:
    source = input_stream(stream)
    while not source.at_end():
        try:
            found = Reader(source.text, offset=source.offset).read()
        except UnfinishedForm:
            if source.extend():
                continue
            raise
        if found is not None:
            source.offset = found.end + source.text[found.end : found.end + 1].isspace()
            return found.value
        source.offset = len(source.text)
    return _end_of_file(eof_error, eof_value)


@builtin("read-from-string")
def read_from_string(
    string: str,
    eof_error: bool = True,
    eof_value: Any = None,
    *,
    start: Natural = 0,
    end: Bound = None,
) -> Values:
    source = make_string_input_stream(string, start, end)
    return Values(read(source, eof_error, eof_value), start + source.offset)


@builtin("read-line")
def read_line(stream: Any = None, eof_error: bool = True, eof_value: Any = None) -> Values:
    source = input_stream(stream)
    if source.at_end():
        return Values(_end_of_file(eof_error, eof_value), True)
    start, newline = source.offset, source.text.find("\n", source.offset)
    source.offset = len(source.text) if newline < 0 else newline + 1
    return Values(source.text[start : source.offset].removesuffix("\n"), newline < 0)


@builtin("read-char")
def read_char(stream: Any = None, eof_error: bool = True, eof_value: Any = None) -> Any:
    source = input_stream(stream)
    if source.at_end():
        return _end_of_file(eof_error, eof_value)
    source.offset += 1
    return Char(source.text[source.offset - 1])


@builtin("unread-char")
def unread_char(character: Char, stream: Any = None) -> None:
    source = input_stream(stream)
    source.offset = max(source.offset - 1, 0)


@builtin("peek-char")
def peek_char(
    until: Any = None, stream: Any = None, eof_error: bool = True, eof_value: Any = None
) -> Any:
    source = input_stream(stream)
    while not source.at_end():
        character = Char(source.text[source.offset])
        if until is None or until is character or (until is T and not character.text.isspace()):
            return character
        source.offset += 1
    return _end_of_file(eof_error, eof_value)


@builtin("listen")
def listen(stream: Any = None) -> bool:
    source = input_stream(stream)
    return source.offset < len(source.text)


@builtin("open-stream-p")
def open_stream_p(stream: Stream) -> bool:
    return stream.is_open


# A pathname is a string.


@builtin("pathname", "namestring")
def pathname(name: str) -> str:
    return name


@builtin("probe-file", "truename")
def probe_file(name: str) -> str | None:
    return os.path.realpath(file_path(name)) if os.path.exists(file_path(name)) else None


@builtin("merge-pathnames")
def merge_pathnames(name: str, defaults: str | None = None) -> str:
    return os.path.join(os.path.dirname(defaults or ""), name)


@builtin("make-pathname")
def make_pathname(
    *, directory: str | list[Any] = "", name: str = "", type_: str = "", defaults: str | None = None
) -> str:
    if not isinstance(directory, str):
        root = os.sep if directory[:1] == [symbol(":absolute")] else ""
        directory = os.path.join(
            root, *[each if type(each) is str else os.pardir for each in directory[1:]]
        )
    return merge_pathnames(os.path.join(directory, f"{name}.{type_}" if type_ else name), defaults)


@builtin("file-namestring")
def file_namestring(name: str) -> str:
    return os.path.basename(name)


@builtin("pathname-name")
def pathname_name(name: str) -> str | None:
    return os.path.splitext(os.path.basename(name))[0] or None


@builtin("pathname-type")
def pathname_type(name: str) -> str | None:
    return os.path.splitext(name)[1][1:] or None


@builtin("ensure-directories-exist")
def ensure_directories_exist(name: str) -> str:
    try:
        if session().writes_files:
            os.makedirs(os.path.dirname(file_path(name)) or ".", exist_ok=True)
    except OSError as error:
        raise LispError(
            f"cannot make the folder of {name}: {error.strerror}", "FILE-ERROR"
        ) from None
    return name
