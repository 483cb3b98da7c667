"""Checks of the arguments of public functions, read from their annotations."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from numbers import Real
from operator import index
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from .errors import InputError, LimitError, shown
from .recipes import Built, recorded

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

# Arrays are no sequences, and any real number will do for a float.
_WIDER: dict[Any, type] = {Sequence: Iterable, float: Real}
_WORDS = {"int": "an integer", "Real": "a number", "Iterable": "a list", "Callable": "a function"}
_WORDS |= {"Mapping": "a dict", "PathLike": "a path"}


def integer(value: Any, what: str) -> int:
    """Any integer, such as numpy's, as a Python integer, which cannot overflow."""
    try:
        return index(value)
    except TypeError:
        raise InputError(f"{what} must be an integer, not {shown(value)}") from None


def plain(value: Any) -> Any:
    """One of numpy's scalars as Python's own, and any other value as it is."""
    return value.item() if getattr(value, "shape", None) == () else value


def require_integer(value: object, least: int, what: str, most: int | None = None) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < least:
        raise InputError(f"{what} must be an integer of at least {least}, not {value!r}")
    if most is not None and value > most:
        raise LimitError(f"{what} is limited to {most:,}")


def _kinds(annotation: Any) -> tuple[type, ...]:
    """The classes that an annotation allows; none if it is not to be checked."""
    origin = get_origin(annotation) or annotation
    if origin in (Union, UnionType):
        parts = list(map(_kinds, get_args(annotation)))
        return sum(parts, ()) if all(parts) else ()
    checked = isinstance(origin, type) and origin not in (Any, bool)
    return (_WIDER.get(origin, origin),) if checked else ()


def typed(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Refuse arguments of the wrong class, and turn numpy's integers into Python's.

    A class may accept other values through its static method `standing_for`.
    """
    inner: Any = function
    while hasattr(inner, "__wrapped__"):
        inner = inner.__wrapped__
    code = inner.__code__
    names = code.co_varnames[: code.co_argcount]
    rules = {name: _kinds(annotation) for name, annotation in function.__annotations__.items()}
    title = function.__qualname__.removesuffix(".__init__")

    def accepted(name: str, value: Any) -> Any:
        if not (kinds := rules.get(name)) or isinstance(value, kinds):
            return value
        if int in kinds and hasattr(value, "__index__"):
            return integer(value, name)
        for kind in kinds:
            if hasattr(kind, "standing_for") and isinstance(
                meant := kind.standing_for(value), kind
            ):
                return meant
        classes = dict.fromkeys(kind.__name__ for kind in kinds if kind is not NoneType)
        wanted = " or ".join(_WORDS.get(x) or f"a{'n' * (x[0] in 'AEIOU')} {x}" for x in classes)
        raise InputError(f"in {title}, {name} must be {wanted}, not {shown(value):.300}")

    @wraps(function)
    def checking(*arguments: Any, **keywords: Any) -> Value:
        given = (*map(accepted, names, arguments), *arguments[len(names) :])
        return function(*given, **{name: accepted(name, x) for name, x in keywords.items()})

    result = function.__annotations__.get("return")
    is_plain = result is None or (isinstance(result, type) and not issubclass(result, Built))
    return checking if is_plain else recorded(checking)
