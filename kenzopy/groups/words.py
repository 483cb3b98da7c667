"""Words in a free group. Generators are numbered from 1, and -k is the inverse of k."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

Word = tuple[int, ...]


def inverse(word: Sequence[int]) -> Word:
    return tuple([-letter for letter in reversed(word)])


def reduced(letters: Iterable[int]) -> Word:
    """The word with no letter next to its inverse."""
    stack: list[int] = []
    for letter in letters:
        if stack and stack[-1] == -letter:
            stack.pop()
        else:
            stack.append(letter)
    return tuple(stack)


def cyclically_reduced(letters: Iterable[int]) -> Word:
    """The shortest conjugate."""
    word, start = reduced(letters), 0
    while len(word) - 2 * start > 1 and word[start] == -word[-1 - start]:
        start += 1
    return word[start : len(word) - start]


def substituted(word: Iterable[int], image: Callable[[int], Sequence[int]]) -> Word:
    """The image of a word under the homomorphism that takes generator k to `image(k)`."""
    return reduced(x for k in word for x in (image(k) if k > 0 else inverse(image(-k))))


def power(generator: int, exponent: int) -> Word:
    return (generator if exponent > 0 else -generator,) * abs(exponent)


def commutator(first: int, second: int) -> Word:
    return first, second, -first, -second


def is_proper_power(word: Word) -> bool:
    size = len(word)
    return any(word == word[:k] * (size // k) for k in range(1, size // 2 + 1) if not size % k)


def generator_name(generator: int, count: int) -> str:
    """a, b, c, …, or x1, x2, … if the alphabet is too short."""
    return chr(ord("a") + generator - 1) if count <= 26 else f"x{generator}"


def spelled(word: Word, count: int) -> str:
    """The word as in a b^-1 a^2, among this many generators."""
    powers = ((abs(k), len(list(run)) * (1 if k > 0 else -1)) for k, run in groupby(word))
    return " ".join(generator_name(k, count) + f"^{n}" * (n != 1) for k, n in powers)
