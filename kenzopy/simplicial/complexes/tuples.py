"""Simplicial complexes, whose simplices are tuples of vertices, and how small ones are built."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, combinations
from typing import TYPE_CHECKING, Any

from ...algebra.bases import Basis
from ...algebra.chains import Generator
from ...algebra.filtrations import Stage
from ...algebra.order import natural_key
from ...algebra.reductions import Reduction
from ...errors import InputError, LimitError, shown
from ...morse.finite import morse_reduction
from ...persistence.matrix_complexes import exact_stage
from ..degeneracies import AnySimplex
from ..sets import SimplicialSet

if TYPE_CHECKING:
    from ...persistence.barcodes.barcode import Barcode

Vertices = tuple[Generator, ...]

MAX_SIMPLICES = 5_000_000
_FEW_EDGES = 1000


def require_few_simplices(count: int) -> None:
    if count > MAX_SIMPLICES:
        raise LimitError(f"the complex has over {MAX_SIMPLICES:,} simplices")


class SimplicialComplex(SimplicialSet):
    """A simplex is the increasing tuple of its vertices."""

    last_barcode_degree: int | None = None  # where a barcode stops unless more is asked for

    def __init__(self, basis: Basis, dimension: int, base_point: Vertices | None) -> None:
        super().__init__(
            None,
            basis,
            base_point=base_point,
            degrees=range(dimension + 1),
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

    def barcode(
        self, coefficients: int | str = "Z", max_degree: int | None = None, **options: Any
    ) -> "Barcode":
        """The bars over "Z", over "Q", or over Z/p for a prime p."""
        last = self.last_barcode_degree if max_degree is None else max_degree
        return super().barcode(coefficients, last, **options)


def closure(facets: Sequence[Vertices], stages: Sequence[Stage] | None) -> SimplicialComplex:
    """The complex of these facets, in the interpreter. It names the first stage that is wrong."""
    # One order serves all facets, so that a face has the same name in each simplex that holds it.
    vertices = sorted(dict.fromkeys(chain.from_iterable(facets)), key=natural_key)
    rank = {vertex: k for k, vertex in enumerate(vertices)}
    listed = [tuple(sorted(facet, key=rank.__getitem__)) for facet in facets]
    times = [1] * len(listed) if stages is None else stages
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
        require_few_simplices(sum(map(len, entries.values())))
    cells = {n: sorted(found, key=lambda x: [rank[v] for v in x]) for n, found in entries.items()}
    complex = SimplicialComplex(
        lambda n: cells.get(n, ()), max(cells, default=0), cells[0][0] if cells else None
    )

    def stage(n: int, simplex: Vertices) -> Stage:
        if simplex not in entries.get(n, ()):
            raise InputError(f"the complex has no simplex {shown(simplex)} of dimension {n}")
        return entries[n][simplex]

    if stages is not None:
        complex.filtration = stage
    return complex
