"""Blocks of every size give the bars of one block."""

import errno
import io
import subprocess
import sys
from collections import Counter
from itertools import combinations_with_replacement
from math import inf

import numpy as np
import pytest
from picture_checks import WOUND, bars, check_cycles, random_picture, seeded, variation

import kenzopy as kz
from kenzopy import progress
from kenzopy.compiled import jit, pools
from kenzopy.images.blocks import bars as gathering
from kenzopy.images.blocks import boxes, parts
from kenzopy.images.kernels import matrices
from kenzopy.images.readers import lazy
from kenzopy.images.staging import scenes

pytestmark = pytest.mark.usefixtures("compiled")


class Sliceable:
    """An array that can only be sliced, and that notes the largest piece taken."""

    def __init__(self, values):
        self._values, self.shape, self.dtype, self.largest = values, values.shape, values.dtype, 0

    def __getitem__(self, window):
        self.largest = max(self.largest, self._values[window].size)
        return self._values[window]


def check(values, sides, questions=({},), **options):
    """Compare with one block, and see that each bar's pixels have its stages."""
    options = {"filtration": "sublevel"} | options
    whole = kz.image(values, **options)
    levels, enters = whole.stages, whole.enters
    for side in sides:
        picture = kz.image(Sliceable(values), block=side, **options)
        for question in questions:
            found = Counter()
            for piece in picture.barcode_pieces(pixels=True, **question):
                found += bars(piece)
                for bar in piece:
                    assert enters[bar.birth_pixel] and levels[bar.birth_pixel] == bar.birth
                    assert bar.length == inf or levels[bar.death_pixel] == bar.death
            assert found == bars(whole.barcode(**question)), (side, question, options)


@pytest.mark.parametrize(
    ("dimension", "longest", "rounds"), [(1, 12, 20), (2, 8, 30), (3, 6, 12), (4, 4, 8), (5, 3, 2)]
)
def test_random_pictures(dimension, longest, rounds):
    random = seeded(dimension)
    for _ in range(rounds):
        values, options = random_picture(random, dimension, longest)
        options["filtration"] = str(random.choice(["sublevel", "superlevel"]))
        questions = [
            {"max_degree": int(random.integers(dimension))} if random.random() < 0.3 else {}
        ]
        check(values, range(1 + (dimension > 3), max(values.shape)), questions, **options)


def test_six_dimensions():
    check(seeded(0).integers(0, 9, (2, 2, 3, 2, 2, 3)).astype("u1"), [2])


def test_torsion_with_ties_masks_and_primes():
    random, with_torsion = seeded(1), 0
    for _ in range(8):
        values = variation(random)
        with_torsion += any(bar.order for bar in kz.image(values, filtration="sublevel").barcode())
        check(values, range(2, 6), [{}, {"coefficients": 2}])
    assert with_torsion > 2
    check(WOUND, [1, 2, 3], [{}, {"coefficients": "Q"}, {"coefficients": 3}], mask=WOUND == 3)


@pytest.mark.parametrize("last", [3, inf])
def test_torsion_in_four_dimensions(last):
    slab = np.where(WOUND == 3, last, WOUND)[None].astype(float)
    check(slab, [2, 3], periodic=[True, False, False, False])
    check(np.concatenate([np.ones_like(slab), slab, np.ones_like(slab)]), [2, 3])


@pytest.mark.parametrize(
    "options",
    [
        {"filtration": "none", "threshold": 4},
        {"filtration": "rows", "steps": 3, "threshold": 3, "foreground": "low"},
        {"filtration": "columns", "threshold": "otsu", "cells": "simplicial"},
        {"filtration": "stages", "upper": 6},
        {"filtration": "distance", "threshold": 4},
        {"filtration": "radial", "threshold": 2, "spacing": (1, 2, 0.5)},
        {"filtration": "height", "threshold": 2, "direction": (1, -2, 0)},
        {"filtration": "superlevel", "upper": 2, "construction": "vertex"},
    ],
    ids=lambda options: options["filtration"],
)
def test_every_filtration(options, monkeypatch):
    monkeypatch.setattr(scenes, "_TILE_PIXELS", 30)
    random = seeded(2)
    values = random.integers(0, 9, (5, 6, 7)).astype("u1")
    check(values, [2, 4], **options)
    mask = random.random(values.shape) < 0.2
    check(values, [3], mask=Sliceable(mask), periodic=[True, False, True], **options)


