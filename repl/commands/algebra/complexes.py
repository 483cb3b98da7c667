"""Chain complexes: building them, and their parts."""

from typing import Any, Literal

from kenzopy import progress
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.integers import integers
from kenzopy.groups.discrete import Group
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.builders import Degrees, basis_function, listed_basis, script_complex
from ...bridge.callbacks import ScriptBasis, Strategy, ToChain, itself_or_value
from ...bridge.catalogue import built, made
from ...bridge.declare import command, lisp_function, wrong_type
from ...bridge.generators import (
    Cell,
    Combination,
    Degree,
    Order,
    comparison,
    plain_key,
    thaw,
)


@command("build-chcm")
def build_complex(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    strt: Strategy,
    orgn: Any = None,
    degrees: Degrees | None = None,
) -> ChainComplex:
    """A chain complex from functions.

    BASIS lists the generators of a degree; without it the complex is only locally effective. With
    STRT :GNRT, INTR-DFFR maps a degree and a generator to the boundary, and with :CMBN it maps a
    combination. CMPR orders the generators, and BSGN is the base point. A later call with an
    EQUAL origin ORGN returns this complex again. DEGREES lists the lowest degree and the highest,
    which may be :INFINITY; without it they are guessed where a result needs them.

    > (def plane (build-chcm
        :cmpr #'f-cmpr :strt :gnrt :orgn '(plane)
        :basis (lambda (n) (when (<= 0 n 2) (list n)))
        :intr-dffr (lambda (n x) (if (= n 2) (cmbn 1 2 1) (zero-cmbn (1- n))))))
    > (homology plane 1)
    Homology in dimension 1 :
    Component Z/2Z
    """
    return built(
        "chcm", orgn, lambda: script_complex(cmpr, basis, bsgn, intr_dffr, strt, orgn, degrees)
    )


@command("zero-intr-dffr")
def zero_boundary(combination: Combination) -> Combination:
    """Zero, one degree below COMBINATION: the INTR-DFFR of a complex with no differential.

    > (cmbn-degr (zero-intr-dffr (cmbn 2 1 'a)))
    1
    """
    return Combination(combination.degree - 1)


@command("z-chcm")
def integer_complex() -> ChainComplex:
    """Z in degree 0, with the generator :Z-GNRT.

    > (basis (z-chcm) 0)
    (:Z-GNRT)
    """
    return made("z-chcm", integers)


@command("basis", aliases=["basis1"])
def basis(
    complex: ChainComplex, degree: Degree | None = None, kind: Literal["dgnr"] | None = None
) -> Any:
    """The generators of one DEGREE. With :DGNR, all simplices of a simplicial set, as absms.

    With no degree, the function that lists them, or :LOCALLY-EFFECTIVE.

    > (basis (delta 2) 1)
    (3 5 6)
    > (basis (sphere 1) 2 :dgnr)
    (<AbSm 0 S1> <AbSm 1 S1> <AbSm 1-0 *>)
    """
    if degree is None and kind and complex.is_effective and isinstance(complex, SimplicialSet):

        def simplices(degree: Degree) -> Any:
            return basis(complex, degree, kind)

        return lisp_function(simplices, "basis")
    if degree is None:
        if kind and not isinstance(complex, SimplicialSet):
            progress.notice("note: BASIS has a use for :DGNR only with a simplicial set")
        return basis_function(complex)
    if kind is None:
        return listed_basis(complex, degree)
    if not isinstance(complex, SimplicialSet):
        raise wrong_type(complex, "a simplicial set, which :DGNR needs")
    return complex.all_simplices(degree)


@command("cmpr", aliases=["cmpr1"])
def compare(complex: ChainComplex | Group, *generators: Any) -> Any:
    """Compare two GENERATORS in the order of COMPLEX. With none, the comparison function.

    > (cmpr (delta 2) 3 5)
    :LESS
    """
    function = comparison(complex.sort_key, complex)
    return function(*generators) if generators else function


@command("bsgn", aliases=["bspn"])
def base_point(complex: ChainComplex) -> Any:
    """The base generator, or the base point of a simplicial set.

    > (bspn (sphere 2))
    *
    """
    return thaw(complex.base_point)


@command("dffr", aliases=["bndr", "dffr1"])
def differential(complex: ChainComplex, *argument: Any) -> Any:
    """The differential of COMPLEX, or its value on a combination or on a degree and a generator.

    > (cmbn-list (dffr (moore 3 4) 5 'n5))
    ((3 . M4))
    """
    return itself_or_value(complex.d, argument)
