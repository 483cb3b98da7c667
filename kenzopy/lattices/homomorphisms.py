"""Homomorphisms between abelian groups that have generators."""

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from operator import add
from typing import Any

from .groups import AbelianGroup
from .smith import SmithForm
from .subquotients import Subquotient
from .vectors import Vector


def _relations(group: AbelianGroup) -> list[Vector]:
    return [{i: order} for i, order in enumerate(group.orders) if order]


def _vector(group: AbelianGroup, element: Any) -> Vector:
    return {i: k for i, k in enumerate(group.coordinates(element)) if k}


def _inside(
    group: AbelianGroup, numerator: Sequence[Vector], denominator: Sequence[Vector] = ()
) -> AbelianGroup:
    """A subquotient of a group, given in its coordinates. Its elements are those of the group."""
    relations = _relations(group)
    part = Subquotient([*numerator, *relations], [*denominator, *relations])

    def element(vector: Vector) -> Any:
        orders, generators = group.orders, group.generators
        terms = ((k % orders[i] if orders[i] else k) * generators[i] for i, k in vector.items())
        return reduce(add, terms)

    return AbelianGroup(
        part.orders,
        generators=lambda: list(map(element, part.generators)),
        coordinates=lambda x: part.coordinates([_vector(group, x)])[0],
    )


def _axes(group: AbelianGroup) -> list[Vector]:
    return [{i: 1} for i in range(len(group.orders))]


def quotient(group: AbelianGroup, elements: Sequence[Any]) -> AbelianGroup:
    """A group modulo the subgroup that these elements generate."""
    return _inside(group, _axes(group), [_vector(group, x) for x in elements])


class Homomorphism:
    """A map between groups, given by what `function` does to the elements that stand for classes.

    Its kernel, image and cokernel are groups whose generators are such elements too: cycles, for a
    map in homology. Calling it applies the function.

    >>> from kenzopy import induced_map, moore_space
    >>> double = induced_map(2 * moore_space(8, 2).identity, 2)
    >>> double.matrix, double.kernel, double.image, double.cokernel
    ([[2]], Z/2, Z/4, Z/2)
    """

    def __init__(
        self, source: AbelianGroup, target: AbelianGroup, function: Callable[[Any], Any]
    ) -> None:
        self.source, self.target, self._function = source, target, function

    def __call__(self, element: Any) -> Any:
        self.source.coordinates(element)  # refuses what is no element
        return self._function(element)

    @cached_property
    def _columns(self) -> list[Vector]:
        if not self.target:
            return [{} for _ in self.source.orders]
        return [_vector(self.target, self._function(x)) for x in self.source.generators]

    @property
    def matrix(self) -> list[list[int]]:
        """A row for each generator of the target. A column is the image of one of the source."""
        rows = range(len(self.target.orders))
        return [[column.get(i, 0) for column in self._columns] for i in rows]

    @cached_property
    def kernel(self) -> AbelianGroup:
        """The classes of the source that go to zero."""
        width = len(self._columns)
        solutions = SmithForm([*self._columns, *_relations(self.target)], transforms=True).kernel()
        return _inside(self.source, [{j: k for j, k in x.items() if j < width} for x in solutions])

    @cached_property
    def image(self) -> AbelianGroup:
        """The classes of the target that come from the source."""
        return _inside(self.target, self._columns)

    @cached_property
    def cokernel(self) -> AbelianGroup:
        """The target modulo the image."""
        return _inside(self.target, _axes(self.target), self._columns)

    def __repr__(self) -> str:
        return f"<homomorphism from {self.source} to {self.target}>"
