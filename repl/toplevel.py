"""What happens to a form at the top level: its echo, its evaluation, its values and its record."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from kenzopy.memory import forget_constructions

from . import commands  # noqa: F401 (declares them)
from .bridge.settings import Dribble
from .lisp.builtins.files import read_source
from .lisp.builtins.system import beside
from .lisp.session import SMALL_MODELS, Dialect, Session, session
from .lisp.text.printer import brief, prin1_text
from .lisp.text.reader import TopLevelForm
from .lisp.text.streams import STANDARD_INPUT, Input, Output, StringOutput
from .lisp.text.typed import WORDS, typed_forms
from .lisp.values.backtraces import LastError, calls_of
from .lisp.values.data import MISSING, Cons, LispValue, Symbol, T
from .lisp.values.errors import cause

PROMPT = "> "
INTERRUPTED = "Interrupted. Every definition is kept."
_SHOWN_CALLS = 20


def quiet_session(dialect: Dialect | None = None) -> StringOutput:
    """Start a session that reads nothing and writes no files, and return what it prints to."""
    output = StringOutput()
    forget_constructions()
    Session(output, Output(len), dialect=dialect, writes_files=False)
    return output


def use_small_models(wanted: bool) -> None:
    """Choose between the quick and the general route to groups, for the running session."""
    SMALL_MODELS.value = T if wanted else None


@contextmanager
def _recorded(source: str) -> Iterator[Output | None]:
    """Add the form and all that it prints, or its error, to the transcript of `dribble`.

    The block gets a stream that writes to the transcript alone, if there is one.
    """
    terminal, record = session().terminal, session().state(Dribble).file
    if record is None:
        yield None
        return
    sink, is_screen, copy = terminal.sink, terminal.is_screen, StringOutput()

    def write_both(text: str) -> None:
        sink(text)
        copy.write(text)

    terminal.sink, terminal.is_screen = write_both, False  # the record is for `compare`
    try:
        yield copy
    except (Exception, KeyboardInterrupt) as error:
        copy.fresh_line()
        copy.write(f"error: {cause(error)}\n")
        raise
    finally:
        terminal.sink, terminal.is_screen = sink, is_screen
        if record.is_open:
            record.write(f"{PROMPT}{source}\n{copy.take()}")
            record.flush()


def backtrace(error: BaseException) -> list[str]:
    """The Lisp calls that led to an error, with their arguments, the innermost first."""
    if "backtrace" not in error.__dict__:
        calls = calls_of(error)
        lines = error.__dict__["backtrace"] = [
            f"{depth:3}: ({' '.join([name, *map(_argument, arguments[:8])])}"
            f"{' ...' * (len(arguments) > 8)})"
            for depth, (name, arguments, _) in enumerate(calls[:_SHOWN_CALLS])
        ]
        lines += ["     and more"] * (len(calls) > _SHOWN_CALLS)
    return list(error.__dict__["backtrace"])


def _argument(value: LispValue) -> str:
    try:
        return brief(value)
    except Exception:  # a broken value may be the very cause of the error
        return "#<...>"


def _print_values(values: tuple[LispValue, ...], stream: Output) -> None:
    stream.fresh_line()
    for value in values:
        stream.write(prin1_text(value))
        stream.fresh_line()


def answer(
    form: TopLevelForm,
    text: str,
    shows_values: bool = True,
    show: Callable[[tuple[LispValue, ...]], object] | None = None,
) -> tuple[LispValue, ...]:
    """Evaluate a form of the text and print its values, each on a line, or let `show` have them."""
    try:
        with _recorded(text[form.start : form.end]) as record, session().guard(form):
            values = session().interact(form)
            stream = session().terminal if shows_values else record
            if stream is not None:
                _print_values(values, stream)
            if show is not None:
                show(values)
            return values
    except Exception as error:
        if shows_values or show:  # as text, since the arguments may be what fills the memory
            session().state(LastError).calls = backtrace(error)
        raise


def _forms_at(text: str, file: str | None, line: int) -> Iterator[TopLevelForm]:
    for form in session().reader(text, file, line):
        word = form.value
        is_call = type(word) is Symbol and word.name in WORDS and word.value is MISSING
        yield form._replace(value=Cons(word, None)) if is_call else form


def typed_input(source: Input, file: str | None = None) -> Iterator[tuple[TopLevelForm, str]]:
    """The forms of what was typed or pasted, each with its text."""
    for text, line in typed_forms(source):
        for form in _forms_at(text, file, line):
            yield form, text


def answer_all(text: str) -> None:
    for form, source in typed_input(Input(text)):
        answer(form, source)


def run_script(path: str, echo: bool = False, text: str | None = None, line: int = 1) -> None:
    """Run a file, or its `text` at a line. With `echo`, print what typing its forms would give."""
    reader = session().reader(read_source(path) if text is None else text, path, line)
    with beside(path), session().batch():
        for form in reader:
            if echo:
                session().terminal.write(f"{PROMPT}{reader.text[form.start : form.end]}\n")
            answer(form, reader.text, shows_values=echo)


def answer_stream(source: Input, report: Callable[[Exception], None]) -> bool:
    """Answer forms as they arrive, going on after errors. Say whether there were none."""
    STANDARD_INPUT.value = source
    succeeded = True
    for text, line in typed_forms(source):
        try:
            for form in _forms_at(text, "<stdin>", line):
                answer(form, text)
        except OSError:
            raise
        except Exception as error:
            succeeded = False
            session().terminal.fresh_line()
            report(error)
        session().terminal.flush()
    return succeeded
