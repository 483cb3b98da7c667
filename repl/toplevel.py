"""What happens to a form at the top level: its echo, its evaluation, its values and its record."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import commands  # noqa: F401 (declares them)
from .bridge.startup import SMALL_MODELS, Dribble
from .lisp.builtins.files import read_source
from .lisp.builtins.system import beside
from .lisp.session import Dialect, Session, session
from .lisp.text.lexemes import end_of_form
from .lisp.text.printer import prin1_text
from .lisp.text.reader import TopLevelForm
from .lisp.text.streams import STANDARD_INPUT, Input, Output, StringOutput
from .lisp.values.data import T
from .lisp.values.errors import cause

PROMPT = "> "


def quiet_session(dialect: Dialect | None = None) -> StringOutput:
    """Start a session that reads nothing and writes no files, and return what it prints to."""
    output = StringOutput()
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
    sink, copy = terminal.sink, StringOutput()

    def write_both(text: str) -> None:
        sink(text)
        copy.write(text)

    terminal.sink = write_both
    try:
        yield copy
    except (Exception, KeyboardInterrupt) as error:
        copy.fresh_line()
        copy.write(f"error: {cause(error)}\n")
        raise
    finally:
        terminal.sink = sink
        if record.is_open:
            record.write(f"{PROMPT}{source}\n{copy.take()}")
            record.flush()


def answer(form: TopLevelForm, text: str, shows_values: bool = True) -> None:
    """Evaluate a form of the text and print its values, each on a line."""
    with _recorded(text[form.start : form.end]) as record, session().guard(form):
        values = session().interact(form)
        stream = session().terminal if shows_values else record
        if stream is not None:
            stream.fresh_line()
            for value in values:
                stream.write(prin1_text(value))
                stream.fresh_line()


def answer_all(text: str) -> None:
    for form in session().reader(text):
        answer(form, text)


def run_script(path: str, echo: bool = False) -> None:
    """Run a file. With `echo`, print the transcript that typing its forms would give."""
    reader = session().reader(read_source(path), path)
    with beside(path), session().batch():
        for form in reader:
            if echo:
                session().terminal.write(f"{PROMPT}{reader.text[form.start : form.end]}\n")
            answer(form, reader.text, shows_values=echo)


def answer_stream(source: Input, report: Callable[[Exception], None]) -> bool:
    """Answer forms as they arrive, going on after errors. Say whether there were none."""
    STANDARD_INPUT.value = source
    succeeded, line, counted = True, 1, 0
    while not source.at_end():
        start = source.offset
        line, counted = line + source.text.count("\n", counted, start), start
        end = end_of_form(source.text, start)
        if end is None and source.extend():
            continue
        source.offset = len(source.text) if end is None else end
        text = source.text[start : source.offset]
        try:
            for form in session().reader(text, "<stdin>", line):
                answer(form, text)
        except OSError:
            raise
        except Exception as error:
            succeeded = False
            session().terminal.fresh_line()
            report(error)
        session().terminal.flush()
    return succeeded
