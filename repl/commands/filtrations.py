"""Filtered complexes: making them, and the stages of their cells."""

from collections.abc import Callable
from fractions import Fraction
from typing import Annotated, Any

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.filtrations import Filtration
from kenzopy.algebra.tensors import Tensor
from kenzopy.algebra.words import Word
from kenzopy.lattices.dense import Matrix
from kenzopy.persistence.matrix_complexes import chain_complex_from_matrices
from kenzopy.simplicial.complexes import simplicial_complex
from kenzopy.simplicial.products import ProductSimplex, base_dimension
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.sequences import word_length_stage

from ..bridge.callbacks import ScriptBasis, Strategy, ToChain, degree_and_terms
from ..bridge.catalogue import built
from ..bridge.declare import (
    MISSING,
    Array,
    Conversion,
    command,
    conversion_for,
    described,
    lisp_function,
    variable,
    wrong_type,
)
from ..bridge.generators import Cell, Degree, Expecting, Order, plain_key, thaw, thaw_all
from ..lisp.values.numerals import NUMBER_TYPES, as_typed
from .complexes import script_complex

TOPIC = "persistence"


def _stage(value: Any) -> Any:
    if type(value) in (int, Fraction):
        return value
    return as_typed(value) if type(value) in NUMBER_TYPES else MISSING


def _filtered(value: Any) -> Any:
    return value if isinstance(value, ChainComplex) and value.filtration else MISSING


Stage = Annotated[Any, Conversion("a number", _stage)]
Filtered = Annotated[ChainComplex, Conversion("a filtered complex", _filtered)]

# The library knows its own filtrations by their functions, and so which theorems hold for them.
_OWN_FILTRATIONS: dict[Any, Callable[[int, Generator], int]] = {}
_READS: dict[Any, Any] = {base_dimension: ProductSimplex | Tensor, word_length_stage: Word}
_stage_function = conversion_for(Callable[..., Stage]).convert


def _declare_filtration(name: str, stage: Callable[[int, Any], int], kind: Any, text: str) -> None:
    def function(degree: int, generator: Any) -> int:
        return stage(degree, generator)

    function.__annotations__["generator"] = kind
    value = lisp_function(function, name)
    variable(name, value, text, topic=TOPIC)
    _OWN_FILTRATIONS[value] = stage


def _filtration(designator: Any) -> Any:
    function = _stage_function(designator)
    if function is MISSING:
        return MISSING
    return _OWN_FILTRATIONS.get(function.lisp_function) or (lambda n, x: function(n, thaw(x)))


ScriptFiltration = Annotated[Callable[[int, Generator], Any], Conversion("a function", _filtration)]

_declare_filtration(
    "crpr-flin",
    base_dimension,
    ProductSimplex,
    """The Serre filtration of a product or a total space: the dimension of the base simplex.

    > (funcall crpr-flin 3 (crpr 1 's2 0 '(1 2 3)))
    2
    """,
)
_declare_filtration(
    "tnpr-flin",
    base_dimension,
    Tensor,
    """The filtration of a tensor product by the degree of the first factor.

    > (funcall tnpr-flin 3 (tnpr 1 'a 2 'b))
    1
    """,
)
_declare_filtration(
    "cobar-flin",
    word_length_stage,
    Word,
    """The Eilenberg-Moore filtration of cobar words: minus their length.

    > (funcall cobar-flin 3 (allp 1 'a 2 'b))
    -2
    """,
)


@command("change-chcm-to-flcc", topic=TOPIC)
def make_filtered(complex: ChainComplex, flin: ScriptFiltration, orgn: Any = None) -> ChainComplex:
    """Filter COMPLEX itself by FLIN, a function from a degree and a generator to a stage.

    It replaces an earlier filtration. ORGN has no effect.

    > (def skeleta (change-chcm-to-flcc (delta 2) (lambda (n x) (1+ n))))
    > (total-prst-hmlg-group skeleta 2 2 1)
    Persistent Homology H^{2,2}_1
    Component Z
    """
    if flin in _READS and not isinstance(complex.base_point, _READS[flin]):
        raise wrong_type(complex, "a complex with the generators that this filtration reads")
    complex.filtration = flin
    return complex


@command("build-flcc", topic=TOPIC)
def build_filtered(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    flin: ScriptFiltration,
    orgn: Any = None,
) -> ChainComplex:
    """A filtered complex: `build-chcm`, with DFFR-STRT for its STRT, and the filtration FLIN.

    > (def cells (build-flcc
        :basis (lambda (n) (when (<= 1 n 2) (list n))) :flin (lambda (n x) n) :dffr-strt :gnrt
        :intr-dffr (lambda (n x) (if (= n 2) (cmbn 1 4 1) (zero-cmbn (1- n))))))
    > (total-prst-hmlg-group cells 1 2 1)
    Persistent Homology H^{1,2}_1
    Component Z/4Z
    """

    def build() -> ChainComplex:
        complex = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn)
        complex.filtration = flin
        return complex

    return built("flcc", orgn, build)


