"""Finite spaces, against their order complexes and the definitions by brute force."""

import pickle
from itertools import combinations
from random import Random

import networkx
import pytest
from matplotlib.figure import Figure

import kenzopy as kz

PLANE = ["123", "134", "145", "156", "126", "235", "346", "245", "356", "246"]


def scrambled(seed):
    """A random order in any numbering, and its transitive closure as networkx finds it."""
    random = Random(seed)
    names = random.sample(range(50), random.randint(1, 11))
    level = {x: random.randrange(4) for x in names}
    density = random.choice([0.3, 0.5, 0.7])
    graph = networkx.DiGraph()
    graph.add_nodes_from(names)
    pairs = [(x, y) for x in names for y in names if level[x] < level[y]]
    graph.add_edges_from(
        (x, y) for x, y in pairs if random.random() < density / (level[y] - level[x]) ** 2
    )
    return kz.finite_space(graph), networkx.transitive_closure_dag(graph)


def order_complex(order):
    return kz.simplicial_complex(
        chain
        for size in range(1, 5)
        for chain in combinations(order, size)
        if all(order.has_edge(x, y) or order.has_edge(y, x) for x, y in combinations(chain, 2))
    )


def has_greatest(order, points):
    return any(all(x == top or order.has_edge(x, top) for x in points) for top in points)


def beats(order, x):
    down = has_greatest(order, list(order.predecessors(x)))
    return down, has_greatest(order.reverse(), list(order.successors(x)))


def core(order):
    for x in order:
        if any(beats(order, x)):
            return core(order.subgraph(set(order) - {x}).copy())
    return order


@pytest.mark.parametrize("seed", range(60))
def test_a_random_space_agrees_with_the_definitions(seed):
    space, order = scrambled(seed)
    truth = order_complex(order)
    assert set(space.hasse_edges) == set(networkx.transitive_reduction(order).edges)
    assert space.levels == list(map(sorted, networkx.topological_generations(order)))
    for n in range(4):
        group = truth.own_homology.group(n)
        assert space.basis(n) == truth.basis(n)
        assert space.homology(n) == group == space.weak_core.own_homology.group(n)
        assert space.effective_complex.own_homology.group(n) == group
        assert not any(map(space.d, space.homology(n).generators))
    assert space.effective_homology.verify()
    for x in order:
        assert (space.is_down_beat_point(x), space.is_up_beat_point(x)) == beats(order, x)
        sides = order.predecessors(x), order.successors(x)
        assert space.is_weak_point(x) == any(len(core(order.subgraph(s))) == 1 for s in sides)
    assert networkx.is_isomorphic(order.subgraph(space.core.points), core(order))
    assert not any(map(space.weak_core.is_weak_point, space.weak_core.points))


@pytest.mark.parametrize("seed", range(60))
def test_cells_exist_just_where_each_point_lies_on_a_homology_sphere(seed):
    space, order = scrambled(seed)
    space = space.core if seed % 2 else kz.non_hausdorff_suspension(space.weak_core)
    order = networkx.transitive_closure_dag(space.to_networkx())

    def is_on_sphere(x):
        link, sphere = (
            order_complex(order.subgraph(space.below[x])),
            kz.sphere(space.heights[x] - 1),
        )
        return all(link.homology(n) == sphere.homology(n) for n in range(4))

    if all(is_on_sphere(x) for x in space.points if space.heights[x]):
        cells = space.cellular_complex
        assert all(cells.homology(n) == space.own_homology.group(n) for n in range(5))
    else:
        with pytest.raises(kz.HypothesisError, match="not h-regular"):
            _ = space.cellular_complex


@pytest.mark.parametrize("seed", range(30))
def test_paths_and_covers_pass_through_the_retraction(seed):
    space, order = scrambled(seed)
    truth, letters = order_complex(order), kz.symmetric_group(3)
    for base in space.points[:1] + space.points[-1:]:
        group, known = kz.fundamental_group(space, base), kz.fundamental_group(truth, base)
        assert group.count_homomorphisms(letters) == known.count_homomorphisms(letters)
        for k, loop in enumerate(group.generators, 1):
            assert group.word(loop) == (k,)
    if space.homology(0).rank == 1 and space.homology(1):
        group = kz.fundamental_group(space)
        signs = {edge: (-1) ** len(group.edge_word(edge)) for edge in space.basis(1)}
        twisted = [kz.local_coefficients(x, signs.__getitem__) for x in (space, truth)]
        assert all(twisted[0].homology(n) == twisted[1].homology(n) for n in range(3))


