"""Help: on a command, a topic, a value or the last error, or by a word."""

from typing import Any

from ...bridge.declare import (
    Cons,
    Name,
    Values,
    command,
    form,
    macro,
    output_stream,
    quoted,
    session,
)
from ...lisp.names.declarations import OPERATORS, VARIABLES
from ...lisp.values.backtraces import LastError
from ...lisp.values.data import FUNCTION, QUOTE, is_form


def _show(text: str, stream: Any = None) -> Values:
    output_stream(stream).fresh_line()
    output_stream(stream).write(f"{text}\n")
    return Values()


@macro("help")
def help_(name: Any = None) -> Any:
    """What the command or variable NAME does. A topic, as a string, lists its commands.

    NAME needs no quote. With no argument, this lists the topics.

    > (defun twice (n) "Doubles N." (* 2 n))
    > (help twice)
    (twice n)
      Doubles N.
    """
    if (is_form(name, QUOTE) or is_form(name, FUNCTION)) and type(name.cdr) is Cons:
        name = name.cdr.car
    if type(name) is Cons:
        name = name.car

    def show() -> Values:
        from ...bridge import manual
        from ...bridge.helping import help_on

        if name is None:
            return _show(manual.overview())
        word = str(getattr(name, "name", name)).upper()
        return _show(help_on(word, prefers_topic=type(name) is str))

    return form("funcall", quoted(show))


@command("apropos")
def apropos(text: Name) -> Values:
    """List the commands and variables that have TEXT in their name or their summary.

    > (apropos "dribble")
    dribble   Record the forms typed from now on, with their answers, at the end of FILE.
    """
    from ...bridge import manual

    text = text.lower()
    everything = dict.fromkeys([*OPERATORS.values(), *VARIABLES.values()])
    public = [each for each in everything if not each.name.startswith(("%", "("))]
    named = [each for each in public if text in " ".join([each.name, *each.aliases]).lower()]
    described = [
        each for each in public if each.topic and text in manual.entry(each).summary.lower()
    ]
    named.sort(key=manual.rank)
    described.sort(key=manual.rank)
    return _show(manual.listing(list(dict.fromkeys(named + described))) or "Nothing matches.")


@command("describe", aliases=["inspect"])
def describe(value: Any, stream: Any = None) -> Values:
    """Print what VALUE is: its type, origin, sizes, parts or slots, and the commands that take it.

    > (describe '(a b))
    (A B)
      Type:     CONS
      Length:   2
    """
    from ...bridge.descriptions import description

    return _show(description(value), stream)


@command("definitions")
def list_definitions() -> Values:
    """List the variables, functions, macros and types that this session has defined.

    > (def size 3)
    > (defun twice (n) (* 2 n))
    > (definitions)
    variable  size = 3
    function  (twice n)
    """
    from ...bridge.descriptions import definitions

    return _show("\n".join(definitions()) or "Nothing is defined yet.")


@command("backtrace")
def show_backtrace() -> Values:
    """Print the calls that led to the last error at the prompt, the innermost first.

    > (backtrace)
    No call has failed.
    """
    return _show("\n".join(session().state(LastError).calls) or "No call has failed.")
