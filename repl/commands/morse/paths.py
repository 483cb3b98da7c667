"""Paths: the status of a cell in a field, and the V-paths from it."""

from itertools import islice
from typing import Annotated, Any

from kenzopy.algebra.reductions import Reduction
from kenzopy.errors import LimitError
from kenzopy.morse.fields import (
    CRITICAL,
    SOURCE,
    TARGET,
    FieldReduction,
    Status,
    VectorField,
    status_in,
)

from ...bridge.declare import (
    MISSING,
    Conversion,
    Symbol,
    brief,
    command,
    items,
    output_stream,
    princ_text,
    write,
)
from ...bridge.generators import Cell, Degree, Expecting, thaw, thaw_all
from ...bridge.vectors import STATUS_NAMES

_MAX_PATHS = 100_000


@command("status")
def status(reduction: Reduction, degree: Degree, cell: Cell) -> Symbol:
    """:SORC, :TRGT or :CRTC: what CELL is in the field that REDUCTION comes from.

    > (status (ez (sphere 1) (sphere 1)) 1 (crpr 0 's1 0 's1))
    :SORC
    """
    with Expecting([cell], reduction.top, degree):
        return STATUS_NAMES[status_in(reduction, degree, cell)]


def _declare_status_test(name: str, wanted: Status, example: str) -> None:
    def test(reduction: Reduction, degree: Degree, cell: Cell) -> bool:
        return status(reduction, degree, cell) is STATUS_NAMES[wanted]

    test.__doc__ = f"""Whether the `status` of CELL is {STATUS_NAMES[wanted]}.

    > ({name} (vf-reduction (delta 1) #'delta-vf) {example})
    T
    """
    command(name)(test)


_declare_status_test("source-p", SOURCE, "0 2")
_declare_status_test("target-p", TARGET, "1 3")
_declare_status_test("critical-p", CRITICAL, "0 1")


def _field(value: Any) -> Any:
    field = value.field if isinstance(value, FieldReduction) else value
    return field if isinstance(field, VectorField) else MISSING


OneField = Annotated[VectorField, Conversion("a vector field, or the reduction of one", _field)]


@command("v-path")
def paths(field: OneField, degree: Degree, cell: Cell) -> Any:
    """The V-paths from CELL that cannot be extended, each a list of vectors (source target).

    > (v-path (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (((4 6) (2 3)))
    """
    with Expecting([cell], field.complex, degree):
        found = list(islice(field.paths_from(degree, cell), _MAX_PATHS + 1))
    if len(found) > _MAX_PATHS:
        raise LimitError(f"over {_MAX_PATHS:,} paths start from {brief(thaw(cell))}")
    return thaw_all(map(tuple, found))


@command("print-vpath")
def print_paths(field: OneField, degree: Degree, cell: Cell) -> None:
    """Print each path of `v-path` on a line.

    > (print-vpath (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    4 -> 6 -> 2 -> 3
    """
    for path in items(paths(field, degree, cell)):
        output_stream().fresh_line()
        write(" -> ".join(princ_text(each) for vector in path for each in vector) + "\n")


@command("common-face")
def next_sources(field: OneField, degree: Degree, cell: Cell) -> Any:
    """The other sources among the faces of the target of CELL: where its V-paths go next.

    > (common-face (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (2)
    """
    with Expecting([cell], field.complex, degree):
        return thaw_all(sorted(field.successors(degree, cell), key=field.complex.sort_key))


@command("find-crtc")
def critical_ends(field: OneField, degree: Degree, cell: Cell) -> Any:
    """The critical cells at which the V-paths from CELL arrive.

    > (find-crtc (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (1)
    """
    with Expecting([cell], field.complex, degree):
        sources = field.reachable(degree, [cell])
        ends = {end for source in sources for end in field.successors(degree, source, CRITICAL)}
        return thaw_all(sorted(ends, key=field.complex.sort_key))
