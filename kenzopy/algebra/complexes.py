"""Chain complexes: free over Z on a chosen basis, lazy, and possibly infinite."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from ..arguments import integer, typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.groups import AbelianGroup
from ..memory import Memo, graded
from ..recipes import Built
from .bases import Basis, listed
from .chains import ZERO, Generator, SortKey, Terms
from .degrees import ENDLESS, Extent, Guess
from .filtrations import Filtration, Stage
from .homology import Homology, homology_group, modulus_of
from .lineage import Lineage, MadeOf, Obstacle, same_cell, unnatural
from .morphisms import Morphism, OnGenerator, checked, trusted_map, zero_morphism
from .order import natural_key
from .reductions import Equivalence, Reduction

if TYPE_CHECKING:
    from ..persistence.barcodes.barcode import Barcode
    from ..persistence.barcodes.tables import BarTable
    from ..persistence.transfer import Persistence
    from ..simplicial.sets import SimplicialSet


# Where it is set, it hears the complaint about what is no cell, and may let the formula go on.
EXCUSE = ContextVar[Callable[["ChainComplex", str], bool] | None]("excuse", default=None)

_FEW_DEGREES = 12


def _no_boundary(degree: int, generator: Generator) -> Terms:
    return ZERO


class ChainComplex(Built):
    """A chain complex of free abelian groups, in any integer degrees.

    `boundary(n, generator)` gives a generator's boundary as a dict of coefficients; None means
    zero. `basis(n)` lists the generators of degree n. Without it the complex is only *locally
    effective*: it may be infinite in each degree, and its homology comes from the equivalence
    `effective_homology`. `degrees`, if given, is a range outside which the complex is zero.
    Without it the range is guessed, and a result that rests on the guess comes with a warning.

    >>> plane = ChainComplex(lambda n, x: {"a": 2} if x == "disk" else {},
    ...                      lambda n: {0: ["p"], 1: ["a"], 2: ["disk"]}.get(n, []))
    >>> plane.homology(1)
    Z/2
    """

    diagonal: Morphism | None = None  # C → C ⊗ C, which makes the complex a coalgebra
    product: Morphism | None = None  # C ⊗ C → C, which makes it an algebra
    _homology_rule: Callable[[], Equivalence | Reduction] | None = None  # overrides the class's
    # Asked for an effective homology before the construction is, and before any theorem. What it
    # finds counts as set; None leaves the question to them.
    homology_search: "Callable[[ChainComplex], Equivalence | Reduction | None] | None" = None

    @typed
    def __init__(
        self,
        boundary: Callable[[int, Generator], Mapping[Generator, int]] | None,
        basis: Basis | None = None,
        *,
        degrees: range | Extent | None = None,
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
        self._basis, self.listed_bases = basis, dict[int, tuple[Generator, ...]]()
        self.degrees = degrees
        self.base_point, self.sort_key = base_point, sort_key
        self.name, self.trusted = name, trusted
        self._effective_homology: Equivalence | None = None
        self.lineage = Lineage()
        self.own_filtration: Filtration | None = None  # as against one that the inputs hand down
        if filtration is not None:
            self.filtration = filtration

    def built_from(
        self,
        inputs: Sequence["ChainComplex"],
        made_of: MadeOf | None = None,
        obstacle: Obstacle | None = None,
    ) -> Self:
        """Record the inputs of a construction; see `lineage.py`."""
        heirs, self.lineage = self.lineage.heirs, Lineage(inputs, made_of, obstacle)
        self.lineage.heirs = heirs
        for complex in inputs:
            complex.lineage.heirs.add(self)
            self.lineage.may_inherit |= bool(complex.own_filtration or complex.lineage.may_inherit)
        if self.lineage.may_inherit:
            self._restage()
        return self

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def _settings(self) -> dict[str, Any]:
        own = vars(self)
        found = {
            name: own.get(name) for name in ("name", "base_point", "diagonal", "product", "filler")
        }
        equivalence = own.get("_effective_homology") or own.get("constructed_homology")
        return found | {
            "filtration": own.get("own_filtration"),
            "effective_homology": own.get("_effective_homology"),
            "effective_homology.order": equivalence and equivalence._settings()["order"],
        }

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
        if degree not in self.listed_bases:
            degree = integer(degree, "a degree")
            inside = self.degrees is None or degree in self.degrees
            self.listed_bases[degree] = listed(self, degree, self._basis(degree) if inside else ())
        return self.listed_bases[degree]

    def has_cell(self, degree: int, cell: Generator) -> bool:
        """Whether this is a generator of that degree. Where nothing can tell, it is taken to be.

        >>> from kenzopy import sphere
        >>> sphere(2).has_cell(2, "S2"), sphere(2).has_cell(1, "S2")
        (True, False)
        """
        try:
            return self._verdicts[degree][cell]
        except TypeError:  # it is not hashable
            return False

    @cached_property
    def _verdicts(self) -> Memo[int, Memo[Generator, bool]]:
        return graded(lambda n, x: (self.degrees is None or n in self.degrees) and self._has(n, x))

    @cached_property
    def _members(self) -> Memo[int, frozenset[Generator]]:
        return Memo(lambda n: frozenset(self.basis(n)))

    def _has(self, degree: int, cell: Generator) -> bool:
        """A construction asks its inputs, as its own basis may be too large to list."""
        inputs, made_of = self.lineage.inputs, self.lineage.made_of
        if made_of is not None:
            parts = made_of(degree, cell)
            return parts is not None and all(inputs[k].has_cell(n, x) for k, n, x in parts)
        return bool(inputs) or not self.is_effective or cell in self._members[degree]

    def require_cells(self, degree: int, cells: Iterable[Generator]) -> None:
        """The check at the public door. Algorithms pass terms among themselves without it."""
        for cell in cells:
            if not self.has_cell(degree, cell):
                complaint, excuse = self._not_a_cell(degree, shown(cell)), EXCUSE.get()
                if not (excuse and excuse(self, complaint)):
                    raise InputError(complaint)

    def _not_a_cell(self, degree: int, name: str) -> str:
        return f"{name} is not a cell of degree {degree} of {self}"

    @property
    def degrees(self) -> range | None:
        """A range outside which the complex is zero; None if `extent` holds only a guess."""
        return self.extent.known

    @degrees.setter
    def degrees(self, degrees: range | Extent | None) -> None:
        self.extent = Guess(self).extent if degrees is None else Extent.of(degrees)

    @property
    def lowest_degree(self) -> int:
        """A degree below which the complex is zero. Without `degrees` it is a guess."""
        return self.extent.start()

    def degrees_up_to(self, max_degree: int | None = None, *, quietly: bool = False) -> range:
        """The degrees of the complex, which must end by themselves if `max_degree` is None.

        A guess is announced, unless the caller's result holds for any range and it asks `quietly`.
        """
        start = self.lowest_degree
        if max_degree is not None:
            stop = min(ENDLESS if self.degrees is None else self.degrees.stop, max_degree + 1)
        elif (stop := self.extent.stop()) >= ENDLESS:
            raise HypothesisError(f"{self} has no known top degree: give a maximum degree")
        for guess in () if quietly else self.extent.guesses:
            guess.announce(start=True, stop=max_degree is None)
        return range(start, stop)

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
        """The simplicial set whose chains these are, or else subdivide these, if there is one."""
        return None

    def with_boundary(self, boundary: OnGenerator, name: str, trusted: bool) -> "ChainComplex":
        """The same generators under another differential."""
        other = ChainComplex(
            boundary,
            self.basis if self.is_effective else None,
            degrees=self.extent,
            base_point=self.base_point,
            sort_key=self.sort_key,
            name=name,
            trusted=True,
        )
        other.trusted = trusted
        return other.built_from([self], same_cell, unnatural)

    # Effective homology

    @property
    def effective_homology(self) -> Equivalence:
        """An equivalence with an effective complex. It is built on first use, and can be set."""
        return self._given_homology() or self.constructed_homology

    @effective_homology.setter
    @typed
    def effective_homology(self, value: Equivalence | Reduction) -> None:
        equivalence = Equivalence.of(value)
        if equivalence.source is not self:
            raise InputError(f"the equivalence starts from {equivalence.source}, not from {self}")
        self._effective_homology = equivalence
        self.__dict__.pop("persistence", None)

    @effective_homology.deleter
    def effective_homology(self) -> None:
        self._effective_homology = None
        for name in "constructed_homology", "persistence":
            self.__dict__.pop(name, None)

    @property
    def knows_effective_homology(self) -> bool:
        """Whether an effective homology has been set or built already."""
        return self._effective_homology is not None or "constructed_homology" in self.__dict__

    def _given_homology(self) -> Equivalence | None:
        if (search := self.homology_search) and not self.knows_effective_homology:
            try:
                self.homology_search = None  # so that it may build on what the complex has
                found = search(self)
            finally:
                self.homology_search = search
            if found is not None:
                self.effective_homology = found
        return self._effective_homology

    @cached_property
    def constructed_homology(self) -> Equivalence:
        """The effective homology that follows from the construction, even if another was set."""
        return Equivalence.of((self._homology_rule or self._find_effective_homology)())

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
        return self._given_homology() is not None

    @cached_property
    def models(self) -> dict[object, Any]:
        """The models, covers and groups that were built for this complex; see `routes.kept`."""
        return {}

    @cached_property
    def own_homology(self) -> Homology:
        """Homology computed from the complex's own basis, whatever its effective homology."""
        return Homology(self)

    @typed
    def homology(self, degree: int, coefficients: int | str = 0) -> AbelianGroup:
        """H_n over Z, or over Z/m. Its generators are cycles of this complex."""
        return homology_group(self, degree, modulus_of(coefficients))

    @typed
    def cohomology(self, degree: int, coefficients: int | str = 0) -> AbelianGroup:
        """H^n over Z, or over Z/m. Its generators are `CohomologyClass` values."""
        from ..spaces.cohomology import cohomology_group

        return cohomology_group(self, degree, modulus_of(coefficients))

    # Persistence. These methods are the front door of the package `persistence`.

    @property
    def filtration(self) -> Filtration | None:
        """The stages of the cells: its own, or those that its inputs hand down.

        It can be set, also to a function of (degree, generator). That changes this complex, which
        equal calls share, and all that is built on it; `filtered` changes nothing.
        """
        return self.own_filtration or self.lineage.filtration

    @filtration.setter
    @typed
    def filtration(self, value: Filtration | Callable[[int, Generator], Stage] | None) -> None:
        self.own_filtration = Filtration(value) if callable(value) else value
        self._restage()

    def _restage(self) -> None:
        for complex in self, *self.lineage.refresh():
            complex.__dict__.pop("persistence", None)

    @typed
    def filtered(self, stage: Filtration | Callable[[int, Generator], Stage] | None) -> Self:
        """A new complex of the same kind, with the same effective homology, and these stages.

        `stage` is a function of (degree, generator), a `Filtration`, or None for no stages.

        >>> from kenzopy import sphere
        >>> late = sphere(2).filtered(lambda n, x: 3)
        >>> late.persistent_group(2, 3, 0), late.persistent_group(3, 3, 0), sphere(2).filtration
        (0, Z, None)
        """
        from .copies import unfiltered_copy

        twin = unfiltered_copy(self)
        twin.filtration = stage
        return twin

    @typed
    def stage(self, stage: Stage) -> "ChainComplex":
        """The cells that have entered by this stage: a picture, space or complex, like the whole.

        >>> from kenzopy import simplicial_complex
        >>> disk = simplicial_complex([(0, 1), (1, 2), (0, 2), (0, 1, 2)], [1, 1, 2, 5])
        >>> disk.stage(2).homology(1), disk.stage(5).homology(1)
        (Z, 0)
        """
        from ..simplicial.subspaces import stage_of

        return stage_of(self, stage)

    @typed
    def component(self, base_point: Generator) -> "ChainComplex":
        """The component of a space that holds a vertex, or that of a picture that holds a cell.

        >>> from kenzopy import simplicial_complex
        >>> simplicial_complex([(0, 1), (2, 3)]).component(3).basis(1)
        ((2, 3),)
        """
        from ..simplicial.subspaces import component_of

        return component_of(self, base_point)

    def first_vertices(self) -> Sequence[Generator]:
        """Cells of degree 0 among which is one that enters first, and the base point if it does."""
        return self.basis(0)

    def require_kept_filtration(self) -> None:
        """Refuse to pass for a complex of one stage when an input had more."""
        if self.filtration is None and (loss := self.lineage.loss):
            raise HypothesisError(
                f"the filtration of an input was not carried over to {self}, as {loss}: "
                "give it stages of its own with `filtered`"
            )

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

    def barcode(
        self,
        coefficients: int | str = "Z",
        max_degree: int | None = None,
        *,
        min_persistence: float | None = None,
    ) -> "Barcode":
        """The bars over "Z", over "Q", or over Z/p for a prime p.

        With `min_persistence`, only the bars that are longer than that are kept.
        """
        from ..persistence.barcodes.barcode import barcode_of

        return barcode_of(self, coefficients, max_degree, min_persistence)

    def _bar_tables(
        self, prime: int, max_degree: int | None, min_persistence: float | None = None
    ) -> "dict[int, BarTable]":
        """The bars of each degree, over Z/prime or over Z if `prime` is 0. Short ones may lack."""
        from ..persistence.barcodes.tables import bar_tables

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
        self._homology_rule = rule
