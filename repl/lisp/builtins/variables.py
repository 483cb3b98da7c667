"""Local variables, functions and macros, and assignment."""

from typing import Any

from ..compiler.bindings import Bindings, variable_name
from ..compiler.forms import compile_body, compile_form, global_scope, macroexpand_once
from ..compiler.functions import LambdaList, compile_function, compile_macro
from ..compiler.scope import Code, Expansion, Frame, Scope, Slot, constant, sequence
from ..names.conversions import LispList
from ..names.declarations import function_named, macro, special_form, undefined_function
from ..text.printer import brief
from ..values.data import (
    LAMBDA,
    MISSING,
    Cons,
    Symbol,
    all_values,
    form,
    intern,
    is_form,
    items,
    symbol,
)
from ..values.errors import syntax_error

_SETF = symbol("setf")


def name_and_value(binding: Any) -> tuple[Any, Any]:
    """The parts of `name`, `(name)` or `(name value)`."""
    name, *value = items(binding) if type(binding) is Cons else [binding]
    if len(value) > 1:
        raise syntax_error(f"the binding {brief(binding)} must be (name value)")
    return name, value[0] if value else None


@special_form("let")
def let(scope: Scope, many: bool, bindings: list[Any], *body: Any) -> Code:
    variables = Bindings(scope, body)
    places = [
        (name, variables.store(compile_form(value, variables.scope)))
        for name, value in map(name_and_value, bindings)
    ]
    for name, place in places:
        variables.bind(name, place)
    return variables.around_body(many)


@special_form("let*")
def let_star(scope: Scope, many: bool, bindings: list[Any], *body: Any) -> Code:
    variables = Bindings(scope, body)
    for name, value in map(name_and_value, bindings):
        variables.bind(name, variables.store(compile_form(value, variables.scope)))
    return variables.around_body(many)


@macro("locally")
def locally(*body: Any) -> Any:
    return form("let", None, *body)


@special_form("declare")
def declare(scope: Scope, many: bool, *specifiers: Any) -> Code:
    return constant(None)


@special_form("multiple-value-bind")
def multiple_value_bind(
    scope: Scope, many: bool, names: list[Any], source: Any, *body: Any
) -> Code:
    variables = Bindings(scope, body)
    result, count = compile_form(source, variables.scope, many=True), len(names)
    first, absent = variables.allocate(count), (None,) * count

    def receive(frame: Frame) -> None:
        frame[first : first + count] = (all_values(result(frame)) + absent)[:count]

    variables.run(receive)
    for place, name in enumerate(names, first):
        variables.bind(name, place)
    return variables.around_body(many)


@special_form("destructuring-bind")
def destructuring_bind(
    scope: Scope, many: bool, pattern: LispList, source: Any, *body: Any
) -> Code:
    variables = Bindings(scope, body)
    place = variables.store(compile_form(source, variables.scope))
    LambdaList("(PATTERN)", pattern, destructures=True).destructure(variables, place)
    return variables.around_body(many)


@special_form("progv")
def progv(scope: Scope, many: bool, names: Any, values: Any, *forms: Any) -> Code:
    names_of, values_of = compile_form(names, scope), compile_form(values, scope)
    body = compile_body(forms, scope, many)

    def run(frame: Frame) -> Any:
        previous = {name: name.value for name in map(variable_name, items(names_of(frame)))}
        given = iter(items(values_of(frame)))
        try:
            for name in previous:
                name.value = next(given, MISSING)
            return body(frame)
        finally:
            for name, value in previous.items():
                name.value = value

    return run


def pairs(operator: str, arguments: tuple[Any, ...]) -> list[tuple[Any, Any]]:
    if len(arguments) % 2:
        raise syntax_error(f"{operator} has no value for {brief(arguments[-1])}")
    return list(zip(arguments[::2], arguments[1::2]))


