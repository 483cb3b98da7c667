"""Cup products with no simplex, on classifying spaces and on K(Z/m, 1)."""

from math import comb

from ..algebra.bar import BarWord
from ..algebra.chains import Terms
from ..algebra.cup_routes import CUP, by_diagonal, on_effective_complex
from ..algebra.morphisms import OnGenerator, trusted_map
from ..algebra.routes import Cost, Diagonal, HomologyQuestion, Route, kept
from ..algebra.tensors import tensor_complexes, tensor_of
from ..simplicial.sets import SimplicialSet
from ..spaces.classifying import ClassifyingSpace
from ..spaces.nerves import CyclicNerve


def _diagonal(space: SimplicialSet, split: OnGenerator) -> Diagonal:
    small = space.effective_complex
    return on_effective_complex(trusted_map(small, tensor_complexes(small, small), 0, split))


@kept
def _cuts(space: ClassifyingSpace) -> Diagonal:
    def split(n: int, word: BarWord) -> Terms:
        letters, terms, p = word.parts, {}, 0
        for i in range(len(letters) + 1):
            p += letters[i - 1][0] if i else 0
            terms[tensor_of((p, BarWord.of[letters[:i]], n - p, BarWord.of[letters[i:]]))] = 1
        return terms

    return _diagonal(space, split)


@CUP.theorem(ClassifyingSpace, Cost.FORMULA)
def cutting_words(space: ClassifyingSpace, question: HomologyQuestion) -> Route | None:
    """The chains of BG stand for the bar construction as a coalgebra, where Δ w = Σ u ⊗ v over all
    ways to write w = u v. The tensor trick keeps that diagonal along a reduction of the letters."""
    if space.group.is_reduced() is False or not space.effective_homology.left.is_trivial:
        return None
    return by_diagonal("cutting bar words in two", question, _cuts(space))


@CUP.theorem(CyclicNerve, Cost.FORMULA)
def periodic_diagonal(space: CyclicNerve, question: HomologyQuestion) -> Route:
    """Δ e_n = Σ e_p ⊗ e_q, times m (m - 1) / 2 if p and q are odd (Cartan and Eilenberg 1956)."""
    odd = comb(space.group.order, 2)

    def split(n: int, cell: int) -> Terms:
        return {tensor_of((p, p, n - p, n - p)): odd if p & n - p & 1 else 1 for p in range(n + 1)}

    return by_diagonal("the diagonal of the periodic complex", question, _diagonal(space, split))
