"""`setf` and the macros that change a place.

The place `(name argument ...)` is set by the function `(setf name)`. The few that must store
into a place among their arguments, such as `getf`, are in `_UPDATERS`.
"""

from collections.abc import Callable
from operator import itemgetter
from typing import Any, NamedTuple

from ..compiler.calls import global_call
from ..compiler.forms import compile_each, compile_form, macroexpand
from ..compiler.scope import Code, Frame, Scope, sequence
from ..names.conversions import LispList
from ..names.declarations import declaration_of, macro, special_form
from ..text.printer import brief
from ..values.data import (
    Cons,
    Symbol,
    form,
    gensym,
    intern,
    is_form,
    items,
    make_list,
    quoted,
    symbol,
)
from ..values.errors import syntax_error
from .variables import function_symbol, pairs

_VALUES = symbol("values")
_APPLY = symbol("apply")
# The index of the argument that is replaced by `(%update-name value argument ...)`.
_UPDATERS = {"GETF": 0, "LDB": 1, "CHAR": 0, "SCHAR": 0, "SUBSEQ": 0}


class Place(NamedTuple):
    """Once `bindings` hold its subforms, `read` reads a place and `write(value)` sets it."""

    bindings: list[Any]
    read: Any
    write: Callable[[Any], Any]


def _checked(place: Any, scope: Scope) -> Any:
    place = macroexpand(place, scope)
    if type(place) is not Symbol and not (type(place) is Cons and type(place.car) is Symbol):
        raise syntax_error(f"{brief(place)} is not a place that SETF can change")
    return place


def analyse(place: Any, scope: Scope) -> Place:
    place = _checked(place, scope)
    if type(place) is Symbol:
        return Place([], place, lambda value: form("setq", place, value))
    holder, bindings, arguments, inner = _UPDATERS.get(place.car.name), [], [], None
    for index, argument in enumerate(items(place.cdr)):
        if index == holder and _is_place(argument, scope):
            inner = analyse(argument, scope)
            bindings += inner.bindings
            argument = inner.read
        elif type(argument) in (Cons, Symbol):
            bindings.append([gensym(), argument])
            argument = bindings[-1][0]
        arguments.append(argument)
    read = form("progn", *arguments)
    read.car = place.car

    def write(value: Any) -> Any:
        if holder is None:
            return form("setf", read, value)
        new = gensym()
        updated = form(f"%update-{place.car.name}", new, *arguments)
        return form("let", [[new, value]], inner.write(updated) if inner else updated, new)

    return Place(bindings, read, write)


def _is_place(expression: Any, scope: Scope) -> bool:
    expression = macroexpand(expression, scope)
    if type(expression) is not Cons:
        return type(expression) is Symbol and not expression.constant
    writer = function_symbol(form("setf", expression.car))
    return bool(writer.function or declaration_of(writer) or expression.car.name in _UPDATERS)


def _assignment(place: Any, value: Any, scope: Scope) -> Code:
    place = _checked(place, scope)
    if type(place) is Symbol:
        return compile_form(form("setq", place, value), scope)
    if is_form(place, _VALUES):
        names = [gensym() for _ in items(place.cdr)]
        stores = [form("setf", *pair) for pair in zip(items(place.cdr), names)]
        return compile_form(form("multiple-value-bind", names, value, *stores, *names[:1]), scope)
    if place.car.name in _UPDATERS:
        bindings, _, write = analyse(place, scope)
        return compile_form(form("let*", bindings, write(value)), scope)
    if is_form(place, _APPLY) and type(place.cdr) is Cons and type(place.cdr.car) is Cons:
        accessor, *arguments = items(place.cdr)
        writer = form("function", form("setf", *items(accessor.cdr)))
        return compile_form(form("apply", writer, value, *arguments), scope)
    name = function_symbol(form("setf", place.car))
    if ("function", name) in scope.names or name.macro:
        return compile_form(Cons(name, Cons(value, place.cdr)), scope)
    return _call_writer(name, compile_each([*items(place.cdr), value], scope), scope)


def _call_writer(name: Symbol, codes: list[Code], scope: Scope) -> Code:
    """The value is computed last but passed first, so the arguments wait in slots."""
    first = scope.layout.allocate(len(codes))
    places = range(first, first + len(codes))
    loads: list[Code] = [itemgetter(place) for place in (places[-1], *places[:-1])]
    write, steps = global_call(name, loads, scope.position, False), list(zip(places, codes))

    def run(frame: Frame) -> Any:
        for place, code in steps:
            frame[place] = code(frame)
        return write(frame)

    return run


@special_form("setf")
def setf(scope: Scope, many: bool, *places_and_values: Any) -> Code:
    return sequence([_assignment(*pair, scope) for pair in pairs("SETF", places_and_values)])


