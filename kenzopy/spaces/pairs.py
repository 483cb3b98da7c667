"""The homology of a pair (X, A), and its long exact sequence.

The chains of the pair are those of the cone of A → X, which has effective homology whenever both
do. If A is a subcomplex, a cycle (x, -dx) of the cone is shown as the relative cycle x.
"""

from collections.abc import Iterator
from functools import cache

from ..algebra.chains import Chain
from ..algebra.complexes import ChainComplex
from ..algebra.cones import Cone, ConeCell
from ..algebra.homology import modulus_of
from ..algebra.morphisms import Morphism
from ..arguments import typed
from ..errors import InputError, shown
from ..lattices.groups import AbelianGroup
from ..lattices.homomorphisms import Homomorphism
from ..memory import construction
from .induced import inclusion, induced_map, reduced, require_chain_map


@construction
def _cone(u: Morphism) -> Cone:
    return Cone(u, 0, trusted=True)


def _tagged(tag: int, chain: Chain) -> Chain:
    return Chain(chain.degree + tag, {ConeCell(tag, x): k for x, k in chain.items()})


def _untagged(tag: int, chain: Chain) -> Chain:
    return Chain(chain.degree - tag, {x.generator: k for x, k in chain.items() if x.tag == tag})


class _Pair:
    """The groups and the maps of a pair over Z/modulus."""

    def __init__(self, whole: ChainComplex, part: ChainComplex | Morphism, modulus: int) -> None:
        self.is_subcomplex, self.modulus = isinstance(part, ChainComplex), modulus
        self.map = inclusion(part, whole) if isinstance(part, ChainComplex) else part
        if not self.is_subcomplex and self.map.target is not whole:
            raise InputError(f"the map of a pair must end in {whole}, not in {self.map.target}")
        self.cone = _cone(self.map)

    def _in_cone(self, cycle: Chain) -> Chain:
        if not self.is_subcomplex:
            return cycle
        if not isinstance(cycle, Chain):
            raise InputError(f"a relative cycle is a chain, not {shown(cycle)}")
        rim = reduced(self.map.target.d(cycle), self.modulus)
        if not all(self.map.source.has_cell(rim.degree, x) for x in rim):
            raise InputError(
                "the chain is not a relative cycle: its boundary leaves the subcomplex"
            )
        return _tagged(0, cycle) - _tagged(1, rim)

    def _shown(self, cycle: Chain) -> Chain:
        return _untagged(0, cycle) if self.is_subcomplex else cycle

    def relative(self, n: int) -> AbelianGroup:
        require_chain_map(self.map, range(n - 1, n + 2))
        group = self.cone.homology(n, self.modulus)
        return group.with_elements(
            lambda: list(map(self._shown, group.generators)),
            lambda cycle: group.coordinates(self._in_cone(cycle)),
        )

    def maps(self, n: int) -> tuple[Homomorphism, Homomorphism, Homomorphism]:
        def rim(cycle: Chain) -> Chain:
            return reduced(-_untagged(1, self._in_cone(cycle)), self.modulus)

        first, relative = induced_map(self.map, n, self.modulus), self.relative(n)
        second = Homomorphism(first.target, relative, lambda x: self._shown(_tagged(0, x)))
        below = self.map.source.homology(n - 1, self.modulus)
        return first, second, Homomorphism(relative, below, rim)


@typed
def relative_homology(
    whole: ChainComplex, part: ChainComplex | Morphism, degree: int, coefficients: int | str = 0
) -> AbelianGroup:
    """H_n(X, A) over Z or Z/m. Its generators are chains of X whose boundaries lie in A.

    A is a subcomplex with the same names for its cells, such as a stage. It may also be any map
    into X; then the group is that of the map's cone, and so are its generators.

    >>> from kenzopy import simplicial_complex
    >>> disk, rim = simplicial_complex(["abc"]), simplicial_complex(["ab", "bc", "ac"])
    >>> relative_homology(disk, rim, 2)
    Z
    """
    return _Pair(whole, part, modulus_of(coefficients)).relative(degree)


class ExactSequence:
    """The long exact sequence of the homology of a pair (X, A).

    … → H_n(A) → H_n(X) → H_n(X, A) → H_{n-1}(A) → …, which `long_exact_sequence` makes.

    It lists its maps in that order, from the last of its `degrees` down. Each is a `Homomorphism`.

    >>> from kenzopy import simplicial_complex
    >>> sequence = long_exact_sequence(simplicial_complex(["ab"]), simplicial_complex("ab"))
    >>> sequence.connecting(1).image, sequence.inclusion(0).kernel
    (Z, Z)
    """

    def __init__(self, pair: _Pair, degrees: range) -> None:
        self.degrees, self._maps = degrees, cache(pair.maps)

    @typed
    def inclusion(self, degree: int) -> Homomorphism:
        """H_n(A) → H_n(X)."""
        return self._maps(degree)[0]

    @typed
    def projection(self, degree: int) -> Homomorphism:
        """H_n(X) → H_n(X, A)."""
        return self._maps(degree)[1]

    @typed
    def connecting(self, degree: int) -> Homomorphism:
        """H_n(X, A) → H_{n-1}(A), which takes a relative cycle to its boundary."""
        return self._maps(degree)[2]

    def __iter__(self) -> Iterator[Homomorphism]:
        return (map for n in reversed(self.degrees) for map in self._maps(n))

    def __repr__(self) -> str:
        rows = [
            [
                f"H_{n}({name}) = {map.source}"
                for name, map in zip(("A", "X", "X, A"), self._maps(n))
            ]
            for n in reversed(self.degrees)
        ]
        widths = [max(map(len, column)) for column in zip(*rows)]
        return "\n".join(
            "  ".join(f"-> {text:{width}}" for text, width in zip(row, widths)).rstrip()
            for row in rows
        )


@typed
def long_exact_sequence(
    whole: ChainComplex,
    part: ChainComplex | Morphism,
    max_degree: int | None = None,
    coefficients: int | str = 0,
) -> ExactSequence:
    """The homology sequence of the pair (X, A), which is given as for `relative_homology`.

    >>> from kenzopy import simplicial_complex
    >>> long_exact_sequence(simplicial_complex(["abc"]), simplicial_complex(["ab", "bc", "ac"]))
    -> H_2(A) = 0  -> H_2(X) = 0  -> H_2(X, A) = Z
    -> H_1(A) = Z  -> H_1(X) = 0  -> H_1(X, A) = 0
    -> H_0(A) = Z  -> H_0(X) = Z  -> H_0(X, A) = 0
    """
    pair = _Pair(whole, part, modulus_of(coefficients))
    degrees = (whole if pair.is_subcomplex else pair.cone).degrees_up_to(max_degree)
    sequence = ExactSequence(pair, degrees)
    list(sequence)  # so that a limit or a fault shows here, and not when it is printed
    return sequence
