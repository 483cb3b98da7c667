"""Posets: partial orders, and complexes that are filtered over them."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Reduction
from kenzopy.persistence.multifiltrations import Entries, Multifiltration
from kenzopy.persistence.posets import Poset

from ...bridge.builders import Degrees, name_from, script_complex
from ...bridge.callbacks import ScriptBasis, Strategy, ToChain
from ...bridge.catalogue import built, made
from ...bridge.declare import (
    LispError,
    Natural,
    Positive,
    command,
    lisp_function,
    such_that,
    symbol,
)
from ...bridge.generators import Cell, Degree, Order, plain_key, thaw, thaw_all
from ...bridge.systems import GeneralizedFiltered, Index, System

Comparison = Callable[..., Literal["less", "equal", "greater", "undefined"]]
ScriptEntries = Callable[..., list[Index]]
Filtered = Annotated[
    GeneralizedFiltered,
    such_that("a complex that is filtered over a poset", lambda x: type(x) is GeneralizedFiltered),
]


@command("zn")
def grid(dimension: Positive) -> Poset:
    """The lists of DIMENSION numbers, ordered in each coordinate. NIL is below them all.

    > (pocmpr (zn 3) '(1 2 3) '(1 3 3))
    :LESS
    """
    return made("zn", Poset.grid, dimension)


@command("z2")
def plane() -> Poset:
    """The same as (ZN 2).

    > (pocmpr (z2) '(1 2) '(2 1))
    :UNDEFINED
    """
    return grid(2)


@command("downsets")
def downsets(poset: Poset) -> Poset:
    """The down-sets of POSET under inclusion. Each is a list of elements that generate it.

    > (pocmpr (downsets (z2)) '((1 2) (0 1)) '((1 2)))
    :EQUAL
    """
    return made("downsets", lambda base: base.downsets, poset)


@command("dzn")
def grid_downsets(dimension: Positive) -> Poset:
    """The down-sets of (ZN DIMENSION).

    > (pocmpr (dzn 3) '((1 0 0)) ())
    :GREATER
    """
    return downsets(grid(dimension))


@command("dz2")
def plane_downsets() -> Poset:
    """The down-sets of (Z2).

    > (pocmpr (dz2) '((1 2) (2 1)) '((2 2)))
    :LESS
    """
    return grid_downsets(2)


@command("build-poset")
def build_poset(*, pocmpr: Comparison, orgn: Any = None) -> Poset:
    """The order of POCMPR, which gives :LESS, :EQUAL, :GREATER or :UNDEFINED for two elements.

    > (pocmpr (build-poset :pocmpr #'f-cmpr) 1 2)
    :LESS
    """

    def at_most(a: Any, b: Any) -> bool:
        return pocmpr(thaw(a), thaw(b)) in ("less", "equal")

    return built("poset", orgn, lambda: Poset(at_most, name_from(orgn, "poset")))


@command("pocmpr")
def compare(poset: Poset, *elements: Index) -> Any:
    """Compare two ELEMENTS of POSET. With none, the function that compares.

    > (funcall (pocmpr (z2)) '(0 5) '(-1 5))
    :GREATER
    """

    def comparison(first: Index, second: Index) -> Any:
        return symbol(f":{poset.compare(first, second)}")

    if len(elements) not in (0, 2):
        raise LispError(f"POCMPR compares two elements, not {len(elements)}", "PROGRAM-ERROR")
    return comparison(*elements) if elements else lisp_function(comparison, "pocmpr")


def _entries(function: ScriptEntries) -> Entries:
    return lambda n, x: function(n, thaw(x))


@command("change-chcm-to-gflcc")
def make_filtered(
    complex: ChainComplex, poset: Poset, gen_flin: ScriptEntries, orgn: Any = None
) -> ChainComplex:
    """A new complex with the cells and the effective homology of COMPLEX, filtered over POSET.

    GEN-FLIN maps a degree and a generator to the list of the indices at which it enters.

    > (change-chcm-to-gflcc (moore 6 1) (z2) (lambda (n x) (list (list n 0) (list 0 n))))
    [K8 Generalized-Filtered-Chain-Complex]
    """
    kind = "gflcc", complex, poset, getattr(gen_flin, "lisp_function", None)
    return built(kind, orgn, lambda: GeneralizedFiltered(complex, poset, _entries(gen_flin)))


@command("build-gflcc")
def build_filtered(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    poset: Poset,
    gen_flin: ScriptEntries,
    orgn: Any = None,
    degrees: Degrees | None = None,
) -> ChainComplex:
    """As `build-flcc`, for a filtration GEN-FLIN over POSET; see `change-chcm-to-gflcc`.

    > (def cells (build-gflcc
        :basis (lambda (n) (when (<= 1 n 2) (list n))) :dffr-strt :gnrt
        :intr-dffr (lambda (n x) (if (= n 2) (cmbn 1 4 1) (zero-cmbn (1- n))))
        :poset (z2) :gen-flin (lambda (n x) (list (list n n)))))
    > (gen-fltrd-basis cells 1 '(1 5))
    (1)
    """

    def build() -> ChainComplex:
        plain = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn, degrees)
        return GeneralizedFiltered(plain, poset, _entries(gen_flin))

    return built("gflcc", orgn, build)


@command("gen-flin")
def entries_of(complex: Filtered, degree: Degree | None = None, cell: Cell = ()) -> Any:
    """The indices at which a CELL enters. With only the complex, the function that gives them.

    > (gen-flin (change-chcm-to-gflcc (sphere 2) (z2) (lambda (n x) `((,n 0) (0 ,n)))) 2 's2)
    ((2 0) (0 2))
    """

    def indices(degree: Degree, cell: Cell) -> Any:
        complex.require_cells(degree, [cell])
        return thaw_all(complex.entries(degree, cell))

    return lisp_function(indices, "gen-flin") if degree is None else indices(degree, cell)


@command("pos")
def poset_of(complex: System) -> Poset:
    """The poset that COMPLEX is filtered over.

    > (eq (z2) (pos (change-chcm-to-gflcc (sphere 2) (z2) (lambda (n x) '((0 0))))))
    T
    """
    return complex.poset


@command("gen-fltrd-basis")
def stage_basis(complex: System, degree: Degree, index: Index) -> Any:
    """The generators of one DEGREE in the stage INDEX.

    > (gen-fltrd-basis (change-chcm-to-gflcc (delta 1) (z2) (lambda (n x) `((,x 0)))) 0 '(1 0))
    (1)
    """
    return thaw_all(complex.basis(index, degree))


@command("gfltrcm-efcc-fltr")
def transfer(complex: Filtered, small: Filtered) -> ChainComplex:
    """Let SMALL, a filtered copy of the effective complex of COMPLEX, answer for it.

    Each query tests that its group transfers. A finite COMPLEX is tested in full, and answers by
    itself if the test fails. For an infinite one this command is your word that the groups
    transfer, as only a sample of its cells can be tested.

    > (defun by-degree (x) (change-chcm-to-gflcc x (zn 1) (lambda (n x) `((,n)))))
    > (def big (by-degree (k-z 1)))
    > (gfltrcm-efcc-fltr big (by-degree (echcm (k-z 1))))
    [K30 Generalized-Filtered-Chain-Complex]
    > (multiprst-group big '(1) '(2) 1)
    Multipersistence group H[(1),(2)]_{1}
    Component Z
    """
    if small.plain not in (complex.effective_complex, complex.plain.effective_complex):
        raise LispError(f"{small} is no filtered copy of the effective complex of {complex}")
    complex.system.transfer(small.entries, trusted=not complex.is_effective)
    return small


def _reduced(complex: GeneralizedFiltered, lowest: int, highest: int) -> Reduction:
    found = complex.system.morse_reduction(range(lowest, highest + 1))
    if found.is_trivial:
        return found
    small = GeneralizedFiltered(found.bottom, complex.system.poset, complex.entries)
    return found.between(complex, small)


@command("gfltr-vf-rdct")
def reduction_up_to(complex: Filtered, degree: Natural) -> Reduction:
    """Cancel cells that lie in the same stages, on the differentials from degree 1 to DEGREE.

    The bottom is filtered and has all the same terms. Its cells keep their names.

    > (def early (change-chcm-to-gflcc (delta 2) (z2) (lambda (n x) '((0 0)))))
    > (basis (bcc (gfltr-vf-rdct early 2)) 1)
    NIL
    """
    return made("gfltr-vf-rdct", lambda x, n: _reduced(x, 1, n), complex, degree)


@command("gfltr-vf-1degr-rdct")
def reduction_in(complex: Filtered, degree: Degree) -> Reduction:
    """As `gfltr-vf-rdct`, on the differential from one DEGREE.

    > (def early (change-chcm-to-gflcc (delta 2) (z2) (lambda (n x) '((0 0)))))
    > (length (basis (bcc (gfltr-vf-1degr-rdct early 2)) 1))
    2
    """
    return made("gfltr-vf-1degr-rdct", lambda x, n: _reduced(x, n, n), complex, degree)


@command("build-filtration-from-generalized-filtration")
def along(complex: System, path: list[Index]) -> ChainComplex:
    """One parameter: a cell's stage is the first position in PATH, from 0, that holds it.

    > (def plane (change-chcm-to-gflcc (sphere 2) (z2) (lambda (n x) `((,n 0)))))
    > (flin (build-filtration-from-generalized-filtration plane '((0 0) (1 1) (2 1))) 2 's2)
    2
    """
    return complex.along(path)


@command("build-spectral-system")
def build_system(complex: System, orgn: Any = None) -> Multifiltration:
    """The spectral system of a filtered COMPLEX: all its terms and their differentials.

    > (build-spectral-system (change-chcm-to-gflcc (sphere 2) (z2) (lambda (n x) `((,n 0)))))
    [K10 Spectral-System]
    """
    return built(complex, orgn, lambda: complex)
