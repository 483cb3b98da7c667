"""SageMath's calls: the names through which its interface reaches Kenzo."""

import re
from functools import partial
from typing import Annotated, Any

from kenzopy.algebra.chains import ZERO, Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.lattices.dense import Matrix
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import finite_simplicial_set

from ...bridge.callbacks import Map, ScriptMorphism, Strategy, ToChain, value_of
from ...bridge.catalogue import built, catalogue, made, origin
from ...bridge.declare import (
    MISSING,
    Array,
    Cons,
    Conversion,
    LispError,
    LispList,
    Natural,
    brief,
    check_elements,
    command,
    conversion_for,
    invoke,
    items,
)
from ...bridge.face_tables import read_table
from ...bridge.families import declare_reader
from ...bridge.generators import Cell, Combination, Degree, Dimension, thaw, thaw_all
from ...bridge.matrices import array

_as_pairs = conversion_for(list[Cons]).convert
_as_degree, _as_matrix = conversion_for(Degree).convert, conversion_for(Matrix).convert


def _by_degree(value: Any) -> Any:
    if (pairs := _as_pairs(value)) is MISSING:
        return MISSING
    # As with ASSOC, the first pair of a degree counts.
    found = {_as_degree(pair.car): _as_matrix(pair.cdr) for pair in reversed(pairs)}
    return MISSING if MISSING in found or any(m is MISSING for m in found.values()) else found


Matrices = Annotated[dict[int, Matrix], Conversion("a list of pairs (degree . array)", _by_degree)]


def _cell(degree: int, column: int) -> str:
    return f"G{degree}G{column}"


def _place(generator: Generator) -> tuple[int, int]:
    """The degree and the column in a name."""
    found = re.fullmatch(r"G(-?\d{1,9})G(\d{1,9})", generator) if type(generator) is str else None
    if found is None:
        raise LispError(f"{brief(thaw(generator))} is not a generator such as G2G0", "TYPE-ERROR")
    return int(found[1]), int(found[2])


def _column(matrices: Matrices, n: int, generator: Generator, shift: int) -> Terms:
    if n not in matrices:
        return ZERO
    degree, j = _place(generator)
    if degree != n or j >= matrices[n].width:
        raise LispError(f"the matrix of degree {n} has no column for {generator}")
    return {_cell(n + shift, i): k for i, k in matrices[n].columns[j].items()}


@command("kchaincomplex_aux1")
def complex_of_arrays(matrices: Matrices, text: Any) -> ChainComplex:
    """The complex with these MATRICES, given as pairs (n . array of the differential from n).

    Column j is the boundary of the symbol GnGj. The origin is (KCHAINCOMPLEX TEXT).

    > (homology (kchaincomplex_aux1 '((1 . #2A((2 0 2) (0 6 6)))) "example") 0)
    Homology in dimension 0 :
    Component Z/2Z
    Component Z/6Z
    """
    ranks = {n - 1: m.height for n, m in matrices.items()}
    for n, matrix in matrices.items():
        if ranks.get(n) not in (None, 0, matrix.width):
            raise LispError(
                f"the matrix of degree {n} has {matrix.width} columns, "
                f"but that of degree {n + 1} has {ranks[n]} rows"
            )
        ranks[n] = matrix.width
    complex = ChainComplex(
        lambda n, x: _column(matrices, n, x, -1),
        lambda n: [_cell(n, j) for j in range(ranks.get(n, 0))],
        degrees=range(min(ranks, default=0), max(ranks, default=-1) + 1),
        base_point=(),
        sort_key=_place,
    )
    catalogue().enter(complex, origin("kchaincomplex", text))
    return complex


@command("kmorphismchaincomplex_aux1")
def morphism_of_arrays(matrices: Matrices, source: ChainComplex, target: ChainComplex) -> Morphism:
    """The map of degree 0 between complexes of `kchaincomplex_aux1`, from pairs (n . array).

    > (def line (kchaincomplex_aux1 (list (cons 0 (make-array '(0 1)))) "line"))
    > (cmbn-list (? (kmorphismchaincomplex_aux1 '((0 . #2A((5)))) line line) 0 'g0g0))
    ((5 . G0G0))
    """
    for n, matrix in matrices.items():
        wanted = len(target.basis(n)), len(source.basis(n))
        if (matrix.height, matrix.width) != wanted and any(matrix.columns):
            raise LispError(f"the matrix of degree {n} must be {wanted[0]} by {wanted[1]}")
    matrices = {n: matrix for n, matrix in matrices.items() if any(matrix.columns)}
    morphism = Morphism(source, target, 0, lambda n, x: _column(matrices, n, x, 0))
    catalogue().enter(morphism, origin("kmorphismchaincomplex", source, target))
    return morphism


