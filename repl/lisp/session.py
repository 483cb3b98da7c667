"""A Lisp session: its definitions, streams and limits. Making one puts it in place."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, ClassVar, Literal, TypeVar

from kenzopy import budget, progress
from kenzopy.errors import notation
from kenzopy.settings import allows_small_models

from .compiler.forms import evaluate
from .names.declarations import reset_symbols, variable
from .text.reader import Reader, TopLevelForm
from .text.streams import (
    ERROR_OUTPUT,
    STANDARD_INPUT,
    STANDARD_OUTPUT,
    TERMINAL,
    TRACE_OUTPUT,
    Input,
    Output,
)
from .values.data import LispValue, T, all_values, make_list, symbol, wrong_type
from .values.errors import LispError, Transfer
from .values.limits import parse_size
from .values.numerals import NUMBER_TYPES, as_typed, single
from .values.worlds import World

Dialect = Literal["paper", "kenzo"]
_Limits = tuple[float | None, int | None]  # seconds and bytes
_State = TypeVar("_State")

DIALECT = variable(
    "*dialect*",
    None,
    """What `prst-hmlg-group` and `prst-hmlg-gnrts` mean: :PAPER or :KENZO.

    In the paper they give H^{i,j}, the classes present at i and still alive at j. In released
    Kenzo they give BD^{i,j}, the classes born at i that die on entering j. NIL means that no
    choice was made, and the paper is followed.

    > (setf *dialect* :kenzo)
    :KENZO
    """,
    topic="session",
)
SMALL_MODELS = variable(
    "*small-models*",
    T,
    """Whether groups may come from a small model that follows from how a space was built.

    NIL forces the general route through the effective complex. The groups are the same.

    > (let ((*small-models* nil)) (homology-group (k-z 3) 5))
    Z/2
    """,
    topic="algebra/homology",
)
TIMEOUT = variable(
    "*timeout*",
    None,
    """The seconds that each later top-level form may take, or NIL for no limit.

    > (setf *timeout* 60)
    60
    """,
    topic="session",
)
MAX_MEMORY = variable(
    "*max-memory*",
    None,
    """The memory that the process may hold during each later form, or NIL for no limit.

    A number counts megabytes. A string may end in K, M, G or T.

    > (setf *max-memory* "2G")
    "2G"
    """,
    topic="session",
)
_RESULTS = [variable(name, None) for name in ("*", "**", "***")]
_FORMS = [variable(name, None) for name in ("+", "++", "+++")]
_ALL_RESULTS = [variable(name, None) for name in ("/", "//", "///")]


def _limits() -> _Limits:
    """The limits asked for. A wrong one is dropped, or no form could ever mend it."""
    seconds, memory = TIMEOUT.value, MAX_MEMORY.value
    if seconds is not None and not (type(seconds) in NUMBER_TYPES and 0 < seconds < 1e9):
        TIMEOUT.value = None
        raise wrong_type(seconds, "a positive number of seconds, so *TIMEOUT* is NIL again")
    try:
        size = None if memory is None else parse_size(str(memory))
    except ValueError:
        MAX_MEMORY.value = None
        raise wrong_type(memory, 'a size such as "2G", so *MAX-MEMORY* is NIL again') from None
    return seconds and as_typed(seconds), size


class Session(World):
    """Everything that a script can change."""

    notation: ClassVar[Callable[[Any], str]] = repr  # of generators in the library's messages

    def __init__(
        self,
        output: Output,
        errors: Output,
        source: Input | None = None,
        *,
        dialect: Dialect | None = None,
        writes_files: bool = True,
    ) -> None:
        super().__init__()
        self.terminal = output
        self.writes_files = writes_files
        self.has_kenzo_start_up = False
        self.open_files: list[Output] = []
        self._state: dict[Any, Any] = {}
        self._is_limited = self._is_batch = False
        self._caps: _Limits = None, None
        self._memory = budget.MemoryLimit(None)
        STANDARD_OUTPUT.value = TERMINAL.value = symbol("*query-io*").value = output
        ERROR_OUTPUT.value = TRACE_OUTPUT.value = symbol("*debug-io*").value = errors
        STANDARD_INPUT.value = source or Input()
        DIALECT.value = dialect and symbol(f":{dialect}")

    def start_afresh(self) -> None:
        reset_symbols()

    def set_limits(self, seconds: float | None, memory: str | None, *, firm: bool = False) -> None:
        """Set *TIMEOUT* and *MAX-MEMORY*. A form can lower `firm` limits, and not raise them."""
        TIMEOUT.value, MAX_MEMORY.value = seconds and single(seconds), memory
        self._caps = _limits() if firm else (None, None)

    def state(self, make: Callable[[], _State]) -> _State:
        """This session's one instance of a class, made on first use."""
        if make not in self._state:
            self._state[make] = make()
        return self._state[make]

    def dialect_for(self, name: str) -> Dialect:
        """The dialect in which to take the ambiguous command `name`."""
        if DIALECT.value is symbol(":kenzo"):
            return "kenzo"
        if DIALECT.value is None and self.has_kenzo_start_up and DIALECT not in self._state:
            self._state[DIALECT] = "noted"
            progress.notice(
                f"note: this looks like a Kenzo script. {name.upper()} follows the paper here "
                "(H^{i,j}), while released Kenzo gives BD^{i,j}. Choose with --dialect kenzo or "
                "--dialect paper."
            )
        elif DIALECT.value not in (None, symbol(":paper")):
            raise wrong_type(DIALECT.value, "a dialect: *DIALECT* must be :PAPER or :KENZO")
        return "paper"

    def reader(self, text: str, file: str | None = None, line: int = 1) -> Reader:
        """A reader of source that is about to run."""
        return Reader(text, file, line, evaluate=lambda value: self.evaluate(TopLevelForm(value)))

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Forms of which the first failure is the last. One watch on memory serves them all."""
        self._is_batch = self._limits_in_force() == (None, None)
        try:
            with budget.limits() if self._is_batch else nullcontext():
                yield
        finally:
            self._is_batch = False

    def _limits_in_force(self) -> _Limits:
        (seconds, size), (most_seconds, most_size) = _limits(), self._caps
        return (
            min(filter(None, (seconds, most_seconds)), default=None),
            min(filter(None, (size, most_size)), default=None),
        )

    def _budget(self) -> AbstractContextManager[None]:
        seconds, size = self._limits_in_force()
        if self._is_batch and not (seconds or size):
            return nullcontext()
        if size != self._memory.size:  # otherwise it goes on counting from the earlier forms
            self._memory = budget.MemoryLimit(size)
        return budget.watching(seconds, self._memory)

    @staticmethod
    @contextmanager
    def library_settings() -> Iterator[None]:
        """Make the library follow *SMALL-MODELS*, and write generators as the Lisp does."""
        plain = notation.set(Session.notation)
        free = allows_small_models.set(lambda: SMALL_MODELS.value is not None)
        try:
            yield
        finally:
            notation.reset(plain)
            allows_small_models.reset(free)

    @contextmanager
    def guard(self, form: TopLevelForm) -> Iterator[None]:
        """Hold the work for a top-level form within the limits, and note its place in errors."""
        was_limited = self._is_limited
        try:
            with self.library_settings(), nullcontext() if was_limited else self._budget():
                self._is_limited = True
                try:
                    yield
                except Transfer as transfer:
                    if was_limited:
                        raise
                    message = f"{transfer.target} has already ended"
                    raise LispError(message, "CONTROL-ERROR") from None
        except (Exception, KeyboardInterrupt) as error:
            error.__dict__.setdefault("top_level", form.position)
            raise
        finally:
            self._is_limited = was_limited

    def evaluate(self, form: TopLevelForm) -> tuple[LispValue, ...]:
        """The values of a top-level form."""
        with self.guard(form):
            return all_values(evaluate(form.value, form.positions, form.position))

    def interact(self, form: TopLevelForm) -> tuple[LispValue, ...]:
        """Evaluate as the prompt does, which keeps the last forms and values in + and *."""
        values = self.evaluate(form)
        first = values[0] if values else None
        for names, newest in (
            (_RESULTS, first),
            (_FORMS, form.value),
            (_ALL_RESULTS, make_list(values)),
        ):
            for name in names:
                name.value, newest = newest, name.value
        return values

    def close(self) -> None:
        """Write the files that the script has left open."""
        for stream in list(self.open_files):
            stream.close()


def session() -> Session:
    """The running session."""
    running: Session = World.current
    return running
