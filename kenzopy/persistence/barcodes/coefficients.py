"""The coefficients of a barcode, as people write them and as results name them."""

from math import isqrt
from typing import Any

from ...errors import InputError


def field_or_integers(coefficients: Any) -> int | str:
    """One of "Z", "Q" or a prime, from the ways in which people write them."""
    text = str(coefficients).upper().removeprefix("Z/")
    if text in ("Z", "Q", "0"):
        return "Q" if text == "Q" else "Z"
    if text.isdecimal() and len(text) < 13:
        prime = int(text)
        if prime > 1 and all(prime % k for k in range(2, isqrt(prime) + 1)):
            return prime
    raise InputError(
        f"the coefficients of a barcode are Z, Q or a prime below 10^12, not {coefficients!r:.60}"
    )


def ring_name(coefficients: int | str) -> str:
    """Z, Q or Z/p."""
    return coefficients if isinstance(coefficients, str) else f"Z/{coefficients}"
