from itertools import pairwise
from random import Random

import brute_force
import pytest

import kenzopy as kz
from kenzopy.lattices.smith import SmithForm
from kenzopy.lattices.subquotients import Subquotient
from kenzopy.lattices.vectors import combine, modulo


def random_columns(random):
    height, entries = random.randint(1, 7), [0, 0, 0, 1, -1, 2, 4, 6, -9, 15]
    dense = [[random.choice(entries) for _ in range(height)] for _ in range(random.randint(1, 7))]
    return dense, [{i: a for i, a in enumerate(column) if a} for column in dense]


@pytest.mark.parametrize("seed", range(60))
def test_smith_form_is_p_m_q(seed):
    dense, columns = random_columns(Random(seed))
    smith = SmithForm(columns, transforms=True)
    sizes = [abs(pivot.entry) for pivot in smith.pivots]
    assert sizes == brute_force.diagonal(dense)
    assert all(b % a == 0 for a, b in pairwise(sizes))
    units = [{j: 1} for j in range(len(columns))]
    product = smith.left([combine(columns, v) for v in smith.right(units)])
    wanted = [{p.row: p.entry for p in smith.pivots if p.column == j} for j in range(len(columns))]
    assert product == wanted
    assert smith.right_inverse(smith.right(units)) == units
    assert smith.left_inverse(smith.left(columns)) == columns
    assert len(smith.kernel()) == len(columns) - smith.rank
    assert not any(combine(columns, v) for v in smith.kernel())
    assert not any(modulo(combine(columns, v), 12) for v in smith.kernel(12))


@pytest.mark.parametrize("seed", range(40))
def test_subquotient_generators_have_their_orders(seed):
    random = Random(seed)
    dense, numerator = random_columns(random)
    factors = [[random.choice([0, 1, 2, 3, 6]) for _ in dense] for _ in range(random.randint(0, 6))]
    below = [brute_force.combination(row, dense, len(dense[0])) for row in factors]
    group = Subquotient(numerator, [{i: a for i, a in enumerate(v) if a} for v in below])
    assert tuple(group.orders) == brute_force.quotient(dense, below)
    count = len(group.orders)
    identity = [[int(i == j) for j in range(count)] for i in range(count)]
    assert group.coordinates(group.generators) == identity
    for order, generator in zip(group.orders, group.generators):
        multiple = [order * generator.get(i, 0) for i in range(len(dense[0]))]
        assert brute_force.contains(below, multiple)


def test_entries_are_exact_beyond_64_bits():
    assert SmithForm([{0: 2**80}, {1: 3**70}]).torsion == [2**80 * 3**70]


def test_groups_are_values():
    assert kz.AbelianGroup([2, 3, 0, 1]) == kz.AbelianGroup([0, 6])
    assert kz.AbelianGroup([4]) != kz.AbelianGroup([2, 2])
    assert str(kz.AbelianGroup([0, 4, 0])) == "Z^2 + Z/4"
    assert str(kz.AbelianGroup([2] * 5) + kz.AbelianGroup([3])) == "(Z/2)^4 + Z/6"
    assert str(kz.AbelianGroup()) == "0"
    with pytest.raises(kz.InputError, match="no generators"):
        _ = kz.AbelianGroup([2]).generators
