"""Making instances, changing their class, and printing them."""

from typing import Any

from ...names.declarations import builtin, function_named
from ...names.signatures import keyword_arguments
from ...text.printer import PRINT_ESCAPE, PRINT_OBJECT, Printer, brief
from ...text.streams import Output, StringOutput
from ...values.data import (
    LispValue,
    Structure,
    Symbol,
    T,
    items,
    make_list,
    symbol,
    wrong_type,
)
from ...values.errors import LispError
from ..hierarchy import Class, Instance, Layout, defined_types, instance_of
from ..types import is_standard_object, type_of
from .generics import methods_for
from .natives import NATIVE_CLASSES, NativeClass
from .slots import set_slot_value

_INITIALIZE = symbol("initialize-instance")
_REINITIALIZE = symbol("reinitialize-instance")
_SHARED = symbol("shared-initialize")
_UPDATE = symbol("update-instance-for-different-class")
_Initargs = dict[Symbol, LispValue]


def _layout(class_: Symbol | Class) -> tuple[Layout, list[NativeClass]]:
    """A class that can have instances, and its native parents."""
    layout = defined_types().layout(class_.name if isinstance(class_, Class) else class_)
    natives = [name for name in layout.natives if name.name != "STANDARD-OBJECT"]
    for name in natives:
        if name.name not in NATIVE_CLASSES:
            raise LispError(f"a {name} is made by its own commands, and not as an instance")
    return layout, [NATIVE_CLASSES[name.name] for name in natives]


def _flat(initargs: _Initargs) -> list[LispValue]:
    return [each for pair in initargs.items() for each in pair]


def _check_initargs(
    caller: str, given: tuple[Any, ...], value: LispValue, *calls: tuple[Any, ...]
) -> None:
    """A keyword must fill a slot, or be taken by a method of one of the calls."""
    layout, natives = _layout(type_of(value))
    known = [key for slot in layout.slots.values() for key in slot.initargs]
    known += sorted({key for native in natives for key in native.initargs}, key=repr)
    for name, *arguments in (*calls, (_SHARED, value, T)):
        for method in methods_for(name, *arguments):
            if method.lambda_list and method.lambda_list.takes_any_key:
                return
            known += method.lambda_list.keys if method.lambda_list else ()
    keyword_arguments(f"{caller} of {layout.name}", given, known)


def _adopt(value: LispValue, layout: Layout, natives: list[NativeClass]) -> None:
    for name, native in zip(layout.natives, natives):
        if not native.adopt(value):
            raise LispError(
                f"{brief(value)} cannot become a {layout.name}, as it is no {name}; "
                "make a new object of that class"
            )


@builtin("make-instance")
def make_instance(class_: Symbol | Class, *initargs: Any) -> Any:
    layout, natives = _layout(class_)
    given = keyword_arguments("MAKE-INSTANCE", initargs, None)
    given |= {key: default() for key, default in layout.defaults.items() if key not in given}
    value = instance = Instance(layout)
    if natives:
        richest = max(natives, key=lambda native: len(native.initargs))
        value = richest.make({key: given[key] for key in given if key in richest.initargs})
        _adopt(value, layout, natives)
        defined_types().extended[id(value)] = value, instance
        _set_native_slots(value, natives, {k: given[k] for k in given.keys() - richest.initargs})
    _check_initargs("MAKE-INSTANCE", initargs, value, (_INITIALIZE, value))
    function_named(_INITIALIZE)(value, *_flat(given))
    return value


def _set_native_slots(value: LispValue, natives: list[NativeClass], given: _Initargs) -> None:
    for key, setting in given.items():
        if any(key in native.initargs for native in natives):
            set_slot_value(setting, value, symbol(key.name))


def _required_instance(value: LispValue) -> Instance:
    if (instance := instance_of(value)) is None:
        raise wrong_type(value, "an instance of a class of DEFCLASS")
    return instance


@builtin("shared-initialize")
def shared_initialize(instance: Any, slots: Any, *initargs: Any) -> Any:
    own = _required_instance(instance)
    given = keyword_arguments("SHARED-INITIALIZE", initargs, None)
    for name, slot in own.layout.slots.items():
        for key in [key for key in given if key in slot.initargs][:1]:
            own.holder(name)[name] = given[key]
    own.fill([name for name in own.layout.slots if slots is T or name in items(slots)])
    return instance


@builtin("initialize-instance")
def initialize_instance(instance: Any, *initargs: Any) -> Any:
    function_named(_SHARED)(instance, T, *initargs)
    return instance


@builtin("reinitialize-instance")
def reinitialize_instance(instance: Any, *initargs: Any) -> Any:
    _, natives = _layout(_required_instance(instance).layout.name)
    _check_initargs("REINITIALIZE-INSTANCE", initargs, instance, (_REINITIALIZE, instance))
    _set_native_slots(instance, natives, keyword_arguments("", initargs, None))
    function_named(_SHARED)(instance, None, *initargs)
    return instance


@builtin("change-class")
def change_class(instance: Any, class_: Symbol | Class, *initargs: Any) -> Any:
    layout, natives = _layout(class_)
    given = keyword_arguments("CHANGE-CLASS", initargs, None)
    if type(instance) is not Instance and not natives:
        raise LispError(
            f"{brief(instance)} cannot become a {layout.name}, "
            f"which does not inherit from {type_of(instance)}"
        )
    _adopt(instance, layout, natives)
    types = defined_types()
    was_extended = id(instance) in types.extended
    own = instance_of(instance) or Instance(types.layout(type_of(instance)))
    previous = Instance(own.layout)
    previous.slots = dict(own.slots)
    if own is not instance:
        types.extended[id(instance)] = instance, own
    own.convert(layout)
    try:
        _check_initargs("CHANGE-CLASS", initargs, instance, (_UPDATE, previous, instance))
        _set_native_slots(instance, natives, given)
    except BaseException:
        own.layout, own.slots = previous.layout, previous.slots
        if not was_extended:
            types.extended.pop(id(instance), None)
        raise
    function_named(_UPDATE)(previous, instance, *initargs)
    return instance


@builtin("update-instance-for-different-class")
def update_instance(previous: Instance, current: Any, *initargs: Any) -> Any:
    slots = _required_instance(current).layout.slots
    added = [name for name in slots if name not in previous.layout.slots]
    return function_named(_SHARED)(current, make_list(added), *initargs)


@builtin("print-object")
def print_object(value: Any, stream: Output) -> Any:
    printer = Printer(escape=PRINT_ESCAPE.value is not None)
    stream.write(printer.plain_text(value))
    return value


def _text_by_method(value: LispValue, printer: Printer) -> str | None:
    if type(value) is not Structure and not is_standard_object(value):
        return None
    stream = StringOutput()
    if not methods_for(PRINT_OBJECT, value, stream):
        return None
    before, PRINT_ESCAPE.value = PRINT_ESCAPE.value, T if printer.escape else None
    try:
        PRINT_OBJECT.function(value, stream)
    finally:
        PRINT_ESCAPE.value = before
    return stream.take()


Printer.by_method = _text_by_method
