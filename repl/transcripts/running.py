"""Running the forms of a transcript again, in a session that writes no files."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..bridge.generators import Combination
from ..bridge.notation import Shown
from ..bridge.settings import note_package
from ..lisp.builtins.printing import write_to_string
from ..lisp.session import Dialect, session
from ..lisp.text.printer import prin1_text
from ..lisp.text.reader import TopLevelForm
from ..lisp.text.streams import TRACE_OUTPUT, StringOutput
from ..lisp.values.data import MISSING, Form, Symbol, symbol
from ..lisp.values.errors import MissingName, Quit
from ..toplevel import quiet_session
from .choices import Choices, Chosen
from .failures import same_failure
from .forms import HISTORY, assigned, lists_in, looked_up_number, operator_of
from .reading import Exchange


class Run(NamedTuple):
    """What a form did. `in_full` shows its values without *print-length* and *print-level*.

    `guessed` is a K-number in the form that the transcript has not printed.
    """

    line: int
    source: str
    form: Form
    printed: str = ""
    values: str = ""
    in_full: str = ""
    first_value: str = ""
    error: Exception | None = None
    choices: Choices = frozenset()
    combinations: Mapping[str, Combination] = {}
    guessed: int | None = None
    is_timed: bool = False
    starts_kenzo: bool = False

    @property
    def operator(self) -> Symbol | None:
        return operator_of(self.form)


class Runner:
    """A session, with what it has learnt from the exchanges so far.

    With `as_script` the forms run as `kenzopy run` would run them: no value is printed, and
    K-numbers are kenzopy's own.
    """

    def __init__(self, dialect: Dialect | None = None, *, as_script: bool = False) -> None:
        self._output, self._as_script = quiet_session(dialect), as_script
        self._trace = TRACE_OUTPUT.value = StringOutput()
        self._chosen = Chosen()
        self._lost: dict[str, str] = {}  # variables without a value, and the name to blame
        self.numbers: dict[int, int] = {}  # our K-number for each of the transcript's

    def blamed(self, error: MissingName) -> str:
        """The name whose absence has led to this error."""
        return self._lost.get(error.name, error.name)

    def lose(self, form: Form, name: str, *, has_value: bool = False) -> None:
        """Unbind what a form was to set, as an older value would give false answers."""
        lost = [HISTORY[0], *assigned(form)]
        if not has_value:
            HISTORY[2].value, HISTORY[1].value = HISTORY[1].value, HISTORY[0].value
        for variable in lost:
            variable.value = MISSING
        self._lost |= {variable.name: name for variable in (*lost, *HISTORY)}

    def _renumber(self, form: Form) -> int | None:
        """Give the look-ups our K-numbers. One that was not printed counts on from one that was."""
        guessed = None
        for call in lists_in(form):
            if (number := looked_up_number(call)) is not None:
                known = max((n for n in self.numbers if n <= number), default=None)
                call.cdr.car = number if known is None else self.numbers[known] + number - known
                guessed = guessed if known == number else number
        return guessed

    def _shown(self, run: Run, values: tuple[Form, ...]) -> Run:
        texts = list(map(prin1_text, values))
        shown = in_full = "\n".join(texts)
        if "..." in shown or "#" in shown:
            in_full = "\n".join(write_to_string(each, length=1000, level=100) for each in values)
        return run._replace(values=shown, in_full=in_full, first_value="".join(texts[:1]))

    def run(self, form: TopLevelForm, source: str) -> Run:
        assert form.position is not None
        shown = session().state(Shown).combinations = dict[str, Combination]()
        run = Run(
            form.position.line,
            source,
            form.value,
            choices=self._chosen.follow(form.value),
            combinations=shown,
            guessed=None if self._as_script else self._renumber(form.value),
        )
        if run.operator is symbol("cat-init"):
            self.numbers.clear()
        self._output.column = 0
        started, session().has_kenzo_start_up = session().has_kenzo_start_up, False
        try:
            with session().guard(form):
                values = session().interact(form)
                run = run if self._as_script else self._shown(run, values)
        except Quit:
            pass
        except Exception as error:
            run = run._replace(error=error.with_traceback(None))
        run = run._replace(
            printed=self._output.take(),
            is_timed="real time" in self._trace.take(),
            starts_kenzo=session().has_kenzo_start_up,
        )
        session().has_kenzo_start_up |= started
        session().state(Shown).combinations = None
        return run

    def runs(self, exchange: Exchange) -> Iterator[Run]:
        """Run each form of an exchange. Text that cannot be read gives a last run, which fails."""
        note_package(exchange.package)
        start = 0
        try:
            for form in session().reader(exchange.source, None, exchange.line):
                run = self.run(form, exchange.source[form.start : form.end])
                if isinstance(error := run.error, MissingName) and not (
                    exchange.failed and same_failure(exchange.error, error)
                ):
                    self.lose(run.form, self.blamed(error))
                yield run
                start = form.end
        except Exception as error:
            position = error.__dict__.get("position")
            line = position.line if position else exchange.line
            yield Run(line, exchange.source[start:].strip(), None, error=error)
