"""Postnikov stages and k-invariants."""

import pytest

import kenzopy as kz
from kenzopy.homotopy.postnikov import k_invariants, postnikov_map, postnikov_stage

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
