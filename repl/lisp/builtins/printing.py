"""Printing, and streams to strings."""

from collections.abc import Callable, Sequence
from typing import Any

from ..names.conversions import Natural
from ..names.declarations import builtin, macro, variable
from ..text.printer import Printer, prin1_text, princ_text
from ..text.streams import Output, StringOutput, output_stream
from ..values.data import Array, Char, Cons, T, Values, form, gensym, symbol
from ..values.errors import syntax_error
from .arrays import vector_push_extend
from .sequences import Bound, bounds

variable("*print-length*", 10)
variable("*print-level*", 5)
variable("*print-base*", 10)
variable("*print-case*", symbol(":upcase"))
_ESCAPE = variable("*print-escape*", T)
# The session fills in the streams. The other variables are set by scripts and change nothing.
for _name in [
    "standard-input",
    "standard-output",
    "error-output",
    "trace-output",
    "terminal-io",
    "query-io",
    "debug-io",
    "print-pretty",
    "print-circle",
    "print-readably",
    "print-radix",
    "print-right-margin",
    "print-lines",
    "print-miser-width",
    "print-array",
    "read-eval",
    "random-state",
]:
    variable(f"*{_name}*", None)


def _declare_printer(name: str, text: Callable[[Any], str]) -> None:
    @builtin(name)
    def print_(value: Any, stream: Any = None) -> Any:
        output_stream(stream).write(text(value))
        return Values() if name == "pprint" else value


_declare_printer("prin1", prin1_text)
_declare_printer("princ", princ_text)
_declare_printer("print", lambda value: f"\n{prin1_text(value)} ")
_declare_printer("pprint", lambda value: f"\n{prin1_text(value)}")
builtin("prin1-to-string")(lambda value: prin1_text(value))
builtin("princ-to-string")(lambda value: princ_text(value))


@builtin("write-to-string")
def write_to_string(value: Any, **settings: Any) -> str:
    """Each keyword, such as :length, gives a value to the variable of its name for this call."""
    names = {symbol(f"*print-{key}*"): setting for key, setting in settings.items()}
    previous = {name: name.value for name in names}
    try:
        for name, setting in names.items():
            name.value = setting
        return Printer(escape=_ESCAPE.value is not None).text(value)
    finally:
        for name, setting in previous.items():
            name.value = setting


@builtin("write")
def write(value: Any, *, stream: Any = None, **settings: Any) -> Any:
    output_stream(stream).write(write_to_string(value, **settings))
    return value


@builtin("terpri")
def terpri(stream: Any = None) -> None:
    output_stream(stream).write("\n")


@builtin("fresh-line")
def fresh_line(stream: Any = None) -> bool:
    return output_stream(stream).fresh_line()


@builtin("write-char")
def write_char(character: Char, stream: Any = None) -> Char:
    output_stream(stream).write(character.text)
    return character


@builtin("write-string")
def write_string(string: str, stream: Any = None, *, start: Natural = 0, end: Bound = None) -> str:
    output_stream(stream).write(string[bounds(len(string), start, end)])
    return string


@builtin("write-line")
def write_line(string: str, stream: Any = None, *, start: Natural = 0, end: Bound = None) -> str:
    write_string(string, stream, start=start, end=end)
    terpri(stream)
    return string


@builtin("finish-output", "force-output", "clear-output")
def finish_output(stream: Any = None) -> None:
    output_stream(stream).flush()


def formatted(control: str, arguments: Sequence[Any], column: int = 0) -> str:
    """The text of a `format`, if it starts in that column."""
    from ..text.format import format_text  # large, and many scripts do without it

    return format_text(control, arguments, column)


@builtin("format")
def format_(destination: Any, control: str, *arguments: Any) -> str | None:
    if destination is None:
        return formatted(control, arguments)
    if type(destination) is Array:
        for character in formatted(control, arguments):
            vector_push_extend(Char(character), destination)
        return None
    stream = output_stream(None if destination is T else destination)
    stream.write(formatted(control, arguments, stream.column))
    return None


@builtin("make-string-output-stream")
def make_string_output_stream(*, element_type: Any = None) -> StringOutput:
    return StringOutput()


@builtin("get-output-stream-string")
def get_output_stream_string(stream: StringOutput) -> str:
    return stream.take()


@builtin("make-broadcast-stream")
def make_broadcast_stream(*streams: Output) -> Output:
    def write_each(text: str) -> None:
        for stream in streams:
            stream.write(text)

    return Output(write_each)


@macro("with-output-to-string")
def with_output_to_string(header: Cons, *body: Any) -> Any:
    name, target = header.car, header.cdr.car if type(header.cdr) is Cons else None
    stream = gensym()
    text = form("get-output-stream-string", stream)
    inner = form("let", [[name, stream]], *body)
    result = (
        form("progn", inner, text)
        if target is None
        else form("prog1", inner, form("format", target, "~A", text))
    )
    return form("let", [[stream, form("make-string-output-stream")]], result)


@macro("with-standard-io-syntax")
def with_standard_io_syntax(*body: Any) -> Any:
    unlimited = [symbol("*print-length*"), symbol("*print-level*"), [symbol("*print-base*"), 10]]
    return form("let", unlimited, *body)


@macro("print-unreadable-object")
def print_unreadable_object(header: list[Any], *body: Any) -> Any:
    if len(header) < 2:
        raise syntax_error("PRINT-UNREADABLE-OBJECT starts with (object stream ...)")
    value, stream, *options = header
    shows_type = dict(zip(options[::2], options[1::2])).get(symbol(":type"))
    opening = form("format", stream, "#<~@[~A ~]", form("and", shows_type, form("type-of", value)))
    return form("progn", opening, *body, form("format", stream, ">"))
