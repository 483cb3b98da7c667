"""What a script's vector field says of a cell: its status and its partner."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any, NamedTuple

from kenzopy.algebra.chains import Generator
from kenzopy.morse.fields import CRITICAL, SOURCE, TARGET, Role, Status

from .declare import (
    MISSING,
    Conversion,
    Printer,
    Symbol,
    accepts,
    conversion_for,
    printed,
    symbol,
    wrong_type,
)
from .generators import thaw

STATUS_NAMES = {SOURCE: symbol(":sorc"), TARGET: symbol(":trgt"), CRITICAL: symbol(":crtc")}
_STATUSES = {name: status for status, name in STATUS_NAMES.items()}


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


def require_critical(role: ScriptRoles, degree: int, cells: Iterable[Generator]) -> None:
    for cell in cells:
        if role(degree, cell)[0] is not CRITICAL:
            raise wrong_type(thaw(cell), f"a critical cell of degree {degree}")
