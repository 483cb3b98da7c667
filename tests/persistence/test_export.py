"""Barcodes in files, and diagrams in other libraries."""

import csv
import io
import json
from fractions import Fraction
from math import inf

import gudhi
import numpy as np
import pytest

import kenzopy as kz
from kenzopy.persistence.barcodes.digest import Row, digest
from kenzopy.persistence.barcodes.saving import csv_rows, to_json

PIT = [[1, 1, 1], [1, 7, 1], [1, 1, 2]]


def twisted():
    matrices, stages = [[[0]], [[2]]], [[Fraction(1, 2)], [1], [3]]
    return kz.chain_complex_from_matrices(matrices, stages).barcode()


def test_json_and_csv_files(tmp_path):
    twisted().save(tmp_path / "bars.JSON")
    saved = json.loads((tmp_path / "bars.JSON").read_text())
    assert (saved["format"], saved["coefficients"]) == (1, "Z")
    rows = {tuple(bar.values()) for bar in saved["bars"]}
    assert rows == {(0, 0.5, None, 0), (1, 1, 3, 0), (1, 1, None, 2)}
    twisted().save(tmp_path / "bars.csv")
    heading, *lines = (tmp_path / "bars.csv").read_text().splitlines()
    assert heading == "degree,birth,death,order,coefficients"
    assert sorted(lines) == ["0,0.5,inf,0,Z", "1,1,3,0,Z", "1,1,inf,2,Z"]
    with pytest.raises(kz.InputError, match=r"\.csv or \.json"):
        twisted().save(tmp_path / "bars.xlsx")


def test_pixels_and_coefficients():
    bars = kz.image(PIT, filtration="sublevel").barcode(2)
    saved = json.loads(to_json(bars, pixels=True))
    assert saved["coefficients"] == "Z/2"
    assert [bar["death_pixel"] for bar in saved["bars"]] == [None, [1, 1]]
    rows = list(csv.reader(io.StringIO(csv_rows(bars, pixels=True))))
    assert [row[-1] for row in rows] == ["", "[1, 1]"]


def test_extreme_stages_survive_strict_json():
    def births(values):
        text = to_json(kz.image(values, filtration="sublevel").barcode())
        return sorted(bar["birth"] for bar in json.loads(text, parse_constant=pytest.fail)["bars"])

    assert births(np.array([2**64 - 3, 2**64 - 1, 2**64 - 2], "u8")) == [2**64 - 3, 2**64 - 2]
    assert births(np.array([-inf, 1, 0.1])) == [-inf, 0.1]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1.png", "'=1+1.png"),
        (" @a", "' @a"),
        ("-2.png", "'-2.png"),
        ('a,"b";\n=c', 'a,"b";\n=c'),
        ("caf\udce9", "caf\\udce9"),
    ],
)
def test_a_file_name_stays_text(name, cell):
    assert {row[0] for row in csv.reader(io.StringIO(csv_rows(twisted(), name)))} == {cell}


def test_digest_joins_equal_bars_and_keeps_the_longest_and_torsion():
    signal = [0, 9, 1, 9, 1, 9, 8, 9, 5, 9]
    table = kz.image(signal, filtration="sublevel").barcode().tables[0]
    assert digest(table, 3) == [Row(0, None, 0, 1), Row(1, 9, 0, 2), Row(5, 9, 0, 1)]
    disks = np.eye(8, 9, dtype=int)
    disks[7, 7:] = 2, 1  # the last loop is Z/2 for one stage only
    matrices = [[0] * 8], disks
    stages = [[0], [*range(7), 50], [100] * 7 + [51, 52]]
    table = kz.chain_complex_from_matrices(matrices, stages).barcode().tables[1]
    assert [row.order for row in digest(table, 4)] == [0, 0, 0, 2]


@pytest.mark.filterwarnings("ignore")
def test_diagrams_go_into_persim_and_gudhi():
    import persim

    pit, deeper, flat = (
        kz.image(values, filtration="sublevel").barcode().diagram(1)
        for values in (PIT, np.array(PIT) ** 2 // 5 + 1, np.ones((3, 3)))
    )
    assert (pit.tolist(), deeper.tolist(), flat.shape) == ([[1, 7]], [[1, 10]], (0, 2))
    for distance in (persim.bottleneck, gudhi.bottleneck_distance):
        assert distance(pit, deeper) == pytest.approx(3)
        assert distance(pit, flat) == pytest.approx(3)
    endless = kz.image(PIT, filtration="sublevel").barcode().diagram(0)
    assert gudhi.bottleneck_distance(endless, endless + 2) == pytest.approx(2)
