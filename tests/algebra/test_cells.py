"""Things that are not cells get no answer."""

import pytest

import kenzopy as kz
from kenzopy.algebra.integers import integers

RING = [[1, 1, 1], [1, 0, 1], [1, 1, 1]]


def hollow():
    return kz.simplicial_complex([(0, 1), (1, 2), (0, 2)])


COMPLEXES = {
    "facets": hollow,
    "functions": lambda: kz.ChainComplex(None, lambda n: ["p"] * (n == 0)),
    "matrices": lambda: kz.chain_complex_from_matrices([[[0]], [[2]]]),
    "integers": integers,
    "cubes": lambda: kz.image(RING),
    "triangles": lambda: kz.image(RING, cells="simplicial"),
    "critical": lambda: kz.morse_reduction(hollow()).bottom,
    "delta": lambda: kz.standard_simplex(3, 1),
    "tensor": lambda: kz.tensor_product(hollow(), kz.sphere(1)),
    "product": lambda: kz.cartesian_product(hollow(), kz.sphere(1)),
    "sum": lambda: kz.direct_sum(hollow(), kz.sphere(2)),
    "cone": lambda: kz.cone(hollow().identity),
    "wedge": lambda: kz.wedge(hollow(), kz.sphere(2)),
    "join": lambda: kz.join(hollow(), kz.sphere(0)),
    "smash": lambda: kz.smash_product(hollow(), kz.sphere(1)),
    "suspension": lambda: kz.suspension(hollow()),
    "cell": lambda: kz.attach_cell(kz.sphere(1), "disk", [(0, "S1")] * 3),
    "nerve": lambda: kz.eilenberg_maclane_space(3, 1),
    "classifying": lambda: kz.eilenberg_maclane_space(2, 2),
    "cobar": lambda: kz.cobar_construction(kz.sphere(2)),
    "copy": lambda: kz.cartesian_product(hollow(), hollow()).filtered(lambda n, x: n),
}


@pytest.mark.parametrize("name", COMPLEXES)
def test_a_complex_has_its_basis_and_nothing_else(name):
    complex = COMPLEXES[name]()
    others = [make() for make in COMPLEXES.values()]
    candidates = {x for other in others for n in range(3) for x in other.basis(n)}
    for n in range(-1, 4):
        basis = set(complex.basis(n))
        assert all(complex.has_cell(n, x) for x in basis)
        for stranger in (candidates | {"abc", None, (0, 1, 2), 99}) - basis:
            if not isinstance(stranger, kz.ClassifyingSimplex):  # it may be a degenerate one
                assert not complex.has_cell(n, stranger), (n, stranger)
    assert not complex.has_cell(0, [])
    for u in complex.d, complex.identity, complex.effective_homology.forward, 0 * complex.d:
        with pytest.raises(kz.InputError, match=r"not a cell|no simplex"):
            u(0, "abc")


def test_the_maps_of_a_reduction_refuse_strangers():
    with pytest.raises(kz.InputError, match="not a cell"):
        kz.morse_reduction(kz.image(RING), "greedy").f(0, "abc")
    reduction = kz.morse_reduction(hollow())
    cancelled = next(x for x in hollow().basis(1) if x not in reduction.bottom.basis(1))
    with pytest.raises(kz.InputError, match="not a cell"):
        reduction.g(1, cancelled)


def test_a_triangle_that_is_not_there():
    space = hollow()
    inclusion = kz.SimplicialMap(space, space, lambda n, x: (0, x))
    for call in (
        lambda: space.d(2, (0, 1, 2)),
        lambda: space.d(1, (1, 0)),
        lambda: space.face(0, 2, (0, 1, 2)),
        lambda: inclusion.simplex(2, (0, (0, 1, 2))),
        lambda: kz.vector_field(space).vector(2, (0, 1, 2)),
        lambda: space.homology(0).coordinates(kz.Chain(0, {(7,): 1})),
        lambda: space.cohomology(0).generators[0](kz.Chain(0, {(7,): 1})),
    ):
        with pytest.raises(kz.InputError, match="no simplex"):
            call()


def test_the_check_lists_no_large_basis():
    simplex = kz.standard_simplex(60)
    assert len(kz.tensor_product(simplex, simplex).d(30, kz.Tensor(30, 2**31 - 1, 0, 1))) == 31
    picture = kz.image(RING)
    assert picture.d(2, (1, 1)) and not picture.listed_bases
