"""What depends on the Kenzo that a script was written for, and the names that are left out."""

import pytest

from kenzopy import progress
from kenzopy.errors import KenzopyError
from kenzopy_repl.lisp.names.declarations import OPERATORS

SPACE = "(orgn (r-proj-space 4))"
SAGE = """kchaincomplex_aux1 kmorphismchaincomplex_aux1 make-array-from-lists make-array-to-lists
    chcm-mat2 nlig ncol convertmatrice basis_aux1 orgn_aux1 dffr-aux sorc-aux trgt-aux degr-aux
    dffr_aux1 evaluation-aux1 build-mrph-aux change-sorc-trgt-aux dstr-change-sorc-trgt-aux
    kabstractsimplex_aux1 build-finite-ss2 sfinitesimplicialset_aux1 bicomplex-spectral-sequence"""


@pytest.mark.parametrize(
    ("start", "is_later"),
    [
        ("nil", False),
        ("(in-package :cat)", False),
        ("(in-package #:cat-8)", True),
        ('(use-package "CAT-9")', True),
        ("(cat-9:sphere 2)", True),
        ("(in-package :cat-9) (cat-7::sphere 2)", False),
        ("(setf *kenzo-version* 8)", True),
        ("(setf *kenzo-version* 7) (in-package :cat-9)", False),
    ],
)
def test_the_version_decides_what_one_argument_means(lisp, start, is_later):
    lisp(start)
    assert lisp(SPACE) == ("(R-PROJ-SPACE 1 4)" if is_later else "(R-PROJ-SPACE 4 :INFINITY)")


def test_the_version_can_be_stated_on_the_command_line(kenzopy_command):
    assert kenzopy_command("--kenzo-version", 9, "-e", SPACE).stdout == "(R-PROJ-SPACE 1 4)\n"


def test_a_field_read_by_faces_is_the_field(lisp):
    assert lisp("""(in-package :cat-9)
        (let* ((x (delta 2)) (r (ez x x)))
          (loop for n to 4 always
            (loop for cell in (basis (tcc r) n) for found = (status r n cell) always
              (multiple-value-bind (vector face) (ez-vf n cell)
                (and (eq (stts found) (stts vector)) (equal (valu found) (valu vector))
                     (= (or (incd found) -1) face))))))""").endswith("T")


def test_an_equivalence_with_a_trivial_left_side_is_checked_as_a_reduction(lisp):
    assert lisp("(pre-check-rdct (efhm (k-z 2)))") == "---done---"
    assert lisp("(cmbn-zero-p (? *id-gf-dh-hd* 2 (gbar 2 0 '(3) 0 '())))") == "T"


def test_only_kenzos_dialect_tries_a_formula_outside_the_basis(lisp, monkeypatch):
    monkeypatch.setattr(progress, "notice_listeners", [(notes := []).append])
    with pytest.raises(KenzopyError, match="no simplex 21"):
        lisp("(face (delta 3) 1 2 21)")
    lisp("(setf *dialect* :kenzo)")
    assert lisp("(face (delta 3) 1 2 21)") == "<AbSm - 17>"
    assert lisp("(cmbn-list (? (delta 3) 1 17))") == "((-1 . 1) (1 . 16))"
    for form in (
        "(face (delta 3) 3 2 7)",
        "(? (sphere 2) 2 'other)",
        "(? (simplicial-complex '((a b) (b c) (a c))) 2 '(a b c))",
        "(disk-pasting (delta 1) 1 'new '(1 16))",
    ):
        with pytest.raises(KenzopyError):
            lisp(form)
    assert len(notes) == 1


def test_a_name_that_is_left_out_says_what_to_use(lisp):
    with pytest.raises(KenzopyError, match=r"LS-HAT-T-U is not supported.*LS-LEFT-HMEQ"):
        lisp("(ls-hat-t-u (sphere 2))")


def test_the_names_that_sagemath_adds():
    assert all(name.upper() in OPERATORS for name in SAGE.split())


def test_kenzos_sign_keeps_the_laws_and_a_stated_order(lisp):
    lisp("(setf *dialect* :kenzo) (def x (change-chcm-to-flcc (k-z 2) (lambda (n x) n)))")
    lisp("(verify (efhm x) :max-degree 4) (setf (homotopy-order (efhm x)) 1)")
    assert "Component Z" in lisp("(total-prst-hmlg-group x 3 4 2)")
    lift = "(cmbn-list (rg (efhm x) 2 (abar 2 's1)))"
    assert lisp(lift) == "((1 . <<GBar<- (1)><- NIL>>>))"
    assert lisp(f"(let ((*dialect* :paper)) {lift})") == "((-1 . <<GBar<- (1)><- NIL>>>))"
