"""Stage t of a construction is that construction on the stages t."""

import random
from itertools import combinations

import pytest

import kenzopy as kz

STAGES = range(1, 5)


def random_stages(seed):
    """Simplices with stages from 1 to 4. The base point (0,) comes first."""
    chance, stages = random.Random(seed), {(0,): 1}
    for size in 1, 2, 3:
        for cell in combinations(range(4), size):
            faces = [stages.get(face) for face in combinations(cell, size - 1) if face]
            if None not in faces and chance.random() < (1, 1, 0.9, 0.3)[size]:
                stages.setdefault(cell, max([chance.choice(STAGES), *faces]))
    return stages


def stage(stages, t):
    return kz.simplicial_complex([cell for cell, entry in stages.items() if entry <= t])


def filtered(stages, descending):
    space = kz.simplicial_complex(stages)
    return space.filtered(kz.Filtration(lambda n, x: -stages[x], True)) if descending else space


def inclusion(x):
    return kz.SimplicialMap(x, x, lambda n, cell: (0, cell))


CONSTRUCTIONS = {
    "tensor": kz.tensor_product,
    "product": kz.cartesian_product,
    "sum": kz.direct_sum,
    "wedge": kz.wedge,
    "join": kz.join,
    "smash": kz.smash_product,
    "suspension": lambda x, y: kz.suspension(x, 2),
    "suspended tensor": lambda x, y: kz.suspension(kz.tensor_product(x, y)),
    "cone": lambda x, y: kz.cone(2 * x.identity),
    "pushout": lambda x, y: kz.pushout(inclusion(x), inclusion(x)),
    "nested": lambda x, y: kz.tensor_product(kz.wedge(x, y), kz.moore_space(2, 1)),
    "constant summand": lambda x, y: kz.wedge(x, kz.sphere(2)),
}


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_stages_agree_with_the_construction_on_stages(name, descending):
    build, sign = CONSTRUCTIONS[name], -1 if descending else 1
    first, second = random_stages(name), random_stages(name * 2)
    whole = build(filtered(first, descending), filtered(second, descending))
    parts = {t: build(stage(first, t), stage(second, t)) for t in STAGES}
    for n in range(4):
        entries = whole.filtration.entries(n, whole.basis(n))
        for t, part in parts.items():
            assert set(part.basis(n)) == {x for x, time in entries.items() if time <= t}
            assert whole.persistent_group(sign * t, sign * t, n) == part.homology(n)
        # Whatever model answers, the cells themselves give the same groups.
        plain = kz.ChainComplex(whole.boundary, whole.basis, filtration=whole.filtration)
        for i, j in combinations(STAGES, 2):
            group = whole.persistent_group(sign * i, sign * j, n)
            assert group == plain.persistent_group(sign * i, sign * j, n)
            assert all(entries[x] <= i for cycle in group.generators for x in cycle)


def circle(birth=3):
    return kz.sphere(1).filtered(lambda n, x: birth if n else 1)


def births(complex, degree):
    return sorted(bar.birth for bar in complex.barcode(max_degree=degree).bars(degree))


def test_a_filtration_that_is_set_later_reaches_what_was_built():
    x = kz.sphere(1).filtered(None)
    built = kz.suspension(kz.cartesian_product(x, circle(2)))
    for birth in 5, 7:
        x.filtration = lambda n, cell, birth=birth: birth if n else 1
        assert births(built, 2) == [2, birth]
    x.filtration = None
    assert births(built, 2) == [1, 2]


def test_a_product_with_an_infinite_factor_goes_through_the_transfer_theorem():
    product = kz.cartesian_product(circle(), kz.eilenberg_maclane_space(0, 2))
    assert [births(product, n) for n in range(4)] == [[1], [3], [1], [3]]
    assert not product.d(product.persistent_group(3, 4, 3).generators[0])


def test_a_product_has_the_larger_order():
    ray = kz.standard_simplex(None).filtered(lambda n, x: 1 + n)
    product = kz.tensor_product(ray, circle())
    with pytest.raises(kz.HypothesisError, match="state the order"):
        product.persistent_group(3, 5, 1)
    ray.effective_homology.order = 1
    assert product.persistent_group(3, 4, 1).orders == (0,)
    with pytest.raises(kz.HypothesisError, match="order 1"):
        product.persistent_group(3, 3, 1)
    assert kz.standard_simplex(None).effective_complex.filtration is None


