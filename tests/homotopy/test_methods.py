"""Each shortcut to a homotopy group, against the Whitehead tower and against known groups."""

import random
from itertools import combinations, product
from math import comb, gcd

import pytest

import kenzopy as kz
from kenzopy import progress
from kenzopy.homotopy.hilton import lyndon_words
from kenzopy.homotopy.lambda_algebra import certified_orders, lambda_algebra
from kenzopy.homotopy.localisation import Primes
from kenzopy.homotopy.mixed_tower import _at
from kenzopy.lattices.vectors import combine, modulo
from kenzopy.simplicial.maps import generated_subset
from kenzopy.spaces.eilenberg_maclane import cocycle_simplices

S, M, P, K = kz.sphere, kz.moore_space, kz.projective_space, kz.eilenberg_maclane_space
up, times, pi = kz.suspension, kz.cartesian_product, kz.homotopy_group


def general(space, degree):
    before = kz.small_models(False)
    try:
        return pi(space, degree)
    finally:
        kz.small_models(before)


def bare(space):
    """The same simplices, with nothing known about how they were built."""
    return kz.SimplicialSet(
        lambda i, n, x: space.faces[n][0, x][i],
        space.basis,
        base_point=space.base_point,
        degrees=space.degrees,
        sort_key=space.sort_key,
    )


@pytest.mark.parametrize(
    ("build", "degree", "method"),
    [
        (lambda: S(2), 5, "lambda algebra of S^2"),
        (lambda: S(3), 6, "lambda algebra of S^3"),
        (lambda: S(4), 7, "lambda algebra of S^4"),
        (lambda: kz.simplicial_complex(combinations(range(5), 4)), 4, "lambda algebra of S^3"),
        (lambda: kz.join(S(1), S(1)), 4, "lambda algebra of S^3"),
        (lambda: M(6, 4), 4, "Hurewicz"),
        (lambda: M(4, 4), 6, "universal coefficients"),
        (lambda: M(3, 5), 8, "universal coefficients"),
        (lambda: M(2, 6), 8, "Freudenthal"),
        (lambda: up(P(2), 2), 5, "Freudenthal"),
        (lambda: kz.sphere_wedge(2, 2, 3), 3, "Hilton"),
        (lambda: kz.sphere_wedge(2, 4), 5, "Hilton"),
        (lambda: kz.wedge(M(2, 2), S(3)), 4, "Hilton"),
        (lambda: kz.wedge(M(2, 2), M(4, 2)), 3, "Hilton"),
        (lambda: up(times(S(1), M(2, 1))), 3, "Hilton"),
        (lambda: up(times(P(), P())), 3, "Hilton"),
        (lambda: up(P(1, 4)), 4, "Hopf"),
        (lambda: up(K(3, 1)), 4, "Hopf"),
        (lambda: up(K(0, 2)), 5, "Hopf"),
        (lambda: M(12, 2), 3, "exact sequence"),
        (lambda: P(2), 3, "exact sequence"),
        (lambda: bare(times(M(2, 2), M(4, 2))), 3, "exact sequence"),
        (lambda: bare(times(S(2), P(2, 5))), 3, "exact sequence"),
        (lambda: up(K(kz.symmetric_group(3), 1)), 3, "exact sequence"),
        (lambda: up(K(kz.symmetric_group(3), 1)), 4, "mixed"),
        (lambda: M(2, 2), 5, "mixed"),
        (lambda: M(12, 2), 4, "mixed"),
        (lambda: M(5, 2), 4, "mixed"),
        (lambda: M(3, 2), 5, "mixed"),
        (lambda: M(3, 3), 6, "mixed"),
        (lambda: M(4, 3), 5, "mixed"),
        (lambda: P(3), 6, "mixed"),
        (lambda: P(4, 8), 6, "mixed"),
        (lambda: P(2), 5, "bundle of circles"),
        (lambda: P(2, 6), 5, "mixed"),
        (lambda: bare(times(S(3), M(2, 3))), 4, "mixed"),
        (lambda: up(kz.smash_product(M(2, 1), M(2, 1))), 4, "mixed"),
        (lambda: bare(times(S(2), S(2))), 4, "bundle of circles"),
    ],
)
def test_a_method_agrees_with_the_whitehead_tower(build, degree, method):
    space = build()
    assert method in kz.explain(space, homotopy=degree)
    assert pi(space, degree) == general(space, degree)


@pytest.mark.parametrize(
    ("n", "groups"),
    [
        (2, "Z, Z, Z/2, Z/2, Z/12, Z/2, Z/2, Z/3, Z/15, Z/2, Z/2 + Z/2"),
        (3, "Z, Z/2, Z/2, Z/12, Z/2, Z/2, Z/3, Z/15, Z/2, Z/2 + Z/2"),
        (4, "Z, Z/2, Z/2, Z + Z/12, Z/2 + Z/2, Z/2 + Z/2, Z/3 + Z/24, Z/15, Z/2"),
        (5, "Z, Z/2, Z/2, Z/24, Z/2, Z/2, Z/2, Z/30, Z/2"),
        (6, "Z, Z/2, Z/2, Z/24, 0, Z, Z/2"),
        (500, "Z, Z/2, Z/2, Z/24, 0, 0, Z/2"),
    ],
)
def test_the_known_groups_of_spheres(n, groups):
    assert [str(pi(S(n), n + t)) for t in range(groups.count(",") + 1)] == groups.split(", ")


def test_the_certificate_declines_where_a_differential_is_possible():
    assert certified_orders(20, 7, 2) is None
    assert certified_orders(21, 11, 3) is None


