"""What can be found out about a group from a presentation. No method always succeeds."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from math import inf, prod

from ..arguments import typed
from ..errors import HypothesisError, InputError
from ..lattices.groups import AbelianGroup
from ..lattices.smith import SmithForm
from ..lattices.vectors import collect
from .cosets import CosetTable
from .counting import count_solutions
from .discrete import Element, Group, cyclic_group
from .words import Word, commutator, generator_name, spelled

MAX_COSETS = 200_000
_FEW_COSETS = 5_000  # enough to see generators commute, in a simplified presentation
_SHOWN = 12


def _abelianized(count: int, relators: Sequence[Word]) -> AbelianGroup:
    smith = SmithForm([collect((abs(k), k // abs(k)) for k in word) for word in relators])
    return AbelianGroup([*smith.torsion, *[0] * (count - smith.rank)])


class PresentedGroup:
    """The group on the generators 1 to `count`, with these reduced words as its `relators`."""

    def __init__(self, count: int, relators: Sequence[Word]) -> None:
        self.count, self.relators = count, list(relators)
        self._tables: dict[int, CosetTable] = {}

    def __repr__(self) -> str:
        def listed(texts: list[str]) -> str:
            more = f", ... ({len(texts):,} in all)" * (len(texts) > _SHOWN)
            return ", ".join(texts[:_SHOWN]) + more

        names = [generator_name(k, self.count) for k in range(1, self.count + 1)]
        words = [spelled(word, self.count) for word in self.relators]
        return " ".join(filter(None, ["<", listed(names), "|", listed(words), ">"]))

    @cached_property
    def abelianization(self) -> AbelianGroup:
        """The largest abelian quotient."""
        return _abelianized(self.count, self.relators)

    @cached_property
    def _free_factors(self) -> list[tuple[int, list[Word]]]:
        """The sets of generators that relators tie together: their sizes, and their relators."""
        parts = {k: [k] for k in range(1, self.count + 1)}
        for word in self.relators:
            for letter in word:
                small, large = sorted((parts[abs(letter)], parts[abs(word[0])]), key=len)
                if small is not large:
                    large += small
                    parts.update(dict.fromkeys(small, large))
        relators = defaultdict(list)
        for word in self.relators:
            relators[parts[abs(word[0])][0]].append(word)
        sizes = Counter(part[0] for part in parts.values())
        return [(size, relators[first]) for first, size in sizes.items()]

    @cached_property
    def _is_free_product(self) -> bool:
        """Whether two free factors are seen not to be trivial. Then it is infinite."""
        return sum(bool(_abelianized(*factor)) for factor in self._free_factors) > 1

    def cosets(self, limit: int = MAX_COSETS) -> CosetTable:
        """The table of the elements, complete if at most `limit` were needed on the way."""
        for table in self._tables.values():
            if table.is_complete:
                return table
        if limit not in self._tables:
            self._tables[limit] = CosetTable(self.count, self.relators, limit)
        return self._tables[limit]

    @property
    def order(self) -> int | float | None:
        """The number of elements: `math.inf` if it is shown to be infinite, and None if unknown."""
        return self.order_within(MAX_COSETS)

    @typed
    def order_within(self, limit: int) -> int | float | None:
        """The `order`, from an enumeration that gives up after `limit` cosets."""
        if self.abelianization.rank or self._is_free_product:
            return inf
        if self.count <= 1:
            return prod(self.abelianization.orders)
        table = self.cosets(limit)
        return len(table.rows) if table.is_complete else None

    @cached_property
    def is_abelian(self) -> bool | None:
        """Whether the generators commute, or None if that is not decided."""
        if self.count <= 1 or self._is_free_product:
            return self.count <= 1
        # Of the abelian groups, only Z and Z² have fewer relators than generators, and by one.
        if self.count - len(self.relators) > (not self.abelianization.torsion_subgroup):
            return False
        table, pairs = self.cosets(_FEW_COSETS), combinations(range(1, self.count + 1), 2)
        if all(table.times(0, commutator(x, y)) == 0 for x, y in pairs):
            return True
        if self.order in (None, inf):
            return None
        return self.order == prod(self.abelianization.orders)

    @cached_property
    def with_elements(self) -> tuple[Group, list[Element]]:
        """The same finite group on the numbers from 0, and the generators among those."""
        if (order := self.order) is None or order == inf:
            verdict = "infinite" if order else "not known to be finite"
            raise HypothesisError(f"the elements of {self} cannot be listed, as it is {verdict}")
        if self.count <= 1:
            return cyclic_group(int(order)), [1 % int(order)] * self.count
        group = self.cosets().group("pi_1")
        return group, group.generators

    @typed
    def count_homomorphisms(self, target: Group) -> int:
        """The number of homomorphisms to a finite group."""
        if (elements := target.elements) is None:
            raise InputError(f"homomorphisms are counted into a finite group, and {target} is not")
        if target.is_abelian:
            counts = self.abelianization.multiplicities.items()
            return prod(_roots_of_one(target, order) ** count for order, count in counts)
        return prod(
            count_solutions(words, target, elements) if words else len(elements)
            for _, words in self._free_factors
        )


def _roots_of_one(group: Group, exponent: int) -> int:
    """The number of elements whose power with this exponent is the identity."""
    return sum(group.power(x, exponent) == group.identity for x in group.elements or ())
