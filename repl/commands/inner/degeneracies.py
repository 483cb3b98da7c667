"""Operators: the calculus of faces and degeneracies."""

from itertools import pairwise

from kenzopy.simplicial.degeneracies import (
    Simplex,
    bits,
    compose,
    degenerate,
    face_of_operator,
    from_vertices,
    mask_of,
    vertex_indices,
)
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.callbacks import ToSimplex, script_face
from ...bridge.declare import LispError, Natural, Symbol, Values, brief, command, wrong_type
from ...bridge.generators import Dimension, Expecting, Order, compare


@command("dgop*dgop")
def compose_operators(outer: Natural, inner: Natural) -> int:
    """The degeneracy operator OUTER after INNER.

    > (dgop*dgop 1 2)
    5
    """
    return compose[outer, inner]


@command("1dgop*dgop")
def degenerate_operator(index: Dimension, operator: Natural) -> int:
    """The degeneracy of this INDEX after OPERATOR.

    > (1dgop*dgop 1 6)
    14
    """
    return compose[1 << index, operator]


@command("1dlop-dgop")
def face_after_operator(index: Dimension, operator: Natural) -> Values:
    """The face of this INDEX after a degeneracy OPERATOR: an operator, and the face left or NIL.

    > (1dlop-dgop 3 2)
    2
    2
    """
    return Values(*face_of_operator(index, operator))


@command("1dgnr")
def degenerate_once(index: Dimension, simplex: Simplex) -> Simplex:
    """The degeneracy of this INDEX of an abstract SIMPLEX.

    > (1dgnr 0 (absm 1 'edge))
    <AbSm 1-0 EDGE>
    """
    return Simplex(*degenerate(1 << index, simplex))


@command("ndgnr")
def degenerate_by(operator: Natural, simplex: Simplex) -> Simplex:
    """A degeneracy OPERATOR applied to an abstract SIMPLEX.

    > (ndgnr 9 (absm 1 'edge))
    <AbSm 3-1-0 EDGE>
    """
    return Simplex(*degenerate(operator, simplex))


@command("a-cmpr3")
def compare_simplices(cmpr: Order, first: Simplex, second: Simplex) -> Symbol:
    """Compare two abstract simplices by their operators, and then their cores with CMPR.

    > (a-cmpr3 #'s-cmpr (absm 1 'z) (absm 2 'a))
    :LESS
    """
    with Expecting([first.core, second.core], "the kind that this comparison takes"):
        return compare(lambda simplex: (simplex[0], cmpr(simplex[1])), first, second)


@command("absm-ext-int")
def simplex_on(vertices: list[Dimension]) -> Simplex:
    """The abstract simplex of `delta` with these VERTICES, which may repeat but not decrease.

    > (absm-ext-int '(0 0 2 3))
    <AbSm 0 13>
    """
    if not vertices or any(a > b for a, b in pairwise(vertices)):
        raise wrong_type(vertices, "a list of vertices that never decreases")
    mask, distinct = from_vertices(vertices)
    return Simplex(mask, mask_of(distinct))


@command("absm-int-ext")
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


@command("vertex-i")
def vertex(simplex: Simplex, index: Natural) -> int:
    """One vertex of an abstract SIMPLEX of `delta`, counted from 0.

    > (vertex-i (absm 1 13) 2)
    2
    """
    vertices = vertices_of(simplex)
    if index >= len(vertices):
        raise LispError(f"{brief(simplex)} has no vertex {index}")
    return vertices[index]


@command("a-face4")
def face_by(face: ToSimplex, index: Dimension, dimension: Dimension, simplex: Simplex) -> Simplex:
    """A face of an abstract SIMPLEX, from the function FACE on non-degenerate ones.

    > (a-face4 #'delta-face 2 2 (absm 1 3))
    <AbSm 0 1>
    """
    return SimplicialSet(script_face(face), base_point=()).face(index, dimension, simplex)
