"""Partial orders, in which the indices of a filtration lie."""

from collections.abc import Callable, Iterable
from functools import cached_property
from numbers import Real
from typing import Any

from ..arguments import typed
from ..errors import InputError, shown
from ..memory import Memo
from .terms import Index


class Poset:
    """The order in which a ≤ b if `at_most(a, b)`. None is an extra index below all others.

    >>> divisors = Poset(lambda a, b: b % a == 0)
    >>> divisors.compare(2, 6), Poset.grid(2).compare((0, 1), (1, 0))
    ('less', 'undefined')
    >>> Poset.grid(2).downsets.compare([(0, 1), (1, 0)], [(1, 1)])
    'less'
    """

    dimension: int | None = None  # of a grid

    @typed
    def __init__(self, at_most: Callable[[Any, Any], object], name: str = "poset") -> None:
        self.name = name
        self._order = Memo[tuple[Index, Index], bool](lambda pair: bool(at_most(*pair)))

    def __repr__(self) -> str:
        return f"<{self.name}>"

    @staticmethod
    @typed
    def grid(dimension: int) -> "Poset":
        """The points with this many coordinates, ordered in each of them."""
        if dimension < 1:
            raise InputError(f"a grid has at least one coordinate, not {dimension}")
        return Points(dimension, lambda a, b: all(x <= y for x, y in zip(a, b)))

    @cached_property
    def downsets(self) -> "Poset":
        """The down-sets under inclusion. Each is given by a list of elements that generate it."""
        return _Downsets(self)

    def element(self, index: Any) -> Index:
        """An index that a user gave, checked, in the form that `at_most` takes."""
        try:
            hash(index)
        except TypeError:
            raise InputError(f"an index must be hashable, and {shown(index)} is not") from None
        return index

    def at_most(self, a: Index, b: Index) -> bool:
        return a is None or (b is not None and self._order[a, b])

    def compare(self, a: Any, b: Any) -> str:
        """One of "less", "equal", "greater" and "undefined"."""
        a, b = self.element(a), self.element(b)
        if self.at_most(a, b):
            return "equal" if self.at_most(b, a) else "less"
        return "greater" if self.at_most(b, a) else "undefined"

    def minimal(self, indices: Iterable[Index]) -> frozenset[Index]:
        """The least of these indices."""
        kept: list[Index] = []
        for index in indices:
            if not any(self.at_most(other, index) for other in kept):
                kept = [other for other in kept if not self.at_most(index, other)] + [index]
        return frozenset(kept)


def listed(value: Any, what: str) -> tuple[Any, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise InputError(f"{what}, not {shown(value)}")
    return tuple(value)


class Points(Poset):
    """Tuples of numbers in any order. The empty tuple stands for None."""

    def __init__(self, dimension: int, at_most: Callable[[Any, Any], object]) -> None:
        super().__init__(at_most, f"points with {dimension} coordinates")
        self.dimension = dimension

    def element(self, index: Any) -> Index:
        wanted = f"an index is a point with {self.dimension} coordinates"
        if index is None or not (point := listed(index, wanted)):
            return None
        are_numbers = all(type(x) is int or (isinstance(x, Real) and x == x) for x in point)
        if len(point) != self.dimension or not are_numbers:
            raise InputError(f"{wanted}, not {shown(index)}")
        return point


class _Downsets(Poset):
    def __init__(self, base: Poset) -> None:
        def inside(first: tuple[Index, ...], second: tuple[Index, ...]) -> bool:
            return all(any(base.at_most(a, b) for b in second) for a in first)

        super().__init__(inside, f"down-sets of {base.name}")
        self.base = base

    def element(self, index: Any) -> Index:
        if index is None:
            return None
        elements = listed(index, "a down-set is a list of the elements that generate it")
        if self.base.dimension and any(isinstance(x, Real) for x in elements):
            raise InputError(f"a down-set is a list of points, not the point {shown(index)}")
        return tuple(map(self.base.element, elements))
