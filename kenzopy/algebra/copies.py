"""A second complex with the cells and the structure of a first, to take another filtration."""

from copy import copy
from functools import cached_property
from typing import TypeVar

from .complexes import ChainComplex
from .lineage import Lineage
from .reductions import Equivalence, Reduction
from .tensors import tensor_complexes

Complex = TypeVar("Complex", bound=ChainComplex)


def unfiltered_copy(original: Complex) -> Complex:
    """The copy shares the formulas and their tables. Maps name their ends, so it gets its own."""
    twin = copy(original)
    for name in list(vars(twin)):
        if isinstance(getattr(type(twin), name, None), cached_property):
            del vars(twin)[name]
    twin.lineage = Lineage(original.lineage.inputs, original.lineage.made_of)
    twin.own_filtration = None
    twin._homology_rule = lambda: moved(original.constructed_homology, twin)
    if original.has_given_homology:
        twin.effective_homology = moved(original.effective_homology, twin)
    if (diagonal := vars(twin).get("diagonal")) is not None:
        twin.diagonal = diagonal.between(twin, tensor_complexes(twin, twin))
    if (product := vars(twin).get("product")) is not None:
        twin.product = product.between(tensor_complexes(twin, twin), twin)
    return twin


def moved(equivalence: Equivalence, source: ChainComplex) -> Equivalence:
    """The small end is copied too, since stating an order gives it the stages of the source."""
    left, right = equivalence.left, equivalence.right
    small = source if equivalence.is_trivial else unfiltered_copy(equivalence.effective)
    middle = source if left.is_trivial else small if right.is_trivial else equivalence.middle

    def leg(reduction: Reduction, end: ChainComplex) -> Reduction:
        return Reduction.trivial(middle) if reduction.is_trivial else reduction.between(middle, end)

    return Equivalence(leg(left, source), leg(right, small))
