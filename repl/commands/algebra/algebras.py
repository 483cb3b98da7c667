"""Algebras and coalgebras: complexes with a product or a coproduct."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.tensors import tensor_complexes

from ...bridge.builders import Degrees, script_complex
from ...bridge.callbacks import ScriptBasis, ScriptMorphism, Strategy, ToChain, itself_or_value
from ...bridge.catalogue import built
from ...bridge.declare import command, wrong_type
from ...bridge.generators import Cell, Order, plain_key


@command("aprd", aliases=["aprd1"])
def product(algebra: ChainComplex, *argument: Any) -> Any:
    """The product of ALGEBRA, or its value on tensors as by `?`.

    > (cmbn-list (aprd (k-z 1) 2 (tnpr 1 '(4) 1 '(7))))
    ((1 4 7) (-1 7 4))
    """
    if algebra.product is None:
        raise wrong_type(algebra, "an algebra")
    return itself_or_value(algebra.product, argument)


@command("change-chcm-to-algb")
def make_algebra(
    complex: ChainComplex, *, intr_aprd: ToChain, aprd_strt: Strategy, orgn: Any = None
) -> ChainComplex:
    """Give COMPLEX a product, which INTR-APRD computes on its tensor square as for `build-mrph`.

    As in Kenzo, COMPLEX keeps its origin, so ORGN has no effect.

    > (change-chcm-to-algb (z-chcm) :aprd-strt :gnrt :intr-aprd (lambda (n x) (cmbn 0 1 :z-gnrt)))
    [K1 Algebra]
    """
    square = tensor_complexes(complex, complex)
    complex.product = ScriptMorphism(square, complex, 0, intr_aprd, aprd_strt)
    return complex


@command("change-chcm-to-clgb")
def make_coalgebra(
    complex: ChainComplex, *, intr_cprd: ToChain, cprd_strt: Strategy, orgn: Any = None
) -> ChainComplex:
    """Give COMPLEX a coproduct, which INTR-CPRD computes as for `build-mrph`.

    As in Kenzo, COMPLEX keeps its origin, so ORGN has no effect.

    > (change-chcm-to-clgb (z-chcm) :cprd-strt :gnrt
                           :intr-cprd (lambda (n x) (cmbn 0 1 (tnpr 0 x 0 x))))
    [K1 Coalgebra]
    """
    square = tensor_complexes(complex, complex)
    complex.diagonal = ScriptMorphism(complex, square, 0, intr_cprd, cprd_strt)
    return complex


@command("build-algb")
def build_algebra(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    intr_aprd: ToChain,
    aprd_strt: Strategy,
    orgn: Any = None,
    degrees: Degrees | None = None,
) -> ChainComplex:
    """An algebra: `build-chcm`, with DFFR-STRT for its STRT, and then `change-chcm-to-algb`.

    > (def exterior (build-algb
        :basis (lambda (n) (when (<= 0 n 1) (list n))) :bsgn 0
        :intr-dffr #'zero-intr-dffr :dffr-strt :cmbn :aprd-strt :gnrt
        :intr-aprd (lambda (n x) (if (< n 2) (cmbn n 1 n) (zero-cmbn n)))))
    > (homology (bar exterior) 4)
    Homology in dimension 4 :
    Component Z
    """

    def build() -> ChainComplex:
        complex = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn, degrees)
        return make_algebra(complex, intr_aprd=intr_aprd, aprd_strt=aprd_strt)

    return built("algb", orgn, build)


@command("build-clgb")
def build_coalgebra(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    intr_cprd: ToChain,
    cprd_strt: Strategy,
    orgn: Any = None,
    degrees: Degrees | None = None,
) -> ChainComplex:
    """A coalgebra: `build-chcm`, with DFFR-STRT for its STRT, and then `change-chcm-to-clgb`.

    > (def sphere (build-clgb
        :basis (lambda (n) (case n (0 '(:s-bsgn)) (3 '(top)))) :bsgn :s-bsgn
        :intr-dffr #'zero-intr-dffr :dffr-strt :cmbn
        :intr-cprd #'suspension-intr-cprd :cprd-strt :cmbn))
    > (homology (cobar sphere) 4)
    Homology in dimension 4 :
    Component Z
    """

    def build() -> ChainComplex:
        complex = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn, degrees)
        return make_coalgebra(complex, intr_cprd=intr_cprd, cprd_strt=cprd_strt)

    return built("clgb", orgn, build)
