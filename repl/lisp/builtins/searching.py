"""Finding, counting, removing and replacing the elements of a sequence."""

from collections.abc import Callable
from typing import Any

from ..names.conversions import Natural, conversion_for
from ..names.declarations import builtin
from ..names.signatures import lisp_function
from ..values.data import MISSING, Cons, wrong_type
from .lists import tails
from .sequences import Bound, Sequence, bounds, elements_of, like, overwrite, part_of
from .sets import Callback, hash_key_for, matcher, sameness, satisfier

# A scan takes the sequence, its elements, and the indices of those that match.
Scan = Callable[..., Any]


def _matching(
    elements: list[Any],
    matches: Callable[[Any], bool],
    limit: int | None,
    part: slice,
    from_end: bool,
) -> list[int]:
    found: list[int] = []
    for index in range(part.start, part.stop)[:: -1 if from_end else 1]:
        if limit is not None and len(found) >= limit:
            break
        if matches(elements[index]):
            found.append(index)
    return found


def _declare_scan(names: str, scan: Scan, limit: int | None = None, replaces: bool = False) -> None:
    """Declare each name with its `-if` and `-if-not`. `replaces` puts a new item first."""

    def declare(suffix: str) -> None:
        def search(
            wanted: Any,
            sequence: Sequence,
            *,
            test: Callback | None = None,
            test_not: Callback | None = None,
            key: Callback | None = None,
            from_end: bool = False,
            start: Natural = 0,
            end: Bound = None,
            count: int | None = None,
        ) -> Any:
            if suffix:
                predicate = conversion_for(Callback).convert(wanted)
                if predicate is MISSING:
                    raise wrong_type(wanted, "a function")
                matches = satisfier(predicate, suffix == "-if", key)
            else:
                matches = matcher(wanted, test, test_not, key)
            elements = elements_of(sequence)
            part = bounds(len(elements), start, end)
            return scan(
                sequence, elements, _matching(elements, matches, limit or count, part, from_end)
            )

        suffixed = [name + suffix for name in names.split()]
        if not replaces:
            builtin(*suffixed)(search)
            return

        @builtin(*suffixed)
        def substitute(new: Any, wanted: Any, sequence: Any, *options: Any) -> Any:
            return lisp_function(search, suffixed[0])(wanted, sequence, *options)(new)

    for suffix in ("", "-if", "-if-not"):
        declare(suffix)


def _without(elements: list[Any], found: list[int]) -> list[Any]:
    dropped = set(found)
    return [element for index, element in enumerate(elements) if index not in dropped]


def _remove(sequence: Any, elements: list[Any], found: list[int]) -> Any:
    return like(sequence, _without(elements, found))


def _delete(sequence: Any, elements: list[Any], found: list[int]) -> Any:
    """As `_remove`, but a list loses the cells themselves, which old scripts count on."""
    if type(sequence) is not Cons:
        return _remove(sequence, elements, found)
    rest = None
    for cell in reversed(_without(list(tails(sequence)), found)):
        cell.cdr, rest = rest, cell
    return rest


def _substitution(store: Callable[[Any, list[Any]], Any]) -> Scan:
    def scan(sequence: Any, elements: list[Any], found: list[int]) -> Callable[[Any], Any]:
        def put(new: Any) -> Any:
            for index in found:
                elements[index] = new
            return store(sequence, elements)

        return put

    return scan


_declare_scan("find", lambda _, elements, found: elements[found[0]] if found else None, limit=1)
_declare_scan("position", lambda _, elements, found: found[0] if found else None, limit=1)
_declare_scan("count", lambda _, elements, found: len(found))
_declare_scan("remove", _remove)
_declare_scan("delete", _delete)
_declare_scan("substitute", _substitution(like), replaces=True)
_declare_scan("nsubstitute", _substitution(overwrite), replaces=True)


@builtin("remove-duplicates", "delete-duplicates")
def remove_duplicates(
    sequence: Sequence,
    *,
    test: Callback | None = None,
    test_not: Callback | None = None,
    key: Callback | None = None,
    from_end: bool = False,
    start: Natural = 0,
    end: Bound = None,
) -> Any:
    same, hash_key = sameness(test, test_not), hash_key_for(test, test_not)
    kept: dict[Any, Any] = {}
    repeated = []
    for index, part in list(enumerate(part_of(sequence, start, end, key), start))[
        :: 1 if from_end else -1
    ]:
        if hash_key is not None:
            is_repeated = hash_key(part) in kept
        else:
            is_repeated = any(same(*((x, part) if from_end else (part, x))) for x in kept.values())
        if is_repeated:
            repeated.append(index)
        else:
            kept[hash_key(part) if hash_key else index] = part
    return _remove(sequence, elements_of(sequence), repeated)


def _declare_comparison(name: str, compare: Callable[..., int | None]) -> None:
    @builtin(name)
    def comparison(
        first: Sequence,
        second: Sequence,
        *,
        test: Callback | None = None,
        test_not: Callback | None = None,
        key: Callback | None = None,
        from_end: bool = False,
        start1: Natural = 0,
        end1: Bound = None,
        start2: Natural = 0,
        end2: Bound = None,
    ) -> int | None:
        left, right = part_of(first, start1, end1, key), part_of(second, start2, end2, key)
        index = compare(left, right, sameness(test, test_not), from_end)
        return None if index is None else index + (start2 if name == "search" else start1)


def _search(pattern: list[Any], text: list[Any], same: Any, from_end: bool) -> int | None:
    for start in range(len(text) - len(pattern) + 1)[:: -1 if from_end else 1]:
        if all(same(element, text[index]) for index, element in enumerate(pattern, start)):
            return start
    return None


def _mismatch(left: list[Any], right: list[Any], same: Any, from_end: bool) -> int | None:
    step, agreeing = -1 if from_end else 1, 0
    for one, other in zip(left[::step], right[::step]):
        if not same(one, other):
            break
        agreeing += 1
    if agreeing == len(left) == len(right):
        return None
    return len(left) - agreeing if from_end else agreeing


_declare_comparison("search", _search)
_declare_comparison("mismatch", _mismatch)
