"""Fibrations: twisting operators and their total spaces."""

from kenzopy.groups.discrete import Group
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.fibrations import (
    TwistedProduct,
    TwistingOperator,
    hopf_twisting,
    total_space,
    universal_twisting,
)
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.catalogue import made
from ...bridge.declare import Positive, command, invoke, wrong_type


@command("hopf-fibration")
def circle_bundle(euler_number: int) -> TwistingOperator:
    """The twisting operator of the circle bundle over the 2-sphere with this EULER-NUMBER.

    > (homology (fibration-total (hopf-fibration 5)) 1)
    Homology in dimension 1 :
    Component Z/5Z
    """
    invoke("sphere", 2)
    invoke("k-z-1")
    return made("hopf-fibration", hopf_twisting, euler_number)


@command("smgr-fibration")
def universal_bundle(group: SimplicialGroup) -> TwistingOperator:
    """The twisting operator from the classifying space of GROUP, whose total space is contractible.

    > (? (smgr-fibration (k-z 1)) 2 (gbar 2 0 '(7) 0 '()))
    <AbSm - (7)>
    """
    invoke("classifying-space", group)
    return made("smgr-fibration", universal_twisting, group)


@command("fibration-total")
def total(fibration: TwistingOperator) -> TwistedProduct:
    """The total space of a twisting operator. Its simplices are `crpr`s with the base first.

    > (homology (fibration-total (hopf-fibration 1)) 3)
    Homology in dimension 3 :
    Component Z
    """
    return made("fibration-total", total_space, fibration)


@command("univ-fbrt-tw")
def eilenberg_maclane_bundle(group: Group, degree: Positive) -> TwistingOperator:
    """The twisting operator K(GROUP,DEGREE) -> K(GROUP,DEGREE-1) of the universal bundle.

    > (homology (fibration-total (univ-fbrt-tw (cyclicgroup 3) 2)) 2)
    Homology in dimension 2 :
    """
    fibre = invoke("k-g", group, degree - 1)
    if not isinstance(fibre, SimplicialGroup):
        raise wrong_type(group, "an abelian group")
    return universal_bundle(fibre)


@command("loop-fbr")
def path_fibration(space: SimplicialSet) -> TwistingOperator:
    """The twisting operator from SPACE to its loop group, whose total space is contractible.

    > (homology (fibration-total (loop-fbr (sphere 3))) 3)
    Homology in dimension 3 :
    """
    return made("loop-fbr", lambda x: invoke("loop-space", x).paths.twist, space)


@command("twop-incl")
def fibre_inclusion(fibration: TwistingOperator) -> SimplicialMap:
    """The inclusion of the fibre in the total space, over the base point.

    > (? (twop-incl (hopf-fibration 3)) 1 '(7))
    <AbSm - <CrPr 0 * - (7)>>
    """
    return made("twop-incl", lambda twist: total(twist).fibre_inclusion, fibration)
