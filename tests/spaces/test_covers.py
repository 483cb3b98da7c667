"""Covers, local coefficients and what follows from them, against theorems and the general route."""

from itertools import product
from random import Random

import numpy as np
import pytest
from sample_spaces import PLANE, by_the_general_route, groups, k3_surface, random_complex

import kenzopy as kz

S3 = kz.symmetric_group(3)
SHEET = kz.ProductSimplex(0, (1, 1), 3, 0)
K = kz.eilenberg_maclane_space


def plane():
    return kz.simplicial_complex(PLANE)


def euler(space):
    return sum((-1) ** n * space.homology(n).rank for n in range(4))


def random_cover(space, seed):
    """The images of a random homomorphism to S₃, and their cover."""
    random, count = Random(seed), kz.fundamental_group(space).count
    for _ in range(3000):
        images = random.choices(S3.elements, k=count)
        try:
            return images, kz.universal_cover(space, S3, images)
        except kz.HypothesisError:
            continue
    raise AssertionError("no homomorphism was found")


def regular(g):
    return [[int(S3.multiply(g, y) == x) for y in S3.elements] for x in S3.elements]


def random_picture(seed):
    voxels = np.random.default_rng(seed).random((4, 3, 3)) < 0.8
    return kz.image(voxels, construction="vertex", periodic=[seed % 2, 0, 0]).component(
        tuple(2 * np.argwhere(voxels)[0])
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("build", [random_complex, random_picture])
def test_a_cover_multiplies_the_euler_characteristic_and_is_the_regular_module(build, seed):
    space = build(seed)
    images, cover = random_cover(space, seed)
    expected = groups(cover.effective_complex, 3)
    assert euler(cover.effective_complex) == 6 * euler(space)
    twisted = kz.local_coefficients(space, list(map(regular, images)), 6)
    assert (
        groups(cover, 3) == groups(twisted, 3) == groups(twisted.effective_complex, 3) == expected
    )
    assert cover.cohomology(2, 2) == cover.effective_complex.cohomology(2, 2)
    cover.check_faces(2)


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (plane, "Z 0 Z 0"),
        (lambda: kz.lens_space(12, 5), "Z 0 0 Z"),
        (lambda: kz.moore_space(7, 1), "Z 0 Z^6 0"),
        (lambda: K(S3, 1), "Z 0 0 0"),
        (lambda: K([2, 3], 1), "Z 0 0 0"),
        (lambda: kz.total_space(kz.hopf_twisting(4)), "Z 0 0 Z"),
        (lambda: kz.cartesian_product(plane(), K(0, 3)), "Z 0 Z Z"),
        (lambda: kz.cartesian_product(plane(), kz.projective_space()), "Z 0 Z 0"),
        (lambda: kz.wedge(K(3, 1), kz.sphere(2)), "Z 0 Z^3 0"),
        (lambda: kz.wedge(plane(), K(0, 3)), "Z 0 Z Z^2"),
    ],
)
def test_universal_covers(build, expected):
    cover = kz.universal_cover(build())
    assert [str(g).replace(" ", "") for g in groups(cover, 3)] == expected.split()


def test_the_reduction_of_a_cover_obeys_the_laws():
    for base in plane(), K(4, 1), kz.total_space(kz.hopf_twisting(3)):
        assert kz.universal_cover(base).effective_homology.verify(3)


def test_poincare_duality_with_the_orientation_character():
    for surface in plane(), kz.klein_bottle(), kz.surface(3, orientable=False):
        found = []
        for signs in product([1, -1], repeat=kz.fundamental_group(surface).count):
            try:
                found.append(kz.local_coefficients(surface, signs))
            except kz.HypothesisError:
                continue
        (oriented,) = (chains for chains in found if chains.homology(2))
        assert groups(oriented, 2) == [surface.cohomology(2 - n) for n in range(3)]


def test_local_coefficients_over_infinite_spaces():
    shear = kz.local_coefficients(K(0, 1), lambda edge: [[1, 3 * edge[0]], [0, 1]])
    assert list(map(str, groups(shear, 2))) == ["Z + Z/3", "Z", "0"]
    signs = kz.local_coefficients(K(6, 1), lambda edge: (-1) ** edge[0])
    assert list(map(str, groups(signs, 3))) == ["Z/2", "0", "Z/2", "0"]
    assert signs.effective_homology.verify(3)


