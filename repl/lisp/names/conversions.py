"""From Lisp arguments to Python values by annotation, and from Python results back to Lisp.

| Annotation                 | Takes                                   | Gives                    |
|----------------------------|-----------------------------------------|--------------------------|
| `Any`, `object`            | anything                                | the same                 |
| a class                    | an instance                             | the same                 |
| `bool`                     | anything                                | whether it is not NIL    |
| `float`                    | a real number                           | a float                  |
| `Literal["a", "b-c"]`      | `:a`, `b-c` or `"a"`                    | the string               |
| `list[X]`, `tuple[X, ...]` | a list or a vector                      | its converted elements   |
| `tuple[X, Y]`              | a list of two                           | its converted elements   |
| `X | Y`                    | the first that fits; `None` takes NIL   |                          |
| `Callable[..., X]`         | a function or its name                  | a function returning X   |
| `Annotated[X, Conversion]` | what the conversion takes               | what it gives            |
"""

import collections.abc
import re
from collections.abc import Callable
from fractions import Fraction
from types import FunctionType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, NewType, Union, get_args, get_origin

from ..text.printer import brief
from ..values.data import (
    MISSING,
    Array,
    Char,
    Cons,
    HashTable,
    LispValue,
    Symbol,
    T,
    Values,
    is_vector,
    make_list,
    split,
    string_text,
)
from ..values.errors import LispError
from ..values.numerals import NUMBER_TYPES, as_typed, canonical
from ..values.worlds import World


class Conversion(NamedTuple):
    """`convert` gives MISSING for a value that does not fit. `choices` serve completion.

    `passes` are types that `convert` is known to leave alone, so that it need not be called.
    """

    description: str
    convert: Callable[[Any], Any]
    choices: tuple[str, ...] = ()
    passes: frozenset[type] = frozenset()


def of_types(description: str, *kinds: type) -> Conversion:
    """The conversion that lets through the values of exactly these types."""
    passes = frozenset(kinds)
    return Conversion(description, lambda x: x if type(x) in passes else MISSING, (), passes)


def such_that(description: str, test: Callable[[Any], object]) -> Conversion:
    """The conversion that lets through the values that pass a test."""
    return Conversion(description, lambda value: value if test(value) else MISSING)


def described(description: str, annotation: Any) -> Conversion:
    """The conversion of an annotation, in other words."""
    return conversion_for(annotation)._replace(description=description)


# A symbol that stands for its global function. The table of names says what it `accepts`.
FunctionName = NewType("FunctionName", Symbol)


def _function(value: LispValue) -> Any:
    if type(value) is Symbol:
        return _CONVERSIONS[FunctionName].convert(value)
    return value if type(value) is FunctionType else MISSING


def _string(value: LispValue) -> Any:
    text = string_text(value)
    return MISSING if text is None else text


def _name(value: LispValue) -> Any:
    if type(value) is Symbol:
        return value.name
    return "NIL" if value is None else value.text if type(value) is Char else _string(value)


ANYTHING = Conversion("anything", lambda value: value)
_FUNCTION = Conversion("a function", _function, passes=frozenset({FunctionType}))

Natural = Annotated[int, such_that("a non-negative integer", lambda n: type(n) is int and n >= 0)]
Positive = Annotated[int, such_that("a positive integer", lambda n: type(n) is int and n > 0)]
Number = Annotated[Any, of_types("a number", *NUMBER_TYPES)]
Rational = Annotated[Any, of_types("a rational", int, Fraction)]
LispList = Annotated[Any, of_types("a list", Cons, type(None))]
Name = Annotated[str, Conversion("a string or a symbol", _name)]
# The Lisp function itself, which may return `Values`: apply it with `data.call`.
Function = Annotated[Any, _FUNCTION]

_CONVERSIONS: dict[Any, Conversion] = {
    Any: ANYTHING,
    object: ANYTHING,
    bool: Conversion("true or false", lambda value: value is not None, ("t", "nil")),
    int: of_types("an integer", int),
    float: Conversion("a number", lambda n: as_typed(n) if type(n) in NUMBER_TYPES else MISSING),
    str: Conversion("a string", _string),
    type(None): of_types("NIL", type(None)),
    Char: of_types("a character", Char),
    Cons: of_types("a non-empty list", Cons),
}
_RESULTS: dict[type, Callable[[Any], Any]] = {
    bool: lambda truth: T if truth else None,
    list: lambda elements: make_list([to_lisp(element) for element in elements]),
    Values: lambda values: Values(*[to_lisp(value) for value in values.all]),
    Fraction: canonical,
}
_UNCHANGED = {int, str, Symbol, Cons, Array, HashTable, type(None)}

# The types besides numbers that `+`, `-`, `*` and `zerop` take, with what messages call them.
ALGEBRAIC_TYPES: dict[type, str] = {}
# The command that `*` of two such values stands for, where it follows a setting of the session.
PRODUCTS: dict[type, Callable[[Any, Any], Any]] = {}


def accepts(annotation: Any, description: str, convert: Callable[[Any], Any] | None = None) -> None:
    """Say what an annotation takes. Without `convert`, it takes the instances of the class."""
    _CONVERSIONS[annotation] = (
        Conversion(description, convert) if convert else _instances(annotation, description)
    )


def returns(kind: type, convert: Callable[[Any], Any]) -> None:
    """Say how results of exactly this type become Lisp values."""
    _RESULTS[kind] = convert