@command("simplicial-complex", topic=TOPIC)
def from_facets(facets: list[list[Cell]], *, stages: list[Stage] | None = None) -> SimplicialSet:
    """The simplicial complex of some FACETS, each a list of vertices, and all their faces.

    STAGES has a stage for each facet. A face that is not listed enters with its first cell.

    > (def hollow (simplicial-complex '((a b) (b c) (a c) (a b c)) :stages '(1 1 2 5)))
    > (bd-group hollow 2 5 1)
    Persistent Homology BD^{2,5}_1
    Component Z
    """
    return simplicial_complex(facets, stages or None)


def _rows(value: Any) -> Any:
    """A matrix with no rows keeps its width, unlike a list."""
    if type(value) is Array and len(value.dimensions) == 2:
        return Matrix.of_rows(value.nested(), value.dimensions[1])
    return value if type(value) is Matrix else _nested(value)


_nested = conversion_for(list[list[int]]).convert
Rows = Annotated[Any, Conversion("a matrix, or a list of its rows", _rows)]
Matrices = Annotated[
    list[Any], described("a list of matrices, such as (((0)) ((2 4))) for two", list[Rows])
]


@command("chain-complex-from-matrices", topic=TOPIC)
def from_matrices(
    matrices: Matrices, *, stages: list[list[Stage]] | None = None, lowest_degree: Degree = 0
) -> ChainComplex:
    """The complex whose differentials are d_1, d_2 and so on. A column is a generator's boundary.

    Generators are numbered from 0 in each degree. STAGES has a list of stages for each degree.

    > (def plane (chain-complex-from-matrices '(((0)) ((2))) :stages '((1) (1) (2))))
    > (prst-hmlg-group plane 1 2 1)
    Persistent Homology H^{1,2}_1
    Component Z/2Z
    """
    return chain_complex_from_matrices(matrices, stages or None, lowest_degree)


def _filtration_of(complex: ChainComplex) -> Filtration:
    assert complex.filtration is not None
    return complex.filtration


@command("flin", topic=TOPIC)
def stage_of(complex: Filtered, *argument: Any) -> Any:
    """The stage of a degree and a generator, or the last stage in a combination; 0 for zero.

    With only the complex, the function that gives the stage.

    > (flin (simplicial-complex '((a b) (b c)) :stages '(1 3)) 0 '(c))
    3
    """
    if not argument:
        return lisp_function(lambda degree, generator: stage_of(complex, degree, generator), "flin")
    (degree, terms), filtration = degree_and_terms(argument), _filtration_of(complex)
    with Expecting(terms, complex, degree):
        return max((filtration.stage(degree, x) for x in terms), key=filtration.time, default=0)


def _by_stage(complex: ChainComplex, degree: int) -> list[tuple[Any, Generator]]:
    """The time and the generator of each cell, the earliest first."""
    cells = [(_filtration_of(complex).entry(degree, x), x) for x in complex.basis(degree)]
    return sorted(cells, key=lambda cell: cell[0])


@command("ordered-basis", topic=TOPIC)
def ordered_basis(complex: Filtered, degree: Degree) -> Any:
    """The generators of one DEGREE, by stage.

    > (ordered-basis (simplicial-complex '((a b) (b c)) :stages '(3 1)) 0)
    ((B) (C) (A))
    """
    return thaw_all(x for _, x in _by_stage(complex, degree))


@command("fltrd-basis", topic=TOPIC)
def basis_until(complex: Filtered, degree: Degree, stage: Stage) -> Any:
    """The generators of one DEGREE that have entered by STAGE.

    > (fltrd-basis (simplicial-complex '((a b) (b c)) :stages '(3 1)) 0 2)
    ((B) (C))
    """
    last = _filtration_of(complex).time(stage)
    return thaw_all(x for time, x in _by_stage(complex, degree) if time <= last)


@command("bigrd-basis", topic=TOPIC)
def basis_at(complex: Filtered, p: Degree, q: Degree) -> Any:
    """The generators of degree P + Q that enter at stage P.

    > (bigrd-basis (simplicial-complex '((a b) (b c)) :stages '(3 1)) 3 -2)
    ((A B))
    """
    return thaw_all(x for x in complex.basis(p + q) if _filtration_of(complex).stage(p + q, x) == p)


@command("flin-min-max", topic=TOPIC)
def stage_range(complex: Filtered, degree: Degree) -> list[Any]:
    """The least and the largest stage in one DEGREE, or (0 0) if it is empty.

    > (flin-min-max (simplicial-complex '((a b) (b c)) :stages '(3 1)) 1)
    (1 3)
    """
    stages = [_filtration_of(complex).stage(degree, x) for x in complex.basis(degree)]
    return [min(stages, default=0), max(stages, default=0)]
