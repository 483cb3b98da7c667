"""Parts of spaces: the comparisons, bases and faces of a construction, from those of its inputs.

A face function takes an index, a dimension and a simplex. A basis function takes a degree, and a
comparison two generators. `face`, `basis` and `cmpr` give them, when called with a space alone.
"""

from collections.abc import Callable
from typing import Any, NoReturn

from kenzopy.algebra.bicones import BiconeCell
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.degrees import FROM_ZERO
from kenzopy.algebra.sums import Sum
from kenzopy.algebra.suspensions import POLE, suspend_morphism
from kenzopy.simplicial.degeneracies import Simplex, full
from kenzopy.simplicial.products import CartesianProduct, ProductSimplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.classifying import ClassifyingSpace
from kenzopy.spaces.fibrations import TwistingOperator, universal_contraction
from kenzopy.spaces.loops import Loop, LoopGroup
from kenzopy.spaces.simplicial_groups import SimplicialGroup, simplicial_group

from ...bridge.builders import basis_function
from ...bridge.callbacks import (
    LOCALLY_EFFECTIVE,
    Map,
    ScriptBasis,
    ToSimplex,
    combination_function,
    generator_function,
    script_face,
)
from ...bridge.conventions import in_kenzos_order
from ...bridge.declare import LispError, command, invoke, lisp_function, symbol
from ...bridge.generators import (
    EQUAL,
    Cell,
    Degree,
    Dimension,
    Expecting,
    Order,
    compare,
    comparison,
    plain_key,
    thaw,
    thaw_all,
)


def _not_given(*arguments: Any) -> NoReturn:
    raise LispError("this needs a part of the space that was not given")


def _space(
    cmpr: Order = plain_key, basis: ScriptBasis = None, face: ToSimplex = _not_given, base: Any = ()
) -> SimplicialSet:
    """A stand-in with only the parts that a script has named."""
    return SimplicialSet(
        script_face(face), basis, base_point=base, degrees=FROM_ZERO, sort_key=cmpr
    )


def _group(cmpr: Order = plain_key, basis: ScriptBasis = None, base: Any = ()) -> SimplicialGroup:
    return simplicial_group(
        *[_not_given] * 3, basis=basis, base_point=base, degrees=FROM_ZERO, sort_key=cmpr
    )


def _plain_faces(face: Callable[..., Simplex]) -> Any:
    def plain(index: Dimension, dimension: Dimension, simplex: Any) -> Any:
        mask, core = face(index, dimension, simplex)
        return symbol(":degenerate") if mask else thaw(core)

    return lisp_function(plain, "face*")


@command("suspension-1")
def suspend_once(object: Any) -> Any:
    """One `suspension` of OBJECT.

    > (basis (suspension-1 (sphere 2)) 3)
    (S2)
    """
    return invoke("suspension", object)


@command("suspension-cmpr")
def suspension_order(cmpr: Order) -> Any:
    """The comparison of a suspension. Its base point is alone in degree 0, so is equal to anything.

    > (funcall (suspension-cmpr #'s-cmpr) 'a 'b)
    :LESS
    """

    def compare_cells(first: Cell, second: Cell) -> Any:
        with Expecting((first, second), "a suspension"):
            return EQUAL if POLE in (first, second) else compare(cmpr, first, second)

    return lisp_function(compare_cells, "cmpr")


@command("suspension-basis")
def suspension_basis(basis: ScriptBasis) -> Any:
    """The basis function of the suspension of a space with one vertex.

    > (funcall (suspension-basis (basis (sphere 2))) 3)
    (S2)
    """

    def generators(degree: Degree) -> Any:
        assert basis is not None
        return thaw_all(basis(degree - 1) if degree > 1 else [POLE] * (degree == 0))

    return LOCALLY_EFFECTIVE if basis is None else lisp_function(generators, "basis")


@command("suspension-face")
def suspension_face(face: ToSimplex) -> Any:
    """The face function of the suspension of a space with one vertex.

    > (funcall (suspension-face (face (moore 2 2))) 0 4 'n3)
    <AbSm - M2>
    """

    def face_of(index: Dimension, dimension: Dimension, simplex: Any) -> Simplex:
        if not index <= dimension > 1:
            raise LispError(f"a suspended simplex of dimension {dimension} has no face {index}")
        if index < dimension:
            own = face(index, dimension - 1, simplex)
            if own.degeneracy != full(dimension - 2):
                return own
        return Simplex(full(dimension - 1), POLE)

    return lisp_function(face_of, "face")


