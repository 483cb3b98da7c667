"""Homology and homotopy groups that are known from theory."""

from itertools import product

import pytest

import kenzopy as kz

K, L, B = kz.eilenberg_maclane_space, kz.loop_space, kz.classifying_space
S, M, P = kz.sphere, kz.moore_space, kz.projective_space


def homology(space, top):
    return " | ".join(str(space.homology(n)) for n in range(top + 1))


@pytest.fixture
def general_route():
    before = kz.small_models(False)
    yield
    kz.small_models(before)


@pytest.mark.parametrize(
    ("build", "degree", "group"),
    [
        (lambda: S(3), 6, "Z/12"),
        (lambda: S(2), 5, "Z/2"),
        (lambda: M(3, 2), 3, "Z/3"),
        (lambda: M(4, 2), 3, "Z/8"),
        (lambda: M(3, 3), 6, "Z/3 + Z/3"),
        (lambda: kz.sphere_wedge(2, 2), 4, "Z^2 + Z/2 + Z/2 + Z/2"),
        (lambda: kz.suspension(K(kz.symmetric_group(3), 1)), 4, "Z/12"),
        (lambda: kz.suspension(K(kz.alternating_group(4), 1)), 4, "Z/12"),
        (lambda: kz.join(S(1), S(1)), 4, "Z/2"),
        (lambda: kz.smash_product(S(1), S(1)), 3, "Z"),
        (lambda: kz.suspension(kz.wedge(K(0, 1), S(1))), 3, "Z^3"),
        (lambda: kz.total_space(kz.hopf_twisting(1)), 4, "Z/2"),
        (lambda: kz.simplicial_complex([(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)]), 3, "Z"),
        (lambda: K(6, 1), 1, "Z/6"),
    ],
)
def test_homotopy_groups(build, degree, group):
    assert str(kz.homotopy_group(build(), degree)) == group


@pytest.mark.parametrize(
    ("build", "degree", "group"),
    [
        (lambda: kz.cartesian_product(K(3, 2), S(4)), 4, "Z"),
        (lambda: L(S(3)), 4, "Z/2"),
        (lambda: K([0, 2], 3), 3, "Z + Z/2"),
        (lambda: K(0, 3), 5, "0"),
    ],
)
def test_homotopy_by_construction_equals_the_tower(build, degree, group):
    assert str(kz.homotopy_group(build(), degree)) == group
    before = kz.small_models(False)
    try:
        assert str(kz.homotopy_group(build(), degree)) == group
    finally:
        kz.small_models(before)


@pytest.mark.parametrize(
    ("build", "groups"),
    [
        (lambda: K(6, 2), "Z | 0 | Z/6 | 0 | Z/12"),
        (lambda: K([], 2), "Z | 0 | 0"),
        (lambda: K(10**12, 1), "Z | Z/1000000000000 | 0 | Z/1000000000000"),
        (lambda: K([0, 2, 4], 2), "Z | 0 | Z + Z/2 + Z/4 | 0"),
        (lambda: K(kz.alternating_group(4), 1), "Z | Z/3 | Z/2 | Z/6 | 0 | Z/2 + Z/6"),
        (lambda: K(kz.alternating_group(5), 1), "Z | 0 | Z/2 | Z/30"),
        (lambda: K(kz.symmetric_group(4), 1), "Z | Z/2 | Z/2 | Z/2 + Z/12"),
        (lambda: K(kz.symmetric_group(1), 1), "Z | 0 | 0"),
        (lambda: K(kz.Group(range(4), int.__xor__, int, 0), 2), "Z | 0 | Z/2 + Z/2 | 0"),
        (lambda: M(1000, 1), "Z | Z/1000 | 0"),
        (lambda: kz.cartesian_product(M(5, 2), S(1)), "Z | Z | Z/5 | Z/5"),
        (lambda: kz.join(S(2), S(2)), "Z | 0 | 0 | 0 | 0 | Z"),
        (lambda: kz.suspension(S(0)), "Z | Z | 0"),
        (lambda: kz.suspension(kz.standard_simplex(2)), "Z | 0 | 0 | 0"),
        (lambda: kz.standard_simplex(None), "Z | 0 | 0"),
        (lambda: L(kz.suspension(K(0, 1))), "Z | Z | Z | Z"),
        (lambda: L(K(3, 2)), "Z | Z/3 | 0 | Z/3"),
    ],
)
def test_homology_groups(build, groups):
    assert homology(build(), groups.count("|")) == groups


