"""`defstruct`, and access to slots."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..compiler.forms import compile_form, evaluate
from ..compiler.scope import Code, Frame, Scope
from ..names.declarations import builtin, function_named, special_form
from ..names.signatures import keyword_arguments, lisp_function
from ..session import session
from ..text.printer import brief
from ..text.streams import StringOutput
from ..values.data import (
    Array,
    Cons,
    Structure,
    StructureType,
    Symbol,
    call,
    form,
    intern,
    intern_keyword,
    items,
    make_list,
    quoted,
    symbol,
    wrong_type,
)
from ..values.errors import syntax_error
from .hierarchy import DefinedTypes
from .sequences import elt, set_elt

_OPTIONS = ":CONC-NAME :CONSTRUCTOR :COPIER :PREDICATE :INCLUDE :PRINT-FUNCTION :PRINT-OBJECT :TYPE"


def define_function(name: str, function: Callable[..., Any]) -> None:
    holder = intern(name)
    holder.function, holder.macro = lisp_function(function, name), None


def define_accessor(name: str, kind: StructureType, slot: Symbol) -> None:
    def slots_of(instance: Any) -> dict[Symbol, Any]:
        if type(instance) is not Structure or kind.name not in instance.type.ancestors:
            raise wrong_type(instance, f"a {kind.name}, as {name} needs")
        return instance.slots

    def write(value: Any, instance: Any) -> Any:
        slots_of(instance)[slot] = value
        return value

    define_function(name, lambda instance: slots_of(instance)[slot])
    define_function(f"(SETF {name})", write)


def instantiate(kind: StructureType, arguments: Any, caller: str) -> Structure:
    """An instance from keywords and values. The other slots get their defaults."""
    given = keyword_arguments(caller, arguments, kind.initargs)
    values = {kind.initargs[key]: value for key, value in given.items() if key in kind.initargs}
    slots = {slot: values[slot] if slot in values else make() for slot, make in kind.slots.items()}
    return Structure(kind, slots)


def structure_type(name: Any) -> StructureType:
    kind = session().state(DefinedTypes).get(name)
    if type(kind) is not StructureType:
        raise wrong_type(name, "the name of a structure")
    return kind


def printing_with(function: Any, *extra: Any) -> Callable[..., str]:
    """The text of an instance, from a Lisp function that prints it on a stream."""

    def show(*instance: Structure) -> str:
        stream = StringOutput()
        evaluate(form("funcall", *map(quoted, (function, *instance, stream, *extra))))
        return stream.take()

    return show


def _as_list(value: Any) -> list[Any]:
    return items(value) if type(value) is Cons else [value]


class _Definition:
    """The parts of a `defstruct` form."""

    def __init__(self, header: Any, slots: tuple[Any, ...]) -> None:
        self.name, *options = _as_list(header)
        self.slots = [_as_list(slot) for slot in slots if type(slot) is not str]
        self.options = [(repr(key), arguments) for key, *arguments in map(_as_list, options)]
        for key, _ in self.options:
            if key not in _OPTIONS.split():
                raise syntax_error(f"DEFSTRUCT has no option {key} in kenzopy")
        self.parent, *overrides = self.option(":INCLUDE") or [None]
        self.slots[:0] = map(_as_list, overrides)
        for name in (self.name, *[slot[0] for slot in self.slots]):
            if type(name) is not Symbol:
                raise syntax_error(f"{brief(name)} cannot be the name of a structure or a slot")

    def option(self, key: str) -> list[Any] | None:
        return next((arguments for other, arguments in self.options if other == key), None)

    def named(self, key: str, default: str) -> str:
        """The name that an option gives to a function; empty if it says NIL."""
        arguments = self.option(key)
        if not arguments:
            return "" if arguments is not None and key == ":CONC-NAME" else default
        return "" if arguments[0] is None else getattr(arguments[0], "name", str(arguments[0]))


@special_form("defstruct")
def defstruct(scope: Scope, many: bool, header: Any, *slots: Any) -> Code:
    definition = _Definition(header, slots)
    defaults = {
        slot[0]: compile_form(form("lambda", None, form("values", *slot[1:2])), scope)
        for slot in definition.slots
    }

    def define(frame: Frame) -> Symbol:
        parent = definition.parent
        kind = StructureType(definition.name, [] if parent is None else [structure_type(parent)])
        for slot, close in defaults.items():
            kind.slots[slot] = partial(call, close(frame))
            kind.initargs[intern_keyword(slot.name)] = slot
        for key, extra in (":PRINT-FUNCTION", [0]), (":PRINT-OBJECT", []):
            for printer in definition.option(key) or ():
                function = printer if type(printer) is Symbol else evaluate(printer)
                kind.show = printing_with(function, *extra)
        session().state(DefinedTypes)[kind.name] = kind
        _define_functions(definition, kind)
        return kind.name

    return define


def _define_functions(definition: _Definition, kind: StructureType) -> None:
    name, representation = kind.name.name, definition.option(":TYPE")
    prefix = definition.named(":CONC-NAME", f"{name}-")
    for index, slot in enumerate(kind.slots):
        if representation:
            _define_element_accessor(prefix + slot.name, index)
        else:
            define_accessor(prefix + slot.name, kind, slot)

    def construct(*arguments: Any) -> Any:
        instance = instantiate(kind, arguments, f"MAKE-{name}")
        if not representation:
            return instance
        values = list(instance.slots.values())
        return make_list(values) if representation[0] is symbol("list") else Array(values)

    constructors = [arguments for key, arguments in definition.options if key == ":CONSTRUCTOR"]
    for arguments in constructors or [[]]:
        if len(arguments) > 1:
            evaluate(_positional_constructor(arguments[0], arguments[1], kind, construct))
        elif arguments != [None]:
            define_function(repr(arguments[0]) if arguments else f"MAKE-{name}", construct)
    if copier := definition.named(":COPIER", f"COPY-{name}"):
        intern(copier).function = function_named(
            symbol("copy-seq" if representation else "copy-structure")
        )
    if not representation and (predicate := definition.named(":PREDICATE", f"{name}-P")):
        define_function(predicate, lambda x: type(x) is Structure and kind.name in x.type.ancestors)


def _define_element_accessor(name: str, index: int) -> None:
    define_function(name, lambda instance: elt(instance, index))
    define_function(f"(SETF {name})", lambda value, instance: set_elt(value, instance, index))


def _positional_constructor(name: Any, parameters: Any, kind: StructureType, construct: Any) -> Any:
    """The `defun` of a constructor whose parameters are named after slots."""
    written, arguments, is_optional = [], [], False
    for parameter in items(parameters):
        variable = parameter.car if type(parameter) is Cons else parameter
        if repr(variable).startswith("&"):
            is_optional = repr(variable) in ("&OPTIONAL", "&KEY")
        elif variable in kind.slots:
            arguments += [intern_keyword(variable.name), variable]
            if is_optional and parameter is variable:
                parameter = [
                    variable,
                    form("funcall", quoted(lambda make=kind.slots[variable]: make())),
                ]
        written.append(parameter)
    return form("defun", name, written, form("funcall", quoted(construct), *arguments))


@builtin("%read-structure")
def read_structure(name: Any, *slots: Any) -> Structure:
    arguments = list(slots)
    arguments[::2] = [intern_keyword(getattr(key, "name", "")) for key in slots[::2]]
    return instantiate(structure_type(name), arguments, "#S")


@builtin("copy-structure")
def copy_structure(instance: Structure) -> Structure:
    return Structure(instance.type, dict(instance.slots))
