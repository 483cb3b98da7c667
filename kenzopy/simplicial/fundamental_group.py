"""The fundamental group of a space, as a short presentation whose generators are loops."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..algebra.chains import Chain, Generator
from ..algebra.complexes import ChainComplex
from ..algebra.routes import kept
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..groups.presentations import PresentedGroup
from ..groups.tietze import Simplification
from ..groups.words import Word
from ..lattices.vectors import collect
from ..recipes import Built
from .edge_paths import Step, backwards, ends, path_word, tightened
from .sets import SimplicialSet, simplices_of
from .van_kampen import presentation


class EdgeLoop(tuple[Step, ...]):
    """A closed path, as pairs of an edge and 1 to walk along it or -1 to walk against it."""

    @property
    def cycle(self) -> Chain:
        """The sum of its edges, which is its image under the Hurewicz map."""
        return Chain(1, collect(self))


class FundamentalGroup(PresentedGroup, Built):
    """π₁ of `space` at the vertex `base_point`, as `fundamental_group` gives it.

    `generators` are loops of edges. In `relators` and in words, k stands for generator k, counted
    from 1, and -k for its inverse.

    >>> from kenzopy import moore_space
    >>> group = fundamental_group(moore_space(2, 1))
    >>> group.generators, group.relators, group.word([("M1", -1)])
    ([(('M1', 1),)], [(1, 1)], (-1,))
    """

    def __init__(self, space: ChainComplex, base_point: Generator) -> None:
        self.space, self.base_point = space, base_point
        self._paths = paths = presentation(space, base_point)
        self._short = Simplification(paths.size, paths.relators)
        super().__init__(len(self._short.meanings), self._short.relators)

    @cached_property
    def generators(self) -> list[EdgeLoop]:
        """The loop of each generator, from the base point and back to it."""

        def steps(letter: int) -> Iterable[Step]:
            return self._paths.loop(letter) if letter > 0 else backwards(self._paths.loop(-letter))

        return [
            EdgeLoop(tightened(step for letter in word for step in steps(letter)))
            for word in self._short.meanings
        ]

    def edge_word(self, edge: Generator) -> Word:
        """The class of an edge, closed up by fixed paths between its ends and the base point."""
        return self._short.rewritten(self._paths.word(edge))

    @typed
    def word(self, loop: Iterable[Any]) -> Word:
        """The class of a loop at the base point, given as pairs of an edge and 1 or -1."""
        steps = list(loop)
        for step in steps:
            if not (isinstance(step, tuple | list) and len(step) == 2 and step[1] in (1, -1)):
                raise InputError(f"a step of a loop is an edge with 1 or -1, not {shown(step)}")
        self.space.require_cells(1, [edge for edge, _ in steps])
        here = self.base_point
        for edge, direction in steps:
            start, end = self._ends(edge)[::direction]
            if start != here:
                raise InputError(f"the loop breaks off at {shown(here)}, before {shown(edge)}")
            here = end
        if here != self.base_point:
            raise InputError(f"the path ends at {shown(here)}, not at {shown(self.base_point)}")
        return path_word(steps, self.edge_word)

    def _ends(self, edge: Generator) -> list[Generator]:
        if isinstance(self.space, SimplicialSet):
            return list(ends(self.space, edge))
        signs = self.space.boundary(1, edge)  # no edge of a picture is a loop
        return sorted(signs, key=signs.__getitem__)


@typed
def fundamental_group(space: ChainComplex, base_point: Generator = None) -> FundamentalGroup:
    """π₁ of a space or a picture: loops of edges, modulo the rims of the 2-cells.

    A space with several components needs a `base_point`, which is a vertex. For a picture any cell
    will do, such as the pixel (r, c) under its name (2r + 1, 2c + 1).

    >>> from kenzopy import projective_space, sphere_wedge, symmetric_group
    >>> plane = fundamental_group(projective_space(1, 3))
    >>> plane, plane.order, plane.abelianization
    (< a | a^2 >, 2, Z/2)
    >>> fundamental_group(sphere_wedge(1, 1)).count_homomorphisms(symmetric_group(3))
    36
    """
    simplices = simplices_of(space, "a fundamental group")
    if base_point is None and (count := space.homology(0).rank) > 1:
        raise HypothesisError(
            f"{space} has {count} components, so name a base point in one of them, "
            f"such as {shown(_own_vertex(space, simplices, None))}"
        )
    return _at_vertex(space, _own_vertex(space, simplices, base_point))


@kept
def _at_vertex(space: ChainComplex, vertex: Generator) -> FundamentalGroup:
    return FundamentalGroup(space, vertex)


def _own_vertex(space: ChainComplex, simplices: SimplicialSet, name: Generator) -> Generator:
    vertex = simplices.vertex(name)
    return vertex if simplices is space else next(iter(simplices.subdivision.f.images[0][vertex]))
