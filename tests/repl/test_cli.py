import os
import subprocess
import sys

import pytest

import kenzopy
from kenzopy import progress
from kenzopy_repl.lisp.session import session


def test_values_of_forms(kenzopy_command):
    done = kenzopy_command("-e", "(floor 7 2)", "-e", '(princ "a")')
    assert (done.returncode, done.stdout, done.stderr) == (0, '3\n1\na\n"a"\n', "")


def test_version_and_wrong_calls(kenzopy_command):
    assert kenzopy_command("--version").stdout == f"kenzopy {kenzopy.__version__}\n"
    assert kenzopy_command("run").returncode == 2
    assert kenzopy_command("--timeout", "0", "-e", "1").returncode == 2


def test_an_error_has_its_file_line_and_cause(kenzopy_command, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "tools.cl").write_text("(defun f (x)\n  (car x))\n", encoding="utf-16")
    (tmp_path / "lib" / "a.lisp").write_bytes(
        b'(load "tools")\r\n(princ "\xe9")\r\n(f 2)\r\n(princ 3)'
    )
    done = kenzopy_command("run", "lib/a.lisp")
    assert (done.returncode, done.stdout) == (1, "é")
    assert done.stderr == (
        "lib/tools.cl:2: error: 2 is not a list "
        "(in CAR, called by F; in the form at line 3 of lib/a.lisp)\n"
    )
    assert "Traceback" in kenzopy_command("run", "lib/a.lisp", "--debug").stderr


def test_a_pipe_goes_on_after_errors(kenzopy_command):
    done = kenzopy_command(
        input="(def a\n 1) (car a)\n(list #<x>\n (print 2))\n(read-line)hi\n(1+ a"
    )
    assert (done.returncode, done.stdout) == (1, '1\n"hi"\nNIL\n')
    places = [line.split(": error")[0] for line in done.stderr.splitlines()]
    assert places == ["<stdin>:2", "<stdin>:3", "<stdin>:6"]


def test_echo_and_dribble_give_transcripts_that_replay(kenzopy_command, tmp_path):
    (tmp_path / "a.lisp").write_text("(def a\n  2)\n(print a)")
    assert kenzopy_command("run", "--echo", "a.lisp").stdout == (
        "> (def a\n  2)\n2\n> (print a)\n\n2 \n2\n"
    )
    kenzopy_command(input='(dribble "log.txt") (def a\n 2) (print *) (car a) (dribble) a')
    done = kenzopy_command("compare", "log.txt")
    assert done.stdout.endswith("3 forms: 3 same, 0 equivalent, 0 different, 0 unsupported\n")


def test_a_script_may_dribble(kenzopy_command, tmp_path):
    (tmp_path / "a.lisp").write_text('(dribble "log.txt") (princ 1) (+ 1 2)')
    assert kenzopy_command("run", "a.lisp").stdout == "1"
    assert (tmp_path / "log.txt").read_text() == "> (princ 1)\n1\n1\n> (+ 1 2)\n3\n"


def test_the_note_about_dialects_comes_once(lisp, monkeypatch):
    notes = []
    monkeypatch.setattr(progress, "notice_listeners", [notes.append])
    assert (session().dialect_for("prst-hmlg-group"), notes) == ("paper", [])
    lisp("(in-package :cat)")
    assert [session().dialect_for("prst-hmlg-group") for _ in range(2)] == ["paper"] * 2
    assert len(notes) == 1 and "--dialect kenzo" in notes[0]
    lisp("(setf *dialect* :kenzo)")
    assert session().dialect_for("prst-hmlg-group") == "kenzo"


def test_limits_keep_what_was_printed(kenzopy_command):
    hoard = "(let (all) (print 'kept) (loop (push (make-string 100000) all)))"
    done = kenzopy_command("--max-memory", "100M", "-e", hoard)
    assert (done.returncode, done.stdout.strip()) == (1, "KEPT")
    assert done.stderr == "error: stopped at the memory limit of 100 MB\n"


def test_a_closed_pipe_is_no_error(kenzopy_command):
    reading, writing = os.pipe()
    os.close(reading)
    done = kenzopy_command("-e", "(loop (ignore-errors (print 1)))", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_message(kenzopy_command):
    with open("/dev/full", "w") as full:
        done = kenzopy_command("-e", "1", stdout=full)
    assert done.returncode == 1
    assert done.stderr == "error: cannot write the output: No space left on device\n"


def test_start_up_loads_no_heavy_package():
    heavy = {"numpy", "numba", "prompt_toolkit", "networkx", "matplotlib", "pyparsing", "tqdm"}
    program = (
        "import sys; from kenzopy_repl.cli.program import run; "
        "run(['-e', '(homology (sphere 2) 2)']); "
        f"print(sorted({heavy} & sys.modules.keys()))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "Component Z" in done.stdout and done.stdout.endswith("[]\n")
