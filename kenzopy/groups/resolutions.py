"""Small free resolutions of Z over the group ring of a finite group (Ellis 2004).

The resolution is built one degree at a time, together with a vector field that contracts it. An
n-cell c that the field leaves critical gives the cycle c - h d c. A new free generator gets that
cycle as its boundary, and its translates are paired with as many critical cells as they can be.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import product, starmap
from math import comb, gcd
from random import Random

from .. import progress
from ..algebra.chains import ZERO, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.degrees import FROM_ZERO
from ..algebra.integers import UNIT, integers
from ..algebra.morphisms import Morphism, trusted_map
from ..algebra.reductions import Reduction
from ..errors import HypothesisError, LimitError
from ..lattices.vectors import add_into, collect
from ..memory import graded
from .discrete import Element, Group

Cells = dict[int, int]  # the translate of generator j by element number g is the cell j |G| + g
Field = dict[int, tuple[int, int, int]]  # source → when it was paired, its target, and their sign

_MAX_CELLS = 1_000_000
_TRIES = 40  # sets of generators, of which the best is taken
_CANDIDATES = 4  # critical cells, of which the one with the shortest cycle is taken


def element_orders(group: Group, elements: Sequence[Element]) -> dict[Element, int]:
    orders = {}
    for x in elements:
        if x not in orders:
            powers = [x]
            while powers[-1] != group.identity:
                powers.append(group.multiply(powers[-1], x))
            orders.update({y: len(powers) // gcd(len(powers), k) for k, y in enumerate(powers, 1)})
    return orders


def _few_generators(group: Group, elements: Sequence[Element]) -> list[Element]:
    """Few generators with short relations. One more would multiply the ranks in every degree."""
    orders, random = element_orders(group, elements), Random(0)
    if len(elements) > 1 and orders[x := max(elements, key=orders.__getitem__)] == len(elements):
        return [x]

    def attempt(disorder: int) -> list[Element]:
        shuffled = sorted(elements, key=lambda x: orders[x] + disorder * random.random())
        found = group.generators_among(shuffled)
        return group.generators_among(reversed(found))  # the last ones may make others needless

    def size(generators: list[Element]) -> tuple[int, int]:
        products = starmap(group.multiply, product([group.identity, *generators], generators))
        return len(generators), sum(map(orders.__getitem__, products))

    return min((attempt(1 + 4 * (k % 2)) for k in range(_TRIES)), key=size)


class FreeResolution:
    """A free resolution for a finite group, or for its subgroup with these `elements`.

    Degree n has the free generators 0 to `rank(n)` - 1. `reduction` contracts the complex of their
    translates (g, j) onto Z, and `coinvariants` has the homology of the group.

    >>> from kenzopy import symmetric_group
    >>> FreeResolution(symmetric_group(3)).coinvariants.homology(3)
    Z/6
    """

    def __init__(self, group: Group, elements: Sequence[Element] | None = None) -> None:
        if (elements := elements or group.elements) is None:
            raise HypothesisError(f"a resolution is built only for a finite group, unlike {group}")
        self.group, self.generators = group, _few_generators(group, elements)
        self.elements = list(group.subgroup(self.generators))
        self.order, listed = len(self.elements), self.elements
        self._numbers = numbers = {x: g for g, x in enumerate(listed)}
        self._times = graded(lambda g, x: numbers[group.multiply(listed[g], listed[x])])
        self._boundaries: list[list[Cells]] = [[{}]]
        self._fields: list[Field] = []

    def rank(self, n: int) -> int:
        """The number of free generators in degree n."""
        while len(self._boundaries) <= n:
            self._require_within_reach(n)
            self._extend()
        return len(self._boundaries[n]) if n >= 0 else 0

    def _require_within_reach(self, n: int) -> None:
        """It also resolves each subgroup (Z/p)^r, which takes C(n + r, r) generators up to n."""
        order, rank = self._elementary_subgroup
        if order * comb(n + rank, rank) > _MAX_CELLS:
            raise LimitError(
                f"a free resolution for {self.group} needs over {_MAX_CELLS:,} cells "
                f"up to degree {n}"
            )

    @cached_property
    def _elementary_subgroup(self) -> tuple[int, int]:
        """The order and the rank of some subgroup (Z/p)^r that lies in no larger one."""
        group, orders = self.group, element_orders(self.group, self.elements)
        p = min(set(orders.values()) - {1}, default=0)
        basis, inside = list[Element](), group.subgroup([])
        for x in self.elements:
            commutes = (group.multiply(x, y) == group.multiply(y, x) for y in basis)
            if orders[x] == p and x not in inside and all(commutes):
                basis.append(x)
                inside = group.subgroup(basis)
        return len(inside), len(basis)

    def _translate(self, g: int, cells: Cells) -> Cells:
        row, order = self._times[g], self.order
        return {cell - (x := cell % order) + row[x]: k for cell, k in cells.items()} if g else cells

    def _d(self, n: int, cell: int) -> Cells:
        j, g = divmod(cell, self.order)
        self.rank(n)
        return self._translate(g, self._boundaries[n][j])

    def _h(self, n: int, cells: Cells) -> Cells:
        """Let a chain flow, the latest source first, so that each cell is met once."""
        if n < 0:
            return {}
        self.rank(n + 1)
        field, rest, total = self._fields[n], dict(cells), {}
        queue = [(-field[x][0], x) for x in rest if x in field]
        heapify(queue)
        while queue:
            if k := rest[x := heappop(queue)[1]]:
                _, y, sign = field[x]
                total[y] = k = sign * k
                for face, j in self._d(n + 1, y).items():
                    if face in rest:
                        rest[face] -= k * j
                    elif face in field:
                        rest[face] = -k * j
                        heappush(queue, (-field[face][0], face))
        return total

    def _cycle(self, n: int, cell: int) -> Cells:
        return add_into({cell: 1}, self._h(n - 1, self._d(n, cell)) if n else {0: 1}, -1)

    def _critical(self, n: int) -> list[int]:
        """The cells that are no targets. Those whose faces flow the shortest way come first."""
        if not n:
            return list(range(1, self.order))
        field, lengths = self._fields[n - 1], dict[int, int]()

        def length(y: int) -> int:
            return 1 + sum([lengths.get(x, 0) for x in self._d(n, y)])

        for x, (_, y, _) in field.items():
            lengths[x] = length(y)
        targets = {y for _, y, _ in field.values()}
        return sorted((y for y in range(self.rank(n) * self.order) if y not in targets), key=length)

    def _extend(self) -> None:
        n, order = len(self._boundaries) - 1, self.order
        queue = self._critical(n)
        critical = set(queue)
        boundaries, field = list[Cells](), Field()
        # The critical faces of each new cell that is still unpaired, and the reverse table.
        faces, cofaces = dict[int, Cells](), defaultdict[int, list[int]](list)

        def pair_from(y: int) -> None:
            ready = [y]
            for y in ready:
                if len(faces[y]) == 1 and abs(sign := next(iter(faces[y].values()))) == 1:
                    (x,) = faces[y]
                    field[x] = len(field), y, sign
                    critical.remove(x)
                    for other in cofaces.pop(x):
                        del faces[other][x]
                        if len(faces[other]) == 1:
                            ready.append(other)

        label, size = f"free resolution in degree {n + 1}", len(critical)
        try:
            while critical:
                progress.advance(label, size - len(critical), size)
                queue = [x for x in queue if x in critical]
                cycles = (self._cycle(n, x) for x in queue[:_CANDIDATES])
                boundaries.append(min(cycles, key=lambda cycle: sum(map(abs, cycle.values()))))
                for g in range(order):
                    y = (len(boundaries) - 1) * order + g
                    moved = self._translate(g, boundaries[-1])
                    faces[y] = {x: k for x, k in moved.items() if x in critical}
                    for x in faces[y]:
                        cofaces[x].append(y)
                    pair_from(y)
                    if not critical:
                        break
        finally:
            progress.advance(label, size, size)
        self._fields[n:] = [field]  # an interrupt may have left one
        self._boundaries.append(boundaries)

    def _forget_group(self, cells: Cells) -> Terms:
        return collect((cell // self.order, k) for cell, k in cells.items())

    @cached_property
    def coinvariants(self) -> ChainComplex:
        """Z ⊗_G of the resolution, on the free generators."""

        return ChainComplex(
            lambda n, j: self._forget_group(self._d(n, j * self.order)),
            lambda n: range(self.rank(n)),
            degrees=FROM_ZERO,
            base_point=0,
            name="coinvariants",
            trusted=True,
        )

    @cached_property
    def reduction(self) -> Reduction:
        """The contraction onto Z. The group acts on its top by x (g, j) = (x g, j)."""
        elements, order, point = self.elements, self.order, (self.group.identity, 0)

        def number(x: Element, j: int) -> int:
            return j * order + self._numbers[x]

        def named(cells: Cells) -> Terms:
            return {(elements[cell % order], cell // order): k for cell, k in cells.items()}

        top = ChainComplex(
            lambda n, cell: named(self._d(n, number(*cell))),
            lambda n: [(x, j) for j in range(self.rank(n)) for x in elements],
            degrees=FROM_ZERO,
            base_point=point,
            sort_key=lambda cell: (cell[1], self.group.sort_key(cell[0])),
            name="free resolution",
            trusted=True,
        )
        return Reduction(
            trusted_map(top, integers(), 0, lambda n, cell: ZERO if n else {UNIT: 1}),
            trusted_map(integers(), top, 0, lambda n, unit: {point: 1}),
            trusted_map(top, top, 1, lambda n, cell: named(self._h(n, {number(*cell): 1}))),
            name="contraction of the resolution",
        )

    def induced(self, target: "FreeResolution", map: Callable[[Element], Element]) -> Morphism:
        """The chain map of coinvariants for a homomorphism φ, from u(g e) = φ(g) h u d e."""
        images = [target._numbers[map(x)] for x in self.elements]
        lifts: list[list[Cells]] = [[{0: 1}]]

        def lift(n: int, boundary: Cells) -> Cells:
            total: Cells = {}
            for cell, k in boundary.items():
                j, g = divmod(cell, self.order)
                add_into(total, target._translate(images[g], lifts[n - 1][j]), k)
            return target._h(n - 1, total)

        def on_generator(n: int, j: int) -> Terms:
            self.rank(n)
            for m in range(len(lifts), n + 1):
                lifts.append([lift(m, boundary) for boundary in self._boundaries[m]])
            return target._forget_group(lifts[n][j])

        return trusted_map(self.coinvariants, target.coinvariants, 0, on_generator)
