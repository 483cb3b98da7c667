"""The Lisp calls that an error has passed through on its way out, the innermost first."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

_KEPT = 10_000
_SIGNALLERS = {"ERROR", "CERROR", "FUNCALL", "APPLY", "EVAL", "LOAD", "SLOT-UNBOUND"}


class Call(NamedTuple):
    name: str
    arguments: Sequence[Any]
    is_scripts: bool


class LastError:
    """The calls of a session's last error at the prompt, as lines of text."""

    calls: Sequence[str] = ()


def note_call(error: Exception, name: str, arguments: Sequence[Any], is_scripts: bool) -> None:
    calls = error.__dict__.setdefault("calls", [])
    if len(calls) < _KEPT and name[0] != "%":
        calls.append(Call(name, arguments, is_scripts))


def calls_of(error: BaseException) -> list[Call]:
    return list(error.__dict__.get("calls", ()))


def culprits(error: BaseException, message: str) -> str:
    """The function that failed, unless the message names it, and the script's that called it."""
    named = [call for call in calls_of(error) if call.name not in ("(LAMBDA)", *_SIGNALLERS)]
    if named and re.search(rf"(?<![\w-]){re.escape(named[0].name)}(?![\w-])", message):
        return next((f"in {call.name}" for call in named[1:] if call.is_scripts), "")
    if not named or named[0].is_scripts:
        return f"in {named[0].name}" if named else ""
    caller = next((f", called by {call.name}" for call in named if call.is_scripts), "")
    return f"in {named[0].name}{caller}"
