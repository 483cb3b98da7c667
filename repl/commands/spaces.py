"""The standard spaces, products with the Eilenberg-Zilber maps, and spaces made by gluing."""

from typing import Any, Literal

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Reduction
from kenzopy.simplicial import gluing
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.products import cartesian_product
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import moore_space, sphere, sphere_wedge, standard_simplex
from kenzopy.spaces.nerves import projective_space

from ..bridge.callbacks import image
from ..bridge.catalogue import made
from ..bridge.declare import (
    Cons,
    LispError,
    Natural,
    Positive,
    Symbol,
    command,
    lisp_function,
    make_list,
    symbol,
    wrong_type,
)
from ..bridge.generators import (
    AnySimplex,
    Cell,
    Combination,
    Degree,
    Dimension,
    Expecting,
    compare,
    freeze,
    require_generators,
    thaw,
)
from .simplicial_sets import face

TOPIC = "spaces"

_DELT, _INFINITY = symbol(":delt"), symbol(":infinity")


@command("sphere", topic=TOPIC)
def make_sphere(dimension: Natural) -> SimplicialSet:
    """The sphere, with the base point * and one more simplex, such as S3.

    > (basis (sphere 3) 3)
    (S3)
    """
    return made("sphere", sphere, dimension)


@command("sphere-wedge", topic=TOPIC)
def make_sphere_wedge(*dimensions: Natural) -> SimplicialSet:
    """Spheres of these DIMENSIONS with one point in common.

    > (basis (sphere-wedge 2 3 2) 2)
    (S2-1 S2-2)
    """
    return made("sphere-wedge", sphere_wedge, *dimensions)


@command("moore", topic=TOPIC)
def moore(order: Positive, dimension: Positive) -> SimplicialSet:
    """The Moore space with Z/ORDER in this DIMENSION n: simplices *, Mn and Nn+1.

    If 2 ORDER > n + 3, one simplex has too few faces, so the space has a few more of each.

    > (homology (moore 5 2) 2)
    Homology in dimension 2 :
    Component Z/5Z
    """
    return made("moore", moore_space, order, dimension)


@command("r-proj-space", topic=TOPIC)
def projective(start: Positive = 1, end: Positive | Literal["infinity"] = "infinity") -> Any:
    """Real projective space, with a base point and the cells from dimension START to END - 1.

    > (homology (r-proj-space) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """
    stop = end if isinstance(end, int) else None
    return made("r-proj-space", lambda *_: projective_space(start, stop), start, stop or _INFINITY)


@command("delta", topic=TOPIC)
def delta(dimension: Natural) -> SimplicialSet:
    """The standard simplex. Its simplices are the bit sets of their vertices.

    > (basis (delta 2) 1)
    (3 5 6)
    """
    return made("delta", standard_simplex, dimension)


@command("delta-infinity", topic=TOPIC)
def infinite_delta() -> SimplicialSet:
    """The simplex whose vertices are all natural numbers.

    > (cmbn-list (? (delta-infinity) 1 (dlop-ext-int '(3 10))))
    ((-1 . 8) (1 . 1024))
    """
    return made("delta-infinity", lambda: standard_simplex(None))


@command("deltab", topic=TOPIC)
def reduced_delta() -> SimplicialSet:
    """The infinite simplex with all its vertices identified.

    > (face (deltab) 0 1 12)
    <AbSm - 1>
    """
    return made("deltab", lambda: standard_simplex(None, 0))


@command("deltab2", topic=TOPIC)
def twice_reduced_delta() -> SimplicialSet:
    """The infinite simplex with all its edges collapsed to a point.

    > (face (deltab2) 0 2 7)
    <AbSm 0 1>
    """
    return made("deltab2", lambda: standard_simplex(None, 1))


@command("d", topic=TOPIC)
def soft_simplex(vertices: int) -> Cons:
    """The simplex of `soft-delta` with this bit set of VERTICES.

    > (d 5)
    (:DELT . 5)
    """
    return Cons(_DELT, vertices)


