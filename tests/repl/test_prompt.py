"""What a newcomer meets at the prompt: pasted examples, errors, and questions about values."""

import re

import pytest

from kenzopy.errors import KenzopyError
from kenzopy_repl.lisp.session import session
from kenzopy_repl.lisp.text.typed import without_prompts
from kenzopy_repl.lisp.values.errors import describe

EXAMPLE = """> (basis (delta 2)
    1)
(3 5 6)
> (defun twice (n) (* 2 n)) (twice 2)
> ; a comment
> (help twice)
(twice n)
  An open quote " does no harm.
CAT(4): 'x
X
"""


def test_prompts_and_answers_are_dropped(lisp, kenzopy_command):
    forms = "(basis (delta 2)\n    1)\n(defun twice (n) (* 2 n))\n(twice 2)"
    assert without_prompts(EXAMPLE).startswith(forms)
    shown = "(3 5 6)\nTWICE\n4\n(twice n)\n\n  Defined in this session.\nX"
    assert lisp(EXAMPLE) == lisp(EXAMPLE.replace("\n", "\r\n")) == shown
    done = kenzopy_command(input=f"{EXAMPLE}(twice 4)\n9\n")
    assert (done.stdout, done.stderr) == (f"{shown}\n8\n9\n", "")


def test_a_comparison_is_no_prompt(lisp):
    assert lisp("(\n> 2 1)\n'>") == "T\n>"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(a 3)", "3 is not a list (in CAR, called by B)"),
        ("(mapcar (lambda (x) (/ 1 x)) '(0))", "division by zero (in /)"),
        ("(defun c () (b)) (c)", "B takes 1 argument, not 0: (b x) (in C)"),
        ('(defun c () (error "odd")) (c)', "odd (in C)"),
        ("(sphere -1)", "SPHERE: DIMENSION must be a non-negative integer, not -1"),
    ],
)
def test_an_error_names_its_function(lisp, source, message):
    lisp("(defun a (x) (b x)) (defun b (x) (car x))")
    with pytest.raises((KenzopyError, ZeroDivisionError)) as caught:
        lisp(source)
    assert describe(caught.value) == f"error: {message}"


def test_the_calls_of_an_error(kenzopy_command):
    source = "(defun a (x) (b (1+ x))) (defun b (x) (car x)) (a 3)"
    calls = "  0: (CAR 4)\n  1: (B 4)\n  2: (A 3)\n"
    assert kenzopy_command(input=f"{source} (+ 1 2) (backtrace)").stdout.endswith(calls)
    assert kenzopy_command("--debug", "-e", source).stderr.endswith(calls)


def test_describe(lisp):
    text = lisp("(describe (moore 2 2))")
    assert "Origin:   (MOORE 2 2)" in text and "1 / 0 / 1 / 1 generators" in text
    commands = text.partition("Commands:")[2].split()
    assert {"homology", "loop-space"} <= set(commands) and not {"tcc", "sphere"} & set(commands)
    assert "locally effective" in lisp("(inspect (k-z 2))")
    assert re.search(r"bcc: +\[K\d+ Chain", lisp("(describe (ez (sphere 1) (sphere 1)))"))
    assert "1 x 3 pixels" in lisp("(def my-picture (image '((1 0 1)))) (help my-picture)")
    lisp("(defclass pair () ((left :initarg :left) right))")
    assert "left:     1\n  right:    unbound" in lisp("(describe (make-instance 'pair :left 1))")


def test_definitions_lists_only_the_users(lisp):
    lisp("(homology (sphere 2) 2) (setf a 1) (defmacro m (x) x) (defclass c () ()) (defun f (y) y)")
    assert lisp("(definitions)").splitlines() == [
        "variable  a = 1",
        "function  (f y)",
        "macro     (m x)",
        "class     c",
    ]


def test_replacing_a_command_is_noted_once(kenzopy_command):
    done = kenzopy_command(input="(defun f (x) x) (defun f (x) 1) (defun mine () 1) (f 2)")
    assert re.fullmatch(r"note: F now names your definition.*fmakunbound.*\n", done.stderr)


def test_bare_words(lisp, kenzopy_command):
    assert lisp("help") == lisp("(help)") and lisp("help sphere") == lisp("(help sphere)")
    assert lisp("(def quit 5) quit") == "5\n5"
    for word in "exit", "quit":
        done = kenzopy_command(input=f"1\n{word}\n2\n")
        assert (done.returncode, done.stdout) == (0, "1\n")


def test_a_screen_counts_the_summands_of_a_picture(lisp):
    source = "(homology (image '(1 0 1 0 1)) 0)"
    assert lisp(source).count("Component Z\n") == 3
    session().terminal.is_screen = True
    assert "Component Z^3\n" in lisp(source)
    assert "Component Z^3\n" in lisp("(prst-hmlg-group (image '(1 0 1 0 1)) 1 1 0)")
    assert lisp("(homology (crts-prdc (sphere 1) (sphere 1)) 1)").count("Component Z\n") == 2


def test_help_on_pictures_has_barcodes(lisp):
    assert {"image", "barcode", "plot"} <= set(re.findall(r"(?m)^\S+", lisp('(help "pictures")')))
