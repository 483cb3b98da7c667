"""Extensions and resolutions, against the general route and known groups."""

import pickle
from itertools import product
from random import Random

import pytest

import kenzopy as kz

C, Z, S3 = kz.cyclic_group, kz.cyclic_group(0), kz.symmetric_group(3)
PLANE = kz.direct_product(Z, Z)


def nerve(group):
    return kz.eilenberg_maclane_space(group, 1)


def homology(complex, top):
    return " | ".join(str(complex.homology(n)) for n in range(top + 1))


def random_extension(seed):
    """A multiple of a basic cocycle, plus a random coboundary."""
    random = Random(seed)
    m, (a, b) = random.choice([2, 3]), random.choices(range(3), k=2)

    def odd(p):
        return sum(p[i] > p[j] for i in range(3) for j in range(i, 3)) % 2

    quotient, basic = [
        (C(4), lambda x, y: a * ((x + y) // 4)),
        (kz.direct_product(C(m), C(m)), lambda x, y: a * x[0] * y[1] + b * ((x[1] + y[1]) // m)),
        (S3, lambda x, y: odd(x) * odd(y)),
    ][seed % 3]
    u = {x: random.randrange(m) * (x != quotient.identity) for x in quotient.elements}
    return kz.central_extension(
        C(m), quotient, lambda x, y: (basic(x, y) + u[x] + u[y] - u[quotient.multiply(x, y)]) % m
    )


def random_bars(elements, identity, seed):
    random, letters = Random(seed), [x for x in elements if x != identity]
    return [kz.Chain(n, {tuple(random.choices(letters, k=n)): 1}) for n in (1, 2, 2, 3)]


@pytest.mark.parametrize("seed", range(12))
def test_a_finite_extension_agrees_with_the_general_route(seed):
    group = random_extension(seed)
    plain = kz.Group(group.elements, group.multiply, group.inverse, group.identity)
    assert group.is_abelian == plain.is_abelian
    assert homology(group.effective_homology.effective, 3) == homology(nerve(plain), 3)
    assert group.isomorphism.verify(3, random_bars(group.elements, group.identity, seed))
    assert group.effective_homology.verify(2)


def heisenberg(x, y):
    return 6 * x[0] * y[1]


@pytest.mark.parametrize(
    ("build", "groups"),
    [
        (lambda: kz.central_extension(Z, PLANE, heisenberg), "Z | Z^2 + Z/6 | Z^2 | Z | 0"),
        (lambda: kz.central_extension(Z, C(5), lambda x, y: (x + y) // 5), "Z | Z | 0 | 0"),
        (
            lambda: kz.central_extension(PLANE, C(2), lambda x, y: (x * y, 0)),
            "Z | Z^2 | Z | 0",
        ),
        (
            lambda: kz.central_extension(
                C(7), kz.direct_product(C(7), C(7)), lambda x, y: x[0] * y[1] % 7
            ),
            "Z | Z/7 + Z/7 | Z/7 + Z/7 | (Z/7)^4",
        ),
        (lambda: kz.direct_product(S3, Z), "Z | Z + Z/2 | Z/2 | Z/6"),
        (lambda: kz.direct_product(PLANE, Z), "Z | Z^3 | Z^3 | Z | 0"),
        (lambda: kz.direct_product(C(6000), C(4)), "Z | Z/4 + Z/6000 | Z/4"),
        (lambda: kz.direct_product(C(1), Z), "Z | Z | 0"),
    ],
)
def test_large_groups_take_the_route_unasked(build, groups):
    space, top = nerve(build()), groups.count("|")
    assert homology(space, top) == homology(space.effective_complex, top) == groups
    assert not any(map(space.d, space.homology(2).generators))


def test_an_extension_of_an_extension():
    """With [x, y] = z and [x, z] = w, K(G,1) is the filiform nilmanifold of dimension 4."""
    base = kz.central_extension(Z, PLANE, lambda g, h: g[0] * h[1])

    def cocycle(g, h):
        return g[1][0] * h[0] + g[1][0] * (g[1][0] - 1) // 2 * h[1][1]

    group = kz.central_extension(Z, base, cocycle)
    assert [nerve(group).homology(n).rank for n in range(6)] == [1, 2, 2, 2, 1, 0]


def test_an_infinite_extension_is_a_space_like_any_other():
    group = kz.central_extension(Z, PLANE, heisenberg)
    elements = [(a, (b, c)) for a, b, c in product(range(-1, 2), repeat=3)]
    assert nerve(group).effective_homology.verify(2, random_bars(elements, group.identity, 0))
    assert not group.is_abelian and not kz.homotopy_group(nerve(group), 2)
    assert str(pickle.loads(pickle.dumps(nerve(group))).homology(1)) == "Z^2 + Z/6"
    abelian = kz.central_extension(Z, Z, lambda x, y: 2 * x * y)
    assert homology(kz.eilenberg_maclane_space(abelian, 2), 4) == "Z | 0 | Z^2 | 0 | Z^3"


@pytest.mark.parametrize(
    ("centre", "quotient", "cocycle", "message"),
    [
        (C(3), C(3), lambda x, y: int(x == y == 1), "not a cocycle"),
        (Z, Z, lambda x, y: x * x * y, "not a cocycle"),
        (C(2), C(2), lambda x, y: 1, "normalised"),
        (C(2), C(3), lambda x, y: x * y, "gives 2, which is not an element"),
        (C(2), C(2), lambda x, y: [0], "not an element"),
        (S3, C(2), lambda x, y: S3.identity, "is abelian"),
    ],
)
def test_a_wrong_cocycle_is_refused(centre, quotient, cocycle, message):
    with pytest.raises(kz.KenzopyError, match=message):
        kz.central_extension(centre, quotient, cocycle)


def test_a_cocycle_that_fails_far_out_is_refused_where_it_is_used():
    group = kz.central_extension(Z, Z, lambda x, y: int(x == y == 100))
    with pytest.raises(kz.HypothesisError, match="not a cocycle"):
        group.twisting(3, (0, (1, 99, 100)))


@pytest.mark.parametrize("resolve", [kz.free_resolution, kz.bar_resolution])
@pytest.mark.parametrize("group", [C(1), C(2), C(5), S3, kz.direct_product(C(2), C(2))], ids=str)
def test_resolutions_of_finite_groups(resolve, group):
    resolution = resolve(group)
    assert resolution.verify(3)
    equivalence = kz.resolution_equivalence(resolution)
    assert homology(equivalence.effective, 3) == homology(nerve(group), 3)
    bars = random_bars(group.elements, group.identity, 1) if group.generators else []
    assert equivalence.verify(2, bars)


def klein_resolution(twist=1):
    """The plane, tiled for the group of the pairs (i, j) = aⁱ bʲ with b a = a⁻¹ b."""
    group = kz.Group(
        None,
        lambda g, h: (g[0] + (-1) ** (g[1] % 2) * h[0], g[1] + h[1]),
        lambda g: (-((-1) ** (g[1] % 2)) * g[0], -g[1]),
        (0, 0),
    )
    faces = {
        "a": {((0, 0), "v"): -1, ((1, 0), "v"): 1},
        "b": {((0, 0), "v"): -1, ((0, 1), "v"): 1},
        "f": {((0, 0), "a"): 1, ((1, 1), "a"): twist, ((0, 0), "b"): -1, ((1, 0), "b"): 1},
    }
    cells = kz.GroupRingComplex(
        group, lambda n, x: faces[x], lambda n: {0: "v", 1: "ab", 2: "f"}.get(n, "")
    )

    def role(n, cell):
        """Everything flows to the row j = 0, and along it to the origin."""
        (i, j), x = cell
        vertical, low = ((i, j - (j > 0)), "b"), j - (j > 0)
        if x == "v" and (i or j):
            return kz.Status.SOURCE, vertical if j else ((i - (i > 0), 0), "a")
        if x == "a" and j:
            left = i - j % 2
            return kz.Status.SOURCE, ((left + low % 2, low), "f")
        return (kz.Status.CRITICAL if x == "v" else kz.Status.TARGET), None

    field = kz.VectorField(cells, role, trusted=True)
    return cells, field.reduction(basis=lambda n: [((0, 0), "v")] * (n == 0))


def test_a_resolution_gives_an_infinite_group_its_homology():
    cells, resolution = klein_resolution()
    space = nerve(cells.group)
    space.effective_homology = kz.resolution_equivalence(resolution)
    assert homology(space, 3) == "Z | Z + Z/2 | 0 | 0"
    elements = list(product(range(-2, 3), repeat=2))
    assert space.effective_homology.verify(2, random_bars(elements, (0, 0), 2))
    assert homology(nerve(kz.direct_product(cells.group, Z)), 2) == "Z | Z^2 + Z/2 | Z + Z/2"
    assert kz.resolution_equivalence(kz.free_resolution(Z)).verify(
        2, random_bars(range(-4, 5), 0, 3)
    )


def test_what_is_no_resolution_is_refused():
    with pytest.raises(kz.HypothesisError, match="d d is not zero on 'f'"):
        klein_resolution(twist=-1)[0].coinvariants.homology(1)
    good = kz.free_resolution(C(3))
    with pytest.raises(kz.HypothesisError, match="the law"):
        kz.resolution_equivalence(kz.Reduction(good.f, good.g, 2 * good.h))
    with pytest.raises(kz.InputError, match="over a group ring"):
        kz.resolution_equivalence(kz.Reduction.trivial(kz.sphere(1)))
    with pytest.raises(kz.HypothesisError, match="only for a finite group"):
        kz.free_resolution(PLANE)
