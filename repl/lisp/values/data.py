"""Lisp values as Python values.

NIL is None. Integers, ratios, double floats, strings and functions are Python's own. Conses,
arrays and structures compare and hash by content in Python, so they serve as generators of a
complex; Lisp's own predicates are in `equality`.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, ClassVar, TypeAlias

from .errors import LispError

# Any object of the library may be a value, so these name a role and do not narrow the type.
LispValue: TypeAlias = Any  # what a script can hold: NIL is None, and a list is a chain of conses
Form: TypeAlias = Any  # a value that is taken as code

# The lack of a value: of an unbound variable, or of an argument that was not given.
MISSING: Any = type("Missing", (), {})()


class Symbol:
    """A name with its global meanings. There is one package, besides that of the keywords."""

    __slots__ = (
        "constant",
        "expansion",
        "function",
        "is_interned",
        "is_keyword",
        "macro",
        "name",
        "properties",
        "special",
        "value",
    )

    def __init__(self, name: str, is_keyword: bool = False, is_interned: bool = False) -> None:
        self.name = name
        self.is_keyword = is_keyword
        self.is_interned = is_interned
        self.forget()

    def forget(self) -> None:
        """Drop every definition."""
        self.value: LispValue = self if self.is_keyword else MISSING
        self.constant = self.is_keyword
        self.special = False
        self.function: LispValue = None
        self.macro: Callable[[Form], Form] | None = None
        self.expansion: Form = MISSING  # of a symbol macro
        self.properties: LispValue = None

    def meanings(self) -> tuple[Any, ...] | None:
        """Every definition, for `restore`; None if there is none."""
        is_unbound = self.is_keyword or self.value is MISSING
        own = self.function, self.macro, self.properties, self.special
        if is_unbound and self.expansion is MISSING and not any(own):
            return None
        return *own, self.expansion, self.constant, self.value

    def restore(self, meanings: tuple[Any, ...]) -> None:
        self.function, self.macro, self.properties, self.special, *others = meanings
        self.expansion, self.constant, self.value = others

    def __repr__(self) -> str:
        return f":{self.name}" if self.is_keyword else self.name


SYMBOLS: dict[str, Symbol] = {}
KEYWORDS: dict[str, Symbol] = {}
NEW_SYMBOL_HOOKS: list[Callable[[str], None]] = []  # may give a new name its declared value
_serial_numbers = count(1)


def intern(name: str) -> Symbol:
    """The symbol with exactly this name, which must not be NIL."""
    found = SYMBOLS.get(name)
    if found is None:
        for hook in NEW_SYMBOL_HOOKS:
            hook(name)
        found = SYMBOLS.setdefault(name, Symbol(name, is_interned=True))
    return found


def intern_keyword(name: str) -> Symbol:
    """The keyword with exactly this name."""
    found = KEYWORDS.get(name)
    if found is None:
        found = KEYWORDS[name] = Symbol(name, is_keyword=True, is_interned=True)
    return found


def symbol(name: str) -> Symbol:
    """The symbol that `name` reads as: `symbol("car")` is CAR, and `symbol(":less")` is :LESS."""
    name = name.upper()
    return intern_keyword(name[1:]) if name.startswith(":") else intern(name)


def gensym(prefix: str = "G") -> Symbol:
    return Symbol(f"{prefix}{next(_serial_numbers)}")


T = symbol("t")
QUOTE = symbol("quote")
FUNCTION = symbol("function")
LAMBDA = symbol("lambda")
QUASIQUOTE = symbol("quasiquote")
UNQUOTE = symbol("unquote")
UNQUOTE_SPLICING = symbol("unquote-splicing")


_brief: Callable[[LispValue], str] = object.__repr__


def shown_in_messages_by(brief: Callable[[LispValue], str]) -> Callable[[LispValue], str]:
    """Register how a message shows a value. The printer, which is built on this module, does so."""
    global _brief
    _brief = brief
    return brief


class Cons:
    """A pair. Iterating over it gives the elements of the list that it starts."""

    __slots__ = ("car", "cdr")

    def __init__(self, car: LispValue, cdr: LispValue) -> None:
        self.car = car
        self.cdr = cdr

    def __iter__(self) -> Iterator[LispValue]:
        return iter(items(self))

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is Cons and split(self) == split(other))

    def __hash__(self) -> int:
        elements, tail = split(self)
        return hash((*elements, tail))

    def __repr__(self) -> str:
        return _brief(self)  # the library's messages name generators by their repr


_LONG_LIST = 100_000


def _refuse_circle(start: LispValue) -> None:
    slow = fast = start
    while type(fast) is Cons and type(fast.cdr) is Cons:
        slow, fast = slow.cdr, fast.cdr.cdr
        if slow is fast:
            raise LispError("the list is circular", "TYPE-ERROR")


def split(value: LispValue) -> tuple[list[LispValue], LispValue]:
    """The elements of a list, and the atom that ends it."""
    elements = []
    while type(value) is Cons:
        elements.append(value.car)
        value = value.cdr
        if len(elements) == _LONG_LIST:
            _refuse_circle(value)
    return elements, value


def wrong_type(value: LispValue, description: str) -> LispError:
    return LispError(f"{_brief(value)} is not {description}", "TYPE-ERROR")


def items(value: LispValue) -> list[LispValue]:
    """The elements of a proper list."""
    elements, tail = split(value)
    if tail is not None:
        raise wrong_type(value, "a proper list" if elements else "a list")
    return elements


def make_list(elements: Iterable[LispValue], tail: LispValue = None) -> LispValue:
    """The Lisp list of the elements, ending in `tail`."""
    for element in reversed(elements if type(elements) is list else list(elements)):
        tail = Cons(element, tail)
    return tail


def form(operator: str, *arguments: Form) -> Form:
    """The code `(operator argument ...)`. Python lists among the arguments become Lisp lists."""
    return Cons(symbol(operator), _code(list(arguments)))


def _code(value: Form) -> Form:
    return make_list([_code(element) for element in value]) if type(value) is list else value


def quoted(value: LispValue) -> Cons:
    return Cons(QUOTE, Cons(value, None))


def is_form(value: Form, operator: Symbol) -> bool:
    """Whether the value is a list that starts with the operator."""
    return type(value) is Cons and value.car is operator


class Char:
    """A character. Equal characters are one object."""

    __slots__ = ("text",)
    _known: ClassVar[dict[str, "Char"]] = {}
    text: str

    def __new__(cls, text: str) -> "Char":
        found = cls._known.get(text)
        if found is None:
            found = cls._known[text] = super().__new__(cls)
            found.text = text
        return found

    def __repr__(self) -> str:
        return f"#\\{self.text}"


CHARACTER_NAMES = {
    " ": "Space",
    "\n": "Newline",
    "\t": "Tab",
    "\r": "Return",
    "\f": "Page",
    "\b": "Backspace",
    "\x7f": "Rubout",
    "\x1b": "Escape",
    "\0": "Nul",
}


class Array:
    """An array with its elements in row-major order. One of characters is a mutable string."""

    __slots__ = ("data", "dimensions", "fill_pointer", "is_string")

    def __init__(self, data: list[LispValue], dimensions: tuple[int, ...] | None = None) -> None:
        self.data = data
        self.dimensions = (len(data),) if dimensions is None else dimensions
        self.fill_pointer: int | None = None
        self.is_string = False

    def active(self) -> list[LispValue]:
        """A copy of the elements before the fill pointer."""
        return self.data[: self.fill_pointer]

    def nested(self) -> LispValue:
        """The elements as nested Python lists."""
        if len(self.dimensions) == 1:
            return self.active()

        def part(axis: int, index: int) -> LispValue:
            if axis == len(self.dimensions):
                return self.data[index]
            size = self.dimensions[axis]
            return [part(axis + 1, index * size + offset) for offset in range(size)]

        return part(0, 0)

    def __eq__(self, other: object) -> bool:
        return type(other) is Array and self.nested() == other.nested()

    def __hash__(self) -> int:
        return hash(tuple(self.active()))

    __repr__: Any = Cons.__repr__


def is_vector(value: LispValue) -> bool:
    return type(value) is Array and len(value.dimensions) == 1


def string_text(value: LispValue) -> str | None:
    """The text of a string of either kind, or None for anything else."""
    if type(value) is str:
        return value
    if type(value) is Array and value.is_string:
        return "".join([character.text for character in value.active()])
    return None


class HashTable:
    """A table from `key_of(key)` to the pair of key and value."""

    __slots__ = ("entries", "key_of", "test")

    def __init__(self, test: Symbol, key_of: Callable[[LispValue], LispValue]) -> None:
        self.test = test
        self.key_of = key_of
        self.entries: dict[LispValue, tuple[LispValue, LispValue]] = {}


class StructureType:
    """What `defstruct` or `define-condition` defines. Slots map names to their default's maker."""

    def __init__(
        self, name: Symbol, parents: Iterable["StructureType"] = (), is_condition: bool = False
    ) -> None:
        self.name = name
        self.is_condition = is_condition
        self.parents = list(parents)
        self.ancestors = {name}
        self.slots: dict[Symbol, Callable[[], LispValue]] = {}
        self.initargs: dict[Symbol, Symbol] = {}
        self.show: Callable[[Structure], str] | None = None
        for parent in self.parents:
            self.ancestors |= parent.ancestors
            self.slots |= parent.slots
            self.initargs |= parent.initargs
            self.show = self.show or parent.show


class Structure:
    """An instance of a structure type or of a condition type."""

    __slots__ = ("slots", "type")

    def __init__(self, kind: StructureType, slots: dict[Symbol, LispValue]) -> None:
        self.type = kind
        self.slots = slots

    def __eq__(self, other: object) -> bool:
        return type(other) is Structure and self.type is other.type and self.slots == other.slots

    def __hash__(self) -> int:
        return hash(tuple(self.slots.values()))

    __repr__: Any = Cons.__repr__


class Values:
    """Several results, or none. Callers that want one result take `first`."""

    __slots__ = ("all", "first")

    def __init__(self, *values: LispValue) -> None:
        self.all = values
        self.first = values[0] if values else None


def all_values(result: LispValue) -> tuple[LispValue, ...]:
    return result.all if type(result) is Values else (result,)


def call(function: Callable[..., LispValue], *arguments: LispValue) -> LispValue:
    """The first value of a Lisp function on Lisp values."""
    result = function(*arguments)
    return result.first if type(result) is Values else result
