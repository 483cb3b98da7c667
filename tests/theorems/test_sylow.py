"""Free resolutions, and the homology of finite groups from their Sylow subgroups."""

from random import Random

import pytest

import kenzopy as kz
from kenzopy.groups.resolutions import FreeResolution

S, A, P = kz.symmetric_group, kz.alternating_group, kz.permutation_group
NAME = "Sylow subgroups"

QUATERNIONS = [[[1, 2, 3, 4], [5, 6, 7, 8]], [[1, 5, 3, 7], [2, 8, 4, 6]]]
MATHIEU = [[list(range(1, 12))], [[3, 7, 11, 8], [4, 10, 5, 6]]]


def nerve(group):
    return kz.eilenberg_maclane_space(group, 1)


@pytest.mark.parametrize("group", [S(1), kz.cyclic_group(6), S(3), A(4), P(QUATERNIONS)], ids=str)
def test_a_resolution_is_free_and_contractible(group):
    resolution = FreeResolution(group)
    reduction, top = resolution.reduction, resolution.reduction.top
    assert reduction.verify(4)
    for n in range(1, 5):
        assert resolution.coinvariants.homology(n) == nerve(group).effective_complex.homology(n)
        for x, j in top.basis(n):
            assert not top.d(top.d(n, (x, j)))
            boundary = top.boundary(n, (group.identity, j)).items()
            assert top.boundary(n, (x, j)) == {
                (group.multiply(x, g), i): k for (g, i), k in boundary
            }


def test_an_automorphism_acts_by_its_powers():
    resolution = FreeResolution(kz.cyclic_group(7))
    tripling = resolution.induced(resolution, lambda x: 3 * x % 7)
    assert [tripling.images[2 * k - 1][0][0] % 7 for k in (1, 2, 3)] == [3, 9 % 7, 27 % 7]


@pytest.mark.parametrize(
    ("group", "top"),
    [
        (S(3), 5),
        (S(4), 4),
        (A(5), 3),
        (P(QUATERNIONS), 4),
        (P([[[1, 2, 3, 4, 5]], [[2, 3, 5, 4]]]), 3),
        (P([[[1, 2, 3]], [[1, 4, 7], [2, 5, 8], [3, 6, 9]]]), 3),
    ],
    ids=str,
)
def test_groups_are_those_of_the_general_route(group, top, agrees):
    agrees(nerve(group), top, NAME)


@pytest.mark.parametrize("seed", range(8))
def test_random_groups_agree_with_their_own_resolutions(seed):
    random, group = Random(seed), S(1)
    while group.is_abelian or len(group.elements) > 72:
        group = P([random.sample(range(1, 8), 7) for _ in range(2)])
    whole = FreeResolution(group).coinvariants
    assert [nerve(group).homology(n) for n in range(5)] == [whole.homology(n) for n in range(5)]


@pytest.mark.parametrize(
    ("build", "degree", "orders"),
    [
        (lambda: S(4), 7, (2, 2, 12)),
        (lambda: A(5), 6, (2,)),
        (lambda: A(6), 3, (60,)),
        (lambda: P(MATHIEU), 3, (8,)),
        (lambda: A(7), 2, (6,)),  # Schur's multiplier
        (lambda: P(QUATERNIONS), 103, (8,)),  # both have period 4
        (lambda: S(3), 1003, (6,)),
    ],
)
def test_known_groups(build, degree, orders):
    """The first four are the values of GAP's package HAP."""
    assert nerve(build()).homology(degree).orders == orders


def test_a_large_p_group_takes_the_collapsing_scheme_in_low_degrees():
    space = nerve(P([[[1, 2, 3, 4]], [[1, 3]], *([[k, k + 1]] for k in range(5, 15, 2))]))
    assert NAME not in kz.explain(space, homology=2) and NAME in kz.explain(space, homology=5)


def test_generators_fit_the_group():
    group = nerve(S(4)).homology(3)
    assert [group.coordinates(3 * cycle) for cycle in group.generators] == [[1, 0], [0, 3]]


def test_a_high_degree_has_the_rank_of_the_invariants():
    """Modulo 2, the cohomology of A_5 is spanned by the monomials x^a y^b with a ≡ b modulo 3."""
    summands = 0
    for n in range(1, 81):
        summands = sum((2 * a - n) % 3 == 0 for a in range(n + 1)) - summands
    space = kz.eilenberg_maclane_space(kz.alternating_group(5), 1)
    assert space.homology(80) == kz.AbelianGroup([2] * summands)
