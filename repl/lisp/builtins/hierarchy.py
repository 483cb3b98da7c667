"""The types that a script defines, and the classes that a value belongs to.

A class refers to its parents by name, so it may come before them, and any of them may be defined
again. A parent may be a *native* class: a declared type, such as Kenzo's CHAIN-COMPLEX. An instance
of such a class is the library's own object, and its class and further slots are kept beside it.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..names.declarations import TYPES
from ..session import session
from ..text.printer import Printer, printed
from ..values.data import LispValue, Structure, StructureType, Symbol, T, symbol
from ..values.errors import LispError

STANDARD_OBJECT = symbol("standard-object")
Slots = dict[Symbol, LispValue]
Default = Callable[[], LispValue]


class Slot(NamedTuple):
    """`shared` holds the value of a slot that belongs to the class and not to each instance."""

    initargs: tuple[Symbol, ...] = ()
    default: Default | None = None
    shared: Slots | None = None


class Class:
    """What `defclass` defines. For a type of any other kind, only the name counts."""

    def __init__(self, name: Symbol, parents: Sequence[Symbol] = ()) -> None:
        self.name, self.parents = name, parents
        self.slots: dict[Symbol, Slot] = {}
        self.defaults: dict[Symbol, Default] = {}  # of initargs


class Layout:
    """A class with all that it inherits. `precedence` starts with the class itself."""

    def __init__(self, name: Symbol, types: "DefinedTypes") -> None:
        self.name = name
        self.precedence = _linearized(name, types.parents_of)
        self.natives = [each for each in self.precedence if each not in types]
        self.slots: dict[Symbol, Slot] = {}
        self.defaults: dict[Symbol, Default] = {}
        for each in reversed(self.precedence):
            definition = types.get(each) or Class(each)
            self.defaults |= definition.defaults
            for slot, (initargs, default, shared) in definition.slots.items():
                above = self.slots.get(slot, Slot())
                self.slots[slot] = Slot(initargs + above.initargs, default or above.default, shared)


def _linearized(name: Symbol, parents_of: Callable[[Symbol], Sequence[Symbol]]) -> list[Symbol]:
    """Common Lisp's order: a class before its parents, and these in the order of their listing."""
    classes = [name]
    for each in classes:
        classes += [parent for parent in parents_of(each) if parent not in classes]
    chains = [[each, *parents_of(each)] for each in classes]
    order: list[Symbol] = []
    while classes:
        waiting = {b for chain in chains for a, b in pairwise(chain) if a in classes}
        free = [each for each in classes if each not in waiting]
        if not free:
            raise LispError(f"the superclasses of {name} cannot be put in one order")
        nearest = (each for child in reversed(order) for each in parents_of(child) if each in free)
        order.append(next(nearest, free[0]))
        classes.remove(order[-1])
    return order


class Instance:
    """The class and the bound slots of an instance. It is the instance, unless that is native."""

    __slots__ = ("layout", "slots")

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.slots: Slots = {}

    def __repr__(self) -> str:
        return f"#<{self.layout.name}>"

    def holder(self, slot: Symbol) -> Slots:
        shared = self.layout.slots[slot].shared
        return self.slots if shared is None else shared

    def fill(self, slots: Iterable[Symbol]) -> None:
        """Give their defaults to those of the slots that are unbound."""
        for slot in slots:
            default = self.layout.slots[slot].default
            if default is not None and slot not in self.holder(slot):
                self.holder(slot)[slot] = default()

    def convert(self, layout: Layout) -> list[Symbol]:
        """Take another class, keep the slots that it has too, and return its new ones."""
        old = self.layout.slots
        kept = {slot: self.holder(slot)[slot] for slot in old if slot in self.holder(slot)}
        self.layout, self.slots = layout, {s: kept[s] for s in layout.slots if s in kept}
        return [slot for slot in layout.slots if slot not in old]


class DefinedTypes(dict[Symbol, LispValue]):
    """The script's types: a `Class`, a `StructureType`, or the function of a `deftype`."""

    def __init__(self) -> None:
        self._layouts: dict[Symbol, Layout] = {}
        self.extended: dict[int, tuple[LispValue, Instance]] = {}  # native instances, by their id

    def __setitem__(self, name: Symbol, definition: LispValue) -> None:
        super().__setitem__(name, definition)
        self._layouts.clear()

    def parents_of(self, name: Symbol) -> Sequence[Symbol]:
        definition = self.get(name)
        if type(definition) is Class:
            return [each for each in definition.parents if each not in (STANDARD_OBJECT, T)]
        if definition is None and name.name in TYPES:
            return ()
        raise LispError(f"there is no class {name}", "TYPE-ERROR")

    def layout(self, name: Symbol) -> Layout:
        if name not in self._layouts:
            self._layouts[name] = Layout(name, self)
        return self._layouts[name]


def defined_types() -> DefinedTypes:
    return session().state(DefinedTypes)


def instance_of(value: LispValue) -> Instance | None:
    """The class and slots that a script has given to a value, under the latest definitions."""
    types = defined_types()
    instance = value if type(value) is Instance else types.extended.get(id(value), (0, None))[1]
    if instance is not None and (layout := types.layout(instance.layout.name)) != instance.layout:
        instance.fill(instance.convert(layout))
    return instance


def own_classes(value: LispValue) -> Sequence[Symbol]:
    """The classes that a value has by a script's definitions, the most special first."""
    if type(value) is Structure:
        return _structure_classes(value.type)
    instance = instance_of(value)
    return () if instance is None else instance.layout.precedence


def _structure_classes(kind: StructureType) -> list[Symbol]:
    above = [each for parent in kind.parents for each in _structure_classes(parent)]
    return [kind.name, *reversed(dict.fromkeys(reversed(above)))]


@printed(Instance)
def _instance(value: Instance, printer: Printer) -> str:
    return repr(value)


@printed(Class)
def _class(value: Class, printer: Printer) -> str:
    return f"#<CLASS {value.name}>"
