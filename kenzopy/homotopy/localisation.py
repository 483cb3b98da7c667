"""Primes apart: sets of primes, and the torsion of a suspension at the large ones.

By Serre's form of Hurewicz's theorem, a tower that keeps of each finite group only its part at
some primes, and every Z, still gives the rank of π_n and its torsion at those primes.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from ..algebra.chains import sign
from ..lattices.groups import AbelianGroup
from ..lattices.primes import coprime_base, without_primes_below


class Primes(NamedTuple):
    """The primes p with start ≤ p < stop."""

    start: int = 2
    stop: int | None = None

    def part(self, order: int) -> int:
        """The factor of an order at these primes. The order 0, of Z, stays."""
        if not order:
            return 0
        beyond = 1 if self.stop is None else without_primes_below(self.stop, order)
        return without_primes_below(self.start, order) // beyond

    def of(self, group: AbelianGroup) -> AbelianGroup:
        """The group without its torsion at the other primes."""
        counts = Counter[int]()
        for order, copies in group.multiplicities.items():
            counts[self.part(order)] += copies
        return AbelianGroup.from_multiplicities(counts)


def large_primes(first: int, degree: int) -> Primes:
    """The primes at which `lie_torsion` gives π_n of a suspension whose first group is π_c.

    Brackets in the range have fewer than p letters, and spheres have no p-torsion there.
    """
    return Primes(max((degree - 1) // (first - 1), (degree - first + 3) // 2, 2) + 1)


def _lie_ranks(generators: Sequence[int]) -> list[int]:
    """The ranks of a free graded Lie algebra, whose enveloping algebra is the tensor algebra."""
    signed = [sign(d) * rank for d, rank in enumerate(generators)]
    sums, ranks = [0], [0]
    for n in range(1, len(signed)):
        sums.append(n * signed[n] + sum(signed[i] * sums[n - i] for i in range(1, n)))
        ranks.append((sums[n] - sum(d * ranks[d] for d in range(1, n) if n % d == 0)) // n)
    return [sign(d) * rank for d, rank in enumerate(ranks)]


def lie_torsion(homology: Sequence[AbelianGroup]) -> AbelianGroup:
    """The torsion of π_n ΣY at large primes, from the reduced H₀, …, H_{n-1} of Y at those primes.

    There π_n ΣY is H_{n-1} of the free Lie algebra on the chains of Y. The r-th Bockstein page of
    that algebra is free on the r-th page of Y, and a summand Z/p^r shows twice on r pages.
    """
    orders = [group.torsion_subgroup.multiplicities for group in homology]

    def page(power: int) -> list[int]:
        pairs = [sum(k for m, k in own.items() if m % power == 0) for own in orders]
        return _lie_ranks([g.rank + a + b for g, a, b in zip(homology, pairs, [0, *pairs])])

    summands = {}
    for p in coprime_base(m for own in orders for m in own):
        for power in (p**r for r in count(1)):
            if all(m % power for own in orders for m in own):
                break
            lost = [a - b for a, b in zip(page(power), page(p * power))]
            summands[power] = sum(sign(i) * k for i, k in enumerate(reversed(lost)))
    return AbelianGroup.from_multiplicities(summands)
