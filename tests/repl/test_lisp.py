"""The language: recorded answers of another Lisp, and what goes wrong and how it is said."""

import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from kenzopy.errors import KenzopyError
from kenzopy_repl.lisp.names.declarations import OPERATORS
from kenzopy_repl.lisp.session import session
from kenzopy_repl.lisp.values.errors import LispError, MissingName, Quit
from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.toplevel import answer_all, quiet_session
from kenzopy_repl.transcripts.reading import read_transcript
from kenzopy_repl.transcripts.replay import Replay


@pytest.mark.parametrize("name", ["language", "idioms"])
def test_answers_are_those_of_another_lisp(name):
    exchanges = read_transcript((Path(__file__).parent / "recorded" / f"{name}.txt").read_text())
    replay = Replay()
    results = run_deep(lambda: [result for each in exchanges for result in replay.judge(each)])
    assert len(results) > 100
    assert [result for result in results if result.verdict != "same"] == []


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(mapcra 1)", "unknown function MAPCRA; did you mean MAPCAR"),
        ("(setf width 1) widht", "unknown variable WIDHT; did you mean WIDTH?"),
        ("(mapcar car nil)", "the function is #'CAR"),
        ("(my-loop ((i 1)) i)", "unknown function MY-LOOP"),
        ("(car 1)", "1 is not a list"),
        ("(+ 1 'a)", "+: each argument must be a number, not A"),
        ("(defun f (a b) a) (f 1)", "F takes 2 arguments, not 1: (f a b)"),
        ("(find 1 nil :kye 2)", "FIND has no keyword :KYE; did you mean :KEY?"),
        ("(1 2)", "does not start with a function name"),
        ("(let ((x 1 2)) x)", "must be (name value)"),
        ("(setq t 1)", "T is a constant"),
        ("(setf (length nil) 1)", "(LENGTH ...) is not a place"),
        ("(return 1)", "nothing to return from"),
        ("(funcall (block a (lambda () (return-from a 1))))", "the block A has already ended"),
        ("(throw 'a 1)", "no CATCH for the tag A"),
        ("(ecase 3 (1 'a))", "3 is not one of the cases of ECASE, (1)"),
        ("(aref #2A((1 2)) 1 0)", "(1 0) is not an index of an array of size (1 2)"),
        ("(loop for x in '(1) colect x)", "where it has COLECT"),
        ("(loop for i from 3 to 1 by -1)", "not a positive step"),
        ("(sqrt -1)", "no complex numbers"),
        ("(defun if () 1)", "cannot be redefined"),
    ],
)
def test_errors_name_their_cause(lisp, source, message):
    with pytest.raises(LispError, match=re.escape(message)):
        lisp(source)


def test_a_missing_macro_is_refused_by_name(lisp):
    with pytest.raises(MissingName, match="DO-SYMBOLS is not supported: kenzopy has one package"):
        lisp("(do-symbols (x) (setf ran t))")
    assert lisp("(boundp 'ran)") == "NIL"


def test_each_round_of_nested_loops_has_its_own_variables(lisp):
    source = """(let (all) (dolist (a '(1 2)) (dolist (b '(3 4)) (push (lambda () (* a b)) all)))
                  (mapcar #'funcall all))"""
    assert lisp(source) == "(8 6 4 3)"


def test_a_dynamic_binding_ends_with_an_error(lisp):
    lisp("(def depth 1)")
    with pytest.raises(LispError):
        lisp("(let ((depth 2)) (car depth))")
    assert lisp("depth") == "1"


def test_the_default_float_format(lisp):
    lisp("(setf *read-default-float-format* 'double-float)")
    assert lisp("(list (/ 1.0 3) 1.5f0 1d10)") == "(0.3333333333333333 1.5f0 1.0e10)"


def test_start_up_files_are_skipped_and_others_are_not(lisp):
    assert lisp('(list (load "~/quicklisp/setup.lisp") (load "c:/kenzo/cat-init"))') == "(T T)"
    with pytest.raises(LispError, match="no such file"):
        lisp('(load "no-such-setup")')


def test_history_variables(lisp):
    assert lisp("1 2 (list * ** + (* * 3))").endswith("(2 1 2 6)")


def test_a_new_session_forgets_the_last(lisp):
    lisp("(defun car (x) x) (def size 1) (setf *print-length* nil)")
    output = quiet_session()
    answer_all("(list (car '(1)) (boundp 'size) *print-length*)")
    assert output.take() == "(1 NIL 10)\n"


def test_files_are_written_whole_or_not_at_all(lisp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session().writes_files = True
    lisp('(with-open-file (s "a.txt" :direction :output) (print (list 1 "x") s))')
    with pytest.raises(LispError, match="exists"):
        lisp('(with-open-file (s "a.txt" :direction :output))')
    with pytest.raises(LispError, match="not a list"):
        lisp('(with-open-file (s "a.txt" :direction :output :if-exists :supersede) (car 1))')
    lisp('(with-open-file (s "a.txt" :direction :output :if-exists :append) (princ 2 s))')
    assert lisp('(with-open-file (s "a.txt") (list (read s) (read s) (read s nil)))') == (
        '((1 "x") 2 NIL)'
    )
    assert [path.name for path in tmp_path.iterdir()] == ["a.txt"]


VALUES = """nil t 0 1 2 -1 1/2 1.5 0d0 100000000000000000000 "" "ab" #\\a 'a :key :start '(1|2)
    '(1|.|2) '((a|.|1)) #(1|2) #2A((1)) #'car #'list (make-hash-table) (copy-seq|"ab") 'string"""
FORMS = """x (x) (x|1) ((x|1)) ((x)) () 1 "s" :a (x|.|y) (&rest) (&key|x) ((f|())) ((1)) (t|1)
    (values) (getf) (:include) (x|(:type)) (setf|x) (error|(e)) (apply) (lambda)"""


def test_wrong_arguments_give_lisp_errors(lisp):
    choices = random.Random(0)

    def try_all():
        for name, declaration in OPERATORS.items():
            if declaration.topic or name[0] in "%(" or name in ("SLEEP", "LOOP", "DO", "DO*"):
                continue
            pool = (VALUES if declaration.kind == "function" else FORMS).split()
            for _ in range(8):
                count = declaration.signature.least + choices.randrange(2)
                arguments = " ".join(choices.choices(pool, k=count)).replace("|", " ")
                with suppress(KenzopyError, ArithmeticError, Quit):
                    answer_all(f"({name} {arguments})")

    run_deep(try_all)


@pytest.mark.parametrize(
    ("call", "answer"),
    [
        ("logxor 5 -3", "-8"),
        ("- 3", "-3"),
        ("- 1/2", "-1/2"),
        ("list 1", "(1)"),
        ("list 1 nil", "(1 NIL)"),
        ("append nil 2", "2"),
        ("append '(1) 2", "(1 . 2)"),
        ("append '(1 2) '(3)", "(1 2 3)"),
        ("equal 1 1.0", "NIL"),
        ("equal nil nil", "T"),
        ('equal \'a "A"', "NIL"),
        ("equal (expt 2 80) (expt 4 40)", "T"),
        ("equal '(1 (a)) '(1 (a))", "T"),
        ("ldb-test (byte 2 1) 9", "NIL"),
        ("mask-field (byte 2 1) 15", "6"),
    ],
)
def test_a_call_done_in_place_agrees_with_the_function(lisp, call, answer):
    assert lisp(f"({call})") == lisp(f"(funcall #'{call})") == answer
