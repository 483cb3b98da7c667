"""Cup products on X × Y from those on the factors.

The shuffle map CX ⊗ CY → C(X × Y) is a map of coalgebras, where the diagonal of x ⊗ y is
Σ (-1)^(|x″| |y′|) (x′ ⊗ y′) ⊗ (x″ ⊗ y″).
"""

from ..algebra.chains import Terms, sign
from ..algebra.cup_routes import CUP, by_diagonal
from ..algebra.morphisms import trusted_map
from ..algebra.routes import Cost, Diagonal, HomologyQuestion, Route
from ..algebra.tensors import Tensor, tensor_complexes, tensor_morphisms, tensor_of
from ..simplicial.products import CartesianProduct


def _tensor_diagonals(first: Diagonal, second: Diagonal) -> Diagonal:
    def split(n: int, tensor: Tensor) -> Terms:
        m, x, _, y = tensor
        return {
            tensor_of((p + r, tensor_of((p, a, r, c)), q + s, tensor_of((q, b, s, d)))): sign(q * r)
            * j
            * k
            for (p, a, q, b), j in first.split.images[m][x].items()
            for (r, c, s, d), k in second.split.images[n - m][y].items()
        }

    forward = tensor_morphisms(first.forward, second.forward)
    square = tensor_complexes(forward.source, forward.source)
    backward = tensor_morphisms(first.backward, second.backward)
    return Diagonal(trusted_map(forward.source, square, 0, split), forward, backward)


@CUP.theorem(CartesianProduct, Cost.SMALLER_QUESTION)
def cups_of_the_factors(product: CartesianProduct, question: HomologyQuestion) -> Route | None:
    # The product's small complex may be older than an effective homology that a factor was given.
    if product.is_twisted or any(factor.has_given_homology for factor in product.factors):
        return None
    first, second = (CUP.route(factor, question) for factor in product.factors)
    assert first.diagonal and second.diagonal
    diagonal = _tensor_diagonals(first.diagonal, second.diagonal)
    return by_diagonal("the diagonals of the two factors", question, diagonal, first, second)
