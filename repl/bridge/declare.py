"""Everything that a module of commands needs from the Lisp system.

A command is declared once. The signature gives arity, keywords, argument checks and completion
(see `signatures` and the table of `conversions`, in `lisp.names`). The docstring gives help, the
reference page and a test: each `> form` is followed by what the prompt shows for it. Layout and
K-numbers do not count, and a final NIL, or the value of a `def`, `setf` or `defun`, may be left
out.

    @command("loop-space")
    def loop_space(space: SimplicialSet, times: Positive = 1) -> SimplicialGroup:
        '''Kan's loop group of SPACE, iterated TIMES times.

        > (homology (loop-space (sphere 3)) 4)
        Homology in dimension 4 :
        Component Z
        '''

| To                           | Use                                                               |
|------------------------------|-------------------------------------------------------------------|
| return NIL, T or a list      | None, a bool or a Python list; `returns` adds types               |
| return several values        | `Values(a, b)`, or `Values()` for none                            |
| return a function            | `lisp_function(python_function, "name")`                          |
| take a function              | `Callable[..., Result]`; `implementation_of` spots a declared one |
| take a new kind of argument  | `Annotated[Class, Conversion(...)]`; in the bridge, `accepts`     |
| let `+`, `-` and `*` take it | `ALGEBRAIC_TYPES[Class] = "a description"`                        |
| tell NIL from no argument    | the default `MISSING`                                             |
| print                        | `write(text)`, or `write_lines(text)` on lines of its own         |
| give a class a printed form  | `@printed(Class)`, with `printer.princ` and `printer.length`      |
| give a class K-numbers       | `numbered(Class, ...)`, from `catalogue`                          |
| make a place for `setf`      | `@setter("name")` on `(value, *arguments)`, returning the value   |
| define a macro               | `@macro("name")`, building code with `form`                       |
| run another topic's command  | `invoke("name", *arguments)`                                      |
| define a variable            | `variable` or `@computed_variable`, with `gives_way`; `constant`  |
| name a type for `typep`      | `lisp_type("name", Class)`                                        |
| keep state                   | `session().state(Class)`                                          |
| follow the dialect           | `session().dialect_for("name")`                                   |
| write a file                 | only if `session().writes_files`                                  |
| refuse                       | raise `LispError` or any `KenzopyError`; `brief` shows a value    |
"""

from collections.abc import Callable, Iterable
from typing import Any

from ..lisp.builtins.files import FileOutput, file_path
from ..lisp.names import declarations
from ..lisp.names.conversions import (
    ALGEBRAIC_TYPES,
    PRODUCTS,
    Conversion,
    LispList,
    Name,
    Natural,
    Number,
    Positive,
    accepts,
    conversion_for,
    described,
    returns,
    such_that,
    to_lisp,
)
from ..lisp.names.declarations import OPERATORS, TYPES, Decorator, lisp_type, setter
from ..lisp.names.signatures import implementation_of, lisp_function
from ..lisp.session import session
from ..lisp.text.printer import Printer, brief, prin1_text, princ_text, printed
from ..lisp.text.streams import output_stream
from ..lisp.values.data import (
    MISSING,
    Array,
    Cons,
    Symbol,
    T,
    Values,
    call,
    form,
    gensym,
    items,
    make_list,
    quoted,
    split,
    string_text,
    symbol,
    wrong_type,
)
from ..lisp.values.equality import equal_key
from ..lisp.values.errors import LispError
from ..lisp.values.limits import check_bits, check_elements
from ..lisp.values.numerals import NUMBER_TYPES, Single, as_typed
from .topics import being_declared

__all__ = [
    "ALGEBRAIC_TYPES",
    "MISSING",
    "NUMBER_TYPES",
    "PRODUCTS",
    "TYPES",
    "Array",
    "Cons",
    "Conversion",
    "FileOutput",
    "LispError",
    "LispList",
    "Name",
    "Natural",
    "Number",
    "Positive",
    "Printer",
    "Single",
    "Symbol",
    "T",
    "Values",
    "accepts",
    "as_typed",
    "brief",
    "call",
    "check_bits",
    "check_elements",
    "command",
    "computed_variable",
    "constant",
    "conversion_for",
    "described",
    "done",
    "equal_key",
    "file_path",
    "form",
    "gensym",
    "implementation_of",
    "invoke",
    "items",
    "lisp_function",
    "lisp_type",
    "macro",
    "make_list",
    "output_stream",
    "prin1_text",
    "princ_text",
    "printed",
    "quoted",
    "returns",
    "session",
    "setter",
    "split",
    "string_text",
    "such_that",
    "symbol",
    "to_lisp",
    "variable",
    "write",
    "write_lines",
    "wrong_type",
]


def command(name: str, *, aliases: Iterable[str] = ()) -> Decorator:
    """Declare a function. Its docstring holds the help and an example."""
    return declarations.command(name, topic=being_declared(), aliases=aliases)


def macro(name: str, *, aliases: Iterable[str] = ()) -> Decorator:
    """Declare a function from the unevaluated arguments to the code that replaces them."""
    return declarations.macro(name, topic=being_declared(), aliases=aliases)


def variable(
    name: str, value: Any, text: str, *, topic: str | None = None, gives_way: bool = False
) -> Symbol:
    """Declare a dynamic variable with its value in a new session. Read it as `.value`."""
    return declarations.variable(
        name, value, text, topic=topic or being_declared(), gives_way=gives_way
    )


def constant(name: str, value: Any, text: str) -> Symbol:
    return declarations.constant(name, value, text, topic=being_declared())


def computed_variable(
    name: str, store: Callable[[Any], object] | None = None, *, gives_way: bool = False
) -> Decorator:
    """Declare a variable whose value a function gives at each use, and which `store` may set."""
    return declarations.computed_variable(
        name, topic=being_declared(), store=store, gives_way=gives_way
    )


def invoke(name: str, *arguments: Any, **keywords: Any) -> Any:
    """Run another topic's command on Python values, so that its objects get their origins."""
    return OPERATORS[name.upper()].definition(*arguments, **keywords)


def write(text: str) -> None:
    """Print on *standard-output*."""
    output_stream().write(text)


def write_lines(text: str) -> None:
    """Print a text on lines of its own."""
    output_stream().fresh_line()
    write(f"{text}\n")


def done() -> Values:
    write("\n---done---")
    return Values()
