"""Discrete groups, simplicial groups and Eilenberg-MacLane spaces."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.products import ProductSimplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.classifying import classifying_space
from kenzopy.spaces.discrete_groups import (
    Group,
    alternating_group,
    cyclic_group,
    permutation_group,
    symmetric_group,
)
from kenzopy.spaces.eilenberg_maclane import eilenberg_maclane_space
from kenzopy.spaces.simplicial_groups import SimplicialGroup, simplicial_group

from ..bridge.callbacks import (
    LOCALLY_EFFECTIVE,
    ScriptBasis,
    ToSimplex,
    itself_or_value,
    script_face,
)
from ..bridge.catalogue import built, catalogue, made
from ..bridge.declare import (
    Natural,
    Positive,
    command,
    described,
    make_list,
    symbol,
    to_lisp,
    wrong_type,
)
from ..bridge.generators import MAX_DIMENSION, Cell, Order, plain_key, thaw, thaw_all
from ..lisp.values.limits import check_elements
from .complexes import name_from
from .spaces import projective

TOPIC = "simplicial groups"

Law = Callable[..., Cell]
Elements = list[Cell] | Literal["locally-effective"]
Permutations = Annotated[
    list[Any],
    described(
        "a list of permutations, such as ((2 1 3) (2 3 1)) or (((1 2)) ((1 2 3)))",
        list[list[int] | list[list[int]]],
    ),
]


def _declare_group_builder(name: str, abelian: bool, text: str) -> None:
    def build(
        *,
        elements: Elements = "locally-effective",
        cmpr: Order = plain_key,
        mult: Law,
        inv: Law,
        nullel: Cell,
        orgn: Any = None,
    ) -> Group:
        return built(
            "group",
            orgn,
            lambda: Group(
                None if isinstance(elements, str) else elements,
                lambda x, y: mult(thaw(x), thaw(y)),
                lambda x: inv(thaw(x)),
                nullel,
                abelian=abelian,
                sort_key=cmpr,
                name=name_from(orgn, "group"),
            ),
        )

    build.__doc__ = text
    command(name, topic=TOPIC)(build)


_declare_group_builder(
    "build-group",
    False,
    """A group from its ELEMENTS, its law MULT, its inversion INV and its identity NULLEL.

    The laws of a finite group are checked.

    > (def signs (build-group :elements '(1 -1) :mult #'* :inv #'identity :nullel 1))
    > (homology (k-g-1 signs) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """,
)
_declare_group_builder(
    "build-ab-group",
    True,
    """An abelian group, given as to `build-group`.

    > (def four (build-ab-group :elements '(0 1 2 3) :mult #'logxor :inv #'identity :nullel 0))
    > (homology (k-g-1 four) 2)
    Homology in dimension 2 :
    Component Z/2Z
    """,
)


@command("cyclicgroup", topic=TOPIC)
def cyclic(order: Positive) -> Group:
    """The cyclic group on the elements 0 to ORDER - 1.

    > (basis (k-g-1 (cyclicgroup 3)) 1)
    ((1) (2))
    """
    return made(
        "cyclic-group", lambda *_: cyclic_group(order), symbol("of"), symbol("order"), order
    )


@command("z-group", topic=TOPIC)
def integers() -> Group:
    """The group of the integers.

    > (eq (k-g-1 (z-group)) (k-z 1))
    T
    """
    return made("z-group", lambda: cyclic_group(0))


@command("symmetricgroup", topic=TOPIC)
def symmetric(degree: Positive) -> Group:
    """The permutations of 1 to DEGREE. An element is the list of their images.

    > (homology (k-g-1 (symmetricgroup 3)) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return made("symmetricgroup", symmetric_group, degree)


@command("alternatinggroup", topic=TOPIC)
def alternating(degree: Positive) -> Group:
    """The even permutations of 1 to DEGREE.

    > (homotopy (suspension (k-g-1 (alternatinggroup 4))) 3)
    Homotopy in dimension 3 :
    Component Z/6Z
    """
    return made("alternatinggroup", alternating_group, degree)


@command("permutationgroup", topic=TOPIC)
def permutations(generators: Permutations) -> Group:
    """The group that some permutations generate, each a list of images or a list of cycles.

    So (2 3 1) and ((1 2 3)) are the same permutation.

    > (homology (k-g-1 (permutationgroup '(((1 2 3 4)) ((1 3))))) 1)
    Homology in dimension 1 :
    Component Z/2Z
    Component Z/2Z
    """
    return made("permutationgroup", lambda _: permutation_group(generators), to_lisp(generators))


@command("elements", topic=TOPIC)
def elements_of(group: Group) -> Any:
    """The elements of GROUP, or :LOCALLY-EFFECTIVE if it is infinite.

    > (elements (alternatinggroup 3))
    ((1 2 3) (2 3 1) (3 1 2))
    """
    if group.elements is None:
        return LOCALLY_EFFECTIVE
    check_elements(len(group.elements))
    return thaw_all(group.elements)


@command("k-z-1", topic=TOPIC)
def integer_nerve() -> SimplicialSet:
    """K(Z,1). An n-simplex is a list of n integers other than 0.

    > (face (k-z-1) 1 2 '(4 5))
    <AbSm - (9)>
    """
    return made("k-z-1", lambda: eilenberg_maclane_space(0, 1))


@command("circle", topic=TOPIC)
def circle() -> ChainComplex:
    """The chain complex of the circle, to which K(Z,1) reduces.

    > (basis (circle) 1)
    (S1)
    """
    return made("circle", lambda: eilenberg_maclane_space(0, 1).constructed_homology.effective)


@command("k-z2-1", topic=TOPIC)
def binary_nerve() -> Any:
    """K(Z/2,1), which is `(r-proj-space)`. Its n-simplex is the integer n.

    > (basis (k-z2-1) 3)
    (3)
    """
    catalogue().has_binary_group = True
    return projective()


@command("k-g-1", topic=TOPIC)
def nerve(group: Group) -> SimplicialSet:
    """K(GROUP,1). An n-simplex is a list of n elements other than the identity.

    > (homology (k-g-1 (alternatinggroup 4)) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return made("k-g-1", lambda group: eilenberg_maclane_space(group, 1), group)


@command("k-zp-1", topic=TOPIC)
def cyclic_nerve(order: Positive) -> SimplicialSet:
    """K(Z/ORDER,1).

    > (homology (k-zp-1 6) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return nerve(cyclic(order))


def _delooped(space: Any, group: int | Group, degree: int) -> SimplicialSet:
    """K(group, degree), with each space on the way from K(group, 1) in the catalogue."""
    result = eilenberg_maclane_space(group, degree)
    for _ in range(degree - 1):
        space = made("classifying-space", classifying_space, space)
    return result


@command("k-z", topic=TOPIC)
def integer_space(degree: Positive) -> SimplicialSet:
    """The Eilenberg-MacLane space K(Z,DEGREE).

    > (homology (k-z 3) 7)
    Homology in dimension 7 :
    Component Z/3Z
    """
    return _delooped(integer_nerve(), 0, degree)


@command("k-z2", topic=TOPIC)
def binary_space(degree: Positive) -> SimplicialSet:
    """K(Z/2,DEGREE).

    > (homology (k-z2 2) 4)
    Homology in dimension 4 :
    Component Z/4Z
    """
    return _delooped(binary_nerve(), 2, degree)


@command("k-g", topic=TOPIC)
def group_space(group: Group, degree: Positive) -> SimplicialSet:
    """K(GROUP,DEGREE). Above degree 1 the group must be abelian.

    > (homology (k-g (cyclicgroup 3) 2) 4)
    Homology in dimension 4 :
    Component Z/3Z
    """
    return _delooped(nerve(group), group, degree)


@command("k-zp", topic=TOPIC)
def cyclic_space(order: Positive, degree: Positive) -> SimplicialSet:
    """K(Z/ORDER,DEGREE), for any order.

    > (homology (k-zp 6 2) 4)
    Homology in dimension 4 :
    Component Z/12Z
    """
    return group_space(cyclic(order), degree)


@command("k-pi-n", topic=TOPIC)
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


@command("z-bar-absm", topic=TOPIC)
def integer_bar_to_simplex(bar: list[int]) -> Simplex:
    """The abstract simplex of K(Z,1) for a list of integers. A zero is a degeneracy.

    > (z-bar-absm '(0 4 0 -1))
    <AbSm 2-0 (4 -1)>
    """
    return Simplex(*_INTEGER_NERVE.from_entries(bar))


@command("z2-bar-absm", topic=TOPIC)
def binary_bar_to_simplex(bar: list[Literal[0, 1]]) -> Simplex:
    """The abstract simplex of K(Z/2,1) for a list of zeros and ones.

    > (z2-bar-absm '(1 0 1))
    <AbSm 1 2>
    """
    return Simplex(*_BINARY_NERVE.from_entries(bar))


def _entries(space: Any, simplex: Simplex, size: int) -> Any:
    if simplex.degeneracy >> size + simplex.degeneracy.bit_count():
        raise wrong_type(simplex, "an abstract simplex: its operator does not fit")
    return thaw_all(space.entries(simplex))


@command("z-absm-bar", topic=TOPIC)
def simplex_to_integer_bar(simplex: Simplex) -> Any:
    """The list of integers of an abstract SIMPLEX of K(Z,1).

    > (z-absm-bar (absm 5 '(4 -1)))
    (0 4 0 -1)
    """
    if type(simplex.core) is not tuple:
        raise wrong_type(simplex, "an abstract simplex of K(Z,1)")
    return _entries(_INTEGER_NERVE, simplex, len(simplex.core))


@command("z2-absm-bar", topic=TOPIC)
def simplex_to_binary_bar(simplex: Simplex) -> Any:
    """The list of zeros and ones of an abstract SIMPLEX of K(Z/2,1).

    > (z2-absm-bar (absm 2 2))
    (1 0 1)
    """
    if type(simplex.core) is not int or not 0 <= simplex.core <= MAX_DIMENSION:
        raise wrong_type(simplex, "an abstract simplex of K(Z/2,1)")
    return _entries(_BINARY_NERVE, simplex, simplex.core)


_INTEGER_NERVE: Any = eilenberg_maclane_space(0, 1)
_BINARY_NERVE: Any = eilenberg_maclane_space(2, 1)


def script_group(
    face: ToSimplex, multiply: ToSimplex, invert: ToSimplex, **options: Any
) -> SimplicialGroup:
    return simplicial_group(
        script_face(face),
        lambda n, first, second: multiply(n, ProductSimplex(*first, *second)),
        lambda n, x: invert(n, thaw(x)),
        **options,
    )


def _declare_simplicial_builder(name: str, abelian: bool, noun: str) -> None:
    def build(
        *,
        cmpr: Order = plain_key,
        basis: ScriptBasis = None,
        bspn: Cell = (),
        face: ToSimplex,
        face_star: Any = None,
        intr_bndr: Any = None,
        bndr_strt: Any = None,
        intr_dgnl: Any = None,
        dgnl_strt: Any = None,
        sintr_grml: ToSimplex,
        sintr_grin: ToSimplex,
        orgn: Any = None,
    ) -> SimplicialGroup:
        options = {"basis": basis, "base_point": bspn, "sort_key": cmpr, "abelian": abelian}
        options["name"] = name_from(orgn, "simplicial group")
        return built("smgr", orgn, lambda: script_group(face, sintr_grml, sintr_grin, **options))

    build.__doc__ = f"""{noun}: a simplicial set as for `build-smst`, with a law.

    SINTR-GRML maps a dimension and a `crpr` to the product, and SINTR-GRIN a dimension and a
    simplex to the inverse. Both give abstract simplices. The base point is the identity.

    > (def k (k-z2 1))
    > (def copy ({name} :cmpr #'f-cmpr :basis (basis k) :bspn 0 :face (face k)
                  :sintr-grml (sintr (grml k)) :sintr-grin (sintr (grin k))))
    > (homology-group (classifying-space copy) 4)
    Z/4
    """
    command(name, topic=TOPIC)(build)


_declare_simplicial_builder("build-smgr", False, "A simplicial group")
_declare_simplicial_builder("build-ab-smgr", True, "An abelian simplicial group")


@command("grml", topic=TOPIC, aliases=["grml1"])
def multiplication(group: SimplicialGroup, *argument: Any) -> Any:
    """The law of GROUP as a simplicial morphism, or the product of a dimension and a `crpr`.

    > (grml (k-z 1) 2 (crpr 0 '(1 2) 0 '(10 -2)))
    <AbSm 1 (11)>
    """
    return itself_or_value(group.multiplication, argument)


@command("grin", topic=TOPIC, aliases=["grin1"])
def inversion(group: SimplicialGroup, *argument: Any) -> Any:
    """The inversion of GROUP as a simplicial morphism, or the inverse of a dimension and a simplex.

    > (grin (k-z 1) 2 '(1 -2))
    <AbSm - (-1 2)>
    """
    return itself_or_value(group.inversion, argument)
