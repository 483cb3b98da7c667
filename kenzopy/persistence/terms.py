"""The term S[z,s,p,b] of four nested subcomplexes. In degree n,

    S[z,s,p,b] = (F_p ∩ d⁻¹F_z + F_s) / (F_p ∩ dF_b + F_s),

which is the image of H_n(F_p / F_z) in H_n(F_b / F_s). Only sets of cells matter, so an index may
be a number, a point of a poset, or anything else that names such a set.

    E^r_{p,n-p} = S[p-r,p-1,p,p+r-1]      H^{i,j} = S[∅,∅,i,j]      H_n(F_p, F_s) = S[s,s,p,p]

A term comes with coordinates, which differentials need. Persistent groups need none, so they are
read off the echelon form that all their stages share; see `groups.py`.
"""

from collections.abc import Callable, Hashable, Sequence

from ..algebra.chains import Chain, Generator
from ..algebra.complexes import ChainComplex
from ..algebra.morphisms import Morphism
from ..errors import InputError
from ..lattices.groups import AbelianGroup
from ..lattices.smith import SmithForm
from ..lattices.subquotients import Subquotient
from ..lattices.vectors import Vector, combine

Index = Hashable
Indices = tuple[Index, Index, Index, Index]  # z, s, p and b


class TermTable:
    """The terms of a complex with a basis, whose chains `lift` carries to the user's complex.

    `cells(p, n)` lists the cells of F_p in degree n, and `check(n)` refuses a differential d_n
    that does not keep every F.
    """

    def __init__(
        self,
        complex: ChainComplex,
        lift: Morphism,
        cells: Callable[[Index, int], Sequence[Generator]],
        check: Callable[[int], object],
    ) -> None:
        self.complex, self.lift, self.cells, self._check = complex, lift, cells, check
        self._terms: dict[tuple[Indices, int], Subquotient] = {}

    def almost_cycles(self, z: Index, p: Index, n: int) -> list[Vector]:
        """A basis of F_p ∩ d⁻¹F_z."""
        if not (cells := self.cells(p, n)):
            return []
        self._check(n)
        allowed, images = set(self.cells(z, n - 1)), self.complex.d.images[n]
        columns = ({y: k for y, k in images[x].items() if y not in allowed} for x in cells)
        kernel = SmithForm(columns, transforms=True).kernel()
        return [{cells[j]: k for j, k in vector.items()} for vector in kernel]

    def boundaries(self, p: Index, b: Index, n: int) -> list[Vector]:
        """Chains that span F_p ∩ dF_b."""
        return [self.complex.d.apply(n + 1, chain) for chain in self.almost_cycles(p, b, n + 1)]

    def term(self, indices: Indices, n: int) -> Subquotient:
        """S[z,s,p,b], with its generators in F_p ∩ d⁻¹F_z."""
        if (indices, n) not in self._terms:
            z, s, p, b = indices
            layer = set(self.cells(p, n)).difference(self.cells(s, n))
            cycles = self.almost_cycles(z, p, n) if layer else []
            boundaries = self.boundaries(p, b, n) if cycles else []
            self._terms[indices, n] = Subquotient(cycles, boundaries, layer.__contains__)
        return self._terms[indices, n]

    def lifted(self, quotient: Subquotient, n: int) -> AbelianGroup:
        return quotient.group(lambda terms: self.lift.on_own(Chain(n, terms)))

    def group(self, indices: Indices, n: int) -> AbelianGroup:
        return self.lifted(self.term(indices, n), n)

    def boundary(self, indices: Indices, n: int, coordinates: Sequence[int], name: str) -> Vector:
        """The boundary of a chain with these coordinates in a term, which messages call `name`."""
        generators = self.term(indices, n).generators
        if len(coordinates) != len(generators):
            raise InputError(
                f"{name} has {len(generators)} generators, "
                f"but {len(coordinates)} coordinates were given"
            )
        chain = combine(generators, {j: k for j, k in enumerate(coordinates) if k})
        return self.complex.d.apply(n, chain)
