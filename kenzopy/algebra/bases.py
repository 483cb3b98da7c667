"""Listing a basis: the limit on its size, and the checks of one that a user gives."""

from collections import Counter
from collections.abc import Callable, Iterable, Sized
from itertools import islice
from typing import TYPE_CHECKING

from ..errors import InputError, LimitError, shown
from .chains import Generator

if TYPE_CHECKING:
    from .complexes import ChainComplex

Basis = Callable[[int], Iterable[Generator]]

MAX_BASIS = 10_000_000


def require_listable(count: int, complex: "ChainComplex", degree: int) -> None:
    """Refuse a basis that is known to be too large, before it fills the memory."""
    if count > MAX_BASIS:
        raise LimitError(f"{complex} needs over {MAX_BASIS:,} generators in degree {degree}")


def listed(
    complex: "ChainComplex", degree: int, cells: Iterable[Generator]
) -> tuple[Generator, ...]:
    """What a basis function has given, if that is a basis."""
    if not isinstance(cells, Iterable):
        raise InputError(f"the basis of {complex} in degree {degree} is {shown(cells)}, no list")
    basis = tuple(cells if isinstance(cells, Sized) else islice(cells, MAX_BASIS + 1))
    if not isinstance(cells, Sized):
        require_listable(len(basis), complex, degree)
    try:
        repeats = not complex.trusted and len(set(basis)) < len(basis)
    except TypeError as error:
        raise InputError(f"the generators of {complex} must be hashable: {error}") from None
    if repeats:
        twice = shown(Counter(basis).most_common(1)[0][0])
        raise InputError(f"the basis of {complex} in degree {degree} repeats {twice}")
    return basis
