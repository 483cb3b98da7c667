"""Homology groups, their generators, and the matrices that they come from."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.homology import small_models
from kenzopy.lattices.dense import Matrix, kernel_modulo_image, smith_decomposition
from kenzopy.lattices.groups import AbelianGroup

from ..bridge.declare import (
    MISSING,
    Array,
    Cons,
    Conversion,
    Printer,
    T,
    Values,
    accepts,
    command,
    conversion_for,
    output_stream,
    printed,
    variable,
    write,
)
from ..bridge.generators import Combination, Degree, Dimension, combination
from ..lisp.values.limits import check_elements

TOPIC = "homology"

SMALL_MODELS = variable(
    "*small-models*",
    T,
    """Whether groups may come from a small model that follows from how a space was built.

    NIL forces the general route through the effective complex. The groups are the same.

    > (let ((*small-models* nil)) (homology-group (k-z 3) 5))
    Z/2
    """,
    topic=TOPIC,
)

_is_z = conversion_for(Literal["z"]).convert


def _modulus(value: Any) -> Any:
    if type(value) is int:
        return value if value == 0 or value > 1 else MISSING
    return 0 if value is None or _is_z(value) is not MISSING else MISSING


Modulus = Annotated[int, Conversion("0 or :z for Z, or m > 1 for Z/m", _modulus, (":z",))]


@contextmanager
def chosen_models() -> Iterator[None]:
    """Make the library follow *small-models*."""
    before = small_models(SMALL_MODELS.value is not None)
    try:
        yield
    finally:
        small_models(before)


def components(group: AbelianGroup) -> str:
    return "".join(f"Component Z{f'/{order}Z' * bool(order)}\n" for order in group.orders)


def print_group(heading: str, group: AbelianGroup) -> None:
    """Print a heading and a line for each summand, at once: the next group may take long."""
    output_stream().fresh_line()
    write(f"{heading}\n{components(group)}")
    output_stream().flush()


def print_degree(title: str, degree: int, group: AbelianGroup) -> None:
    print_group(f"{title} in dimension {degree} :", group)
    write("---done---\n")
    output_stream().flush()


@command("homology", topic=TOPIC)
def homology(
    complex: ChainComplex, degree: Degree, end: Degree | None = None, *, coefficients: Modulus = 0
) -> None:
    """Print the homology group of one DEGREE, or those from DEGREE to END - 1.

    > (homology (moore 2 2) 2 4)
    Homology in dimension 2 :
    Component Z/2Z
    Homology in dimension 3 :
    > (homology (moore 2 2) 3 :coefficients 2)
    Homology in dimension 3 :
    Component Z/2Z
    """
    for n in range(degree, degree + 1 if end is None else end):
        print_degree("Homology", n, homology_group(complex, n, coefficients=coefficients))


@command("homology-group", topic=TOPIC)
def homology_group(
    complex: ChainComplex, degree: Degree, *, coefficients: Modulus = 0
) -> AbelianGroup:
    """The homology group of one DEGREE, as a value. EQUAL tells isomorphic groups.

    > (homology-group (loop-space (sphere 3) 2) 4)
    Z/6
    """
    with chosen_models():
        return complex.homology(degree, coefficients)


def cycles(group: AbelianGroup, complex: ChainComplex) -> list[Combination]:
    return [combination(chain, complex) for chain in group.generators]


@command("homology-gnrts", topic=TOPIC)
def homology_generators(
    complex: ChainComplex, degree: Degree, *, coefficients: Modulus = 0
) -> list[Combination]:
    """One cycle of COMPLEX itself for each component of its homology in DEGREE.

    > (mapcar #'cmbn-list (homology-gnrts (k-z 1) 1))
    (((1 1)))
    """
    return cycles(homology_group(complex, degree, coefficients=coefficients), complex)


@command("group-orders", topic=TOPIC)
def group_orders(group: AbelianGroup) -> list[int]:
    """The invariant factors of GROUP, each dividing the next, and then 0 for each Z.

    > (group-orders (homology-group (crts-prdc (moore 2 1) (sphere 1)) 1))
    (2 0)
    """
    return list(group.orders)


@command("chcm-homology", topic=TOPIC)
def own_homology(complex: ChainComplex, degree: Degree) -> Values:
    """Print a homology group, computed from the basis of COMPLEX and not its effective homology.

    > (chcm-homology (crts-prdc (sphere 1) (sphere 1)) 1)
    Homology in dimension 1 :
    Component Z
    Component Z
    """
    print_degree("Homology", degree, complex.own_homology.group(degree))
    return Values()


@command("chcm-homology-gen", topic=TOPIC)
def own_generators(complex: ChainComplex, degree: Degree) -> list[Combination]:
    """Print the group as `chcm-homology` does, and return one cycle for each component.

    > (mapcar #'cmbn-list (chcm-homology-gen (moore 2 2) 2))
    Homology in dimension 2 :
    Component Z/2Z
    (((1 . M2)))
    """
    group = complex.own_homology.group(degree)
    print_group(f"Homology in dimension {degree} :", group)
    return cycles(group, complex)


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


@command("chcm-mat", topic=TOPIC)
def sparse_matrix(complex: ChainComplex, degree: Degree) -> Matrix:
    """The sparse matrix of the differential from DEGREE. A column is a generator's boundary.

    > (chcm-mat (delta 1) 1)
    ========== MATRIX 2 lines + 1 columns =====
    L1=[C1=-1]
    L2=[C1=1]
    ========== END-MATRIX
    """
    return complex.own_homology.matrix(degree)


@command("chcm-mtrx", topic=TOPIC)
def dense_matrix(complex: ChainComplex, degree: Degree) -> Array:
    """The matrix of the differential from DEGREE, as an array.

    > (chcm-mtrx (delta 2) 1)
    #2A((-1 -1 0) (1 0 -1) (0 1 1))
    """
    return array(sparse_matrix(complex, degree))


@command("homologie", topic=TOPIC)
def homology_of_matrices(leaving: Matrix, arriving: Matrix) -> list[Any]:
    """The kernel of one matrix modulo the image of the next, with an entry for each summand.

    An entry is the order, 0 for Z, and then a generator's terms (position . coefficient).

    > (homologie (chcm-mat (moore 2 2) 2) (chcm-mat (moore 2 2) 3))
    ((2 (1 . 1)))
    """
    group = kernel_modulo_image(leaving, arriving)
    return [
        [order, *(Cons(i + 1, k) for i, k in sorted(cycle.items()))]
        for order, cycle in zip(group.orders, group.generators)
    ]


@command("smith", topic=TOPIC)
def smith(matrix: Matrix) -> list[Array]:
    """The list (P P^-1 D Q Q^-1) with MATRIX = P D Q^-1, where D is the Smith normal form.

    > (third (smith #2A((2 4) (6 8))))
    #2A((2 0) (0 4))
    """
    check_elements(max(matrix.height, matrix.width) ** 2)
    return list(map(array, smith_decomposition(matrix)))


@command("mtrx-prdc", topic=TOPIC)
def matrix_product(first: Matrix, second: Matrix) -> Array:
    """The product of two matrices.

    > (mtrx-prdc #2A((1 2)) #2A((3) (4)))
    #2A((11))
    """
    return array(first @ second)


@command("idnt-mtrx", topic=TOPIC)
def identity_matrix(size: Dimension) -> Array:
    """The identity matrix.

    > (idnt-mtrx 2)
    #2A((1 0) (0 1))
    """
    return array(Matrix.identity(size))


@command("line-number", topic=TOPIC)
def height(matrix: Matrix) -> int:
    """The number of rows of MATRIX.

    > (line-number (chcm-mat (delta 2) 2))
    3
    """
    return matrix.height


@command("column-number", topic=TOPIC)
def width(matrix: Matrix) -> int:
    """The number of columns of MATRIX.

    > (column-number (chcm-mat (delta 2) 2))
    1
    """
    return matrix.width
