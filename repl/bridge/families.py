"""Declarations that come in families: type tests, parts of generators, and `with-` macros."""

from collections.abc import Callable, Sequence
from typing import Any

from .declare import LispError, LispList, Symbol, brief, command, form, gensym, items, macro


def declare_test(name: str, kind: type, noun: str, example: str) -> None:
    """Declare the predicate of a type, of which EXAMPLE makes a value."""

    def test(object: Any) -> bool:
        return type(object) is kind

    test.__doc__ = f"Whether OBJECT is {noun}.\n\n> ({name} {example})\nT"
    command(name)(test)


def declare_reader(
    name: str, kind: Any, read: Callable[[Any], Any], text: str, *aliases: str
) -> None:
    """Declare a command of one argument, which has the annotation `kind`."""

    def reader(object: Any) -> Any:
        return read(object)

    reader.__doc__, reader.__annotations__["object"] = text, kind
    command(name, aliases=aliases)(reader)


def declare_with(name: str, readers: Sequence[str], text: str, fewer: Sequence[str] = ()) -> None:
    """Declare the macro that binds a variable to what each reader gives. NIL skips one.

    `fewer` are the readers for a shorter list of variables.
    """

    def bind(variables: LispList, object: Any, *body: Any) -> Any:
        names, holder = items(variables), gensym()
        chosen = fewer if fewer and len(names) == len(fewer) else readers
        if len(names) != len(chosen) or any(type(x) not in (Symbol, type(None)) for x in names):
            counts = f"{len(fewer)} or " * bool(fewer) + str(len(readers))
            raise LispError(f"{name.upper()} binds {counts} names, not {brief(variables)}")
        parts = [[x, form(reader, holder)] for x, reader in zip(names, chosen) if x is not None]
        return form("let", [[holder, object]], form("let", parts, *body))

    bind.__doc__ = text
    macro(name)(bind)
