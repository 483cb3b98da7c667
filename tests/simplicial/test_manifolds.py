"""The named manifolds, against their cell structures and their cohomology rings."""

from functools import reduce
from operator import mul

import pytest

import kenzopy as kz

SPACES = {
    "Z, Z^3, Z^3, Z": lambda: kz.torus(3),
    "Z, 0, Z": lambda: kz.surface(0),
    "Z, Z^2, Z": lambda: kz.surface(1),
    "Z, Z^6, Z": lambda: kz.surface(3),
    "Z, Z/2, 0": lambda: kz.surface(1, orientable=False),
    "Z, Z + Z/2, 0": kz.klein_bottle,
    "Z, Z^4 + Z/2, 0": lambda: kz.surface(5, orientable=False),
    "Z, 0, 0, Z": lambda: kz.lens_space(1),
    "Z, Z/2, 0, Z": lambda: kz.lens_space(2),
    "Z, Z/12, 0, Z": lambda: kz.lens_space(12, -5),
    "Z, Z/3, 0, Z/3, 0, Z": lambda: kz.lens_space(3, 1, 2),
    "Z": lambda: kz.complex_projective_space(0),
    "Z, 0, Z, 0, Z, 0, Z, 0, Z": lambda: kz.complex_projective_space(4),
}


@pytest.mark.parametrize("groups", SPACES)
def test_faces_reductions_and_groups(groups):
    space = SPACES[groups]()
    for n in space.degrees:
        space.check_faces(n)
        assert all(space.has_cell(n, x) for x in space.basis(n))
    space.effective_homology.verify()
    for homology in space.homology, space.own_homology.group:
        assert ", ".join(str(homology(n)) for n in space.degrees) == groups


def test_the_field_of_a_projective_space_is_admissible():
    space = kz.complex_projective_space(4)
    field = space.effective_homology.right.field
    kz.VectorField(space, field.role).check()
    assert [len(field.critical_cells(n)) for n in space.degrees] == [1, 0] * 4 + [1]
    assert str(kz.complex_projective_space(50).homology(100)) == "Z"


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_powers_of_the_hyperplane_class_generate(n):
    space = kz.complex_projective_space(n)
    power = reduce(mul, space.cohomology(2).generators * n)
    assert abs(power(space.homology(2 * n).generators[0])) == 1


def test_the_linking_form_tells_lens_spaces_apart():
    def values(q):
        space = kz.lens_space(5, q)
        (x,), (top,) = space.cohomology(1, 5).generators, space.homology(3).generators
        value = (x * x.bockstein().modulo(5))(top)
        return {value * k * k % 5 for k in (1, 2)}

    assert (values(1), values(2)) == ({1, 4}, {2, 3})


def test_homotopy_groups():
    assert not kz.homotopy_group(kz.surface(2), 2)
    assert not kz.homotopy_group(kz.klein_bottle(), 3)
    assert [str(kz.homotopy_group(kz.complex_projective_space(2), n)) for n in (2, 3, 4, 5)] == [
        *"Z00Z"
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kz.lens_space(6, 2), "prime to 6"),
        (lambda: kz.surface(0, orientable=False), "at least 1"),
        (lambda: kz.torus(0), "at least 1"),
        (lambda: kz.lens_space(10**9).homology(1), "over 10,000,000"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(kz.KenzopyError, match=message):
        call()
