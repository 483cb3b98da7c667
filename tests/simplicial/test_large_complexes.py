"""The kernels' route for abstract complexes, against the interpreter's, GUDHI and theorems."""

import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from math import inf, nan

import gudhi
import networkx
import numpy as np
import pytest
from scipy import sparse

import kenzopy as kz
from kenzopy.compiled import lunes
from kenzopy.lattices.dense import Matrix
from kenzopy.lattices.smith import SmithForm
from kenzopy.persistence import matrix_complexes
from kenzopy.simplicial.complexes import cliques
from kenzopy.simplicial.complexes import facets as of_facets
from kenzopy.simplicial.complexes.large_cliques import FlagComplex
from kenzopy.simplicial.complexes.tables import TabledComplex

PLANE = ["123", "134", "145", "156", "126", "235", "346", "245", "356", "246"]


@pytest.fixture
def both(monkeypatch):
    """Build a complex as a small one and as a large one."""

    def build(make):
        small = make()
        with monkeypatch.context() as patch:
            for module in of_facets, cliques, matrix_complexes:
                patch.setattr(module, "MANY_CELLS", 0)
            large = make()
        assert type(large) is not type(small)
        return small, large

    return build


def bars(complex, *arguments):
    return Counter((b.degree, b.birth, b.death, b.order) for b in complex.barcode(*arguments))


def check_cycles(complex, prime=0):
    """Each bar's cycle is born with it, and bounds when it dies."""
    stage = complex.filtration.stage if complex.filtration else lambda n, x: 1

    def is_boundary(cycle, until):
        n = cycle.degree
        cells = [x for x in complex.basis(n + 1) if until(stage(n + 1, x))]
        columns = [complex.d.images[n + 1][x] for x in cells]
        columns += [{x: prime} for x in complex.basis(n) if prime]
        before, after = (SmithForm(columns + extra) for extra in ([], [cycle.terms]))
        return (before.rank, before.torsion) == (after.rank, after.torsion)

    found = list(complex.barcode(prime))
    for bar in found[:: len(found) // 6 + 1]:
        cycle = bar.cycle()
        assert all(k % prime == 0 if prime else not k for k in complex.d(cycle).values())
        assert max(stage(bar.degree, x) for x in cycle) == bar.birth
        assert not is_boundary(cycle, lambda t, bar=bar: t < bar.death)
        assert bar.death == inf or is_boundary(cycle, lambda t, bar=bar: t <= bar.death)


def compare(small, large, generator):
    top = small.degrees[-1]
    assert large.base_point == small.base_point
    for n in small.degrees:
        assert large.basis(n) == small.basis(n)
        assert large.homology(n) == small.homology(n) == large.effective_complex.homology(n)
        group = large.homology(n)
        assert list(map(group.coordinates, group.generators)) == np.eye(len(group.orders)).tolist()
    for prime in 0, 2, 3:
        assert bars(large, prime, top) == bars(small, prime, top)
        assert bars(large, prime, 1) == bars(small, prime, 1)
    large.effective_homology.verify()
    assert large.effective_homology.order == 0
    stages = sorted({time for bar in bars(small) for time in bar[1:3]} - {inf})
    for _ in range(10):
        i, j, k = sorted(generator.choices(stages, k=3))
        n = generator.randrange(top + 1)
        group = large.triple_persistent_group(i, j, k, n)
        assert group == small.triple_persistent_group(i, j, k, n)
        assert len(group.generators) == len(group.orders)
        assert not any(map(large.d, group.generators))
        assert large.persistent_group(i, j, n) == small.persistent_group(i, j, n)
        assert large.birth_death_group(i, k + 1, n) == small.birth_death_group(i, k + 1, n)
    check_cycles(large, generator.choice([0, 0, 3]))


@pytest.mark.parametrize("seed", range(8))
def test_facets(both, seed):
    generator = random.Random(seed)
    names = [[*"123456789"], range(-4, 5), range(0, 18, 2), [(k, "a") for k in range(9)]][seed % 4]
    facets = [[names[int(v)] for v in facet] for facet in PLANE * (seed % 2)]
    for size in 3, 3, 3, 4:
        facets += [x for x in combinations(names, size) if generator.random() < 0.05]
    facets = list(dict.fromkeys(map(frozenset, facets)))
    kind = [int, float, lambda k: Fraction(k, 3)][seed % 3]
    stages = [kind(generator.randrange(4) + 4 * len(facet)) for facet in facets] if seed else None
    compare(*both(lambda: kz.simplicial_complex(facets, stages)), generator)


@pytest.mark.parametrize("seed", range(8))
def test_cliques(both, seed, monkeypatch):
    monkeypatch.setattr(lunes, "_DENSE", 16 * (seed % 2))
    generator, graph = random.Random(seed), networkx.gnp_random_graph(11, 0.7, seed=seed)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = generator.randint(-1, 3 * seed)
    small, large = both(lambda: kz.clique_complex(graph, [2, 3, 4, None, 1][seed % 5]))
    compare(small, large, generator)
    if isinstance(large, FlagComplex):
        field = large.effective_homology.right.field
        checked = kz.VectorField(large, field.role)
        checked.check()
        for n in large.degrees:
            assert field.critical_cells(n) == checked.critical_cells(n)
        for complex in large, large.effective_complex:
            assert complex.cell_counts() == [len(complex.basis(n)) for n in large.degrees]


@pytest.mark.parametrize("seed", range(3))
def test_matrices(both, seed):
    generator = random.Random(seed)
    plane = kz.simplicial_complex([*PLANE, "124"], [generator.randrange(9) for _ in range(11)])
    rows = [np.array(plane.own_homology.matrix(n).rows) for n in (1, 2)]
    matrices = [sparse.csc_array(rows[0]), rows[1] * (1 + seed)]
    stages = [[plane.filtration.stage(n, x) for x in plane.basis(n)] for n in range(3)]
    small, large = both(lambda: kz.chain_complex_from_matrices(matrices, stages, -seed))
    for prime in 0, 2:
        assert bars(large, prime) == bars(small, prime)
    assert [large.homology(n) for n in range(-3, 4)] == [small.homology(n) for n in range(-3, 4)]
    large.effective_homology.verify()
    check_cycles(large)


def test_other_stages_are_heard(both):
    small, large = both(lambda: kz.rips_complex(np.random.default_rng(0).random((9, 2))))
    for complex in small, large, large.whole:
        assert bars(complex.filtered(lambda n, x: max(x)), 0, 1) == {(0, 0, inf, 0): 1}
        assert bars(complex.filtered(None), 0, 1) == {(0, 1, inf, 0): 1}
        complex.barcode()
        complex.filtration = lambda n, x: n
        assert str(complex.persistent_group(1, 1, 1)) == "Z^28"


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ({(5, 5): 1}, "repeats a vertex"),
        ({(): 1}, "has no vertex"),
        ({(5,): 2}, "after its cell"),
        ({(6, 5): 2}, "two stages"),
        ({(0, 9): nan}, "finite number"),
        ({(0, 9): "1"}, "finite number"),
        ({7: 1}, "not a list of vertices"),
    ],
)
def test_a_large_input_gets_the_message_of_a_small_one(extra, message, monkeypatch):
    monkeypatch.setattr(of_facets, "MANY_CELLS", 0)
    with pytest.raises(kz.InputError, match=message):
        kz.simplicial_complex({(k, k + 1): 1 for k in range(9)} | extra)


