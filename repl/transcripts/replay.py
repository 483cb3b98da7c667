"""Running the forms of a transcript again, and judging each against its recorded answer."""

import re
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from ..commands.session import START_UP_FORMS
from ..lisp.builtins.printing import write_to_string
from ..lisp.data import MISSING, QUOTE, Cons, Symbol, split, symbol
from ..lisp.errors import MissingName, Quit, cause
from ..lisp.printer import prin1_text
from ..lisp.reader import Form
from ..lisp.session import Dialect, session
from ..toplevel import quiet_session
from .equivalence import agree, items_of, lines_of, without_chatter, without_prose
from .reading import Exchange

Verdict = Literal["same", "equivalent", "different", "unsupported"]
VERDICTS: tuple[Verdict, ...] = ("same", "equivalent", "different", "unsupported")


def _symbols(names: str) -> set[Symbol]:
    return set(map(symbol, names.split()))


# What these answer tells of the Lisp that ran them, not of the mathematics.
_HOUSEKEEPING = _symbols(
    f"""{" ".join(START_UP_FORMS)} in-package use-package defpackage provide load compile-file
    declaim proclaim gc room inspect describe trace untrace quit exit kenzo-version help apropos
    dribble"""
)
_CHOICES = _symbols(
    """chcm-homology-gen homology-gnrts prst-hmlg-gnrts total-prst-hmlg-gnrts bd-gnrts
    prst-hmlg-gnrts-quotient spsq-gnrts spsq-basis-dvs spsq-dffr spsq-dffr-mtrx chml-clss
    spsq-dffr-of-one-element spectral-sequence-differential-matrix smith homologie efhm echcm orgn
    kd kd2 random gensym maphash union intersection set-difference set-exclusive-or"""
)
LOOK_UPS = _symbols("k kd kd2 chcm mrph rdct hmeq smst smmr kan smgr ab-smgr clgb algb hopf")
_ASSIGNMENTS = _symbols("setf setq def defvar defparameter defconstant defun")
_HISTORY = _symbols("* ** ***")
_CHOICE_NOTE = "this output depends on a choice, such as that of generators, so both may be right"


class Result(NamedTuple):
    """`name` is the missing name of an unsupported form."""

    line: int
    form: str
    verdict: Verdict
    note: str = ""
    expected: str | None = None
    actual: str | None = None
    name: str | None = None


class _Run(NamedTuple):
    """What a form did. `in_full` shows its values without *print-length* and *print-level*."""

    line: int
    source: str
    form: Any
    printed: str = ""
    values: str = ""
    in_full: str = ""
    error: Exception | None = None
    is_choice: bool = False

    @property
    def operator(self) -> Any:
        return self.form.car if type(self.form) is Cons else None


def lists_in(form: Any) -> Iterator[Cons]:
    """The lists of a form, apart from quoted data."""
    pending = [form]
    while pending:
        part = pending.pop()
        if type(part) is Cons and part.car is not QUOTE:
            yield part
            pending += split(part)[0]


def looked_up_number(call: Cons) -> int | None:
    """The K-number in a call such as `(k 12)`."""
    match split(call):
        case [Symbol() as operator, int(number)], None if operator in LOOK_UPS:
            return number
    return None


def _assigned(form: Any) -> list[Symbol]:
    if type(form) is not Cons or type(form.car) is not Symbol or form.car not in _ASSIGNMENTS:
        return []
    names = split(form.cdr)[0][:: 2 if form.car.name.startswith("SET") else 1 << 30]
    return [name for name in names if type(name) is Symbol and not name.constant]


