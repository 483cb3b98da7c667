"""Finitely generated abelian groups as values."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise, repeat
from math import gcd, lcm
from typing import Any

from ..arguments import integer, typed
from ..errors import InputError, LimitError

MAX_LISTED = 10_000_000


def _with_summands(factors: dict[int, int], order: int, count: int) -> dict[int, int]:
    """Add (Z/m)^c to invariant factors e₁, e₂, …, the largest first, without factoring.

    At each prime this inserts into a sorted list, so the new eᵢ is lcm(eᵢ, gcd(m, e_{i-c})).
    """
    orders, ends = [0, *factors, 1], [0, *accumulate(factors.values())]
    merged = Counter[int]()
    for start, i in pairwise(sorted({*ends, *(end + count for end in ends)})):
        own, earlier = orders[bisect_left(ends, i)], orders[bisect_left(ends, i - count)]
        merged[lcm(own, gcd(order, earlier))] += i - start
    del merged[1]
    return merged


def _invariant_factors(summands: Iterable[tuple[int, int]]) -> dict[int, int]:
    """From pairs (order, count) to the same in the order of `AbelianGroup.orders`."""
    counts = Counter[int]()
    for order, count in summands:
        counts[abs(order)] += count
    factors = {m: counts[m] for m in sorted(counts, reverse=True) if m > 1 and counts[m]}
    if any(a % b for a, b in pairwise(factors)):
        given, factors = factors, {}
        for order, count in given.items():
            factors = _with_summands(factors, order, count)
    return dict(reversed(factors.items())) | ({0: counts[0]} if counts[0] else {})


def _group(summands: Iterable[tuple[int, int]]) -> "AbelianGroup":
    group = AbelianGroup.__new__(AbelianGroup)
    group._counts = _invariant_factors(summands)
    return group


class AbelianGroup:
    """The direct sum of the groups Z/d for d in `orders`, where 0 stands for Z.

    Two groups are equal when they are isomorphic. A group that was computed from a complex also
    gives generators, one for each entry of `orders`, and finds them only when asked. Equal summands
    are counted and not listed, so there may be any number of them.

    >>> group = AbelianGroup([0, 4, 3, 2])
    >>> group, group.rank, group.torsion, group.orders
    (Z + Z/2 + Z/12, 1, (2, 12), (2, 12, 0))
    """

    _generators: Callable[[], Sequence[Any]] | None = None
    _coordinates: Callable[[Any], Sequence[int]] | None = None

    @typed
    def __init__(
        self,
        orders: Iterable[int] = (),
        *,
        generators: Callable[[], Sequence[Any]] | None = None,
        coordinates: Callable[[Any], Sequence[int]] | None = None,
    ) -> None:
        counts = Counter([integer(order, "the order of a group") for order in orders])
        self._counts = _invariant_factors(counts.items())
        self._generators, self._coordinates = generators, coordinates

    @staticmethod
    @typed
    def from_multiplicities(counts: Mapping[int, int]) -> "AbelianGroup":
        """The sum of `counts[d]` copies of Z/d for each d.

        >>> AbelianGroup.from_multiplicities({2: 10**10, 3: 1})
        (Z/2)^9999999999 + Z/6
        """
        summands = [
            (integer(order, "the order of a group"), integer(count, "a number of summands"))
            for order, count in counts.items()
        ]
        if (least := min((count for _, count in summands), default=0)) < 0:
            raise InputError(f"a number of summands is at least 0, not {least}")
        return _group(summands)

    def with_elements(
        self,
        generators: Callable[[], Sequence[Any]] | None = None,
        coordinates: Callable[[Any], Sequence[int]] | None = None,
    ) -> "AbelianGroup":
        """The same group with these ways to its generators and coordinates, or with none."""
        group = _group(self._counts.items())
        group._generators, group._coordinates = generators, coordinates
        return group

    @property
    def multiplicities(self) -> dict[int, int]:
        """How often each entry of `orders` occurs there, even if they are too many to list.

        >>> AbelianGroup([2, 0, 2, 4]).multiplicities
        {2: 2, 4: 1, 0: 1}
        """
        return dict(self._counts)

    @property
    def rank(self) -> int:
        """The number of summands Z."""
        return self._counts.get(0, 0)

    @property
    def torsion_subgroup(self) -> "AbelianGroup":
        """The elements of finite order.

        >>> AbelianGroup([0, 6]).torsion_subgroup
        Z/6
        """
        return _group((order, count) for order, count in self._counts.items() if order)

    @cached_property
    def torsion(self) -> tuple[int, ...]:
        """The invariant factors, each dividing the next."""
        return self.torsion_subgroup.orders

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """The invariant factors, each dividing the next, and then 0 for each Z."""
        self._require_listable()
        return tuple(chain.from_iterable(repeat(*run) for run in self._counts.items()))

    def _require_listable(self) -> None:
        if (count := sum(self._counts.values())) > MAX_LISTED:
            raise LimitError(
                f"the group has {count:,} summands, and at most {MAX_LISTED:,} are listed; "
                "its multiplicities say how many there are of each order"
            )

    @cached_property
    def generators(self) -> list[Any]:
        """One element for each entry of `orders`."""
        if not self:
            return []
        if self._generators is None:
            raise InputError(f"the group {self} is known only up to isomorphism: no generators")
        self._require_listable()
        return list(self._generators())

    def coordinates(self, element: Any) -> list[int]:
        """The class of an element in the generators, reduced modulo the orders."""
        if self._coordinates is None:
            raise InputError(f"the group {self} gives no coordinates")
        self._require_listable()
        return list(self._coordinates(element))

    def __add__(self, other: "AbelianGroup") -> "AbelianGroup":
        if not isinstance(other, AbelianGroup):
            return NotImplemented
        return direct_sum_of_groups([self, other])

    def tensor(self, other: "AbelianGroup") -> "AbelianGroup":
        """A ⊗ B."""
        mine, theirs = self._counts.items(), other._counts.items()
        return _group((gcd(a, b), j * k) for a, j in mine for b, k in theirs)

    def tor(self, other: "AbelianGroup") -> "AbelianGroup":
        """Tor(A, B)."""
        return self.torsion_subgroup.tensor(other.torsion_subgroup)

    def __bool__(self) -> bool:
        return bool(self._counts)

    def __eq__(self, other: object) -> bool:
        return self._counts == other._counts if isinstance(other, AbelianGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._counts.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return AbelianGroup.from_multiplicities, (self._counts,)

    def __repr__(self) -> str:
        parts = ["Z" if self.rank == 1 else f"Z^{self.rank}"] if self.rank else []
        for order, count in self.torsion_subgroup._counts.items():
            parts += [f"Z/{order}"] * count if count < 4 else [f"(Z/{order})^{count}"]
        return " + ".join(parts) or "0"

    def _repr_latex_(self) -> str:
        text = re.sub(r"\^(\d+)", r"^{\1}", repr(self))
        return "$" + text.replace("Z", r"\mathbb{Z}").replace("+", r"\oplus") + "$"


def direct_sum_of_groups(groups: Iterable[AbelianGroup]) -> AbelianGroup:
    """The sum of many groups, put in normal form once."""
    return _group(run for group in groups for run in group._counts.items())


def kunneth_sum(
    pairs: Callable[[int], Iterable[tuple[AbelianGroup, AbelianGroup]]], degree: int
) -> AbelianGroup:
    """H_n of a tensor product, where `pairs(n)` gives the pairs (H_p, H_{n-p}) of its factors."""
    terms = [a.tensor(b) for a, b in pairs(degree)] + [a.tor(b) for a, b in pairs(degree - 1)]
    return direct_sum_of_groups(terms)
