"""Classes, where kenzopy refuses or goes its own way. Cases recorded from Kenzo test the rest."""

import re
import subprocess
import sys

import pytest

from kenzopy.errors import KenzopyError

CELLS = ":cmpr #'f-cmpr :basis (lambda (n) (and (<= 0 n 1) (list n)))"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(make-instance 'b)", "there is no class B"),
        ("(make-instance 'a :y 1)", "MAKE-INSTANCE of A has no keyword :Y"),
        ("(x (make-instance 'a))", "the slot X of #<A> is unbound"),
        ("(x 3)", "X has no method for the arguments (3)"),
        ("(x)", "X takes at least 1 argument"),
        ("(slot-value (make-instance 'a) 'y)", "a A has no slot Y"),
        ("(defmethod x (p q) 1)", "the methods of X have 1 required parameters"),
        ("(defmethod x ((p nothing)) 1)", "there is no class NOTHING"),
        ("(defmethod x ((p integer)) (call-next-method)) (x 1)", "there is no next method"),
        ("(defun plain (x) x) (defmethod plain (x) x)", "PLAIN is not a generic function"),
        ("(defclass b (integer) ())", "INTEGER cannot be a superclass"),
        ("(defclass b (a) ()) (defclass a (b) ())", "A cannot be its own superclass"),
        ("(defclass b (a) ()) (defclass c (a b) ()) (make-instance 'c)", "in one order"),
        ("(defclass b () ((y :inittarg :y)))", "a slot has no option :INITTARG"),
        ("(change-class (symmetricgroup 3) 'ab-group)", "as it is no AB-GROUP"),
        ("(change-class (loop-space (sphere 2)) 'ab-simplicial-group)", "cannot become"),
        ("(change-class (z-chcm) 'simplicial-set)", "as it is no SIMPLICIAL-SET"),
        ("(change-class (sphere 2) 'a)", "which does not inherit from SIMPLICIAL-SET"),
        ("(setf (slot-value (sphere 2) 'basis) nil)", "has its generators"),
        ("(setf (slot-value (sphere 2) 'face) nil)", "is fixed when the object is made"),
        ("(setf (slot-value (sphere 2) 'dffr) nil)", "has its differential"),
        (f"(homology (make-instance 'chain-complex {CELLS}) 0)", "the slot DFFR"),
        ("(defmethod search-efhm (c o) 3) (efhm (delta 1))", "must return an equivalence"),
        ("(defmethod search-efhm (c o) (efhm (z-chcm))) (efhm (delta 1))", "starts from"),
    ],
)
def test_mistakes_are_named(lisp, source, message):
    lisp("(defclass a () ((x :initarg :x :reader x)))")
    with pytest.raises(KenzopyError, match=re.escape(message)):
        lisp(source)


def test_a_method_comes_before_the_theorems(lisp):
    question = "(explain (loop-space (moore 2 4) 2) :homology 3)"
    assert "effective homology" not in lisp(question)
    lisp("(defmethod search-efhm (c (origin (eql 'loop-space))) (call-next-method))")
    assert lisp(question) == "H_3 comes from its effective homology"


def test_a_complex_gets_its_parts_as_slots(lisp):
    lisp(f"""(def c (make-instance 'chain-complex {CELLS} :orgn '(edge)))
        (setf (slot-value c 'dffr)
              (build-mrph :sorc c :trgt c :degr -1 :strt :gnrt
                          :intr (lambda (n x) (if (= n 1) (cmbn 0 2 0) (cmbn (1- n))))))
        (change-class c 'filtered-chain-complex :flin (lambda (n x) n))""")
    assert lisp("(list (homology-group c 0) (flin c 1 1) (orgn c))") == "(Z/2 1 (EDGE))"
    assert lisp("(slot-boundp (slot-makunbound c 'efhm) 'efhm)") == "NIL"


def test_a_space_may_be_given_its_differential(lisp):
    lisp(f"""(defclass mine (simplicial-set) ())
        (def x (make-instance 'mine {CELLS} :bsgn 0 :face (lambda (i n x) (absm 0 0))))
        (setf (slot-value x 'dffr) (zero-mrph x x -1))""")
    assert lisp("(homology-group (loop-space (suspension x)) 3)") == "Z"


def test_a_group_from_a_theorem_binds_the_slot_as_in_kenzo(lisp):
    lisp("(def x (crts-prdc (sphere 1) (sphere 3)))")
    assert (
        lisp("(list (slot-boundp x 'efhm) (homology-group x 1) (slot-boundp x 'efhm))")
        == "(NIL Z T)"
    )


def test_a_failed_change_of_class_changes_nothing(lisp):
    lisp("(defclass mine (simplicial-set) ()) (ignore-errors (change-class (delta 1) 'mine :a 1))")
    assert lisp("(type-of (delta 1))") == "SIMPLICIAL-SET"


def test_an_error_that_the_library_catches_reaches_no_handler_case(lisp):
    source = """(handler-case
        (homology-group (tnsr-prdc (sphere 1) (build-chcm :strt :cmbn :intr-dffr #'zero-intr-dffr
          :basis (lambda (n) (if (minusp n) (error "negative") (and (= n 0) '(a)))))) 1)
        (error () 'caught))"""
    assert lisp(source) == "Z"


def test_scripts_without_classes_do_not_load_them():
    script = """
import sys
from kenzopy_repl.toplevel import answer_all, quiet_session
quiet_session()
answer_all("(defstruct p x) (print (make-p)) (homology (loop-space (sphere 3)) 2) (efhm (k-z 2))")
print([name for name in sys.modules if ".objects." in name or name.endswith(".classes")])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