class Replay:
    """A session that writes no files, with what it has learnt from the exchanges so far."""

    def __init__(self, dialect: Dialect | None = None) -> None:
        self._output = quiet_session(dialect)
        self._numbers: dict[int, int] = {}
        self._chosen: set[Symbol] = set()  # variables whose values depend on a choice
        self._lost: dict[str, str] = {}  # variables that an unsupported form was to set

    def _is_choice(self, form: Any) -> bool:
        operators = {each.car for each in lists_in(form) if type(each.car) is Symbol}
        arguments = [part for each in lists_in(form) for part in split(each.cdr)[0]]
        used = {part for part in (form, *arguments) if type(part) is Symbol}
        is_choice = bool((operators - _HISTORY | used) & self._chosen or operators & _CHOICES)
        changed = {*_assigned(form), symbol("*")}
        self._chosen = self._chosen | changed if is_choice else self._chosen - changed
        return is_choice

    def _run(self, form: Form, source: str) -> _Run:
        assert form.position is not None
        for call in lists_in(form.value):
            if (number := looked_up_number(call)) is not None:
                call.cdr.car = self._numbers.get(number, number)
        run = _Run(form.position.line, source, form.value, is_choice=self._is_choice(form.value))
        if run.operator is symbol("cat-init"):
            self._numbers.clear()
        self._output.column = 0
        try:
            with session().guard(form):
                values = session().interact(form)
                shown = "\n".join(map(prin1_text, values))
                run = run._replace(values=shown, in_full=shown)
                if "..." in shown or "#" in shown:
                    whole = [write_to_string(each, length=1000, level=100) for each in values]
                    run = run._replace(in_full="\n".join(whole))
        except Quit:
            pass
        except Exception as error:
            run = run._replace(error=error.with_traceback(None))
        return run._replace(printed=self._output.take())

    def _runs(self, exchange: Exchange) -> list[_Run]:
        runs, reader = [], session().reader(exchange.source, None, exchange.line)
        start = 0
        try:
            for form in reader:
                runs.append(self._run(form, exchange.source[form.start : form.end]))
                start = form.end
        except Exception as error:
            line = (
                error.__dict__["position"].line if "position" in error.__dict__ else exchange.line
            )
            runs.append(_Run(line, exchange.source[start:].strip(), None, error=error))
        return runs

    def _failure(self, run: _Run, exchange: Exchange) -> Result:
        assert run.error is not None
        message = f"error: {cause(run.error)}"
        result = Result(
            run.line, run.source, "different", "", exchange.answer, f"{run.printed}\n{message}"
        )
        if exchange.failed:
            if lines_of(exchange.answer or "") == lines_of(result.actual or ""):
                return Result(run.line, run.source, "same")
            return Result(run.line, run.source, "equivalent", "both signal an error")
        if not isinstance(run.error, MissingName):
            return result._replace(note="kenzopy signals an error")
        name = self._lost.get(run.error.name, run.error.name)
        for variable in _assigned(run.form):  # an older value would give false differences
            variable.value = MISSING
            self._lost[variable.name] = name
        note = cause(run.error) if name == run.error.name else f"{run.error.name} needs {name}"
        return Result(run.line, run.source, "unsupported", note, name=name)

    def _agreement(self, answer: str, runs: list[_Run]) -> str | None:
        """How the answer differs harmlessly from that of the runs: empty if not at all."""
        last, printed = runs[-1], "".join(run.printed for run in runs)
        theirs = lines_of(answer)
        if theirs == lines_of(f"{printed}\n{last.values}") or (
            last.values == "NIL" and theirs == lines_of(printed)
        ):
            return ""
        if last.operator is symbol("idnm") and re.fullmatch(r"\s*\d+\s*", answer):
            return "other K-numbers"
        is_timed = any(each.car is symbol("time") for run in runs for each in lists_in(run.form))
        quiet = without_chatter(answer, is_timed)
        endings = {
            last.values: None,
            last.in_full: "truncation",
            "": None if last.values in ("NIL", "") else "the transcript leaves out the value",
        }
        for text in dict.fromkeys([quiet, without_prose(quiet)]):
            for ending in [*endings, *["NIL"] * (not last.values)]:
                agreement = agree(items_of(text), items_of(without_chatter(f"{printed}\n{ending}")))
                if agreement is not None:
                    self._numbers |= agreement.numbers
                    notes = agreement.reasons | {
                        endings.get(ending) if ending != last.values else None
                    }
                    notes.add("prose after the answer" if text.split() != quiet.split() else None)
                    return ", ".join(sorted(filter(None, notes))) or "layout or chatter"
        return None

    def _suspects(self, answer: str, runs: list[_Run]) -> list[_Run]:
        """The forms of a cell whose output is not found at the start or the end of its answer."""
        theirs = items_of(without_chatter(answer))
        texts = [run.printed + f"\n{run.values}" * (run is runs[-1]) for run in runs]
        shown = [
            (run, ours)
            for run, text in zip(runs, texts)
            if (ours := items_of(without_chatter(text)))
        ]
        while len(shown) > 1 and agree(theirs[: len(shown[0][1])], shown[0][1]):
            theirs = theirs[len(shown.pop(0)[1]) :]
        while len(shown) > 1 and agree(theirs[-len(shown[-1][1]) :], shown[-1][1]):
            theirs = theirs[: -len(shown.pop()[1])]
        return [run for run, _ in shown] or runs[-1:]

    def judge(self, exchange: Exchange) -> list[Result]:
        """Run an exchange, and give a result for each of its forms."""
        runs = self._runs(exchange)
        verdicts = {id(run): self._failure(run, exchange) for run in runs if run.error}
        answer, note = exchange.answer, None
        if verdicts:
            note = "not compared, as another form of its cell failed"
        elif answer is None or not runs:
            note = "the transcript has no answer to compare"
        elif not exchange.failed or lines_of(answer) == lines_of(
            runs[-1].printed + "\n" + runs[-1].values
        ):
            note = self._agreement(answer, runs)
        if note is None and answer is not None:
            if all(type(run.operator) is Symbol and run.operator in _HOUSEKEEPING for run in runs):
                note = "each Lisp answers this in its own way"
            else:
                actual = "".join(run.printed for run in runs) + f"\n{runs[-1].values}"
                for run in self._suspects(answer, runs):
                    why = (
                        "the transcript has an error"
                        if exchange.failed
                        else _CHOICE_NOTE * run.is_choice
                    )
                    verdicts[id(run)] = Result(
                        run.line, run.source, "different", why, answer, actual
                    )
                note = "its part of the cell's answer agrees"
        results = []
        for run in runs:
            is_same = not note or (run is not runs[-1] and not run.printed)
            agreed = Result(
                run.line,
                run.source,
                "same" if is_same else "equivalent",
                "" if is_same else note or "",
            )
            results.append(verdicts.get(id(run), agreed))
        return results
