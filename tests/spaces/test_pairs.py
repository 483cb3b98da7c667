"""Induced maps, pairs and Euler characteristics, against theorems that the code does not use."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

import kenzopy as kz

PLANE = ["123", "134", "145", "156", "126", "235", "346", "245", "356", "246"]


def random_pair(seed):
    generator = random.Random(seed)
    facets = PLANE + [x for x in combinations("12345678", 3) if generator.random() < 0.1]
    part = generator.sample(facets, len(facets) // 2) + PLANE * (seed % 2)
    return facets, part


def check_exact(sequence):
    for first, second in pairwise(sequence):
        assert first.image == second.kernel and first.cokernel == second.image
        for cycle in first.image.generators:
            assert not any(second.target.coordinates(second(cycle)))
        for cycle in second.kernel.generators:
            assert not any(first.cokernel.coordinates(cycle))


@pytest.mark.parametrize("modulus", [0, 2, 4])
@pytest.mark.parametrize("seed", range(4))
def test_a_pair_is_exact_and_is_its_space_with_a_cone(seed, modulus):
    facets, part = random_pair(seed)
    whole, inside = kz.simplicial_complex(facets), kz.simplicial_complex(part)
    coned = kz.simplicial_complex(facets + [(*facet, "apex") for facet in part])
    for n in 1, 2, 3:
        assert kz.relative_homology(whole, inside, n, modulus) == coned.homology(n, modulus)
    check_exact(kz.long_exact_sequence(whole, inside, coefficients=modulus))
    check_exact(kz.long_exact_sequence(whole, kz.inclusion(inside, whole), coefficients=modulus))


def test_the_moebius_band_wraps_its_rim_twice():
    band = kz.simplicial_complex([(k, (k + 1) % 5, (k + 2) % 5) for k in range(5)])
    rim = kz.simplicial_complex([(k, (k + 2) % 5) for k in range(5)])
    sequence = kz.long_exact_sequence(band, rim)
    assert sequence.inclusion(1).matrix in ([[2]], [[-2]])
    assert str(sequence.projection(1).target) == "Z/2"
    (cycle,) = kz.relative_homology(band, rim, 2, 2).generators
    assert set(cycle) == set(band.basis(2))
    pulled = kz.induced_map(kz.inclusion(rim, band), 1, cohomology=True)
    assert str(pulled.cokernel) == "Z/2" and not pulled.kernel


@pytest.mark.parametrize("cells", ["cubical", "simplicial"])
def test_the_image_of_one_stage_in_another_is_the_persistent_group(cells):
    values = np.random.default_rng(0).integers(0, 9, (12, 12))
    picture = kz.image(values, filtration="sublevel", cells=cells)
    early, late = picture.stage(3), picture.stage(5)
    for n in 0, 1:
        assert kz.induced_map(kz.inclusion(early, late), n).image == picture.persistent_group(
            3, 5, n
        )
    check_exact(kz.long_exact_sequence(late, early))
    assert not early.listed_bases
    assert kz.euler_characteristic(early) == early.homology(0).rank - early.homology(1).rank
    with pytest.raises(kz.InputError, match="not a subcomplex"):
        kz.inclusion(late, early)


def test_the_stages_of_large_complexes():
    cloud = kz.rips_complex(np.random.default_rng(0).random((160, 2)), threshold=0.3)
    for complex in cloud, cloud.whole:
        early, late = complex.stage(0.1), complex.stage(0.13)
        assert kz.induced_map(kz.inclusion(early, late), 1).image == cloud.persistent_group(
            0.1, 0.13, 1
        )
        assert kz.fundamental_group(complex.stage(0.2)).abelianization == complex.stage(
            0.2
        ).homology(1)
        assert set(early.basis(2)) == {
            x for x in cloud.basis(2) if cloud.filtration.stage(2, x) <= 0.1
        }
        assert not complex.stage(-1).basis(0)
        with pytest.raises(kz.InputError, match="not a subcomplex"):
            kz.inclusion(late, early)


def test_degrees_multiply_and_lefschetz_numbers_vanish_without_fixed_points():
    def polygon(n):
        return kz.simplicial_complex([(k, (k + 1) % n) for k in range(n)])

    large, middle, small = map(polygon, (18, 6, 3))
    first = kz.vertex_map(large, middle, lambda k: -k % 6)
    second = kz.vertex_map(middle, small, lambda k: k % 3)
    (a,), (b,), (c,) = (kz.induced_map(u, 1).matrix[0] for u in (first, second, second @ first))
    assert (abs(a), abs(b), c) == (3, 2, a * b)
    octahedron = kz.simplicial_complex(
        [(x, y, z) for x in (1, -1) for y in (2, -2) for z in (3, -3)]
    )
    antipode = kz.vertex_map(octahedron, octahedron, lambda k: -k)
    assert kz.induced_map(antipode, 2).matrix == [[-1]]


def test_a_map_of_infinite_spaces():
    loops = kz.loop_space(kz.sphere(3))
    assert str(kz.relative_homology(loops, 3 * loops.identity, 4)) == "Z/3"
    check_exact(kz.long_exact_sequence(loops, 2 * loops.identity, 4))


def test_euler_characteristics():
    spaces = kz.klein_bottle(), kz.lens_space(5, 2), kz.complex_projective_space(9), kz.sphere(40)
    assert list(map(kz.euler_characteristic, spaces)) == [0, 0, 10, 2]
    assert kz.euler_characteristic(kz.cartesian_product(kz.surface(2), kz.surface(3))) == 8
    assert kz.euler_characteristic(kz.eilenberg_maclane_space(0, 1)) == 0
    assert (
        kz.euler_characteristic(kz.chain_complex_from_matrices([[[1, 0]]], lowest_degree=-2)) == -1
    )
    assert kz.euler_characteristic(kz.rips_complex(np.arange(200))) == 200 - 19_900 + 1_313_400


EDGE, PATH = kz.simplicial_complex(["ab"]), kz.simplicial_complex(["ac", "bc"])
ONLY_A = kz.Morphism(EDGE, EDGE, 0, lambda n, x: {x: 1} if x == ("a",) else {})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kz.relative_homology(PATH, EDGE, 1), "is missing there"),
        (lambda: kz.inclusion(kz.moore_space(1, 1), kz.moore_space(2, 1)), "other faces"),
        (lambda: kz.relative_homology(PATH, EDGE.identity, 1), "must end in"),
        (lambda: kz.vertex_map(EDGE, PATH, {"a": "a", "b": "b"}), "not simplicial"),
        (lambda: kz.vertex_map(EDGE, PATH, {"a": "a"}), "has no image"),
        (lambda: kz.vertex_map(EDGE, PATH, str.upper), "not a vertex"),
        (lambda: kz.vertex_map(kz.sphere(1), PATH, {}), "needs simplicial complexes"),
        (lambda: kz.induced_map(ONLY_A, 0), "not a chain map"),
        (lambda: kz.relative_homology(EDGE, ONLY_A, 0), "not a chain map"),
        (lambda: kz.induced_map(EDGE.d, 0), "degree 0"),
        (lambda: kz.euler_characteristic(kz.projective_space()), "no known top degree"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(kz.KenzopyError, match=message):
        call()
