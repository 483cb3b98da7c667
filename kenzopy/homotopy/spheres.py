"""The homotopy groups of spheres, prime by prime, and of Moore spaces in the stable range."""

from ..algebra.routes import Cost, Route
from ..lattices.groups import AbelianGroup
from ..lattices.primes import primes_up_to
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from .lambda_algebra import certified_orders
from .recognition import as_moore_space


def _orders_at(prime: int, n: int, stem: int) -> list[int] | None:
    """For an even n, π_i Sⁿ = π_{i-1} S^{n-1} ⊕ π_i S^{2n-1} at the odd primes (Serre 1953).

    For n = 2, 4 and 8, Hopf's fibrations give the same at 2.
    """
    if stem < 0:
        return []
    if n % 2 or (prime == 2 and n not in (2, 4, 8)):
        return certified_orders(n, stem, prime)
    first, second = _orders_at(prime, n - 1, stem), _orders_at(prime, 2 * n - 1, stem - n + 1)
    return None if first is None or second is None else first + second


def sphere_group(n: int, stem: int) -> AbelianGroup | None:
    """π_{n+t} Sⁿ, if the lambda algebra decides it at each prime with 2p - 3 ≤ t."""
    if (orders := _orders_at(2, n, stem)) is None:
        return None
    for p in primes_up_to((stem + 3) // 2)[1:]:
        if (found := _orders_at(p, n, stem)) is None:
            return None
        orders += filter(None, found)  # the prime 2 has counted the Z's
    return AbelianGroup(orders)


@HOMOTOPY.theorem(SimplicialSet, Cost.RECOGNITION)
def adams(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    """A simply connected space with the homology of a sphere has its homotopy."""
    moore = as_moore_space(space, question)
    if moore is None or moore.order:
        return None
    if (group := sphere_group(moore.dimension, question.degree - moore.dimension)) is None:
        return None
    name = (
        f"the lambda algebra of S^{moore.dimension}, with no room for a differential or extension"
    )
    return Route(name, lambda: group)


@HOMOTOPY.theorem(SimplicialSet, Cost.RECOGNITION)
def coefficients_in_a_sphere(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    """π_n M(Z/m, c) is an extension of Tor(π_{n-1} S^c, Z/m) by π_n S^c ⊗ Z/m, for n ≤ 2c - 2.

    It splits unless m is twice an odd number, as m times the identity is then null.
    """
    moore, n = as_moore_space(space, question), question.degree
    if moore is None or not moore.order or moore.order % 4 == 2 or n > 2 * moore.dimension - 2:
        return None
    own, below = (sphere_group(moore.dimension, k - moore.dimension) for k in (n, n - 1))
    if own is None or below is None:
        return None
    cyclic = AbelianGroup([moore.order])
    name = f"the lambda algebra of S^{moore.dimension} and stable universal coefficients"
    return Route(name, lambda: own.tensor(cyclic) + below.tor(cyclic))
