"""`kenzopy barcode` on a volume that is read piece by piece."""

import json
from collections import namedtuple

import numpy as np
import pytest
from picture_checks import WOUND, seeded

import kenzopy as kz
from kenzopy.images.blocks import bars
from kenzopy.images.readers import lazy
from kenzopy_repl.cli.program import run

Done = namedtuple("Done", "status out err")


@pytest.fixture
def kenzopy(capsys):
    def command(*arguments):
        status = run(list(arguments))
        return Done(status, *capsys.readouterr())

    return command


@pytest.fixture
def volume(tmp_path, monkeypatch):
    values = seeded(0).integers(4, 40, (12, 9, 10)).astype("u1")
    values[:4, :4, :4] = WOUND
    np.save(tmp_path / "a.npy", values)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lazy, "LAZY_FROM", 1000)
    monkeypatch.setattr(bars, "_PIECE", 16)
    return kz.image(values, filtration="sublevel")


@pytest.mark.parametrize("name", ["bars.csv", "bars.json"])
@pytest.mark.parametrize("shortest", [None, 3, 999])
def test_streamed_bars_load_as_the_barcode(volume, kenzopy, name, shortest):
    options = ["--min-persistence", str(shortest)] * bool(shortest)
    assert kenzopy("barcode", "a.npy", "--block", "4", "--pixels", "-o", name, *options).status == 0
    (saved,) = kz.load_barcodes(name)
    assert saved == volume.barcode(min_persistence=shortest)
    assert all(volume.pixels[bar.birth_pixel] == bar.birth for bar in saved)


@pytest.mark.parametrize("options", [[], ["--longest", "5"], ["--filtration", "superlevel"]])
def test_the_text_is_that_of_one_block(volume, kenzopy, options):
    whole, cut = (kenzopy("barcode", "a.npy", *options, *b).out for b in ([], ["--block", "3"]))
    assert cut == whole and "degree 2" in whole


def test_a_picture_without_bars(volume, kenzopy):
    found = json.loads(kenzopy("barcode", "a.npy", "--block=4", "--upper=0", "--json").out)
    assert found["bars"] == [] and found["shape"] == [12, 9, 10]


def test_a_late_fault_leaves_no_part_of_a_record(volume, kenzopy):
    values = volume.pixels.astype(float)
    values[-1, -1, -1] = np.nan
    np.save("bad.npy", values)
    done = kenzopy("barcode", "bad.npy", "a.npy", "--block=4", "--json")
    assert done.status == 1 and "bad.npy: the pixel (11, 8, 9) is NaN" in done.err
    assert json.loads(done.out)["file"] == "a.npy"


def test_another_minimum_is_not_resumed(volume, kenzopy):
    kenzopy("barcode", "a.npy", "-o", "bars.json", "--min-persistence=2")
    assert kenzopy("barcode", "a.npy", "-o", "bars.json", "--resume", "--block=4").status == 1
    again = "barcode a.npy -o bars.json --resume --block=4 --min-persistence=2"
    assert kenzopy(*again.split()).status == 0
