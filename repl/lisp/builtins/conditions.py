"""Errors and warnings, and their handlers.

There are no restarts, so a handler of `handler-bind` sees an error after the stack has unwound.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from kenzopy import progress

from ..compiler.forms import compile_body, compile_each, evaluate
from ..compiler.scope import Code, Frame, Scope
from ..names.declarations import builtin, lisp_type, macro, special_form
from ..session import session
from ..text.printer import brief, princ_text
from ..values.data import (
    Cons,
    Structure,
    StructureType,
    Symbol,
    call,
    form,
    gensym,
    items,
    make_list,
    quoted,
    string_text,
    symbol,
    wrong_type,
)
from ..values.errors import LispError, Transfer, cause, is_catchable, syntax_error
from .printing import formatted
from .structures import define_accessor, instantiate, printing_with, slot_value
from .types import DefinedTypes, typep

_PARENTS = {
    "condition": "",
    "serious-condition": "condition",
    "warning": "condition",
    "style-warning": "warning",
    "simple-condition": "condition",
    "storage-condition": "serious-condition",
    "error": "serious-condition",
    "simple-error": "simple-condition error",
    "simple-warning": "simple-condition warning",
    "type-error": "error",
    "program-error": "error",
    "control-error": "error",
    "parse-error": "error",
    "file-error": "error",
    "stream-error": "error",
    "end-of-file": "stream-error",
    "reader-error": "parse-error stream-error",
    "cell-error": "error",
    "unbound-variable": "cell-error",
    "undefined-function": "cell-error",
    "arithmetic-error": "error",
    "division-by-zero": "arithmetic-error",
    "floating-point-overflow": "arithmetic-error",
}
_PYTHON_ERRORS: dict[type, str] = {
    ZeroDivisionError: "division-by-zero",
    OverflowError: "floating-point-overflow",
}
_CONTROL, _ARGUMENTS = symbol("format-control"), symbol("format-arguments")
_STANDARD: dict[Symbol, StructureType] = {}


def _report(condition: Structure) -> str:
    control = condition.slots[_CONTROL]
    if control is None:
        return f"the condition {condition.type.name} was signalled"
    return formatted(princ_text(control), items(condition.slots[_ARGUMENTS]))


def _declare_standard(name: Symbol, parents: str) -> None:
    kind = StructureType(name, [_STANDARD[symbol(each)] for each in parents.split()], True)
    _STANDARD[name] = kind
    if not parents:
        kind.show = _report
        for slot in _CONTROL, _ARGUMENTS, symbol("datum"), symbol("expected-type"):
            kind.slots[slot] = lambda: None
            kind.initargs[symbol(f":{slot}")] = slot
    lisp_type(name.name, lambda value: type(value) is Structure and name in value.type.ancestors)


for _name, _parents in _PARENTS.items():
    _declare_standard(symbol(_name), _parents)


def _declare_reader(name: str, slot: str) -> None:
    builtin(f"{name}-{slot}")(lambda condition: slot_value(condition, symbol(slot)))


_declare_reader("simple-condition", "format-control")
_declare_reader("simple-condition", "format-arguments")
_declare_reader("type-error", "datum")
_declare_reader("type-error", "expected-type")


def _condition_type(name: Any) -> StructureType:
    kind = session().state(DefinedTypes).get(name) or _STANDARD.get(name)
    if type(kind) is not StructureType or not kind.is_condition:
        raise wrong_type(name, "the name of a condition; a message needs double quotes")
    return kind


@builtin("make-condition")
def make_condition(type_: Symbol, *initargs: Any) -> Structure:
    return instantiate(_condition_type(type_), initargs, "MAKE-CONDITION")


def _simple(kind: str, control: str, arguments: Any) -> Structure:
    initargs = symbol(":format-control"), control, symbol(":format-arguments"), make_list(arguments)
    return make_condition(symbol(kind), *initargs)


def _designated(datum: Any, arguments: tuple[Any, ...], default: str) -> Structure:
    if (control := string_text(datum)) is not None:
        return _simple(default, control, arguments)
    if type(datum) is Structure and datum.type.is_condition:
        return datum
    return make_condition(datum, *arguments)


def condition_of(error: BaseException) -> Structure:
    """What a handler gets for an error."""
    if isinstance(error, LispError):
        return error.condition or _simple(error.kind, "~A", [str(error)])
    return _simple(_PYTHON_ERRORS.get(type(error), "simple-error"), "~A", [cause(error)])


@builtin("error")
def error_(datum: Any, *arguments: Any) -> None:
    condition = _designated(datum, arguments, "simple-error")
    raise LispError(princ_text(condition), condition=condition)


@builtin("cerror")
def cerror(continuation: Any, datum: Any, *arguments: Any) -> None:
    error_(datum, *arguments)


class _Handlers(list[tuple[Any, Callable[[Structure], Any]]]):
    """The types and handlers in force, the innermost last. `signal` and `warn` call them."""


class _Muffled(Transfer):
    pass


def _signal(condition: Structure) -> None:
    handlers = session().state(_Handlers)
    everything = list(handlers)
    try:
        while handlers:
            type_, handler = handlers.pop()
            if typep(condition, type_):
                handler(condition)
    finally:
        handlers[:] = everything


@builtin("signal")
def signal(datum: Any, *arguments: Any) -> None:
    _signal(_designated(datum, arguments, "simple-condition"))


@builtin("warn")
def warn(datum: Any, *arguments: Any) -> None:
    condition = _designated(datum, arguments, "simple-warning")
    try:
        _signal(condition)
    except _Muffled:
        return
    progress.notice(f"warning: {princ_text(condition)}")


@builtin("muffle-warning")
def muffle_warning(condition: Any = None) -> None:
    raise _Muffled("the warning to muffle", None, None)


@special_form("handler-bind")
def handler_bind(scope: Scope, many: bool, bindings: list[tuple[Any, Any]], *forms: Any) -> Code:
    types = [type_ for type_, _ in bindings]
    functions = compile_each(
        [form("coerce", f, quoted(symbol("function"))) for _, f in bindings], scope
    )
    body = compile_body(forms, scope, many)

    def run(frame: Frame) -> Any:
        own = [(type_, function(frame)) for type_, function in zip(types, functions)]
        handlers = session().state(_Handlers)
        depth = len(handlers)
        try:
            try:
                handlers.extend(reversed(own))
                return body(frame)
            finally:
                del handlers[depth:]
        except Exception as error:
            if is_catchable(error):
                condition = condition_of(error)
                for type_, handler in own:
                    if typep(condition, type_):
                        handler(condition)
            raise

    return run


@macro("handler-case")
def handler_case(protected: Any, *clauses: Cons) -> Any:
    """A `handler-bind` whose handlers leave with a function that runs their clause."""
    whole, caught, handlers = gensym(), gensym(), []
    normal = form("return-from", whole, protected)
    for clause in clauses:
        type_, *others = clause
        if not others or (others[0] is not None and type(others[0]) is not Cons):
            raise syntax_error(f"a clause is (type ([name]) form ...), not {brief(clause)}")
        parameters, *body = others
        if type_ is symbol(":no-error"):
            after = form("lambda", parameters, *body)
            results = form("multiple-value-list", protected)
            delayed = form("lambda", None, form("apply", after, whole))
            normal = form("let", [[whole, results]], delayed)
        else:
            leave = form("return-from", caught, form("lambda", None, *body))
            handlers.append([type_, form("lambda", parameters or [gensym()], leave)])
    return form(
        "block",
        whole,
        form("funcall", form("block", caught, form("handler-bind", handlers, normal))),
    )


@macro("ignore-errors")
def ignore_errors(*forms: Any) -> Any:
    name = gensym()
    clause = [symbol("error"), [name], form("values", None, name)]
    return form("handler-case", form("progn", *forms), clause)


@macro("assert")
def assert_(test: Any, places: Any = None, *message: Any) -> Any:
    failure = message or ("the assertion ~S failed", quoted(test))
    return form("unless", test, form("error", *failure))


@macro("define-condition")
def define_condition(name: Symbol, parents: Any, slots: Any = None, *options: Any) -> Any:
    return form("%define-condition", *map(quoted, (name, parents, slots, *options)))


@builtin("%define-condition")
def define_condition_type(
    name: Symbol, parents: list[Symbol], slots: list[Any], *options: Cons
) -> Symbol:
    kind = StructureType(name, map(_condition_type, parents or [symbol("condition")]), True)
    for description in slots:
        slot, *properties = items(description) if type(description) is Cons else [description]
        kind.slots.setdefault(slot, lambda: None)
        for key, value in zip(map(repr, properties[::2]), properties[1::2]):
            if key == ":INITARG":
                kind.initargs[value] = slot
            elif key == ":INITFORM":
                kind.slots[slot] = partial(call, evaluate, value)
            elif key in (":READER", ":ACCESSOR"):
                define_accessor(repr(value), kind, slot, writes=key == ":ACCESSOR")
    for key, *values in options:
        if key is symbol(":report") and values:
            report = values[0]
            if type(report) is str:
                kind.show = partial(lambda text, condition: text, report)
            else:
                kind.show = printing_with(report if type(report) is Symbol else evaluate(report))
    session().state(DefinedTypes)[name] = kind
    return name
