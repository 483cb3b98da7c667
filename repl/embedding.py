"""Lisp from Python: sessions that take and return the library's objects."""

import os
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any, Self, TypeVar

from kenzopy import progress
from kenzopy.algebra.chains import Chain
from kenzopy.errors import InputError

from . import toplevel
from .bridge.generators import Combination, combination
from .lisp import session as lisp
from .lisp.compiler.bindings import variable_name
from .lisp.compiler.forms import evaluate
from .lisp.names.conversions import to_lisp
from .lisp.text.streams import Input, Output
from .lisp.values.data import (
    MISSING,
    Array,
    Char,
    Cons,
    HashTable,
    LispValue,
    Symbol,
    T,
    all_values,
    make_list,
    split,
    string_text,
    symbol,
)
from .lisp.values.equality import equal_key
from .lisp.values.errors import Quit, describe
from .lisp.values.numerals import Single, as_typed
from .lisp.values.stack import run_deep
from .lisp.values.worlds import World

_Result = TypeVar("_Result")
_ONE_DEEP_THREAD = threading.Lock()  # as the limit on recursion is that of the whole process


@contextmanager
def noticing(listener: Callable[[str], Any]) -> Iterator[None]:
    """Hand the library's notices and the script's warnings to a listener."""
    progress.notice_listeners.append(listener)
    try:
        yield
    finally:
        progress.notice_listeners.remove(listener)


class Session:
    """A Lisp session with Kenzo's commands, with definitions and K-numbers of its own.

    `dialect` is as for `--dialect`. What the Lisp prints goes to `output`, a function of text,
    or else to `sys.stdout`. `session["name"]` reads and sets a variable.

    >>> import kenzopy as kz
    >>> session = Session()
    >>> session.evaluate("(homology-group (loop-space x 2) 4)", x=kz.sphere(3))
    Z/6
    >>> session.evaluate("(moore 2 3)").homology(3)
    Z/2
    """

    def __init__(
        self, *, dialect: lisp.Dialect | None = None, output: Callable[[str], object] | None = None
    ) -> None:
        if dialect not in (None, "paper", "kenzo"):
            raise InputError(f'the dialect must be "paper" or "kenzo", not {dialect!r}')
        if output is not None and not callable(output):
            raise InputError(f"the output must be a function of text, not {output!r}")
        self.terminal = Output(output or (lambda text: sys.stdout.write(text)))
        self.terminal.display = lambda value: None  # a plot is returned, to be shown by the caller
        self._errors = Output(lambda text: sys.stderr.write(text))
        with World.turn():
            self._lisp = lisp.Session(self.terminal, self._errors, dialect=dialect)
            self._lisp.is_idle = True

    def evaluate(
        self, text: str, variables: Mapping[str, object] | None = None, **named: object
    ) -> Any:
        """Set the variables, run the forms of the text, and return the value of the last.

        Several values come as a tuple. An error is raised as a `KenzopyError`, and keeps the
        definitions. An underscore in a variable's name may be written as a hyphen in the text.
        """
        if not isinstance(text, str):
            raise InputError(f"the text to evaluate must be a string, not {type(text).__name__}")
        if not isinstance(variables, Mapping | None):
            raise InputError(f"the variables must be a dict, not {type(variables).__name__}")

        def work() -> Any:
            for name, value in {**(variables or {}), **named}.items():
                self._set(name, value)
            values: tuple[LispValue, ...] = ()
            for form, source in toplevel.typed_input(Input(text), "<text>"):
                values = toplevel.answer(form, source, shows_values=False)
            return self._results(values)

        return self._run(work)

    def __getitem__(self, name: str) -> Any:
        def read() -> Any:
            hyphened = _hyphened(name)
            spelling = hyphened if symbol(name).value is MISSING else name
            return self._to_python(evaluate(symbol(spelling)))

        return self._run(read)

    def __setitem__(self, name: str, value: object) -> None:
        self._run(partial(self._set, name, value))

    def close(self) -> None:
        """Write the files that the Lisp has left open. So does the end of a `with` block."""
        self._run(self._lisp.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _set(self, name: str, value: object) -> None:
        converted = self._to_lisp(value)
        for spelling in {_hyphened(name), name}:
            variable_name(symbol(spelling) if name.upper() != "NIL" else None).value = converted

    def _run(self, work: Callable[[], _Result]) -> _Result | None:
        try:
            if World.owner == threading.get_ident():  # Lisp has called Python, and this is its call
                return self._lisp.call(work)
            with _ONE_DEEP_THREAD, noticing(lambda text: self._errors.write(f"{text}\n")):
                return run_deep(partial(self._lisp.call, work))
        except Quit:
            return None
        except Exception as error:
            if "lisp_report" not in error.__dict__:
                report = [describe(error), *self._lisp.call(toplevel.backtrace, error)]
                error.__dict__["lisp_report"] = report
                error.add_note("\n".join(report))
            raise error.with_traceback(None) from error.__cause__  # of the interpreter's closures

    def _results(self, values: tuple[LispValue, ...]) -> Any:
        results = tuple(map(self._to_python, values))
        return results if len(results) > 1 else next(iter(results), None)

    def _to_python(self, value: LispValue) -> Any:
        kind = type(value)
        if kind is Symbol:
            return True if value is T else repr(value)
        if kind is Cons:
            elements, tail = split(value)
            parts = [self._to_python(each) for each in elements]
            return parts if tail is None else (*parts, self._to_python(tail))
        if kind is Array:
            text = string_text(value)
            return self._to_python(value.nested()) if text is None else text
        if kind is list:
            return [self._to_python(each) for each in value]
        if kind is HashTable:
            pairs = [map(self._to_python, pair) for pair in value.entries.values()]
            return {_hashable(key): each for key, each in pairs}
        if kind is Combination:
            return Chain(value.degree, value.frozen())
        if kind is FunctionType:
            return value.__dict__.get("python") or self._python_function(value)
        return as_typed(value) if kind is Single else value.text if kind is Char else value

    def _to_lisp(self, value: Any) -> LispValue:
        kind = type(value)
        if kind in (list, tuple, range):
            return make_list([self._to_lisp(each) for each in value])
        if kind is dict:
            table = HashTable(symbol("equal"), equal_key)
            for key, each in (map(self._to_lisp, pair) for pair in value.items()):
                table.entries[equal_key(key)] = key, each
            return table
        if isinstance(value, Chain):
            return combination(value)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, FunctionType | MethodType | BuiltinFunctionType | partial):
            return self._lisp_function(value)
        is_scalar = kind in (bool, Fraction) or getattr(value, "ndim", None) == 0
        return to_lisp(value) if is_scalar else value  # an array stays whole, for `image`

    def _python_function(self, function: Callable[..., LispValue]) -> Callable[..., Any]:
        @self._lisp.library_settings()
        def work(arguments: tuple[object, ...]) -> Any:
            return self._results(all_values(function(*map(self._to_lisp, arguments))))

        return lambda *arguments: self._run(partial(work, arguments))

    def _lisp_function(self, function: Callable[..., Any]) -> Callable[..., LispValue]:
        def call(*arguments: LispValue) -> LispValue:
            return self._to_lisp(function(*map(self._to_python, arguments)))

        call.__dict__["python"] = function
        return call


def _hyphened(name: str) -> str:
    if not isinstance(name, str):
        raise InputError(f"the name of a variable is a string, not {name!r}")
    return name.replace("_", "-")


def _hashable(key: Any) -> Any:
    return tuple(map(_hashable, key)) if type(key) is list else key