def test_torsion_below_a_point_is_no_sphere():
    wedge = kz.finite_wedge(kz.face_poset(PLANE), kz.finite_sphere(2))
    cone = kz.finite_space([*wedge.hasse_edges, *((x, "top") for x in wedge.points)])
    with pytest.raises(kz.HypothesisError, match="points below 'top'"):
        _ = cone.cellular_complex
    suspension = kz.non_hausdorff_suspension(wedge)
    assert [str(suspension.homology(n)) for n in range(5)] == ["Z", "0", "Z/2", "Z", "0"]


@pytest.mark.parametrize("seed", range(6))
def test_the_cells_of_a_tangled_order(seed):
    space = kz.random_finite_space(32, 0.17, seed=seed)
    for n in range(space.height + 1):
        assert space._cells.homology(n) == space.own_homology.group(n)


@pytest.mark.parametrize(("order", "degree"), [(2, 1), (3, 1), (5, 2), (4, 3)])
def test_moore_models(order, degree):
    space, model = kz.finite_moore_space(order, degree), kz.moore_space(order, degree)
    assert len(space.points) == 4 * order + 2 * degree + 3
    for n in range(degree + 2):
        assert space.homology(n) == space.own_homology.group(n) == model.homology(n)
    assert kz.homotopy_group(space, degree) == model.homology(degree)


def test_a_space_with_too_many_chains_to_list():
    circle = [(1, 3), (1, 4), (2, 3), (2, 4)]
    space = kz.finite_space(circle + [(k, k + 1) for k in range(4, 100)])
    assert "its core" in str(kz.explain(space, homology=1))
    assert str(space.homology(1)) == "Z" and len(space.homology(1).generators[0]) == 4
    assert str(kz.fundamental_group(space).abelianization) == "Z"
    assert not kz.homotopy_group(space, 2)
    assert str(kz.cartesian_product(space, space).homology(2)) == "Z"
    assert str(kz.finite_sphere(40).homology(40)) == "Z"
    with pytest.raises(kz.LimitError):
        space.basis(50)


def test_it_is_a_space_like_any_other():
    plane = kz.face_poset(PLANE)
    assert kz.fundamental_group(plane).order == 2
    assert str(kz.homotopy_group(plane, 3)) == "Z"
    circle = kz.finite_sphere(1)
    flip = kz.vertex_map(circle, circle, {1: 2, 2: 1, 3: 3, 4: 4})
    assert kz.induced_map(flip, 1).matrix == [[-1]]
    staged = circle.filtered(lambda n, chain: max(chain))
    assert [str(staged.persistent_group(k, 4, 1)) for k in (3, 4)] == ["0", "Z"]
    for space in plane, plane.core, kz.finite_space(networkx.path_graph(3, networkx.DiGraph)).core:
        assert pickle.loads(pickle.dumps(space)).hasse_edges == space.hasse_edges


def test_an_undirected_graph_is_its_vertices_and_edges():
    graph = networkx.petersen_graph()
    graph.add_node("alone")
    space = kz.finite_space(graph)
    assert list(map(len, space.levels)) == [11, 15]
    assert (space.homology(0).rank, space.homology(1).rank) == (2, 6)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: kz.finite_space([(1, 2), (2, 3), (3, 1)]), "has 2 < 3 < 1 < 2|1 < 2 < 3 < 1"),
        (lambda: kz.finite_space([(1, 2, 3)]), "a relation is a pair"),
        (lambda: kz.finite_space([([1], 2)]), "hashable"),
        (lambda: kz.finite_space(networkx.MultiGraph([(1, 2), (2, 1)])), "parallel edges"),
        (lambda: kz.finite_sphere(1).is_weak_point(7), "has no point 7"),
        (lambda: kz.finite_sphere(1).d(1, (1, 2)), "has no simplex"),
        (lambda: kz.random_finite_space(4, 2), "probability"),
        (lambda: kz.plot(kz.sphere(2), kind="hasse"), "needs a finite space"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(kz.InputError, match=message):
        build()


def test_the_hasse_diagram_has_each_point_and_each_cover():
    space = kz.finite_space([("a", "b"), ("b", "c"), ("a", "c"), ("$d", "c")], ["e"])
    axes = Figure().add_subplot()
    assert kz.plot(space, ax=axes) is axes.figure
    places = {tuple(text.get_position()): text.get_text() for text in axes.texts}
    assert {name: y for (_, y), name in places.items()} == space.heights
    lines = [list(map(tuple, line)) for line in axes.collections[0].get_segments()]
    assert [(places[line[0]], places[line[-1]]) for line in lines] == space.hasse_edges
    assert not any(place in places for line in lines for place in line[1:-1])
    assert kz.plot(kz.finite_space([])).render("png")


def test_the_keys_of_a_dict_do_not_pass_for_relations():
    with pytest.raises(kz.InputError, match="list of pairs"):
        kz.finite_space({"ab": ["cd"], "cd": []})
