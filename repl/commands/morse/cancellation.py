"""Cancellation: shrinking an effective complex in chosen degrees."""

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence
from kenzopy.morse.cancellation import cancel_degree

from ...bridge.declare import command, invoke
from ...bridge.generators import Degree


@command("kill-epi")
def kill_degree(complex: ChainComplex, degree: Degree) -> Equivalence:
    """Shrink the effective complex of COMPLEX to nothing in DEGREE. Returns the new `efhm`.

    > (def square (crts-prdc (delta 1) (delta 1)))
    > (basis (rbcc (kill-epi square 1)) 1)
    NIL
    """
    cancel_degree(complex, degree)
    return invoke("efhm", complex)


@command("kill-epis")
def kill_degrees(complex: ChainComplex, start: Degree, end: Degree) -> Equivalence:
    """`kill-epi` in each degree from START to END - 1.

    > (def cover (fibration-total (hopf-fibration 1)))
    > (basis (rbcc (kill-epis cover 1 3)) 2)
    NIL
    """
    for degree in range(start, end):
        cancel_degree(complex, degree)
    return invoke("efhm", complex)
