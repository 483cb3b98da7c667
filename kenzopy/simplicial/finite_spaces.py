"""Finite topological spaces: partial orders, with the weak homotopy type of their order complex."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import TYPE_CHECKING

from ..algebra.chains import Generator, SortKey
from ..algebra.complexes import ChainComplex
from ..algebra.order import natural_key
from ..algebra.reductions import Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..errors import HypothesisError, InputError, shown
from ..groups.words import Word, inverse
from ..morse.fields import SOURCE, TARGET, UNPAIRED, Role, VectorField
from .complexes.tuples import SimplicialComplex, Vertices, require_few_simplices
from .edge_paths import EdgePaths, Skeleton, edge_paths
from .finite_cells import Point, point_cells
from .homotopy_routes import HOMOTOPY, HomotopyQuestion

if TYPE_CHECKING:
    import networkx

Points = set[Point]


class FiniteSpace(SimplicialComplex):
    """A finite topological space: a partial order, which stands for its order complex.

    The least partial order in which each point of `lower` lies above the points that it lists.

    As a space it is its order complex, whose simplices are the chains. `below[x]` and `above[x]`
    are the sets of points strictly below and above x, and `heights[x]` is the number of steps in
    the longest chain that ends in x. `finite_space` is the usual way to make one.

    >>> circle = FiniteSpace({"a": [], "b": [], "c": "ab", "d": "ab", "tail": "d"})
    >>> circle.homology(1), circle.levels, len(circle.core.points)
    (Z, [['a', 'b'], ['c', 'd'], ['tail']], 4)
    """

    def __init__(self, lower: Mapping[Point, Iterable[Point]]) -> None:
        try:
            given = {x: [y for y in ys if y != x] for x, ys in lower.items()}
            upwards = list(TopologicalSorter(given).static_order())
        except (AttributeError, TypeError):
            raise InputError(
                "a finite space needs a dict from each point to a list of hashable points "
                f"below it, not {shown(lower):.300}"
            ) from None
        except CycleError as error:
            circle = " < ".join(map(shown, error.args[1]))
            raise InputError(f"this is not a partial order, as it has {circle}") from None
        self.points = tuple(sorted(upwards, key=natural_key))
        self._rank = {x: k for k, x in enumerate(self.points)}
        self.heights: dict[Point, int] = {}
        self.below: dict[Point, Points] = {x: set() for x in upwards}
        self.above: dict[Point, Points] = {x: set() for x in upwards}
        self._covered: dict[Point, list[Point]] = {x: [] for x in upwards}
        size = 0
        for x in upwards:
            for y in sorted(given.get(x, ()), key=self.heights.__getitem__, reverse=True):
                if y not in self.below[x]:
                    self._covered[x].append(y)
                    self.below[x].update([y], self.below[y])
            self.heights[x] = max((self.heights[y] + 1 for y in self._covered[x]), default=0)
            require_few_simplices(size := size + len(self.below[x]))
            for y in self.below[x]:
                self.above[y].add(x)
        self.height = max(self.heights.values(), default=0)
        super().__init__(self._chains, self.height, self.points[:1] or None)
        self.name = f"finite space of {len(self.points)} point{'s' * (len(self.points) != 1)}"

    # The order

    def _sorted(self, points: Iterable[Point]) -> Vertices:
        return tuple(sorted(points, key=self._rank.__getitem__))

    def _required(self, x: Point) -> Point:
        if not self.has_cell(0, (x,)):
            raise InputError(f"{self} has no point {shown(x)}")
        return x

    @property
    def levels(self) -> list[list[Point]]:
        """The minimal points, then the minimal points of the rest, and so on."""
        levels: list[list[Point]] = [[] for _ in range(self.height + bool(self.points))]
        for x in self.points:
            levels[self.heights[x]].append(x)
        return levels

    @property
    def hasse_edges(self) -> list[tuple[Point, Point]]:
        """The pairs x < y with no point between them."""
        return [(x, y) for y in self.points for x in self._sorted(self._covered[y])]

    def to_networkx(self) -> "networkx.DiGraph":
        """The Hasse diagram, with its edges pointing upwards."""
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from((x, {"height": self.heights[x]}) for x in self.points)
        graph.add_edges_from(self.hasse_edges)
        return graph

    def subspace(self, points: Iterable[Point]) -> "FiniteSpace":
        """These points, in the order that they have here."""
        inside = set(map(self._required, points))
        if len(inside) == len(self.points):
            return self
        return FiniteSpace({x: self.below[x] & inside for x in inside})

    def renumbered(self, key: SortKey = natural_key) -> "FiniteSpace":
        """The same order on the points 1 to n, which are handed out in the order of `key`."""
        number = {x: k for k, x in enumerate(sorted(self.points, key=key), 1)}
        return FiniteSpace({number[x]: [number[y] for y in self._covered[x]] for x in number})

    # The order complex

    def _has(self, n: int, chain: Generator) -> bool:
        if not (isinstance(chain, tuple) and len(chain) == n + 1 and {*chain} <= self._rank.keys()):
            return False
        upwards = sorted(chain, key=self.heights.__getitem__)
        is_chain = all(x in self.below[y] for x, y in pairwise(upwards))
        return is_chain and chain == self._sorted(chain)

    def _chains(self, n: int) -> list[Vertices]:
        steps = [  # the points below each, from which a chain can go on for k more steps
            {x: [y for y in ys if self.heights[y] >= k] for x, ys in self.below.items()}
            for k in range(n)
        ]
        counts = dict.fromkeys(self.points, 1)
        for step in steps:
            counts = {x: sum(counts[y] for y in ys) for x, ys in step.items()}
        require_few_simplices(sum(counts.values()))
        chains: list[Vertices] = [(x,) for x in self.points]
        for step in reversed(steps):
            chains = [(*chain, y) for chain in chains for y in step[chain[-1]]]
        return sorted(map(self._sorted, chains), key=lambda xs: [self._rank[x] for x in xs])

    def has_dimension_at_most(self, dimension: int) -> bool:
        return self.core.height <= dimension

    def _find_effective_homology(self) -> Reduction:
        """The link of a beat point is a cone on the point that beats it, so its star collapses."""
        if self.core is self:
            return super()._find_effective_homology()
        beaten = self._beaten
        turn = {x: k for k, x in enumerate(beaten)}

        def role(n: int, chain: Vertices) -> Role:
            if not (gone := turn.keys() & chain):
                return UNPAIRED
            (apex,) = beaten[min(gone, key=turn.__getitem__)]
            return TARGET if apex in chain else SOURCE, self._sorted({*chain} ^ {apex})

        field = VectorField(self, role, trusted=True)
        collapse = field.reduction(self.core, name="removal of beat points")
        return collapse.then(self.core.constructed_homology.right)

    # Cores

    def _end(self, x: Point, among: Points, up: bool) -> Vertices:
        """The least point above x, or the greatest below it, in a tuple that may be empty."""
        side = self.above if up else self.below
        if not (others := side[x] & among):
            return ()
        end = (min if up else max)(others, key=self.heights.__getitem__)
        return (end,) if len(side[end] & others) == len(others) - 1 else ()

    def _beater(self, x: Point, among: Points) -> Vertices:
        return self._end(x, among, False) or self._end(x, among, True)

    def _contractible_side(self, x: Point, among: Points) -> Vertices:
        """The point to which those below x, or those above it, contract, if they do."""
        for side in self.below[x] & among, self.above[x] & among:
            if len(rest := side - self._removals(side, self._beater).keys()) == 1:
                return tuple(rest)
        return ()

    def _removals(
        self, points: Iterable[Point], reason: Callable[[Point, Points], Vertices]
    ) -> dict[Point, Vertices]:
        """Take points away, one at a time, for as long as one has a reason to go."""
        left, gone = set(points), {}
        queue, waiting = deque(reversed(self._sorted(left))), set(left)
        while queue:
            waiting.remove(x := queue.popleft())
            if why := reason(x, left):
                gone[x] = why
                left.remove(x)
                again = ((self.below[x] | self.above[x]) & left) - waiting
                queue += self._sorted(again)
                waiting |= again
        return gone

    @cached_property
    def _beaten(self) -> dict[Point, Vertices]:
        return self._removals(self.points, self._beater)

    def is_down_beat_point(self, x: Point) -> bool:
        """Whether there is a greatest point strictly below x."""
        return bool(self._end(x, self.below[self._required(x)], False))

    def is_up_beat_point(self, x: Point) -> bool:
        """Whether there is a least point strictly above x."""
        return bool(self._end(x, self.above[self._required(x)], True))

    def is_beat_point(self, x: Point) -> bool:
        """Whether x is a beat point of either kind. Its removal keeps the homotopy type."""
        return self.is_down_beat_point(x) or self.is_up_beat_point(x)

    def is_weak_point(self, x: Point) -> bool:
        """Whether the points strictly below x, or those above it, have one point as their core."""
        return bool(self._contractible_side(x, self.below[self._required(x)] | self.above[x]))

    @cached_property
    def core(self) -> "FiniteSpace":
        """What remains when beat points go one at a time. It is unique up to isomorphism."""
        return self.subspace(self._rank.keys() - self._beaten.keys())

    @cached_property
    def weak_core(self) -> "FiniteSpace":
        """What remains when weak points go too. It has the same weak homotopy type."""
        points = self.core.points
        return self.subspace({*points} - self._removals(points, self._contractible_side).keys())

    def _retraction(self, fixed: Point) -> dict[Point, Point]:
        """The continuous map that removes beat points, other than one."""
        beaten = self._removals(
            self.points, lambda x, xs: () if x == fixed else self._beater(x, xs)
        )
        images = {x: x for x in self.points}
        for x, (beater,) in reversed(beaten.items()):
            images[x] = images[beater]
        return images

    @cached_property
    def spine(self) -> "FiniteSpace":
        if not self.points or self.base_point != self.points[:1]:
            return self
        return self.subspace(self._retraction(self.points[0]).values())

    # Cells

    @cached_property
    def _cells(self) -> ChainComplex:
        return point_cells(self.levels, self.below, f"cells of a {self.name}")

    @cached_property
    def cellular_complex(self) -> ChainComplex:
        """The complex with each point in the degree of its height, which has the same homology.

        The points below each point of height n must have the homology of an (n-1)-sphere, as they
        do in an h-regular space. The boundary of the point is the class of that sphere.
        """
        cells, levels = self._cells, self.levels
        for n, level in enumerate(levels):
            if odd := {*cells.basis(n)} ^ {(x, 0) for x in level}:
                x = self._sorted(x for x, _ in odd)[0]
                raise HypothesisError(
                    f"{self} is not h-regular: the points below {shown(x)} do not have the "
                    f"homology of a sphere of dimension {self.heights[x] - 1}"
                )
        return ChainComplex(
            lambda n, x: {y: k for (y, _), k in cells.boundary(n, (x, 0)).items()},
            levels.__getitem__,
            degrees=cells.extent,
            base_point=levels[0][0] if levels else None,
            name=cells.name,
            trusted=True,
        )


@edge_paths.register
def _of_retract(space: FiniteSpace, base: Generator) -> EdgePaths:
    images = space._retraction(*base)
    paths = Skeleton(space.subspace(images.values())).paths(base)

    def word(edge: Vertices) -> Word:
        ends = tuple(map(images.__getitem__, edge))
        if ends[0] == ends[1]:
            return ()
        return paths.word(ends) if ends == space._sorted(ends) else inverse(paths.word(ends[::-1]))

    return paths._replace(word=word)


@HOMOLOGY.theorem(FiniteSpace, Cost.MODEL)
def cells_of_the_core(space: FiniteSpace, question: HomologyQuestion) -> Route:
    return question.from_model("cells on the points of its core", space.core._cells)


@HOMOTOPY.theorem(FiniteSpace, Cost.SMALLER_QUESTION)
def weak_core(space: FiniteSpace, question: HomotopyQuestion) -> Route | None:
    small = space.weak_core
    return None if small is space else same_as("its weak core", HOMOTOPY.route(small, question))
