"""Where a query about a filtered complex is answered.

By the transfer theorem, an equivalence whose homotopies have order s preserves H^{i,j} when
j - i >= s, and BD^{i,k} and the pages E^r when k - i > s and r > s. It preserves a term whose
two lower and two upper indices are each s apart. Any other query is answered on the complex itself
if that has a basis, and is refused otherwise.

The theorem is that of Romero, Rubio and Sergeraert (arXiv:1412.6154); see docs/references.md.
"""

from functools import cached_property
from math import inf
from numbers import Real

from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import ONE_STAGE, Filtration, Stage
from ..algebra.morphisms import Morphism
from ..algebra.reductions import Reduction
from ..arguments import typed
from ..errors import HypothesisError, InputError, UnknownOrderError
from ..lattices.groups import AbelianGroup
from ..memory import Memo, graded
from ..morse.finite import diagonal_blocks, morse_reduction
from .differentials import DegreePersistence, Differentials
from .groups import Query
from .terms import TermTable

# The cells in three neighbouring degrees from which the kernels repay loading numba.
_COMPILED_FROM = 20_000


class FilteredModel:
    """A filtered complex with a basis, and the chain map that carries its cycles to the user's."""

    def __init__(self, complex: ChainComplex, filtration: Filtration, lift: Morphism) -> None:
        self.complex, self.filtration, self.lift = complex, filtration, lift
        self._remainders: dict[int, Reduction] = {}
        self._degrees: dict[tuple[int, int], DegreePersistence] = {}
        self._compiled: dict[int, Differentials] = {}
        self._checked: set[int] = set()

    @cached_property
    def times(self) -> Memo[int, dict[Generator, Stage]]:
        """By degree, the time at which each cell enters."""
        return Memo(lambda n: self.filtration.entries(n, self.complex.basis(n)))

    @cached_property
    def terms(self) -> TermTable:
        """The terms S[z,s,p,b], whose indices are times."""
        return TermTable(
            self.complex,
            self.lift,
            lambda p, n: [cell for cell, time in self.times[n].items() if time <= p],
            lambda n: self.checked_window(n - 1, n),
        )

    def window(self, lowest: int, highest: int) -> ChainComplex:
        """The filtered complex cut down to these degrees."""
        whole = self.complex
        window = ChainComplex(
            lambda n, cell: whole.d.images[n][cell] if n > lowest else {},
            whole.basis,
            degrees=range(lowest, highest + 1),
            filtration=self.filtration,
            name=whole.name,
            trusted=True,
        )
        window.trusted = whole.trusted
        return window

    def checked_window(self, lowest: int, highest: int) -> ChainComplex:
        window = self.window(lowest, highest)
        for degree in range(lowest + 1, highest + 1):
            if degree not in self._checked:
                diagonal_blocks(window, degree)
                self._checked.add(degree)
        return window

    def degree(self, n: int, prime: int = 0) -> DegreePersistence:
        """Persistence in degree n, over Z or Z/prime."""
        if (n, prime) not in self._degrees:
            cells = sum(len(self.complex.basis(k)) for k in (n - 1, n, n + 1))
            route = self._by_kernels if cells >= _COMPILED_FROM else self._by_cancelling
            self._degrees[n, prime] = route(n, prime)
        return self._degrees[n, prime]

    def _by_kernels(self, n: int, prime: int) -> DegreePersistence:
        self.checked_window(n - 1, n + 1)
        if prime not in self._compiled:
            self._compiled[prime] = Differentials(
                self.complex, self.filtration, prime, compiled=True
            )
        return DegreePersistence(self._compiled[prime], n, self.lift)

    def _by_cancelling(self, n: int, prime: int) -> DegreePersistence:
        """In the interpreter, on what is left when each stage has cancelled its unit pairs."""
        if n not in self._remainders:
            window = self.window(n - 1, n + 1)
            window.filtration = self._remembered
            self._remainders[n] = morse_reduction(window)
        reduction = self._remainders[n]
        lift = self.lift.between(reduction.top, self.lift.target) @ reduction.g
        return DegreePersistence(Differentials(reduction.bottom, self._remembered, prime), n, lift)

    @cached_property
    def _remembered(self) -> Filtration:
        """Cancelling asks for a cell's stage several times, and a user's function may be slow."""
        stages = graded(self.filtration.stage)
        return Filtration(lambda n, cell: stages[n][cell], self.filtration.descending)