@pytest.mark.parametrize(
    ("build", "degree", "group"),
    [
        (plane, 3, "Z"),
        (lambda: kz.lens_space(5, 2), 4, "Z/2"),
        (lambda: kz.moore_space(3, 1), 3, "Z^3"),
        (lambda: kz.wedge(plane(), kz.sphere(3)), 3, "Z^3"),
        (lambda: kz.image(np.ones((2, 2, 2)), periodic=True), 1, "Z^3"),
        (lambda: kz.projective_space(1, 5), 4, "Z"),
    ],
)
def test_homotopy_groups_with_and_without_small_models(build, degree, group):
    assert str(kz.homotopy_group(build(), degree)) == group
    assert str(by_the_general_route(lambda: kz.homotopy_group(build(), degree))) == group


def test_the_k3_surface():
    assert str(kz.homotopy_group(k3_surface(), 3)) == "Z^252"


def test_only_aspherical_complexes_are_taken_for_such():
    for space in kz.surface(2), kz.klein_bottle(), kz.sphere_wedge(1, 1), kz.image(1 - np.eye(4)):
        assert not kz.homotopy_group(space, 2) and not kz.homotopy_group(space, 3)
    power = kz.wedge(kz.moore_space(2, 1), kz.sphere(1))
    for space in power, kz.wedge(kz.torus(2), kz.sphere(2)), kz.wedge(kz.sphere(1), kz.sphere(3)):
        with pytest.raises(kz.HypothesisError, match="is infinite"):
            kz.homotopy_group(space, 3)


def test_the_homotopy_of_loops_with_many_components():
    assert str(kz.homotopy_group(kz.loop_space(plane()), 1)) == "Z"
    assert str(kz.homotopy_group(kz.loop_space(kz.sphere(2), 2), 2)) == "Z/2"


@pytest.mark.parametrize(
    ("compute", "message"),
    [
        (lambda: kz.universal_cover(kz.sphere(1)), "infinite, as H_1 is Z"),
        (lambda: kz.universal_cover(kz.wedge(plane(), plane())), "the infinite group"),
        (lambda: kz.universal_cover(kz.sphere(0)), "not connected"),
        (lambda: kz.universal_cover(plane(), S3), "together"),
        (lambda: kz.universal_cover(plane(), S3, [(2, 3, 1)]), r"break the relator a\^2"),
        (lambda: kz.universal_cover(plane(), S3, []), "needs 1 images"),
        (lambda: kz.universal_cover(plane(), S3, [7]), "7 is not in"),
        (lambda: kz.universal_cover(plane(), S3, [[2, 1]]), "is not in"),
        (lambda: kz.universal_cover(plane(), kz.cyclic_group(3), lambda edge: 1), "do not fit"),
        (lambda: kz.universal_cover(plane(), kz.cyclic_group(3), lambda edge: 5), "not in"),
        (lambda: kz.universal_cover(K(0, 1), kz.cyclic_group(3), lambda e: 1).d(2, SHEET), "fit"),
        (lambda: kz.local_coefficients(kz.sphere(1), [2]), r"not in <GL\(1, Z\)>"),
        (lambda: kz.local_coefficients(kz.sphere(1), [[[1, 0]]]), "not square"),
        (lambda: kz.local_coefficients(kz.sphere(1), [0.5]), "integer"),
        (lambda: kz.local_coefficients(plane(), lambda edge: -1), "do not fit"),
    ],
)
def test_refusals(compute, message):
    with pytest.raises(kz.KenzopyError, match=message):
        compute()


def test_a_finite_fundamental_group_is_taken_where_a_group_is_wanted():
    space = kz.eilenberg_maclane_space(S3, 1)
    group = kz.fundamental_group(space)
    assert groups(kz.eilenberg_maclane_space(group, 1), 4) == groups(space, 4)
    assert (
        group.count_homomorphisms(group) == 10
    )  # 6 automorphisms, 3 onto Z/2, and the trivial one
    assert not kz.eilenberg_maclane_space(kz.fundamental_group(kz.sphere(2)), 1).homology(1)
    with pytest.raises(kz.HypothesisError, match="as it is infinite"):
        kz.eilenberg_maclane_space(kz.fundamental_group(kz.torus()), 1)


def test_a_cover_projects_onto_its_base_with_the_degree_of_its_sheets():
    cover = kz.universal_cover(kz.lens_space(7, 2))
    assert kz.induced_map(cover.projection(), 3).matrix in ([[7]], [[-7]])
    with pytest.raises(kz.InputError, match="no projection onto factor 1"):
        cover.projection(1)  # the last face changes the sheet, so that is no simplicial map


def test_a_filtered_copy_does_not_share_the_cover_of_the_original():
    plain = kz.lens_space(3, 1)
    kz.universal_cover(plain)
    cover = kz.universal_cover(plain.filtered(lambda n, x: n))
    assert [cover.persistent_group(t, t, 3).rank for t in (2, 3)] == [0, 1]
