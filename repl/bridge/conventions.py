"""Kenzo's signs and orders, where the library has made another valid choice."""

from collections.abc import Sequence
from functools import cache

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.tensors import TensorProduct
from kenzopy.simplicial.gluing import Suspension
from kenzopy.simplicial.products import CartesianProduct
from kenzopy.spaces.classifying import ClassifyingSimplex, ClassifyingSpace
from kenzopy.spaces.loops import LoopGroup

from .catalogue import catalogue

# Kenzo reaches the effective complex of these through a bicone, which changes the sign of a class.
Crossed = CartesianProduct | ClassifyingSpace | LoopGroup


def _crossings(complex: ChainComplex) -> int:
    if not isinstance(complex, Crossed | Suspension | TensorProduct) or complex.has_given_homology:
        return 0
    return isinstance(complex, Crossed) + sum(map(_crossings, complex.lineage.inputs))


def with_kenzos_sign(complex: ChainComplex) -> Equivalence:
    """The effective homology, with f and g negated once for each crossing.

    Kenzo's sign for a word has a factor for each letter, and this counts only one. So it may differ
    on words of even length; in return, the effective complex stays the library's own.
    """
    own = complex.effective_homology
    if _crossings(complex) % 2 == 0 or own.is_trivial:
        return own
    key, known, right = ("negated", own), catalogue().results, own.right
    if key not in known:
        negated = Reduction(-right.f, -right.g, right.h, order=right.order, steps=right.steps)
        known[key] = Equivalence(own.left, negated)
    signed: Equivalence = known[key]
    return signed


def unsigned(equivalence: Equivalence) -> Equivalence:
    """The library's own equivalence behind a result of `with_kenzos_sign`; any other is itself."""
    source = equivalence.source
    own = source.effective_homology if source.knows_effective_homology else equivalence
    return own if catalogue().results.get(("negated", own)) is equivalence else equivalence


def in_kenzos_order(complex: ChainComplex, degree: int) -> Sequence[Generator]:
    """The basis. Kenzo lists that of a classifying space as pairs of a first entry and the rest."""
    if not isinstance(complex, ClassifyingSpace):
        return complex.basis(degree)

    @cache
    def places(n: int) -> dict[Generator, int]:
        return {x: index for index, x in enumerate(in_kenzos_order(complex.group, n))}

    def place(simplex: ClassifyingSimplex) -> list[int]:
        if not simplex.parts:
            return []
        (mask, x), (rest_mask, rest) = simplex.parts[0], complex.from_entries(simplex.parts[1:])
        return [mask, rest_mask, places(len(simplex.parts) - 1 - mask.bit_count())[x], *place(rest)]

    return sorted(complex.basis(degree), key=place)
