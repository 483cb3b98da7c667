"""From text to forms, with the line of every list. Open lists wait on an explicit stack."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from numbers import Real
from typing import NamedTuple

from ..values.data import (
    CHARACTER_NAMES,
    FUNCTION,
    MISSING,
    QUASIQUOTE,
    QUOTE,
    UNQUOTE,
    UNQUOTE_SPLICING,
    Array,
    Char,
    Cons,
    Form,
    Symbol,
    form,
    intern,
    intern_keyword,
    items,
    make_list,
    quoted,
    split,
    symbol,
)
from ..values.errors import LispError, Position, ReadError, UnfinishedForm, locate
from ..values.limits import MAX_NESTING, MAX_RANK, check_elements
from ..values.numerals import parse_number, parse_rational
from .lexemes import next_token

# From the id of a list to the list, which keeps that id from being used again, and its position.
Positions = dict[int, tuple[Cons, Position]]

PACKAGE_HOOKS: list[Callable[[str], None]] = []  # told of each package that a script names
FEATURES = symbol("*features*")
_WRAPPERS = {
    "'": QUOTE,
    "#'": FUNCTION,
    "`": QUASIQUOTE,
    ",": UNQUOTE,
    ",@": UNQUOTE_SPLICING,
    ",.": UNQUOTE_SPLICING,
}
_CHARACTERS = {name.upper(): text for text, name in CHARACTER_NAMES.items()}
_CHARACTERS |= {"LINEFEED": "\n", "NULL": "\0", "ESC": "\x1b"}
_INTEGER_RUN = re.compile(r"(?:[ \t\n]*+-?[0-9]{1,18}+(?=[ \t\n)]))++")
_DOT = object()


class TopLevelForm(NamedTuple):
    """A top-level form, which spans `start:end` of its text."""

    value: Form
    position: Position | None = None
    positions: Positions | None = None
    start: int = 0
    end: int = 0


# The latest strings that may be paths of Windows, each as it was read and as it was typed.
lost_backslashes = deque[tuple[str, str]](maxlen=256)

_ARITHMETIC = tuple(map(symbol, ["+", "-", "*", "/", "1+", "1-", "expt", "ash", "sqrt"]))
_PI = symbol("pi")


class _Open:
    """A list, or a prefix such as a quote, that still waits for forms."""

    __slots__ = ("elements", "is_list", "mark", "position", "quotations", "skipping")

    def __init__(self, mark: str, position: Position, outer: "_Open | None") -> None:
        self.mark = mark
        self.position = position
        self.is_list = mark.endswith("(")
        self.elements: list[Form] = []
        self.skipping: bool = outer is not None and outer.skipping
        self.quotations: int = outer.quotations if outer else 0


class Reader:
    """The forms of a text, one at a time.

    `#.` folds arithmetic on numbers through `evaluate`, which is given for source and not for data.
    """

    def __init__(
        self,
        text: str,
        file: str | None = None,
        line: int = 1,
        *,
        offset: int = 0,
        evaluate: Callable[[Form], tuple[Form, ...]] | None = None,
    ) -> None:
        self.text = text
        self.offset = offset
        self._evaluate = evaluate
        self._position = Position(file, line)
        self._counted = offset

    def __iter__(self) -> Iterator[TopLevelForm]:
        return iter(self.read, None)

    def _position_at(self, offset: int) -> Position:
        if newlines := self.text.count("\n", self._counted, offset):
            self._position = Position(self._position.file, self._position.line + newlines)
        self._counted = offset
        return self._position

    def read(self) -> TopLevelForm | None:
        """The next form, or None at the end of the text."""
        text = self.text
        stack: list[_Open] = []
        positions: Positions = {}
        start = self.offset
        try:
            while True:
                kind, start, self.offset = next_token(text, self.offset)
                lexeme = text[start : self.offset]
                if not stack:
                    if kind == "end":
                        return None
                    first, position = start, self._position_at(start)
                if kind == "comment":
                    continue
                if kind in ("open", "prefix"):
                    self._open(lexeme.upper(), start, stack)
                    continue
                if kind == "close":
                    value = self._close(stack, positions)
                elif kind in ("end", "unfinished"):
                    raise _unfinished(lexeme, stack)
                else:
                    value = None if stack and stack[-1].skipping else _atom(kind, lexeme)
                    if value is _DOT and not (stack and stack[-1].mark == "("):
                        raise ReadError("a dot belongs inside a list, before its last element")
                while stack and not stack[-1].is_list and value is not MISSING:
                    value = self._apply_prefix(stack, value)
                if value is MISSING:
                    continue
                if not stack:
                    return TopLevelForm(value, position, positions, first, self.offset)
                stack[-1].elements.append(value)
        except Exception as error:
            locate(error, self._position_at(start))
            raise

    def _open(self, mark: str, start: int, stack: list[_Open]) -> None:
        if len(stack) == MAX_NESTING:
            raise ReadError(f"the form is nested deeper than the limit of {MAX_NESTING:,}")
        opened = _Open(mark, self._position_at(start), stack[-1] if stack else None)
        stack.append(opened)
        opened.quotations += (mark == "`") - mark.startswith(",")
        if opened.quotations < 0 and not opened.skipping:
            raise ReadError("a comma outside a backquote; Lisp separates elements by spaces")
        if mark in ("#+", "#-"):
            opened.skipping = False  # the test is read even inside a form that is skipped
        elif opened.is_list and (run := _INTEGER_RUN.match(self.text, self.offset)):
            opened.elements += map(int, run[0].split())
            self.offset = run.end()

    def _close(self, stack: list[_Open], positions: Positions) -> Form:
        if not stack:
            raise ReadError("a closing bracket has no opening bracket")
        opened = stack.pop()
        if not opened.is_list:
            raise ReadError(f"{opened.mark} must be followed by a form")
        elements, tail = opened.elements, None
        if opened.mark != "(":
            return _vector(elements, int(opened.mark[1:-1] or len(elements)))
        if len(elements) > 2 and elements[-2] is _DOT:
            elements, tail = elements[:-2], elements[-1]
        if tail is _DOT or _DOT in elements:
            raise ReadError("a dot in a list must have elements before it and one after it")
        value = make_list(elements, tail)
        if value is not None:
            positions[id(value)] = value, opened.position
        return value

    def _apply_prefix(self, stack: list[_Open], value: Form) -> Form:
        """What the innermost prefix makes of the form after it, or MISSING for nothing."""
        opened = stack[-1]
        mark = opened.mark
        if mark in ("#+", "#-") and not opened.elements:
            opened.elements.append(has_feature(value) == (mark == "#+"))
            opened.skipping = not opened.elements[0] or (len(stack) > 1 and stack[-2].skipping)
            return MISSING
        stack.pop()
        if mark in ("#+", "#-"):
            return value if opened.elements[0] else MISSING
        if opened.skipping:
            return None
        if mark in _WRAPPERS:
            return make_list([_WRAPPERS[mark], value])
        if mark == "#P":
            return value
        if mark.endswith("A"):
            return array_from_contents(value, int(mark[1:-1]))
        if self._evaluate is None:
            raise ReadError(f"{mark} is allowed in a script's source, not in data")
        if mark == "#S":
            value = form("%read-structure", *map(quoted, items(value)))
        elif not _is_arithmetic(value):
            raise ReadError(
                "#. runs no code, only arithmetic on numbers: write the form without it"
            )
        return next(iter(self._evaluate(value)), MISSING)


def _is_arithmetic(value: Form) -> bool:
    if type(value) is Cons:
        return value.car in _ARITHMETIC and all(map(_is_arithmetic, items(value.cdr)))
    return isinstance(value, Real) or value is _PI


def _unfinished(lexeme: str, stack: list[_Open]) -> UnfinishedForm:
    if lexeme:
        what = "string" if lexeme[0] == '"' else "comment" if lexeme[:2] == "#|" else "name"
        return UnfinishedForm(f"the {what} that starts here never ends")
    missing = sum(opened.is_list for opened in stack)
    error = UnfinishedForm(
        f"the form that starts here lacks {missing} closing bracket{'s' * (missing > 1)}"
        if missing
        else f"{stack[-1].mark} must be followed by a form"
    )
    locate(error, stack[0].position)
    return error


def _unescaped(typed: str) -> str:
    text = re.sub(r"(?s)\\(.)", r"\1", typed)
    if len(typed) < 1000 and set(re.findall(r"(?s)\\(.)", typed)) - {'"', "\\"}:
        lost_backslashes.append((text, typed))
    return text


def _atom(kind: str, lexeme: str) -> Form:
    if kind == "atom":
        return _number_or_symbol(lexeme)
    if kind == "string":
        return _unescaped(lexeme[1:-1]) if "\\" in lexeme else lexeme[1:-1]
    if kind == "character":
        name = lexeme[2:]
        if len(name) > 1 and name.upper() not in _CHARACTERS:
            raise ReadError(f"there is no character named {name[:40]}")
        return Char(name if len(name) == 1 else _CHARACTERS[name.upper()])
    if kind == "radix":
        size, letter, digits = re.split("([A-Z])", lexeme[1:].upper(), maxsplit=1)
        radix = {"B": 2, "O": 8, "X": 16}.get(letter) or int(size)
        if not 2 <= radix <= 36:
            raise ReadError(f"the base must be from 2 to 36, not {radix}")
        return parse_rational(digits, radix)
    if kind == "bits":
        return Array([int(bit) for bit in lexeme[2:]])
    if kind == "uninterned":
        return Symbol(_name_parts(lexeme[2:])[-1])
    if not lexeme.isprintable():
        raise ReadError(f"the control character {lexeme!r} has no place in Lisp; is this text?")
    raise ReadError(f"the syntax {lexeme[:40]} cannot be read")


def _name_parts(lexeme: str) -> list[str]:
    """The parts of a symbol between its colons, in upper case where they are not escaped."""
    if "|" not in lexeme and "\\" not in lexeme:
        return lexeme.upper().split(":")
    parts, barred, characters = [""], False, iter(lexeme)
    for character in characters:
        if character == "\\":
            parts[-1] += next(characters)
        elif character == "|":
            barred = not barred
        elif character == ":" and not barred:
            parts.append("")
        else:
            parts[-1] += character if barred else character.upper()
    return parts


def _number_or_symbol(lexeme: str) -> Form:
    if lexeme[0] in "0123456789+-.":
        if lexeme == ".":
            return _DOT
        if (number := parse_number(lexeme.upper())) is not None:
            return number
    *package, name = _name_parts(lexeme)
    if package and (any(package[1:]) or len(package) > 2 or lexeme.endswith(":")):
        raise ReadError(f"{lexeme[:40]} has a colon in a wrong place")
    # There is one package, so only the prefix of the keywords changes the symbol.
    if package and package[0] in ("", "KEYWORD"):
        return intern_keyword(name)
    for hook in PACKAGE_HOOKS if package else ():
        hook(package[0])
    return None if name == "NIL" else intern(name)


def _vector(elements: list[Form], size: int) -> Array:
    check_elements(size)
    return Array(elements + elements[-1:] * (size - len(elements)))


def array_from_contents(contents: Form, rank: int) -> Array:
    """The array whose rows are the nested lists, vectors or strings."""
    if rank > MAX_RANK:
        raise LispError(f"an array has at most {MAX_RANK} dimensions")
    level, dimensions = [contents], []
    for _ in range(rank):
        rows = [
            row.active()
            if type(row) is Array
            else [*map(Char, row)]
            if type(row) is str
            else items(row)
            for row in level
        ]
        dimensions.append(len(rows[0]) if rows else 0)
        if any(len(row) != dimensions[-1] for row in rows):
            raise LispError("the rows of an array must have one length")
        check_elements(len(rows) * dimensions[-1])
        level = [element for row in rows for element in row]
    return Array(level, tuple(dimensions))


def has_feature(test: Form) -> bool:
    if type(test) is not Cons:
        name = getattr(test, "name", None)
        return any(name == getattr(feature, "name", "") for feature in split(FEATURES.value)[0])
    operator, results = getattr(test.car, "name", None), map(has_feature, split(test.cdr)[0])
    return all(results) if operator == "AND" else any(results) != (operator == "NOT")


def skimming_reader(text: str, file: str | None = None, line: int = 1, offset: int = 0) -> Reader:
    """A reader that finds forms without running anything: `#.form` reads as the form."""
    return Reader(text, file, line, offset=offset, evaluate=lambda value: (value,))


def is_complete(text: str) -> bool:
    """Whether more input could not help: no form is left open, or the text is wrong anyway."""
    try:
        list(skimming_reader(text))
    except LispError as error:
        return not isinstance(error, UnfinishedForm)
    return True
