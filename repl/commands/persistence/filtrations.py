"""Filtrations: making filtered complexes, and the stages of their cells."""

from collections.abc import Callable
from typing import Annotated, Any

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.filtrations import Filtration
from kenzopy.algebra.tensors import Tensor
from kenzopy.algebra.words import Word
from kenzopy.simplicial.products import ProductSimplex, base_dimension
from kenzopy.spaces.spectral_sequences import word_length_stage

from ...bridge.builders import Degrees, script_complex
from ...bridge.callbacks import ScriptBasis, Strategy, ToChain, degree_and_terms
from ...bridge.catalogue import built, catalogue, origin
from ...bridge.declare import (
    MISSING,
    Conversion,
    command,
    conversion_for,
    lisp_function,
    variable,
    wrong_type,
)
from ...bridge.generators import Cell, Degree, Expecting, Order, plain_key, thaw, thaw_all
from ...bridge.stages import OWN_FILTRATIONS, Filtered, Stage, own_filtration

_READS: dict[Any, Any] = {base_dimension: ProductSimplex | Tensor, word_length_stage: Word}
_stage_function = conversion_for(Callable[..., Stage]).convert


def _filtration(designator: Any) -> Any:
    function = _stage_function(designator)
    if function is MISSING:
        return MISSING
    return OWN_FILTRATIONS.get(function.lisp_function) or (lambda n, x: function(n, thaw(x)))


ScriptFiltration = Annotated[Callable[[int, Generator], Any], Conversion("a function", _filtration)]

variable(
    "crpr-flin",
    own_filtration("crpr-flin", base_dimension, ProductSimplex),
    """The Serre filtration of a product or a total space: the dimension of the base simplex.

    > (funcall crpr-flin 3 (crpr 1 's2 0 '(1 2 3)))
    2
    """,
)
variable(
    "tnpr-flin",
    own_filtration("tnpr-flin", base_dimension, Tensor),
    """The filtration of a tensor product by the degree of the first factor.

    > (funcall tnpr-flin 3 (tnpr 1 'a 2 'b))
    1
    """,
)
variable(
    "cobar-flin",
    own_filtration("cobar-flin", word_length_stage, Word),
    """The Eilenberg-Moore filtration of cobar words: minus their length.

    > (funcall cobar-flin 3 (allp 1 'a 2 'b))
    -2
    """,
)


def _require_readable(complex: ChainComplex, flin: ScriptFiltration) -> None:
    if flin in _READS and not isinstance(complex.base_point, _READS[flin]):
        raise wrong_type(complex, "a complex with the generators that this filtration reads")


@command("filtered")
def filtered(
    complex: ChainComplex, flin: ScriptFiltration, *, descending: bool = False
) -> ChainComplex:
    """A new complex like COMPLEX, filtered by FLIN, a function of a degree and a generator.

    It is of the same kind and has the same effective homology. The stages pass in decreasing order
    if DESCENDING. Products, sums, wedges, joins and suspensions keep the stages.

    > (def circle (filtered (sphere 1) (lambda (n x) (+ 1 (* 2 n)))))
    > (total-prst-hmlg-group (crts-prdc circle (sphere 1)) 2 3 1)
    Persistent Homology H^{2,3}_1
    Component Z
    """
    _require_readable(complex, flin)
    result = complex.filtered(Filtration(flin, descending))
    catalogue().enter(result, origin("filtered", complex))
    return result


@command("change-chcm-to-flcc")
def make_filtered(complex: ChainComplex, flin: ScriptFiltration, orgn: Any = None) -> ChainComplex:
    """Filter COMPLEX itself by FLIN, a function from a degree and a generator to a stage.

    It replaces an earlier filtration, and all that is built on COMPLEX sees it. `filtered` makes a
    new complex instead. ORGN has no effect.

    > (def skeleta (change-chcm-to-flcc (delta 2) (lambda (n x) (1+ n))))
    > (total-prst-hmlg-group skeleta 2 2 1)
    Persistent Homology H^{2,2}_1
    Component Z
    """
    _require_readable(complex, flin)
    complex.filtration = flin
    return complex


@command("build-flcc")
def build_filtered(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    flin: ScriptFiltration,
    orgn: Any = None,
    degrees: Degrees | None = None,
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
        complex = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn, degrees)
        complex.filtration = flin
        return complex

    return built("flcc", orgn, build)


def _filtration_of(complex: ChainComplex) -> Filtration:
    assert complex.filtration is not None
    return complex.filtration


@command("flin", aliases=["flin1"])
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
        if complex.trusted:  # as in Kenzo, a script's own complex is taken at its word
            complex.require_cells(degree, terms)
        return max((filtration.stage(degree, x) for x in terms), key=filtration.time, default=0)


def _by_stage(complex: ChainComplex, degree: int) -> list[tuple[Any, Generator]]:
    """The time and the generator of each cell, the earliest first."""
    cells = [(_filtration_of(complex).entry(degree, x), x) for x in complex.basis(degree)]
    return sorted(cells, key=lambda cell: cell[0])


@command("ordered-basis")
def ordered_basis(complex: Filtered, degree: Degree) -> Any:
    """The generators of one DEGREE, by stage.

    > (ordered-basis (simplicial-complex '((a b) (b c)) :stages '(3 1)) 0)
    ((B) (C) (A))
    """
    return thaw_all(x for _, x in _by_stage(complex, degree))


@command("fltrd-basis")
def basis_until(complex: Filtered, degree: Degree, stage: Stage) -> Any:
    """The generators of one DEGREE that have entered by STAGE.

    > (fltrd-basis (simplicial-complex '((a b) (b c)) :stages '(3 1)) 0 2)
    ((B) (C))
    """
    last = _filtration_of(complex).time(stage)
    return thaw_all(x for time, x in _by_stage(complex, degree) if time <= last)


@command("bigrd-basis")
def basis_at(complex: Filtered, p: Degree, q: Degree) -> Any:
    """The generators of degree P + Q that enter at stage P.

    > (bigrd-basis (simplicial-complex '((a b) (b c)) :stages '(3 1)) 3 -2)
    ((A B))
    """
    return thaw_all(x for x in complex.basis(p + q) if _filtration_of(complex).stage(p + q, x) == p)


@command("flin-min-max")
def stage_range(complex: Filtered, degree: Degree) -> list[Any]:
    """The least and the largest stage in one DEGREE, or (0 0) if it is empty.

    > (flin-min-max (simplicial-complex '((a b) (b c)) :stages '(3 1)) 1)
    (1 3)
    """
    stages = [_filtration_of(complex).stage(degree, x) for x in complex.basis(degree)]
    return [min(stages, default=0), max(stages, default=0)]
