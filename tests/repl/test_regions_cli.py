"""`kenzopy barcode --regions`, and what a label image may replace."""

from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image

import kenzopy as kz
from kenzopy_repl.cli.program import run

PITS = np.array([[1, 1, 1, 1, 1], [1, 4, 1, 7, 1], [1, 1, 1, 1, 1]], np.uint8)


@pytest.fixture(autouse=True)
def pits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tifffile.imwrite("pits.tif", PITS)


def barcode(line):
    return run(["barcode", *line.split()])


def refusal(line, capsys):
    with pytest.raises(SystemExit):
        barcode(line)
    return capsys.readouterr().err


def test_labels_count_from_the_longest_bar_and_replace_earlier_ones():
    assert barcode("pits.tif --regions labels.tif") == 0
    assert np.array(Image.open("labels.tif"))[1].tolist() == [0, 2, 0, 1, 0]
    with tifffile.TiffFile("labels.tif") as file:
        assert file.imagej_metadata["Info"].split() == [
            "label,degree,birth,death",
            "1,1,1,7",
            "2,1,1,4",
        ]
    for choice in "--longest 1", "--min-persistence 3 --block 2":
        assert barcode(f"pits.tif --regions labels.tif {choice}") == 0
        assert tifffile.imread("labels.tif")[1].tolist() == [0, 0, 0, 1, 0]
    assert barcode("pits.tif --regions labels.tif --regions-degree 0") == 0
    assert (tifffile.imread("labels.tif") == 1).all()


def test_a_volume_is_a_stack_with_its_spacing():
    volume = np.pad([[[5]]], [(1, 2), (1, 3), (1, 1)])
    bars = kz.image(
        volume, filtration="sublevel", spacing=[3, 2, 0.5], channel_axis="none"
    ).barcode()
    kz.save_regions(bars, "labels.tif")
    with tifffile.TiffFile("labels.tif") as file:
        assert file.series[0].axes == "ZYX" and (file.asarray() == (volume > 0)).all()
        assert file.imagej_metadata["spacing"] == 3 and file.pages.first.resolution == (2, 0.5)


def test_no_picture_of_the_users_is_replaced(capsys):
    assert barcode("pits.tif --regions edited.tif") == 0
    tifffile.imwrite("edited.tif", tifffile.imread("edited.tif"), description="kenzopy regions")
    Path("cut.tif").write_bytes(b"II*\0\xff\xff\0\0kenzopy regions")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for name in "edited.tif", "cut.tif":
        assert "kenzopy did not write" in refusal(f"pits.tif --regions {name}", capsys)
    assert "replace an input" in refusal("pits.tif --regions pits.tif --force", capsys)
    with pytest.raises(kz.InputError, match="replace an input"):
        kz.save_regions(kz.image("pits.tif").barcode(), "pits.tif", force=True)
    assert before == {path: path.read_bytes() for path in Path().iterdir()}
    assert barcode("pits.tif --regions edited.tif --force") == 0


def test_many_files_and_resuming(capsys):
    tifffile.imwrite("more.tif", PITS[:, :3], photometric="minisblack")
    assert "put {} in --regions" in refusal("pits.tif more.tif --regions labels.tif", capsys)
    assert barcode("pits.tif more.tif -o bars.csv") == 0
    assert barcode("pits.tif more.tif -o bars.csv --resume --regions {}-labels.tif") == 0
    assert [tifffile.imread(f"{name}-labels.tif").max() for name in ("pits", "more")] == [2, 1]


def test_wrong_calls(capsys):
    assert "must end in .tif" in refusal("pits.tif --regions labels.png", capsys)
    assert "needs --regions" in refusal("pits.tif --regions-degree 0", capsys)
    assert "needs the folder" in refusal("pits.tif --regions no/labels.tif", capsys)
    assert barcode("pits.tif --regions labels.tif --regions-degree 2") == 1
    assert "has no region" in capsys.readouterr().err and not Path("labels.tif").exists()


def test_a_plot_outlines_the_components():
    options = "--filtration none --threshold 2 --foreground high --regions-degree 0"
    assert barcode(f"pits.tif {options} --plot-kind regions --plot spots.svg") == 0
    assert "2: [1, ∞), degree 0" in Path("spots.svg").read_text(encoding="utf-8")
