"""Numbers as `format` spells them: in groups, in words, in Roman numerals and as decimals."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..values.data import wrong_type
from ..values.numerals import decimal_digits, integer_text, single

_UNITS = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
    fifteen sixteen seventeen eighteen nineteen"""
_TENS = "- - twenty thirty forty fifty sixty seventy eighty ninety"
_SCALES = "thousand million billion trillion quadrillion quintillion sextillion septillion"
_ORDINAL_ENDINGS = {"one": "first", "two": "second", "three": "third", "ve": "fth", "ht": "hth"}
_ORDINAL_ENDINGS |= {"nine": "ninth", "y": "ieth", "": "th"}
_ROMAN = {"M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40}
_ROMAN |= {"X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}


def grouped(value: int, radix: int, comma: str, interval: int) -> str:
    digits = integer_text(abs(value), radix)[::-1]
    groups = [digits[start : start + interval] for start in range(0, len(digits), interval)]
    return "-" * (value < 0) + comma.join(groups)[::-1]


def cardinal(value: int) -> str:
    if value < 0:
        return f"negative {cardinal(-value)}"
    if value < 20:
        return _UNITS.split()[value]
    if value < 100:
        return _TENS.split()[value // 10] + (f"-{cardinal(value % 10)}" if value % 10 else "")
    scales = {100: "hundred"} | {1000**n: name for n, name in enumerate(_SCALES.split(), 1)}
    if value >= 1000 * max(scales):
        raise wrong_type(value, "small enough to be spelled in words")
    size = max(scale for scale in scales if scale <= value)
    rest = f" {cardinal(value % size)}" if value % size else ""
    return f"{cardinal(value // size)} {scales[size]}{rest}"


def ordinal(value: int) -> str:
    words = cardinal(value)
    ending = next(filter(words.endswith, _ORDINAL_ENDINGS))
    return words.removesuffix(ending) + _ORDINAL_ENDINGS[ending]


def roman(value: int) -> str:
    if not 0 < value < 4000:
        raise wrong_type(value, "from 1 to 3999, as a Roman numeral must be")
    text = ""
    for letters, worth in _ROMAN.items():
        count, value = divmod(value, worth)
        text += letters * count
    return text


def _magnitude(value: Any, places: int) -> Fraction:
    """The absolute value: as it prints if that fits in the places, so 0.1 has no stray digits."""
    shown = Fraction(repr(value) if isinstance(value, float) else value)
    return abs(shown if (shown * Fraction(10) ** places).denominator == 1 else Fraction(value))


def _shortest(value: Any) -> tuple[str, int]:
    return decimal_digits(value if isinstance(value, float) else single(value))


def _decimal(magnitude: Fraction, places: int) -> str:
    digits = str(math.floor(magnitude * 10**places + Fraction(1, 2))).rjust(places + 1, "0")
    return f"{digits[: len(digits) - places]}.{digits[len(digits) - places :]}"


def _fitted(sign: str, text: str, width: int | None, overflow: str, pad: str) -> str:
    if width is None:
        return sign + text
    if len(sign + text) > width and text.startswith("0.") and text != "0.":
        text = text[1:]
    return (
        overflow * width
        if overflow and len(sign + text) > width
        else (sign + text).rjust(width, pad)
    )


def fixed(
    value: Any,
    sign: str,
    width: int | None,
    places: int | None,
    scale: int,
    overflow: str,
    pad: str,
) -> str:
    if places is None:
        digits, exponent = _shortest(value)
        places = max(len(digits) - 1 - exponent - scale, 1)
        if width is not None:
            whole = max(exponent + scale + 1, 0) if value else 0
            places = max(min(places, width - len(sign) - whole - 1), 1)
    places = max(places, 0)
    magnitude = _magnitude(value, places + scale) * Fraction(10) ** scale
    return _fitted(sign, _decimal(magnitude, places), width, overflow, pad)


def exponential(
    value: Any,
    sign: str,
    width: int | None,
    places: int | None,
    exponent_digits: int,
    scale: int,
    overflow: str,
    pad: str,
    marker: str,
) -> str:
    digits, exponent = _shortest(value)
    after = max(len(digits) - scale, 1) if places is None else max(places - max(scale - 1, 0), 0)
    exponent = exponent + 1 - scale if value else 0
    mantissa = _decimal(_magnitude(value, after - exponent) / Fraction(10) ** exponent, after)
    if Fraction(mantissa) >= Fraction(10) ** scale:  # rounding has added a digit
        exponent += 1
        mantissa = _decimal(_magnitude(value, after - exponent) / Fraction(10) ** exponent, after)
    marker = marker or ("d" if type(value) is float else "e")
    power = f"{'-' if exponent < 0 else '+'}{str(abs(exponent)).zfill(exponent_digits)}"
    return _fitted(sign, mantissa + marker + power, width, overflow, pad)


def general(value: Any, sign: str, width: int | None, places: int | None, *others: Any) -> str:
    exponent_digits, _, overflow, pad, _ = others
    digits, exponent = _shortest(value)
    whole = exponent + 1 if value else 0
    places = max(len(digits), min(whole, 7)) if places is None else places
    if not 0 <= whole <= places:
        return exponential(value, sign, width, places, *others)
    blank = (exponent_digits or 2) + 2
    return (
        fixed(value, sign, width and width - blank, places - whole, 0, overflow, pad) + " " * blank
    )


def monetary(value: Any, sign: str, places: int, whole: int, width: int, pad: str) -> str:
    places = max(places, 0)
    return (sign + _decimal(_magnitude(value, places), places).zfill(whole + 1 + places)).rjust(
        width, pad
    )


# For each directive, its function and the defaults of its parameters.
FLOAT_DIRECTIVES: dict[str, tuple[Callable[..., str], tuple[Any, ...]]] = {
    "F": (fixed, (None, None, 0, "", " ")),
    "E": (exponential, (None, None, 0, 1, "", " ", "")),
    "G": (general, (None, None, 0, 1, "", " ", "")),
    "$": (monetary, (2, 1, 0, " ")),
}
