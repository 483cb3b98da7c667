"""Bicomplexes, as their total complexes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, Self

from ..arguments import typed
from ..errors import InputError, shown
from ..lattices.vectors import add_into
from .chains import ZERO, Generator, SortKey, Terms, sign
from .complexes import ChainComplex
from .degrees import Extent, span
from .filtrations import Filtration
from .lineage import Ingredient, unnatural
from .morphisms import Morphism, checked, trusted_map
from .order import natural_key
from .perturbation import perturb
from .reductions import Equivalence, Reduction

Differential = Callable[[int, int, Generator], Mapping[Generator, int]]


class Bicomplex(ChainComplex):
    """The total complex of a bicomplex with p, q ≥ 0. Its generators are triples (p, q, x).

    `basis(p, q)` lists the x. `horizontal(p, q, x)` gives a dict of coefficients in (p - 1, q), and
    `vertical(p, q, x)` one in (p, q - 1). The two are added with no sign, so they must anticommute.
    Generators are ordered by p, and then by `sort_key`. `degrees` is as for `ChainComplex`.

    >>> square = Bicomplex(lambda p, q: ["c"] * (p < 2 and q < 2),
    ...                    lambda p, q, x: {x: -4 if q else 4}, lambda p, q, x: {x: 6})
    >>> square.homology(1)
    Z/2
    >>> square.filtered(square.column).persistent_group(0, 0, 0)
    Z/6
    """

    columns: Sequence[ChainComplex] = ()  # if it is made of complexes

    @typed
    def __init__(
        self,
        basis: Callable[[int, int], Iterable[Generator]] | None,
        horizontal: Differential | None,
        vertical: Differential | None,
        *,
        degrees: range | Extent | None = None,
        sort_key: SortKey = natural_key,
        name: str = "bicomplex",
    ) -> None:
        def cells(n: int) -> list[Generator]:
            assert basis is not None
            columns = range(len(self.columns) or n + 1)
            return [self.cell(p, n - p, x) for p in columns for x in basis(p, n - p)]

        def key(cell: Generator) -> tuple[int, Any]:
            p, _, x = self.parts(cell)
            return p, (self.columns[p].sort_key if self.columns else sort_key)(x)

        self._horizontal, self._vertical = self._step(horizontal, 1, 0), self._step(vertical, 0, 1)
        super().__init__(
            lambda n, cell: add_into(self._horizontal(n, cell), self._vertical(n, cell)),
            basis and cells,
            degrees=degrees,
            sort_key=key,
            name=name,
        )
        if degrees is None:
            self.extent.guesses[0].from_zero = True

    @staticmethod
    def cell(p: int, q: int, x: Generator) -> Generator:
        """The generator for x. A subclass may name it otherwise, here and in `parts`."""
        return p, q, x

    @staticmethod
    def parts(cell: Generator) -> tuple[int, int, Generator]:
        if not (isinstance(cell, tuple) and len(cell) == 3):
            raise InputError(f"{shown(cell)} is not a triple (p, q, generator)")
        return cell

    @classmethod
    def column(cls, degree: int, cell: Generator) -> int:
        """The stage p of a generator, for `filtered`."""
        return cls.parts(cell)[0]

    def _step(
        self, differential: Differential | None, left: int, down: int
    ) -> Callable[[int, Generator], Terms]:
        def image(n: int, cell: Generator) -> Mapping[Generator, int]:
            p, q, x = self.parts(cell)
            is_outside = p < left or (q < down and not self.columns)
            return ZERO if differential is None or is_outside else differential(p, q, x)

        def step(n: int, cell: Generator) -> Terms:
            p, q, _ = self.parts(cell)
            return {self.cell(p - left, q - down, x): k for x, k in terms(n, cell).items()}

        terms = checked(image, -1)
        return step

    @classmethod
    @typed
    def from_maps(cls, maps: Sequence[Morphism]) -> Self:
        """The columns C_0, C_1, … of chain maps u_p: C_p → C_{p-1} that compose to zero.

        Column p has the differential (-1)^(p+1) d. The columns may be infinite: the effective
        homology is theirs, perturbed by the maps.

        >>> from kenzopy import eilenberg_maclane_space
        >>> Bicomplex.from_maps([6 * eilenberg_maclane_space(0, 2).identity]).homology(4)
        Z/6
        """
        if not maps or not all(isinstance(u, Morphism) and u.degree == 0 for u in maps):
            raise InputError("a bicomplex needs one or more maps, all of degree 0")
        for p, (u, v) in enumerate(pairwise(maps), 1):
            if v.target is not u.source:
                raise InputError(f"map {p + 1} ends in {v.target}, not in the source of map {p}")
        total = cls._of_columns([maps[0].target, *(u.source for u in maps)], maps)
        total.trusted = False  # the maps may be no chain maps, or not compose to zero
        total._homology_rule = total._perturbed_columns
        return total

    @classmethod
    def _of_columns(cls, columns: Sequence[ChainComplex], maps: Sequence[Morphism] = ()) -> Self:
        def made_of(n: int, cell: Generator) -> list[Ingredient] | None:
            try:
                p, q, x = cls.parts(cell)
            except InputError:
                return None
            return [(p, q, x)] if p in range(len(columns)) and q == n - p else None

        is_effective = all(column.is_effective for column in columns)
        total = cls(
            (lambda p, q: columns[p].basis(q)) if is_effective else None,
            (lambda p, q, x: maps[p - 1].images[q][x]) if maps else None,
            lambda p, q, x: columns[p].d.apply(q, {x: sign(p + 1)}),
            degrees=span(*(column.extent.shifted(p) for p, column in enumerate(columns))),
        )
        total.columns, total.trusted = columns, all(column.trusted for column in columns)
        return total.built_from(columns, made_of, unnatural)

    def _perturbed_columns(self) -> Equivalence | Reduction:
        known = [column.effective_homology for column in self.columns]
        if all(each.is_trivial for each in known):
            return Reduction.trivial(self)
        totals: dict[tuple[ChainComplex, ...], Bicomplex] = {}

        def total(*columns: ChainComplex) -> Bicomplex:
            return totals.get(columns) or totals.setdefault(columns, self._of_columns(columns))

        def columnwise(*maps: Morphism) -> Morphism:
            def image(n: int, cell: Generator) -> Terms:
                p, q, x = self.parts(cell)
                terms = maps[p].apply(q, {x: sign((p + 1) * degree)})
                return {self.cell(p, q + degree, y): k for y, k in terms.items()}

            degree = maps[0].degree
            source, target = total(*(u.source for u in maps)), total(*(u.target for u in maps))
            return trusted_map(source, target, degree, image)

        def leg(sides: list[Reduction]) -> Reduction:
            if all(side.is_trivial for side in sides):
                return Reduction.trivial(total(*(side.top for side in sides)))
            return Reduction(*map(columnwise, *((side.f, side.g, side.h) for side in sides)))

        plain = Equivalence(leg([e.left for e in known]), leg([e.right for e in known]))
        return perturb(plain, trusted_map(plain.source, plain.source, -1, self._horizontal), self)

    def _filtered_equivalence(self) -> tuple[Equivalence, Filtration, Any] | None:
        """The homotopies stay in their columns, and the perturbation only lowers p."""
        stages = self.filtration
        if self.columns and stages and stages.stage == self.column and not stages.descending:
            return self.constructed_homology, Filtration(self.column), 0
        return super()._filtered_equivalence()
