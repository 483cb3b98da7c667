"""Input past a limit gets a clear refusal, and the session goes on."""

import pytest

from kenzopy.errors import BudgetError, KenzopyError, LimitError
from kenzopy_repl.lisp.values.errors import MissingName, describe


@pytest.mark.parametrize(
    "body",
    [
        "(1+ (f (1- n)))",
        "(apply #'+ 1 (mapcar #'f (list (1- n))))",
        "(loop for i below 1 sum (let ((m (handler-case (f (1- n)) (error () 0)))) (1+ m)))",
    ],
)
def test_recursion_ten_thousand_deep(lisp, body):
    assert lisp(f"(defun f (n) (if (zerop n) 0 {body})) (f 10000)") == "F\n10000"


def test_endless_recursion_passes_handlers(lisp):
    with pytest.raises(RecursionError) as caught:
        lisp("(defun f () (ignore-errors (sort (list 1 2) (lambda (a b) (f))))) (f)")
    assert describe(caught.value) == "error: the recursion is too deep; is it endless?"
    assert lisp("(fboundp 'f)") == "T"


@pytest.mark.parametrize(
    "source",
    [
        "(expt 10 (expt 10 10))",
        "(expt 1/3 (expt 10 400))",
        "(ash 1 (expt 10 12))",
        "(let ((x 2)) (loop (setq x (* x x))))",
        "(make-array '(100000 100000))",
        "(make-list (expt 10 12))",
        "(make-string (expt 10 12))",
        "#999999999(0)",
        '(format nil "~vA" (expt 10 12) 1)',
    ],
)
def test_huge_values_are_refused(lisp, source):
    with pytest.raises(LimitError, match="limit of"):
        lisp(source)


def test_circular_lists_are_refused(lisp):
    assert lisp("(def ring (list 1)) (setf (cdr ring) ring)").endswith("1 1 1 ...)")
    for source in (
        "(length ring)",
        "(equal ring (list 1))",
        "(let ((*print-length* nil)) (print ring))",
    ):
        with pytest.raises(KenzopyError, match="circular"):
            lisp(source)


def test_the_time_limit_passes_handlers(lisp):
    lisp("(setf *timeout* 0.2)")
    with pytest.raises(BudgetError, match=r"time limit of 0\.2 s"):
        lisp("(loop (ignore-errors (handler-case (loop) (condition () nil))))")
    assert lisp("(+ 1 2)") == "3"


def test_a_wrong_limit_is_dropped(lisp):
    lisp("(setf *max-memory* 'lots)")
    with pytest.raises(KenzopyError, match="not a size"):
        lisp("1")
    assert lisp("*max-memory*") == "NIL"


@pytest.mark.parametrize(
    "source", ['(sb-ext:run-program "ls")', '(ext:system "ls")', "(slot-value #'car '__globals__)"]
)
def test_scripts_reach_neither_a_shell_nor_python(lisp, source):
    with pytest.raises(MissingName):
        lisp(source)