@command("suspension-intr", aliases=["suspension-intr-dffr"])
def suspended_map(morphism: Map) -> Any:
    """The suspension of MORPHISM, or of a differential, as a function on combinations.

    > (cmbn-list (funcall (suspension-intr-dffr (dffr (moore 2 2))) (cmbn 4 1 'n3)))
    ((2 . M2))
    """
    return combination_function(suspend_morphism(morphism))


@command("crts-prdc-cmpr")
def product_order(first: Order, second: Order) -> Any:
    """The comparison of a cartesian product, from those of its factors.

    > (funcall (crts-prdc-cmpr #'s-cmpr #'s-cmpr) (crpr 0 'b 1 'b) (crpr 0 'a 2 'a))
    :LESS
    """
    return comparison(CartesianProduct(_space(first), _space(second)).sort_key, "a product")


@command("crts-prdc-basis")
def product_basis(first: ScriptBasis, second: ScriptBasis) -> Any:
    """The basis function of a cartesian product, from those of its factors.

    > (funcall (crts-prdc-basis (basis (sphere 1)) (basis (sphere 1))) 2)
    (<CrPr 0 S1 1 S1> <CrPr 1 S1 0 S1>)
    """
    return basis_function(CartesianProduct(_space(basis=first), _space(basis=second)))


@command("crts-prdc-face")
def product_face(first: ToSimplex, second: ToSimplex) -> Any:
    """The face function of a cartesian product, from those of its factors.

    > (funcall (crts-prdc-face (face (delta 1)) (face (delta 1))) 1 2 (crpr 1 3 2 3))
    <AbSm - <CrPr - 3 - 3>>
    """
    return invoke("face", CartesianProduct(_space(face=first), _space(face=second)))


@command("crts-prdc-face*")
def plain_product_face(first: ToSimplex, second: ToSimplex) -> Any:
    """`crts-prdc-face`, but its function gives a plain simplex, or :DEGENERATE.

    > (funcall (crts-prdc-face* (face (delta 1)) (face (delta 1))) 1 2 (crpr 1 3 2 3))
    <CrPr - 3 - 3>
    """
    return _plain_faces(product_face(first, second))


@command("loop-space-cmpr")
def loop_order(cmpr: Order) -> Any:
    """The comparison of a loop space, from that of the space.

    > (funcall (loop-space-cmpr #'s-cmpr) (loop3 0 'a 1) (loop3 0 'a 2))
    :LESS
    """
    return comparison(LoopGroup(_space(cmpr)).sort_key, "a loop space")


@command("loop-space-face")
def loop_face(cmpr: Order, face: ToSimplex) -> Any:
    """The face function of a loop space, from the comparison and the face function of the space.

    > (funcall (loop-space-face #'s-cmpr (face (moore 2 2))) 0 2 (loop3 0 'n3 1))
    <AbSm - <<Loop[M2]>>>
    """
    return invoke("face", LoopGroup(_space(cmpr, face=face)))


@command("loop-space-face*")
def plain_loop_face(cmpr: Order, face: ToSimplex) -> Any:
    """`loop-space-face`, but its function gives a plain simplex, or :DEGENERATE.

    > (funcall (loop-space-face* #'s-cmpr (face (moore 2 2))) 1 2 (loop3 0 'n3 1))
    :DEGENERATE
    """
    return _plain_faces(loop_face(cmpr, face))


@command("loop-space-grml-sintr")
def loop_product(cmpr: Order) -> Any:
    """The product of loops, as a function of a dimension and a `crpr` of two loops.

    > (funcall (loop-space-grml-sintr #'s-cmpr) 2 (crpr 0 (loop3 0 'a 1) 0 (loop3 0 'a 2)))
    <AbSm - <<Loop[A\\3]>>>
    """
    loops = LoopGroup(_space(cmpr))

    def multiply(dimension: Dimension, pair: ProductSimplex) -> Simplex:
        with Expecting([pair], "the square of a loop space"):
            return Simplex(*loops.multiply(dimension, pair.parts[:2], pair.parts[2:]))

    return lisp_function(multiply, "sintr")


