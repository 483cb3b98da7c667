"""What `compare` and `port` make of the transcripts that people really have."""

import json
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path

import pytest

from kenzopy_repl.lisp.builtins.system import beside
from kenzopy_repl.toplevel import answer_all, quiet_session
from kenzopy_repl.transcripts.porting import port
from kenzopy_repl.transcripts.reading import read_transcript, version_of
from kenzopy_repl.transcripts.replay import Replay

FOLDER = Path(__file__).parents[1] / "data" / "transcripts"


def verdicts(text):
    replay = Replay("kenzo", any_choice=True)
    results = [result for each in read_transcript(text) for result in replay.judge(each)]
    return ["agrees" if r.verdict in ("same", "equivalent") else r.verdict for r in results]


def chain(degree, *terms):
    lines = [f"<{k} * {x}>" for k, x in zip(terms[::2], terms[1::2])]
    return "\n".join([f"{'-' * 70}{{CMBN {degree}}}", *lines, "-" * 78, ""])


def notebook(*cells):
    """From triples of a source, what it wrote to standard error, and its value."""

    def cell(source, errors, value):
        outputs = [{"output_type": "stream", "name": "stderr", "text": errors}]
        outputs.append({"output_type": "execute_result", "data": {"text/plain": value}})
        return {"cell_type": "code", "execution_count": 1, "source": source, "outputs": outputs}

    return json.dumps({"cells": [cell(*each) for each in cells]}, indent=1)


@pytest.mark.parametrize(
    ("name", "counts"),
    {
        "load-hides-a-group.txt": (0, 1, 0),
        "error-hides-a-name.txt": (0, 0, 1),
        "after-unsupported.txt": (0, 0, 5),
        "unprinted-number.txt": (2, 0, 1),
        "cache-lines.txt": (1, 0, 0),
        "timing.txt": (4, 0, 0),
        "error-on-stderr.ipynb": (1, 0, 0),
        "inspect-and-picture.ipynb": (3, 0, 0),
        "old-header.txt": (1, 0, 0),
        "kenzo9-forms.txt": (2, 0, 0),
        "missing-arrow.txt": (3, 0, 0),
        "capital-defun.txt": (2, 0, 0),
        "remarks.txt": (2, 0, 0),
    }.items(),
)
def test_transcripts_are_judged_rightly(name, counts):
    text = (FOLDER / name).read_text()
    replay = Replay("kenzo")
    with beside(str(FOLDER / name)):
        found = Counter(r.verdict for each in read_transcript(text) for r in replay.judge(each))
    assert (found["same"] + found["equivalent"], found["different"], found["unsupported"]) == counts


LIFT = "(let ((e (efhm {}))) (lf e (rg e {n} (first (basis (rbcc e) {n})))))"
TORUS = "(crts-prdc (sphere 1) (sphere 1))"
A, B, C = "<CrPr - S1 0 *>", "<CrPr 0 * - S1>", "<CrPr - S1 - S1>"
BAR = "<<GBar<- ({})><- NIL>>>".format
ECL_TRUE = "(#<The STANDARD-CLASS CAT::COALGEBRA> #<The\nSTANDARD-CLASS A> #<The BUILT-IN-CLASS T>)"
WEDGE, HEADING = "(homology (sphere-wedge 1 1) 1)", "Homology in dimension 1 :\n"
TORSION = "(homology (crts-prdc (moore 2 1) (moore 2 1)) 1)"
GENERATORS, GROUP = (
    f"(chcm-homology-gen {TORUS} 1)",
    "Homology in dimension 1 :\n" + "Component Z\n" * 2,
)


