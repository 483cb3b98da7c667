"""The bridge, and the commands that Kenzo does not have."""

import subprocess
import sys

import pytest

from kenzopy.errors import KenzopyError
from kenzopy_repl.bridge.generators import freeze, thaw
from kenzopy_repl.lisp.values.data import symbol
from kenzopy_repl.lisp.values.equality import equalp

HOLLOW = "(def hollow (simplicial-complex '((a b) (b c) (a c) (a b c)) :stages '(1 1 2 5)))"


def test_distinct_lisp_values_are_distinct_generators_and_come_back(lisp):
    lisp("""(defstruct box size)
            (def values (list nil 'a :a "A" "a" '|a| '|:A| (make-symbol "A") '(a) '((a)) '(a . b)
                              '(a "b" (1 . 2)) #(a) (make-box :size 1)
                              1 1/2 #\\a (tnpr 0 'a 0 nil)))""")
    values = list(symbol("values").value)
    assert len(set(map(freeze, values))) == len(values)
    assert all(equalp(thaw(freeze(value)), value) for value in values)


def test_a_computed_combination_can_be_changed_without_changing_the_morphism(lisp):
    lisp("(def c (? (delta 1) 1 3)) (setf (cffc (first (cmbn-list c))) 9)")
    assert lisp("(cmbn-list (cmbn-opps c))") == "((-9 . 1) (-1 . 2))"
    assert lisp("(cmbn-list (? (delta 1) 1 3))") == "((-1 . 1) (1 . 2))"


def test_objects_without_an_origin_are_not_confused(lisp):
    lisp("""(defun lens (k) (build-chcm :strt :gnrt
                              :basis (lambda (n) (when (<= 1 n 2) (list n)))
                              :intr-dffr (lambda (n x) (if (= n 2) (cmbn 1 k 1) (cmbn 0)))))""")
    assert lisp("(list (homology-group (lens 3) 1) (homology-group (lens 5) 1))") == "(Z/3 Z/5)"


def test_cat_init_gives_new_objects(lisp):
    lisp("(def old (change-chcm-to-flcc (sphere 2) (lambda (n x) n))) (cat-init)")
    assert lisp("(list (sphere 2) (eq old (sphere 2)))") == "([K1 Simplicial-Set] NIL)"


def test_the_dialects_differ_in_one_name(lisp):
    lisp(HOLLOW)
    assert (
        lisp("(prst-hmlg-group hollow 2 4 1)") == "Persistent Homology H^{2,4}_1\nComponent Z\nNIL"
    )
    before = lisp("(total-prst-hmlg-group hollow 2 4 1) (bd-group hollow 2 5 1)")
    lisp("(setf *dialect* :kenzo)")
    assert lisp("(prst-hmlg-group hollow 2 4 1)") == "Persistent Homology B^{2,4}_1\nNIL"
    assert lisp("(length (prst-hmlg-gnrts hollow 2 5 1))") == "1"
    assert lisp("(total-prst-hmlg-group hollow 2 4 1) (bd-group hollow 2 5 1)") == before


def test_coefficients_go_with_a_range(lisp):
    printed = lisp("(homology (moore 4 1) 1 3 :coefficients 6)")
    assert printed.count("Component Z/2Z") == 2


def test_each_degree_is_printed_before_the_next_is_tried(lisp):
    lisp("""(def short (build-chcm :strt :cmbn :intr-dffr #'zero-intr-dffr
                                   :basis (lambda (n) (if (> n 2) (error "far") (list n)))))""")
    printed = lisp("(ignore-errors (homology short 0 5))")
    assert "dimension 1 :\nComponent Z" in printed
    assert "dimension 2" not in printed


