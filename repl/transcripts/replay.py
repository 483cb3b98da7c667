"""Running the forms of a transcript again, and judging each against its recorded answer."""

import re
from collections.abc import Collection, Iterator
from itertools import product
from typing import Any, Literal, NamedTuple

from ..lisp.builtins.printing import write_to_string
from ..lisp.names.declarations import OPERATORS, declaration_of
from ..lisp.session import Dialect, session
from ..lisp.text.printer import prin1_text
from ..lisp.text.reader import TopLevelForm
from ..lisp.values.data import MISSING, QUOTE, Cons, Form, Symbol, split, symbol
from ..lisp.values.errors import MissingName, Quit, cause
from ..toplevel import quiet_session
from .equivalence import Group, agree, items_of, lines_of, without_chatter, without_prose
from .failures import ran_out, same_failure
from .reading import Exchange

Verdict = Literal["same", "equivalent", "different", "unsupported"]
VERDICTS: tuple[Verdict, ...] = ("same", "equivalent", "different", "unsupported")


def _symbols(names: str) -> set[Symbol]:
    return set(map(symbol, names.split()))


# What these answer tells of the Lisp that ran them, not of the mathematics.
_HOUSEKEEPING = _symbols(
    f"""{" ".join(OPERATORS["QUICKLOAD"].aliases)} quickload in-package use-package defpackage
    provide load compile-file declaim proclaim gc room inspect describe trace untrace quit exit
    kenzo-version help apropos dribble"""
)
_CHOOSERS = _symbols(
    """chcm-homology-gen homology-gnrts prst-hmlg-gnrts total-prst-hmlg-gnrts bd-gnrts
    prst-hmlg-gnrts-quotient spsq-gnrts spsq-basis-dvs spsq-dffr spsq-dffr-mtrx chml-clss
    spsq-dffr-of-one-element spectral-sequence-differential-matrix smith homologie efhm echcm orgn
    kd kd2 random gensym maphash union intersection set-difference set-exclusive-or"""
)
LOOK_UPS = _symbols("k kd kd2 chcm mrph rdct hmeq smst smmr kan smgr ab-smgr clgb algb hopf")
_ASSIGNMENTS = _symbols("setf setq def defvar defparameter defconstant defun")
_HISTORY = _symbols("* ** ***")
_MANUAL = _symbols("help apropos")
_LOAD = symbol("load")
# What Lisps give as the value of `load`.
_LOADED = re.compile(r'(?:^|\s)(?:T|NIL|(?:#[Pp])?"[^"\n]*")\s*\Z')
_NO_ANSWER = "the transcript's Lisp was stopped before it had an answer"
_CHOICE = "this output depends on a choice, such as that of generators, so both may be right"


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
    form: Form
    printed: str = ""
    values: str = ""
    in_full: str = ""
    error: Exception | None = None
    is_choice: bool = False
    starts_kenzo: bool = False

    @property
    def operator(self) -> Form:
        return self.form.car if type(self.form) is Cons else None

    @property
    def is_housekeeping(self) -> bool:
        name = self.operator
        return type(name) is Symbol and name in _HOUSEKEEPING and declaration_of(name) is not None

    def result(self, verdict: Verdict, *details: Any) -> Result:
        return Result(self.line, self.source, verdict, *details)


def lists_in(form: Form) -> Iterator[Cons]:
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


