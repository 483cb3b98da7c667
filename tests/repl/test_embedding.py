"""Lisp from Python: `Session`, and several of them in one process."""

import doctest
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import kenzopy as kz
from kenzopy_repl import Session, embedding

OWN_COMPLEX = """(build-chcm :strt :gnrt :degrees '(0 1) :basis (lambda (n) (list n))
                   :intr-dffr (lambda (n x) (if (= n 1) (cmbn 0 (order) 0) (cmbn -1))))"""


def test_the_docstring():
    result = doctest.testmod(embedding)
    assert result.attempted and not result.failed


def test_objects_go_both_ways():
    session, space = Session(), kz.moore_space(3, 2)
    assert session.evaluate("x", x=space) is space
    assert session.evaluate("(loop-space my-space)", {"my_space": space}) is kz.loop_space(space)
    assert session.evaluate("(homology-group my_space 2)") == space.homology(2)
    cycle = session.evaluate("(first (homology-gnrts x 2))")
    assert cycle == space.homology(2).generators[0]
    assert session.evaluate("(cmbn-degr c)", c=cycle) == 2
    ring = np.array([[1, 1, 1], [1, 7, 1], [1, 1, 1]], dtype=np.uint8)
    bars = session.evaluate("(barcode (image a :filtration :sublevel))", a=ring)
    assert bars == kz.image(ring, filtration="sublevel").barcode()


def test_plain_data_become_pythons():
    session = Session()
    text = """(list 1 1/2 0.1 "s" 'a :k t nil #\\c '(1 . 2) #2A((1 2) (3 4)))"""
    expected = [1, Fraction(1, 2), 0.1, "s", "A", ":K", True, None, "c", (1, 2), [[1, 2], [3, 4]]]
    assert session.evaluate(text) == expected
    assert (session.evaluate("(floor 7 2)"), session.evaluate("(values)")) == ((3, 1), None)
    session["table"] = {(1, 2): np.int64(3), "no": False}
    assert session.evaluate("""(list (gethash '(1 2) table) (gethash "no" table))""") == [3, None]
    assert session["table"] == {(1, 2): 3, "no": None}
    assert session.evaluate("(mapcar f '(1 2))", f=lambda n: [n, n]) == [[1, 1], [2, 2]]
    assert session.evaluate("#'reverse")([1, 2]) == [2, 1]


def test_output_warnings_and_errors(capsys):
    session = Session()
    with pytest.raises(kz.KenzopyError, match="3 is not a list") as caught:
        session.evaluate("""(defun b (x) (car x)) (princ 'hello) (warn "odd") (b 3)""")
    assert "(B 3)" in caught.value.__notes__[0]
    assert capsys.readouterr() == ("HELLO", "warning: odd\n")
    assert session.evaluate("(b '(4))") == 4
    with pytest.raises(kz.KenzopyError, match="T is a constant"):
        session.evaluate("1", t=2)


def test_a_limit_of_the_caller_stops_the_lisp():
    session = Session()
    with pytest.raises(kz.BudgetError), kz.limits(0.2):
        session.evaluate("(def n 0) (loop (incf n))")
    count = session["n"]
    time.sleep(0.05)
    assert session["n"] == count > 0


def test_sessions_keep_apart():
    one, other = Session(), Session(dialect="kenzo")
    one.evaluate("(def x 1) (defun sphere (n) 'mine) (defclass a () ()) (setf (get 'x 'p) 1)")
    one.evaluate("(def d (change-chcm-to-flcc (delta 1) (lambda (n x) n)))")
    other.evaluate("(defmacro x () 2)")
    probe = """(list (boundp 'x) (fboundp 'x) (get 'x 'p) (symbolp (sphere 1)) *dialect*
                     (and (find-class 'a nil) t) (typep (delta 1) 'filtered-chain-complex))"""
    for _ in range(2):
        assert other.evaluate(probe) == [None, True, None, None, ":KENZO", None, None]
        assert one.evaluate(probe) == [True, None, 1, True, None, True, True]
    assert one.evaluate("(list (idnm d) (eq d (delta 1)))") == [1, True]


def test_an_object_keeps_the_definitions_of_its_session():
    one, other = Session(), Session()
    first, second = (one.evaluate(f"(defun order () 2) {OWN_COMPLEX}") for _ in range(2))
    other.evaluate("(defun order () 3)")
    assert str(first.homology(0)) == "Z/2"
    assert other.evaluate("(list (group-orders (homology-group c 0)) (order))", c=second) == [
        [2],
        3,
    ]


def test_a_method_is_found_after_its_object_has_left():
    one = Session()
    twin = one.evaluate("""
        (defmethod search-efhm (c (origin (eql 'twin)))
          (flet ((copy (a b) (build-mrph :sorc a :trgt b :degr 0 :strt :cmbn :intr #'identity)))
            (build-rdct :f (copy c (sphere 2)) :g (copy (sphere 2) c) :h (zero-mrph c c 1))))
        (build-chcm :strt :cmbn :intr-dffr #'zero-intr-dffr :orgn '(twin))""")
    Session().evaluate("1")
    assert [twin.homology(n).rank for n in range(3)] == [1, 0, 1]


def test_sessions_may_call_each_other_and_run_in_threads():
    one, other = Session(), Session()
    other["x"] = 10
    text = "(def x 1) (let ((x 2)) (list (funcall ask) x))"
    assert one.evaluate(text, ask=lambda: other.evaluate("(incf x)")) == [11, 2]

    def count(start):
        session = Session()
        session["n"] = start
        return [session.evaluate("(dotimes (i 500 n) (incf n))") for _ in range(5)][-1]

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(count, [0, 1, 2])) == [2500, 2501, 2502]
