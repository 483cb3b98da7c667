"""Pairs: relative homology and the long exact sequence."""

from typing import Annotated, Literal

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.lattices.homomorphisms import Homomorphism
from kenzopy.spaces import pairs
from kenzopy.spaces.pairs import ExactSequence

from ...bridge.declare import Printer, command, printed, such_that
from ...bridge.generators import Degree
from ...bridge.groups import Modulus

Sequence = Annotated[
    ExactSequence, such_that("a long exact sequence", lambda x: type(x) is ExactSequence)
]


@printed(ExactSequence)
def _sequence_form(sequence: ExactSequence, printer: Printer) -> str:
    return repr(sequence)


@command("relative-homology")
def relative_homology(
    whole: ChainComplex, part: ChainComplex | Morphism, degree: Degree, *, coefficients: Modulus = 0
) -> AbelianGroup:
    """The homology group of a pair in one DEGREE. PART is a subcomplex of WHOLE, or a map into it.

    > (def rim (simplicial-complex '((a b) (b c) (a c))))
    > (relative-homology (simplicial-complex '((a b c))) rim 2)
    Z
    """
    return pairs.relative_homology(whole, part, degree, coefficients)


@command("long-exact-sequence")
def long_exact_sequence(
    whole: ChainComplex,
    part: ChainComplex | Morphism,
    *,
    max_degree: Degree | None = None,
    coefficients: Modulus = 0,
) -> ExactSequence:
    """The homology sequence of a pair (X, A), given as for `relative-homology`.

    > (long-exact-sequence (simplicial-complex '((a b))) (simplicial-complex '((a) (b))))
    -> H_1(A) = 0    -> H_1(X) = 0  -> H_1(X, A) = Z
    -> H_0(A) = Z^2  -> H_0(X) = Z  -> H_0(X, A) = 0
    """
    return pairs.long_exact_sequence(whole, part, max_degree, coefficients)


@command("sequence-map")
def sequence_map(
    sequence: Sequence, name: Literal["inclusion", "projection", "connecting"], degree: Degree
) -> Homomorphism:
    """The map of a long exact SEQUENCE that starts from H(A), H(X) or H(X, A) in this DEGREE.

    > (def pair (long-exact-sequence (simplicial-complex '((a b))) (simplicial-complex '((a) (b)))))
    > (sequence-map pair :connecting 1)
    #<HOMOMORPHISM from Z to Z^2>
    """
    found: Homomorphism = getattr(sequence, name)(degree)
    return found
