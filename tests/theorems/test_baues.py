"""Baues's diagonal is a chain map, and double loops by it have the groups of the general route."""

import pytest

import kenzopy as kz
from kenzopy.spaces.loops import Loop
from kenzopy.theorems.baues import loop_coalgebra

K, L = kz.eilenberg_maclane_space, kz.loop_space
S, M, P = kz.sphere, kz.moore_space, kz.projective_space
NAME = "Baues's diagonal"


def with_cell(space, n, x, power, name="cell"):
    return kz.attach_cell(space, name, [(0, Loop((0, x, power)))] + [space.point(n - 1)] * n)


@pytest.mark.parametrize(
    ("space", "top"),
    [(P(2), 6), (P(3), 8), (kz.standard_simplex(6, 1), 2), (kz.standard_simplex(7, 2), 4)],
    ids=str,
)
def test_the_diagonal_is_a_chain_map(space, top):
    words = loop_coalgebra(space)
    defect = words.diagonal.target.d @ words.diagonal - words.diagonal @ words.d
    for n in range(top + 1):
        assert not any(defect.apply(n, {word: 1}) for word in words.basis(n)[:150])


@pytest.mark.parametrize(
    ("build", "top"),
    [
        (lambda: P(3), 4),
        (lambda: kz.cartesian_product(S(3), M(3, 3)), 3),
        (lambda: kz.cartesian_product(S(3), K(0, 3)), 3),
        (lambda: L(P(4)), 3),
    ],
)
def test_double_loops(build, top, agrees):
    agrees(L(build(), 2), top, NAME)


def test_cells_on_a_loop_space(agrees):
    agrees(L(with_cell(L(S(3)), 3, "S3", 2)), 5, NAME)
    agrees(L(with_cell(L(P(4)), 4, 4, 4)), 6, NAME)
    two = with_cell(with_cell(L(kz.sphere_wedge(3, 3)), 3, "S3-1", 2), 3, "S3-2", 3, "other")
    agrees(L(two), 3, NAME)
    sphere = kz.attach_cell(L(S(3)), "s", [(1, Loop())] * 3)
    flat = sphere.point(2)
    agrees(
        L(kz.attach_cell(sphere, "e", [(0, "s"), (0, Loop((0, "S3", 2))), (0, "s"), flat])), 3, NAME
    )


def test_a_higher_cell_takes_the_general_route():
    loops = L(S(3))
    assert NAME not in kz.explain(L(kz.attach_cell(loops, "e", [loops.point(3)] * 5)), homology=2)


def test_three_loops_with_two_cells():
    space = L(with_cell(L(with_cell(L(P(4)), 4, 4, 4)), 3, Loop((0, 4, 1)), 2))
    assert space.homology(5) == kz.AbelianGroup([2] * 23 + [8, 16])
    assert len(space.homology(3).generators) == len(space.homology(3).orders) == 5
