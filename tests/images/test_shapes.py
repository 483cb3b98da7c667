"""Tight cycles and regions, against plain matrix reduction and scipy's labelling."""

import pickle
from math import inf

import networkx
import numpy as np
import pytest
from picture_checks import WOUND, check_cycles, random_picture, seeded, variation
from scipy import ndimage

import kenzopy as kz
from kenzopy.errors import InputError, NoRegionError

PRIME = 32003


def reduced(chain, number, p, owners, before):
    """What is left of a chain modulo p and the columns from before a time."""
    column = {number[cell]: k % p for cell, k in chain.items() if k % p}
    while column and (row := max(column)) in owners and owners[row][0] < before:
        owner = owners[row][1]
        factor = column[row] * pow(owner[row], -1, p)
        for k, value in owner.items():
            column[k] = (column.get(k, 0) - factor * value) % p
        column = {k: value for k, value in column.items() if value}
    return column


def verify(picture, prime=0):
    """Add each tight cycle to the plain boundary matrix, and find when it is born and dies.

    Reduced by the boundaries from before the death, the cycles of equal bars end in distinct cells
    of the birth's stage. With those of the death's stage too, they vanish.
    """
    p, filtration, barcode = prime or PRIME, picture.filtration, picture.barcode(prime)
    for n in barcode.degrees[1:]:
        rows = sorted(picture.basis(n), key=lambda cell: filtration.entry(n, cell))
        number = {cell: k for k, cell in enumerate(rows)}
        owners = {}
        for time, cell in sorted((filtration.entry(n + 1, x), x) for x in picture.basis(n + 1)):
            if column := reduced(picture.boundary(n + 1, cell), number, p, owners, inf):
                owners[max(column)] = time, column
        equal = {}
        for bar in barcode.bars(n):
            cycle = bar.cycle(tight=True)
            birth, death = filtration.time(bar.birth), filtration.time(bar.death)
            assert not any(k % prime if prime else k for k in picture.d(cycle).values())
            assert max(filtration.entry(n, cell) for cell in cycle) == birth
            assert death == inf or not reduced(cycle, number, p, owners, np.nextafter(death, inf))
            known = equal.setdefault((birth, death), dict(owners))
            rest = reduced(cycle, number, p, known, death)
            assert rest and filtration.entry(n, rows[max(rest)]) == birth
            known[max(rest)] = -inf, rest


def random_case(seed, dimension, longest):
    random = seeded(seed, dimension)
    values, options = random_picture(random, dimension, longest)
    options |= {
        "channel_axis": "none",
        "mask": values == inf,
        "filtration": str(random.choice(["sublevel", "superlevel"])),
        "cells": str(random.choice(["cubical", "cubical", "simplicial"])),
    }
    return kz.image(np.where(values == inf, 0, values), **options)


def pieces(picture, cycle):
    faces = ((cell, face) for cell in cycle for face in picture.boundary(cycle.degree, cell))
    return networkx.number_connected_components(networkx.Graph(faces))


@pytest.mark.parametrize(
    "dimension, longest, count", [(1, 6, 5), (2, 12, 60), (3, 6, 30), (4, 3, 3)]
)
def test_tight_cycles_are_born_and_die_with_their_bars(compiled, dimension, longest, count):
    for seed in range(count):
        verify(random_case(seed, dimension, longest), [0, 0, 2, 3][seed % 4])


def test_the_interpreter_gives_them_too(interpreted):
    for seed in range(6):
        verify(random_case(seed, 2, 7))
        verify(random_case(seed, 3, 3))


@pytest.mark.parametrize("seed", range(5))
def test_tight_cycles_generate_over_z_with_torsion(compiled, seed):
    picture = kz.image(variation(seeded(seed)) if seed else WOUND, filtration="sublevel")
    assert seed or any(bar.order for bar in picture.barcode())
    check_cycles(picture, tight=True)
    verify(picture, 2)


@pytest.mark.parametrize("construction", ["top", "vertex"])
@pytest.mark.parametrize("shape", [(70, 70), (16, 16, 16)])
def test_tight_cycles_are_short_and_in_one_piece(compiled, shape, construction):
    values = ndimage.gaussian_filter(seeded(1).random(shape), 0.8)
    picture = kz.image(values, filtration="sublevel", construction=construction)
    for degree in range(1, len(shape)):
        bars = picture.barcode().longest(20, degree)
        usual, tight = ([bar.cycle(tight=flag) for bar in bars] for flag in (False, True))
        assert all(len(short) <= len(long) for short, long in zip(tight, usual))
        assert sum(map(len, tight)) < 0.9 * sum(map(len, usual))
        assert sum(pieces(picture, cycle) for cycle in tight) <= 1.1 * len(bars)
        assert usual == [bar.cycle() for bar in bars]


