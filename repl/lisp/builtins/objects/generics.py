"""Generic functions, with the standard method combination.

A method may be added to any declared function, such as a command of Kenzo. What the function did
before is then its least special method.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...compiler.bindings import Bindings, parse_body
from ...compiler.forms import compile_form
from ...compiler.functions import LambdaList
from ...compiler.scope import Code, Frame, Scope
from ...names.conversions import LispList
from ...names.declarations import OPERATORS, builtin, declaration_of, special_form
from ...names.signatures import arity_error
from ...session import session
from ...text.printer import Printer, brief, printed
from ...values.data import (
    Cons,
    Form,
    LispValue,
    Symbol,
    T,
    form,
    is_form,
    items,
    make_list,
    symbol,
    wrong_type,
)
from ...values.equality import eql
from ...values.errors import LispError, syntax_error
from ..definitions import Documentation, note_replacement
from ..hierarchy import Class, Instance, instance_of
from ..types import class_named, generality
from ..variables import compile_named_function, function_symbol

_EQL = symbol("eql")
_QUALIFIERS = _BEFORE, _AFTER, _AROUND = symbol(":before"), symbol(":after"), symbol(":around")
_LOCALS = symbol("call-next-method"), symbol("next-method-p")
_LispFunction = Callable[..., LispValue]


class Eql:
    """The specializer that one value fits. Any other is the name of a class."""

    def __init__(self, value: LispValue) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return type(other) is Eql and eql(self.value, other.value)

    def __repr__(self) -> str:
        return f"(EQL {brief(self.value)})"


class Method(NamedTuple):
    """`bind` makes its function from those of `call-next-method` and `next-method-p`."""

    name: Symbol
    qualifier: Symbol | None
    specializers: tuple[Symbol | Eql, ...]
    bind: Callable[[_LispFunction, _LispFunction], _LispFunction]
    lambda_list: LambdaList | None = None


def _rank(specializer: Symbol | Eql, value: LispValue) -> tuple[float, ...] | None:
    """Lower is more special, and None means that the value does not fit."""
    if isinstance(specializer, Eql):
        return (-1,) if eql(specializer.value, value) else None
    return generality(value, specializer)


class Generic:
    """The methods of one name. `function` is the value that scripts call."""

    def __init__(self, name: Symbol, default: _LispFunction | None) -> None:
        self.name, self.default = name, default
        self.methods: list[Method] = []
        self.required: int | None = None  # a declared function may take several numbers
        self._effective: dict[tuple[object, ...], _LispFunction] = {}
        self._deciding: list[int] = []

        def function(*arguments: LispValue) -> LispValue:
            return self._effective_method(arguments)(*arguments)

        function.__name__ = name.name
        function.__dict__["generic"] = self
        self.function = function

    def add(self, method: Method) -> Method:
        count = len(method.specializers)
        if self.default is None and self.required not in (None, count):
            raise syntax_error(
                f"the methods of {self.name} have {self.required} required parameters, but this "
                f"one has {count}; (fmakunbound '{self.name}) drops the others"
            )
        self.required = count
        self.keep([other for other in self.methods if other[:3] != method[:3]] + [method])
        return method

    def keep(self, methods: list[Method]) -> None:
        self.methods, self._effective = methods, {}
        places = {i for each in methods for i, s in enumerate(each.specializers) if s is not T}
        has_eql = any(type(s) is Eql for each in methods for s in each.specializers)
        self._deciding = [] if has_eql else sorted(places)

    def applicable(self, arguments: Sequence[LispValue]) -> list[Method]:
        """The script's methods that fit, the most special first."""
        ranked = []
        for method in self.methods:
            ranks = list(map(_rank, method.specializers, arguments))
            if len(arguments) >= len(method.specializers) and None not in ranks:
                ranked.append((ranks, method))
        return [method for _, method in sorted(ranked, key=lambda pair: pair[0])]

    def _effective_method(self, arguments: Sequence[LispValue]) -> _LispFunction:
        key: list[object] = [len(arguments)]
        for place in self._deciding:  # the class says all about an instance, and little else
            if place >= len(arguments) or type(arguments[place]) is not Instance:
                return self._combined(arguments)
            key.append((instance_of(arguments[place]) or arguments[place]).layout)
        if not self._deciding:
            return self._combined(arguments)
        if (known := tuple(key)) not in self._effective:
            self._effective[known] = self._combined(arguments)
        return self._effective[known]

    def _combined(self, arguments: Sequence[LispValue]) -> _LispFunction:
        methods = self.applicable(arguments)
        primary, before, after, around = (
            [each for each in methods if each.qualifier is qualifier]
            for qualifier in (None, *_QUALIFIERS)
        )
        main = _chained(primary, self.default)
        if main is None:
            if len(arguments) < (self.required or 0):
                usage = session().state(Documentation).usage(self.name)
                raise arity_error(self.name.name, self.required or 0, None, len(arguments), usage)
            kind = "primary method" if methods else "method"
            raise LispError(f"{self.name} has no {kind} for the arguments {brief(arguments)}")

        def with_auxiliaries(*arguments: LispValue) -> LispValue:
            for method in before:
                _run(method, None, *arguments)
            result = main(*arguments)
            for method in reversed(after):
                _run(method, None, *arguments)
            return result

        return _chained(around, with_auxiliaries if before or after else main) or main