def test_a_field_by_a_function_reduces_an_infinite_complex(lisp):
    lisp("""
    (def ray (build-chcm :cmpr #'f-cmpr :strt :gnrt
                         :intr-dffr (lambda (n x) (if (= n 1) (cmbn 0 -1 x 1 (1+ x)) (cmbn -1)))))
    (defun homeward (n x)
      (cond ((= n 1) (vctr :trgt (1+ x) 1)) ((= x 0) (vctr :crtc)) (t (vctr :sorc (1- x) 1))))
    (setf (efhm ray) (vf-reduction ray #'homeward :basis (lambda (n) (when (= n 0) '(0)))))""")
    assert lisp("(list (homology-group ray 0) (homology-group ray 1))") == "(Z 0)"
    assert lisp("(length (cmbn-list (rh (efhm ray) 0 20000)))") == "20000"
    assert lisp("(v-path (rrdct (efhm ray)) 0 2)") == "(((2 1) (1 0)))"


def test_the_eilenberg_zilber_field_pairs_both_ways_and_gives_ez(lisp):
    lisp("""(def x (delta 2)) (def product (crts-prdc x x))
            (def by-field (chcm-vf-reduction product #'ez-vf (tnsr-prdc x x)
                                             #'ez-isof #'ez-isog))""")
    assert lisp("""
    (loop for n to 3 always
      (loop for cell in (basis product n) for v = (ez-vf n cell) always
        (and (eq (stts v) (status by-field n cell))
             (equalp (f by-field n cell) (? (aw x x) n cell))
             (or (not (source-p by-field n cell))
                 (and (equalp (ez-vf (1+ n) (valu v)) (vctr :trgt cell (incd v)))
                      (= (incd v) (car (rassoc cell (cmbn-list (? product (1+ n) (valu v)))))))))))
    """) == "T"  # fmt: skip
    assert lisp("(verify by-field)").endswith("T")


def test_verify_names_the_broken_law(lisp):
    lisp("(def r (vf-reduction (delta 1) #'delta-vf))")
    with pytest.raises(KenzopyError, match=r"the law d h \+ h d = 1 - g f fails on 3 in degree 1"):
        lisp("(verify (build-rdct :f (f r) :g (g r) :h (opps (h r))))")


def test_killing_a_degree_may_need_a_change_of_basis(lisp):
    lisp("(def c (chain-complex-from-matrices '(((2 3)) ((12) (-8))))) (kill-epi c 0)")
    assert lisp("(mapcar #'length (critical-cells c))") == "(0 1 1)"
    assert lisp("(verify c) (homology-group c 1)").endswith("Z/4")


def test_the_serre_filtration_outlives_a_new_effective_homology(lisp):
    lisp("(def x (change-chcm-to-flcc (fibration-total (hopf-fibration 1)) crpr-flin))")
    lisp("(kill-epis x 1 3)")
    assert lisp("(spectral-sequence-group x 2 0 1)") == "(0)"
    assert lisp("(spectral-sequence-group (serre-spectral-sequence-product x) 2 2 0)") == "(0)"


def test_the_bar_homotopy_obeys_the_laws(lisp):
    assert lisp(
        "(verify (bar (efhm (k-z 1))) :on (list (cmbn 6 1 (abar 2 '(3) 2 '(2) 2 '(-2)))))"
    ).endswith("T")


def test_simple_connectivity_can_be_assumed(lisp):
    lisp("""(def x (build-smst :cmpr #'s-cmpr :bspn '* :face (face (sphere 2))))
            (setf (efhm x) (build-rdct
                            :f (change-sorc-trgt (idnt-mrph (sphere 2)) :new-sorc x)
                            :g (change-sorc-trgt (idnt-mrph (sphere 2)) :new-trgt x)
                            :h (zero-mrph x x 1)))""")
    with pytest.raises(KenzopyError, match="could not be shown"):
        lisp("(homotopy x 3)")
    assert lisp("(homotopy-group x 3 :assume-simply-connected t)") == "Z"


def test_classes_evaluate_on_cycles_and_multiply(lisp):
    lisp("(def x (k-z 2)) (def a (k-z-fundamental-class 2)) (def z (first (homology-gnrts x 6)))")
    assert lisp("(abs (? (cup a a a) z))") == "1"
    assert lisp("(coordinates (sbtr (add (cup a a) (cup a a)) (n-mrph 2 (cup a a))))") == "(0)"


def test_the_flag_turns_small_models_off(kenzopy_command):
    result = kenzopy_command(
        "--no-small-models", "-e", "(list *small-models* (homology-group (k-z 3) 7))"
    )
    assert result.stdout.split() == ["(NIL", "Z/3)"]


