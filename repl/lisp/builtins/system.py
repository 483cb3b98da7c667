"""Loading, timing, tracing and leaving."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import kenzopy

from ..names.conversions import Function, Number
from ..names.declarations import builtin, constant, function_named, macro, variable
from ..session import session
from ..text.printer import brief
from ..text.streams import TRACE_OUTPUT, output_stream
from ..values.data import Symbol, Values, all_values, form, make_list, quoted, symbol
from ..values.errors import LispError, Quit
from .files import file_path, read_source

_TICKS_PER_SECOND = 1_000_000
_SECONDS_FROM_1900_TO_1970 = 2_208_988_800
_SOURCE_SUFFIXES = ("", ".lisp", ".cl", ".lsp", ".LISP", ".CL", ".LSP")
_COMPILED_SUFFIXES = (".fasl", ".fas", ".fsl")
# The files that Kenzo's users load before their work.
_START_UP_FILE = r"(?i)(?:^|[/\\])(?:cat-init|kenzo\.asd|asdf|\.?quicklisp[/\\]setup)(?:\.\w+)?$"

constant("internal-time-units-per-second", _TICKS_PER_SECOND)
variable("*features*", make_list(map(symbol, (":kenzopy", ":common-lisp", ":ansi-cl"))))
_LOADING = [variable("*load-pathname*", None), variable("*load-truename*", None)]
variable("*load-verbose*", None)
variable("*central-registry*", None)
variable("*read-default-float-format*", symbol("single-float"))


def _source_file(name: str) -> str | None:
    """The file that a name stands for, here or beside the file that is being loaded."""
    path = file_path(name)
    stem, suffix = os.path.splitext(path)
    path = stem if suffix.lower() in _COMPILED_SUFFIXES else path
    folders = ["", os.path.dirname(str(_LOADING[0].value or ""))]
    candidates = (
        os.path.join(folder, path + end) for folder in folders for end in _SOURCE_SUFFIXES
    )
    return next(filter(os.path.isfile, candidates), None)


@contextmanager
def beside(path: str) -> Iterator[None]:
    """Count the file as being loaded, so that the files which it loads are found beside it."""
    previous = [name.value for name in _LOADING]
    try:
        _LOADING[0].value, _LOADING[1].value = path, os.path.realpath(path)
        yield
    finally:
        _LOADING[0].value, _LOADING[1].value = previous


@builtin("load")
def load(name: str, *, if_does_not_exist: bool = True, **ignored: Any) -> bool:
    if re.search(_START_UP_FILE, name):
        session().has_kenzo_start_up = True
        return True
    path = _source_file(name)
    if path is None:
        if if_does_not_exist:
            raise LispError(f"cannot load {name}: there is no such file", "FILE-ERROR")
        return False
    with beside(path):
        for each in session().reader(read_source(path), path):
            session().evaluate(each)
    return True


@builtin("compile-file")
def compile_file(name: str, **ignored: Any) -> str:
    """Forms are compiled as they are loaded, so the source stands for the compiled file."""
    return name


@macro("time")
def time_(expression: Any) -> Any:
    return form("%time", form("lambda", None, expression))


@builtin("%time")
def timed(function: Function) -> Any:
    clock, processor = time.perf_counter(), time.process_time()
    result = function()
    clock, processor = time.perf_counter() - clock, time.process_time() - processor
    stream = output_stream(TRACE_OUTPUT.value)
    stream.fresh_line()
    stream.write(f"; real time {clock:.3f} s, run time {processor:.3f} s\n")
    return result


builtin("get-internal-real-time")(lambda: int(time.perf_counter() * _TICKS_PER_SECOND))
builtin("get-internal-run-time")(lambda: int(time.process_time() * _TICKS_PER_SECOND))
builtin("get-universal-time")(lambda: int(time.time()) + _SECONDS_FROM_1900_TO_1970)
builtin("lisp-implementation-type")(lambda: "kenzopy")
builtin("lisp-implementation-version")(lambda: kenzopy.__version__)


@builtin("get-decoded-time")
def get_decoded_time() -> Values:
    now = time.localtime()
    return Values(*now[5::-1], now.tm_wday, now.tm_isdst > 0, time.timezone // 3600)


@builtin("sleep")
def sleep(seconds: Number) -> None:
    end = time.monotonic() + float(seconds)
    while (left := end - time.monotonic()) > 0:
        time.sleep(min(left, 0.05))  # a longer sleep would hold up Ctrl-C and the time limit


@builtin("gc", "room")
def collect_garbage(*ignored: Any) -> None:
    return None


class _Traced(dict[Symbol, tuple[Any, Any]]):
    """The plain and the tracing function of each name that is traced."""

    depth = 0


@macro("trace")
def trace(*names: Symbol) -> Any:
    return form("%trace", *map(quoted, names))


@macro("untrace")
def untrace(*names: Symbol) -> Any:
    return form("%untrace", *map(quoted, names))


def _tracing(name: Symbol, function: Any, traced: _Traced) -> Any:
    def report(text: str) -> None:
        output_stream(TRACE_OUTPUT.value).write(
            f"{'  ' * min(traced.depth, 30)}{traced.depth}: {text}\n"
        )

    def tracing(*arguments: Any) -> Any:
        report(brief([name, *arguments]))
        try:
            traced.depth += 1
            result = function(*arguments)
        finally:
            traced.depth -= 1
        report(f"{name} returned {' '.join(map(brief, all_values(result)))}")
        return result

    tracing.__dict__.update(function.__dict__)  # a generic function still takes methods
    return tracing


@builtin("%trace")
def start_tracing(*names: Symbol) -> list[Symbol]:
    traced = session().state(_Traced)
    for name in names:
        stop_tracing(name)
        plain = function_named(name)
        name.function = _tracing(name, plain, traced)
        traced[name] = plain, name.function
    return list(names or traced)


@builtin("%untrace")
def stop_tracing(*names: Symbol) -> bool:
    traced = session().state(_Traced)
    for name in traced.keys() & (names or traced):
        plain, tracing = traced.pop(name)
        if name.function is tracing:
            name.function = plain
    return True


@builtin("quit", "exit", "bye")
def quit_(*status: Any) -> None:
    """Takes a status alone, or after a keyword such as :code."""
    raise Quit(status[-1] % 256 if status and type(status[-1]) is int else 0)
