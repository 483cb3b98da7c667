"""The command line's limits hold for the process, whatever its forms do."""

import builtins
import re

import pytest

from kenzopy import budget

MESSAGE = "error: stopped at the memory limit of 100 MB"


def test_the_memory_limit_counts_earlier_forms(kenzopy_command):
    forms = ["(def l nil)", *["(length (push (make-array 1000000) l))"] * 30]
    forms += ["(length l)", "(setf l nil)", "(length (make-array 1000000))"]
    done = kenzopy_command("--max-memory", "100M", input="\n".join(forms))
    *_, held, _, afterwards = done.stdout.split()
    assert done.returncode == 1 and MESSAGE in done.stderr
    assert 3 < int(held) <= 13 and afterwards == "1000000"


def test_small_steps_do_not_creep_past_the_memory_limit(kenzopy_command, tmp_path):
    (tmp_path / "a.lisp").write_text("(def l nil)\n" + "(push (make-array 40000) l)\n" * 600)
    done = kenzopy_command("run", "a.lisp", "--max-memory", "100M")
    line = re.fullmatch(rf"a\.lisp:(\d+): {MESSAGE}\n", done.stderr)
    assert line and int(line[1]) * 40000 * 8 < 100 << 20


def test_the_resident_size_is_known_without_proc(monkeypatch):
    def without_proc(path, *arguments):
        raise FileNotFoundError(path)

    pixels = b"x" * (200 << 20)  # one block, which no count of objects would see
    with monkeypatch.context() as patch:
        patch.setattr(builtins, "open", without_proc)
        size = budget.resident_bytes()
    assert len(pixels) < size < 1 << 36


@pytest.mark.parametrize(
    ("option", "forms", "message"),
    [
        ("--timeout=0.2", ["(setf *timeout* nil)", "(loop)"], "time limit of 0.2 s"),
        ("--timeout=0.2", ["(setf *timeout* 1000)", "(loop)"], "time limit of 0.2 s"),
        ("--timeout=1000", ["(setf *timeout* 0.2)", "(loop)"], "time limit of 0.2 s"),
        ("--timeout=0.2", ["(loop (block b (unwind-protect (loop) (return-from b))))"], "0.2 s"),
        (
            "--max-memory=100M",
            ["(setf *max-memory* nil)", "(length (loop repeat 30 collect (make-array 1000000)))"],
            MESSAGE,
        ),
    ],
)
def test_a_transcript_cannot_raise_the_limits(kenzopy_command, tmp_path, option, forms, message):
    (tmp_path / "t.txt").write_text("".join(f"> {form}\nNIL\n" for form in forms))
    done = kenzopy_command("compare", "t.txt", option)
    assert done.returncode == 1 and message in done.stdout


def test_a_script_may_raise_its_own_limit(kenzopy_command):
    done = kenzopy_command("--timeout=0.2", "-e", "(setf *timeout* nil)", "-e", "(sleep 0.4)")
    assert (done.returncode, done.stderr) == (0, "")
