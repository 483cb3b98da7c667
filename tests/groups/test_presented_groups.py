"""Tietze's moves, coset enumeration and counts, against known groups and brute force."""

from functools import reduce
from itertools import product
from math import inf
from random import Random

import pytest

import kenzopy as kz
from kenzopy.groups.presentations import PresentedGroup
from kenzopy.groups.tietze import Simplification
from kenzopy.groups.words import commutator, cyclically_reduced, substituted


def triangle_group(p, q, r):
    return PresentedGroup(2, [(1,) * p, (2,) * q, (1, 2) * r])


def fibonacci_group(n):
    return PresentedGroup(n, [(k + 1, (k + 1) % n + 1, -((k + 2) % n + 1)) for k in range(n)])


def solutions(count, relators, group):
    def value(word, images):
        letters = (images[k - 1] if k > 0 else group.inverse(images[-k - 1]) for k in word)
        return reduce(group.multiply, letters, group.identity)

    tuples = product(group.elements, repeat=count)
    return sum(all(value(word, images) == group.identity for word in relators) for images in tuples)


@pytest.mark.parametrize(
    ("group", "order", "is_abelian"),
    [
        (triangle_group(2, 2, 2), 4, True),
        (triangle_group(2, 3, 5), 60, False),
        (triangle_group(2, 2, 50), 100, False),
        (fibonacci_group(3), 8, False),
        (fibonacci_group(5), 11, True),
        (PresentedGroup(2, [(1, 1), (2, 2, 2), (1, 2) * 7, commutator(1, 2) * 4]), 168, False),
        (PresentedGroup(2, [(1, 2, -1, -2, -2), (2, 1, -2, -1, -1)]), 1, True),
        (PresentedGroup(2, [(1, 1), (2, 2)]), inf, False),
        (PresentedGroup(2, [commutator(1, 2)]), inf, True),
        (PresentedGroup(2, [(1, 1, 2, 2)]), inf, False),
    ],
)
def test_orders_of_known_groups(group, order, is_abelian):
    assert (group.order, group.is_abelian) == (order, is_abelian)


def test_an_enumeration_that_is_given_up_claims_nothing():
    assert triangle_group(2, 3, 7).order_within(3000) is None
    assert triangle_group(2, 3, 5).order_within(20) is None


@pytest.mark.parametrize("seed", range(40))
def test_simplifying_keeps_the_group(seed):
    random, letters = Random(seed), [1, 2, 3, -1, -2, -3]
    words = (random.choices(letters, k=random.randint(3, 12)) for _ in range(random.randint(1, 4)))
    relators = list(filter(None, map(cyclically_reduced, words)))
    short = Simplification(3, relators)
    given, found = PresentedGroup(3, relators), PresentedGroup(len(short.meanings), short.relators)
    assert found.abelianization == given.abelianization
    for target in kz.symmetric_group(3), kz.cyclic_group(4):
        count = solutions(3, relators, target)
        assert found.count_homomorphisms(target) == given.count_homomorphisms(target) == count
    assert [short.rewritten(word) for word in short.meanings] == [
        (k + 1,) for k in range(found.count)
    ]
    if (table := given.cosets(500)).is_complete:
        assert found.order == len(table.rows)
        for k in (1, 2, 3):
            there_and_back = substituted(short.rewritten((k,)), lambda j: short.meanings[j - 1])
            assert table.times(0, there_and_back) == table.times(0, (k,))
