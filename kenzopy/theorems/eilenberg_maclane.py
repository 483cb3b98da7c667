"""The chains of K(Z/m, n) are the bar construction, n - 1 times over, on those of K(Z/m, 1).

That is the theorem of Eilenberg and Mac Lane (1953), and Cartan's complexes give its homology. It
also serves products of such spaces, and their loop and classifying spaces.
"""

from functools import partial

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route
from ..groups.discrete import CyclicGroup
from ..simplicial.products import CartesianProduct
from ..simplicial.sets import SimplicialSet
from ..spaces.classifying import ClassifyingSpace
from ..spaces.nerves import AbelianNerve, ProjectiveGroup
from ..spaces.simplicial_groups import ProductGroup
from .cartan import MAX_DEGREE, Bars, homology_of_bars


def _factors(space: SimplicialSet, times: int = 0) -> list[Bars] | None:
    """The space, after so many bar constructions, as a product of K(Z/m, n), if it is one."""
    if isinstance(space, ClassifyingSpace):
        return _factors(space.group, times + 1)
    if space.looped is not None:
        below = _factors(space.looped, -1)
        if below is None or any(bars.times < 0 for bars in below):
            return None
        return [bars._replace(times=bars.times + times) for bars in below]
    if isinstance(space, CartesianProduct) and not space.is_twisted:
        first, second = (_factors(factor, times) for factor in space.factors)
        return None if first is None or second is None else first + second
    if isinstance(space, ProjectiveGroup):
        return [Bars(1, 2, times)]
    if not isinstance(space, AbelianNerve):
        return None
    if isinstance(space.group, CyclicGroup):
        return [Bars(1, space.group.order, times)]
    return [Bars(1, m, times) for m in space.effective_complex.own_homology.group(1).orders]


@HOMOLOGY.theorem(SimplicialSet, Cost.FORMULA)
def cartan(space: SimplicialSet, question: HomologyQuestion) -> Route | None:
    # Naming the class of loop groups would make every script with a K(G, n) import them.
    if space.looped is None and not isinstance(
        space, ClassifyingSpace | ProductGroup | AbelianNerve
    ):
        return None
    if question.degree > MAX_DEGREE or (factors := _factors(space)) is None:
        return None
    homology = partial(homology_of_bars, factors)
    return question.from_integral("Cartan's elementary complexes", homology)
