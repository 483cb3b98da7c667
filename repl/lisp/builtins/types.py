"""Type names, type specifiers, and the predicates and conversions that go with them."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import inf
from types import FunctionType
from typing import Any

from ..compiler.forms import evaluate
from ..names.conversions import Function
from ..names.declarations import TYPES, builtin, function_named, lisp_type, macro
from ..session import session
from ..text.printer import brief
from ..text.streams import Stream
from ..values.data import (
    LAMBDA,
    Array,
    Char,
    Cons,
    HashTable,
    Structure,
    StructureType,
    Symbol,
    T,
    call,
    form,
    gensym,
    is_form,
    is_vector,
    items,
    quoted,
    string_text,
    symbol,
    wrong_type,
)
from ..values.equality import eql
from ..values.errors import LispError, MissingName
from ..values.numerals import NUMBER_TYPES, Single, single
from .hierarchy import Class, DefinedTypes, defined_types, own_classes
from .numbers import MOST_POSITIVE_FIXNUM
from .sequences import elements_of, is_sequence, of_type
from .strings import character

_OWN_TYPES = {Array, Char, Cons, FunctionType, HashTable, Structure, Symbol, str, type(None)}


def is_standard_object(value: Any) -> bool:
    """Whether the value is an instance of a class, be it a script's or the library's."""
    return not (
        type(value) in _OWN_TYPES or type(value) in NUMBER_TYPES or isinstance(value, Stream)
    )


def _is_fixnum(value: Any) -> bool:
    return type(value) is int and -MOST_POSITIVE_FIXNUM - 1 <= value <= MOST_POSITIVE_FIXNUM


def _exactly(*kinds: type) -> Callable[[Any], bool]:
    return lambda value: type(value) in kinds


# Type names, the names of their predicates, and the test. `type-of` takes the first that fits.
_STANDARD: tuple[tuple[str, str, Callable[[Any], bool]], ...] = (
    ("null", "null not", lambda value: value is None),
    ("boolean", "", lambda value: value is None or value is T),
    ("keyword", "keywordp", lambda value: type(value) is Symbol and value.is_keyword),
    ("symbol", "symbolp", _exactly(Symbol, type(None))),
    ("cons", "consp", _exactly(Cons)),
    ("list", "listp", _exactly(Cons, type(None))),
    ("fixnum", "", _is_fixnum),
    ("bignum", "", lambda value: type(value) is int and not _is_fixnum(value)),
    ("ratio", "", _exactly(Fraction)),
    ("single-float short-float", "", _exactly(Single)),
    ("double-float long-float", "", _exactly(float)),
    ("integer signed-byte", "integerp", _exactly(int)),
    ("unsigned-byte", "", lambda value: type(value) is int and value >= 0),
    ("bit", "", lambda value: type(value) is int and value in (0, 1)),
    ("rational", "rationalp", _exactly(int, Fraction)),
    ("float", "floatp", _exactly(Single, float)),
    ("real number", "numberp realp", _exactly(*NUMBER_TYPES)),
    ("complex", "complexp", lambda value: False),
    ("character base-char standard-char", "characterp", _exactly(Char)),
    (
        "string simple-string base-string",
        "stringp simple-string-p",
        lambda x: string_text(x) is not None,
    ),
    ("simple-vector", "simple-vector-p", lambda value: is_vector(value) and not value.is_string),
    ("vector", "vectorp", lambda value: type(value) is str or is_vector(value)),
    ("array simple-array", "arrayp", _exactly(Array, str)),
    ("sequence", "", is_sequence),
    ("hash-table", "hash-table-p", _exactly(HashTable)),
    ("function compiled-function", "functionp compiled-function-p", _exactly(FunctionType)),
    ("stream", "streamp", lambda value: isinstance(value, Stream)),
    (
        "structure-object",
        "",
        lambda value: type(value) is Structure and not value.type.is_condition,
    ),
    ("standard-object", "", is_standard_object),
    ("atom", "atom", lambda value: type(value) is not Cons),
    ("t *", "", lambda value: True),
)


def _declare(names: str, predicates: str, test: Callable[[Any], bool]) -> None:
    for name in names.split():
        lisp_type(name, test)
    if predicates:
        builtin(*predicates.split())(lambda value: test(value))


for _row in _STANDARD:
    _declare(*_row)
_STANDARD_NAMES = list(TYPES.loaded)
lisp_type("class", Class)
lisp_type("standard-class", Class)


def _within(value: Any, low: Any = None, high: Any = None, *others: Any) -> bool:
    """Whether a number is within bounds, which are open where they are in brackets."""

    def holds(bound: Any, sign: int) -> bool:
        limit = bound.car if type(bound) is Cons else bound
        if type(limit) not in NUMBER_TYPES:
            return True
        return bool(sign * value > sign * limit or (limit is bound and value == limit))

    return holds(low, 1) and holds(high, -1)


def _is_compound(value: Any, name: Any, details: list[Any]) -> bool:
    match repr(name), details:
        case "OR", _:
            return any(typep(value, each) for each in details)
        case "AND", _:
            return all(typep(value, each) for each in details)
        case "NOT", [other]:
            return not typep(value, other)
        case "MEMBER" | "EQL", _:
            return any(eql(value, each) for each in details)
        case "SATISFIES", [Symbol() as predicate]:
            return call(function_named(predicate), value) is not None
        case "MOD", [int(size)]:
            return type(value) is int and 0 <= value < size
        case "UNSIGNED-BYTE", [int(bits)]:
            return type(value) is int and value >= 0 and value.bit_length() <= bits
        case "SIGNED-BYTE", [int(bits)]:
            return type(value) is int and max(value, ~value).bit_length() < bits
        case "CONS", _ if type(value) is Cons:
            return all(map(typep, (value.car, value.cdr), details))
        case "ARRAY" | "SIMPLE-ARRAY", [_, Cons() as shape] if type(value) is Array:
            sizes = items(shape)
            return len(sizes) == len(value.dimensions) and all(
                type(size) is not int or size == own for size, own in zip(sizes, value.dimensions)
            )
    if type(name) is not Symbol or name.name not in TYPES:
        raise MissingName(brief(name), f"unknown type {brief(name)}", "SIMPLE-ERROR")
    return bool(TYPES[name.name](value)) and (
        type(value) not in NUMBER_TYPES or _within(value, *details)
    )


@builtin("typep")
def typep(value: Any, type_: Any) -> bool:
    name, *details = items(type_) if type(type_) is Cons else [type_]
    name = name.name if type(name) is Class else name
    types = defined_types()
    defined = types.get(name) if type(name) is Symbol else None
    if type(defined) in (StructureType, Class):
        return name in own_classes(value)
    if defined is not None:
        return typep(value, call(defined, *details))
    if id(value) in types.extended and name in own_classes(value):
        return True
    return name is not None and _is_compound(value, name, details)


@builtin("type-of")
def type_of(value: Any) -> Symbol:
    if own := own_classes(value):
        return own[0]
    name = next(name for name in _STANDARD_NAMES if TYPES[name](value))
    if name == "STANDARD-OBJECT":
        fitting = [name for name in TYPES if name not in _STANDARD_NAMES and TYPES[name](value)]
        name = fitting[-1] if fitting else name  # special types are declared after general ones
    return symbol(name)


def generality(value: Any, name: Symbol) -> tuple[float, int] | None:
    """The place of a class among those of the value, from the special to the general, if any."""
    own, types = own_classes(value), defined_types()
    if name in own and (name in types or type(value) is Structure):
        return own.index(name), 0
    if not typep(value, name):
        return None
    if name.name in _STANDARD_NAMES:
        return inf, _STANDARD_NAMES.index(name.name)
    first_native = next((place for place, each in enumerate(own) if each not in types), len(own))
    return first_native, -list(TYPES.loaded).index(name.name)


_bare_class = cache(Class)


def class_named(name: Symbol) -> Class:
    defined = defined_types().get(name)
    if type(defined) is Class:
        return defined
    if type(defined) is StructureType or (defined is None and name.name in TYPES):
        return _bare_class(name)
    raise LispError(f"there is no class {name}", "TYPE-ERROR")


def class_of(value: Any) -> Class:
    return class_named(symbol("symbol") if value is T else type_of(value))


@macro("deftype")
def deftype(name: Symbol, parameters: Any, *body: Any) -> Any:
    return form("%define-type", quoted(name), form("lambda", parameters, *body))


@builtin("%define-type")
def define_type(name: Symbol, expander: Function) -> Symbol:
    session().state(DefinedTypes)[name] = expander
    return name


@builtin("coerce")
def coerce(value: Any, type_: Any) -> Any:
    if typep(value, type_):
        return value
    name = repr(type_)
    if name.endswith("FLOAT") and type(value) in NUMBER_TYPES:
        return float(value) if name in ("DOUBLE-FLOAT", "LONG-FLOAT") else single(value)
    if name == "FUNCTION" and (type(value) is Symbol or is_form(value, LAMBDA)):
        return evaluate(form("function", value))
    if name == "CHARACTER" and type(value) in (str, Symbol):
        return character(getattr(value, "name", value))
    if is_sequence(value):
        return of_type(type_, elements_of(value))
    raise wrong_type(value, f"convertible to the type {brief(type_)}")


@builtin("%wrong-type")
def refuse(value: Any, type_: Any) -> None:
    raise wrong_type(value, f"of the type {brief(type_)}")


@macro("typecase")
def typecase(key: Any, *clauses: Cons) -> Any:
    value, branches = gensym(), []
    for type_, *forms in clauses:
        test = T if type_ is symbol("otherwise") else form("typep", value, quoted(type_))
        branches.append([test, None, *forms])
    return form("let", [[value, key]], form("cond", *branches))


@macro("etypecase", aliases=["ctypecase"])
def etypecase(key: Any, *clauses: Cons) -> Any:
    value = gensym()
    failure = form("%wrong-type", value, quoted(form("or", *[clause.car for clause in clauses])))
    return form("let", [[value, key]], form("typecase", value, *clauses, [T, failure]))


@macro("check-type")
def check_type(place: Any, type_: Any, description: Any = None) -> Any:
    return form(
        "unless", form("typep", place, quoted(type_)), form("%wrong-type", place, quoted(type_))
    )
