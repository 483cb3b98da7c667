"""Stages and filtered complexes as arguments."""

from collections.abc import Callable
from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex

from .declare import MISSING, Conversion, lisp_function
from .numbers import Real


def _filtered(value: Any) -> Any:
    if not isinstance(value, ChainComplex):
        return MISSING
    value.require_kept_filtration()
    return value if value.filtration else MISSING


Stage = Real
Filtered = Annotated[ChainComplex, Conversion("a filtered complex", _filtered)]

# The library knows its own filtrations by their functions, and so which theorems hold for them.
OWN_FILTRATIONS: dict[Any, Callable[[int, Any], int]] = {}


def own_filtration(name: str, stage: Callable[[int, Any], int], kind: Any) -> Any:
    """A filtration of the library as a Lisp function, for generators with the annotation `kind`."""

    def function(degree: int, generator: Any) -> int:
        return stage(degree, generator)

    function.__annotations__["generator"] = kind
    value = lisp_function(function, name)
    OWN_FILTRATIONS[value] = stage
    return value
