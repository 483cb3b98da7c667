"""Spectral sequences: the groups and differentials of their pages."""

from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.persistence.spectral import SpectralSequence

from ...bridge.catalogue import built, catalogue, numbered
from ...bridge.declare import (
    MISSING,
    Conversion,
    Natural,
    Values,
    command,
    write_lines,
)
from ...bridge.generators import Degree
from ...bridge.groups import cycles, print_group
from ...bridge.stages import Filtered

numbered(SpectralSequence, "spectral-sequence", "Spectral-Sequence")


def _sequence(value: Any) -> Any:
    if isinstance(value, ChainComplex) and (value.filtration or value.lineage.loss):
        key, known = (SpectralSequence, value, value.filtration), catalogue().results
        if key not in known:
            known[key] = SpectralSequence(value)
        return known[key]
    return value if isinstance(value, SpectralSequence) else MISSING


Sequence = Annotated[
    SpectralSequence, Conversion("a spectral sequence or a filtered complex", _sequence)
]
Span = tuple[Degree, Degree]


@command("build-ss")
def build_sequence(complex: Filtered, orgn: Any = None) -> SpectralSequence:
    """The spectral sequence of a filtered COMPLEX.

    > (spectral-sequence-group (build-ss (change-chcm-to-flcc (moore 2 2) (lambda (n x) n))) 2 2 0)
    (2)
    """
    return built((complex, complex.filtration), orgn, lambda: SpectralSequence(complex))


@command("spsq-group", aliases=["print-spsq-group"])
def print_term(sequence: Sequence, r: Natural, p: Degree, q: Degree) -> None:
    """Print the group E^R_{P,Q}.

    > (spsq-group (change-chcm-to-flcc (moore 2 2) (lambda (n x) n)) 2 2 0)
    Spectral sequence E^2_{2,0}
    Component Z/2Z
    """
    print_group(f"Spectral sequence E^{r}_{{{p},{q}}}", sequence.group(r, p, q))


@command("spectral-sequence-group")
def term_orders(sequence: Sequence, r: Natural, p: Degree, q: Degree) -> list[int]:
    """The orders of the summands of E^R_{P,Q}, with 0 for Z.

    > (spectral-sequence-group (serre-whitehead-spectral-sequence (sphere 3)) 4 0 4)
    (2)
    """
    return list(sequence.group(r, p, q).orders)


@command("spsq-gnrts")
def term_generators(sequence: Sequence, r: Natural, p: Degree, q: Degree) -> Any:
    """One combination of stage P for each summand of E^R_{P,Q}. Its boundary has stage P - R.

    > (mapcar #'cmbn-list (spsq-gnrts (change-chcm-to-flcc (moore 2 2) (lambda (n x) n)) 2 2 0))
    (((1 . M2)))
    """
    return cycles(sequence.group(r, p, q), sequence.complex)


@command("spsq-basis-dvs")
def term_presentation(sequence: Sequence, r: Natural, p: Degree, q: Degree) -> list[Any]:
    """The generators of E^R_{P,Q} and their orders, as a list of two lists.

    > (second (spsq-basis-dvs (change-chcm-to-flcc (moore 2 2) (lambda (n x) n)) 2 2 0))
    (2)
    """
    return [term_generators(sequence, r, p, q), term_orders(sequence, r, p, q)]


@command(
    "spsq-dffr-of-one-element",
    aliases=["spectral-sequence-differential-of-one-element", "spsq-dffr"],
)
def image(sequence: Sequence, r: Natural, p: Degree, q: Degree, coordinates: list[int]) -> Any:
    """The coordinates in E^R_{P-R,Q+R-1} of the differential of an element of E^R_{P,Q}.

    > (spsq-dffr-of-one-element (change-chcm-to-flcc (moore 2 2) (lambda (n x) n)) 1 3 0 '(5))
    (10)
    """
    return sequence.image(r, p, q, coordinates)


@command("spsq-dffr-mtrx")
def images(sequence: Sequence, r: Natural, p: Degree, q: Degree) -> list[list[int]]:
    """For each generator of E^R_{P,Q}, the coordinates of its differential.

    > (spsq-dffr-mtrx (change-chcm-to-flcc (moore 2 2) (lambda (n x) n)) 1 3 0)
    ((2))
    """
    return sequence.differential(r, p, q)


@command("spectral-sequence-differential-matrix")
def differential_matrix(sequence: Sequence, r: Natural, p: Degree, q: Degree) -> list[list[int]]:
    """The rows of the matrix of the differential from E^R_{P,Q}; NIL if either end is zero.

    It has a column for each generator of that group, and depends on their choice.

    > (def ss (serre-whitehead-spectral-sequence (sphere 3)))
    > (abs (caar (spectral-sequence-differential-matrix ss 3 3 4)))
    3
    """
    return [list(row) for row in zip(*sequence.differential(r, p, q))]


@command("spsq-cnvg")
def convergence(sequence: Sequence, degree: Degree) -> int:
    """The first page from which the groups of this total DEGREE no longer change.

    > (spsq-cnvg (change-chcm-to-flcc (moore 2 2) (lambda (n x) n)) 2)
    2
    """
    return sequence.convergence(degree)


@command("spsq-chart", aliases=["spectral-sequence-chart"])
def chart(sequence: Sequence, r: Natural, *, p: Span = (0, 4), q: Span = (0, 4)) -> Values:
    """Print page R as a chart, with the columns P across and the rows Q upwards. A dot is zero.

    P and Q are lists of the first and the last index, by default (0 4).

    > (spsq-chart (serre-spectral-sequence-fibration (hopf-fibration 4)) 3 :p '(0 2) :q '(0 1))
      1 | Z/4  .  Z
      0 |  Z   .  .
    ----+----------
    E^3 |  0   1  2
    """
    text = sequence.chart(r, range(p[0], p[1] + 1), range(q[0], q[1] + 1))
    write_lines(text)
    return Values()
