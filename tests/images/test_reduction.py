"""The kernels against the general algorithm, and the laws of what they return."""

from itertools import combinations_with_replacement
from math import inf

import numpy as np
import pytest
from picture_checks import bars, check_cycles, plain, random_picture, seeded

import kenzopy as kz
from kenzopy.images.kernels import grid

LONGEST = {1: 12, 2: 6, 3: 3, 4: 2}
SHAPES = [(d, cells) for d in LONGEST for cells in ("cubical", "simplicial")]


def pictures(dimension, cells, count):
    random = seeded(dimension, len(cells))
    for _ in range(max(2, count >> dimension - 1)):
        values, options = random_picture(random, dimension, LONGEST[dimension])
        filtration = str(random.choice(["sublevel", "superlevel"]))
        yield kz.image(values, filtration=filtration, cells=cells, **options)


@pytest.mark.parametrize(("dimension", "cells"), SHAPES)
def test_bars_and_cycles(dimension, cells, engine):
    for picture in pictures(dimension, cells, 12):
        assert bars(picture.barcode()) == bars(plain(picture).barcode())
        check_cycles(picture)
        check_cycles(picture, prime=3)


@pytest.mark.parametrize(("dimension", "cells"), SHAPES)
def test_the_field_and_its_reduction(dimension, cells, engine):
    for picture in pictures(dimension, cells, 12):
        field, stage = picture.field, picture.filtration.stage
        general = kz.VectorField(picture, field.role)
        assert field.loop() == []
        assert picture.cell_counts() == [len(picture.basis(n)) for n in picture.degrees]
        ours, theirs = field.onto_critical.bottom, general.reduction().bottom
        assert picture.critical_counts() == [len(theirs.basis(n)) for n in picture.degrees]
        for n in picture.degrees:
            assert ours.basis(n) == theirs.basis(n)
            assert all(ours.d(n, cell) == theirs.d(n, cell) for cell in ours.basis(n))
            for source, target in field.vectors(n):
                assert field.role(n + 1, target) == (kz.Status.TARGET, source)
                assert stage(n, source) == stage(n + 1, target)
        picture.effective_homology.verify()
        assert picture.effective_homology.order == 0


@pytest.mark.parametrize("shape", [(200,), (40, 50), (9, 10, 11)])
def test_the_effective_complex_is_as_small_as_the_bars_allow(shape, compiled):
    random = seeded(*shape)
    for _ in range(8):
        _, options = random_picture(random, len(shape), 1)
        values = random.integers(0, 4, shape)
        picture = kz.image(values, filtration="stages", **options)
        least = [0] * (len(shape) + 2)
        for bar in picture.barcode(2):
            least[bar.degree] += 1
            least[bar.degree + 1] += bar.death < inf
        assert [len(picture.effective_complex.basis(n)) for n in picture.degrees] == least[:-1]
        assert len(shape) > 2 or picture.critical_counts() == least[:-1]


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("filtration", ["sublevel", "superlevel"])
def test_groups_that_are_read_off_the_bars(dimension, filtration, compiled):
    random = seeded(dimension)
    values = random.choice([1, 2, 3, inf], (9 - 2 * (dimension - 1),) * dimension)
    picture = kz.image(values, filtration=filtration, periodic=[True] + [False] * (dimension - 1))
    general = plain(picture)
    stages = sorted([0, 1, 2, 2.5, 3, inf], reverse=filtration == "superlevel")
    for n in range(-1, dimension + 2):
        assert picture.homology(n) == general.homology(n)
        assert len(picture.homology(n).generators) == general.homology(n).rank
        for i, j, k in combinations_with_replacement(stages, 3):
            queries = [("persistent_group", i, j), ("triple_persistent_group", i, j, k)]
            queries += [("surviving_group", i, j), ("birth_death_group", i, None if i == k else k)]
            for name, *times in queries:
                group = getattr(picture.persistence, name)(*times, n)
                assert group == getattr(general.persistence, name)(*times, n), (name, times, n)
        assert not any(map(picture.d, picture.persistent_group(2, 2, n).generators))


def test_another_filtration_replaces_that_of_the_pixels():
    ring = kz.image([[1, 1, 1], [1, 0, 1], [1, 1, 1]])
    assert ring.persistent_group(1, 1, 1).rank == 1
    ring.filtration = lambda degree, cell: degree
    assert bars(ring.barcode()) == bars(plain(ring).barcode())
    assert ring.persistent_group(1, 1, 1).rank == 9


@pytest.mark.parametrize("shape", [(400, 500), (60, 60, 60)])
def test_threads_change_nothing(shape, monkeypatch):
    monkeypatch.setattr(grid, "_THREADED_FROM", 1 << 16)
    monkeypatch.setattr(grid, "cores", lambda: 3)
    values = seeded(2).integers(0, 9, shape)
    for options in ({}, {"construction": "vertex", "periodic": True}):
        one, three = (kz.image(values, filtration="sublevel", threads=n, **options) for n in (1, 3))
        for n in range(len(shape)):
            assert np.array_equal(one.barcode().diagram(n), three.barcode().diagram(n))
            assert np.array_equal(one.barcode().pixels(n), three.barcode().pixels(n))


def test_threads_are_for_large_pictures_and_real_cores(monkeypatch):
    monkeypatch.setattr(grid, "cores", lambda: 3)
    grids = (grid.Grid((n, n), np.uint16, False, (False, False), 8) for n in (1024, 2048))
    assert [each.threads for each in grids] == [1, 3]


def test_a_long_path_needs_no_recursion():
    line = kz.image(np.ones((1, 3000)))
    assert len(line.effective_homology.right.h(0, (2, 6000))) > 2000


def test_a_stage_has_the_cells_of_its_picture():
    for cells in ("cubical", "simplicial"):
        assert kz.image([[1, 2]], filtration="sublevel", cells=cells).stage(1).cells == cells
