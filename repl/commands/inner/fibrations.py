"""Twisted products: the perturbations and contractions of path spaces and bundles."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.simplicial.degeneracies import Simplex, degenerate, full
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.classifying import ClassifyingSimplex, classifying_space
from kenzopy.spaces.fibrations import TwistedProduct, TwistingOperator, universal_contraction
from kenzopy.spaces.loops import PathSpace, loop_space
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.builders import script_group
from ...bridge.callbacks import ToSimplex
from ...bridge.catalogue import made
from ...bridge.declare import LispError, Values, command, invoke, lisp_function
from ...bridge.generators import AnySimplex, Cell, Dimension, thaw


@command("classifying-space-face")
def classifying_face(face: ToSimplex, sintr_grml: ToSimplex) -> Any:
    """The face function of a classifying space, from the face function and the law of its group.

    > (def face (classifying-space-face (face (k-z 1)) (sintr (grml (k-z 1)))))
    > (funcall face 1 3 (gbar 3 0 '(1 2) 0 '(3) 0 '()))
    <AbSm - <<GBar<- (3)><- NIL>>>>
    """

    def face_of(index: Dimension, dimension: Dimension, simplex: ClassifyingSimplex) -> Any:
        # The last entry is the group's one vertex, and no face needs an inverse.
        unit = simplex.parts[-1][1] if simplex.parts else ()
        group = script_group(face, sintr_grml, sintr_grml, base_point=unit)
        return invoke("face", classifying_space(group), index, dimension, Simplex(0, simplex))

    return lisp_function(face_of, "face")


@command("tw-a-sintr3")
def twist_any(sintr: ToSimplex, dimension: Dimension, simplex: AnySimplex, identity: Cell) -> Any:
    """The function SINTR of a twisting operator on any SIMPLEX. IDENTITY is the group's base point.

    > (tw-a-sintr3 (sintr (hopf-fibration 3)) 3 (absm 1 's2) '())
    <AbSm 0 (3)>
    """
    if dimension < 1 or simplex.degeneracy >> dimension:
        raise LispError(f"a twisting operator takes no such simplex of dimension {dimension}")
    mask, core = simplex
    if mask >> (dimension - 1):
        return Simplex(full(dimension - 1), identity)
    return Simplex(*degenerate(mask, sintr(dimension - mask.bit_count(), thaw(core))))


def _brown(space: TwistedProduct) -> tuple[Any, Morphism]:
    return space.eilenberg_zilber, space.tensor_perturbation


@command("brown-reduction")
def brown_reduction(fibration: TwistingOperator) -> Values:
    """The reduction of the total space onto the twisted tensor product, and the twist.

    > (cmbn-list (bcc (brown-reduction (hopf-fibration 3)) 2 (tnpr 2 's2 0 '())))
    ((1 . <TnPr * (3)>))
    """
    return Values(
        *made("brown-reduction", lambda twist: _brown(invoke("fibration-total", twist)), fibration)
    )


@command("fibration-dtau-d")
def twisting_perturbation(fibration: TwistingOperator) -> Morphism:
    """The differential of the total space minus that of the plain product.

    > (cmbn-list (? (fibration-dtau-d (hopf-fibration 3)) 2 (crpr 0 's2 3 '())))
    ((1 . <CrPr 0 * - (3)>))
    """
    return made(
        "fibration-dtau-d", lambda twist: invoke("fibration-total", twist).perturbation, fibration
    )


@command("twisted-crts-prdc")
def path_space(space: SimplicialSet) -> PathSpace:
    """The contractible twisted product of SPACE with its loop group.

    > (face (twisted-crts-prdc (sphere 2)) 2 2 (crpr 0 's2 3 (loop3)))
    <AbSm - <CrPr 0 * - <<Loop[S2]>>>>
    """
    invoke("loop-space", space)
    return made("twisted-crts-prdc", lambda space: loop_space(space).paths, space)


@command("dtau-d")
def path_perturbation(space: SimplicialSet) -> Morphism:
    """The differential of `twisted-crts-prdc` minus that of the plain product.

    > (cmbn-list (? (dtau-d (sphere 2)) 2 (crpr 0 's2 3 (loop3))))
    ((1 . <CrPr 0 * - <<Loop[S2]>>>))
    """
    return made("dtau-d", lambda space: path_space(space).perturbation, space)


@command("szczarba")
def path_reduction(space: SimplicialSet) -> Values:
    """The reduction of `twisted-crts-prdc` onto the twisted tensor product, and the twist.

    > (cmbn-list (bcc (szczarba (sphere 3)) 3 (tnpr 3 's3 0 (loop3))))
    ((-1 . <TnPr * <<Loop[S3]>>>))
    """
    return Values(*made("szczarba", lambda space: _brown(path_space(space)), space))


@command("twisted-tnsr-prdc")
def twisted_tensor_product(space: SimplicialSet) -> ChainComplex:
    """The twisted tensor product of SPACE with its loop group.

    > (cmbn-list (? (twisted-tnsr-prdc (sphere 3)) 3 (tnpr 3 's3 0 (loop3))))
    ((-1 . <TnPr * <<Loop[S3]>>>))
    """
    return made("twisted-tnsr-prdc", lambda space: path_space(space).eilenberg_zilber.bottom, space)


@command("crts-contraction")
def path_contraction(space: SimplicialSet) -> Morphism:
    """The contraction of `twisted-crts-prdc`.

    > (cmbn-list (? (crts-contraction (sphere 2)) 1 (crpr 1 '* 0 (loop3 0 's2 1))))
    ((1 . <CrPr - S2 1-0 <<Loop>>>))
    """
    return made("crts-contraction", lambda space: path_space(space).contraction, space)


@command("tnpr-contraction")
def path_tensor_contraction(space: SimplicialSet) -> Morphism:
    """The contraction of `twisted-tnsr-prdc`.

    > (cmbn-list (? (tnpr-contraction (sphere 3)) 2 (tnpr 0 '* 2 (loop3 0 's3 1))))
    ((-1 . <TnPr S3 <<Loop>>>))
    """
    paths = path_space(space)
    return made("tnpr-contraction", lambda _: paths.tensor_contraction(paths.contraction), space)


@command("smgr-crts-contraction")
def bundle_contraction(group: SimplicialGroup) -> Morphism:
    """The contraction of the total space of `smgr-fibration`.

    > (cmbn-list (? (smgr-crts-contraction (k-z 1)) 1 (crpr 1 (gbar 0) 0 '(5))))
    ((1 . <CrPr - <<GBar<- (5)><- NIL>>> 1-0 NIL>))
    """
    invoke("fibration-total", invoke("smgr-fibration", group))
    return made("smgr-crts-contraction", universal_contraction, group)


@command("smgr-tnpr-contraction")
def bundle_tensor_contraction(group: SimplicialGroup) -> Morphism:
    """The contraction of the twisted tensor product of `smgr-fibration`.

    > (cmbn-list (? (smgr-tnpr-contraction (k-z 1)) 1 (tnpr 0 (gbar 0) 1 '(5))))
    ((1 . <TnPr <<GBar<- (5)><- NIL>>> NIL>))
    """
    space, contraction = (
        invoke("fibration-total", invoke("smgr-fibration", group)),
        bundle_contraction(group),
    )
    return made("smgr-tnpr-contraction", lambda _: space.tensor_contraction(contraction), group)
