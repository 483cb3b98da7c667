"""Help, made from the declarations."""

import re
from textwrap import dedent, fill, indent
from typing import NamedTuple

from ..lisp.names.conversions import ANYTHING
from ..lisp.names.declarations import OPERATORS, VARIABLES, Declaration
from .topics import docstring_of, is_inner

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
    """kenzopy's own commands and variables by topic, with Kenzo's inner functions last."""
    found: dict[str, list[Declaration]] = {}
    for declaration in dict.fromkeys([*OPERATORS.values(), *VARIABLES.values()]):
        if declaration.topic is not None:
            found.setdefault(declaration.topic, []).append(declaration)
    return {topic: found[topic] for topic in sorted(found, key=lambda x: (is_inner(x), x))}


def folders() -> dict[str, list[str]]:
    """The topics of each folder."""
    found: dict[str, list[str]] = {}
    for topic in topics():
        found.setdefault(topic.partition("/")[0], []).append(topic)
    return found


def title(topic: str) -> tuple[str, str]:
    """The heading and the purpose of a topic or a folder, from a docstring "Heading: purpose"."""
    heading, _, purpose = " ".join(docstring_of(topic).split("\n\n")[0].split()).partition(": ")
    return heading, purpose[:1].upper() + purpose[1:]


def of_topic(name: str) -> list[Declaration]:
    """The topics with these words in their path or their heading, then in their purpose."""
    phrase, declared = re.compile(rf"(?i)\b{re.escape(name)}\b"), topics()

    def names(topic: str) -> str:
        return f"{topic}: {topic.replace('_', ' ')}: {title(topic)[0]}"

    def purposes(topic: str) -> str:
        return f"{docstring_of(topic)} {docstring_of(topic.partition('/')[0])}"

    named = [topic for topic in declared if phrase.search(names(topic))]
    # With a topic of that name, a folder's purpose would add too much.
    related = [x for x in declared if phrase.search(title(x)[1] if named else purposes(x))]
    return [each for topic in dict.fromkeys(named + related) for each in declared[topic] if name]


def rank(declaration: Declaration) -> int:
    """Lists show the everyday commands, then Common Lisp, and then Kenzo's inner functions."""
    return 2 if is_inner(declaration.topic) else int(declaration.topic is None)


def help_text(declaration: Declaration) -> str:
    if declaration.topic is None:
        return f"{usage(declaration)}\n\n  A {declaration.kind} of Common Lisp."
    _, description, example = entry(declaration)
    size = max((len(name) for name, _ in arguments(declaration)), default=0)
    parts = [
        description,
        "\n".join(f"{name:{size}}  {takes}" for name, takes in arguments(declaration)),
        declaration.aliases and f"Also called {', '.join(declaration.aliases)}.",
        is_inner(declaration.topic) and "One of Kenzo's inner functions.",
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
    lines = []
    for folder, members in folders().items():
        names = ", ".join(topic.rpartition("/")[2].replace("_", " ") for topic in members)
        lines.append(fill(f"{folder:13}{names}", _WIDTH, subsequent_indent=" " * 13))
    return (
        "(help homology)     what a command does, with an example\n"
        '(help "spaces")     the commands of a topic\n'
        '(apropos "loop")    commands by a word of their name or summary\n'
        "(describe x)        what a value is, and the commands that take it\n"
        "(definitions)       what you have defined\n"
        '(load "file.lisp")  run a script\n'
        "(quit)              leave; so does Ctrl-D\n\n" + "\n".join(["Topics:", *lines])
    )