def test_a_sphere_loads_no_heavy_package():
    script = """if 1:
        import sys
        from kenzopy_repl.cli import program
        program.run(["-e", "(homology (sphere 2) 2)"])
        print(sorted({"numpy", "numba", "networkx"} & set(sys.modules)))"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.endswith("Component Z\n---done---\nNIL\n[]\n")


def test_arithmetic_takes_cohomology_classes(lisp):
    lisp("(def classes (cohomology-gnrts (crts-prdc (sphere 1) (sphere 1)) 1))")
    lisp("(def a (first classes)) (def b (second classes))")
    for source, answer in [
        ("(+ a b a)", "(2 1)"),
        ("(- a)", "(-1 0)"),
        ("(- 0 a (* b 2))", "(-1 -2)"),
        ("(* 2 a 3)", "(6 0)"),
        ("(loop for x in classes sum x)", "(1 1)"),
        ("(apply #'+ (mapcar #'* '(4 5) classes))", "(4 5)"),
    ]:
        assert lisp(f"(coordinates {source})") == answer
    assert lisp("(list (equal (* a b) (cup a b)) (zerop (* a a)) (zerop (* a b)))") == "(T T NIL)"
    for source, message in [
        ("(+ a 1)", "1 is not 0 or a cohomology class"),
        ("(* 1/2 a)", "1/2 is not an integer or a cohomology class"),
        ("(+ a (* a b))", "degrees 1 and 2"),
        ("(/ a 2)", "must be a number"),
    ]:
        assert message in lisp(f"(handler-case {source} (error (e) (princ-to-string e)))")


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ("(homology-group (k-pi-n 6 2) 4)", "Z/12"),
        ("(homology-group (k-pi-n (homology-group (k-pi-n '(0 4) 1) 1) 2) 2)", "Z + Z/4"),
        ("(homology-group (k-g-1 (permutationgroup '((1 2 3) (2 3 1)))) 1)", "Z/3"),
        ("(homology-group (chain-complex-from-matrices (list (chcm-mat (moore 3 1) 2))) 0)", "Z/3"),
        ("(homology-group (chain-complex-from-matrices (list (chcm-mat (sphere 2) 2))) 1)", "Z"),
        ("(homology-group (chain-complex-from-matrices (list (make-array '(0 2)))) 1)", "Z^2"),
    ],
)
def test_commands_take_what_other_commands_give(lisp, source, answer):
    assert lisp(source) == answer


def test_a_field_stands_for_its_reduction(lisp):
    assert "critical complex: 1 / 0 / 0" in lisp("(explain (vector-field (delta 2)))")
    assert "The laws hold" in lisp("(verify (vector-field (delta 2)))")


def test_a_filtration_of_unknown_order_names_the_remedy(kenzopy_command):
    source = "(prst-hmlg-group (change-chcm-to-flcc (k-z 1) (lambda (n x) n)) 1 2 1)"
    assert "see HOMOTOPY-ORDER" in kenzopy_command("-e", source).stderr


def test_the_maps_of_a_pictures_effective_homology(lisp):
    lisp("(def ring (image '((1 1 1) (1 0 1) (1 1 1)))) (def e (efhm ring))")
    lisp("(def cycle (g e 1 (first (basis (bcc e) 1))))")
    assert lisp("(list (cmbn-zero-p (? ring cycle)) (cmbn-zero-p (h e cycle)))") == "(T T)"
    assert lisp("(mapcar #'cffc (cmbn-list (f e cycle)))") == "(1)"


@pytest.mark.parametrize(
    "group",
    [
        "(relative-homology (delta 2) (gmsms-subsmst (delta 2) '(1 3 5 6)) 2)",
        "(map-kernel (induced-map (n-mrph 2 (idnt-mrph (moore 4 2))) 2))",
        "(homology-group (loop-space (sphere 3) 2) 4)",
    ],
)
def test_a_generator_of_any_group_has_the_coordinate_one(lisp, group):
    lisp(f"(def g {group})")
    assert lisp("(group-coordinates g (first (group-gnrts g)))") == "(1)"
