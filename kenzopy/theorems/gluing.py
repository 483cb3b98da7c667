"""The homology of suspensions, wedges, smash products and joins, from that of their parts."""

from collections.abc import Callable
from functools import cache, partial

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route
from ..lattices.groups import AbelianGroup, direct_sum_of_groups, kunneth_sum
from ..simplicial.gluing import Join, SmashProduct, Suspension, Wedge
from ..simplicial.sets import SimplicialSet

Graded = Callable[[int], AbelianGroup]


def _reduced_homology(space: SimplicialSet, n: int) -> AbelianGroup:
    if n:
        return space.homology(n) if n > 0 else AbelianGroup()
    return AbelianGroup.from_multiplicities({0: space.homology(0).rank - 1})


def _from_reduced(name: str, question: HomologyQuestion, reduced: Graded) -> Route:
    return question.from_integral(name, lambda n: reduced(n) + AbelianGroup([0] * (n == 0)))


def _are_pointed(*spaces: SimplicialSet) -> bool:
    return all(space.has_cell(0, space.base_point) for space in spaces)


@HOMOLOGY.theorem(Suspension, Cost.SMALLER_QUESTION)
def suspended(space: Suspension, question: HomologyQuestion) -> Route | None:
    if not _are_pointed(space.space):
        return None
    name = "the homology of the suspended space, one degree lower"
    return _from_reduced(name, question, lambda n: _reduced_homology(space.space, n - 1))


@HOMOLOGY.theorem(Wedge, Cost.SMALLER_QUESTION)
def wedged(space: Wedge, question: HomologyQuestion) -> Route:
    def reduced(n: int) -> AbelianGroup:
        return direct_sum_of_groups(_reduced_homology(factor, n) for factor in space.factors)

    return _from_reduced("the homology of the two summands", question, reduced)


@HOMOLOGY.theorem(SmashProduct | Join, Cost.SMALLER_QUESTION)
def smashed(space: SmashProduct | Join, question: HomologyQuestion) -> Route | None:
    """Künneth's formula in reduced homology. A join is the suspension of the smash product."""
    if not _are_pointed(*space.factors):
        return None
    first, second = (cache(partial(_reduced_homology, factor)) for factor in space.factors)

    def pairs(n: int) -> list[tuple[AbelianGroup, AbelianGroup]]:
        """The lower degree is the cheaper, and where its group is zero the other is not needed."""
        degrees = (p for p in range(n + 1) if (first(p) if 2 * p <= n else second(n - p)))
        return [(first(p), second(n - p)) for p in degrees]

    def reduced(degree: int) -> AbelianGroup:
        return kunneth_sum(pairs, degree - isinstance(space, Join))

    return _from_reduced("Künneth's formula for reduced homology", question, reduced)