def to_lisp(value: Any) -> LispValue:
    """Booleans become T or NIL, and lists Lisp lists. Tuples, often generators, stay."""
    kind = type(value)
    if kind in _UNCHANGED:
        return value
    convert = _RESULTS.get(kind)
    if convert is not None:
        return convert(value)
    return to_lisp(value.tolist()) if kind.__module__ == "numpy" else value


def conversion_for(annotation: Any) -> Conversion:
    """The conversion that an annotation stands for."""
    origin, parts = get_origin(annotation), get_args(annotation)
    # Unions that differ in order are equal as keys, so only other annotations are looked up.
    if origin in (Union, UnionType):
        return _union([conversion_for(part) for part in parts])
    if annotation in _CONVERSIONS:
        return _CONVERSIONS[annotation]
    if origin is Annotated:
        given = [part for part in parts if isinstance(part, Conversion)]
        return given[-1] if given else conversion_for(parts[0])
    if origin is Literal:
        return _choice(parts)
    if origin is collections.abc.Callable:
        return _callback(conversion_for(parts[1]))
    if origin is tuple and parts[-1] is not ...:
        return _record([conversion_for(part) for part in parts])
    if origin in (list, tuple, collections.abc.Sequence, collections.abc.Iterable):
        return _sequence(conversion_for(parts[0]), tuple if origin is tuple else list)
    if origin is not None:
        return conversion_for(origin)
    if hasattr(annotation, "__supertype__"):
        return conversion_for(annotation.__supertype__)
    if annotation is None:
        return _CONVERSIONS[type(None)]
    if annotation is collections.abc.Hashable:
        return ANYTHING
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", annotation.__name__).lower()
    return _instances(annotation, f"{'an' if words[0] in 'aeiou' else 'a'} {words}")


def _instances(kind: type, description: str) -> Conversion:
    passes = frozenset({kind})
    return Conversion(description, lambda x: x if isinstance(x, kind) else MISSING, (), passes)


def _either(descriptions: list[str]) -> str:
    *others, last = dict.fromkeys(descriptions)
    return f"{', '.join(others)} or {last}" if others else last


def _union(options: list[Conversion]) -> Conversion:
    converters = [option.convert for option in options]

    def convert(value: LispValue) -> Any:
        for converter in converters:
            if (result := converter(value)) is not MISSING:
                return result
        return MISSING

    choices = tuple(choice for option in options for choice in option.choices)
    return Conversion(_either([option.description for option in options]), convert, choices)


def _choice(options: tuple[Any, ...]) -> Conversion:
    names = {option.upper().replace("_", "-"): option for option in options if type(option) is str}
    others = [option for option in options if type(option) is not str]

    def convert(value: LispValue) -> Any:
        if value in others:
            return value
        name = _name(value)
        return MISSING if name is MISSING else names.get(name.upper(), MISSING)

    choices = tuple(f":{name.lower()}" for name in names)
    return Conversion(_either([*choices, *map(brief, others)]), convert, choices)


def _elements(value: LispValue) -> Any:
    if is_vector(value) and not value.is_string:
        return value.active()
    elements, tail = split(value)
    return elements if tail is None else MISSING


def _converted(conversions: collections.abc.Iterable[Conversion], elements: list[Any]) -> Any:
    results = [conversion.convert(element) for conversion, element in zip(conversions, elements)]
    return MISSING if any(result is MISSING for result in results) else results


def _sequence(element: Conversion, container: type) -> Conversion:
    def convert(value: LispValue) -> Any:
        elements = _elements(value)
        if elements is not MISSING and element is not ANYTHING:
            elements = _converted([element] * len(elements), elements)
        return elements if elements is MISSING or container is list else container(elements)

    return Conversion("a list" if element is ANYTHING else _list_of(element.description), convert)


def _list_of(description: str) -> str:
    """In the plural if the description is one regular noun with its qualifiers."""
    noun = re.fullmatch(r"an? ([\w -]+?[^\Wsxy])((?: of | from | \().*)?", description)
    if noun is None or re.search(", | or ", description):
        return f"a list (each element {description})"
    return f"a list of {noun[1]}s{noun[2] or ''}"


def _record(fields: list[Conversion]) -> Conversion:
    def convert(value: LispValue) -> Any:
        elements = _elements(value)
        if elements is MISSING or len(elements) != len(fields):
            return MISSING
        elements = _converted(fields, elements)
        return elements if elements is MISSING else tuple(elements)

    return Conversion(f"a list of {', then '.join(f.description for f in fields)}", convert)


def _callback(result: Conversion) -> Conversion:
    """Arguments go to the Lisp function as they are; its first value is converted."""
    check = result.convert

    def convert(designator: Any) -> Any:
        function = _function(designator)
        if function is MISSING:
            return MISSING

        home = World.current

        def callback(*arguments: Any) -> Any:
            if World.current is not home:  # the object has left the session that made it
                return home.call(callback, *arguments)
            value = function(*arguments)
            if type(value) is Values:
                value = value.first
            if result is ANYTHING:
                return value
            converted = check(value)
            if converted is MISSING:
                raise LispError(
                    f"{brief(function)} must return {result.description}, but for "
                    f"{brief(arguments)} it returned {brief(value)}",
                    "TYPE-ERROR",
                )
            return converted

        callback.__dict__["lisp_function"] = function
        return callback

    return Conversion("a function", convert)
