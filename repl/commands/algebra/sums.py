"""Direct sums: of chain complexes."""

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.sums import Summand, direct_sum

from ...bridge.catalogue import made
from ...bridge.declare import Printer, command, printed
from ...bridge.notation import generator_text


@command("direct-sum")
def sum_of(first: ChainComplex, second: ChainComplex) -> ChainComplex:
    """The direct sum of two complexes.

    > (basis (direct-sum (sphere 2) (moore 2 2)) 2)
    (<DIRECT-SUM-GSM 0 S2> <DIRECT-SUM-GSM 1 M2>)
    """
    return made("direct-sum", direct_sum, first, second)


@printed(Summand)
def _cell_form(value: Summand, printer: Printer) -> str:
    return f"<DIRECT-SUM-GSM {value.tag} {generator_text(value.generator, printer)}>"
