"""Classifying spaces: of simplicial groups, with their simplices."""

from typing import Any

from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.classifying import ClassifyingSimplex, classifying_space
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.catalogue import made
from ...bridge.declare import (
    LispError,
    Printer,
    accepts,
    command,
    constant,
    lisp_type,
    printed,
)
from ...bridge.families import declare_test
from ...bridge.generators import Dimension, records
from ...bridge.notation import simplex_text

accepts(ClassifyingSimplex, "a simplex of a classifying space (gbar)")


@command("gbar")
def classifying_simplex(dimension: Dimension, *entries: Any) -> ClassifyingSimplex:
    """A simplex of a classifying space, from DIMENSION pairs of an operator and a simplex.

    The entries have the dimensions DIMENSION - 1 down to 0.

    > (gbar 2 0 '(7) 0 '())
    <<GBar<- (7)><- NIL>>>
    """
    pairs = records("GBAR", entries, "ox")
    if len(pairs) != dimension:
        raise LispError(f"GBAR of dimension {dimension} needs {dimension} pairs, not {len(pairs)}")
    return ClassifyingSimplex(*pairs)


@command("gbar-list")
def entries_of(simplex: ClassifyingSimplex) -> list[Simplex]:
    """The entries of a SIMPLEX of a classifying space, as abstract simplices.

    > (gbar-list (gbar 2 0 '(7) 0 '()))
    (<AbSm - (7)> <AbSm - NIL>)
    """
    return [Simplex(*entry) for entry in simplex.parts]


constant(
    "+null-gbar+",
    ClassifyingSimplex(),
    "The base point of a classifying space.\n\n> +null-gbar+\n<<GBar>>",
)
declare_test("gbar-p", ClassifyingSimplex, "a simplex of a classifying space", "(gbar 0)")


@command("classifying-space")
def classify(group: SimplicialGroup) -> SimplicialSet:
    """The classifying space of a simplicial GROUP. `gbar` makes its simplices.

    > (homology (classifying-space (loop-space (sphere 3))) 3)
    Homology in dimension 3 :
    Component Z
    """
    return made("classifying-space", classifying_space, group)


lisp_type("gbar", ClassifyingSimplex)


@printed(ClassifyingSimplex)
def _classifying_form(value: ClassifyingSimplex, printer: Printer) -> str:
    entries = "".join(f"<{simplex_text(mask, x, printer)}>" for mask, x in value.parts)
    return f"<<GBar{entries}>>"
