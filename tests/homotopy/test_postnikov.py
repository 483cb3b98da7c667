"""Postnikov stages and k-invariants."""

import random

import pytest

import kenzopy as kz
from kenzopy.algebra.cones import ConeCell
from kenzopy.homotopy.hilton import smash
from kenzopy.homotopy.past_hurewicz import _cup_i, squares_on_cone
from kenzopy.homotopy.postnikov import first_stage, k_invariants, postnikov_map, postnikov_stage
from kenzopy.simplicial.cochains import on_faces

S, M = kz.sphere, kz.moore_space
SPACES = [
    (lambda: S(2), 4),
    (lambda: S(3), 4),
    (lambda: M(3, 2), 3),
    (lambda: M(2, 2), 3),
    (lambda: kz.sphere_wedge(2, 2), 3),
    (lambda: kz.cartesian_product(S(2), M(2, 3)), 3),
]


@pytest.mark.parametrize(("build", "degree"), SPACES)
def test_the_map_commutes_with_faces(build, degree):
    space = build()
    phi = postnikov_map(space, degree)
    for n in range(1, degree + 3):
        for x in space.basis(n):
            faces = [phi.simplex(n - 1, face) for face in space.faces[n][0, x]]
            assert faces == list(phi.target.faces[n][phi.simplex(n, (0, x))])


@pytest.mark.parametrize(("build", "degree"), SPACES[:4])
def test_a_stage_has_the_low_groups_and_no_other(build, degree):
    space = build()
    stage = postnikov_stage(space, degree)
    for n in range(2, degree + 1):
        assert kz.homotopy_group(stage, n) == kz.homotopy_group(space, n)
        assert (
            tuple(k.modulus for k in k_invariants(space, n)) == kz.homotopy_group(space, n).orders
        )
    assert not kz.homotopy_group(stage, degree + 1)


def test_the_square_on_the_cone_is_a_cocycle():
    space = kz.suspension(smash([kz.projective_space()] * 2))
    stage = first_stage(space).above(3, 5)
    squares = squares_on_cone(stage, [a.modulo(2) for a in stage.classes(4)])
    for x in space.basis(7)[::9]:
        faces = stage.cone.d(8, ConeCell(1, x))
        assert sum(k * squares[face] for face, k in faces.items()) % 2 == 0
    assert any(squares.values())


@pytest.mark.parametrize("n", [3, 4, 5])
def test_steenrods_coboundary_formula(n):
    """δ(μ ∪ μ + μ ∪ δμ) = δμ ∪ δμ, for 64 random cochains at once."""
    simplex, generator = kz.standard_simplex(n + 2), random.Random(n)
    values = {x: generator.getrandbits(64) for x in simplex.basis(n - 1)}
    coboundary = dict.fromkeys(simplex.basis(n), 0)
    for x in coboundary:
        for face in simplex.d(n, x):
            coboundary[x] ^= values[face]
    mu, kappa = on_faces(simplex, n - 1, values), on_faces(simplex, n, coboundary)
    top = 0, simplex.basis(n + 2)[0]
    total = _cup_i(n + 2, 2, 2)(kappa[n + 2][top], kappa[n + 2][top])
    assert total
    for face in simplex.faces[n + 2][top]:
        a, b = mu[n + 1][face], kappa[n + 1][face]
        total ^= _cup_i(n + 1, 2, 2)(a, a) ^ _cup_i(n + 1, 2, 1)(a, b)
    assert total == 0


def test_the_first_k_invariants_of_spheres():
    (x,) = postnikov_stage(S(2), 2).cohomology(2).generators
    assert k_invariants(S(2), 3) in ([x * x], [-(x * x)])
    (y,) = postnikov_stage(S(3), 3).cohomology(3, 2).generators
    assert k_invariants(S(3), 4) == [y.steenrod_square(2)]


def test_a_product_of_eilenberg_maclane_spaces_has_no_k_invariant():
    space = kz.cartesian_product(*(kz.eilenberg_maclane_space(2, n) for n in (2, 3)))
    assert [bool(k) for k in k_invariants(space, 3)] == [False]


def test_low_stages_are_points_and_loops_are_refused():
    assert not postnikov_stage(S(3), 2).homology(3) and k_invariants(S(3), 2) == []
    for space in S(0), S(1):
        with pytest.raises(kz.HypothesisError, match="simply connected"):
            postnikov_stage(space, 2)
