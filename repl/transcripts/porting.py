"""From a transcript to a script, with a list of what needs attention."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from kenzopy import progress
from kenzopy.errors import BudgetError

from ..bridge.settings import KENZO_VERSION
from ..lisp.builtins.system import beside
from ..lisp.compiler.forms import compile_form, global_scope
from ..lisp.names.declarations import declaration_of, undefined_function
from ..lisp.names.unsupported import reason_for_absence
from ..lisp.session import Dialect, session
from ..lisp.text.reader import TopLevelForm, skimming_reader
from ..lisp.values.data import Form, Symbol
from ..lisp.values.errors import MissingName, cause
from ..toplevel import quiet_session
from .forms import PICTURES, assigned, lists_in, looked_up_number, operator_of, symbols
from .reading import Exchange
from .running import Runner

# These only define, so running them tells which names exist and computes nothing.
_DEFINITIONS = symbols(
    """defun defmacro defstruct defsetf define-modify-macro define-condition defclass defgeneric
    defmethod"""
)
_CHANGES = re.compile(
    r"SET.*|PSET.|DEF.*|PUSH.*|POP|INCF|DECF|LOAD|KILL-EPIS?|CHANGE-.*|DSTR-.*|SMST-KAN|NCONC"
)
_SECONDS_TO_EXPAND = 10  # macros do run
_SECONDS_TO_TRY, _SECONDS_OF_TRIAL = 2, 120  # for one form, and for all
_FAILED = "it failed in the transcript too"
_UNTRIED, _LEFT_OUT = "a form that was not tried", "a form that is left out"


class Remark(NamedTuple):
    line: int
    text: str


class _Piece:
    """One form with the comments before it. With a `problem` it is commented out."""

    def __init__(self, source: str, line: int, problem: str | None = None) -> None:
        self.source, self.line, self.problem = source, line, problem

    @property
    def first_line(self) -> int:
        return self.line + self.source[: -len(self.source.lstrip())].count("\n")

    def text(self) -> str:
        if self.problem is None:
            return self.source.strip()
        lines = f"Left out, as {self.problem}:\n{self.source.strip()}".split("\n")
        return "\n".join(f";; {line}".rstrip() for line in lines)


def _pieces(exchange: Exchange) -> list[_Piece]:
    source, line = exchange.source, exchange.line
    try:
        forms = list(skimming_reader(source, None, line))
    except Exception as error:
        return [_Piece(source, line, cause(error))]
    pieces, start = [], 0
    for form in forms:
        end = len(source) if form is forms[-1] else form.end
        problem = "it is a picture" if operator_of(form.value) in PICTURES else None
        pieces.append(_Piece(source[start:end], line + source.count("\n", 0, start), problem))
        start = end
    if exchange.failed and pieces:
        pieces[-1].problem = _FAILED
    return pieces or [_Piece(source, line)]


class _Trial:
    """A run of the script that writes no files, to find the forms at which it would stop.

    A form that is slow, or needs what the user has yet to supply, stays in the script untried. So
    does all that uses its value, and all that follows if it could have changed anything else.
    A notebook `is_whole`: it loads or defines all that it uses, so no function is yet to come.
    """

    def __init__(self, dialect: Dialect, is_whole: bool) -> None:
        self._is_whole = is_whole
        self._runner = Runner(dialect, as_script=True)
        self._end = time.monotonic() + _SECONDS_OF_TRIAL
        self.stopped_at: int | None = None

    def _is_open(self, error: Exception) -> bool:
        """Whether the form might run all the same, with more time or with the user's files."""
        if isinstance(error, MissingName):
            name = self._runner.blamed(error)
            may_come = error.kind == "UNDEFINED-FUNCTION" and not self._is_whole
            return name == _UNTRIED or (may_come and not reason_for_absence(name))
        needs_input = getattr(error, "kind", None) in ("FILE-ERROR", "END-OF-FILE")
        return needs_input or isinstance(error, BudgetError | MemoryError)

    def _may_change_more(self, form: Form) -> bool:
        inner = [each for each in lists_in(form) if each is not form or not assigned(form)]
        return any(_CHANGES.fullmatch(name.name) for name in filter(None, map(operator_of, inner)))

    def _problem(self, piece: _Piece) -> str | None:
        for run in self._runner.runs(Exchange(piece.source, piece.line, None)):
            if (error := run.error) is None:
                continue
            is_lost = isinstance(error, MissingName)  # the runner has unbound its variables
            if self._is_open(error):
                self._runner.lose(run.form, _UNTRIED, has_value=is_lost)
                if self._may_change_more(run.form):
                    self.stopped_at = piece.first_line
                return None
            needs_other = isinstance(error, MissingName) and self._runner.blamed(error) == _LEFT_OUT
            self._runner.lose(run.form, _LEFT_OUT, has_value=is_lost)
            return f"it needs {_LEFT_OUT}" if needs_other else f"kenzopy refuses it: {cause(error)}"
        return None

    def mark(self, exchange: Exchange, pieces: list[_Piece]) -> None:
        """Give a problem to each piece that fails. In a cell that failed, the rest never ran."""
        has_failed = False
        for piece in pieces:
            if self.stopped_at is None and time.monotonic() > self._end:
                self.stopped_at = piece.first_line
            if piece.problem is None and self.stopped_at is None and not has_failed:
                piece.problem = self._problem(piece)
                has_failed = exchange.failed and piece.problem is not None
            if has_failed:
                piece.problem = _FAILED


