"""Chains: finite integer combinations of generators of one degree."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from operator import index
from typing import Any

from ..arguments import integer
from ..errors import InputError
from ..lattices.vectors import Vector, add_into, collect, scaled

Generator = Any  # any hashable value; it names a cell only together with a degree
Terms = Vector  # the terms of a chain inside the algorithms: shared, so never mutated
SortKey = Callable[[Generator], Any]

ZERO: Terms = {}
_LONG, _SHOWN = 100, 8  # a long chain prints its first terms; `terms` has them all


def sign(exponent: int) -> int:
    """(-1) to this power."""
    return -1 if exponent & 1 else 1


class Chain(Mapping[Generator, int]):
    """An immutable mapping from generators to non-zero integers, with a degree.

    >>> Chain(1, {"a": 2, "b": -1}) + 3 * Chain(1, {"b": 1})
    Chain(1, {'a': 2, 'b': 2})
    """

    __slots__ = ("_terms", "degree")

    def __init__(
        self, degree: int, terms: Mapping[Generator, int] | Iterable[tuple[Generator, int]] = ()
    ) -> None:
        self.degree = integer(degree, "the degree of a chain")
        pairs = terms.items() if isinstance(terms, Mapping) else terms
        try:
            self._terms = collect((generator, index(value)) for generator, value in pairs)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"a chain needs hashable generators and integer coefficients: {error}"
            ) from None

    @property
    def terms(self) -> Terms:
        """A copy of the terms, as a dict."""
        return dict(self._terms)

    def __getitem__(self, generator: Generator) -> int:
        return self._terms[generator]

    def __iter__(self) -> Iterator[Generator]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def __add__(self, other: "Chain") -> "Chain":
        if not isinstance(other, Chain):
            return NotImplemented
        if self.degree != other.degree:
            raise InputError(f"cannot add chains of degrees {self.degree} and {other.degree}")
        return Chain(self.degree, add_into(self.terms, other._terms))

    def __rmul__(self, factor: int) -> "Chain":
        return Chain(self.degree, scaled(self._terms, factor))

    __mul__ = __rmul__

    def __neg__(self) -> "Chain":
        return -1 * self

    def __sub__(self, other: "Chain") -> "Chain":
        return self + -other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Chain):
            return NotImplemented
        return self.degree == other.degree and self._terms == other._terms

    def __hash__(self) -> int:
        return hash((self.degree, frozenset(self._terms.items())))

    def __repr__(self) -> str:
        if len(self) <= _LONG:
            return f"Chain({self.degree}, {self._terms})"
        first = repr(dict(islice(self._terms.items(), _SHOWN)))[:-1]
        return f"Chain({self.degree}, {first}, ... and {len(self) - _SHOWN:,} more terms}})"
