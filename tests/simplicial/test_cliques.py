"""Clique complexes, against GUDHI's flag complexes."""

import random
from math import inf, nan

import gudhi
import networkx
import pytest

import kenzopy as kz


@pytest.mark.parametrize("seed", range(10))
def test_random_graphs_have_the_bars_of_gudhi(seed):
    generator, graph = random.Random(seed), networkx.gnp_random_graph(11, 0.6, seed=seed)
    tree = gudhi.SimplexTree()
    for vertex in graph:
        tree.insert([vertex], 0)
    for edge in graph.edges:
        graph.edges[edge]["length"] = generator.randint(1, 12) / 2
        tree.insert(edge, graph.edges[edge]["length"])
    tree.expansion(3)
    expected = tree.persistence(3, persistence_dim_max=True)
    bars = kz.clique_complex(graph, 3, weight="length").barcode(3)
    assert sorted((bar.degree, (bar.birth, bar.death)) for bar in bars) == sorted(expected)


def test_parallel_negative_endless_and_plain_edges():
    graph = networkx.MultiGraph([("a", "b"), ("b", "c"), ("c", "c")])
    graph.add_weighted_edges_from([("c", "d", -2), ("d", "a", 7), ("d", "a", 3), ("a", "c", inf)])
    bars = kz.clique_complex(graph).barcode()
    assert bars.diagram(1).tolist() == [[3, inf]]
    assert sorted(bars.diagram(0).tolist()) == [[-2, inf], [0, 1], [0, 1]]
    assert len(kz.clique_complex(networkx.Graph()).barcode()) == 0


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ([(0, 1)], "needs a networkx graph"),
        (networkx.DiGraph([(0, 1)]), "undirected"),
        (networkx.Graph([(0, 1, {"weight": nan})]), r"edge \(0, 1\) must be a finite number"),
        (networkx.complete_graph(100), "lower the maximum dimension"),
    ],
)
def test_refusals(graph, message):
    with pytest.raises(kz.KenzopyError, match=message):
        kz.clique_complex(graph)
