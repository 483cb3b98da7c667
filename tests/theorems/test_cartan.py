"""Cartan's elementary complexes, against matrices and against known mod p homology."""

import subprocess
import sys

import pytest

import kenzopy as kz

K, L, B, S = kz.eilenberg_maclane_space, kz.loop_space, kz.classifying_space, kz.sphere
NAME = "Cartan's elementary complexes"


@pytest.mark.parametrize(
    ("build", "top"),
    [
        (lambda: K(0, 3), 7),
        (lambda: K(6, 2), 4),
        (lambda: K(4, 1), 5),
        (lambda: K([0, 2, 4], 2), 4),
        (lambda: K([], 3), 4),
        (lambda: K(kz.permutation_group([[[1, 2]], [[3, 4, 5, 6]]]), 1), 5),
        (lambda: K(kz.Group(range(4), int.__xor__, int, 0), 2), 4),
        (lambda: L(K(2, 3)), 3),
        (lambda: B(L(K(0, 2))), 4),
        (lambda: L(kz.cartesian_product(K(0, 2), K(0, 3))), 3),
        (lambda: L(S(2)), 4),
        (lambda: L(S(3), 2), 4),
        (lambda: L(S(4), 2), 6),
        (lambda: L(kz.standard_simplex(3, 2)), 4),
    ],
)
def test_groups_are_those_of_the_general_route(build, top, agrees):
    agrees(build(), top, NAME)


@pytest.mark.parametrize(
    ("order", "n", "top"), [(0, 3, 22), (0, 4, 20), (2, 3, 13), (8, 2, 14), (45, 2, 14), (9, 3, 13)]
)
def test_eilenberg_maclane_spaces_agree_with_their_bar_constructions(order, n, top):
    space = K(order, n)
    for degree in range(top + 1):
        assert space.homology(degree) == space.small_algebra.own_homology.group(degree)


@pytest.mark.parametrize(
    ("n", "k", "top"), [(3, 2, 11), (4, 2, 18), (4, 3, 8), (5, 3, 14), (5, 4, 7), (6, 4, 12)]
)
def test_loops_on_spheres_agree_with_milgram(n, k, top):
    loops = L(S(n), k)
    for degree in range(top + 1):
        assert loops.homology(degree) == loops.cell_model.own_homology.group(degree)


def test_a_sum_of_cyclic_groups_agrees_with_kunneth():
    p, q = 2**61 - 1, 2**89 - 1  # primes, which no test of divisors would reach
    first, second = K(4 * p * p * q, 2), K(6 * p, 2)
    for degree in range(11):
        product = kz.tensor_product(first.small_algebra, second.small_algebra)
        assert K([4 * p * p * q, 6 * p], 2).homology(degree) == product.homology(degree)


@pytest.mark.parametrize("p", [2, 3, 5, 47])
def test_high_degrees_have_the_known_poincare_series(p):
    """Both are free algebras mod p, by Cartan (1954-55) and Cohen (1976)."""
    powers = [p**i for i in range(1, 8)]
    for space, top, generators in (
        (K(0, 3), 200, [3] + [2 * q + k for q in powers for k in (1, 2)]),
        (L(S(3), 2), 100, [1] + [2 * q - k for q in powers for k in (1, 2)]),
    ):
        series = [1] + [0] * top
        for d in generators:
            for n in range(top, d - 1, -1) if d % 2 else range(d, top + 1):
                series[n] += series[n - d]
        assert [space.homology(n, p).multiplicities.get(p, 0) for n in range(top + 1)] == series


def test_a_huge_group_is_printed_but_not_listed():
    group = K(2, 4).homology(200)
    assert group.multiplicities[2] > 10**10 and len(str(group)) < 100
    assert K(2, 4).cohomology(201) == group.torsion_subgroup
    with pytest.raises(kz.LimitError, match="summands"):
        assert group.generators


def test_generators_fit_the_group():
    for space, degree in (K([4, 3], 2), 4), (L(S(3), 2), 4):
        group = space.homology(degree)
        ((order,), (cycle,)) = group.orders, group.generators
        assert group.coordinates(cycle) == [1] and group.coordinates(order * cycle) == [0]


def test_other_spaces_are_not_taken_for_these():
    twisted = kz.total_space(kz.hopf_twisting(1))
    for space in L(kz.sphere_wedge(3, 3)), L(kz.moore_space(2, 3)), twisted, B(L(S(2))):
        assert NAME not in kz.explain(space, homology=2)


@pytest.mark.parametrize("base", [S(2), kz.moore_space(4, 2), kz.projective_space(2)], ids=str)
def test_loops_and_classifying_spaces_undo_each_other(base, agrees):
    agrees(B(L(base)), 4, "the space that was looped")
    agrees(L(B(L(base))), 2, "the group that was classified")


def test_theorems_are_imported_only_for_their_spaces():
    script = """
import sys, kenzopy as kz
kz.cartesian_product(kz.sphere(2), kz.sphere(3)).homology(5)
assert "kenzopy.theorems.cartan" not in sys.modules
assert kz.eilenberg_maclane_space(0, 3).homology(200)
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
