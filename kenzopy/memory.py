"""What is remembered, and how it is let go.

A memo table holds values that can be computed again, so it may be emptied at any moment. An
interned value is hashed by identity, so that hashing never descends a tree; it is let go only when
nothing refers to it.
"""

import gc
import sys
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial, wraps
from numbers import Integral
from typing import Any, ClassVar, ParamSpec, Self, TypeVar
from weakref import WeakValueDictionary, ref

from .recipes import recorded

Key = TypeVar("Key")
Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")

_DEPTH = 5000
_PLAIN = Integral, tuple, type(None)

_collected = 0
_memos: "WeakValueDictionary[int, Memo[Any, Any]]" = WeakValueDictionary()
_intern_tables: list["InternTable[Any]"] = []
_constructions: "WeakValueDictionary[Hashable, Any]" = WeakValueDictionary()
_registering = threading.RLock()


class Memo(dict[Key, Value]):
    """A function as a table: `memo[key]` computes the value once. Never mutate a value."""

    __slots__ = ("__weakref__", "function")

    def __init__(self, function: Callable[[Key], Any]) -> None:
        self.function = function
        _memos[id(self)] = self

    def __missing__(self, key: Key) -> Value:
        return self.setdefault(key, self.function(key))  # of two threads, the first is heard


Graded = Memo[int, Memo[Any, Value]]


def graded(function: Callable[[int, Any], Value]) -> Graded[Value]:
    """A function of a degree and a generator as a table of tables: `table[degree][generator]`."""
    return Memo(lambda degree: Memo(partial(function, degree)))


class InternTable(dict[tuple[Any, ...], Value]):
    """The one instance of a class for each tuple of parts."""

    __slots__ = ("kind",)

    def __init__(self, kind: type) -> None:
        self.kind = kind
        _intern_tables.append(self)

    def __missing__(self, parts: tuple[Any, ...]) -> Value:
        instance: Any = object.__new__(self.kind)
        instance.parts = parts
        return self.setdefault(parts, instance)

    def sweep(self) -> int:
        """Let go of the instances that nothing else refers to, and count them."""
        size, instances = len(self), list(self.values())
        while instances:  # newest first, since a new value holds older ones
            instance: Any = instances.pop()
            if sys.getrefcount(instance) == 3:  # the table, the variable and the argument
                self.pop(instance.parts, None)
                if sys.getrefcount(instance) > 2:  # another thread has just taken it
                    self[instance.parts] = instance
        return size - len(self)


class Interned:
    """An immutable value made of `parts`, of which equal ones are the same object."""

    __slots__ = ("parts",)
    parts: tuple[Any, ...]
    of: ClassVar[InternTable[Any]]  # `Kind.of[parts]` is the quick spelling of `Kind(*parts)`

    def __init_subclass__(cls) -> None:
        cls.of = InternTable(cls)

    def __new__(cls, *parts: Any) -> Self:
        instance: Self = cls.of[parts]
        return instance

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.parts

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.parts))})"


def _sweep() -> None:
    """A pass may free what another table holds. Large tables are not scanned again for a few."""
    while freed := sum(table.sweep() for table in _intern_tables):
        if freed <= 1000 and sum(map(len, _intern_tables)) > 20_000:
            break


def _sweep_if_a_space_died() -> None:
    """A space dies in a full collection, whose cost is already in proportion to the tables."""
    global _collected
    if _collected != (collected := gc.get_stats()[-1]["collected"]):
        _collected = collected
        _sweep()


def drop_memos() -> None:
    """Empty every memo table. No result changes."""
    for reference in _memos.valuerefs():
        if (memo := reference()) is not None:
            memo.clear()
    _sweep()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Suspend the cyclic collector, which would keep rescanning the growing tables.

    The block may also nest deeper than Python allows by default, as tall towers of spaces do.
    """
    enabled, depth = gc.isenabled(), sys.getrecursionlimit()
    if enabled:
        _sweep_if_a_space_died()
    try:
        gc.disable()
        if depth < _DEPTH:
            sys.setrecursionlimit(_DEPTH)
        yield
    finally:
        if depth < _DEPTH:
            sys.setrecursionlimit(depth)
        if enabled:
            gc.enable()


def _weakly(argument: object) -> object:
    return ref(argument) if type(argument).__weakrefoffset__ else argument


def construction(build: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Make equal calls return one object for as long as it lives, so that maps can meet at it."""

    @wraps(build)
    def cached(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        # Arguments often hold what is built on them, so a strong key would keep both for ever.
        key = (build, *map(_weakly, arguments), *keywords.items())
        try:
            result: Value | None = _constructions.get(key)
        except TypeError:  # an unhashable argument
            return build(*arguments, **keywords)
        if result is None:
            fresh = build(*arguments, **keywords)
            with _registering:  # another thread may have been quicker
                result = _constructions.setdefault(key, fresh)
        return result

    return recorded(cached)


def forget_constructions(recalled: Mapping[Hashable, Any] = {}) -> Mapping[Hashable, Any]:
    """Start afresh: the next `sphere(2)` is a new object, and so is all that is built on it.

    The result is what was forgotten, which a later call can have `recalled`.
    """
    forgotten: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
    for key, result in list(_constructions.items()):
        if isinstance(key, tuple) and all(isinstance(part, _PLAIN) for part in key[1:]):
            forgotten[key] = _constructions.pop(key, result)
    _constructions.update(recalled)
    return forgotten
