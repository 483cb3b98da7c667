"""Abstract simplices: degeneracy operators, and the simplices that they make."""

from itertools import pairwise
from typing import Any

from kenzopy.simplicial.degeneracies import Simplex, bits, mask_of, operator

from ...bridge.declare import Natural, command, wrong_type
from ...bridge.families import declare_test, declare_with
from ...bridge.generators import Cell, Dimension, thaw


@command("dgop-ext-int")
def operator_of(indices: list[Dimension]) -> int:
    """The degeneracy operator with these decreasing INDICES, as a bit set.

    > (dgop-ext-int '(2 0))
    5
    """
    return operator(indices)


@command("dgop-int-ext")
def indices_of(operator: Natural) -> list[int]:
    """The decreasing indices of a degeneracy OPERATOR.

    > (dgop-int-ext 5)
    (2 0)
    """
    return bits(operator)[::-1]


@command("dlop-ext-int")
def set_of(indices: list[Dimension]) -> int:
    """The bit set of increasing INDICES: a face operator, or a simplex of `delta`.

    > (dlop-ext-int '(0 2 3))
    13
    """
    if any(a >= b for a, b in pairwise(indices)):
        raise wrong_type(indices, "a strictly increasing list")
    return mask_of(indices)


@command("dlop-int-ext")
def members_of(set: Natural) -> list[int]:
    """The increasing indices in a bit SET.

    > (dlop-int-ext 13)
    (0 2 3)
    """
    return bits(set)


@command("absm")
def abstract_simplex(operator: Natural, simplex: Cell) -> Simplex:
    """The abstract simplex that a degeneracy OPERATOR makes of a non-degenerate SIMPLEX.

    > (absm 5 'edge)
    <AbSm 2-0 EDGE>
    """
    return Simplex(operator, simplex)


@command("make-absm")
def simplex_by_keywords(*, dgop: Natural, gmsm: Cell) -> Simplex:
    """`absm`, with keywords.

    > (make-absm :dgop 5 :gmsm 'edge)
    <AbSm 2-0 EDGE>
    """
    return Simplex(dgop, gmsm)


@command("dgop")
def degeneracy_of(simplex: Simplex) -> int:
    """The degeneracy operator of an abstract SIMPLEX.

    > (dgop (absm 5 'edge))
    5
    """
    return simplex.degeneracy


@command("gmsm")
def core_of(simplex: Simplex) -> Any:
    """The non-degenerate simplex inside an abstract SIMPLEX.

    > (gmsm (absm 5 'edge))
    EDGE
    """
    return thaw(simplex.core)


@command("degenerate-p")
def is_degenerate(simplex: Simplex) -> bool:
    """Whether an abstract SIMPLEX is degenerate.

    > (degenerate-p (absm 5 'edge))
    T
    """
    return bool(simplex.degeneracy)


@command("non-degenerate-p")
def is_not_degenerate(simplex: Simplex) -> bool:
    """Whether an abstract SIMPLEX is not degenerate.

    > (non-degenerate-p (absm 0 'edge))
    T
    """
    return not simplex.degeneracy


declare_test("absm-p", Simplex, "an abstract simplex", "(absm 0 'edge)")
declare_with(
    "with-absm",
    ["dgop", "gmsm"],
    """Run BODY with two VARIABLES bound to the operator and the core of an abstract simplex.

    > (with-absm (operator core) (absm 5 'edge) (list core operator))
    (EDGE 5)
    """,
)
