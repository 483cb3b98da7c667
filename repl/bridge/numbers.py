"""Numbers as the library takes them, and its infinite results as Lisp shows them."""

from fractions import Fraction
from math import inf
from typing import Annotated, Any

from .declare import MISSING, NUMBER_TYPES, Conversion, as_typed, symbol


def _real(value: Any) -> Any:
    if type(value) in (int, Fraction):
        return value
    return as_typed(value) if type(value) in NUMBER_TYPES else MISSING


# An exact number stays so, and a float is the double that was typed.
Real = Annotated[Any, Conversion("a number", _real)]


def or_infinity(number: Any) -> Any:
    """The number, or :INFINITY if it has no end, in either direction."""
    return symbol(":infinity") if number in (inf, -inf) else number
