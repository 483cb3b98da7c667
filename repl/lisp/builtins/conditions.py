"""Errors and warnings, and their handlers.

`error` calls the handlers of `handler-bind` at once. An error that Python raises, in the library or
in a built-in function, meets them at the first form on its way out that binds handlers or restarts.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..compiler.forms import compile_body, compile_each
from ..compiler.scope import Code, Frame, Scope
from ..names.declarations import builtin, lisp_type, macro, special_form
from ..session import session
from ..text.printer import brief, princ_text
from ..values.data import (
    Cons,
    Structure,
    StructureType,
    Symbol,
    form,
    gensym,
    items,
    make_list,
    quoted,
    string_text,
    symbol,
    wrong_type,
)
from ..values.errors import LispError, cause, is_catchable, syntax_error
from .hierarchy import DefinedTypes
from .printing import formatted
from .structures import instantiate
from .types import typep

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
    "unbound-slot": "cell-error",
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
_OTHER_SLOTS = "datum", "expected-type", "name", "instance"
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
        for slot in _CONTROL, _ARGUMENTS, *map(symbol, _OTHER_SLOTS):
            kind.slots[slot] = lambda: None
            kind.initargs[symbol(f":{slot}")] = slot
    lisp_type(name.name, lambda value: type(value) is Structure and name in value.type.ancestors)


for _name, _parents in _PARENTS.items():
    _declare_standard(symbol(_name), _parents)


def _declare_reader(name: str, slot: str) -> None:
    @builtin(f"{name}-{slot}")
    def read(condition: Structure) -> Any:
        if not condition.type.is_condition:
            raise wrong_type(condition, "a condition")
        return condition.slots[symbol(slot)]


_declare_reader("simple-condition", "format-control")
_declare_reader("simple-condition", "format-arguments")
_declare_reader("type-error", "datum")
_declare_reader("type-error", "expected-type")
_declare_reader("cell-error", "name")
_declare_reader("unbound-slot", "instance")


def condition_type(name: Any) -> StructureType:
    kind = session().state(DefinedTypes).get(name) or _STANDARD.get(name)
    if type(kind) is not StructureType or not kind.is_condition:
        raise wrong_type(name, "the name of a condition; a message needs double quotes")
    return kind


@builtin("make-condition")
def make_condition(type_: Symbol, *initargs: Any) -> Structure:
    return instantiate(condition_type(type_), initargs, "MAKE-CONDITION")


def _simple(kind: str, control: str, arguments: Any) -> Structure:
    initargs = symbol(":format-control"), control, symbol(":format-arguments"), make_list(arguments)
    return make_condition(symbol(kind), *initargs)


def designated(datum: Any, arguments: tuple[Any, ...], default: str) -> Structure:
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


class _Cluster(NamedTuple):
    """The types and handlers of one form.

    Those of `handler-case` wait until an error arrives, as the library may catch it on the way.
    """

    handlers: list[tuple[Any, Callable[[Structure], Any]]]
    waits: bool


class _Handlers(list[_Cluster]):
    """The clusters in force, the innermost last."""


def _run_innermost(clusters: _Handlers, count: int, condition: Structure) -> None:
    """Call the fitting handlers of the last of `count` clusters, with those before it in force."""
    everything = list(clusters)
    try:
        del clusters[count - 1 :]
        for type_, handler in everything[count - 1].handlers:
            if typep(condition, type_):
                handler(condition)
    except Exception as error:
        error.__dict__["unasked"] = min(count - 1, error.__dict__.get("unasked", count))
        raise
    finally:
        clusters[:] = everything


def signal_condition(condition: Structure) -> None:
    clusters = session().state(_Handlers)
    for count in range(len(clusters), 0, -1):
        _run_innermost(clusters, count, condition)


def offer(error: Exception, arrived: _Cluster | None = None) -> None:
    """Show an error to the handlers that have not seen it, up to one that waits for it."""
    clusters = session().state(_Handlers)
    count = min(len(clusters), error.__dict__.get("unasked", len(clusters)))
    if not count or not is_catchable(error):
        return
    condition = error.__dict__["condition"] = condition_of(error)
    while count:
        handlers, waits = cluster = clusters[count - 1]
        if waits and cluster is not arrived and any(typep(condition, t) for t, _ in handlers):
            break
        _run_innermost(clusters, count, condition)
        count -= 1
    error.__dict__["unasked"] = count


@builtin("error")
def error_(datum: Any, *arguments: Any) -> None:
    condition = designated(datum, arguments, "simple-error")
    error = LispError(princ_text(condition), condition=condition)
    offer(error)
    raise error


@builtin("signal")
def signal(datum: Any, *arguments: Any) -> None:
    signal_condition(designated(datum, arguments, "simple-condition"))


def _declare_binder(name: str, waits: bool) -> None:
    @special_form(name)
    def bind(scope: Scope, many: bool, bindings: list[tuple[Any, Any]], *forms: Any) -> Code:
        types = [type_ for type_, _ in bindings]
        functions = compile_each(
            [form("coerce", f, quoted(symbol("function"))) for _, f in bindings], scope
        )
        body = compile_body(forms, scope, many)

        def run(frame: Frame) -> Any:
            own = _Cluster([(t, function(frame)) for t, function in zip(types, functions)], waits)
            clusters = session().state(_Handlers)
            depth = len(clusters)
            try:
                clusters.append(own)
                return body(frame)
            except Exception as error:
                offer(error, own)
                raise
            finally:
                del clusters[depth:]

        return run


_declare_binder("handler-bind", waits=False)
_declare_binder("%await-errors", waits=True)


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
        form("funcall", form("block", caught, form("%await-errors", handlers, normal))),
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
