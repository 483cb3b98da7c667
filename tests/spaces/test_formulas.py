"""Maps that are given by a formula are those that the vector field gives."""

import pytest

import kenzopy as kz

S, M, K = kz.sphere, kz.moore_space, kz.eilenberg_maclane_space


def cover(space, degree):
    return kz.total_space(kz.whitehead_twisting(kz.fundamental_class(space, degree)))


def assert_g_is_the_flow(reduction, lift, degrees):
    """g takes a generator to its critical cell and targets, in a chain whose boundary stays put."""
    top, tried = reduction.top, 0
    for n in degrees:
        for generator in {y for x in lift.source.basis(n) for y in lift(n, x)}:
            image = reduction.g(n, generator)
            (cell,) = (x for x in image if reduction.field.role(n, x)[0] is kz.Status.CRITICAL)
            start = kz.Chain(n, {cell: image[cell]})
            assert reduction.f(start) == kz.Chain(n, {generator: 1})
            assert image == start - reduction.h(top.d(start))
            tried += len(image) > 1
    assert tried


@pytest.mark.parametrize(
    "build",
    [
        lambda: kz.cartesian_product(M(2, 2), kz.standard_simplex(3)),
        lambda: kz.total_space(kz.hopf_twisting(3)),
        lambda: cover(M(4, 2), 2),
        lambda: cover(cover(S(3), 3), 4),
        lambda: kz.total_space(kz.universal_twisting(kz.loop_space(S(3)))),
    ],
)
def test_a_product_lifts_by_shuffles(build):
    space = build()
    steps = space.effective_homology.right.steps
    lift = steps[1].g if steps[1:] else steps[0].bottom.identity
    assert_g_is_the_flow(space.eilenberg_zilber, lift, range(7))


@pytest.mark.parametrize(
    "build", [lambda: K(0, 2), lambda: K(3, 1), lambda: K(2, 2), lambda: kz.loop_space(M(2, 3))]
)
def test_a_classifying_space_lifts_by_shuffles(build):
    space = kz.classifying_space(build())
    steps = space.effective_homology.right.steps
    assert_g_is_the_flow(space.bar_reduction, steps[1].g, range(8))
    for x in (
        x for y in space.effective_complex.basis(6) for x in space.effective_homology.backward(6, y)
    ):
        for front in True, False:
            assert space.ends(6, (0, x), front) == kz.SimplicialSet.ends(space, 6, (0, x), front)
