"""Hopf's splitting: π_n ΣG = π_n Σ(G ∧ G) ⊕ π_{n-1} G, for a connected H-space G.

Hopf's construction G → G * G → ΣG is a fibration whose fibre contracts in the total space.
"""

from ..algebra.routes import Cost, Route, sum_of
from ..simplicial.gluing import Suspension, smash_product, suspension
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.reduced_models import reduced_model
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import ProjectiveSpace, sphere
from ..spaces.simplicial_groups import SimplicialGroup


def _same_homotopy(space: SimplicialSet) -> SimplicialSet | None:
    """For a connected H-space, a space that has its homotopy groups from π₂ on."""
    if isinstance(space, SimplicialGroup):
        return space if space.is_reduced() else None
    if isinstance(space, ProjectiveSpace) and space.start == 1:
        top = space.extent.stop() - 1
        return sphere(top) if top in (3, 7) else None  # unit quaternions or octonions, up to sign
    return None


@HOMOTOPY.theorem(Suspension, Cost.SMALLER_QUESTION)
def hopf(space: Suspension, question: HomotopyQuestion) -> Route | None:
    n, group = question.degree, space.space
    if n < 4 or (cover := _same_homotopy(group)) is None:
        return None
    fibre = HOMOTOPY.route(cover, HomotopyQuestion(n - 1))
    if fibre.needs_general and not cover.is_simply_connected():
        return None
    join = suspension(reduced_model(smash_product(group, group)))
    routes = [HOMOTOPY.route(join, HomotopyQuestion(n)), fibre]
    return sum_of("Hopf's splitting of the suspension of an H-space", routes)