@pytest.mark.parametrize(("prime", "top"), [(2, 9), (3, 24), (5, 48)])
def test_the_lambda_algebra_is_a_complex(prime, top):
    algebra = lambda_algebra(prime)
    words = [word for degree in range(top + 1) for word in algebra.words[degree, 9]]
    assert any(algebra.d[word] for word in words)
    assert not any(modulo(combine(algebra.d, algebra.d[word]), prime) for word in words)


def test_a_sphere_is_not_known_by_its_name():
    impostor = bare(M(2, 3))
    impostor.name = S(3).name
    assert str(pi(impostor, 5)) == "Z/4"
    far = kz.sphere_wedge(3, 9)  # a cell that is too high to count
    assert "Hilton" in kz.explain(far, homotopy=9) and str(pi(far, 9)) == "Z + Z/3"


def test_lyndon_words_are_counted():
    words = [w for w in product("aAb", repeat=6) if all(w < w[k:] + w[:k] for k in range(1, 6))]
    for b in range(7):
        assert lyndon_words((6 - b, b), [2, 1]) == sum(w.count("b") == b for w in words)


def test_many_spheres_need_no_list():
    assert pi(kz.sphere_wedge(*[2] * 2000), 3).rank == comb(2001, 2)


@pytest.mark.parametrize("seed", range(6))
def test_the_third_group_of_a_product_from_its_simplices_alone(seed):
    orders = random.Random(seed).choices([0, 2, 3, 4, 6, 8], k=2)
    space = bare(times(*(M(m, 2) if m else S(2) for m in orders)))
    assert pi(space, 3) == kz.AbelianGroup(gcd(m * m, 2 * m) for m in orders)


@pytest.mark.parametrize(("order", "degree"), [(5, 5), (7, 4), (25, 3)])
def test_the_lie_algebra_agrees_with_the_tower_at_a_large_prime(order, degree):
    space = kz.wedge(M(order, 2), S(3)) if degree < 4 else M(order, 2)
    assert pi(space, degree).torsion_subgroup == _at(space, degree, Primes(3)).torsion_subgroup


def test_large_orders():
    prime = 2**89 - 1
    assert pi(M(prime, 2), 3) == pi(M(prime, 2), 5) == kz.AbelianGroup([prime])
    assert pi(M(35 * prime, 2), 4) == kz.AbelianGroup()
    assert str(pi(M(2**70, 9), 13)) == "Z/8"
    assert pi(M(2**70, 2), 3) == kz.AbelianGroup([2**71])


@pytest.mark.parametrize("way", [pi, general])
@pytest.mark.parametrize(
    "build",
    [lambda: S(3), lambda: S(2), lambda: M(2, 2), lambda: kz.sphere_wedge(2, 2), lambda: P(3)],
)
def test_a_hopeless_degree_is_refused(way, build):
    with pytest.raises(kz.LimitError, match="degree 1000000 is out of reach"):
        way(build(), 10**6)


def test_a_high_degree_with_nothing_to_climb_is_answered():
    assert str(general(S(300), 300)) == "Z"
    assert not pi(kz.standard_simplex(3), 1000)


def test_stages_show_how_their_cost_grows(monkeypatch):
    clock, labels, notices = iter([0, 0, 0.2, 4.2]), [], []
    monkeypatch.setattr(progress, "monotonic", lambda: next(clock))
    monkeypatch.setattr(progress, "listeners", [lambda label, *_: labels.append(label)])
    monkeypatch.setattr(progress, "notice_listeners", [notices.append])
    with progress.stages("pi_9", 9) as begin:
        for degree in 5, 6, 7:
            begin(degree)
        progress.advance("boundaries", 0, 1)
    progress.advance("boundaries", 0, 1)
    assert labels == ["pi_9, stage 7 of 9 (last 4.0 s, x20): boundaries", "boundaries"]
    assert len(notices) == 1 and "degrees 7 to 9 will take about 9 hours" in notices[0]


def test_the_third_group_of_the_k3_surface():
    """The 16-vertex triangulation of Casella and Kühnel: two orbits of a group of order 240."""
    cycle = [1, 12, 14, 10, 13, 2, 4, 7, 15, 6, 3, 8, 9, 5, 11]
    facets = {
        tuple(sorted(cycle[(cycle.index(v) + turn) % 15] ^ shift for v in facet))
        for facet in [(1, 2, 3, 4, 8), (1, 4, 6, 9, 10)]
        for turn in range(15)
        for shift in range(16)
    }
    surface = kz.simplicial_complex(sorted(facets))
    assert (len(facets), str(surface.homology(2)), str(pi(surface, 3))) == (288, "Z^22", "Z^252")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("order", "c", "degree"), [(2, 2, 3), (4, 2, 3), (2, 3, 4), (2, 2, 4)])
def test_squares_on_random_subsets_of_an_eilenberg_maclane_space(order, c, degree, seed):
    """Their top cells are attached by maps that homology does not see."""
    generator, table = random.Random(seed), cocycle_simplices(order, c)
    faces = sorted(combinations(range(c + 3), c + 1), key=lambda face: face[::-1])
    simplices = []
    for _ in range(2 + seed % 2):
        u = {v: generator.randrange(order) for v in combinations(range(c + 3), c)}
        z = [sum((-1) ** i * u[v[:i] + v[i + 1 :]] for i in range(c + 1)) % order for v in faces]
        mask, x = table[c + 2, tuple(z)]
        simplices.append((c + 2 - mask.bit_count(), x))
    space = generated_subset(table.space, simplices).source
    assert pi(space, degree) == general(space, degree)
