"""What the homology of a simply connected space says about its homotopy type."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..algebra.routes import Cost, Route
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import FiniteSet, moore_space, sphere
from ..spaces.fibrations import TwistedProduct
from .covering import is_taken_as_simply_connected


class Moore(NamedTuple):
    """The Moore space M(Z/order, dimension), which is a sphere for the order 0."""

    order: int
    dimension: int

    @property
    def space(self) -> SimplicialSet:
        return moore_space(*self) if self.order else sphere(self.dimension)


def degrees_between(space: SimplicialSet, first: int, last: int) -> Iterable[int]:
    """The degrees in these bounds, both included, in which the space may have homology."""
    known = (space.effective_complex if isinstance(space, TwistedProduct) else space).degrees
    degrees = range(first, last + 1 if known is None else min(last + 1, known.stop))
    return filter(space.basis, degrees) if isinstance(space, FiniteSet) else degrees


def first_degree(space: SimplicialSet, question: HomotopyQuestion) -> int | None:
    """The degree of the first homotopy group, or the question's if there is none before it.

    It is None unless the space is shown to be simply connected, or the user has said so.
    """
    if not is_taken_as_simply_connected(space, question):
        return None
    degrees = degrees_between(space, 2, question.degree - 1)
    return next((k for k in degrees if space.homology(k)), question.degree)


@HOMOTOPY.theorem(SimplicialSet, Cost.RECOGNITION)
def hurewicz(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    """The first homotopy group of a simply connected space is its first homology group."""
    if first_degree(space, question) != question.degree:
        return None
    return Route("Hurewicz's theorem", lambda: space.homology(question.degree).with_elements())


def moore_summands(space: SimplicialSet, question: HomotopyQuestion) -> Counter[Moore] | None:
    """A wedge of Moore spaces that has the same π_n, if the homology shows one and n > c.

    Let H_c be the first homology group. Every class of H_c and of H_{c+1} comes from a sphere. So
    if H_{c+1} is free and no other group follows up to H_{n+1}, a wedge maps to the space by an
    isomorphism on all these groups, and hence on π_n.
    """
    c = first_degree(space, question)
    if c is None or c == question.degree or space.homology(c + 1).torsion_subgroup:
        return None
    if any(map(space.homology, degrees_between(space, c + 2, question.degree + 1))):
        return None
    return Counter(
        {
            Moore(order, k): count
            for k in (c, c + 1)
            for order, count in space.homology(k).multiplicities.items()
        }
    )


def as_moore_space(space: SimplicialSet, question: HomotopyQuestion) -> Moore | None:
    """The same if the wedge has one summand."""
    summands = moore_summands(space, question)
    return next(iter(summands)) if summands and summands.total() == 1 else None
