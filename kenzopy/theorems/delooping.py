"""Kan's loop group and the classifying space undo each other, up to homotopy."""

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..spaces.classifying import ClassifyingSpace
from ..spaces.simplicial_groups import SimplicialGroup


@HOMOLOGY.theorem(ClassifyingSpace, Cost.SMALLER_QUESTION)
def classifying_loops(space: ClassifyingSpace, question: HomologyQuestion) -> Route | None:
    """BΩX ≃ X, as the base X of a loop group is connected."""
    if (base := space.group.looped) is None:
        return None
    return same_as("the space that was looped", HOMOLOGY.route(base, question))


@HOMOTOPY.theorem(ClassifyingSpace, Cost.SMALLER_QUESTION)
def back_to_the_base(space: ClassifyingSpace, question: HomotopyQuestion) -> Route | None:
    if (base := space.group.looped) is None:
        return None
    return same_as("the space that was looped", HOMOTOPY.route(base.original or base, question))


@HOMOLOGY.theorem(SimplicialGroup, Cost.SMALLER_QUESTION)
def looping_a_classifying_space(loops: SimplicialGroup, question: HomologyQuestion) -> Route | None:
    """ΩBG ≃ G."""
    if not isinstance(loops.looped, ClassifyingSpace):
        return None
    return same_as("the group that was classified", HOMOLOGY.route(loops.looped.group, question))
