"""What the prompt knows about the text being typed: colours, indentation, completions and hints."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from ..bridge import manual
from ..lisp.builtins.definitions import Documentation
from ..lisp.names.declarations import OPERATORS, VARIABLES, Declaration, operator_names
from ..lisp.session import session
from ..lisp.text.lexemes import tokens
from ..lisp.values.data import MISSING, SYMBOLS
from ..lisp.values.numerals import looks_like_number


class OpenList(NamedTuple):
    """A list that is open at the cursor: its bracket, and its elements so far (lists as "")."""

    start: int
    elements: list[str]


class Context(NamedTuple):
    """The open lists, the innermost last, and the token that the cursor is at the end of."""

    lists: list[OpenList]
    kind: str
    word: str


def context_of(text: str) -> Context:
    """The context at the end of the text."""
    lists: list[OpenList] = []
    for kind, start, end in tokens(text):
        if end == len(text) and kind in ("atom", "unfinished"):
            return Context(lists, kind, text[start:])
        if lists and kind not in ("close", "prefix", "comment"):
            lists[-1].elements.append(text[start:end] if kind == "atom" else "")
        if kind == "open":
            lists.append(OpenList(start, []))
        elif kind == "close" and lists:
            lists.pop()
    return Context(lists, "", "")


def indentation(text: str) -> int:
    """The spaces for a new line after the text: two past the open bracket, or one in plain data."""
    lists, kind, word = context_of(text)
    if not lists or kind == "unfinished":
        return 0
    start, elements = lists[-1]
    column = start - text.rfind("\n", 0, start) - 1
    return column + (2 if next(iter(elements), word) else 1)


def _declaration(word: str) -> Declaration | None:
    return OPERATORS.get(word.upper().rpartition(":")[2])


def _style(kind: str, word: str, is_operator: bool) -> str:
    if kind in ("string", "character") or word.startswith('"'):
        return "class:string"
    if kind == "comment" or word.startswith("#|"):
        return "class:comment"
    if kind == "radix" or looks_like_number(word.upper()):
        return "class:number"
    if word.startswith(":"):
        return "class:keyword"
    declaration = _declaration(word) if is_operator else None
    return "" if declaration is None else "class:command" if declaration.topic else "class:lisp"


class LispLexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        text, offset, previous = document.text, 0, ""
        lines: list[StyleAndTextTuples] = [[]]

        def add(style: str, part: str) -> None:
            first, *others = part.split("\n")
            lines[-1].append((style, first))
            lines.extend([(style, other)] for other in others)

        for kind, start, end in tokens(text):
            add("class:comment", text[offset:start])
            word = text[start:end]
            add(_style(kind, word, previous in ("(", "#'")), word)
            offset, previous = end, word
        add("class:comment", text[offset:])
        return lambda number: lines[number] if number < len(lines) else []


def _file_names(typed: str) -> Iterator[Completion]:
    folder, start = os.path.split(os.path.expanduser(typed))
    try:
        names = sorted(os.listdir(folder or "."))
    except (OSError, ValueError):
        return
    for name in names:
        if name.startswith(start) and (start or not name.startswith(".")):
            ending = "/" if os.path.isdir(os.path.join(folder, name)) else ""
            written = name.replace("\\", "\\\\").replace('"', '\\"')
            yield Completion(written + ending, -len(start))


def _keywords(elements: list[str]) -> dict[str, str]:
    """What may follow in a call: the choices of the argument that is due, or else its keywords."""
    declaration = _declaration(elements[0])
    if declaration is None or declaration.kind != "function":
        return {}
    signature, index = declaration.signature, len(elements) - 1
    keywords = {f":{each.name}": each for each in signature.keywords.values()}
    if index < len(signature.positional):
        return dict.fromkeys(signature.positional[index].conversion.choices, "")
    if (index - len(signature.positional)) % 2:
        due = keywords.get(elements[-1].lower())
        return dict.fromkeys(due.conversion.choices if due else (), "")
    used = {element.lower() for element in elements[1 + len(signature.positional) :: 2]}
    return {key: each.conversion.description for key, each in keywords.items() if key not in used}


def _summaries(names: list[str], table: Mapping[str, Declaration]) -> dict[str, str]:
    """Names with their summaries: the user's own and the commands before those of Common Lisp."""
    ranked = sorted(names, key=lambda name: (name in table and manual.rank(table[name]), name))
    return {
        name: manual.entry(table[name]).summary if name in table and table[name].topic else ""
        for name in ranked
    }


def _fitting(typed: str, names: Iterable[str]) -> list[str]:
    """The names that start so; or else those whose words do, as P-H-G fits PRST-HMLG-GROUP."""
    names, typed = list(names), typed.upper()
    words = re.compile("[^-]*-".join(map(re.escape, typed.split("-"))))
    starting = [name for name in names if name.upper().startswith(typed)]
    if starting:
        return starting
    order = {name: place for place, name in enumerate(OPERATORS.loaded)}  # the main ones first
    found = [name for name in names if words.match(name.upper())]
    whole = [name for name in found if name.count("-") == typed.count("-")]
    return sorted(whole or found, key=lambda name: order.get(name, -1))


class LispCompleter(Completer):
    """Commands after a bracket, keywords and variables elsewhere, and file names in strings."""

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor
        lists, kind, word = context_of(text)
        if kind == "unfinished":
            yield from _file_names(word[1:]) if word.startswith('"') else ()
            return
        elements = lists[-1].elements if lists else None
        if elements == [] or text.endswith(f"#'{word}") or elements == ["help"]:
            options = _summaries(_fitting(word, operator_names()), OPERATORS)
        else:
            options = _keywords(elements) if elements else {}
            if word or not options:
                bound = {n for n, known in SYMBOLS.items() if known.value is not MISSING}
                options |= _summaries(_fitting(word, bound | VARIABLES.keys()), VARIABLES)
        for name in _fitting(word, options):
            shown = name.lower() if name == name.upper() or name[0] == ":" else f"|{name}|"
            yield Completion(shown, -len(word), display_meta=options[name])


def names_at(text: str, cursor: int) -> list[str]:
    """The name at the cursor, and then the operators of the calls around it."""
    end = next((b for kind, a, b in tokens(text) if kind == "atom" and a <= cursor <= b), cursor)
    lists, kind, word = context_of(text[:end])
    words = [word] * (kind == "atom") + [each.elements[0] for each in lists[::-1] if each.elements]
    return [each.upper().rpartition(":")[2] for each in words if each and each[0] != ":"]


def hint(text: str) -> str:
    """The signature of the innermost known call that is open at the end of the text."""
    lists, _, word = context_of(text)
    for _, elements in reversed(lists):
        name = next(iter(elements), word).upper()
        if name in SYMBOLS and SYMBOLS[name] in session().state(Documentation):
            return session().state(Documentation).usage(SYMBOLS[name])
        if declaration := _declaration(name):
            return manual.usage(declaration)
    return ""
