"""Vector fields as Kenzo 9 has them: functions from a cell to its status and its partner."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Annotated, Any, Literal, NamedTuple

from kenzopy.algebra.chains import Chain, Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Reduction
from kenzopy.errors import LimitError
from kenzopy.morse.fields import (
    CRITICAL,
    SOURCE,
    TARGET,
    FieldReduction,
    Role,
    Status,
    VectorField,
    status_in,
)
from kenzopy.simplicial.products import (
    ProductSimplex,
    critical_to_tensor,
    eilenberg_zilber_vector,
    tensor_to_critical,
)
from kenzopy.simplicial.standard import standard_simplex

from ..bridge.callbacks import ScriptMorphism, ToChain
from ..bridge.declare import (
    MISSING,
    Cons,
    Conversion,
    LispError,
    Printer,
    Symbol,
    accepts,
    brief,
    command,
    conversion_for,
    items,
    make_list,
    output_stream,
    princ_text,
    printed,
    symbol,
    write,
    wrong_type,
)
from ..bridge.families import declare_reader
from ..bridge.generators import Cell, Combination, Degree, Dimension, Expecting, thaw, thaw_all

TOPIC = "vector fields"

_NAMES = {SOURCE: symbol(":sorc"), TARGET: symbol(":trgt"), CRITICAL: symbol(":crtc")}
_STATUSES = {name: status for status, name in _NAMES.items()}
_MAX_PATHS = 100_000


class Vector(NamedTuple):
    """What a field says of one cell. The incidence of a critical cell is 0."""

    status: Status
    partner: Generator
    incidence: int


@printed(Vector)
def _vector(value: Vector, printer: Printer) -> str:
    if value.status is CRITICAL:
        return "<VF CC>"
    letters = "SS" if value.status is SOURCE else "TT"
    return f"<VF {letters} {printer.princ(thaw(value.partner))} {value.incidence}>"


def _status(value: Any) -> Any:
    return _STATUSES.get(value, MISSING) if type(value) is Symbol else MISSING


accepts(Vector, "a vector (vctr)")
accepts(Status, ":sorc, :trgt or :crtc", _status)
_vector_function = conversion_for(Callable[..., Vector]).convert


def _roles(designator: Any) -> Any:
    function = _vector_function(designator)
    return MISSING if function is MISSING else lambda n, cell: function(n, thaw(cell))[:2]


ScriptRoles = Annotated[Callable[[int, Generator], Role], Conversion("a function", _roles)]


@command("vctr", topic=TOPIC)
def make_vector(status: Status, partner: Cell = MISSING, incidence: Literal[1, -1] = 1) -> Vector:
    """What a field says of a cell: its STATUS, its PARTNER, and their INCIDENCE.

    A reduction reads the incidence from the differential, so a wrong one does no harm.

    > (list (vctr :sorc 'edge -1) (vctr :crtc))
    (<VF SS EDGE -1> <VF CC>)
    """
    if status is CRITICAL:
        return Vector(status, (), 0)
    if partner is MISSING and status is SOURCE:
        raise LispError("VCTR needs the partner of a source", "PROGRAM-ERROR")
    return Vector(status, () if partner is MISSING else partner, incidence)


for _name, _noun, _read, _shown in [
    ("stts", "status", lambda vector: _NAMES[vector.status], ":SORC"),
    ("valu", "partner", lambda vector: thaw(vector.partner), "EDGE"),
    ("incd", "incidence", lambda vector: vector.incidence or None, "-1"),
]:
    _text = f"The {_noun} in a `vctr`.\n\n> ({_name} (vctr :sorc 'edge -1))\n{_shown}"
    declare_reader(_name, Vector, _read, _text, TOPIC)


@command("delta-vf", topic=TOPIC)
def delta_field(dimension: Dimension, simplex: int) -> Vector:
    """The field that contracts a standard simplex to its vertex 0.

    > (delta-vf 1 6)
    <VF SS 7 1>
    """
    space = standard_simplex(None)
    space.d(dimension, simplex)  # refuses a simplex of another dimension
    return Vector(*space.contraction().vector(dimension, simplex))


@command("ez-vf", topic=TOPIC)
def eilenberg_zilber_field(dimension: Dimension, simplex: ProductSimplex) -> Vector:
    """The Eilenberg-Zilber field on a product, twisted or not.

    > (ez-vf 1 (crpr 0 'x 0 'y))
    <VF SS <CrPr 0 X 1 Y> -1>
    """
    if simplex.parts[0] & simplex.parts[2]:
        raise wrong_type(simplex, "a non-degenerate simplex")
    return Vector(*eilenberg_zilber_vector(dimension, simplex))


def _renamed(chain: Chain, rename: Callable[[int, Any], Terms], owner: str) -> Chain:
    with Expecting(chain, owner):
        terms = [(y, k) for x, k in chain.items() for y in rename(chain.degree, x)]
    return Chain(chain.degree, terms)


@command("ez-isof", topic=TOPIC)
def critical_to_tensors(combination: Chain) -> Chain:
    """The critical simplices of `ez-vf` in a COMBINATION, renamed as tensors.

    > (cmbn-list (ez-isof (cmbn 2 1 (crpr 2 'x 1 'y))))
    ((1 . <TnPr X Y>))
    """
    return _renamed(combination, critical_to_tensor, "a cartesian product")


@command("ez-isog", topic=TOPIC)
def tensors_to_critical(combination: Chain) -> Chain:
    """The tensors in a COMBINATION, renamed as the critical simplices of `ez-vf`.

    > (cmbn-list (ez-isog (cmbn 2 1 (tnpr 1 'x 1 'y))))
    ((1 . <CrPr 1 X 0 Y>))
    """
    return _renamed(combination, tensor_to_critical, "a tensor product")


@command("cmbn-select-stts", topic=TOPIC)
def select(field: ScriptRoles, combination: Combination, status: Status) -> Combination:
    """The terms of COMBINATION whose generators have this STATUS in FIELD.

    > (cmbn-list (cmbn-select-stts #'delta-vf (cmbn 1 1 3 1 6) :sorc))
    ((1 . 6))
    """
    n = combination.degree
    terms = [Cons(k, thaw(x)) for x, k in combination.pairs() if field(n, x)[0] is status]
    return Combination(n, make_list(terms))


def require_critical(role: ScriptRoles, degree: int, cells: Iterable[Generator]) -> None:
    for cell in cells:
        if role(degree, cell)[0] is not CRITICAL:
            raise wrong_type(thaw(cell), f"a critical cell of degree {degree}")


def _reduction(
    complex: ChainComplex,
    field: ScriptRoles,
    small: ChainComplex,
    down: ToChain | None,
    up: ToChain | None,
) -> Reduction:
    """The complex `small` gives names and order. Its differential is not consulted."""

    def boundary(n: int, x: Generator) -> Terms:
        cells = to_cell(n, x)
        require_critical(field, n, cells)
        return reduction.f.apply(n - 1, complex.d.apply(n, cells))

    def renaming(source: ChainComplex, target: ChainComplex, function: ToChain | None) -> Any:
        if function is None:
            return lambda n, x: {x: 1}
        return ScriptMorphism(source, target, 0, function, "cmbn").formula

    bottom = small.with_boundary(boundary, "critical complex", trusted=False)
    to_bottom, to_cell = renaming(complex, small, down), renaming(small, complex, up)
    reduction: Reduction = VectorField(complex, field).reduction(bottom, to_bottom, to_cell)
    return reduction


@command("chcm-vf-reduction", topic=TOPIC)
def named_reduction(
    complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isof: ToChain, isog: ToChain
) -> Reduction:
    """The reduction of COMPLEX by a FIELD function, onto the generators of SMALL.

    ISOF renames a combination of critical cells to SMALL, and ISOG renames one back. The
    differential of the bottom comes from the field.

    > (def circle (sphere 1))
    > (def torus (chcm-vf-reduction (crts-prdc circle circle) #'ez-vf (tnsr-prdc circle circle)
                                    #'ez-isof #'ez-isog))
    > (cmbn-list (f torus 1 (crpr 0 's1 0 's1)))
    ((1 . <TnPr * S1>) (1 . <TnPr S1 *>))
    """
    return _reduction(complex, field, small, isof, isog)


@command("chcm-vf-reduction-f", topic=TOPIC)
def projection(
    complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isof: ToChain
) -> Any:
    """The map f of `chcm-vf-reduction`, into SMALL.

    > (cmbn-list (? (chcm-vf-reduction-f (delta 2) #'delta-vf (delta 0) #'identity) 0 4))
    ((1 . 1))
    """
    return _reduction(complex, field, small, isof, None).f.between(complex, small)


@command("chcm-vf-reduction-g", topic=TOPIC)
def inclusion(complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isog: ToChain) -> Any:
    """The map g of `chcm-vf-reduction`, from SMALL.

    > (cmbn-list (? (chcm-vf-reduction-g (delta 2) #'delta-vf (delta 0) #'identity) 0 1))
    ((1 . 1))
    """
    return _reduction(complex, field, small, None, isog).g.between(small, complex)


@command("chcm-vf-reduction-h", topic=TOPIC)
def homotopy(complex: ChainComplex, field: ScriptRoles) -> Morphism:
    """The homotopy h of `chcm-vf-reduction`.

    > (cmbn-list (? (chcm-vf-reduction-h (delta 2) #'delta-vf) 0 4))
    ((1 . 5))
    """
    return VectorField(complex, field).reduction().h


@command("status", topic=TOPIC)
def status(reduction: Reduction, degree: Degree, cell: Cell) -> Symbol:
    """:SORC, :TRGT or :CRTC: what CELL is in the field that REDUCTION comes from.

    > (status (ez (sphere 1) (sphere 1)) 1 (crpr 0 's1 0 's1))
    :SORC
    """
    with Expecting([cell], reduction.top, degree):
        return _NAMES[status_in(reduction, degree, cell)]


def _declare_status_test(name: str, wanted: Status, example: str) -> None:
    def test(reduction: Reduction, degree: Degree, cell: Cell) -> bool:
        return status(reduction, degree, cell) is _NAMES[wanted]

    test.__doc__ = f"""Whether the `status` of CELL is {_NAMES[wanted]}.

    > ({name} (vf-reduction (delta 1) #'delta-vf) {example})
    T
    """
    command(name, topic=TOPIC)(test)


_declare_status_test("source-p", SOURCE, "0 2")
_declare_status_test("target-p", TARGET, "1 3")
_declare_status_test("critical-p", CRITICAL, "0 1")


def _field(value: Any) -> Any:
    field = value.field if isinstance(value, FieldReduction) else value
    return field if isinstance(field, VectorField) else MISSING


OneField = Annotated[VectorField, Conversion("a vector field, or the reduction of one", _field)]


@command("v-path", topic=TOPIC)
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


@command("print-vpath", topic=TOPIC)
def print_paths(field: OneField, degree: Degree, cell: Cell) -> None:
    """Print each path of `v-path` on a line.

    > (print-vpath (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    4 -> 6 -> 2 -> 3
    """
    for path in items(paths(field, degree, cell)):
        output_stream().fresh_line()
        write(" -> ".join(princ_text(each) for vector in path for each in vector) + "\n")


@command("common-face", topic=TOPIC)
def next_sources(field: OneField, degree: Degree, cell: Cell) -> Any:
    """The other sources among the faces of the target of CELL: where its V-paths go next.

    > (common-face (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (2)
    """
    with Expecting([cell], field.complex, degree):
        return thaw_all(sorted(field.successors(degree, cell), key=field.complex.sort_key))


@command("find-crtc", topic=TOPIC)
def critical_ends(field: OneField, degree: Degree, cell: Cell) -> Any:
    """The critical cells at which the V-paths from CELL arrive.

    > (find-crtc (vf-reduction (delta 2) '((0 4 6) (0 2 3))) 0 4)
    (1)
    """
    with Expecting([cell], field.complex, degree):
        sources = field.reachable(degree, [cell])
        ends = {end for source in sources for end in field.successors(degree, source, CRITICAL)}
        return thaw_all(sorted(ends, key=field.complex.sort_key))
