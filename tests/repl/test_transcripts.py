import json
import random
import shlex
import sys
from itertools import count

import pytest

from kenzopy.errors import InputError
from kenzopy_repl.lisp.text.reader import skimming_reader
from kenzopy_repl.transcripts.agreement import agree, items_of, without_chatter
from kenzopy_repl.transcripts.live import record
from kenzopy_repl.transcripts.porting import port
from kenzopy_repl.transcripts.reading import Exchange, dialect_of, read_transcript
from kenzopy_repl.transcripts.replay import Replay

RULE = "-" * 70


def judge(text):
    replay = Replay()
    return [result for each in read_transcript(text) for result in replay.judge(each)]


def verdicts(text):
    return [result.verdict for result in judge(text)]


def combination(*lines, degree=1):
    return "\n".join([f"{RULE}{{CMBN {degree}}}", *lines, RULE])


@pytest.mark.parametrize(
    "prompt",
    [
        "CL-USER({}): ",
        "[1] CAT({}): ",
        "* ",
        "> ",
        ">",
        "[{}]> ",
        "CAT[{}]> ",
        "CL-USER {} > ",
        "CAT> ",
    ],
)
def test_prompts(prompt):
    exchanges = [
        "(def a\n    '(* b)) ; a list\n(* B)",
        "(print (first a))\n\n* \n*",
        "(length a)\n2",
    ]
    body = "\n".join(prompt.format(number) + text for number, text in enumerate(exchanges))
    results = judge(f"A banner (with brackets)\n; Loading\n{body}\n{prompt.format(9)}")
    assert [(result.line, result.verdict) for result in results] == [
        (3, "same"),
        (6, "same"),
        (10, "same"),
    ]


def test_the_handbook():
    text = """Some prose (with an aside).
(defun twice (x)
  (* 2 x))
(setf a (list 1
  (twice 1))) ==>

(1 2)

The list that we have just built is used again.

(first a) ==>

1
a ==>

(1 3)
"""
    results = [(result.line, result.verdict) for result in judge(text)]
    assert results == [(2, "equivalent"), (4, "equivalent"), (11, "same"), (14, "different")]


def test_typeset_text():
    assert verdicts("> (mapcar #’1+ ’(−1\xa02))\n(0 3)\n") == ["same"]


def test_a_notebook_blames_the_form_that_differs():
    def cell(source, printed, value):
        outputs = [{"output_type": "stream", "name": "stdout", "text": [printed]}]
        outputs.append({"output_type": "execute_result", "data": {"text/plain": [value]}})
        return {"cell_type": "code", "execution_count": 1, "outputs": outputs, "source": source}

    cells = [
        {"cell_type": "markdown", "source": ["(not code)"]},
        cell(['(ql:quickload "kenzo")'], "To load kenzo", '("kenzo")'),
        cell(["(print 1)\n", "(print 2)\n", "(print 3)"], "\n1 \n5 \n3 ", "3"),
    ]
    text = json.dumps({"cells": cells}, indent=1)
    results = judge(text)
    assert [each.verdict for each in results] == [
        "equivalent",
        "equivalent",
        "different",
        "equivalent",
    ]
    assert "(print 2)" in text.split("\n")[results[2].line - 1]
    with pytest.raises(InputError, match="not valid JSON"):
        read_transcript(text[:-9])


