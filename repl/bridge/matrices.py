"""Matrices as arguments, as arrays and in print."""

from typing import Any

from kenzopy.lattices.dense import Matrix

from .declare import MISSING, Array, Printer, accepts, check_elements, conversion_for, printed

_rows = conversion_for(list[list[int]]).convert


def _matrix(value: Any) -> Any:
    if type(value) is Matrix:
        return value
    if type(value) is Array and len(value.dimensions) == 2:
        whole = all(type(entry) is int for entry in value.data)
        return Matrix.of_rows(value.nested(), value.dimensions[1]) if whole else MISSING
    rows = _rows(value) if value is not None else MISSING
    return rows if rows is MISSING else Matrix.of_rows(rows, len(rows[0]) if rows else 0)


def array(matrix: Matrix) -> Array:
    check_elements(matrix.height * matrix.width)
    return Array([entry for row in matrix.rows for entry in row], (matrix.height, matrix.width))


accepts(Matrix, "a matrix of integers, or a list of its rows", _matrix)


@printed(Matrix)
def _sparse(matrix: Matrix, printer: Printer) -> str:
    rows = [f"L{i + 1}=" for i in range(matrix.height)]
    for j, column in enumerate(matrix.columns, 1):
        for i, entry in column.items():
            rows[i] += f"[C{j}={entry}]"
    heading = f"========== MATRIX {matrix.height} lines + {matrix.width} columns ====="
    return "\n".join(["", heading, *rows, "========== END-MATRIX"])