@pytest.mark.parametrize("mark", [0, True, 7, -2, 0.5])
@pytest.mark.parametrize("side", [None, "low", "high"])
def test_the_default_foreground_is_that_of_the_whole(mark, side, monkeypatch):
    monkeypatch.setattr(scenes, "_TILE_PIXELS", 4)
    check((seeded(3).random((6, 6)) < 0.5) * mark, [3], filtration="rows", foreground=side)


@pytest.mark.parametrize("kind", ["i1", "u2", "i4", "i8", "u8", "f2", ">f8", "g"])
def test_stages_of_every_type_stay_exact(kind):
    random, kind = seeded(4), np.dtype(kind)
    if kind.kind == "f":
        levels = np.array([-inf, -1, -0.0, 0.0, 1, 1], kind)
        levels[-1] += np.finfo(kind).eps
    else:
        low, high = np.iinfo(kind).min, np.iinfo(kind).max
        levels = np.array([low, low + 1, 9, high - 1, high], kind)
    for filtration in ("sublevel", "superlevel"):
        values = random.choice(levels, (5, 4, 4))
        whole, cut = (kz.image(values, filtration=filtration, block=b) for b in (None, 2))
        assert bars(cut.barcode()) == bars(whole.barcode())


def test_noise_on_threads_and_by_default(monkeypatch):
    values = seeded(5).random((30, 31, 32)).astype("f4")
    right = kz.image(values, filtration="sublevel").barcode()
    monkeypatch.setitem(boxes._SIDES, 3, 8)
    monkeypatch.setitem(boxes._WORTH_IT_FOR_FLOATS, 3, 1000)
    monkeypatch.setattr(gathering, "_PIECE", 500)
    pictures = [kz.image(values, filtration="sublevel", threads=n) for n in (1, 2)]
    one, two = (picture.barcode() for picture in pictures)
    assert pictures[0].in_blocks and one == right and list(one) == list(two)
    assert all(np.array_equal(one.diagram(n)[:, 0], right.diagram(n)[:, 0]) for n in range(3))
    pieces = list(kz.image(Sliceable(values), filtration="sublevel", block=8).barcode_pieces())
    assert max(map(len, pieces)) <= 500 and sum(map(bars, pieces), Counter()) == bars(right)
    assert (degrees := [piece.degrees for piece in pieces]) == sorted(degrees)


@pytest.mark.parametrize("wrap", [np.array, Sliceable])
def test_cycles_and_groups_come_with_bars_from_blocks(wrap):
    values = wrap(np.concatenate([WOUND, seeded(6).integers(1, 5, (2, 4, 4))]))
    picture, whole = (kz.image(values, filtration="sublevel", block=b) for b in (2, None))
    check_cycles(picture)
    for i, j in combinations_with_replacement(range(1, 5), 2):
        for n in range(3):
            assert picture.persistent_group(i, j, n) == whole.persistent_group(i, j, n)
    for bar in picture.barcode(min_persistence=1):
        assert max(picture.filtration.stage(bar.degree, c) for c in bar.cycle()) == bar.birth
        assert whole.stages[bar.birth_pixel] == bar.birth


@pytest.mark.parametrize("options", [{}, {"block": 2}, {"strategy": "greedy"}])
@pytest.mark.parametrize("filtration", ["sublevel", "superlevel"])
def test_a_minimum_persistence_keeps_the_longer_bars(options, filtration):
    values = np.concatenate([WOUND, seeded(7).integers(0, 6, (2, 4, 4))])
    every = kz.image(values, filtration=filtration).barcode()
    for shortest in (0, 0.5, 1, 2, 99):
        picture = kz.image(values, filtration=filtration, **options)
        found = picture.barcode(min_persistence=shortest)
        assert bars(found) == bars(bar for bar in every if bar.length > shortest)
        assert found.about["min_persistence"] == shortest and picture.barcode() == every
    for wrong in (-1, inf, float("nan"), "1"):
        with pytest.raises(kz.InputError, match="minimum persistence"):
            picture.barcode(min_persistence=wrong)


def test_a_minimum_persistence_for_an_abstract_complex():
    cells, stage = {0: ["a", "b", "c"], 1: ["ab", "ac"]}, {"a": 0, "b": 1, "c": 1, "ab": 2, "ac": 5}
    graph = kz.ChainComplex(
        lambda n, cell: {cell[1]: 1, cell[0]: -1} if n else {},
        cells.get,
        degrees=range(2),
        filtration=kz.Filtration(lambda n, cell: stage[cell]),
    )
    assert bars(graph.barcode(min_persistence=1)) == Counter([(0, 0, inf, 0), (0, 1, 5, 0)])


