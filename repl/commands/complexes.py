"""Chain complexes and morphisms: building them, their parts, and their algebra."""

from collections.abc import Callable
from functools import reduce
from operator import add, matmul, neg, sub
from typing import Any, Literal

from kenzopy.algebra.bicones import through_bicone
from kenzopy.algebra.complexes import ChainComplex, integers
from kenzopy.algebra.morphisms import Morphism, zero_morphism
from kenzopy.algebra.perturbation import perturb, perturbed
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.cohomology import CohomologyClass
from kenzopy.spaces.discrete_groups import Group
from kenzopy.spaces.fibrations import TwistingOperator

from ..bridge.callbacks import (
    LOCALLY_EFFECTIVE,
    Map,
    ScriptBasis,
    ScriptMorphism,
    Strategy,
    ToChain,
    image,
    itself_or_value,
    script_boundary,
    value_of,
)
from ..bridge.catalogue import built, made
from ..bridge.declare import LispError, brief, command, lisp_function, princ_text, wrong_type
from ..bridge.generators import (
    Cell,
    Combination,
    Degree,
    Order,
    comparison,
    plain_key,
    thaw,
    thaw_all,
)
from .reductions import basic_lemma, easy_lemma

TOPIC = "complexes"

Arrow = Morphism | TwistingOperator
Summand = ChainComplex | Morphism | Reduction | Equivalence | CohomologyClass
Ignored = Literal["gnrt", "cmbn"] | None  # Kenzo's choice of what a derived morphism remembers


def name_from(origin: Any, kind: str) -> str:
    """What messages call an object of a script."""
    return kind if origin is None else f"{kind} {princ_text(origin)[:60]}"


def script_complex(
    order: Order,
    basis: ScriptBasis,
    base: Cell,
    boundary: ToChain,
    strategy: Strategy,
    origin: Any,
) -> ChainComplex:
    complex = ChainComplex(
        script_boundary(boundary, strategy),
        basis,
        base_point=base,
        sort_key=order,
        name=name_from(origin, "chain complex"),
        trusted=True,
    )
    complex.trusted = False  # its terms are clean, but d d = 0 is still to be checked
    return complex


@command("build-chcm", topic=TOPIC)
def build_complex(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    strt: Strategy,
    orgn: Any = None,
) -> ChainComplex:
    """A chain complex from functions.

    BASIS lists the generators of a degree; without it the complex is only locally effective. With
    STRT :GNRT, INTR-DFFR maps a degree and a generator to the boundary, and with :CMBN it maps a
    combination. CMPR orders the generators, and BSGN is the base point. A later call with an
    EQUAL origin ORGN returns this complex again.

    > (def plane (build-chcm
        :cmpr #'f-cmpr :strt :gnrt :orgn '(plane)
        :basis (lambda (n) (when (<= 0 n 2) (list n)))
        :intr-dffr (lambda (n x) (if (= n 2) (cmbn 1 2 1) (zero-cmbn (1- n))))))
    > (homology plane 1)
    Homology in dimension 1 :
    Component Z/2Z
    """
    return built("chcm", orgn, lambda: script_complex(cmpr, basis, bsgn, intr_dffr, strt, orgn))


@command("zero-intr-dffr", topic=TOPIC)
def zero_boundary(combination: Combination) -> Combination:
    """Zero, one degree below COMBINATION: the INTR-DFFR of a complex with no differential.

    > (cmbn-degr (zero-intr-dffr (cmbn 2 1 'a)))
    1
    """
    return Combination(combination.degree - 1)


@command("z-chcm", topic=TOPIC)
def integer_complex() -> ChainComplex:
    """Z in degree 0, with the generator :Z-GNRT.

    > (basis (z-chcm) 0)
    (:Z-GNRT)
    """
    return made("z-chcm", integers)


def basis_function(complex: ChainComplex) -> Any:
    def generators(degree: Degree) -> Any:
        return thaw_all(complex.basis(degree))

    return lisp_function(generators, "basis") if complex.is_effective else LOCALLY_EFFECTIVE


@command("basis", topic=TOPIC)
def basis(
    complex: ChainComplex, degree: Degree | None = None, kind: Literal["dgnr"] | None = None
) -> Any:
    """The generators of one DEGREE. With :DGNR, all simplices of a simplicial set, as absms.

    With no degree, the basis function, or :LOCALLY-EFFECTIVE.

    > (basis (delta 2) 1)
    (3 5 6)
    > (basis (sphere 1) 2 :dgnr)
    (<AbSm 0 S1> <AbSm 1 S1> <AbSm 1-0 *>)
    """
    if degree is None:
        return basis_function(complex)
    if kind is None:
        return thaw_all(complex.basis(degree))
    if not isinstance(complex, SimplicialSet):
        raise wrong_type(complex, "a simplicial set, which :DGNR needs")
    return complex.all_simplices(degree)


