"""Brown's collapsing scheme: a vector field on the bar complex of a finite group.

Each element has a normal word in some letters, and every factor of a normal word is normal. A
bar is read from the left. An entry is *minimal* if it is one letter, at the start, or if only its
last letter makes the previous entry followed by it abnormal. The critical bars have only minimal
entries. At the first other entry, a bar is a source if a prefix of the entry is minimal.

The source is K. S. Brown (1992); see docs/references.md.
"""

from collections.abc import Sequence
from functools import partial
from itertools import product

from ..lattices.vectors import collect
from ..memory import Memo
from ..morse.fields import SOME_TARGET, SOURCE, UNPAIRED, Role
from .discrete import CyclicGroup, Element, Group

NormalWords = dict[Element, tuple[Element, ...]]
Bar = tuple[Element, ...]

_TRIES = 40


class CollapsingScheme:
    def __init__(self, group: Group, words: NormalWords) -> None:
        self.group, self._words = group, words
        self._letters = [word[0] for word in words.values() if len(word) == 1]
        self._cuts = Memo[tuple[Element, Element], Element](lambda pair: self._cut(*pair))
        self._followers = Memo[Element, list[Element]](self._minimal_after)

    def _extends(self, x: Element, letter: Element) -> bool:
        """Whether the word of x stays normal with one more letter."""
        return self._words[self.group.multiply(x, letter)] == (*self._words[x], letter)

    def _cut(self, previous: Element, entry: Element) -> Element:
        """The minimal prefix of an entry, or the identity if it has none."""
        times, prefix = self.group.multiply, self.group.identity
        if previous == prefix:
            return self._words[entry][0]
        for letter in self._words[entry]:
            if not self._extends(times(previous, prefix), letter):
                return times(prefix, letter)
            prefix = times(prefix, letter)
        return self.group.identity

    def _minimal_after(self, previous: Element) -> list[Element]:
        if previous == self.group.identity:
            return self._letters
        times, found, prefixes = self.group.multiply, list[Element](), [self.group.identity]
        for prefix in prefixes:
            for letter in filter(partial(self._extends, prefix), self._letters):
                normal = self._extends(times(previous, prefix), letter)
                (prefixes if normal else found).append(times(prefix, letter))
        return found

    def role(self, n: int, bar: Bar) -> Role:
        group = self.group
        previous = group.identity
        for k, entry in enumerate(bar):
            prefix = self._cuts[previous, entry]
            if prefix == group.identity:
                return SOME_TARGET
            if prefix != entry:
                rest = group.multiply(group.inverse(prefix), entry)
                return SOURCE, (*bar[:k], prefix, rest, *bar[k + 1 :])
            previous = entry
        return UNPAIRED

    def count(self, n: int) -> int:
        """The number of critical bars, without listing them."""
        by_last_entry = {self.group.identity: 1}
        for _ in range(n):
            pairs = by_last_entry.items()
            by_last_entry = collect((y, k) for x, k in pairs for y in self._followers[x])
        return sum(by_last_entry.values())

    def critical(self, n: int) -> list[Bar]:
        bars: list[Bar] = [()]
        for _ in range(n):
            last = (bar[-1] if bar else self.group.identity for bar in bars)
            bars = [(*bar, y) for bar, x in zip(bars, last) for y in self._followers[x]]
        return bars


class CyclicScheme(CollapsingScheme):
    """The scheme of Z/m on the letter 1, with no table of words. It leaves (1, m - 1, 1, …)."""

    def __init__(self, group: CyclicGroup) -> None:
        super().__init__(group, {})
        self._order = group.order

    def _cut(self, previous: int, entry: int) -> int:
        if not previous:
            return 1
        return self._order - previous if previous + entry >= self._order else 0

    def _minimal_after(self, previous: int) -> list[int]:
        return [self._order - previous if previous else 1]


def _derived(group: Group, generators: Sequence[Element]) -> list[Element]:
    """Generators of the commutator subgroup of the subgroup that these generate."""
    times, inverse = group.multiply, group.inverse
    return group.generators_among(
        times(inverse(times(y, x)), times(x, y))
        for x, y in product(group.subgroup(generators), generators)
    )


def _order_modulo(group: Group, subgroup: NormalWords, x: Element) -> int:
    order, power = 1, x
    while power not in subgroup:
        order, power = order + 1, group.multiply(power, x)
    return order


def _perfect_words(group: Group, generators: list[Element]) -> NormalWords:
    """The shortest words in whichever of a few generating sets leaves the fewest bars."""
    from random import Random

    elements = list(group.subgroup(generators))
    random = Random(0)
    tries = _TRIES if 1 < len(elements) < 1000 else 0
    choices = [generators] + [random.sample(elements[1:], 2 + k % 3) for k in range(tries)]
    complete = (words for words in map(group.subgroup, choices) if len(words) == len(elements))
    return min(complete, key=lambda words: CollapsingScheme(group, words).count(4))


def collapsing_scheme(group: Group) -> CollapsingScheme:
    """Normal words along the derived series, so that a solvable group's ranks grow polynomially."""
    series = [list(group.generators)]
    while len(group.subgroup(below := _derived(group, series[-1]))) < len(
        group.subgroup(series[-1])
    ):
        series.append(below)
    words = _perfect_words(group, series.pop())
    for generators in reversed(series):
        elements = group.subgroup(generators)
        while len(words) < len(elements):
            letter = max(elements, key=partial(_order_modulo, group, words))
            cosets, coset = dict(words), words
            for _ in range(_order_modulo(group, words, letter) - 1):
                coset = {group.multiply(letter, x): (letter, *word) for x, word in coset.items()}
                cosets |= coset
            words = cosets
    return CollapsingScheme(group, words)