@pytest.mark.parametrize(
    ("theirs", "ours", "holds"),
    [
        ("Component Z/3Z\n\nComponent Z\nComponent Z/2Z", "Component Z/6Z\nComponent Z", True),
        ("Component Z/2Z\nComponent Z/2Z", "Component Z/4Z", False),
        ("Component Z\nComponent Z", "Component Z", False),
        ("Homology in dimension 1 :", "Homology in dimension 1 :\nComponent Z", False),
        (
            "in dimension 1 : Component Z in dimension 2 :",
            "in dimension 1 : in dimension 2 : Component Z",
            False,
        ),
        ("[K3 Morphism (degree 0)]", "[K9 Morphism (degree 0): K1 -> K2]", True),
        ("[K3 Morphism (degree 1)]", "[K3 Morphism (degree 0): K1 -> K2]", False),
        ("[K3 Chain-Complex]", "[K3 Simplicial-Set]", False),
        (combination("<1 * A>", "<2 * B>"), combination("<2 * B>", "<1 * A>"), True),
        (combination("<1 * <TnPr A\n B>>"), combination("<1 * <TnPr A B>>"), True),
        (combination("<1 * A>", "<2 * B>"), combination("<2 * A>", "<1 * B>"), False),
        (combination("<1 * A>"), combination("<-1 * A>"), False),
        (combination("<1 * A>"), combination("<1 * A>", degree=2), False),
        (combination("<1 * A>", "... ..."), combination("<1 * A>", "<2 * B>"), True),
        (combination("<3 * A>", "... ..."), combination("<1 * A>", "<2 * B>"), False),
        (combination("<1 * A>", "<2 * B>"), combination("<1 * A>", "... ..."), False),
        ("(1 (2 #) ...)", "(1 (2 (3)) 4 (5))", True),
        ("(1 2 ...)", "(1 3 4)", False),
        ("(1 2 3)", "(1 ...)", False),
        ("(1 2)", "(12)", False),
        ("in dimension 2: H^{1, 2}_0", "in dimension 2 : H^{1,2}_0", True),
        ("#<Closure (:INTERNAL F 0) @ #x2>", "#<FUNCTION (LAMBDA)>", True),
        (
            "Computing the boundary of the generator\nS2\nEnd of computing.\n;; Clock -> 3h\n1",
            "1",
            True,
        ),
    ],
    ids=count(),
)
def test_equivalence(theirs, ours, holds):
    assert (agree(items_of(without_chatter(theirs)), items_of(ours)) is not None) == holds


def test_a_value_is_compared_beyond_our_print_length():
    whole = "> (loop for i below 12 collect i)\n(0 1 2 3 4 5 6 7 8 9 10 {})"
    assert verdicts(whole.format(11)) == ["equivalent"]
    assert verdicts(whole.format(12)) == ["different"]


def test_replay_goes_on_and_names_what_is_missing():
    results = judge(
        "> (def a 1)\n1\n> (def a (mystery))\n2\n> (1+ a)\n3\n"
        "> (car 1)\n1\n> (f\n> (car 1)\nError: no.\n> 5\n5"
    )
    assert [(each.verdict, each.name) for each in results] == [
        ("same", None),
        ("unsupported", "MYSTERY"),
        ("unsupported", "MYSTERY"),
        ("different", None),
        ("different", None),
        ("equivalent", None),
        ("same", None),
    ]


def test_an_error_hides_no_wrong_answer():
    assert verdicts("> (progn (print 1) (car 1))\n2\nError: no.") == ["different"]
    cell = "> (print 1) (mystery) (print 2)\n1\nwhatever\n{0}\n{0}"
    assert verdicts(cell.format(2)) == ["equivalent", "unsupported", "equivalent"]
    assert verdicts(cell.format(3)) == ["equivalent", "unsupported", "different"]


def test_a_printed_comment_is_no_chatter():
    text = '> (format t "; rank ~D" 2)\n; in: FORMAT\n; rank {}\nNIL'
    assert verdicts(text.format(2)) + verdicts(text.format(3)) == ["equivalent", "different"]


def test_k_numbers_are_those_of_the_transcript():
    text = "> (sphere 2)\n[K40 Simplicial-Set]\n> (bspn (k 40))\n*\n> (basis (k 40) 2)\n(S2)"
    assert verdicts(text) == ["equivalent", "same", "same"]


def test_a_choice_is_pointed_out():
    last = judge("> (def a (random 1))\n0\n> (1+ a)\n7")[-1]
    assert last.verdict == "different" and "depends on a choice" in last.note
    (group,) = judge('> (format t "Component Z/~DZ" (+ 2 (random 1)))\nComponent Z/3Z')
    assert (group.verdict, group.note) == ("different", "")


