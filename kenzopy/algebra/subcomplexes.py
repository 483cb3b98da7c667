"""Subcomplexes and quotients that are spanned by some of the generators."""

from collections.abc import Callable

from .chains import Generator, Terms
from .complexes import ChainComplex, Constructed
from .morphisms import Morphism, OnGenerator, trusted_map, zero_morphism
from .reductions import Equivalence, Reduction

Keep = Callable[[int, Generator], bool]


class Part(Constructed):
    """The generators that `keep` accepts. Either they or the others must span a subcomplex."""

    def __init__(
        self, whole: ChainComplex, keep: Keep, rule: Callable[[], Equivalence | Reduction]
    ) -> None:
        self.keep = keep
        super().__init__(
            lambda n, x: self.kept(n - 1, whole.d.images[n][x]),
            (lambda n: [x for x in whole.basis(n) if keep(n, x)]) if whole.is_effective else None,
            rule,
            degrees=whole.extent,
            base_point=whole.base_point,
            sort_key=whole.sort_key,
            name=f"part of {whole.name}",
        )
        self.trusted = whole.trusted
        self.built_from([whole], lambda n, x: [(0, n, x)] if keep(n, x) else None)

    def kept(self, degree: int, terms: Terms) -> Terms:
        return {x: k for x, k in terms.items() if self.keep(degree, x)}


def carried(
    u: Morphism, source: ChainComplex, target: ChainComplex, image: OnGenerator
) -> Morphism:
    """What a linear functor makes of u. Zeros and identities stay recognisable."""
    if u.is_identity and source is target:
        return source.identity
    if u.is_zero:
        return zero_morphism(source, target, u.degree)
    return trusted_map(source, target, u.degree, image)


def part_morphism(u: Morphism, source: Part, target: Part) -> Morphism:
    """The map between parts, for a map that respects the subcomplexes."""
    return carried(u, source, target, lambda n, x: target.kept(n + u.degree, u.images[n][x]))
