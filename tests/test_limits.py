"""The page on limits has the numbers of the code, and its promises about strangers' files hold."""

import json
import pickle
import re
import subprocess
import sys
import tracemalloc
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import kenzopy as kz
from kenzopy_repl import Session
from kenzopy_repl.transcripts.reading import dialect_of, read_transcript

ROOT = Path(__file__).parents[1]
ROWS = dict(re.findall(r"(?m)^\| (.+?) \| (.+) \|$", (ROOT / "docs/limits.md").read_text("utf-8")))
CONSTANTS = {
    "Connecting to": "cluster.CONNECT_SECONDS",
    "Decoding a WSQ": "jpeg._WSQ_SECONDS",
    "A form that": "porting._SECONDS_TO_TRY",
    "All the forms": "porting._SECONDS_OF_TRIAL",
    "A script,": "limits.MAX_SOURCE_BYTES",
    "Nesting of a form": "limits.MAX_NESTING",
    "Recursion": "limits.MAX_PYTHON_FRAMES",
    "An integer": "limits.MAX_INTEGER_BITS",
    "An integer as": "limits.MAX_INTEGER_DIGITS",
    "A list,": "limits.MAX_ELEMENTS",
    "Dimensions of an array": "limits.MAX_RANK",
    "A width": "limits.MAX_FORMAT_WIDTH",
    "Nesting of the lists": "pictures._MAX_NESTING",
    "Paths of": "paths._MAX_PATHS",
    "A form before": "reading._LONGEST_FORM",
    "Pixels that": "pixels.MAX_PIXELS",
    "A matrix in text": "text.MAX_TEXT_BYTES",
    "A picture from": "__init__._MAX_PIPED_BYTES",
    "Lines of": "nrrd_metaimage._MAX_HEADER_LINES",
    "Axes of an array": "pixels.MAX_AXES",
    "Axes of a picture": "grid.MAX_DIMENSION",
    "Cells, for": "grid.MAX_CELLS",
    "Entries in the matrices": "jit._MAX_ROOM",
    "Steps of": "filtrations.MAX_STEPS",
    "Entries in the answer": "bifiltrations.MAX_ENTRIES",
    "A file of saved": "loading._MAX_BYTES",
    "Cells in a plot": "views._MAX_CELLS",
    "Axes along": "views._MAX_AXES",
    "Generators that": "bases.MAX_BASIS",
    "Summands": "groups.MAX_LISTED",
    "Span of": "matrix_complexes._MAX_SPAN",
    "Simplices that": "tuples.MAX_SIMPLICES",
    "Edges of": "rips_edges.MAX_EDGES",
    "Dimension of a sphere": "standard.MAX_DIMENSION",
    "Dimension of a finite": "finite_models._MAX_SIZE",
    "The n of": "eilenberg_maclane.MAX_DEGREE",
    "Degree in a bar": "words.MAX_WORD_DEGREE",
    "Degrees that": "whitehead.MAX_HEIGHT",
    "Rank of": "local_systems.MAX_RANK",
    "Elements of": "discrete.MAX_ORDER",
    "Cells of a free": "resolutions._MAX_CELLS",
    "Cosets": "presentations.MAX_COSETS",
    "Trials": "counting.MAX_TRIALS",
    "A path of": "recurrences.MAX_PATH",
    "Such a path": "recurrences.MAX_GROWING_PATH",
}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_page_has_the_numbers_of_the_code():
    files = [*ROOT.glob("kenzopy/**/*.py"), *ROOT.glob("repl/**/*.py")]
    for start, constant in CONSTANTS.items():
        stem, name = constant.split(".")
        defines = re.compile(rf"(?m)^(\w+, )?{name}(, \w+)? =").search
        path = next(x for x in files if x.stem == stem and defines(x.read_text("utf-8")))
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        value = getattr(import_module(re.sub("^repl", "kenzopy_repl", module)), name)
        stated = next(limit for what, limit in ROWS.items() if what.startswith(start))
        power, digits, unit = re.match(r"(2\^)?(\d+(?:,\d{3})*)( MB)?", stated).groups()
        number = int(digits.replace(",", ""))
        assert value == (2**number if power else number << 20 if unit else number), start


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


@pytest.mark.parametrize("name", ["a.npy", "a.npz", "a.pkl", "a.zarr"])
def test_no_file_is_unpickled(name):
    traps = np.array([Trap(), Trap()])
    np.save("a.npy", traps)
    np.savez("a.npz", traps)
    Path("a.pkl").write_bytes(pickle.dumps(Trap()))
    Path("a.zarr").mkdir()
    Path("a.zarr/0").write_bytes(pickle.dumps(Trap()))
    header = {"zarr_format": 2, "shape": [2], "chunks": [2], "dtype": "|u1", "order": "C"}
    header |= {"fill_value": 0, "filters": None, "compressor": {"id": "pickle"}}
    Path("a.zarr/.zarray").write_text(json.dumps(header))
    for load in kz.image, kz.load_barcodes:
        with pytest.raises(kz.InputError):
            load(name)
    assert not Path("unpickled").exists()


