"""The slots of instances, structures, conditions and the library's objects."""

from collections.abc import Callable
from typing import Any

from ...names.declarations import OPERATORS, builtin, function_named, macro, setter
from ...text.printer import brief
from ...values.data import (
    Cons,
    LispValue,
    Structure,
    Symbol,
    call,
    form,
    gensym,
    quoted,
    symbol,
)
from ...values.errors import LispError, MissingName, is_catchable
from ..conditions import error_
from ..hierarchy import Instance, Slots, instance_of
from ..types import class_of, is_standard_object, type_of
from .natives import NATIVE_SLOTS, NativeSlot

SLOT_UNBOUND = symbol("slot-unbound")


def _holder(value: LispValue, slot: Symbol) -> Slots | None:
    """Where the slot is kept, unless it is native or missing."""
    if type(value) is Structure:
        return value.slots if slot in value.slots else None
    instance = instance_of(value)
    return instance.holder(slot) if instance and slot in instance.layout.slots else None


def _command(name: str) -> Callable[..., LispValue] | None:
    declaration = OPERATORS.get(name)
    return declaration.function if declaration and declaration.kind == "function" else None


def _reader(value: LispValue, slot: Symbol) -> Callable[..., LispValue] | None:
    """Kenzo's objects have a slot for each command that reads a part of them, such as EFHM."""
    if type(value) in (Structure, Instance) or slot.name not in OPERATORS:
        return None
    return _command(slot.name) if OPERATORS[slot.name].topic else None


def _native(value: LispValue, slot: Symbol) -> NativeSlot:
    known = None if type(value) in (Structure, Instance) else NATIVE_SLOTS.get(slot.name)
    if known is None and _reader(value, slot) is None:
        raise _missing(value, slot)
    return known or NativeSlot()


def _missing(value: LispValue, slot: Symbol) -> LispError:
    if type(value) is Structure or is_standard_object(value):
        return LispError(f"a {type_of(value)} has no slot {slot}")
    message = f"{brief(value)} has no slot {slot}: it is neither an instance nor a structure"
    return MissingName(repr(slot), message, "TYPE-ERROR")


def _fixed(value: LispValue, slot: Symbol) -> LispError:
    return LispError(f"the slot {slot} of {brief(value)} is fixed when the object is made")


@builtin("slot-value")
def slot_value(instance: Any, slot: Symbol) -> Any:
    holder = _holder(instance, slot)
    if holder is None:
        if (read := _reader(instance, slot)) is None:
            raise _missing(instance, slot)
        return read(instance)
    if slot in holder:
        return holder[slot]
    return call(function_named(SLOT_UNBOUND), class_of(instance), instance, slot)


@setter("slot-value")
def set_slot_value(value: Any, instance: Any, slot: Symbol) -> Any:
    if (holder := _holder(instance, slot)) is not None:
        holder[slot] = value
    elif write := _native(instance, slot).write:
        write(instance, value)
    elif store := _command(f"(SETF {slot.name})"):
        store(value, instance)
    else:
        raise _fixed(instance, slot)
    return value


@builtin("slot-boundp")
def slot_boundp(instance: Any, slot: Symbol) -> bool:
    if (holder := _holder(instance, slot)) is not None:
        return slot in holder
    is_bound = _native(instance, slot).is_bound
    return is_bound(instance) if is_bound else _succeeds(_reader(instance, slot), instance)


def _succeeds(read: LispValue, instance: LispValue) -> bool:
    try:
        read(instance)
    except Exception as error:
        if is_catchable(error):
            return False
        raise
    return True


@builtin("slot-exists-p")
def slot_exists_p(instance: Any, slot: Symbol) -> bool:
    if _holder(instance, slot) is not None:
        return True
    if _reader(instance, slot) is None:
        return False
    # A slot that is filled on first use is not read, which might take long.
    return _succeeds(_native(instance, slot).is_bound or _reader(instance, slot), instance)


@builtin("slot-makunbound")
def slot_makunbound(instance: Any, slot: Symbol) -> Any:
    if (holder := _holder(instance, slot)) is None:
        if (unbind := _native(instance, slot).unbind) is None:
            raise _fixed(instance, slot)
        unbind(instance)
    elif type(instance) is Structure:
        raise LispError(f"the slot {slot} of a structure cannot be unbound")
    else:
        holder.pop(slot, None)
    return instance


@builtin("slot-unbound")
def slot_unbound(class_: Any, instance: Any, slot: Symbol) -> None:
    text = f"the slot {slot} of {brief(instance)} is unbound".replace("~", "~~")
    initargs = {":name": slot, ":instance": instance, ":format-control": text}
    error_(symbol("unbound-slot"), *[x for k, v in initargs.items() for x in (symbol(k), v)])


@macro("with-slots")
def with_slots(slots: list[Symbol | tuple[Symbol, Symbol]], instance: Any, *body: Any) -> Any:
    holder = gensym()
    pairs = [each if isinstance(each, tuple) else (each, each) for each in slots]
    names = [[name, form("slot-value", holder, quoted(slot))] for name, slot in pairs]
    return form("let", [[holder, instance]], form("symbol-macrolet", names, *body))


@macro("with-accessors")
def with_accessors(accessors: list[tuple[Symbol, Symbol]], instance: Any, *body: Any) -> Any:
    holder = gensym()
    names = [[name, Cons(accessor, Cons(holder, None))] for name, accessor in accessors]
    return form("let", [[holder, instance]], form("symbol-macrolet", names, *body))
