"""The reduction of a large complex by the kernels: a vector field, then rounds of elimination."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from ..algebra.chains import ZERO, Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Filtration
from ..algebra.morphisms import Morphism, OnChain, trusted_map, zero_morphism
from ..algebra.recurrences import Recurrence
from ..algebra.reductions import Reduction
from ..compiled.cancellation import COLUMN, ROW, Pivots
from ..compiled.flat import Flat
from ..compiled.jit import Array
from ..compiled.remainders import Remainder, Step, steps
from ..compiled.shortening import Basis
from ..errors import InputError, shown
from ..lattices.vectors import Vector
from ..memory import Memo
from .fields import SOURCE, TARGET, UNPAIRED, FieldReduction, Role, VectorField


class Cells:
    """The generators that the numbers of a `Flat` stand for.

    `names(n, numbers)` gives generators, and `listed(n)` all numbers in the order of the basis.
    """

    def __init__(
        self,
        flat: Flat,
        names: Callable[[int, Array], Iterable[Generator]],
        listed: Callable[[int], Array],
    ) -> None:
        self.flat, self.names, self.listed = flat, names, listed
        self._numbers = Memo[int, dict[Generator, int]](
            lambda n: dict(zip(self.basis(n), listed(n).tolist())) if n in flat.degrees else {}
        )

    def basis(self, degree: int, alive: Array | None = None) -> list[Generator]:
        numbers = self.listed(degree)
        return list(self.names(degree, numbers if alive is None else numbers[alive[numbers]]))

    def number(self, degree: int, cell: Generator) -> int:
        if (number := self._numbers[degree].get(cell)) is None:
            raise InputError(f"the complex has no cell {shown(cell)} of degree {degree}")
        return number

    def stage(self, degree: int, cell: Generator) -> object:
        return self.flat.stages_of(degree).item(self.number(degree, cell))

    def vector(self, degree: int, terms: Terms) -> Vector:
        return {self.number(degree, cell): k for cell, k in terms.items()}

    def terms(self, degree: int, vector: Vector) -> Terms:
        if not vector:
            return ZERO
        return dict(zip(self.names(degree, np.fromiter(vector, np.intp)), vector.values()))


class _Critical(ChainComplex):
    """The cells that are left, with the differential that the kernels have computed."""

    def __init__(self, cells: Cells, remainder: Remainder, top: ChainComplex) -> None:
        self._cells, self._remainder, self._lowest = cells, remainder, cells.flat.lowest
        super().__init__(
            self._boundary,
            lambda n: cells.basis(n, remainder.alive[n - self._lowest]),
            degrees=cells.flat.degrees,
            sort_key=top.sort_key,
            base_point=top.base_point,
            name="critical complex",
            trusted=True,
        )

    def _boundary(self, degree: int, cell: Generator) -> Terms:
        number = self._cells.number(degree, cell)
        column = self._remainder.matrices[degree - self._lowest].column(number)
        return self._cells.terms(degree - 1, column)


class _LeadingField(VectorField):
    """Each cell takes its last face, if that is free and enters with it."""

    def __init__(
        self, top: ChainComplex, cells: Cells, pivots: Sequence[Pivots], bottom: _Critical
    ):
        super().__init__(top, self._role, trusted=True)
        self._cells, self._bottom = cells, bottom
        degrees = cells.flat.degrees
        # A source holds its target's number plus 1, and a target the negative for its source.
        self._partners = {n: np.zeros(len(cells.flat.stages_of(n)), np.int32) for n in degrees}
        for n, found in zip(degrees, pivots):
            sources, targets = found.table[:, ROW], found.table[:, COLUMN]
            self._partners[n][sources], self._partners[n + 1][targets] = targets + 1, -sources - 1

    def _role(self, degree: int, cell: Generator) -> Role:
        number = self._cells.number(degree, cell)
        if not (partner := self._partners[degree].item(number)):
            return UNPAIRED
        status, n = (SOURCE, degree + 1) if partner > 0 else (TARGET, degree - 1)
        (name,) = self._cells.names(n, np.array([abs(partner) - 1]))
        return status, name

    def critical_cells(self, degree: int) -> list[Generator]:
        return list(self._bottom.basis(degree))


def _cancellation(cells: Cells, step: Step, top: ChainComplex, bottom: _Critical) -> list[Morphism]:
    """The block of d between the pivots' columns and rows is invertible, and h is its inverse.

    Then f and g are 1 - d h and 1 - h d, onto and from the other cells.
    """
    pivots = dict(zip(cells.flat.degrees, step.pivots))

    def solve(n: int, terms: Terms) -> Terms:
        return cells.terms(n + 1, pivots[n].solve(cells.vector(n, terms))) if n in pivots else ZERO

    def push(n: int, cell: Generator) -> tuple[Terms, Terms]:
        if step.remainder.alive[n - cells.flat.lowest][number := cells.number(n, cell)]:
            return {cell: 1}, ZERO
        return ZERO, cells.terms(n, pivots[n].replacement(number)) if n in pivots else ZERO

    h = trusted_map(top, top, 1, on_chain=solve)
    tables = Memo[int, Any](lambda n: Recurrence(partial(push, n), "a pivot is used twice", True))
    f = Morphism.from_tables(top, bottom, 0, tables)
    into = trusted_map(bottom, top, 0, on_chain=lambda n, terms: terms)
    return [f, (top.identity - h @ top.d) @ into, h]


def _change_of_basis(
    cells: Cells, degree: int, basis: Basis, top: ChainComplex, bottom: ChainComplex
) -> list[Morphism]:
    def changed(change: Callable[[Vector], Vector]) -> OnChain:
        return lambda n, x: cells.terms(n, change(cells.vector(n, x))) if n == degree else x

    f = trusted_map(top, bottom, 0, on_chain=changed(basis.in_new_cells))
    g = trusted_map(bottom, top, 0, on_chain=changed(basis.in_old_cells))
    return [f, g, zero_morphism(top, top, 1)]


def flat_reduction(complex: ChainComplex, cells: Cells, stages: Filtration | None) -> Reduction:
    """Cancel units until none is left within a stage. `stages` is the filtration of the cells."""
    order = 0 if complex.filtration is stages else None
    top, reductions = complex, list[Reduction]()
    for step in steps(cells.flat):
        bottom = _Critical(cells, step.remainder, complex)
        bottom.filtration = stages if order == 0 else None
        count = sum(len(found.table) for found in step.pivots)
        if step.basis:
            degree, basis = cells.flat.degrees[step.basis[0]], step.basis[1]
            maps = _change_of_basis(cells, degree, basis, top, bottom)
            reductions.append(
                Reduction(*maps, order=order, name=f"a change of basis in degree {degree}")
            )
        elif reductions:
            maps = _cancellation(cells, step, top, bottom)
            reductions.append(Reduction(*maps, order=order, name=f"elimination of {count} units"))
        else:
            field = _LeadingField(top, cells, step.pivots, bottom)
            field.respects_stages, maps = order == 0, _cancellation(cells, step, top, bottom)
            name = f"field of {count} vectors"
            reductions.append(FieldReduction(field, *maps, order=order, name=name))
        top = bottom
    # From the right, so that h applies each f and g once.
    return reduce(lambda later, first: first.then(later), reversed(reductions))
