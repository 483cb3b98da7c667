"""Help, definitions, transcripts, and the forms that start Kenzo in other Lisps."""

from typing import Any

from ..bridge.declare import (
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
    symbol,
)
from ..lisp.builtins.definitions import Documentation
from ..lisp.builtins.files import FileOutput, file_path
from ..lisp.names.declarations import OPERATORS, VARIABLES, operator_names
from ..lisp.names.signatures import suggestion
from ..lisp.names.unsupported import reason_for_absence
from ..lisp.values.data import FUNCTION, QUOTE, SYMBOLS, is_form


def _show(text: str) -> Values:
    output_stream().fresh_line()
    output_stream().write(f"{text}\n")
    return Values()


def _help_text(name: str, prefers_topic: bool) -> str:
    from ..bridge import manual

    topic = {key.upper(): value for key, value in manual.topics().items()}.get(name)
    own = session().state(Documentation).get(SYMBOLS.get(name) or Symbol(name))
    found = [table[name] for table in (OPERATORS, VARIABLES) if name in table]
    if topic and (prefers_topic or not (found or own)):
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


@macro("help", topic="session")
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
        from ..bridge import manual

        if name is None:
            return _show(manual.overview())
        return _show(_help_text(str(getattr(name, "name", name)).upper(), type(name) is str))

    return form("funcall", quoted(show))


@command("apropos", topic="session")
def apropos(text: Name) -> Values:
    """List the commands and variables that have TEXT in their name or their summary.

    > (apropos "dribble")
    dribble   Record the forms typed from now on, with their answers, at the end of FILE.
    """
    from ..bridge import manual

    text = text.lower()
    everything = dict.fromkeys([*OPERATORS.values(), *VARIABLES.values()])
    public = [each for each in everything if not each.name.startswith(("%", "("))]
    named = [each for each in public if text in " ".join([each.name, *each.aliases]).lower()]
    described = [
        each for each in public if each.topic and text in manual.entry(each).summary.lower()
    ]
    named.sort(key=lambda each: each.topic is None)
    return _show(manual.listing(list(dict.fromkeys(named + described))) or "Nothing matches.")


@macro("def", topic="session")
def def_(name: Symbol, value: Any) -> Any:
    """Make NAME a dynamic variable with VALUE, and return VALUE.

    > (def size (* 6 7))
    42
    """
    return form("progn", form("defparameter", name, value), name)


class Dribble:
    """The file that `dribble` is recording to."""

    file: FileOutput | None = None


@command("dribble", topic="session")
def dribble(file: str | None = None) -> Values:
    """Record the forms typed from now on, with their answers, at the end of FILE.

    With no argument, stop. `kenzopy compare FILE` replays the record.

    > (dribble "today.txt")
    > (+ 1 2)
    3
    > (dribble)
    """
    state = session().state(Dribble)
    previous, state.file = state.file, None
    if previous is not None:
        previous.close()
    if file is not None:
        record = FileOutput(file_path(file), appends=True)
        record.flush()
        state.file = record
    return Values()


@macro("in-package", topic="session")
def in_package(name: Name) -> Any:
    """Accepted for Kenzo's scripts. kenzopy has one package, and ignores prefixes such as `cat:`.

    > (in-package :cat)
    :CAT
    > (cl:+ 1 2)
    3
    """
    if name.upper().startswith(("CAT", "KENZO")):
        session().has_kenzo_start_up = True
    return symbol(f":{name}")


START_UP_FORMS = (
    "quickload",
    "require",
    "operate",
    "oos",
    "load-system",
    "load-cfiles",
    "load-sfiles",
    "compile-files",
)


@command("quickload", topic="session", aliases=START_UP_FORMS[1:])
def start_up(*ignored: Any) -> bool:
    """The forms that load Kenzo into another Lisp. Here it is loaded, so they do nothing.

    So does `(load "cat-init")`.

    > (ql:quickload "kenzo")
    T
    """
    session().has_kenzo_start_up = True
    return True


@command("provide", topic="session")
def provide(name: Any) -> bool:
    """Accepted and ignored.

    > (provide "my-spaces")
    T
    """
    return True
