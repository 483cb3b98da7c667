"""Cup products by a small diagonal are the classes that simplices give."""

from math import factorial

import pytest

import kenzopy as kz

K, L, B, X = kz.eilenberg_maclane_space, kz.loop_space, kz.classifying_space, kz.cartesian_product
S, M, P = kz.sphere, kz.moore_space, kz.projective_space
WORDS, PERIODIC, FACTORS, BAUES = "bar words", "periodic", "two factors", "Baues"


@pytest.mark.parametrize(
    ("build", "top", "moduli", "name"),
    [
        (lambda: K(0, 2), 8, [0], WORDS),
        (lambda: K(0, 3), 8, [0, 2], WORDS),
        (lambda: K(2, 2), 7, [0, 2, 4], WORDS),
        (lambda: K(3, 2), 5, [0, 3], WORDS),
        (lambda: B(K([0, 3], 1)), 5, [0, 3], WORDS),
        (lambda: K(kz.Group(range(4), int.__xor__, int, 0), 2), 5, [2], WORDS),
        (lambda: B(L(X(S(2), S(3)))), 5, [0], WORDS),
        (lambda: B(L(X(S(3), S(3)))), 6, [0], WORDS),
        (lambda: B(L(P(2))), 5, [2], WORDS),
        (lambda: K(5, 1), 7, [0, 5], PERIODIC),
        (lambda: K(6, 1), 6, [0, 2, 3, 4, 6], PERIODIC),
        (lambda: K(4, 1), 6, [0, 2, 4, 8], PERIODIC),
        (lambda: K([0, 3, 3], 1), 4, [0, 3], FACTORS),
        (lambda: K([0, 3], 2), 5, [0, 3], FACTORS),
        (lambda: X(X(S(1), S(2)), X(M(3, 1), S(3))), 6, [0, 3], FACTORS),
        (lambda: X(K(0, 3), L(S(2))), 6, [0], FACTORS),
        (lambda: L(S(2)), 5, [0], BAUES),
        (lambda: L(S(3)), 6, [0], BAUES),
        (lambda: L(kz.sphere_wedge(2, 2, 3)), 4, [0], BAUES),
        (lambda: L(M(3, 2)), 4, [0, 3], BAUES),
        (lambda: L(P(2)), 4, [0, 4], BAUES),
        (lambda: L(kz.suspension(K([0, 3], 1))), 4, [0, 3], BAUES),
        (lambda: L(kz.suspension(K(0, 2))), 6, [0], BAUES),
        (lambda: L(X(S(2), S(2))), 4, [0], BAUES),
        (lambda: L(K(3, 3)), 5, [3], BAUES),
        (lambda: L(S(3), 2), 4, [2], BAUES),
    ],
)
def test_products_are_those_of_the_general_route(build, top, moduli, name):
    space = build()
    assert name in kz.explain(space, cup=top)
    found = [kz.CohomologyRing(space, top, modulus).products for modulus in moduli]
    assert any(any(product) for ring in found for product in ring.values())
    before = kz.small_models(False)
    try:
        assert "its own cells" in kz.explain(space, cup=top)
        assert found == [kz.CohomologyRing(space, top, modulus).products for modulus in moduli]
    finally:
        kz.small_models(before)


def test_the_ring_of_infinite_projective_space_is_polynomial():
    ring = kz.CohomologyRing(K(0, 2), 100)
    assert len(ring.products) == 625 and all(k in ([1], [-1]) for k in ring.products.values())


@pytest.mark.parametrize(("space", "multiple"), [(K(0, 2), 1), (L(S(3)), factorial(12))], ids=str)
def test_powers(space, multiple):
    """The loops on S³ have divided powers."""
    (power,) = (x,) = space.cohomology(2).generators
    for _ in range(11):
        power *= x
    assert power.coordinates in ([multiple], [-multiple])


def test_a_factor_that_was_given_another_effective_homology():
    circle = kz.simplicial_complex(["ab", "bc", "ac"])
    torus = X(circle, S(1))
    a, b = torus.cohomology(1).generators
    circle.effective_homology = kz.morse_reduction(circle)
    assert (a * b).coordinates in ([1], [-1])
