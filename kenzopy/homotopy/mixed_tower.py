"""The mixed tower: one Whitehead step, Postnikov stages above it, and Sq² at the top.

It runs once at the prime 2 and once at the odd primes. If X is s-connected and P is its stage below
k, then π_n X = π_{n+1}(P/X) for n < k + s, by the Blakers-Massey theorem. So the last stages are
never built: at odd primes that group is H_{n+1}(P/X) for n ≤ k + 2, and at 2, Sq² gives n = k + 1.
"""

from .. import progress
from ..algebra.routes import Cost, Route, kept, same_as
from ..lattices.groups import AbelianGroup
from ..simplicial.gluing import Suspension
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..spaces.fibrations import total_space
from .localisation import Primes, large_primes, lie_torsion
from .past_hurewicz import past_the_stage
from .postnikov import first_stage
from .recognition import degrees_between, first_degree, moore_summands
from .whitehead import require_within_reach, summand_classes, whitehead_twisting

_TWO = Primes(2, 3)
_MAX_LIE_DEGREE = 1000
_SMALL_STEP, _LARGE_STEP = 9, 27


def _step(order: int) -> int:
    """The factor of an order that one fibration kills.

    The generators of K(Z/m,1) are sums of m^k simplices, and each further fibration costs several
    times more too. So there are two steps if both can be of moderate order, and else small ones.
    """
    if order <= _LARGE_STEP:
        return order
    factors = [q for q in range(2, 1000) if order % q == 0] or [order]
    halves = [q for q in factors if q * q >= order and q <= _LARGE_STEP]
    return halves[0] if halves else max([factors[0], *(q for q in factors if q <= _SMALL_STEP)])


@kept
def _fibration(space: SimplicialSet, degree: int, index: int, order: int) -> SimplicialSet:
    """The total space that kills a quotient of this order of one summand of H_n."""
    return total_space(whitehead_twisting(summand_classes(space, degree)[index].modulo(order)))


def _cover(space: SimplicialSet, degree: int, primes: Primes) -> SimplicialSet:
    """The space with its first homology group killed at these primes."""
    while primes.of(space.homology(degree)):
        orders = (primes.part(a.modulus) for a in summand_classes(space, degree))
        index, order = next((k, m) for k, m in enumerate(orders) if m != 1)
        space = _fibration(space, degree, index, _step(order))
    return space


def _first(space: SimplicialSet, primes: Primes, start: int, top: int) -> int:
    """The first degree with homology at these primes, or the top; it must be within reach."""
    for k in degrees_between(space, start, top - 1):
        if group := primes.of(space.homology(k)):
            require_within_reach(group, k, top)
            return k
    return top


def _at(space: SimplicialSet, n: int, primes: Primes) -> AbelianGroup:
    """π_n without its torsion at the other primes."""

    def spared(first: int) -> int:
        """How many of the top stages are not needed, over a space that starts in this degree."""
        return min(first - 2, 1 if primes == _TWO else 2)

    with progress.stages(f"pi_{n} at {'2' if primes == _TWO else 'odd primes'}", n) as begin:
        c = _first(space, primes, 2, n)
        if n - c > spared(c) and (c == 2 or _has_few_cells(space, c, n)):
            space = _cover(space, c, primes)
            c = _first(space, primes, c + 1, n)
        if c == n:
            return primes.of(space.homology(n))
        stage = first_stage(space)
        for k in range(c, n - spared(c)):
            begin(k)
            stage = stage.above(k, n, primes)
        begin(n - spared(c))
        stage.cone.homology(n)  # a stage of its own, so that the growth of the cost shows
        begin(n)
        return primes.of(past_the_stage(stage, n) if primes == _TWO else stage.cone.homology(n + 1))


def _has_few_cells(space: SimplicialSet, c: int, n: int) -> bool:
    """A Whitehead step multiplies the cells of X, so it pays only for about one in each degree."""
    degrees = range(c, n + 2)
    return sum(len(space.effective_complex.basis(k)) for k in degrees) <= len(degrees)


def _mixed(space: SimplicialSet, c: int, n: int) -> AbelianGroup:
    is_suspension = isinstance(space, Suspension) or space.suspensions
    large = large_primes(c, n) if is_suspension and n <= _MAX_LIE_DEGREE else None
    stop = large and large.start
    _first(space, Primes(2, stop), c, n)
    group = _at(space, n, _TWO)
    if stop != 3:
        group += _at(space, n, Primes(3, stop)).torsion_subgroup
    if large is not None:
        homology = [large.of(space.homology(k)) for k in range(2, n + 1)]
        group += lie_torsion([AbelianGroup(), *homology])
    return group


@HOMOTOPY.theorem(SimplicialSet, Cost.TOWER)
def mixed_tower(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    n, c = question.degree, first_degree(space, question)
    if c is None:
        return None
    if c == 2 and n > 3 and not space.homology(2).torsion_subgroup:
        # A bundle of circles is cheap, and may turn out to be a sphere, as over CPⁿ.
        cover, above = _cover(space, 2, Primes()), HomotopyQuestion(n, assumed=True)
        if moore_summands(cover, above):
            return same_as("the bundle of circles that kills pi_2", HOMOTOPY.route(cover, above))
    name = "the mixed Whitehead and Postnikov tower, with the primes apart"
    return Route(name, lambda: _mixed(space, c, n))
