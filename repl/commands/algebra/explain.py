"""Looking inside reductions: their steps, and whether their laws hold."""

import kenzopy
from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.morse.fields import VectorField

from ...bridge.declare import Natural, Values, command, invoke, write_lines
from ...bridge.generators import Expecting

Reducible = Reduction | Equivalence | ChainComplex | VectorField


def _reduction_of(value: Reducible) -> Reduction | Equivalence:
    if isinstance(value, VectorField):
        return invoke("vf-reduction", value.complex, value)
    return value.effective_homology if isinstance(value, ChainComplex) else value


@command("explain")
def explain(
    reduction: Reducible,
    *,
    max_degree: Natural | None = None,
    homology: int | None = None,
    homotopy: Natural | None = None,
    cup: Natural | None = None,
) -> Values:
    """Print the steps of a reduction, with the number of generators by degree after each.

    A complex stands for its effective homology, and a field for its reduction. With no top degree,
    the sizes go up to degree 4. With a degree as HOMOLOGY or HOMOTOPY, it names the theorems that
    give that group of a space, and with a degree as CUP, those that give the cup products there.

    > (explain (morse-reduction (delta 2)))
    Generators in degrees 0 to 2
    2-simplex: 3 / 3 / 1
      => by greedy field of 2 vectors on d_1
    critical complex: 1 / 1 / 1
      => by greedy field of 1 vectors on d_2
    critical complex: 1 / 0 / 0
    > (explain (loop-space (moore 2 4) 2) :homology 5)
    H_5 comes from Milgram's cell model
    """
    subject = _reduction_of(reduction) if isinstance(reduction, VectorField) else reduction
    text = kenzopy.explain(
        subject, max_degree=max_degree, homology=homology, homotopy=homotopy, cup=cup
    )
    write_lines(text)
    return Values()


@command("verify")
def verify(
    reduction: Reducible,
    *,
    max_degree: Natural | None = None,
    on: list[Chain] | None = None,
) -> bool:
    """Check the laws of a reduction on a sample of generators, and ON some combinations of the top.

    A complex stands for its effective homology, and a field for its reduction. The result is T; a
    failure is an error that names the law and the generator.

    > (verify (ez (sphere 1) (sphere 2)))
    The laws hold on all 12 generators tried.
    T
    """
    reduction = _reduction_of(reduction)
    top = reduction.top if isinstance(reduction, Reduction) else reduction.source
    for chain in on or ():
        with Expecting(chain, top, chain.degree):
            top.d(chain)
    count = reduction.verify(max_degree, on or ())
    write_lines(f"The laws hold on all {count} generators tried.")
    return True
