"""Plots: what they hold, how they are saved, and what they refuse."""

from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image

import kenzopy as kz
from kenzopy.plots import KINDS

pytestmark = pytest.mark.filterwarnings("error")

PIT = [[1, 1, 1, 9], [1, 7, 1, 9], [1, 1, 2, 9]]


def pit():
    return kz.image(PIT, filtration="sublevel")


def texts(figure):
    """The texts of the figure as an SVG file."""
    root = ElementTree.fromstring(figure.render("svg"))
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def test_barcode_has_the_extent_arrow_and_label_of_each_bar():
    complex = kz.chain_complex_from_matrices([[[0]], [[2]]], [[0], [1], [3]])
    figure = kz.plot(complex, degree=1)
    lines, arrows = figure.axes[0].collections
    torsion, free = (segment[:, 0].tolist() for segment in lines.get_segments())
    assert free == [1, 3]
    assert torsion[1] == arrows.get_offsets()[0, 0] > 3
    assert "Z/2" in texts(figure)
    assert "Z/2" in texts(kz.plot(complex, kind="diagram"))


def test_a_cycle_lies_around_its_hole_in_array_coordinates():
    values = np.zeros((5, 9))
    values[1, 6] = 4
    (bar,) = kz.image(values, filtration="sublevel").barcode().bars(1)
    figure = kz.plot(bar)
    corners = np.concatenate(figure.axes[0].collections[0].get_segments())
    assert (corners.min(axis=0) < [6, 1]).all() and (corners.max(axis=0) > [6, 1]).all()
    assert figure.axes[0].lines[1].get_xydata().tolist() == [[6, 1]]
    assert "[0, 4) Z, degree 1" in texts(figure)
    picture = pit()
    chains = picture.persistent_group(2, 2, 1).generators
    assert "cycle 1, degree 1" in texts(kz.plot(picture, cycles=chains))


@pytest.mark.parametrize("strategy", ["lower-star", "greedy"])
def test_the_field_of_the_ring(strategy):
    ring = kz.image([[1, 1, 1], [1, 0, 1], [1, 1, 1]], strategy=strategy)
    assert {"23 vectors", "1 critical in degree 1"} <= set(texts(kz.plot(ring.field)))
    assert "[1, ∞) Z, degree 1" in texts(kz.plot(ring, kind="cycles"))


def test_stages_descend_with_superlevel_sets():
    figure = kz.plot(kz.image(PIT, filtration="superlevel"))
    assert [axes.get_title("left") for axes in figure.axes] == [f"stage {k}" for k in (9, 7, 2, 1)]


@pytest.mark.parametrize("kind", ["barcode", "diagram"])
def test_very_many_bars_make_a_small_file(kind):
    signal = np.random.default_rng(0).random(330_000)
    figure = kz.plot(kz.image(signal, filtration="sublevel").barcode(), kind=kind)
    assert len(figure.render("svg")) < 200_000
    assert figure.axes[0].get_title("left").startswith("degree 0: 1")
    assert ", the 40 longest" in figure.axes[0].get_title("left")


@pytest.mark.parametrize(
    "values",
    [
        [[5]],
        [3, -np.inf, 2, 0, np.inf, 1],
        np.full((2, 2), np.inf),
        np.array([[2**64 - 1, 2**64 - 9, 2**64 - 1, 2**64 - 2]], "u8"),
        np.pad([[[True]]], 1),
    ],
    ids=["pixel", "signal", "nothing", "huge", "volume"],
)
def test_odd_pictures_have_every_plot(values):
    picture = kz.image(values, filtration="sublevel")
    for kind in KINDS:
        assert kz.plot(picture, kind=kind).render("png", 20).startswith(b"\x89PNG")


def test_files_notebooks_and_titles(tmp_path):
    before = dict(matplotlib.rcParams.items())
    figure = kz.plot(pit().barcode(), tmp_path / "bars.PNG", title="$\\a$ <b>&指\x01\udce9")
    with Image.open(tmp_path / "bars.PNG") as saved:
        assert saved.width > 1000
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert "$\\a$ <b>&指\\x01\\udce9" in texts(figure)
    assert kz.plot(pit()).render("svg") == kz.plot(pit()).render("svg")
    assert dict(matplotlib.rcParams.items()) == before


@pytest.mark.parametrize(
    ("subject", "options", "message"),
    [
        (pit, {"path": "bars.doc"}, "must end in .png"),
        (pit, {"path": "absent/bars.png"}, "cannot write"),
        (pit, {"kind": "pie"}, "one of barcode"),
        (pit, {"degree": 1}, "choose bars from a barcode"),
        (pit, {"kind": "barcode", "longest": 0}, "positive number"),
        (pit, {"cycles": [1]}, "a bar or a chain"),
        (lambda: [pit().barcode()[0], pit().barcode()[0]], {}, "another picture"),
        (lambda: np.eye(2), {}, "cannot plot"),
        (lambda: kz.simplicial_complex([(0, 1)]), {"kind": "cycles"}, "needs a picture"),
    ],
)
def test_refusals(subject, options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(kz.InputError, match=message):
        kz.plot(subject(), **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["barcode", "diagram", "cycles"])
@pytest.mark.parametrize("shape", [(4,), (2, 2)])
def test_the_largest_floats_can_be_drawn(kind, shape):
    values = np.reshape([-1.7e308, 1.7e308, 1.7e308, 0], shape)
    picture = kz.image(values, filtration="sublevel", construction="vertex")
    assert kz.plot(picture, kind=kind).render("png", 20).startswith(b"\x89PNG")
