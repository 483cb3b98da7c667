"""How the objects of the library behave as instances. The bridge fills these tables."""

from collections.abc import Callable
from typing import NamedTuple

from ...values.data import LispValue, Symbol
from ...values.tables import Table


class NativeClass(NamedTuple):
    """`make` builds an instance from the `initargs` that were given.

    `adopt` makes an object an instance, if it can, and says whether it is one now.
    """

    initargs: frozenset[Symbol]
    make: Callable[[dict[Symbol, LispValue]], LispValue]
    adopt: Callable[[LispValue], object]


class NativeSlot(NamedTuple):
    """What a slot needs besides the command of its name, which reads it."""

    write: Callable[[LispValue, LispValue], object] | None = None  # takes the object first
    is_bound: Callable[[LispValue], bool] | None = None
    unbind: Callable[[LispValue], object] | None = None


NATIVE_CLASSES: Table[str, NativeClass] = Table()
NATIVE_SLOTS: Table[str, NativeSlot] = Table()
