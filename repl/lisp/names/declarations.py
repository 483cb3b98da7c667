"""The table of every name that kenzopy defines, and the decorators that fill it.

A declaration costs one table entry at start-up; its signature is read on first use. A name with a
topic is a command of the reference, and one without belongs to Common Lisp.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Literal, TypeVar

from ..values.data import KEYWORDS, SYMBOLS, Symbol, form, quoted, symbol
from ..values.errors import LispError, MissingName, syntax_error
from ..values.tables import Table
from .conversions import FunctionName, accepts
from .signatures import Signature, suggestion
from .unsupported import reason_for_absence

Kind = Literal["function", "macro", "special form", "variable", "constant"]
_Function = TypeVar("_Function", bound=Callable[..., Any])
Decorator = Callable[[_Function], _Function]


class Declaration:
    """One definition with its names. `definition` is a Python function, or a variable's value.

    A script may replace any function or macro. It may replace a special form or a variable that
    `gives_way`, as each must that older scripts were free to define for themselves.
    """

    def __init__(
        self,
        names: Iterable[str],
        kind: Kind,
        definition: Any,
        topic: str | None,
        text: str | None,
        gives_way: bool = False,
    ) -> None:
        self.name, *self.aliases = names
        self.kind = kind
        self.definition = definition
        self.topic = topic
        self.text = text or ""
        self.gives_way = gives_way
        self.is_computed = False
        self.store: Callable[[Any], object] | None = None  # sets a computed variable
        table = VARIABLES if kind in ("variable", "constant") else OPERATORS
        for name in (self.name, *self.aliases):
            if name.upper() in table.loaded:
                raise ValueError(f"{name} is declared twice")
            table[name.upper()] = self

    def initialize(self) -> Symbol:
        """Give a variable's symbol the meaning that it has in a new session."""
        known = symbol(self.name)
        if self.is_computed:
            known.expansion = form("%computed", quoted(self))
        else:
            known.value = self.definition
            known.special = self.kind == "variable" and (self.name[0] == "*" or not self.gives_way)
            known.constant = self.kind == "constant"
        return known

    @cached_property
    def signature(self) -> Signature:
        # A special form takes the scope, and whether all its values are wanted, before its forms.
        return Signature(self.name.upper(), self.definition, 2 * (self.kind == "special form"))

    @cached_property
    def function(self) -> Callable[..., Any]:
        return self.signature.checked()


OPERATORS: Table[str, Declaration] = Table()
VARIABLES: Table[str, Declaration] = Table()
TYPES: Table[str, Callable[[Any], object]] = Table()


def _declarer(
    kind: Kind, names: Iterable[str], topic: str | None = None, gives_way: bool = False
) -> Decorator:
    def declare(function: _Function) -> _Function:
        Declaration(names, kind, function, topic, function.__doc__, gives_way)
        return function

    return declare


def command(name: str, *, topic: str, aliases: Iterable[str] = ()) -> Decorator:
    """Declare a function of kenzopy. Its docstring holds the help and an example."""
    return _declarer("function", (name, *aliases), topic)


def builtin(*names: str) -> Decorator:
    """Declare a function of Common Lisp."""
    return _declarer("function", names)


def macro(name: str, *, topic: str | None = None, aliases: Iterable[str] = ()) -> Decorator:
    """Declare a macro: a function from the unevaluated arguments to the code that replaces them."""
    return _declarer("macro", (name, *aliases), topic)


def special_form(*names: str, gives_way: bool = False) -> Decorator:
    """Declare `function(scope, many, *forms) -> Code`, which compiles a form by itself."""
    return _declarer("special form", names, gives_way=gives_way)


def setter(*names: str) -> Decorator:
    """Declare `function(value, *arguments)` as what `(setf (name argument ...) value)` calls."""
    return _declarer("function", [f"(setf {name})" for name in names])


def variable(
    name: str, value: Any, text: str = "", *, topic: str | None = None, gives_way: bool = False
) -> Symbol:
    """Declare a dynamic variable with its value in a new session. Read it as `.value`."""
    return Declaration([name], "variable", value, topic, text, gives_way).initialize()


def constant(name: str, value: Any, text: str = "", *, topic: str | None = None) -> Symbol:
    return Declaration([name], "constant", value, topic, text).initialize()


def computed_variable(
    name: str,
    *,
    topic: str | None = None,
    store: Callable[[Any], object] | None = None,
    gives_way: bool = False,
) -> Decorator:
    """Declare a variable whose value a function gives at each use, and which `store` may set."""

    def declare(function: _Function) -> _Function:
        declaration = Declaration([name], "variable", function, topic, function.__doc__, gives_way)
        declaration.is_computed, declaration.store = True, store
        declaration.initialize()
        return function

    return declare


def lisp_type(name: str, test: type | tuple[type, ...] | Callable[[Any], object]) -> None:
    """Declare a type name for `typep` and `typecase`, by its classes or by a predicate."""
    if isinstance(test, type | tuple):
        TYPES[name.upper()] = lambda value: isinstance(value, test)
    else:
        TYPES[name.upper()] = test


def reset_symbols() -> None:
    """Give every symbol the meaning that it has in a new session."""
    for known in (*SYMBOLS.values(), *KEYWORDS.values()):
        known.forget()
    for declaration in list(VARIABLES.loaded.values()):
        declaration.initialize()


def declaration_of(name: Symbol) -> Declaration | None:
    """The declared operator that a symbol names, unless the script has defined its own."""
    declaration = OPERATORS.get(name.name) if SYMBOLS.get(name.name) is name else None
    if declaration is None or name.macro is not None:
        return None
    if name.function is None or (
        declaration.kind == "function" and name.function is declaration.function
    ):
        return declaration
    return None


def link(name: Symbol) -> None:
    """Fill a symbol's function cell from its declaration, if it has one."""
    if name.function is None:
        declaration = declaration_of(name)
        if declaration is not None and declaration.kind == "function":
            name.function = declaration.function


def function_named(name: Symbol) -> Any:
    """The global function of that name."""
    link(name)
    if name.function is None:
        raise undefined_function(name)
    return name.function


accepts(FunctionName, "the name of a function", function_named)


def operator_names() -> set[str]:
    """The names of all functions, macros and special forms, declared or defined."""
    defined = {name for name, known in SYMBOLS.items() if known.function or known.macro}
    return {name for name in defined | OPERATORS.keys() if not name.startswith(("%", "("))}


def undefined_function(name: Symbol) -> LispError:
    """The error for a call of something that is not a function."""
    text = repr(name)
    if name.macro is not None or declaration_of(name) is not None:
        return syntax_error(f"{text} is a macro, not a function; define macros before their use")
    if text.startswith("(SETF "):
        return MissingName(text, f"({text[6:-1]} ...) is not a place that SETF can change")
    if reason := reason_for_absence(text):
        return MissingName(text, f"{text} is not supported: {reason}")
    return MissingName(text, f"unknown function {text}{suggestion(text, operator_names())}")
