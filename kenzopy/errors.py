"""The errors that kenzopy raises on purpose. Each message names the cause and the place."""

import sys
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

# A front end sets this while it works, so that messages show generators as its users write them.
notation: ContextVar[Callable[[Any], str]] = ContextVar("notation", default=repr)


def shown(value: Any) -> str:
    """A generator, a list of them or the terms of a chain, as a message shows it."""
    return notation.get()(value)


class KenzopyError(Exception):
    """The base of all kenzopy's errors. They all pickle, so they can leave a worker process.

    >>> import kenzopy as kz
    >>> try:
    ...     kz.image("absent.png")
    ... except kz.KenzopyError as error:
    ...     print(error)
    cannot read absent.png: No such file or directory
    """

    def __reduce__(self) -> tuple[Any, ...]:
        # Not through __init__, whose arguments differ from class to class.
        named = next(filter(_is_importable, type(self).__mro__))
        details = {name: value for name, value in vars(self).items() if _pickles(value)}
        return _rebuilt, (named, self.args if _pickles(self.args) else (str(self),)), details


def _is_importable(kind: type) -> bool:
    return getattr(sys.modules.get(kind.__module__), kind.__qualname__, None) is kind


def _pickles(value: object) -> bool:
    import pickle

    try:
        pickle.dumps(value)
    except Exception:  # a value may refuse with an error of any class
        return False
    return True


def _rebuilt(kind: type[KenzopyError], arguments: tuple[object, ...]) -> KenzopyError:
    return kind.__new__(kind, *arguments)


class InputError(KenzopyError, ValueError):
    """An argument or a file is not what it has to be.

    >>> import kenzopy as kz
    >>> kz.sphere(-1)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    kenzopy.errors.InputError: ...dimension...
    """


class ForeignFileError(InputError):
    """An output would replace a picture or other data that kenzopy did not write."""


class NoRegionError(InputError):
    """A bar encloses no pixels, or belongs to a complex that has none."""


class HypothesisError(KenzopyError):
    """A theorem that the computation needs does not apply, so no answer is given.

    >>> import kenzopy as kz
    >>> kz.homotopy_group(kz.sphere_wedge(1, 2), 2)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    kenzopy.errors.HypothesisError: ...infinite...
    """


class UnknownOrderError(HypothesisError):
    """The transfer theorem needs the order of the homotopies, which only the user can state."""


class LimitError(KenzopyError):
    """The input or the computation is past a limit on size, time or memory.

    >>> import kenzopy as kz
    >>> kz.homotopy_group(kz.sphere(3), 1000)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    kenzopy.errors.LimitError: degree 1000 is out of reach: ...
    """


class BudgetError(LimitError):
    """The computation has used up the time or the memory that the user allowed it.

    >>> import kenzopy as kz
    >>> try:
    ...     with kz.limits(seconds=0.05):
    ...         kz.eilenberg_maclane_space(0, 3).homology(20).generators
    ... except kz.BudgetError as error:
    ...     print(error)
    stopped at the time limit of 0.05 s
    """


class MissingExtraError(KenzopyError, ImportError):
    """An optional dependency is not installed. The message has the command that installs it.

    >>> print(MissingExtraError("to_pandas", "pandas"))
    to_pandas needs the "pandas" extra: in the kenzopy folder, pip install ".[pandas]"
    """

    def __init__(self, feature: str, extra: str) -> None:
        super().__init__(
            f'{feature} needs the "{extra}" extra: in the kenzopy folder, pip install ".[{extra}]"'
        )
