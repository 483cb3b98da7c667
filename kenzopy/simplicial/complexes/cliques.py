"""The clique complex of a weighted graph."""

from math import inf
from typing import TYPE_CHECKING, Any

from ...algebra.chains import Generator
from ...algebra.filtrations import Stage
from ...arguments import typed
from ...errors import InputError
from ...persistence.matrix_complexes import MANY_CELLS, exact_stage
from ..sets import SimplicialSet
from .tuples import SimplicialComplex, Vertices, closure

if TYPE_CHECKING:
    import networkx

Neighbours = dict[Generator, dict[Generator, Stage]]


@typed
def clique_complex(
    graph: "networkx.Graph", max_dimension: int | None = None, weight: str = "weight"
) -> SimplicialSet:
    """The complex with a simplex for each clique, which enters with its heaviest edge.

    Vertices enter at 0, or with their first edge if that is earlier. An edge without the attribute
    `weight` enters at 1, one of weight inf never, and of parallel edges the lightest counts.
    Homology is that of the whole complex in the degrees below `max_dimension`.

    >>> import networkx
    >>> clique_complex(networkx.octahedral_graph()).homology(2)
    Z
    """
    if max_dimension is not None and max_dimension < 0:
        raise InputError(f"the maximum dimension must be 0 or more, not {max_dimension!r}")
    neighbours = _neighbours(graph, weight)
    if small := few_cliques(neighbours, max_dimension):
        return small
    from .large_cliques import complex_of_graph

    return complex_of_graph(neighbours, max_dimension)


def few_cliques(
    neighbours: Neighbours, max_dimension: int | None, zero: Stage = 0
) -> SimplicialComplex | None:
    """The clique complex in the interpreter, or None if it turns out to be large."""
    if sum(map(len, neighbours.values())) > 2 * MANY_CELLS:
        return None
    position = {vertex: k for k, vertex in enumerate(neighbours)}
    stages: dict[Vertices, Stage] = {}
    # A clique waits with the later vertices that extend it, each with the stage at which it does.
    waiting: list[tuple[Vertices, Stage, dict[Generator, Stage]]] = [
        (
            (vertex,),
            min([zero, *edges.values()]),
            {other: stage for other, stage in edges.items() if position[other] > position[vertex]},
        )
        for vertex, edges in reversed(neighbours.items())
    ]
    while waiting:
        clique, stage, extensions = waiting.pop()
        stages[clique] = stage
        if max(len(stages), 2 ** len(clique)) > MANY_CELLS:
            return None
        if max_dimension is None or len(clique) <= max_dimension:
            later: dict[Generator, Stage] = {}
            for vertex in sorted(extensions, key=position.__getitem__, reverse=True):
                edges = neighbours[vertex]
                shared = {v: max(entry, edges[v]) for v, entry in later.items() if v in edges}
                waiting.append(((*clique, vertex), max(stage, extensions[vertex]), shared))
                later[vertex] = extensions[vertex]
    return closure(list(stages), list(stages.values()))


def _neighbours(graph: Any, weight: str) -> Neighbours:
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"a clique complex needs a networkx graph, not a {type(graph).__name__}")
    if graph.is_directed():
        raise InputError("a clique complex needs an undirected graph: use graph.to_undirected()")
    neighbours: Neighbours = {vertex: {} for vertex in graph}
    for one, other, value in graph.edges(data=weight, default=1):
        if one != other and value != inf:
            stage = exact_stage(value, f"the edge {(one, other)}")
            if other in neighbours[one]:
                stage = min(stage, neighbours[one][other])
            neighbours[one][other] = neighbours[other][one] = stage
    return neighbours
