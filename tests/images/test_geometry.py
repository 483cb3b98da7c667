"""Filtrations by distance and height, against their definitions."""

from math import inf

import numpy as np
import pytest

import kenzopy as kz
from kenzopy_repl.cli.program import run as main

SHAPE, SPACING = (5, 7), np.array([2, 0.5])
MASK = np.random.default_rng(0).random(SHAPE) < 0.4
PLACES = np.moveaxis(np.indices(SHAPE), 0, -1)


def lengths(offsets, periodic):
    offsets = np.abs(offsets)
    return np.linalg.norm(
        np.minimum(offsets, np.where(periodic, SHAPE - offsets, inf)) * SPACING, axis=-1
    )


@pytest.mark.parametrize("periodic", [[False, False], [False, True], [True, True]])
def test_distance_and_radius(periodic):
    options = {"spacing": SPACING, "periodic": periodic}
    stages = kz.image(MASK, filtration="distance", **options).stages
    for place, inside in np.ndenumerate(MASK):
        nearest = lengths(PLACES[inside != MASK] - place, periodic).min()
        assert stages[place] == pytest.approx(-nearest if inside else nearest)
    radial = kz.image(MASK, filtration="radial", center=(1, 0.5), **options)
    assert (radial.enters == MASK).all() and radial.spacing == (2, 0.5)
    assert radial.stages[MASK] == pytest.approx(lengths(PLACES[MASK] - [1, 0.5], periodic))


def test_height_and_pictures_without_an_edge():
    height = kz.image(MASK, filtration="height", direction=(-3, 4), spacing=SPACING)
    assert height.stages[MASK] == pytest.approx(PLACES[MASK] * SPACING @ [-0.6, 0.8])
    assert kz.image(np.ones(5), filtration="radial").stages.tolist() == [2, 1, 0, 1, 2]
    assert not kz.image([0, 0], filtration="distance").barcode()
    assert kz.image([1, 1], filtration="distance").barcode().diagram(0).tolist() == [[-inf, inf]]


@pytest.mark.parametrize("seed", range(5))
def test_otsu_leaves_the_least_variance_within_the_sides(seed):
    values = np.random.default_rng(seed).integers(-40, 40, 30) ** 3

    def spread(high):
        return sum(side.var() * side.size for side in (values[high], values[~high]))

    best = min(spread(values > level) for level in np.unique(values)[:-1])
    assert spread(kz.image(values, threshold="otsu").enters) == pytest.approx(best)


def test_pixels_past_the_upper_stage_never_enter():
    values = np.array([0, 9, 3, 5, 4], np.uint8)
    for filtration, upper, expected in (
        ("sublevel", 4.5, values <= 4),
        ("sublevel", -1, values > 9),
        ("superlevel", 4, values >= 4),
    ):
        assert (kz.image(values, filtration=filtration, upper=upper).enters == expected).all()
    assert (kz.image(MASK, filtration="distance", upper=0).enters == MASK).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"filtration": "height"}, "needs a direction"),
        ({"filtration": "height", "direction": (0, 0)}, "must not be zero"),
        ({"filtration": "radial", "center": [1]}, "each of the 2 axes"),
        ({"center": (1, 1)}, "belongs to the filtration"),
        ({"spacing": (1, 0)}, "must be positive"),
        ({"upper": "high"}, "must be a number"),
        ({"threshold": "mean"}, 'number or "otsu"'),
    ],
)
def test_wrong_options(options, message):
    with pytest.raises(kz.InputError, match=message):
        kz.image(MASK, **options)


def test_flags(tmp_path):
    grey, saved = str(tmp_path / "grey.npy"), str(tmp_path / "bars.json")
    np.save(grey, 10 + 5 * MASK)
    flags = "--filtration height --direction=-1,2 --spacing 2,0.5 --threshold otsu --upper 1"
    assert main(["barcode", grey, *flags.split(), "-o", saved]) == 0
    picture = kz.image(MASK, filtration="height", direction=(-1, 2), spacing=SPACING, upper=1)
    assert kz.load_barcodes(saved) == [picture.barcode()]
