"""Arrays as users bring them: any layout, type, size and content."""

import gc
import weakref
from collections import Counter
from math import inf, nan
from pathlib import Path

import numpy as np
import pytest
from picture_checks import bars, check_pixels, seeded
from PIL import Image

import kenzopy as kz
from kenzopy import progress

DATA = Path(__file__).parents[1] / "data"
VALUES = seeded(0).integers(0, 100, (5, 7))
RING = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]])


def found(values, filtration="sublevel", **options):
    return bars(kz.image(values, filtration=filtration, **options).barcode())


@pytest.mark.parametrize("filtration", ["sublevel", "superlevel", "stages"])
def test_layout_and_type_change_nothing(filtration, engine):
    right = found(VALUES.tolist(), filtration, strategy="greedy")
    types = ["u1", "i1", ">u2", "<i2", ">i4", "u8", ">i8", "f2", ">f4", ">f8", "g", object]
    forms = [VALUES.astype(kind) for kind in types]
    forms += [np.asfortranarray(VALUES), VALUES[::-1, ::-1].copy()[::-1, ::-1]]
    forms += [VALUES.repeat(2, 1)[:, ::2], tuple(VALUES), np.ma.array(VALUES)]
    for form in forms:
        picture = kz.image(form, filtration=filtration)
        assert bars(picture.barcode()) == right
        assert np.array_equal(picture.pixels, VALUES)
        check_pixels(picture)


