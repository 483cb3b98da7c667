"""When cycles say the same about homology."""

from collections.abc import Sequence
from math import gcd, lcm

from ..lattices.groups import AbelianGroup
from ..lattices.homomorphisms import quotient
from .chains import Chain
from .complexes import ChainComplex


def same_class_up_to_sign(complex: ChainComplex, first: Chain, second: Chain) -> bool:
    """Whether two cycles have the same class or opposite classes, and these are not zero."""
    coordinates = complex.homology(first.degree).coordinates
    one = coordinates(first)
    return any(one) and one in (coordinates(second), coordinates(-second))


def _cyclic_and_quotient(
    group: AbelianGroup, cycles: Sequence[Chain]
) -> tuple[AbelianGroup, AbelianGroup] | None:
    """The sum of the cyclic groups of the classes, and the group modulo them; None if one is 0."""
    classes = [group.coordinates(cycle) for cycle in cycles]
    if not all(map(any, classes)):
        return None
    orders = [lcm(*(m // gcd(m, k) for m, k in zip(group.orders, each) if k)) for each in classes]
    return AbelianGroup(orders), quotient(group, cycles)


def generate_alike(complex: ChainComplex, first: Sequence[Chain], second: Sequence[Chain]) -> bool:
    """Whether two lists of cycles of one degree could be the same summands of two decompositions.

    Their orders must make the same group, and so must the homology modulo each list. So if the
    first list gives one generator for each summand of the homology, the second does too.
    """
    group = complex.homology(first[0].degree)
    one = _cyclic_and_quotient(group, first)
    return one is not None and one == _cyclic_and_quotient(group, second)
