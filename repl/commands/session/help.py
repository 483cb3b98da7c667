"""Help: on a command, on a topic, or by a word."""

from typing import Any

from ...bridge.declare import (
    Cons,
    LispError,
    Name,
    Symbol,
    Values,
    brief,
    command,
    form,
    macro,
    output_stream,
    quoted,
    session,
)
from ...lisp.builtins.definitions import Documentation
from ...lisp.names.declarations import OPERATORS, VARIABLES, operator_names
from ...lisp.names.signatures import suggestion
from ...lisp.names.unsupported import reason_for_absence
from ...lisp.values.data import FUNCTION, QUOTE, SYMBOLS, is_form


def _show(text: str) -> Values:
    output_stream().fresh_line()
    output_stream().write(f"{text}\n")
    return Values()


def _help_text(name: str, prefers_topic: bool) -> str:
    from ...bridge import manual

    topic = manual.of_topic(name)
    own = session().state(Documentation).get(SYMBOLS.get(name) or Symbol(name))
    found = [table[name] for table in (OPERATORS, VARIABLES) if name in table]
    is_word = any(each.topic and name.lower() in each.topic for each in topic)
    if topic and ((prefers_topic and is_word) or not (found or own)):
        return manual.listing(topic)
    if own:
        usage = brief(Cons(SYMBOLS[name], own[0])).lower()
        return f"{usage}\n\n  {own[1] or 'Defined in this session.'}"
    if found:
        return "\n\n".join(map(manual.help_text, found))
    if reason := reason_for_absence(name):
        return f"{name} is not supported: {reason}."
    hint = suggestion(name, operator_names() | VARIABLES.keys()) or "; (help) lists the topics"
    raise LispError(f"there is no help on {name}{hint}")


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

        if name is None:
            return _show(manual.overview())
        return _show(_help_text(str(getattr(name, "name", name)).upper(), type(name) is str))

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
