"""Pictures with two parameters, against GUDHI on each stage and against their small complexes."""

import pickle
from itertools import pairwise, product
from pathlib import Path

import gudhi
import numpy as np
import pytest
from matplotlib.figure import Figure

import kenzopy as kz

CASES = [
    (shape, construction, periodic)
    for shape, periodic in [((7, 8), False), ((4, 4, 4), False), ((5, 6), True), ((9,), False)]
    for construction in ("top", "vertex")
]
each_case = pytest.mark.parametrize(("shape", "construction", "periodic"), CASES)


def sample(shape, construction="top", periodic=False, levels=3):
    f, g = np.random.default_rng(len(shape)).integers(0, levels + 1, (2, *shape))
    grid = [range(levels), range(levels + 1)]  # some pixels never enter
    return f, g, kz.bifiltration(f, g, grid, construction=construction, periodic=periodic)


def gudhi_rank(early, late, construction, periodic, degree):
    values = np.where(early, 0.0, np.where(late, 1.0, 2.0))
    cells = {"vertices" if construction == "vertex" else "top_dimensional_cells": values}
    cubes = gudhi.PeriodicCubicalComplex(**cells, periodic_dimensions=[periodic] * values.ndim)
    return sum(
        n == degree and birth == 0 and death > 1 for n, (birth, death) in cubes.persistence()
    )


@each_case
def test_ranks_are_those_of_gudhi_on_each_stage(shape, construction, periodic):
    f, g, picture = sample(shape, construction, periodic)
    for degree in range(len(shape) + 1):
        hilbert, ranks = picture.hilbert_function(degree), picture.rank_invariant(degree)
        assert hilbert.shape == (3, 4)
        for i, j, k, m in np.ndindex(ranks.shape):
            stages = (f <= i) & (g <= j), (f <= k) & (g <= m)
            expected = i <= k and j <= m and gudhi_rank(*stages, construction, periodic, degree)
            assert ranks[i, j, k, m] == expected
            assert (i, j) != (k, m) or hilbert[i, j] == expected
    for point, euler in np.ndenumerate(picture.euler_surface()):
        assert euler == sum((-1) ** n * k for n, k in enumerate(picture.stage(point).cell_counts()))


@each_case
def test_the_small_complex_has_the_groups_of_the_picture(shape, construction, periodic):
    *_, picture = sample(shape, construction, periodic)
    system = picture.multifiltration
    for start, end in [((0, 1), (1, 2)), ((1, 1), (1, 1)), ((2, 0), (2, 3)), ((1, 3), (2, 3))]:
        for n in range(len(shape) + 1):
            group, stage = system.persistent_group(start, end, n), picture.stage(start)
            assert group == picture.persistent_group(start, end, n)
            assert not any(map(stage.d, group.generators))
    unions, stages = system.on_downsets(), ([(0, 1)], [(0, 2), (1, 1)], [(1, 2), (2, 1)], [(2, 2)])
    for n in range(len(shape)):
        assert unions.term(*stages, n) == unions.on_own_cells.term(*stages, n)
        assert unions.birth_death_group(*stages, n) == unions.on_own_cells.birth_death_group(
            *stages, n
        )


def rank_mod_2(columns):
    pivots = {}
    for column in columns:
        while column and column.bit_length() in pivots:
            column ^= pivots[column.bit_length()]
        if column:
            pivots[column.bit_length()] = column
    return len(pivots)


def read_blocks(lines, count=None):
    """For each block that is listed, the point and the column of each generator."""
    sizes = list(map(int, lines[0].split()))[:count]
    rows = [line.split(";") for line in lines[1:]]
    rows = [(np.array(a.split(), float), sum(1 << int(k) for k in b.split())) for a, b in rows]
    assert len(rows) == sum(sizes)
    return [rows[stop - size : stop] for size, stop in zip(sizes, np.cumsum(sizes))]


@each_case
def test_an_export_is_a_free_complex_with_the_same_homology(
    shape, construction, periodic, tmp_path
):
    *_, picture = sample(shape, construction, periodic)
    picture.export(path := tmp_path / "small.txt")
    lines = path.read_text().splitlines()
    blocks = read_blocks(lines[2:])
    assert lines[:2] == ["scc2020", "2"]
    for upper, lower in pairwise(blocks):
        for point, column in upper:
            faces = [face for k, face in enumerate(lower) if column >> k & 1]
            assert all((early <= point).all() for early, _ in faces)
            assert not np.bitwise_xor.reduce(np.array([0] + [x for _, x in faces], object))
    for n, point in product(range(len(shape) + 1), np.ndindex(3, 4)):
        upper, own = ([x for at, x in blocks[k] if (at <= point).all()] for k in (-2 - n, -1 - n))
        betti = len(own) - rank_mod_2(own) - rank_mod_2(upper)
        assert betti == picture.hilbert_function(n, 2)[point]
    picture.export(path, "rivet", 1)
    firep = path.read_text().splitlines()
    assert firep[0] == "firep" and str(read_blocks(firep[3:], 2)) == str(blocks[-3:-1])


