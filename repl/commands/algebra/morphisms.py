"""Morphisms: building and applying them, and their algebra."""

from collections.abc import Callable
from functools import reduce
from operator import neg
from typing import Any, Literal

from kenzopy.algebra.bicones import through_bicone
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism, zero_morphism
from kenzopy.algebra.perturbation import perturb, perturbed
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.groups.discrete import Group
from kenzopy.spaces.cohomology import CohomologyClass
from kenzopy.spaces.fibrations import TwistingOperator

from ...bridge.callbacks import Map, ScriptMorphism, Strategy, ToChain, image, one_leg, value_of
from ...bridge.catalogue import built, made
from ...bridge.declare import MISSING, LispError, brief, command, invoke, lisp_function
from ...bridge.generators import Cell, Combination, Degree
from ...bridge.origins import as_perturbation, moved

Arrow = Morphism | TwistingOperator
Summand = ChainComplex | Morphism | Reduction | Equivalence | CohomologyClass
Ignored = Literal["gnrt", "cmbn"] | None  # Kenzo's choice of what a derived morphism remembers


@command("?")
def apply(morphism: Map | TwistingOperator | CohomologyClass | Group, *argument: Any) -> Any:
    """Apply MORPHISM to a combination, or to a degree and a generator.

    A complex stands for its differential. A simplicial morphism takes a simplex to an abstract
    simplex. A class from `cohomology-gnrts` takes a cycle to an integer. A group multiplies two
    elements.

    > (? (delta 2) 1 5)
    ----------------------------------------------------------------------{CMBN 0}
    <-1 * 1>
    <1 * 4>
    ------------------------------------------------------------------------------
    """
    return value_of(morphism, argument)


@command("gnrt-?")
def apply_to_generator(morphism: Map, degree: Degree, generator: Cell) -> Combination:
    """The value of MORPHISM on one generator, as a combination even if it is simplicial.

    > (cmbn-list (gnrt-? (grin (k-z 1)) 1 '(4)))
    ((1 -4))
    """
    return image(morphism, degree, {generator: 1})


@command("cmbn-?")
def apply_to_combination(morphism: Map, combination: Combination) -> Any:
    """The value of MORPHISM on a combination.

    > (cmbn-list (cmbn-? (delta 2) (cmbn 1 1 3 1 6)))
    ((-1 . 1) (1 . 4))
    """
    return value_of(morphism, [combination])


@command("build-mrph")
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


@command("sorc")
def source(morphism: Arrow) -> ChainComplex:
    """The source of MORPHISM.

    > (orgn (sorc (hopf-fibration 1)))
    (SPHERE 2)
    """
    return morphism.source if isinstance(morphism, Morphism) else morphism.base


@command("trgt")
def target(morphism: Arrow) -> ChainComplex:
    """The target of MORPHISM.

    > (eq (trgt (hopf-fibration 1)) (k-z 1))
    T
    """
    return morphism.target if isinstance(morphism, Morphism) else morphism.group


@command("degr")
def degree(morphism: Arrow | CohomologyClass) -> int:
    """The degree of MORPHISM, or of a class from `cohomology-gnrts`.

    > (degr (dffr (sphere 2)))
    -1
    """
    return -1 if isinstance(morphism, TwistingOperator) else morphism.degree


@command("idnt-mrph")
def identity(complex: ChainComplex) -> Morphism:
    """The identity of COMPLEX.

    > (cmbn-list (? (idnt-mrph (sphere 2)) 2 's2))
    ((1 . S2))
    """
    return made("idnt-mrph", lambda complex: complex.identity, complex)


@command("zero-mrph")
def zero(source: ChainComplex, target: ChainComplex | None = None, degree: Degree = 0) -> Morphism:
    """The zero morphism from SOURCE to TARGET, or to SOURCE itself.

    > (cmbn-zero-p (? (zero-mrph (sphere 2)) 2 's2))
    T
    """
    return made("zero-mrph", zero_morphism, source, target or source, degree)


