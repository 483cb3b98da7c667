"""Abelian groups count their summands, and never list them unasked."""

import pickle
from random import Random

import pytest

import kenzopy as kz
from kenzopy.algebra.routes import HomologyQuestion
from kenzopy.lattices.smith import SmithForm
from kenzopy_repl.bridge.groups import components

counted = kz.AbelianGroup.from_multiplicities
MANY = 10**10


def test_invariant_factors_are_those_of_the_smith_form():
    random = Random(0)
    for _ in range(300):
        orders = random.choices([1, 2, 3, 4, 6, 8, 9, 10, 15, 36, 49], k=random.randrange(14))
        smith = SmithForm({row: order} for row, order in enumerate(orders))
        assert kz.AbelianGroup([0, *orders]).orders == (*smith.torsion, 0)


def test_a_huge_group_is_a_value():
    group = counted({2: MANY, 3: 5, 0: MANY})
    assert repr(group) == f"Z^{MANY} + (Z/2)^{MANY - 5} + (Z/6)^5"
    assert group + group == counted({6: 10, 2: 2 * MANY - 10, 0: 2 * MANY})
    assert group.tor(group) == counted({2: MANY**2, 3: 25})
    assert group.tensor(kz.AbelianGroup([3])) == counted({3: MANY + 5})
    assert {group: 1}[pickle.loads(pickle.dumps(group))] == 1
    assert HomologyQuestion(1, 2).coefficients(group, group) == counted({2: 3 * MANY})
    assert HomologyQuestion(1, dual=True).coefficients(group, group) == group
    assert components(group) == (
        f"Component (Z/2Z)^{MANY - 5}\nComponent (Z/6Z)^5\nComponent Z^{MANY}\n"
    )
    for name in "orders", "torsion":
        with pytest.raises(kz.LimitError, match="summands"):
            getattr(group, name)


def test_an_ordinary_group_has_a_line_for_each_summand():
    assert components(counted({2: 500, 0: 2})) == "Component Z/2Z\n" * 500 + "Component Z\n" * 2


def test_counts_are_checked():
    assert not counted({2: 0, 1: MANY})
    for counts in {2: -1}, {2: 1.5}, {"2": 1}, [2]:
        with pytest.raises(kz.InputError):
            counted(counts)
