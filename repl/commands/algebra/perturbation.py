"""Perturbation: the basic lemma and the easy one."""

from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.perturbation import basic_perturbation, easy_perturbation
from kenzopy.algebra.reductions import Reduction

from ...bridge.catalogue import made
from ...bridge.declare import Values, command
from ...bridge.origins import as_perturbation


@command("basic-perturbation-lemma")
def basic_lemma(reduction: Reduction, perturbation: Morphism) -> Values:
    """The reduction for a PERTURBATION of the top, and the perturbation of the bottom.

    > (def sphere (sphere 2))
    > (basic-perturbation-lemma (trivial-rdct sphere) (zero-mrph sphere sphere -1))
    [K8 Reduction K1 => K1]
    [K7 Morphism (degree -1): K1 -> K1]
    """
    perturbation = as_perturbation(perturbation, reduction.top)
    return Values(*made("basic-perturbation-lemma", basic_perturbation, reduction, perturbation))


@command("easy-perturbation-lemma")
def easy_lemma(reduction: Reduction, perturbation: Morphism) -> Values:
    """The reduction for a PERTURBATION of the bottom, and the perturbation of the top.

    > (def sphere (sphere 2))
    > (easy-perturbation-lemma (trivial-rdct sphere) (zero-mrph sphere sphere -1))
    [K8 Reduction K1 => K1]
    [K7 Morphism (degree -1): K1 -> K1]
    """
    perturbation = as_perturbation(perturbation, reduction.bottom)
    return Values(*made("easy-perturbation-lemma", easy_perturbation, reduction, perturbation))
