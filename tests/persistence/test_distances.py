"""Distances and curves, against GUDHI and against their definitions."""

import csv
import json
from math import inf

import gudhi
import numpy as np
import pytest
from gudhi.representations import Entropy
from gudhi.wasserstein import wasserstein_distance

import kenzopy as kz
from kenzopy_repl.cli.program import run as main


def bars(values, filtration="sublevel", **options):
    return kz.image(values, filtration=filtration, **options).barcode()


@pytest.fixture
def from_points(tmp_path):
    def load(points):
        rows = [{"degree": 0, "birth": b, "death": d, "order": 0} for b, d in points.tolist()]
        (tmp_path / "bars.json").write_text(json.dumps({"format": 1, "bars": rows}))
        return kz.load_barcodes(tmp_path / "bars.json")[0]

    return load


@pytest.mark.parametrize("seed", range(24))
def test_distances_equal_gudhis(seed, from_points):
    random = np.random.default_rng(seed)

    def diagram():
        points = random.random((random.integers([3, 20, 250][seed % 3]), 2))
        points = np.ceil(points * 12) if seed % 2 else points * 10.0 ** (seed - 12)
        return points.cumsum(axis=1)

    first, second = diagram(), diagram()
    a, b = from_points(first), from_points(second)
    exact = {"rel": 1e-9, "abs": 0}
    expected = gudhi.bottleneck_distance(first, second, 0)
    assert kz.bottleneck_distance(a, b, 0) == pytest.approx(expected, **exact)
    size = 1 if seed % 2 else 10.0 ** (seed - 12)  # GUDHI's solver needs costs near 1
    for order in 1, 2, 3.5:
        expected = size * wasserstein_distance(first / size, second / size, order=order)
        assert kz.wasserstein_distance(a, b, 0, order) == pytest.approx(expected, **exact)
        assert kz.wasserstein_distance(a, a, 0, order) == 0
    high, limit = kz.wasserstein_distance(a, b, 0, 2000), kz.bottleneck_distance(b, a, 0)
    assert high == pytest.approx(limit, rel=0.01, abs=0)


def test_either_direction_and_stability():
    first, second = np.random.default_rng(0).random((2, 9, 9))
    for distance in kz.bottleneck_distance, kz.wasserstein_distance:
        for degree in 0, 1:
            down = distance(bars(first, "superlevel"), bars(second, "superlevel"), degree)
            assert down == distance(bars(-first), bars(-second), degree) > 0
    assert 0 < kz.bottleneck_distance(bars(first), bars(first + second / 50), 1) <= 1 / 50
    with pytest.raises(kz.InputError, match="descend"):
        kz.bottleneck_distance(bars(first), bars(first, "superlevel"), 0)
    with pytest.raises(kz.InputError, match="at least 1"):
        kz.wasserstein_distance(bars(first), bars(first), 0, 0.5)
    with pytest.raises(kz.InputError, match="stops before degree 1"):
        kz.bottleneck_distance(bars(first), kz.image(first > 0.5).barcode(max_degree=0), 1)


def test_endless_and_torsion_bars():
    assert kz.wasserstein_distance(bars([0, inf, 5]), bars([7, inf, 1]), 0) == 3
    assert kz.bottleneck_distance(bars([0, inf, 5]), bars([0]), 0) == inf
    assert kz.bottleneck_distance(bars([-inf, 4, -inf]), bars([-inf, 7, -inf]), 0) == 3
    plane, point = kz.moore_space(2, 1), kz.standard_simplex(0)
    assert kz.bottleneck_distance(plane.barcode(), point.barcode(), 1) == 0
    assert kz.bottleneck_distance(plane.barcode(2), point.barcode(2), 1) == inf


@pytest.mark.parametrize("filtration", ["sublevel", "superlevel"])
def test_curves_are_those_of_the_stages(filtration):
    values = np.random.default_rng(1).integers(0, 6, (5, 5, 5), np.uint8)
    barcode, levels = bars(values, filtration), [-1, 0, 1, 2.5, 3, 4, 5, 300]
    signed = values.astype(int)
    stages = [kz.image(signed <= t if filtration == "sublevel" else signed >= t) for t in levels]
    for n in range(5):
        assert barcode.betti_curve(n, levels).tolist() == [x.homology(n).rank for x in stages]
    euler = [np.dot(stage.cell_counts(), [1, -1, 1, -1]) for stage in stages]
    assert barcode.euler_curve(levels).tolist() == euler
    assert barcode.euler_curve()[-1] == 1
    with pytest.raises(kz.InputError, match="stops before degree 2"):
        barcode.complex.barcode(max_degree=1).euler_curve()


def test_entropy_equals_gudhis():
    barcode = bars(np.random.default_rng(2).random((9, 9)))
    finite = [points[np.isfinite(points[:, 1])] for points in map(barcode.diagram, (0, 1))]
    assert barcode.entropy() == pytest.approx([*Entropy().fit_transform(finite).ravel(), 0])


def test_the_command_compares_pictures_and_saved_barcodes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, pit in ("a", 3), ("=b", 4), ("c", 9):
        np.save(name, [0, 9, pit])
    assert main(["barcode", "=b.npy", "c.npy", "-o", "saved.csv"]) == 0
    files = ["distance", "a.npy", "saved.csv"]
    assert main([*files, "absent.npy"]) == 1
    out, err = capsys.readouterr()
    assert out.splitlines()[3].split() == ["2", "=b.npy", "1", "0", "2.5"] and "absent.npy" in err
    for _ in range(2):  # its own outputs may be replaced
        assert main([*files, "--order", "1", "-o", "out.csv", "--plot", "out.svg"]) == 0
    heading, *rows = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert heading == ["degree", "file", "a.npy", "'=b.npy", "c.npy"]
    assert rows[0] == ["0", "a.npy", "0.0", "1.0", "3.0"]
    assert ">=b.npy<" in (tmp_path / "out.svg").read_text().replace("&gt;", ">")
    for call in (
        [*files, "-o", "saved.csv", "--force"],
        ["distance", "a.npy", "c.npy", "-o", "saved.csv"],
    ):
        with pytest.raises(SystemExit, match="2"):
            main(call)
    assert len(kz.load_barcodes("saved.csv")) == 2
