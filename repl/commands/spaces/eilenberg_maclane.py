"""Eilenberg-MacLane spaces: K(G,n) for each kind of group."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.groups.discrete import Group
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.classifying import classifying_space
from kenzopy.spaces.eilenberg_maclane import eilenberg_maclane_space

from ...bridge.catalogue import catalogue, made
from ...bridge.declare import Natural, Positive, command, invoke, make_list


@command("k-z-1")
def integer_nerve() -> SimplicialSet:
    """K(Z,1). An n-simplex is a list of n integers other than 0.

    > (face (k-z-1) 1 2 '(4 5))
    <AbSm - (9)>
    """
    return made("k-z-1", lambda: eilenberg_maclane_space(0, 1))


@command("circle")
def circle() -> ChainComplex:
    """The chain complex of the circle, to which K(Z,1) reduces.

    > (basis (circle) 1)
    (S1)
    """
    return made("circle", lambda: eilenberg_maclane_space(0, 1).constructed_homology.effective)


@command("k-z2-1")
def binary_nerve() -> Any:
    """K(Z/2,1), which is `(r-proj-space)`. Its n-simplex is the integer n.

    > (basis (k-z2-1) 3)
    (3)
    """
    catalogue().has_binary_group = True
    return invoke("r-proj-space")


@command("k-g-1")
def nerve(group: Group) -> SimplicialSet:
    """K(GROUP,1). An n-simplex is a list of n elements other than the identity.

    > (homology (k-g-1 (alternatinggroup 4)) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return made("k-g-1", lambda group: eilenberg_maclane_space(group, 1), group)


@command("k-zp-1")
def cyclic_nerve(order: Positive) -> SimplicialSet:
    """K(Z/ORDER,1).

    > (homology (k-zp-1 6) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return nerve(invoke("cyclicgroup", order))


def _delooped(space: Any, group: int | Group, degree: int) -> SimplicialSet:
    """K(group, degree), with each space on the way from K(group, 1) in the catalogue."""
    result = eilenberg_maclane_space(group, degree)
    for _ in range(degree - 1):
        space = made("classifying-space", classifying_space, space)
    return result


@command("k-z")
def integer_space(degree: Positive) -> SimplicialSet:
    """The Eilenberg-MacLane space K(Z,DEGREE).

    > (homology (k-z 3) 7)
    Homology in dimension 7 :
    Component Z/3Z
    """
    return _delooped(integer_nerve(), 0, degree)


@command("k-z2")
def binary_space(degree: Positive) -> SimplicialSet:
    """K(Z/2,DEGREE).

    > (homology (k-z2 2) 4)
    Homology in dimension 4 :
    Component Z/4Z
    """
    return _delooped(binary_nerve(), 2, degree)


@command("k-g-0")
def discrete(group: Group) -> SimplicialSet:
    """K(GROUP,0), the discrete simplicial group, whose vertices are the elements.

    > (basis (k-g-0 (cyclicgroup 3)) 0)
    (0 1 2)
    """
    return made("k-g-0", lambda group: eilenberg_maclane_space(group, 0), group)


@command("k-g")
def group_space(group: Group, degree: Natural) -> SimplicialSet:
    """K(GROUP,DEGREE). Above degree 1 the group must be abelian.

    > (homology (k-g (cyclicgroup 3) 2) 4)
    Homology in dimension 4 :
    Component Z/3Z
    """
    return _delooped(nerve(group), group, degree) if degree else discrete(group)


@command("k-zp")
def cyclic_space(order: Positive, degree: Natural) -> SimplicialSet:
    """K(Z/ORDER,DEGREE), for any order.

    > (homology (k-zp 6 2) 4)
    Homology in dimension 4 :
    Component Z/12Z
    """
    return group_space(invoke("cyclicgroup", order), degree)


@command("k-pi-n")
def abelian_space(
    orders: list[Natural] | Natural | AbelianGroup, degree: Positive
) -> SimplicialSet:
    """K(A,DEGREE), where A is the sum of the cyclic groups of these ORDERS, and 0 means Z.

    ORDERS may also be one order, or a group from `homology-group` or `homotopy-group`.

    > (homology (k-pi-n '(0 2 4) 2) 2)
    Homology in dimension 2 :
    Component Z/2Z
    Component Z/4Z
    Component Z
    """
    if isinstance(orders, AbelianGroup):
        orders = [*orders.torsion, *[0] * orders.rank]
    listed = orders if isinstance(orders, list) else [orders]
    return made(
        "k-pi-n", lambda *_: eilenberg_maclane_space(listed, degree), make_list(listed), degree
    )
