"""The two complexes of Eilenberg and Moore for a fibration F → E → B, and their filtrations.

With CE the twisted tensor product CB ⊗_t CF, the fibre has the homology of Cobar(CB) ⊗_t CE, and
the base that of CE ⊗_t Bar(CF). Each is a perturbed tensor product, and so is its small end.
"""

from collections.abc import Callable

from ..algebra.bar import BarWord, bar_construction
from ..algebra.chains import ZERO, Terms, sign
from ..algebra.cobar import CobarWord, cobar_construction
from ..algebra.complexes import ChainComplex
from ..algebra.morphisms import OnGenerator, trusted_map
from ..algebra.perturbation import perturb, perturbed
from ..algebra.reductions import Equivalence
from ..algebra.tensors import Tensor, tensor_complexes, tensor_equivalences
from ..arguments import typed
from ..errors import HypothesisError
from ..memory import construction
from ..persistence.multifiltrations import Multifiltration
from ..persistence.posets import Poset
from .fibrations import TwistingOperator, total_space


def _twisted(left: Equivalence, right: Equivalence, twist: OnGenerator, name: str) -> ChainComplex:
    plain = tensor_complexes(left.source, right.source)
    delta = trusted_map(plain, plain, -1, twist)
    complex = perturbed(plain, delta, plain.trusted)
    complex.name = name
    complex._homology_rule = lambda: perturb(tensor_equivalences(left, right), delta, complex)
    return complex


@typed
@construction
def eilenberg_moore_complex(fibration: TwistingOperator) -> ChainComplex:
    """A complex with the homology of a fibration's fibre, built from its base and total space.

    Cobar(CB) ⊗ (CB ⊗_t CF), perturbed by w ⊗ (b ⊗ x) ↦ Σ [w|b'] ⊗ (b'' ⊗ x).

    The base must be 1-reduced. The homology is that of the fibre.

    >>> import kenzopy as kz
    >>> [eilenberg_moore_complex(kz.hopf_twisting(5)).homology(n) for n in range(3)]
    [Z, Z, 0]
    """
    base = fibration.base
    if base.is_reduced(1) is False:
        raise HypothesisError(
            f"the cobar construction needs a base with one vertex and no edge, not {base}"
        )

    def twist(degree: int, cell: Tensor) -> Terms:
        k, word, n, (m, b, r, x) = cell
        terms: Terms = {}
        for (p, front, q, back), c in base.diagonal.images[m][b].items():
            if p:
                longer = CobarWord.of[*word.parts, (p - 1, front)]
                terms[Tensor(k + p - 1, longer, n - p, Tensor(q, back, r, x))] = c
        return terms

    words, total = cobar_construction(base).effective_homology, total_space(fibration)
    return _twisted(words, total.tensor_homology, twist, "Eilenberg-Moore complex")


@construction
def _bar_complex(fibration: TwistingOperator) -> ChainComplex:
    """(CB ⊗_t CF) ⊗ Bar(CF), perturbed by (b ⊗ g) ⊗ [a|w] ↦ ± (b ⊗ ga) ⊗ [w]."""
    fibre = fibration.group
    if fibre.is_reduced() is False:
        raise HypothesisError(f"the bar construction needs a fibre with one vertex, not {fibre}")

    def twist(degree: int, cell: Tensor) -> Terms:
        n, (m, b, r, g), k, word = cell
        if not word.parts:
            return ZERO
        (label, a), rest = word.parts[0], BarWord.of[word.parts[1:]]
        q = r + label - 1
        return {
            Tensor(m + q, Tensor(m, b, q, x), k - label, rest): sign(n) * c
            for x, c in fibre.product.images[q][r, g, label - 1, a].items()
        }

    words, total = bar_construction(fibre).effective_homology, total_space(fibration)
    return _twisted(total.tensor_homology, words, twist, "twisted bar complex")


def _system(complex: ChainComplex, point: Callable[[Tensor], tuple[int, int]]) -> Multifiltration:
    small = complex.effective_complex
    return Multifiltration(small, lambda n, x: [[point(x)]], Poset.grid(2).downsets)


@typed
def cobar_spectral_system(fibration: TwistingOperator) -> Multifiltration:
    """A filtration with two parameters that converges to the homology of a fibration's fibre.

    The small end of `eilenberg_moore_complex`, filtered over the down-sets of Z².

    The point of w ⊗ (b ⊗ x) is (degree of b, minus the length of w). It converges to the homology
    of the fibre. Terms that cut the first coordinate may depend on the effective homology.

    >>> import kenzopy as kz
    >>> cobar_spectral_system(kz.hopf_twisting(3)).term([(2, -1)], [(2, -1)], [(2, 0)], [(2, 0)], 1)
    Z/3
    """
    complex = eilenberg_moore_complex(fibration)
    return _system(complex, lambda x: (x.right.left_degree, -len(x.left.parts)))


@typed
def bar_spectral_system(fibration: TwistingOperator) -> Multifiltration:
    """A filtration with two parameters that converges to the homology of a fibration's base.

    The small end of (CB ⊗_t CF) ⊗_t Bar(CF), filtered over the down-sets of Z².

    A generator's point is (degree of its word, length of its word). It converges to the homology of
    the base. Terms that cut the first coordinate may depend on the effective homology.

    >>> import kenzopy as kz
    >>> bar_spectral_system(kz.hopf_twisting(3)).term([], [], [(9, 9)], [(9, 9)], 2)
    Z
    """
    return _system(_bar_complex(fibration), lambda x: (x.right_degree, len(x.right.parts)))
