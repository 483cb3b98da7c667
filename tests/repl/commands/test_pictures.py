"""The Lisp commands for pictures, barcodes and plots."""

import json
from pathlib import Path

import pytest

from kenzopy_repl.cli.program import run

TORSION = Path(__file__).parents[2] / "data" / "torsion3d.npy"
ENDS = "(mapcar (lambda (b) (list (bar-birth b) (bar-death b))) (bars (barcode {}) :degree {}))"


@pytest.fixture
def answer(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def answer(text):
        run(["-e", text])
        return "".join(capsys.readouterr()).strip()

    return answer


@pytest.mark.parametrize(
    ("arguments", "degree", "expected"),
    [
        (
            "#2A((0.1 :infinity 1/2)) :filtration :sublevel",
            0,
            "((0.1d0 :INFINITY) (0.5d0 :INFINITY))",
        ),
        ("'(0.7 0.1 0.7) :threshold 0.7", 0, "((1 :INFINITY) (1 :INFINITY))"),
        ("'((4 6)) :filtration :superlevel :periodic '(nil t)", 1, "((4 :INFINITY))"),
        ("'(1 2) :filtration :sublevel :mask '(t nil)", 0, "((2 :INFINITY))"),
        ("'((0) (1)) :filtration :rows :steps 2 :strategy :greedy", 0, "((2 :INFINITY))"),
    ],
)
def test_lisp_data_as_a_picture(answer, arguments, degree, expected):
    value, *notes = answer(ENDS.format(f"(image {arguments})", degree)).splitlines()
    assert value == expected
    assert len(notes) == (":mask" in arguments)  # the count of pixels that are left out


def test_a_list_of_stage_files(answer):
    Path("1.txt").write_text("1 0 1")
    Path("2.txt").write_text("1 1 1")
    assert "(1 2)" in answer(ENDS.format("""(image '("1.txt" "2.txt"))""", 0))


def test_torsion_is_wavy_and_labelled(answer):
    lines = answer(f'(barcode (image "{TORSION.as_posix()}" :filtration :sublevel))').splitlines()
    assert lines[-1].split() == ["[2,", "3)", "~" * 18, "Z/2"]


def test_many_bars_print_in_few_lines(answer):
    signal = "(loop for k below 3000 append (list (mod k 1000) 1000))"
    lines = answer(f"(barcode (image {signal} :filtration :sublevel))").splitlines()
    assert lines[1] == "degree 0: 3,000 bars, the 57 longest shown"
    assert len(lines) == 22 and lines[-1].endswith(" x3")


def test_files(answer):
    answer(
        """(let* ((ring (image '((1 1 1) (1 0 1) (1 1 1)))) (loops (bars (barcode ring) :degree 1)))
             (save-barcode (barcode ring :coefficients 2) "ring.json")
             (plot loops "bar.svg")
             (plot ring "chain.svg" :cycles (mapcar #'bar-cycle loops)))"""
    )
    assert json.loads(Path("ring.json").read_text())["coefficients"] == "Z/2"
    assert "[1, ∞) Z, degree 1" in Path("bar.svg").read_text("utf-8")
    assert "cycle 1, degree 1" in Path("chain.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(image 3)", "must be a file name, an array or nested lists"),
        ("(image '((1 a)))", "holds A at (0, 1)"),
        ("(let ((x (list 1))) (setf (car x) x) (image x))", "nested more than 32 deep"),
        ("(bars 3)", "must be a barcode"),
        ("(clique-complex '((a b c)))", "EDGES must be"),
        ('(plot nil "a.png")', "list of bars to plot is empty"),
    ],
)
def test_refusals(answer, text, message):
    assert message in answer(text)


def test_a_replay_writes_no_plot_and_no_barcode(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    bars = "(barcode (image '(0 9 1) :filtration :sublevel))"
    forms = f'> (plot {bars} "a.png")\n"a.png"\n> (save-barcode {bars} "a.csv")\n"a.csv"\n'
    Path("session.txt").write_text(forms)
    assert run(["compare", "session.txt"]) == 0
    assert "2 forms: 2 same" in capsys.readouterr().out
    assert [path.name for path in tmp_path.iterdir()] == ["session.txt"]


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "a.txt").write_text("1 0 1")
    bars = '(barcode (image "~/a.txt"))'
    assert run(["-e", f'(list (plot {bars} "~/a.svg") (save-barcode {bars} "~/a.csv"))']) == 0
    assert (tmp_path / "a.svg").exists() and (tmp_path / "a.csv").read_text().count("inf") == 2
