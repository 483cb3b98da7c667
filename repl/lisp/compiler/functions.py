"""Lambda lists, blocks, and the closures that `lambda`, `defun` and `defmacro` make."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..names.signatures import arity_error, keyword_arguments
from ..text.printer import brief
from ..values.backtraces import note_call
from ..values.data import (
    MISSING,
    Cons,
    Form,
    LispValue,
    Symbol,
    T,
    intern_keyword,
    items,
    make_list,
    split,
)
from ..values.errors import LispError, Transfer, syntax_error
from .bindings import Bindings, variable_name
from .forms import compile_body, compile_form
from .scope import Code, Frame, Scope

_SECTIONS = ("&WHOLE", "", "&OPTIONAL", "&REST", "&KEY", "&ALLOW-OTHER-KEYS", "&AUX")


class _Parameter(NamedTuple):
    """`target` is a variable, or a nested lambda list where destructuring is allowed."""

    target: Form
    default: Form = None
    supplied: Form = None


def _with_default(specifier: Form) -> _Parameter:
    parts = items(specifier) if type(specifier) is Cons else [specifier]
    if len(parts) > 3:
        raise syntax_error(f"{brief(specifier)} must be (name default supplied-p) at most")
    return _Parameter(*parts)


class LambdaList:
    """The parameters of a function, or with `destructures` of a macro or `destructuring-bind`."""

    def __init__(self, name: str, parameters: Form, destructures: bool = False) -> None:
        self.name = name
        self.parameters = parameters
        self.destructures = destructures
        sections = self._sections()
        self.whole = sections.get("&WHOLE", [])
        self.environment = sections.get("&ENVIRONMENT", [])
        self.required = sections[""]
        self.optional = [*map(_with_default, sections.get("&OPTIONAL", ()))]
        self.rest = sections.get("&REST", [])
        self.takes_keys = "&KEY" in sections
        self.takes_any_key = "&ALLOW-OTHER-KEYS" in sections
        self.keys: dict[Symbol, _Parameter] = {}
        for parameter in map(_with_default, sections.get("&KEY", ())):
            if type(parameter.target) is Cons:
                key, target, _ = _with_default(parameter.target)
                self.keys[key] = parameter._replace(target=target)
            else:
                self.keys[intern_keyword(variable_name(parameter.target).name)] = parameter
        self.auxiliary = [*map(_with_default, sections.get("&AUX", ()))]
        self.is_simple = sections.keys() <= {"", "&AUX"}

    def _sections(self) -> dict[str, list[Any]]:
        elements, tail = split(self.parameters)
        sections: dict[str, list[Any]] = {"": []}
        section, remaining = "", iter(elements)
        for element in remaining:
            word = element.name.replace("&BODY", "&REST") if type(element) is Symbol else ""
            if word in ("&WHOLE", "&ENVIRONMENT") and self.destructures:
                sections[word] = [next(remaining, None)]
            elif word in _SECTIONS[_SECTIONS.index(section) + 1 :]:
                section = word
                sections[word] = []
            elif word.startswith("&"):
                raise syntax_error(f"{word} is out of place in {brief(self.parameters)}")
            else:
                sections[section].append(element)
        if tail is not None and self.destructures:
            sections.setdefault("&REST", []).append(tail)
        elif tail is not None or len(sections.get("&REST", [None])) != 1:
            raise syntax_error(f"{brief(self.parameters)} is not a list of parameters")
        return sections

    def wrong_count(self, arguments: Sequence[LispValue]) -> LispError:
        least = len(self.required)
        most = None if self.rest or self.takes_keys else least + len(self.optional)
        usage = brief(Cons(Symbol(self.name, is_interned=True), self.parameters)).lower()
        if self.name.startswith("("):
            usage = brief(self.parameters).lower()
        return arity_error(self.name, least, most, len(arguments), usage)

    def distribute(self, arguments: Sequence[LispValue], tail: LispValue = None) -> list[Any]:
        """A value for each slot of `bind`, or MISSING where a default is due."""
        fixed = len(self.required) + len(self.optional)
        values, others = list(arguments[:fixed]), arguments[fixed:]
        if len(values) < len(self.required) or (others and not self.rest and not self.takes_keys):
            raise self.wrong_count(arguments)
        values += [MISSING] * (fixed - len(values))
        if self.rest:
            values.append(make_list(others, tail))
        elif tail is not None:
            raise syntax_error(
                f"{brief(make_list(arguments, tail))} does not match {brief(self.parameters)}"
            )
        if self.takes_keys:
            given = keyword_arguments(self.name, others, None if self.takes_any_key else self.keys)
            values += [given.get(key, MISSING) for key in self.keys]
        return values

    def bind(self, bindings: Bindings, first: int) -> None:
        """Bind the parameters to the slots from `first` on, which `distribute` has filled."""
        parameters = [*self.required, *self.optional, *self.rest, *self.keys.values()]
        for place, parameter in enumerate(parameters, first):
            if type(parameter) is not _Parameter:
                self._bind_target(bindings, parameter, place)
                continue
            default = compile_form(parameter.default, bindings.scope)
            flag = bindings.allocate()
            bindings.run(_defaulting(place, flag, default))
            self._bind_target(bindings, parameter.target, place)
            if parameter.supplied is not None:
                bindings.bind(parameter.supplied, flag)
        for target, default, _ in [*self.auxiliary, *map(_Parameter, self.environment)]:
            bindings.bind(target, bindings.store(compile_form(default, bindings.scope)))

    def size(self) -> int:
        return len(self.required) + len(self.optional) + len(self.rest) + len(self.keys)

    def _bind_target(self, bindings: Bindings, target: Form, place: int) -> None:
        if self.destructures and (target is None or type(target) is Cons):
            LambdaList("(PATTERN)", target, destructures=True).destructure(bindings, place)
        else:
            bindings.bind(target, place)

    def destructure(self, bindings: Bindings, place: int, whole: int | None = None) -> None:
        """Bind the parameters to the parts of the list in a slot."""
        for target in self.whole:
            self._bind_target(bindings, target, place if whole is None else whole)
        first = bindings.allocate(self.size())
        slots = slice(first, first + self.size())

        def take_apart(frame: Frame) -> None:
            frame[slots] = self.distribute(*split(frame[place]))

        bindings.run(take_apart)
        self.bind(bindings, first)


def _defaulting(place: int, flag: int, default: Code) -> Code:
    def run(frame: Frame) -> None:
        frame[flag] = None if frame[place] is MISSING else T
        if frame[flag] is None:
            frame[place] = default(frame)

    return run


class Block:
    """A place to return to. It costs nothing at run time unless something returns to it."""

    def __init__(self, name: Form, scope: Scope, many: bool) -> None:
        self.name = name
        self.depth = scope.layout.depth
        self.many = many
        self.is_used = False

    def __str__(self) -> str:
        return f"the block {brief(self.name)}"


def compile_block(name: Form, forms: Sequence[Form], scope: Scope, many: bool) -> Code:
    block = Block(name, scope, many)
    body = compile_body(forms, scope.define("block", name, block), many)
    if not block.is_used:
        return body

    def run(frame: Frame) -> LispValue:
        try:
            return body(frame)
        except Transfer as transfer:
            if transfer.target is not block or transfer.frame is not frame:
                raise
            return transfer.value

    return run


def compile_function(
    name: str, parameters: Form, forms: Sequence[Form], scope: Scope, block: Form = MISSING
) -> Code:
    """Code that makes a closure, whose body is in a block if one is named."""
    lambda_list = LambdaList(name, parameters)
    bindings = Bindings(scope, forms, is_function=True)
    count = lambda_list.size()
    lambda_list.bind(bindings, bindings.allocate(count))
    if block is MISSING:
        body = bindings.around_body(many=True)
    else:
        body = bindings.around(compile_block(block, bindings.forms, bindings.body_scope(), True))
    others = (None,) * (bindings.scope.layout.size - 1 - count)
    plain = count if lambda_list.is_simple else -1

    def close(outer: Frame) -> Callable[..., Any]:
        def function(*arguments: LispValue) -> Any:
            try:
                if len(arguments) == plain:
                    return body([outer, *arguments, *others])
                return body([outer, *lambda_list.distribute(arguments), *others])
            except Exception as error:
                note_call(error, lambda_list.name, arguments, is_scripts=True)
                raise

        function.__name__ = name
        return function

    return close


def compile_macro(name: Symbol, parameters: Form, forms: Sequence[Form], scope: Scope) -> Code:
    """Code that makes a macro's function, from the whole form to its expansion."""
    bindings = Bindings(scope, forms, is_function=True)
    whole = bindings.allocate(2)
    LambdaList(name.name, parameters, destructures=True).destructure(bindings, whole + 1, whole)
    body = bindings.around(compile_block(name, bindings.forms, bindings.body_scope(), False))
    others = (None,) * (bindings.scope.layout.size - 3)
    return lambda outer: lambda form: body([outer, form, form.cdr, *others])
