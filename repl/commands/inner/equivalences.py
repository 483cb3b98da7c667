"""Steps of effective homology: the equivalences and reductions of which `efhm` is composed."""

from typing import Any

from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.cones import Cone, equivalence_with_cell
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.perturbation import over_one_plus, special_perturbation
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.sums import block_map
from kenzopy.simplicial.cylinders import open_cylinder
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.fibrations import TwistedProduct, TwistingOperator
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.callbacks import OneLeg
from ...bridge.catalogue import made
from ...bridge.declare import LispError, accepts, brief, command, invoke
from ...bridge.generators import Combination, Degree, combination, freeze
from ...bridge.origins import as_perturbation, moved

accepts(Cone, "a cone")
accepts(TwistedProduct, "the total space of a fibration")


@command("ls-left-hmeq")
def loops_to_cobar(space: SimplicialSet) -> Equivalence:
    """The equivalence between the loop space of SPACE and its cobar construction.

    > (def equivalence (ls-left-hmeq (sphere 3)))
    > (cmbn-list (lf equivalence (rg equivalence 2 (allp 2 's3))))
    ((1 . <<Loop[S3]>>))
    """
    paths = invoke("loop-space", space).paths
    return made("ls-left-hmeq", lambda _: Equivalence.of(paths.cobar_reduction()), space)


@command("cs-left-hmeq")
def classifying_to_bar(group: SimplicialGroup) -> Equivalence:
    """The equivalence between the classifying space of GROUP and its bar construction.

    > (eq (rbcc (cs-left-hmeq (k-z 1))) (bar (k-z 1)))
    T
    """
    reduction = bar_reduction(group)
    return made("cs-left-hmeq", lambda _: Equivalence.of(reduction), group)


@command("g-cs-rdct")
def bar_reduction(group: SimplicialGroup) -> Reduction:
    """The reduction of the classifying space of GROUP to its bar construction, by a vector field.

    > (cmbn-list (g (g-cs-rdct (k-z 1)) 4 (abar 4 '(1 2 3))))
    ((-1 . <<GBar<- (1 2 3)><1-0 NIL><0 NIL><- NIL>>>))
    """
    if group.is_reduced() is False:
        raise LispError(f"the bar construction needs a group with one vertex, not {brief(group)}")
    space = invoke("classifying-space", group)
    return made("g-cs-rdct", lambda _: space.bar_reduction, group)


@command("loop-space-efhm")
def loops_homology(space: SimplicialSet) -> Any:
    """The `efhm` of the loop space of SPACE.

    > (basis (rbcc (loop-space-efhm (sphere 3))) 2)
    (<<AlLp[2 S3]>>)
    """
    return invoke("efhm", invoke("loop-space", space))


@command("classifying-space-efhm")
def classifying_homology(group: SimplicialGroup) -> Any:
    """The `efhm` of the classifying space of GROUP.

    > (basis (rbcc (classifying-space-efhm (k-z 1))) 2)
    (<<Abar[2 S1]>>)
    """
    return invoke("efhm", invoke("classifying-space", group))


@command("direct-sum-efhm")
def sum_homology(first: ChainComplex, second: ChainComplex) -> Any:
    """The `efhm` of the direct sum of two complexes.

    > (basis (rbcc (direct-sum-efhm (sphere 2) (k-z 1))) 1)
    (<DIRECT-SUM-GSM 1 S1>)
    """
    return invoke("efhm", invoke("direct-sum", first, second))


@command("twisted-ez")
def twisted_reduction(total: TwistedProduct) -> Reduction:
    """The reduction of a TOTAL space by `ez-vf`, onto the twisted tensor product.

    > (cmbn-list (bcc (twisted-ez (fibration-total (hopf-fibration 3))) 2 (tnpr 2 's2 0 '())))
    ((1 . <TnPr * (3)>))
    """
    return made("twisted-ez", lambda total: total.eilenberg_zilber, total)


@command("left-serre-efhm")
def total_to_tensor(fibration: TwistingOperator) -> Equivalence:
    """The equivalence with the identity of the total space on the left, and `brown-reduction`.

    > (eq (rrdct (left-serre-efhm (hopf-fibration 1))) (brown-reduction (hopf-fibration 1)))
    T
    """
    reduction = invoke("brown-reduction", fibration).all[0]
    return made("left-serre-efhm", lambda _: Equivalence.of(reduction), fibration)


@command("right-serre-efhm")
def tensor_to_effective(fibration: TwistingOperator) -> Equivalence:
    """The equivalence of the bottom of `brown-reduction` with the `echcm` of the total space.

    > (basis (rbcc (right-serre-efhm (hopf-fibration 1))) 3)
    (<TnPr S2 S1>)
    """
    total = invoke("fibration-total", fibration)
    return made("right-serre-efhm", lambda _: total.tensor_homology, fibration)


