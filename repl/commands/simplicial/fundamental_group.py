"""The fundamental group: its presentation, its loops, and what can be found out about it."""

from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.groups.discrete import Group
from kenzopy.groups.presentations import MAX_COSETS
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.simplicial.fundamental_group import FundamentalGroup, fundamental_group

from ...bridge.declare import (
    MISSING,
    Positive,
    Printer,
    command,
    lisp_type,
    printed,
    such_that,
    symbol,
)
from ...bridge.generators import Cell, Combination, combination, thaw_all
from ...bridge.numbers import or_infinity

Direction = Annotated[int, such_that("1 or -1", lambda k: type(k) is int and abs(k) == 1)]

lisp_type("fundamental-group", FundamentalGroup)


@printed(FundamentalGroup)
def _presentation(group: FundamentalGroup, printer: Printer) -> str:
    return repr(group)


@command("fundamental-group")
def group_of(space: ChainComplex, base_point: Cell = MISSING) -> FundamentalGroup:
    """The fundamental group of a SPACE or a picture, as a short presentation.

    With several components it needs a BASE-POINT: a vertex, or any cell of a picture.

    > (fundamental-group (r-proj-space 1 3))
    < a | a^2 >
    """
    return fundamental_group(space, None if base_point is MISSING else base_point)


@command("generators")
def generators(group: FundamentalGroup) -> Any:
    """The loop of each generator of GROUP, as steps (edge 1) along an edge or (edge -1) against it.

    > (generators (fundamental-group (simplicial-complex '((0 1) (1 2) (0 2)))))
    ((((0 1) 1) ((1 2) 1) ((0 2) -1)))
    """
    return thaw_all(map(tuple, group.generators))


@command("generator-cycles")
def generator_cycles(group: FundamentalGroup) -> list[Combination]:
    """The loop of each generator of GROUP as a combination of edges.

    > (mapcar #'cmbn-list (generator-cycles (fundamental-group (sphere 1))))
    (((1 . S1)))
    """
    return [combination(loop.cycle, group.space) for loop in group.generators]


@command("relators")
def relators(group: FundamentalGroup) -> Any:
    """The relators of GROUP. In each, k is generator k, counted from 1, and -k is its inverse.

    > (relators (fundamental-group (crts-prdc (sphere 1) (sphere 1))))
    ((1 2 -1 -2))
    """
    return thaw_all(group.relators)


@command("loop-word")
def loop_word(group: FundamentalGroup, loop: list[tuple[Cell, Direction]]) -> Any:
    """The class in GROUP of a LOOP at its base point, which is a list of steps as in `generators`.

    > (loop-word (fundamental-group (sphere-wedge 1 1)) '((s1-2 1) (s1-1 -1)))
    (2 -1)
    """
    return thaw_all(group.word(loop))


@command("abelianization")
def abelianization(group: FundamentalGroup) -> AbelianGroup:
    """The largest abelian quotient of GROUP.

    > (abelianization (fundamental-group (k-g-1 (alternatinggroup 4))))
    Z/3
    """
    return group.abelianization


@command("group-order")
def order(group: FundamentalGroup, limit: Positive = MAX_COSETS) -> Any:
    """The order of GROUP, or :INFINITY, or NIL if enumerating LIMIT cosets does not decide it.

    > (group-order (fundamental-group (k-g-1 (symmetricgroup 4))))
    24
    """
    return or_infinity(group.order_within(limit))


@command("abelian-p")
def is_abelian(group: FundamentalGroup) -> Any:
    """Whether GROUP is abelian, or :UNKNOWN if that is not decided.

    > (abelian-p (fundamental-group (sphere-wedge 1 1)))
    NIL
    """
    return symbol(":unknown") if group.is_abelian is None else group.is_abelian


@command("count-homomorphisms")
def count_homomorphisms(group: FundamentalGroup, target: Group) -> int:
    """The number of homomorphisms from GROUP to a finite group TARGET.

    > (count-homomorphisms (fundamental-group (r-proj-space 1 3)) (symmetricgroup 3))
    4
    """
    return group.count_homomorphisms(target)
