"""Single floats, and numbers to and from text."""

import math
import operator
import re
import struct
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .data import symbol
from .errors import LispError, ReadError
from .limits import MAX_INTEGER_DIGITS

_SINGLE = struct.Struct("f")
_FLOAT_FORMAT, _DOUBLE = symbol("*read-default-float-format*"), symbol("double-float")
DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def _contagious(operation: Callable[[float, float], float], reflected: bool = False) -> Any:
    def method(self: "Single", other: Any) -> Any:
        if type(other) not in NUMBER_TYPES:
            return NotImplemented
        is_double = type(other) is float
        left, right = float(self), other if is_double else float(single(other))
        result = operation(right, left) if reflected else operation(left, right)
        return result if is_double else single(result)

    return method


class Single(float):
    """A 32-bit float, which is what `1.5` reads as. With a double it gives a double."""

    __slots__ = ()
    __add__ = __radd__ = _contagious(operator.add)
    __mul__ = __rmul__ = _contagious(operator.mul)
    __sub__ = _contagious(operator.sub)
    __rsub__ = _contagious(operator.sub, reflected=True)
    __truediv__ = _contagious(operator.truediv)
    __rtruediv__ = _contagious(operator.truediv, reflected=True)

    def __neg__(self) -> "Single":
        return Single(-float(self))

    def __abs__(self) -> "Single":
        return Single(abs(float(self)))

    def __repr__(self) -> str:
        """The shortest decimal that reads back as this float."""
        for precision in range(9):
            decimal = float(f"{float(self):.{precision}e}")
            if _rounded(decimal) == self:
                break
        return repr(decimal)


NUMBER_TYPES = frozenset({int, Fraction, Single, float})


def _rounded(value: float) -> float:
    try:
        return _SINGLE.unpack(_SINGLE.pack(value))[0]
    except OverflowError:
        return math.inf


def single(number: Any) -> Single:
    """The nearest single float."""
    value = _rounded(float(number))
    if math.isinf(value):
        raise LispError("the number is too large for a single float", "FLOATING-POINT-OVERFLOW")
    return Single(value)


def as_typed(number: Any) -> float:
    """The double that the user means: `0.1` is 0.1, although it reads as a single float."""
    return float(repr(number)) if type(number) is Single else float(number)


def canonical(number: Any) -> Any:
    """The number, as an integer if it is a whole ratio."""
    return number.numerator if type(number) is Fraction and number.denominator == 1 else number


_NUMBER = re.compile(
    r"[+-]?(?:(?P<integer>[0-9]+\.?)|(?P<ratio>[0-9]+/[0-9]+)"
    r"|(?:[0-9]*\.[0-9]+|[0-9]+\.?(?=[ESFDL]))(?:(?P<marker>[ESFDL])[+-]?[0-9]+)?)"
)


def looks_like_number(token: str) -> bool:
    return _NUMBER.fullmatch(token) is not None


def parse_rational(text: str, radix: int = 10) -> Any:
    """The integer or ratio that the digits denote."""
    if len(text) > MAX_INTEGER_DIGITS:
        raise ReadError(f"the number is longer than the limit of {MAX_INTEGER_DIGITS:,} digits")
    numerator, slash, denominator = text.partition("/")
    try:
        value = int(numerator, radix)
        return canonical(Fraction(value, int(denominator, radix))) if slash else value
    except (ValueError, ZeroDivisionError):
        raise ReadError(f"{text[:40]} is not a number in base {radix}") from None


def parse_number(token: str) -> Any:
    """The number that an upper-case token denotes, or None if it is a symbol."""
    match = _NUMBER.fullmatch(token)
    if match is None:
        return None
    if match["integer"] or match["ratio"]:
        return parse_rational(token.rstrip("."))
    marker = match["marker"] or "E"
    value = float(token.replace(marker, "E"))
    if marker in "SF" or (marker == "E" and _FLOAT_FORMAT.value is not _DOUBLE):
        value = Single(_rounded(value))
    if math.isinf(value):
        raise ReadError(f"{token[:40]} is too large for a float")
    return value


def integer_text(value: int, radix: int = 10) -> str:
    if radix in (2, 8, 10, 16):
        return format(value, {2: "b", 8: "o", 10: "d", 16: "X"}[radix])
    digits, rest = [], abs(value)
    while rest:
        rest, digit = divmod(rest, radix)
        digits.append(DIGITS[digit])
    return "-" * (value < 0) + ("".join(reversed(digits)) or "0")


def decimal_digits(value: float) -> tuple[str, int]:
    """The shortest digits and the exponent with |value| = d.ddd times 10^exponent."""
    mantissa, _, exponent = repr(abs(value)).partition("e")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    if not digits:
        return "0", 0
    return digits.rstrip("0"), int(exponent or 0) + len(digits) - len(fraction) - 1


def float_text(value: float) -> str:
    if not math.isfinite(value):
        return "#<NAN>" if math.isnan(value) else "#<INFINITY>" if value > 0 else "#<-INFINITY>"
    is_single = type(value) is Single
    marker = "e" if is_single != (_FLOAT_FORMAT.value is _DOUBLE) else "f" if is_single else "d"
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return repr(value) + ("" if marker == "e" else f"{marker}0")
    digits, exponent = decimal_digits(value)
    return f"{'-' * (value < 0)}{digits[0]}.{digits[1:] or 0}{marker}{exponent}"