@pytest.mark.parametrize("kind", ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8"])
def test_the_ends_of_an_integer_type_keep_every_digit(kind, engine):
    low, high = int(np.iinfo(kind).min), int(np.iinfo(kind).max)
    for a, b, c in [(low, high - 1, high), (high - 2, high - 1, high), (low, low + 1, low + 2)]:
        for values in (np.array([a, c, b], kind), [a, c, b]):
            assert found(values) == Counter([(0, a, inf, 0), (0, b, c, 0)])
        assert found(np.array([c, a, b], kind), "superlevel") == {
            (0, c, -inf, 0): 1,
            (0, b, a, 0): 1,
        }
        picture = kz.image(np.array([a, c, b], kind), filtration="sublevel")
        assert [picture.persistent_group(b, j, 0).rank for j in (b, c)] == [2, 1]
        assert kz.image(np.array([a, c, b], kind), threshold=c).enters.tolist() == [0, 1, 0]


@pytest.mark.parametrize("width", [0xFFFE, 0xFFFF, 2**24 - 1, 2**24 + 1, 2**53 - 1, 2**53 + 1])
def test_ranges_at_the_limits_of_the_key_types(width):
    top = width - 7
    assert found([-7, top, top - 1]) == Counter([(0, -7, inf, 0), (0, top - 1, top, 0)])


def test_infinite_and_masked_pixels_never_enter(engine):
    hole = Counter([(0, 1, inf, 0), (1, 1, inf, 0)])
    assert found(np.where(RING, 1, inf)) == hole
    assert found(np.where(RING, 1, nan), mask=1 - RING) == hole
    assert found(np.ma.masked_invalid(np.where(RING, 1, nan))) == hole
    assert found(np.where(RING, 1, inf), "none") == hole
    assert found(np.where(RING, 1, 7), "none", mask=RING == 0) == hole
    for never in (inf, -inf):
        assert found(np.where(RING, 1, never), "superlevel") == {(n, 1, -inf, 0): 1 for n in (0, 1)}
    assert found([-inf, 0.0, -0.0, -1]) == Counter([(0, -inf, inf, 0), (0, -1, 0, 0)])


@pytest.mark.parametrize(
    "shape", [(0,), (0, 3), (2, 0, 2), (1,), (1, 1), (1, 5), (4, 1, 1), (3, 3)]
)
@pytest.mark.parametrize("construction", ["top", "vertex"])
@pytest.mark.parametrize("cells", ["cubical", "simplicial"])
def test_every_query_on_thin_constant_and_empty_pictures(shape, construction, cells, engine):
    for fill, filtration in [(0, "none"), (1, "rows"), (2.5, "superlevel"), (inf, "sublevel")]:
        options = {"filtration": filtration, "construction": construction, "cells": cells}
        picture = kz.image(np.full(shape, fill), **options)
        points = int(0 not in shape and fill not in (0, inf))
        assert picture.critical_counts() == [points] + [0] * len(shape)
        assert picture.cell_counts() == [len(picture.basis(n)) for n in picture.degrees]
        assert [len(bar.cycle()) for bar in picture.barcode()] == [1] * points
        assert picture.barcode().diagram(1).shape == (0, 2)
        assert picture.barcode().pixels(0)[0].shape == (points, len(shape))
        assert picture.homology(0).rank == picture.persistent_group(2, 2, 0).rank == points
        assert picture.stages.shape == shape
        picture.effective_homology.verify()
        torus = kz.image(np.full(shape, fill), periodic=True, **options)
        assert torus.homology(1).rank == points * len(shape)
        assert torus.cell_counts() == [len(torus.basis(n)) for n in torus.degrees]


def test_connectivity():
    assert kz.image(np.eye(3)).homology(0).rank == 1
    assert kz.image(np.eye(3), construction="vertex").homology(0).rank == 3


def test_the_foreground():
    def enters(values, **options):
        return kz.image(values, **options).enters.tolist()

    assert enters([0, 255]) == enters([False, True]) == enters([0, -3]) == [False, True]
    assert enters([0, 255], foreground="low") == enters([0, -3], foreground="high") == [True, False]
    assert enters([1, 2, 3], threshold=2) == enters([1, 2, 3], threshold=1.5) == [False, True, True]
    assert enters([1, 2, 3], threshold=2, foreground="low") == [True, False, False]
    assert enters(np.uint8([0, 255]), threshold=300) == [False, False]
    assert enters([False, True], threshold=-(10**30)) == enters([0, 1], threshold=-inf) == [1, 1]
    file = DATA / "variants" / "grey8.png"
    assert (kz.image(file).enters.sum(), kz.image(file, foreground="high").enters.sum()) == (
        190,
        310,
    )
    assert not kz.image(file, mask=file).enters.any()


def test_cells_say_where_they_are():
    square = kz.image([[0, 0], [0, 1]])
    assert square.basis(2) == ((3, 3),)
    assert square.vertices(2, (3, 3)) == [(0.5, 0.5), (1.5, 0.5), (1.5, 1.5), (0.5, 1.5)]
    triangles = kz.image([[0, 1]], cells="simplicial")
    assert triangles.basis(2) == (((0, 1), (0, 2), (1, 2)), ((0, 1), (1, 1), (1, 2)))
    assert triangles.vertices(1, ((0, 1), (1, 2))) == [(-0.5, 0.5), (0.5, 1.5)]
    assert kz.image([[1, 1]], construction="vertex").vertices(1, (0, 1)) == [(0, 0), (0, 1)]
    for picture, degree, cell in [
        (square, 2, (1, 1)),
        (square, 1, (3, 3)),
        (square, 0, (-2, 40)),
        (square, 0, "corner"),
        (triangles, 1, ((0, 2), (1, 1))),
        (triangles, 1, (0, 1)),
    ]:
        with pytest.raises(kz.InputError, match="is not a cell of degree"):
            picture.d(degree, cell)


@pytest.mark.parametrize("kind", [int, float])
def test_a_picture_keeps_its_own_pixels(kind):
    values = VALUES.astype(kind)
    picture = kz.image(values, filtration="sublevel")
    values[:] = 0
    assert np.array_equal(picture.pixels, VALUES)
    assert bars(picture.barcode()) == found(VALUES)


def test_a_picture_is_freed_without_the_collector():
    gc.disable()
    try:
        picture = kz.image(VALUES, filtration="sublevel")
        picture.barcode().diagram(1)
        grid = weakref.ref(picture._grid)
        del picture
        assert grid() is None
    finally:
        gc.enable()


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ([[1, nan]], {"filtration": "sublevel"}, r"pixel \(0, 1\) is NaN"),
        ([[1, 2], [3]], {}, r"entry \[0\] has length 2 and entry \[1\] has length 1"),
        ([[1, "x"]], {}, r"holds 'x' at \(0, 1\)"),
        ([[1, None]], {}, r"holds None at \(0, 1\)"),
        ([2**70 + 1, 0], {}, "no 64-bit type"),
        ([2**53 + 1, 0.5], {}, "no 64-bit type"),
        (np.ones(2, complex), {}, "real numbers"),
        (7, {}, "not 7"),
        (None, {}, "not None"),
        ([1, 2, 3], {}, "give a threshold"),
        ([1, -2], {"filtration": "stages"}, r"pixel \(1,\) has the stage -2"),
        ([1.5], {"filtration": "stages"}, "whole numbers"),
        (RING, {"filtration": "row"}, 'filtration is "none", "rows"'),
        (RING, {"cells": "triangles"}, "cells is"),
        (RING, {"construction": "V"}, "construction is"),
        (RING, {"strategy": "best"}, "strategy is"),
        (RING, {"foreground": "dark"}, "foreground is"),
        (RING, {"steps": 0}, "steps must be"),
        (RING, {"threads": 1.5}, "threads must be"),
        (RING, {"threshold": nan}, "threshold must be a number"),
        (RING, {"filtration": "sublevel", "threshold": 1}, "takes no threshold"),
        (RING, {"periodic": [True]}, "each of the 2 axes"),
        (RING, {"periodic": "no"}, "each of the 2 axes"),
        (RING, {"mask": [1, 0, 0]}, r"mask has the shape \(3,\)"),
        ([DATA / "paper/stage2.pbm", DATA / "paper/stage1.pbm"], {}, "not nested: the pixel"),
        ([DATA / "paper/stage1.pbm", DATA / "variants/raw.pbm"], {}, "differ in shape"),
        ([DATA / "paper/stage1.pbm"], {"filtration": "rows"}, "for a list of files"),
        (DATA / "missing.png", {}, "cannot read"),
    ],
)
def test_bad_input_names_its_cause(source, options, message):
    with pytest.raises(kz.InputError, match=message):
        kz.image(source, **options)


