"""Homology: the groups and their generators."""

import kenzopy
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.groups import AbelianGroup

from ...bridge.declare import Values, command, session
from ...bridge.generators import Combination, Degree
from ...bridge.groups import Asked, Modulus, cycles, print_degree, print_group


@command("homology")
def homology(
    complex: ChainComplex, degree: Degree, end: Degree | None = None, *, coefficients: Modulus = 0
) -> None:
    """Print the homology group of one DEGREE, or those from DEGREE to END - 1.

    A group with over 10,000 finite summands has one line for each order, such as
    `Component (Z/2Z)^20000`.

    > (homology (moore 2 2) 2 4)
    Homology in dimension 2 :
    Component Z/2Z
    Homology in dimension 3 :
    > (homology (moore 2 2) 3 :coefficients 2)
    Homology in dimension 3 :
    Component Z/2Z
    """
    for n in range(degree, degree + 1 if end is None else end):
        print_degree("Homology", n, homology_group(complex, n, coefficients=coefficients), complex)


@command("homology-group")
def homology_group(
    complex: ChainComplex, degree: Degree, *, coefficients: Modulus = 0
) -> AbelianGroup:
    """The homology group of one DEGREE, as a value. EQUAL tells isomorphic groups.

    > (homology-group (loop-space (sphere 3) 2) 4)
    Z/6
    """
    group = complex.homology(degree, coefficients)
    session().state(Asked).add(complex)
    return group


@command("homology-gnrts")
def homology_generators(
    complex: ChainComplex, degree: Degree, *, coefficients: Modulus = 0
) -> list[Combination]:
    """One cycle of COMPLEX itself for each component of its homology in DEGREE.

    > (mapcar #'cmbn-list (homology-gnrts (k-z 1) 1))
    (((1 1)))
    """
    return cycles(homology_group(complex, degree, coefficients=coefficients), complex)


@command("chcm-homology")
def own_homology(complex: ChainComplex, degree: Degree) -> Values:
    """Print a homology group, computed from the basis of COMPLEX and not its effective homology.

    > (chcm-homology (crts-prdc (sphere 1) (sphere 1)) 1)
    Homology in dimension 1 :
    Component Z
    Component Z
    """
    print_degree("Homology", degree, complex.own_homology.group(degree), complex)
    return Values()


@command("chcm-homology-gen")
def own_generators(complex: ChainComplex, degree: Degree) -> list[Combination]:
    """Print the group as `chcm-homology` does, and return one cycle for each component.

    > (mapcar #'cmbn-list (chcm-homology-gen (moore 2 2) 2))
    Homology in dimension 2 :
    Component Z/2Z
    (((1 . M2)))
    """
    group = complex.own_homology.group(degree)
    print_group(f"Homology in dimension {degree} :", group, complex)
    return cycles(group, complex)


@command("euler-characteristic")
def euler_characteristic(complex: ChainComplex) -> int:
    """The alternating sum of the Betti numbers of COMPLEX.

    > (euler-characteristic (surface 3))
    -4
    """
    return kenzopy.euler_characteristic(complex)