def test_signed_measures_add_up_to_their_invariants():
    *_, picture = sample((9, 9), "vertex")
    (points, weights), (boxes, signs) = (picture.signed_measure(0, x) for x in ("hilbert", "rank"))
    corners, steps = picture.signed_measure(invariant="euler")
    for (i, j, k, m), rank in np.ndenumerate(picture.rank_invariant(0)):
        assert weights[(points <= (i, j)).all(1)].sum() == picture.hilbert_function(0)[i, j]
        assert steps[(corners <= (i, j)).all(1)].sum() == picture.euler_surface()[i, j]
        holds = (boxes[:, :2] <= (i, j)).all(1) & (boxes[:, 2:] > (k, m)).all(1)
        assert i > k or j > m or signs[holds].sum() == rank


@pytest.mark.parametrize("direction", [(1, 1), (2, 0.5), (0, 1), (1, 0)])
def test_bars_along_a_line_count_its_stages(direction):
    f, g, picture = sample((9, 9))
    bars = picture.barcode((1, 2), direction)
    for t, n in product(np.arange(-4, 5, 0.5), (0, 1)):
        stage = (f <= 1 + t * direction[0]) & (g <= 2 + t * direction[1])
        assert bars.betti_curve(n, [t]) == gudhi_rank(stage, stage, "top", False, n)


def test_any_two_filtrations_combine():
    f, g = np.random.default_rng(0).random((2, 8, 9)).astype(np.float32)
    bright, far = kz.image(f, filtration="superlevel"), kz.image(g < 0.6, filtration="distance")
    picture = kz.bifiltration(bright, far, (5, 3), mask=g > 0.9)
    assert picture.levels[0][-1] == f[g <= 0.9].min() and picture.descending == (True, False)
    for (i, j), betti in np.ndenumerate(picture.hilbert_function(0)):
        point = picture.levels[0][i], picture.levels[1][j]
        stage = (f >= point[0]) & (far.stages <= point[1]) & (g <= 0.9)
        assert betti == gudhi_rank(stage, stage, "top", False, 0)
        assert picture.barcode(point, (-1, 1)).betti_curve(0, [0]) == betti
    copy = pickle.loads(pickle.dumps(picture))
    assert (copy.hilbert_function(1) == picture.hilbert_function(1)).all()


def test_levels_differ_where_quantiles_coincide():
    values = np.array([0] * 50 + [1, 2, 3, 4, 5] + [9] * 50)
    assert kz.bifiltration(values, values, 4).levels[0].tolist() == [0, 3, 5, 9]


def test_torsion_is_kept():
    stages = np.load(Path(__file__).parent.parent / "data/torsion3d.npy")
    whole = kz.image(stages, filtration="stages")
    (bar, *_) = (bar for bar in whole.barcode() if bar.order)
    picture = kz.bifiltration(whole, np.zeros(stages.shape))
    system, n = picture.multifiltration, bar.degree
    i = picture.levels[0].tolist().index(bar.birth)
    expected = whole.persistence.surviving_group(bar.birth, bar.birth, n)
    assert system.term(None, (i - 1, 0), (i, 0), (i, 0), n) == expected and expected.torsion


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: kz.bifiltration([1, 2], [1, 2, 3]), "one shape"),
        (lambda x: kz.bifiltration([1, 2], [1, 2], 0), "at least 1"),
        (lambda x: kz.bifiltration([1, 2], [1, 2], [1, 2, 3]), "two lists"),
        (lambda x: kz.bifiltration([1, 2], [1, 2], [[2, 1], [1]]), "must increase"),
        (lambda x: kz.bifiltration([1, 2], [1, 2], [[], [1]]), "list of numbers"),
        (lambda x: kz.bifiltration([1, np.nan], [1, 2]), "NaN"),
        (lambda x: kz.bifiltration(kz.image([1]), [1], construction="vertex"), "differ in"),
        (lambda x: x.persistent_group((1, 1), (2, 0), 0), "does not come after"),
        (lambda x: x.stage((1, "a")), "two numbers"),
        (lambda x: x.barcode((0, 0), (1, -1)), "direction"),
        (lambda x: x.signed_measure(), "need one"),
        (lambda x: x.export("file", "rivet"), "needs a degree"),
        (lambda x: kz.plot(x, kind="field"), "plotted whole"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(kz.InputError, match=message):
        call(sample((3, 3))[2])


def test_an_export_spares_the_picture(tmp_path):
    np.savetxt(path := tmp_path / "picture.txt", np.eye(3))
    before = path.read_bytes()
    with pytest.raises(kz.KenzopyError):
        kz.bifiltration(path, np.eye(3)).export(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("kind", ["hilbert", "euler", "measure", "rectangles", "stages"])
def test_plots_draw_on_given_axes(kind):
    axes = (figure := Figure()).add_subplot()
    assert kz.plot(sample((6, 7))[2], kind=kind, ax=axes) is figure
    assert axes.images or axes.collections


def test_two_channels_of_one_file(tmp_path):
    from PIL import Image

    colours = np.random.default_rng(0).integers(0, 4, (6, 7, 3), np.uint8)
    Image.fromarray(colours).save(tmp_path / "cells.png")
    read = kz.bifiltration(tmp_path / "cells.png", channels=(2, 0))
    given = kz.bifiltration(colours[..., 2], colours[..., 0])
    assert np.array_equal(read.hilbert_function(0), given.hilbert_function(0))
    with pytest.raises(kz.InputError, match="two channels"):
        kz.bifiltration(tmp_path / "cells.png")
