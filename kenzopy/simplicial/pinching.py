"""A model with no simplices in dimensions 1 to k, for any k-connected space of finite type."""

from collections.abc import Sequence
from functools import cached_property

from ..algebra.chains import Generator
from ..lattices.smith import SmithForm
from ..memory import Interned, construction
from .degeneracies import AnySimplex
from .folding import Model, folded
from .sets import SimplicialSet


class Patch(Interned):
    """A simplex that a model adds: (number of a sum, number of a term in it)."""

    __slots__ = ()


class Pinched(Model):
    """The folded space modulo what is left of its k-skeleton, which as a rule is nothing.

    That skeleton is null-homotopic, so pinching it adds a sphere of dimension k + 1 for each of its
    cycles. Patches fill those spheres in. The map to the result is then an isomorphism on the
    homology of simply connected spaces, and so a homotopy equivalence.
    """

    def __init__(self, original: SimplicialSet, level: int) -> None:
        super().__init__(original, level + 2)
        self.level, self._folded, key = level, folded(original), original.sort_key
        self.sort_key = lambda x: (1, x.parts) if isinstance(x, Patch) else (0, key(x))

    @cached_property
    def _patches(self) -> dict[int, dict[Generator, list[AnySimplex]]]:
        """A simplex with the faces a, s, b and the base point makes the sphere s the sum a + b."""
        n = self.level + 1
        flat, basis = self.point(n), self._folded.basis(n)
        smith = SmithForm(self._folded.own_homology.columns(n), transforms=True)
        spheres: dict[Generator, list[AnySimplex]] = {}
        cells: dict[Generator, list[AnySimplex]] = {}
        for number, chain in enumerate(smith.right([{p.column: 1} for p in smith.pivots])):
            terms = [(basis[j], k > 0) for j, k in chain.items() for _ in range(abs(k))]
            sums = [flat, *((0, Patch(number, k)) for k in range(1, len(terms))), flat]
            spheres |= {sphere: [self.point(n - 1)] * (n + 1) for _, sphere in sums[1:-1]}
            for k, (x, adds) in enumerate(terms):
                pair = sums[k : k + 2] if adds else [sums[k + 1], sums[k]]
                cells[Patch(number, k)] = [*pair, (0, x), *[flat] * (n - 1)]
        return {n: spheres, n + 1: cells}

    def _cells(self, n: int) -> list[Generator]:
        if n <= self.level:
            return [] if n else [self.base_point]
        return [*self._folded.basis(n), *self._patches.get(n, ())]

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        if x in self._patches.get(n, ()):
            return self._patches[n][x]
        return [
            (mask, face) if n - 1 - mask.bit_count() > self.level else self.point(n - 1)
            for mask, face in self._folded.faces[n][0, x]
        ]

    def is_reduced(self, dimension: int = 0) -> bool | None:
        if dimension <= self.level or connectivity(self.original, dimension) < dimension:
            return dimension <= self.level
        return super().is_reduced(dimension)

    def is_simply_connected(self) -> bool:
        return True


_pinched = construction(Pinched)


def connectivity(space: SimplicialSet, most: int) -> int:
    """The largest k ≤ `most` for which the space is shown to be k-connected, or else -1."""
    if not space.is_connected():
        return -1
    if not (most and space.is_simply_connected()):
        return 0
    return next((n - 1 for n in range(2, most + 1) if space.homology(n)), most)


def connected_model(space: SimplicialSet, level: int) -> Model:
    """The model with no simplices in dimensions 1 to `level`, of a space that is so connected."""
    if isinstance(space, Model):
        return connected_model(space.original, level)
    return _pinched(space, level) if level else folded(space)
