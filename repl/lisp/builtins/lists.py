"""Conses and lists, their mapping, and property lists."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from ..names.conversions import Function, LispList, Natural
from ..names.declarations import builtin, setter
from ..values.data import Cons, Values, items, make_list, split, wrong_type
from ..values.equality import eql, equal, equalp
from ..values.errors import LispError
from ..values.limits import check_elements


def _declare_predicate(names: str, test: Callable[[Any, Any], bool]) -> None:
    builtin(*names.split())(lambda x, y: test(x, y))


_declare_predicate("eql eq", eql)
_declare_predicate("equal", equal)
_declare_predicate("equalp", equalp)


def _follow(value: Any, path: str) -> Any:
    """The part of a list along a path of `a` (car) and `d` (cdr) steps."""
    for step in path:
        if type(value) is not Cons:
            if value is None:
                return None
            raise wrong_type(value, "a list")
        value = value.car if step == "a" else value.cdr
    return value


def _store(cell: Any, step: str, value: Any) -> Any:
    if type(cell) is not Cons:
        raise LispError("the list is too short to have this place", "TYPE-ERROR")
    setattr(cell, "car" if step == "a" else "cdr", value)
    return value


def _declare_accessor(name: str, path: str) -> None:
    builtin(name)(lambda list_: _follow(list_, path))
    setter(name)(lambda value, list_: _store(_follow(list_, path[:-1]), path[-1], value))


for _size in range(1, 5):
    for _path in map("".join, product("ad", repeat=_size)):
        _declare_accessor(f"c{_path[::-1]}r", _path)
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"
for _index, _name in enumerate(_ORDINALS.split()):
    _declare_accessor(_name, "d" * _index + "a")
_declare_accessor("rest", "d")


@builtin("cons")
def cons(car: Any, cdr: Any) -> Cons:
    return Cons(car, cdr)


@builtin("rplaca")
def rplaca(cell: Cons, value: Any) -> Cons:
    cell.car = value
    return cell


@builtin("rplacd")
def rplacd(cell: Cons, value: Any) -> Cons:
    cell.cdr = value
    return cell


@builtin("endp")
def endp(list_: Any) -> bool:
    if list_ is not None and type(list_) is not Cons:
        raise wrong_type(list_, "a list")
    return list_ is None


@builtin("list")
def list_of(*elements: Any) -> Any:
    return make_list(elements)


@builtin("list*")
def list_star(first: Any, *others: Any) -> Any:
    *elements, tail = first, *others
    return make_list(elements, tail)


@builtin("make-list")
def make_list_of(size: Natural, *, initial_element: Any = None) -> Any:
    check_elements(size)
    return make_list([initial_element] * size)


@builtin("nthcdr")
def nthcdr(index: Natural, list_: Any) -> Any:
    for _ in range(index):
        if type(list_) is not Cons:
            return _follow(list_, "d")
        list_ = list_.cdr
    return list_


@builtin("nth")
def nth(index: Natural, list_: Any) -> Any:
    return _follow(nthcdr(index, list_), "a")


@setter("nth")
def set_nth(value: Any, index: Natural, list_: Any) -> Any:
    return _store(nthcdr(index, list_), "a", value)


@builtin("last")
def last(list_: LispList, count: Natural = 1) -> Any:
    return nthcdr(max(len(split(list_)[0]) - count, 0), list_)


@builtin("butlast", "nbutlast")
def butlast(list_: LispList, count: Natural = 1) -> Any:
    elements = split(list_)[0]
    return make_list(elements[: max(len(elements) - count, 0)])


@builtin("list-length")
def list_length(list_: LispList) -> int | None:
    try:
        split(list_)
    except LispError:
        return None  # it is circular
    return len(items(list_))


@builtin("copy-list")
def copy_list(list_: LispList) -> Any:
    return make_list(*split(list_))


@builtin("copy-tree")
def copy_tree(tree: Any) -> Any:
    elements, tail = split(tree)
    return make_list([copy_tree(element) for element in elements], tail)


@builtin("copy-alist")
def copy_alist(pairs: list[Any]) -> Any:
    return [Cons(pair.car, pair.cdr) if type(pair) is Cons else pair for pair in pairs]


@builtin("append")
def append(*lists: Any) -> Any:
    elements: list[Any] = []
    for each in lists[:-1]:
        elements += items(each)
        check_elements(len(elements))
    return make_list(elements, lists[-1] if lists else None)


@builtin("nconc")
def nconc(*lists: Any) -> Any:
    result = lists[-1] if lists else None
    for each in reversed(lists[:-1]):
        if not endp(each):
            last(each).cdr = result
            result = each
    return result


@builtin("revappend", "nreconc")
def revappend(list_: LispList, tail: Any) -> Any:
    return make_list(items(list_)[::-1], tail)


def tails(list_: Any) -> Iterator[Cons]:
    while type(list_) is Cons:
        yield list_
        list_ = list_.cdr


@builtin("ldiff")
def ldiff(list_: LispList, tail: Any) -> Any:
    elements = []
    while type(list_) is Cons and list_ is not tail:
        elements.append(list_.car)
        list_ = list_.cdr
    return make_list(elements, None if eql(list_, tail) else list_)


@builtin("tailp")
def tailp(tail: Any, list_: LispList) -> bool:
    return any(cell is tail for cell in tails(list_)) or eql(tail, split(list_)[1])


def _map(function: Any, lists: tuple[Any, ...], on_tails: bool) -> list[Any]:
    """The first values of the function along the lists, up to the end of the shortest."""
    results = []
    if len(lists) == 1 and not on_tails:
        for element in items(lists[0]):
            result = function(element)
            results.append(result.first if type(result) is Values else result)
        return results
    for cells in zip(*map(tails, lists)):
        result = function(*(cells if on_tails else [cell.car for cell in cells]))
        results.append(result.first if type(result) is Values else result)
    return results


def _declare_mapping(name: str, on_tails: bool, finish: Callable[[list[Any], Any], Any]) -> None:
    @builtin(name)
    def mapping(function: Function, list_: LispList, *more_lists: LispList) -> Any:
        return finish(_map(function, (list_, *more_lists), on_tails), list_)


for _names, _finish in (
    (("mapcar", "maplist"), lambda results, first: make_list(results)),
    (("mapc", "mapl"), lambda results, first: first),
    (("mapcan", "mapcon"), lambda results, first: nconc(*results)),
):
    _declare_mapping(_names[0], False, _finish)
    _declare_mapping(_names[1], True, _finish)


@builtin("acons")
def acons(key: Any, value: Any, pairs: Any) -> Cons:
    return Cons(Cons(key, value), pairs)


@builtin("pairlis")
def pairlis(keys: list[Any], values: list[Any], pairs: Any = None) -> Any:
    return make_list([*map(Cons, keys, values)][::-1], pairs)


def _property_cell(properties: Any, indicator: Any) -> Cons | None:
    """The cons that holds the value of a property."""
    while properties is not None:
        if type(properties) is not Cons or type(properties.cdr) is not Cons:
            raise wrong_type(properties, "a property list")
        if eql(properties.car, indicator):
            return properties.cdr
        properties = properties.cdr.cdr
    return None


@builtin("getf")
def getf(properties: Any, indicator: Any, default: Any = None) -> Any:
    cell = _property_cell(properties, indicator)
    return default if cell is None else cell.car


@builtin("get-properties")
def get_properties(properties: LispList, indicators: list[Any]) -> Values:
    for cell in list(tails(properties))[::2]:
        if any(eql(cell.car, indicator) for indicator in indicators):
            return Values(cell.car, _follow(cell, "da"), cell)
    return Values(None, None, None)


@builtin("%update-getf")
def with_property(value: Any, properties: Any, indicator: Any, default: Any = None) -> Any:
    cell = _property_cell(properties, indicator)
    if cell is None:
        return make_list([indicator, value], properties)
    cell.car = value
    return properties


@builtin("%without-property")
def without_property(properties: Any, indicator: Any) -> Any:
    cell = _property_cell(properties, indicator)
    return properties if cell is None else append(butlast(ldiff(properties, cell)), cell.cdr)
