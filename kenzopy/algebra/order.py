"""An order on all generators. It reads what a value holds, never how it prints or hashes."""

from enum import Enum
from functools import singledispatch
from numbers import Real
from typing import Any

from ..memory import Interned

_first_met: dict[object, int] = {}


@singledispatch
def contents(value: object) -> tuple[object, ...] | None:
    """What tells a value from others of its class, or None. A front end adds its own classes."""
    kind: Any = type(value)
    if hasattr(kind, "__dataclass_params__") and kind.__dataclass_params__.eq:
        from dataclasses import fields  # slow to import, and loaded already if a value needs it

        return tuple(getattr(value, field.name) for field in fields(kind) if field.compare)
    return None


contents.register(frozenset, lambda value: tuple(sorted(value, key=natural_key)))
contents.register(Enum, lambda value: (value.name,))
contents.register(complex, lambda value: (value.real, value.imag))


def natural_key(generator: object) -> Any:
    """Numbers, then names, then tuples lexicographically, then other values class by class.

    Values that show no contents and have no `<` keep the order in which they were first met.

    >>> sorted([frozenset({10}), frozenset({9, 8}), "a", 2], key=natural_key)[:2]
    [2, 'a']
    """
    if isinstance(generator, Real):
        return 0, generator
    if isinstance(generator, str):
        return 1, generator
    if isinstance(generator, tuple):
        return 2, tuple(map(natural_key, generator))
    kind: Any = type(generator)
    if isinstance(generator, Interned):
        return *natural_key(generator.parts), kind.__name__
    title = kind.__name__, kind.__module__
    if (parts := contents(generator)) is not None:
        return 3, title, 0, natural_key(parts)
    if _is_ordered(generator):
        return 3, title, 1, generator
    key = generator if kind.__hash__ else id(generator)
    return 3, title, 2, _first_met.setdefault(key, len(_first_met))


def _is_ordered(value: Any) -> bool:
    try:
        return not value < value
    except (TypeError, ValueError, ArithmeticError):
        return False