@pytest.mark.parametrize("construction", ["top", "vertex"])
@pytest.mark.parametrize("shape", [(18, 18), (9, 9, 9)])
@pytest.mark.parametrize("direction", [1, -1])
def test_regions_are_the_components_that_scipy_finds(compiled, shape, construction, direction):
    top = len(shape)
    along, every = (ndimage.generate_binary_structure(top, k) for k in (1, top))
    early, late = (every, along) if construction == "top" else (along, every)
    times = seeded(top).permutation(np.prod(shape)).reshape(shape)
    filtration = "sublevel" if direction > 0 else "superlevel"
    bars = kz.image(direction * times, filtration=filtration, construction=construction).barcode()
    for bar in bars.bars(0):
        labels = ndimage.label(times < direction * bar.death, early)[0]
        assert (bar.region() == (labels == labels[bar.birth_pixel])).all()
    assert bars.bars(top - 1)
    for bar in bars.bars(top - 1):
        labels = ndimage.label(times > direction * bar.birth, late)[0]
        rest = ndimage.label(labels != labels[bar.death_pixel], early)[0]
        frame = np.pad(np.zeros(np.array(shape) - 2, bool), 1, constant_values=True)
        outside = set(rest[frame | (times > direction * bar.death)].tolist())
        assert (bar.region() == ~np.isin(rest, list(outside))).all()


@pytest.mark.parametrize("inner, is_filled", [(5, True), (9, False)])
def test_an_island_is_filled_unless_its_own_hole_is_later(inner, is_filled):
    values = np.ones((7, 7), int)
    values[1:6, 1:6], values[2:5, 2:5], values[3, 3] = 7, 1, inner
    picture = kz.image(values, filtration="sublevel")
    (moat,) = [bar for bar in picture.barcode().bars(1) if bar.death == 7]
    assert moat.region().sum() == (25 if is_filled else 16)
    assert len(moat.cycle(tight=True)) == (20 if is_filled else 24)


@pytest.mark.parametrize("construction", ["top", "vertex"])
@pytest.mark.parametrize("filtration", ["none", "rows", "columns", "radial"])
def test_each_endless_loop_of_a_sweep_has_its_own_hole(compiled, filtration, construction):
    ridges = seeded(2).random((20, 20)) < (0.55 if construction == "top" else 0.8)
    picture = kz.image(ridges, filtration=filtration, construction=construction)
    late = ndimage.generate_binary_structure(2, 1 if construction == "top" else 2)
    holes, count = ndimage.label(~np.pad(ridges, 1), late)
    labels = kz.region_labels(picture.barcode())
    inside = holes[1:-1, 1:-1] > 1
    assert len(picture.barcode().bars(1)) == count - 1 > 3
    assert len(set(zip(holes[1:-1, 1:-1][inside], labels[inside]))) == count - 1
    assert set(labels[inside]) == set(range(1, count))
    verify(picture)


def test_a_region_crosses_a_seam_and_a_loop_round_it_has_none():
    values = np.ones((5, 6), int)
    values[2, [0, 5]] = 4
    picture = kz.image(values, filtration="sublevel", periodic=[False, True])
    around, hole = picture.barcode().longest(2, 1)
    assert (hole.region() == (values == 4)).all()
    assert len(hole.cycle(tight=True)) == len(around.cycle(tight=True)) == 6
    with pytest.raises(NoRegionError, match="goes round a periodic axis"):
        around.region()
    assert (kz.region_labels(picture.barcode()) == 2 * (values == 4)).all()


@pytest.mark.parametrize("options", [{"block": 3}, {"strategy": "greedy"}, {"cells": "simplicial"}])
def test_every_route_gives_the_same_regions(options):
    values = seeded(3).permutation(81).reshape(9, 9)

    def regions(**more):
        bars = kz.image(values, filtration="sublevel", **more).barcode(min_persistence=2)
        return {bar: bar.region().tolist() for bar in bars}

    assert regions(**options) == regions()
    verify(kz.image(values // 20, filtration="sublevel", **options))


def test_bars_without_a_region_say_why():
    wound = kz.image(WOUND, filtration="sublevel").barcode()
    for bar in wound.bars(1):
        with pytest.raises(NoRegionError, match="only bars of degree 0 and of degree 2"):
            bar.region()
    with pytest.raises(NoRegionError, match="degree 1 encloses no pixels"):
        kz.region_labels(wound, 1)
    with pytest.raises(InputError, match="loaded or unpickled"):
        pickle.loads(pickle.dumps(wound))[0].region()
    abstract = kz.rips_complex([[0, 0], [0, 1], [1, 0], [1, 1]]).barcode().bars(1)[0]
    assert abstract.cycle(tight=True) == abstract.cycle()
    with pytest.raises(NoRegionError, match="only those of a picture"):
        abstract.region()


def test_an_inner_region_shows_in_the_labels():
    values = np.ones((7, 7), int)
    values[1:6, 1:6], values[2:5, 2:5], values[3, 3] = 7, 1, 5
    bars = kz.image(values, filtration="sublevel").barcode()
    assert kz.region_labels(bars)[3].tolist() == [0, 1, 1, 2, 1, 1, 0]
    assert kz.region_labels(bars, longest=1)[3].tolist() == [0, 1, 1, 1, 1, 1, 0]
