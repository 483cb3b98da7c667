"""A field on a simplicial set, read back from the homotopy of its reduction, face by face."""

from typing import NamedTuple

from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.reductions import Reduction
from ..errors import HypothesisError, shown


class FaceVector(NamedTuple):
    """The source is the face of this number of the target."""

    source: Generator
    face: int
    target: Generator


def is_simplicial(complex: ChainComplex) -> bool:
    """Whether its own cells are simplices. Those of a cubical picture are only cut into some."""
    space = complex.simplices
    return space is complex or (space is not None and complex.has_cell(0, space.base_point))


def _faces(reduction: Reduction, n: int, simplex: Generator) -> list[tuple[int, Generator]]:
    """The faces that are not degenerate, with their numbers."""
    if (space := reduction.top.simplices) is None or not is_simplicial(reduction.top):
        raise HypothesisError(f"{reduction.top} has no faces, as it is no simplicial set")
    return [(i, x) for i, (mask, x) in enumerate(space.faces[n][0, simplex]) if not mask]


def pairings(reduction: Reduction, n: int, simplex: Generator) -> list[FaceVector]:
    """Each way in which the simplex is a face of a simplex in its image under h."""
    swept = sorted(reduction.h(n, simplex), key=reduction.top.sort_key)
    return [
        FaceVector(simplex, i, target)
        for target in swept
        for i, face in _faces(reduction, n + 1, target)
        if face == simplex
    ]


def as_source(reduction: Reduction, n: int, simplex: Generator) -> FaceVector | None:
    found = pairings(reduction, n, simplex)
    if len(found) > 1:
        raise HypothesisError(
            f"{shown(simplex)} is a face of its image under h {len(found)} times, "
            "so the reduction does not show its partner"
        )
    return found[0] if found else None


def as_target(reduction: Reduction, n: int, simplex: Generator) -> FaceVector | None:
    reduction.top.require_cells(n, [simplex])
    found = (as_source(reduction, n - 1, face) for _, face in _faces(reduction, n, simplex))
    return next((each for each in found if each and each.target == simplex), None)


def following(reduction: Reduction, n: int, pairing: FaceVector) -> list[tuple[int, FaceVector]]:
    """Where the V-paths go next: the other faces of the target that are sources, by number."""
    others = [(i, x) for i, x in _faces(reduction, n + 1, pairing.target) if i != pairing.face]
    return [(i, found) for i, x in others if (found := as_source(reduction, n, x))]
