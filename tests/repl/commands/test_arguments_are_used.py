"""An accepted argument is used, or changes nothing, or gets a note."""

import ast
import re
from pathlib import Path

import pytest

from kenzopy import progress
from kenzopy_repl import commands

EDGE = """(build-smst :bspn 'a :basis (lambda (n) (case n (0 '(a b)) (1 '(e))))
                      :face (lambda (i n x) (absm 0 (if (= i 0) 'b 'a))) {})"""


@pytest.fixture
def notes():
    heard = []
    progress.notice_listeners.append(heard.append)
    yield heard
    progress.notice_listeners.remove(heard.append)


@pytest.mark.parametrize(
    "own", [":strt :cmbn :intr (lambda (c) (n-cmbn 3 c))", ":intr (lambda (n x) (cmbn n 3 x))"]
)
def test_a_simplicial_map_has_its_own_chain_map(lisp, notes, own):
    lisp("(def s (sphere 2))")
    lisp(f"(def m (build-smmr :sorc s :trgt s :sintr (lambda (n x) (absm 0 x)) {own}))")
    assert lisp("(? m 2 's2)") == "<AbSm - S2>"
    assert lisp("(cmbn-list (? m (cmbn 2 5 's2)))") == "((15 . S2))"
    assert lisp("(homology-group (cone m) 2)") == "Z/3"
    assert len(notes) == 1 and ":INTR differs" in notes[0]


@pytest.mark.parametrize(
    ("own", "boundary", "is_noted"),
    [
        (":bndr-strt :gnrt :intr-bndr (lambda (n x) (cmbn 0 1 'a -1 'b))", "((1 . A) (-1 . B))", 1),
        (":bndr-strt :cmbn :intr-bndr (lambda (c) (cmbn 0 -1 'a 1 'b))", "((-1 . A) (1 . B))", 0),
        (":face* (lambda (i n x) (if (= i 0) :degenerate 'a))", "((-1 . A))", 1),
        (":face* nil :intr-bndr nil :bndr-strt nil", "((-1 . A) (1 . B))", 0),
    ],
)
def test_a_simplicial_set_has_its_own_boundary(lisp, notes, own, boundary, is_noted):
    assert lisp(f"(cmbn-list (? {EDGE.format(own)} 1 'e))") == boundary
    assert len(notes) == is_noted


def test_a_simplicial_set_has_its_own_diagonal(lisp):
    space = EDGE.format(":dgnl-strt :gnrt :intr-dgnl (lambda (n x) (cmbn n 2 (tnpr 0 'a n x)))")
    assert lisp(f"(cmbn-list (dgnl {space} 1 'e))") == "((2 . <TnPr A E>))"


def test_a_simplicial_group_has_its_own_boundary(lisp):
    lisp("""(def k (k-z2 1))
        (def copy (build-smgr :basis (basis k) :bspn 0 :face (face k) :bndr-strt :cmbn
                              :intr-bndr (lambda (c) (n-cmbn -1 (? k c)))
                              :sintr-grml (sintr (grml k)) :sintr-grin (sintr (grin k))))""")
    assert lisp("(cmbn-list (? copy 2 2))") == "((-2 . 1))"


@pytest.mark.parametrize(
    ("source", "value", "note"),
    [
        (
            "(critical-cells (vector-field (delta 1) :degree 0 :pairs '((0 2 3))))",
            "((1) NIL)",
            "all are kept",
        ),
        ("(funcall (basis (z-chcm) nil :dgnr) 0)", "(:Z-GNRT)", ":DGNR"),
        (
            """(let ((r (trivial-rdct (delta 1))) (zero (zero-mrph (delta 1))))
                 (eq r (rrdct (build-hmeq :lrdct r :rrdct r :rf zero :lg zero))))""",
            "T",
            "not :LG, :RF",
        ),
    ],
)
def test_an_argument_that_cannot_be_used_gets_one_note(lisp, notes, source, value, note):
    assert lisp(source) == value
    assert len(notes) == 1 and note in notes[0]


@pytest.mark.parametrize(
    "kind", ["algb :aprd-strt :cmbn :intr-aprd", "clgb :cprd-strt :cmbn :intr-cprd"]
)
def test_algebras_and_coalgebras_take_their_degrees(lisp, kind):
    lisp(f"""(def a (build-{kind} #'identity :basis #'list :degrees '(-2 1)
                                  :intr-dffr #'zero-intr-dffr :dffr-strt :cmbn))""")
    assert lisp("(list (basis a -3) (basis a -2) (basis a 1) (basis a 2))") == "(NIL (-2) (1) NIL)"


@pytest.mark.parametrize("field", [":pairs '((0 2 3) (0 4 5) (1 6 7))", ":function #'delta-vf"])
def test_a_degree_keeps_the_vectors_of_one_differential(lisp, field):
    cells = [lisp(f"(critical-cells (vector-field (delta 2) :degree {n} {field}))") for n in (1, 2)]
    assert cells == ["((1) (6) (7))", "((1 2 4) (3 5) NIL)"]


def test_the_basis_function_may_list_degenerate_simplices(lisp):
    assert lisp("(funcall (basis (sphere 1) nil :dgnr) 1)") == "(<AbSm - S1> <AbSm 0 *>)"


def test_the_help_of_a_command_owns_up_to_each_argument_that_it_never_reads():
    for path in Path(commands.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.FunctionDef):
                is_command = any("command(" in ast.unparse(each) for each in node.decorator_list)
                read = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
                text = " ".join((ast.get_docstring(node) or "").split())
                for each in node.args.args * is_command + node.args.kwonlyargs:
                    excuse = f"{each.arg.upper().replace('_', '-')} has no effect|and ignored"
                    assert each.arg in read or re.search(excuse, text), (path, node.name, each.arg)
