"""Simplicial maps: morphisms, twisting operators and inclusions."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.maps import SimplicialMap, generated_subset
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.callbacks import ToSimplex, script_simplices, simplex_image
from ...bridge.catalogue import built, made
from ...bridge.declare import LispError, LispList, Values, command, items, lisp_function, wrong_type
from ...bridge.generators import MAX_DIMENSION, AnySimplex, Dimension, Expecting, freeze


@command("gmsms-subsmst")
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


@command("build-smmr")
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


@command("sintr")
def simplex_function(morphism: SimplicialMap | TwistingOperator) -> Any:
    """The function of MORPHISM from a dimension and a simplex to an abstract simplex.

    > (funcall (sintr (hopf-fibration 3)) 2 's2)
    <AbSm - (3)>
    """

    def on_simplex(dimension: Dimension, simplex: AnySimplex) -> Simplex:
        return simplex_image(morphism, dimension, simplex)

    return lisp_function(on_simplex, "sintr")