def _vertex_set(simplex: Generator) -> int:
    if type(simplex) is not Cons or simplex.car is not _DELT or type(simplex.cdr) is not int:
        raise wrong_type(thaw(simplex), "a simplex of a soft delta, such as (d 5)")
    return simplex.cdr


def _soft(dimension: int | None) -> SimplicialSet:
    plain = standard_simplex(dimension)
    return SimplicialSet(
        lambda i, n, x: (0, soft_simplex(plain.face(i, n, _vertex_set(x)).core)),
        None if dimension is None else lambda n: map(soft_simplex, plain.basis(n)),
        base_point=soft_simplex(1),
        degrees=plain.degrees,
        sort_key=_vertex_set,
        name=f"soft {plain.name}",
    )


@command("soft-delta", topic=TOPIC)
def soft_delta(dimension: Natural) -> SimplicialSet:
    """The standard simplex, with simplices that `d` makes.

    > (basis (soft-delta 1) 0)
    ((:DELT . 1) (:DELT . 2))
    """
    return made("soft-delta", _soft, dimension)


@command("soft-delta-infinity", topic=TOPIC)
def infinite_soft_delta() -> SimplicialSet:
    """The infinite simplex, with simplices that `d` makes.

    > (face (soft-delta-infinity) 1 2 (d 26))
    <AbSm - (DELT . 18)>
    """
    return made("soft-delta-infinity", lambda: _soft(None))


@command("delta-n-basis", topic=TOPIC)
def delta_basis(dimension: Natural) -> Any:
    """The basis function of `(delta DIMENSION)`, with the empty simplex 0 in degree -1.

    > (funcall (delta-n-basis 2) 1)
    (3 5 6)
    """
    space = standard_simplex(dimension)

    def simplices(degree: Degree) -> Any:
        return [0] if degree == -1 else list(space.basis(degree))

    return lisp_function(simplices, "basis")


def _declare_bare_functions(name: str, space: SimplicialSet, edge: str, ends: str) -> None:
    """The structure of an infinite simplex as plain functions, for scripts to build on."""

    def face_of(index: Dimension, dimension: Dimension, simplex: AnySimplex) -> Any:
        return face(space, index, dimension, simplex)

    def boundary(dimension: Dimension, simplex: Cell) -> Combination:
        return image(space.d, dimension, {simplex: 1})

    def diagonal(dimension: Dimension, simplex: Cell) -> Combination:
        return image(space.diagonal, dimension, {simplex: 1})

    for suffix, function, noun, example in [
        ("face", face_of, "A face", f"(gmsm ({name}-face 1 1 {edge}))\n{ends}"),
        ("bndr", boundary, "The boundary", f"(cdar (cmbn-list ({name}-bndr 1 {edge})))\n{ends}"),
        ("dgnl", diagonal, "The diagonal", f"(length (cmbn-list ({name}-dgnl 1 {edge})))\n2"),
    ]:  # fmt: skip
        function.__doc__ = f"{noun} of a SIMPLEX of `{name}`.\n\n> {example}"
        command(f"{name}-{suffix}", topic=TOPIC)(function)


_declare_bare_functions("delta", standard_simplex(None), "5", "1")
_declare_bare_functions("soft-delta", _soft(None), "(d 5)", "(:DELT . 1)")


@command("soft-delta-cmpr", topic=TOPIC)
def compare_soft(first: Cell, second: Cell) -> Symbol:
    """Compare two simplices of `soft-delta`.

    > (soft-delta-cmpr (d 3) (d 5))
    :LESS
    """
    return compare(_vertex_set, first, second)


