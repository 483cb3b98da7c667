"""Everything that a module of commands needs from the Lisp system.

A command is declared once. The signature gives arity, keywords, argument checks and completion
(see `lisp.signatures` and the table in `lisp.conversions`). The docstring gives help, the
reference page and a test: each `> form` is followed by what the prompt shows for it. Layout and
K-numbers do not count, and a final NIL, or the value of a `def`, `setf` or `defun`, may be left
out.

    @command("loop-space", topic="spaces")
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
| take a new kind of argument  | `accepts(Class, "a description", convert)`, or `Annotated`        |
| let `+`, `-` and `*` take it | `ALGEBRAIC_TYPES[Class] = "a description"`                        |
| tell NIL from no argument    | the default `MISSING`                                             |
| print                        | `write(text)`, `output_stream().fresh_line()`                     |
| give a class a printed form  | `@printed(Class)`, with `printer.princ` and `printer.length`      |
| make a place for `setf`      | `@setter("name")` on `(value, *arguments)`, returning the value   |
| define a macro               | `@macro("name", topic=...)`, building code with `form`            |
| define a variable            | `variable`, `constant`, `@computed_variable`                      |
| name a type for `typep`      | `lisp_type("name", Class)`                                        |
| keep state                   | `session().state(Class)`                                          |
| follow the dialect           | `session().dialect_for("name")`                                   |
| write a file                 | only if `session().writes_files`                                  |
| refuse                       | raise `LispError` or any `KenzopyError`; `brief` shows a value    |
"""

from ..lisp.names.conversions import (
    ALGEBRAIC_TYPES,
    Conversion,
    Function,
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
from ..lisp.names.declarations import (
    command,
    computed_variable,
    constant,
    lisp_type,
    macro,
    setter,
    variable,
)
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
    symbol,
    wrong_type,
)
from ..lisp.values.equality import equal, equal_key
from ..lisp.values.errors import LispError

__all__ = [
    "ALGEBRAIC_TYPES",
    "MISSING",
    "Array",
    "Cons",
    "Conversion",
    "Function",
    "LispError",
    "LispList",
    "Name",
    "Natural",
    "Number",
    "Positive",
    "Printer",
    "Symbol",
    "T",
    "Values",
    "accepts",
    "brief",
    "call",
    "command",
    "computed_variable",
    "constant",
    "conversion_for",
    "described",
    "equal",
    "equal_key",
    "form",
    "gensym",
    "implementation_of",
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
    "such_that",
    "symbol",
    "to_lisp",
    "variable",
    "write",
    "wrong_type",
]


def write(text: str) -> None:
    """Print on *standard-output*."""
    output_stream().write(text)
