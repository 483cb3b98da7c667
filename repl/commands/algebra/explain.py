"""Looking inside reductions: their steps, and whether their laws hold."""

from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.errors import HypothesisError
from kenzopy.morse.fields import VectorField

from ...bridge.declare import Natural, Values, command, invoke, output_stream, write
from ...bridge.generators import Expecting

_DEGREES_EXPLAINED = 4  # of a complex that has no top degree


Reducible = Reduction | Equivalence | ChainComplex | VectorField


def _reduction_of(value: Reducible) -> Reduction | Equivalence:
    if isinstance(value, VectorField):
        return invoke("vf-reduction", value.complex, value)
    return value.effective_homology if isinstance(value, ChainComplex) else value


def _sizes(complex: ChainComplex, degrees: range, is_cut: bool) -> str:
    if not complex.is_effective:
        return f"{complex.name}: infinite"
    if hasattr(complex, "cell_counts"):  # a picture counts its cells without listing them
        counts = complex.cell_counts()[: len(degrees)]
    else:
        counts = [len(complex.basis(degree)) for degree in degrees]
    return f"{complex.name}: {' / '.join(map(str, counts))}{' / ...' * is_cut}"


def _steps(reduction: Reduction, degrees: range, is_cut: bool) -> list[str]:
    lines = [_sizes(reduction.top, degrees, is_cut)]
    for step in reduction.steps:
        lines += [f"  => by {step.name}", _sizes(step.bottom, degrees, is_cut)]
    return lines


@command("explain")
def explain(reduction: Reducible, *, max_degree: Natural | None = None) -> Values:
    """Print the steps of a reduction, with the number of generators by degree after each.

    A complex stands for its effective homology, and a field for its reduction. With no top degree,
    the sizes go up to degree 4.

    > (explain (morse-reduction (delta 2)))
    Generators in degrees 0 to 2
    2-simplex: 3 / 3 / 1
      => by greedy field of 2 vectors on d_1
    critical complex: 1 / 1 / 1
      => by greedy field of 1 vectors on d_2
    critical complex: 1 / 0 / 0
    """
    reduction = _reduction_of(reduction)
    if isinstance(reduction, Reduction):
        reduction = Equivalence.of(reduction)
    try:
        degrees, is_cut = reduction.middle.degrees_up_to(max_degree), False
    except HypothesisError:
        degrees, is_cut = reduction.effective.degrees_up_to(_DEGREES_EXPLAINED), True
    lines = [f"Generators in degrees {degrees.start} to {degrees.stop - 1}"]
    if not reduction.left.is_trivial:
        lines += ["On the left:", *_steps(reduction.left, degrees, is_cut), "On the right:"]
    lines += _steps(reduction.right, degrees, is_cut)
    if (order := reduction.order) is not None and reduction.source.filtration is not None:
        lines.append(f"The maps respect the stages, and the homotopy has order {order}.")
    output_stream().fresh_line()
    write("\n".join(lines) + "\n")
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
    output_stream().fresh_line()
    write(f"The laws hold on all {count} generators tried.\n")
    return True
