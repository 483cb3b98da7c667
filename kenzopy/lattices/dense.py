"""Small matrices written out as lists of rows, for showing and for teaching."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..arguments import integer
from ..errors import InputError, shown
from .smith import SmithForm
from .subquotients import Subquotient
from .vectors import Vector, combine


class Matrix(NamedTuple):
    """A matrix by its height and its sparse columns, whose rows are numbered from 0."""

    height: int
    columns: Sequence[Vector]

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[int]], width: int) -> "Matrix":
        if any(len(row) != width for row in rows):
            raise InputError("the rows of the matrix differ in length")
        columns = [{i: row[j] for i, row in enumerate(rows) if row[j]} for j in range(width)]
        return cls(len(rows), columns)

    @classmethod
    def in_basis(cls, basis: Sequence[Any], columns: Sequence[Vector]) -> "Matrix":
        """The matrix of columns whose entries are indexed by the elements of a basis."""
        rows = {element: row for row, element in enumerate(basis)}
        return cls(len(basis), [{rows[x]: k for x, k in column.items()} for column in columns])

    @classmethod
    def identity(cls, size: int) -> "Matrix":
        return cls(size, [{i: 1} for i in range(size)])

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def rows(self) -> list[list[int]]:
        return [[column.get(i, 0) for column in self.columns] for i in range(self.height)]

    def __matmul__(self, other: "Matrix") -> "Matrix":
        if self.width != other.height:
            raise InputError(
                f"cannot multiply a matrix of {self.width} columns by one of {other.height} rows"
            )
        return Matrix(self.height, [combine(self.columns, column) for column in other.columns])


def smith_decomposition(matrix: Matrix) -> tuple[Matrix, Matrix, Matrix, Matrix, Matrix]:
    """(P, P⁻¹, D, Q, Q⁻¹) with M = P D Q⁻¹, where D is diagonal and each entry divides the next.

    >>> smith_decomposition(Matrix.of_rows([[2, 0], [0, 3]], 2))[2].rows
    [[1, 0], [0, 6]]
    """
    smith, height, width = SmithForm(matrix.columns, transforms=True), matrix.height, matrix.width
    rows = dict.fromkeys([*(pivot.row for pivot in smith.pivots), *range(height)], 1)
    rows |= {pivot.row: -1 for pivot in smith.pivots if pivot.entry < 0}
    columns = dict.fromkeys([*(pivot.column for pivot in smith.pivots), *range(width)], 1)

    def sorted_by(axes: Vector, vectors: list[Vector]) -> Matrix:
        """The pivots come first, and turn positive."""
        return Matrix.in_basis(
            list(axes), [{i: axes[i] * k for i, k in v.items()} for v in vectors]
        )

    left = Matrix(height, smith.left_inverse([{i: k} for i, k in rows.items()]))
    left_inverse = sorted_by(rows, smith.left(Matrix.identity(height).columns))
    right = Matrix(width, smith.right([{j: 1} for j in columns]))
    right_inverse = sorted_by(columns, smith.right_inverse(Matrix.identity(width).columns))
    return left, left_inverse, left_inverse @ matrix @ right, right, right_inverse


def smith_normal_form(matrix: Any) -> tuple[list[list[int]], list[list[int]], list[list[int]]]:
    """The rows of D, U and V with D = U M V, for a matrix M of integers that is given by its rows.

    U and V are invertible over Z. D is diagonal, and each of its entries divides the next.

    >>> smith_normal_form([[2, 4], [6, 6]])[0]
    [[2, 0], [0, 6]]
    """
    try:
        rows = [[integer(entry, "an entry of the matrix") for entry in row] for row in matrix]
    except TypeError:
        raise InputError(f"a matrix is a list of rows of integers, not {shown(matrix)}") from None
    _, left, diagonal, right, _ = smith_decomposition(Matrix.of_rows(rows, len(rows and rows[0])))
    return diagonal.rows, left.rows, right.rows


def kernel_modulo_image(leaving: Matrix, arriving: Matrix) -> Subquotient:
    """The homology between two consecutive differentials."""
    if any((leaving @ arriving).columns):
        raise InputError("the product of the two matrices is not zero")
    return Subquotient(SmithForm(leaving.columns, transforms=True).kernel(), arriving.columns)
