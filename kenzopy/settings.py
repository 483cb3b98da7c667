"""The switch between the theorems that shorten a computation and the general route."""

from collections.abc import Callable
from contextvars import ContextVar

_small_models = True
# A front end sets this while it works, so that its own switch can turn them off too.
allows_small_models: ContextVar[Callable[[], bool]] = ContextVar("allows", default=lambda: True)


def small_models(use: bool | None = None) -> bool:
    """Whether groups may come from theorems and small models; False forces the general route.

    With an argument it changes the setting, and returns the one that held before.

    >>> import kenzopy as kz
    >>> kz.small_models()
    True
    """
    global _small_models
    if use is None:
        return _small_models and allows_small_models.get()()
    before, _small_models = _small_models, use
    return before
