"""A script's methods as the source of an effective homology, when the library first needs one."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence, Reduction

from ..lisp.builtins.objects.generics import methods_for
from ..lisp.builtins.types import class_of
from .declare import Cons, LispError, brief, call, session, symbol

_SEARCH, _UNBOUND, _SLOT = symbol("search-efhm"), symbol("slot-unbound"), symbol("efhm")


class _Declined(dict[ChainComplex, object]):
    """The methods that gave NIL for a complex that has a basis. They are not asked twice."""


def by_methods(complex: ChainComplex, origin: Any) -> Equivalence | Reduction | None:
    """In Kenzo, `efhm` reads a slot, an empty one calls `slot-unbound`, and that `search-efhm`."""
    calls: list[tuple[Any, ...]] = [(_SLOT, complex)]
    if _UNBOUND.function:
        calls.append((_UNBOUND, class_of(complex), complex, _SLOT))
    calls.append((_SEARCH, complex, origin.car if type(origin) is Cons else None))
    name, *arguments = next((each for each in calls if methods_for(*each)), calls[-1])
    methods, declined = methods_for(name, *arguments), session().state(_Declined)
    if not methods or declined.get(complex) == methods:
        return None
    found = call(name.function, *arguments)
    if found is None and complex.is_effective:
        declined[complex] = methods
    if found is None or isinstance(found, Equivalence | Reduction):
        return found
    raise LispError(
        f"{name} must return an equivalence, a reduction or NIL, but for {brief(complex)} it "
        f"returned {brief(found)}",
        "TYPE-ERROR",
    )