def _chained(methods: list[Method], last: _LispFunction | None) -> _LispFunction | None:
    for method in reversed(methods):
        last = partial(_run, method, last)
    return last


def _run(method: Method, following: _LispFunction | None, *arguments: LispValue) -> LispValue:
    def call_next(*others: LispValue) -> LispValue:
        if following is None:
            raise LispError(f"there is no next method after {brief(method)}")
        return following(*(others or arguments))

    return method.bind(call_next, lambda: following and T)(*arguments)


def generic_of(function: LispValue) -> Generic | None:
    return getattr(function, "generic", None)


def methods_for(name: Symbol, *arguments: LispValue) -> list[Method]:
    """The methods of a script that a call would run."""
    generic = generic_of(name.function)
    return generic.applicable(arguments) if generic else []


def ensure_generic(name: Symbol) -> Generic:
    if generic := generic_of(name.function):
        return generic
    declaration = declaration_of(name)
    if declaration is None and (name.function or name.macro):
        raise syntax_error(
            f"{name} is not a generic function; (fmakunbound '{name}) drops its definition"
        )
    if declaration and declaration.kind != "function":
        if declaration.topic is None:
            raise syntax_error(f"{name} is part of the language and cannot have methods")
        note_replacement(name)
        declaration = None
    generic = Generic(name, declaration.function if declaration else None)
    name.function = generic.function
    return generic


def _compile_method(name: Form, parts: Sequence[Form], scope: Scope) -> Callable[[Frame], Method]:
    holder = function_symbol(name)
    qualifier = parts[0] if parts and type(parts[0]) is Symbol else None
    if qualifier not in (None, *_QUALIFIERS):
        raise syntax_error(f"a method is plain, :BEFORE, :AFTER or :AROUND, not {qualifier}")
    if len(parts) <= bool(qualifier):
        raise syntax_error(f"the method of {holder} has no list of parameters")
    written, *body = parts[bool(qualifier) :]
    parameters = items(written)
    count = next((i for i, x in enumerate(parameters) if repr(x)[0] == "&"), len(parameters))
    specializers: list[Symbol | Code] = []
    for place, parameter in enumerate(parameters[:count]):
        parameters[place], *kinds = items(parameter) if type(parameter) is Cons else [parameter]
        specializers.append(_specializer(kinds, parameter, scope))
    lambda_list = LambdaList(holder.name, make_list(parameters))
    if lambda_list.takes_keys and not lambda_list.takes_any_key:  # another method may take them
        end = next((i for i, x in enumerate(parameters) if repr(x) == "&AUX"), len(parameters))
        parameters.insert(end, symbol("&allow-other-keys"))
    around = Bindings(scope, (), is_function=True)
    inside = around.scope
    for local in _LOCALS:
        inside = inside.define("function", local, around.slot(around.allocate()))
    close = compile_named_function(name, make_list(parameters), body, inside)

    def make(frame: Frame) -> Method:
        if holder.name not in OPERATORS:
            about = lambda_list.parameters, parse_body(body).documentation
            session().state(Documentation).setdefault(holder, about)
        return Method(
            holder,
            qualifier,
            tuple(Eql(s(frame)) if callable(s) else class_named(s).name for s in specializers),
            lambda call_next, has_next: close([frame, call_next, has_next]),
            lambda_list,
        )

    return make


