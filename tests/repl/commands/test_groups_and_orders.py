"""Extensions, resolutions and finite spaces at the prompt."""

import re

import pytest

from kenzopy.errors import KenzopyError

LINE = """
(def line (build-group :mult #'+ :inv #'- :nullel 0))
(def cells (build-zgchcm :group line :zgbasis (lambda (n) (case n (0 '(v)) (1 '(e))))
             :intr-zgbndr (lambda (n x) (cmbn 0 -1 (zggnrt 0 'v) 1 (zggnrt 1 'v)))))
(defun arrow (from to degree f) (build-mrph :sorc from :trgt to :degr degree :strt :gnrt :intr f))
(defun path (n cell)
  (let ((i (zggnrt1 cell)))
    (apply #'cmbn (1+ n) (when (= n 0) (loop for k from (min i 0) below (max i 0)
                                             append (list (signum i) (zggnrt k 'e)))))))
(def contraction
     (build-rdct :f (arrow cells (z-chcm) 0 (lambda (n x) (if (= n 0) (cmbn 0 1 :z-gnrt) (cmbn n))))
                 :g (arrow (z-chcm) cells 0 (lambda (n x) (cmbn 0 1 (zggnrt 0 'v))))
                 :h (arrow cells cells 1 #'path)))"""


def test_a_resolution_that_is_set_serves_the_group_and_its_extensions(lisp):
    lisp(LINE)
    lisp("(setf (slot-value line 'resolution) contraction)")
    assert lisp("(eq (resolution line) contraction)") == "T"
    assert lisp("(homology-group (k-g-1 line) 1)") == "Z"
    lisp("(def plane (gr-cntr-extn (z-group) line (lambda (x y) (* 2 x y))))")
    assert lisp("(homology-group (k-g-1 (change-class plane 'ab-group)) 1)") == "Z^2"


def test_elements_of_a_product_may_be_lists(lisp):
    lisp("(def g (gr-crts-prdc (symmetricgroup 3) (symmetricgroup 3)))")
    assert lisp("(? g (grcrpr '(2 1 3) '(1 2 3)) (grcrpr '(2 1 3) '(2 3 1)))") == (
        "(:GRCRPR (1 2 3) 2 3 1)"
    )
    assert lisp("(homology-group (k-g-1 g) 2)") == "Z/2"


def test_a_composite_of_simplicial_maps_acts_on_simplices(lisp):
    lisp("(def parts (list (cyclicgroup 2) (z-group) #'*))")
    lisp("(def loop (cmps (apply #'cocycle-fibr-iso2 parts) (apply #'cocycle-fibr-iso1 parts)))")
    assert lisp("(gmsm (funcall (sintr loop) 1 (list (grcrpr 5 1))))") == "((:GRCRPR 5 . 1))"


def test_points_may_have_any_numbering(lisp):
    lisp("(def x (build-finite-space :top '((1 0 0) (1 1 0) (1 0 1)) :heights '((2 3) (1))))")
    assert lisp("(list (cardinality (core x)) (up-beat-point x 2) (up-beat-point x 1))") == (
        "(1 T NIL)"
    )


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(build-finite-space :top #2A((1 1 0) (0 1 1) (0 0 1)))", "not transitive"),
        ("(build-finite-space :top #2A((1 1) (1 1)))", "not a partial order"),
        ("(build-finite-space :stong #2A((1 2) (0 1)))", "0s and 1s"),
        ("(build-finite-space :stong #2A((1 1) (0 1)) :heights '((1 2)))", "are ((1) (2))"),
        ("(edges-to-stong 2 '((1 3)))", "points 1 to 2"),
        ("(beat-point (finite-model-sphere 1) 5)", "has no point 5"),
        ("(chcm-h-regular (random-finite-space 2 1))", "not h-regular"),
        ("(dvfield (finite-model-sphere 1))", "order complex"),
        ("(gamma (sphere 2))", "K-PI-N"),
        ("(? (cyclicgroup 3) 1 7)", "7 is not an element"),
        ("(grcrpr-e1 '(1 2))", "not a pair made by GRCRPR"),
        ("(gr-cntr-extn (z-group) (cyclicgroup 3) #'*)", "not a cocycle"),
        ("(setf (resolution (cyclicgroup 2)) (resolution (cyclicgroup 3)))", "not a resolution of"),
        ("(sintr (dffr (sphere 2)))", "simplicial"),
    ],
)
def test_message(lisp, source, message):
    with pytest.raises(KenzopyError, match=re.escape(message)):
        lisp(source)
