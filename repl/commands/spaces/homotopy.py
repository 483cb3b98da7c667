"""Homotopy: the groups, and the steps of a Whitehead tower."""

from functools import partial
from typing import Any

from kenzopy.algebra.morphisms import Morphism
from kenzopy.homotopy.groups import homotopy_group
from kenzopy.homotopy.whitehead import fundamental_class, whitehead_twisting
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.cohomology import CohomologyClass
from kenzopy.spaces.fibrations import TwistingOperator

from ...bridge.catalogue import built, made, origin
from ...bridge.declare import LispError, brief, command, invoke, session
from ...bridge.generators import Dimension
from ...bridge.groups import Cochains, Modulus, print_group


@command("homotopy-group")
def group(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> AbelianGroup:
    """The homotopy group of one DEGREE of a connected SPACE or picture, as a value.

    The fundamental group has to be abelian for degree 1. Above that it has to be finite, unless
    the construction tells the answer. No algorithm always decides this: if H_1 is zero and you
    know that the fundamental group is trivial, give ASSUME-SIMPLY-CONNECTED.

    > (homotopy-group (sphere 3) 4)
    Z/2
    """
    return homotopy_group(space, degree, assume_simply_connected=assume_simply_connected)


@command("homotopy")
def homotopy(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> None:
    """Print the group that `homotopy-group` gives.

    > (homotopy (moore 2 2) 3)
    Homotopy in dimension 3 :
    Component Z/4Z
    """
    found = group(space, degree, assume_simply_connected=assume_simply_connected)
    print_group(f"Homotopy in dimension {degree} :", found)


@command("homotopy-list")
def homotopy_orders(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> list[int]:
    """The orders of the summands of a homotopy group. As in Kenzo, 1 stands for Z here.

    > (homotopy-list (sphere 2) 3)
    (1)
    """
    found = group(space, degree, assume_simply_connected=assume_simply_connected)
    return [order or 1 for order in found.orders]


@command("chml-clss")
def first_class(space: SimplicialSet, degree: Dimension) -> Morphism:
    """The class that is 1 on the first generator of the homology in DEGREE, and 0 on the others.

    It is a morphism from `(echcm SPACE)` to `(z-chcm)`. Torsion comes first, and for a generator of
    order m it is a cocycle only modulo m.

    > (cmbn-list (? (chml-clss (sphere 2) 2) 2 's2))
    ((1 . :Z-GNRT))
    """

    def build() -> Morphism:
        found = fundamental_class(space, degree)
        cochain = found.as_morphism()
        session().state(Cochains)[cochain] = space, found.modulus
        return cochain

    # A class belongs to the effective homology of the moment, which `kill-epi` replaces.
    return built(space.effective_homology, origin("chml-clss", space, degree), build)


def _whitehead(modulus: int, space: SimplicialSet, given: Any) -> TwistingOperator:
    if isinstance(given, Morphism):
        found = CohomologyClass.of_morphism(space, given, modulus)
    elif given.space.simplices is space:
        found = given.modulo(modulus)
    else:
        raise LispError(f"the class {brief(given)} does not live on {brief(space)}")
    twist = whitehead_twisting(found)
    # The fibre enters the catalogue as its own command would make it.
    if modulus in (0, 2):
        invoke("k-z2" if modulus else "k-z", found.degree - 1)
    else:
        invoke("k-zp", modulus, found.degree - 1)
    return twist


@command("z-whitehead")
def integer_whitehead(space: SimplicialSet, class_: Morphism | CohomologyClass) -> TwistingOperator:
    """The fibration with fibre K(Z,n-1) that kills an integral CLASS of degree n.

    > (def cover (fibration-total (z-whitehead (sphere 3) (chml-clss (sphere 3) 3))))
    > (homology cover 4)
    Homology in dimension 4 :
    Component Z/2Z
    """
    return made("z-whitehead", partial(_whitehead, 0), space, class_)


@command("z2-whitehead")
def binary_whitehead(space: SimplicialSet, class_: Morphism | CohomologyClass) -> TwistingOperator:
    """The fibration with fibre K(Z/2,n-1) that kills a CLASS of degree n modulo 2.

    > (def cover (fibration-total (z2-whitehead (moore 2 2) (chml-clss (moore 2 2) 2))))
    > (homology cover 3)
    Homology in dimension 3 :
    Component Z/4Z
    """
    return made("z2-whitehead", partial(_whitehead, 2), space, class_)


@command("zp-whitehead")
def cyclic_whitehead(
    order: Modulus, space: SimplicialSet, class_: Morphism | CohomologyClass
) -> TwistingOperator:
    """The fibration with fibre K(Z/ORDER,n-1) that kills a CLASS of degree n modulo ORDER.

    > (def space (moore 3 2))
    > (def class (first (cohomology-gnrts space 2 :coefficients 3)))
    > (homology (fibration-total (zp-whitehead 3 space class)) 3)
    Homology in dimension 3 :
    Component Z/3Z
    """
    return made("zp-whitehead", _whitehead, order, space, class_)