def _specializer(kinds: list[Form], parameter: Form, scope: Scope) -> Symbol | Code:
    match kinds:
        case []:
            return T
        case [Symbol() as name]:
            return name
        case [Cons() as test] if is_form(test, _EQL) and len(items(test)) == 2:
            return compile_form(test.cdr.car, scope)
    raise syntax_error(f"{brief(parameter)} must be (name class) or (name (eql value))")


@special_form("defmethod", gives_way=True)
def defmethod(scope: Scope, many: bool, name: Any, *parts: Any) -> Code:
    make = _compile_method(name, parts, scope)

    def define(frame: Frame) -> Method:
        method = make(frame)
        return ensure_generic(method.name).add(method)

    return define


@special_form("defgeneric", gives_way=True)
def defgeneric(scope: Scope, many: bool, name: Any, parameters: LispList, *options: Cons) -> Code:
    holder, methods, text = function_symbol(name), [], None
    required = len(LambdaList(holder.name, parameters).required)
    for key, *values in options:
        if key is symbol(":method"):
            methods.append(_compile_method(name, values, scope))
        elif key is symbol(":documentation"):
            text = next(iter(values), None)
        elif key is not symbol("declare") and values != [symbol("standard")]:
            raise syntax_error(f"DEFGENERIC has no option {brief(form('list', key, *values).cdr)}")

    def define(frame: Frame) -> LispValue:
        generic = ensure_generic(holder)
        if generic.default is None:
            generic.keep([each for each in generic.methods if len(each.specializers) == required])
            generic.required = required
            session().state(Documentation)[holder] = parameters, text
        for make in methods:
            generic.add(make(frame))
        return generic.function

    return define


def _required_generic(function: LispValue) -> Generic:
    if (generic := generic_of(function)) is None:
        raise wrong_type(function, "a generic function with methods")
    return generic


@builtin("find-method")
def find_method(
    function: Any, qualifiers: list[Symbol], specializers: list[Any], is_error: bool = True
) -> Method | None:
    wanted = tuple(
        each.name if type(each) is Class else Eql(items(each)[-1]) if type(each) is Cons else each
        for each in specializers
    )
    generic = _required_generic(function)
    for method in generic.methods:
        if method[1:3] == (next(iter(qualifiers), None), wanted):
            return method
    if is_error:
        raise LispError(f"{generic.name} has no method for {brief(wanted)}")
    return None


@builtin("remove-method")
def remove_method(function: Any, method: Method) -> Any:
    generic = _required_generic(function)
    generic.keep([other for other in generic.methods if other is not method])
    return function


@builtin("call-next-method", "next-method-p")
def outside_a_method(*arguments: Any) -> None:
    raise syntax_error("CALL-NEXT-METHOD and NEXT-METHOD-P belong inside a DEFMETHOD")


@printed(Method)
def _method(method: Method, printer: Printer) -> str:
    words = [method.name, method.qualifier, f"({' '.join(map(repr, method.specializers))})"]
    return f"#<METHOD {' '.join(str(word) for word in words if word)}>"