@pytest.mark.parametrize(
    ("space", "times", "model"),
    [
        (kz.smash_product(S(1), S(2)), 1, S(3)),
        (kz.smash_product(S(1), S(1)), 1, S(2)),
        (kz.smash_product(S(1), K(0, 2)), 1, kz.suspension(K(0, 2))),
        (kz.join(K(0, 1), P()), 1, kz.suspension(P(), 2)),
        (kz.wedge(S(3), S(4)), 2, kz.sphere_wedge(3, 4)),
        (kz.wedge(K(0, 2), kz.standard_simplex(3)), 1, K(0, 2)),
        (kz.suspension(kz.wedge(K(0, 1), S(2))), 1, kz.sphere_wedge(2, 3)),
        (kz.simplicial_complex(["abc", "abd", "acd", "bcd"]), 1, S(2)),
        (kz.attach_cell(kz.sphere_wedge(1, 2), "e", [(0, "S1-1"), (1, "*"), (1, "*")]), 1, S(2)),
    ],
    ids=str,
)
def test_loops_on_spaces_that_are_not_reduced(space, times, model):
    assert homology(L(space, times), 4) == homology(L(model, times), 4)
    if not space.is_reduced():
        assert L(space, times).effective_homology.verify(3)


def test_the_quaternion_group_has_period_four():
    group = kz.permutation_group([[[1, 2, 3, 4], [5, 6, 7, 8]], [[1, 5, 3, 7], [2, 8, 4, 6]]])
    assert homology(K(group, 1), 5) == "Z | Z/2 + Z/2 | 0 | Z/8 | 0 | Z/2 + Z/2"


def test_there_is_no_ceiling_on_degree():
    assert str(K(0, 2).homology(16)) == str(K(0, 2).homology(400)) == "Z"
    assert str(L(S(2)).homology(300)) == str(S(70).homology(70)) == "Z"


@pytest.mark.parametrize("space", [S(2), M(4, 2), P(2), kz.sphere_wedge(2, 3)], ids=str)
def test_the_classifying_space_undoes_the_loop_space(space):
    assert homology(B(L(space)), 5) == homology(space, 5)


@pytest.mark.parametrize(
    ("build", "top"),
    [
        (lambda: K(0, 3), 9),
        (lambda: K(2, 3), 7),
        (lambda: K(3, 2), 6),
        (lambda: K(4, 3), 6),
        (lambda: K(7, 1), 6),
        (lambda: L(S(3), 2), 6),
        (lambda: L(M(3, 3), 2), 4),
        (lambda: L(M(2, 4), 3), 4),
        (lambda: L(kz.suspension(P(), 2), 2), 4),
    ],
)
def test_small_models_agree_with_the_general_route(build, top, general_route):
    kz.memory.forget_constructions()
    space = build()
    model, general = space.small_algebra or space.cell_model, space.effective_complex
    for n in range(top + 1):
        assert model.own_homology.group(n) == space.homology(n)
        if not space.name.startswith("loops"):
            assert model.own_homology.columns(n + 1) == general.own_homology.columns(n + 1)


def betti_series(polynomial, exterior, top):
    """The Poincaré series of a free graded-commutative algebra on generators of these degrees."""
    series = [1] + [0] * top
    for degree in polynomial:
        for n in range(degree, top + 1):
            series[n] += series[n - degree]
    for degree in exterior:
        for n in range(top, degree - 1, -1):
            series[n] += series[n - degree]
    return series


def admissible_degrees(n, top):
    """The degrees of Sq^I of the fundamental class of K(Z/2, n), for admissible I of excess < n."""
    sequences = [()]
    for sequence in sequences:
        first = 2 * sequence[0] if sequence else 1
        sequences += [(i, *sequence) for i in range(first, top - n - sum(sequence) + 1)]
    return [n + sum(s) for s in sequences if not s or 2 * s[0] - sum(s) < n]


