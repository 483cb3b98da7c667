"""A small complex with the homology of a partial order, whose cells belong to its points.

Going upwards, each point gets just enough cells to kill the reduced homology of the cells below it.
Then the cells at or below any point are acyclic, like the chains there, so both have the homology
of the whole order. A point of height n over a homology (n-1)-sphere gets one cell, of degree n.
"""

from collections.abc import Mapping, Set

from ..algebra.chains import ZERO, Generator, Terms
from ..algebra.complexes import ChainComplex
from ..lattices.smith import SmithForm
from ..lattices.subquotients import Subquotient
from ..lattices.vectors import scaled

Point = Generator
Cell = tuple[Point, int]  # a point, and a number among its cells of one degree
Boundaries = dict[Point, list[Terms]]  # those of each point's cells in one degree


def point_cells(
    levels: list[list[Point]], below: Mapping[Point, Set[Point]], name: str
) -> ChainComplex:
    """The complex of the order with these levels. A degree is worked out on first use."""
    place = {x: k for k, x in enumerate(x for level in levels for x in level)}
    found: list[Boundaries] = [{x: [{None: 1}] for level in levels[:1] for x in level}]

    def columns(boundaries: Boundaries, points: Set[Point]) -> dict[Cell, Terms]:
        owners = sorted(boundaries.keys() & points, key=place.__getitem__)
        return {(y, k): terms for y in owners for k, terms in enumerate(boundaries[y])}

    def in_degree(degree: int) -> Boundaries:
        for n in range(len(found), degree + 1):
            new: Boundaries = {}
            for x in (x for level in levels[n:] for x in level):
                lower = columns(found[n - 1], {x, *below[x]})
                cells, kernel = list(lower), SmithForm(lower.values(), transforms=True).kernel()
                cycles = [{cells[j]: k for j, k in sorted(cycle.items())} for cycle in kernel]
                if filled := columns(new, below[x]):
                    cycles = Subquotient(cycles, list(filled.values())).generators
                if cycles:  # an edge goes from its first end to its last
                    new[x] = [scaled(z, 1 if [*z.values()][-1] > 0 else -1) for z in cycles]
            found[n : n + 1] = [new]
        return found[degree]

    return ChainComplex(
        lambda n, cell: in_degree(n)[cell[0]][cell[1]] if n else ZERO,
        lambda n: columns(in_degree(n), place.keys()),
        degrees=range(len(levels)),
        name=name,
        trusted=True,
    )