@command("make-array-from-lists")
def array_of_lists(rows: Natural, columns: Natural, lists: list[LispList]) -> Array:
    """The array whose rows are the LISTS.

    > (make-array-from-lists 2 1 '((3) (4)))
    #2A((3) (4))
    """
    check_elements(rows * columns)
    entries = [items(row) for row in lists]
    if rows * columns and [*map(len, entries)] != [columns] * rows:
        raise LispError(f"the array needs {rows} lists of {columns} entries each")
    return Array([x for row in entries for x in row][: rows * columns], (rows, columns))


@command("make-array-to-lists")
def lists_of_array(array: Array) -> Any:
    """The rows of ARRAY, as lists.

    > (make-array-to-lists #2A((1 2) (3 4)))
    ((1 2) (3 4))
    """
    return array.nested()


@command("convertmatrice")
def dense(matrix: Matrix) -> Array:
    """A sparse MATRIX as an array.

    > (convertmatrice (chcm-mat2 (delta 1) 1))
    #2A((-1) (1))
    """
    return array(matrix)


@command("dffr_aux1", aliases=["evaluation-aux1"])
def value_on_terms(morphism: Map, degree: Degree, terms: LispList) -> Any:
    """The value of MORPHISM, or of the differential of a complex, on a list of TERMS.

    > (cmbn-list (dffr_aux1 (moore 2 2) 3 '((5 . n3))))
    ((10 . M2))
    """
    return value_of(morphism, [Combination(degree, terms)])


@command("build-mrph-aux")
def build_morphism(
    sorc: ChainComplex, trgt: ChainComplex, degr: Degree, intr: ToChain, strt: Strategy, orgn: Any
) -> Any:
    """`build-mrph`, without keywords.

    > (build-mrph-aux (sphere 2) (sphere 2) 0 #'identity :cmbn '(same))
    [K6 Morphism (degree 0): K1 -> K1]
    """
    return built("mrph", orgn, lambda: ScriptMorphism(sorc, trgt, degr, intr, strt))


@command("change-sorc-trgt-aux", aliases=["dstr-change-sorc-trgt-aux"])
def change_ends(morphism: Morphism, source: ChainComplex, target: ChainComplex) -> Any:
    """`change-sorc-trgt`, without keywords.

    > (orgn (trgt (change-sorc-trgt-aux (idnt-mrph (delta 1)) (delta 1) (delta 2))))
    (DELTA 2)
    """
    return made("change-sorc-trgt", Morphism.between, morphism, source, target)


@command("kabstractsimplex_aux1")
def abstract_simplex(indices: list[Dimension], name: Cell) -> Simplex:
    """The simplex NAME under the degeneracies with these decreasing INDICES.

    > (kabstractsimplex_aux1 '(2 0) 'a)
    <AbSm 2-0 A>
    """
    return Simplex(invoke("dgop-ext-int", indices), name)


@command("build-finite-ss2")
def build_finite_space(table: LispList) -> Any:
    """`build-finite-ss`, with nothing printed.

    > (basis (build-finite-ss2 '(v 1 e (v v))) 1)
    (E)
    """
    return made("build-finite-ss", lambda table: finite_simplicial_set(read_table(table)), table)


@command("sfinitesimplicialset_aux1")
def face_table(space: SimplicialSet, dimension: Dimension) -> list[Any]:
    """For each dimension from 1 to DIMENSION, the lists (simplex face ...), last simplex first.

    > (sfinitesimplicialset_aux1 (sphere 1) 1)
    (((S1 <AbSm - *> <AbSm - *>)))
    """
    return [
        [
            [thaw(x), *(Simplex(*face) for face in space.faces[n][0, x])]
            for x in reversed(space.basis(n))
        ]
        for n in range(1, dimension + 1)
    ]


@command("basis_aux1")
def basis(complex: ChainComplex, degree: Degree) -> Any:
    """Another name for `basis`.

    > (basis_aux1 (sphere 2) 2)
    (S2)
    """
    return thaw_all(complex.basis(degree))


for _name, _other, _kind, _shown in [
    ("orgn_aux1", "orgn", ChainComplex | Morphism, "(DFFR [K1 Simplicial-Set])"),
    ("sorc-aux", "sorc", Morphism, "[K1 Simplicial-Set]"),
    ("trgt-aux", "trgt", Morphism, "[K1 Simplicial-Set]"),
    ("degr-aux", "degr", Morphism, "-1"),
]:
    _text = f"Another name for `{_other}`.\n\n> ({_name} (dffr-aux (sphere 2)))\n{_shown}"
    declare_reader(_name, _kind, partial(invoke, _other), _text)
declare_reader(
    "dffr-aux",
    ChainComplex,
    lambda complex: complex.d,
    "Another name for `dffr`.\n\n> (dffr-aux (sphere 2))\n[K2 Morphism (degree -1): K1 -> K1]",
)
