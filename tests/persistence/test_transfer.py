from random import Random

import pytest
from brute_force import RandomFiltered, combination, meet, quotient, relations

import kenzopy as kz
from kenzopy.simplicial.products import base_dimension


def ray(delay):
    """The half-line, whose edges enter `delay` stages after its vertices; it reduces to a point."""
    line = kz.ChainComplex(
        lambda n, x: {x: -1, x + 1: 1} if n == 1 else {},
        filtration=lambda n, x: 1 + n * delay,
    )

    def role(n, x):
        if n == 1:
            return kz.Status.TARGET, x + 1
        return (kz.Status.SOURCE, x - 1) if x else (kz.Status.CRITICAL, None)

    line.effective_homology = kz.VectorField(line, role).reduction(basis=lambda n: [0] * (n == 0))
    return line


def test_an_infinite_complex_answers_only_within_its_order():
    line = ray(2)
    with pytest.raises(kz.HypothesisError, match="not known to respect"):
        line.persistent_group(1, 3, 0)
    line.effective_homology.order = 2
    assert line.persistent_group(1, 3, 0).generators == [kz.Chain(0, {0: 1})]
    assert not line.birth_death_group(1, 4, 0)
    for outside in (
        lambda: line.persistent_group(1, 2, 0),
        lambda: line.birth_death_group(1, 3, 0),
        lambda: line.barcode(max_degree=1),
    ):
        with pytest.raises(kz.HypothesisError, match="order 2"):
            outside()
    line.filtration = lambda n, x: 1 + 5 * n
    assert line.effective_homology.order is None


def test_a_finite_complex_ignores_an_equivalence_that_is_not_filtered():
    square = kz.cartesian_product(kz.standard_simplex(1), kz.standard_simplex(1))
    assert square.homology(0).rank == 1
    square.filtration = lambda n, x: 3 if n == 2 else 2 if x.parts == (0, 3, 0, 3) else 1
    assert square.persistent_group(2, 2, 1).rank == 2


def test_a_new_filtration_replaces_the_old_one():
    K = kz.simplicial_complex([(0, 1)], [1])
    assert K.persistent_group(1, 1, 0).rank == 1
    K.filtration = lambda n, x: 1 + n
    assert K.persistent_group(1, 1, 0).rank == 2


def test_the_three_connected_cover_of_the_three_sphere():
    cover = kz.total_space(kz.whitehead_twisting(kz.fundamental_class(kz.sphere(3), 3)))
    cover.filtration = base_dimension
    for k in (1, 2, 3):
        assert cover.persistent_group(0, 2, 2 * k) == kz.AbelianGroup([0])
        assert cover.persistent_group(0, 3, 2 * k) == kz.AbelianGroup([k])
    (bar,) = (bar for bar in cover.barcode(max_degree=4).bars(4) if bar.order)
    assert (bar.birth, bar.order, cover.d(bar.cycle())) == (0, 2, kz.Chain(3))


@pytest.mark.parametrize("seed", range(25))
def test_pages_equal_their_definition_and_each_is_the_homology_of_the_last(seed):
    truth = RandomFiltered(Random(seed))
    sequence = kz.SpectralSequence(truth.complex)

    def chains(p, n):
        size = truth.size(n)
        return [[int(i == j) for i in range(size)] for j in range(size) if truth.stages[n][j] <= p]

    def almost_cycles(r, p, n):
        cells, images = chains(p, n), truth.boundaries(p, n - 1)
        found = relations(images + chains(p - r, n - 1), truth.size(n - 1))
        return [combination(row, cells, truth.size(n)) for row in found]

    for n in range(3):
        for p in range(1, 5):
            for r in range(5):
                below = chains(p - 1, n)
                boundaries = meet(truth.boundaries(p + r - 1, n), chains(p, n), truth.size(n))
                wanted = quotient(almost_cycles(r, p, n) + below, boundaries + below)
                assert sequence.group(r, p, n - p).orders == wanted
                for image in sequence.differential(r, p, n - p):
                    assert not any(sequence.image(r, p - r, n - p + r - 1, image))
        last = sequence.convergence(n)
        assert all(sequence.group(last, p, n - p) == sequence.group(9, p, n - p) for p in range(5))


def test_a_page_prints_as_a_chart():
    sequence = kz.serre_spectral_sequence(kz.hopf_twisting(4))
    assert [abs(row[0]) for row in sequence.differential(2, 2, 0)] == [4]
    assert sequence.chart(3, range(3), range(2)).splitlines() == [
        "  1 | Z/4  .  Z",
        "  0 |  Z   .  .",
        "----+----------",
        "E^3 |  0   1  2",
    ]


def test_eilenberg_moore_converges_to_the_loop_space():
    sequence = kz.eilenberg_moore_spectral_sequence(kz.eilenberg_maclane_space(0, 2))
    assert sequence.group(1, -2, 6).rank == 2
    survivors = [(p, q) for p in range(-3, 1) for q in range(7) if sequence.group(2, p, q)]
    assert survivors == [(-1, 2), (0, 0)]


def test_convergence_sees_the_differentials_that_a_smaller_complex_lacks():
    interval = kz.ChainComplex(
        lambda n, x: {0: -1, 1: 1} if n == 1 else {},
        lambda n: range(2 - n),
        degrees=range(2),
        filtration=lambda n, x: 2 if n else x,
    )

    def role(n, x):
        if n == 1:
            return kz.Status.TARGET, 1
        return (kz.Status.SOURCE, 0) if x else (kz.Status.CRITICAL, None)

    interval.effective_homology = kz.VectorField(interval, role).reduction()
    interval.effective_homology.order = 1
    sequence = kz.SpectralSequence(interval)
    assert sequence.group(1, 1, -1) and not sequence.group(2, 1, -1)
    assert sequence.convergence(0) == sequence.convergence(1) == 2
