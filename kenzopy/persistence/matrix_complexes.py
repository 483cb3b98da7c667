"""Finite complexes given by their matrices."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from operator import index
from typing import Any

from ..algebra.chains import Terms
from ..algebra.complexes import ChainComplex, Constructed
from ..algebra.filtrations import Stage
from ..arguments import integer, typed
from ..errors import InputError, LimitError
from ..lattices.dense import Matrix
from ..lattices.vectors import without_zeros
from ..morse.finite import diagonal_blocks, morse_reduction

MANY_CELLS = 10_000  # from here on, the kernels repay loading them
_MAX_SPAN = 100_000


def exact_stage(stage: Any, place: str) -> Stage:
    """A user's stage as a plain, finite Python number."""
    if not isinstance(stage, Real) or stage != stage or stage in (float("inf"), float("-inf")):
        raise InputError(f"the stage of {place} must be a finite number, not {stage!r}")
    return stage.item() if hasattr(stage, "item") else stage


def _entry(value: Any, degree: int) -> int:
    try:
        return int(value) if isinstance(value, float) and value.is_integer() else index(value)
    except TypeError:
        raise InputError(f"the matrix of d_{degree} holds {value!r}, not an integer") from None


def _columns(matrix: Any, degree: int) -> tuple[int, list[Terms] | None]:
    """The height and the columns of a matrix. A list with no rows does not show its width."""
    shape = getattr(matrix, "shape", None)
    if hasattr(matrix, "tocoo") and len(matrix.shape) == 2:  # scipy's, which is never made dense
        entries, columns = matrix.tocoo(), [Terms() for _ in range(matrix.shape[1])]
        for i, j, value in zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist()):
            columns[j][i] = columns[j].get(i, 0) + _entry(value, degree)
        return matrix.shape[0], [without_zeros(dict(sorted(x.items()))) for x in columns]
    if hasattr(matrix, "toarray"):
        matrix = matrix.toarray()
    try:
        if isinstance(matrix, Matrix):
            matrix, shape = matrix.rows, (matrix.height, matrix.width)
        elif shape is not None:
            matrix = matrix.tolist()
        rows = [list(row) for row in matrix]
    except TypeError:
        raise InputError(f"the matrix of d_{degree} must be a list of rows") from None
    if not rows:
        return 0, None if shape is None else [{} for _ in range(shape[-1])]
    for number, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"in the matrix of d_{degree}, row {number} has {len(row)} entries "
                f"and row 0 has {len(rows[0])}"
            )
    return len(rows), [
        {i: k for i, value in enumerate(column) if (k := _entry(value, degree))}
        for column in zip(*rows)
    ]


@typed
def chain_complex_from_matrices(
    matrices: Sequence[Any] | Mapping[int, Any],
    stages: Sequence[Sequence[Stage]] | None = None,
    lowest_degree: int = 0,
) -> ChainComplex:
    """The complex whose differentials are d_1, d_2, ..., each a list of rows or an array.

    A column of d_n is the boundary of a generator of degree n. Generators are numbered from 0 in
    each degree. `stages` gives, for each degree, the stage of each generator. With another
    `lowest_degree` k, the first matrix is d_{k+1}; a dict gives the matrices by degree.

    >>> chain_complex_from_matrices([[[0]], [[2]]]).homology(1)
    Z/2
    """
    if isinstance(matrices, Mapping):
        by_degree = {integer(n, "a degree"): matrix for n, matrix in matrices.items()}
        lowest_degree = min(by_degree, default=1) - 1
    else:
        by_degree = dict(enumerate(matrices, lowest_degree + 1))
    if max(by_degree, default=lowest_degree) - lowest_degree > _MAX_SPAN:
        raise LimitError(f"the degrees of the matrices may span {_MAX_SPAN:,} at most")
    sizes: dict[int, int] = {}
    boundaries: dict[int, list[Terms]] = {}
    for degree, matrix in sorted(by_degree.items()):
        height, columns = _columns(matrix, degree)
        if sizes.setdefault(degree - 1, height) != height:
            raise InputError(
                f"d_{degree} has {height} rows, but d_{degree - 1} has {sizes[degree - 1]} columns"
            )
        if columns is not None:
            sizes[degree], boundaries[degree] = len(columns), columns
    table: dict[int, list[Stage]] = {}
    for degree, row in enumerate(() if stages is None else stages, lowest_degree):
        if not isinstance(row, Iterable):
            raise InputError(f"the stages of degree {degree} must be a list, not {row!r}")
        table[degree] = [exact_stage(stage, f"a generator of degree {degree}") for stage in row]
        sizes.setdefault(degree, len(table[degree]))
    for degree, size in sizes.items():
        if stages is not None and len(table.get(degree, ())) != size:
            raise InputError(
                f"degree {degree} has {size} generators but {len(table.get(degree, ()))} stages"
            )
    result: ChainComplex = Constructed(
        lambda n, cell: boundaries[n][cell] if n in boundaries else {},
        lambda n: range(sizes.get(n, 0)),
        lambda: morse_reduction(result),
        degrees=range(lowest_degree, max(sizes, default=lowest_degree) + 1),
        filtration=None if stages is None else lambda n, cell: table[n][cell],
    )
    if sum(sizes.values()) >= MANY_CELLS:
        from .flat_matrices import flat_matrix_complex

        if large := flat_matrix_complex(result, boundaries, None if stages is None else table):
            return large
    result.trusted = False
    for degree in boundaries:
        diagonal_blocks(result, degree)  # refuses d d ≠ 0, and a face that enters after its cell
    result.trusted = True
    return result