@command("cmpr", topic=TOPIC, aliases=["cmpr1"])
def compare(complex: ChainComplex | Group, *generators: Any) -> Any:
    """Compare two GENERATORS in the order of COMPLEX. With none, the comparison function.

    > (cmpr (delta 2) 3 5)
    :LESS
    """
    function = comparison(complex.sort_key, complex)
    return function(*generators) if generators else function


@command("bsgn", topic=TOPIC, aliases=["bspn"])
def base_point(complex: ChainComplex) -> Any:
    """The base generator, or the base point of a simplicial set.

    > (bspn (sphere 2))
    *
    """
    return thaw(complex.base_point)


@command("dffr", topic=TOPIC, aliases=["bndr", "dffr1"])
def differential(complex: ChainComplex, *argument: Any) -> Any:
    """The differential of COMPLEX, or its value on a combination or on a degree and a generator.

    > (cmbn-list (dffr (moore 3 4) 5 'n5))
    ((3 . M4))
    """
    return itself_or_value(complex.d, argument)


@command("?", topic=TOPIC)
def apply(morphism: Map | TwistingOperator | CohomologyClass, *argument: Any) -> Any:
    """Apply MORPHISM to a combination, or to a degree and a generator.

    A complex stands for its differential. A simplicial morphism takes a simplex to an abstract
    simplex. A class from `cohomology-gnrts` takes a cycle to an integer.

    > (? (delta 2) 1 5)
    ----------------------------------------------------------------------{CMBN 0}
    <-1 * 1>
    <1 * 4>
    ------------------------------------------------------------------------------
    """
    return value_of(morphism, argument)


@command("gnrt-?", topic=TOPIC)
def apply_to_generator(morphism: Map, degree: Degree, generator: Cell) -> Combination:
    """The value of MORPHISM on one generator, as a combination even if it is simplicial.

    > (cmbn-list (gnrt-? (grin (k-z 1)) 1 '(4)))
    ((1 -4))
    """
    return image(morphism, degree, {generator: 1})


@command("cmbn-?", topic=TOPIC)
def apply_to_combination(morphism: Map, combination: Combination) -> Any:
    """The value of MORPHISM on a combination.

    > (cmbn-list (cmbn-? (delta 2) (cmbn 1 1 3 1 6)))
    ((-1 . 1) (1 . 4))
    """
    return value_of(morphism, [combination])


@command("build-mrph", topic=TOPIC)
def build_morphism(
    *,
    sorc: ChainComplex,
    trgt: ChainComplex,
    degr: Degree,
    intr: ToChain,
    strt: Strategy,
    orgn: Any = None,
) -> Morphism:
    """A linear map from SORC to TRGT that raises degrees by DEGR.

    With STRT :GNRT, INTR maps a degree and a generator to a combination, and its values are
    remembered. With :CMBN it maps a combination. A later call with an EQUAL origin ORGN returns
    this morphism again.

    > (def double (build-mrph :sorc (sphere 2) :trgt (sphere 2) :degr 0 :strt :gnrt
                              :intr (lambda (n x) (cmbn n 2 x)) :orgn '(double)))
    > (cmbn-list (? double 2 's2))
    ((2 . S2))
    """
    return built("mrph", orgn, lambda: ScriptMorphism(sorc, trgt, degr, intr, strt))


@command("sorc", topic=TOPIC)
def source(morphism: Arrow) -> ChainComplex:
    """The source of MORPHISM.

    > (orgn (sorc (hopf-fibration 1)))
    (SPHERE 2)
    """
    return morphism.source if isinstance(morphism, Morphism) else morphism.base


@command("trgt", topic=TOPIC)
def target(morphism: Arrow) -> ChainComplex:
    """The target of MORPHISM.

    > (eq (trgt (hopf-fibration 1)) (k-z 1))
    T
    """
    return morphism.target if isinstance(morphism, Morphism) else morphism.group


@command("degr", topic=TOPIC)
def degree(morphism: Arrow | CohomologyClass) -> int:
    """The degree of MORPHISM, or of a class from `cohomology-gnrts`.

    > (degr (dffr (sphere 2)))
    -1
    """
    return -1 if isinstance(morphism, TwistingOperator) else morphism.degree


@command("idnt-mrph", topic=TOPIC)
def identity(complex: ChainComplex) -> Morphism:
    """The identity of COMPLEX.

    > (cmbn-list (? (idnt-mrph (sphere 2)) 2 's2))
    ((1 . S2))
    """
    return made("idnt-mrph", lambda complex: complex.identity, complex)


@command("zero-mrph", topic=TOPIC)
def zero(source: ChainComplex, target: ChainComplex | None = None, degree: Degree = 0) -> Morphism:
    """The zero morphism from SOURCE to TARGET, or to SOURCE itself.

    > (cmbn-zero-p (? (zero-mrph (sphere 2)) 2 's2))
    T
    """
    return made("zero-mrph", zero_morphism, source, target or source, degree)