def test_a_file_that_crashes_its_decoder_is_refused():
    data = bytearray((ROOT / "tests/data/formats/ridges.wsq").read_bytes())
    data[31], data[1047] = 0o200, 0o177
    Path("ridges.wsq").write_bytes(data)
    with pytest.raises(kz.InputError, match="WSQ file is damaged"):
        kz.image("ridges.wsq")


def test_a_small_file_does_not_reserve_the_room_of_a_large_one():
    Path("a.txt").write_text("1 2\n3 4\n")
    kz.image("a.txt", filtration="sublevel").barcode().save("a.json")
    tracemalloc.start()
    try:
        kz.image("a.txt", filtration="sublevel"), kz.load_barcodes("a.json")
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()


def test_a_stray_zero_does_not_reshape_a_matrix():
    Path("a.txt").write_text("[[1, 2, 3], 0, [4, 5, 6]]")
    with pytest.raises(kz.InputError, match="not nested evenly"):
        kz.image("a.txt")


def test_long_runs_of_one_sign_are_read_in_one_pass():
    """A quadratic search would take many minutes."""
    Path("a.txt").write_text("[[1]]" + "\n" * 300_000 + "end")
    assert kz.image("a.txt", filtration="sublevel").pixels.size == 1
    assert dialect_of(read_transcript("a" * 300_000 + " ==>\n1")) is None


def test_names_stay_text_in_displays():
    name = r"<script>$\frac{$"
    record = {"format": 1, "file": name, "filtration": name, "bars": []}
    Path("a.json").write_text(json.dumps(record))
    space = kz.simplicial_complex([(name, "b")]).filtered(lambda n, x: n)
    space.name = name
    for value in *kz.load_barcodes("a.json"), kz.morse_reduction(space), kz.SpectralSequence(space):
        assert "<script" not in value._repr_html_()
    svg = kz.plot(kz.FiniteSpace({"b": [name]}), title=name).render("svg")
    assert rb"&lt;script&gt;$\frac{$" in svg


@pytest.mark.parametrize("command", ["barcode", "compare", "port"])
def test_reports_do_not_pass_on_terminal_escapes(command):
    Path("a\x1b[2J.txt").write_text("> (|f\x1b[2J|)\n1\n> (|g\x1b]0;title\a|)\n2\n")
    words = [command, "a\x1b[2J.txt", *["-o", "a.lisp"] * (command == "port")]
    done = subprocess.run(
        [sys.executable, "-m", "kenzopy_repl", *words], capture_output=True, text=True, timeout=120
    )
    assert "\x1b" not in done.stdout + done.stderr
    assert r"a\x1b[2J.txt" in done.stdout + done.stderr


@pytest.mark.parametrize(
    "form",
    [
        "(slot-value (sphere 2) '|__class__|)",
        "(slot-value #'car '|__globals__|)",
        "(setf (slot-value (sphere 2) '|name|) 1)",
        "(make-instance '|type|)",
        "(funcall given)",
        '(funcall "eval" "1")',
        '(sb-ext:run-program "true" nil)',
        '(read-from-string "#.(print 1)")',
    ],
)
def test_a_script_reaches_neither_python_nor_a_shell(form):
    with pytest.raises(kz.KenzopyError):
        Session().evaluate(form, given=dict)


@pytest.mark.parametrize(
    "call",
    [
        lambda: Session(output="out.txt"),
        lambda: Session().evaluate("1", ["x"]),
        lambda: Session()[0],
        lambda: kz.Bicomplex.from_maps(2),
        lambda: kz.FiniteSpace(["a"]),
        lambda: kz.FiniteSpace({"a": None}),
        lambda: kz.local_coefficients(kz.sphere(2), [], rank=10**9),
        lambda: kz.map_files(print, None),
        lambda: kz.sphere(2).cohomology(2).generators[0].modulo("2"),
        lambda: kz.image([1]).barcode().save(None),
        lambda: kz.image([1]).barcode(min_persistence=10**400),
        lambda: kz.save_regions(kz.image([1]).barcode(), 3),
        lambda: kz.vector_field(kz.sphere(2), strategy=["greedy"]),
    ],
)
def test_wrong_arguments_leak_no_error_of_python(call):
    with pytest.raises(kz.KenzopyError):
        call()
