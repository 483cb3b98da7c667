"""Cones: mapping cones, bicones and attached generators."""

from typing import Any

from kenzopy.algebra.bicones import bicone
from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.cones import attach_generator, cone
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Reduction

from ...bridge.catalogue import made
from ...bridge.declare import LispError, command
from ...bridge.generators import (
    Combination,
    Degree,
    Expecting,
    combination,
    freeze,
    require_generators,
)


@command("cone")
def mapping_cone(morphism: Morphism) -> ChainComplex:
    """The cone of a chain map. Degree n holds the target's degree n and the source's degree n - 1.

    > (homology (cone (n-mrph 3 (idnt-mrph (sphere 2)))) 2)
    Homology in dimension 2 :
    Component Z/3Z
    """
    return made("cone", cone, morphism)


@command("cone2")
def lowered_cone(morphism: Morphism) -> ChainComplex:
    """The cone of a chain map, one degree lower.

    > (homology (cone2 (n-mrph 3 (idnt-mrph (sphere 2)))) 1)
    Homology in dimension 1 :
    Component Z/3Z
    """
    return made("cone2", lambda morphism: cone(morphism, -1), morphism)


@command("bicone")
def make_bicone(first: Reduction, second: Reduction) -> ChainComplex:
    """The bicone of two reductions with one bottom.

    > (def same (trivial-rdct (sphere 2)))
    > (basis (bicone same same) 1)
    (<BcnC S2>)
    """
    return made("bicone", bicone, first, second)


@command("chcm-disk-pasting")
def attach(complex: ChainComplex, degree: Degree, name: Any, boundary: Combination) -> ChainComplex:
    """COMPLEX with one more generator NAME in DEGREE, whose BOUNDARY is a cycle.

    > (homology (chcm-disk-pasting (sphere 2) 3 'cap (cmbn 2 5 's2)) 2)
    Homology in dimension 2 :
    Component Z/5Z
    """
    if boundary.degree != degree - 1:
        raise LispError(f"the boundary must have degree {degree - 1}, not {boundary.degree}")
    cycle = Chain(boundary.degree, boundary.pairs())
    require_generators(complex, cycle)

    def build(*origin: Any) -> ChainComplex:
        with Expecting(cycle, complex, cycle.degree):
            return attach_generator(complex, freeze(name), cycle)

    return made(
        "chcm-disk-pasting",
        build,
        complex,
        degree,
        name,
        combination(cycle),
    )
