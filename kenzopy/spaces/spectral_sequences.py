"""The Serre and the Eilenberg-Moore spectral sequences, computed on the effective complex."""

from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Filtration
from ..algebra.morphisms import trusted_map
from ..errors import InputError
from ..persistence.spectral import SpectralSequence
from ..persistence.transfer import FilteredModel
from ..recipes import recorded
from ..simplicial.products import SERRE, CartesianProduct
from ..simplicial.sets import SimplicialSet
from .eilenberg_moore import eilenberg_moore_complex
from .fibrations import TwistingOperator, total_space
from .loops import loop_space


def word_length_stage(degree: int, word: Generator) -> int:
    """The Eilenberg-Moore filtration of cobar words: minus their length."""
    return -len(word.parts)


def _on_effective_complex(space: ChainComplex, filtration: Filtration) -> SpectralSequence:
    equivalence = space.constructed_homology
    model = FilteredModel(equivalence.effective, filtration, equivalence.backward)
    return SpectralSequence(space, model=model)


@recorded
def serre_spectral_sequence(fibration: TwistingOperator | SimplicialSet) -> SpectralSequence:
    """The Serre spectral sequence of a twisting operator, a total space or a product.

    It filters the total space by the dimension in the base. Pages are invariants from r = 2 on.

    >>> import kenzopy as kz
    >>> sequence = kz.serre_spectral_sequence(kz.hopf_twisting(5))
    >>> sequence.group(2, 0, 1), sequence.group(3, 0, 1)
    (Z, Z/5)
    """
    total = total_space(fibration) if isinstance(fibration, TwistingOperator) else fibration
    if not isinstance(total, CartesianProduct):
        raise InputError(f"the Serre spectral sequence needs a fibration or a product, not {total}")
    return _on_effective_complex(total, SERRE)


@recorded
def eilenberg_moore_spectral_sequence(space: SimplicialSet | TwistingOperator) -> SpectralSequence:
    """The sequence that converges to the homology of the loop space, or of a fibration's fibre.

    Words of length k are in column -k, and pages are invariants from r = 1 on.

    >>> import kenzopy as kz
    >>> eilenberg_moore_spectral_sequence(kz.hopf_twisting(5)).page(3, 3)
    {(-1, 2): Z, (0, 0): Z, (0, 1): Z/5}
    """
    if isinstance(space, TwistingOperator):
        by_length = Filtration(lambda n, cell: word_length_stage(n, cell.left))
        return _on_effective_complex(eilenberg_moore_complex(space), by_length)
    return _on_effective_complex(loop_space(space), Filtration(word_length_stage))


def sequence_with_negated_letters(space: SimplicialSet) -> SpectralSequence:
    """The Eilenberg-Moore sequence in the basis of the words whose letters all change their sign.

    The groups are the same, and d^r gains the factor (-1)^r.
    """
    loops = loop_space(space)
    words, lift = loops.constructed_homology.effective, loops.constructed_homology.backward

    def signed(n: int, terms: Terms) -> Terms:
        return {word: sign(len(word.parts)) * k for word, k in terms.items()}

    negated = words.with_boundary(
        lambda n, word: signed(n - 1, words.d.apply(n, signed(n, {word: 1}))),
        words.name,
        words.trusted,
    )
    lift = lift @ trusted_map(negated, words, 0, on_chain=signed)
    model = FilteredModel(negated, Filtration(word_length_stage), lift)
    return SpectralSequence(loops, model=model)
