"""Simplicial complexes given by their facets."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, combinations
from numbers import Real

from ..algebra.chains import Generator
from ..algebra.filtrations import Stage
from ..algebra.order import natural_key
from ..algebra.reductions import Reduction
from ..arguments import typed
from ..errors import InputError, LimitError, shown
from ..morse.finite import morse_reduction
from ..persistence.matrix_complexes import exact_stage
from .degeneracies import AnySimplex
from .sets import SimplicialSet

Vertices = tuple[Generator, ...]

MAX_SIMPLICES = 5_000_000
_FEW_EDGES = 1000


class SimplicialComplex(SimplicialSet):
    """A simplex is the increasing tuple of its vertices."""

    def __init__(self, cells: Mapping[int, Sequence[Vertices]]) -> None:
        super().__init__(
            None,
            lambda n: cells.get(n, ()),
            base_point=cells[0][0] if cells else None,
            degrees=range(max(cells, default=0) + 1),
            name="simplicial complex",
        )

    def _faces(self, n: int, x: Vertices) -> Sequence[AnySimplex]:
        if not isinstance(x, tuple) or len(x) != n + 1:
            raise InputError(f"{shown(x)} is not a list of the {n + 1} vertices of a simplex")
        return [(0, x[:i] + x[i + 1 :]) for i in range(n + 1)]

    def _find_effective_homology(self) -> Reduction:
        if len(self.basis(1)) <= _FEW_EDGES:
            return morse_reduction(self)
        # The greedy search for cycles grows faster than a mesh, so a linear pass goes first.
        first = morse_reduction(self, "fixed-order", repeat=False)
        return first.then(morse_reduction(first.bottom))


def _is_simplex_with_stage(facet: Vertices) -> bool:
    kinds = {(isinstance(part, tuple), isinstance(part, Real)) for part in facet}
    return len(facet) == 2 and kinds == {(True, False), (False, True)}


def _vertices(facet: Iterable[Generator]) -> Vertices:
    try:
        given = [getattr(vertex, "item", lambda v=vertex: v)() for vertex in facet]
        distinct = set(given)
    except TypeError:
        raise InputError(f"the facet {shown(facet)} is not a list of vertices") from None
    if not given or len(distinct) < len(given):
        raise InputError(f"the facet {shown(given)} {'repeats a' if given else 'has no'} vertex")
    if 2 ** len(given) > MAX_SIMPLICES:
        raise LimitError(f"a facet with {len(given)} vertices has over {MAX_SIMPLICES:,} faces")
    return tuple(given)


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
    listed = list(map(_vertices, facets))
    # One order serves all facets, so that a face has the same name in each simplex that holds it.
    vertices = sorted(dict.fromkeys(chain.from_iterable(listed)), key=natural_key)
    rank = {vertex: k for k, vertex in enumerate(vertices)}
    listed = [tuple(sorted(facet, key=rank.__getitem__)) for facet in listed]
    if stages is None and listed and all(map(_is_simplex_with_stage, listed)):
        raise InputError(
            "each facet looks like a simplex with its stage: give the simplices alone, "
            "and their stages as a list of their own"
        )
    times = [1] * len(listed) if stages is None else list(stages)
    if len(times) != len(listed):
        raise InputError(f"there are {len(listed)} facets but {len(times)} stages")
    entries: dict[int, dict[Vertices, Stage]] = defaultdict(dict)
    for facet, time in zip(listed, times):
        time = exact_stage(time, f"the facet {facet}")
        if entries[len(facet) - 1].setdefault(facet, time) != time:
            raise InputError(f"the facet {shown(facet)} is given two stages")
    given = set(listed)
    for n in range(max(entries, default=0), 0, -1):
        below = entries[n - 1]
        for cell, time in entries[n].items():
            for face in combinations(cell, n):
                if below.setdefault(face, time) > time:
                    if face in given:
                        raise InputError(
                            f"the face {shown(face)} enters at stage {below[face]}, after its cell "
                            f"{shown(cell)}, which enters at {time}"
                        )
                    below[face] = time
        if sum(map(len, entries.values())) > MAX_SIMPLICES:
            raise LimitError(f"the complex has over {MAX_SIMPLICES:,} simplices")
    complex = SimplicialComplex(
        {n: sorted(cells, key=lambda x: [rank[v] for v in x]) for n, cells in entries.items()}
    )

    def stage(n: int, simplex: Vertices) -> Stage:
        if simplex not in entries.get(n, ()):
            raise InputError(f"the complex has no simplex {shown(simplex)} of dimension {n}")
        return entries[n][simplex]

    if stages is not None:
        complex.filtration = stage
    return complex