@command("crts-prdc", topic=TOPIC)
def product(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """The cartesian product of two simplicial sets. `crpr` makes its simplices.

    > (basis (crts-prdc (sphere 1) (sphere 1)) 2)
    (<CrPr 0 S1 1 S1> <CrPr 1 S1 0 S1>)
    """
    return made("crts-prdc", cartesian_product, first, second)


@command("ez", topic=TOPIC, aliases=["eilenberg-zilber"])
def eilenberg_zilber(first: SimplicialSet, second: SimplicialSet) -> Reduction:
    """The Eilenberg-Zilber reduction of the cartesian product onto the tensor product.

    > (basis (bcc (ez (sphere 1) (sphere 2))) 3)
    (<TnPr S1 S2>)
    """
    product(first, second)
    return made(
        "eilenberg-zilber",
        lambda *spaces: cartesian_product(*spaces).eilenberg_zilber,
        first,
        second,
    )


@command("aw", topic=TOPIC)
def alexander_whitney(first: SimplicialSet, second: SimplicialSet) -> Morphism:
    """The Alexander-Whitney map: f of the Eilenberg-Zilber reduction.

    > (cmbn-list (? (aw (delta 1) (delta 1)) 1 (crpr 0 3 0 3)))
    ((1 . <TnPr 1 3>) (1 . <TnPr 3 2>))
    """
    return made("aw", lambda *spaces: eilenberg_zilber(*spaces).f, first, second)


@command("eml", topic=TOPIC)
def shuffle_map(first: SimplicialSet, second: SimplicialSet) -> Morphism:
    """The Eilenberg-MacLane shuffle map: g of the Eilenberg-Zilber reduction.

    > (cmbn-list (? (eml (delta 1) (delta 1)) 2 (tnpr 1 3 1 3)))
    ((-1 . <CrPr 0 3 1 3>) (1 . <CrPr 1 3 0 3>))
    """
    return made("eml", lambda *spaces: eilenberg_zilber(*spaces).g, first, second)


@command("phi", topic=TOPIC)
def shih_homotopy(first: SimplicialSet, second: SimplicialSet) -> Morphism:
    """The homotopy h of the Eilenberg-Zilber reduction.

    > (cmbn-list (? (phi (delta 1) (delta 1)) 1 (crpr 0 3 0 3)))
    ((-1 . <CrPr 0 3 1 3>))
    """
    return made("phi", lambda *spaces: eilenberg_zilber(*spaces).h, first, second)


@command("disk-pasting", topic=TOPIC)
def attach(space: SimplicialSet, dimension: Dimension, name: Any, faces: list[AnySimplex]) -> Any:
    """SPACE with one more simplex NAME, whose FACES are plain or abstract simplices.

    > (homology (disk-pasting (sphere 1) 2 'lid (list 's1 (absm 1 '*) 's1)) 1)
    Homology in dimension 1 :
    Component Z/2Z
    """
    if len(faces) != (count := dimension + 1 if dimension else 0):
        raise LispError(f"a simplex of dimension {dimension} has {count} faces, not {len(faces)}")
    cores = [face.core for face in faces]
    require_generators(space, cores)

    def build(*origin: Any) -> SimplicialSet:
        with Expecting(cores, space):
            return gluing.attach_cell(space, freeze(name), faces)

    return made("disk-pasting", build, space, dimension, name, make_list(faces))


@command("pushout", topic=TOPIC)
def pushout(first: SimplicialMap, second: SimplicialMap) -> SimplicialSet:
    """The homotopy pushout of two simplicial morphisms with one source: a double mapping cylinder.

    > (def crush (build-smmr :sorc (sphere 1) :trgt (delta 0)
                             :sintr (lambda (n x) (absm (mask n) 1))))
    > (homology (pushout crush crush) 2)
    Homology in dimension 2 :
    Component Z
    """
    return made("pushout", gluing.pushout, first, second)


@command("wedge", topic=TOPIC)
def wedge(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """Two spaces with an edge between their base points.

    > (homology (wedge (sphere 2) (moore 3 2)) 2)
    Homology in dimension 2 :
    Component Z/3Z
    Component Z
    """
    return made("wedge", gluing.wedge, first, second)


@command("join", topic=TOPIC)
def join(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """The join of two spaces.

    > (homology (join (sphere 1) (sphere 1)) 3)
    Homology in dimension 3 :
    Component Z
    """
    return made("join", gluing.join, first, second)


@command("smash-product", topic=TOPIC)
def smash(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """The product of two spaces with a cone on their wedge.

    > (homology (smash-product (sphere 1) (moore 2 1)) 2)
    Homology in dimension 2 :
    Component Z/2Z
    """
    return made("smash-product", gluing.smash_product, first, second)
