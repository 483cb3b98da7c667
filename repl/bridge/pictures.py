"""Pictures, barcodes and bars as arguments. Naming them does not load numpy."""

from typing import Annotated, Any

import kenzopy

from .declare import (
    MISSING,
    Array,
    Cons,
    Conversion,
    LispError,
    Single,
    T,
    as_typed,
    file_path,
    items,
    string_text,
    such_that,
    symbol,
)

_MAX_NESTING = 32


def plain(value: Any, depth: int = 0) -> Any:
    """Lisp data as the library takes it: names, numbers as they were typed, and nested lists."""
    if depth > _MAX_NESTING:
        raise LispError(f"the lists of a picture are nested more than {_MAX_NESTING} deep")
    if (text := string_text(value)) is not None:
        return file_path(text)
    if type(value) is Array:
        value = value.nested()
    if type(value) in (Cons, list):
        elements = value if type(value) is list else items(value)
        return [x if type(x) is int else plain(x, depth + 1) for x in elements]
    if value is None or value is T:
        return value is T
    if value is symbol(":infinity"):
        return float("inf")
    return as_typed(value) if type(value) is Single else value


def _source(value: Any) -> Any:
    if hasattr(value, "__array__"):  # from Python
        return value
    return plain(value) if type(value) in (str, Cons, Array) else MISSING


def _instance(name: str) -> Conversion:
    return such_that(f"a {name.lower()}", lambda value: isinstance(value, getattr(kenzopy, name)))


Source = Annotated[Any, Conversion("a file name, an array or nested lists", _source)]
Barcode = Annotated[Any, _instance("Barcode")]
Bar = Annotated[Any, _instance("Bar")]
Bifiltration = Annotated[Any, _instance("Bifiltration")]
