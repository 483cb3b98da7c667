"""The kernels against the interpreter's algebra, numpy and networkx."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from kenzopy.compiled import jit
from kenzopy.compiled.cancellation import Pivots
from kenzopy.compiled.echelon import PooledEchelon, compiled_echelon
from kenzopy.compiled.flat import Sparse
from kenzopy.compiled.forests import merge_by_age
from kenzopy.compiled.pools import NEGATED, Pool, PooledMatrix
from kenzopy.compiled.sorting import rank_by_key
from kenzopy.errors import LimitError
from kenzopy.lattices.echelon import KILLS, UNPAIRED, DictEchelon
from kenzopy.lattices.smith import SmithForm
from kenzopy.lattices.subquotients import Subquotient

both_engines = pytest.mark.parametrize("compiled", [False, True])


def random_columns(random):
    shape = random.integers(1, 9, 2)
    matrix = random.choice([0, 0, 0, 1, -1, 2, -2, 3, 4, 6, 40_001], shape).tolist()
    return [{row: k for row, k in enumerate(column) if k} for column in matrix], int(shape[1])


@both_engines
def test_a_pool_gives_back_what_it_stores_as_it_grows(compiled):
    pool, columns = Pool(1, compiled), [{0: 1, 7: -3, 2: 5}, {}, {4: 2}]
    first = PooledMatrix.of(columns, 8, pool)
    units = pool.units(np.array([3, 1]))
    large = PooledMatrix.of([{1: -(10**30)}], 8, pool)
    assert [first.column(n) for n in range(3)] == columns and first.handles[1] == 0
    assert list(first.column(0)) == [7, 2, 0]
    assert [pool.vector(handle ^ NEGATED) for handle in units] == [{3: -1}, {1: -1}]
    assert large.column(0) == {1: -(10**30)}


@both_engines
def test_the_owners_are_a_basis_of_every_prefix(compiled):
    random = np.random.default_rng(5)
    for _ in range(60):
        columns, height = random_columns(random)
        pooled = PooledEchelon(PooledMatrix.of(columns, height, Pool(1, compiled)))
        plain = DictEchelon(columns, height)
        assert pooled.claims.tolist() == plain.claims
        assert pooled.blocked_rows == plain.blocked_rows
        assert pooled.tangled_rows == plain.tangled_rows
        for count in range(len(columns) + 1):
            rows = [row for row in range(height) if 0 <= plain.claims[row] < count]
            for echelon in (pooled, plain):
                owners = [echelon.owner(row, count) for row in rows]
                assert list(map(max, owners)) == rows
                assert not Subquotient(columns[:count], owners).orders


@pytest.mark.parametrize("prime", [2, 3, 999_999_999_989])
def test_ranks_modulo_a_prime(prime):
    random = np.random.default_rng(prime)
    for _ in range(60):
        columns, height = random_columns(random)
        claims = list(compiled_echelon(columns, height, prime).claims)
        assert claims == DictEchelon(columns, height, prime).claims
        rank = sum(pivot.entry % prime != 0 for pivot in SmithForm(columns).pivots)
        assert height - claims.count(UNPAIRED) == rank


def test_large_entries_leave_the_kernel():
    assert isinstance(compiled_echelon([{0: 2}], 1), PooledEchelon)
    echelon = compiled_echelon([{0: 2**40}, {0: 3 * 2**35}], 1)
    assert (echelon.owner(0, 1), abs(echelon.owner(0)[0])) == ({0: 2**40}, 2**35)


@pytest.mark.parametrize("kind", ["u1", "u2", "i8", "f4", "f8"])
def test_ranks_are_those_of_a_stable_sort(kind):
    random = np.random.default_rng(0)
    keys = (random.integers(-50, 50, 300) + 2.0**-46 * random.integers(0, 3, 300)) + 60
    keys, ranks = keys.astype(kind), np.empty(300, np.int32)
    rank_by_key(keys.copy(), keys.__getitem__, ranks, compiled=False)
    assert np.argsort(ranks).tolist() == np.argsort(keys, kind="stable").tolist()


@pytest.mark.parametrize("spread", [1, 1e-9, 0])
def test_many_floats_are_sorted_by_their_digits(spread):
    keys = np.append(spread * np.random.default_rng(1).standard_normal(5000) + 1, [-np.inf, 1, 9e9])
    ranks = np.empty(len(keys), np.int32)
    rank_by_key(keys.copy(), keys.__getitem__, ranks, compiled=True)
    assert np.argsort(ranks).tolist() == np.argsort(keys, kind="stable").tolist()


def test_union_find_pairs_as_the_echelon_form_does():
    ends = np.array(nx.gnm_random_graph(40, 45, seed=1).edges, np.int32)
    ends = np.random.default_rng(0).permutation(np.vstack([ends, list(pairwise(range(5)))]))
    leaders, nodes, edges = np.empty(40, int), np.full(40, UNPAIRED), np.full(len(ends), UNPAIRED)
    jit.call(merge_by_age, (ends, False, leaders, leaders, nodes, edges), compiled=False)
    claims = DictEchelon([{a: -1, b: 1} for a, b in ends.tolist()], 40).claims
    assert nodes.tolist() == claims
    assert set(np.flatnonzero(edges == KILLS)) == set(claims) - {UNPAIRED}


def test_cancellation_keeps_every_row_when_it_goes_on_with_large_integers():
    height, large = 70, 2**20
    below = range(height - 1)
    columns = [{height - 1: 1} | dict.fromkeys(below, large), {height - 1: large}]
    matrix = PooledMatrix.of(columns, height, Pool(1, compiled=True))
    pivots = Pivots(matrix, np.ones(height, bool), [np.zeros(n, np.int32) for n in (height, 2)])
    pivots.take_leading(np.arange(2))
    assert pivots.remainder(np.array([1])).column(1) == dict.fromkeys(below, -(large**2))


def test_a_transpose_that_no_pool_holds_is_refused(monkeypatch):
    matrix = Sparse.of_entries(9, 9, np.arange(9), np.arange(9), np.ones(9))
    monkeypatch.setattr(jit, "_MAX_ROOM", 20)
    with pytest.raises(LimitError, match="over 20 entries"):
        matrix.reflected(np.ones(9, bool))
