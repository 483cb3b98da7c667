"""Baues's diagonal (1981), and double loops with no simplex of a loop group.

For a 1-reduced X, the cobar construction on its chains has a diagonal, with which it stands for the
chains of ΩX as a coalgebra. If X is 2-reduced, a second cobar construction has the homology of Ω²X.
"""

from functools import reduce

from ..algebra.chains import Generator, Terms, sign
from ..algebra.cobar import CobarWord, cobar_construction, cobar_equivalence
from ..algebra.complexes import ChainComplex
from ..algebra.cones import equivalence_with_cell
from ..algebra.copies import unfiltered_copy
from ..algebra.cup_routes import CUP, by_diagonal
from ..algebra.morphisms import trusted_map
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, Diagonal, HomologyQuestion, Route, kept
from ..algebra.tensors import tensor_complexes, tensor_of
from ..lattices.vectors import collect, without_zeros
from ..simplicial.degeneracies import AnySimplex
from ..simplicial.gluing import WithCell
from ..simplicial.sets import SimplicialSet
from ..spaces.loops import LoopGroup

_NAME = "Baues's diagonal on the cobar construction"
_of = CobarWord.of
_EMPTY = CobarWord()

Letters = tuple[tuple[int, Generator], ...]


def _on_letter(space: SimplicialSet, n: int, x: Generator) -> Terms:
    """Δ[x] = Σ ± [x(a₀..a₁) | … | x(aₖ₋₁..aₖ)] ⊗ [x(a₀, …, aₖ)], for 0 = a₀ < … < aₖ = n.

    An edge is left out of its word, and any other degenerate face kills the term. Koszul's sign has
    the exponent Σ (i - 1)(aᵢ - aᵢ₋₁ - 1), to which a `CobarWord` adds each label once for each
    letter after it.
    """
    faces, total = space.faces, dict[Generator, int]()
    backs = space.ends(n, (0, x), front=False)
    intervals = [space.ends(n - a, backs[n - a], front=True) for a in range(n)]

    def choose(a: int, k: int, rest: AnySimplex, letters: Letters, exponent: int) -> None:
        """Go on from aₖ = a, where `rest` is the face on a₀, …, aₖ and all later vertices."""
        if a == n:
            if k == 1 or not rest[0]:
                right = _of[((k - 1, rest[1]),)] if k > 1 else _EMPTY
                term = tensor_of((n - k, _of[letters], k - 1, right))
                total[term] = total.get(term, 0) + sign(exponent)
            return
        choose(a + 1, k + 1, rest, letters, exponent)
        for label, (mask, letter) in enumerate(intervals[a][2:], 1):
            rest = faces[k + n - a - label + 1][rest][k + 1]
            if not mask:
                longer = *letters, (label, letter)
                choose(a + label + 1, k + 1, rest, longer, exponent + k * label + a - k)

    choose(0, 0, (0, x), (), 0)
    return without_zeros(total)


@kept
def loop_coalgebra(space: SimplicialSet) -> ChainComplex:
    """The cobar construction of a 1-reduced space, with Baues's diagonal."""
    words = unfiltered_copy(cobar_construction(space))

    def on_word(degree: int, word: CobarWord) -> Terms:
        """Δ is multiplicative, and (a ⊗ b)(c ⊗ d) = (-1)^(|b| |c|) ac ⊗ bd in Koszul's signs."""
        if not word.parts:
            return {tensor_of((0, word, 0, word)): 1}
        (label, x), rest = word.parts[0], word.parts[1:]
        if not rest:
            return _on_letter(space, label + 1, x)
        others = diagonal.images[degree - label][_of[rest]].items()
        return collect(
            (
                tensor_of((p + r, _of[a.parts + c.parts], q + s, _of[b.parts + d.parts])),
                sign(q * r + label * len(rest) + p * len(c.parts) + q * len(d.parts)) * j * k,
            )
            for (p, a, q, b), j in diagonal.images[label][_of[word.parts[:1]]].items()
            for (r, c, s, d), k in others
        )

    diagonal = words.diagonal = trusted_map(words, tensor_complexes(words, words), 0, on_word)
    return words


def _onto_coalgebra(space: SimplicialSet) -> Reduction | None:
    """A reduction onto a coalgebra that stands for ΩX, or for ΩX with low cells attached.

    A cell of dimension k + 1 on a (k-1)-reduced space is known by its boundary (Hurewicz), and is
    primitive.
    """
    if space.has_given_homology:
        return None
    if isinstance(space, LoopGroup) and space.space.is_reduced(2):
        if any(map(space.space.effective_complex.basis, (1, 2))):
            return None
        return space.paths.cobar_reduction().between(space, loop_coalgebra(space.space))
    if not isinstance(space, WithCell) or (n := space.dimension) < 2:
        return None
    if not space.space.is_reduced(n - 2) or (inner := _onto_coalgebra(space.space)) is None:
        return None
    cycle = space.d(n, space.cell)
    reduction = equivalence_with_cell(Equivalence.of(inner), space.cell, cycle, space).right
    model, old = reduction.bottom, inner.bottom.diagonal
    assert old is not None
    (cell,) = reduction.f.images[n][space.cell]
    primitive = {tensor_of((0, _EMPTY, n, cell)): 1, tensor_of((n, cell, 0, _EMPTY)): 1}
    model.diagonal = trusted_map(
        model,
        tensor_complexes(model, model),
        0,
        lambda m, x: primitive if (m, x) == (n, cell) else old.images[m][x],
    )
    return reduction


@kept
def _second_cobar(loops: LoopGroup) -> ChainComplex | None:
    if (reduction := _onto_coalgebra(loops.space)) is None:
        return None
    return cobar_equivalence(reduction.bottom.effective_homology).effective


@HOMOLOGY.theorem(LoopGroup, Cost.MODEL)
def baues(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    # Milgram's model, where there is one, needs no simplex at all.
    if loops.cell_model is not None or (model := _second_cobar(loops)) is None:
        return None
    return question.from_model(_NAME, model)


@CUP.theorem(LoopGroup, Cost.MODEL)
def cups_on_the_cobar_construction(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    if not loops.space.is_reduced(1) or not loops.effective_homology.left.is_trivial:
        return None
    first, *others = loops.effective_homology.right.steps
    if first.bottom is not cobar_construction(loops.space):
        return None
    rest = reduce(Reduction.then, others, Reduction.trivial(first.bottom))
    split = loop_coalgebra(loops.space).diagonal
    assert split is not None
    return by_diagonal(_NAME, question, Diagonal(split, rest.f, rest.g))
