"""Counting the homomorphisms from a presented group to a finite one."""

from collections.abc import Hashable, Sequence

from ..errors import LimitError
from ..memory import Memo
from .discrete import Group
from .words import Word

MAX_TRIALS = 20_000_000


def _levels(relators: Sequence[Word]) -> list[tuple[int, list[Word]]]:
    """The generators, in an order that completes relators early, with those that each completes."""
    open_letters = {word: set(map(abs, word)) for word in relators}
    levels = []
    while open_letters:
        fewest = min(open_letters.values(), key=len)
        generator = min(fewest)
        for letters in open_letters.values():
            letters.discard(generator)
        levels.append((generator, [word for word, rest in open_letters.items() if not rest]))
        open_letters = {word: rest for word, rest in open_letters.items() if rest}
    return levels


def _class_sizes(group: Group, elements: Sequence[Hashable]) -> dict[Hashable, int]:
    """One element of each conjugacy class, with the size of the class."""
    times, sizes = group.multiply, {}
    seen: set[Hashable] = set()
    for x in elements:
        if x not in seen:
            conjugates = {times(times(group.inverse(g), x), g) for g in elements}
            seen |= conjugates
            sizes[x] = len(conjugates)
    return sizes


def count_solutions(relators: Sequence[Word], group: Group, elements: Sequence[Hashable]) -> int:
    """The ways to give the generators in these relators values that satisfy them, by backtracking.

    Conjugation permutes the solutions, so the first generator takes one value in each class.
    """
    number = {x: k for k, x in enumerate(elements)}
    times = Memo[int, Memo[int, int]](
        lambda a: Memo(lambda b: number[group.multiply(elements[a], elements[b])])
    )
    inverses, identity = [number[group.inverse(x)] for x in elements], number[group.identity]
    levels, values, trials = _levels(relators), dict[int, int](), 0

    def holds(word: Word) -> bool:
        product = identity
        for letter in word:
            product = times[product][values[letter]]
        return product == identity

    def extensions(depth: int, value: int) -> int:
        nonlocal trials
        if (trials := trials + 1) > MAX_TRIALS:
            raise LimitError(
                f"counting the homomorphisms takes over {MAX_TRIALS:,} trials: the relators tie "
                f"{len(levels)} generators together, and the target has {len(elements)} elements"
            )
        generator, words = levels[depth]
        values[generator], values[-generator] = value, inverses[value]
        if not all(map(holds, words)):
            return 0
        if depth + 1 == len(levels):
            return 1
        return sum(extensions(depth + 1, x) for x in range(len(elements)))

    return sum(size * extensions(0, number[x]) for x, size in _class_sizes(group, elements).items())
