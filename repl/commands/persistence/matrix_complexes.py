"""Matrix complexes: filtered complexes given by their differentials."""

from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.dense import Matrix
from kenzopy.persistence.matrix_complexes import chain_complex_from_matrices

from ...bridge.declare import Array, Conversion, command, conversion_for, described
from ...bridge.generators import Degree
from ...bridge.stages import Stage


def _rows(value: Any) -> Any:
    """A matrix with no rows keeps its width, unlike a list."""
    if type(value) is Array and len(value.dimensions) == 2:
        return Matrix.of_rows(value.nested(), value.dimensions[1])
    return value if type(value) is Matrix else _nested(value)


_nested = conversion_for(list[list[int]]).convert
Rows = Annotated[Any, Conversion("a matrix, or a list of its rows", _rows)]
Matrices = Annotated[
    list[Any], described("a list of matrices, such as (((0)) ((2 4))) for two", list[Rows])
]


@command("chain-complex-from-matrices")
def from_matrices(
    matrices: Matrices, *, stages: list[list[Stage]] | None = None, lowest_degree: Degree = 0
) -> ChainComplex:
    """The complex whose differentials are d_1, d_2 and so on. A column is a generator's boundary.

    Generators are numbered from 0 in each degree. STAGES has a list of stages for each degree.

    > (def plane (chain-complex-from-matrices '(((0)) ((2))) :stages '((1) (1) (2))))
    > (prst-hmlg-group plane 1 2 1)
    Persistent Homology H^{1,2}_1
    Component Z/2Z
    """
    return chain_complex_from_matrices(matrices, stages or None, lowest_degree)
