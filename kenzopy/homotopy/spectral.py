"""The Serre spectral sequence of the first step of a Whitehead tower."""

from ..arguments import typed
from ..errors import HypothesisError
from ..persistence.spectral import SpectralSequence
from ..simplicial.sets import SimplicialSet
from ..spaces.spectral_sequences import serre_spectral_sequence
from .whitehead import kill_homology

_DEGREES_SEARCHED = 30


@typed
def whitehead_spectral_sequence(space: SimplicialSet) -> SpectralSequence:
    """The Serre sequence of the last fibration that kills the first homology group of a space.

    >>> import kenzopy as kz
    >>> kz.whitehead_spectral_sequence(kz.sphere(3)).group(4, 0, 4)
    Z/2
    """
    degree = next((n for n in range(1, _DEGREES_SEARCHED) if space.homology(n)), None)
    if degree is None:
        raise HypothesisError(f"{space} has no homology to kill below degree {_DEGREES_SEARCHED}")
    if degree == 1:
        raise HypothesisError(f"{space} is not simply connected: H_1 is {space.homology(1)}")
    return serre_spectral_sequence(kill_homology(space, degree))
