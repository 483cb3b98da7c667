"""Homotopy groups: the hypotheses that they need, and the general route to them."""

from ..algebra.routes import Route
from ..arguments import require_integer, typed
from ..lattices.groups import AbelianGroup
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..spaces.covers import require_connected, universal_cover
from ..spaces.loops import LoopGroup
from . import freudenthal, hilton, hopf, mixed_tower, spheres  # noqa: F401  (they offer their theorems)
from .covering import first_group, is_taken_as_simply_connected, require_finite_group
from .whitehead import whitehead_group


@typed
def homotopy_group(
    space: SimplicialSet, degree: int, *, assume_simply_connected: bool = False
) -> AbelianGroup:
    """π_n of a connected space or picture whose π₁ is finite, or whose construction tells it.

    π₁ itself is given wherever it is shown to be abelian; see also `fundamental_group`.

    >>> from kenzopy import projective_space, sphere
    >>> homotopy_group(sphere(2), 4), homotopy_group(projective_space(1, 3), 2)
    (Z/2, Z)
    """
    return homotopy_route(space, degree, assume_simply_connected).group().with_elements()


@typed
def homotopy_route(space: SimplicialSet, degree: int, assumed: bool = False) -> Route:
    """How π_n is found."""
    require_integer(degree, 0, "the degree of a homotopy group")
    if not (degree and isinstance(space, LoopGroup)):  # the components of a group are all alike
        require_connected(space)
        assumed = assumed and not space.homology(1)  # a word that is seen to be false is dropped
    if degree == 0:
        return Route("its being connected", AbelianGroup)
    return HOMOTOPY.route(space, HomotopyQuestion(degree, assumed))


@HOMOTOPY.general
def _whitehead_tower(space: SimplicialSet, question: HomotopyQuestion) -> Route:
    def group() -> AbelianGroup:
        require_connected(space)
        if question.degree == 1:
            return first_group(space, question)
        if is_taken_as_simply_connected(space, question):
            return whitehead_group(space, question.degree)
        require_finite_group(space)
        return whitehead_group(universal_cover(space), question.degree)

    return Route("the Whitehead tower and Hurewicz's theorem", group)
