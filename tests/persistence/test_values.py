"""Barcodes as values: equal, pickled, tabulated, and loaded from what any release has saved."""

import copy
import csv
import dataclasses
import json
import pickle
import shutil
from math import inf
from pathlib import Path

import numpy as np
import pandas
import pytest

import kenzopy as kz

STORED = Path(__file__).parents[1] / "data" / "stored" / "1.0.0"
PIT = [[1, 1, 1], [1, 7, 2], [1, 1, 1]]


def bars(source=PIT, filtration="sublevel", **options):
    return kz.image(source, filtration=filtration, **options).barcode()


def pixels(barcode):
    return [(bar.birth_pixel, bar.death_pixel) for bar in barcode]


def test_equal_barcodes_are_equal():
    assert bars() == bars(np.transpose(PIT) * 1.0) and len({bars(), bars()}) == 1
    assert bars() != bars(np.add(PIT, 1)) and bars() != bars().complex.barcode(2)


def test_barcodes_and_bars_pickle_with_their_pixels():
    barcode = bars()
    again, (bar,) = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps((barcode, barcode[1:])))))
    assert (again, again.about, pixels(again)) == (barcode, barcode.about, pixels(barcode))
    assert (bar, bar.death_pixel) == (barcode[1], (1, 1))
    for detached in bar, again[1]:
        with pytest.raises(kz.InputError, match="no complex and no cycles"):
            detached.cycle()
    assert copy.deepcopy(barcode)[1].cycle() == copy.deepcopy(barcode[1]).cycle()
    torsion = kz.moore_space(2, 1).barcode()
    assert pickle.loads(pickle.dumps([torsion, *torsion])) == [torsion, *torsion]


def test_tables():
    barcode = bars(np.array(PIT, np.uint8))
    assert dataclasses.asdict(barcode[1]) == {"degree": 1, "birth": 2, "death": 7, "order": 0}
    pandas.testing.assert_frame_equal(barcode.to_pandas(), pandas.DataFrame(barcode))
    assert barcode.to_pandas(pixels=True).death_pixel.tolist() == [None, (1, 1)]
    assert list(bars([inf]).to_pandas()) == ["degree", "birth", "death", "order"]
    huge = bars(np.array([2**64 - 3, 2**64 - 1, 2**64 - 2], "u8")).to_pandas()
    assert huge.death.tolist() == [inf, 2**64 - 1]


@pytest.mark.parametrize("path", [*sorted(STORED.glob("*.json")), *sorted(STORED.glob("*.csv"))])
def test_what_release_1_saved_opens_whole(path):
    loaded = kz.load_barcodes(path)
    lines = path.read_text().splitlines()
    if path.suffix == ".csv":
        rows = list(csv.DictReader(lines))
    else:
        rows = [record | bar for record in map(json.loads, lines) for bar in record["bars"]]
    never = -inf if "superlevel" in path.name else inf
    pairs = [(barcode, bar) for barcode in loaded for bar in barcode]
    for row, (barcode, bar) in zip(rows, pairs, strict=True):
        row["death"] = never if row["death"] is None else row["death"]
        assert dataclasses.astuple(bar) == tuple(float(row[k]) for k in dataclasses.asdict(bar))
        assert barcode.about.get("file") == row.get("file")
        assert barcode.about.get("critical") == row.get("critical")
        assert row["coefficients"].endswith(str(barcode.coefficients))
        if "birth_pixel" in row:
            assert str(list(bar.birth_pixel)) == str(row["birth_pixel"])
    for barcode in loaded:
        assert str(barcode).startswith("Barcode over") and "<table>" in barcode._repr_html_()
        if name := barcode.about.get("file"):
            picture = kz.image(STORED / name, filtration="superlevel" if never < 0 else "sublevel")
            assert barcode == picture.barcode(barcode.coefficients)


