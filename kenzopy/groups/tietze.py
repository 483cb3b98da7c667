"""Tietze's moves, which make a presentation shorter and keep track of the isomorphism."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import heappop, heappush

from ..algebra.recurrences import dependencies_first
from .words import Word, cyclically_reduced, inverse, substituted

_GROWTH = 40  # give up after rewriting the presentation this many times over
_LEAST_PATIENCE = 2_000_000  # letters
_LONGEST_RULE = 200  # a longer relator is not used to shorten others


def _rotations(word: Word) -> list[Word]:
    return [w[k:] + w[:k] for w in (word, inverse(word)) for k in range(len(word))]


def _normal_form(word: Word) -> Word:
    """One spelling for a relator, its conjugates and their inverses, with few inverse letters."""
    if len(word) > _LONGEST_RULE:
        return word
    return min(
        _rotations(word), key=lambda w: (sum(k < 0 for k in w), [2 * abs(k) + (k < 0) for k in w])
    )


class Simplification:
    """A short presentation of the group with `count` generators and these relators.

    `meanings[k - 1]` spells its generator k in the given ones, and `rewritten` goes the other way.
    """

    def __init__(self, count: int, relators: Iterable[Word]) -> None:
        self._meanings: dict[int, Word] = {k: (k,) for k in range(1, count + 1)}
        self._definitions: dict[int, Word] = {}
        self._fresh = count
        self._words: dict[int, Word] = {}
        self._uses: dict[int, set[int]] = defaultdict(set)  # it may name relators that have changed
        self._queue: list[tuple[int, int]] = []
        for number, word in enumerate(relators):
            self._store(number, word)
        self._patience = _LEAST_PATIENCE + _GROWTH * sum(map(len, self._words.values()))
        self._eliminate()
        while self._patience > 0 and (self._shorten() or self._slide()):
            self._eliminate()
        self.meanings = list(self._meanings.values())
        self._values: dict[int, Word] = {k: (new,) for new, k in enumerate(self._meanings, 1)}
        words = {_normal_form(self.rewritten(word)) for word in self._words.values()}
        self.relators = sorted(words, key=lambda word: (len(word), word))
        del self._words, self._uses, self._queue

    def rewritten(self, word: Word) -> Word:
        """A word in the given generators, in the new ones."""
        values, definitions = self._values, self._definitions

        def needs(k: int) -> Iterable[int] | None:
            return None if k in values else map(abs, definitions[k])

        for k in dependencies_first(map(abs, word), needs, "a definition is circular", True):
            values[k] = substituted(definitions[k], values.__getitem__)
        return substituted(word, values.__getitem__)

    def _store(self, number: int, letters: Iterable[int]) -> None:
        if word := cyclically_reduced(letters):
            self._words[number] = word
            heappush(self._queue, (len(word), number))
            for letter in word:
                self._uses[abs(letter)].add(number)
        else:
            self._words.pop(number, None)

    def _define(self, letter: int, value: Word) -> None:
        """Replace a generator, or its inverse, by a word in the others."""
        values = {letter: value, -letter: inverse(value)}
        self._definitions[abs(letter)] = values[abs(letter)]
        del self._meanings[abs(letter)]
        for number in self._uses.pop(abs(letter)):
            if word := self._words.get(number):
                letters = [y for x in word for y in values.get(x, (x,))]
                self._patience -= len(letters)
                self._store(number, letters)

    def _eliminate(self) -> None:
        """Solve the shortest relator that has a generator just once, while there is one."""
        while self._queue and self._patience > 0:
            length, number = heappop(self._queue)
            word = self._words.get(number, ())
            if length != len(word):
                continue
            counts = Counter(map(abs, word))
            if places := [k for k, letter in enumerate(word) if counts[abs(letter)] == 1]:
                place = min(places, key=lambda k: len(self._uses[abs(word[k])]))
                del self._words[number]
                self._define(-word[place], word[place + 1 :] + word[:place])

    def _shorten(self) -> bool:
        """Where a relator holds more than half of another, put the rest of that in its place."""
        words, changed = self._words, False
        for number in sorted(words, key=lambda number: len(words[number])):
            rule = words.get(number, ())
            if not 0 < len(rule) <= _LONGEST_RULE or self._patience <= 0:
                continue
            half = len(rule) // 2 + 1
            starts = {rotation[:half]: rotation for rotation in _rotations(rule)}
            for other in sorted(set().union(*(self._uses[abs(k)] for k in rule)) - {number}):
                while len(word := words.get(other, ())) >= half:
                    self._patience -= len(word)
                    twice = word + word
                    found = (k for k in range(len(word)) if twice[k : k + half] in starts)
                    if (k := next(found, None)) is None:
                        break
                    self._store(other, inverse(starts[twice[k : k + half]]) + word[k:] + word[:k])
                    changed = True
        return changed

    def _slide(self) -> bool:
        """Take x y as a generator in place of x, if y follows x more often than not."""
        letters, pairs = Counter[int](), Counter[tuple[int, int]]()
        for word in self._words.values():
            self._patience -= len(word)
            letters.update(map(abs, word))
            for x, y in zip(word, word[1:] + word[:1]):
                if x != y:
                    pairs.update([(x, y), (-y, -x)])
        gains = {pair: 2 * count - letters[abs(pair[0])] for pair, count in pairs.items()}
        if not gains or max(gains.values()) <= 0:
            return False
        x, y = max(gains, key=gains.__getitem__)
        self._fresh += 1
        self._meanings[self._fresh] = substituted((x, y), self._meanings.__getitem__)
        self._define(x, (self._fresh, -y))
        return True
