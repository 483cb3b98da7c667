"""Kan's loop group and the classifying space undo each other, up to homotopy."""

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..spaces.classifying import ClassifyingSpace
from ..spaces.loops import LoopGroup


@HOMOLOGY.theorem(ClassifyingSpace, Cost.SMALLER_QUESTION)
def classifying_loops(space: ClassifyingSpace, question: HomologyQuestion) -> Route | None:
    """BΩX ≃ X, as the base X of a loop group is connected."""
    if not isinstance(space.group, LoopGroup):
        return None
    return same_as("the space that was looped", HOMOLOGY.route(space.group.space, question))


@HOMOTOPY.theorem(ClassifyingSpace, Cost.SMALLER_QUESTION)
def back_to_the_base(space: ClassifyingSpace, question: HomotopyQuestion) -> Route | None:
    if not isinstance(space.group, LoopGroup):
        return None
    base = space.group.space
    return same_as("the space that was looped", HOMOTOPY.route(base.original or base, question))


@HOMOLOGY.theorem(LoopGroup, Cost.SMALLER_QUESTION)
def looping_a_classifying_space(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    """ΩBG ≃ G."""
    if not isinstance(loops.space, ClassifyingSpace):
        return None
    return same_as("the group that was classified", HOMOLOGY.route(loops.space.group, question))