def test_a_chessboard_complex_with_torsion():
    """Shareshian and Wachs, "Torsion in the matching complex and chessboard complex"."""
    rooks = np.array(list(permutations(range(7), 6))) + 7 * np.arange(6)
    board = kz.simplicial_complex(rooks)
    assert isinstance(board, TabledComplex)
    assert bars(board) == {
        (0, 1, inf, 0): 1,
        (3, 1, inf, 3): 1,
        (4, 1, inf, 0): 1092,
        (5, 1, inf, 0): 1,
    }


@pytest.mark.parametrize("factor", [1, 6])
def test_a_dense_matrix_is_shortened_and_keeps_its_laws(both, factor):
    generator = np.random.default_rng(factor)
    left, right = generator.integers(-1, 2, (30, 14)), generator.integers(-1, 2, (14, 40))
    first = factor * left @ right
    kernel = SmithForm(Matrix.of_rows(first.tolist(), 40).columns, transforms=True).kernel()
    second = [[3 * x.get(i, 0) for x in sorted(kernel, key=len)[:2]] for i in range(40)]
    stages = [[0] * 30, [0] * 36 + [1] * 4, [1, 2]]
    small, large = both(lambda: kz.chain_complex_from_matrices([first, second], stages))
    reduction = large.effective_homology.right
    assert any("change of basis" in step.name for step in reduction.steps)
    reduction.verify()
    for n, (i, j) in product(range(3), combinations(range(3), 2)):
        assert large.persistent_group(i, j, n) == small.persistent_group(i, j, n)
    assert bars(large) == bars(small)


# Rips complexes


