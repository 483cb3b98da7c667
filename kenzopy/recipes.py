"""Objects that remember the call that built them, and pickle as that call.

A space is made of closures and of tables that fill themselves, which cannot travel to another
process. Its recipe can: a function, with arguments that have recipes in turn. Every `@typed`
function and every `@construction` leaves its call on what it builds, and the outermost call wins.
A recipe names only objects that are older than its call, so recipes never run in a circle.
"""

import functools
from collections.abc import Callable, Iterator, MappingView
from contextlib import suppress
from importlib import import_module
from itertools import count
from operator import getitem
from typing import Any, ClassVar, NamedTuple, ParamSpec, Self, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_clock = count()
_ATOMS = frozenset({int, float, bool, str, range, type(None)})


class Recipe(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]


class Built:
    """The base of complexes, maps, reductions and the like.

    Its `cached_property` values are its parts. A part has the recipe "ask the owner", and all
    threads get the same one, as maps must meet at identical ends.
    """

    _born = -1
    _recipe: Recipe | None = None
    _first_settings: dict[str, Any]
    _parts: ClassVar[tuple[str, ...]] = ()  # plain attributes that may be built along with it

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for name, member in list(vars(cls).items()):
            if name == "__init__":
                setattr(cls, name, _remembering(member))
            elif type(member) is functools.cached_property:
                part = _Part(member.func)
                part.__set_name__(cls, name)
                setattr(cls, name, part)

    def _settings(self) -> dict[str, Any]:
        """What a user may have set since the call, by the attribute that sets it."""
        return {}

    def _own_recipe(self) -> Recipe | None:
        return self._recipe

    def __reduce__(self) -> tuple[Any, ...]:
        if (recipe := self._own_recipe()) is None:
            raise TypeError(f"cannot pickle {self}: the call that built it is not known")
        function: Any = recipe.function
        if hasattr(function, "__wrapped__") and "<locals>" not in function.__qualname__:
            function = function.__module__, function.__qualname__  # it may be under a decorator
        first = vars(self).get("_first_settings", {})
        changes = {name: x for name, x in self._settings().items() if x is not first.get(name)}
        return _follow, (function, recipe.arguments, recipe.keywords), changes or None

    def __setstate__(self, changes: dict[str, Any]) -> None:
        for path, value in changes.items():
            *owners, name = path.split(".")
            setattr(functools.reduce(getattr, owners, self), name, value)

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _born=next(_clock), _recipe=None)
        return twin


def _follow(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    if isinstance(function, tuple):
        found = functools.reduce(getattr, function[1].split("."), import_module(function[0]))
        function = getattr(found, "__func__", found)  # a class method's class is an argument
    return function(*arguments, **keywords)


def _record(value: object, recipe: Recipe, since: int) -> None:
    """Give the recipe to a value that was built after this time, and to its new parts."""
    if not isinstance(value, Built) or value._born < since or _stands_alone(value._recipe, since):
        return
    value._recipe, value._first_settings = recipe, value._settings()
    for name in value._parts:
        _record(getattr(value, name), Recipe(getattr, (value, name), {}), since)


def _stands_alone(recipe: Recipe | None, since: int) -> bool:
    """Whether a recipe needs nothing that the outer call made, as that of a shared sphere."""
    if recipe is None or isinstance(recipe.function, type):
        return False
    given = *recipe.arguments, *recipe.keywords.values()
    return all(x._born < since if isinstance(x, Built) else type(x) in _ATOMS for x in given)


def _listed(value: Any) -> Any:
    """An iterator can be read only once, and the recipe needs it too."""
    return (
        list(value) if hasattr(type(value), "__next__") and isinstance(value, Iterator) else value
    )


def _snapshot(value: Any) -> Any:
    """A copy of data that the caller may change later: lists, arrays, graphs."""
    if type(value) in _ATOMS or isinstance(value, Built):
        return value
    if type(value) in (list, tuple):
        with suppress(TypeError):
            hash(tuple(value))  # the quick way to see that no item can change
            return type(value)(value)
        return type(value)(map(_snapshot, value))
    if type(value) is dict:
        return dict(zip(value, map(_snapshot, value.values())))
    if isinstance(value, MappingView):
        return list(map(_snapshot, value))  # type: ignore[call-overload]
    return value.copy() if callable(getattr(type(value), "copy", None)) else value


def _call(
    function: Callable[..., Any], arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Recipe:
    return Recipe(function, tuple(map(_snapshot, arguments)), _snapshot(keywords))


def recorded(build: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Leave the call on the object that it builds, or on each of a tuple of them."""

    @functools.wraps(build)
    def recording(*arguments: Any, **keywords: Any) -> Value:
        since, arguments = next(_clock), tuple(map(_listed, arguments))
        keywords = {name: _listed(value) for name, value in keywords.items()}
        result: Any = build(*arguments, **keywords)
        if isinstance(result, Built):
            if result._born > since:
                _record(result, _call(recording, arguments, keywords), since)
        elif type(result) is tuple and result and isinstance(result[0], Built):
            call = _Results(_call(recording, arguments, keywords))
            for index, value in enumerate(result):
                _record(value, Recipe(getitem, (call, index), {}), since)
        return result

    return recording


def _remembering(initialise: Callable[..., None]) -> Callable[..., None]:
    """The recipe of last resort: the class with the arguments of its outermost `__init__`."""

    @functools.wraps(initialise)
    def remembering(self: Built, /, *arguments: Any, **keywords: Any) -> None:
        if self._born >= 0:
            return initialise(self, *arguments, **keywords)
        self._born, arguments = next(_clock), tuple(map(_listed, arguments))
        initialise(self, *arguments, **keywords)
        self._recipe = Recipe(type(self), arguments, keywords)
        self._first_settings = self._settings()

    return remembering


class _Part(functools.cached_property[Any]):
    """Threads may build a part side by side, and the first to finish gives it to all."""

    def __get__(self, owner: Any, kind: type | None = None) -> Any:  # type: ignore[override]
        if owner is None:
            return self
        since, value = next(_clock), self.func(owner)
        _record(value, Recipe(getattr, (owner, self.attrname), {}), since)
        return vars(owner).setdefault(self.attrname, value)


class _Results(Built):
    """Stands for the tuple that a call gave, so that its members are built again together."""

    def __init__(self, call: Recipe) -> None:
        self._call = call

    def _own_recipe(self) -> Recipe:
        return self._call
