"""π₁ against Hurewicz's theorem, known groups, and the loops that it names."""

from math import inf

import numpy as np
import pytest
from sample_spaces import PLANE, k3_surface, outside_torus_knot, random_complex

import kenzopy as kz
from kenzopy.groups.presentations import PresentedGroup
from kenzopy.groups.tietze import Simplification
from kenzopy.simplicial.edge_paths import Skeleton

S3 = kz.symmetric_group(3)
K = kz.eilenberg_maclane_space


def check_hurewicz(space, base_point=None):
    """The loops are closed, and their classes generate H₁ of the component."""
    group = kz.fundamental_group(space, base_point)
    part = space if base_point is None else space.component(base_point)
    first = part.homology(1)
    assert group.abelianization == first
    assert [group.word(loop) for loop in group.generators] == [(k + 1,) for k in range(group.count)]
    rows = [first.coordinates(loop.cycle) for loop in group.generators]
    rows += np.diag(first.orders).tolist()
    if first:
        assert not kz.chain_complex_from_matrices([np.transpose(rows).tolist()]).homology(0)
    return group


def circle_bundle_over_the_torus():
    torus = kz.torus(2)
    return kz.total_space(kz.whitehead_twisting(torus.cohomology(2).generators[0]))


@pytest.mark.parametrize(
    ("build", "order", "count"),
    [
        (lambda: kz.simplicial_complex(PLANE), 2, 4),
        (k3_surface, 1, 1),
        (lambda: kz.lens_space(9, 2), 9, 3),
        (lambda: kz.surface(2), inf, 486),
        (lambda: kz.torus(3), inf, 48),
        (lambda: K(kz.symmetric_group(4), 1), 24, 10),
        (lambda: K(0, 1), inf, 6),
        (lambda: kz.total_space(kz.hopf_twisting(6)), 6, 6),
        (lambda: kz.loop_space(kz.moore_space(4, 2)), 4, 4),
        (lambda: kz.cartesian_product(K(S3, 1), K(0, 2)), 6, 10),
        (lambda: kz.cartesian_product(kz.simplicial_complex(PLANE), K(0, 1)), inf, 12),
        (lambda: kz.wedge(K(0, 1), kz.simplicial_complex(PLANE)), inf, 24),
        (lambda: kz.attach_cell(K(0, 1), "disk", [(0, (2,)), (1, ()), (0, (1,))]), 3, 3),
        (lambda: kz.suspension(kz.simplicial_complex([[0], [1], [2]])), inf, 36),
        (circle_bundle_over_the_torus, inf, 18),
    ],
)
def test_known_groups(build, order, count):
    group = check_hurewicz(build())
    assert (group.order, group.count_homomorphisms(S3)) == (order, count)


def test_the_heisenberg_group_is_not_taken_for_its_abelianization():
    space = circle_bundle_over_the_torus()
    square = kz.permutation_group([[[1, 2, 3, 4]], [[1, 3]]])
    assert kz.fundamental_group(space).count_homomorphisms(square) == 64
    with pytest.raises(kz.HypothesisError, match="abelian"):
        kz.homotopy_group(space, 1)


@pytest.mark.parametrize("seed", range(12))
def test_hurewicz_on_random_complexes(seed):
    check_hurewicz(random_complex(seed))


@pytest.mark.parametrize("seed", range(12))
def test_the_field_of_a_picture_gives_the_group_of_all_its_triangles(seed):
    random = np.random.default_rng(seed)
    shape, vertex = [(7, 6), (4, 4, 3), (5, 2, 3)][seed % 3], seed % 2
    values = random.integers(0, 10, shape)
    options = {"construction": ["top", "vertex"][vertex], "periodic": seed % 4 > 1}
    cells = ["cubical", "simplicial"][seed > 5]
    picture = kz.image(values, filtration="sublevel", cells=cells, **options).stage(3 + 4 * vertex)
    base = tuple(2 * np.argwhere(picture.enters)[-1] + 1 - vertex)
    group = check_hurewicz(picture, base)
    space = picture.simplices
    check_hurewicz(space, base)
    paths = Skeleton(space).paths(space.vertex(base))
    short = Simplification(paths.size, paths.relators)
    plain = PresentedGroup(len(short.meanings), short.relators)
    assert group.count_homomorphisms(S3) == plain.count_homomorphisms(S3)


@pytest.mark.parametrize(("p", "count", "double"), [(2, 12, "Z + Z/3"), (1, 6, "Z")])
def test_a_trefoil_is_knotted(p, count, double):
    picture = kz.image(outside_torus_knot(p, 3, 32))
    group = kz.fundamental_group(picture)
    assert (str(group.abelianization), group.count_homomorphisms(S3)) == ("Z", count)
    sheets = [picture.homology(1).coordinates(loop.cycle)[0] % 2 for loop in group.generators]
    assert str(kz.universal_cover(picture, kz.cyclic_group(2), sheets).homology(1)) == double


def test_components_need_a_base_point():
    space = kz.simplicial_complex([(0, 1), (2, 3), (3, 4), (2, 4)])
    with pytest.raises(kz.HypothesisError, match="2 components, so name a base point"):
        kz.fundamental_group(space)
    assert [kz.fundamental_group(space, v).order for v in (1, (3,))] == [1, inf]


@pytest.mark.parametrize(
    ("compute", "message"),
    [
        (lambda: kz.fundamental_group(kz.sphere(1), "nowhere"), "no vertex 'nowhere'"),
        (lambda: kz.fundamental_group(kz.image([[1, 0, 0]]), (1, 5)), "no cell"),
        (lambda: kz.fundamental_group(kz.image([[0]], threshold=1)), "no vertex"),
        (lambda: kz.fundamental_group(kz.simplicial_complex([])), "no vertex"),
        (lambda: kz.fundamental_group(kz.chain_complex_from_matrices([[[0]]])), "or a picture"),
        (lambda: kz.fundamental_group(kz.standard_simplex(None, 0)), "no effective homology|infin"),
        (lambda: kz.fundamental_group(kz.sphere(1)).count_homomorphisms(3), "must be a Group"),
        (lambda: kz.fundamental_group(kz.sphere(1)).count_homomorphisms(kz.cyclic_group(0)), "fin"),
        (lambda: kz.fundamental_group(kz.simplicial_complex(PLANE)).word([((0, 1), 1)]), "ends"),
        (lambda: kz.fundamental_group(kz.simplicial_complex(PLANE)).word([((1, 2), 1)]), "breaks"),
        (lambda: kz.fundamental_group(kz.sphere(1)).word(["S1"]), "a step"),
    ],
)
def test_refusals(compute, message):
    with pytest.raises(kz.KenzopyError, match=message):
        compute()
