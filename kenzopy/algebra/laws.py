"""The laws of a reduction as data, one checker for them, and the law of a chain map."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..errors import HypothesisError, shown
from .chains import Chain, Generator
from .morphisms import Morphism

if TYPE_CHECKING:
    from .complexes import ChainComplex
    from .reductions import Reduction

_SAMPLE = 12
_DEGREES_OF_AN_ENDLESS_COMPLEX = 4


def laws(reduction: "Reduction") -> dict[str, Morphism]:
    f, g, h = reduction.f, reduction.g, reduction.h
    top, bottom = reduction.top, reduction.bottom
    return {
        "d d = 0 on the top": top.d @ top.d,
        "d d = 0 on the bottom": bottom.d @ bottom.d,
        "d f = f d": bottom.d @ f - f @ top.d,
        "d g = g d": top.d @ g - g @ bottom.d,
        "f g = 1": bottom.identity - f @ g,
        "d h + h d = 1 - g f": top.identity - g @ f - top.d @ h - h @ top.d,
        "h h = 0": h @ h,
        "f h = 0": f @ h,
        "h g = 0": h @ g,
    }


def spread(generators: Iterable[Generator]) -> list[Generator]:
    found = list(dict.fromkeys(generators))
    return found[:: -(-len(found) // _SAMPLE) or 1]


def _degrees(reduction: "Reduction", max_degree: int | None) -> range:
    for end in (reduction.top, reduction.bottom):
        try:
            return end.degrees_up_to(max_degree, quietly=True)
        except HypothesisError:
            continue
    return reduction.bottom.degrees_up_to(_DEGREES_OF_AN_ENDLESS_COMPLEX, quietly=True)


def _samples(
    reduction: "Reduction", degrees: range, chains: Iterable[Chain]
) -> Iterable[tuple["ChainComplex", int, Generator]]:
    """Generators of both ends. An infinite top is reached through g and the boundary."""
    top, bottom = reduction.top, reduction.bottom
    for chain in chains:
        yield from ((top, chain.degree, generator) for generator in chain)
    above: list[Generator] = []
    for n in reversed(degrees):
        small = spread(bottom.basis(n)) if bottom.is_effective else []
        reached = [x for c in small for x in reduction.g.images[n][c]]
        reached += [face for x in above for face in top.d.images[n + 1][x]]
        above = spread(reached)
        if top.is_effective and (n <= 2 or top.degrees is None or top.is_small):
            above += spread(top.basis(n))
        yield from ((bottom, n, generator) for generator in small)
        yield from ((top, n, generator) for generator in above)


def verify(reduction: "Reduction", max_degree: int | None, chains: Iterable[Chain]) -> int:
    table = laws(reduction)
    samples = dict.fromkeys(_samples(reduction, _degrees(reduction, max_degree), chains))
    for end, degree, generator in samples:
        for name, law in table.items():
            if law.source is end and (rest := law.apply(degree, {generator: 1})):
                some = dict(list(rest.items())[:5])
                raise HypothesisError(
                    f"the law {name} fails on {shown(generator)} in degree {degree}: "
                    f"the difference holds {shown(some)}"
                )
    return len(samples)


def require_commuting(u: Morphism, degree: int, cells: Iterable[Generator], title: str) -> None:
    """Check d u = u d on these cells of the source."""
    defect = u.target.d @ u - u @ u.source.d
    for x in cells:
        if defect.apply(degree, {x: 1}):
            raise HypothesisError(f"{title} is not a chain map: d u ≠ u d on {shown(x)}")