def test_replay_writes_no_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = '> (dribble "a")\n> (with-open-file (s "b" :direction :output) (princ 1 s))\n1\n'
    assert verdicts(text) == ["same", "same"]
    assert list(tmp_path.iterdir()) == []


def test_the_header_gives_the_dialect():
    def dialect(source, letter):
        return dialect_of([Exchange(source, 1, f"Persistent Homology {letter}^{{1,2}}_0")])

    assert dialect("(prst-hmlg-group k 1 2 0)", "B") == "kenzo"
    assert dialect("(PRST-HMLG-GROUP k 1 2 0)", "H") == "paper"
    assert dialect("(total-prst-hmlg-group k 1 2 0)", "H") is None


def test_any_text_is_replayed_and_ported():
    pieces = [
        "> ",
        "\n> ",
        "\n* ",
        "\nCAT(1): ",
        "\n",
        "\n\n",
        " ==>",
        "(",
        ")",
        "(list 1)",
        '"',
        "#|",
        ":ld x",
    ]
    pieces += [
        "Component Z",
        "/2Z",
        "{CMBN 1}",
        RULE,
        "...",
        "#",
        "#<",
        ">",
        "[K1 A]",
        "Error: ",
        ";",
        "'",
        "1",
    ]
    choices = random.Random(0)
    for _ in range(600):
        text = "".join(choices.choices(pieces, k=choices.randrange(20)))
        assert all(1 <= result.line <= text.count("\n") + 1 for result in judge(text))
        list(skimming_reader(port(read_transcript(text), "kenzo", None, None)[0]))


def test_compare_reports_and_counts(kenzopy_command, tmp_path):
    (tmp_path / "a.txt").write_bytes("* (+ 1 2)\r\n4\r\n* (nope)\r\n* 1\r\n1".encode("utf-16"))
    done = kenzopy_command("compare", "a.txt")
    assert done.returncode == 1
    assert (
        "a.txt:1: different: (+ 1 2)\n    transcript:\n      4\n    kenzopy:\n      3\n"
        in done.stdout
    )
    assert done.stdout.endswith("3 forms: 1 same, 0 equivalent, 1 different, 1 unsupported\n")
    report = json.loads(kenzopy_command("compare", "a.txt", "--json").stdout)
    assert (report["different"], report["results"][1]["name"]) == (1, "NOPE")


def test_compare_against_another_lisp(kenzopy_command, tmp_path):
    (tmp_path / "a.lisp").write_text('(print "a\\"b")\n(length *)\n(car 1)\n*dialect*')
    other = f"{shlex.quote(sys.executable)} -m kenzopy_repl run {{}}"
    done = kenzopy_command("compare", "a.lisp", "--against", other)
    assert done.stdout.endswith("4 forms: 2 same, 1 equivalent, 1 different, 0 unsupported\n")
    assert "not a transcript" in kenzopy_command("compare", "a.lisp").stderr


def test_port_makes_a_script_and_overwrites_nothing(kenzopy_command, tmp_path):
    (tmp_path / "a.txt").write_text(
        "CAT(1): (defun f ()\n  (mystery (g)))\nF\nCAT(2): (car 1)\nError: no.\n[1] CAT(3): :pop\n"
        "CAT(4): (defun g () 6)\nG\nCAT(5): (g)\n6\nCAT(6): (princ *)\n6\n6\n"
    )
    done = kenzopy_command("port", "a.txt", "-o", "a.lisp")
    assert done.stderr.splitlines() == [
        "a.txt:2: unsupported: unknown function MYSTERY",
        "a.txt:4: commented out: it failed in the transcript too",
    ]
    assert kenzopy_command("run", "a.lisp").stdout == "6"
    (tmp_path / "a.lisp").write_text("mine")
    assert kenzopy_command("port", "a.txt", "-o", "a.lisp").returncode == 1
    assert (tmp_path / "a.lisp").read_text() == "mine"


