"""Arrays and vectors."""

from itertools import product
from math import prod
from typing import Any

from ..names.conversions import Natural
from ..names.declarations import builtin, constant, setter
from ..text.printer import brief
from ..text.reader import array_from_contents
from ..values.data import MISSING, Array, Char, T, symbol, wrong_type
from ..values.errors import LispError
from ..values.limits import MAX_ELEMENTS, MAX_RANK, check_elements, check_length
from ..values.numerals import Single
from .sequences import mutable_string, string_of

constant("array-dimension-limit", MAX_ELEMENTS)
constant("array-total-size-limit", MAX_ELEMENTS)
constant("array-rank-limit", MAX_RANK)


def _shape(dimensions: int | list[int]) -> tuple[int, ...]:
    shape = (dimensions,) if isinstance(dimensions, int) else tuple(dimensions)
    if len(shape) > MAX_RANK:
        raise LispError(f"an array has at most {MAX_RANK} dimensions")
    check_elements(prod(max(size, 1) for size in shape))
    return shape


@builtin("make-array")
def make_array(
    dimensions: Natural | list[Natural],
    *,
    element_type: Any = T,
    initial_element: Any = MISSING,
    initial_contents: Any = MISSING,
    adjustable: Any = None,
    fill_pointer: Any = None,
) -> Array:
    shape, kind = _shape(dimensions), repr(element_type)
    is_string = kind in ("CHARACTER", "BASE-CHAR", "STANDARD-CHAR")
    if initial_contents is not MISSING:
        array = array_from_contents(initial_contents, len(shape))
        if array.dimensions != shape and (array.data or 0 not in shape):
            raise LispError(f"the contents are {brief(array.dimensions)}, not {brief(shape)}")
        array.dimensions = shape
    else:
        if initial_element is MISSING:
            zeros = {"DOUBLE-FLOAT": 0.0, "SINGLE-FLOAT": Single(0)}
            initial_element = Char(" ") if is_string else zeros.get(kind, 0)
        array = Array([initial_element] * prod(shape), shape)
    if is_string and len(shape) == 1:
        string_of(array.data)
        array.is_string = True
    if fill_pointer is not None:
        set_fill_pointer(len(array.data) if fill_pointer is T else fill_pointer, array)
    return array


@builtin("adjust-array")
def adjust_array(
    array: Array,
    dimensions: Natural | list[Natural],
    *,
    element_type: Any = None,
    initial_element: Any = MISSING,
    fill_pointer: Any = None,
) -> Array:
    kind = symbol("character") if array.is_string else T
    new = make_array(dimensions, element_type=kind, initial_element=initial_element)
    if len(new.dimensions) != len(array.dimensions):
        raise LispError("ADJUST-ARRAY cannot change the number of dimensions")
    for index in product(*map(range, map(min, array.dimensions, new.dimensions))):
        new.data[row_major_index(new, *index)] = aref(array, *index)
    array.data, array.dimensions = new.data, new.dimensions
    if fill_pointer is not None:
        set_fill_pointer(len(array.data) if fill_pointer is T else fill_pointer, array)
    return array


@builtin("vector")
def vector(*elements: Any) -> Array:
    return Array(list(elements))


def _as_array(value: Array | str) -> Array:
    return mutable_string(value) if isinstance(value, str) else value


@builtin("array-row-major-index")
def row_major_index(array: Any, *subscripts: Any) -> int:
    if type(array) is not Array:
        raise wrong_type(
            array, "changeable by AREF; use CHAR or COPY-SEQ" if type(array) is str else "an array"
        )
    index = 0
    for subscript, size in zip(subscripts, array.dimensions):
        if type(subscript) is not int or not 0 <= subscript < size:
            break
        index = index * size + subscript
    else:
        if len(subscripts) == len(array.dimensions):
            return index
    message = f"{brief(subscripts)} is not an index of an array of size {brief(array.dimensions)}"
    raise LispError(message, "TYPE-ERROR")


@builtin("aref", "svref", "bit", "sbit")
def aref(array: Any, *subscripts: Any) -> Any:
    if type(array) is str:
        array = mutable_string(array)
    index = row_major_index(array, *subscripts)
    return array.data[index]


@setter("aref", "svref", "bit", "sbit")
def set_aref(value: Any, array: Any, *subscripts: Any) -> Any:
    index = row_major_index(array, *subscripts)
    if array.is_string:
        string_of([value])
    array.data[index] = value
    return value


def _flat(array: Array) -> Array:
    view = Array(array.data)
    view.is_string = array.is_string
    return view


@builtin("row-major-aref")
def row_major_aref(array: Array | str, index: Natural) -> Any:
    return aref(_flat(_as_array(array)), index)


@setter("row-major-aref")
def set_row_major_aref(value: Any, array: Array, index: Natural) -> Any:
    return set_aref(value, _flat(array), index)


@builtin("array-dimensions")
def array_dimensions(array: Array | str) -> list[int]:
    return list(_as_array(array).dimensions)


@builtin("array-dimension")
def array_dimension(array: Array | str, axis: Natural) -> int:
    dimensions = array_dimensions(array)
    if axis >= len(dimensions):
        raise LispError(f"an array of size {brief(dimensions)} has no axis {axis}")
    return dimensions[axis]


@builtin("array-rank")
def array_rank(array: Array | str) -> int:
    return len(array_dimensions(array))


@builtin("array-total-size")
def array_total_size(array: Array | str) -> int:
    return prod(array_dimensions(array))


@builtin("array-in-bounds-p")
def array_in_bounds_p(array: Array | str, *subscripts: int) -> bool:
    return all(0 <= index < size for index, size in zip(subscripts, array_dimensions(array)))


@builtin("array-element-type")
def array_element_type(array: Array | str) -> Any:
    return symbol("character") if _as_array(array).is_string else T


@builtin("array-has-fill-pointer-p")
def array_has_fill_pointer_p(array: Array | str) -> bool:
    return _as_array(array).fill_pointer is not None


@builtin("fill-pointer")
def fill_pointer(vector: Array) -> int:
    if vector.fill_pointer is None:
        raise wrong_type(vector, "a vector with a fill pointer")
    return vector.fill_pointer


@setter("fill-pointer")
def set_fill_pointer(value: Any, vector: Array) -> Any:
    if len(vector.dimensions) != 1 or type(value) is not int or not 0 <= value <= len(vector.data):
        raise wrong_type(value, f"a fill pointer for an array of size {brief(vector.dimensions)}")
    vector.fill_pointer = value
    return value


@builtin("vector-push")
def vector_push(element: Any, vector: Array) -> int | None:
    index = fill_pointer(vector)
    if index >= len(vector.data):
        return None
    set_aref(element, vector, index)
    vector.fill_pointer = index + 1
    return index


@builtin("vector-push-extend")
def vector_push_extend(element: Any, vector: Array, extension: Any = None) -> int | None:
    if fill_pointer(vector) >= len(vector.data):
        check_length(len(vector.data) + 1)
        vector.data.append(Char(" ") if vector.is_string else 0)
        vector.dimensions = (len(vector.data),)
    return vector_push(element, vector)


@builtin("vector-pop")
def vector_pop(vector: Array) -> Any:
    if fill_pointer(vector) == 0:
        raise LispError("the vector is empty, so nothing can be popped")
    return aref(vector, set_fill_pointer(fill_pointer(vector) - 1, vector))
