"""Cancelling a whole degree, after a change of basis where no vector field reaches."""

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.morphisms import Morphism, zero_morphism
from ..algebra.reductions import Equivalence, Reduction
from ..arguments import typed
from ..errors import HypothesisError
from ..lattices.smith import SmithForm
from .finite import morse_reduction


def diagonalisation(complex: ChainComplex, degree: int) -> Reduction:
    """The isomorphism onto a complex with the same names, in which d_n is in Smith form."""
    rows, columns = complex.basis(degree - 1), complex.basis(degree)
    smith = SmithForm(complex.own_homology.columns(degree), transforms=True)
    row_axes, column_axes = [{x: 1} for x in rows], [{j: 1} for j in range(len(columns))]

    def tables(below: list[Terms], above: list[Terms]) -> dict[int, dict[Generator, Terms]]:
        named = [{columns[j]: k for j, k in vector.items()} for vector in above]
        return {degree - 1: dict(zip(rows, below)), degree: dict(zip(columns, named))}

    down = tables(smith.left(row_axes), smith.right_inverse(column_axes))
    up = tables(smith.left_inverse(row_axes), smith.right(column_axes))
    bottom = complex.with_boundary(
        lambda n, x: (f @ complex.d @ g).apply(n, {x: 1}), complex.name, complex.trusted
    )
    f: Morphism = Morphism(complex, bottom, 0, lambda n, x: down[n][x] if n in down else {x: 1})
    g: Morphism = Morphism(bottom, complex, 0, lambda n, x: up[n][x] if n in up else {x: 1})
    return Reduction(f, g, zero_morphism(complex, complex, 1), name=f"Smith basis of d_{degree}")


def cancelled(equivalence: Equivalence, degrees: range) -> Equivalence:
    """Empty the small end in the degree where the last of these differentials ends, if possible."""
    reduction = morse_reduction(equivalence.effective, degrees=degrees)
    for n in degrees:
        if reduction.bottom.basis(degrees[-1] - 1):
            reduction = reduction.then(diagonalisation(reduction.bottom, n))
            reduction = reduction.then(morse_reduction(reduction.bottom, degrees=range(n, n + 1)))
    return equivalence.then(Equivalence.of(reduction))


@typed
def cancel_degree(complex: ChainComplex, degree: int) -> None:
    """Give a complex an effective homology with nothing in a degree where d is onto.

    >>> from kenzopy import chain_complex_from_matrices
    >>> complex = chain_complex_from_matrices([[[2, 3]]])
    >>> cancel_degree(complex, 0)
    >>> complex.effective_complex.basis(0)
    ()
    """
    equivalence = cancelled(complex.effective_homology, range(degree, degree + 2))
    if equivalence.effective.basis(degree):
        raise HypothesisError(
            f"degree {degree} of {complex} cannot be cancelled: H_{degree} is "
            f"{complex.homology(degree)} and H_{degree - 1} is {complex.homology(degree - 1)}"
        )
    complex.effective_homology = equivalence