@pytest.mark.parametrize(
    ("form", "answer", "agrees"),
    [
        (LIFT.format("(k-z 2)", n=2), chain(2, 1, BAR(1)), True),
        (LIFT.format("(k-z 2)", n=2), chain(2, 1, BAR(3), -1, BAR(2)), True),
        (LIFT.format("(k-z 2)", n=2), chain(2, 1, BAR(2)), False),
        (LIFT.format("(k-z 2)", n=2), chain(2, 2, BAR(1)), False),
        (LIFT.format("(k-z 2)", n=2), chain(2, 1, "<<GBar<- (1)"), False),
        (LIFT.format("(k-z 2)", n=2), chain(3, 1, BAR(1)), False),
        (LIFT.format("(k-z 2)", n=2), chain(2), False),
        (LIFT.format("(loop-space (sphere 2))", n=1), chain(1, 1, r"<<Loop[S2\-1]>>"), True),
        (LIFT.format("(loop-space (sphere 2))", n=1), chain(1, 1, r"<<Loop[S2\2]>>"), False),
        (LIFT.format(TORUS, n=1), chain(1, 1, A, -1, C), True),
        (LIFT.format(TORUS, n=1), chain(1, 1, A), False),
        (LIFT.format(TORUS, n=2), chain(2, 1, "<CrPr 0 S1 1 S1>"), False),
        (LIFT.format("(moore 2 2)", n=3), chain(3, -1, "N3"), False),
        (GENERATORS, f"{GROUP}({chain(1, 1, C)} {chain(1, -1, A)})", True),
        (GENERATORS, f"{GROUP}({chain(1, 1, C)} {chain(1, 1, A, -1, B)})", False),
        (GENERATORS, f"{GROUP}({chain(1, 1, A)})", False),
        (GENERATORS, f"{GROUP}Component Z\n({chain(1, 1, C)} {chain(1, -1, A)})", False),
        ("(? (moore 2 2) 3 'n3)", chain(2, -2, "M2"), False),
    ],
    ids=range(18),
)
def test_another_cycle_agrees_only_if_it_is_a_valid_choice(form, answer, agrees):
    assert verdicts(f"> {form}\n{answer}") == ["agrees" if agrees else "different"]


@pytest.mark.parametrize(
    ("form", "answer", "agrees"),
    [
        ("(face (deltab) 0 1 5)", "<AbSm - 4>", True),
        ("(face (deltab) 0 1 5)", "<AbSm - 5>", False),
        ("(face (delta 2) 1 1 5)", "<AbSm - 4>", False),
        ("(cprd (deltab) 1 6)", chain(1, 1, "<TnPr 2 6>", 1, "<TnPr 6 4>"), True),
        ("(cprd (deltab) 1 6)", chain(1, 2, "<TnPr 2 6>", 1, "<TnPr 6 4>"), False),
        ("(typep (sphere 2) 'coalgebra)", ECL_TRUE, True),
        ("(typep (sphere 2) 'algebra)", ECL_TRUE, False),
        (WEDGE, f"{HEADING}Component Z^2", True),
        (WEDGE, f"{HEADING}Component Z^3", False),
        (WEDGE, f"{HEADING}Component Z^99999999999999", False),
        (TORSION, f"{HEADING}Component (Z/2Z)^2", True),
        (TORSION, f"{HEADING}Component (Z/4Z)^1", False),
    ],
    ids=range(12),
)
def test_other_spellings_agree_only_if_they_say_the_same(form, answer, agrees):
    assert verdicts(f"> {form}\n{answer}") == ["agrees" if agrees else "different"]


def test_later_forms_go_on_from_the_transcripts_cycle():
    text = f"> (first {GENERATORS})\n{GROUP}{chain(1, -1, A, 2, C)}> (cmbn-list *)\n"
    assert verdicts(f"{text}((2 . {C}) (-1 . {A}))") == ["agrees", "agrees"]


def test_the_lines_around_a_cut_must_agree():
    text = "> (homology (moore 3 4) 0 5)\nHomology in dimension 0 :\n[...]\n{} :\nComponent Z/{}Z"
    assert verdicts(text.format("Homology in dimension 4", 3)) == ["agrees"]
    assert verdicts(text.format("Homology in dimension 4", 9)) == ["different"]
    assert verdicts(text.format("Homology in dimension 3", 3)) == ["different"]


def test_a_remark_or_an_inspection_hides_no_answer():
    assert verdicts("> (+ 1 1)\n3  ; not 2") == ["different"]
    for value, verdict in ("2", "agrees"), ("3", "different"):
        assert verdicts(f"> (inspect 1) (+ 1 1)\nA FIXNUM.\n{value}") == ["agrees", verdict]


