from math import gcd
from random import Random

import pytest
from brute_force import RandomFiltered, quotient

import kenzopy as kz
from kenzopy.algebra.bicones import through_bicone


def reduced(seed, two_legs=False):
    """A random complex with a non-trivial effective homology."""
    K = RandomFiltered(Random(seed), stages=1, cells=10, top=2).complex
    reduction = kz.morse_reduction(K)
    K.effective_homology = reduction
    if two_legs:
        small = kz.Equivalence.of(kz.Reduction.trivial(reduction.bottom))
        K.effective_homology = through_bicone(kz.Equivalence.of(reduction), small)
    return K


def agrees_with_its_own_basis(K, degrees=range(-1, 6)):
    assert K.effective_homology.verify()
    for n in degrees:
        group = K.homology(n)
        assert group == K.own_homology.group(n)
        count = len(group.orders)
        assert [group.coordinates(cycle) for cycle in group.generators] == [
            [int(i == j) for j in range(count)] for i in range(count)
        ]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("two_legs", [False, True])
def test_constructions_carry_effective_homology(seed, two_legs):
    A, B = reduced(seed, two_legs), reduced(seed + 100)
    cycle = sum(A.homology(1).generators, kz.Chain(1))
    built = [kz.tensor_product(A, B), kz.direct_sum(B, A), kz.cone(6 * A.identity)]
    for K in [A, *built, kz.attach_generator(A, "new", 4 * cycle)]:
        agrees_with_its_own_basis(K)


@pytest.mark.parametrize("seed", range(12))
def test_kuenneth_and_universal_coefficients(seed):
    truth = RandomFiltered(Random(seed), stages=1)
    A, B = truth.complex, reduced(seed + 50)
    for n in range(4):
        assert A.homology(n).orders == quotient(truth.cycles(1, n), truth.boundaries(1, n))
        pairs = [
            (p + q, a, b)
            for p in range(4)
            for q in range(3)
            for a in A.homology(p).orders
            for b in B.homology(q).orders
        ]
        orders = [gcd(a, b) for k, a, b in pairs if k == n or (k == n - 1 and a and b)]
        assert kz.tensor_product(A, B).homology(n) == kz.AbelianGroup(orders)
        group = A.homology(n, 12)
        assert group == kz.cone(12 * A.identity).homology(n)
        assert len(group.generators) == len(group.orders)
        assert all(k % 12 == 0 for cycle in group.generators for k in A.d(cycle).values())


def test_negative_degrees():
    K = kz.chain_complex_from_matrices({-2: [[3]]})
    assert (K.homology(-3), K.homology(-2)) == (kz.AbelianGroup([3]), kz.AbelianGroup())
    undeclared = kz.ChainComplex(K.boundary, K.basis)
    assert kz.tensor_product(undeclared, undeclared).homology(-5) == kz.AbelianGroup([3])


def two_step(table):
    """Top: dx = u, and y, v survive. The perturbation is the table."""
    cells = {1: ["u", "v", "w"], 2: ["x", "y", "z"]}
    faces = {"x": {"u": 1}, "z": {"w": 1}}
    top = kz.ChainComplex(lambda n, c: faces.get(c, {}), lambda n: cells.get(n, []))
    field = kz.VectorField.from_pairs(top, [(1, "u", "x"), (1, "w", "z")])
    return field.reduction(), kz.Morphism(top, top, -1, lambda n, c: table.get(c, {}))


def test_both_perturbation_lemmas():
    reduction, induced = kz.basic_perturbation(*two_step({"x": {"v": 3}, "y": {"u": 2, "v": 1}}))
    assert induced(2, "y") == kz.Chain(1, {"v": -5})
    assert reduction.verify() and reduction.top.homology(1) == kz.AbelianGroup([5])
    plain = two_step({})[0]
    push = kz.Morphism(plain.bottom, plain.bottom, -1, lambda n, c: {"v": 9} if c == "y" else {})
    reduction, _ = kz.easy_perturbation(plain, push)
    assert reduction.verify() and reduction.top.homology(1) == kz.AbelianGroup([9])


def test_a_perturbation_may_be_nilpotent_by_cancellation_only():
    table = {"x": {"u": 1, "w": 1}, "z": {"u": -1, "w": -1}, "y": {"u": 1, "v": 2}}
    assert kz.basic_perturbation(*two_step(table))[0].verify()


def test_a_perturbation_that_is_not_nilpotent_is_refused():
    reduction, _ = kz.basic_perturbation(*two_step({"x": {"u": 1}, "y": {"u": 1}}))
    with pytest.raises(kz.HypothesisError, match="not locally nilpotent"):
        reduction.bottom.homology(1)


def test_a_failed_law_is_named():
    reduction = two_step({})[0]
    with pytest.raises(kz.HypothesisError, match=r"d h \+ h d = 1 - g f fails on 'x'"):
        kz.Reduction(reduction.f, reduction.g, -reduction.h).verify()
    with pytest.raises(kz.InputError, match="g must go from"):
        kz.Reduction(reduction.f, reduction.f, reduction.h)


def test_morphisms_are_lazy_and_remember():
    calls = []
    line = kz.ChainComplex(None)
    slide = kz.Morphism(line, line, 0, lambda n, x: calls.append(x) or {x + 1: 1})
    twice = slide @ slide - 2 * line.identity
    assert not calls
    assert twice(0, 5) == twice(0, 5) == kz.Chain(0, {7: 1, 5: -2})
    assert calls == [5, 6]


@pytest.mark.parametrize(
    ("boundary", "message"),
    [
        (lambda n, x: {0: 1} if n else {}, "d d is not zero"),
        (lambda n, x: {7: 1} if n == 2 else {}, "not in the basis"),
        (lambda n, x: {0: 0.5}, "integer coefficients"),
        (lambda n, x: None, "not a chain"),
        (lambda n, x: kz.Chain(n, {0: 1}), "has degree"),
    ],
)
def test_a_wrong_differential_gives_no_group(boundary, message):
    with pytest.raises(kz.KenzopyError, match=message):
        kz.ChainComplex(boundary, lambda n: [0], degrees=range(3)).homology(1)


def test_a_users_zero_coefficients_are_harmless():
    K = kz.sphere(2)
    assert kz.cone(kz.Morphism(K, K, 0, lambda n, x: {x: 0 if n else 1})).homology(3).rank == 1


def test_the_cone_of_a_map_that_is_no_chain_map_is_refused():
    K = kz.chain_complex_from_matrices([[[1]]])
    with pytest.raises(kz.HypothesisError, match="not a chain map"):
        kz.cone(kz.Morphism(K, K, 0, lambda n, x: {x: n + 1})).homology(1)
