from collections import Counter
from itertools import combinations, combinations_with_replacement
from math import inf
from random import Random

import gudhi
import pytest
from brute_force import RandomFiltered, contains, quotient

import kenzopy as kz
from kenzopy.persistence import transfer

STAGES = range(1, 5)


@pytest.fixture(params=["cancelling", "kernels"])
def route(request, monkeypatch):
    """Small complexes take the way of large ones too."""
    if request.param == "kernels":
        monkeypatch.setattr(transfer, "_COMPILED_FROM", 0)


def bars(barcode, degree):
    return Counter((bar.birth, bar.death, bar.order) for bar in barcode.bars(degree))


@pytest.mark.parametrize("seed", range(60))
def test_three_families_equal_their_definitions(seed, route):
    truth = RandomFiltered(Random(seed))
    K, z, b = truth.complex, truth.cycles, truth.boundaries
    if seed % 2:
        K.effective_homology = kz.morse_reduction(K)
    barcode = K.barcode()
    for n in range(4):

        def check(group, numerator, denominator, i, n=n):
            assert group.orders == quotient(numerator, denominator)
            cycles = list(map(truth.vector, group.generators))
            assert all(contains(z(i, n), cycle) for cycle in cycles)
            assert quotient(numerator, denominator + cycles) == ()
            for order, cycle in zip(group.orders, cycles):
                assert contains(denominator, [order * a for a in cycle])

        wanted = Counter()
        for i, j in combinations_with_replacement(range(5), 2):
            check(K.persistent_group(i, j, n), z(i, n) + b(j, n), b(j, n), i)
        for i, j, k in combinations_with_replacement(STAGES, 3):
            check(K.triple_persistent_group(i, j, k, n), truth.triple(i, j, k, n), b(j, n), i)
        for i, k in combinations(STAGES, 2):
            group = K.birth_death_group(i, k, n)
            check(group, truth.triple(i, i, k, n), truth.triple(i, i, k - 1, n), i)
            wanted.update((i, k, order) for order in group.orders)
        for i in STAGES:
            group = K.birth_death_group(i, None, n)
            check(group, z(i, n) + b(4, n), z(i - 1, n) + b(4, n), i)
            wanted.update((i, inf, order) for order in group.orders)
        assert bars(barcode, n) == wanted
        assert bars(K.barcode("Q"), n) == {bar: k for bar, k in wanted.items() if not bar[2]}
    for bar in barcode:
        cycle = bar.cycle()
        assert not K.d(cycle)
        assert max(truth.stages[bar.degree][x] for x in cycle) == bar.birth


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("prime", [2, 3])
def test_bars_over_a_field_equal_gudhi(seed, prime, route):
    random = Random(seed)
    plane = ["012", "023", "034", "045", "051", "124", "235", "341", "452", "513"]
    facets = [tuple(sorted(map(int, name))) for name in plane]
    facets = list(dict.fromkeys(facets + random.sample(list(combinations(range(8), 3)), 9)))
    stages = sorted(random.randint(1, 9) for _ in facets)
    tree = gudhi.SimplexTree()
    for facet, stage in zip(facets, stages):
        tree.insert(facet, stage)
    found = tree.persistence(prime, persistence_dim_max=True)
    barcode = kz.simplicial_complex(facets, stages).barcode(prime)
    assert Counter((b.degree, (b.birth, b.death)) for b in barcode) == Counter(found)
    assert barcode.coefficients == prime


@pytest.mark.parametrize(("twist", "third", "fourth"), [(-1, (8,), (4,)), (0, (2, 4), (2, 2))])
def test_the_torsion_examples_share_their_bars(twist, third, fourth, route):
    K = kz.chain_complex_from_matrices(
        [[[0, 0]], [[4, twist, 2], [0, 2, 0]]], stages=[[1], [1, 2], [2, 3, 4]]
    )
    wanted = [(1, 2, 0), (1, 4, 2), (1, inf, 2), (2, 3, 0), (2, inf, 2)]
    assert bars(K.barcode(), 1) == Counter(wanted)
    assert K.persistent_group(3, 3, 1).orders == third
    assert K.persistent_group(4, 4, 1).orders == fourth
    if twist:
        assert bars(K.barcode(2), 1) == Counter([(1, 3, 0), (2, inf, 0)])


def test_thousands_of_stages_need_few_smith_forms(monkeypatch):
    from kenzopy.lattices.smith import SmithForm

    calls, make = [], SmithForm.__init__
    monkeypatch.setattr(SmithForm, "__init__", lambda *a, **k: calls.append(make(*a, **k)))
    size = 2000
    K = kz.ChainComplex(
        lambda n, x: {x % size: 4 if x < size else 2} if n == 2 else {},
        lambda n: range(size * n if n in (1, 2) else 0),
        filtration=lambda n, x: x + size * (n - 1),
    )
    found = bars(K.barcode(), 1)
    assert found[7, size + 7, 0] == found[7, 2 * size + 7, 2] == found[7, inf, 2] == 1
    assert len(calls) <= 2 * found.total()


def test_descending_and_real_stages(route):
    stage = {0: [2.5, 2.0], 1: [0.5]}
    K = kz.ChainComplex(
        lambda n, x: {0: -1, 1: 1} if n else {},
        lambda n: range(len(stage.get(n, ()))),
        filtration=kz.Filtration(lambda n, x: stage[n][x], descending=True),
    )
    assert K.barcode().diagram(0).tolist() == [[2.5, -inf], [2.0, 0.5]]
    assert K.persistent_group(2, 1, 0).rank == 2
    with pytest.raises(kz.InputError, match="descend"):
        K.persistent_group(1, 2, 0)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: kz.chain_complex_from_matrices([[[1]], [[1]]]), "d d is not zero"),
        (lambda: kz.chain_complex_from_matrices([[[1]], [[1], [2]]]), "2 rows"),
        (lambda: kz.chain_complex_from_matrices([[[1, 2], [1]]]), "row 1 has 1"),
        (lambda: kz.chain_complex_from_matrices([[[0.5]]]), "not an integer"),
        (lambda: kz.chain_complex_from_matrices([[[1]]], [[2], [1]]), "after its cell"),
        (lambda: kz.chain_complex_from_matrices([[[1]]], [[2]]), "0 stages"),
        (lambda: kz.simplicial_complex({(0, 1): 1, (0,): 2}), "after its cell"),
        (lambda: kz.simplicial_complex([(0, 0)]), "repeats"),
        (lambda: kz.simplicial_complex([range(40)]), "over 5,000,000"),
        (lambda: kz.sphere(1).persistent_group(2, 1, 0), "j = 1 comes before i = 2"),
        (lambda: kz.sphere(1).barcode(4), "prime"),
        (lambda: kz.projective_space().barcode(), "maximum degree"),
        (lambda: kz.sphere(3).barcode(max_degree=1).diagram(3), "stops before"),
    ],
)
def test_bad_input_names_its_cause(build, message, route):
    with pytest.raises(kz.KenzopyError, match=message):
        build()
