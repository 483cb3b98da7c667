"""Degeneracy operators, abstract simplices, and the simplices of products."""

from itertools import pairwise
from typing import Any

from kenzopy.simplicial.degeneracies import (
    Simplex,
    bits,
    compose,
    degenerate,
    face_of_operator,
    from_vertices,
    mask_of,
    operator,
    vertex_indices,
)
from kenzopy.simplicial.products import ProductSimplex, pair

from ..bridge.declare import LispError, Natural, Symbol, Values, accepts, brief, command, wrong_type
from ..bridge.families import declare_reader, declare_test, declare_with
from ..bridge.generators import Cell, Dimension, Expecting, Order, compare, freeze, thaw

TOPIC = "simplices"

accepts(ProductSimplex, "a simplex of a product (crpr)")


@command("dgop-ext-int", topic=TOPIC)
def operator_of(indices: list[Dimension]) -> int:
    """The degeneracy operator with these decreasing INDICES, as a bit set.

    > (dgop-ext-int '(2 0))
    5
    """
    return operator(indices)


@command("dgop-int-ext", topic=TOPIC)
def indices_of(operator: Natural) -> list[int]:
    """The decreasing indices of a degeneracy OPERATOR.

    > (dgop-int-ext 5)
    (2 0)
    """
    return bits(operator)[::-1]


@command("dlop-ext-int", topic=TOPIC)
def set_of(indices: list[Dimension]) -> int:
    """The bit set of increasing INDICES: a face operator, or a simplex of `delta`.

    > (dlop-ext-int '(0 2 3))
    13
    """
    if any(a >= b for a, b in pairwise(indices)):
        raise wrong_type(indices, "a strictly increasing list")
    return mask_of(indices)


@command("dlop-int-ext", topic=TOPIC)
def members_of(set: Natural) -> list[int]:
    """The increasing indices in a bit SET.

    > (dlop-int-ext 13)
    (0 2 3)
    """
    return bits(set)


@command("dgop*dgop", topic=TOPIC)
def compose_operators(outer: Natural, inner: Natural) -> int:
    """The degeneracy operator OUTER after INNER.

    > (dgop*dgop 1 2)
    5
    """
    return compose[outer, inner]


@command("1dgop*dgop", topic=TOPIC)
def degenerate_operator(index: Dimension, operator: Natural) -> int:
    """The degeneracy of this INDEX after OPERATOR.

    > (1dgop*dgop 1 6)
    14
    """
    return compose[1 << index, operator]


@command("1dlop-dgop", topic=TOPIC)
def face_after_operator(index: Dimension, operator: Natural) -> Values:
    """The face of this INDEX after a degeneracy OPERATOR: an operator, and the face left or NIL.

    > (1dlop-dgop 3 2)
    2
    2
    """
    return Values(*face_of_operator(index, operator))


@command("absm", topic=TOPIC)
def abstract_simplex(operator: Natural, simplex: Cell) -> Simplex:
    """The abstract simplex that a degeneracy OPERATOR makes of a non-degenerate SIMPLEX.

    > (absm 5 'edge)
    <AbSm 2-0 EDGE>
    """
    return Simplex(operator, simplex)


@command("make-absm", topic=TOPIC)
def simplex_by_keywords(*, dgop: Natural, gmsm: Cell) -> Simplex:
    """`absm`, with keywords.

    > (make-absm :dgop 5 :gmsm 'edge)
    <AbSm 2-0 EDGE>
    """
    return Simplex(dgop, gmsm)


@command("dgop", topic=TOPIC)
def degeneracy_of(simplex: Simplex) -> int:
    """The degeneracy operator of an abstract SIMPLEX.

    > (dgop (absm 5 'edge))
    5
    """
    return simplex.degeneracy


@command("gmsm", topic=TOPIC)
def core_of(simplex: Simplex) -> Any:
    """The non-degenerate simplex inside an abstract SIMPLEX.

    > (gmsm (absm 5 'edge))
    EDGE
    """
    return thaw(simplex.core)


@command("degenerate-p", topic=TOPIC)
def is_degenerate(simplex: Simplex) -> bool:
    """Whether an abstract SIMPLEX is degenerate.

    > (degenerate-p (absm 5 'edge))
    T
    """
    return bool(simplex.degeneracy)


@command("non-degenerate-p", topic=TOPIC)
def is_not_degenerate(simplex: Simplex) -> bool:
    """Whether an abstract SIMPLEX is not degenerate.

    > (non-degenerate-p (absm 0 'edge))
    T
    """
    return not simplex.degeneracy


declare_test("absm-p", Simplex, "an abstract simplex", "(absm 0 'edge)", TOPIC)
declare_with(
    "with-absm",
    ["dgop", "gmsm"],
    """Run BODY with two VARIABLES bound to the operator and the core of an abstract simplex.

    > (with-absm (operator core) (absm 5 'edge) (list core operator))
    (EDGE 5)
    """,
    TOPIC,
)


@command("1dgnr", topic=TOPIC)
def degenerate_once(index: Dimension, simplex: Simplex) -> Simplex:
    """The degeneracy of this INDEX of an abstract SIMPLEX.

    > (1dgnr 0 (absm 1 'edge))
    <AbSm 1-0 EDGE>
    """
    return Simplex(*degenerate(1 << index, simplex))


