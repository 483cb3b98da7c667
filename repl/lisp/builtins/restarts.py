"""Restarts: ways to go on, which the code at an error offers and a handler chooses from."""

from collections.abc import Callable, Sequence
from typing import Any

from kenzopy import progress

from ..compiler.forms import compile_body, compile_form
from ..compiler.scope import Code, Frame, Scope
from ..names.declarations import builtin, lisp_type, macro, special_form
from ..names.signatures import keyword_arguments
from ..session import session
from ..text.printer import Printer, brief, princ_text, printed
from ..values.data import (
    Cons,
    Form,
    LispValue,
    Symbol,
    T,
    Values,
    call,
    form,
    gensym,
    items,
    quoted,
    symbol,
)
from ..values.errors import LispError, Transfer, syntax_error
from .conditions import designated, error_, offer, signal_condition
from .printing import formatted
from .structures import printing_with

_OPTIONS = [symbol(f":{word}-function") for word in ("report", "test", "interactive")]
_REPORT, _TEST, _INTERACTIVE = _OPTIONS


class Restart:
    def __init__(
        self, name: Symbol | None, function: Callable[..., Any], options: dict[Symbol, LispValue]
    ) -> None:
        self.name, self.function, self.options = name, function, options


class _Restarts(list[Restart]):
    """Those in force, the innermost last."""


lisp_type("restart", Restart)


@printed(Restart)
def _restart(restart: Restart, printer: Printer) -> str:
    report = restart.options.get(_REPORT)
    if printer.escape or report is None:
        return f"#<RESTART {brief(restart.name)}>" if printer.escape else brief(restart.name)
    return report if type(report) is str else printing_with(report)()


def _within(own: Sequence[Restart], body: Callable[[], LispValue]) -> LispValue:
    restarts = session().state(_Restarts)
    depth = len(restarts)
    try:
        restarts.extend(reversed(own))
        return body()
    except Exception as error:
        offer(error)  # an error of the library has met no handler yet
        raise
    finally:
        del restarts[depth:]


def _skippable(name: str, report: str, body: Callable[[], object]) -> None:
    """Run the body under a restart that ends it."""

    def leave() -> None:
        raise Transfer(restart, None, None)

    restart = Restart(symbol(name), leave, {_REPORT: report})
    try:
        _within([restart], body)
    except Transfer as transfer:
        if transfer.target is not restart:
            raise


@builtin("cerror")
def cerror(continuation: Any, datum: Any, *arguments: Any) -> None:
    report = formatted(princ_text(continuation), list(arguments))
    _skippable("continue", report, lambda: error_(datum, *arguments))


@builtin("warn")
def warn(datum: Any, *arguments: Any) -> None:
    condition = designated(datum, arguments, "simple-warning")

    def announce() -> None:
        signal_condition(condition)
        progress.notice(f"warning: {princ_text(condition)}")

    _skippable("muffle-warning", "Ignore the warning.", announce)


@special_form("restart-bind", gives_way=True)
def restart_bind(scope: Scope, many: bool, bindings: list[Cons], *forms: Any) -> Code:
    names, parts = [], []
    for binding in bindings:
        if binding.cdr is None:
            raise syntax_error(f"a restart is (name function option ...), not {brief(binding)}")
        names.append(binding.car)
        function = form("coerce", items(binding)[1], quoted(symbol("function")))
        parts.append(compile_form(form("list", function, *items(binding)[2:]), scope))
    body = compile_body(forms, scope, many)

    def run(frame: Frame) -> LispValue:
        own = [
            Restart(name, function, keyword_arguments("RESTART-BIND", options, _OPTIONS))
            for name, (function, *options) in zip(names, [part(frame) for part in parts])
        ]
        return _within(own, lambda: body(frame))

    return run


@macro("restart-case")
def restart_case(protected: Any, *clauses: Cons) -> Any:
    """A `restart-bind` whose restarts leave with a function that runs their clause."""
    whole, chosen, arguments = gensym(), gensym(), gensym()
    bindings: list[Form] = []
    for clause in clauses:
        if type(clause.cdr) is not Cons:
            raise syntax_error(f"a clause is (name (parameter ...) form ...), not {brief(clause)}")
        name, parameters, *body = clause
        options = []
        while body[1:] and repr(body[0]) in (":REPORT", ":TEST", ":INTERACTIVE"):
            key, value, *body = body
            options += [
                symbol(f"{key}-function"),
                value if type(value) is str else form("function", value),
            ]
        delayed = form("lambda", None, form("apply", form("lambda", parameters, *body), arguments))
        leave = form("lambda", [symbol("&rest"), arguments], form("return-from", chosen, delayed))
        bindings.append([name, leave, *options])
    normal = form("restart-bind", bindings, form("return-from", whole, protected))
    return form("block", whole, form("funcall", form("block", chosen, normal)))


@macro("with-simple-restart")
def with_simple_restart(header: Cons, *body: Any) -> Any:
    name, *message = header
    stream = gensym()
    report = form("lambda", [stream], form("format", stream, *message))
    clause = [name, None, symbol(":report"), report, form("values", None, T)]
    return form("restart-case", form("progn", *body), clause)


@builtin("compute-restarts")
def compute_restarts(condition: Any = None) -> list[Restart]:
    return [
        restart
        for restart in reversed(session().state(_Restarts))
        if _TEST not in restart.options or call(restart.options[_TEST], condition) is not None
    ]


@builtin("find-restart")
def find_restart(name: Symbol | Restart, condition: Any = None) -> Restart | None:
    if name in session().state(_Restarts) and isinstance(name, Restart):
        return name
    return next((each for each in compute_restarts(condition) if each.name is name), None)


@builtin("restart-name")
def restart_name(restart: Restart) -> Symbol | None:
    return restart.name


@builtin("invoke-restart")
def invoke_restart(restart: Symbol | Restart, *arguments: Any) -> Any:
    if (found := find_restart(restart)) is None:
        raise LispError(f"there is no restart {brief(restart)} in force", "CONTROL-ERROR")
    return found.function(*arguments)


def _declare_invoker(name: str, takes_value: bool, is_required: bool) -> None:
    def invoke(condition: LispValue, *values: LispValue) -> Values | None:
        found = find_restart(symbol(name), condition)
        return invoke_restart(found or symbol(name), *values) if found or is_required else None

    if takes_value:
        builtin(name)(lambda value, condition=None: invoke(condition, value))
    else:
        builtin(name)(lambda condition=None: invoke(condition))


_declare_invoker("use-value", takes_value=True, is_required=False)
_declare_invoker("store-value", takes_value=True, is_required=False)
_declare_invoker("continue", takes_value=False, is_required=False)
_declare_invoker("abort", takes_value=False, is_required=True)
_declare_invoker("muffle-warning", takes_value=False, is_required=True)
