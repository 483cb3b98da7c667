"""Vector fields: finding and checking them, and reducing a complex by one."""

from typing import Annotated, Any, Literal
from weakref import WeakSet

from kenzopy import progress
from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.errors import HypothesisError
from kenzopy.lattices.dense import Matrix
from kenzopy.morse.fields import SOURCE, UNPAIRED, Role, VectorField
from kenzopy.morse.finite import morse_reduction, vector_field
from kenzopy.persistence.matrix_complexes import chain_complex_from_matrices

from ...bridge.callbacks import ScriptBasis
from ...bridge.catalogue import label, numbered
from ...bridge.declare import MISSING, Array, LispError, brief, command, described, session
from ...bridge.generators import Cell, Degree, Expecting, thaw_all
from ...bridge.matrices import array
from ...bridge.vectors import ScriptRoles, require_critical

numbered(VectorField, "vector-field", "Vector-Field", details=lambda x: f"on {label(x.complex)}")

FieldStrategy = Literal["greedy", "fixed-order"]
Pairs = Annotated[
    list[Any],
    described("a list of vectors (degree source target)", list[tuple[Degree, Cell, Cell]]),
]


class Found(WeakSet[VectorField]):
    """The fields that a strategy has found, which are admissible with no further check."""


def _only(degree: int | None) -> range | None:
    return None if degree is None else range(degree, degree + 1)


def _from_pairs(complex: ChainComplex, pairs: Pairs) -> VectorField:
    with Expecting([cell for _, *cells in pairs for cell in cells], complex):
        return VectorField.from_pairs(complex, pairs)


@command("vector-field")
def make_field(
    complex: ChainComplex,
    *,
    strategy: FieldStrategy | None = None,
    degree: Degree | None = None,
    pairs: Pairs = MISSING,
    function: ScriptRoles = MISSING,
) -> VectorField:
    """A discrete vector field on COMPLEX, found by a STRATEGY or written by hand.

    The paper's strategies :GREEDY and :FIXED-ORDER pair cells of one stage, on all differentials or
    on that of one DEGREE. By default a picture gives its own field, and anything else the greedy
    one. PAIRS lists vectors as (degree source target), with the degree of the source. FUNCTION
    maps a degree and a generator to a `vctr`, and so describes infinite fields too. With either,
    DEGREE keeps the vectors whose targets have that degree.

    > (critical-cells (vector-field (delta 2) :strategy :greedy))
    ((4) NIL NIL)
    > (critical-cells (vector-field (delta 1) :pairs '((0 2 3))))
    ((1) NIL)
    """
    if (pairs is not MISSING) + (function is not MISSING) + (strategy is not None) > 1:
        raise LispError("VECTOR-FIELD takes only one of :STRATEGY, :PAIRS and :FUNCTION")
    if pairs is not MISSING:
        chosen = [pair for pair in pairs if degree in (None, pair[0] + 1)]
        if pairs and not chosen:
            progress.notice(
                f"note: no pair is on the differential of degree {degree}; all are kept"
            )
        return _from_pairs(complex, chosen or pairs)
    if function is not MISSING:

        def role(n: int, cell: Generator) -> Role:
            status, partner = function(n, cell)
            return (status, partner) if degree in (None, n + (status is SOURCE)) else UNPAIRED

        return VectorField(complex, role)
    if strategy is None and degree is None and hasattr(complex, "pixels"):
        field: VectorField = complex.field  # type: ignore[attr-defined]
    else:
        field = vector_field(complex, strategy or "greedy", degrees=_only(degree))
    session().state(Found).add(field)
    return field


@command("vf-vectors")
def vectors(field: VectorField, degree: Degree) -> Any:
    """The vectors (source target) of FIELD whose source has this DEGREE.

    > (vf-vectors (vector-field (delta 2)) 0)
    ((1 3) (2 6))
    """
    return thaw_all(field.vectors(degree))


@command("vf-loop")
def loop(field: VectorField, *, max_degree: Degree | None = None) -> Any:
    """The vectors of a closed V-path of FIELD, or NIL if the field is admissible.

    > (def triangle (simplicial-complex '((a b) (b c) (a c))))
    > (vf-loop (vector-field triangle :pairs '((0 (a) (a b)) (0 (b) (b c)) (0 (c) (a c)))))
    (((A) (A B)) ((B) (B C)) ((C) (A C)))
    """
    return thaw_all(field.loop(max_degree))


