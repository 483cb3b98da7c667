"""From a transcript to a script, with a list of what needs attention."""

from typing import NamedTuple

from ..lisp.compiler.forms import compile_form, global_scope
from ..lisp.names.declarations import declaration_of, undefined_function
from ..lisp.session import Dialect, session
from ..lisp.text.reader import TopLevelForm, skimming_reader
from ..lisp.values.data import Cons, Symbol, symbol
from ..lisp.values.errors import cause
from ..toplevel import quiet_session
from .reading import Exchange
from .replay import lists_in, looked_up_number

# These only define, so running them tells which names exist and computes nothing.
_DEFINITIONS = "defun defmacro defstruct defsetf define-modify-macro define-condition"
_SECONDS_TO_EXPAND = 10  # macros do run


class Remark(NamedTuple):
    line: int
    text: str


def _commented(source: str) -> str:
    return "\n".join(f";; {line}".rstrip() for line in source.split("\n"))


def _callees(form: TopLevelForm) -> list[tuple[Symbol, int]]:
    """The global functions that a form names, with their lines."""
    scope = global_scope(form.positions, form.position)
    with session().guard(form):
        compile_form(form.value, scope)
        if type(form.value) is Cons and form.value.car in map(symbol, _DEFINITIONS.split()):
            session().evaluate(form)
    return [(name, position.line) for name, position in scope.unit.callees if position]


def _look_ups(form: TopLevelForm) -> list[Remark]:
    line = form.position.line if form.position else 1
    numbers = filter(None, map(looked_up_number, lists_in(form.value)))
    return [Remark(line, f"K{n} may be another object in kenzopy; use a variable") for n in numbers]


def port(
    exchanges: list[Exchange], dialect: Dialect, seconds: float | None, memory: str | None
) -> tuple[str, list[Remark]]:
    """The script, and the remarks with the lines of the transcript."""
    quiet_session(dialect)
    session().set_limits(seconds or _SECONDS_TO_EXPAND, memory, firm=True)
    parts = [
        ";; Run with `kenzopy run FILE`, or add --echo to see the value of each form.",
        f"(setf *dialect* :{dialect})",
    ]
    remarks: list[Remark] = []
    callees: list[tuple[Symbol, int]] = []
    for exchange in exchanges:
        source = exchange.source.strip()
        try:
            forms = list(skimming_reader(exchange.source, None, exchange.line))
            for form in () if exchange.failed else forms:
                callees += _callees(form)
                remarks += _look_ups(form)
            problem = "it failed in the transcript too" if exchange.failed else None
        except Exception as error:
            problem = cause(error)
        if problem is not None:
            remarks.append(Remark(exchange.line, f"commented out: {problem}"))
            source = _commented(f"Left out, as {problem}:\n{source}")
        parts += [source] * bool(source)
    for name, line in callees:
        if name.function is None and declaration_of(name) is None:
            remarks.append(Remark(line, f"unsupported: {undefined_function(name)}"))
    return "\n".join(parts) + "\n", sorted(set(remarks))