def test_a_product_may_have_stages_of_its_own():
    x = kz.simplicial_complex([(0, 1), (1, 2), (0, 2)], [7, 8, 9])
    y = circle(5)
    product, join = kz.cartesian_product(x, y), kz.join(x, y)
    product.filtration = kz.base_dimension
    assert product.persistent_group(0, 0, 1).rank == 3
    assert births(join, 3) == [9]
    product.filtration = lambda n, cell: 20
    product.effective_homology.order = 0
    assert births(product, 2) == [20]


def test_a_total_space_has_the_stages_of_its_base():
    group = kz.eilenberg_maclane_space(2, 1)
    total = kz.total_space(kz.TwistingOperator(circle(), group, lambda n, x: group.point(0)))
    assert [total.persistent_group(t, t, 1).orders for t in (1, 3)] == [(2,), (2, 0)]


@pytest.mark.parametrize(
    "build",
    [
        lambda x: kz.loop_space(kz.suspension(x)),
        lambda x: kz.cobar_construction(kz.suspension(x)),
        lambda x: kz.classifying_space(kz.loop_space(kz.suspension(x))),
        lambda x: kz.attach_cell(x, "disk", [(0, "S1")] * 3),
        lambda x: kz.tensor_product(kz.attach_generator(x, "e", kz.Chain(1, {"S1": 2})), x),
        lambda x: kz.direct_sum(x, x.filtered(kz.Filtration(lambda n, cell: -n, descending=True))),
        lambda x: kz.cone(x.identity.between(circle(2), x)),
        lambda x: kz.suspension(kz.simplicial_complex([(0, 1), (1, 2)], [2, 1])),
    ],
)
def test_a_lost_filtration_is_said(build):
    complex = build(circle())
    assert complex.filtration is None and complex.homology(0) is not None
    for query in (
        lambda: complex.barcode(max_degree=1),
        lambda: complex.persistent_group(1, 1, 0),
        lambda: kz.SpectralSequence(complex),
    ):
        with pytest.raises(kz.HypothesisError, match="not carried over"):
            query()
    assert complex.filtered(None).persistent_group(1, 1, 0) == complex.homology(0)


def test_stages_do_not_keep_a_space_from_its_loops():
    sphere = kz.simplicial_complex(combinations(range(4), 3), [4, 3, 2, 1])
    assert kz.loop_space(kz.wedge(sphere, kz.sphere(2))).homology(1).rank == 2


SPACES = {
    "sphere": lambda: kz.sphere(2),
    "facets": lambda: kz.simplicial_complex(combinations(range(4), 3)),
    "product": lambda: kz.cartesian_product(kz.sphere(2), kz.moore_space(2, 2)),
    "wedge": lambda: kz.wedge(kz.sphere(2), kz.sphere(3)),
    "loops": lambda: kz.loop_space(kz.sphere(3)),
    "K(Z,1)": lambda: kz.eilenberg_maclane_space(0, 1),
    "K(Z/2,2)": lambda: kz.eilenberg_maclane_space(2, 2),
    "total": lambda: kz.total_space(kz.hopf_twisting(1)),
    "matrices": lambda: kz.chain_complex_from_matrices([[[0]], [[2]]], [[1], [2], [3]]),
    "picture": lambda: kz.image([[1, 1, 1], [1, 0, 1], [1, 1, 1]]),
}


@pytest.mark.parametrize("name", SPACES)
def test_a_filtered_copy_is_the_same_kind_of_thing(name):
    space = SPACES[name]()
    before, groups = space.filtration, [space.homology(n) for n in range(4)]
    copy = space.filtered(lambda n, x: n)
    assert type(copy) is type(space) and copy.d.source is copy and space.filtration is before
    assert copy.effective_homology.source is copy and copy.effective_homology.verify(3)
    assert [copy.effective_complex.homology(n) for n in range(4)] == groups
    assert all(not copy.d(cycle) for cycle in copy.homology(2).generators)
    if copy.is_effective:
        assert [copy.persistent_group(n, n + 1, n) for n in range(4)] == groups
    if isinstance(copy, kz.SimplicialGroup):
        one, other = (kz.classifying_space(x).effective_complex for x in (copy, space))
        assert one.homology(3) == other.homology(3)
    elif isinstance(copy, kz.SimplicialSet):
        assert kz.homotopy_group(copy, 3) == kz.homotopy_group(space, 3)
