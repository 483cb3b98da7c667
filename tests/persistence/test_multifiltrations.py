"""Filtrations over a poset, against dense lattice arithmetic from the definitions."""

from itertools import product
from random import Random

import pytest
from brute_force import RandomFiltered, combination, contains, meet, quotient, relations

import kenzopy as kz
from kenzopy.spaces.eilenberg_moore import _bar_complex
from kenzopy.spaces.serre_systems import _rank, downset_points

BOX = list(product(range(3), repeat=2))


def below(a, b):
    return a[0] <= b[0] and a[1] <= b[1]


class RandomPlane:
    """Each cell enters at one or two points, and bounds a random cycle that is there at both."""

    def __init__(self, random, cells=22):
        self.points = {n: [] for n in range(-2, 5)}
        self.columns = {n: [] for n in range(-2, 5)}
        for k in range(cells):
            n, points = k * 4 // cells, random.sample(BOX[k // 5 :], random.randint(1, 2))
            common = self.stage([points[0]], n - 1)
            common = meet(common, self.stage([points[-1]], n - 1), self.size(n - 1))
            cycles = self.preimage(common, [], n - 1)
            factors = [random.choice([0, 1, -1, 2, 2, 3]) for _ in cycles]
            self.columns[n].append(combination(factors, cycles, self.size(n - 1)))
            self.points[n].append(points)
        self.complex = kz.ChainComplex(
            lambda n, x: dict(enumerate(self.columns[n][x])),
            lambda n: range(self.size(n)),
            degrees=range(4),
        )
        self.plane = kz.Multifiltration(self.complex, lambda n, x: self.points[n][x])

    def size(self, n):
        return len(self.points[n])

    def stage(self, downset, n):
        held = (any(below(a, b) for a in points for b in downset) for points in self.points[n])
        return [[int(i == x) for i in range(self.size(n))] for x, flag in enumerate(held) if flag]

    def d(self, lattice, n):
        return [combination(v, self.columns[n], self.size(n - 1)) for v in lattice]

    def preimage(self, lattice, target, n):
        found = relations(self.d(lattice, n) + target, self.size(n - 1))
        return [combination(r, lattice, self.size(n)) for r in found]

    def bounded(self, p, b, n):
        return meet(self.stage(p, n), self.d(self.stage(b, n + 1), n + 1), self.size(n))

    def term(self, z, s, p, b, n):
        top = self.preimage(self.stage(p, n), self.stage(z, n - 1), n) + self.stage(s, n)
        return top, self.bounded(p, b, n) + self.stage(s, n)

    def vector(self, chain):
        return [chain.get(x, 0) for x in range(self.size(chain.degree))]

    def check(self, group, top, bottom):
        assert group.orders == quotient(top, bottom)
        vectors = list(map(self.vector, group.generators))
        assert all(contains(top, v) for v in vectors) and quotient(top, bottom + vectors) == ()
        for order, v in zip(group.orders, vectors):
            assert contains(bottom, [order * x for x in v])


def nested(random, count):
    chain = [random.sample(BOX[:3], random.randint(0, 1))]
    while len(chain) < count:
        chain.append(chain[-1] + random.sample(BOX, random.randint(0, 2)))
    return chain


@pytest.mark.parametrize("route", ["own cells", "field", "tested transfer"])
def test_groups_follow_their_definitions(route):
    torsion = set()
    for seed in range(20):
        random = Random(seed)
        truth = RandomPlane(random)
        if route == "field":
            truth.plane.transfer(equivalence=truth.plane.morse_reduction(), trusted=True)
        elif route == "tested transfer":  # this reduction ignores the stages
            truth.plane.transfer(equivalence=kz.morse_reduction(truth.complex))
        system = truth.plane.on_downsets()
        for n in (0, 1, 2) * 3:
            z, s, p, b = nested(random, 4)
            start, end = sorted(random.choices(BOX, k=2))
            end = end[0], max(start[1], end[1])
            old = truth.bounded(s, p, n) + truth.bounded(z, b, n)
            for name, group, lattices in (
                ("S", system.term(z, s, p, b, n), truth.term(z, s, p, b, n)),
                ("I", system.birth_death_group(z, s, p, b, n), (truth.bounded(s, b, n), old)),
                (
                    "H",
                    truth.plane.persistent_group(start, end, n),
                    truth.term([], [], [start], [end], n),
                ),
            ):
                truth.check(group, *lattices)
                torsion |= {name} if group.torsion else set()
    assert torsion == {"S", "I", "H"}


def test_differentials_are_the_boundaries_of_the_generators():
    moved = 0
    for seed in range(50):
        random = Random(seed)
        truth = RandomPlane(random)
        truth.plane.transfer(equivalence=kz.morse_reduction(truth.complex))
        system, stages = truth.plane.on_downsets(), nested(random, 5)[1:]
        for n in 1, 2, 3:
            source, target = [*stages[2:], BOX, BOX], [[], *stages[1:]]
            ends = list(map(truth.vector, system.term(*target, n - 1).generators))
            rows = system.differential(source, target, n)
            for chain, row in zip(system.term(*source, n).generators, rows, strict=True):
                boundary = truth.vector(truth.complex.d(chain))
                rest = combination([*row, -1], [*ends, boundary], truth.size(n - 1))
                assert contains(truth.term(*target, n - 1)[1], rest)
                moved += any(row)
    assert moved > 10


def test_pages_and_persistent_groups_are_terms():
    for seed in range(10):
        complex = RandomFiltered(Random(seed)).complex
        term, pages = complex.persistence.term, kz.SpectralSequence(complex)
        for p, r, n in product(range(1, 5), range(1, 4), range(3)):
            assert term(p - r, p - 1, p, p + r - 1, n) == pages.group(r, p, n - p)
            assert term(0, 0, p, p + r, n) == complex.persistent_group(p, p + r, n)
            assert term(0, p - 1, p, p + r, n) == complex.persistence.surviving_group(p, p + r, n)


