"""Homology and cohomology groups of an effective complex, from the Smith forms of its matrices."""

from typing import TYPE_CHECKING

from .. import progress
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.dense import Matrix
from ..lattices.groups import AbelianGroup
from ..lattices.smith import SmithForm
from ..lattices.subquotients import Subquotient
from ..lattices.vectors import combine, modulo, transpose
from ..memory import collector_paused
from .chains import Chain, Generator, Terms
from .routes import HOMOLOGY, HomologyQuestion

if TYPE_CHECKING:
    from .complexes import ChainComplex


def modulus_of(coefficients: int | str) -> int:
    """0 for Z, and m for Z/m."""
    if coefficients == "Z":
        return 0
    if isinstance(coefficients, str) and (digits := coefficients.removeprefix("Z/")).isdecimal():
        coefficients = int(digits)
    if isinstance(coefficients, int) and (coefficients == 0 or coefficients > 1):
        return coefficients
    advice = "; the dimension over Q is the rank of the group over Z" * (coefficients == "Q")
    raise InputError(f"coefficients are 0 for Z, or m > 1 for Z/m, not {coefficients!r}{advice}")


class Homology:
    """The groups of a complex with a basis. Each matrix is diagonalised once."""

    def __init__(self, complex: "ChainComplex") -> None:
        self.complex = complex
        self._diagonals: dict[int, tuple[int, list[int]]] = {}
        self._cancelled: dict[int, set[Generator]] = {}
        self._subquotients: dict[tuple[int, int, bool], Subquotient] = {}

    def columns(self, degree: int) -> list[Terms]:
        """The matrix of the differential from this degree."""
        complex = self.complex
        basis, images = complex.basis(degree), complex.d.images[degree]
        label, columns = f"boundaries in degree {degree}", []
        try:
            with collector_paused():
                for done, generator in enumerate(basis):
                    progress.advance(label, done, len(basis))
                    columns.append(images[generator])
        finally:
            progress.advance(label, len(basis), len(basis))
        if not complex.trusted:
            self._check(degree, dict(zip(basis, columns)))
        return columns

    def matrix(self, degree: int) -> Matrix:
        """The same with numbered rows, in the order of the bases."""
        return Matrix.in_basis(self.complex.basis(degree - 1), self.columns(degree))

    def _check(self, degree: int, columns: dict[Generator, Terms]) -> None:
        complex = self.complex
        if not any(columns.values()):
            return
        faces = set(complex.basis(degree - 1))
        for generator, column in columns.items():
            if strangers := [face for face in column if face not in faces]:
                raise HypothesisError(
                    f"the boundary of {shown(generator)} holds {shown(strangers[0])}, "
                    f"which is not in the basis of degree {degree - 1} of {complex}"
                )
            if twice := combine(complex.d.images[degree - 1], column):
                raise HypothesisError(
                    f"d d is not zero on {shown(generator)} in degree {degree} of {complex}: "
                    f"it is {shown(twice)}"
                )

    def _diagonal(self, degree: int) -> tuple[int, list[int]]:
        if degree not in self._diagonals:
            with collector_paused():
                columns = self.columns(degree)
                # A cell that cancels against one of its faces leaves the next matrix too.
                if gone := self._cancelled.get(degree - 1):
                    columns = [{x: k for x, k in c.items() if x not in gone} for c in columns]
                smith = SmithForm(columns)
            basis = self.complex.basis(degree)
            self._cancelled[degree] = {basis[j] for j in smith.cancelled}
            self._diagonals[degree] = smith.rank, smith.torsion
        return self._diagonals[degree]

    def orders(self, question: HomologyQuestion) -> list[int]:
        """The orders of the summands of a homology or cohomology group."""
        degree = question.degree
        size = len(self.complex.basis(degree))
        if not size:
            return []
        (rank_out, torsion_below), (rank_in, torsion) = map(self._diagonal, (degree, degree + 1))
        own = AbelianGroup([*torsion, *[0] * (size - rank_out - rank_in)])
        return list(question.coefficients(own, AbelianGroup(torsion_below)).orders)

    def subquotient(self, degree: int, modulus: int = 0, dual: bool = False) -> Subquotient:
        """Cycles modulo boundaries, or cocycles modulo coboundaries if `dual`."""
        key = degree, modulus, dual
        if key not in self._subquotients:
            basis = self.complex.basis(degree)
            leaving, arriving = self.columns(degree), self.columns(degree + 1) if basis else []
            if dual:
                rows = transpose(enumerate(arriving))
                arriving = list(transpose(zip(basis, leaving)).values())
                leaving = [rows.get(generator, {}) for generator in basis]
            kernel = SmithForm(leaving, transforms=True).kernel(modulus)
            cycles = [{basis[j]: value for j, value in vector.items()} for vector in kernel]
            multiples = [{generator: modulus} for generator in basis if modulus]
            self._subquotients[key] = Subquotient(cycles, arriving + multiples)
        return self._subquotients[key]

    @typed
    def require_cycle(self, chain: Chain, degree: int, coefficients: int = 0) -> None:
        if chain.degree != degree:
            raise InputError(f"the chain has degree {chain.degree}, not {degree}")
        if modulo(self.complex.d(chain), modulus_of(coefficients)):
            raise InputError("the chain is not a cycle")

    def group(self, degree: int, coefficients: int = 0) -> AbelianGroup:
        """H_n over Z or Z/m, with generators in the complex's own basis."""
        modulus = modulus_of(coefficients)

        def generators() -> list[Chain]:
            cycles = self.subquotient(degree, modulus).generators
            return [Chain(degree, modulo(cycle, modulus)) for cycle in cycles]

        def coordinates(cycle: Chain) -> list[int]:
            return self.subquotient(degree, modulus).coordinates([cycle.terms])[0]

        orders = self.orders(HomologyQuestion(degree, modulus))
        return AbelianGroup(orders, generators=generators, coordinates=coordinates)


def homology_group(complex: "ChainComplex", degree: int, modulus: int) -> AbelianGroup:
    """H_n of any complex, by the chosen route. Its cycles come through the effective homology."""
    group = HOMOLOGY.route(complex, HomologyQuestion(degree, modulus)).group()

    def small() -> AbelianGroup:
        return complex.effective_complex.own_homology.group(degree, modulus)

    def generators() -> list[Chain]:
        return list(map(complex.effective_homology.backward.on_own, small().generators))

    def coordinates(cycle: Chain) -> list[int]:
        complex.own_homology.require_cycle(cycle, degree, modulus)
        return small().coordinates(complex.effective_homology.forward.on_own(cycle))

    return group.with_elements(generators, coordinates)
