"""What a Python signature and a docstring make of a command."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Literal

import pytest

from kenzopy.errors import InputError
from kenzopy_repl.bridge import manual, reference
from kenzopy_repl.bridge.declare import LispError, Positive, Values, lisp_function, symbol
from kenzopy_repl.lisp.names.declarations import OPERATORS
from kenzopy_repl.lisp.session import session
from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.transcripts.reading import read_transcript
from kenzopy_repl.transcripts.replay import Replay

DECLARED = [each for declarations in manual.topics().values() for each in declarations]


def sample(
    count: Positive,
    pairs: list[tuple[int, str]] | None = None,
    *,
    cell_shape: Literal["cubical", "simplicial"] = "cubical",
    level: float = 0.0,
    face_star: Callable[..., int] | None = None,
):
    if count == 13:
        raise InputError("unlucky")
    return Values(
        [count, pairs and len(pairs), cell_shape, level == 0.1], face_star and face_star(2)
    )


@pytest.fixture
def with_sample(lisp):
    symbol("sample").function = lisp_function(sample, "sample")
    return lisp


def test_arguments_and_results_are_converted(with_sample):
    call = """(sample 1 '((1 "a")) :cell-shape :simplicial :level 0.1 :face* '1+)"""
    assert with_sample(call) == '(1 1 "simplicial" T)\n3'


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(sample)", "(sample count &optional pairs &key (cell-shape :cubical) level face*)"),
        ("(sample 0)", "SAMPLE: COUNT must be a positive integer, not 0"),
        ("(sample 1 '((1 2)))", "a list of an integer, then a string"),
        ("(sample 1 nil :cell-shape :round)", "must be :cubical or :simplicial, not :ROUND"),
        ("(sample 1 nil :level)", "SAMPLE got no value for :LEVEL"),
        ("(sample 1 nil :face* #'list)", "must return an integer, but for (2) it returned (2)"),
    ],
)
def test_wrong_arguments(with_sample, source, message):
    with pytest.raises(LispError, match=re.escape(message)):
        with_sample(source)


def test_errors_of_the_library_are_lisp_errors(with_sample):
    assert with_sample("(handler-case (sample 13) (error (e) (princ-to-string e)))") == '"unlucky"'


def test_a_script_may_redefine_a_command(lisp):
    lisp("(defun early () (provide 1)) (defun provide (x) (1+ x)) (defun def (x) (list x))")
    assert lisp("(list (early) (def 3))") == "(2 (3))"


def test_every_signature_can_be_read():
    assert all(each.signature.usage().startswith("(") for each in OPERATORS.values())


@pytest.mark.parametrize("declaration", DECLARED, ids=lambda each: each.name)
def test_help_example(declaration, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exchanges = read_transcript(manual.entry(declaration).example)
    assert exchanges, "every command has an example"
    replay = Replay()
    session().writes_files = True
    for exchange in exchanges:
        for result in run_deep(lambda each=exchange: replay.judge(each)):
            assert result.verdict in ("same", "equivalent"), result


def test_help_finds_commands_topics_and_near_misses(lisp):
    assert "> (def size (* 6 7))" in lisp("(help 'def)")
    assert "dribble" in lisp('(help "session")')
    assert "(subseq sequence start &optional end)" in lisp("(help subseq)")
    with pytest.raises(LispError, match="did you mean DRIBBLE"):
        lisp("(help dribel)")


def test_the_reference_is_current():
    docs = Path(__file__).parents[2] / "docs"
    written = {
        page.relative_to(docs).as_posix(): page.read_text(encoding="utf-8")
        for page in [docs / "commands.md", *docs.glob("commands/**/*.md")]
    }
    assert written == reference.pages(), "run scripts/reference.py"
