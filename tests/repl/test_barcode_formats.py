"""The files of laboratories at the command line and at the prompt."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from kenzopy_repl.cli.program import run
from kenzopy_repl.lisp.values.errors import LispError

FORMATS = Path(__file__).parents[1] / "data" / "formats"
CASES = json.loads((FORMATS / "expected.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_each_file_has_the_bars_of_the_array_that_was_written(case, capsys, monkeypatch):
    monkeypatch.chdir(FORMATS)
    status = run(["barcode", case["file"], "--json", *shlex.split(case["flags"])])
    out, err = capsys.readouterr()
    if "refusal" in case:
        assert status == 1 and case["refusal"] in err
        return
    result = json.loads(out)
    assert result["shape"] == case["shape"]
    found = Counter((bar["degree"], bar["birth"], bar["death"]) for bar in result["bars"])
    assert found == {(n, birth, death): times for n, birth, death, times in case["bars"]}


@pytest.mark.parametrize(
    ("file", "keywords", "flags"),
    [
        ("hyperstack.tif", ":time 1 :channel 0", "--time 1 --channel 0"),
        ("two_positions.ome.tif", ":series 1", "--series 1"),
        ("rock.raw", ':shape \'(4 6 7) :dtype "uint16"', "--shape 4,6,7 --dtype uint16"),
        ("labels_palette.png", ":stored t", "--stored"),
        ("outside_nan.nii", ":nan :absent", "--nan absent"),
        ("scan.nii", ':region "scan_region.nii"', "--region scan_region.nii"),
        (
            "two_arrays.h5",
            ':dataset "volumes/raw" :channel-axis 0 :channel 2',
            "--dataset volumes/raw --channel-axis 0 --channel 2",
        ),
    ],
)
def test_the_prompt_has_the_options_of_the_flags(
    file, keywords, flags, capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(FORMATS)
    saved = (tmp_path / "bars.json").as_posix()
    picture = f'(image "{file}" :filtration :sublevel {keywords})'
    assert run(["-e", f'(save-barcode (barcode {picture}) "{saved}")']) == 0
    capsys.readouterr()
    assert run(["barcode", file, "--json", *flags.split()]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record == json.loads(Path(saved).read_text())
    assert keywords.split()[0][1:] in record


@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("barcode png_slices --plot", "png_slices/slice2.png"),
        ("barcode ct_series -o", "ct_series/IM3"),
        ("barcode chunks.zarr -o", "chunks.zarr/zarr.json"),
        ("barcode a.mhd -o", "numbers.dat"),
        (
            "barcode png_slices/slice1.png --region png_slices/slice2.png --plot",
            "png_slices/slice2.png",
        ),
        ("distance png_slices ct_series --plot", "png_slices/slice2.png"),
    ],
)
def test_no_output_replaces_a_part_of_an_input(command, victim, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("png_slices", "ct_series", "chunks.zarr"):
        shutil.copytree(FORMATS / name, name)
    shutil.copy(FORMATS / "detached.raw", "numbers.dat")
    header = (FORMATS / "detached.mhd").read_text()
    Path("a.mhd").write_text(header.replace("detached.raw", "numbers.dat"))
    before = Path(victim).read_bytes()
    with pytest.raises(SystemExit):
        run([*command.split(), victim, "--force"])
    assert "would replace an input" in capsys.readouterr().err
    assert Path(victim).read_bytes() == before


def test_results_may_be_kept_among_the_slices(tmp_path):
    folder = shutil.copytree(FORMATS / "png_slices", tmp_path / "slices")
    for _ in range(2):
        assert run(["barcode", str(folder), "-o", str(folder / "bars1.json")]) == 0
        assert json.loads((folder / "bars1.json").read_text())["shape"] == [11, 5, 6]


def test_a_mask_says_what_it_leaves_out(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    marks = np.array([[255, 0, 0], [0, 0, 0]], np.uint8)
    np.save("a.npy", marks)
    Image.fromarray(marks).save("a.png")
    for flags, count in {"--mask a.npy": 1, "--mask a.png": 5}.items():
        run(["barcode", "a.npy", *flags.split()])
        message = capsys.readouterr().err
        assert f"{count} of 6 pixels are left out" in message and "region" in message
    for region in ("a.npy", "a.png"):
        run(["barcode", "a.npy", "--region", region])
        assert "5 of 6 pixels are left out" in capsys.readouterr().err


def test_patterns_are_expanded_and_names_may_begin_with_a_dash(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("b.txt", "a.txt", "-x.dat", "[a].txt"):
        Path(name).write_text("1 2\n3 4\n")

    def files(*arguments):
        assert run(["barcode", "--json", *arguments]) == 0
        return [json.loads(line)["file"] for line in capsys.readouterr().out.splitlines()]

    assert files("?.txt") == ["a.txt", "b.txt"]
    assert files("[a].txt") == ["[a].txt"]
    assert files("--", "-x.dat") == ["-x.dat"]
    assert run(["distance", "?.txt"]) == 0
    assert run(["barcode", "*.tif"]) == 1
    assert "cannot read *.tif" in capsys.readouterr().err


def test_a_path_with_backslashes_is_explained(lisp):
    with pytest.raises(LispError, match=r'backslash .* "C:/Users/ana/finger\.tif"'):
        lisp(r'(image "C:\Users\ana\finger.tif")')


def test_csv_is_utf8_and_a_png_imports_no_other_library(tmp_path):
    shutil.copy(FORMATS / "colour.png", tmp_path / "é.png")
    libraries = "pydicom nrrd mrcfile h5py zarr imagecodecs wsq scipy.io tifffile nibabel"
    script = f"""import sys
from kenzopy_repl.cli.program import run
run(["barcode", "é.png", "--csv"])
assert not sys.modules.keys() & {libraries.split()}"""
    settings = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=settings, capture_output=True, check=True
    )
    assert '"é.png"' in done.stdout.decode("utf-8")
