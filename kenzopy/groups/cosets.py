"""Todd and Coxeter's enumeration of the elements of a group, as cosets of the trivial subgroup."""

from collections.abc import Sequence

from ..memory import Memo
from .discrete import Group
from .words import Word

_STEPS_PER_COSET = 60


class CosetTable:
    """`rows[x][k]` is the element x times the letter k, where 0 is the identity.

    Each relator is traced from each element in turn, and a gap in the trace defines a new element.
    That ends exactly if the group is finite, so it stops at `limit` elements. All that an
    incomplete table says is true, but two of its elements may yet be equal.
    """

    def __init__(self, count: int, relators: Sequence[Word], limit: int) -> None:
        self.rows: list[dict[int, int]] = [{}]
        self._leaders = [0]
        letters = [letter for k in range(1, count + 1) for letter in (k, -k)]
        x, steps, length = 0, _STEPS_PER_COSET * limit, sum(map(len, relators))
        while x < len(self.rows) <= limit and steps > 0:
            for relator in relators:
                if self._leaders[x] == x:
                    self._close(x, relator)
            if self._leaders[x] == x:
                steps -= length
                for letter in letters:
                    if letter not in self.rows[x]:
                        self._define(x, letter)
            x += 1
        self.is_complete = x == len(self.rows)
        alive = [x for x, leader in enumerate(self._leaders) if x == leader]
        number = {x: k for k, x in enumerate(alive)}
        self.rows = [{letter: number[y] for letter, y in self.rows[x].items()} for x in alive]

    def times(self, element: int, word: Word) -> int | None:
        """The product, or None if the table does not reach it."""
        for letter in word:
            if letter not in self.rows[element]:
                return None
            element = self.rows[element][letter]
        return element

    def group(self, name: str) -> Group:
        """The group of a complete table. Its generators are the elements of the letters."""
        rows = self.rows
        tree: dict[int, tuple[int, int]] = {}  # each element but 0 as an earlier one times a letter
        reached = [0]
        for x in reached:
            for letter, y in rows[x].items():
                if y and tree.setdefault(y, (x, letter)) == (x, letter):
                    reached.append(y)

        def divided(x: int, y: int) -> int:
            while y:
                y, letter = tree[y]
                x = rows[x][-letter]
            return x

        inverses = Memo[int, int](lambda x: divided(0, x))
        group = Group(
            None, lambda x, y: divided(x, inverses[y]), inverses.__getitem__, 0, name=name
        )
        group.elements = range(len(rows))
        group.generators = [rows[0][k] for k in range(1, len(rows[0]) // 2 + 1)]
        return group

    def _define(self, x: int, letter: int) -> None:
        self.rows[x][letter] = len(self.rows)
        self._leaders.append(len(self.rows))
        self.rows.append({-letter: x})

    def _close(self, x: int, word: Word) -> None:
        """Trace the word from both ends, and join the two traces."""
        rows, front, back, i, j = self.rows, x, x, 0, len(word)
        while True:
            while i < j and word[i] in rows[front]:
                front, i = rows[front][word[i]], i + 1
            while i < j and -word[j - 1] in rows[back]:
                back, j = rows[back][-word[j - 1]], j - 1
            if i == j:
                return self._identify(front, back)
            if i + 1 == j:
                rows[front][word[i]], rows[back][-word[i]] = back, front
                return None
            self._define(front, word[i])

    def _leader(self, x: int) -> int:
        leaders = self._leaders
        while leaders[x] != x:
            leaders[x] = leaders[leaders[x]]
            x = leaders[x]
        return x

    def _identify(self, first: int, second: int) -> None:
        """Make two elements one, and with them all pairs that are then forced to be equal."""
        rows, leader = self.rows, self._leader
        lost: list[int] = []

        def merge(x: int, y: int) -> None:
            x, y = sorted((leader(x), leader(y)))
            if x != y:
                self._leaders[y] = x
                lost.append(y)

        merge(first, second)
        for gone in lost:
            while rows[gone]:
                letter, other = rows[gone].popitem()
                rows[other].pop(-letter, None)
                x, y = leader(gone), leader(other)
                if letter in rows[x]:
                    merge(y, rows[x][letter])
                elif -letter in rows[y]:
                    merge(x, rows[y][-letter])
                else:
                    rows[x][letter], rows[y][-letter] = y, x