@command("change-sorc-trgt", topic=TOPIC, aliases=["dstr-change-sorc-trgt"])
def change_ends(
    morphism: Morphism,
    *,
    new_sorc: ChainComplex | None = None,
    new_trgt: ChainComplex | None = None,
) -> Morphism:
    """The formula of MORPHISM between other complexes that have the same generators.

    MORPHISM itself never changes.

    > (orgn (trgt (change-sorc-trgt (idnt-mrph (delta 1)) :new-trgt (delta 2))))
    (DELTA 2)
    """
    ends = new_sorc or morphism.source, new_trgt or morphism.target
    return made("change-sorc-trgt", Morphism.between, morphism, *ends)


def _both(first: Any, second: Any, kind: type) -> bool:
    return isinstance(first, kind) and isinstance(second, kind)


def _operation(name: str, operate: Callable[..., Any], *operands: Any) -> Any:
    """Classes are values, so they are not kept like morphisms."""
    if isinstance(operands[-1], CohomologyClass):
        return operate(*operands)
    return made(name, operate, *operands)


@command("cmps", topic=TOPIC)
def compose(
    first: Map | Reduction | Equivalence,
    second: Map | Reduction | Equivalence,
    strt: Ignored = None,
) -> Any:
    """The composite of two morphisms or two reductions: FIRST after SECOND.

    A complex stands for its differential. Two equivalences compose from left to right, through a
    bicone. STRT has no effect.

    > (cmbn-zero-p (? (cmps (delta 3) (delta 3)) 3 15))
    T
    """
    if _both(first, second, Morphism):
        return made("2mrph-cmps", matmul, first, second)
    if _both(first, second, Reduction):
        return made("cmps", lambda lower, upper: upper.then(lower), first, second)
    if _both(first, second, Equivalence):
        return made("cmps", through_bicone, first, second)
    raise LispError(f"CMPS needs two things of one kind, not {brief(first)} and {brief(second)}")


@command("add", topic=TOPIC)
def add_to(first: Summand, second: Map | CohomologyClass, strt: Ignored = None) -> Any:
    """The sum of two morphisms or two classes; or FIRST with the perturbation SECOND.

    A complex gains it in its differential. A reduction goes through the basic or the easy
    perturbation lemma, by the complex that SECOND acts on, and the induced perturbation is a second
    value. An equivalence is perturbed on its left bottom complex. STRT has no effect.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (add one one) 2 's2))
    ((2 . S2))
    """
    if _both(first, second, Morphism) or _both(first, second, CohomologyClass):
        return _operation("2mrph-add", add, first, second)
    if isinstance(second, Morphism):
        if isinstance(first, ChainComplex):
            return made("add", perturbed, first, second)
        if isinstance(first, Reduction):
            return (basic_lemma if second.source is first.top else easy_lemma)(first, second)
        if isinstance(first, Equivalence):
            return made("add", perturb, first, second)
    raise LispError(f"cannot add {brief(second)} to {brief(first)}")


@command("sbtr", topic=TOPIC)
def subtract(
    first: Map | CohomologyClass, second: Map | CohomologyClass, strt: Ignored = None
) -> Any:
    """FIRST minus SECOND, for morphisms or classes. STRT has no effect.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-zero-p (? (sbtr one one) 2 's2))
    T
    """
    if isinstance(first, Morphism) != isinstance(second, Morphism):
        raise LispError(f"cannot subtract {brief(second)} from {brief(first)}")
    return _operation("2mrph-sbtr", sub, first, second)


@command("opps", topic=TOPIC)
def negative(morphism: Map | CohomologyClass) -> Any:
    """The negative of a morphism or of a class.

    > (cmbn-list (? (opps (idnt-mrph (sphere 2))) 2 's2))
    ((-1 . S2))
    """
    return _operation("opps", neg, morphism)


@command("n-mrph", topic=TOPIC)
def multiple(factor: int, morphism: Map | CohomologyClass) -> Any:
    """FACTOR times a morphism or a class.

    > (cmbn-list (? (n-mrph 5 (idnt-mrph (sphere 2))) 2 's2))
    ((5 . S2))
    """
    return _operation("n-mrph", lambda k, each: k * each, factor, morphism)


@command("i-cmps", topic=TOPIC)
def compose_all(first: Any, *others: Any) -> Any:
    """The composite of several morphisms, the last of which acts first.

    > (def twice (n-mrph 2 (idnt-mrph (sphere 2))))
    > (cmbn-list (? (i-cmps twice twice twice) 2 's2))
    ((8 . S2))
    """
    checked = lisp_function(compose, "i-cmps")
    return reduce(lambda inner, outer: checked(outer, inner), reversed((first, *others)))


@command("i-add", topic=TOPIC)
def add_all(first: Map | CohomologyClass, *others: Map | CohomologyClass) -> Any:
    """The sum of several morphisms or classes.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (i-add one one one) 2 's2))
    ((3 . S2))
    """
    return reduce(add_to, others, first)


@command("i-sbtr", topic=TOPIC)
def subtract_all(first: Map | CohomologyClass, *others: Map | CohomologyClass) -> Any:
    """FIRST minus all the OTHERS.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (i-sbtr one one one) 2 's2))
    ((-1 . S2))
    """
    return reduce(subtract, others, first)
