"""Arithmetic on integers, ratios and floats, and operations on bits."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Annotated, Any

from ..names.conversions import ALGEBRAIC_TYPES, PRODUCTS, Conversion, Natural, Number, Rational
from ..names.declarations import builtin, constant
from ..session import session
from ..values.data import MISSING, Cons, Values, wrong_type
from ..values.errors import LispError
from ..values.limits import check_bits
from ..values.numerals import NUMBER_TYPES, Single, as_typed, canonical, single

MOST_POSITIVE_FIXNUM = 2**62 - 1

constant("pi", math.pi)
constant("most-positive-fixnum", MOST_POSITIVE_FIXNUM)
constant("most-negative-fixnum", -MOST_POSITIVE_FIXNUM - 1)
for _format, _largest, _epsilon in (
    ("single", single(3.4028235e38), single(5.960465e-8)),
    ("double", 1.7976931348623157e308, 1.1102230246251568e-16),
):
    constant(f"most-positive-{_format}-float", _largest)
    constant(f"most-negative-{_format}-float", -_largest)
    constant(f"{_format}-float-epsilon", _epsilon)


def _bits(number: Any) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _combine(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    """The operation on two numbers, in the wider of their types."""
    if not isinstance(left, float) and not isinstance(right, float):
        result = canonical(operation(left, right))
        check_bits(_bits(result))
        return result
    result = operation(
        single(left) if type(left) is Fraction and type(right) is Single else left, right
    )
    if not math.isfinite(result) and math.isfinite(left) and math.isfinite(right):
        raise LispError("the number is too large for a float", "FLOATING-POINT-OVERFLOW")
    return result


def _fold(operation: Callable[[Any, Any], Any], first: Any, others: tuple[Any, ...]) -> Any:
    for other in others:
        are_numbers = type(first) in NUMBER_TYPES and type(other) in NUMBER_TYPES
        first = (_combine if are_numbers else _algebraic)(operation, first, other)
    return first


def _quotient(left: Any, right: Any) -> Any:
    return Fraction(left, right) if type(left) is int and type(right) is int else left / right


def _operand(value: Any) -> Any:
    return value if type(value) in NUMBER_TYPES or type(value) in ALGEBRAIC_TYPES else MISSING


Operand = Annotated[Any, Conversion("a number", _operand, passes=frozenset(NUMBER_TYPES))]


def _algebraic(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    """The operation on values of the library. Integers scale them, and sums may start from 0."""
    if type(left) is type(right):
        if operation is operator.mul:
            operation = PRODUCTS.get(type(left), operation)
        return operation(left, right)
    number, element = (left, right) if type(left) in NUMBER_TYPES else (right, left)
    if type(number) is int and operation is operator.mul:
        return number * element
    if type(number) is int and number == 0:
        return -element if operation is operator.sub and element is right else element
    wanted = "an integer" if operation is operator.mul else "0"
    raise wrong_type(number, f"{wanted} or {ALGEBRAIC_TYPES[type(element)]}")


@builtin("+")
def add(*numbers: Operand) -> Any:
    return _fold(operator.add, 0, numbers)


@builtin("*")
def multiply(*numbers: Operand) -> Any:
    return _fold(operator.mul, 1, numbers)


@builtin("-")
def subtract(number: Operand, *others: Operand) -> Any:
    return _fold(operator.sub, number, others) if others else -number


@builtin("/")
def divide(number: Number, *others: Number) -> Any:
    return _fold(_quotient, number, others) if others else _combine(_quotient, 1, number)


def _declare_comparison(name: str, test: Callable[[Any, Any], bool]) -> None:
    @builtin(name)
    def compare(number: Number, *others: Number) -> bool:
        return all(test(left, right) for left, right in pairwise((number, *others)))


for _name, _test in zip(
    ("=", "<", ">", "<=", ">="), (operator.eq, operator.lt, operator.gt, operator.le, operator.ge)
):
    _declare_comparison(_name, _test)


@builtin("/=")
def all_different(number: Number, *others: Number) -> bool:
    return len({number, *others}) == 1 + len(others)


@builtin("min")
def minimum(number: Number, *others: Number) -> Any:
    return min((number, *others))


@builtin("max")
def maximum(number: Number, *others: Number) -> Any:
    return max((number, *others))


def _declare_unary(name: str, kind: Any, operation: Callable[[Any], Any]) -> None:
    @builtin(name)
    def unary(number: kind) -> Any:
        return operation(number)


def _like(model: Any, value: Any) -> Any:
    """The value as a float: a double if the model is one."""
    return float(value) if type(model) is float else single(value)


def _signum(number: Any) -> Any:
    sign = (number > 0) - (number < 0)
    return _like(number, sign) if isinstance(number, float) else sign


_UNARY: dict[str, tuple[Any, Callable[[Any], Any]]] = {
    "1+": (Number, lambda number: number + 1),
    "1-": (Number, lambda number: number - 1),
    "abs": (Number, abs),
    "signum": (Number, _signum),
    "zerop": (Operand, operator.not_),
    "plusp": (Number, lambda number: number > 0),
    "minusp": (Number, lambda number: number < 0),
    "evenp": (int, lambda number: number % 2 == 0),
    "oddp": (int, lambda number: number % 2 == 1),
    "numerator": (Rational, operator.attrgetter("numerator")),
    "denominator": (Rational, operator.attrgetter("denominator")),
    "rational": (Number, Fraction),
    "rationalize": (Number, lambda n: Fraction(repr(as_typed(n))) if isinstance(n, float) else n),
    "isqrt": (Natural, math.isqrt),
    "lognot": (int, operator.invert),
    "logcount": (int, lambda number: max(number, ~number).bit_count()),
    "integer-length": (int, lambda number: max(number, ~number).bit_length()),
}
for _name, (_kind, _operation) in _UNARY.items():
    _declare_unary(_name, _kind, _operation)


def _real(name: str, function: Callable[..., float], *numbers: Any) -> Any:
    """A function of real numbers, in single floats unless an argument is a double."""
    try:
        result = function(*numbers)
    except ValueError:
        result = math.nan
    if not isinstance(result, float) or math.isnan(result):
        message = f"{name.upper()} has no real value here, and kenzopy has no complex numbers"
        raise LispError(message, "ARITHMETIC-ERROR")
    return result if float in map(type, numbers) else single(result)


def _declare_real(name: str) -> None:
    _declare_unary(name, Number, lambda number: _real(name, getattr(math, name), number))


for _name in [
    "sqrt",
    "exp",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "sinh",
    "cosh",
    "tanh",
    "asinh",
    "acosh",
    "atanh",
]:
    _declare_real(_name)


@builtin("atan")
def atan(y: Number, x: Number = 1) -> Any:
    return _real("atan", math.atan2, y, x)


@builtin("log")
def log(number: Number, base: Number | None = None) -> Any:
    if base is None:
        return _real("log", math.log, number)
    return _real("log", lambda x, b: math.log2(x) / math.log2(b), number, base)


@builtin("expt")
def expt(base: Number, power: Number) -> Any:
    if isinstance(base, float) or type(power) is not int:
        return _real("expt", math.pow, base, power)
    if base not in (0, 1, -1):
        size = max(abs(base.numerator), base.denominator)
        check_bits(min(abs(power), 1 << 62) * math.log2(size))
    return Fraction(base) ** power


@builtin("float")
def float_(number: Number, prototype: Number | None = None) -> Any:
    return _like(number if prototype is None else prototype, number)


_ROUNDINGS: dict[str, Callable[[Any], int]] = {
    "floor": math.floor,
    "ceiling": math.ceil,
    "truncate": math.trunc,
    "round": round,
}


def _rounded(name: str, number: Any, divisor: Any) -> tuple[Any, Any]:
    if name == "floor" and type(number) is int and type(divisor) is int:
        return divmod(number, divisor)
    quotient = _ROUNDINGS[name](_quotient(number, divisor))
    return quotient, _combine(operator.sub, number, quotient * divisor)


def _declare_rounding(name: str) -> None:
    @builtin(name)
    def to_integer(number: Number, divisor: Number = 1) -> Values:
        return Values(*_rounded(name, number, divisor))

    @builtin(f"f{name}")
    def to_float(number: Number, divisor: Number = 1) -> Values:
        quotient, remainder = _rounded(name, number, divisor)
        return Values(_like(remainder, quotient), remainder)


for _name in _ROUNDINGS:
    _declare_rounding(_name)


@builtin("mod")
def mod(number: Number, divisor: Number) -> Any:
    return _rounded("floor", number, divisor)[1]


@builtin("rem")
def rem(number: Number, divisor: Number) -> Any:
    return _rounded("truncate", number, divisor)[1]


def _declare_integer_fold(name: str, operation: Callable[[int, int], int], unit: int) -> None:
    @builtin(name)
    def fold(*integers: int) -> int:
        result = reduce(operation, integers, unit)
        check_bits(result.bit_length())
        return result


_declare_integer_fold("gcd", math.gcd, 0)
_declare_integer_fold("lcm", math.lcm, 1)
_declare_integer_fold("logand", operator.and_, -1)
_declare_integer_fold("logior", operator.or_, 0)
_declare_integer_fold("logxor", operator.xor, 0)
_declare_integer_fold("logeqv", lambda a, b: ~(a ^ b), -1)


def _declare_bitwise(name: str, operation: Callable[[int, int], Any]) -> None:
    @builtin(name)
    def bitwise(first: int, second: int) -> Any:
        return operation(first, second)


_declare_bitwise("logandc1", lambda a, b: ~a & b)
_declare_bitwise("logandc2", lambda a, b: a & ~b)
_declare_bitwise("logorc1", lambda a, b: ~a | b)
_declare_bitwise("logorc2", lambda a, b: a | ~b)
_declare_bitwise("lognand", lambda a, b: ~(a & b))
_declare_bitwise("lognor", lambda a, b: ~(a | b))
_declare_bitwise("logtest", lambda a, b: a & b != 0)


@builtin("logbitp")
def logbitp(index: Natural, integer: int) -> bool:
    return integer >> index & 1 == 1


@builtin("ash")
def ash(integer: int, count: int) -> int:
    if count < 0 or integer == 0:
        return integer >> abs(count)
    check_bits(integer.bit_length() + count)
    return integer << count


@builtin("byte")
def byte(size: Natural, position: Natural) -> Cons:
    return Cons(size, position)


def _field(specifier: Cons) -> tuple[int, int]:
    """The mask and the position of a byte."""
    if not all(type(part) is int and part >= 0 for part in (specifier.car, specifier.cdr)):
        raise wrong_type(specifier, "a byte specifier")
    return ash(ash(1, specifier.car) - 1, specifier.cdr), specifier.cdr


@builtin("ldb")
def ldb(specifier: Cons, integer: int) -> int:
    mask, position = _field(specifier)
    return (integer & mask) >> position


@builtin("ldb-test")
def ldb_test(specifier: Cons, integer: int) -> bool:
    return ldb(specifier, integer) != 0


@builtin("mask-field")
def mask_field(specifier: Cons, integer: int) -> int:
    return integer & _field(specifier)[0]


@builtin("dpb", "%update-ldb")
def dpb(new: int, specifier: Cons, integer: int) -> int:
    mask, position = _field(specifier)
    return integer & ~mask | new << position & mask


def _generator() -> Any:
    from random import Random

    return Random(0)  # as in other Lisps, a new session draws the same numbers


@builtin("random")
def random(limit: Number, state: Any = None) -> Any:
    if type(limit) not in NUMBER_TYPES - {Fraction} or limit <= 0:
        raise wrong_type(limit, "a positive integer or float")
    generator = session().state(_generator)
    if type(limit) is int:
        return generator.randrange(limit)
    return limit * _like(limit, generator.randrange(1 << 23) / (1 << 23))


@builtin("make-random-state")
def make_random_state(source: Any = None) -> Any:
    if source is not None:
        session().state(_generator).seed()
    return source
