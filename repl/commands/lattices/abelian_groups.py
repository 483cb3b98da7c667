"""Abelian groups: their summands, generators and coordinates, and their arithmetic."""

from typing import Any

from kenzopy.algebra.chains import Chain
from kenzopy.lattices.groups import AbelianGroup

from ...bridge.declare import command
from ...bridge.generators import Expecting


@command("group-orders")
def group_orders(group: AbelianGroup) -> list[int]:
    """The invariant factors of GROUP, each dividing the next, and then 0 for each Z.

    > (group-orders (homology-group (crts-prdc (moore 2 1) (sphere 1)) 1))
    (2 0)
    """
    return list(group.orders)


@command("group-multiplicities")
def group_multiplicities(group: AbelianGroup) -> list[list[int]]:
    """Each order of `group-orders` with its number of summands, however many those are.

    > (group-multiplicities (homology-group (k-pi-n '(2 2 0) 1) 1))
    ((2 2) (0 1))
    """
    return [list(run) for run in group.multiplicities.items()]


@command("group-gnrts")
def generators(group: AbelianGroup) -> list[Any]:
    """A cycle or a cohomology class for each entry of the `group-orders` of GROUP.

    > (mapcar #'cmbn-list (group-gnrts (homology-group (moore 3 2) 2)))
    (((1 . M2)))
    """
    return group.generators


@command("group-coordinates")
def coordinates(group: AbelianGroup, cycle: Chain) -> list[int]:
    """The class of CYCLE in the `group-gnrts` of a homology GROUP, modulo their orders.

    > (group-coordinates (homology-group (moore 3 2) 2) (cmbn 2 5 'm2))
    (2)
    """
    with Expecting(cycle, "the complex of this group", cycle.degree):
        return group.coordinates(cycle)


@command("group-sum")
def direct_sum(first: AbelianGroup, second: AbelianGroup) -> AbelianGroup:
    """The direct sum of two abelian groups.

    > (group-sum (homology-group (moore 2 2) 2) (homology-group (moore 3 2) 2))
    Z/6
    """
    return first + second


@command("group-tensor")
def tensor(first: AbelianGroup, second: AbelianGroup) -> AbelianGroup:
    """The tensor product of two abelian groups.

    > (group-tensor (homology-group (moore 4 2) 2) (homology-group (moore 6 2) 2))
    Z/2
    """
    return first.tensor(second)


@command("group-tor")
def tor(first: AbelianGroup, second: AbelianGroup) -> AbelianGroup:
    """The torsion product of two abelian groups.

    > (group-tor (homology-group (moore 4 2) 2) (homology-group (sphere 2) 2))
    0
    """
    return first.tor(second)
