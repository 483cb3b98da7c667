"""`defclass` and `define-condition`, which describe their slots in one way."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ...compiler.forms import compile_form, evaluate
from ...compiler.scope import Code, Frame, Scope
from ...names.declarations import TYPES, builtin, special_form
from ...names.signatures import lisp_function
from ...text.printer import brief
from ...values.data import Cons, Form, StructureType, Symbol, T, call, form, items, symbol
from ...values.errors import LispError, syntax_error
from ..conditions import condition_type
from ..hierarchy import STANDARD_OBJECT, Class, Default, Slot, defined_types
from ..structures import printing_with
from ..types import class_named, class_of
from ..variables import function_symbol, pairs
from .generics import Method, ensure_generic
from .natives import NATIVE_CLASSES
from .slots import set_slot_value, slot_value

_SLOT_OPTIONS = ":INITARG :INITFORM :READER :WRITER :ACCESSOR :ALLOCATION :TYPE :DOCUMENTATION"


class _SlotDescription:
    """One element of the list of slots."""

    def __init__(self, description: Form, scope: Scope) -> None:
        self.name, *rest = items(description) if type(description) is Cons else [description]
        if type(self.name) is not Symbol:
            raise syntax_error(f"{brief(self.name)} cannot be the name of a slot")
        options: dict[str, list[Form]] = {key: [] for key in _SLOT_OPTIONS.split()}
        for key, value in pairs(f"the slot {self.name}", tuple(rest)):
            if repr(key) not in options:
                raise syntax_error(f"a slot has no option {brief(key)}; it takes {_SLOT_OPTIONS}")
            options[repr(key)].append(value)
        self.initargs = tuple(options[":INITARG"])
        self.is_shared = symbol(":class") in options[":ALLOCATION"]
        self.defaults = [_delayed(each, scope) for each in options[":INITFORM"][:1]]
        self.readers = [*map(function_symbol, options[":READER"] + options[":ACCESSOR"])]
        writers = options[":WRITER"] + [form("setf", each) for each in options[":ACCESSOR"]]
        self.writers = [*map(function_symbol, writers)]

    def default(self, frame: Frame) -> Default | None:
        return next((partial(call, close(frame)) for close in self.defaults), None)

    def define_accessors(self, owner: Symbol) -> None:
        def define(name: Symbol, specializers: tuple[Symbol, ...], function: Any) -> None:
            checked = lisp_function(function, name.name)
            ensure_generic(name).add(Method(name, None, specializers, lambda *_: checked))

        slot = self.name
        for name in self.readers:
            define(name, (owner,), lambda instance: slot_value(instance, slot))
        for name in self.writers:
            define(name, (T, owner), lambda value, instance: set_slot_value(value, instance, slot))


def _delayed(expression: Form, scope: Scope) -> Code:
    return compile_form(form("lambda", None, form("values", expression)), scope)


def _options(
    definer: str, options: Sequence[Cons], known: str, scope: Scope
) -> tuple[dict[str, list[Form]], dict[Symbol, Code]]:
    """The options by their keys, and the compiled default initargs."""
    given = {repr(key): values for key, *values in options}
    for key in given.keys() - {":DOCUMENTATION", ":DEFAULT-INITARGS", known}:
        raise syntax_error(f"{definer} has no option {key}")
    initargs = pairs(":DEFAULT-INITARGS", tuple(given.get(":DEFAULT-INITARGS", ())))
    return given, {key: _delayed(value, scope) for key, value in initargs}


@special_form("defclass", gives_way=True)
def defclass(
    scope: Scope, many: bool, name: Symbol, parents: list[Symbol], slots: list[Any], *options: Cons
) -> Code:
    descriptions = [_SlotDescription(each, scope) for each in slots]
    given, defaults = _options("DEFCLASS", options, ":METACLASS", scope)
    if given.get(":METACLASS", [symbol("standard-class")]) != [symbol("standard-class")]:
        raise syntax_error("the only metaclass of kenzopy is STANDARD-CLASS")

    def define(frame: Frame) -> Class:
        types = defined_types()
        for parent in parents:
            _check_parent(name, parent)
        before = types[name].slots if type(types.get(name)) is Class else {}
        class_ = Class(name, parents)
        for each in descriptions:
            shared = (before.get(each.name, Slot()).shared or {}) if each.is_shared else None
            class_.slots[each.name] = Slot(each.initargs, each.default(frame), shared)
            each.define_accessors(name)
        class_.defaults = {key: partial(call, close(frame)) for key, close in defaults.items()}
        types[name] = class_
        return class_

    return define


def _check_parent(name: Symbol, parent: Symbol) -> None:
    definition = defined_types().get(parent)
    if parent is name:
        raise LispError(f"{name} cannot be its own superclass")
    for above in definition.parents if type(definition) is Class else ():
        _check_parent(name, above)
    if definition is None:  # it may be defined later
        is_class = parent.name not in TYPES or parent.name in NATIVE_CLASSES
    else:
        is_class = type(definition) is Class
    if not is_class and parent not in (STANDARD_OBJECT, T):
        raise LispError(f"{parent} cannot be a superclass of {name}; keep its value in a slot")


@special_form("define-condition")
def define_condition(
    scope: Scope,
    many: bool,
    name: Symbol,
    parents: list[Symbol],
    slots: list[Any] | None = None,
    *options: Cons,
) -> Code:
    descriptions = [_SlotDescription(each, scope) for each in slots or ()]
    given, defaults = _options("DEFINE-CONDITION", options, ":REPORT", scope)

    def define(frame: Frame) -> Symbol:
        kind = StructureType(name, [*map(condition_type, parents or [symbol("condition")])], True)
        for each in descriptions:
            kind.slots[each.name] = each.default(frame) or kind.slots.get(each.name, lambda: None)
            kind.initargs |= dict.fromkeys(each.initargs, each.name)
            each.define_accessors(name)
        for key, close in defaults.items():
            if key not in kind.initargs:
                raise syntax_error(f"the condition {name} has no initarg {key}")
            kind.slots[kind.initargs[key]] = partial(call, close(frame))
        for report in given.get(":REPORT", ())[:1]:
            if type(report) is str:
                kind.show = partial(lambda text, condition: text, report)
            else:
                kind.show = printing_with(report if type(report) is Symbol else evaluate(report))
        defined_types()[name] = kind
        return name

    return define


@builtin("find-class")
def find_class(name: Symbol, is_error: bool = True, environment: Any = None) -> Class | None:
    is_known = name in defined_types() or name.name in TYPES
    return class_named(name) if is_known or is_error else None


builtin("class-of")(lambda value: class_of(value))


@builtin("class-name")
def class_name(class_: Class) -> Symbol:
    return class_.name
