"""Theorems on top of each other, against the general route and against published groups."""

from random import Random

import pytest
from sample_spaces import PLANE, by_the_general_route, groups, hollow

import kenzopy as kz

S, M, P = kz.sphere, kz.moore_space, kz.projective_space


def group(*orders):
    return kz.AbelianGroup(orders)


def random_space(random, depth):
    if not depth:
        plane = kz.simplicial_complex(PLANE)
        return random.choice([S(1), S(2), M(2, 1), M(3, 1), M(4, 2), P(1, 4), hollow(1), plane])
    space = random_space(random, depth - 1)
    glue = random.choice([kz.wedge, kz.cartesian_product, kz.smash_product, kz.join, None])
    return glue(space, random_space(random, 0)) if glue else kz.suspension(space)


@pytest.mark.parametrize("seed", range(12))
def test_random_constructions_agree_with_the_general_route(seed):
    space = random_space(Random(seed), 1)
    suspended = kz.suspension(space)

    def answers():
        homotopy = [kz.homotopy_group(suspended, n) for n in (2, 3)]
        return groups(space, 4), space.cohomology(2, 4), homotopy

    assert answers() == by_the_general_route(answers)
    assert kz.fundamental_group(space).abelianization == space.homology(1)


@pytest.mark.parametrize(
    ("space", "degree", "orders"),
    [
        (lambda: kz.complex_projective_space(2), 8, [24]),
        (lambda: kz.suspension(kz.complex_projective_space(2)), 6, [6]),
        (lambda: kz.smash_product(P(1, 3), P(1, 3)), 3, [8]),
        (lambda: kz.wedge(P(1, 3), S(2)), 2, [0, 0, 0]),
        (lambda: kz.wedge(S(3), hollow(3)), 5, [0, 2, 2]),
        (lambda: kz.lens_space(5, 2), 6, [12]),
        (lambda: M(12, 9), 12, [2, 12]),
        (lambda: kz.classifying_space(kz.loop_space(P(1, 3))), 1, [2]),
    ],
)
def test_known_homotopy_groups(space, degree, orders):
    assert kz.homotopy_group(space(), degree) == group(*orders)


def test_the_word_of_the_user_is_not_handed_to_another_space():
    # ⟨a, b | a³ = (ab)² = b⁵⟩ is perfect, of order 120, and its complex is acyclic.
    sides = {"ab": "a b", "aa": "a a", "bb": "b b", "b3": "bb b", "c": "aa a"}
    triangles = [(*pair.split(), edge) for edge, pair in sides.items()]
    triangles += [("ab", "ab", "c"), ("b3", "bb", "c")]
    space = kz.standard_simplex(0)
    for edge in "a", "b", *sides:
        space = kz.attach_cell(space, edge, [space.point(0)] * 2)
    for first, second, both in triangles:
        space = kz.attach_cell(space, (first, second), [(0, second), (0, both), (0, first)])
    assert kz.fundamental_group(space).order == 120
    free = group(*[0] * 119)
    assert kz.homotopy_group(space, 2) == free
    assert kz.homotopy_group(kz.loop_space(space), 1, assume_simply_connected=True) == free
    product = kz.cartesian_product(space, S(1))
    assert kz.homotopy_group(product, 2, assume_simply_connected=True) == free
