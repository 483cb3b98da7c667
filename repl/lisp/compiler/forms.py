"""From forms to closures. Each form is compiled once, and its variables are resolved then.

`many` says that the place of a form wants all its values; only then may its code return `Values`.
"""

from collections.abc import Callable, Sequence
from types import FunctionType

from ..names.declarations import declaration_of, function_named, link
from ..names.signatures import suggestion
from ..names.unsupported import reason_for_absence
from ..text.printer import brief
from ..text.reader import Positions
from ..values.data import (
    LAMBDA,
    MISSING,
    QUOTE,
    SYMBOLS,
    Cons,
    Form,
    LispValue,
    Symbol,
    call,
    is_form,
    items,
    split,
    symbol,
    wrong_type,
)
from ..values.errors import LispError, MissingName, Position, locate, syntax_error
from .calls import computed_call, named_call
from .scope import Code, Expansion, Frame, Layout, Scope, Slot, Unit, constant, sequence

_PROGN = symbol("progn")
_FUNCALL = symbol("funcall")


def global_scope(positions: Positions | None = None, position: Position | None = None) -> Scope:
    return Scope({}, Layout(0), "once", Unit(positions or {}, []), position)


def evaluate(
    form: Form, positions: Positions | None = None, position: Position | None = None
) -> LispValue:
    """The result of a top-level form, which may be `Values`."""
    scope = global_scope(positions, position).at(form)
    try:
        form = macroexpand(form, scope)
        if is_form(form, _PROGN):  # one at a time, as each may define a macro for the next
            result = None
            for part in items(form.cdr):
                result = evaluate(part, positions, scope.position)
            return result
        code = compile_form(form, scope, many=True)
        return code([None] * scope.layout.size)
    except Exception as error:
        locate(error, scope.position)
        raise


def macro_function(name: Form, scope: Scope) -> Callable[[Form], Form] | None:
    """The function from a whole form to its expansion, if the name is that of a macro."""
    if type(name) is not Symbol:
        return None
    local = scope.names.get(("function", name))
    if local is not None:
        return None if type(local) is Slot else local
    declaration = declaration_of(name)
    if declaration is not None and declaration.kind == "macro":
        return lambda form: declaration.function(*items(form.cdr))
    return name.macro


def macroexpand_once(form: Form, scope: Scope) -> Form:
    """The expansion of a macro call or a symbol macro; MISSING for any other form."""
    if type(form) is Symbol:
        meaning = scope.names.get(("variable", form))
        if meaning is None:
            return form.expansion
        return meaning.form if type(meaning) is Expansion else MISSING
    expander = macro_function(form.car, scope) if type(form) is Cons else None
    return MISSING if expander is None else call(expander, form)


def macroexpand(form: Form, scope: Scope) -> Form:
    expansion = macroexpand_once(form, scope)
    return form if expansion is MISSING else macroexpand(expansion, scope)


def compile_form(form: Form, scope: Scope, many: bool = False) -> Code:
    if type(form) is not Symbol and type(form) is not Cons:
        return constant(form)
    scope = scope.at(form)
    try:
        expansion = macroexpand_once(form, scope)
        if expansion is not MISSING:
            return compile_form(expansion, scope, many)
        if type(form) is Symbol:
            return _compile_variable(form, scope)
        return _compile_operation(form, scope, many)
    except Exception as error:
        locate(error, scope.position)
        raise


def compile_each(forms: Sequence[Form], scope: Scope) -> list[Code]:
    return [compile_form(form, scope) for form in forms]


def compile_body(forms: Sequence[Form], scope: Scope, many: bool = False) -> Code:
    """The forms in turn, with the values of the last."""
    codes = compile_each(forms[:-1], scope)
    return sequence([*codes, compile_form(forms[-1] if forms else None, scope, many)])


def unbound_variable(name: Symbol) -> LispError:
    link(name)
    known = [text for text, other in SYMBOLS.items() if other.value is not MISSING]
    hint = suggestion(name.name, known)
    if name.function:
        hint = f"; the function is #'{name}, and a call is ({name} ...)"
    elif name.macro or declaration_of(name):
        hint = f"; a call is ({name} ...)"
    return MissingName(repr(name), f"unknown variable {name}{hint}", "UNBOUND-VARIABLE")


def _compile_variable(name: Symbol, scope: Scope) -> Code:
    meaning = scope.names.get(("variable", name))
    if type(meaning) is Slot:
        return scope.load(meaning)
    if name.is_keyword:
        return constant(name)
    position = scope.position

    def global_value(frame: Frame) -> LispValue:
        value = name.value
        if value is MISSING:
            error = unbound_variable(name)
            locate(error, position)
            raise error
        return value

    return global_value


def _compile_operation(form: Form, scope: Scope, many: bool) -> Code:
    name = form.car
    arguments, tail = split(form.cdr)
    if tail is not None:
        raise syntax_error(f"{brief(form)} is a dotted list, not a call")
    if is_form(name, LAMBDA):
        callee = compile_form(name, scope)
        return computed_call(callee, compile_each(arguments, scope), scope.position, many)
    if type(name) is not Symbol:
        hint = "remove the quote" if is_form(name, QUOTE) else "to use the list as data, quote it"
        raise syntax_error(f"{brief(form)} does not start with a function name; {hint}")
    local = scope.names.get(("function", name))
    if local is not None:
        return computed_call(
            scope.load(local), compile_each(arguments, scope), scope.position, many
        )
    declaration = declaration_of(name)
    if declaration is not None and name is _FUNCALL and arguments:
        callee = _designated_function(compile_form(arguments[0], scope))
        return computed_call(callee, compile_each(arguments[1:], scope), scope.position, many)
    if declaration is not None and declaration.kind == "special form":
        values, named = declaration.signature.bind(arguments)
        return declaration.definition(scope, many, *values, **named)
    scope.unit.callees.append((name, scope.position))
    known = len(scope.unit.callees)
    try:
        codes = compile_each(arguments, scope)
    except LispError as error:
        if declaration is not None or name.function is not None:
            raise
        # These may be the arguments of a macro that is missing; if so, the call says that.
        codes = [_raising(error)]
    if codes and name.function is None and reason_for_absence(name.name):
        # The body of a DO-SYMBOLS, say, must not run as if it were an argument.
        codes[0] = sequence([lambda frame: function_named(name), codes[0]])
        del scope.unit.callees[known:]
    return named_call(name, codes, scope.position, many)


def _designated_function(designator: Code) -> Code:
    def callee(frame: Frame) -> LispValue:
        value = designator(frame)
        if type(value) is FunctionType:
            return value
        if type(value) is not Symbol:
            raise wrong_type(value, "a function")
        return function_named(value)

    return callee


def _raising(error: Exception) -> Code:
    def fail(frame: Frame) -> None:
        raise error

    return fail
