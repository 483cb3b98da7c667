"""Finitely generated abelian groups as values."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import groupby
from math import gcd
from typing import Any

from ..arguments import integer, typed
from ..errors import InputError
from .smith import SmithForm


class AbelianGroup:
    """The direct sum of the groups Z/d for d in `orders`, where 0 stands for Z.

    Two groups are equal when they are isomorphic. A group that was computed from a complex also
    gives generators, one for each entry of `orders`, and finds them only when asked.

    >>> group = AbelianGroup([0, 4, 3, 2])
    >>> group, group.rank, group.torsion, group.orders
    (Z + Z/2 + Z/12, 1, (2, 12), (2, 12, 0))
    """

    @typed
    def __init__(
        self,
        orders: Iterable[int] = (),
        *,
        generators: Callable[[], Sequence[Any]] | None = None,
        coordinates: Callable[[Any], Sequence[int]] | None = None,
    ) -> None:
        orders = [integer(order, "the order of a group") for order in orders]
        finite = sorted(abs(order) for order in orders if abs(order) > 1)
        if any(b % a for a, b in zip(finite, finite[1:])):  # noqa: RUF007
            finite = SmithForm({row: order} for row, order in enumerate(finite)).torsion
        self.rank = orders.count(0)
        self.torsion = tuple(finite)
        self._generators, self._coordinates = generators, coordinates

    @property
    def orders(self) -> tuple[int, ...]:
        """The invariant factors, each dividing the next, and then 0 for each Z."""
        return self.torsion + (0,) * self.rank

    @cached_property
    def generators(self) -> list[Any]:
        """One element for each entry of `orders`."""
        if not self:
            return []
        if self._generators is None:
            raise InputError(f"the group {self} is known only up to isomorphism: no generators")
        return list(self._generators())

    def coordinates(self, element: Any) -> list[int]:
        """The class of an element in the generators, reduced modulo the orders."""
        if self._coordinates is None:
            raise InputError(f"the group {self} gives no coordinates")
        return list(self._coordinates(element))

    def __add__(self, other: "AbelianGroup") -> "AbelianGroup":
        if not isinstance(other, AbelianGroup):
            return NotImplemented
        return AbelianGroup(self.orders + other.orders)

    def tensor(self, other: "AbelianGroup") -> "AbelianGroup":
        """A ⊗ B."""
        return AbelianGroup(gcd(a, b) for a in self.orders for b in other.orders)

    def tor(self, other: "AbelianGroup") -> "AbelianGroup":
        """Tor(A, B)."""
        return AbelianGroup(gcd(a, b) for a in self.torsion for b in other.torsion)

    def __bool__(self) -> bool:
        return bool(self.rank or self.torsion)

    def __eq__(self, other: object) -> bool:
        return self.orders == other.orders if isinstance(other, AbelianGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.orders)

    def __reduce__(self) -> tuple[Any, ...]:
        return AbelianGroup, (self.orders,)

    def __repr__(self) -> str:
        parts = ["Z" if self.rank == 1 else f"Z^{self.rank}"] if self.rank else []
        for order, run in groupby(self.torsion):
            count = len(list(run))
            parts += [f"Z/{order}"] * count if count < 4 else [f"(Z/{order})^{count}"]
        return " + ".join(parts) or "0"