@pytest.mark.parametrize(
    "chatter",
    [
        "Warning: something\n  Component Z/2Z",
        "Computing the boundary of the generator 1\nComponent Z/2Z\nEnd of computing.",
    ],
)
def test_chatter_swallows_no_group(chatter):
    assert "Component Z/2Z" in without_chatter(chatter)


GROUP = "Homology in dimension 4 :\nComponent Z/{}Z\n---done---\n"


@pytest.mark.parametrize(
    ("script", "printed", "verdict"),
    [
        ("(homology (moore 3 4) 4)", GROUP.format(9) + "T", "different"),
        ("(homology (moore 3 4) 4)", GROUP.format(3) + "T", "equivalent"),
        ("(homology (moore 3 4) 4)", GROUP.format(3) + '#P"/home/a.lisp"', "equivalent"),
        ("(homology (moore 3 4) 4)", "T", "different"),
        ("(print 1)", "2\nT", "different"),
        ("(print 1)", "1\n2\nT", "different"),
        ("1", GROUP.format(3) + "T", "different"),
        ("1", "Error: no.", "different"),
        ('(ql:quickload "kenzo") (print 1)', 'To load "kenzo":\n1\nT', "equivalent"),
        ('(ql:quickload "kenzo") (print 1)', 'To load "kenzo":\n2\nT', "different"),
        ('(ql:quickload "kenzo")', GROUP.format(3) + "T", "different"),
    ],
    ids=count(),
)
def test_what_a_loaded_file_prints_counts(tmp_path, monkeypatch, script, printed, verdict):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.lisp").write_text(script)
    assert verdicts(f'CL-USER(1): (load "a.lisp")\n; Loading a.lisp\n{printed}\n') == [verdict]


def test_housekeeping_hides_no_result():
    assert verdicts(f"> (describe (homology (moore 3 4) 4))\n{GROUP.format(9)}NIL") == ["different"]
    assert verdicts("> (defun room () 1)\nROOM\n> (room)\n2") == ["same", "different"]


HEAP = "Error: An allocation request for 1048576 bytes caused tenuring and a need for more heap."


@pytest.mark.parametrize(
    ("form", "answer", "verdict"),
    [
        ("(homology (my-own-space 4) 9)", HEAP, "unsupported"),
        ("(mystery)", "Error: 1 is not a list.", "unsupported"),
        ("(mystery)", "Error: `OTHER' is an undefined function.", "unsupported"),
        ("(mystery)", "Error: `MYSTERY' is an undefined function.", "equivalent"),
        ("(car 1)", HEAP, "different"),
        ("(car 1)", "Error: Stack overflow (signal 1000)", "different"),
        ("(car 1)", "Error: The function CAT::OTHER is undefined.", "different"),
        ("(car 1)", GROUP.format(3) + "Error: 1 is not a list.", "different"),
        ("(make-array 100000000)", "Error: 1 is not a list.", "different"),
        ("(labels ((f () (1+ (f)))) (f))", "Error: Stack overflow (signal 1000)", "equivalent"),
    ],
    ids=count(),
)
def test_two_errors_agree_only_if_they_are_of_one_kind(form, answer, verdict):
    assert verdicts(f"CL-USER(1): {form}\n{answer}\n") == [verdict]


def test_another_lisp_that_stops_early_is_no_agreement():
    lisp = shlex.join([sys.executable, "-c", "print('@@kenzopy-form@@\\n1')"])
    with pytest.raises(InputError, match="stopped at line 1"):
        record("1\n2", "a.lisp", lisp, None)
    assert len(record("(quit)\n2", "a.lisp", lisp, None)) == 1


def test_no_forms_are_no_agreement(kenzopy_command, tmp_path):
    cell = {"cell_type": "code", "source": "; nothing"}
    (tmp_path / "a.ipynb").write_text(json.dumps({"cells": [cell]}))
    done = kenzopy_command("compare", "a.ipynb")
    assert done.returncode == 1 and "no forms to compare" in done.stderr