class Persistence:
    """The persistent groups of a complex. Generators are cycles of the complex itself."""

    def __init__(self, complex: ChainComplex) -> None:
        complex.require_kept_filtration()
        self.complex = complex
        self.filtration = complex.filtration or ONE_STAGE
        self._transfers: dict[object, FilteredModel] = {}

    @cached_property
    def _itself(self) -> FilteredModel:
        return FilteredModel(self.complex, self.filtration, self.complex.identity)

    def model(self, gap: Stage, strict: bool) -> FilteredModel:
        """The smallest complex that is right across `gap` stages."""
        complex = self.complex
        if complex.filtration is None:
            known = complex.effective_homology, ONE_STAGE, 0
        else:
            known = complex._filtered_equivalence()  # type: ignore[assignment]
        if known is not None and not known[0].is_trivial:
            equivalence, filtration, order = known
            if gap > order or (gap == order and not strict):
                key = equivalence, filtration
                if key not in self._transfers:
                    model = FilteredModel(equivalence.effective, filtration, equivalence.backward)
                    self._transfers[key] = model
                return self._transfers[key]
        if complex.is_effective:
            return self._itself
        if known is None:
            raise UnknownOrderError(
                f"{complex} is infinite, and its effective homology is not known to respect this "
                "filtration: state the order of its homotopies to use the transfer theorem"
            )
        raise HypothesisError(
            f"{complex} is infinite and its homotopies have order {known[2]}, so the transfer "
            f"theorem needs a gap of {'more than' if strict else 'at least'} {known[2]} stages, "
            f"not {gap}"
        )

    def times(self, **stages: Stage) -> list[Stage]:
        """The times of stages that must come in this order."""
        for name, stage in stages.items():
            if not isinstance(stage, Real) or stage != stage:
                raise InputError(f"the stage {name} must be a number, not {stage!r}")
        exact = [getattr(stage, "item", lambda s=stage: s)() for stage in stages.values()]
        times = list(map(self.filtration.time, exact))
        names = list(stages)
        for k in range(1, len(times)):
            if times[k] < times[k - 1]:
                early, late = names[k - 1 : k + 1]
                raise InputError(
                    f"the stage {late} = {stages[late]} comes before {early} = {stages[early]}"
                    + (", as these stages descend" if self.filtration.descending else "")
                )
        return times

    def group(self, query: Query, degree: int) -> AbelianGroup:
        """The group that a query names. All the others come here."""
        return self.model(_gap(query.i, query.j), query.strict).degree(degree).group(query)

    @typed
    def term(self, z: Stage, s: Stage, p: Stage, b: Stage, degree: int) -> AbelianGroup:
        """S[z,s,p,b], the image of H_n(F_p / F_z) in H_n(F_b / F_s), for z ≤ s ≤ p ≤ b."""
        z, s, p, b = self.times(z=z, s=s, p=p, b=b)
        gap = min(_gap(z, s) if z > -inf else inf, _gap(p, b))
        return self.model(gap, strict=False).terms.group((z, s, p, b), degree)

    def persistent_group(self, i: Stage, j: Stage, degree: int) -> AbelianGroup:
        i, j = self.times(i=i, j=j)
        return self.group(Query(i, j), degree)

    def triple_persistent_group(self, i: Stage, j: Stage, k: Stage, degree: int) -> AbelianGroup:
        i, j, k = self.times(i=i, j=j, k=k)
        return self.group(Query(i, j, k), degree)

    @typed
    def surviving_group(self, i: Stage, j: Stage, degree: int) -> AbelianGroup:
        """H^{i,j}_n / H^{i-1,j}_n, the classes born at stage i that are still alive at stage j."""
        i, j = self.times(i=i, j=j)
        return self.group(Query(i, j, born=True), degree)

    def birth_death_group(self, i: Stage, k: Stage | None, degree: int) -> AbelianGroup:
        if k is None or k in (inf, -inf):
            return self.surviving_group(i, self.filtration.time(inf), degree)
        if i == k:
            raise InputError(f"a class dies after it is born, but i = k = {i}")
        i, k = self.times(i=i, k=k)
        return self.group(Query.birth_death(i, k), degree)

    def stillborn_group(self, i: Stage, degree: int) -> AbelianGroup:
        """(Z^{i-1} + B^i) / Z^{i-1}, the cycles that bound as they enter. It is no invariant."""
        (i,) = self.times(i=i)
        model = self.model(0 if self.complex.is_effective else inf, strict=True)
        window = model.checked_window(degree - 1, degree + 1)
        lift = model.lift.between(window, model.lift.target)
        differentials = Differentials(window, model.filtration)
        return DegreePersistence(differentials, degree, lift).group(Query.birth_death(i, i))

    def homology_filtration(self, p: Stage, degree: int) -> AbelianGroup:
        """F_p H_n, the image of the homology of stage p in that of the whole complex."""
        return self.persistent_group(p, self.filtration.time(inf), degree)


def _gap(early: Stage, late: Stage) -> Stage:
    return 0 if early == late else late - early
