"""Loop spaces, classifying spaces, and twisted products."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.simplicial.degeneracies import Simplex, degenerate, full
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.classifying import ClassifyingSimplex, classifying_space
from kenzopy.spaces.fibrations import (
    TwistedProduct,
    TwistingOperator,
    hopf_twisting,
    total_space,
    universal_contraction,
    universal_twisting,
)
from kenzopy.spaces.loops import Loop, PathSpace, loop_space
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ..bridge.callbacks import ToSimplex
from ..bridge.catalogue import made
from ..bridge.declare import (
    Cons,
    LispError,
    Positive,
    Values,
    accepts,
    command,
    constant,
    lisp_function,
)
from ..bridge.families import declare_test
from ..bridge.generators import AnySimplex, Cell, Dimension, thaw
from .simplicial_groups import integer_nerve, script_group
from .simplicial_sets import face as face_in
from .spaces import make_sphere, reduced_delta
from .words import records

TOPIC = "fibrations"

accepts(ClassifyingSimplex, "a simplex of a classifying space (gbar)")


@command("loop-space", topic=TOPIC)
def loops(space: SimplicialSet, times: Positive = 1) -> SimplicialGroup:
    """Kan's loop group of SPACE, iterated TIMES times. `loop3` makes its simplices.

    For its homology, SPACE needs one vertex and no other simplex up to dimension TIMES.

    > (homology (loop-space (sphere 3) 2) 4)
    Homology in dimension 4 :
    Component Z/6Z
    """
    result = loop_space(space, times)
    for _ in range(times):
        space = made("loop-space", loop_space, space)
    return result


@command("gdeltab", topic=TOPIC)
def loops_on_delta() -> SimplicialGroup:
    """The loop group of `deltab`.

    > (face (gdeltab) 1 1 (loop3 0 7 1))
    <AbSm - <<Loop[3\\-1][5]>>>
    """
    return loops(reduced_delta())


@command("loop3", topic=TOPIC)
def loop(*letters: Any) -> Loop:
    """A word of a loop group, from triples of a degeneracy operator, a simplex and an exponent.

    > (loop3 0 'a 2 1 'b -1)
    <<Loop[A\\2][0 B\\-1]>>
    """
    return Loop(*records("LOOP3", letters, "oxi"))


@command("gbar", topic=TOPIC)
def classifying_simplex(dimension: Dimension, *entries: Any) -> ClassifyingSimplex:
    """A simplex of a classifying space, from DIMENSION pairs of an operator and a simplex.

    The entries have the dimensions DIMENSION - 1 down to 0.

    > (gbar 2 0 '(7) 0 '())
    <<GBar<- (7)><- NIL>>>
    """
    pairs = records("GBAR", entries, "ox")
    if len(pairs) != dimension:
        raise LispError(f"GBAR of dimension {dimension} needs {dimension} pairs, not {len(pairs)}")
    return ClassifyingSimplex(*pairs)


@command("loop-list", topic=TOPIC)
def letters_of(loop: Loop) -> list[Cons]:
    """The letters of LOOP, each as (operator simplex . exponent).

    > (loop-list (loop3 0 'a 2))
    ((0 A . 2))
    """
    return [Cons(mask, Cons(thaw(x), exponent)) for mask, x, exponent in loop.parts]


@command("gbar-list", topic=TOPIC)
def entries_of(simplex: ClassifyingSimplex) -> list[Simplex]:
    """The entries of a SIMPLEX of a classifying space, as abstract simplices.

    > (gbar-list (gbar 2 0 '(7) 0 '()))
    (<AbSm - (7)> <AbSm - NIL>)
    """
    return [Simplex(*entry) for entry in simplex.parts]


constant("+null-loop+", Loop(), "The empty loop.\n\n> +null-loop+\n<<Loop>>", topic=TOPIC)
constant(
    "+null-gbar+",
    ClassifyingSimplex(),
    "The base point of a classifying space.\n\n> +null-gbar+\n<<GBar>>",
    topic=TOPIC,
)
declare_test("loop-p", Loop, "a word of a loop group", "(loop3 0 'a 1)", TOPIC)
declare_test("gbar-p", ClassifyingSimplex, "a simplex of a classifying space", "(gbar 0)", TOPIC)


@command("classifying-space", topic=TOPIC)
def classify(group: SimplicialGroup) -> SimplicialSet:
    """The classifying space of a simplicial GROUP. `gbar` makes its simplices.

    > (homology (classifying-space (loop-space (sphere 3))) 3)
    Homology in dimension 3 :
    Component Z
    """
    return made("classifying-space", classifying_space, group)


@command("classifying-space-face", topic=TOPIC)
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
        return face_in(classifying_space(group), index, dimension, Simplex(0, simplex))

    return lisp_function(face_of, "face")


@command("hopf-fibration", topic=TOPIC)
def circle_bundle(euler_number: int) -> TwistingOperator:
    """The twisting operator of the circle bundle over the 2-sphere with this EULER-NUMBER.

    > (homology (fibration-total (hopf-fibration 5)) 1)
    Homology in dimension 1 :
    Component Z/5Z
    """
    make_sphere(2)
    integer_nerve()
    return made("hopf-fibration", hopf_twisting, euler_number)


@command("smgr-fibration", topic=TOPIC)
def universal_bundle(group: SimplicialGroup) -> TwistingOperator:
    """The twisting operator from the classifying space of GROUP, whose total space is contractible.

    > (? (smgr-fibration (k-z 1)) 2 (gbar 2 0 '(7) 0 '()))
    <AbSm - (7)>
    """
    classify(group)
    return made("smgr-fibration", universal_twisting, group)


@command("tw-a-sintr3", topic=TOPIC)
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


@command("fibration-total", topic=TOPIC)
def total(fibration: TwistingOperator) -> TwistedProduct:
    """The total space of a twisting operator. Its simplices are `crpr`s with the base first.

    > (homology (fibration-total (hopf-fibration 1)) 3)
    Homology in dimension 3 :
    Component Z
    """
    return made("fibration-total", total_space, fibration)


def _brown(space: TwistedProduct) -> tuple[Any, Morphism]:
    return space.eilenberg_zilber, space.tensor_perturbation


@command("brown-reduction", topic=TOPIC)
def brown_reduction(fibration: TwistingOperator) -> Values:
    """The reduction of the total space onto the twisted tensor product, and the twist.

    > (cmbn-list (bcc (brown-reduction (hopf-fibration 3)) 2 (tnpr 2 's2 0 '())))
    ((1 . <TnPr * (3)>))
    """
    return Values(*made("brown-reduction", lambda twist: _brown(total(twist)), fibration))


@command("fibration-dtau-d", topic=TOPIC)
def twisting_perturbation(fibration: TwistingOperator) -> Morphism:
    """The differential of the total space minus that of the plain product.

    > (cmbn-list (? (fibration-dtau-d (hopf-fibration 3)) 2 (crpr 0 's2 3 '())))
    ((1 . <CrPr 0 * - (3)>))
    """
    return made("fibration-dtau-d", lambda twist: total(twist).perturbation, fibration)


@command("twisted-crts-prdc", topic=TOPIC)
def path_space(space: SimplicialSet) -> PathSpace:
    """The contractible twisted product of SPACE with its loop group.

    > (face (twisted-crts-prdc (sphere 2)) 2 2 (crpr 0 's2 3 (loop3)))
    <AbSm - <CrPr 0 * - <<Loop[S2]>>>>
    """
    loops(space)
    return made("twisted-crts-prdc", lambda space: loop_space(space).paths, space)


@command("dtau-d", topic=TOPIC)
def path_perturbation(space: SimplicialSet) -> Morphism:
    """The differential of `twisted-crts-prdc` minus that of the plain product.

    > (cmbn-list (? (dtau-d (sphere 2)) 2 (crpr 0 's2 3 (loop3))))
    ((1 . <CrPr 0 * - <<Loop[S2]>>>))
    """
    return made("dtau-d", lambda space: path_space(space).perturbation, space)


@command("szczarba", topic=TOPIC)
def path_reduction(space: SimplicialSet) -> Values:
    """The reduction of `twisted-crts-prdc` onto the twisted tensor product, and the twist.

    > (cmbn-list (bcc (szczarba (sphere 3)) 3 (tnpr 3 's3 0 (loop3))))
    ((-1 . <TnPr * <<Loop[S3]>>>))
    """
    return Values(*made("szczarba", lambda space: _brown(path_space(space)), space))


@command("twisted-tnsr-prdc", topic=TOPIC)
def twisted_tensor_product(space: SimplicialSet) -> ChainComplex:
    """The twisted tensor product of SPACE with its loop group.

    > (cmbn-list (? (twisted-tnsr-prdc (sphere 3)) 3 (tnpr 3 's3 0 (loop3))))
    ((-1 . <TnPr * <<Loop[S3]>>>))
    """
    return made("twisted-tnsr-prdc", lambda space: path_space(space).eilenberg_zilber.bottom, space)


@command("crts-contraction", topic=TOPIC)
def path_contraction(space: SimplicialSet) -> Morphism:
    """The contraction of `twisted-crts-prdc`.

    > (cmbn-list (? (crts-contraction (sphere 2)) 1 (crpr 1 '* 0 (loop3 0 's2 1))))
    ((1 . <CrPr - S2 1-0 <<Loop>>>))
    """
    return made("crts-contraction", lambda space: path_space(space).contraction, space)


@command("tnpr-contraction", topic=TOPIC)
def path_tensor_contraction(space: SimplicialSet) -> Morphism:
    """The contraction of `twisted-tnsr-prdc`.

    > (cmbn-list (? (tnpr-contraction (sphere 3)) 2 (tnpr 0 '* 2 (loop3 0 's3 1))))
    ((-1 . <TnPr S3 <<Loop>>>))
    """
    paths = path_space(space)
    return made("tnpr-contraction", lambda _: paths.tensor_contraction(paths.contraction), space)


@command("smgr-crts-contraction", topic=TOPIC)
def bundle_contraction(group: SimplicialGroup) -> Morphism:
    """The contraction of the total space of `smgr-fibration`.

    > (cmbn-list (? (smgr-crts-contraction (k-z 1)) 1 (crpr 1 (gbar 0) 0 '(5))))
    ((1 . <CrPr - <<GBar<- (5)><- NIL>>> 1-0 NIL>))
    """
    total(universal_bundle(group))
    return made("smgr-crts-contraction", universal_contraction, group)


@command("smgr-tnpr-contraction", topic=TOPIC)
def bundle_tensor_contraction(group: SimplicialGroup) -> Morphism:
    """The contraction of the twisted tensor product of `smgr-fibration`.

    > (cmbn-list (? (smgr-tnpr-contraction (k-z 1)) 1 (tnpr 0 (gbar 0) 1 '(5))))
    ((1 . <TnPr <<GBar<- (5)><- NIL>>> NIL>))
    """
    space, contraction = total(universal_bundle(group)), bundle_contraction(group)
    return made("smgr-tnpr-contraction", lambda _: space.tensor_contraction(contraction), group)
