"""Freudenthal's theorem: π_{i+1} ΣY = π_i Y if Y is (c-1)-connected and i ≤ 2c - 2.

A tower over Y has smaller simplices than one over its suspension.
"""

from ..algebra.routes import Cost, Route, same_as
from ..simplicial.gluing import Suspension
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from .recognition import as_moore_space, first_degree

_NAME = "Freudenthal's suspension theorem"


@HOMOTOPY.theorem(Suspension, Cost.SMALLER_QUESTION)
def freudenthal(space: Suspension, question: HomotopyQuestion) -> Route | None:
    lower = HomotopyQuestion(question.degree - 1)
    if lower.degree < 2 or (c := first_degree(space.space, lower)) is None:
        return None
    return same_as(_NAME, HOMOTOPY.route(space.space, lower)) if lower.degree <= 2 * c - 2 else None


@HOMOTOPY.theorem(SimplicialSet, Cost.RECOGNITION)
def least_moore_space(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    """A Moore space gives way to the standard one of the least dimension that has its group."""
    if (moore := as_moore_space(space, question)) is None:
        return None
    stem = question.degree - moore.dimension
    least = moore._replace(dimension=min(moore.dimension, stem + 2))
    if (model := least.space) is space:
        return None
    name = f"having the homology of {model.name}" if least == moore else f"{_NAME}, on {model.name}"
    return same_as(name, HOMOTOPY.route(model, HomotopyQuestion(least.dimension + stem)))
