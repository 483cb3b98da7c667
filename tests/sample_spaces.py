"""Spaces that several test files use."""

from itertools import combinations
from random import Random

import numpy as np

import kenzopy as kz

PLANE = [(0, k + 1, (k + 1) % 5 + 1) for k in range(5)]
PLANE += [(k + 1, (k + 1) % 5 + 1, (k + 3) % 5 + 1) for k in range(5)]


def hollow(n):
    """The boundary of the (n+1)-simplex."""
    return kz.simplicial_complex(combinations(range(n + 2), n + 1))


def k3_surface():
    """Casella and Kühnel's, on 16 vertices: two orbits under a group of order 240."""
    turn = [[1, 3, 8, 4, 9, 16, 15, 2, 14, 12, 6, 7, 13, 5, 10]]
    other = [[1, 11, 16], [2, 10, 14], [3, 12, 13], [4, 9, 15], [5, 7, 8]]
    moves, facets = (
        kz.permutation_group([turn, other]).elements,
        [(1, 2, 3, 8, 12), (1, 2, 5, 8, 14)],
    )
    return kz.simplicial_complex({frozenset(g[v - 1] for v in x) for g in moves for x in facets})


def random_complex(seed, vertices=8):
    """A complete graph with random triangles, and a few tetrahedra."""
    random, corners = Random(seed), range(vertices)
    triangles = random.sample(list(combinations(corners, 3)), random.randint(12, 30))
    solids = random.sample(list(combinations(corners, 4)), seed % 3)
    return kz.simplicial_complex([*combinations(corners, 2), *triangles, *solids])


def outside_torus_knot(p, q, size):
    t = np.linspace(0, 2 * np.pi, 40 * size)
    radius = 2 + np.cos(q * t)
    curve = np.stack([radius * np.cos(p * t), radius * np.sin(p * t), 1.5 * np.sin(q * t)])
    voxels = np.ones((size,) * 3, bool)
    voxels[tuple((size * (0.5 + curve / 7.5)).astype(int))] = False
    for axis in range(3):
        voxels &= np.roll(voxels, 1, axis)
    return voxels


def groups(space, top):
    return [space.homology(n) for n in range(top + 1)]


def by_the_general_route(compute):
    before = kz.small_models(False)
    try:
        return compute()
    finally:
        kz.small_models(before)
