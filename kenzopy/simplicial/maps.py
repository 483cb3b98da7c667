"""Simplicial maps, and the subsets that simplices generate."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral

from ..algebra.chains import ZERO, Generator, Terms
from ..algebra.morphisms import Morphism
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..memory import graded
from .degeneracies import AnySimplex, Simplex, degenerate
from .sets import SimplicialSet, checked_simplex


class SimplicialMap(Morphism):
    """A map of simplicial sets, and the chain map that it induces.

    `on_simplex(n, x)` is the image of a non-degenerate simplex, as a pair (degeneracy mask, core).

    >>> import kenzopy as kz
    >>> circle = kz.sphere(1)
    >>> kz.SimplicialMap(circle, circle, lambda n, x: circle.point(n))(1, "S1")
    Chain(1, {})
    """

    source: SimplicialSet
    target: SimplicialSet

    @typed
    def __init__(
        self,
        source: SimplicialSet,
        target: SimplicialSet,
        on_simplex: Callable[[int, Generator], AnySimplex],
    ) -> None:
        self._simplices = graded(
            lambda n, x: checked_simplex(on_simplex(n, x), n, "the image of {}", x)
        )
        super().__init__(source, target, 0, self._on_core, trusted=True)

    def _on_core(self, n: int, x: Generator) -> Terms:
        mask, core = self._simplices[n][x]
        return ZERO if mask else {core: 1}

    def simplex(self, dimension: int, simplex: AnySimplex) -> Simplex:
        """The image of any simplex, given as (degeneracy mask, core)."""
        return self.image(dimension, self.source.required_simplex(dimension, simplex))

    def image(self, dimension: int, simplex: AnySimplex) -> Simplex:
        """The same without the check, for the algorithms."""
        mask, x = simplex
        return Simplex(*degenerate(mask, self._simplices[dimension - mask.bit_count()][x]))


def constant_map(source: SimplicialSet, target: SimplicialSet) -> SimplicialMap:
    if target.is_effective and not target.has_cell(0, target.base_point):
        raise HypothesisError(f"{target} needs a vertex as its base point")
    return SimplicialMap(source, target, lambda n, x: target.point(n))


@typed
def generated_subset(
    space: SimplicialSet, simplices: Iterable[tuple[int, Generator]]
) -> SimplicialMap:
    """The inclusion of the least subset with the base point and these (dimension, simplex).

    >>> from kenzopy import standard_simplex
    >>> rim = generated_subset(standard_simplex(2), [(1, 0b011), (1, 0b101), (1, 0b110)])
    >>> rim.source.homology(1)
    Z
    """
    found: dict[int, dict[Generator, None]] = defaultdict(dict)
    pending = [(0, space.base_point), *simplices]
    for entry in pending:
        if not (isinstance(entry, Sequence) and len(entry) == 2 and isinstance(entry[0], Integral)):
            raise InputError(f"expected a pair (dimension, simplex), not {shown(entry)}")
    while pending:
        n, x = pending.pop()
        if x not in found[n]:
            space.require_cells(n, [x])
            found[n][x] = None
            pending += [(n - 1 - mask.bit_count(), face) for mask, face in space.faces[n][0, x]]
    subset = SimplicialSet(
        lambda i, n, x: space.faces[n][0, x][i],
        lambda n: sorted(found[n], key=space.sort_key),
        base_point=space.base_point,
        degrees=range(max(found) + 1),
        sort_key=space.sort_key,
        name=f"subset of {space.name}",
    ).built_from([space], lambda n, x: [(0, n, x)] if x in found.get(n, ()) else None)
    return SimplicialMap(subset, space, lambda n, x: (0, x))
