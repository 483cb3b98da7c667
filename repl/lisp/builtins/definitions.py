"""Global definitions of functions, macros and variables, and evaluation at run time."""

from types import FunctionType
from typing import Any

from ..compiler.bindings import parse_body, special_names, variable_name
from ..compiler.forms import evaluate, global_scope, macro_function, macroexpand, macroexpand_once
from ..compiler.functions import compile_macro
from ..compiler.scope import Code, Frame, Scope
from ..names.conversions import Function, LispList
from ..names.declarations import (
    VARIABLES,
    Declaration,
    builtin,
    declaration_of,
    function_named,
    link,
    macro,
    setter,
    special_form,
)
from ..names.signatures import lisp_function
from ..session import session
from ..text.printer import brief
from ..text.streams import ERROR_OUTPUT, output_stream
from ..values.data import MISSING, Cons, Symbol, Values, call, form, quoted, symbol, wrong_type
from ..values.errors import syntax_error
from .symbols import boundp
from .variables import compile_named_function, function_symbol


class Documentation(dict[Symbol, tuple[Any, str | None]]):
    """The parameters and the documentation string of what the script has defined."""

    def usage(self, name: Symbol) -> str:
        return brief(Cons(name, self.get(name, (None,))[0])).lower()


def note_replacement(name: Symbol) -> None:
    """Say that a command is about to give way to a definition that was typed. A file means to."""
    declaration = declaration_of(name)
    if declaration and declaration.topic and symbol("*load-pathname*").value is None:
        output_stream(ERROR_OUTPUT.value).write(
            f"note: {name} now names your definition and not the command; "
            f"(fmakunbound '{name}) brings that back\n"
        )


def _redefinable(name: Any) -> Symbol:
    holder = function_symbol(name)
    declaration = declaration_of(holder)
    if declaration and declaration.kind == "special form" and not declaration.gives_way:
        raise syntax_error(f"{holder} is part of the language and cannot be redefined")
    return holder


@special_form("defun")
def defun(scope: Scope, many: bool, name: Any, parameters: LispList, *body: Any) -> Code:
    holder = _redefinable(name)
    close = compile_named_function(name, parameters, body, scope)

    def define(frame: Frame) -> Any:
        note_replacement(holder)
        holder.function, holder.macro = close(frame), None
        session().state(Documentation)[holder] = parameters, parse_body(body).documentation
        return name

    return define


@special_form("defmacro")
def defmacro(scope: Scope, many: bool, name: Symbol, parameters: Any, *body: Any) -> Code:
    close = compile_macro(_redefinable(name), parameters, body, scope)

    def define(frame: Frame) -> Any:
        note_replacement(name)
        name.function, name.macro = None, close(frame)
        session().state(Documentation)[name] = parameters, parse_body(body).documentation
        return name

    return define


@macro("define-compiler-macro")
def define_compiler_macro(name: Any, *ignored: Any) -> Any:
    return quoted(name)


@builtin("proclaim")
def proclaim(specifier: Any) -> None:
    for name in special_names([specifier]):
        name.special = True


@macro("declaim")
def declaim(*specifiers: Any) -> Any:
    return form("progn", *[form("proclaim", quoted(each)) for each in specifiers])


@macro("defparameter")
def defparameter(name: Symbol, value: Any, documentation: str = "") -> Any:
    special = form("proclaim", quoted(form("special", name)))
    return form("progn", special, form("set", quoted(name), value), quoted(name))


@macro("defvar")
def defvar(name: Symbol, value: Any = MISSING, documentation: str = "") -> Any:
    special = form("proclaim", quoted(form("special", name)))
    if value is MISSING:
        return form("progn", special, quoted(name))
    assignment = form("when", form("%vacant-p", quoted(name)), form("set", quoted(name), value))
    return form("progn", special, assignment, quoted(name))


