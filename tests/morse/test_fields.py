from random import Random

import pytest
from brute_force import RandomFiltered

import kenzopy as kz
from kenzopy.algebra import recurrences
from kenzopy.morse.strategies import fixed_order, greedy

PAPER = [
    [0, 0, -1, -1, 0],
    [0, -1, 0, 0, 1],
    [0, 0, 0, 1, 1],
    [0, -1, 1, 0, -1],
    [-1, 1, -1, 0, 0],
]
ROWS = range(1, 6)
COLUMNS = {j: {i: PAPER[i - 1][j - 1] for i in ROWS if PAPER[i - 1][j - 1]} for j in ROWS}


def small_matrix(reduction):
    small = reduction.bottom
    return [[small.d(1, j).get(i, 0) for j in small.basis(1)] for i in small.basis(0)]


def paper_complex():
    return kz.ChainComplex(lambda n, j: COLUMNS[j] if n else {}, lambda n: ROWS, degrees=range(2))


def test_the_fixed_order_field_of_the_papers_matrix():
    assert fixed_order(ROWS, COLUMNS) == [(5, 1), (3, 4), (4, 5)]
    reduction = kz.vector_field(paper_complex(), "fixed-order").reduction()
    assert small_matrix(reduction) == [[-1, 0], [-2, 1]]
    assert reduction.verify()


def test_the_greedy_field_of_the_papers_matrix():
    assert greedy(ROWS, COLUMNS) == [(1, 3), (2, 2), (3, 4), (5, 1)]
    field = kz.vector_field(paper_complex())
    assert set(field.paths(0).edges) == {(3, 1), (1, 5), (2, 5)}
    block = [[PAPER[i - 1][j - 1] for j in (4, 3, 2, 1)] for i in (3, 1, 2, 5)]
    assert all(abs(block[i][i]) == 1 and not any(block[i][i + 1 :]) for i in range(4))
    assert small_matrix(field.reduction()) == [[-1]]
    assert small_matrix(kz.morse_reduction(paper_complex(), repeat=False)) == [[-1]]
    assert small_matrix(kz.morse_reduction(paper_complex())) == []


def test_the_boundary_of_a_triangle():
    circle = kz.simplicial_complex([(0, 1), (0, 2), (1, 2)])
    field = kz.VectorField.from_pairs(circle, [(0, (1,), (0, 1)), (0, (2,), (0, 2))])
    assert (field.critical_cells(0), field.critical_cells(1)) == ([(0,)], [(1, 2)])
    assert field.loop() == []
    assert field.reduction().g(1, (1, 2)) == kz.Chain(1, {(0, 1): 1, (1, 2): 1, (0, 2): -1})


def test_an_inadmissible_field_shows_its_loop():
    circle = kz.simplicial_complex([(0, 1), (0, 2), (1, 2)])
    vectors = [((0,), (0, 1)), ((1,), (1, 2)), ((2,), (0, 2))]
    field = kz.VectorField.from_pairs(circle, [(0, *vector) for vector in vectors])
    assert field.loop() == vectors
    for use in (field.check, lambda: field.reduction().f(0, (0,))):
        with pytest.raises(kz.HypothesisError, match=r"not admissible: it has the loop"):
            use()


@pytest.mark.parametrize(
    ("vectors", "message"),
    [
        ([(0, 1, 3), (0, 1, 4)], "in two vectors"),
        ([(0, 1, 1)], "coefficient 0"),
        ([(0, 1, 9)], "no cell 9"),
    ],
)
def test_pairs_must_be_vectors(vectors, message):
    with pytest.raises(kz.KenzopyError, match=message):
        kz.VectorField.from_pairs(paper_complex(), vectors)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("strategy", ["greedy", "fixed-order"])
def test_fields_are_admissible_and_give_filtered_reductions(seed, strategy):
    K = RandomFiltered(Random(seed), stages=2, cells=24).complex
    field = kz.vector_field(K, strategy)
    assert field.loop() == []
    for reduction in (field.reduction(), kz.morse_reduction(K, strategy)):
        assert reduction.verify() and reduction.order == 0
        for n in range(4):
            assert reduction.bottom.homology(n) == K.homology(n)
            for u in (reduction.f, reduction.g, reduction.h):
                for x in u.source.basis(n):
                    stages = (K.filtration.stage(n + u.degree, y) for y in u(n, x))
                    assert max(stages, default=0) <= K.filtration.stage(n, x)


def test_roles_must_name_each_other():
    line = kz.ChainComplex(lambda n, x: {x: -1, x + 1: 1} if n == 1 else {})
    field = kz.VectorField(line, lambda n, x: (kz.Status.CRITICAL if n else kz.Status.SOURCE, x))
    with pytest.raises(kz.InputError, match="not its target"):
        field.reduction().f(0, 0)


def line_with_field(step):
    line = kz.ChainComplex(lambda n, x: {x: -1, x + 1: 1} if n == 1 else {})

    def role(n, x):
        if n or (step < 0 and x == 0):
            return kz.Status.TARGET if n else kz.Status.CRITICAL, None
        return kz.Status.SOURCE, x + min(step, 0)

    return kz.VectorField(line, role, trusted=True).reduction(basis=lambda n: [0] * (n == 0))


def test_long_paths_need_no_recursion():
    reduction = line_with_field(-1)
    assert reduction.f(0, 30_000) == kz.Chain(0, {0: 1})
    assert reduction.h(0, 30_000) == kz.Chain(1, dict.fromkeys(range(30_000), 1))


def test_a_path_that_runs_away_is_refused_early():
    with pytest.raises(kz.HypothesisError, match="path of over 25,000 steps 3 -> 4"):
        line_with_field(1).f(0, 3)


def test_an_endless_path_is_refused(monkeypatch):
    monkeypatch.setattr(recurrences, "MAX_PATH", 500)
    reduction = line_with_field(1)
    for u in (reduction.f, reduction.h):
        with pytest.raises(kz.HypothesisError, match="path of over 500 steps 3 -> 4"):
            u(0, 3)
