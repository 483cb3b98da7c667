"""Lisp's sameness predicates, and the dictionary keys that agree with each."""

from types import FunctionType
from typing import Any

from .data import Array, Char, Cons, HashTable, LispValue, Structure, Symbol, split, string_text
from .numerals import NUMBER_TYPES

_BY_IDENTITY = frozenset({Array, Structure, HashTable, FunctionType})


def eql(left: LispValue, right: LispValue) -> bool:
    kind = type(left)
    return left is right or (kind is type(right) and kind in NUMBER_TYPES and left == right)


def equal(left: LispValue, right: LispValue) -> bool:
    """Conses and strings by content. The library's objects decide for themselves."""
    if left is right:
        return True
    kind = type(left)
    if kind is Cons and type(right) is Cons:
        (lefts, left), (rights, right) = split(left), split(right)
        if len(lefts) != len(rights):
            return False
        for one, other in zip(lefts, rights):
            if one is not other and not equal(one, other):
                return False
        return equal(left, right)
    if (kind is str or kind is Array) and (text := string_text(left)) is not None:
        return text == string_text(right)
    return kind is type(right) and kind not in _BY_IDENTITY and bool(left == right)


def equalp(left: LispValue, right: LispValue) -> bool:
    return left is right or bool(equalp_key(left) == equalp_key(right))


def eql_key(value: LispValue) -> Any:
    kind = type(value)
    if kind is int or kind is Symbol:
        return value
    return (kind, value if kind in NUMBER_TYPES else id(value))


def equal_key(value: LispValue) -> Any:
    kind = type(value)
    if kind is int or kind is Symbol or value is None:
        return value
    if kind is Cons:
        elements, tail = split(value)
        return (Cons, equal_key(tail), *[equal_key(element) for element in elements])
    if (text := string_text(value)) is not None:
        return text
    return (kind, id(value) if kind in _BY_IDENTITY else value)


def equalp_key(value: LispValue) -> Any:
    """Arrays, structures and tables by content, numbers by value, and letters without case."""
    kind = type(value)
    if kind is Cons:
        elements, tail = split(value)
        return (Cons, equalp_key(tail), *[equalp_key(element) for element in elements])
    if kind is Char:
        return value.text.lower()
    if kind is str:
        return (Array, (), *value.lower())
    if kind is Array:
        return (Array, value.dimensions[1:], *[equalp_key(element) for element in value.active()])
    if kind is Structure:
        return (value.type, *[equalp_key(element) for element in value.slots.values()])
    if kind is HashTable:
        return frozenset((key, equalp_key(entry[1])) for key, entry in value.entries.items())
    return value
