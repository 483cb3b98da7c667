"""Simplicial sets: building them from functions or tables, and their faces."""

from collections.abc import Callable
from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import finite_simplicial_set

from ...bridge.builders import Degrees, degree_range, name_from, with_shortcuts
from ...bridge.callbacks import (
    ScriptBasis,
    Strategy,
    ToChain,
    ToSimplex,
    itself_or_value,
    script_face,
)
from ...bridge.catalogue import built, made
from ...bridge.declare import (
    MISSING,
    LispError,
    LispList,
    command,
    lisp_function,
    make_list,
    princ_text,
    write,
    wrong_type,
)
from ...bridge.face_tables import read_table
from ...bridge.generators import (
    AnySimplex,
    Cell,
    Dimension,
    Order,
    plain_key,
    thaw,
    thaw_all,
)
from ...bridge.strangers import Trying


def _base_point(basis: ScriptBasis, given: Generator) -> Generator:
    """Scripts leave out a base point that they do not need, but constructions rely on one."""
    vertices = list(basis(0)) if basis and given == () else []
    return given if not vertices or given in vertices else vertices[0]


@command("build-smst")
def build_space(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bspn: Cell = (),
    face: ToSimplex,
    face_star: Callable[..., Cell] | None = None,
    intr_bndr: ToChain | None = None,
    bndr_strt: Strategy | None = None,
    intr_dgnl: ToChain | None = None,
    dgnl_strt: Strategy | None = None,
    orgn: Any = None,
    degrees: Degrees | None = None,
) -> SimplicialSet:
    """A simplicial set from functions.

    FACE maps an index, a dimension and a non-degenerate simplex to an abstract simplex. BSPN is the
    base point, by default the first vertex. CMPR, BASIS, ORGN and DEGREES are as for `build-chcm`.

    The other keywords replace what FACE determines. INTR-BNDR is the boundary and INTR-DGNL the
    diagonal, with BNDR-STRT and DGNL-STRT as STRT is for `build-mrph`, by default :GNRT. Without
    INTR-BNDR, the boundary comes from FACE*, which is like FACE but gives a plain simplex or
    :DEGENERATE.

    > (def circle (build-smst :cmpr #'s-cmpr :bspn 'v :face (lambda (i n x) (absm 0 'v))
                              :basis (lambda (n) (case n (0 '(v)) (1 '(e))))))
    > (homology circle 1)
    Homology in dimension 1 :
    Component Z
    """

    def build() -> SimplicialSet:
        name, base = name_from(orgn, "simplicial set"), _base_point(basis, bspn)
        space = SimplicialSet(
            script_face(face),
            basis,
            base_point=base,
            degrees=degree_range(degrees),
            sort_key=cmpr,
            name=name,
        )
        return with_shortcuts(space, face_star, intr_bndr, bndr_strt, intr_dgnl, dgnl_strt)

    return built("smst", orgn, build)


@command("build-finite-ss")
def build_finite_space(table: LispList) -> SimplicialSet:
    """A finite simplicial set from a TABLE of names and faces, which are checked.

    The vertices come first, starting with the base point. An integer starts a dimension. A name may
    be followed by the list of its faces; those left out are the base point. A face is a name, which
    is degenerated if its dimension is too low, or a list of degeneracy indices and a name.

    > (homology (build-finite-ss '(v 1 a b c 2 upper (a c b) lower (b c a))) 2)
    Checking the 0-simplices...
    Checking the 1-simplices...
    Checking the 2-simplices...
    Homology in dimension 2 :
    Component Z
    """

    def build(table: Any) -> SimplicialSet:
        simplices = read_table(table)
        space = finite_simplicial_set(simplices)
        for n in range(max(simplices) + 1):
            write(f"\nChecking the {n}-simplices...")
        return space

    return made("build-finite-ss", build, table)


@command("face", aliases=["face1"])
def face(
    space: SimplicialSet,
    index: Dimension = MISSING,
    dimension: Dimension = MISSING,
    simplex: AnySimplex = MISSING,
) -> Any:
    """A face of a plain or abstract SIMPLEX, as an abstract simplex.

    With only the space, the face function.

    > (face (delta 2) 1 2 7)
    <AbSm - 5>
    """

    def face_of(index: Dimension, dimension: Dimension, simplex: AnySimplex) -> Simplex:
        with Trying([simplex.core], space, dimension - simplex.degeneracy.bit_count()):
            return space.face(index, dimension, simplex)

    if index is MISSING:
        return lisp_function(face_of, "face")
    if simplex is MISSING:
        raise LispError("FACE needs an index, a dimension and a simplex", "PROGRAM-ERROR")
    return face_of(index, dimension, simplex)


@command("dgnl", aliases=["cprd", "cprd1"])
def diagonal(coalgebra: ChainComplex, *argument: Any) -> Any:
    """The coproduct, or its value as by `?`. For a simplicial set it is Alexander-Whitney's.

    > (cmbn-list (dgnl (delta 1) 1 3))
    ((1 . <TnPr 1 3>) (1 . <TnPr 3 2>))
    """
    if coalgebra.diagonal is None:
        raise wrong_type(coalgebra, "a coalgebra")
    return itself_or_value(coalgebra.diagonal, argument)


@command("show-structure")
def show_structure(space: SimplicialSet, dimension: Dimension) -> None:
    """Print the simplices of SPACE with their faces, up to DIMENSION.

    > (show-structure (sphere 1) 1)
    Dimension = 0:
            Vertices :  (*)
    Dimension = 1:
            Simplex : S1
                    Faces : (<AbSm - *> <AbSm - *>)
    """
    write(f"\nDimension = 0:\n\n        Vertices :  {princ_text(thaw_all(space.basis(0)))}")
    for n in range(1, dimension + 1):
        write(f"\n\nDimension = {n}:")
        for simplex in space.basis(n):
            faces = make_list([Simplex(*face) for face in space.faces[n][0, simplex]])
            write(f"\n\n        Simplex : {princ_text(thaw(simplex))}")
            write(f"\n\n                Faces : {princ_text(faces)}")


@command("check-faces")
def check_faces(cmpr: Order, face: ToSimplex, dimension: Dimension, simplex: Cell) -> bool:
    """T if the function FACE obeys the face relations on one SIMPLEX; otherwise an error.

    CMPR has no effect: here two simplices are the same when they are EQUAL.

    > (check-faces #'f-cmpr (face (delta 3)) 3 15)
    T
    """
    SimplicialSet(script_face(face), base_point=()).check_faces(dimension, [simplex])
    return True


@command("check-smst")
def check_space(space: SimplicialSet, dimension: Dimension, end: Dimension | None = None) -> bool:
    """T if the face relations hold in one DIMENSION, or up to END - 1; otherwise an error.

    > (check-smst (moore 2 2) 3)
    Checking the 3-simplices...
    T
    """
    for n in range(dimension, dimension + 1 if end is None else end):
        write(f"\nChecking the {n}-simplices...")
        space.check_faces(n)
    return True
