"""The quotient of one lattice by another."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from ..errors import InputError
from .groups import AbelianGroup
from .smith import SmithForm
from .vectors import Vector, combine


class Subquotient:
    """N / D, for lattices D ⊆ N given by vectors that span them.

    If `visible` is given, N and D are taken modulo the axes that are not visible. The generators
    are still whole combinations of the vectors of N.
    """

    def __init__(
        self,
        numerator: Sequence[Vector],
        denominator: Sequence[Vector],
        visible: Callable[[Any], bool] | None = None,
    ) -> None:
        self._numerator, self._visible = numerator, visible
        self._lattice = SmithForm(self._seen(numerator), transforms=True)
        self._relations = SmithForm(self._in_basis(denominator, strict=True), transforms=True)
        orders = {pivot.row: abs(pivot.entry) for pivot in self._relations.pivots}
        for pivot in self._lattice.pivots:
            orders.setdefault(pivot.column, 0)
        self._summands = {axis: order for axis, order in orders.items() if order != 1}
        self.orders = list(self._summands.values())

    def _seen(self, vectors: Sequence[Vector]) -> Sequence[Vector]:
        if (visible := self._visible) is None:
            return vectors
        return [{i: value for i, value in vector.items() if visible(i)} for vector in vectors]

    def _in_basis(self, vectors: Sequence[Vector], strict: bool) -> list[Vector]:
        pivots = {pivot.row: pivot for pivot in self._lattice.pivots}
        moved = self._lattice.left(self._seen(vectors))
        if strict and any(
            i not in pivots or value % pivots[i].entry
            for vector in moved
            for i, value in vector.items()
        ):
            raise InputError("the element does not lie in the group")
        return [
            {pivots[i].column: k // pivots[i].entry for i, k in vector.items() if i in pivots}
            for vector in moved
        ]

    @cached_property
    def generators(self) -> list[Vector]:
        """One vector of N for each entry of `orders`."""
        in_basis = self._relations.left_inverse([{axis: 1} for axis in self._summands])
        return [combine(self._numerator, factors) for factors in self._lattice.right(in_basis)]

    def coordinates(self, vectors: Sequence[Vector], strict: bool = True) -> list[list[int]]:
        """Each vector's class in the generators.

        If N is a direct summand, `strict=False` extends this linearly to vectors outside N.
        """
        return [
            [
                vector.get(axis, 0) % order if order else vector.get(axis, 0)
                for axis, order in self._summands.items()
            ]
            for vector in self._relations.left(self._in_basis(vectors, strict))
        ]

    def group(self, element: Callable[[Vector], Any] = dict) -> AbelianGroup:
        """The group, whose generators are `element` of the generating vectors."""
        return AbelianGroup(self.orders, generators=lambda: list(map(element, self.generators)))
