"""Names of vertices, guessed degrees, kept filtrations and non-cells, at the prompt."""

import pytest

from kenzopy import progress
from kenzopy.errors import KenzopyError


@pytest.fixture
def notices(monkeypatch):
    heard = []
    monkeypatch.setattr(progress, "notice_listeners", [heard.append])
    return heard


def orders(lisp, complex, degree):
    return lisp(f"(group-orders (homology-group {complex} {degree}))")


def flat(basis, more=""):
    return f"(build-chcm :basis {basis} :intr-dffr #'zero-intr-dffr :strt :cmbn {more})"


@pytest.mark.parametrize(
    "name",
    [
        "(vector 0 0 0 0 0 0 0 0 0 k)",
        "(vector (list (list (list (list (list (list k)))))))",
        "(append (make-list 30 :initial-element 0) k)",
        "(make-spot :at (append (make-list 30) (list k)))",
        "(nth k symbols)",
    ],
)
def test_vertices_that_print_alike(lisp, name):
    lisp(f"""(defstruct spot at) (def symbols (loop repeat 4 collect (make-symbol "V")))
        (def ball (simplicial-complex
          (loop for facet in '((0 1 2) (1 0 3) (2 1 3) (0 2 3))
                collect (loop for k in facet collect {name}))))""")
    assert [orders(lisp, "ball", n) for n in (1, 2)] == ["NIL", "(0)"]


@pytest.mark.parametrize(
    "basis", ["(lambda (n) (case n (-1 '(nil)) (0 '((a) (b))) (1 '((a b)))))", "(delta-n-basis 1)"]
)
def test_a_stray_empty_simplex_is_left_out_in_silence(lisp, basis, notices):
    lisp(f"(def c {flat(basis)})")
    assert orders(lisp, "c", -1) == "(0)"
    assert lisp("(loop for n to 2 collect (length (basis (tnsr-prdc c c) n)))") == "(4 4 1)"
    assert orders(lisp, "(tnsr-prdc c (sphere 1))", 0) == "(0 0)"
    assert not notices


def test_the_empty_simplex_of_an_augmented_complex_counts(lisp, notices):
    lisp("""(def c (build-chcm :basis (lambda (n) (case n (-1 '(nil)) (0 '((a) (b))))) :strt :gnrt
              :intr-dffr (lambda (n x) (if (= n 0) (cmbn -1 1 nil) (zero-cmbn (1- n))))))""")
    assert orders(lisp, "(tnsr-prdc c c)", 0) == "(0)"
    assert len(notices) == 1 and "`degrees`" in notices[0]


def test_stated_degrees(lisp, notices):
    basis = "(lambda (n) (when (member n '(-30 30)) '(x)))"
    lisp(f"(def c {flat(basis, ':degrees (list -30 30)')})")
    lisp(f"(def d {flat(basis, ':degrees (list -30 :infinity)')})")
    assert orders(lisp, "(tnsr-prdc c d)", 0) == "(0 0)" and not notices


def test_filtered_leaves_the_shared_space_alone(lisp):
    assert "Filtered-Simplicial-Set" in lisp("(print (filtered (sphere 1) (lambda (n x) n)))")
    assert "Filtered" not in lisp("(sphere 1)")
    lisp("(def down (filtered (sphere 1) (lambda (n x) (- 9 n)) :descending t))")
    assert lisp("(flin (tnsr-prdc down down) 1 (tnpr 0 '* 1 's1))") == "8"


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ("(f (efhm (image '((1 1) (1 0)) :cells :simplicial)) 0 '(0 0))", "not a cell"),
        ("(f (morse-reduction (image '((1 1)) :cells :simplicial)) 0 '(0 0))", "not a cell"),
        ("(? (simplicial-complex '((0 1) (1 2) (0 2))) 2 '(0 1 2))", "no simplex"),
        ("(barcode (loop-space (filtered (sphere 2) (lambda (n x) n))))", "not carried over"),
        ("(spsq-group (cobar (filtered (sphere 2) (lambda (n x) n))) 1 0 0)", "not carried over"),
    ],
)
def test_refusals(lisp, form, message):
    with pytest.raises(KenzopyError, match=message):
        lisp(form)