@command("change-sorc-trgt", aliases=["dstr-change-sorc-trgt"])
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


def _beside(first: Any, second: Any) -> Any:
    """A summand with the ends of the first, if they have the same generators."""
    return moved(second, first.source, first.target) if isinstance(second, Morphism) else second


@command("cmps")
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
        return made("2mrph-cmps", lambda u, v: u @ moved(v, v.source, u.source), first, second)
    if _both(first, second, Equivalence):
        return made("cmps", through_bicone, first, second)
    if MISSING not in (legs := [one_leg(first), one_leg(second)]):
        return made("cmps", lambda lower, upper: upper.then(lower), *legs)
    raise LispError(f"CMPS needs two things of one kind, not {brief(first)} and {brief(second)}")


@command("add")
def add_to(first: Summand, second: Map | CohomologyClass, strt: Ignored = None) -> Any:
    """The sum of two morphisms or two classes; or FIRST with the perturbation SECOND.

    A complex gains it in its differential. A reduction goes through the basic or the easy
    perturbation lemma, by the complex that SECOND acts on, and the induced perturbation is a second
    value. An equivalence is perturbed on its left bottom complex. STRT has no effect.

    The ends of two morphisms may differ in their differentials. The sum has those of FIRST.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (add one one) 2 's2))
    ((2 . S2))
    """
    if _both(first, second, Morphism) or _both(first, second, CohomologyClass):
        return _operation("2mrph-add", lambda u, v: u + _beside(u, v), first, second)
    if isinstance(second, Morphism):
        if isinstance(first, ChainComplex):
            return made("add", perturbed, first, as_perturbation(second, first))
        if isinstance(first, Reduction):
            is_on_top = second.source is not first.bottom or first.top is first.bottom
            is_on_top &= moved(second, first.top, first.top).source is first.top
            lemma = "basic" if is_on_top else "easy"
            return invoke(f"{lemma}-perturbation-lemma", first, second)
        if isinstance(first, Equivalence):
            return made("add", perturb, first, as_perturbation(second, first.source))
    raise LispError(f"cannot add {brief(second)} to {brief(first)}")


@command("sbtr")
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
    return _operation("2mrph-sbtr", lambda u, v: u - _beside(u, v), first, second)


@command("opps")
def negative(morphism: Map | CohomologyClass) -> Any:
    """The negative of a morphism or of a class.

    > (cmbn-list (? (opps (idnt-mrph (sphere 2))) 2 's2))
    ((-1 . S2))
    """
    return _operation("opps", neg, morphism)


@command("n-mrph")
def multiple(factor: int, morphism: Map | CohomologyClass) -> Any:
    """FACTOR times a morphism or a class.

    > (cmbn-list (? (n-mrph 5 (idnt-mrph (sphere 2))) 2 's2))
    ((5 . S2))
    """
    return _operation("n-mrph", lambda k, each: k * each, factor, morphism)


@command("i-cmps")
def compose_all(first: Any, *others: Any) -> Any:
    """The composite of several morphisms, the last of which acts first.

    > (def twice (n-mrph 2 (idnt-mrph (sphere 2))))
    > (cmbn-list (? (i-cmps twice twice twice) 2 's2))
    ((8 . S2))
    """
    checked = lisp_function(compose, "i-cmps")
    return reduce(lambda inner, outer: checked(outer, inner), reversed((first, *others)))


@command("i-add")
def add_all(first: Map | CohomologyClass, *others: Map | CohomologyClass) -> Any:
    """The sum of several morphisms or classes.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (i-add one one one) 2 's2))
    ((3 . S2))
    """
    return reduce(add_to, others, first)


@command("i-sbtr")
def subtract_all(first: Map | CohomologyClass, *others: Map | CohomologyClass) -> Any:
    """FIRST minus all the OTHERS.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (i-sbtr one one one) 2 's2))
    ((-1 . S2))
    """
    return reduce(subtract, others, first)
