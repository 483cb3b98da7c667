"""Fibrations: twisting operators and their total spaces."""

from kenzopy.spaces.fibrations import (
    TwistedProduct,
    TwistingOperator,
    hopf_twisting,
    total_space,
    universal_twisting,
)
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.catalogue import made
from ...bridge.declare import command, invoke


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
