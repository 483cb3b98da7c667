"""Wrong arguments get one clear error, and natural ones an answer."""

import numpy as np
import pytest

import kenzopy as kz

K, S, L = kz.eilenberg_maclane_space, kz.sphere, kz.loop_space


def stages_of(stage):
    space = kz.simplicial_complex([(0, 1)])
    space.filtration = lambda n, x: stage
    return space.barcode()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: S(2).homology(2.5), "degree must be an integer"),
        (lambda: S(2).cohomology("2"), "degree must be an integer"),
        (lambda: S(2).basis(None), "degree must be an integer"),
        (lambda: S(2).persistent_group(1, 1, 1.5), "degree must be an integer"),
        (lambda: kz.cartesian_product(S(2), 2), "second must be a SimplicialSet, not 2"),
        (lambda: kz.wedge(first=None, second=S(2)), "first must be a SimplicialSet"),
        (lambda: kz.attach_cell(S(2), "cell", 3), "faces must be a list"),
        (lambda: kz.attach_cell(S(2), ["cell"], []), "hashable"),
        (lambda: kz.TwistingOperator(S(2), S(1), print), "must be a SimplicialGroup"),
        (lambda: kz.cone(S(2)), "must be a Morphism"),
        (lambda: kz.hopf_twisting(1.5), "must be an integer"),
        (lambda: K(2.0, 2), "group must be an integer or"),
        (lambda: K([kz.symmetric_group(3)], 1), "an order must be an integer"),
        (lambda: kz.sphere_wedge([2, 3]), "must be an integer"),
        (lambda: kz.AbelianGroup([2.5]), "must be an integer"),
        (lambda: kz.permutation_group([3]), "list of images"),
        (lambda: kz.chain_complex_from_matrices([[[2]]], [1, 2]), "must be a list"),
        (lambda: kz.finite_simplicial_set({0: ["a"]}), "needs a dict"),
        (lambda: 0.5 * S(2).cohomology(2).generators[0], "must be an integer"),
        (lambda: S(2).homology(2).coordinates({"S2": 1}), "must be a Chain"),
        (lambda: setattr(S(2), "filtration", 3), "must be a Filtration or a function"),
        (lambda: kz.ChainComplex(None, lambda n: ["a", "a"]).homology(0), "repeats 'a'"),
        (lambda: kz.ChainComplex(None, lambda n: [["a"]]).homology(0), "hashable"),
        (lambda: stages_of(float("nan")), "must be a number"),
        (lambda: stages_of("late"), "must be a number"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(kz.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: L(kz.sphere_wedge(2, 2)).homology(40),
        lambda: K(0, 2).homology(10**6),
        lambda: K(10**30, 1).basis(1),
        lambda: K(kz.alternating_group(5), 1).homology(2000),
        lambda: kz.chain_complex_from_matrices({1: [[2]], 10**9: [[3]]}),
        lambda: kz.Group(range(20_000), lambda a, b: (a + b) % 20_000, lambda a: -a % 20_000, 0),
        lambda: kz.standard_simplex(100).basis(50),
        lambda: kz.cartesian_product(S(20), S(20)).basis(30),
    ],
)
def test_what_is_too_large_is_refused_before_it_is_listed(call):
    with pytest.raises(kz.LimitError):
        call()


def test_numpy_integers_are_integers():
    two, three = np.array([2, 3])
    assert S(two) is S(2)
    assert str(kz.moore_space(three, two).homology(three, coefficients=three)) == "Z/3"
    assert str(K(np.array([2, 3]), two).homology(two)) == "Z/6"
    assert str(kz.homotopy_group(S(two), three)) == "Z"
    assert kz.AbelianGroup(np.array([2**40, 3**30])).orders == (2**40 * 3**30,)
    assert len(kz.permutation_group(np.array([[1, 2, 0]])).elements) == 3


def test_coefficients_can_be_written_as_a_ring():
    assert str(kz.moore_space(6, 2).cohomology(2, "Z/4")) == "Z/2"
