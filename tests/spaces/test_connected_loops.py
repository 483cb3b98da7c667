"""Models with few simplices, and loops on spaces whose simplices do not show their connectivity."""

import numpy as np
import pytest
from sample_spaces import PLANE, by_the_general_route, groups, hollow, k3_surface, random_complex

import kenzopy as kz
from kenzopy.simplicial.folding import folded
from kenzopy.simplicial.pinching import Pinched
from kenzopy.theorems.transferred_cobar import transferred_cobar

L, S, K = kz.loop_space, kz.sphere, kz.eilenberg_maclane_space


def bundle(space, degree):
    return kz.total_space(kz.whitehead_twisting(kz.fundamental_class(space, degree)))


def products(space):
    """The rank of the cup product from degree 1 to degree 2, mod 2, as a cokernel."""
    classes, top = space.cohomology(1, 2).generators, space.cohomology(2, 2)
    rows = [(a * b).coordinates for a in classes for b in classes]
    rows += np.diag(top.orders).tolist()
    return top and kz.chain_complex_from_matrices([np.transpose(rows).tolist()]).homology(0)


SPACES = [lambda seed=seed: random_complex(seed) for seed in range(12)] + [
    lambda: kz.simplicial_complex(PLANE),
    lambda: kz.surface(2),
    lambda: kz.lens_space(5, 2),
    lambda: kz.cartesian_product(kz.simplicial_complex(PLANE), hollow(1)),
    lambda: kz.image(np.ones((3, 2, 2)), periodic=True).simplices,
]


@pytest.mark.parametrize("build", SPACES)
def test_folding_keeps_homology_products_and_the_fundamental_group(build):
    space = build()
    model = folded(space)
    for n in model.degrees:
        model.check_faces(n)
    assert len(model.basis(0)) == 1
    assert groups(model.effective_complex, 3) == groups(space, 3)
    assert products(model) == products(space)
    one, other = map(kz.fundamental_group, (space, model))
    target = kz.symmetric_group(3)
    assert one.count_homomorphisms(target) == other.count_homomorphisms(target)


@pytest.mark.parametrize("level", [1, 2])
def test_pinching_fills_in_what_folding_leaves(level):
    space = kz.suspension(kz.cartesian_product(hollow(1), hollow(level)), level)
    model = Pinched(space, level)
    model._folded = space  # as if nothing could be folded
    assert model._patches[level + 2]
    for n in model.degrees:
        model.check_faces(n)
    assert groups(model.effective_complex, 6) == groups(space, 6)


@pytest.mark.parametrize(
    ("build", "top"),
    [
        (lambda: kz.cartesian_product(S(2), S(3)), 6),
        (lambda: kz.cartesian_product(kz.moore_space(2, 2), S(2)), 5),
        (lambda: kz.projective_space(2), 5),
        (lambda: kz.complex_projective_space(3), 6),
        (lambda: K(0, 2), 5),
        (lambda: K(3, 2), 4),
    ],
)
def test_the_transferred_cobar_construction_is_that_of_the_general_route(build, top):
    space = build()
    words = transferred_cobar(space)
    for n in range(top + 2):
        assert not any(words.d(words.d(n, word)) for word in words.basis(n))
    assert groups(words, top) == groups(L(space).effective_complex, top)


@pytest.mark.parametrize(
    ("build", "times", "expected"),
    [
        (k3_surface, 1, "Z Z^22 Z^483"),
        (lambda: kz.cartesian_product(hollow(2), hollow(2)), 1, "Z Z+Z Z^3 Z^4"),
        (lambda: kz.lens_space(5, 2), 1, "Z^5 0 Z^5 0"),
        (lambda: kz.lens_space(3, 1), 2, "Z Z Z/2 Z/2"),
        (lambda: kz.simplicial_complex(PLANE), 1, "Z+Z Z+Z Z+Z"),
        (lambda: K(kz.symmetric_group(3), 1), 1, "Z^6 0 0"),
        (lambda: kz.total_space(kz.hopf_twisting(3)), 1, "Z^3 0 Z^3"),
        (lambda: bundle(hollow(2), 2), 1, "Z 0 Z 0 Z"),
        (lambda: bundle(S(3), 3), 1, "Z 0 0 Z/2"),
        (lambda: bundle(S(3), 3), 2, "Z 0 Z/2"),
        (lambda: kz.universal_cover(kz.total_space(kz.hopf_twisting(2))), 1, "Z 0 Z"),
        (lambda: kz.moore_space(2, 2), 2, "Z+Z Z/4+Z/4"),
        (lambda: kz.cartesian_product(hollow(3), hollow(3)), 2, "Z Z+Z Z+Z/2+Z/2"),
    ],
)
def test_known_loop_spaces(build, times, expected):
    found = groups(L(build(), times), len(expected.split()) - 1)
    assert [str(g).replace(" ", "").replace("Z^2", "Z+Z") for g in found] == [
        g.replace("Z^2", "Z+Z") for g in expected.split()
    ]


@pytest.mark.parametrize(
    ("build", "times"),
    [
        (lambda: hollow(2), 1),
        (lambda: hollow(3), 2),
        (lambda: kz.suspension(kz.torus(2)), 1),
        (lambda: kz.suspension(kz.simplicial_complex(PLANE)), 1),
        (lambda: kz.wedge(hollow(2), hollow(3)), 1),
        (lambda: kz.image([[[1] * 5] * 3, [[1] * 5, [1, 0, 1, 0, 1], [1] * 5], [[1] * 5] * 3]), 1),
    ],
)
def test_the_model_has_generators_for_the_groups_of_the_theorems(build, times):
    loops = L(build(), times)
    assert groups(loops, 3) == by_the_general_route(lambda: groups(loops, 3))
    assert not any(map(loops.d, loops.homology(2).generators))


def test_looping_twice_is_looping_two_times():
    lens = kz.lens_space(3, 1)
    assert L(L(lens)) is L(lens, 2)


@pytest.mark.parametrize("glue", [kz.join, kz.smash_product, kz.wedge])
def test_the_formulas_for_glued_spaces_agree_with_their_reductions(glue):
    parts = [kz.moore_space(4, 1), kz.projective_space(1, 4), kz.sphere_wedge(0, 1)]
    for first, second in zip(parts, parts[1:] + parts[:1]):
        for space in glue(first, second), kz.suspension(glue(first, second)):
            assert groups(space, 6) == groups(space.effective_complex, 6)


@pytest.mark.parametrize(
    ("compute", "message"),
    [
        (lambda: L(kz.torus(2)).homology(0), "infinite rank"),
        (lambda: L(kz.simplicial_complex(PLANE), 2).homology(0), "infinite rank"),
        (lambda: L(kz.image([1, 0, 1])), "2 components; take one `component`"),
        (lambda: L(kz.complex_projective_space(2), 3), "2-connected"),
    ],
)
def test_refusals(compute, message):
    with pytest.raises(kz.HypothesisError, match=message):
        compute()
