"""Presentations of the edge-path group: from a 2-skeleton with a vector field, or by construction.

The critical edges outside a spanning tree generate. Any other edge is pushed along the field until
it is a word in those, and the rim of each critical 2-cell is a relator.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import singledispatch
from typing import NamedTuple

from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.recurrences import dependencies_first
from ..errors import HypothesisError
from ..groups.words import Word, inverse, reduced
from .sets import SimplicialSet

Step = tuple[Generator, int]  # an edge, and 1 to walk along it or -1 to walk against it
Path = Sequence[Step]


def backwards(path: Path) -> list[Step]:
    return [(edge, -direction) for edge, direction in reversed(path)]


def tightened(path: Iterable[Step]) -> list[Step]:
    """The path without steps that are at once taken back."""
    steps: list[Step] = []
    for edge, direction in path:
        if steps and steps[-1] == (edge, -direction):
            steps.pop()
        else:
            steps.append((edge, direction))
    return steps


def path_word(path: Iterable[Step], word: Callable[[Generator], Word]) -> Word:
    return reduced(
        k for edge, way in path for k in (word(edge) if way > 0 else inverse(word(edge)))
    )


def rim(space: SimplicialSet, triangle: Generator) -> list[Step]:
    """The way round a triangle: d₂, then d₀, and back along d₁."""
    d0, d1, d2 = space.faces[2][0, triangle]
    return [(edge, way) for (mask, edge), way in ((d2, 1), (d0, 1), (d1, -1)) if not mask]


def other_way(rim: Path, edge: Generator) -> Path:
    """The path from the start of an edge to its end along the rest of a rim that holds it once."""
    k = [side for side, _ in rim].index(edge)
    rest = [*rim[k + 1 :], *rim[:k]]
    return backwards(rest) if rim[k][1] > 0 else rest


def ends(space: SimplicialSet, edge: Generator) -> tuple[Generator, Generator]:
    (_, end), (_, start) = space.faces[1][0, edge]
    return start, end


def outwards(
    space: SimplicialSet, edges: Iterable[Generator], vertex: Generator
) -> list[Generator]:
    """Those of these edges that they join to a vertex, the nearest first."""
    star = defaultdict(list)
    for edge in edges:
        for here, there in (pair := ends(space, edge)), pair[::-1]:
            star[here].append((there, edge))
    reached, found = [vertex], dict[Generator, None]()
    for here in reached:
        for there, edge in star.pop(here, ()):
            reached.append(there)
            found[edge] = None
    return list(found)


class EdgePaths(NamedTuple):
    """A presentation of π₁, with the way from edges to words and from generators to loops.

    The words of the edges along a loop at the base point multiply to the class of that loop.
    """

    size: int
    relators: Sequence[Word]
    word: Callable[[Generator], Word]
    loop: Callable[[int], Path]


class Skeleton:
    """The cells of a space up to dimension 2. Here all are critical; a subclass brings a field."""

    def __init__(self, space: SimplicialSet) -> None:
        self.space = space

    def critical_edges(self) -> Iterable[Generator]:
        return self.space.basis(1)

    def critical_rims(self) -> Iterable[Path]:
        return (rim(self.space, triangle) for triangle in self.space.basis(2))

    def ends(self, edge: Generator) -> tuple[Generator, Generator]:
        return ends(self.space, edge)

    def descent(self, vertex: Generator) -> Step | None:
        """The step that the field takes from a vertex, unless that is critical."""
        return None

    def detour(self, edge: Generator) -> Path:
        """The other way round the 2-cell that an edge is paired with; empty if there is none."""
        return ()

    def paths(self, base: Generator) -> EdgePaths:
        """The presentation for the component of this vertex."""
        descents: dict[Generator, Step] = {}
        roots: dict[Generator, Generator] = {}

        def after(step: Step) -> Generator:
            return self.ends(step[0])[step[1] > 0]

        def root(vertex: Generator) -> Generator:
            passed = []
            while vertex not in roots and (step := self.descent(vertex)):
                passed.append(vertex)
                descents[vertex], vertex = step, after(step)
            found = roots.get(vertex, vertex)
            roots.update(dict.fromkeys(passed, found))
            return found

        def way_down(vertex: Generator) -> tuple[list[Step], Generator]:
            path = []
            while step := descents.get(vertex):
                path.append(step)
                vertex = after(step)
            return path, vertex

        def way_home(vertex: Generator) -> list[Step]:
            path, vertex = way_down(vertex)
            while step := tree[vertex]:
                rest, vertex = way_down(after(step))
                path += [*backwards(way_down(after((step[0], -step[1])))[0]), step, *rest]
            return path

        arrivals = defaultdict(list)
        for edge in self.critical_edges():
            start, end = map(root, self.ends(edge))
            arrivals[end].append((start, (edge, 1)))
            arrivals[start].append((end, (edge, -1)))
        reached, generators = [root(base)], list[Generator]()
        tree: dict[Generator, Step | None] = {reached[0]: None}
        words: dict[Generator, Word] = {}
        for vertex in reached:
            for neighbour, (edge, direction) in arrivals[vertex]:
                if neighbour not in tree:
                    reached.append(neighbour)
                    tree[neighbour], words[edge] = (edge, direction), ()
                elif edge not in words:
                    generators.append(edge)
                    words[edge] = (len(generators),)

        def word(edge: Generator) -> Word:
            detours: dict[Generator, Path] = {}

            def needs(x: Generator) -> list[Generator] | None:
                if x in words:
                    return None
                detours[x] = self.detour(x)
                return [other for other, _ in detours[x]]

            if edge not in words:
                for x in dependencies_first([edge], needs, "the field is not admissible", True):
                    words[x] = path_word(detours.pop(x), words.__getitem__)
            return words[edge]

        def loop(generator: int) -> Path:
            edge, leave = generators[generator - 1], way_home(base)
            start, end = map(way_home, self.ends(edge))
            return tightened([*leave, *backwards(start), (edge, 1), *end, *backwards(leave)])

        relators = [path_word(path, word) for path in self.critical_rims()]
        return EdgePaths(len(generators), relators, word, loop)


@singledispatch
def edge_paths(space: ChainComplex, base: Generator) -> EdgePaths:
    """A presentation of π₁ at a vertex. Constructions register shorter ways than the 2-skeleton."""
    if not (isinstance(space, SimplicialSet) and space.is_effective):
        raise HypothesisError(
            f"{space} has infinitely many edges or triangles, and the way it was built gives no "
            "presentation of its fundamental group"
        )
    return Skeleton(space).paths(base)
