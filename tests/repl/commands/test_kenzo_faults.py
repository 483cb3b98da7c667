"""Where Kenzo fails or gives a wrong answer, the same forms give the right one."""

import pytest

from kenzopy.errors import KenzopyError

GROUPS = "(defun groups (x top) (loop for n to top collect (homology-group x n)))"
TOWER = """
(def tower (chain-complex-from-matrices '(((0)) ((4 2 1))) :stages '((1) (1) (2 3 4))))"""
HOLLOW = """
(def hollow (simplicial-complex '((a b) (b c) (a c) (a b c)) :stages '(1 1 2 3)))"""


@pytest.mark.parametrize(
    ("source", "value"),
    [
        pytest.param(
            f"{TOWER} (mapcar #'cmbn-degr (total-prst-hmlg-gnrts tower 1 2 1))",
            "(1)",
            id="persistence needs no SUBMATRIX",
        ),
        pytest.param(
            f"""{TOWER} (list (abs (first (spsq-dffr-of-one-element tower 1 2 0 '(1))))
                              (abs (caar (spsq-dffr-mtrx tower 1 2 0))) (spsq-cnvg tower 1))""",
            "(4 4 4)",
            id="differentials and convergence",
        ),
        pytest.param(
            f"""{HOLLOW} (setf *dialect* :kenzo)
            (loop for (z) in (list (prst-hmlg-gnrts hollow 2 3 1)
                                   (prst-hmlg-gnrts-quotient hollow 2 2 1)
                                   (spsq-gnrts hollow 1 2 -1))
                  collect (list (length (cmbn-list z)) (cmbn-zero-p (? hollow z))))""",
            "((3 T) (3 T) (3 T))",
            id="generators are cycles",
        ),
        pytest.param(
            """(def cover (change-chcm-to-flcc (fibration-total (hopf-fibration 3)) crpr-flin))
            (let ((z (first (total-prst-hmlg-gnrts cover 0 2 1))))
              (list (crpr-p (gnrt (first (cmbn-list z)))) (cmbn-zero-p (? cover z))))""",
            "(T T)",
            id="generators come back from the effective complex",
        ),
        pytest.param(
            """(def square (crts-prdc (delta 1) (delta 1)))
            (change-chcm-to-flcc square
              (lambda (n x) (cond ((= n 2) 3) ((and (= n 1) (= 0 (dgop1 x) (dgop2 x))) 2) (t 1))))
            (length (total-prst-hmlg-gnrts square 2 2 1))""",
            "2",
            id="an equivalence that ignores the stages is not used",
        ),
        pytest.param(
            """(def early (chain-complex-from-matrices '(((0)) ((4))) :stages '((-5) (-3) (-1))))
            (with-output-to-string (*standard-output*)
              (total-prst-hmlg-group early -3 -2 1) (prst-hmlg-group-quotient early -3 -1 1)
              (hmlg-fltr early 1 -3))""",
            "H^{-3,-2}_1\nComponent Z\nPersistent Homology H^{-3,-1}_1\nComponent Z/4Z\n"
            'Filtration F_-3 H_1\nComponent Z/4Z\n"',
            id="negative stages",
        ),
        pytest.param(
            """(change-chcm-to-flcc (delta 1) (lambda (n x) 1))
            (total-prst-hmlg-gnrts (delta 1) 1 1 0)
            (change-chcm-to-flcc (delta 1) (lambda (n x) (1+ n)))
            (list (flin (delta 1) 1 3) (length (total-prst-hmlg-gnrts (delta 1) 1 1 0)))""",
            "(2 2)",
            id="a second filtration replaces the first",
        ),
        pytest.param("(basis (delta 2) -1)", "NIL", id="nothing in degree -1"),
        pytest.param(
            "(list (bspn (moore 2 2)) (bspn (sphere-wedge 1 2)))", "(* *)", id="base points"
        ),
        pytest.param(
            """(def x (crts-prdc (moore 5 2) (sphere 1)))
            (list (check-smst (moore 5 2) 0 4) (homology-group x 2) (chcm-homology x 2))""",
            "Component Z/5Z\n---done---\n(T Z/5 NIL)",
            id="Moore spaces of large order",
        ),
        pytest.param("(homotopy-group (moore 5 2) 3)", "Z/5", id="their homotopy"),
        pytest.param(
            """(groups (cone (build-smmr :sorc (delta 1) :trgt (sphere 1) :degr 0
                                         :sintr (lambda (n x) (absm 0 (if (= n 0) '* 's1))))) 2)""",
            "(0 Z 0)",
            id="cone of a simplicial morphism",
        ),
        pytest.param(
            "(groups (suspension (wedge (sphere 1) (moore 2 1))) 3)",
            "(Z 0 Z + Z/2 0)",
            id="suspension with several vertices",
        ),
        pytest.param("(groups (join (sphere 1) (sphere 1)) 3)", "(Z 0 0 Z)", id="join of circles"),
        pytest.param(
            "(groups (join (sphere 2) (sphere 2)) 5)", "(Z 0 0 0 0 Z)", id="join of spheres"
        ),
        pytest.param("(cmbn-list (n-cmbn 0 (cmbn 1 2 'a)))", "NIL", id="zero times a chain"),
        pytest.param(
            """(cmbn-list (? (build-mrph :sorc (sphere 40) :trgt (sphere 40) :degr 0 :strt :gnrt
                                         :intr (lambda (n x) (cmbn n 3 x))) 40 's40))""",
            "((3 . S40))",
            id="no ceiling on degree",
        ),
        pytest.param(
            "(homotopy-group (crts-prdc (k-zp 3 2) (sphere 4)) 4)",
            "Z",
            id="homotopy after Z/3 and 0",
        ),
        pytest.param("(homotopy-list (moore 3 3) 6)", "(3 3)", id="pi_6 of M(Z/3,3)"),
        pytest.param(
            """(def a (first (cohomology-gnrts (sphere 2) 2))) (def c (chml-clss (sphere 2) 2))
            (loop for class in (list c (n-mrph 5 c) a (n-mrph 7 a))
                  collect (homology-group (fibration-total (z-whitehead (sphere 2) class)) 1))""",
            "(0 Z/5 0 Z/7)",
            id="one fibration for each class",
        ),
        pytest.param(
            "(groups (loop-space (smash-product (sphere 1) (sphere 2))) 4)",
            "(Z 0 Z 0 Z)",
            id="loops on a space that is not reduced",
        ),
        pytest.param(
            """(defun times (p q) (mapcar (lambda (i) (nth i q)) p))
            (groups (k-g-1 (build-group
                            :elements '((0 1 2) (0 2 1) (1 0 2) (1 2 0) (2 0 1) (2 1 0))
                            :cmpr #'l-cmpr :mult #'times :nullel '(0 1 2) :orgn '(s3)
                            :inv (lambda (p) (loop for i to 2 collect (position i p))))) 3)""",
            "(Z Z/2 0 Z/6)",
            id="K(G,1) of a script's group",
        ),
        pytest.param(
            """(groups (k-g-1 (build-ab-group :elements '(0 1 2 3) :cmpr #'f-cmpr :mult #'logxor
                                              :inv #'identity :nullel 0)) 3)""",
            "(Z Z/2 + Z/2 Z/2 Z/2 + Z/2 + Z/2)",
            id="K(G,1) of a script's abelian group",
        ),
        pytest.param(
            """(def x (change-chcm-to-flcc (crts-prdc (sphere 2) (k-z 1)) crpr-flin))
            (flin x 3 (crpr 2 's2 0 '(1 2 3)))""",
            "2",
            id="crpr-flin on a simplex",
        ),
        pytest.param(
            """(def k (change-chcm-to-flcc (k-zp 3 1) (lambda (n x) n)))
            (list (typep k 'ab-simplicial-group) (length (total-prst-hmlg-gnrts k 1 1 1)))""",
            "(T 2)",
            id="a filtered abelian group",
        ),
        pytest.param(
            """(def x (fibration-total (z-whitehead (sphere 3) (chml-clss (sphere 3) 3))))
            (change-chcm-to-flcc x crpr-flin) (change-chcm-to-flcc (echcm x) tnpr-flin)
            (total-prst-hmlg-group x 0 2 8) (total-prst-hmlg-group x 0 3 8)""",
            "Component Z\nNIL\nPersistent Homology H^{0,3}_8\nComponent Z/4Z\nNIL",
            id="persistence of the cover of S^3",
        ),
    ],
)
def test_right_answer(lisp, source, value):
    assert lisp(f"{GROUPS} {source}").endswith(value)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("(homology (loop-space (sphere 1)) 0)", "infinite rank"),
        ("(homotopy (sphere-wedge 1 2) 2)", "not simply connected, .* H_1 is Z"),
        ("(homology (loop-space (sphere 2) 2) 1)", "infinite rank"),
        (
            "(total-prst-hmlg-group (change-chcm-to-flcc (k-z 1) (lambda (n x) n)) 1 1 1)",
            "not known to respect this filtration",
        ),
    ],
)
def test_refusal(lisp, source, cause):
    with pytest.raises(KenzopyError, match=cause):
        lisp(source)


