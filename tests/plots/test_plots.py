"""Plots: what they hold, how they are saved, and what they refuse."""

from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image

import kenzopy as kz
from kenzopy.markup import colour
from kenzopy.plots import KINDS

pytestmark = pytest.mark.filterwarnings("error")

PIT = [[1, 1, 1, 9], [1, 7, 1, 9], [1, 1, 2, 9]]


@pytest.fixture(autouse=True)
def no_figures_left(monkeypatch):
    pyplot.switch_backend("agg")
    monkeypatch.setitem(matplotlib.rcParams, "figure.max_open_warning", 0)
    yield
    pyplot.close("all")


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


def test_regions_are_outlined_where_they_lie():
    values = np.zeros((3, 6, 9))
    values[1, 2:4, 5], values[1, 4, 2] = 7, 3
    for pixels, window in [(values[1], [(1, 6), (1, 8)]), (values, None)]:
        figure = kz.plot(kz.image(pixels, filtration="sublevel"), kind="regions", window=window)
        rims = [np.array(lines.get_segments()) for lines in figure.axes[0].collections[:2]]
        assert [len(rim) for rim in rims] == [6, 4]
        assert [rim.mean(axis=(0, 1)).tolist() for rim in rims] == [[5, 2.5], [2, 4]]
        assert f"1: [0, 7), degree {pixels.ndim - 1}" in texts(figure)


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
        (pit, {"window": [(5, 9)]}, "no range of an axis of 3 pixels"),
        (pit, {"slice": 0}, "index into a volume"),
        (pit, {"page": 1}, "of the kind page"),
        (pit, {"ax": [1]}, "one matplotlib Axes"),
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


def hopf():
    return kz.serre_spectral_sequence(kz.total_space(kz.hopf_twisting(3)))


def triangle():
    return kz.simplicial_complex([(0, 1), (1, 2), (0, 2)])


def test_every_plot_keeps_to_the_axes_that_it_is_given():
    jobs = [(pit(), kind) for kind in KINDS] + [(hopf(), None), (triangle(), "field")]
    jobs += [(pit().effective_homology, None), (np.eye(2), "distances")]
    jobs += [(kz.image(np.pad([[[0]]], 1, constant_values=1)), "cycles")]
    figure, panels = pyplot.subplots(len(jobs) + 1)
    for (subject, kind), axes in zip(jobs, panels):
        assert kz.plot(subject, kind=kind, ax=axes, title="mine") is figure
        assert axes.has_data() and axes.get_title() == "mine"
    assert not panels[-1].has_data() and len(pyplot.get_fignums()) == 1


def test_pyplot_shows_the_plots_that_are_not_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(pyplot, "show", lambda: None)
    saved = kz.plot(pit(), tmp_path / "pit.png")
    assert not pyplot.get_fignums()
    assert kz.plot(pit().barcode()) is pyplot.gcf()
    saved.show()
    assert saved is pyplot.gcf() and len(pyplot.get_fignums()) == 2


def test_a_crowded_field_shows_long_bars_or_a_window():
    noise = kz.image(
        np.random.default_rng(0).random((60, 60)), filtration="sublevel", construction="vertex"
    )
    assert sum(len(line.get_xdata()) for line in kz.plot(noise.field).axes[0].lines) == 301
    bars = noise.barcode(min_persistence=0.7).bars(0)
    vertices = kz.plot(noise.field, min_persistence=0.7).axes[0].lines[-1]
    assert vertices.get_xydata().tolist() == [list(bar.birth_pixel[::-1]) for bar in bars]
    assert vertices.get_color() == colour(0)
    inside = [x for x in noise.field.critical_cells(0) if 20 <= x[0] < 30 and x[1] < 16]
    figure = kz.plot(noise.field, window=[(10, 15), slice(8)])
    assert f"{len(inside)} critical in degree 0" in texts(figure)


def test_slices_and_foregrounds():
    grey = np.random.default_rng(0).integers(1, 9, (3, 4, 5))
    volume = kz.image(grey, filtration="rows", threshold=5)
    axes = kz.plot(volume.field, window=[None, 2]).axes[0]
    assert (axes.images[0].get_array() == (grey[:, 2] < 5)).all()
    assert "the slice [0, :, :]" in texts(kz.plot(volume, slice=0))


def test_birth_pixels_are_numbered_and_on_top():
    axes = kz.plot(kz.image([[0, 9, 1, 9, 2]], filtration="sublevel"), kind="cycles").axes[0]
    assert [(tag.get_text(), tag.xy[0]) for tag in axes.texts] == [("1", 0), ("2", 2), ("3", 4)]
    top = [line for line in axes.lines if line.zorder == max(x.zorder for x in axes.lines)]
    assert [line.get_xdata()[0] for line in top] == [0, 2, 4]


def test_pages_steps_and_fields_of_complexes():
    assert " ×3" in texts(kz.plot(hopf(), degree=3))
    assert " ×3" not in texts(kz.plot(hopf(), page=3))
    steps = kz.plot(kz.morse_reduction(triangle())).axes[0]
    assert [bar.get_width() for bar in steps.patches] == [3, 1, 3, 1]
    assert {"2 vectors", "1 critical in degree 1"} <= set(
        texts(kz.plot(kz.vector_field(triangle())))
    )
    assert "1 critical in degree 2" in texts(kz.plot(kz.sphere(2), kind="field"))
