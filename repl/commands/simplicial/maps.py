"""Simplicial maps: morphisms, twisting operators and inclusions."""

from typing import Any

from kenzopy.algebra.chains import Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism, OnGenerator
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.maps import SimplicialMap, generated_subset
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.builders import preferred
from ...bridge.callbacks import (
    ScriptMorphism,
    Strategy,
    ToChain,
    ToSimplex,
    script_simplices,
    simplex_image,
)
from ...bridge.catalogue import built, catalogue, made
from ...bridge.declare import (
    Cons,
    LispError,
    LispList,
    Values,
    command,
    items,
    lisp_function,
    symbol,
    wrong_type,
)
from ...bridge.generators import (
    MAX_DIMENSION,
    AnySimplex,
    Combination,
    Dimension,
    Expecting,
    freeze,
    thaw,
)


class _OwnChainMap(SimplicialMap):
    """A simplicial map whose map on chains has a formula of its own."""

    def __init__(self, mapping: SimplicialMap, formula: OnGenerator) -> None:
        self._formula = formula
        super().__init__(mapping.source, mapping.target, lambda n, x: mapping.simplex(n, (0, x)))

    def _on_core(self, n: int, x: Generator) -> Terms:
        return self._formula(n, x)


@command("gmsms-subsmst")
def subset(space: SimplicialSet, simplices: Combination | LispList) -> Values:
    """The least simplicial subset with the base point and some SIMPLICES, and its inclusion.

    SIMPLICES is a combination of them, or a list that starts with their dimension.

    > (basis (gmsms-subsmst (delta 3) '(1 3 12)) 0)
    (1 2 4 8)
    """
    if type(simplices) is Combination:
        simplices = thaw((simplices.degree, *simplices.frozen()))
    n, *cells = freeze(simplices) if items(simplices) else [None]
    if type(n) is not int or not 0 <= n <= MAX_DIMENSION:
        raise wrong_type(simplices, "a list of a dimension and simplices")

    def build(*origin: Any) -> tuple[ChainComplex, Morphism]:
        with Expecting(cells, space, n):
            inclusion = generated_subset(space, [(n, cell) for cell in cells])
        return inclusion.source, 1 * inclusion  # Kenzo gives the chain map

    return Values(*made("gmsms-subsmst", build, space, simplices))


@command("build-smmr")
def build_map(
    *,
    sorc: SimplicialSet,
    trgt: SimplicialSet,
    degr: int = 0,
    sintr: ToSimplex,
    intr: ToChain | None = None,
    strt: Strategy | None = None,
    orgn: Any = None,
) -> SimplicialMap | TwistingOperator:
    """A simplicial morphism; or with DEGR -1, a twisting operator into a simplicial group.

    SINTR maps a dimension and a non-degenerate simplex to an abstract simplex. The map on chains
    follows from it, unless INTR gives one, with STRT as for `build-mrph` and by default :GNRT. A
    twisting operator applies to simplices only, so there INTR has no effect.

    > (def wrap (build-smmr :sorc (delta 1) :trgt (sphere 1) :degr 0
                            :sintr (lambda (n x) (absm 0 (if (= n 0) '* 's1)))))
    > (? wrap 1 3)
    <AbSm - S1>
    """
    on_simplex = script_simplices(sintr, trgt)

    def simplicial_map() -> SimplicialMap:
        mapping = SimplicialMap(sorc, trgt, on_simplex)
        if intr is None:
            return mapping
        own = ScriptMorphism(sorc, trgt, 0, intr, strt or "gnrt").formula
        return _OwnChainMap(mapping, preferred(own, mapping.formula, ":INTR"))

    if degr == 0:
        return built("smmr", orgn, simplicial_map)
    if degr != -1 or not isinstance(trgt, SimplicialGroup):
        raise LispError("a simplicial morphism has degree 0, or -1 into a simplicial group")
    return built("smmr", orgn, lambda: TwistingOperator(sorc, trgt, on_simplex))


def _simplicial_steps(morphism: Any) -> list[SimplicialMap | TwistingOperator]:
    """A simplicial morphism, or those that `cmps` composed, in the order in which they act."""
    if isinstance(morphism, SimplicialMap | TwistingOperator):
        return [morphism]
    source = catalogue().origin_of(morphism)
    if type(source) is not Cons or source.car is not symbol("2mrph-cmps"):
        raise wrong_type(morphism, "a simplicial morphism")
    return [step for part in reversed(items(source.cdr)) for step in _simplicial_steps(part)]


@command("sintr")
def simplex_function(morphism: Morphism | TwistingOperator) -> Any:
    """The function of MORPHISM from a dimension and a simplex to an abstract simplex.

    MORPHISM is simplicial, or a `cmps` of simplicial ones.

    > (funcall (sintr (hopf-fibration 3)) 2 's2)
    <AbSm - (3)>
    """
    steps = _simplicial_steps(morphism)

    def on_simplex(dimension: Dimension, simplex: AnySimplex) -> Simplex:
        for step in steps:
            simplex = simplex_image(step, dimension, simplex)
        return simplex

    return lisp_function(on_simplex, "sintr")
