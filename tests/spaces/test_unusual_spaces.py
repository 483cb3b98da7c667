"""Legal compositions off the usual path: empty spaces, clashing names, homology set by hand."""

from itertools import combinations, product

import pytest

import kenzopy as kz

K, L, B = kz.eilenberg_maclane_space, kz.loop_space, kz.classifying_space
S, M = kz.sphere, kz.moore_space


def groups(complex, top):
    return " | ".join(str(complex.homology(n)) for n in range(top + 1))


def test_a_classifying_space_survives_a_new_effective_homology_of_its_group():
    group = K(13, 1)
    group.effective_homology = kz.morse_reduction(group, degrees=range(1, 3))
    assert groups(B(group).effective_complex, 4) == "Z | 0 | Z/13 | 0 | Z/13"


def test_the_empty_space_has_no_base_point_and_is_the_unit_of_the_join():
    empty, eight = kz.simplicial_complex([]), kz.sphere_wedge(1, 1)
    for glue in (kz.wedge, kz.smash_product):
        with pytest.raises(kz.HypothesisError, match="base point"):
            glue(empty, S(2))
    assert groups(kz.join(empty, eight), 2) == "Z | Z^2 | 0"
    with pytest.raises(kz.HypothesisError, match="is not abelian"):
        kz.homotopy_group(kz.join(empty, eight), 1)


def test_a_cell_may_have_the_name_of_a_generator_of_the_small_complex():
    glued = kz.attach_cell(K(4, 1), 2, [(0, (2,)), (1, ()), (1, ())])
    assert groups(glued, 3) == "Z | Z/2 | Z | Z/4"
    assert glued.effective_homology.verify(3)
    loops = L(S(3))
    once = kz.attach_cell(loops, "cell", [loops.point(2)] * 4)
    with pytest.raises(kz.InputError, match="already has"):
        kz.attach_cell(once, "cell", [loops.point(2)] * 4).homology(3)


def test_loops_take_a_model_with_as_few_simplices_as_they_need():
    sphere = kz.simplicial_complex(combinations(range(4), 3))
    double = L(kz.suspension(sphere), 2)
    assert groups(double.effective_complex, 4) == "Z | Z | Z/2 | Z/2 | Z/6"
    assert groups(B(L(kz.suspension(kz.wedge(S(1), S(2))))), 3) == "Z | 0 | Z | Z"


@pytest.mark.parametrize(
    ("build", "degree", "group"),
    [
        (lambda: K(3, 4), 9, "0"),
        (lambda: K([0, 2], 12), 12, "Z + Z/2"),
        (lambda: M(1000, 2), 3, "Z/2000"),
        (lambda: M(5, 1), 1, "Z/5"),
        (lambda: kz.projective_space(1, 3), 1, "Z/2"),
        (lambda: kz.cartesian_product(S(1), S(1)), 1, "Z^2"),
    ],
)
def test_homotopy_groups_within_easy_reach(build, degree, group):
    assert str(kz.homotopy_group(build(), degree)) == group


@pytest.mark.parametrize("order", [3, 4, 5])
def test_the_formula_for_a_cyclic_group_is_the_flow_of_its_field(order):
    reduction = K(order, 1).effective_homology.right
    flow = reduction.field.reduction(reduction.bottom, lambda n, bar: {n: 1})
    for n in range(6):
        for bar in product(range(1, order), repeat=n):
            assert reduction.f(n, bar) == flow.f(n, bar)
