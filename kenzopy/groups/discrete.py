"""Discrete groups: cyclic groups, permutation groups, and groups given by their law."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import Any

from ..algebra.chains import SortKey
from ..algebra.order import natural_key
from ..arguments import require_integer, typed
from ..errors import InputError, LimitError, shown
from ..memory import Memo, construction
from ..recipes import Built

Element = Any
Permutation = tuple[int, ...]

MAX_ORDER = 50_000
_MAX_WORD = 5_000  # the table of words grows with the square of this


class Pairing:
    """How two values are written as one element or cell. A front end may have a way of its own."""

    noun = "a pair"

    def pair(self, first: Element, second: Element) -> Element:
        return first, second

    def split(self, value: Element) -> tuple[Element, Element] | None:
        return value if isinstance(value, tuple) and len(value) == 2 else None

    def parts(self, value: Element) -> tuple[Element, Element]:
        if (parts := self.split(value)) is None:
            raise InputError(f"{shown(value)} is not {self.noun}")
        return parts


TUPLES = Pairing()


class Group(Built):
    """A group given by its law. `elements` is None for an infinite group.

    Whether a finite group is abelian is found out; an infinite one is taken at its word.

    >>> import kenzopy as kz
    >>> signs = kz.Group([1, -1], lambda a, b: a * b, lambda a: a, 1)
    >>> kz.eilenberg_maclane_space(signs, 1).homology(3)
    Z/2
    """

    @typed
    def __init__(
        self,
        elements: Iterable[Element] | None,
        multiply: Callable[[Element, Element], Element],
        inverse: Callable[[Element], Element],
        identity: Element,
        *,
        abelian: bool = False,
        sort_key: SortKey = natural_key,
        name: str = "group",
    ) -> None:
        self.multiply, self.inverse, self.identity = multiply, inverse, identity
        self.sort_key, self.name, self._abelian = sort_key, name, abelian
        self.elements: Sequence[Element] | None = None
        if elements is not None:
            self.elements = sorted(dict.fromkeys(elements), key=sort_key)
            self._check_laws(self.elements)
            if abelian and not self.is_abelian:
                raise InputError("the group is said to be abelian, but two elements do not commute")

    def __repr__(self) -> str:
        return f"<{self.name}>"

    @staticmethod
    def standing_for(value: object) -> "Group | None":
        """What an argument means where a group is wanted: a presented one is enumerated."""
        presented: Any = value
        return presented.with_elements[0] if hasattr(value, "relators") else None

    @cached_property
    def _members(self) -> frozenset[Element]:
        return frozenset(self.elements or ())

    def __contains__(self, element: Element) -> bool:
        """Whether this is an element. An infinite group given by its law cannot tell."""
        return self.elements is None or element in self._members

    def _check_laws(self, elements: Sequence[Element]) -> None:
        times, e, known = self.multiply, self.identity, set(elements)
        if e not in known:
            raise InputError(f"the identity {shown(e)} is not among the group's elements")
        for x in elements:
            if times(e, x) != x or times(x, e) != x or times(x, self.inverse(x)) != e:
                raise InputError(f"the identity or the inverse is wrong for the element {shown(x)}")
        # Associativity with generators in the middle implies all of it (Light's test).
        sample = elements[:: 1 + len(elements) // 130]
        for x, g in product(elements, self.generators):
            if times(x, g) not in known:
                raise InputError(f"the product of {shown(x)} and {shown(g)} is not in the group")
        for x, g, y in product(sample, self.generators, sample):
            if times(times(x, g), y) != times(x, times(g, y)):
                raise InputError(
                    f"the law is not associative on {shown(x)}, {shown(g)} and {shown(y)}"
                )

    def power(self, x: Element, exponent: int) -> Element:
        """x to any integer power, by repeated squaring."""
        result, factor = self.identity, x if exponent >= 0 else self.inverse(x)
        for digit in f"{abs(exponent):b}":
            result = self.multiply(result, result)
            result = self.multiply(result, factor) if digit == "1" else result
        return result

    def subgroup(self, generators: Sequence[Element]) -> dict[Element, tuple[Element, ...]]:
        """The subgroup that these generate, with each element's shortlex-least word."""
        words: dict[Element, tuple[Element, ...]] = {self.identity: ()}
        queue = [self.identity]
        for x in queue:
            for letter in generators:
                if (y := self.multiply(x, letter)) not in words:
                    words[y] = (*words[x], letter)
                    queue.append(y)
            if len(queue) > MAX_ORDER:
                raise LimitError(f"groups are limited to {MAX_ORDER:,} elements")
            if len(words[x]) > _MAX_WORD:
                raise LimitError(
                    f"an element needs a word of over {_MAX_WORD:,} generators; "
                    "give a large cyclic group by its order"
                )
        return words

    def generators_among(self, candidates: Iterable[Element]) -> list[Element]:
        """A few of the candidates that generate the same subgroup as all of them."""
        chosen: list[Element] = []
        reached = self.subgroup(chosen)
        for x in candidates:
            if x not in reached:
                chosen.append(x)
                reached = self.subgroup(chosen)
        return chosen

    @cached_property
    def generators(self) -> list[Element]:
        return self.generators_among(self.elements or ())

    @property
    def may_be_declared_abelian(self) -> bool:
        """Whether nothing can tell if the group is abelian, so that a user's word decides."""
        return self.elements is None

    @cached_property
    def is_abelian(self) -> bool:
        return self._abelian if self.elements is None else self._generators_commute()

    def _generators_commute(self) -> bool:
        pairs = product(self.generators, repeat=2)
        return all(self.multiply(x, y) == self.multiply(y, x) for x, y in pairs)