def test_an_array_is_read_piece_by_piece(monkeypatch):
    monkeypatch.setattr("kenzopy.images.blocks.tasks._TASK_PIXELS", 100)
    steps = []
    monkeypatch.setattr(progress, "listeners", [lambda *step: steps.append(step)])
    values = seeded(8).integers(0, 9, (12, 12, 12)).astype("u1")
    source, right = Sliceable(values), kz.image(values, filtration="sublevel").barcode()
    picture = kz.image(source, filtration="sublevel", block=4)
    assert picture.barcode() == right and source.largest == 6**3 and not picture.in_memory
    assert steps[0] == ("blocks", 0, 28) and steps[-1] == ("blocks", 28, 28)
    assert np.array_equal(picture.pixels, values)


def test_dask_arrays_and_memory_maps(tmp_path):
    dask = pytest.importorskip("dask.array")
    values = seeded(9).random((6, 7, 8))
    right = kz.image(values, filtration="sublevel").barcode()
    np.save(tmp_path / "c.npy", values)
    np.save(tmp_path / "f.npy", np.asfortranarray(values))
    maps = [np.load(tmp_path / name, mmap_mode="r") for name in ("c.npy", "f.npy")]
    for source in (dask.from_array(values, 3), *maps, maps[0][::-1]):
        picture = kz.image(source, filtration="sublevel", block=4)
        assert picture.barcode() == right and not picture.in_memory


def test_a_bad_pixel_is_named_by_its_place_in_the_whole(monkeypatch):
    monkeypatch.setattr("kenzopy.images.blocks.tasks._TASK_PIXELS", 1)
    values = np.ones((9, 9))
    values[7, 6] = np.nan
    with pytest.raises(kz.InputError, match=r"pixel \(7, 6\) is NaN"):
        kz.image(Sliceable(values), filtration="sublevel", block=2, threads=2).barcode()
    values[7, 6] = 2
    with pytest.raises(kz.InputError, match="give a threshold"):
        kz.image(Sliceable(values), block=2)


def test_a_picture_in_blocks_keeps_its_own_pixels():
    values = np.array(WOUND)
    picture = kz.image(values, filtration="sublevel", block=2)
    values[:] = 0
    assert picture.barcode() == kz.image(WOUND, filtration="sublevel").barcode()


@pytest.mark.parametrize("limit", [1, 2, jit.COEFFICIENT_LIMIT])
def test_overflow_and_lack_of_room(limit, monkeypatch):
    monkeypatch.setattr(jit, "COEFFICIENT_LIMIT", limit)
    for module in (matrices, parts):
        monkeypatch.setattr(module, "Pool", lambda _, fast: pools.Pool(4, fast))
    check(WOUND, [2, 3])


def test_the_interpreter_agrees(interpreted):
    check(WOUND, [2], periodic=[False, True, False])


def test_one_volume_on_a_cluster_that_loses_a_worker(cluster, tmp_path, monkeypatch):
    address, workers = cluster
    values = seeded(10).integers(4, 99, (24, 24, 24)).astype("u1")
    values[4:8, 4:8, 4:8] = WOUND
    np.save(path := tmp_path / "volume.npy", values)
    right = kz.image(values, filtration="sublevel").barcode()
    assert any(bar.order for bar in right)

    def kill(label, done, total):
        if len(workers) == 2 and 8 <= done < total // 2:
            _, victim = workers.popitem()
            victim.kill()
            victim.wait()

    monkeypatch.setattr(lazy, "LAZY_FROM", 1)  # the workers read the file themselves
    monkeypatch.setattr(progress, "listeners", [kill])
    found = kz.image(path, filtration="sublevel", block=6, scheduler=address).barcode()
    assert len(workers) == 1 and found == right
    assert list(found) == list(kz.image(path, filtration="sublevel", block=6).barcode())

    # The command sends a small file's blocks from memory.
    options = ["--block=12", "--scheduler", address, "-o", tmp_path / "bars.csv"]
    subprocess.run([sys.executable, "-m", "kenzopy_repl", "barcode", path, *options], check=True)
    assert kz.load_barcodes(tmp_path / "bars.csv") == [right]


def test_a_full_disk_is_named(monkeypatch):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.TemporaryFile", lambda: io.BufferedRandom(Full()))
    picture = kz.image(Sliceable(np.array(WOUND)), filtration="sublevel", block=2)
    with pytest.raises(kz.LimitError, match=r"No space left on device.*set TMPDIR"):
        list(picture.barcode_pieces())
