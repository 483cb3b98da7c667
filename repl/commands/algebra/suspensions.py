"""Suspensions: of spaces, complexes, morphisms and reductions."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Reduction
from kenzopy.algebra.suspensions import map_equivalence, map_reduction, shift, shift_morphism
from kenzopy.simplicial.gluing import suspension

from ...bridge.catalogue import Structure, made
from ...bridge.declare import Natural, command


@command("suspension")
def suspend(object: Structure, times: Natural = 1) -> Any:
    """The reduced suspension of a space, a complex, a morphism, a reduction or an equivalence.

    Generators keep their names and rise one degree, but for the base point. The new one is :S-BSGN.

    > (homology (suspension (moore 2 1) 2) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """
    suspension(object, times)  # refuses too many at once
    for _ in range(times):
        object = made("suspension", suspension, object)
    return object


@command("suspension2")
def shifted(object: Structure) -> Any:
    """OBJECT one degree higher, base point and all. Maps of odd degree change their sign.

    > (homology (suspension2 (sphere 2)) 1)
    Homology in dimension 1 :
    Component Z
    """

    def raised(morphism: Morphism) -> Morphism:
        return shift_morphism(morphism, signed=True)

    def build(object: Structure) -> Structure:
        if isinstance(object, ChainComplex):
            return shift(object, signed=True)
        if isinstance(object, Reduction):
            return map_reduction(raised, object)
        return raised(object) if isinstance(object, Morphism) else map_equivalence(raised, object)

    return made("suspension2", build, object)