def test_the_version_is_read_from_the_prompt_or_from_printed_forms():
    assert verdicts("CAT-9> (basis (r-proj-space 4) 1)\n(1)") == ["agrees"]
    assert verdicts("CAT(1): (basis (r-proj-space 4) 1)\nNIL") == ["agrees"]
    assert version_of(read_transcript("> (efhm x)\n[K20 Equivalence K7 <= K7 => K13]")) == 9
    script, _ = port(read_transcript("CAT-8> (r-proj-space 4)\n[K1 X]"), "kenzo", None, None)
    assert script.endswith("(in-package :cat-8)\n(r-proj-space 4)\n")


def test_a_ported_notebook_runs_to_its_end():
    text = notebook(
        ('(cl-jupyter-user:png-from-file "a.png")', "", "#<PNG-BYTES>"),
        ("(def s (sphere 2))\n(basis (k-z 1) 2)\n(def s 0)", "SIMPLE-ERROR: \nNo basis.\n", "NIL"),
        ("(def bad (face s 3 2 's2))", "", "<AbSm 0 *>"),
        ("(gmsm *)", "", "*"),
        ("(def hat (ls-hat-u-t s))", "", "[K9 Chain-Complex]"),
        ("(list hat bad)", "", "(1 2)"),
        ("(def slow (sleep 0.3))", "", "NIL"),
        ("(princ (list slow (basis s 2)))", "", "(NIL (S2))"),
    )
    script, remarks = port(read_transcript(text), "kenzo", 0.2, None)
    reasons = [remark.text.split(": ")[1] for remark in remarks]
    assert Counter(reasons) == {
        "it is a picture": 1,
        "it failed in the transcript too": 2,
        "kenzopy refuses it": 2,
        "it needs a form that is left out": 2,
    }
    output = quiet_session()
    answer_all(script)
    assert output.take().endswith("(NIL (S2))\n")


def test_what_the_lisp_kernel_leaves_out_of_a_cell():
    failed = "(basis (k-z 1) 2)\n(print 1)", "SIMPLE-ERROR: \nNo basis.\n", "NIL"
    redefined = "(defun f () 1)", "SB-KERNEL:REDEFINITION-WITH-DEFUN: \nredefining F\n", "NIL"
    cells = failed, redefined, ("(floor 7 2)", "", "3"), ("(floor 7 2)", "", "1")
    assert verdicts(notebook(*cells)) == ["agrees"] * 4 + ["different"]


@pytest.mark.parametrize(("path", "is_kept"), [("a.txt", True), ("a.ipynb", False)])
def test_an_unknown_function_is_reported(path, is_kept):
    script, (remark,) = port(read_transcript("> (mystery)\n1"), "kenzo", None, None, path=path)
    assert ("\n(mystery)" in script) == is_kept and "unknown function MYSTERY" in remark.text


def test_port_keeps_what_needs_the_users_own_files():
    text = '> (load "elsewhere")\nT\n> (homology my-space 2)\nNIL'
    script, remarks = port(read_transcript(text), "kenzo", None, None)
    assert "Left out" not in script and "not tried" in remarks[0].text


def test_the_page_keeps_text_as_text(kenzopy_command, tmp_path):
    markup = "</pre><script>alert(1)</script>&amp;"
    (tmp_path / "<b>.txt").write_text(f'> (list "{markup}")\n{markup}\n> (<i> 1)\n<AbSm - X>')
    assert kenzopy_command("compare", "<b>.txt", "--html", "a.html").returncode == 1
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed((tmp_path / "a.html").read_text())
    assert not tags & {"script", "i", "absm"}
    assert "Lines that do not agree: 1, 3" in "".join(texts)
    assert {markup, f'("{markup}")', "<AbSm - X>", "<b>.txt"} <= set(texts)
    (tmp_path / "b.txt").write_text("mine")
    assert "replaces only" in kenzopy_command("compare", "--html", "b.txt", "<b>.txt").stderr
    assert (tmp_path / "b.txt").read_text() == "mine"
