"""Functions on lists, vectors and strings alike.

Each works on a Python list of the elements, and puts the result into a sequence of the kind that
it was given.
"""

from collections.abc import Callable
from functools import cmp_to_key
from typing import Annotated, Any

from ..names.conversions import Natural, such_that
from ..names.declarations import builtin, setter
from ..values.data import (
    MISSING,
    Array,
    Char,
    Cons,
    Symbol,
    T,
    is_vector,
    items,
    make_list,
    wrong_type,
)
from ..values.errors import LispError
from ..values.limits import check_elements
from .lists import nthcdr, tails
from .sets import Callback


def is_sequence(value: Any) -> bool:
    return value is None or type(value) in (Cons, str) or is_vector(value)


Sequence = Annotated[Any, such_that("a list, a vector or a string", is_sequence)]
Bound = Natural | None


def elements_of(sequence: Any) -> list[Any]:
    if type(sequence) is str:
        return [*map(Char, sequence)]
    return sequence.active() if is_vector(sequence) else items(sequence)


def string_of(characters: list[Any]) -> str:
    for character in characters:
        if type(character) is not Char:
            raise wrong_type(character, "a character")
    return "".join([character.text for character in characters])


def like(model: Any, elements: list[Any]) -> Any:
    if type(model) is str or (type(model) is Array and model.is_string):
        return string_of(elements)
    return Array(elements) if type(model) is Array else make_list(elements)


def of_type(specifier: Any, elements: list[Any]) -> Any:
    """The sequence of the elements that a type such as `list` or `(vector t)` asks for."""
    head, *details = items(specifier) if type(specifier) is Cons else [specifier]
    name = head.name if type(head) is Symbol else ""
    if name in ("LIST", "CONS"):
        return make_list(elements)
    if name.endswith("STRING") or (details and repr(details[0]) == "CHARACTER"):
        return string_of(elements)
    if name.endswith(("VECTOR", "ARRAY")):
        return Array(elements)
    raise wrong_type(specifier, "a type of sequence, such as LIST, VECTOR or STRING")


def overwrite(sequence: Any, elements: list[Any]) -> Any:
    """The sequence with new elements: the same object, unless it is a literal string."""
    if type(sequence) is str:
        return string_of(elements)
    if type(sequence) is Array:
        if sequence.is_string:
            string_of(elements)
        sequence.data[: len(elements)] = elements
    for cell, element in zip(tails(sequence), elements):
        cell.car = element
    return sequence


def bounds(size: int, start: int, end: int | None) -> slice:
    stop = size if end is None else end
    if not start <= stop <= size:
        raise LispError(f"{start} to {stop} is not a range in a sequence of length {size}")
    return slice(start, stop)


def part_of(sequence: Any, start: int, end: int | None, key: Callback | None = None) -> list[Any]:
    elements = elements_of(sequence)
    elements = elements[bounds(len(elements), start, end)]
    return elements if key is None else [key(element) for element in elements]


@builtin("length")
def length(sequence: Any) -> int:
    if type(sequence) is Cons:
        return len(items(sequence))
    if type(sequence) is str:
        return len(sequence)
    if is_vector(sequence):
        return len(sequence.data) if sequence.fill_pointer is None else sequence.fill_pointer
    if sequence is not None:
        raise wrong_type(sequence, "a list, a vector or a string, so it has no LENGTH")
    return 0


def _check_index(sequence: Any, index: int) -> None:
    is_list = type(sequence) is Cons
    if nthcdr(index, sequence) is None if is_list else index >= length(sequence):
        raise LispError(
            f"the index {index} is past a sequence of length {length(sequence)}", "TYPE-ERROR"
        )


@builtin("elt")
def elt(sequence: Sequence, index: Natural) -> Any:
    _check_index(sequence, index)
    if type(sequence) is str:
        return Char(sequence[index])
    return sequence.data[index] if type(sequence) is Array else items(sequence)[index]


@setter("elt")
def set_elt(value: Any, sequence: Cons | Array, index: Natural) -> Any:
    _check_index(sequence, index)
    if type(sequence) is Array:
        sequence.data[index] = Char(string_of([value])) if sequence.is_string else value
    else:
        overwrite(nthcdr(index, sequence), [value])
    return value


@builtin("subseq")
def subseq(sequence: Sequence, start: Natural, end: Bound = None) -> Any:
    if type(sequence) is str:
        return sequence[bounds(len(sequence), start, end)]
    return like(sequence, part_of(sequence, start, end))


