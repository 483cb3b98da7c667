"""Looking inside a reduction: its steps, and whether its laws hold."""

from typing import Any

from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.errors import HypothesisError
from kenzopy.morse.fields import VectorField

from ..bridge.callbacks import image
from ..bridge.declare import (
    LispError,
    Natural,
    Values,
    command,
    output_stream,
    princ_text,
    variable,
    write,
    wrong_type,
)
from ..bridge.generators import Combination, Expecting
from .fields import field_reduction
from .objects import done

TOPIC = "reductions"

_DEGREES_EXPLAINED = 4  # of a complex that has no top degree


Reducible = Reduction | Equivalence | ChainComplex | VectorField


def _reduction_of(value: Reducible) -> Reduction | Equivalence:
    if isinstance(value, VectorField):
        return field_reduction(value.complex, value)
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


@command("explain", topic=TOPIC)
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


@command("verify", topic=TOPIC)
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


def _declare_sample(name: str, end: str) -> Any:
    text = f"""The combination of the {end} complex on which `check-rdct` tries the laws.

    > (setf {name} (zero-cmbn 0))
    """
    return variable(name, None, text, topic=TOPIC)


def _declare_law(name: str, law: str) -> Any:
    text = f"""The morphism that is zero if {law}. `pre-check-rdct` sets it.

    > (pre-check-rdct (trivial-rdct (sphere 2)))
    ---done---
    > (cmbn-zero-p (? {name} 2 's2))
    T
    """
    return variable(name, None, text, topic=TOPIC)


TOP_SAMPLE, BOTTOM_SAMPLE = _declare_sample("*tc*", "top"), _declare_sample("*bc*", "bottom")
_LAWS = [
    (_declare_law(name, law), law, sample)
    for name, law, sample in [
        ("*tdd*", "d d = 0 on the top", TOP_SAMPLE),
        ("*bdd*", "d d = 0 on the bottom", BOTTOM_SAMPLE),
        ("*df-fd*", "d f = f d", TOP_SAMPLE),
        ("*dg-gd*", "d g = g d", BOTTOM_SAMPLE),
        ("*id-fg*", "f g = 1", BOTTOM_SAMPLE),
        ("*id-gf-dh-hd*", "d h + h d = 1 - g f", TOP_SAMPLE),
        ("*hh*", "h h = 0", TOP_SAMPLE),
        ("*fh*", "f h = 0", TOP_SAMPLE),
        ("*hg*", "h g = 0", BOTTOM_SAMPLE),
    ]
]


@command("pre-check-rdct", topic=TOPIC)
def prepare_check(reduction: Reduction) -> Values:
    """Set the nine morphisms, such as *HH*, that are zero if REDUCTION obeys the laws.

    > (pre-check-rdct (ez (sphere 1) (sphere 1)))
    ---done---
    > (cmbn-zero-p (? *hh* 1 (crpr 0 's1 0 's1)))
    T
    """
    laws = reduction.laws()
    for name, law, _ in _LAWS:
        name.value = laws[law]
    return done()


@command("check-rdct-no-wait", topic=TOPIC, aliases=["check-rdct"])
def check_reduction() -> Values:
    """Print the nine morphisms of `pre-check-rdct` on *TC* and *BC*. Each result should be zero.

    > (pre-check-rdct (trivial-rdct (sphere 2)))
    ---done---
    > (setf *tc* (cmbn 2 1 's2) *bc* *tc*)
    > (count #\\< (with-output-to-string (*standard-output*) (check-rdct-no-wait)))
    2
    """
    for sample in TOP_SAMPLE, BOTTOM_SAMPLE:
        if type(sample.value) is not Combination:
            raise wrong_type(sample.value, f"a combination: set {sample} first")
    if not all(isinstance(name.value, Morphism) for name, _, _ in _LAWS):
        raise LispError("there is no reduction to check: call PRE-CHECK-RDCT first")
    for sample in TOP_SAMPLE, BOTTOM_SAMPLE:
        write(f"\n{sample} => {princ_text(sample.value)}")
    for name, _, sample in _LAWS:
        result = image(name.value, sample.value.degree, sample.value.frozen())
        write(f"\nChecking {name} = 0\nResult: {princ_text(result)}")
    return done()
