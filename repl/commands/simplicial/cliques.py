"""Clique complexes: filtered spaces from weighted graphs."""

import kenzopy
from kenzopy.algebra.complexes import ChainComplex

from ...bridge.declare import Natural, command
from ...bridge.generators import Cell
from ...bridge.numbers import Real


@command("clique-complex")
def clique_complex(
    edges: list[tuple[Cell, Cell, Real] | tuple[Cell, Cell] | tuple[Cell]],
    *,
    max_dimension: Natural | None = None,
) -> ChainComplex:
    """The complex with a simplex for each clique of a graph, which enters with its heaviest edge.

    EDGES lists (a b weight), or (a b) for the weight 1, or (a) for a lone vertex. Vertices enter
    at 0. Cliques above MAX-DIMENSION are left out.

    > (bars (barcode (clique-complex '((a b 1) (b c 1) (c d 1) (d a 2) (a c 5)))) :degree 1)
    (#<BAR [2, 5) Z in degree 1>)
    """
    import networkx

    graph = networkx.MultiGraph()
    for edge in edges:
        graph.add_nodes_from(edge[:2])
        if len(edge) > 1:
            graph.add_edges_from([(*edge[:2], {"weight": (*edge, 1)[2]})])
    return kenzopy.clique_complex(graph, max_dimension)
