"""Whitehead towers and homotopy groups."""

from functools import partial
from typing import Any

from kenzopy.algebra.morphisms import Morphism
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.cohomology import CohomologyClass
from kenzopy.spaces.eilenberg_maclane import fundamental_cocycle, fundamental_simplex
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.homotopy import fundamental_class, homotopy_group, whitehead_twisting

from ..bridge.catalogue import built, made, origin
from ..bridge.declare import LispError, Positive, brief, command, session
from ..bridge.generators import Dimension, thaw
from .cohomology import Cochains
from .homology import Modulus, chosen_models, print_group
from .simplicial_groups import binary_space, cyclic_space, integer_space

TOPIC = "homotopy"


@command("homotopy-group", topic=TOPIC)
def group(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> AbelianGroup:
    """The homotopy group of one DEGREE of a simply connected SPACE, as a value.

    No algorithm always decides simple connectivity. If H_1 is zero but the fundamental group is
    not shown to be trivial, there is no answer unless ASSUME-SIMPLY-CONNECTED is true.

    > (homotopy-group (sphere 3) 4)
    Z/2
    """
    with chosen_models():
        return homotopy_group(space, degree, assume_simply_connected=assume_simply_connected)


@command("homotopy", topic=TOPIC)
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


@command("homotopy-list", topic=TOPIC)
def homotopy_orders(
    space: SimplicialSet, degree: Dimension, *, assume_simply_connected: bool = False
) -> list[int]:
    """The orders of the summands of a homotopy group. As in Kenzo, 1 stands for Z here.

    > (homotopy-list (sphere 2) 3)
    (1)
    """
    found = group(space, degree, assume_simply_connected=assume_simply_connected)
    return [order or 1 for order in found.orders]


@command("chml-clss", topic=TOPIC)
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
    elif given.space is space:
        found = given.modulo(modulus)
    else:
        raise LispError(f"the class {brief(given)} does not live on {brief(space)}")
    twist = whitehead_twisting(found)
    # The fibre enters the catalogue as its own command would make it.
    fibre = {0: integer_space, 2: binary_space}.get(modulus, partial(cyclic_space, modulus))
    fibre(found.degree - 1)
    return twist


@command("z-whitehead", topic=TOPIC)
def integer_whitehead(space: SimplicialSet, class_: Morphism | CohomologyClass) -> TwistingOperator:
    """The fibration with fibre K(Z,n-1) that kills an integral CLASS of degree n.

    > (def cover (fibration-total (z-whitehead (sphere 3) (chml-clss (sphere 3) 3))))
    > (homology cover 4)
    Homology in dimension 4 :
    Component Z/2Z
    """
    return made("z-whitehead", partial(_whitehead, 0), space, class_)


@command("z2-whitehead", topic=TOPIC)
def binary_whitehead(space: SimplicialSet, class_: Morphism | CohomologyClass) -> TwistingOperator:
    """The fibration with fibre K(Z/2,n-1) that kills a CLASS of degree n modulo 2.

    > (def cover (fibration-total (z2-whitehead (moore 2 2) (chml-clss (moore 2 2) 2))))
    > (homology cover 3)
    Homology in dimension 3 :
    Component Z/4Z
    """
    return made("z2-whitehead", partial(_whitehead, 2), space, class_)


@command("zp-whitehead", topic=TOPIC)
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


def _fundamental(name: str, space: SimplicialSet, order: int, degree: int) -> Morphism:
    cochain = made(name, lambda degree: fundamental_cocycle(order, degree), degree)
    session().state(Cochains)[cochain] = space, order
    return cochain


@command("k-z-fundamental-class", topic=TOPIC)
def integer_class(degree: Positive) -> Morphism:
    """The fundamental cocycle of K(Z,DEGREE), as a morphism from that space to `(z-chcm)`.

    > (cmbn-list (? (k-z-fundamental-class 2) 2 (z-fundamental-gmsm 2 5)))
    ((5 . :Z-GNRT))
    """
    return _fundamental("k-z-fundamental-class", integer_space(degree), 0, degree)


@command("k-z2-fundamental-class", topic=TOPIC)
def binary_class(degree: Positive) -> Morphism:
    """The fundamental cocycle of K(Z/2,DEGREE), as a morphism from that space to `(z-chcm)`.

    > (coordinates (sq 1 (k-z2-fundamental-class 2)))
    (1)
    """
    return _fundamental("k-z2-fundamental-class", binary_space(degree), 2, degree)


def _simplex(order: int, degree: int, value: int) -> Any:
    mask, core = fundamental_simplex(order, degree, value)
    if mask:
        raise LispError(f"the simplex with the value {value} is degenerate")
    return thaw(core)


@command("z-fundamental-gmsm", topic=TOPIC)
def integer_simplex(degree: Positive, value: int) -> Any:
    """The simplex of K(Z,DEGREE) in that dimension with this VALUE.

    > (z-fundamental-gmsm 2 5)
    <<GBar<- (5)><- NIL>>>
    """
    integer_space(degree)
    return _simplex(0, degree, value)


@command("z2-fundamental-gmsm", topic=TOPIC)
def binary_simplex(degree: Positive, value: int = 1) -> Any:
    """The simplex of K(Z/2,DEGREE) in that dimension.

    > (z2-fundamental-gmsm 2 1)
    <<GBar<- 1><- 0>>>
    """
    binary_space(degree)
    return _simplex(2, degree, value)
