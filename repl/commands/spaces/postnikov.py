"""Postnikov towers: the stages of a simply connected space, and its k-invariants."""

from functools import partial

from kenzopy.homotopy.postnikov import k_invariants, postnikov_map, postnikov_stage
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.cohomology import CohomologyClass

from ...bridge.catalogue import made
from ...bridge.declare import command
from ...bridge.generators import Dimension


@command("postnikov-stage")
def stage(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> SimplicialSet:
    """The space that has the homotopy groups of SPACE up to DEGREE, and none above.

    ASSUME-SIMPLY-CONNECTED is as in `homotopy-group`.

    > (homology (postnikov-stage (sphere 2) 3) 5)
    Homology in dimension 5 :
    Component Z/2Z
    """
    build = partial(postnikov_stage, assume_simply_connected=assume_simply_connected)
    return made("postnikov-stage", build, space, degree)


@command("postnikov-map")
def map_to_stage(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> SimplicialMap:
    """The simplicial morphism from SPACE to its `postnikov-stage` of this DEGREE.

    > (eq (trgt (postnikov-map (sphere 2) 3)) (postnikov-stage (sphere 2) 3))
    T
    """
    build = partial(postnikov_map, assume_simply_connected=assume_simply_connected)
    return made("postnikov-map", build, space, degree)


@command("k-invariants")
def invariants(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> list[CohomologyClass]:
    """The cohomology classes whose fibrations make the Postnikov stage of this DEGREE.

    They have degree DEGREE + 1 and live on the stage below. There is one for each summand of the
    homotopy group, with that summand as its coefficients.

    > (length (k-invariants (sphere-wedge 2 2) 3))
    3
    """
    return k_invariants(space, degree, assume_simply_connected=assume_simply_connected)
