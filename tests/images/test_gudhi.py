"""Every option against GUDHI, on random arrays."""

from collections import Counter
from math import inf

import numpy as np
import pytest
from picture_checks import bars, check_pixels, random_picture, seeded

import kenzopy as kz

gudhi = pytest.importorskip("gudhi")

LONGEST = {1: 30, 2: 9, 3: 6, 4: 4, 5: 2}


def gudhi_bars(stages, construction="top", periodic=(), prime=101, sign=1):
    for axis, wraps in enumerate(periodic):
        if wraps and stages.shape[axis] == 1:  # the same space, in cells that GUDHI can glue
            stages = stages.repeat(2, axis)
    cells = {"top_dimensional_cells" if construction == "top" else "vertices": stages.astype(float)}
    if any(periodic):
        complex = gudhi.PeriodicCubicalComplex(periodic_dimensions=periodic, **cells)
    else:
        complex = gudhi.CubicalComplex(**cells)
    found = complex.persistence(prime)
    return Counter((n, sign * i, sign * k, 0) for n, (i, k) in found if i < k)


@pytest.mark.parametrize("dimension", LONGEST)
def test_sublevel_and_superlevel_sets(dimension, engine):
    random = seeded(dimension)
    for _ in range(60 if engine == "compiled" else 16 >> dimension - 1):
        values, options = random_picture(random, dimension, LONGEST[dimension])
        prime = int(random.choice([2, 3]))
        rising = kz.image(values, filtration="sublevel", **options)
        assert bars(rising.barcode("Q")) == gudhi_bars(values, **options)
        assert bars(rising.barcode(prime)) == gudhi_bars(values, **options, prime=prime)
        falling = kz.image(values, filtration="superlevel", **options)
        negated = np.where(values == inf, inf, -values.astype(float))
        assert bars(falling.barcode("Q")) == gudhi_bars(negated, **options, sign=-1)
        check_pixels(rising)
        check_pixels(falling)


@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
@pytest.mark.parametrize("filtration", ["none", "rows", "columns", "stages"])
def test_foregrounds_masks_and_low_degrees(filtration, dimension, compiled):
    random = seeded(dimension, len(filtration))
    for _ in range(15):
        values, options = random_picture(random, dimension, LONGEST[dimension])
        values = random.integers(0, 5, values.shape)
        mask = random.random(values.shape) < 0.15
        if filtration == "stages":
            rule, stages = {}, np.where(values > 0, values, inf)
        else:
            rule = {"threshold": 2, "foreground": random.choice(["low", "high"]), "steps": 3}
            axis = max(0, dimension - (2 if filtration == "rows" else 1))
            bands = np.indices(values.shape)[axis] * 3 // values.shape[axis] + 1
            inside = (values < 2) == (rule["foreground"] == "low")
            stages = np.where(inside, 1 if filtration == "none" else bands, inf)
        stages[mask] = inf
        right = gudhi_bars(stages, **options)
        for top in range(dimension + 1):
            picture = kz.image(values, filtration=filtration, mask=mask, **rule, **options)
            low = Counter({bar: times for bar, times in right.items() if bar[0] <= top})
            assert bars(picture.barcode("Q", max_degree=top)) == low
        assert np.array_equal(np.where(picture.enters, picture.stages, inf), stages)


@pytest.mark.parametrize("shape", [(150, 211), (24, 25, 26), (7, 8, 9, 8)])
@pytest.mark.parametrize("construction", ["top", "vertex"])
def test_pictures_of_many_chunks(shape, construction):
    noise = seeded(1).standard_normal(shape)
    # The last has keys that differ only in the bits that the quick sort gives to the index.
    for values in (noise, (3 * noise).astype(np.int8), 1 + 1e-14 * noise):
        picture = kz.image(values, filtration="sublevel", construction=construction)
        assert bars(picture.barcode(2)) == gudhi_bars(values, construction, prime=2)
