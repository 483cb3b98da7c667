"""Cartan's elementary complexes (1954-55): iterated bar constructions, with no matrix.

At a prime p, such a construction has the homology of a tensor product of elementary complexes. Each
is a free graded commutative algebra, with divided powers, either on one generator or on a *pair*:
two generators in degrees x and x + 1, of which the second bounds p^e times the first.

So each page E_r of the Bockstein spectral sequence is a free algebra too, and in Poincaré series
(E_r - E_{r+1}) / (1 + t) counts the summands Z/p^r. Negative degrees stand for the dual complex.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, count
from math import comb
from typing import NamedTuple

from ..lattices.groups import AbelianGroup
from ..lattices.primes import coprime_base, primes_up_to, valuation, without_primes_below

MAX_DEGREE = 20_000

Series = list[int]
Pairs = Counter[tuple[int, int]]  # how many there are of each (x, e)


class Bars(NamedTuple):
    """The bar construction, `times` over, on one generator of odd degree, of order 0 for Z."""

    degree: int
    order: int
    times: int


def _pairs(bars: Bars, p: int, top: int) -> Pairs:
    """Follow the degrees of the admissible words in σ: d → d + 1, γ: d → pd and φ: d → pd + 2."""
    pairs, words = Pairs(), Counter[int]()
    if not bars.order:
        words[bars.degree] = 1
    elif exponent := valuation(bars.order, p):
        words.update([bars.degree, bars.degree + 1])
        pairs[bars.degree + bars.times, exponent] = 1
    for left in range(bars.times, 0, -1):
        longer = Counter({d + 1: k for d, k in words.items()})
        for d, k in words.items():
            while d % 2 == 0 and abs(d := p * d) <= top + 2 * bars.times + 4:
                longer.update({d + 1: k, d + 2: k})
                pairs[d + left, 1] += k
        words = longer
    return pairs


def _page(pairs: Pairs, p: int, r: int, top: int) -> Counter[int]:
    """The degrees of the generators that the pairs leave in E_r.

    A pair with x odd lasts to page e. With x even, its p-th divided power then takes its place.
    """
    degrees = Counter[int]()
    for (x, e), k in pairs.items():
        if r <= e or x % 2 == 0:
            power = x * p ** max(r - e, 0)
            degrees.update({abs(d): k for d in (power, power + 1) if abs(d) <= top})
    return degrees


def _times_free_algebra(series: Series, degrees: Counter[int]) -> Series:
    """Multiply by 1 + t^d for each odd generator, and divide by 1 - t^d for each even one."""
    series, size = list(series), len(series)
    for d, k in degrees.items():
        powers = range(1, min(k, size // d) + 1)
        terms = [(j * d, comb(k, j) if d % 2 or j % 2 else -comb(k, j)) for j in powers]
        for n in range(size - 1, d - 1, -1) if d % 2 else range(d, size):
            series[n] += sum([c * series[n - shift] for shift, c in terms[: n // d]])
    return series


def _torsion(pairs: Pairs, p: int, ranks: Series) -> Iterator[tuple[int, Series]]:
    """Each power of p with its number of summands in each degree."""
    top = len(ranks) - 1
    degrees, series = Counter[int](), ranks
    for r in count():
        if (following := _page(pairs, p, r + 1, top)) != degrees:
            before, series, degrees = series, _times_free_algebra(ranks, following), following
            if r:
                lost = (a - b for a, b in zip(before, series))
                yield p**r, list(accumulate(lost, lambda below, both: both - below))
        if not degrees:
            return


@lru_cache(maxsize=8)
def _summands(factors: Sequence[Bars], top: int) -> dict[int, Series]:
    free = Counter(abs(bars.degree + bars.times) for bars in factors if not bars.order)
    summands = {0: (ranks := _times_free_algebra([1] + [0] * top, free))}
    # A larger prime only tells the orders apart, so a product of such primes serves as well as one.
    large = {without_primes_below(top + 4, bars.order) for bars in factors if bars.order}
    for p in {*primes_up_to(top + 3), *coprime_base(large)}:
        pairs = sum((_pairs(bars, p, top) for bars in factors), Pairs())
        summands.update(_torsion(pairs, p, ranks))
    return summands


def homology_of_bars(factors: Sequence[Bars], degree: int) -> AbelianGroup:
    """H_n of the tensor product of these constructions."""
    if degree < 0:
        return AbelianGroup()
    step = max(16, 1 << degree.bit_length() >> 2)  # so that neighbouring degrees share the work
    summands = _summands(tuple(factors), (degree // step + 1) * step)
    return AbelianGroup.from_multiplicities({m: series[degree] for m, series in summands.items()})
