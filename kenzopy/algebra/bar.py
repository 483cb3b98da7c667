"""The bar construction of an algebra."""

from collections.abc import Callable

from ..arguments import typed
from ..errors import HypothesisError
from ..lattices.vectors import add_into
from ..memory import construction
from .chains import Terms, sign
from .complexes import ChainComplex, Constructed
from .lineage import same_cell, unnatural
from .morphisms import Morphism, trusted_map
from .perturbation import perturb
from .reductions import Equivalence, Reduction
from .tensors import Tensor, tensor_complexes
from .words import Word, Words, prepend, words, words_equivalence


class BarWord(Word):
    """A generator of a bar construction.

    [a₁ | … | aₖ], as pairs (label, letter). A label is the letter's degree plus 1.

    >>> import kenzopy as kz
    >>> kz.bar_construction(kz.eilenberg_maclane_space(2, 1)).basis(2)
    (BarWord((2, 1)),)
    """

    __slots__ = ()
    shift, title, needs = 1, "bar", "a connected algebra, with only its unit below degree 1"

    @staticmethod
    def sign(labels_before: int, letters_after: int) -> int:
        return 1 if labels_before & 1 else -1


def _horizontal(vertical: Words) -> Morphism:
    product = vertical.alphabet.product
    if product is None:
        raise HypothesisError(f"the bar construction needs an algebra: {vertical.alphabet}")
    products, of = product.images, BarWord.of

    def on_word(degree: int, word: BarWord) -> Terms:
        letters, total, before = word.parts, {}, 0
        for i in range(len(letters) - 1):
            (p, x), (q, y) = letters[i : i + 2]
            before += p
            for z, k in products[p + q - 2][p - 1, x, q - 1, y].items():
                total[of[*letters[:i], (p + q - 1, z), *letters[i + 2 :]]] = sign(before) * k
        return total

    return trusted_map(vertical, vertical, -1, on_word)


@construction
def bar_horizontal(algebra: ChainComplex) -> Morphism:
    """Σ (-1)^(l₁ + … + lᵢ) [… | aᵢ aᵢ₊₁ | …], a perturbation of the vertical bar construction."""
    return _horizontal(words(BarWord, algebra))


def total_complex(
    horizontal: Morphism, rule: Callable[[], Equivalence | Reduction], name: str
) -> ChainComplex:
    """Words under the sum of the vertical and the horizontal differential."""
    vertical = horizontal.source
    total = Constructed(
        lambda n, word: vertical.boundary(n, word) | horizontal.formula(n, word),
        vertical.basis if vertical.is_effective else None,
        rule,
        degrees=vertical.extent,
        base_point=vertical.base_point,
        sort_key=vertical.sort_key,
        name=name,
    )
    total.trusted = vertical.trusted
    return total.built_from([vertical], same_cell, unnatural)


@typed
@construction
def bar_construction(algebra: ChainComplex) -> ChainComplex:
    """The bar construction of a connected algebra: a complex with a `product`.

    >>> import kenzopy as kz
    >>> kz.bar_construction(kz.eilenberg_maclane_space(0, 1)).homology(4)
    Z
    """
    return total_complex(
        bar_horizontal(algebra),
        lambda: bar_equivalence(algebra.effective_homology),
        "bar construction",
    )


def bar_equivalence(
    equivalence: Equivalence,
    effective: Callable[[Morphism], ChainComplex] | None = None,
    mirrored: bool = False,
) -> Equivalence:
    """The effective homology of the bar construction, from that of the algebra."""
    algebra = equivalence.source
    vertical = words_equivalence(BarWord, equivalence, mirrored)
    return perturb(
        vertical,
        bar_horizontal(algebra),
        bar_construction(algebra),
        effective,
        lambda word: len(word.parts) < 2,
    )


def commutative_bar(algebra: ChainComplex, direction: int = 1) -> ChainComplex:
    """The bar construction of an effective commutative algebra, itself one under shuffles."""
    vertical = Words(BarWord, algebra, direction)
    total: ChainComplex = total_complex(
        _horizontal(vertical), lambda: Reduction.trivial(total), "bar construction"
    )

    def shuffle(degree: int, pair: Tensor) -> Terms:
        p, u, q, v = pair
        if not (u.parts and v.parts):
            return {u if u.parts else v: 1}
        (i, x), (j, y), products = u.parts[0], v.parts[0], product.images
        first = products[degree - i][p - i, BarWord.of[u.parts[1:]], q, v]
        second = products[degree - j][p, u, q - j, BarWord.of[v.parts[1:]]]
        return add_into(
            prepend(BarWord, i, {x: 1}, first), prepend(BarWord, j, {y: 1}, second), sign(p * j)
        )

    product = total.product = trusted_map(tensor_complexes(total, total), total, 0, shuffle)
    return total