class CyclicGroup(Group):
    def __init__(self, order: int) -> None:
        self.order = order
        super().__init__(
            None,
            (lambda a, b: (a + b) % order) if order else int.__add__,
            lambda a: -a % order if order else -a,
            0,
            name=f"Z/{order}" if order else "Z",
        )
        self.elements, self.generators = range(order) if order else None, [1] * (order != 1)
        self.is_abelian = True

    def __contains__(self, element: Element) -> bool:
        return isinstance(element, int) and (not self.order or 0 <= element < self.order)


@typed
@construction
def cyclic_group(order: int) -> CyclicGroup:
    """Z/m on the elements 0 to m - 1, or Z for order 0.

    >>> import kenzopy as kz
    >>> kz.cyclic_group(5).multiply(3, 4)
    2
    """
    require_integer(order, 0, "the order of a cyclic group")
    return CyclicGroup(order)


def _moves(permutation: Sequence[Any]) -> dict[int, int]:
    permutation = permutation.tolist() if hasattr(permutation, "tolist") else permutation
    if not isinstance(permutation, Iterable):
        raise InputError(f"a generator is a list of images or of cycles, not {shown(permutation)}")
    if all(isinstance(image, int) for image in permutation):
        first = min(permutation, default=1)
        moves = dict(enumerate(permutation, min(first, 1)))
    else:
        try:
            arrows = [pair for cycle in permutation for pair in pairwise([*cycle, *cycle[:1]])]
            moves = dict(arrows)
        except TypeError:
            raise InputError(f"{shown(permutation)} is no list of images or of cycles") from None
        if len(moves) < len(arrows) or not all(isinstance(point, int) for point in moves):
            raise InputError(f"the cycles {shown(permutation)} are not disjoint lists of integers")
    if set(moves) != set(moves.values()):
        raise InputError(
            f"{shown(permutation)} is not a permutation: "
            "give the images of 1, 2, … or a list of cycles"
        )
    return moves


def _refuse_bare_cycles(moves: list[dict[int, int]]) -> None:
    """Read as images, the cycle (1 2 3) is the identity, which would give the wrong group."""
    fixed = [move for move in moves if all(x == y for x, y in move.items())]
    sizes = {len(move) for move in moves if move not in fixed}
    for move in fixed:
        if len(move) > 1 and len(move) not in sizes:
            points = tuple(move)
            raise InputError(
                f"as a list of images, {shown(points)} is the identity, so leave it out; "
                "a cycle goes inside a list of cycles, with one more pair of brackets"
            )


@typed
def permutation_group(
    generators: Iterable[Sequence[Any]], name: str = "permutation group"
) -> Group:
    """The group generated by permutations, each a list of images or a list of disjoint cycles.

    An element is the tuple of the images of 1, 2, …, and in a product the left factor acts first.

    >>> len(permutation_group([[2, 3, 1, 4], [[1, 2], [3, 4]]]).elements)
    12
    """
    moves = list(map(_moves, generators))
    _refuse_bare_cycles(moves)
    number = {x: k for k, x in enumerate(sorted({x for move in moves for x in move}), 1)}
    identity = tuple(number.values())
    # The bar complex asks for the same few products again and again.
    products = Memo[Any, Permutation](lambda ab: tuple([ab[1][i - 1] for i in ab[0]]))
    inverses = Memo[Any, Permutation](lambda a: tuple(sorted(identity, key=lambda i: a[i - 1])))
    group = Group(None, lambda a, b: products[a, b], inverses.__getitem__, identity, name=name)
    group.generators = [tuple(number[move.get(x, x)] for x in number) for move in moves]
    group.elements = sorted(group.subgroup(group.generators))
    return group


@typed
@construction
def symmetric_group(degree: int) -> Group:
    """All permutations of 1 to n.

    >>> import kenzopy as kz
    >>> kz.eilenberg_maclane_space(kz.symmetric_group(3), 1).homology(3)
    Z/6
    """
    require_integer(degree, 1, "the degree of a symmetric group", 8)
    return permutation_group([[[k, k + 1]] for k in range(1, degree)], f"S{degree}")


@typed
@construction
def alternating_group(degree: int) -> Group:
    """The even permutations of 1 to n.

    >>> import kenzopy as kz
    >>> len(kz.alternating_group(4).elements)
    12
    """
    require_integer(degree, 1, "the degree of an alternating group", 8)
    return permutation_group([[[1, 2, k]] for k in range(3, degree + 1)], f"A{degree}")
