"""Judging each form of a transcript, once it has run again, against its recorded answer."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import product
from typing import Any, Literal, NamedTuple

from kenzopy.errors import KenzopyError

from ..lisp.names.declarations import OPERATORS, declaration_of
from ..lisp.session import Dialect, session
from ..lisp.text.reader import TopLevelForm
from ..lisp.values.data import Symbol, symbol
from ..lisp.values.errors import MissingName, cause
from .agreement import (
    Agreement,
    Group,
    agree,
    items_of,
    lines_of,
    with_gaps,
    with_one_vertex,
    without_chatter,
    without_prose,
    without_remarks,
)
from .choices import OF_VERTICES, agree_up_to_choice
from .failures import ran_out, same_failure
from .forms import PICTURES, symbols
from .reading import Exchange
from .running import Run, Runner

Verdict = Literal["same", "equivalent", "different", "unsupported"]
VERDICTS: tuple[Verdict, ...] = ("same", "equivalent", "different", "unsupported")

# What these answer tells of the Lisp that ran them, not of the mathematics.
_HOUSEKEEPING = PICTURES | symbols(
    f"""{" ".join(OPERATORS["QUICKLOAD"].aliases)} quickload in-package use-package defpackage
    provide load compile-file declaim proclaim gc room inspect describe trace untrace quit exit
    kenzo-version help apropos dribble how-many-objects all-objects"""
)
_INVENTORIES = symbols("*chcm-list* *mrph-list* *rdct-list* *hmeq-list* *smst-list* *smmr-list*")
_MANUAL = symbols("help apropos")
_GIVE_NUMBERS = symbols("idnm kd2")
_LOAD = symbol("load")
# What Lisps give as the value of `load`.
_LOADED = re.compile(r'(?:^|\s)(?:T|NIL|(?:#[Pp])?"[^"\n]*")\s*\Z')
_NO_ANSWER = "the transcript's Lisp was stopped before it had an answer"
_CHOICE = "this output depends on a choice, such as that of generators, so both may be right"


class Result(NamedTuple):
    """`name` is the missing name of an unsupported form.

    `sides` are the two answers to the whole exchange, as one object for all its forms.
    """

    line: int
    form: str
    verdict: Verdict
    note: str = ""
    expected: str | None = None
    actual: str | None = None
    name: str | None = None
    sides: tuple[str, ...] = ()


def tally(results: Iterable[Result]) -> str:
    counts = Counter(result.verdict for result in results)
    return f"{counts.total()} forms: {', '.join(f'{counts[each]} {each}' for each in VERDICTS)}"


def _result(run: Run, verdict: Verdict, *details: Any) -> Result:
    return Result(run.line, run.source, verdict, *details)


def _is_housekeeping(run: Run) -> bool:
    name = run.operator
    if type(run.form) is Symbol and run.form in _INVENTORIES:
        return True
    return name is not None and name in _HOUSEKEEPING and declaration_of(name) is not None


def _readings(exchange: Exchange, is_timed: bool) -> Iterator[tuple[str, str]]:
    """The recorded answer, and then the same without each kind of an author's additions."""
    text = without_chatter(exchange.answer or "", is_timed)
    yield text, ""
    if without_remarks(text) != text:
        yield (text := without_remarks(text)), "a comment in the answer"
    if (marked := with_gaps(exchange.answer or "")) != exchange.answer:
        yield (text := without_remarks(without_chatter(marked, is_timed))), ""
    if not exchange.failed and without_prose(text) != text.rstrip():
        yield without_prose(text), "prose after the answer"


def _endings(last: Run, answer: str) -> dict[str, str]:
    """How our last value may stand in an answer, each with its note."""
    endings = {"": "" if last.values == "NIL" else "the transcript leaves out the value"}
    endings.setdefault(last.first_value, "the transcript has only the first value")
    endings |= {last.in_full: "truncation", last.values or "NIL": "", last.values: ""}
    final = "".join(lines_of(answer)[-1:])
    is_alike = re.sub(r"\d+", "0", final) == re.sub(r"\d+", "0", last.values)
    if is_alike and last.operator in _GIVE_NUMBERS:
        endings.setdefault(final, "other K-numbers")
    return dict(reversed(endings.items()))


