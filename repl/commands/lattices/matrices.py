"""Matrices: those of differentials, their products and the Smith form."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.dense import Matrix, kernel_modulo_image, smith_decomposition

from ...bridge.declare import Array, Cons, check_elements, command, output_stream, write
from ...bridge.generators import Degree, Dimension
from ...bridge.matrices import array
from ...bridge.settings import in_kenzo_dialect


@command("chcm-mat", aliases=["chcm-mat2"])
def sparse_matrix(complex: ChainComplex, degree: Degree) -> Matrix:
    """The sparse matrix of the differential from DEGREE. A column is a generator's boundary.

    > (chcm-mat (delta 1) 1)
    ========== MATRIX 2 lines + 1 columns =====
    L1=[C1=-1]
    L2=[C1=1]
    ========== END-MATRIX
    """
    return complex.own_homology.matrix(degree)


@command("chcm-mtrx")
def dense_matrix(complex: ChainComplex, degree: Degree) -> Array:
    """The matrix of the differential from DEGREE, as an array.

    > (chcm-mtrx (delta 2) 1)
    #2A((-1 -1 0) (1 0 -1) (0 1 1))
    """
    return array(sparse_matrix(complex, degree))


@command("homologie")
def homology_of_matrices(leaving: Matrix, arriving: Matrix) -> list[Any]:
    """The kernel of one matrix modulo the image of the next, with an entry for each summand.

    An entry is the order, 0 for Z, and then a generator's terms (position . coefficient). In
    Kenzo's dialect a term is (coefficient . position).

    > (homologie (chcm-mat (moore 2 2) 2) (chcm-mat (moore 2 2) 3))
    ((2 (1 . 1)))
    """
    group = kernel_modulo_image(leaving, arriving)
    term = (lambda i, k: Cons(k, i)) if in_kenzo_dialect() else Cons
    return [
        [order, *(term(i + 1, k) for i, k in sorted(cycle.items()))]
        for order, cycle in zip(group.orders, group.generators)
    ]


@command("smith")
def smith(matrix: Matrix) -> list[Array]:
    """The list (P P^-1 D Q Q^-1) with MATRIX = P D Q^-1, where D is the Smith normal form.

    > (third (smith #2A((2 4) (6 8))))
    #2A((2 0) (0 4))
    """
    check_elements(max(matrix.height, matrix.width) ** 2)
    return list(map(array, smith_decomposition(matrix)))


@command("mtrx-prdc")
def matrix_product(first: Matrix, second: Matrix) -> Array:
    """The product of two matrices.

    > (mtrx-prdc #2A((1 2)) #2A((3) (4)))
    #2A((11))
    """
    return array(first @ second)


@command("idnt-mtrx")
def identity_matrix(size: Dimension) -> Array:
    """The identity matrix.

    > (idnt-mtrx 2)
    #2A((1 0) (0 1))
    """
    return array(Matrix.identity(size))


@command("line-number", aliases=["nlig"])
def height(matrix: Matrix) -> int:
    """The number of rows of MATRIX.

    > (line-number (chcm-mat (delta 2) 2))
    3
    """
    return matrix.height


@command("column-number", aliases=["ncol"])
def width(matrix: Matrix) -> int:
    """The number of columns of MATRIX.

    > (column-number (chcm-mat (delta 2) 2))
    1
    """
    return matrix.width


@command("convertarray")
def sparse(array: Matrix) -> Matrix:
    """An ARRAY of integers as a sparse matrix.

    > (stong-to-edges (convertarray #2A((1 1) (0 1))))
    ((1 2))
    """
    return array


@command("show")
def show(matrix: Matrix) -> None:
    """Print all entries of MATRIX.

    > (show (edges-to-stong 2 '((1 2))))
    ========== MATRIX 2 row(s) + 2 column(s) ==========
    1 1
    0 1
    """
    rows = ["".join(f"{entry:<3} " for entry in row) for row in array(matrix).nested()]
    output_stream().fresh_line()
    write(
        f"{'':11}========== MATRIX {matrix.height} row(s) + {matrix.width} column(s) ==========\n"
    )
    write("".join(f"\n{'':13}{row}" for row in rows) + "\n\n")
