"""An attempt to show that the edge-path group is trivial. No algorithm can always decide it."""

from collections import Counter, defaultdict
from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .sets import SimplicialSet

Relator = list[int]  # edges are numbered from 1, and -k is the inverse of k

_GROWTH = 20  # give up after rewriting the presentation this many times over


def _reduced(word: Relator) -> Relator:
    """The cyclically reduced word."""
    stack: Relator = []
    for letter in word:
        if stack and stack[-1] == -letter:
            stack.pop()
        else:
            stack.append(letter)
    start = 0
    while len(stack) - 2 * start > 1 and stack[start] == -stack[-1 - start]:
        start += 1
    return stack[start : len(stack) - start]


def _presentation(space: "SimplicialSet") -> tuple[int, list[Relator]]:
    """The edges outside a spanning tree generate, and each triangle says d₂ d₀ = d₁."""
    from networkx.utils import UnionFind

    components, numbers = UnionFind(), dict[object, int]()
    for edge in space.basis(1):
        (_, end), (_, start) = space.faces[1][0, edge]
        if components[start] == components[end]:
            numbers[edge] = len(numbers) + 1
        components.union(start, end)
    relators = []
    for triangle in space.basis(2):
        d0, d1, d2 = (0 if mask else numbers.get(x, 0) for mask, x in space.faces[2][0, triangle])
        relators.append(_reduced([letter for letter in (d2, d0, -d1) if letter]))
    return len(numbers), relators


def edge_paths_are_trivial(space: "SimplicialSet") -> bool:
    """For a space with H₁ = 0: whether Tietze moves leave a cyclic, so trivial, group."""
    generators, relators = _presentation(space)
    uses: dict[int, set[int]] = defaultdict(set)
    for number, word in enumerate(relators):
        for letter in word:
            uses[abs(letter)].add(number)
    queue = [(len(word), number) for number, word in enumerate(relators)]
    heapify(queue)
    patience = 100_000 + _GROWTH * sum(map(len, relators))
    while queue and generators > 1 and patience > 0:
        length, number = heappop(queue)
        word = relators[number]
        if length != len(word):
            continue
        counts = Counter(map(abs, word))
        place = next((k for k, letter in enumerate(word) if counts[abs(letter)] == 1), None)
        if place is None:
            continue
        letter, inverse = word[place], word[place + 1 :] + word[:place]
        values = {-letter: inverse, letter: [-other for other in reversed(inverse)]}
        generators -= 1
        for other in uses.pop(abs(letter)):
            relators[other] = _reduced([y for x in relators[other] for y in values.get(x, [x])])
            patience -= len(relators[other])
            for x in relators[other]:
                uses[abs(x)].add(other)
            heappush(queue, (len(relators[other]), other))
    return generators <= 1