MUDDLE = """
(def line (build-chcm :cmpr #'f-cmpr :strt :gnrt :basis (lambda (n) (case n (0 '(2 1)) (1 '(1))))
                      :intr-dffr (lambda (n x)
                                   (if (= n 1) (cmbn 0 2 2 -3 1 1 2 0 1) (cmbn (1- n))))))
(def muddle (build-mrph :sorc line :trgt line :degr 0 :strt :gnrt
                        :intr (lambda (n x) (if (= n 0) (cmbn 0 1 x 1 x) (cmbn 1 3 1 -1 1)))))"""


def test_unsorted_and_repeated_terms_just_work(lisp):
    lisp(MUDDLE)
    assert lisp("(cmbn-list (? line 1 1))") == "((-3 . 1) (3 . 2))"
    assert lisp("(cmbn-list (? muddle (cmbn 0 1 2 1 1 1 2)))") == "((2 . 1) (4 . 2))"
    assert lisp("(ignore-errors (homology-group (cone muddle) 0))") == "Z/2"
    assert lisp("(ignore-errors (homology-group line 0))") == "Z + Z/3"


def test_a_waiting_handler_still_gets_kenzos_error_on_order(lisp):
    lisp(MUDDLE)
    assert lisp("(handler-case (? muddle 0 1) (error () 'disorder))") == "DISORDER"
    assert lisp("(cmbn-list (? muddle 0 1))") == "((2 . 1))"
