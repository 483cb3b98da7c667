"""The cobar construction on the critical cells of any simply connected space.

The diagonal is carried to an effective complex E that has one vertex and no edge, whatever the
simplices of the space are. With ι the inclusion of the letters, and Q = φ ∪ φ,

    φ = ι f - Q h,      d ι = -ι d - Q g

define a twisting cochain φ from the chains to the words in E, and the differential of the words.
No word has degree -1, and only the empty one degree 0. So φ vanishes on vertices and edges, and Q h
needs φ only in lower degrees. The words have the homology of the loop space.
"""

from ..algebra.chains import ZERO, Generator, Terms, sign
from ..algebra.cobar import CobarWord
from ..algebra.complexes import ChainComplex
from ..algebra.routes import kept
from ..algebra.words import words
from ..lattices.vectors import add_into, collect, combine
from ..memory import graded
from ..morse.cancellation import cancelled
from ..simplicial.sets import SimplicialSet


@kept
def transferred_cobar(space: SimplicialSet) -> ChainComplex:
    """A complex with the homology of the loops on a simply connected space."""
    equivalence = cancelled(space.effective_homology, range(1, 3))
    small, h = equivalence.effective, equivalence.h
    f, g = equivalence.forward, equivalence.backward

    def letters(n: int, cells: Terms) -> Terms:
        return {((n - 1, x),): k for x, k in cells.items()}

    def square(n: int, x: Generator) -> Terms:
        return collect(
            (front + back, sign(p) * j * k * m)
            for (p, a, q, b), m in space.diagonal.images[n][x].items()
            if p > 1 and q > 1
            for front, j in twisting[p][a].items()
            for back, k in twisting[q][b].items()
        )

    def twist(n: int, x: Generator) -> Terms:
        products = combine(squares[n + 1], h.images[n][x]) if n > 2 else ZERO
        return add_into(letters(n, f.images[n][x]), products, -1)

    def on_letter(label: int, x: Generator) -> Terms:
        """Minus the differential."""
        n = label + 1
        products = combine(squares[n], g.images[n][x]) if n > 3 else ZERO
        return add_into(letters(label, small.d.images[n][x]), products)

    squares, twisting, negated = graded(square), graded(twist), graded(on_letter)

    def boundary(degree: int, word: CobarWord) -> Terms:
        parts, factor, terms = word.parts, -1, []
        for i, (label, x) in enumerate(parts):
            for middle, k in negated[label][x].items():
                terms.append((CobarWord.of[parts[:i] + middle + parts[i + 1 :]], factor * k))
            factor *= sign(label)
        return collect(terms)

    return words(CobarWord, small).with_boundary(boundary, "cobar construction", space.trusted)