def test_classes_are_born_in_any_order_of_the_basis():
    cells = {0: ["a", "b"], 1: ["e"]}
    complex = kz.ChainComplex(lambda n, x: {"b": 2} if n else {}, cells.get, degrees=range(2))
    points = {"a": (1, 0), "b": (0, 0), "e": (2, 0)}
    plane = kz.Multifiltration(complex, lambda n, x: points[x])
    assert not plane.birth_death_group((0, 0), (1, 0), (1, 0), (2, 0), 0)


def test_hypotheses_are_checked():
    disk = kz.standard_simplex(2)
    backwards = kz.Multifiltration(disk, lambda n, x: (-n, 0))
    for query in (
        lambda: backwards.persistent_group((0, 0), (0, 0), 1),
        lambda: backwards.term(None, None, (0, 0), (0, 0), 1),
        backwards.morse_reduction,
    ):
        with pytest.raises(kz.HypothesisError, match="does not keep the stages"):
            query()
    skeleta = kz.Multifiltration(disk, lambda n, x: (n, 0))
    with pytest.raises(kz.InputError, match=r"p = \(2, 0\) must lie in b"):
        skeleta.persistent_group((2, 0), (1, 5), 1)
    with pytest.raises(kz.InputError, match="must lie in p'"):
        skeleta.image([(2, 0)] * 4, [(0, 0)] * 4, 2, [])
    with pytest.raises(kz.InputError, match="point with 2 coordinates"):
        skeleta.persistent_group((1,), (1, 5), 1)
    with pytest.raises(kz.InputError, match="list of points"):
        skeleta.on_downsets().persistent_group((1, 0), (1, 5), 1)


def test_an_infinite_complex_refuses_what_does_not_transfer():
    space = kz.eilenberg_maclane_space(0, 2)
    skeleta = kz.Multifiltration(space, lambda n, x: (n, 0))
    with pytest.raises(kz.HypothesisError, match="no filtration of its effective complex"):
        skeleta.persistent_group((4, 0), (5, 0), 4)
    skeleta.transfer()
    with pytest.raises(kz.HypothesisError, match="only a sample"):
        skeleta.persistent_group((4, 0), (5, 0), 4)
    skeleta.transfer(trusted=True)
    assert skeleta.persistent_group((4, 0), (5, 0), 4) == kz.AbelianGroup([0])
    with pytest.raises(kz.HypothesisError, match="does not transfer"):
        skeleta.persistent_group((4, 0), (4, 0), 4)
    skeleta.transfer(lambda n, x: (0, 0), trusted=True)
    with pytest.raises(kz.HypothesisError, match="does not keep the stages"):
        skeleta.persistent_group((4, 0), (5, 0), 4)


@pytest.mark.parametrize("height", [2, 3])
def test_the_points_of_a_stage_generate_it(height):
    cells = list(product(range(5), repeat=height))
    for point in product(range(-1, 3), repeat=height):
        listed = downset_points(point)
        held = [x for x in cells if any(all(map(int.__le__, x, y)) for y in listed)]
        assert held == [x for x in cells if _rank(x) <= _rank(point)], point


def test_a_serre_system_starts_from_the_factors_and_ends_in_the_homology():
    lens = kz.total_space(kz.hopf_twisting(4))
    total = kz.cartesian_product(lens, kz.moore_space(6, 2))
    system, pages = kz.SerreSystem(total), kz.serre_spectral_sequence(lens)
    for a, b, c in product(range(3), range(4), range(4)):
        expected = kz.moore_space(6, 2).homology(c) if a < 2 and b in (0, 2) else kz.AbelianGroup()
        assert system.group((a, b), a + b + c) == expected
    assert all(system.final_group(n) == total.homology(n) for n in range(6))
    for p, q, r in product(range(3), range(2), range(2)):
        assert kz.SerreSystem(lens).group([p], p + q, [r]) == pages.group(r + 2, p, q)


def test_an_infinite_tower_gives_no_term_that_only_a_sample_supports():
    system = kz.SerreSystem(kz.hopf_twisting(3))
    assert system.term([0], [1], [2], [3], 2) == kz.AbelianGroup([0])
    with pytest.raises(kz.HypothesisError, match="only a sample"):
        system.term([1], [1], [2], [2], 2)
    system.transfer(trusted=True)
    assert system.term([1], [1], [2], [2], 2) == kz.AbelianGroup([0])


def fibrations():
    sphere = kz.sphere(3)
    yield kz.hopf_twisting(3)
    yield kz.whitehead_twisting(kz.fundamental_class(sphere, 3))
    yield kz.universal_twisting(kz.eilenberg_maclane_space(2, 1))
    yield kz.loop_space(kz.moore_space(2, 3)).paths.twist


@pytest.mark.parametrize("number", range(4))
def test_eilenberg_moore_complexes_have_the_homology_of_fibre_and_base(number):
    twist, everything = list(fibrations())[number], [(9, 9)]
    cobar, bar = kz.cobar_spectral_system(twist), kz.bar_spectral_system(twist)
    for n in range(5):
        assert cobar.term([], [], everything, everything, n) == twist.group.homology(n)
        assert bar.term([], [], everything, everything, n) == twist.base.homology(n)
    for complex in kz.eilenberg_moore_complex(twist), _bar_complex(twist):
        lift = complex.effective_homology.backward
        for n in range(5):
            for cell in complex.effective_complex.basis(n):
                assert complex.d(lift(n, cell)) == lift(lift.source.d(n, cell))
                assert not any(complex.d(complex.d(n, x)) for x in lift(n, cell))
