"""`kenzopy barcode`."""

import json
from pathlib import Path

import pytest

from kenzopy_repl.cli.program import run

VARIANTS = Path(__file__).parents[1] / "data" / "variants"


@pytest.fixture(autouse=True)
def pit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pit.txt").write_text("1 1 1\n1 7 1\n1 1 2\n")


def main(arguments):
    return run(["barcode", *arguments])


def bars(line):
    return sorted((bar["degree"], bar["birth"], bar["death"]) for bar in json.loads(line)["bars"])


def test_bars_on_the_terminal(capsys):
    assert main(["pit.txt", "--stats"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "pit.txt: 3 x 3 pixels, filtration sublevel",
        "cells by degree: 16 24 9",
        "critical by degree: 1 1 1",
        "Barcode over Z",
        "degree 0: 1 bar",
        "  [1, inf)  " + "=" * 39 + ">",
        "degree 1: 1 bar",
        "  [1, 7)    " + "=" * 36,
    ]


def test_a_name_cannot_steer_the_terminal(capsys):
    assert main([str(Path("pit.txt").rename("a\n\x1b[2J.txt"))]) == 0
    assert capsys.readouterr().out.startswith("a\\n\\x1b[2J.txt: 3 x 3 pixels")


def test_json_of_a_sweep(capsys):
    file = str(VARIANTS / "exif_rotated.jpg")
    assert main([file, "--filtration", "columns", "--json"]) == 0
    line = capsys.readouterr().out
    assert bars(line) == [(0, 1, None), (0, 2, None), (0, 6, None), (1, 3, None), (1, 4, None)]
    head = {"format": 1, "file": file, "shape": [20, 25], "filtration": "columns"}
    head |= {"steps": 10, "construction": "top", "periodic": [False] * 2, "direction": "ascending"}
    assert json.loads(line) | {"bars": 0} == head | {"coefficients": "Z", "bars": 0}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--max-degree 0", [(0, 1, None)]),
        ("--max 0", [(0, 1, None)]),
        ("--construction vertex", [(0, 1, None), (1, 2, 7)]),
        ("--filtration none --threshold 1.5 --foreground low", [(0, 1, None), (1, 1, None)]),
        ("--mask mask.txt", [(0, 1, None), (1, 1, None)]),
        ("--filtration none --threshold 0 --periodic 1,0", [(0, 1, None), (1, 1, None)]),
        ("--cells simplicial --strategy greedy --coefficients 3", [(0, 1, None), (1, 1, 7)]),
    ],
)
def test_options_reach_the_picture(options, expected, capsys):
    Path("mask.txt").write_text("000\n010\n000")
    assert main(["pit.txt", "--json", *options.split()]) == 0
    assert bars(capsys.readouterr().out) == expected


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_bad_file_is_reported_and_the_rest_finish(jobs, capsys):
    Path("=a.txt").write_text("3 4")
    assert main(["absent.png", "pit.txt", "--csv", "--jobs", jobs, "=a.txt"]) == 1
    out, err = capsys.readouterr()
    assert out.splitlines() == [
        "file,degree,birth,death,order,coefficients",
        '"pit.txt",0,1,inf,0,Z',
        '"pit.txt",1,1,7,0,Z',
        '"\'=a.txt",0,3,inf,0,Z',
    ]
    assert err.endswith("cannot read absent.png: No such file or directory\n")


def test_output_and_plot_files(capsys):
    assert main(["pit.txt", "-o", "bars.json", "--plot", "{}.svg", "--plot-kind", "cycles"]) == 0
    assert capsys.readouterr().out == ""
    assert "[1, 7) Z, degree 1" in Path("pit.svg").read_text()
    assert main(["absent.png", "-o", "bars.json"]) == 1
    assert "left as it was" in capsys.readouterr().err
    assert bars(Path("bars.json").read_text()) == [(0, 1, None), (1, 1, 7)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--json --csv", "choose one"),
        ("--coefficients 4", "Z, Q or a prime"),
        ("--steps 0", "from 1 on"),
        ("--steps 5", "--filtration rows or columns"),
        ("--threshold 5", "--filtration none, rows or columns"),
        ("--threshold 5", "type --filtration none"),
        ("--plot plots/{}.png", "needs the folder plots"),
        ("-o new.PNG --force", "name of a picture"),
        ("--resume --csv", "--resume needs"),
        ("--resume -o bars.txt", "--resume needs"),
        ("--plot a.doc", "must end in"),
        ("other.txt --plot a.png", "share a name"),
        ("a.png --plot {}.png", "replace an input"),
    ],
)
def test_a_wrong_call_is_refused_before_any_work(options, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["pit.txt", *options.split()])
    out, err = capsys.readouterr()
    assert not out and message in err
