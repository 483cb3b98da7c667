"""Homotopy groups: the hypotheses that they need, and the general route to them."""

from ..algebra.routes import Route
from ..arguments import typed
from ..errors import HypothesisError
from ..lattices.groups import AbelianGroup
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import require_integer
from . import freudenthal, hilton, hopf, mixed, spheres  # noqa: F401  (they offer their theorems)
from .whitehead import whitehead_group


def _require_simply_connected(space: SimplicialSet, assumed: bool) -> None:
    if first := space.homology(1):
        raise HypothesisError(f"{space} is not simply connected: H_1 is {first}")
    if not (assumed or space.is_simply_connected()):
        raise HypothesisError(
            f"H_1 of {space} is zero, but its fundamental group could not be shown to be trivial; "
            "if you know that it is, say so with the option to assume simple connectivity"
        )


@typed
def homotopy_group(
    space: SimplicialSet, degree: int, *, assume_simply_connected: bool = False
) -> AbelianGroup:
    """π_n of a simply connected space with effective homology, as H_n of its (n-1)-connected cover.

    π₁ itself is given wherever it is known to be abelian.

    >>> from kenzopy import sphere
    >>> homotopy_group(sphere(2), 4)
    Z/2
    """
    return homotopy_route(space, degree, assume_simply_connected).group().with_elements()


@typed
def homotopy_route(space: SimplicialSet, degree: int, assumed: bool = False) -> Route:
    """How π_n is found."""
    require_integer(degree, 0, "the degree of a homotopy group")
    if (components := space.homology(0).rank) != 1:
        raise HypothesisError(f"{space} is not connected: it has {components} components")
    if degree == 0:
        return Route("its being connected", AbelianGroup)
    return HOMOTOPY.route(space, HomotopyQuestion(degree, assumed))


@HOMOTOPY.general
def _whitehead_tower(space: SimplicialSet, question: HomotopyQuestion) -> Route:
    def group() -> AbelianGroup:
        if question.degree > 1 or not space.has_abelian_fundamental_group():
            _require_simply_connected(space, question.assumed)
        return whitehead_group(space, question.degree)

    return Route("the Whitehead tower and Hurewicz's theorem", group)
