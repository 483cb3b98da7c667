"""Lists as sets, tables and trees: the functions that take :test and :key."""

from collections.abc import Callable
from typing import Any

from ..names.conversions import LispList
from ..names.declarations import builtin
from ..names.signatures import implementation_of
from ..values.data import Cons, make_list, split, wrong_type
from ..values.equality import eql, eql_key, equal_key
from .lists import tails

Callback = Callable[..., Any]
Test = Callable[[Any, Any], bool]


def sameness(test: Callback | None, test_not: Callback | None) -> Test:
    """The Python predicate for the :test and :test-not of a call."""
    if test_not is not None:
        return lambda left, right: test_not(left, right) is None
    return eql if test is None else lambda left, right: test(left, right) is not None


def matcher(item: Any, test: Any, test_not: Any, key: Callback | None) -> Callable[[Any], bool]:
    same = sameness(test, test_not)
    return (lambda x: same(item, x)) if key is None else (lambda x: same(item, key(x)))


def satisfier(predicate: Callback, wanted: bool, key: Callback | None) -> Callable[[Any], bool]:
    return lambda x: (predicate(x if key is None else key(x)) is not None) == wanted


def hash_key_for(test: Callback | None, test_not: Callback | None) -> Callback | None:
    """A key under which a set finds the same as the test does, if there is one."""
    if test_not is not None:
        return None
    if test is None:
        return eql_key
    name = test.__dict__["lisp_function"].__name__ if implementation_of(test) else ""
    return {"EQL": eql_key, "EQUAL": equal_key}.get(name)


def _declare_search(name: str, search: Callable[[Callable[[Any], bool], Any], Any]) -> None:
    """Declare `name`, `name-if` and `name-if-not`."""

    @builtin(name)
    def by_item(
        item: Any,
        list_: LispList,
        *,
        test: Callback | None = None,
        test_not: Callback | None = None,
        key: Callback | None = None,
    ) -> Any:
        return search(matcher(item, test, test_not, key), list_)

    def declare_by_predicate(suffix: str, wanted: bool) -> None:
        @builtin(name + suffix)
        def by_predicate(
            predicate: Callback, list_: LispList, *, key: Callback | None = None
        ) -> Any:
            return search(satisfier(predicate, wanted, key), list_)

    declare_by_predicate("-if", True)
    declare_by_predicate("-if-not", False)


def _member(matches: Callable[[Any], bool], list_: Any) -> Any:
    for cell in tails(list_):
        if matches(cell.car):
            return cell
    return None


def _pair_search(field: str) -> Callable[[Callable[[Any], bool], Any], Any]:
    def search(matches: Callable[[Any], bool], pairs: Any) -> Any:
        for cell in tails(pairs):
            pair = cell.car
            if type(pair) is Cons:
                if matches(getattr(pair, field)):
                    return pair
            elif pair is not None:
                raise wrong_type(pair, "a pair, as the elements of an association list must be")
        return None

    return search


_declare_search("member", _member)
_declare_search("assoc", _pair_search("car"))
_declare_search("rassoc", _pair_search("cdr"))


@builtin("adjoin")
def adjoin(
    item: Any,
    list_: LispList,
    *,
    test: Callback | None = None,
    test_not: Callback | None = None,
    key: Callback | None = None,
) -> Any:
    matches = matcher(key(item) if key else item, test, test_not, key)
    return list_ if _member(matches, list_) else Cons(item, list_)


def _declare_set_operation(names: str, operation: Callable[..., Any]) -> None:
    """`operation` gets both lists, and `among(list)`, which tests for membership in one."""

    @builtin(*names.split())
    def set_operation(
        first: list[Any],
        second: list[Any],
        *,
        test: Callback | None = None,
        test_not: Callback | None = None,
        key: Callback | None = None,
    ) -> Any:
        same, hash_key = sameness(test, test_not), hash_key_for(test, test_not)
        part = key or (lambda element: element)

        def among(elements: list[Any]) -> Callable[[Any], bool]:
            parts = [part(element) for element in elements]
            if hash_key is not None:
                keys = {*map(hash_key, parts)}
                return lambda x: hash_key(part(x)) in keys
            if elements is second:
                return lambda x: any(same(part(x), other) for other in parts)
            return lambda x: any(same(other, part(x)) for other in parts)

        return operation(first, second, among)


def _outside(elements: list[Any], is_member: Callable[[Any], bool]) -> list[Any]:
    return [element for element in elements if not is_member(element)]


# Common Lisp leaves the order of these results open; here they keep that of the arguments.
_declare_set_operation("union nunion", lambda a, b, among: _outside(a, among(b)) + b)
_declare_set_operation("intersection nintersection", lambda a, b, among: [*filter(among(b), a)])
_declare_set_operation("set-difference nset-difference", lambda a, b, among: _outside(a, among(b)))
_declare_set_operation(
    "set-exclusive-or nset-exclusive-or",
    lambda a, b, among: _outside(a, among(b)) + _outside(b, among(a)),
)
_declare_set_operation("subsetp", lambda a, b, among: not _outside(a, among(b)))


def _rewrite(tree: Any, replacement: Callable[[Any], Cons | None]) -> Any:
    """The tree with each part replaced by the cdr of its `replacement`, where it has one."""
    elements = []
    while (found := replacement(tree)) is None and type(tree) is Cons:
        elements.append(_rewrite(tree.car, replacement))
        tree = tree.cdr
    return make_list(elements, tree if found is None else found.cdr)


@builtin("subst", "nsubst")
def subst(
    new: Any,
    old: Any,
    tree: Any,
    *,
    test: Callback | None = None,
    test_not: Callback | None = None,
    key: Callback | None = None,
) -> Any:
    matches = matcher(old, test, test_not, key)
    return _rewrite(tree, lambda part: Cons(part, new) if matches(part) else None)


@builtin("subst-if", "nsubst-if")
def subst_if(new: Any, predicate: Callback, tree: Any, *, key: Callback | None = None) -> Any:
    matches = satisfier(predicate, True, key)
    return _rewrite(tree, lambda part: Cons(part, new) if matches(part) else None)


@builtin("sublis", "nsublis")
def sublis(
    pairs: LispList,
    tree: Any,
    *,
    test: Callback | None = None,
    test_not: Callback | None = None,
    key: Callback | None = None,
) -> Any:
    search = _pair_search("car")
    return _rewrite(
        tree, lambda x: search(matcher(key(x) if key else x, test, test_not, None), pairs)
    )


@builtin("tree-equal")
def tree_equal(
    first: Any, second: Any, *, test: Callback | None = None, test_not: Callback | None = None
) -> bool:
    (lefts, left), (rights, right) = split(first), split(second)
    return (
        len(lefts) == len(rights)
        and all(tree_equal(a, b, test=test, test_not=test_not) for a, b in zip(lefts, rights))
        and sameness(test, test_not)(left, right)
    )
