"""The cobar construction of a coalgebra.

It is due to Adams (1956); see docs/references.md.
"""

from ..arguments import typed
from ..errors import HypothesisError
from ..memory import construction
from .bar import total_complex
from .chains import Terms, sign
from .complexes import ChainComplex
from .morphisms import Morphism, trusted_map
from .perturbation import perturb
from .reductions import Equivalence
from .words import Word, words, words_equivalence


class CobarWord(Word):
    """A generator of a cobar construction: a word in the generators of the coalgebra.

    A word of k letters is their tensor product, k degrees lower, with (-1)^k times its maps.

    >>> import kenzopy as kz
    >>> kz.cobar_construction(kz.sphere(3)).basis(4)
    (CobarWord((2, 'S3'), (2, 'S3')),)
    """

    __slots__ = ()
    shift, title, needs = -1, "cobar", "a 1-reduced complex, with one vertex and no edge"

    @staticmethod
    def sign(labels_before: int, letters_after: int) -> int:
        return 1 if (labels_before + letters_after) & 1 else -1


@construction
def cobar_horizontal(coalgebra: ChainComplex, strict: bool = False) -> Morphism:
    """Σ (-1)^(k-i+1) [… | aᵢ' | aᵢ'' | …], a perturbation of the vertical cobar construction.

    An edge gives a letter of label 0. No homology can be trusted then, so `strict` refuses it.
    """
    if coalgebra.diagonal is None:
        raise HypothesisError(f"the cobar construction needs a coalgebra: {coalgebra}")
    vertical, diagonals, of = words(CobarWord, coalgebra), coalgebra.diagonal.images, CobarWord.of

    def on_word(degree: int, word: CobarWord) -> Terms:
        letters, total = word.parts, {}
        for i, (label, x) in enumerate(letters):
            factor, head, tail = sign(len(letters) - i), letters[:i], letters[i + 1 :]
            for (p, front, q, back), k in diagonals[label + 1][x].items():
                if strict and (p == 1 or q == 1):
                    raise vertical.refuse()
                if p and q:
                    total[of[*head, (p - 1, front), (q - 1, back), *tail]] = factor * k
        return total

    return trusted_map(vertical, vertical, -1, on_word)


@typed
@construction
def cobar_construction(coalgebra: ChainComplex) -> ChainComplex:
    """The cobar construction of a 1-reduced coalgebra: a complex with a `diagonal`.

    >>> import kenzopy as kz
    >>> kz.cobar_construction(kz.sphere(3)).homology(4)
    Z
    """
    return total_complex(
        cobar_horizontal(coalgebra),
        lambda: cobar_equivalence(coalgebra.effective_homology),
        "cobar construction",
    )


def cobar_equivalence(equivalence: Equivalence) -> Equivalence:
    """The effective homology of the cobar construction, from that of the coalgebra."""
    coalgebra = equivalence.source
    vertical = words_equivalence(CobarWord, equivalence)
    return perturb(vertical, cobar_horizontal(coalgebra, True), cobar_construction(coalgebra))