@pytest.mark.parametrize("shape", [(10**6, 10**6), (700, 700, 700), (1,) * 7])
def test_a_picture_past_the_limits_of_one_grid_is_refused_before_any_work(shape):
    with pytest.raises(kz.LimitError, match=r"limit of 2\^31 cells|at most 6 axes"):
        kz.image(np.broadcast_to(np.uint8(1), shape), filtration="sublevel").critical_counts()


@pytest.mark.parametrize("first", [2**62, -(2**63), 2**64 - 10])
def test_the_longest_bars_among_64_bit_stages(first):
    signal = [first + step for step in (0, 9, 7, 9, 1, 9, 8)]
    barcode = kz.image(signal, filtration="sublevel").barcode()
    assert [bar.length for bar in barcode.longest(2)] == [inf, 8]
    signal = [first + step for step in (0, 2, 1, 9, 3)]
    barcode = kz.image(signal, filtration="sublevel").barcode()
    assert [bar.length for bar in barcode.longest(2)] == [inf, 6]


def test_a_default_threshold_that_splits_nothing_is_remarked_on(tmp_path, monkeypatch):
    notices = []
    monkeypatch.setattr(progress, "notice_listeners", [notices.append])
    for name, samples in (("labels", "0 1 0"), ("ink", "0 255 0"), ("blank", "9 9 9")):
        (tmp_path / name).write_text(f"P2 3 1 255 {samples}")
        kz.image(tmp_path / name)
    kz.image(tmp_path / "labels", threshold=1)
    assert len(notices) == 1 and "from 0 to 1, all on one side" in notices[0]


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA"])
def test_a_pillow_image_is_read_as_its_file_would_be(mode):
    ring = np.uint8([[0, 0, 0], [0, 255, 0], [0, 0, 0]])
    drawn = Image.fromarray(ring).convert("RGB").convert(mode)
    assert kz.image(drawn).pixels.tolist() == ring.tolist()
    assert kz.image(drawn).homology(1).rank == 1
    assert kz.image(np.ones((3, 3)), mask=drawn).enters.tolist() == (ring > 0).tolist()


def test_a_negative_number_of_bars_is_refused():
    with pytest.raises(kz.InputError, match="0 or more"):
        kz.image([1, 0, 1]).barcode().longest(-1)
