"""A Python function's signature read as a Lisp lambda list, and the checked call that it gives.

Parameters with defaults are &optional, `*rest` is &rest, and keyword-only ones are &key. In a
name, `_` stands for `-`, a final `_star` for `*`, and a final `_` for nothing.
"""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, get_type_hints

from ..text.printer import brief
from ..values.backtraces import note_call
from ..values.data import MISSING, LispValue, Symbol, symbol
from ..values.errors import LispError, syntax_error
from .conversions import ANYTHING, Conversion, conversion_for, to_lisp

_TAKES_REST, _TAKES_OPTIONS = 0x04, 0x08  # flags of a code object; `inspect` is slow to import
_ALLOW_OTHER_KEYS = symbol(":allow-other-keys")


def arity_error(name: str, least: int, most: int | None, given: int, usage: str) -> LispError:
    if most is None:
        wanted = f"at least {least}"
    else:
        wanted = str(least) if least == most else f"{least} to {most}"
    plural = "" if wanted in ("1", "at least 1") else "s"
    return syntax_error(f"{name} takes {wanted} argument{plural}, not {given}: {usage}")


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message that offers the known names closest to a wrong one."""
    from difflib import get_close_matches

    close = get_close_matches(name[:100], sorted(known), n=3, cutoff=0.75)
    return f"; did you mean {' or '.join(close)}?" if close else ""


def keyword_arguments(
    name: str, arguments: Sequence[LispValue], known: Iterable[Symbol] | None
) -> dict[Symbol, Any]:
    """The first value of each keyword among the arguments. With `known`, others are refused."""
    given: dict[Symbol, Any] = {}
    for index in range(0, len(arguments), 2):
        key = arguments[index]
        if type(key) is not Symbol:
            hint = f"; it takes {' '.join(map(repr, known))}" if known else ""
            raise syntax_error(f"{name} expects a keyword where it got {brief(key)}{hint}")
        if index + 1 == len(arguments):
            raise syntax_error(f"{name} got no value for {key}")
        given.setdefault(key, arguments[index + 1])
    if given.pop(_ALLOW_OTHER_KEYS, None) is None and known is not None:
        for key in given:
            if key not in known:
                names = [repr(other) for other in known]
                hint = suggestion(repr(key), names) or f"; it takes {' '.join(names) or 'none'}"
                raise syntax_error(f"{name} has no keyword {key}{hint}")
    return given


class Parameter(NamedTuple):
    python_name: str
    conversion: Conversion
    default: Any

    @property
    def name(self) -> str:
        name = self.python_name
        name = name.removesuffix("_star") + "*" if name.endswith("_star") else name.strip("_")
        return name.replace("_", "-")


class Signature:
    """The lambda list of a Python function, without its first `skip` parameters."""

    def __init__(self, name: str, function: Any, skip: int = 0) -> None:
        self.name = name
        self.function = function
        described = function
        while hasattr(described, "__wrapped__"):
            described = described.__wrapped__
        code = described.__code__
        hints = function.__annotations__
        if any(type(hint) is str for hint in hints.values()):
            hints = get_type_hints(function, include_extras=True)
        count, names = code.co_argcount, code.co_varnames
        defaults = dict(zip(reversed(names[:count]), reversed(function.__defaults__ or ())))
        defaults |= function.__kwdefaults__ or {}

        def parameter(name: str) -> Parameter:
            conversion = conversion_for(hints.get(name, Any))
            return Parameter(name, conversion, defaults.get(name, MISSING))

        end = count + code.co_kwonlyargcount
        self.positional = [parameter(name) for name in names[skip:count]]
        self.least = sum(each.python_name not in defaults for each in self.positional)
        self.keywords = {symbol(f":{key.name}"): key for key in map(parameter, names[count:end])}
        self._required_keywords = [name for name in names[count:end] if name not in defaults]
        others = iter(names[end:])
        self.rest = parameter(next(others)) if code.co_flags & _TAKES_REST else None
        self.options = parameter(next(others)) if code.co_flags & _TAKES_OPTIONS else None
        self.most = None if self.rest or self.keywords or self.options else len(self.positional)
        self._checked = [
            (index, each.conversion.convert)
            for index, each in enumerate(self.positional)
            if each.conversion is not ANYTHING
        ]

    def usage(self) -> str:
        """The call as help shows it, such as `(loop-space space &optional (times 1))`."""
        words = [self.name.lower(), *(each.name for each in self.positional[: self.least])]
        if len(self.positional) > self.least:
            words += ["&optional", *map(_with_default, self.positional[self.least :])]
        if self.rest:
            words += ["&rest", self.rest.name]
        if self.keywords or self.options:
            words += ["&key", *map(_with_default, self.keywords.values())]
        return f"({' '.join(words + ['...'] * bool(self.options))})"

    def _mismatch(self, parameter: Parameter, value: LispValue) -> LispError:
        wanted = parameter.conversion.description
        subject = "each argument" if parameter is self.rest else parameter.name.upper()
        message = f"{self.name}: {subject} must be {wanted}, not {brief(value)}"
        return LispError(message, "TYPE-ERROR")

    def _convert(self, parameter: Parameter, value: LispValue) -> Any:
        converted = parameter.conversion.convert(value)
        if converted is MISSING:
            raise self._mismatch(parameter, value)
        return converted

    def bind(self, arguments: Sequence[LispValue]) -> tuple[list[Any], dict[str, Any]]:
        """Python's arguments for those of Lisp."""
        count, fixed = len(arguments), len(self.positional)
        if count < self.least or (self.most is not None and count > self.most):
            raise arity_error(self.name, self.least, self.most, count, self.usage())
        values = list(arguments)
        for index in range(self.least, min(count, fixed)) if self.keywords else ():
            if type(values[index]) is Symbol and values[index] in self.keywords:
                fixed = index  # a keyword ends the optional arguments
                break
        for index, convert in self._checked:
            if index < count and index < fixed:
                value = values[index] = convert(values[index])
                if value is MISSING:
                    raise self._mismatch(self.positional[index], arguments[index])
        if self.rest:
            if self.rest.conversion is not ANYTHING:
                values[fixed:] = [self._convert(self.rest, value) for value in values[fixed:]]
        elif count > fixed or self._required_keywords:
            return values[:fixed], self._bind_keywords(arguments[fixed:])
        return values, {}

    def _bind_keywords(self, arguments: Sequence[LispValue]) -> dict[str, Any]:
        for key in arguments[::2]:
            if type(key) is Symbol and key not in self.keywords and not self.options:
                self._refuse_bare_choice(key)
        named = {}
        known = None if self.options else self.keywords
        for key, value in keyword_arguments(self.name, arguments, known).items():
            parameter = self.keywords.get(key)
            if parameter is None and self.options:
                parameter = self.options._replace(python_name=key.name.lower().replace("-", "_"))
            if parameter is not None:
                named[parameter.python_name] = self._convert(parameter, value)
        for key, parameter in self.keywords.items():
            if (
                parameter.python_name in self._required_keywords
                and parameter.python_name not in named
            ):
                raise syntax_error(f"{self.name} needs the keyword {key}: {self.usage()}")
        return named

    def _refuse_bare_choice(self, word: Symbol) -> None:
        for key, parameter in self.keywords.items():
            if word.is_keyword and repr(word).lower() in parameter.conversion.choices:
                raise syntax_error(f"{self.name} has no keyword {word}; did you mean {key} {word}?")

    def checked(self) -> Callable[..., Any]:
        """The Lisp function: it checks and converts the arguments, and converts the result."""
        function, bind, least = self.function, self.bind, self.least
        # The usual call has no keywords, and arguments that need no conversion.
        plain = -1 if self._required_keywords else len(self.positional)
        if self.rest and self.rest.conversion is ANYTHING and not self._required_keywords:
            plain = sys.maxsize
        tests = [(index, self.positional[index].conversion.passes) for index, _ in self._checked]

        def checked_call(*arguments: LispValue) -> Any:
            count = len(arguments)
            try:
                if least <= count <= plain:
                    for index, passes in tests:
                        if index < count and type(arguments[index]) not in passes:
                            break
                    else:
                        return to_lisp(function(*arguments))
                values, named = bind(arguments)
                return to_lisp(function(*values, **named) if named else function(*values))
            except Exception as error:
                note_call(error, self.name, arguments, is_scripts=False)
                raise

        checked_call.__name__ = self.name
        checked_call.__dict__["implementation"] = function
        return checked_call


def _with_default(parameter: Parameter) -> str:
    default = parameter.default
    if type(default) is str and parameter.conversion.choices:
        return f"({parameter.name} :{default.replace('_', '-')})"
    if default is True or type(default) in (int, Symbol):
        return f"({parameter.name} {'t' if default is True else repr(default).lower()})"
    return parameter.name


def lisp_function(function: Callable[..., Any], name: str = "(LAMBDA)") -> Callable[..., Any]:
    """A Python function or lambda as a Lisp value, with its arguments checked by its signature."""
    original = getattr(function, "lisp_function", None)
    return original or Signature(name.upper(), function).checked()


def implementation_of(function: Callable[..., Any]) -> Callable[..., Any] | None:
    """The Python function behind a Lisp function or a callback, or None if a script defined it."""
    return getattr(getattr(function, "lisp_function", function), "implementation", None)
