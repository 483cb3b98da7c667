"""The homotopy of a sphere at one prime, from the lambda algebra, where that decides it.

The homology of the complex Λ(n) over Z/p is the E₂ term of the unstable Adams spectral sequence
of Sⁿ (Bousfield, Curtis, Kan, Quillen, Rector and Schlesinger 1966). A word of degree t counts
towards π_{n+t}, and its length is its filtration. For an odd p, n must be odd.

Multiplication by p shows as h₀, which appends the letter of degree 0. The complex is free over h₀,
so words are kept without that letter, and its homology is a barcode along the length.
"""

from collections.abc import Iterator
from functools import cache
from math import comb, inf
from typing import NamedTuple

from ..algebra.chains import sign
from ..lattices.echelon import UNPAIRED, DictEchelon
from ..lattices.vectors import collect, modulo
from ..memory import Memo

MAX_STEM = 12  # times p - 1. Beyond it the words are many, and the strings crowd each other.

# A letter is known by its degree: i for λᵢ at 2, and else 2i(p-1) - 1 for λᵢ and 2i(p-1) for μᵢ.
Word = tuple[int, ...]
Element = dict[Word, int]
Pairs = Iterator[tuple[int, int, int]]  # a sum of terms (coefficient, letter, letter)


class String(NamedTuple):
    """Classes x, h₀x, h₀²x, … of the lengths from `first` to `last`, which may be infinite."""

    first: int
    last: float


class LambdaAlgebra:
    def __init__(self, prime: int) -> None:
        self.prime, self._step = prime, 1 if prime == 2 else 2 * prime - 2
        self._products = Memo[tuple[int, Word], Element](lambda pair: self._times(*pair))
        self.d = Memo[Word, Element](self._boundary)
        self.words = Memo[tuple[int, int], list[Word]](lambda pair: self._words(*pair))

    def _letter(self, index: int, is_mu: bool) -> int:
        return index * self._step - (self.prime > 2 and not is_mu)

    def _parts(self, letter: int) -> tuple[int, bool]:
        """The index of a letter, and whether it is a μ."""
        return -(-letter // self._step), self.prime > 2 and letter % 2 == 0

    def _bound(self, letter: int) -> int:
        """In an admissible word the index of the next letter is below this."""
        index, is_mu = self._parts(letter)
        return self.prime * index + (is_mu or self.prime == 2)

    def _words(self, degree: int, bound: int) -> list[Word]:
        """The admissible words whose first index is below the bound."""
        if degree == 0:
            return [()]
        letters = {self._letter(i, is_mu) for i in range(1, bound) for is_mu in (False, True)}
        return [
            (x, *rest)
            for x in sorted(letters)
            if x <= degree
            for rest in self.words[degree - x, self._bound(x)]
        ]

    def _relation(self, i: int, first_is_mu: bool, b: int, k: int, second_is_mu: bool) -> Pairs:
        """The admissible form of the letters with the indices i and b + k."""
        for j in range(k + 1):
            top, left, right = (self.prime - 1) * (k - j), i + k - j, b + j
            if top:
                factor = -sign(j) * comb(top - 1, j)
                yield factor, self._letter(left, first_is_mu), self._letter(right, second_is_mu)
            if second_is_mu and not first_is_mu:
                yield sign(j) * comb(top, j), self._letter(left, True), self._letter(right, False)

    def _onto(self, pairs: Pairs, word: Word) -> Iterator[tuple[Word, int]]:
        for factor, x, y in pairs:
            if factor % self.prime:
                for inner, j in self._products[y, word].items():
                    for outer, k in self._products[x, inner].items():
                        yield outer, factor * j * k

    def _times(self, letter: int, word: Word) -> Element:
        if not word:
            return {(letter,) if letter else (): 1}
        (index, is_mu), bound = self._parts(word[0]), self._bound(letter)
        if index < bound:
            return {(letter, *word): 1}
        pairs = self._relation(*self._parts(letter), bound, index - bound, is_mu)
        return modulo(collect(self._onto(pairs, word[1:])), self.prime)

    def _boundary(self, word: Word) -> Element:
        """A letter's boundary is the relation for λ₀ before it (λ₋₁ at 2), less terms with that."""
        if not word:
            return {}
        x, rest = word[0], word[1:]
        (index, is_mu), low = self._parts(x), -(self.prime == 2)
        pairs = (t for t in self._relation(low, False, low, index - low, is_mu) if min(t[1:]) >= 0)
        later = (
            (product, sign(x) * j * k)
            for face, j in self.d[rest].items()
            for product, k in self._products[x, face].items()
        )
        return modulo(collect([*self._onto(pairs, rest), *later]), self.prime)

    def strings(self, sphere: int, stem: int) -> list[list[String]]:
        """The homology of Λ(n) in the degrees from one below the stem to one above it."""
        bound = min(sphere if self.prime == 2 else (sphere + 1) // 2, stem + 3)
        bases = [sorted(self.words[t, bound], key=len) for t in range(stem - 2, stem + 3)]
        found, killers = [], set[int]()
        for rows, columns in zip(bases, bases[1:]):  # noqa: RUF007
            place = {word: row for row, word in enumerate(rows)}
            matrix = ({place[face]: k for face, k in self.d[word].items()} for word in columns)
            fates = DictEchelon(matrix, len(rows), self.prime).claims
            bars = (
                String(len(word), inf if fate == UNPAIRED else len(columns[fate]))
                for row, (word, fate) in enumerate(zip(rows, fates))
                if row not in killers
            )
            found.append([bar for bar in bars if bar.first <= bar.last])
            killers = set(fates)
        return found[1:]


lambda_algebra = cache(LambdaAlgebra)


def _may_hit(source: String, target: String) -> bool:
    """A differential adds at least 2 to the length, and commutes with h₀."""
    return source.last == inf if target.last == inf else target.last >= source.first + 2


def certified_orders(sphere: int, stem: int, prime: int) -> list[int] | None:
    """The orders of π_{n+t} Sⁿ at p, or None if a differential or an extension may be hidden."""
    if stem > MAX_STEM * (prime - 1):
        return None
    below, own, above = lambda_algebra(prime).strings(sphere, stem)
    for sources, targets in (own, below), (above, own):
        if any(_may_hit(source, target) for source in sources for target in targets):
            return None
    if any(a.last < inf and b.last >= a.last + 2 for a in own for b in own):
        return None
    return [0 if last == inf else prime ** int(last - first + 1) for first, last in own]