def _assignment(name: Any, value: Any, scope: Scope) -> Code:
    if (expansion := macroexpand_once(variable_name(name), scope)) is not MISSING:
        return compile_form(form("setf", expansion, value), scope)
    value_of, meaning = compile_form(value, scope), scope.names.get(("variable", name))
    if type(meaning) is Slot:
        return scope.assign(meaning, value_of)

    def assign_global(frame: Frame) -> Any:
        name.value = result = value_of(frame)
        return result

    return assign_global


@special_form("setq")
def setq(scope: Scope, many: bool, *names_and_values: Any) -> Code:
    return sequence([_assignment(*pair, scope) for pair in pairs("SETQ", names_and_values)])


def function_symbol(name: Any) -> Symbol:
    """The symbol that holds the function `name` or `(setf name)`."""
    if is_form(name, _SETF) and type(name.cdr) is Cons and type(name.cdr.car) is Symbol:
        return intern(f"(SETF {name.cdr.car})")
    if type(name) is not Symbol:
        raise syntax_error(f"{brief(name)} cannot be the name of a function")
    return name


def compile_named_function(name: Any, parameters: Any, body: Any, scope: Scope) -> Code:
    holder = function_symbol(name)
    block = name if name is holder else name.cdr.car
    return compile_function(holder.name, parameters, body, scope, block)


@special_form("lambda")
def lambda_(scope: Scope, many: bool, parameters: LispList, *body: Any) -> Code:
    return compile_function("(LAMBDA)", parameters, body, scope)


@special_form("function")
def function(scope: Scope, many: bool, name: Any) -> Code:
    if is_form(name, LAMBDA):
        return compile_form(name, scope)
    holder = function_symbol(name)
    local = scope.names.get(("function", holder))
    if local is None:
        scope.unit.callees.append((holder, scope.position))
        return lambda frame: holder.function or function_named(holder)
    if type(local) is not Slot:
        raise undefined_function(holder)
    return scope.load(local)


def _definition(definition: Cons) -> tuple[Any, Any, list[Any]]:
    name, *others = definition
    if not others:
        raise syntax_error(f"the definition {brief(definition)} has no list of parameters")
    return name, others[0], others[1:]


def _local_functions(
    scope: Scope, many: bool, definitions: list[Cons], body: tuple[Any, ...], recursive: bool
) -> Code:
    functions = Bindings(scope, body)
    outside, first = functions.scope, functions.allocate(len(definitions))
    for place, definition in enumerate(definitions, first):
        name = function_symbol(definition.car)
        functions.scope = functions.scope.define("function", name, functions.slot(place))
    for place, definition in enumerate(definitions, first):
        seen = (functions.scope if recursive else outside).at(definition)
        functions.store(compile_named_function(*_definition(definition), seen), place)
    return functions.around_body(many)


@special_form("flet")
def flet(scope: Scope, many: bool, definitions: list[Cons], *body: Any) -> Code:
    return _local_functions(scope, many, definitions, body, recursive=False)


@special_form("labels")
def labels(scope: Scope, many: bool, definitions: list[Cons], *body: Any) -> Code:
    return _local_functions(scope, many, definitions, body, recursive=True)


@special_form("macrolet")
def macrolet(scope: Scope, many: bool, definitions: list[Cons], *body: Any) -> Code:
    # The expanders run while compiling, when local macros exist but local variables do not.
    outside = global_scope(scope.unit.positions, scope.position)
    outside.names = {
        key: meaning
        for key, meaning in scope.names.items()
        if callable(meaning) or type(meaning) is Expansion
    }
    for name, parameters, forms in map(_definition, definitions):
        expander = compile_macro(function_symbol(name), parameters, forms, outside)([])
        scope = scope.define("function", name, expander)
    return compile_form(form("locally", *body), scope, many)


@special_form("symbol-macrolet")
def symbol_macrolet(scope: Scope, many: bool, bindings: list[Cons], *body: Any) -> Code:
    for name, expansion in map(name_and_value, bindings):
        scope = scope.define("variable", variable_name(name), Expansion(expansion))
    return compile_form(form("locally", *body), scope, many)