@builtin("%update-subseq")
def update_subseq(new: Sequence, sequence: Sequence, start: Natural, end: Bound = None) -> Any:
    return replace(sequence, new, start1=start, end1=end)


@builtin("copy-seq")
def copy_seq(sequence: Sequence) -> Any:
    copy = like(sequence, elements_of(sequence))
    return mutable_string(copy) if type(copy) is str else copy


def mutable_string(text: str) -> Array:
    string = Array([*map(Char, text)])
    string.is_string = True
    return string


@builtin("reverse")
def reverse(sequence: Sequence) -> Any:
    return like(sequence, elements_of(sequence)[::-1])


@builtin("nreverse")
def nreverse(sequence: Sequence) -> Any:
    elements = elements_of(sequence)[::-1]
    return overwrite(sequence, elements) if type(sequence) is Array else like(sequence, elements)


@builtin("make-sequence")
def make_sequence(type_: Any, size: Natural, *, initial_element: Any = None) -> Any:
    check_elements(size)
    return of_type(type_, [initial_element] * size)


@builtin("concatenate")
def concatenate(type_: Any, *sequences: Sequence) -> Any:
    check_elements(sum(map(length, sequences)))
    if repr(type_) == "STRING" and all(type(each) is str for each in sequences):
        return "".join(sequences)
    return of_type(type_, [element for each in sequences for element in elements_of(each)])


@builtin("map")
def map_(type_: Any, function: Callback, sequence: Sequence, *more: Sequence) -> Any:
    results = [function(*row) for row in zip(*map(elements_of, (sequence, *more)))]
    return None if type_ is None else of_type(type_, results)


@builtin("map-into")
def map_into(result: Sequence, function: Callback, *sequences: Sequence) -> Any:
    elements = elements_of(result)
    rows = zip(elements, *map(elements_of, sequences))
    mapped = [function(*row[1:]) for row in rows]
    return overwrite(result, mapped + elements[len(mapped) :])


@builtin("fill")
def fill(sequence: Sequence, item: Any, *, start: Natural = 0, end: Bound = None) -> Any:
    elements = elements_of(sequence)
    part = bounds(len(elements), start, end)
    elements[part] = [item] * (part.stop - start)
    return overwrite(sequence, elements)


@builtin("replace")
def replace(
    target: Sequence,
    source: Sequence,
    *,
    start1: Natural = 0,
    end1: Bound = None,
    start2: Natural = 0,
    end2: Bound = None,
) -> Any:
    elements = elements_of(target)
    new = part_of(source, start2, end2)[: bounds(len(elements), start1, end1).stop - start1]
    elements[start1 : start1 + len(new)] = new
    return overwrite(target, elements)


@builtin("reduce")
def reduce_(
    function: Callback,
    sequence: Sequence,
    *,
    key: Callback | None = None,
    from_end: bool = False,
    start: Natural = 0,
    end: Bound = None,
    initial_value: Any = MISSING,
) -> Any:
    elements = part_of(sequence, start, end, key)
    result = initial_value
    for element in reversed(elements) if from_end else elements:
        if result is MISSING:
            result = element
        else:
            result = function(element, result) if from_end else function(result, element)
    return function() if result is MISSING else result


def _declare_quantifier(
    name: str, stops_on: bool, answer: Callable[[Any], Any], default: Any
) -> None:
    @builtin(name)
    def quantifier(predicate: Callback, sequence: Sequence, *more: Sequence) -> Any:
        for row in zip(*map(elements_of, (sequence, *more))):
            value = predicate(*row)
            if (value is not None) == stops_on:
                return answer(value)
        return default


_declare_quantifier("some", True, lambda value: value, None)
_declare_quantifier("every", False, lambda value: None, T)
_declare_quantifier("notany", True, lambda value: None, T)
_declare_quantifier("notevery", False, lambda value: T, None)


def _sorted(elements: list[Any], predicate: Callback, key: Callback | None) -> list[Any]:
    # Python's sort is stable and asks only whether one key is less than another.
    order = cmp_to_key(lambda left, right: 0 if predicate(left, right) is None else -1)
    return sorted(elements, key=order if key is None else lambda element: order(key(element)))


@builtin("sort", "stable-sort")
def sort(sequence: Sequence, predicate: Callback, *, key: Callback | None = None) -> Any:
    return overwrite(sequence, _sorted(elements_of(sequence), predicate, key))


@builtin("merge")
def merge(
    type_: Any,
    first: Sequence,
    second: Sequence,
    predicate: Callback,
    *,
    key: Callback | None = None,
) -> Any:
    return of_type(type_, _sorted(elements_of(first) + elements_of(second), predicate, key))
