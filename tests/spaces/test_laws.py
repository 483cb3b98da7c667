"""The simplicial identities, the group laws and the reduction laws, on sampled simplices."""

from itertools import combinations
from random import Random

import pytest

import kenzopy as kz
from kenzopy.simplicial.degeneracies import degenerate, mask_of
from kenzopy.simplicial.gluing import Pushout, PushoutCell, Suspension, WithCell
from kenzopy.simplicial.products import CartesianProduct, pair
from kenzopy.spaces.classifying import ClassifyingSpace
from kenzopy.spaces.fibrations import universal_contraction
from kenzopy.spaces.loops import Loop, LoopGroup
from kenzopy.spaces.nerves import Nerve

K, L, B = kz.eilenberg_maclane_space, kz.loop_space, kz.classifying_space
S, M, P = kz.sphere, kz.moore_space, kz.projective_space


def any_simplex(space, n, random):
    """A random n-simplex, which may be degenerate."""
    if isinstance(space, Nerve):
        return space.from_entries(random.choices(space.group.elements or range(-3, 4), k=n))
    if isinstance(space, ClassifyingSpace):
        return space.from_entries([any_simplex(space.group, j, random) for j in range(n)[::-1]])
    if isinstance(space, CartesianProduct):
        return pair(*(any_simplex(factor, n, random) for factor in space.factors))
    if isinstance(space, LoopGroup):
        loop = space.point(n)
        for _ in range(random.randint(1, 3)):
            letter = space.paths.twist(n + 1, any_simplex(space.space, n + 1, random))
            loop = space.multiply(n, loop, random.choice([letter, space.inverse(n, letter)]))
        return loop
    if isinstance(space, WithCell):
        if n >= space.dimension and random.random() < 0.4:
            return mask_of(random.sample(range(n), n - space.dimension)), space.cell
        return any_simplex(space.space, n, random)
    if isinstance(space, Suspension):
        x = any_simplex(space.space, n - 1, random) if n else None
        return space.point(n) if not n or x == space.space.point(n - 1) else x
    if isinstance(space, Pushout):
        tag = random.randrange(3)
        mask, x = any_simplex(space.pieces[tag], n, random)
        if not tag and x.parts[3] != 3:
            return any_simplex(space, n, random)
        return mask, PushoutCell(tag, x)
    return tuple(random.choice(space.all_simplices(n)))


def sample(space, n, seed=0, size=4):
    random = Random(seed)
    found = (any_simplex(space, n, random) for _ in range(40))
    return list(dict.fromkeys(x for mask, x in found if not mask))[:size]


def cover(space, *degrees):
    for n in degrees:
        space = kz.total_space(kz.whitehead_twisting(kz.fundamental_class(space, n)))
    return space


def loops_with_cell():
    loops = L(S(3))
    return kz.attach_cell(loops, "cell", [(0, Loop((0, "S3", 2)))] + [loops.point(2)] * 3)


# Each space, with the dimension up to which it is sampled.
SPACES = {
    "moore": (lambda: M(11, 2), 4),
    "projective": (lambda: P(3, 7), 7),
    "product": (lambda: kz.cartesian_product(K(0, 1), M(4, 1)), 4),
    "K(Z,1)": (lambda: K(0, 1), 4),
    "K(Z/5,1)": (lambda: K(5, 1), 4),
    "K(S3,1)": (lambda: K(kz.symmetric_group(3), 1), 4),
    "K(A5,1)": (lambda: K(kz.alternating_group(5), 1), 2),
    "K(Z,2)": (lambda: K(0, 2), 4),
    "K(Z/3,2)": (lambda: K(3, 2), 4),
    "K(Z/2,3)": (lambda: K(2, 3), 4),
    "K(Z+Z/4,2)": (lambda: K([0, 4], 2), 3),
    "loops on S2": (lambda: L(S(2)), 3),
    "loops on RP/RP1": (lambda: L(P(2)), 3),
    "loops on a product": (lambda: L(kz.cartesian_product(S(2), M(2, 2))), 3),
    "loops on K(Z,2)": (lambda: L(K(0, 2)), 2),
    "double loops": (lambda: L(P(3), 2), 2),
    "loops with a cell": (loops_with_cell, 3),
    "loops on loops with a cell": (lambda: L(loops_with_cell()), 2),
    "B of loops": (lambda: B(L(P(2))), 4),
    "suspended loops": (lambda: kz.suspension(L(S(2))), 4),
    "suspended wedge": (lambda: kz.suspension(kz.wedge(K(0, 1), S(2))), 4),
    "hopf": (lambda: kz.total_space(kz.hopf_twisting(3)), 4),
    "tower": (lambda: cover(M(2, 2), 2, 3), 3),
    "universal bundle": (lambda: kz.total_space(kz.universal_twisting(K(3, 1))), 3),
    "paths": (lambda: L(P(2)).paths, 3),
    "join": (lambda: kz.join(K(0, 1), K(0, 1)), 4),
    "smash": (lambda: kz.smash_product(K(0, 1), S(2)), 4),
}


