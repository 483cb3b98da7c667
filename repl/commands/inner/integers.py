"""Integers: ranges, signs and binomial coefficients."""

from math import comb
from typing import Any

from kenzopy.algebra.chains import sign

from ...bridge.declare import Natural, check_bits, check_elements, command, make_list
from ...bridge.generators import Dimension


def _range(start: int, stop: int) -> Any:
    check_elements(stop - start)
    return make_list(range(start, stop))


@command("<a-b>")
def closed_range(a: int, b: int) -> Any:
    """The integers from A to B, with both.

    > (<a-b> 1 4)
    (1 2 3 4)
    """
    return _range(a, b + 1)


@command("<a-b<")
def range_without_end(a: int, b: int) -> Any:
    """The integers from A to B, without B.

    > (<a-b< 1 4)
    (1 2 3)
    """
    return _range(a, b)


@command(">a-b>")
def range_without_start(a: int, b: int) -> Any:
    """The integers from A to B, without A.

    > (>a-b> 1 4)
    (2 3 4)
    """
    return _range(a + 1, b + 1)


@command(">a-b<")
def open_range(a: int, b: int) -> Any:
    """The integers strictly between A and B.

    > (>a-b< 1 4)
    (2 3)
    """
    return _range(a + 1, b)


@command("2-exp")
def power_of_two(n: Natural) -> int:
    """2 to the power N.

    > (2-exp 5)
    32
    """
    check_bits(n)
    return 1 << n


@command("mask")
def mask(n: Natural) -> int:
    """2^N - 1: the degeneracy operator that takes a vertex to dimension N.

    > (mask 3)
    7
    """
    return power_of_two(n) - 1


@command("-1-expt-n")
def sign_of(n: int) -> int:
    """(-1) to the power N.

    > (-1-expt-n 3)
    -1
    """
    return sign(n)


@command("-1-expt-n+1", aliases=["-1-expt-n-1"])
def sign_of_next(n: int) -> int:
    """(-1) to the power N + 1.

    > (-1-expt-n+1 3)
    1
    """
    return sign(n + 1)


@command("binomial-n-p")
def binomial(n: Dimension, p: Natural) -> int:
    """The number of ways to choose P of N things.

    > (binomial-n-p 5 2)
    10
    """
    return comb(n, p)


@command("binomial-p-q")
def shuffle_count(p: Dimension, q: Dimension) -> int:
    """The number of ways to shuffle P things with Q things.

    > (binomial-p-q 3 2)
    10
    """
    return comb(p + q, p)
