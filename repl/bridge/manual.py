"""Help and the command reference, both made from the declarations."""

import re
from textwrap import dedent, fill, indent
from typing import NamedTuple

from ..lisp.names.conversions import ANYTHING
from ..lisp.names.declarations import OPERATORS, VARIABLES, Declaration

_WIDTH = 88


class Entry(NamedTuple):
    """The parts of a declaration's text. The example starts at its first prompt."""

    summary: str
    description: str
    example: str


def entry(declaration: Declaration) -> Entry:
    first, _, rest = declaration.text.strip().partition("\n")
    description, *example = re.split(r"(?m)^(?=> )", f"{first}\n{dedent(rest)}", maxsplit=1)
    summary = " ".join(description.split("\n\n")[0].split())
    return Entry(summary, description.strip(), "".join(example).rstrip())


def usage(declaration: Declaration) -> str:
    is_variable = declaration.kind in ("variable", "constant")
    return declaration.name if is_variable else declaration.signature.usage()


def arguments(declaration: Declaration) -> list[tuple[str, str]]:
    """The name of each checked argument, and what it takes."""
    if declaration.kind != "function":
        return []
    signature = declaration.signature
    named = [(each.name, each) for each in (*signature.positional, signature.rest) if each]
    named += [(f":{each.name}", each) for each in signature.keywords.values()]
    return [
        (name, each.conversion.description)
        for name, each in named
        if each.conversion is not ANYTHING
    ]


def topics() -> dict[str, list[Declaration]]:
    """kenzopy's own commands and variables by topic, in the order of their declaration."""
    found: dict[str, list[Declaration]] = {}
    for declaration in dict.fromkeys([*OPERATORS.values(), *VARIABLES.values()]):
        if declaration.topic is not None:
            found.setdefault(declaration.topic, []).append(declaration)
    return found


def help_text(declaration: Declaration) -> str:
    if declaration.topic is None:
        return f"{usage(declaration)}\n\n  A {declaration.kind} of Common Lisp."
    _, description, example = entry(declaration)
    size = max((len(name) for name, _ in arguments(declaration)), default=0)
    parts = [
        description,
        "\n".join(f"{name:{size}}  {takes}" for name, takes in arguments(declaration)),
        declaration.aliases and f"Also called {', '.join(declaration.aliases)}.",
        example,
    ]
    heading = fill(usage(declaration), _WIDTH, subsequent_indent="    ", break_on_hyphens=False)
    return "\n\n".join([heading, *[indent(str(part), "  ") for part in parts if part]])


def listing(declarations: list[Declaration]) -> str:
    """One line for each, with the start of its summary."""
    lines = []
    for declaration in declarations:
        summary = entry(declaration).summary if declaration.topic else "Common Lisp."
        line = f"{declaration.name:26} {summary}"
        lines.append(line if len(line) <= 100 else f"{line[:97].rpartition(' ')[0]} ...")
    return "\n".join(lines)


def overview() -> str:
    names = ", ".join(topics())
    return (
        "(help homology)     what a command does, with an example\n"
        '(help "spaces")     the commands of a topic\n'
        '(apropos "loop")    commands by a word of their name or summary\n'
        '(load "file.lisp")  run a script\n'
        "(quit)              leave; so does Ctrl-D\n\n" + fill(f"Topics: {names}.", _WIDTH)
    )


def _markdown(text: str) -> str:
    """Prose with the characters that Markdown would take as marks escaped, outside code spans."""
    parts = re.split(r"(`[^`]*`)", text)
    parts[::2] = [re.sub(r"([*_<\[\\])", r"\\\1", part) for part in parts[::2]]
    return "".join(parts)


def reference() -> str:
    """The page docs/commands.md."""
    lines = [
        "# Command reference",
        "",
        "`scripts/reference.py` writes this page from the declarations of the commands.",
        "At the prompt, `(help name)` shows the same text. Every example runs as a test.",
        "The Common Lisp around the commands is described in [lisp.md](lisp.md).",
        "",
        *[f"- [{topic.capitalize()}](#{topic.lower().replace(' ', '-')})" for topic in topics()],
    ]
    for topic, declarations in topics().items():
        lines += ["", f"## {topic.capitalize()}"]
        for declaration in declarations:
            _, description, example = entry(declaration)
            names = ", ".join(f"`{name}`" for name in (declaration.name, *declaration.aliases))
            kind = "" if declaration.kind == "function" else f" ({declaration.kind})"
            lines += ["", f"### {names}{kind}", ""]
            if declaration.kind in ("function", "macro"):
                lines += [f"`{usage(declaration)}`", ""]
            lines.append(_markdown(description))
            if checked := arguments(declaration):
                lines += ["", *[f"- `{name}`: {_markdown(takes)}" for name, takes in checked]]
            if example:
                lines += ["", "```text", example, "```"]
    return "\n".join(lines) + "\n"
