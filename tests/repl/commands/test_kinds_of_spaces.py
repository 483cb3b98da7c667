"""Every command on spaces takes every kind of space, and gives the same answer for each."""

import ast
import re
from pathlib import Path

import pytest

from kenzopy_repl import commands

SHELL = "'(((1 1 1) (1 1 1) (1 1 1)) ((1 1 1) (1 0 1) (1 1 1)) ((1 1 1) (1 1 1) (1 1 1)))"
BALL = SHELL.replace("0", "2")
HOLLOW = "(0 1 2) (0 1 3) (0 2 3) (1 2 3)"
# Each kind gives a 2-sphere and a torus.
KINDS = {
    "cubical picture": (f"(image {SHELL})", "(image '((1 1) (1 1)) :periodic t)"),
    "simplicial picture": (
        f"(image {SHELL} :cells :simplicial)",
        "(image '((1 1) (1 1)) :periodic t :cells :simplicial :construction :vertex)",
    ),
    "stage of a picture": (
        f"(stage (image {BALL} :filtration :stages) 1)",
        "(stage (image '((1 2) (3 4)) :periodic t :filtration :sublevel) 4)",
    ),
    "triangulation": (
        f"(simplicial-complex '({HOLLOW}))",
        """(simplicial-complex (loop for i below 7 append
             (loop for j in '(1 2) collect (list i (mod (+ i j) 7) (mod (+ i 3) 7)))))""",
    ),
    "finite space": (
        """(build-finite-space :stong (edges-to-stong 7
             '((1 2) (6 4) (6 5) (7 4) (7 5) (4 2) (4 3) (5 2) (5 3))))""",
        """(build-finite-space :stong (edges-to-stong 16
             (loop for (a b) in '((2 0) (2 1) (3 0) (3 1)) append (loop for c below 4
               collect (list (+ 1 a (* 4 c)) (+ 1 b (* 4 c)))
               collect (list (+ 1 c (* 4 a)) (+ 1 c (* 4 b)))))))""",
    ),
    "Kenzo space": ("(sphere 2)", "(crts-prdc (sphere 1) (sphere 1))"),
}
QUESTIONS = {
    "(homology-group (crts-prdc s r) 3)": "Z^2",
    "(homology-group (bcc (ez s r)) 2)": "Z^2",
    "(list (degr (aw s s)) (degr (eml s s)) (degr (phi s s)))": "(0 0 1)",
    "(homology-group (suspension s 2) 4)": "Z",
    "(length (homology-gnrts (suspension r) 2))": "2",
    "(homology-group (join s r) 4)": "Z^2",
    "(length (homology-gnrts (wedge s r) 2))": "2",
    "(homology-group (smash-product s r) 4)": "Z",
    "(homology-group (disk-pasting s 0 'extra nil) 0)": "Z^2",
    "(homology-group (loop-space s) 7)": "Z",
    "(length (homology-gnrts (loop-space s) 2))": "1",
    "(homology-group (loop-space (suspension s) 2) 4)": "Z/6",
    "(homology-group (classifying-space (loop-space r)) 2)": "Z",
    "(homotopy-group s 4)": "Z/2",
    "(let ((*small-models* nil)) (homotopy-list s 3))": "(1)",
    "(homotopy r 1)": "Homotopy in dimension 1 :\nComponent Z\nComponent Z\nNIL",
    "(homotopy-group (suspension r) 3)": "Z^4",
    "(homology-group (fibration-total (z-whitehead s (chml-clss s 2))) 3)": "Z",
    "(homology-group (fibration-total (z2-whitehead s (chml-clss s 2))) 2)": "Z",
    "(homology-group (fibration-total (zp-whitehead 3 r (first (cohomology-gnrts r 2)))) 0)": "Z",
    "(homology-group (postnikov-stage s 2) 4)": "Z",
    "(length (k-invariants s 3))": "1",
    "(degr (postnikov-map s 2))": "0",
    "(zerop (apply #'cup (cohomology-gnrts r 1)))": "NIL",
    "(zerop (sq 1 (first (cohomology-gnrts r 1 :coefficients 2))))": "T",
    "(zerop (sq 0 (first (cohomology-gnrts s 2 :coefficients 2))))": "NIL",
    "(spectral-sequence-group (serre-whitehead-spectral-sequence s) 3 2 1)": "(0)",
    "(spectral-sequence-group (serre-spectral-sequence-product (crts-prdc s r)) 2 2 1)": "(0 0)",
    "(spectral-sequence-group (eilenberg-moore-spectral-sequence s) 2 -1 2)": "(0)",
    "(spectral-sequence-group (serre-spectral-sequence (crts-prdc s r)) 2 0 1)": "(0 0)",
    "(relators (fundamental-group r))": "((1 2 -1 -2))",
    "(homology-group (universal-cover r (cyclicgroup 3) '(1 0)) 1)": "Z^2",
    "(homology-group (local-coefficients r '(-1 1)) 1)": "Z/2",
    "(absm-p (face r 0 1 (gmsm1 (first (basis (crts-prdc r (delta 0)) 1)))))": "T",
    "(homology-group (gmsms-subsmst r '(0)) 0)": "Z",
    "(homology-group (trgt (loop-fbr s)) 3)": "Z",
    "(check-smst r 2)": "T",
    "(progn (show-structure s 0) t)": "T",
    "(homology-group (cone (build-smmr :sorc s :trgt s :sintr (lambda (n x) (absm 0 x)))) 2)": "0",
}


@pytest.mark.parametrize("kind", KINDS)
def test_one_table_of_questions(lisp, kind):
    lisp("(def s {}) (def r {})".format(*KINDS[kind]))
    for question, answer in QUESTIONS.items():
        assert re.search(rf"(^|\n){re.escape(answer)}$", lisp(question)), question


def test_the_table_has_every_command_that_takes_a_space():
    """Kenzo's inner functions, and those for Kan sets and vertex maps, depend on the simplices."""
    folder, names = Path(commands.__file__).parent, set()
    for path in folder.glob("*/*.py"):
        is_exempt = path.parent.name == "inner" or path.stem == "kan"
        for node in () if is_exempt else ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.FunctionDef) and "SimplicialSet" in ast.unparse(node.args):
                names.update(re.findall(r"^command\('(.*?)'", ast.unparse(node.decorator_list)))
    asked = set(re.findall(r"\(([\w-]+)", " ".join(QUESTIONS)))
    assert len(names) > 20 and names - asked <= {"vertex-map"}, "give each a row in QUESTIONS"
