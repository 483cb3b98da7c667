"""Paths: the status of a cell in a field, and the V-paths from it.

In a script for Kenzo 9 these commands give Kenzo 9's values, which name the faces of simplices by
their indices; see *KENZO-VERSION*.
"""

from itertools import count, islice
from typing import Annotated, Any

from kenzopy.algebra.reductions import Reduction
from kenzopy.errors import LimitError
from kenzopy.morse.face_paths import (
    FaceVector,
    as_source,
    as_target,
    following,
    is_simplicial,
    pairings,
)
from kenzopy.morse.fields import (
    CRITICAL,
    SOURCE,
    TARGET,
    FieldReduction,
    Status,
    VectorField,
    status_in,
)

from ...bridge.callbacks import OneLeg
from ...bridge.declare import (
    brief,
    command,
    described,
    invoke,
    items,
    output_stream,
    princ_text,
    write,
    wrong_type,
)
from ...bridge.generators import Cell, Degree, Expecting, thaw, thaw_all
from ...bridge.settings import is_later_kenzo
from ...bridge.vectors import STATUS_NAMES, Vector

_MAX_PATHS = 100_000
_UNPAIRED = Vector(CRITICAL, (), 0)

Flow = Annotated[Any, described("a vector field, or the reduction of one", VectorField | OneLeg)]


def _is_by_faces(flow: Flow) -> bool:
    return is_later_kenzo() and isinstance(flow, Reduction) and is_simplicial(flow.top)


def _field(flow: Flow) -> VectorField:
    field = flow.field if isinstance(flow, FieldReduction) else flow
    if not isinstance(field, VectorField):
        raise wrong_type(flow, "a vector field, or the reduction of one")
    return field


def _too_many_paths(cell: Cell) -> LimitError:
    return LimitError(f"over {_MAX_PATHS:,} paths start from {brief(thaw(cell))}")


@command("status")
def status(reduction: OneLeg, degree: Degree, cell: Cell) -> Any:
    """:SORC, :TRGT or :CRTC: what CELL is in the field that REDUCTION comes from.

    For Kenzo 9 it is a `vctr`, with the index of the common face in place of the incidence.

    > (status (ez (sphere 1) (sphere 1)) 1 (crpr 0 's1 0 's1))
    :SORC
    """
    with Expecting([cell], reduction.top, degree):
        if not _is_by_faces(reduction):
            return STATUS_NAMES[status_in(reduction, degree, cell)]
        if found := as_source(reduction, degree, cell):
            return Vector(SOURCE, found.target, found.face)
        if found := as_target(reduction, degree, cell):
            return Vector(TARGET, found.source, found.face)
        return _UNPAIRED


def _declare_status_test(name: str, wanted: Status, example: str) -> None:
    def test(reduction: OneLeg, degree: Degree, cell: Cell) -> Any:
        found = status(reduction, degree, cell)
        if type(found) is Vector:
            return found if found.status is wanted else None
        return found is STATUS_NAMES[wanted]

    test.__doc__ = f"""Whether the `status` of CELL is {STATUS_NAMES[wanted]}.

    For Kenzo 9 the true value is the `vctr` that `status` gives.

    > ({name} (vf-reduction (delta 1) #'delta-vf) {example})
    T
    """
    command(name)(test)


_declare_status_test("source-p", SOURCE, "0 2")
_declare_status_test("target-p", TARGET, "1 3")
_declare_status_test("critical-p", CRITICAL, "0 1")


def _tree(reduction: Reduction, degree: int, cell: Cell) -> Any:
    made = count()

    def branch(pairing: FaceVector) -> tuple[Any, ...]:
        if next(made) > _MAX_PATHS:
            raise _too_many_paths(cell)
        return *pairing, *((i, *branch(each)) for i, each in following(reduction, degree, pairing))

    root = as_source(reduction, degree, cell)
    return root and thaw(branch(root))


@command("v-path")
def paths(field: Flow, degree: Degree, cell: Cell) -> Any:
    """The V-paths from CELL that cannot be extended, each a list of vectors (source target).

    For Kenzo 9 it is the tree (source index target (index . tree) ...), with a tree for each other
    face of the target that is a source.

    > (v-path (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (((4 6) (2 3)))
    """
    with Expecting([cell], field, degree):
        if _is_by_faces(field):
            return _tree(field, degree, cell)
        found = list(islice(_field(field).paths_from(degree, cell), _MAX_PATHS + 1))
    if len(found) > _MAX_PATHS:
        raise _too_many_paths(cell)
    return thaw_all(map(tuple, found))


@command("print-vpath")
def print_paths(field: Flow, degree: Degree, cell: Cell) -> Any:
    """Print each path of `v-path` on a line. For Kenzo 9, print its tree as `print-tree` does.

    > (print-vpath (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    4 -> 6 -> 2 -> 3
    """
    if _is_by_faces(field):
        return invoke("print-tree", paths(field, degree, cell))
    for path in items(paths(field, degree, cell)):
        output_stream().fresh_line()
        write(" -> ".join(princ_text(each) for vector in path for each in vector) + "\n")
    return None


@command("common-face")
def next_sources(field: Flow, degree: Degree, cell: Cell) -> Any:
    """The other sources among the faces of the target of CELL: where its V-paths go next.

    For Kenzo 9 it is (count (index simplex) ...), for the simplices of h(CELL) with the face CELL.

    > (common-face (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (2)
    """
    with Expecting([cell], field, degree):
        if _is_by_faces(field):
            found = pairings(field, degree, cell)
            return thaw((len(found), *(each[1:] for each in reversed(found))))
        field = _field(field)
        return thaw_all(sorted(field.successors(degree, cell), key=field.complex.sort_key))


@command("find-crtc")
def critical_ends(field: Flow, degree: Degree, cell: Cell) -> Any:
    """The critical cells at which the V-paths from CELL arrive.

    For Kenzo 9, CELL is a generator of the bottom, and the value lists <VF CC> and the critical
    simplex in its image under g.

    > (find-crtc (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (1)
    """
    with Expecting([cell], field, degree):
        if _is_by_faces(field):
            image = sorted(field.g(degree, cell), key=field.top.sort_key)
            found = [x for x in image if status(field, degree, x) is _UNPAIRED]
            return [_UNPAIRED, thaw(found[0])] if found else None
        return thaw_all(_field(field).critical_ends(degree, cell))
