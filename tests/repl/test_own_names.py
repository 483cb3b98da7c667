"""A script may use for itself any name that release 1.0.0 left free."""

import json
from pathlib import Path

import pytest

from kenzopy_repl.lisp.names.declarations import OPERATORS, TYPES, VARIABLES

RELEASED = json.loads((Path(__file__).parents[1] / "released/1.0.0/lisp.json").read_text())


def new_names(table, prefix=""):
    names = [name for name in table if prefix + name not in RELEASED and name[0] not in "%("]
    assert names and len(names) < len(table)
    return names


@pytest.mark.parametrize(
    "script",
    [
        "(defun NAME (x) (* 2 x)) (NAME 21)",
        "(defmacro NAME (x) `(* 2 ,x)) (defun use () (NAME 21)) (use)",
        "(flet ((NAME (x) (* 2 x))) (funcall #'NAME (NAME 21/2)))",
        "(macrolet ((NAME (x) `(* 2 ,x))) (NAME 21))",
        "(funcall (let ((NAME 42)) (lambda () NAME)))",
        "(defvar NAME 42) NAME",
        """(defun NAME (x) (car x)) (defun (setf NAME) (y x) (setf (car x) y))
           (let ((x (list 41))) (incf (NAME x)) (car x))""",
    ],
)
def test_the_name_of_an_operator(lisp, script):
    for name in new_names(OPERATORS):
        assert lisp(script.replace("NAME", f"|{name}|")).endswith("42"), name


def test_a_function_is_used_before_its_definition(lisp):
    for name in new_names(OPERATORS):
        if OPERATORS[name].kind == "function":
            script = f"(defun use () (|{name}| 21)) (defun |{name}| (x) (* 2 x)) (use)"
            assert lisp(script).endswith("42"), name


@pytest.mark.parametrize(
    "script",
    [
        "(defvar NAME 42) NAME",
        "(defun use () NAME) (defparameter NAME 40) (incf NAME) (let ((NAME (1+ NAME))) (use))",
        "(defconstant NAME 42) NAME",
        "(let ((NAME 42)) NAME)",
    ],
)
def test_the_name_of_a_variable(lisp, script):
    for name in new_names(VARIABLES, "variable "):
        assert lisp(script.replace("NAME", name)).endswith("42"), name


def test_a_local_variable_stays_lexical(lisp):
    for name in new_names(VARIABLES, "variable "):
        if not name.startswith("*"):
            assert lisp(f"(funcall (let (({name} 42)) (lambda () {name})))") == "42"


def test_the_name_of_a_type(lisp):
    for name in new_names(TYPES, "type "):
        script = f"(defstruct {name} a) (list (typep (make-{name}) '{name}) (typep 1 '{name}))"
        assert lisp(script).endswith("(T NIL)"), name


def test_the_older_commands_do_not_call_the_scripts_functions(lisp):
    for name in new_names(OPERATORS):
        lisp(f'(defun |{name}| (&rest x) (throw :called "{name}"))')
    lisp('(defvar *kenzo-version* "1.1.7") (defstruct point x)')
    lisp('(define-condition odd (error) ((n :initarg :n :reader odd-n)) (:report "Odd."))')
    for form, answer in {
        "(handler-case (error 'odd :n 3) (odd (c) (odd-n c)))": "3",
        '(ignore-errors (cerror "Go on." "No.") 1)': "NIL",
        '(handler-bind ((warning #\'muffle-warning)) (warn "Mind.") 1)': "1",
        "(list (make-point :x 1) (slot-value (make-point :x 2) 'x))": "(#S(POINT :X 1) 2)",
        "(homology-group (r-proj-space 3) 3)": "Z/2",
        "(homotopy-group (loop-space (sphere 3)) 3)": "Z/2",
        "(length (homology-gnrts (k-g-1 (cyclicgroup 3)) 3))": "1",
    }.items():
        assert lisp(f"(catch :called {form})").split("\n")[0] == answer
