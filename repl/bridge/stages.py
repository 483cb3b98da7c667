"""Stages and filtered complexes as arguments."""

from fractions import Fraction
from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex

from .declare import MISSING, NUMBER_TYPES, Conversion, as_typed


def _stage(value: Any) -> Any:
    if type(value) in (int, Fraction):
        return value
    return as_typed(value) if type(value) in NUMBER_TYPES else MISSING


def _filtered(value: Any) -> Any:
    if not isinstance(value, ChainComplex):
        return MISSING
    value.require_kept_filtration()
    return value if value.filtration else MISSING


Stage = Annotated[Any, Conversion("a number", _stage)]
Filtered = Annotated[ChainComplex, Conversion("a filtered complex", _filtered)]
