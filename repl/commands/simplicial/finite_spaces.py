"""Finite spaces: partial orders on 1 to n, their cores, and models of spheres and Moore spaces."""

from collections.abc import Callable
from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.dense import Matrix
from kenzopy.simplicial import finite_models as models
from kenzopy.simplicial.complexes.tuples import SimplicialComplex
from kenzopy.simplicial.finite_spaces import FiniteSpace

from ...bridge import matrices  # noqa: F401 (says what a matrix argument takes)
from ...bridge.catalogue import built, made, numbered
from ...bridge.declare import (
    LispError,
    Natural,
    Number,
    Positive,
    accepts,
    brief,
    command,
    invoke,
)
from ...bridge.families import declare_reader
from ...bridge.generators import Cell, Degree, Dimension, thaw_all

numbered(FiniteSpace, "finite-space", "Finite-Space")
accepts(FiniteSpace, "a finite space")
accepts(SimplicialComplex, "a simplicial complex")


def _entries(matrix: Matrix) -> list[tuple[int, int]]:
    """The places of the ones outside the diagonal, counted from 1."""
    for j, column in enumerate(matrix.columns):
        if matrix.height != matrix.width or column.get(j) != 1 or {*column.values()} != {1}:
            raise LispError(
                "the matrix of a finite space is square, of 0s and 1s, with 1s on the diagonal"
            )
    return sorted((i + 1, j + 1) for j, c in enumerate(matrix.columns) for i in c if i != j)


@command("build-finite-space")
def build_finite_space(
    *,
    top: Matrix | None = None,
    stong: Matrix | None = None,
    heights: list[list[Positive]] | None = None,
    orgn: Any = None,
) -> FiniteSpace:
    """The space on 1 to n, in any numbering, that one of two matrices with unit diagonal gives.

    Entry (i, j) of TOP is 1 if i <= j, and that of STONG if j covers i. HEIGHTS is only checked.
    The space is also a simplicial set, its order complex, whose simplices are lists of points.

    > (homotopy (build-finite-space :stong (edges-to-stong 4 '((3 1) (3 2) (4 1) (4 2)))) 1)
    Homotopy in dimension 1 :
    Component Z
    """

    def build() -> FiniteSpace:
        if (given := stong or top) is None:
            raise LispError("BUILD-FINITE-SPACE needs :TOP or :STONG", "PROGRAM-ERROR")
        space = models.finite_space(_entries(given), range(1, given.height + 1))
        if top and (top.height, _entries(top)) != (given.height, _entries(order_matrix(space))):
            raise LispError(":TOP is not " + ("the order of :STONG" if stong else "transitive"))
        if heights and list(map(sorted, heights)) != space.levels:
            raise LispError(f"the :HEIGHTS of this space are {brief(_levels(space))}")
        return space

    return built("finite-space", orgn, build)


@command("edges-to-stong")
def matrix_of_edges(size: Dimension, edges: list[tuple[Positive, Positive]]) -> Matrix:
    """The sparse matrix with unit diagonal and a 1 for each of the EDGES (i j), where j covers i.

    > (stong-to-edges (edges-to-stong 3 '((2 1) (3 1))))
    ((2 1) (3 1))
    """
    columns = [{j: 1} for j in range(size)]
    for i, j in edges:
        if max(i, j) > size:
            raise LispError(f"the edge ({i} {j}) does not join two of the points 1 to {size}")
        columns[j - 1][i - 1] = 1
    return Matrix(size, columns)


@command("stong-to-edges")
def edges_of_matrix(matrix: Matrix) -> list[list[int]]:
    """The pairs (i j) of the ones of MATRIX outside its diagonal.

    > (stong-to-edges (stong (finite-model-sphere 1)))
    ((1 3) (1 4) (2 3) (2 4))
    """
    return list(map(list, _entries(matrix)))


def _matrix(space: FiniteSpace, pairs: list[tuple[Any, Any]]) -> Matrix:
    number = {x: k for k, x in enumerate(space.points, 1)}
    return matrix_of_edges(len(number), [(number[x], number[y]) for x, y in pairs])