@command("loop-space-grin-sintr")
def loop_inverse(dimension: Dimension, loop: Loop) -> Simplex:
    """The inverse of LOOP, as an abstract simplex.

    > (loop-space-grin-sintr 2 (loop3 0 'a 2 0 'b -1))
    <AbSm - <<Loop[B][A\\-2]>>>
    """
    return Simplex(*LoopGroup(_space()).inverse(dimension, (0, loop)))


@command("classifying-space-cmpr")
def classifying_order(cmpr: Order) -> Any:
    """The comparison of a classifying space, from that of its group.

    > (funcall (classifying-space-cmpr #'l-cmpr) (gbar 2 0 '(1) 0 '()) (gbar 2 0 '(2) 0 '()))
    :LESS
    """
    return comparison(ClassifyingSpace(_group(cmpr)).sort_key, "a classifying space")


@command("classifying-space-basis")
def classifying_basis(basis: ScriptBasis) -> Any:
    """The basis function of a classifying space, from that of a group with one vertex.

    > (funcall (classifying-space-basis (basis (k-z2 1))) 2)
    (<<GBar<- 1><- 0>>>)
    """
    if basis is None:
        return LOCALLY_EFFECTIVE
    if len(vertices := list(basis(0))) != 1:
        raise LispError(f"the group must have one vertex, not {len(vertices)}")
    space = ClassifyingSpace(_group(basis=basis, base=vertices[0]))

    def generators(degree: Degree) -> Any:
        return thaw_all(in_kenzos_order(space, degree))

    return lisp_function(generators, "basis")


def _bicone(*parts: ChainComplex) -> Sum:
    return Sum(BiconeCell, list(zip(parts, (0, -1, 0))), [], "bicone")


@command("bicone-cmpr")
def bicone_order(b: Order, c: Order, d: Order) -> Any:
    """The comparison of a bicone, from those of its three parts.

    > (funcall (bicone-cmpr #'s-cmpr #'s-cmpr #'s-cmpr) (bcnb 'z) (bcnc 'a))
    :LESS
    """
    return comparison(_bicone(*map(_space, (b, c, d))).sort_key, "a bicone")


@command("bicone-basis")
def bicone_basis(b: ScriptBasis, c: ScriptBasis, d: ScriptBasis) -> Any:
    """The basis function of a bicone, from those of its three parts.

    > (funcall (bicone-basis #'list #'list #'list) 2)
    (<BcnB 2> <BcnC 3> <BcnD 2>)
    """
    return basis_function(_bicone(*(ChainComplex(None, each) for each in (b, c, d))))


@command("crts-contraction-intr")
def path_contraction(cmpr: Order, base_point: Cell, face: ToSimplex, total_cmpr: Order) -> Any:
    """`crts-contraction` as a function of a degree and a simplex, from the parts of the base.

    TOTAL-CMPR is the comparison of the twisted product.

    > (def s (sphere 2))
    > (def contract (crts-contraction-intr (cmpr s) '* (face s) (cmpr (twisted-crts-prdc s))))
    > (cmbn-list (funcall contract 1 (crpr 1 '* 0 (loop3 0 's2 1))))
    ((1 . <CrPr - S2 1-0 <<Loop>>>))
    """
    paths = LoopGroup(_space(cmpr, face=face, base=base_point)).paths
    paths.sort_key = total_cmpr
    return generator_function(paths.contraction)


@command("smgr-crts-contraction-intr")
def bundle_contraction(identity: Cell) -> Any:
    """`smgr-crts-contraction` as a function of a degree and a simplex, from the group's IDENTITY.

    > (cmbn-list (funcall (smgr-crts-contraction-intr '()) 1 (crpr 1 (gbar 0) 0 '(5))))
    ((1 . <CrPr - <<GBar<- (5)><- NIL>>> 1-0 NIL>))
    """
    return generator_function(universal_contraction(_group(base=identity)))


@command("fibration-dtau-d-intr")
def twisting_perturbation(fibration: TwistingOperator) -> Any:
    """`fibration-dtau-d` as a function of a degree and a simplex.

    > (cmbn-list (funcall (fibration-dtau-d-intr (hopf-fibration 3)) 2 (crpr 0 's2 3 '())))
    ((1 . <CrPr 0 * - (3)>))
    """
    return generator_function(invoke("fibration-dtau-d", fibration))