@pytest.mark.parametrize("name", SPACES)
def test_simplicial_identities_and_reduction_laws(name):
    build, top = SPACES[name]
    space = build()
    chains = []
    for n in range(top + 1):
        simplices = sample(space, n)
        space.check_faces(n, simplices)
        chains += [kz.Chain(n, {x: 1}) for x in simplices]
    assert len(chains) > 2
    assert space.effective_homology.verify(top, chains) >= len(chains)
    for n in range(top + 1):
        group = space.homology(n)
        for k, cycle in enumerate(group.generators):
            assert group.coordinates(cycle) == [int(i == k) for i in range(len(group.orders))]


@pytest.mark.parametrize("name", [name for name in SPACES if name.startswith(("K(Z", "loops on"))])
def test_groups_and_their_fillers(name):
    group, random, n = SPACES[name][0](), Random(1), 3
    for _ in range(3):
        x, y, z = (any_simplex(group, n, random) for _ in range(3))
        xy = group.multiply(n, x, y)
        assert group.multiply(n, xy, z) == group.multiply(n, x, group.multiply(n, y, z))
        assert group.multiply(n, x, group.inverse(n, x)) == group.point(n)
        for i in range(n + 1):
            assert group.faces[n][xy][i] == group.multiply(
                n - 1, group.faces[n][x][i], group.faces[n][y][i]
            )
            lifted = (degenerate(1 << i, simplex) for simplex in (x, y))
            assert group.multiply(n + 1, *lifted) == degenerate(1 << i, xy)
        assert_fills(group, n, x)


def assert_fills(space, n, simplex):
    for missing in range(n + 1):
        horn = [face for i, face in enumerate(space.faces[n][simplex]) if i != missing]
        filled = space.faces[n][space.fill_horn(missing, n, horn)]
        assert [face for i, face in enumerate(filled) if i != missing] == horn


def test_a_total_space_over_a_kan_set_is_one():
    total = kz.total_space(kz.universal_twisting(K(0, 1)))
    for x in sample(total, 3):
        assert_fills(total, 3, (0, x))


def test_contractions():
    paths, group = L(P(2)).paths, L(S(2))
    for h in (paths.contraction, universal_contraction(group)):
        total = h.source
        for n in (1, 2, 3):
            for x in sample(total, n):
                assert (total.d @ h + h @ total.d)(n, x) == kz.Chain(n, {x: 1})


@pytest.mark.parametrize("space", [S(3), K(0, 2), M(4, 2)], ids=str)
def test_whitehead_twistings_satisfy_the_identities(space):
    degree = next(n for n in (2, 3) if space.homology(n))
    twist = kz.whitehead_twisting(kz.fundamental_class(space, degree))
    checked = kz.TwistingOperator(space, twist.group, twist.on_simplex)
    for n in range(1, 6):
        for x in sample(space, n):
            assert checked(n, (0, x)) == twist(n, (0, x))


def test_a_false_twisting_operator_is_refused():
    circle = K(0, 1)
    twist = kz.TwistingOperator(P(2), circle, lambda n, x: (0, (1,) * (n - 1)))
    with pytest.raises(kz.HypothesisError, match="not a twisting operator"):
        kz.total_space(twist).homology(3)


def test_the_field_is_alexander_whitney_and_the_shuffle_map():
    delta = kz.standard_simplex(3)
    reduction = kz.cartesian_product(delta, delta).eilenberg_zilber
    for n in range(4):
        for x in delta.basis(n):
            assert reduction.f(n, pair((0, x), (0, x))[1]) == delta.diagonal(n, x)
    shuffled = reduction.g(4, kz.Tensor(2, 7, 2, 14))
    for a in combinations(range(4), 2):
        b = [i for i in range(4) if i not in a]
        cell = pair((mask_of(a), 7), (mask_of(b), 14))[1]
        assert shuffled[cell] == (-1) ** sum(i < j for i in a for j in b)
