"""Minutiae on drawn ridges, whose endings, forks and loops are known."""

import json
import sys

import numpy as np
import pytest
from picture_checks import seeded
from PIL import Image, ImageDraw
from scipy import ndimage

import kenzopy as kz
from kenzopy_repl.cli.program import run

ENDS = [(20, 10), (20, 110), (60, 10), (45, 110), (75, 110), (110, 10), (110, 110)]
FORKS = [(60, 60), (110, 35), (110, 85)]


@pytest.fixture(autouse=True)
def finger(tmp_path, monkeypatch):
    """A plain ridge, one that forks, and one that opens into a lake."""
    monkeypatch.chdir(tmp_path)
    picture = Image.new("L", (120, 140), 220)
    for ridge in [
        [(10, 20), (110, 20)],
        [(10, 60), (60, 60), (75, 45), (110, 45)],
        [(60, 60), (75, 75), (110, 75)],
        [(10, 110), (35, 110), (50, 95), (70, 95), (85, 110), (110, 110)],
        [(35, 110), (50, 125), (70, 125), (85, 110)],
    ]:
        ImageDraw.Draw(picture).line(ridge, fill=40, width=5, joint="curve")
    picture.save("finger.png")
    return np.array(picture)


def are_near(found, expected):
    gaps = np.abs(np.array(found)[:, None] - np.array(expected)).max(axis=2)
    return len(found) == len(expected) and gaps.min(axis=0).max() <= 4


@pytest.mark.parametrize("options", [{}, {"threshold": "otsu"}, {"threshold": 130, "blur": 1}])
def test_drawn_ridges(options):
    found = kz.minutiae("finger.png", **options)
    assert are_near(found.endings, ENDS) and are_near(found.bifurcations, FORKS)
    (lake,) = found.loops
    assert are_near(lake.bifurcations, FORKS[1:])
    assert found.holes[110, 60] == found.holes[lake.pixel] == 1 and found.holes.sum() == lake.area
    assert 40 < found.threshold <= 220 and f"threshold {found.threshold:g}" in repr(found)


def test_arrays_masks_and_regions(finger):
    assert are_near(kz.minutiae(finger < 128, blur=1).bifurcations, FORKS)
    assert are_near(kz.minutiae(finger, threshold=128, foreground="low").endings, ENDS)
    lower = np.indices(finger.shape)[0] > 85
    assert are_near(kz.minutiae("finger.png", mask=lower, blur=1).bifurcations, FORKS[:1])
    assert are_near(kz.minutiae("finger.png", region=lower).bifurcations, FORKS[1:])


@pytest.mark.parametrize("seed", range(4))
def test_the_loops_are_those_of_the_ridges(seed):
    ridges = ndimage.gaussian_filter(seeded(seed).normal(size=(50, 50)), 1.2) > -0.05
    assert len(kz.minutiae(ridges).loops) == len(kz.image(ridges).barcode().bars(1)) > 0


@pytest.mark.parametrize(
    "source, options, message",
    [
        (np.ones((5, 5, 5)), {}, "plane picture"),
        ("finger.png", {"blur": -1}, "the blur"),
        ("finger.png", {"foreground": "dark"}, "foreground"),
        ([[0, 1, 2]], {}, "give a threshold"),
    ],
)
def test_bad_input_names_its_cause(source, options, message):
    with pytest.raises(kz.InputError, match=message):
        kz.minutiae(source, **options)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "skimage.morphology", None)
    with pytest.raises(kz.MissingExtraError, match='"minutiae" extra'):
        kz.minutiae("finger.png")


def test_the_plot_counts_the_candidates_and_spares_the_print():
    found = kz.minutiae("finger.png")
    labels = [text.get_text() for text in kz.plot(found, window=[(0, 90)]).legends[0].get_texts()]
    assert [int(label.split()[-1]) for label in labels] == [7, 2, 1, 1]
    with pytest.raises(kz.InputError, match="would replace an input"):
        kz.plot(found, "finger.png", force=True)
    with pytest.raises(kz.InputError, match="plotted as minutiae"):
        kz.plot(found, kind="barcode")


def test_the_command(capsys, tmp_path):
    assert run(["minutiae", "finger.png", "--plot", "{}.svg"]) == 0
    first, loop = capsys.readouterr().out.splitlines()
    assert first.endswith("(threshold 127.5): 7 endings, 3 bifurcations, 1 loop")
    assert loop.count("(") == 3 and (tmp_path / "finger.svg").exists()
    assert run(["minutiae", "none.png", "finger.png", "--json", "--threshold", "otsu"]) == 1
    record = json.loads(capsys.readouterr().out)
    assert are_near(record["endings"], ENDS) and len(record["loops"][0]["bifurcations"]) == 2
    with pytest.raises(SystemExit):
        run(["minutiae", "finger.png", "--plot", "finger.png", "--force"])
    assert "would replace an input" in capsys.readouterr().err


def test_one_channel_of_a_file(tmp_path):
    colours = np.full((3, 7, 3), 255, np.uint8)
    colours[1, 1:6, 2] = 0
    Image.fromarray(colours).save(tmp_path / "print.png")
    assert kz.minutiae(tmp_path / "print.png", channel=2).endings == ((1, 1), (1, 5))
    assert not kz.minutiae(tmp_path / "print.png", channel=0).endings