@contextmanager
def _unheard() -> Iterator[None]:
    """The notes of a trial are those of the script, which gives them when it runs."""
    listeners = progress.notice_listeners
    before, listeners[:] = listeners[:], [lambda text: None]
    try:
        yield
    finally:
        listeners[:] = before


def _callees(form: TopLevelForm) -> list[tuple[Symbol, int]]:
    """The global functions that a form names, with their lines."""
    scope = global_scope(form.positions, form.position)
    with session().guard(form):
        compile_form(form.value, scope)
        if operator_of(form.value) in _DEFINITIONS:
            session().evaluate(form)
    return [(name, position.line) for name, position in scope.unit.callees if position]


def _look_ups(form: TopLevelForm) -> list[Remark]:
    line = form.position.line if form.position else 1
    numbers = filter(None, map(looked_up_number, lists_in(form.value)))
    return [Remark(line, f"K{n} may be another object in kenzopy; use a variable") for n in numbers]


def _review(pieces: list[_Piece]) -> Iterator[Remark]:
    """The remarks on the pieces, which are compiled and not run."""
    callees: list[tuple[Symbol, int]] = []
    for piece in pieces:
        try:
            for form in () if piece.problem else skimming_reader(piece.source, None, piece.line):
                callees += _callees(form)
                yield from _look_ups(form)
        except Exception as error:
            piece.problem = cause(error)
        if piece.problem is not None:
            yield Remark(piece.first_line, f"commented out: {piece.problem}")
    for name, line in callees:
        if name.function is None and declaration_of(name) is None:
            yield Remark(line, f"unsupported: {undefined_function(name)}")


def port(
    exchanges: list[Exchange],
    dialect: Dialect,
    seconds: float | None,
    memory: str | None,
    *,
    version: int | None = None,
    path: str = "",
) -> tuple[str, list[Remark]]:
    """The script, and the remarks with the lines of the transcript, which is the file `path`."""
    trial = _Trial(dialect, is_whole=path.lower().endswith(".ipynb"))
    remarks, pieces, package = [], list[_Piece](), ""
    session().set_limits(seconds or _SECONDS_TO_TRY, memory, firm=True)
    KENZO_VERSION.value = version
    is_transcript = any(exchange.answer is not None for exchange in exchanges)
    with beside(path), _unheard():
        for exchange in exchanges:
            own = _pieces(exchange)
            if exchange.package != package and re.fullmatch(r"CAT-[789]", exchange.package):
                package = exchange.package
                own.insert(0, _Piece(f"(in-package :{package.lower()})", exchange.line))
            if is_transcript:
                trial.mark(exchange, own)
            pieces += own
    if trial.stopped_at is not None:
        remarks.append(Remark(trial.stopped_at, "the forms from here on were not tried"))
    quiet_session(dialect)
    session().set_limits(seconds or _SECONDS_TO_EXPAND, memory, firm=True)
    remarks += _review(pieces)
    parts = [
        ";; Run with `kenzopy run FILE`, or add --echo to see the value of each form.",
        f"(setf *dialect* :{dialect})",
        *[f"(setf *kenzo-version* {version})"] * bool(version),
        *filter(None, (piece.text() for piece in pieces)),
    ]
    return "\n".join(parts) + "\n", sorted(set(remarks))
