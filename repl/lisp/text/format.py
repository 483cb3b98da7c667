"""`format`. A control string is parsed once into a tree of directives, which is then run."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from kenzopy.errors import LimitError

from ..values.data import CHARACTER_NAMES, Char, items, string_text, wrong_type
from ..values.errors import LispError
from ..values.limits import MAX_FORMAT_WIDTH, MAX_NESTING
from ..values.numerals import NUMBER_TYPES
from . import number_formats
from .printer import brief, capitalized, prin1_text, princ_text
from .streams import StringOutput

_PARAMETER = r"[+-]?[0-9]+|'.|[vV#]"
_PIECE = re.compile(rf"~((?:(?:{_PARAMETER})?,)*(?:{_PARAMETER})?)([:@]*)(\n[ \t]*|.?)|[^~]+", re.S)
_CLOSERS = {"[": "]", "{": "}", "(": ")", "<": ">"}


class Directive:
    """`clauses` are the parts between a bracket such as `~[` and its end, split by `~;`."""

    def __init__(self, parameters: str, modifiers: str, letter: str) -> None:
        self.written = re.findall(rf"({_PARAMETER}|)(?:,|\Z)", parameters, re.S)
        self.colon, self.at = ":" in modifiers, "@" in modifiers
        self.letter = letter
        self.clauses: list[list[Any]] = [[]]
        self.marks: list[Directive] = []  # each `~;`, and the closing directive


def _fault(control: str, problem: str) -> LispError:
    return LispError(f"FORMAT {brief(control)}: {problem}")


@lru_cache(maxsize=1024)
def _parse(control: str) -> list[Any]:
    stack = [Directive("", "", "")]
    for piece in _PIECE.finditer(control):
        inner = stack[-1]
        if piece[3] is None:
            inner.clauses[-1].append(piece[0])
            continue
        directive = Directive(piece[1], piece[2], piece[3][:1].upper())
        letter = directive.letter
        if letter == "\n":
            inner.clauses[-1].append("\n" * directive.at + piece[3][1:] * directive.colon)
        elif letter == ";" and inner.letter in ("[", "<"):
            inner.marks.append(directive)
            inner.clauses.append([])
        elif letter == _CLOSERS.get(inner.letter):
            stack.pop().marks.append(directive)
        elif letter in _HANDLERS:
            inner.clauses[-1].append(directive)
            if letter in _CLOSERS:
                stack.append(directive)
            if len(stack) > MAX_NESTING:
                raise _fault(control, f"nested deeper than the limit of {MAX_NESTING:,}")
        else:
            raise _fault(control, f"{piece[0][:20]} is unknown or out of place")
    if len(stack) > 1:
        raise _fault(control, f"~{stack[-1].letter} lacks its ~{_CLOSERS[stack[-1].letter]}")
    return stack[0].clauses[0]


class _Escape(Exception):
    """`~^` ends a round; with a colon, all rounds of `~:{`."""


class _Run:
    """The state of formatting: the output, and the arguments with the index of the next."""

    def __init__(self, control: str, arguments: Sequence[Any], output: StringOutput) -> None:
        self.control = control
        self.arguments = arguments
        self.index = 0
        self.output = output
        self.is_last_round = False

    @property
    def remaining(self) -> int:
        return len(self.arguments) - self.index

    def take(self) -> Any:
        if self.remaining <= 0:
            raise _fault(self.control, "there are too few arguments")
        self.index += 1
        return self.arguments[self.index - 1]

    def go_to(self, index: int) -> None:
        if not 0 <= index <= len(self.arguments):
            raise _fault(self.control, "there is no argument to go to")
        self.index = index

    def parameters(self, directive: Directive, *defaults: Any) -> list[Any]:
        """The parameters: characters where the default is a string, and integers elsewhere."""
        values = list(defaults)
        for place, text in enumerate(directive.written):
            if text in ("v", "V"):
                value = self.take()
            elif text[:1] in ("", "'"):
                value = Char(text[1]) if text else None
            else:
                value = self.remaining if text == "#" else int(text[:20])
            if value is None:
                continue
            if place >= len(values) or type(value) is not (
                Char if type(values[place]) is str else int
            ):
                raise _fault(self.control, f"~{directive.letter} cannot take {brief(value)} there")
            if (
                type(value) is int
                and abs(value) > MAX_FORMAT_WIDTH
                and directive.letter not in "[^"
            ):
                raise LimitError(
                    f"FORMAT: {brief(value)} is past the limit of {MAX_FORMAT_WIDTH:,}"
                )
            values[place] = getattr(value, "text", value)
        return values

    def run(self, pieces: list[Any]) -> None:
        for piece in pieces:
            text = piece if type(piece) is str else _HANDLERS[piece.letter](self, piece)
            if text:
                self.output.write(text)

    def run_to_escape(self, pieces: list[Any]) -> _Escape | None:
        try:
            self.run(pieces)
        except _Escape as escape:
            return escape
        return None

    def capture(self, pieces: list[Any]) -> tuple[str, _Escape | None]:
        outer, self.output = self.output, StringOutput(self.output.column)
        escape = self.run_to_escape(pieces)
        text, self.output = self.output.take(), outer
        return text, escape


def format_text(control: str, arguments: Sequence[Any], column: int = 0) -> str:
    output = StringOutput(column)
    _Run(control, arguments, output).run_to_escape(_parse(control))
    return output.take()


def _width(size: int, least: int, increment: int) -> int:
    """The padding, in whole increments, that brings a text of that size to `least` columns."""
    increment = max(increment, 1)
    return max(-((size - least) // increment), 0) * increment


def _object(run: _Run, directive: Directive) -> str:
    least, increment, minimum, pad = run.parameters(directive, 0, 1, 0, " ")
    value = run.take()
    show = princ_text if directive.letter == "A" else prin1_text
    text = "()" if value is None and directive.colon else show(value)
    padding = pad * (minimum + _width(len(text) + minimum, least, increment))
    return padding + text if directive.at else text + padding


def _integer(run: _Run, directive: Directive) -> str:
    radix = {"D": 10, "B": 2, "O": 8, "X": 16}.get(directive.letter)
    if radix is None:
        radix, *layout = run.parameters(directive, None, 0, " ", ",", 3)
    else:
        layout = run.parameters(directive, 0, " ", ",", 3)
    (least, pad, comma, interval), value = layout, run.take()
    if type(value) is not int:
        return princ_text(value).rjust(least, pad)
    if radix is None:
        if directive.at:
            return number_formats.roman(value)
        return number_formats.ordinal(value) if directive.colon else number_formats.cardinal(value)
    if not 2 <= radix <= 36 or interval < 1:
        raise _fault(run.control, "the base must be from 2 to 36, and digit groups not empty")
    text = number_formats.grouped(value, radix, comma if directive.colon else "", interval)
    return ("+" * (directive.at and value >= 0) + text).rjust(least, pad)


def _float(run: _Run, directive: Directive) -> str:
    render, defaults = number_formats.FLOAT_DIRECTIVES[directive.letter]
    parameters, value = run.parameters(directive, *defaults), run.take()
    if type(value) not in NUMBER_TYPES or value in (float("inf"), -float("inf")) or value != value:
        return princ_text(value).rjust(parameters[0] or 0)
    return render(value, "-" if value < 0 else "+" * directive.at, *parameters)


def _character(run: _Run, directive: Directive) -> str:
    value = run.take()
    if type(value) is not Char:
        raise wrong_type(value, "a character, as ~C needs")
    if directive.colon:
        return CHARACTER_NAMES.get(value.text, value.text)
    return prin1_text(value) if directive.at else value.text


def _plural(run: _Run, directive: Directive) -> str:
    if directive.colon:
        run.go_to(run.index - 1)
    value = run.take()
    return (("ies", "y") if directive.at else ("s", ""))[type(value) is int and value == 1]


def _repeated(run: _Run, directive: Directive) -> str:
    (count,) = run.parameters(directive, 1)
    if directive.letter == "&":
        count -= run.output.column == 0
    return {"~": "~", "|": "\f"}.get(directive.letter, "\n") * count


def _tabulate(run: _Run, directive: Directive) -> str:
    (target, increment), column = run.parameters(directive, 1, 1), run.output.column
    if directive.at:
        return " " * (target + (-(column + target) % increment if increment > 0 else 0))
    if column < target:
        return " " * (target - column)
    return " " * (increment - (column - target) % increment) if increment > 0 else ""


def _skip(run: _Run, directive: Directive) -> None:
    (count,) = run.parameters(directive, 0 if directive.at else 1)
    run.go_to(count if directive.at else run.index + (-count if directive.colon else count))


def _control_argument(run: _Run) -> list[Any]:
    value = run.take()
    control = string_text(value)
    if control is None:
        raise wrong_type(value, "a control string")
    return _parse(control)


def _indirect(run: _Run, directive: Directive) -> None:
    pieces = _control_argument(run)
    (run if directive.at else _Run(run.control, items(run.take()), run.output)).run_to_escape(
        pieces
    )


def _escape(run: _Run, directive: Directive) -> None:
    match [value for value in run.parameters(directive, None, None, None) if value is not None]:
        case []:
            is_over = run.is_last_round if directive.colon else run.remaining == 0
        case [value]:
            is_over = value == 0
        case [first, second]:
            is_over = first == second
        case values:
            is_over = values == sorted(values)
    if is_over:
        raise _Escape(directive.colon)


def _case(run: _Run, directive: Directive) -> None:
    text, escape = run.capture(directive.clauses[0])
    if directive.colon:
        text = text.upper() if directive.at else capitalized(text)
    else:
        text = (
            re.sub(r"[^\W_]", lambda m: m[0].upper(), text.lower(), count=1)
            if directive.at
            else text.lower()
        )
    run.output.write(text)
    if escape:
        raise escape


def _conditional(run: _Run, directive: Directive) -> None:
    clauses = directive.clauses
    if directive.at:
        if run.take() is not None:
            run.index -= 1
            run.run(clauses[0])
    elif directive.colon:
        if len(clauses) != 2:
            raise _fault(run.control, "~:[ takes two clauses")
        run.run(clauses[run.take() is not None])
    else:
        (choice,) = run.parameters(directive, None)
        choice = run.take() if choice is None else choice
        if type(choice) is not int:
            raise wrong_type(choice, "an integer, as ~[ needs")
        if 0 <= choice < len(clauses):
            run.run(clauses[choice])
        elif len(clauses) > 1 and directive.marks[-2].colon:
            run.run(clauses[-1])


def _rounds(source: _Run, limit: int | None, at_least_once: bool) -> Iterator[int]:
    count = 0
    while (source.remaining or (at_least_once and count == 0)) and (limit is None or count < limit):
        # Without a limit, more rounds than arguments means that some round repeats for ever.
        if limit is None and count > len(source.arguments):
            raise _fault(source.control, "~{ would never end, as it uses no arguments")
        yield count
        count += 1


def _iterate(run: _Run, directive: Directive) -> None:
    (limit,) = run.parameters(directive, None)
    pieces = directive.clauses[0] or _control_argument(run)
    arguments = run.arguments[run.index :] if directive.at else items(run.take())
    source = _Run(run.control, arguments, run.output)
    for _ in _rounds(source, limit, directive.marks[-1].colon):
        current = source
        if directive.colon:
            current = _Run(
                run.control, items(source.take()) if source.remaining else (), run.output
            )
            current.is_last_round = source.remaining == 0
        escape = current.run_to_escape(pieces)
        if escape and (escape.args[0] or not directive.colon):
            break
    if directive.at:
        run.index += source.index


def _justify(run: _Run, directive: Directive) -> str:
    least, increment, minimum, pad = run.parameters(directive, 0, 1, 0, " ")
    texts = []
    for clause in directive.clauses:
        text, escape = run.capture(clause)
        if escape:
            break
        texts.append(text)
    if len(directive.marks) > 1 and directive.marks[0].colon:
        texts = texts[1:]  # that clause is for a line that overflows, and lines have no width here
    before = directive.colon or (len(texts) <= 1 and not directive.at)
    texts = [""] * before + (texts or [""]) + [""] * directive.at
    gaps, size = len(texts) - 1, sum(map(len, texts))
    padding = gaps * minimum + _width(size + gaps * minimum, least, increment)
    spaced = [pad * ((padding + gap) // gaps) + text for gap, text in enumerate(texts[1:])]
    return texts[0] + "".join(spaced)


_HANDLERS: dict[str, Callable[[_Run, Directive], str | None]] = {
    **dict.fromkeys("ASW", _object),
    **dict.fromkeys("DBOXR", _integer),
    **dict.fromkeys("FEG$", _float),
    **dict.fromkeys("%&~|", _repeated),
    **dict.fromkeys("_I", lambda run, directive: None),  # hints to a pretty printer
    "C": _character,
    "P": _plural,
    "T": _tabulate,
    "*": _skip,
    "?": _indirect,
    "^": _escape,
    "(": _case,
    "[": _conditional,
    "{": _iterate,
    "<": _justify,
}
