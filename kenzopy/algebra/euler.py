"""The Euler characteristic."""

from ..arguments import typed
from ..errors import HypothesisError
from .chains import sign
from .complexes import ChainComplex


@typed
def euler_characteristic(complex: ChainComplex) -> int:
    """The alternating sum of the Betti numbers, which is that of the cells of any finite model.

    >>> from kenzopy import surface
    >>> euler_characteristic(surface(3))
    -4
    """
    if hasattr(complex, "cell_counts"):  # it counts its cells without listing them
        return sum(
            sign(n) * count for n, count in zip(complex.degrees_up_to(), complex.cell_counts())
        )
    model = complex.effective_complex
    try:
        degrees = model.degrees_up_to()
    except HypothesisError:
        raise HypothesisError(
            f"{complex} has no known top degree, so it has no Euler characteristic"
        ) from None
    return sum(sign(n) * len(model.basis(n)) for n in degrees)