@command("hmeq-disk-pasting", aliases=["disk-pasting-hmeq"])
def paste(
    equivalence: Equivalence,
    degree: Degree,
    name: Any,
    boundary: Combination,
    *,
    new_lbcc: ChainComplex | None = None,
) -> Equivalence:
    """EQUIVALENCE with one more generator NAME in DEGREE in each of its three complexes.

    BOUNDARY is a cycle of the left bottom. NEW-LBCC is that complex with the generator, if it is at
    hand; by default `chcm-disk-pasting` makes it.

    > (homology (rbcc (hmeq-disk-pasting (efhm (k-z 1)) 2 'lid (cmbn 1 1 '(7)))) 1)
    Homology in dimension 1 :
    Component Z/7Z
    """
    pasted = invoke("chcm-disk-pasting", equivalence.source, degree, name, boundary)
    cycle, cell = Chain(boundary.degree, boundary.pairs()), freeze(name)
    if new_lbcc is not None and new_lbcc.d(degree, cell) != cycle:
        raise LispError(f"{brief(name)} has another boundary in {brief(new_lbcc)}")

    def build(*origin: Any) -> Equivalence:
        return equivalence_with_cell(equivalence, cell, cycle, new_lbcc or pasted)

    given = [] if new_lbcc is None else [new_lbcc]
    return made("hmeq-disk-pasting", build, equivalence, degree, name, combination(cycle), *given)


@command("special-bpl")
def special_lemma(reduction: OneLeg, perturbation: Morphism) -> Reduction:
    """The basic perturbation lemma, for a PERTURBATION that changes neither g nor the bottom.

    That is taken on trust; `verify` checks the result.

    > (def r (ez (sphere 2) (sphere 2)))
    > (eq r (special-bpl r (zero-mrph (tcc r) (tcc r) -1)))
    T
    """
    perturbation = as_perturbation(perturbation, reduction.top)
    return made("special-bpl", special_perturbation, reduction, perturbation)


@command("bpl-*-sigma")
def series(homotopy: Morphism, perturbation: Morphism) -> Morphism:
    """The sum of the powers of minus HOMOTOPY after PERTURBATION, as in the perturbation lemma.

    > (def sigma (bpl-*-sigma (phi (sphere 2) (k-z 1)) (fibration-dtau-d (hopf-fibration 1))))
    > (cmbn-list (? sigma 2 (crpr 0 's2 1 '(3))))
    ((1 . <CrPr - S2 0 (3)>))
    """
    top = homotopy.source
    step = homotopy @ moved(perturbation, top, top)
    if (step.source, step.target, step.degree) != (top, top, 0):
        raise LispError("BPL-*-SIGMA needs maps of degrees 1 and -1 from one complex to itself")
    return made("bpl-*-sigma", lambda *_: over_one_plus(top.identity, step), homotopy, perturbation)


def _map_of_cones(
    source: Cone, target: Cone, first: Morphism, second: Morphism, across: Morphism | None = None
) -> Morphism:
    blocks, degree = [[first, across], [None, second]], first.degree
    for row, (end, to) in zip(blocks, target.parts):
        for block, (start, at) in zip(row, source.parts):
            if block is not None:
                block = moved(block, start, end)
                if (block.source, block.target, block.degree) != (start, end, degree + at - to):
                    raise LispError(
                        f"{brief(block)} must map {brief(start)} to {brief(end)} "
                        f"with degree {degree + at - to}"
                    )
    return block_map(source, target, degree, blocks)


@command("cone-2mrph-diag")
def diagonal_map(source: Cone, target: Cone, first: Morphism, second: Morphism) -> Morphism:
    """The map of cones that is FIRST on each `con0`, and SECOND on each `con1`.

    > (def one (idnt-mrph (sphere 2)))
    > (cmbn-list (? (cone-2mrph-diag (cone one) (cone one) one (opps one)) 3 (con1 's2)))
    ((-1 . <CONE 1 S2>))
    """
    return made("cone-2mrph-diag", _map_of_cones, source, target, first, second)


@command("cone-3mrph-triangle")
def triangular_map(
    source: Cone, target: Cone, first: Morphism, second: Morphism, across: Morphism
) -> Morphism:
    """`cone-2mrph-diag`, plus the map ACROSS from the part `con1` to the part `con0`.

    > (def one (idnt-mrph (moore 2 2)))
    > (def d (dffr (moore 2 2)))
    > (cmbn-list (? (cone-3mrph-triangle (cone one) (cone one) d (opps d) one) 4 (con1 'n3)))
    ((1 . <CONE 0 N3>) (-2 . <CONE 1 M2>))
    """
    return made("cone-3mrph-triangle", _map_of_cones, source, target, first, second, across)


@command("remove-covers")
def cylinder(space: SimplicialSet) -> ChainComplex:
    """The chains of the product of SPACE with (delta 1), without the two ends.

    > (basis (remove-covers (sphere 2)) 1)
    (<CrPr 0 * - 3>)
    """
    return made("remove-covers", open_cylinder, space)