@command("top")
def order_matrix(space: FiniteSpace) -> Matrix:
    """The matrix of SPACE whose entry (i, j) is 1 if i <= j.

    > (length (stong-to-edges (top (finite-model-sphere 2))))
    12
    """
    return _matrix(space, [(x, y) for y in space.points for x in space.below[y]])


def _levels(space: FiniteSpace) -> Any:
    return thaw_all(map(tuple, space.levels))


def _declare_part(name: str, read: Callable[[FiniteSpace], Any], text: str, shown: str) -> None:
    example = f"({name} (build-finite-space :stong #2A((1 1) (0 1))))"
    declare_reader(name, FiniteSpace, read, f"{text}\n\n> {example}\n{shown}")


_declare_part("cardinality", lambda x: len(x.points), "The number of points of a space.", "2")
_declare_part(
    "heights", _levels, "The minimal points, then those of the rest, and so on.", "((1) (2))"
)
_declare_part(
    "core-list",
    lambda space: thaw_all(space.core.points),
    "The points that remain when beat points go one at a time.",
    "(1)",
)
_declare_part(
    "weakcore-list",
    lambda space: thaw_all(space.weak_core.points),
    "The points that remain when weak points go one at a time.",
    "(1)",
)
_declare_part(
    "stong",
    lambda space: _matrix(space, space.hasse_edges),
    "The matrix of a space whose entry (i, j) is 1 if j covers i, or is i.",
    "========== MATRIX 2 lines + 2 columns =====\n"
    "L1=[C1=1][C2=1]\nL2=[C2=1]\n========== END-MATRIX",
)


def _declare_test(name: str, test: Callable[[FiniteSpace, Any], bool], text: str) -> None:
    def ask(space: FiniteSpace, point: Cell) -> bool:
        return test(space, point)

    ask.__doc__ = f"Whether {text}.\n\n> ({name} (finite-model-sphere 1) 3)\nNIL"
    command(name)(ask)


_declare_test(
    "down-beat-point", FiniteSpace.is_down_beat_point, "a greatest point lies strictly below POINT"
)
_declare_test(
    "up-beat-point", FiniteSpace.is_up_beat_point, "a least point lies strictly above POINT"
)
_declare_test("beat-point", FiniteSpace.is_beat_point, "POINT is a beat point of either kind")
_declare_test(
    "weak-point",
    FiniteSpace.is_weak_point,
    "the points strictly below POINT, or those above it, have one point as their core",
)


@command("core")
def core(space: FiniteSpace) -> FiniteSpace:
    """The space of `core-list`, renumbered in order. It has the homotopy type of SPACE.

    > (cardinality (core (facets-to-finite-space '((1 2 3) (3 4)))))
    1
    """
    return made("core", lambda space: space.core.renumbered(), space)


@command("weakcore")
def weak_core(space: FiniteSpace) -> FiniteSpace:
    """The space of `weakcore-list`, renumbered in order. It has the weak homotopy type of SPACE.

    > (cardinality (weakcore (finite-model-sphere 2)))
    6
    """
    return made("weakcore", lambda space: space.weak_core.renumbered(), space)


def _faces(complex: SimplicialComplex | list[list[Cell]]) -> FiniteSpace:
    return models.face_poset(complex).renumbered(key=len)


@command("facets-to-finite-space")
def faces(facets: list[list[Cell]]) -> FiniteSpace:
    """The faces of the FACETS under inclusion, numbered by size.

    > (heights (facets-to-finite-space '((a b) (b c))))
    ((1 2 3) (4 5))
    """
    return made("facets-to-finite-space", lambda _: _faces(facets), thaw_all(map(tuple, facets)))


@command("face-poset")
def face_poset(complex: SimplicialComplex) -> FiniteSpace:
    """The simplices of a simplicial COMPLEX under inclusion, numbered by size.

    > (heights (face-poset (simplicial-complex '((a b) (b c)))))
    ((1 2 3) (4 5))
    """
    return made("face-poset", _faces, complex)


