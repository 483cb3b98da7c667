"""Subspaces: a stage of a filtered complex, and a component of a space."""

from kenzopy.algebra.complexes import ChainComplex

from ...bridge.declare import command
from ...bridge.generators import Cell
from ...bridge.stages import Stage


@command("stage")
def stage_of(complex: ChainComplex, stage: Stage) -> ChainComplex:
    """The cells of COMPLEX that have entered by STAGE: a picture, space or complex, like the whole.

    > (def ring (image '((1 1 1) (1 3 2) (1 1 1)) :filtration :stages))
    > (fundamental-group (stage ring 2))
    < a | >
    """
    return complex.stage(stage)


@command("component")
def component(space: ChainComplex, base_point: Cell) -> ChainComplex:
    """The component of SPACE that holds BASE-POINT: a vertex, or any cell of a picture.

    > (homology-group (component (image '((1 0 1 1))) '(1 5)) 0)
    Z
    """
    return space.component(base_point)
