"""Sums of shifted complexes, and maps between them written as block matrices."""

from collections.abc import Sequence

from ..arguments import typed
from ..lattices.vectors import add_into
from ..memory import Interned, construction
from .chains import Generator, Terms
from .complexes import ChainComplex
from .degrees import span
from .lineage import Ingredient, Obstacle, unnatural
from .morphisms import Morphism, OnGenerator, trusted_map
from .reductions import Equivalence, Reduction

Blocks = Sequence[Sequence[Morphism | None]]  # a row for each part of the target; None is zero


class Tagged(Interned):
    """A generator of one part of a sum: (number of the part, generator)."""

    __slots__ = ()

    @property
    def tag(self) -> int:
        return int(self.parts[0])

    @property
    def generator(self) -> Generator:
        return self.parts[1]


class Summand(Tagged):
    __slots__ = ()


class Sum(ChainComplex):
    """Degree n holds degree n - shift of each part. The differential is a block matrix."""

    def __init__(
        self,
        kind: type[Tagged],
        parts: Sequence[tuple[ChainComplex, int]],
        d: Blocks,
        name: str,
        obstacle: Obstacle | None = unnatural,
    ) -> None:
        self.kind, self.parts = kind, parts
        super().__init__(
            _block_formula(self, self, d),
            self._tagged if all(part.is_effective for part, _ in parts) else None,
            degrees=span(*(part.extent.shifted(shift) for part, shift in parts)),
            base_point=kind(0, parts[0][0].base_point),
            sort_key=lambda cell: (cell.tag, parts[cell.tag][0].sort_key(cell.generator)),
            name=name,
            trusted=True,
        )
        self.trusted = all(part.trusted for part, _ in parts)
        self.built_from([part for part, _ in parts], self._made_of, obstacle)

    def _made_of(self, degree: int, cell: Generator) -> list[Ingredient] | None:
        if not isinstance(cell, self.kind) or cell.parts[0] not in range(len(self.parts)):
            return None
        return [(cell.tag, degree - self.parts[cell.tag][1], cell.generator)]

    def _tagged(self, degree: int) -> list[Tagged]:
        return [
            self.kind(tag, generator)
            for tag, (part, shift) in enumerate(self.parts)
            for generator in part.basis(degree - shift)
        ]


def _block_formula(source: Sum | None, target: Sum | None, blocks: Blocks) -> OnGenerator:
    def on_generator(degree: int, generator: Generator) -> Terms:
        column = 0
        if source is not None:
            column, generator = generator.parts
            degree -= source.parts[column][1]
        total: Terms = {}
        for tag, row in enumerate(blocks):
            if (block := row[column]) is not None:
                image = block.apply(degree, {generator: 1})
                if target is not None:
                    image = {target.kind.of[tag, x]: k for x, k in image.items()}
                add_into(total, image)
        return total

    return on_generator


def block_map(source: Sum, target: Sum, degree: int, blocks: Blocks) -> Morphism:
    return trusted_map(source, target, degree, _block_formula(source, target, blocks))


def from_parts(source: Sum, target: ChainComplex, row: Sequence[Morphism | None]) -> Morphism:
    """The map of degree 0 that is given on each part."""
    return trusted_map(source, target, 0, _block_formula(source, None, [row]))


def into_parts(source: ChainComplex, target: Sum, column: Sequence[Morphism | None]) -> Morphism:
    """The map of degree 0 with these components."""
    return trusted_map(source, target, 0, _block_formula(None, target, [[u] for u in column]))


class DirectSum(Sum):
    def __init__(self, left: ChainComplex, right: ChainComplex) -> None:
        d = [[left.d, None], [None, right.d]]
        super().__init__(Summand, [(left, 0), (right, 0)], d, "direct sum", obstacle=None)

    def _find_effective_homology(self) -> Equivalence:
        first, second = (part.effective_homology for part, _ in self.parts)
        return Equivalence(_sum(first.left, second.left), _sum(first.right, second.right))


@typed
@construction
def direct_sum(first: ChainComplex, second: ChainComplex) -> DirectSum:
    """The direct sum of two complexes.

    >>> import kenzopy as kz
    >>> kz.direct_sum(kz.sphere(2), kz.moore_space(3, 2)).homology(2)
    Z + Z/3
    """
    return DirectSum(first, second)


def _sum(first: Reduction, second: Reduction) -> Reduction:
    top, bottom = direct_sum(first.top, second.top), direct_sum(first.bottom, second.bottom)
    if first.is_trivial and second.is_trivial:
        return Reduction.trivial(top)
    return Reduction(
        block_map(top, bottom, 0, [[first.f, None], [None, second.f]]),
        block_map(bottom, top, 0, [[first.g, None], [None, second.g]]),
        block_map(top, top, 1, [[first.h, None], [None, second.h]]),
        name="direct sum of reductions",
    )