def triple_loop_degrees(top):
    """Cohen's generators mod 2 for Ω³Σ³RP²: Q_i…Q_j, 1 ≤ i ≤ … ≤ j ≤ 2, of each basic bracket."""
    words = (word for size in range(1, top // 3 + 2) for word in product((3, 4), repeat=size))
    lyndon = [word for word in words if all(word < word[k:] for k in range(1, len(word)))]
    found = [(sum(word) - 2, 2) for word in lyndon]
    for degree, last in found:
        found += [(2 * degree + i, i) for i in range(1, last + 1) if 2 * degree + i <= top]
    return [degree for degree, _ in found]


@pytest.mark.parametrize(
    ("build", "top", "generators"),
    [
        (
            lambda: K(0, 3),
            30,
            {2: ([3, 5, 9, 17], []), 3: ([8, 20], [3, 7, 19]), 5: ([12], [3, 11])},
        ),
        (lambda: K(2, 4), 17, {2: (admissible_degrees(4, 17), []), 3: ([], [])}),
        (lambda: L(S(3), 2), 18, {2: ([1, 3, 7, 15], []), 3: ([4, 16], [1, 5, 17])}),
        (lambda: L(M(2, 4), 3), 12, {2: (triple_loop_degrees(12), []), 3: ([], [])}),
    ],
)
def test_high_degrees_against_poincare_series(build, top, generators):
    space = build()
    for prime, (polynomial, exterior) in generators.items():
        found = [len(space.homology(n, prime).orders) for n in range(top + 1)]
        assert found == betti_series(polynomial, exterior, top)


def acyclic_with_perfect_group():
    """The presentation complex of the binary icosahedral group: a⁵ = b³ = (ab)²."""
    sums = {"a2": "a a", "a4": "a2 a2", "z": "a4 a", "b2": "b b", "ab": "a b"}
    triangles = [(*sums[total].split(), total) for total in sums]
    triangles += [("b2", "b", "z"), ("ab", "ab", "z")]
    edges = dict.fromkeys(["a", "b", *sums], ())
    faces = {k: [(0, y), (0, total), (0, x)] for k, (x, y, total) in enumerate(triangles)}
    return kz.finite_simplicial_set({0: {"*": ()}, 1: edges, 2: faces})


@pytest.mark.parametrize(
    ("compute", "message"),
    [
        (lambda: L(S(1)).homology(0), "infinite rank"),
        (lambda: L(S(2), 2).homology(0), "infinite rank"),
        (lambda: L(P()).homology(0).generators, "1-reduced"),
        (lambda: L(S(0)), "reduced space"),
        (lambda: L(kz.wedge(S(1), S(2))).homology(0), "infinite rank"),
        (lambda: kz.cobar_construction(S(1)).homology(1), "1-reduced"),
        (lambda: kz.homotopy_group(kz.wedge(S(1), S(2)), 2), "is infinite, as H_1 is Z"),
        (lambda: kz.homotopy_group(S(0), 2), "not connected"),
        (lambda: kz.homotopy_group(K(kz.symmetric_group(3), 1), 1), "not abelian"),
        (lambda: kz.homotopy_group(K(kz.alternating_group(5), 1), 1), "not abelian"),
        (
            lambda: kz.homotopy_group(kz.wedge(*[acyclic_with_perfect_group()] * 2), 2),
            "not be shown",
        ),
        (lambda: kz.homotopy_group(acyclic_with_perfect_group(), 1), "is not abelian"),
        (lambda: K(kz.symmetric_group(3), 2), "abelian"),
        (lambda: kz.fundamental_class(S(3), 2), "is zero"),
        (lambda: kz.Group(range(3), lambda a, b: abs(a - b), int, 0), "not associative"),
        (lambda: kz.permutation_group([[1, 1]]), "not a permutation"),
        (lambda: kz.attach_cell(S(2), "e", [(0, "S2"), (0, "nothing")] * 2), "no simplex"),
        (lambda: S(10**9), "limited"),
    ],
)
def test_a_failed_hypothesis_is_a_clear_refusal(compute, message):
    with pytest.raises(kz.KenzopyError, match=message):
        compute()
