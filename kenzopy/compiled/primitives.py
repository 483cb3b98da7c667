"""What a kernel may call: the project's own helpers, and three instructions of the processor."""

from collections.abc import Callable
from typing import Any, TypeVar

Kernel = Callable[..., Any]
Function = TypeVar("Function", bound=Kernel)

new_helpers: list[Kernel] = []  # those that numba has not been told of yet


def helper(function: Function) -> Function:
    """Mark a function that kernels call."""
    new_helpers.append(function)
    return function


def highest_bit(word: int) -> int:
    """The place of the highest set bit of a positive integer."""
    return int(word).bit_length() - 1


def lowest_bit(word: int) -> int:
    """The place of the lowest set bit of a positive integer."""
    return highest_bit(word & -word)


def prefetch(array: Any, index: int) -> None:
    """Ask the processor for an entry that is needed soon. It has no effect, whatever the index."""