@builtin("%vacant-p")
def is_vacant(name: Symbol) -> bool:
    """Whether `defvar` sets the variable: it has no value, or only one that gives way."""
    declared = VARIABLES.loaded.get(name.name)
    if declared and declared.gives_way:
        return name.value is MISSING or name.value is declared.definition
    return not boundp(name)


@macro("defconstant")
def defconstant(name: Symbol, value: Any, documentation: str = "") -> Any:
    return form("%define-constant", quoted(name), value)


@builtin("%define-constant")
def define_constant(name: Symbol, value: Any) -> Symbol:
    if name.value is name:
        variable_name(name)
    name.value, name.constant = value, True
    return name


@special_form("define-symbol-macro")
def define_symbol_macro(scope: Scope, many: bool, name: Symbol, expansion: Any) -> Code:
    def define(frame: Frame) -> Symbol:
        variable_name(name).expansion = expansion
        return name

    return define


def _is_taken(variable: Declaration) -> bool:
    """Whether the script has defined a variable of its own under the name of a computed one."""
    return variable.gives_way and symbol(variable.name).value is not MISSING


@builtin("%computed")
def computed_value(variable: Declaration) -> Any:
    return symbol(variable.name).value if _is_taken(variable) else variable.definition()


@setter("%computed")
def set_computed_value(value: Any, variable: Declaration) -> Any:
    if _is_taken(variable):
        symbol(variable.name).value = value
    elif variable.store is None:
        raise syntax_error(f"{variable.name.upper()} is computed, so it cannot be set")
    else:
        lisp_function(variable.store, variable.name)(value)
    return value


@macro("eval-when")
def eval_when(situations: list[Symbol], *forms: Any) -> Any:
    runs = {"EXECUTE", "EVAL", "LOAD-TOPLEVEL", "LOAD"} & {each.name for each in situations}
    return form("progn", *forms) if runs else None


@builtin("eval")
def eval_(expression: Any) -> Any:
    return evaluate(expression)


@builtin("compile")
def compile_(name: Any, definition: Any = None) -> Any:
    if definition is None:
        function_named(function_symbol(name))
        return Values(name, None, None)
    function = call(evaluate, definition)
    if type(function) is not FunctionType:
        raise wrong_type(definition, "a lambda expression or a function")
    if name is not None:
        set_function(function, name)
    return Values(name or function, None, None)


@builtin("macroexpand-1")
def macroexpand_1(expression: Any, environment: Any = None) -> Values:
    expansion = macroexpand_once(expression, global_scope())
    return Values(expression, False) if expansion is MISSING else Values(expansion, True)


@builtin("macroexpand")
def macroexpand_fully(expression: Any, environment: Any = None) -> Values:
    expansion = macroexpand(expression, global_scope())
    return Values(expansion, expansion is not expression)


@builtin("macro-function")
def macro_function_(name: Symbol, environment: Any = None) -> Any:
    expander = macro_function(name, global_scope())
    return None if expander is None else lambda whole, *environment: expander(whole)


@builtin("symbol-function", "fdefinition")
def symbol_function(name: Any) -> Any:
    return function_named(function_symbol(name))


@setter("symbol-function", "fdefinition")
def set_function(function: Function, name: Any) -> Any:
    holder = _redefinable(name)
    holder.function, holder.macro = function, None
    return function


@builtin("fboundp")
def fboundp(name: Any) -> bool:
    holder = function_symbol(name or symbol(":nil"))
    return bool(holder.function or holder.macro or declaration_of(holder))


@builtin("fmakunbound")
def fmakunbound(name: Any) -> Any:
    holder = function_symbol(name)
    holder.function = holder.macro = None
    session().state(Documentation).pop(holder, None)
    link(holder)  # calls that are compiled already fall back on a declared function
    return name


@builtin("documentation")
def documentation(name: Symbol, kind: Any) -> Any:
    declaration = declaration_of(name)
    if declaration is not None:
        return declaration.text or None
    return session().state(Documentation).get(name, (None, None))[1]
