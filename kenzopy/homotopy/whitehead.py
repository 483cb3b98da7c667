"""The Whitehead tower: fibrations that kill the first homology group of a space."""

from .. import progress
from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.routes import kept
from ..arguments import typed
from ..errors import HypothesisError, InputError, LimitError
from ..lattices.groups import AbelianGroup
from ..memory import Graded
from ..simplicial.cochains import Values, on_faces
from ..simplicial.degeneracies import AnySimplex
from ..simplicial.sets import SimplicialSet
from ..spaces.cohomology import CohomologyClass
from ..spaces.eilenberg_maclane import cocycle_simplices, transgression
from ..spaces.fibrations import TwistingOperator, total_space

MAX_HEIGHT = 12  # further up, one generator of K(Z,2) is a sum of over 100,000 simplices


def summand_classes(complex: ChainComplex, degree: int) -> list[CohomologyClass]:
    """For each generator of H_n, the class modulo its order that is 1 on it alone."""
    small = complex.effective_complex
    group, basis = small.own_homology.subquotient(degree), small.basis(degree)
    rows = group.coordinates([{x: 1} for x in basis], strict=False)
    return [
        CohomologyClass(complex, degree, order, dict(zip(basis, values)))
        for order, values in zip(group.orders, zip(*rows))
    ]


@typed
def fundamental_class(space: SimplicialSet, degree: int) -> CohomologyClass:
    """The class that is 1 on the first generator of H_n and 0 on the others.

    Torsion comes first, and the class has the coefficients Z/m of that generator's order.

    >>> import kenzopy as kz
    >>> kz.fundamental_class(kz.sphere(3), 3).coordinates
    [1]
    """
    if not (classes := summand_classes(space, degree)):
        raise HypothesisError(f"H_{degree} of {space} is zero, so it has no class to kill")
    return classes[0]


def twisting_of(
    space: SimplicialSet, n: int, modulus: int, cocycle: Graded[Values]
) -> TwistingOperator:
    """The fibration with fibre K(Z/modulus, n - 1) of an n-cocycle that is given `on_faces`."""
    fibre = cocycle_simplices(modulus, n - 1)

    def twist(m: int, x: Generator) -> AnySimplex:
        return fibre[m - 1, transgression(cocycle[m][0, x], m, n, modulus)]

    return TwistingOperator(space, fibre.space, twist, trusted=True)


@typed
def whitehead_twisting(cohomology_class: CohomologyClass) -> TwistingOperator:
    """The fibration with fibre K(A, n - 1) that kills a class of H^n(X; A), for n ≥ 2.

    >>> import kenzopy as kz
    >>> kz.total_space(kz.whitehead_twisting(kz.fundamental_class(kz.sphere(3), 3))).homology(4)
    Z/2
    """
    cohomology_class = cohomology_class.on_simplices()
    space, n, modulus = cohomology_class.space, cohomology_class.degree, cohomology_class.modulus
    if not isinstance(space, SimplicialSet) or n < 2:
        raise InputError("a Whitehead fibration needs a class of degree ≥ 2 on a simplicial set")
    cohomology_class.check()
    return twisting_of(space, n, modulus, on_faces(space, n, cohomology_class.cocycle))


@kept
def kill_homology(space: SimplicialSet, degree: int) -> SimplicialSet:
    """The n-connected cover of an (n-1)-connected space: one fibration for each summand of H_n."""
    for _ in space.homology(degree).orders:
        space = total_space(whitehead_twisting(fundamental_class(space, degree)))
    return space


def require_within_reach(group: AbelianGroup, degree: int, top: int) -> None:
    """Refuse a tower that has to carry this group too far up. Circles go to any height."""
    if top - degree > MAX_HEIGHT and (group.torsion_subgroup if degree == 2 else group):
        raise LimitError(
            f"degree {top} is out of reach: the tower would have to climb {top - degree} degrees "
            f"from the group {group} in degree {degree}, and each degree costs 10 to 50 times "
            "the one before"
        )


def whitehead_group(space: SimplicialSet, degree: int) -> AbelianGroup:
    """π_n of a simply connected space, as H_n of its (n-1)-connected cover."""
    with progress.stages(f"pi_{degree}", degree) as begin:
        for k in range(2, degree):
            begin(k)
            require_within_reach(space.homology(k), k, degree)
            space = kill_homology(space, k)
        begin(degree)
        return space.homology(degree)