def _assigned(form: Form) -> list[Symbol]:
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

    def _is_choice(self, form: Form) -> bool:
        operators = {each.car for each in lists_in(form) if type(each.car) is Symbol}
        arguments = [part for each in lists_in(form) for part in split(each.cdr)[0]]
        used = {part for part in (form, *arguments) if type(part) is Symbol}
        is_choice = bool((operators - _HISTORY | used) & self._chosen or operators & _CHOOSERS)
        changed = {*_assigned(form), symbol("*")}
        self._chosen = self._chosen | changed if is_choice else self._chosen - changed
        return is_choice

    def _run(self, form: TopLevelForm, source: str) -> _Run:
        assert form.position is not None
        for call in lists_in(form.value):
            if (number := looked_up_number(call)) is not None:
                call.cdr.car = self._numbers.get(number, number)
        run = _Run(form.position.line, source, form.value, is_choice=self._is_choice(form.value))
        if run.operator is symbol("cat-init"):
            self._numbers.clear()
        self._output.column = 0
        started, session().has_kenzo_start_up = session().has_kenzo_start_up, False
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
        run = run._replace(printed=self._output.take(), starts_kenzo=session().has_kenzo_start_up)
        session().has_kenzo_start_up |= started
        return run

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

    def _failure(self, run: _Run, error: Exception, exchange: Exchange, printed: str) -> Result:
        """The result of a form that failed here, once the exchange had printed that much."""
        actual = f"{printed}\nerror: {cause(error)}"
        if exchange.failed and lines_of(exchange.answer or "") == lines_of(actual):
            return run.result("same")
        if exchange.failed and same_failure(exchange.error, error):
            theirs, ours = _items(exchange.before_error), _items(printed)
            if _groups(exchange.before_error) == _groups(printed) and agree(
                theirs[: len(ours)], ours[: len(theirs)]
            ):
                return run.result("equivalent", "both signal an error")
        if not isinstance(error, MissingName):
            note = "kenzopy signals an error"
            if exchange.failed:
                note = _NO_ANSWER if ran_out(exchange.error) else "the two fail in different ways"
            return run.result("different", note, exchange.answer, actual)
        name = self._lost.get(error.name, error.name)
        for variable in _assigned(run.form):  # an older value would give false differences
            variable.value = MISSING
            self._lost[variable.name] = name
        note = cause(error) if name == error.name else f"{error.name} needs {name}"
        return run.result("unsupported", note)._replace(name=name)

    def _agreement(self, exchange: Exchange, runs: list[_Run]) -> str | None:
        """How the answer differs harmlessly from that of the runs: empty if not at all."""
        answer, last = exchange.answer, runs[-1]
        if answer is None:
            return "the transcript has no answer to compare"
        printed = "".join(run.printed for run in runs)
        if lines_of(answer) == lines_of(f"{printed}\n{last.values}"):
            return ""
        if last.values == "NIL" and lines_of(answer) == lines_of(printed):
            return ""
        if last.operator is symbol("idnm") and answer.strip().isdigit() and not printed:
            return "other K-numbers"
        # Comments and warnings are a Lisp's chatter, but not when the form itself prints them.
        remarks = {line for line in lines_of(printed) if line.upper().startswith((";", "WARNING"))}
        if not remarks <= set(lines_of(answer)):
            return None
        is_timed = any(each.car is symbol("time") for run in runs for each in lists_in(run.form))
        quiet = without_chatter(answer, is_timed)
        texts = [(quiet, "")]
        if not exchange.failed and without_prose(quiet) != quiet.rstrip():
            texts.append((without_prose(quiet), "prose after the answer"))
        endings = [(last.values, ""), (last.values or "NIL", ""), (last.in_full, "truncation")]
        endings.append(("", "" if last.values == "NIL" else "the transcript leaves out the value"))
        for (text, cut), (ending, change) in product(texts, dict.fromkeys(endings)):
            if agreement := agree(items_of(text), _items(f"{printed}\n{ending}")):
                self._numbers |= agreement.numbers
                notes = sorted(filter(None, {*agreement.reasons, cut, change}))
                return ", ".join(notes) or "layout or chatter"
        if all(run.is_housekeeping for run in runs):
            for text, _ in texts:
                if _housekeeping_agrees(text, runs):
                    return "each Lisp answers this in its own way"
        return None

    def judge(self, exchange: Exchange) -> list[Result]:
        """Run an exchange, and give a result for each of its forms."""
        runs = self._runs(exchange)
        has_errors = any(run.error for run in runs)
        note = self._agreement(exchange, runs) if runs and not has_errors else None
        shown = [run.printed + f"\n{run.values}" * (run is runs[-1]) for run in runs]
        suspects: Collection[int] = ()
        if note is None and exchange.answer is not None:
            find = _absent_parts if has_errors else _differing_parts
            suspects = find(_items(exchange.before_error), [*map(_items, shown)])
        results = []
        for index, run in enumerate(runs):
            if run.error:
                result = self._failure(run, run.error, exchange, "".join(shown[: index + 1]))
            elif index in suspects:
                # No choice explains another group.
                is_choice = run.is_choice and _groups(exchange.before_error) == _groups(
                    "".join(shown)
                )
                why = "the transcript has an error" if exchange.failed else _CHOICE * is_choice
                result = run.result("different", why, exchange.answer, "".join(shown))
            elif note == "" or not shown[index]:
                result = run.result("same")
            else:
                result = run.result("equivalent", note or "its part of the cell's answer agrees")
            results.append(result)
        return results


def _items(text: str) -> list[Any]:
    return items_of(without_chatter(text))


def _groups(text: str) -> list[Any]:
    return [item.group for item in _items(text) if isinstance(item, Group)]


def _housekeeping_agrees(answer: str, runs: list[_Run]) -> bool:
    """Whether only the Lisps' own talk differs. What a loaded file prints is not such talk."""
    loads = [run for run in runs if run.operator is _LOAD]
    if len(loads) == len(runs) and not any(run.starts_kenzo for run in runs):
        printed = "".join(run.printed for run in loads)
        return agree(_items(_LOADED.sub("", answer)), _items(printed)) is not None
    if all(run.operator in _MANUAL for run in runs):  # whose examples have groups
        return True
    if _groups(answer) != _groups("".join(run.printed for run in runs)):
        return False
    return not _absent_parts(_items(answer), [_items(run.printed) for run in loads])


def _differing_parts(whole: list[Any], parts: list[list[Any]]) -> Collection[int]:
    """The parts that are left when those that start or end the whole are taken away."""
    left = [index for index, part in enumerate(parts) if part]
    while len(left) > 1 and agree(whole[: len(parts[left[0]])], parts[left[0]]):
        whole = whole[len(parts[left.pop(0)]) :]
    while len(left) > 1 and agree(whole[-len(parts[left[-1]]) :], parts[left[-1]]):
        whole = whole[: -len(parts[left.pop()])]
    return left or [len(parts) - 1]


def _absent_parts(whole: list[Any], parts: list[list[Any]]) -> Collection[int]:
    """The parts that are not found in turn in the whole, which also has text of failed forms."""
    absent, offset = [], 0
    for index, part in enumerate(parts):
        for start in range(offset, len(whole) - len(part) + 1):
            if agree(whole[start : start + len(part)], part):
                offset = start + len(part)
                break
        else:
            absent.append(index)
    return absent
