"""Simplicial complexes: spaces given by their facets."""

from kenzopy.simplicial.complexes.facets import simplicial_complex
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.declare import command
from ...bridge.generators import Cell
from ...bridge.stages import Stage


@command("simplicial-complex")
def from_facets(facets: list[list[Cell]], *, stages: list[Stage] | None = None) -> SimplicialSet:
    """The simplicial complex of some FACETS, each a list of vertices, and all their faces.

    STAGES has a stage for each facet. A face that is not listed enters with its first cell.

    > (def hollow (simplicial-complex '((a b) (b c) (a c) (a b c)) :stages '(1 1 2 5)))
    > (bd-group hollow 2 5 1)
    Persistent Homology BD^{2,5}_1
    Component Z
    """
    return simplicial_complex(facets, stages or None)
