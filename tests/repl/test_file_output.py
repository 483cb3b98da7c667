"""What scripts write: in place, in little memory, and never over what must be kept."""

import errno
import os
import tracemalloc

import pytest

from kenzopy_repl.lisp.session import session
from kenzopy_repl.lisp.values.errors import LispError

LOG = '(s "log" :direction :output :if-exists :{} :if-does-not-exist :create)'
APPEND, SUPERSEDE = LOG.format("append"), LOG.format("supersede")


@pytest.fixture
def log(lisp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session().writes_files = True
    (tmp_path / "log").write_text("old\n")
    return tmp_path / "log"


@pytest.mark.parametrize(
    "source",
    [
        f'(dotimes (i 300) (with-open-file {APPEND} (format s "~29999d~%" i)))',
        f'(with-open-file {APPEND} (dotimes (i 300) (format s "~29999d~%" i) (finish-output s)))',
        f'(with-open-file {APPEND} (dotimes (i 300) (format s "~29999d~%" i)))',
    ],
    ids=["reopened", "flushed", "at once"],
)
def test_appending_is_in_place_and_takes_little_memory(lisp, log, source):
    lisp('(format nil "~d" 1)')
    with log.open() as reader:
        tracemalloc.start()
        try:
            lisp(source)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert reader.read().split() == ["old", *map(str, range(300))]
    assert peak < log.stat().st_size / 2


def test_after_the_first_flush_a_new_file_grows_in_place(lisp, log):
    lisp(f'(def s (open {SUPERSEDE[3:-1]})) (princ "a" s)')
    assert log.read_text() == "old\n"
    lisp("(finish-output s)")
    with log.open() as reader:
        lisp('(princ "b" s) (finish-output s) (princ "c" s) (close s) (finish-output s)')
        assert reader.read() == "abc"


@pytest.mark.parametrize(("header", "kept"), [(APPEND, "old\n1"), (SUPERSEDE, "1")])
def test_an_error_keeps_what_was_flushed_and_no_more(lisp, log, header, kept):
    for body, content in ("", "old\n"), ("(princ 1 s) (finish-output s)", kept):
        with pytest.raises(LispError, match="not a list"):
            lisp(f"(with-open-file {header} {body} (princ 2 s) (car 1))")
        assert log.read_text() == content


def test_two_streams_append_to_one_file(lisp, log):
    lisp(f"(with-open-file {APPEND} (with-open-file {APPEND} (princ 1 s)) (princ 2 s))")
    assert log.read_text() == "old\n12"


@pytest.mark.parametrize("header", [APPEND, SUPERSEDE])
def test_a_protected_file_is_refused_on_opening(lisp, log, header, monkeypatch):
    log.chmod(0o444)
    if os.access(log, os.W_OK):  # root may write to every file, so play the system's part

        def refuse(path, flags):
            raise PermissionError(errno.EACCES, "Permission denied")

        monkeypatch.setattr(os, "open", refuse)
    source = f"(handler-case (with-open-file {header} (car 1)) (file-error (e) (princ e)))"
    assert "Permission denied" in lisp(source)
    assert log.read_text() == "old\n"


@pytest.mark.skipif(not os.path.exists("/dev/stdout"), reason="needs /dev/stdout")
@pytest.mark.parametrize("option", ["", ":if-exists :supersede", ":if-exists :append"])
def test_dev_stdout_is_the_open_stream(kenzopy_command, tmp_path, option):
    (tmp_path / "out").write_text("old ")
    source = f"""(princ 1) (with-open-file (s "/dev/stdout" :direction :output {option})
        (princ 2 s) (finish-output s) (princ 3 s)) (princ 4)"""
    (tmp_path / "a.lisp").write_text(source)
    with (tmp_path / "out").open("a") as out:
        assert kenzopy_command("run", "a.lisp", stdout=out).stderr == ""
    assert (tmp_path / "out").read_text() == "old 1234"


def test_port_never_replaces_its_input(kenzopy_command, tmp_path):
    (tmp_path / "a.txt").write_text("> (+ 1 2)\n3\n")
    os.link(tmp_path / "a.txt", tmp_path / "link.lisp")
    for target in "./a.txt", "link.lisp":
        done = kenzopy_command("port", "a.txt", "-o", target, "--force")
        assert done.returncode == 1 and "would replace an input" in done.stderr
    assert (tmp_path / "a.txt").read_text() == "> (+ 1 2)\n3\n"
