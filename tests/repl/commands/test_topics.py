"""The files of commands are found by their text, and each works with no other loaded before it."""

import json
import os
import subprocess
import sys

import pytest

from kenzopy_repl.bridge import manual, topics
from kenzopy_repl.lisp.values.tables import Table


def python(script, *arguments, **options):
    command = [sys.executable, "-c", script, *arguments]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert not run.returncode, run.stderr
    return run.stdout


START = """
import sys
from kenzopy_repl.toplevel import answer_all, quiet_session
output = quiet_session()
"""


def test_every_declaration_can_be_found_before_its_file_is_loaded():
    manual.topics()
    modules = [name for name in Table.journal if ".commands." in name or ".bridge." in name]
    assert len(modules) > 40
    assert [key for module in modules for key in topics.unspelled(module)] == []


def test_a_form_loads_only_the_topics_that_it_names():
    script = f"""{START}
for form in "(defun twice (n) (* 2 n)) (twice 4)", "(mask 2)":
    answer_all(form)
    print([name.partition("commands.")[2] for name in sys.modules if ".commands." in name])
"""
    assert python(script) == "[]\n['inner', 'inner.integers']\n"


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ('(symbol-value (intern "+NULL-LOOP+"))', "<<Loop>>"),
        ("(typep 1 'vector-field)", "NIL"),
        ("(type-of (sphere 2))", "SIMPLICIAL-SET"),
        ("(basis (echcm (k-z 2)) 2)", "(<<Abar[2 S1]>>)"),
        ("(defun face (x) x) (face 3) (check-smst (delta 1) 0) (face 4)", "4"),
    ],
)
def test_names_and_forms_of_topics_that_are_not_loaded_yet(source, shown):
    script = f"{START}answer_all(sys.argv[1])\nprint(output.take())"
    assert python(script, source).strip().splitlines()[-1] == shown


def test_a_topic_whose_loading_was_interrupted_loads_again():
    script = f"""{START}
from kenzopy_repl.bridge import declare
command = declare.command
def failing(name, **options):
    if name == "mask":
        raise KeyboardInterrupt
    return command(name, **options)
declare.command = failing
try:
    answer_all("(2-exp 3)")
except KeyboardInterrupt:
    declare.command = command
    answer_all("(list (2-exp 3) (mask 3))")
print(output.take())
"""
    assert python(script).strip() == "(8 7)"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="a fork is the cheap way to a fresh process")
def test_the_examples_of_each_topic_run_in_a_fresh_process(tmp_path):
    examples = {
        topic: [manual.entry(each).example for each in declarations]
        for topic, declarations in manual.topics().items()
        if topic not in ("plots", "images/picture", "persistence/barcode")  # slow to import
    }
    script = """
import json, os, sys
import kenzopy_repl.bridge.catalogue
from kenzopy_repl.transcripts.reading import read_transcript
from kenzopy_repl.transcripts.replay import Replay
for topic, examples in json.load(sys.stdin).items():
    if not os.fork():
        for example in examples:
            replay = Replay()
            for exchange in read_transcript(example):
                for result in replay.judge(exchange):
                    if result.verdict not in ("same", "equivalent"):
                        print(topic, result, flush=True)
        os._exit(0)
    assert os.wait()[1] == 0, topic
"""
    assert python(script, input=json.dumps(examples), cwd=tmp_path) == ""


@pytest.mark.parametrize(
    ("topic", "name"),
    [
        ("spaces", "loop-space"),
        ("spaces", "sphere"),
        ("homology", "homology-gnrts"),
        ("persistence", "barcode"),
        ("vector fields", "vf-reduction"),
        ("pictures", "image"),
        ("bar and cobar", "cobar"),
        ("spectral sequences", "spsq-group"),
        ("simplicial sets", "build-smst"),
        ("simplices", "absm"),
        ("constructions", "cone"),
        ("integers", "mask"),
        ("inner", "szczarba"),
    ],
)
def test_help_lists_a_topic(lisp, topic, name):
    assert name in [line.split()[0] for line in lisp(f'(help "{topic}")').splitlines()]


def test_inner_functions_are_set_apart(lisp):
    assert "inner functions" in lisp("(help szczarba)")
    assert "inner functions" not in lisp("(help sphere)")
    names = [line.split()[0] for line in lisp('(apropos "cone")').splitlines()]
    assert names.index("bicone") < names.index("cone-cmbn-split")
