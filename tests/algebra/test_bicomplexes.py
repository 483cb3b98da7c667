"""Bicomplexes, against cones, theorems and the laws of reductions."""

import pytest

import kenzopy as kz
from kenzopy.algebra.bicomplexes import Bicomplex
from kenzopy.algebra.homologous import generate_alike, same_class_up_to_sign
from kenzopy.errors import HypothesisError, InputError
from kenzopy.simplicial.cylinders import open_cylinder


def test_two_columns_are_a_cone():
    for space in kz.moore_space(4, 2), kz.eilenberg_maclane_space(0, 2):
        total, cone = Bicomplex.from_maps([6 * space.identity]), kz.cone(6 * space.identity)
        assert [total.homology(n) for n in range(6)] == [cone.homology(n) for n in range(6)]


def test_infinite_columns_give_a_reduction_and_a_spectral_sequence():
    circle = kz.eilenberg_maclane_space(0, 1)
    total = Bicomplex.from_maps([4 * circle.identity, 0 * circle.identity, 3 * circle.identity])
    cells = [kz.Chain(p + 2, {(p, 2, (3, -2)): 1}) for p in range(4)]
    assert total.effective_homology.verify(4, cells)
    assert [total.homology(n).orders for n in range(5)] == [(4,), (4,), (3,), (3,), ()]
    sequence = kz.SpectralSequence(total.filtered(total.column))
    assert [sequence.group(r, 2, 1).orders for r in (1, 2)] == [(0,), (3,)]
    assert not total.d(total.homology(3).generators[0])


def test_differentials_that_commute_are_refused():
    def twice(p, q, x):
        return {x: 2}

    with pytest.raises(HypothesisError, match="d d is not zero"):
        Bicomplex(lambda p, q: ["c"] * (p < 2 and q < 2), twice, twice).homology(1)
    one = kz.sphere(2).identity
    with pytest.raises(HypothesisError, match="d d is not zero"):
        Bicomplex.from_maps([one, one]).homology(1)
    circle = kz.eilenberg_maclane_space(0, 1).identity
    with pytest.raises(HypothesisError, match="d d is not zero"):
        Bicomplex.from_maps([circle, circle]).homology(1)
    with pytest.raises(InputError, match="source of map 1"):
        Bicomplex.from_maps([one, kz.sphere(3).identity])


def test_an_open_cylinder_has_the_homology_one_degree_higher():
    inside = open_cylinder(kz.moore_space(2, 1))
    assert inside.effective_homology.verify(3)
    assert [inside.own_homology.group(n).orders for n in range(4)] == [(), (0,), (2,), ()]


def test_cycles_that_say_the_same():
    space = kz.direct_sum(kz.moore_space(4, 2), kz.direct_sum(kz.moore_space(3, 2), kz.sphere(2)))
    torsion, free = space.homology(2).generators
    assert same_class_up_to_sign(space, free, 12 * torsion - free)
    assert not same_class_up_to_sign(space, free, free + torsion)
    assert not same_class_up_to_sign(space, 12 * torsion, 24 * torsion)
    assert generate_alike(space, [torsion, free], [3 * torsion, 4 * torsion, torsion - free])
    for wrong in [2 * torsion, free], [torsion, 2 * free], [torsion + free, free], [free]:
        assert not generate_alike(space, [torsion, free], wrong)
