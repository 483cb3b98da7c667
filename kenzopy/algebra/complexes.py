"""Chain complexes: free over Z on a chosen basis, lazy, and possibly infinite."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..arguments import integer, typed
from ..errors import BudgetError, HypothesisError, InputError, LimitError, shown
from ..lattices.groups import AbelianGroup
from ..memory import construction
from .chains import ZERO, Chain, Generator, SortKey, Terms, natural_key
from .filtrations import Filtration, Stage
from .homology import Homology, modulus_of
from .morphisms import Morphism, OnGenerator, checked, trusted_map, zero_morphism
from .reductions import Equivalence, Reduction
from .routes import HOMOLOGY, HomologyQuestion

if TYPE_CHECKING:
    from ..persistence.barcode import Barcode, BarTable
    from ..persistence.transfer import Persistence
    from ..simplicial.sets import SimplicialSet

Basis = Callable[[int], Iterable[Generator]]

ENDLESS = 1 << 60
FROM_ZERO = range(ENDLESS)
MAX_BASIS = 10_000_000
_PROBE = 8
_FEW_DEGREES = 12


def span(*ranges: range | None) -> range | None:
    """The least range of degrees that holds the given ones; None if one of them is unknown."""
    known = [degrees for degrees in ranges if degrees is not None]
    if len(known) < len(ranges):
        return None
    return range(min(r.start for r in known), max(r.stop for r in known))


def shifted(degrees: range | None, shift: int) -> range | None:
    if degrees is None:
        return None
    endless = degrees.stop >= ENDLESS
    return range(degrees.start + shift, ENDLESS if endless else degrees.stop + shift)


def require_listable(count: int, complex: "ChainComplex", degree: int) -> None:
    """Refuse a basis that is known to be too large, before it fills the memory."""
    if count > MAX_BASIS:
        raise LimitError(f"{complex} needs over {MAX_BASIS:,} generators in degree {degree}")


def _no_boundary(degree: int, generator: Generator) -> Terms:
    return ZERO


class ChainComplex:
    """A chain complex of free abelian groups, in any integer degrees.

    `boundary(n, generator)` gives a generator's boundary as a dict of coefficients; None means
    zero. `basis(n)` lists the generators of degree n. Without it the complex is only *locally
    effective*: it may be infinite in each degree, and its homology comes from the equivalence
    `effective_homology`. `degrees`, if given, is a range outside which the complex is zero.

    >>> plane = ChainComplex(lambda n, x: {"a": 2} if x == "disk" else {},
    ...                      lambda n: {0: ["p"], 1: ["a"], 2: ["disk"]}.get(n, []))
    >>> plane.homology(1)
    Z/2
    """

    diagonal: Morphism | None = None  # C → C ⊗ C, which makes the complex a coalgebra
    product: Morphism | None = None  # C ⊗ C → C, which makes it an algebra

    @typed
    def __init__(
        self,
        boundary: Callable[[int, Generator], Mapping[Generator, int]] | None,
        basis: Basis | None = None,
        *,
        degrees: range | None = None,
        filtration: Filtration | Callable[[int, Generator], Stage] | None = None,
        base_point: Generator = None,
        sort_key: SortKey = natural_key,
        name: str = "chain complex",
        trusted: bool = False,
    ) -> None:
        """`trusted` skips the checks of `boundary`: it gives clean dicts, and d d = 0."""
        self.boundary: OnGenerator = _no_boundary
        if boundary is not None:
            self.boundary = boundary if trusted else checked(boundary, -1)  # type: ignore[assignment]
        self._basis, self._bases = basis, dict[int, tuple[Generator, ...]]()
        self.degrees, self.base_point, self.sort_key = degrees, base_point, sort_key
        self.name, self.trusted = name, trusted
        self._effective_homology: Equivalence | None = None
        self._filtration: Filtration | None = None
        if filtration is not None:
            self.filtration = filtration

    def __repr__(self) -> str:
        return f"<{self.name}>"

    # Generators

    @property
    def is_effective(self) -> bool:
        """Whether each degree has a finite basis that `basis` returns."""
        return self._basis is not None

    @property
    def is_small(self) -> bool:
        """Whether the complex is finite and of so few degrees that its bases can be listed."""
        return self.is_effective and self.degrees is not None and len(self.degrees) <= _FEW_DEGREES

    def basis(self, degree: int) -> Sequence[Generator]:
        """The generators of one degree."""
        if self._basis is None:
            raise HypothesisError(f"{self} is only locally effective: it has no finite basis")
        if degree not in self._bases:
            degree = integer(degree, "a degree")
            inside = self.degrees is None or degree in self.degrees
            self._bases[degree] = self._listed(degree, self._basis(degree)) if inside else ()
        return self._bases[degree]

    def _listed(self, degree: int, cells: Iterable[Generator]) -> tuple[Generator, ...]:
        if not isinstance(cells, Iterable):
            raise InputError(f"the basis of {self} in degree {degree} is {shown(cells)}, no list")
        basis = tuple(cells if isinstance(cells, Sized) else islice(cells, MAX_BASIS + 1))
        if not isinstance(cells, Sized):
            require_listable(len(basis), self, degree)
        try:
            repeats = not self.trusted and len(set(basis)) < len(basis)
        except TypeError as error:
            raise InputError(f"the generators of {self} must be hashable: {error}") from None
        if repeats:
            twice = shown(Counter(basis).most_common(1)[0][0])
            raise InputError(f"the basis of {self} in degree {degree} repeats {twice}")
        return basis

    @cached_property
    def lowest_degree(self) -> int:
        """A degree below which the complex is zero.

        Without `degrees`, eight negative degrees are tried. A basis function that fails there, or
        fills them all, is taken to be meant for degrees from 0 on.
        """
        if self.degrees is not None:
            return self.degrees.start
        try:
            occupied = [n for n in range(-1, -_PROBE - 1, -1) if self.basis(n)]
        except BudgetError:
            raise
        except Exception:
            return 0
        return occupied[-1] if 0 < len(occupied) < _PROBE else 0

    def degrees_up_to(self, max_degree: int | None = None) -> range:
        """The degrees of the complex, which must end by themselves if `max_degree` is None.

        Without `degrees`, the complex is taken to end before 16 empty degrees in a row.
        """
        if max_degree is not None:
            stop = ENDLESS if self.degrees is None else self.degrees.stop
            return range(self.lowest_degree, min(stop, max_degree + 1))
        if self.degrees is not None and self.degrees.stop < ENDLESS:
            return self.degrees
        if self.degrees is None and self.is_effective:
            stop = 0
            for degree in range(6 * _PROBE):
                size = len(self.basis(degree))
                if degree > _PROBE and size > 10_000:
                    break
                if size:
                    stop = degree + 1
                elif degree - stop + 1 == 2 * _PROBE:
                    return range(self.lowest_degree, stop)
        raise HypothesisError(f"{self} has no known top degree: give a maximum degree")

    @cached_property
    def d(self) -> Morphism:
        """The differential. It refers back to the complex, so only the collector frees the two."""
        if self.boundary is _no_boundary:
            return zero_morphism(self, self, -1)
        return trusted_map(self, self, -1, self.boundary)

    @cached_property
    def identity(self) -> Morphism:
        identity = trusted_map(self, self, 0, on_chain=lambda n, terms: terms)
        identity.is_identity = True
        return identity

    @cached_property
    def simplices(self) -> "SimplicialSet | None":
        """The simplicial set whose chains these are, if there is one."""
        return None

    def with_boundary(self, boundary: OnGenerator, name: str, trusted: bool) -> "ChainComplex":
        """The same generators under another differential."""
        other = ChainComplex(
            boundary,
            self.basis if self.is_effective else None,
            degrees=self.degrees,
            base_point=self.base_point,
            sort_key=self.sort_key,
            name=name,
            trusted=True,
        )
        other.trusted = trusted
        return other

    # Effective homology

    @property
    def effective_homology(self) -> Equivalence:
        """An equivalence with an effective complex. It is built on first use, and can be set."""
        return self._effective_homology or self.constructed_homology

    @effective_homology.setter
    @typed
    def effective_homology(self, value: Equivalence | Reduction) -> None:
        equivalence = Equivalence.of(value) if isinstance(value, Reduction) else value
        if equivalence.source is not self:
            raise InputError(f"the equivalence starts from {equivalence.source}, not from {self}")
        self._effective_homology = equivalence
        self.__dict__.pop("persistence", None)

    @cached_property
    def constructed_homology(self) -> Equivalence:
        """The effective homology that follows from the construction, even if another was set."""
        found = self._find_effective_homology()
        return Equivalence.of(found) if isinstance(found, Reduction) else found

    def _find_effective_homology(self) -> Equivalence | Reduction:
        """The rule that comes from how the complex was built."""
        if not self.is_effective:
            raise HypothesisError(
                f"{self} is only locally effective, and no effective homology is known for it"
            )
        return Reduction.trivial(self)

    @property
    def effective_complex(self) -> "ChainComplex":
        return self.effective_homology.effective

    @property
    def has_given_homology(self) -> bool:
        """Whether the effective homology was set, and so need not follow the construction."""
        return self._effective_homology is not None

    @cached_property
    def own_homology(self) -> Homology:
        """Homology computed from the complex's own basis, whatever its effective homology."""
        return Homology(self)

    @typed
    def homology(self, degree: int, coefficients: int | str = 0) -> AbelianGroup:
        """H_n over Z, or over Z/m. Its generators are cycles of this complex."""
        modulus = modulus_of(coefficients)
        group = HOMOLOGY.route(self, HomologyQuestion(degree, modulus)).group()

        def small() -> AbelianGroup:
            return self.effective_complex.own_homology.group(degree, modulus)

        def generators() -> list[Chain]:
            return list(map(self.effective_homology.backward, small().generators))

        def coordinates(cycle: Chain) -> list[int]:
            self.own_homology.require_cycle(cycle, degree, modulus)
            return small().coordinates(self.effective_homology.forward(cycle))

        return AbelianGroup(group.orders, generators=generators, coordinates=coordinates)

    @typed
    def cohomology(self, degree: int, coefficients: int | str = 0) -> AbelianGroup:
        """H^n over Z, or over Z/m. Its generators are `CohomologyClass` values."""
        from ..spaces.cohomology import cohomology_group

        return cohomology_group(self, degree, modulus_of(coefficients))

    # Persistence. These methods are the front door of the package `persistence`.

    @property
    def filtration(self) -> Filtration | None:
        """The stages of the cells. It can be set, also to a function of (degree, generator)."""
        return self._filtration

    @filtration.setter
    @typed
    def filtration(self, value: Filtration | Callable[[int, Generator], Stage] | None) -> None:
        self._filtration = Filtration(value) if callable(value) else value
        self.__dict__.pop("persistence", None)

    def _filtered_equivalence(self) -> tuple[Equivalence, Filtration, Any] | None:
        """The effective homology, a filtration of its small end and its order, if one is known."""
        try:
            equivalence = self.effective_homology
        except HypothesisError:
            if self.is_effective:
                return None
            raise
        filtration = equivalence.effective.filtration
        if equivalence.order is None or filtration is None:
            return None
        return equivalence, filtration, equivalence.order

    @cached_property
    def persistence(self) -> "Persistence":
        """All persistent groups. A complex without a filtration has the one stage 1."""
        from ..persistence.transfer import Persistence

        return Persistence(self)

    @typed
    def persistent_group(self, i: Stage, j: Stage, degree: int) -> AbelianGroup:
        """H^{i,j}_n, the image of the homology of stage i in that of stage j."""
        return self.persistence.persistent_group(i, j, degree)

    @typed
    def triple_persistent_group(self, i: Stage, j: Stage, k: Stage, degree: int) -> AbelianGroup:
        """H^{i,j,k}_n, the classes of H^{i,j}_n that by stage k come from before stage i."""
        return self.persistence.triple_persistent_group(i, j, k, degree)

    @typed
    def birth_death_group(self, i: Stage, k: Stage | None, degree: int) -> AbelianGroup:
        """BD^{i,k}_n, the classes born at stage i that die at stage k, or never if k is None."""
        return self.persistence.birth_death_group(i, k, degree)

    def barcode(self, coefficients: int | str = "Z", max_degree: int | None = None) -> "Barcode":
        """The bars over "Z", over "Q", or over Z/p for a prime p."""
        from ..persistence.barcode import Barcode

        return Barcode.of(self, coefficients, max_degree)

    def _bar_tables(self, prime: int, max_degree: int | None) -> "dict[int, BarTable]":
        """The bars of each degree, over Z/prime or over Z if `prime` is 0."""
        from ..persistence.barcode import bar_tables

        return bar_tables(self, prime, max_degree)


class Constructed(ChainComplex):
    """A complex whose effective homology follows a rule, run on first use."""

    def __init__(
        self,
        boundary: OnGenerator | None,
        basis: Basis | None,
        rule: Callable[[], Equivalence | Reduction],
        **options: Any,
    ) -> None:
        super().__init__(boundary, basis, trusted=True, **options)
        self._rule = rule

    def _find_effective_homology(self) -> Equivalence | Reduction:
        return self._rule()


UNIT = ":Z-GNRT"


@construction
def integers() -> ChainComplex:
    """Z in degree 0."""
    return ChainComplex(
        None, lambda n: [UNIT], degrees=range(1), base_point=UNIT, name="integers", trusted=True
    )