@pytest.mark.parametrize("name", ["bars.json", "bars.csv"])
@pytest.mark.parametrize("filtration", ["sublevel", "superlevel"])
def test_saving_and_loading_changes_nothing(name, filtration, tmp_path):
    noise = np.random.default_rng(0).normal(size=(6, 6)).astype("f4")
    for values in noise, [[3]], [inf], [-inf, 1, 0.1], np.array([2**64 - 3, 2**64 - 1, 5], "u8"):
        barcode = bars(values, filtration)
        barcode.save(tmp_path / name, pixels=True)
        (loaded,) = kz.load_barcodes(tmp_path / name)
        assert loaded == barcode and pixels(loaded) == pixels(barcode)


def test_json_records_what_defines_a_barcode(tmp_path):
    options = {"construction": "vertex", "periodic": [True, False], "spacing": [0.5, 2.0]}
    kz.image(PIT, filtration="superlevel", **options).barcode(max_degree=0).save(
        tmp_path / "a.json"
    )
    (loaded,) = kz.load_barcodes(tmp_path / "a.json")
    assert loaded.descending and loaded.about.items() >= options.items()
    with pytest.raises(kz.InputError, match="stops before degree 1"):
        loaded.diagram(1)
    loaded.save(tmp_path / "b.json")
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()


def test_a_loaded_barcode_does_not_replace_its_batch(tmp_path):
    path = shutil.copy(STORED / "batch.json", tmp_path)
    with pytest.raises(kz.InputError, match="replace an input"):
        kz.load_barcodes(path)[0].save(path)


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nMy bars\n\nDegree;Birth;Death;Order\n0;1,5;#NAME?;0\n;;;\n0;1,25;1;0\n",
        "degree;birth;death;order\n0;1,5;-inf;0\n0;1.25;1;0",
        ",order,death,birth,degree,note\n0,0,1.0,1.25,0.0,x\n1,0,-inf,1.5,0.0,\n",
        'degree\tbirth\tdeath\torder\n0\t"1,5"\t−inf\t0\n0\t1,250\t1,00E+00\t0',
    ],
)
def test_tables_as_spreadsheets_save_them(text, tmp_path):
    (tmp_path / "bars.csv").write_text(text, "utf-16", newline="\r\n")
    assert kz.load_barcodes(tmp_path / "bars.csv") == [bars([1.5, 1, 1.25], "superlevel")]


def test_sorted_rows_and_a_picture_given_twice(tmp_path):
    heading, *rows = (STORED / "batch.csv").read_text().splitlines()
    expected = kz.load_barcodes(STORED / "batch.csv")
    (tmp_path / "a.csv").write_text("\n".join([heading, *sorted(rows, key=lambda x: x[::-1])]))
    assert set(kz.load_barcodes(tmp_path / "a.csv")) == set(expected)
    (tmp_path / "a.csv").write_text("\n".join([heading, *rows[:3] * 2]))
    assert kz.load_barcodes(tmp_path / "a.csv") == expected[:1] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n3 4", "neither JSON nor a table"),
        ("degree,birth,death,order\n0,1,inf,0\n0,2", "line 3 has 2 columns"),
        ("degree,birth,death,order\n0,1-Mar,inf,0", "line 2: the birth is '1-Mar'"),
        ("degree;birth;death;order\n0;1,200;inf;0", "decimal comma or a thousands"),
        ("degree,birth,death,order\n0,1,inf,0\n0,3,2,0", "direction"),
        ('{"format": 2, "bars": []}', "later release"),
        ('{"format": 1, "bars": [{"degree": 0}]}', "record 1: bar 1"),
        ('{"format": 1, "bars": []}\n{"format": 1, "ba', "cut short.*line 2"),
    ],
)
def test_a_bad_file_is_refused_with_the_place(text, message, tmp_path):
    (tmp_path / "bad").write_text(text)
    with pytest.raises(kz.InputError, match=message):
        kz.load_barcodes(tmp_path / "bad")
