"""The binding of variables, lexical or dynamic, as every binding form does it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..text.printer import brief
from ..values.data import Form, LispValue, Symbol, is_form, items, symbol
from ..values.errors import syntax_error
from .forms import compile_body
from .scope import DYNAMIC, Code, Frame, Scope, Slot, sequence

_DECLARE = symbol("declare")
_SPECIAL = symbol("special")


class Body(NamedTuple):
    forms: Sequence[Form]
    declarations: list[Form]
    documentation: str | None


def parse_body(forms: Sequence[Form]) -> Body:
    """The forms of a body, apart from the declarations and the documentation before them."""
    declarations, documentation, start = [], None, 0
    for start, form in enumerate([*forms, None]):
        if is_form(form, _DECLARE):
            declarations.append(form)
        elif type(form) is str and documentation is None and start + 1 < len(forms):
            documentation = form
        else:
            break
    return Body(forms[start:], declarations, documentation)


def special_names(specifiers: Sequence[Form]) -> list[Symbol]:
    """The variables that the specifiers of a declaration make dynamic."""
    specials = [items(each.cdr) for each in specifiers if is_form(each, _SPECIAL)]
    return [variable_name(name) for names in specials for name in names]


def variable_name(name: Form) -> Symbol:
    if type(name) is not Symbol:
        raise syntax_error(f"{brief(name)} cannot be the name of a variable")
    if name.constant:
        raise syntax_error(f"{name} is a constant, so it cannot be bound or set")
    return name


class Bindings:
    """The variables of one form, in order. `scope` has those bound so far in sight."""

    def __init__(self, scope: Scope, body: Sequence[Form], is_function: bool = False) -> None:
        self._body = parse_body(body)
        self._specials = [
            name for each in self._body.declarations for name in special_names(items(each.cdr))
        ]
        self._makes_frame = scope.repeats == "loop with closures" and not is_function
        self.scope = scope.in_new_frame() if self._makes_frame or is_function else scope
        self._steps: list[Code | tuple[Symbol, int]] = []

    def allocate(self, count: int = 1) -> int:
        return self.scope.layout.allocate(count)

    def run(self, step: Code) -> None:
        """Add a step that fills slots."""
        self._steps.append(step)

    def store(self, value: Code, place: int | None = None) -> int:
        """Add a step that puts a value in a slot, by default a new one."""
        place = self.allocate() if place is None else place
        self.run(self.scope.assign(self.slot(place), value))
        return place

    def slot(self, place: int) -> Slot:
        return Slot(self.scope.layout.depth, place)

    def bind(self, name: Form, place: int) -> None:
        """From here on, the variable has the value in that slot."""
        meaning: Any = self.slot(place)
        if variable_name(name).special or name in self._specials:
            meaning = DYNAMIC
            self._steps.append((name, place))
        self.scope = self.scope.define("variable", name, meaning)

    def body_scope(self) -> Scope:
        scope = self.scope
        for name in self._specials:
            scope = scope.define("variable", name, DYNAMIC)
        return scope

    @property
    def forms(self) -> Sequence[Any]:
        return self._body.forms

    def around_body(self, many: bool) -> Code:
        """The code of the whole form."""
        return self.around(compile_body(self.forms, self.body_scope(), many))

    def around(self, body: Code) -> Code:
        codes = [body]
        for step in reversed(self._steps):
            if isinstance(step, tuple):
                codes = [_dynamically(*step, sequence(codes))]
            else:
                codes.insert(0, step)
        code = sequence(codes)
        if not self._makes_frame:
            return code
        slots = (None,) * (self.scope.layout.size - 1)
        return lambda frame: code([frame, *slots])


def _dynamically(name: Symbol, place: int, body: Code) -> Code:
    def run(frame: Frame) -> LispValue:
        previous = name.value
        try:
            name.value = frame[place]
            return body(frame)
        finally:
            name.value = previous

    return run
