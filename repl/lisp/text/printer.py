"""Lisp values as text. Each type has one printed form, registered with `printed`."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from types import FunctionType
from typing import Any, ClassVar, TypeVar

from ..values.data import (
    CHARACTER_NAMES,
    Array,
    Char,
    Cons,
    HashTable,
    LispValue,
    Structure,
    Symbol,
    shown_in_messages_by,
    split,
    string_text,
    symbol,
)
from ..values.limits import check_length
from ..values.numerals import float_text, integer_text, looks_like_number
from ..values.tables import Table

PRINT_LENGTH = symbol("*print-length*")
PRINT_LEVEL = symbol("*print-level*")
PRINT_BASE = symbol("*print-base*")
PRINT_CASE = symbol("*print-case*")
PRINT_ESCAPE = symbol("*print-escape*")
PRINT_OBJECT = symbol("print-object")
_DOWNCASE = symbol(":downcase")
_CAPITALIZE = symbol(":capitalize")

PrintedForm = Callable[[Any, "Printer"], str]
_Form = TypeVar("_Form", bound=PrintedForm)
_FORMS: Table[type, PrintedForm] = Table()


def printed(*types: type) -> Callable[[_Form], _Form]:
    """Register `function(value, printer) -> str` as the form of these types and their subtypes."""

    def register(function: _Form) -> _Form:
        for kind in types:
            _FORMS[kind] = function
        return function

    return register


def _bound(variable: Symbol) -> int | None:
    return max(variable.value, 0) if type(variable.value) is int else None


class Printer:
    """One act of printing: as by `prin1` with `escape`, as by `princ` without."""

    # The text that a script's `print-object` gives a value, if it has a method for it.
    by_method: ClassVar[Callable[[LispValue, "Printer"], str | None]] = lambda value, printer: None

    def __init__(self, escape: bool) -> None:
        self.asks_methods = PRINT_OBJECT.function is not None
        self.escape = escape
        self.length = _bound(PRINT_LENGTH)
        self.level = _bound(PRINT_LEVEL)
        self.base = PRINT_BASE.value if _bound(PRINT_BASE) in range(2, 37) else 10
        self.depth = 0

    def text(self, value: LispValue) -> str:
        if self.asks_methods and (own := Printer.by_method(value, self)) is not None:
            return own
        return self.plain_text(value)

    def plain_text(self, value: LispValue) -> str:
        for kind in type(value).__mro__:
            if kind in _FORMS.loaded or kind in _FORMS:
                return _FORMS.loaded[kind](value, self)
        return str(value)

    def princ(self, value: LispValue) -> str:
        """The text of a part without quotes, bars or colons, as Kenzo prints generators."""
        escape, self.escape = self.escape, False
        try:
            return self.text(value)
        finally:
            self.escape = escape

    def group(self, opening: str, elements: Iterable[Any], tail: LispValue = None) -> str:
        """The elements in brackets, cut short by *print-level* and *print-length*."""
        if self.level is not None and self.depth >= self.level:
            return "#"
        self.depth += 1
        parts: list[str] = []
        size = 0
        for element in elements:
            if len(parts) == self.length:
                parts.append("...")
                break
            parts.append(self.text(element))
            size += len(parts[-1])
            check_length(size)
        else:
            if tail is not None:
                parts += [".", self.text(tail)]
        self.depth -= 1
        return f"{opening}{' '.join(parts)})"


def prin1_text(value: LispValue) -> str:
    return Printer(escape=True).text(value)


def princ_text(value: LispValue) -> str:
    return Printer(escape=False).text(value)


@shown_in_messages_by
def brief(value: LispValue) -> str:
    """One short line that shows a value in a message."""
    printer = Printer(escape=True)
    printer.length, printer.level, printer.base = 8, 4, 10
    printer.asks_methods = False  # the method itself may be what has failed
    text = " ".join(re.sub(r"-{10,}", " ", printer.text(value)).split())
    return text if len(text) <= 100 else f"{text[:97]}..."


def capitalized(text: str) -> str:
    return re.sub(r"[^\W_]+", lambda word: word[0].capitalize(), text)


def _cased(name: str) -> str:
    case = PRINT_CASE.value
    return name.lower() if case is _DOWNCASE else capitalized(name) if case is _CAPITALIZE else name


_NEEDS_BARS = re.compile(r"""[\s()'"`,;|\\:]|^#|^\.*$""")


@printed(type(None))
def _nil(value: None, printer: Printer) -> str:
    return _cased("NIL")


@printed(Symbol)
def _symbol(value: Symbol, printer: Printer) -> str:
    name = value.name
    if not printer.escape:
        return _cased(name)
    prefix = ":" if value.is_keyword else "" if value.is_interned else "#:"
    if _NEEDS_BARS.search(name) or name != name.upper() or looks_like_number(name):
        return prefix + _delimited(name, "|")
    return prefix + _cased(name)


def _delimited(text: str, mark: str) -> str:
    return mark + text.replace("\\", "\\\\").replace(mark, f"\\{mark}") + mark


@printed(str)
def _string(value: str, printer: Printer) -> str:
    return _delimited(value, '"') if printer.escape else value


@printed(Char)
def _character(value: Char, printer: Printer) -> str:
    name = value.text if value.text.isprintable() else CHARACTER_NAMES.get(value.text, value.text)
    return f"#\\{name}" if printer.escape else value.text


@printed(int, Fraction)
def _rational(value: int | Fraction, printer: Printer) -> str:
    text = integer_text(value.numerator, printer.base)
    if value.denominator == 1:
        return text
    return f"{text}/{integer_text(value.denominator, printer.base)}"


@printed(float)
def _float(value: float, printer: Printer) -> str:
    return float_text(value)


@printed(Cons)
def _list(value: LispValue, printer: Printer) -> str:
    if printer.length is None:
        return printer.group("(", *split(value))
    elements: list[LispValue] = []  # no further than needed, as the list may be circular
    while type(value) is Cons and len(elements) <= printer.length:
        elements.append(value.car)
        value = value.cdr
    return printer.group("(", elements, value)


@printed(list, tuple)
def _python_sequence(value: Iterable[Any], printer: Printer) -> str:
    return printer.group("(", value)


@printed(Array)
def _array(value: Array, printer: Printer) -> str:
    if (text := string_text(value)) is not None:
        return _string(text, printer)
    rank = len(value.dimensions)
    if rank == 0:
        return f"#0A{printer.text(value.data[0])}"
    return printer.group("#(" if rank == 1 else f"#{rank}A(", value.nested())


@printed(Structure)
def _structure(value: Structure, printer: Printer) -> str:
    kind = value.type
    if kind.is_condition and (printer.escape or kind.show is None):
        return f"#<{kind.name}>"
    if kind.show is not None:
        return kind.show(value)
    if printer.level is not None and printer.depth >= printer.level:
        return "#"
    printer.depth += 1
    slots = [f" :{name.name} {printer.text(slot)}" for name, slot in value.slots.items()]
    printer.depth -= 1
    if printer.length is not None and len(slots) > printer.length:
        slots[printer.length :] = [" ..."]
    return f"#S({kind.name}{''.join(slots)})"


@printed(HashTable)
def _table(value: HashTable, printer: Printer) -> str:
    return f"#<HASH-TABLE :TEST {value.test} :COUNT {len(value.entries)}>"


@printed(FunctionType)
def _function(value: FunctionType, printer: Printer) -> str:
    name = value.__name__
    return f"#<FUNCTION {name if name == name.upper() else '(LAMBDA)'}>"
