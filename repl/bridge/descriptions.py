"""What `describe` says about a value, and what a script has defined."""

from collections.abc import Iterator
from contextlib import suppress
from textwrap import fill
from types import FunctionType
from typing import Any

from kenzopy import budget
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.errors import KenzopyError

from ..lisp.builtins.definitions import Documentation
from ..lisp.builtins.hierarchy import Class, defined_types, instance_of
from ..lisp.builtins.types import is_standard_object, type_of
from ..lisp.names.conversions import ANYTHING
from ..lisp.names.declarations import OPERATORS, VARIABLES, declaration_of
from ..lisp.values.data import SYMBOLS, Structure, StructureType
from . import manual
from .catalogue import catalogue, is_numbered
from .declare import MISSING, TYPES, Array, Cons, Symbol, brief, items, prin1_text, session
from .topics import is_inner

_Row = tuple[str, str]
_WIDTH = 88
_SHOWN_DEGREES = 6
_MANY_GENERATORS = 20_000
_PARTS = {
    "CHAIN-COMPLEX": "dffr",
    "SIMPLICIAL-SET": "bspn",
    "SIMPLICIAL-GROUP": "grml grin",
    "MORPHISM": "sorc trgt degr",
    "REDUCTION": "tcc bcc f g h",
    "HOMOTOPY-EQUIVALENCE": "lbcc tcc rbcc lrdct rrdct",
}


def _sizes(complex: ChainComplex) -> str:
    """The numbers of generators, as far as they can be counted in a moment."""
    if hasattr(complex, "pixels"):
        return f"{' x '.join(map(str, complex.pixels.shape))} pixels"
    if not complex.is_effective:
        return "no finite basis: it is locally effective"
    known, counts = complex.degrees, []
    degrees = range(_SHOWN_DEGREES) if known is None else known[:_SHOWN_DEGREES]
    with suppress(KenzopyError), budget.limits(2):
        for degree in degrees:
            counts.append(len(complex.basis(degree)))
            if counts[-1] > _MANY_GENERATORS:
                break
    if not counts:
        return "not counted" if degrees else "no generators"
    more = " ..." * (known is None or len(counts) < len(known))
    return f"{' / '.join(map(str, counts))}{more} generators, from degree {degrees[0]} on"


def _parts(value: Any) -> Iterator[_Row]:
    yield "Origin", brief(catalogue().origin_of(value))
    if isinstance(value, ChainComplex):
        yield "Size", _sizes(value)
        is_known = value.knows_effective_homology
        yield "efhm", brief(OPERATORS["EFHM"].function(value)) if is_known else "not asked for yet"
    for kind, names in _PARTS.items():
        for name in names.split() if TYPES[kind](value) else ():
            with suppress(KenzopyError):
                yield name, brief(OPERATORS[name.upper()].function(value))


def _commands(value: Any) -> list[str]:
    """The everyday commands whose first argument the value can be."""
    names = []
    for topic, declarations in manual.topics().items():
        for each in () if is_inner(topic) else declarations:
            first = each.signature.positional[:1] if each.kind == "function" else []
            with suppress(KenzopyError):
                conversion = first[0].conversion if first else ANYTHING
                is_general = conversion is ANYTHING or conversion.convert(object()) is not MISSING
                if not is_general and conversion.convert(value) is not MISSING:
                    names.append(each.name)
    return sorted(names)


def _meanings(name: Symbol) -> Iterator[_Row]:
    if name.value is not MISSING and not name.is_keyword:
        yield "Value", brief(name.value)
    if name in session().state(Documentation):
        yield "Call", session().state(Documentation).usage(name)
    elif declaration := declaration_of(name):
        yield "Call", manual.usage(declaration)
    if generic := getattr(name.function, "generic", None):
        yield from (("Method", brief(method)) for method in generic.methods)
    if type(definition := defined_types().get(name)) is Class:
        yield from _rows(definition)


def _rows(value: Any) -> Iterator[_Row]:
    if type(value) is Symbol:
        yield from _meanings(value)
    elif type(value) is FunctionType and value.__name__ in SYMBOLS:
        yield from _meanings(SYMBOLS[value.__name__])
    elif type(value) is Class:
        yield "Parents", brief(list(value.parents))
        yield "Slots", " ".join(map(repr, value.slots))
    elif type(value) is Array:
        yield "Size", " x ".join(map(str, value.dimensions))
    elif type(value) is Cons:
        with suppress(KenzopyError):
            yield "Length", str(len(items(value)))
    elif type(value) is Structure:
        yield from ((slot.name.lower(), brief(each)) for slot, each in value.slots.items())
    elif is_numbered(value):
        yield from _parts(value)
    if instance := instance_of(value):
        for slot in instance.layout.slots:
            held = instance.holder(slot)
            yield slot.name.lower(), brief(held[slot]) if slot in held else "unbound"
    if is_standard_object(value) and (commands := _commands(value)):
        yield "Commands", " ".join(commands)


def description(value: Any) -> str:
    lines = [prin1_text(value)]
    for title, text in ("Type", repr(type_of(value))), *_rows(value):
        start = f"  {title + ':':9} "
        indent = " " * len(start)
        lines.append(fill(start + text, _WIDTH, subsequent_indent=indent, break_on_hyphens=False))
    return "\n".join(lines)


def definitions() -> Iterator[str]:
    """A line for each variable, function, macro and type of the script."""
    for name, each in sorted(SYMBOLS.items()):
        if each.value is not MISSING and each.value is not each and name not in VARIABLES:
            yield f"variable  {name.lower()} = {brief(each.value)}"
    usages = session().state(Documentation)
    for name, each in sorted(SYMBOLS.items()):
        if (each.function or each.macro) and not declaration_of(each) and name[0] != "(":
            call = usages.usage(each) if each in usages else name.lower()
            yield f"{'macro' if each.macro else 'function':9} {call}"
    for each, definition in defined_types().items():
        kind = "class" if type(definition) is Class else "type"
        if type(definition) is StructureType:
            kind = "condition" if definition.is_condition else "structure"
        yield f"{kind:9} {each.name.lower()}"