@command("admissible-p")
def is_admissible(field: VectorField, *, max_degree: Degree | None = None) -> bool:
    """Whether FIELD has no closed V-path.

    > (admissible-p (vector-field (delta 2)))
    T
    """
    return not field.loop(max_degree)


@command("vf-reduction")
def field_reduction(
    complex: ChainComplex, field: VectorField | Pairs | ScriptRoles, *, basis: ScriptBasis = None
) -> Reduction:
    """The reduction of COMPLEX onto the critical cells of an admissible FIELD.

    FIELD may also be the pairs or the function that `vector-field` takes. For an infinite complex,
    BASIS lists the critical cells of a degree.

    > (def reduction (vf-reduction (delta 2) (vector-field (delta 2))))
    > (cmbn-list (f reduction 0 1))
    ((1 . 4))
    """
    if not isinstance(field, VectorField):
        field = (
            _from_pairs(complex, field) if isinstance(field, list) else VectorField(complex, field)
        )
    if field.complex is not complex:
        raise LispError(f"{brief(field)} is not a vector field on {brief(complex)}")
    if field not in session().state(Found) and _is_finite(complex):
        field.check()
    role = field.role

    def listed(degree: int) -> list[Generator]:
        cells = list(basis(degree)) if basis else []
        require_critical(role, degree, cells)
        return cells

    return field.reduction(basis=listed if basis else None)


def _is_finite(complex: ChainComplex) -> bool:
    try:
        return complex.is_effective and complex.degrees_up_to(quietly=True) is not None
    except HypothesisError:
        return False


@command("morse-reduction")
def reduce_fully(
    complex: ChainComplex,
    *,
    strategy: FieldStrategy = "greedy",
    repeat: bool = True,
    degree: Degree | None = None,
) -> Reduction:
    """The paper's algorithm: cancel a field on each differential in turn, within each stage.

    With REPEAT it goes on until nothing cancels. Every persistent group carries over. With a
    DEGREE, only the differential of that degree is reduced.

    > (mapcar #'length (critical-cells (morse-reduction (crts-prdc (sphere 1) (sphere 1)))))
    (1 2 1)
    """
    return morse_reduction(complex, strategy, repeat=repeat, degrees=_only(degree))


@command("critical-cells")
def critical_cells(
    object: VectorField | Reduction | Equivalence | ChainComplex, degree: Degree | None = None
) -> Any:
    """The cells that a field or a reduction leaves in one DEGREE, or a list for each degree.

    A complex stands for its effective homology.

    > (critical-cells (morse-reduction (moore 2 1)))
    ((*) (M1) (N2))
    """
    if isinstance(object, VectorField):
        whole, cells = object.complex, object.critical_cells
    else:
        object = object.effective_homology if isinstance(object, ChainComplex) else object
        whole = object.bottom if isinstance(object, Reduction) else object.effective
        cells = whole.basis  # type: ignore[assignment]
    if degree is not None:
        return thaw_all(cells(degree))
    return [thaw_all(cells(n)) for n in whole.degrees_up_to()]


def _one_matrix(matrix: Matrix, strategy: FieldStrategy) -> VectorField:
    if not (matrix.height and matrix.width):
        raise LispError("the matrix is empty")
    return vector_field(chain_complex_from_matrices([matrix.rows]), strategy)


@command("matrix-vector-field")
def matrix_field(matrix: Matrix, *, strategy: FieldStrategy = "greedy") -> list[list[int]]:
    """The vectors (row column) that a STRATEGY finds in one MATRIX, counted from 1 as in the paper.

    > (matrix-vector-field '((1 1 0) (1 -1 2)))
    ((1 1))
    """
    return [[row + 1, column + 1] for row, column in _one_matrix(matrix, strategy).vectors(0)]


@command("reduce-matrix")
def reduce_matrix(matrix: Matrix, *, strategy: FieldStrategy = "greedy") -> Array:
    """The matrix on the critical rows and columns, once the field of a STRATEGY is cancelled.

    > (reduce-matrix '((1 1 0) (1 -1 2)))
    #2A((-2 2))
    """
    return array(_one_matrix(matrix, strategy).reduction().bottom.own_homology.matrix(1))
