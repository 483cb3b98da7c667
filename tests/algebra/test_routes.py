"""The chooser of routes."""

import random
from functools import reduce
from math import comb

import pytest

import kenzopy as kz
from kenzopy.algebra.routes import HOMOLOGY, HomologyQuestion
from kenzopy.homotopy.groups import homotopy_route


def route(space, degree):
    return list(HOMOLOGY.route(space, HomologyQuestion(degree)).lines())


def random_complex(generator):
    """A sum of Z's and of pairs Z → Z, in degrees -2 to 3."""
    cells = {(generator.randrange(-1, 4), i): generator.choice([0, 2, 3, 4, 6]) for i in range(3)}
    return kz.ChainComplex(
        lambda n, x: {x: cells[x]} if x[0] == n else {},
        lambda n: [x for x in cells if x[0] in (n, n + 1)],
        degrees=range(-2, 4),
    )


@pytest.mark.parametrize("seed", range(12))
def test_kunneth_agrees_with_the_matrices(seed):
    generator = random.Random(seed)
    product = kz.tensor_product(random_complex(generator), random_complex(generator))
    assert route(product, 1)[0] == "Künneth's formula"
    for degree in range(-5, 8):
        for modulus, dual in (0, False), (0, True), (4, False), (6, True):
            question = HomologyQuestion(degree, modulus, dual)
            direct = kz.AbelianGroup(product.own_homology.orders(question))
            assert HOMOLOGY.route(product, question).group() == direct


def test_nested_products_share_their_routes():
    space = reduce(kz.cartesian_product, [kz.eilenberg_maclane_space(0, 2)] * 7)
    assert space.homology(20).rank == comb(16, 6)


def test_a_route_says_its_name():
    loops = kz.loop_space(kz.moore_space(2, 4), 2)
    assert route(loops, 3) == ["Milgram's cell model"]
    before = kz.small_models(False)
    try:
        assert route(loops, 3) == ["its effective homology"]
    finally:
        kz.small_models(before)
    assert next(homotopy_route(loops, 3).lines()) == "the homotopy of the base, one degree higher"


def test_an_effective_homology_that_was_set_comes_first():
    product = kz.tensor_product(kz.standard_simplex(2), kz.moore_space(5, 1))
    product.effective_homology = kz.morse_reduction(product)
    assert route(product, 1) == ["its effective homology"]
    assert product.homology(1) == kz.AbelianGroup([5])