@command("bar-subdivision", aliases=["2-h-regularization"])
def subdivision(space: FiniteSpace) -> FiniteSpace:
    """The chains of SPACE under inclusion, numbered by size: an h-regular space of its weak type.

    > (cardinality (bar-subdivision (finite-model-sphere 1)))
    8
    """
    return made("bar-subdivision", _faces, space)


@command("non-hausdorff-suspension")
def suspension(space: FiniteSpace) -> FiniteSpace:
    """SPACE with two more points above all the others.

    > (heights (non-hausdorff-suspension (finite-model-sphere 0)))
    ((1 2) (3 4))
    """
    return made("non-hausdorff-suspension", models.non_hausdorff_suspension, space)


@command("wedge-at-x1")
def wedge(space: FiniteSpace, *others: FiniteSpace) -> FiniteSpace:
    """The spaces with their points 1 made one. The other points are numbered in turn.

    > (heights (wedge-at-x1 (finite-model-sphere 1) (finite-model-sphere 0)))
    ((1 2 5) (3 4))
    """
    return made("wedge-at-x1", models.finite_wedge, space, *others)


@command("finite-model-sphere")
def sphere(dimension: Natural) -> FiniteSpace:
    """The model of a sphere with two points of each height.

    > (homotopy (finite-model-sphere 2) 3)
    Homotopy in dimension 3 :
    Component Z
    """
    return made("finite-model-sphere", models.finite_sphere, dimension)


@command("finite-model-moore")
def moore(order: Positive, dimension: Positive) -> FiniteSpace:
    """A model of the Moore space M(Z/ORDER, DIMENSION), on 4 ORDER + 2 DIMENSION + 3 points.

    > (homology (finite-model-moore 4 2) 2)
    Homology in dimension 2 :
    Component Z/4Z
    """
    return made("finite-model-moore", models.finite_moore_space, order, dimension)


@command("random-finite-space")
def random_space(size: Positive, density: Number, *, height: Natural | None = None) -> FiniteSpace:
    """The order that is generated by pairs i < j, each taken with the probability DENSITY.

    With a HEIGHT, the points are cut into levels at random, and pairs join neighbouring levels.

    > (heights (random-finite-space 3 1))
    ((1) (2) (3))
    """
    return models.random_finite_space(
        size, float(density), height=height, seed=invoke("random", 2**60)
    )


@command("random-2space")
def random_low_space(size: Positive) -> FiniteSpace:
    """A random space of height 2.

    > (length (heights (random-2space 10)))
    3
    """
    return models.random_finite_space(size, 0.5, height=2, seed=invoke("random", 2**60))


@command("h-regular-homology")
def homology(space: FiniteSpace, degree: Degree | None = None, last: Degree | None = None) -> None:
    """Print the homology up to the height, or in one DEGREE, or from DEGREE to LAST inclusive.

    SPACE need not be h-regular.

    > (h-regular-homology (finite-model-moore 3 1) 1)
    Homology in dimension 1 :
    Component Z/3Z
    """
    usual = space.height if degree is None else degree
    invoke("homology", space, degree or 0, (usual if last is None else last) + 1)


@command("chcm-h-regular")
def cells(space: FiniteSpace) -> ChainComplex:
    """The complex with the generator X3 for the point 3, in the degree of its height.

    The points below each point must have the homology of a sphere of the next lower dimension.

    > (cmbn-list (? (chcm-h-regular (finite-model-sphere 1)) 1 'x3))
    ((-1 . X1) (1 . X2))
    """

    def build(space: FiniteSpace) -> ChainComplex:
        plain = space.cellular_complex
        number = {f"X{k}": k - 1 for k in range(1, len(space.points) + 1)}
        name = dict(zip(space.points, number))
        return ChainComplex(
            lambda n, x: {
                name[y]: k for y, k in plain.boundary(n, space.points[number[x]]).items()
            },
            lambda n: [name[x] for x in plain.basis(n)],
            degrees=plain.extent,
            base_point=name.get(plain.base_point),
            sort_key=number.__getitem__,
            name=plain.name,
            trusted=True,
        )

    return made("chcm-h-regular", build, space)