class Replay:
    """The judge of the exchanges of one transcript, in their order.

    With `any_choice`, cycles may differ by a choice that is shown to be valid.
    """

    def __init__(self, dialect: Dialect | None = None, *, any_choice: bool = False) -> None:
        self._runner = Runner(dialect)
        self._comparisons = [_plainly, _up_to_vertices, _up_to_choice] if any_choice else [_plainly]

    def _failure(self, run: Run, error: Exception, exchange: Exchange, printed: str) -> Result:
        """The result of a form that failed here, once the exchange had printed that much."""
        actual = f"{printed}\nerror: {cause(error)}"
        if exchange.failed and lines_of(exchange.answer or "") == lines_of(actual):
            return _result(run, "same")
        if exchange.failed and same_failure(exchange.error, error):
            theirs, ours = _items(exchange.before_error), _items(printed)
            if _groups(exchange.before_error) == _groups(printed) and agree(
                theirs[: len(ours)], ours[: len(theirs)]
            ):
                return _result(run, "equivalent", "both signal an error")
        if not isinstance(error, MissingName):
            note = "kenzopy signals an error"
            if exchange.failed:
                note = _NO_ANSWER if ran_out(exchange.error) else "the two fail in different ways"
            return _result(run, "different", note, exchange.answer, actual)
        name = self._runner.blamed(error)
        note = cause(error) if name == error.name else f"{error.name} needs {name}"
        return _result(run, "unsupported", note)._replace(name=name)

    def _agreement(self, exchange: Exchange, runs: list[Run]) -> str | None:
        """How the answer differs harmlessly from that of the runs: empty if not at all."""
        answer, last = exchange.answer, runs[-1]
        if answer is None:
            return "the transcript has no answer to compare"
        printed = "".join(run.printed for run in runs)
        if lines_of(answer) == lines_of(f"{printed}\n{last.values}"):
            return ""
        if last.values == "NIL" and lines_of(answer) == lines_of(printed):
            return ""
        # Comments and warnings are a Lisp's chatter, but not when the form itself prints them.
        remarks = {line for line in lines_of(printed) if line.upper().startswith((";", "WARNING"))}
        if not remarks <= set(lines_of(answer)):
            return None
        texts = list(_readings(exchange, any(run.is_timed for run in runs)))
        tries = list(product(texts, _endings(last, answer).items()))
        for compare, ((text, cut), (ending, change)) in product(self._comparisons, tries):
            if agreement := compare(items_of(text), _items(f"{printed}\n{ending}"), runs):
                self._runner.numbers |= agreement.numbers
                notes = sorted(filter(None, {*agreement.reasons, cut, change}))
                return ", ".join(notes) or "layout or chatter"
        if any(map(_is_housekeeping, runs)):
            for text, _ in texts:
                if _housekeeping_agrees(text, runs):
                    return "each Lisp answers this in its own way"
        return None

    def _without_guess(self, run: Run, result: Result, is_last: bool) -> Result:
        """A difference says nothing if the form may have looked up another object."""
        if run.guessed is None or result.verdict != "different":
            return result
        name = f"K{run.guessed}"
        if is_last:
            self._runner.lose(run.form, name, has_value=run.error is None)
        note = f"the transcript has not printed {name}, so it names no known object"
        return _result(run, "unsupported", note)._replace(name=name)

    def judge(self, exchange: Exchange) -> list[Result]:
        """Run an exchange, and give a result for each of its forms."""
        runs = list(self._runner.runs(exchange))
        has_errors = any(run.error for run in runs)
        note = self._agreement(exchange, runs) if runs and not has_errors else None
        shown = [run.printed + f"\n{run.values}" * (run is runs[-1]) for run in runs]
        suspects: Collection[int] = ()
        if note is None and exchange.answer is not None:
            parts = [[] if _is_talk(run) else _items(text) for run, text in zip(runs, shown)]
            find = _absent_parts if has_errors or any(map(_is_talk, runs)) else _differing_parts
            suspects = find(_items(exchange.before_error), parts)
            if not (has_errors or suspects):
                suspects = _differing_parts(_items(exchange.before_error), [*map(_items, shown)])
        errors = [f"\nerror: {cause(run.error)}\n" if run.error else "" for run in runs]
        sides = exchange.answer or "", "".join(map(str.__add__, shown, errors))
        results = []
        for index, run in enumerate(runs):
            if run.error:
                result = self._failure(run, run.error, exchange, "".join(shown[: index + 1]))
            elif index in suspects and exchange.failed and any(errors[:index]):
                result = _result(run, "equivalent", "the transcript's cell has stopped before it")
            elif index in suspects:
                # No choice explains another group.
                has_same_groups = _groups(exchange.before_error) == _groups("".join(shown))
                why = _CHOICE * bool(run.choices - OF_VERTICES and has_same_groups)
                why = "the transcript has an error" if exchange.failed else why
                result = _result(run, "different", why, exchange.answer, "".join(shown))
            elif note == "" or not shown[index]:
                result = _result(run, "same")
            else:
                result = _result(run, "equivalent", note or "its part of the cell's answer agrees")
            results.append(self._without_guess(run, result, run is runs[-1])._replace(sides=sides))
        return results


