"""The homology of Ω^k S^n for k < n, from Cartan's elementary complexes.

For n odd, Milgram's model (1966) is dual to the bar construction, k times over, on one generator of
degree -n. For n even, the homology is that of Ω^(k-1) S^(n-1) × Ω^k S^(2n-1).
"""

from functools import partial

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route
from ..simplicial.sets import SimplicialSet
from ..spaces.loops import LoopGroup
from .cartan import MAX_DEGREE, Bars, homology_of_bars


def _sphere_dimension(space: SimplicialSet) -> int | None:
    """A simply connected space with the homology of S^n is one, up to homotopy (Whitehead)."""
    if not (space.is_effective and space.is_reduced(1)) or space.degrees is None:
        return None
    if (stop := space.degrees.stop) > MAX_DEGREE:
        return None
    degrees = (n for n in range(2, stop) if space.basis(n) and space.homology(n))
    if (n := next(degrees, None)) is None or space.homology(n).multiplicities != {0: 1}:
        return None
    return None if any(degrees) else n


@HOMOLOGY.theorem(LoopGroup, Cost.FORMULA)
def loops_on_a_sphere(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    space, k = loops.innermost
    if question.degree > MAX_DEGREE or (n := _sphere_dimension(space)) is None or n <= k:
        return None
    factors = [Bars(-n, 0, k)] if n % 2 else [Bars(1 - n, 0, k - 1), Bars(1 - 2 * n, 0, k)]
    homology = partial(homology_of_bars, factors)
    return question.from_integral("Cartan's elementary complexes", homology)