def _changing(scope: Scope, bindings: list[Any], *forms: Any) -> Code:
    return compile_form(
        form("let*", bindings, *forms) if bindings else form("progn", *forms), scope
    )


@special_form("psetf", "psetq")
def psetf(scope: Scope, many: bool, *places_and_values: Any) -> Code:
    bindings, stores = [], []
    for target, value in pairs("PSETF", places_and_values):
        place, new = analyse(target, scope), gensym()
        bindings += [*place.bindings, [new, value]]
        stores.append(place.write(new))
    return _changing(scope, bindings, *stores, None)


@special_form("%modify")
def modify(scope: Scope, many: bool, target: Any, function: Symbol, *arguments: Any) -> Code:
    bindings, read, write = analyse(target, scope)
    # The arguments come before the place is read, which shows only if they have effects.
    operands = [[gensym(), each] if type(each) is Cons else [each] for each in arguments]
    bindings += [operand for operand in operands if len(operand) == 2]
    update = Cons(function, make_list([read, *[operand[0] for operand in operands]]))
    return _changing(scope, bindings, write(update))


@macro("incf")
def incf(place: Any, amount: Any = 1) -> Any:
    return form("%modify", place, symbol("+"), amount)


@macro("decf")
def decf(place: Any, amount: Any = 1) -> Any:
    return form("%modify", place, symbol("-"), amount)


@special_form("remf")
def remf(scope: Scope, many: bool, target: Any, indicator: Any) -> Code:
    bindings, read, write = analyse(target, scope)
    old, new = gensym(), gensym()
    bindings += [[old, read], [new, form("%without-property", old, indicator)]]
    return _changing(scope, bindings, write(new), form("not", form("eq", old, new)))


def _adding(scope: Scope, operator: str, item: Any, target: Any, options: tuple[Any, ...]) -> Code:
    bindings, read, write = analyse(target, scope)
    if bindings:
        bindings.insert(0, [gensym(), item])
        item = bindings[0][0]
    return _changing(scope, bindings, write(form(operator, item, read, *options)))


@special_form("push")
def push(scope: Scope, many: bool, item: Any, place: Any) -> Code:
    return _adding(scope, "cons", item, place, ())


@special_form("pushnew")
def pushnew(scope: Scope, many: bool, item: Any, place: Any, *options: Any) -> Code:
    return _adding(scope, "adjoin", item, place, options)


@special_form("pop")
def pop(scope: Scope, many: bool, place: Any) -> Code:
    bindings, read, write = analyse(place, scope)
    return _changing(scope, bindings, form("prog1", form("car", read), write(form("cdr", read))))


def _shifting(scope: Scope, targets: tuple[Any, ...], last: Any, rotates: bool) -> Code:
    places = [analyse(target, scope) for target in targets]
    olds = [gensym() for _ in range(len(places) + 1)]
    bindings = [binding for place in places for binding in place.bindings]
    bindings += [[old, place.read] for old, place in zip(olds, places)]
    bindings.append([olds[-1], olds[0] if rotates and places else last])
    stores = [place.write(old) for place, old in zip(places, olds[1:])]
    return _changing(scope, bindings, *stores, None if rotates else olds[0])


@special_form("rotatef")
def rotatef(scope: Scope, many: bool, *places: Any) -> Code:
    return _shifting(scope, places, None, rotates=True)


@special_form("shiftf")
def shiftf(scope: Scope, many: bool, place: Any, next_: Any, *more: Any) -> Code:
    *places, value = place, next_, *more
    return _shifting(scope, tuple(places), value, rotates=False)


@macro("define-modify-macro")
def define_modify_macro(
    name: Symbol, parameters: list[Any], function: Symbol, text: str = ""
) -> Any:
    place, names = gensym(), [each.car if type(each) is Cons else each for each in parameters]
    rest = names.pop() if symbol("&rest") in names else None
    names = [each for each in names if not getattr(each, "name", "").startswith("&")]
    expansion = form("list*", quoted(symbol("%modify")), place, quoted(function), *names, rest)
    return form("defmacro", name, [place, *parameters], expansion)


@macro("defsetf")
def defsetf(name: Symbol, updater: Symbol | LispList, *more: Any) -> Any:
    writer, value, arguments = intern(f"(SETF {name})"), gensym(), gensym()
    if type(updater) is Symbol:
        parameters: Any = [value, symbol("&rest"), arguments]
        expansion = form("append", form("list", quoted(updater)), arguments, form("list", value))
    elif more and type(more[0]) is Cons:
        parameters, expansion = Cons(more[0].car, updater), form("progn", *more[1:])
    else:
        raise syntax_error("DEFSETF takes a function name, or parameters and a (value) list")
    return form("progn", form("defmacro", writer, parameters, expansion), quoted(name))
