"""Characters and strings."""

import operator
from collections.abc import Callable
from itertools import pairwise, takewhile
from typing import Annotated, Any

from ..names.conversions import Name, Natural, such_that
from ..names.declarations import builtin, constant
from ..text.printer import brief, capitalized
from ..values.data import CHARACTER_NAMES, Array, Char, Values
from ..values.errors import LispError
from ..values.limits import check_elements
from ..values.numerals import DIGITS, parse_rational
from .sequences import Bound, Sequence, bounds, elements_of, elt, mutable_string, replace, string_of

Radix = Annotated[int, such_that("a base from 2 to 36", lambda n: type(n) is int and 2 <= n <= 36)]
_CODE_LIMIT = 0x110000
constant("char-code-limit", _CODE_LIMIT)


def _declare_comparisons(symbol: str, word: str, test: Callable[[Any, Any], bool]) -> None:
    """Declare a comparison of characters and of strings, with and without regard to case."""

    def declare(suffix: str, fold: Callable[[str], str]) -> None:
        @builtin(f"char{suffix}")
        def compare_characters(character: Char, *others: Char) -> bool:
            texts = [fold(each.text) for each in (character, *others)]
            if test is operator.ne:
                return len(set(texts)) == len(texts)
            return all(test(left, right) for left, right in pairwise(texts))

        @builtin(f"string{suffix}")
        def compare_strings(
            first: Name,
            second: Name,
            *,
            start1: Natural = 0,
            end1: Bound = None,
            start2: Natural = 0,
            end2: Bound = None,
        ) -> Any:
            left = fold(first[bounds(len(first), start1, end1)])
            right = fold(second[bounds(len(second), start2, end2)])
            if test is operator.eq or not test(left, right):
                return test(left, right)
            return start1 + sum(takewhile(bool, map(operator.eq, left, right)))

    declare(symbol, str)
    declare(f"-{word}", str.upper)


_declare_comparisons("=", "equal", operator.eq)
_declare_comparisons("/=", "not-equal", operator.ne)
_declare_comparisons("<", "lessp", operator.lt)
_declare_comparisons(">", "greaterp", operator.gt)
_declare_comparisons("<=", "not-greaterp", operator.le)
_declare_comparisons(">=", "not-lessp", operator.ge)


def _declare_on_character(names: str, function: Callable[[str], Any]) -> None:
    @builtin(*names.split())
    def on_character(character: Char) -> Any:
        return function(character.text)


def _recased(text: str, other: str) -> Char:
    return Char(other if len(other) == 1 else text)


_declare_on_character("char-code char-int", ord)
_declare_on_character("char-name", CHARACTER_NAMES.get)
_declare_on_character("char-upcase", lambda text: _recased(text, text.upper()))
_declare_on_character("char-downcase", lambda text: _recased(text, text.lower()))
_declare_on_character("alpha-char-p", str.isalpha)
_declare_on_character("alphanumericp", str.isalnum)
_declare_on_character("upper-case-p", str.isupper)
_declare_on_character("lower-case-p", str.islower)
_declare_on_character("both-case-p", lambda text: text.lower() != text.upper())
_declare_on_character("graphic-char-p", str.isprintable)


@builtin("code-char")
def code_char(code: Natural) -> Char | None:
    return Char(chr(code)) if code < _CODE_LIMIT and not 0xD800 <= code < 0xE000 else None


@builtin("character")
def character(name: Name) -> Char:
    if len(name) != 1:
        raise LispError(f"{brief(name)} is not one character", "TYPE-ERROR")
    return Char(name)


@builtin("digit-char-p")
def digit_char_p(character: Char, radix: Radix = 10) -> int | None:
    value = DIGITS.find(character.text.upper(), 0, radix) if character.text.isascii() else -1
    return None if value < 0 else value


@builtin("digit-char")
def digit_char(weight: Natural, radix: Radix = 10) -> Char | None:
    return Char(DIGITS[weight]) if weight < radix else None


@builtin("string")
def string(name: Name) -> str:
    return name


@builtin("make-string")
def make_string(
    size: Natural, *, initial_element: Char | None = None, element_type: Any = None
) -> Array:
    check_elements(size)
    return mutable_string((initial_element.text if initial_element else " ") * size)


@builtin("char", "schar")
def char(string: str, index: Natural) -> Any:
    return elt(string, index)


@builtin("%update-char", "%update-schar")
def update_char(character: Char, string: Sequence, index: Natural) -> Any:
    elt(string, index)
    return replace(string, character.text, start1=index)


def _declare_case(name: str, change: Callable[[str], str]) -> None:
    @builtin(f"string-{name}", f"nstring-{name}")
    def change_case(string: Name, *, start: Natural = 0, end: Bound = None) -> str:
        part = bounds(len(string), start, end)
        return string[:start] + change(string[part]) + string[part.stop :]


_declare_case("upcase", str.upper)
_declare_case("downcase", str.lower)
_declare_case("capitalize", capitalized)


def _declare_trim(name: str, strip: Callable[[str, str], str]) -> None:
    @builtin(name)
    def trim(characters: Sequence, string: Name) -> str:
        return strip(string, string_of(elements_of(characters)))


_declare_trim("string-trim", str.strip)
_declare_trim("string-left-trim", str.lstrip)
_declare_trim("string-right-trim", str.rstrip)


@builtin("parse-integer")
def parse_integer(
    string: str,
    *,
    start: Natural = 0,
    end: Bound = None,
    radix: Radix = 10,
    junk_allowed: bool = False,
) -> Values:
    stop = bounds(len(string), start, end).stop
    first = stop - len(string[start:stop].lstrip())
    after = digits = first + (string[first:stop][:1] in ("+", "-"))
    while after < stop and digit_char_p(Char(string[after]), radix) is not None:
        after += 1
    value = parse_rational(string[first:after], radix) if after > digits else None
    if junk_allowed:
        return Values(value, after)
    if value is None or string[after:stop].strip():
        raise LispError(f"{brief(string)} is not an integer", "PARSE-ERROR")
    return Values(value, stop)