@command("ndgnr", topic=TOPIC)
def degenerate_by(operator: Natural, simplex: Simplex) -> Simplex:
    """A degeneracy OPERATOR applied to an abstract SIMPLEX.

    > (ndgnr 9 (absm 1 'edge))
    <AbSm 3-1-0 EDGE>
    """
    return Simplex(*degenerate(operator, simplex))


@command("a-cmpr3", topic=TOPIC)
def compare_simplices(cmpr: Order, first: Simplex, second: Simplex) -> Symbol:
    """Compare two abstract simplices by their operators, and then their cores with CMPR.

    > (a-cmpr3 #'s-cmpr (absm 1 'z) (absm 2 'a))
    :LESS
    """
    with Expecting([first.core, second.core], "the kind that this comparison takes"):
        return compare(lambda simplex: (simplex[0], cmpr(simplex[1])), first, second)


@command("absm-ext-int", topic=TOPIC)
def simplex_on(vertices: list[Dimension]) -> Simplex:
    """The abstract simplex of `delta` with these VERTICES, which may repeat but not decrease.

    > (absm-ext-int '(0 0 2 3))
    <AbSm 0 13>
    """
    if not vertices or any(a > b for a, b in pairwise(vertices)):
        raise wrong_type(vertices, "a list of vertices that never decreases")
    mask, distinct = from_vertices(vertices)
    return Simplex(mask, mask_of(distinct))


@command("absm-int-ext", topic=TOPIC)
def vertices_of(simplex: Simplex) -> list[int]:
    """The vertices of an abstract SIMPLEX of `delta`, with their repeats.

    > (absm-int-ext (absm 1 13))
    (0 0 2 3)
    """
    mask, core = simplex
    distinct = bits(core) if type(core) is int and core > 0 else []
    dimension = len(distinct) - 1 + mask.bit_count()
    if not distinct or mask >> dimension:
        raise wrong_type(simplex, "an abstract simplex of a standard simplex")
    return [distinct[index] for index in vertex_indices(dimension, mask)]


@command("vertex-i", topic=TOPIC)
def vertex(simplex: Simplex, index: Natural) -> int:
    """One vertex of an abstract SIMPLEX of `delta`, counted from 0.

    > (vertex-i (absm 1 13) 2)
    2
    """
    vertices = vertices_of(simplex)
    if index >= len(vertices):
        raise LispError(f"{brief(simplex)} has no vertex {index}")
    return vertices[index]


@command("crpr", topic=TOPIC)
def product_simplex(*parts: Any) -> ProductSimplex:
    """A simplex of a product, from two abstract simplices, or from (operator simplex) twice.

    > (crpr 1 'x 2 'y)
    <CrPr 0 X 1 Y>
    > (crpr (absm 1 'x) (absm 2 'y))
    <CrPr 0 X 1 Y>
    """
    match parts:
        case (Simplex() as first, Simplex() as second):
            return ProductSimplex(*first, *second)
        case (int(a), x, int(b), y) if a >= 0 and b >= 0:
            return ProductSimplex(a, freeze(x), b, freeze(y))
    wanted = "two abstract simplices, or an operator and a simplex twice"
    raise LispError(f"CRPR takes {wanted}, not {brief(parts)}", "TYPE-ERROR")


@command("make-crpr", topic=TOPIC)
def product_by_keywords(*, dgop1: Natural, gmsm1: Cell, dgop2: Natural, gmsm2: Cell) -> Any:
    """`crpr`, with keywords.

    > (make-crpr :dgop1 1 :gmsm1 'x :dgop2 2 :gmsm2 'y)
    <CrPr 0 X 1 Y>
    """
    return ProductSimplex(dgop1, gmsm1, dgop2, gmsm2)


@command("2absm-acrpr", topic=TOPIC)
def normal_product(first: Simplex, second: Simplex) -> Simplex:
    """The abstract simplex of a product with these components. Shared degeneracies move outside.

    > (2absm-acrpr (absm 5 'x) (absm 6 'y))
    <AbSm 2 <CrPr 0 X 1 Y>>
    """
    return Simplex(*pair(first, second))


def _declare_component(number: int, word: str, mask: int, core: str) -> None:
    place = 2 * number - 2

    def declare(name: str, noun: str, read: Any, shown: object) -> None:
        text = f"The {noun} of a simplex of a product.\n\n> ({name} (crpr 1 'x 2 'y))\n{shown}"
        declare_reader(
            name, ProductSimplex, lambda x: read(*x.parts[place : place + 2]), text, TOPIC
        )

    declare(f"dgop{number}", f"{word} degeneracy operator", lambda a, x: a, mask)
    declare(f"gmsm{number}", f"{word} non-degenerate simplex", lambda a, x: thaw(x), core)
    declare(f"absm{number}", f"{word} component", Simplex, f"<AbSm {mask - 1} {core}>")


_declare_component(1, "first", 1, "X")
_declare_component(2, "second", 2, "Y")
declare_test("crpr-p", ProductSimplex, "a simplex of a product", "(crpr 1 'x 2 'y)", TOPIC)
declare_with(
    "with-crpr",
    ["dgop1", "gmsm1", "dgop2", "gmsm2"],
    """Run BODY with four VARIABLES bound to the parts of a simplex of a product.

    > (with-crpr (a x b y) (crpr 1 'x 2 'y) (list x y (+ a b)))
    (X Y 3)
    """,
    TOPIC,
)
