"""Primes, and what can stand in for them when a number is too large to factor."""

from collections.abc import Iterable
from math import factorial, gcd, isqrt


def primes_up_to(bound: int) -> list[int]:
    composite = {k for p in range(2, isqrt(bound) + 1) for k in range(p * p, bound + 1, p)}
    return [p for p in range(2, bound + 1) if p not in composite]


def valuation(number: int, base: int) -> int:
    """The largest e for which base^e divides a number other than 0."""
    exponent = 0
    while number % base == 0:
        number, exponent = number // base, exponent + 1
    return exponent


def without_primes_below(bound: int, number: int) -> int:
    """The largest factor of a positive number that no prime below the bound divides."""
    small = factorial(bound - 1)
    while (common := gcd(number, small)) > 1:
        number //= common
    return number


def coprime_base(numbers: Iterable[int]) -> set[int]:
    """Pairwise coprime numbers above 1, of whose powers each of these positive ones is a product.

    >>> sorted(coprime_base([12, 18, 35]))
    [2, 3, 35]
    """
    base, waiting = set[int](), list(set(numbers))
    while waiting:
        number = waiting.pop()
        if other := next((b for b in base if gcd(b, number) > 1), None):
            base.remove(other)
            common = gcd(other, number)
            waiting += [common, other // common, number // common]
        elif number > 1:
            base.add(number)
    return base