def _plainly(theirs: list[Any], ours: list[Any], runs: list[Run]) -> Agreement | None:
    return agree(theirs, ours)


def _up_to_vertices(theirs: list[Any], ours: list[Any], runs: list[Run]) -> Agreement | None:
    if not any(run.choices & OF_VERTICES for run in runs):
        return None
    if agreement := agree(with_one_vertex(theirs), with_one_vertex(ours)):
        agreement.reasons.add("other names for the one vertex")
    return agreement


def _up_to_choice(theirs: list[Any], ours: list[Any], runs: list[Run]) -> Agreement | None:
    """Only what forms with a choice have printed may differ. The check has the limits of a form."""
    chosen = [run for run in runs if run.choices]
    shown = {text: value for run in chosen for text, value in run.combinations.items()}
    if not shown:
        return None
    try:
        with session().guard(TopLevelForm(None)):
            choices = frozenset().union(*(run.choices for run in chosen))
            return agree_up_to_choice(theirs, ours, shown, choices)
    except (KenzopyError, RecursionError):
        return None


def _is_talk(run: Run) -> bool:
    """Whether all that a form prints is the Lisp's own talk. What a loaded file prints is not."""
    return _is_housekeeping(run) and run.operator is not _LOAD and not run.error


def _items(text: str) -> list[Any]:
    return items_of(without_chatter(text))


def _groups(text: str) -> list[Any]:
    return [item.group for item in _items(text) if isinstance(item, Group)]


def _housekeeping_agrees(answer: str, runs: list[Run]) -> bool:
    """Whether only the Lisps' own talk differs."""
    if not any(_is_talk(run) or run.starts_kenzo for run in runs):
        printed = "".join(run.printed for run in runs)
        theirs = _items(_LOADED.sub("", answer))
        return runs[-1].operator is _LOAD and agree(theirs, _items(printed)) is not None
    if all(run.operator in _MANUAL for run in runs):  # whose examples have groups
        return True
    if _groups(answer) != _groups("".join(run.printed for run in runs)):
        return False
    theirs, parts = _items(answer), [[] if _is_talk(run) else _items(run.printed) for run in runs]
    if not _is_housekeeping(runs[0]) and not agree(theirs[: len(parts[0])], parts[0]):
        return False
    if not _is_housekeeping(runs[-1]):
        parts[-1] += _items(runs[-1].values)
        if not agree(theirs[len(theirs) - len(parts[-1]) :], parts[-1]):
            return False
    return not _absent_parts(theirs, parts)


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
