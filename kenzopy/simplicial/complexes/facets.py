"""Simplicial complexes given by their facets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from numbers import Real
from typing import Any

from ...algebra.chains import Generator
from ...algebra.filtrations import Stage
from ...arguments import plain, typed
from ...errors import InputError, LimitError, shown
from ...persistence.matrix_complexes import MANY_CELLS
from ..sets import SimplicialSet
from .tuples import MAX_SIMPLICES, Vertices, closure

_SHARING = 5  # about how many facets hold each face


def _is_simplex_with_stage(facet: Vertices) -> bool:
    kinds = {(isinstance(part, tuple), isinstance(part, Real)) for part in facet}
    return len(facet) == 2 and kinds == {(True, False), (False, True)}


def _vertices(facet: Iterable[Generator]) -> Vertices:
    try:
        given = list(map(plain, facet))
        distinct = set(given)
    except TypeError:
        raise InputError(f"the facet {shown(facet)} is not a list of vertices") from None
    if not given or len(distinct) < len(given):
        raise InputError(f"the facet {shown(given)} {'repeats a' if given else 'has no'} vertex")
    if 2 ** len(given) > MAX_SIMPLICES:
        raise LimitError(f"a facet with {len(given)} vertices has over {MAX_SIMPLICES:,} faces")
    return tuple(given)


def _is_large(facets: Sequence[Any]) -> bool:
    if len(facets) >= MANY_CELLS:
        return True
    sizes = (min(len(facet), 64) for facet in facets if isinstance(facet, Sized))
    return sum(1 << size for size in sizes) >= _SHARING * MANY_CELLS


def _sequence(values: Any) -> Sequence[Any]:
    return values if hasattr(values, "dtype") and hasattr(values, "ravel") else list(values)


@typed
def simplicial_complex(
    facets: Iterable[Iterable[Generator]] | Mapping[Vertices, Stage],
    stages: Iterable[Stage] | None = None,
) -> SimplicialSet:
    """The complex of these simplices and all their faces.

    `stages` gives each listed simplex its stage, or `facets` is a dict from simplices to stages. A
    face that is not listed enters with the first simplex that holds it.

    >>> triangle = simplicial_complex([(0, 1), (1, 2), (0, 2), (0, 1, 2)], [1, 1, 2, 5])
    >>> triangle.persistent_group(2, 4, 1)
    Z
    """
    if isinstance(facets, Mapping) and stages is None:
        stages = facets.values()
    listed, times = _sequence(facets), None if stages is None else _sequence(stages)
    if len(listed) and isinstance(listed[0], Iterator):
        listed = list(map(_vertices, listed))
    if times is None and len(listed) and all(_is_simplex_with_stage(_vertices(x)) for x in listed):
        raise InputError(
            "each facet looks like a simplex with its stage: give the simplices alone, "
            "and their stages as a list of their own"
        )
    if times is not None and len(times) != len(listed):
        raise InputError(f"there are {len(listed)} facets but {len(times)} stages")
    if _is_large(listed):
        from .tables import tabled_complex

        if complex := tabled_complex(listed, times):
            return complex
    return closure(list(map(_vertices, listed)), times)
