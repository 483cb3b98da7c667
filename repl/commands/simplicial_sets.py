"""Simplicial sets and maps that a script defines, their faces, and Kan fillers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.simplicial.degeneracies import Simplex, full, operator
from kenzopy.simplicial.maps import SimplicialMap, generated_subset
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import finite_simplicial_set
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ..bridge.callbacks import (
    ScriptBasis,
    ToSimplex,
    itself_or_value,
    script_face,
    script_simplices,
    simplex_image,
)
from ..bridge.catalogue import built, made
from ..bridge.declare import (
    MISSING,
    Cons,
    LispError,
    LispList,
    Symbol,
    Values,
    brief,
    command,
    items,
    lisp_function,
    make_list,
    princ_text,
    write,
    wrong_type,
)
from ..bridge.generators import (
    MAX_DIMENSION,
    AnySimplex,
    Cell,
    Dimension,
    Expecting,
    Order,
    freeze,
    plain_key,
    thaw,
    thaw_all,
)
from .complexes import name_from
from .objects import done

TOPIC = "simplicial sets"


def _base_point(basis: ScriptBasis, given: Generator) -> Generator:
    """Scripts leave out a base point that they do not need, but constructions rely on one."""
    vertices = list(basis(0)) if basis and given == () else []
    return given if not vertices or given in vertices else vertices[0]


@command("build-smst", topic=TOPIC)
def build_space(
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
    orgn: Any = None,
) -> SimplicialSet:
    """A simplicial set from functions.

    FACE maps an index, a dimension and a non-degenerate simplex to an abstract simplex. BSPN is the
    base point, by default the first vertex. CMPR, BASIS and ORGN are as for `build-chcm`. The
    other keywords are Kenzo's shortcuts for what FACE determines, and are not used.

    > (def circle (build-smst :cmpr #'s-cmpr :bspn 'v :face (lambda (i n x) (absm 0 'v))
                              :basis (lambda (n) (case n (0 '(v)) (1 '(e))))))
    > (homology circle 1)
    Homology in dimension 1 :
    Component Z
    """

    def build() -> SimplicialSet:
        name, base = name_from(orgn, "simplicial set"), _base_point(basis, bspn)
        return SimplicialSet(script_face(face), basis, base_point=base, sort_key=cmpr, name=name)

    return built("smst", orgn, build)


def _table_face(face: Any, n: int, dimensions: dict[Generator, int], owner: Any) -> Simplex:
    *indices, name = items(face) if type(face) is Cons else [face]
    if freeze(name) not in dimensions:
        raise LispError(f"the face {brief(name)} of {brief(owner)} is not in the table")
    if not all(type(index) is int and index <= MAX_DIMENSION for index in indices):
        raise wrong_type(face, "a face: a name, or a list of degeneracy indices and a name")
    own = min(dimensions[freeze(name)], n - 1)
    return Simplex(operator(indices) if indices else full(n - 1) ^ full(own), freeze(name))


def _read_table(table: Any) -> dict[int, dict[Generator, list[Simplex]]]:
    dimensions: dict[Generator, int] = {}
    faces: dict[Generator, Any] = {}
    n, last = 0, None
    for entry in items(table):
        if type(entry) is int and 0 <= entry <= MAX_DIMENSION:
            n, last = entry, None
        elif type(entry) is Symbol:
            if (last := freeze(entry)) in dimensions:
                raise LispError(f"the name {brief(entry)} is in the table twice")
            dimensions[last] = n
        elif last is not None and n and (entry is None or type(entry) is Cons):
            faces[last], last = entry, None
        else:
            raise wrong_type(entry, "a dimension, a name, or the faces of the name before it")
    simplices: dict[int, dict[Generator, list[Simplex]]] = defaultdict(dict)
    for name, n in dimensions.items():
        given = items(faces.get(name))
        simplices[n][name] = [_table_face(face, n, dimensions, thaw(name)) for face in given]
    return simplices


@command("build-finite-ss", topic=TOPIC)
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
        simplices = _read_table(table)
        space = finite_simplicial_set(simplices)
        for n in range(max(simplices) + 1):
            write(f"\nChecking the {n}-simplices...")
        return space

    return made("build-finite-ss", build, table)


@command("face", topic=TOPIC)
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
        with Expecting([simplex.core], space, dimension - simplex.degeneracy.bit_count()):
            return space.face(index, dimension, simplex)

    if index is MISSING:
        return lisp_function(face_of, "face")
    if simplex is MISSING:
        raise LispError("FACE needs an index, a dimension and a simplex", "PROGRAM-ERROR")
    return face_of(index, dimension, simplex)


@command("a-face4", topic=TOPIC)
def face_by(face: ToSimplex, index: Dimension, dimension: Dimension, simplex: Simplex) -> Simplex:
    """A face of an abstract SIMPLEX, from the function FACE on non-degenerate ones.

    > (a-face4 #'delta-face 2 2 (absm 1 3))
    <AbSm 0 1>
    """
    return SimplicialSet(script_face(face), base_point=()).face(index, dimension, simplex)


@command("dgnl", topic=TOPIC, aliases=["cprd", "cprd1"])
def diagonal(coalgebra: ChainComplex, *argument: Any) -> Any:
    """The coproduct, or its value as by `?`. For a simplicial set it is Alexander-Whitney's.

    > (cmbn-list (dgnl (delta 1) 1 3))
    ((1 . <TnPr 1 3>) (1 . <TnPr 3 2>))
    """
    if coalgebra.diagonal is None:
        raise wrong_type(coalgebra, "a coalgebra")
    return itself_or_value(coalgebra.diagonal, argument)


@command("show-structure", topic=TOPIC)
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


@command("check-faces", topic=TOPIC)
def check_faces(cmpr: Order, face: ToSimplex, dimension: Dimension, simplex: Cell) -> bool:
    """T if the function FACE obeys the face relations on one SIMPLEX; otherwise an error.

    > (check-faces #'f-cmpr (face (delta 3)) 3 15)
    T
    """
    SimplicialSet(script_face(face), base_point=()).check_faces(dimension, [simplex])
    return True


@command("check-smst", topic=TOPIC)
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


@command("gmsms-subsmst", topic=TOPIC)
def subset(space: SimplicialSet, simplices: LispList) -> Values:
    """The least simplicial subset with the base point and some SIMPLICES, and its inclusion.

    SIMPLICES is a list that starts with their dimension.

    > (basis (gmsms-subsmst (delta 3) '(1 3 12)) 0)
    (1 2 4 8)
    """
    n, *cells = freeze(simplices) if items(simplices) else [None]
    if type(n) is not int or not 0 <= n <= MAX_DIMENSION:
        raise wrong_type(simplices, "a list of a dimension and simplices")

    def build(*origin: Any) -> tuple[ChainComplex, Morphism]:
        with Expecting(cells, space, n):
            inclusion = generated_subset(space, [(n, cell) for cell in cells])
        return inclusion.source, 1 * inclusion  # Kenzo gives the chain map

    return Values(*made("gmsms-subsmst", build, space, simplices))


@command("build-smmr", topic=TOPIC)
def build_map(
    *,
    sorc: SimplicialSet,
    trgt: SimplicialSet,
    degr: int = 0,
    sintr: ToSimplex,
    intr: Any = None,
    strt: Any = None,
    orgn: Any = None,
) -> SimplicialMap | TwistingOperator:
    """A simplicial morphism; or with DEGR -1, a twisting operator into a simplicial group.

    SINTR maps a dimension and a non-degenerate simplex to an abstract simplex. The chain map
    follows from it, so INTR and STRT are not used.

    > (def wrap (build-smmr :sorc (delta 1) :trgt (sphere 1) :degr 0
                            :sintr (lambda (n x) (absm 0 (if (= n 0) '* 's1)))))
    > (? wrap 1 3)
    <AbSm - S1>
    """
    on_simplex = script_simplices(sintr, trgt)
    if degr == 0:
        return built("smmr", orgn, lambda: SimplicialMap(sorc, trgt, on_simplex))
    if degr != -1 or not isinstance(trgt, SimplicialGroup):
        raise LispError("a simplicial morphism has degree 0, or -1 into a simplicial group")
    return built("smmr", orgn, lambda: TwistingOperator(sorc, trgt, on_simplex))


@command("sintr", topic=TOPIC)
def simplex_function(morphism: SimplicialMap | TwistingOperator) -> Any:
    """The function of MORPHISM from a dimension and a simplex to an abstract simplex.

    > (funcall (sintr (hopf-fibration 3)) 2 's2)
    <AbSm - (3)>
    """

    def on_simplex(dimension: Dimension, simplex: AnySimplex) -> Simplex:
        return simplex_image(morphism, dimension, simplex)

    return lisp_function(on_simplex, "sintr")


@command("smst-kan", topic=TOPIC)
def make_kan(space: SimplicialSet, filler: ToSimplex) -> SimplicialSet:
    """Make SPACE a Kan set. FILLER takes the arguments of `kfll` after the space.

    > (smst-kan (delta 0) (lambda (k n hat) (absm (mask n) 1)))
    [K1 Kan-Simplicial-Set]
    """

    def fill(missing: int, dimension: int, faces: Sequence[Any]) -> Simplex:
        return filler(missing, dimension, make_list([Simplex(*face) for face in faces]))

    space.filler = fill
    return space


@command("kfll", topic=TOPIC)
def fill_horn(space: SimplicialSet, *arguments: Any) -> Any:
    """`(kfll space k n hat)` is an n-simplex whose faces other than the k-th are those in HAT.

    `(kfll space)` is the filling function.

    > (kfll (k-z 1) 1 2 (list (absm 0 '(6)) (absm 0 '(2))))
    <AbSm - (2 6)>
    """
    if space.filler is None:
        raise wrong_type(space, "a Kan simplicial set")

    def fill(k: Dimension, dimension: Dimension, hat: list[AnySimplex]) -> Simplex:
        with Expecting([face.core for face in hat], space):
            return space.fill_horn(k, dimension, hat)

    function = lisp_function(fill, "kfll")
    return function(*arguments) if arguments else function


@command("check-hat", topic=TOPIC)
def check_horn(
    space: SimplicialSet, k: Dimension, dimension: Dimension, hat: list[AnySimplex]
) -> bool:
    """T if HAT could be the faces of a simplex other than the K-th; otherwise an error.

    > (check-hat (k-z 1) 1 2 (list (absm 0 '(6)) (absm 0 '(2))))
    T
    """
    with Expecting([face.core for face in hat], space):
        space.check_horn(k, dimension, hat)
    return True


@command("check-kan", topic=TOPIC)
def check_filler(
    space: SimplicialSet, k: Dimension, dimension: Dimension, hat: list[AnySimplex]
) -> Values:
    """Check that the simplex which `kfll` gives has the faces in HAT.

    > (check-kan (k-z 1) 1 2 (list (absm 0 '(6)) (absm 0 '(2))))
    ---done---
    """
    filled = fill_horn(space, k, dimension, make_list(hat))
    for index, wanted in zip((i for i in range(dimension + 1) if i != k), hat):
        if (found := face(space, index, dimension, filled)) != wanted:
            raise LispError(
                f"face {index} of the filler {brief(filled)} is {brief(found)}, not {brief(wanted)}"
            )
    return done()
