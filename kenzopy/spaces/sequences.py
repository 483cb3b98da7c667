"""The Serre and the Eilenberg-Moore spectral sequences, computed on the effective complex."""

from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Filtration
from ..arguments import typed
from ..errors import HypothesisError, InputError
from ..persistence.spectral import SpectralSequence
from ..persistence.transfer import FilteredModel
from ..simplicial.products import SERRE, CartesianProduct
from ..simplicial.sets import SimplicialSet
from .fibrations import TwistingOperator, total_space
from .homotopy import kill_homology
from .loops import loop_space

_DEGREES_SEARCHED = 30


def word_length_stage(degree: int, word: Generator) -> int:
    """The Eilenberg-Moore filtration of cobar words: minus their length."""
    return -len(word.parts)


def _on_effective_complex(space: ChainComplex, filtration: Filtration) -> SpectralSequence:
    equivalence = space.constructed_homology
    model = FilteredModel(equivalence.effective, filtration, equivalence.backward)
    return SpectralSequence(space, model=model)


def serre_spectral_sequence(fibration: TwistingOperator | SimplicialSet) -> SpectralSequence:
    """The sequence of a twisting operator, a total space or a product.

    Pages are invariants from r = 2 on.
    """
    total = total_space(fibration) if isinstance(fibration, TwistingOperator) else fibration
    if not isinstance(total, CartesianProduct):
        raise InputError(f"the Serre spectral sequence needs a fibration or a product, not {total}")
    return _on_effective_complex(total, SERRE)


@typed
def whitehead_spectral_sequence(space: SimplicialSet) -> SpectralSequence:
    """The Serre sequence of the last fibration that kills the first homology group of a space."""
    degree = next((n for n in range(1, _DEGREES_SEARCHED) if space.homology(n)), None)
    if degree is None:
        raise HypothesisError(f"{space} has no homology to kill below degree {_DEGREES_SEARCHED}")
    if degree == 1:
        raise HypothesisError(f"{space} is not simply connected: H_1 is {space.homology(1)}")
    return serre_spectral_sequence(kill_homology(space, degree))


def eilenberg_moore_spectral_sequence(space: SimplicialSet) -> SpectralSequence:
    """The sequence that converges to the homology of the loop space.

    Words of length k are in column -k, and pages are invariants from r = 1 on.
    """
    return _on_effective_complex(loop_space(space), Filtration(word_length_stage))
