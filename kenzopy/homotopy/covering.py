"""What comes before a tower: π₁, the universal cover, and a small model of a large space."""

from ..algebra.routes import Cost, Route, kept, same_as
from ..errors import HypothesisError
from ..groups.words import is_proper_power
from ..lattices.groups import AbelianGroup
from ..simplicial.folding import folded
from ..simplicial.fundamental_group import fundamental_group
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.reduced_models import reduced_model
from ..simplicial.sets import SimplicialSet
from ..spaces.covers import finite_order, universal_cover
from ..spaces.nerves import Nerve

_ADVICE = "; if you know that it is trivial, say so with the option to assume simple connectivity"


def is_taken_as_simply_connected(space: SimplicialSet, question: HomotopyQuestion) -> bool:
    return not space.homology(1) if question.assumed else space.is_simply_connected()


def require_finite_group(space: SimplicialSet) -> None:
    try:
        finite_order(space)
    except HypothesisError as error:
        advice = _ADVICE * (not space.homology(1))
        verdict = "could not be shown to be" if advice else "is not"
        raise HypothesisError(
            f"{space} {verdict} simply connected, and no theorem gives its higher homotopy groups: "
            f"{error}{advice}"
        ) from None


def first_group(space: SimplicialSet, question: HomotopyQuestion) -> AbelianGroup:
    """π₁ = H₁, if it is shown to be abelian."""
    if space.has_abelian_fundamental_group() or is_taken_as_simply_connected(space, question):
        return space.homology(1)
    if isinstance(space, Nerve):
        raise HypothesisError(f"the fundamental group of {space} is {space.group}, not abelian")
    group = fundamental_group(space)
    if not group.is_abelian:
        verdict = "could not be shown to be" if group.is_abelian is None else "is not"
        advice = _ADVICE * (group.is_abelian is None and not space.homology(1))
        raise HypothesisError(
            f"the fundamental group {group} of {space} {verdict} abelian, so it is given only "
            f"as a presentation: ask for the fundamental group itself{advice}"
        )
    return space.homology(1)


@kept
def small_cover(space: SimplicialSet) -> SimplicialSet:
    """A space of the homotopy type of the universal cover. The base is folded first."""
    if space.is_simply_connected():
        return space
    finite_order(space)
    return universal_cover(folded(space) if space.is_finite else space)


@HOMOTOPY.theorem(Nerve, Cost.FORMULA)
def nerve_of_a_group(space: Nerve, question: HomotopyQuestion) -> Route | None:
    return Route("the definition of K(G,1)", AbelianGroup) if question.degree > 1 else None


def _is_aspherical(space: SimplicialSet) -> bool:
    """Whether it is a 2-complex with the group and the Euler characteristic of an aspherical one.

    The complex of a presentation is aspherical if it has no relator, or one that is no proper power
    (Lyndon). Then π₂ of the space is stably free of rank 0 over the group ring, and so it is zero.
    """
    if not space.has_dimension_at_most(2):
        return False
    group = fundamental_group(space)
    if len(group.relators) > 1 or any(map(is_proper_power, group.relators)):
        return False
    return space.homology(2).rank - space.homology(1).rank == len(group.relators) - group.count


@HOMOTOPY.theorem(SimplicialSet, Cost.MODEL)
def covering(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    """From degree 2 on, a space has the homotopy groups of its universal cover."""
    if question.degree < 2 or not space.is_connected():
        return None
    if is_taken_as_simply_connected(space, question):
        return None
    if _is_aspherical(space):
        return Route("its being an aspherical complex of dimension at most 2", AbelianGroup)
    try:
        cover = small_cover(space)
    except HypothesisError:  # the general route says why
        return None
    return same_as("its universal cover", HOMOTOPY.route(cover, question))


@HOMOTOPY.theorem(SimplicialSet, Cost.MODEL)
def shrinking(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    if not space.is_finite or space.is_reduced(1) or not space.is_simply_connected():
        return None
    model = reduced_model(space, question.degree)
    return (
        same_as("a smaller model", HOMOTOPY.route(model, question)) if model is not space else None
    )