def gudhi_bars(tree, prime, top):
    found = tree.persistence(prime, persistence_dim_max=True)
    return Counter((n, *ends, 0) for n, ends in found if n < top)


CLOUDS = {
    "small": (np.random.default_rng(0).random((12, 2)), 3, inf),
    "cube": (np.random.default_rng(1).random((70, 3)), 2, inf),
    "ties and duplicates": (np.random.default_rng(2).integers(0, 4, (45, 3)), 3, 3),
    "sparse": (np.random.default_rng(3).random((1500, 2)), 3, 0.035),
    "sphere": (np.concatenate([np.eye(5), -np.eye(5)] * 2), 5, inf),
    "no edges": (np.arange(400).reshape(200, 2), 2, 1),
    "one place": (np.zeros((60, 2)), 2, 0),
}


@pytest.mark.parametrize("name", CLOUDS)
def test_rips_bars_are_gudhis(name):
    points, top, threshold = CLOUDS[name]
    matrix = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2))
    tree = gudhi.SimplexTree.create_from_array(matrix, threshold)
    tree.expansion(top)
    expected = gudhi_bars(tree, 3, top)
    assert bars(kz.rips_complex(points, top, threshold=threshold), 3) == expected
    assert (
        bars(kz.rips_complex(matrix, top, threshold=threshold, distance_matrix=True), 3) == expected
    )
    near = np.nonzero(matrix <= threshold)
    stored = sparse.coo_array((matrix[near], near), matrix.shape)
    assert bars(kz.rips_complex(distance_matrix=stored, max_dimension=top), 3) == expected


def test_rips_sees_the_torsion_of_a_projective_plane():
    points = np.random.default_rng(0).normal(size=(160, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    angles = np.arccos(np.abs(points @ points.T).clip(0, 1))
    np.fill_diagonal(angles, 0)
    plane = kz.rips_complex(angles, distance_matrix=True)
    group = plane.persistent_group(0.7, 0.8, 1)
    assert str(group) == "Z/2" and not plane.d(group.generators[0])
    assert any(bar.order == 2 and bar.length > 0.3 for bar in plane.barcode())
    assert not plane.listed_bases and "whole" not in vars(plane)
    stage = kz.rips_complex(angles, threshold=0.7, distance_matrix=True)
    assert stage.homology(1).coordinates(group.generators[0]) == [1]
    assert 2 not in stage.listed_bases


def test_rips_inputs():
    triangle = [[], [3], [Fraction(9, 2), inf]]
    expected = {(0, 0, 3, 0): 1, (0, 0, 4.5, 0): 1, (0, 0, inf, 0): 1}
    assert bars(kz.rips_complex(distance_matrix=triangle)) == expected
    assert bars(kz.rips_complex(iter([3, 0, 7.5]))) == expected
    assert not bars(kz.rips_complex([]))
    octahedron = kz.rips_complex(np.concatenate([np.eye(3), -np.eye(3)]), threshold=1.5)
    assert octahedron.barcode().degrees == [0, 1] and len(octahedron.barcode("Z", 2).bars(2)) == 1


@pytest.mark.parametrize("padding", [0, 200])
@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([[0, 1], [2]], {}, "has 1 coordinates"),
        ([[0, nan]], {}, "row 0 holds nan"),
        ([[0, "x"]], {}, "not a number"),
        ([[0, inf]], {}, "infinite"),
        ([[0, 1]], {"threshold": -1}, "threshold"),
        ([[0, 1]], {"max_dimension": -1}, "at least 0"),
        ([[0, 1], [2, 0]], {"distance_matrix": True}, "not symmetric"),
        ([[0, -1], [-1, 0]], {"distance_matrix": True}, "negative"),
        ([[1, 1], [1, 0]], {"distance_matrix": True}, "to itself"),
    ],
)
def test_rips_refusals(rows, options, message, padding):
    rows = np.pad(rows, (0, padding)) if "distance_matrix" in options else rows + [[0, 0]] * padding
    with pytest.raises(kz.InputError, match=message):
        kz.rips_complex(rows, **options)


def test_a_long_kernel_hears_the_time_limit():
    points = np.random.default_rng(0).random((900, 3))
    kz.rips_complex(points[:200]).barcode()
    with pytest.raises(kz.BudgetError), kz.limits(seconds=0.3):
        kz.rips_complex(points, 5).barcode()


def test_a_small_rips_complex_loads_no_heavy_library():
    script = """
import sys, kenzopy as kz
kz.rips_complex([(k % 5, k // 5) for k in range(20)]).persistent_group(1, 1.2, 1)
print(sorted({"numpy", "numba", "networkx"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "[]\n"
