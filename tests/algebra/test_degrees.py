"""Complexes that do not state their degrees."""

from itertools import combinations

import pytest

import kenzopy as kz
from kenzopy import progress

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def notices(monkeypatch):
    heard = []
    monkeypatch.setattr(progress, "notice_listeners", [heard.append])
    return heard


def spread(*degrees, **options):
    return kz.ChainComplex(None, lambda n: ["x"] * (n in degrees), **options)


@pytest.mark.parametrize("low", [-1, -10, -40, -500])
@pytest.mark.parametrize("order", [1, -1])
def test_against_a_finite_factor_nothing_is_guessed(low, order):
    for answer in (lambda c: c.homology(low + 2).rank, lambda c: len(c.basis(low + 2))):
        assert answer(kz.tensor_product(*(spread(0, low), kz.sphere(2))[::order])) == 1


def test_a_long_run_of_negative_degrees_counts(notices):
    square = kz.tensor_product(*[spread(*range(-12, 1))] * 2)
    assert square.homology(-12).rank == len(square.basis(-12)) == 13
    assert len(notices) == 1 and "`degrees`" in notices[0]


@pytest.mark.parametrize("far", [20, -30])
def test_a_degree_that_was_seen_is_never_left_out(far, notices):
    complex = spread(0, far)
    total, square = kz.direct_sum(complex, kz.sphere(1)), kz.tensor_product(complex, complex)
    assert len(complex.barcode()) == 1 and len(notices) == 1
    assert complex.homology(far).rank == 1
    assert {bar.degree for bar in complex.barcode()} == {0, far}
    assert {bar.degree for bar in total.barcode()} == {0, 1, far}
    assert sorted(bar.degree for bar in square.barcode()) == sorted([0, far, far, 2 * far])
    assert len(notices) == 1


def test_python_gets_one_warning_and_none_with_degrees():
    complex = spread(0, 20)
    with pytest.warns(UserWarning, match="from 0 to 0.*`degrees`") as warned:
        complex.barcode()
    assert warned[0].filename == __file__
    complex.degrees = range(0, 21, 20)
    assert len(complex.barcode()) == 2
    complex = spread(0)
    with pytest.warns(UserWarning):
        complex.barcode()
    complex.barcode()
    assert len(spread(0, 20, degrees=range(21)).barcode()) == 2
    assert kz.morse_reduction(spread(0, 1)).verify() and spread(0, 1).homology(1)


@pytest.mark.parametrize(
    "basis",
    [
        lambda n: list(combinations("ab", n + 1))[:1],
        lambda n: [["v"], ["e"]][n] if n < 2 else [],
        lambda n: ["x"] * (n < 2),
    ],
)
def test_accidents_in_negative_degrees_are_left_out(basis, notices):
    circle = kz.ChainComplex(None, basis)
    torus = kz.tensor_product(circle, kz.direct_sum(circle, spread()))
    assert [len(torus.basis(n)) for n in range(3)] == [1, 2, 1]
    assert [torus.homology(n).rank for n in range(3)] == [1, 2, 1]
    assert notices


def test_real_generators_count_though_the_function_fails_below_them(notices):
    complex = kz.ChainComplex(None, lambda n: {-1: ["a"], 0: ["b"]}[n] if n < 1 else [])
    assert kz.tensor_product(complex, complex).homology(-1).rank == 2
