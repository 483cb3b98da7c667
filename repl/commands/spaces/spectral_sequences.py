"""Serre and Eilenberg-Moore: the spectral sequences of fibrations and loop spaces."""

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.filtrations import Filtration
from kenzopy.homotopy.spectral import whitehead_spectral_sequence
from kenzopy.persistence.multifiltrations import Multifiltration
from kenzopy.persistence.spectral import SpectralSequence
from kenzopy.simplicial.products import base_dimension
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.eilenberg_moore import (
    bar_spectral_system,
    cobar_spectral_system,
    eilenberg_moore_complex,
)
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.spectral_sequences import (
    eilenberg_moore_spectral_sequence,
    sequence_with_negated_letters,
    serre_spectral_sequence,
)

from ...bridge.catalogue import made
from ...bridge.conventions import Crossed
from ...bridge.declare import command
from ...bridge.settings import in_kenzo_dialect


def _serre(sequence: SpectralSequence) -> SpectralSequence:
    """Kenzo leaves the total space filtered, and it prints so from then on."""
    if in_kenzo_dialect() and sequence.complex.filtration is None:
        sequence.complex.filtration = Filtration(base_dimension)
    return sequence


@command("serre-spectral-sequence")
def serre(fibration: TwistingOperator | SimplicialSet) -> SpectralSequence:
    """The Serre spectral sequence of a twisting operator, a total space or a product.

    > (print-spsq-group (serre-spectral-sequence (fibration-total (hopf-fibration 4))) 3 0 1)
    Spectral sequence E^3_{0,1}
    Component Z/4Z
    """
    return _serre(made("serre-spectral-sequence", serre_spectral_sequence, fibration))


@command("serre-spectral-sequence-fibration")
def serre_of_fibration(fibration: TwistingOperator) -> SpectralSequence:
    """The Serre spectral sequence of a twisting operator. Pages from 2 on are invariants.

    > (print-spsq-group (serre-spectral-sequence-fibration (hopf-fibration 4)) 3 0 1)
    Spectral sequence E^3_{0,1}
    Component Z/4Z
    """
    return serre(fibration)


@command("serre-spectral-sequence-product")
def serre_of_product(product: SimplicialSet) -> SpectralSequence:
    """The Serre spectral sequence of a cartesian PRODUCT, or of a total space.

    > (print-spsq-group (serre-spectral-sequence-product (crts-prdc (sphere 2) (k-z2 1))) 2 2 1)
    Spectral sequence E^2_{2,1}
    Component Z/2Z
    """
    return serre(product)


@command("serre-whitehead-spectral-sequence")
def serre_of_tower(space: SimplicialSet) -> SpectralSequence:
    """The Serre spectral sequence of the fibration that kills the first homology group of SPACE.

    If that group has several summands, it is the last of their fibrations.

    > (print-spsq-group (serre-whitehead-spectral-sequence (sphere 3)) 4 0 6)
    Spectral sequence E^4_{0,6}
    Component Z/3Z
    """
    return _serre(made("serre-whitehead-spectral-sequence", whitehead_spectral_sequence, space))


@command("eilenberg-moore-spectral-sequence")
def eilenberg_moore(space: SimplicialSet) -> SpectralSequence:
    """The spectral sequence for the loop space of SPACE. Cobar words of length k are in column -k.

    > (print-spsq-group (eilenberg-moore-spectral-sequence (sphere 3)) 1 -2 6)
    Spectral sequence E^1_{-2,6}
    Component Z
    """
    negates = isinstance(space, Crossed) and in_kenzo_dialect()
    build = sequence_with_negated_letters if negates else eilenberg_moore_spectral_sequence
    return made("eilenberg-moore-spectral-sequence", build, space)


@command("eilenberg-moore-bicomplex")
def fibre_complex(fibration: TwistingOperator) -> ChainComplex:
    """The cobar construction of the base, twisted with the total space. The base is 1-reduced.

    Its homology is that of the fibre.

    > (homology (eilenberg-moore-bicomplex (hopf-fibration 5)) 1)
    Homology in dimension 1 :
    Component Z
    """
    return made("eilenberg-moore-bicomplex", eilenberg_moore_complex, fibration)


@command("fibration-eilenberg-moore-spectral-sequence")
def eilenberg_moore_of_fibration(fibration: TwistingOperator) -> SpectralSequence:
    """The spectral sequence for the fibre. Cobar words of length k are in column -k.

    > (print-spsq-group (fibration-eilenberg-moore-spectral-sequence (hopf-fibration 5)) 1 0 1)
    Spectral sequence E^1_{0,1}
    Component Z/5Z
    """
    name = "fibration-eilenberg-moore-spectral-sequence"
    return made(name, eilenberg_moore_spectral_sequence, fibration)


@command("cobar-spectral-system")
def cobar_system(fibration: TwistingOperator) -> Multifiltration:
    """The system over (DZ2) for the fibre, by (degree in the base, minus the length of the word).

    > (spectral-system-group (cobar-spectral-system (hopf-fibration 3)) () () '((2 0)) '((2 0)) 1)
    (0)
    """
    return made("cobar-spectral-system", cobar_spectral_system, fibration)


@command("bar-spectral-system")
def bar_system(fibration: TwistingOperator) -> Multifiltration:
    """The system over (DZ2) for the base, by the degree and the length of a bar word of the fibre.

    > (spectral-system-group (bar-spectral-system (hopf-fibration 3)) () () '((9 0)) '((9 0)) 1)
    (3)
    """
    return made("bar-spectral-system", bar_spectral_system, fibration)
