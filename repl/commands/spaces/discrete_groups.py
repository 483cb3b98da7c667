"""Discrete groups: cyclic groups, permutation groups and those of a script."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from kenzopy.groups.discrete import (
    Group,
    alternating_group,
    cyclic_group,
    permutation_group,
    symmetric_group,
)

from ...bridge.builders import name_from
from ...bridge.callbacks import LOCALLY_EFFECTIVE, group_law
from ...bridge.catalogue import built, made, numbered
from ...bridge.declare import (
    Positive,
    check_elements,
    command,
    described,
    lisp_function,
    symbol,
    to_lisp,
)
from ...bridge.generators import Cell, Order, plain_key, thaw, thaw_all

numbered(Group, "group", "Group")
numbered(Group, "ab-group", "Abelian-Group", lambda group: group.is_abelian)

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
    command(name)(build)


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


@command("cyclicgroup")
def cyclic(order: Positive) -> Group:
    """The cyclic group on the elements 0 to ORDER - 1.

    > (basis (k-g-1 (cyclicgroup 3)) 1)
    ((1) (2))
    """
    return made(
        "cyclic-group", lambda *_: cyclic_group(order), symbol("of"), symbol("order"), order
    )


@command("z-group")
def integers() -> Group:
    """The group of the integers.

    > (eq (k-g-1 (z-group)) (k-z 1))
    T
    """
    return made("z-group", lambda: cyclic_group(0))


@command("symmetricgroup")
def symmetric(degree: Positive) -> Group:
    """The permutations of 1 to DEGREE. An element is the list of their images.

    > (homology (k-g-1 (symmetricgroup 3)) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return made("symmetricgroup", symmetric_group, degree)


@command("alternatinggroup")
def alternating(degree: Positive) -> Group:
    """The even permutations of 1 to DEGREE.

    > (homotopy (suspension (k-g-1 (alternatinggroup 4))) 3)
    Homotopy in dimension 3 :
    Component Z/6Z
    """
    return made("alternatinggroup", alternating_group, degree)


@command("permutationgroup")
def permutations(generators: Permutations) -> Group:
    """The group that some permutations generate, each a list of images or a list of cycles.

    So (2 3 1) and ((1 2 3)) are the same permutation.

    > (homology (k-g-1 (permutationgroup '(((1 2 3 4)) ((1 3))))) 1)
    Homology in dimension 1 :
    Component Z/2Z
    Component Z/2Z
    """
    return made("permutationgroup", lambda _: permutation_group(generators), to_lisp(generators))


@command("elements")
def elements_of(group: Group) -> Any:
    """The elements of GROUP, or :LOCALLY-EFFECTIVE if it is infinite.

    > (elements (alternatinggroup 3))
    ((1 2 3) (2 3 1) (3 1 2))
    """
    if group.elements is None:
        return LOCALLY_EFFECTIVE
    check_elements(len(group.elements))
    return thaw_all(group.elements)


@command("nullel")
def identity(group: Group) -> Any:
    """The identity of GROUP.

    > (nullel (symmetricgroup 3))
    (1 2 3)
    """
    return thaw(group.identity)


@command("mult1")
def multiplication(group: Group) -> Any:
    """The law of GROUP, as a function of two elements.

    > (funcall (mult1 (cyclicgroup 5)) 3 4)
    2
    """

    def multiply(first: Cell, second: Cell) -> Any:
        return group_law(group, group.multiply, first, second)

    return lisp_function(multiply, "mult")


@command("inv1")
def inversion(group: Group) -> Any:
    """The inversion of GROUP, as a function.

    > (funcall (inv1 (cyclicgroup 5)) 3)
    2
    """

    def invert(element: Cell) -> Any:
        return group_law(group, group.inverse, element)

    return lisp_function(invert, "inv")
