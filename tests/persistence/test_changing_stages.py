"""Stages that are set after a field or an order was made, and inputs of some size."""

from math import prod
from random import Random

import kenzopy as kz


def test_a_field_does_not_vouch_for_stages_that_came_later():
    circle = kz.simplicial_complex([(0, 1), (1, 2), (0, 2)])
    field = kz.vector_field(circle)
    circle.filtration = lambda n, x: 1 + 3 * n
    circle.effective_homology = field.reduction()
    assert str(circle.persistent_group(1, 2, 0)) == "Z^3"


def test_an_order_that_is_stated_again_uses_the_new_stages():
    loops = kz.loop_space(kz.sphere_wedge(3, 7))
    for stage in (1, 5):
        loops.filtration = lambda n, x, stage=stage: stage
        loops.effective_homology.order = 0
    assert str(loops.persistent_group(2, 3, 2)) == "0"
    assert str(loops.persistent_group(5, 5, 2)) == "Z"


def test_entries_stay_small_when_a_dense_matrix_enters_column_by_column():
    random = Random(0)
    matrix = [[random.randint(-9, 9) for _ in range(40)] for _ in range(40)]
    complex = kz.chain_complex_from_matrices([matrix], [[0] * 40, range(1, 41)])
    bars = complex.barcode().bars(0)
    (order,) = {prod(bar.order for bar in bars if bar.order), prod(complex.homology(0).orders)}
    assert order > 10**40
    assert max(abs(k) for bar in bars for k in bar.cycle().values()) < order**3


def test_a_large_mesh_reduces_to_its_homology():
    size = 24
    corners = [[(0, 0), (0, 1), (1, 1)], [(0, 0), (1, 0), (1, 1)]]
    torus = kz.simplicial_complex(
        [((i + a) % size, (j + b) % size) for a, b in triangle]
        for i in range(size)
        for j in range(size)
        for triangle in corners
    )
    assert [len(torus.effective_complex.basis(n)) for n in range(3)] == [1, 2, 1]
    assert torus.effective_homology.verify()
    a, b = torus.cohomology(1).generators
    assert (a * b).coordinates in ([1], [-1])
