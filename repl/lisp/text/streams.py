"""Character streams. Output knows its column, which `fresh-line` and `~T` need."""

from collections.abc import Callable

from ..values.data import LispValue, T, symbol, wrong_type
from ..values.errors import LispError
from ..values.limits import check_length
from .printer import Printer, printed

STANDARD_INPUT = symbol("*standard-input*")
STANDARD_OUTPUT = symbol("*standard-output*")
ERROR_OUTPUT = symbol("*error-output*")
TRACE_OUTPUT = symbol("*trace-output*")
TERMINAL = symbol("*terminal-io*")


class Stream:
    is_open = True

    def close(self, abort: bool = False) -> None:
        self.is_open = False


class Output(Stream):
    """A stream that hands its text to `sink`."""

    is_screen = False  # a person reads it, so what is long may be summed up
    display: Callable[[LispValue], object] | None = None  # shows more than text, as a notebook does

    def __init__(self, sink: Callable[[str], object], flush: Callable[[], object] = tuple) -> None:
        self.sink = sink
        self.flush = flush
        self.column = 0

    def write(self, text: str) -> None:
        if not self.is_open:
            raise LispError("the stream is closed", "STREAM-ERROR")
        self.sink(text)
        newline = text.rfind("\n")
        self.column = self.column + len(text) if newline < 0 else len(text) - newline - 1

    def fresh_line(self) -> bool:
        """Start a line unless one has just started, and say whether that took a newline."""
        needed = self.column > 0
        if needed:
            self.write("\n")
        return needed


class StringOutput(Output):
    """A stream that keeps its text."""

    def __init__(self, column: int = 0) -> None:
        super().__init__(self._keep)
        self.column = column
        self._parts: list[str] = []
        self._size = 0

    def _keep(self, text: str) -> None:
        self._size += len(text)
        check_length(self._size)
        self._parts.append(text)

    def take(self) -> str:
        """The text since the last call."""
        text = "".join(self._parts)
        self._parts, self._size = [], 0
        return text


class Input(Stream):
    """A stream that reads `text`, then asks `refill` for more lines until it gives none."""

    def __init__(self, text: str = "", refill: Callable[[], str] = str) -> None:
        self.text = text
        self.offset = 0
        self._refill = refill

    def extend(self) -> bool:
        """Fetch another line, and say whether there was one."""
        line = self._refill()
        self.text += line
        return bool(line)

    def at_end(self) -> bool:
        if not self.is_open:
            raise LispError("the stream is closed", "STREAM-ERROR")
        return self.offset >= len(self.text) and not self.extend()


@printed(Stream)
def _stream(value: Stream, printer: Printer) -> str:
    return "#<INPUT-STREAM>" if isinstance(value, Input) else "#<OUTPUT-STREAM>"


def output_stream(designator: LispValue = None) -> Output:
    """The stream that a stream, NIL (standard output) or T (the terminal) stands for."""
    if designator is None or designator is T:
        designator = (TERMINAL if designator else STANDARD_OUTPUT).value
    if not isinstance(designator, Output):
        raise wrong_type(designator, "an output stream")
    return designator


def input_stream(designator: LispValue = None) -> Input:
    if designator is None or designator is T or designator is TERMINAL.value:
        designator = STANDARD_INPUT.value
    if not isinstance(designator, Input):
        raise wrong_type(designator, "an input stream")
    return designator
