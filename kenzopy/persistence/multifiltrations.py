"""Filtrations over a poset: their terms, their persistent groups, and smaller complexes for them.

An equivalence whose chain maps keep every F keeps S[z,s,p,b] if its homotopies have h F_z ⊆ F_s
and h F_p ⊆ F_b, and it keeps I[s1,p1,s2,p2] if h F_p1 ⊆ F_s2. With one parameter this is the rule
of `transfer.py`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from math import inf
from numbers import Real
from typing import Any, NamedTuple

from ..algebra.bases import Basis
from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Stage
from ..algebra.laws import spread
from ..algebra.morphisms import Morphism
from ..algebra.reductions import Equivalence, Reduction
from ..arguments import integer, typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.groups import AbelianGroup
from ..lattices.subquotients import Subquotient
from ..memory import Memo, graded
from ..morse.finite import morse_reduction
from .posets import Poset, listed
from .terms import Index, Indices, TermTable

Entries = Callable[[int, Generator], Iterable[Any]]
Delay = tuple[Index, Index]  # (a, b), for the hypothesis h F_a ⊆ F_b


class _Model(NamedTuple):
    """A filtration that answers for another, with the chain maps to it and from it."""

    filtration: "Multifiltration"
    forward: Morphism
    terms: TermTable


class Multifiltration:
    """A filtration of a complex over a poset, which by default is the plane.

    `entries(degree, cell)` lists the indices at which a cell enters; over a grid it may give one
    point instead. The stage F_p is spanned by the cells with an entry at most p, and d must keep
    it. The index None is the empty stage. All generators are chains of the complex itself.

    >>> import kenzopy as kz
    >>> plane = Multifiltration(kz.moore_space(2, 2), lambda n, x: [(n, 0), (0, n)])
    >>> plane.persistent_group((2, 0), (2, 2), 2), plane.persistent_group((2, 0), (2, 3), 2)
    (Z, Z/2)
    """

    @typed
    def __init__(self, complex: ChainComplex, entries: Entries, poset: Poset | None = None) -> None:
        self.complex, self.poset = complex, poset or Poset.grid(2)
        self._given, self._entries = entries, graded(self._least_entries)
        self._cells = Memo[tuple[Index, int], list[Generator]](
            lambda key: [x for x in complex.basis(key[1]) if self._holds(*key, x)]
        )
        self._checked: set[int] = set()
        self._transfer: tuple[_Model, Equivalence, bool] | None = None
        self._faults: dict[tuple[tuple[Delay, ...], int], str | None] = {}

    def __repr__(self) -> str:
        return f"<filtration of {self.complex} over {self.poset}>"

    # Cells

    def _least_entries(self, degree: int, cell: Generator) -> frozenset[Index]:
        try:
            given = listed(self._given(degree, cell), "the entries are a list of indices")
            if self.poset.dimension and given and isinstance(given[0], Real):
                given = (given,)
            indices = list(map(self.poset.element, given))
            if None in indices:
                raise InputError("no cell enters at the empty stage")
        except InputError as error:
            raise InputError(f"for the cell {shown(cell)} of degree {degree}, {error}") from None
        return self.poset.minimal(indices)

    def _holds(self, index: Index, degree: int, cell: Generator) -> bool:
        return any(self.poset.at_most(entry, index) for entry in self._entries[degree][cell])

    @typed
    def entries(self, degree: int, cell: Any) -> frozenset[Index]:
        """The least indices whose stages hold a cell."""
        self.complex.require_cells(degree, [cell])
        return self._entries[degree][cell]

    @typed
    def basis(self, index: Any, degree: int) -> list[Generator]:
        """The cells of one stage, in the order of the complex."""
        return list(self._cells[self.poset.element(index), degree])

    def _late(self, u: Morphism, target: "Multifiltration", n: int, cell: Generator) -> str | None:
        """How a map fails to keep the stages of a cell, if it does."""
        for entry in self._entries[n][cell]:
            for other in u.images[n][cell]:
                if not target._holds(entry, n + u.degree, other):
                    return (
                        f"the cell {shown(cell)} of degree {n} enters at {shown(entry)}, "
                        f"but {shown(other)} in its image is not in that stage"
                    )
        return None

    def _check(self, degree: int) -> None:
        if degree not in self._checked:
            self.complex.own_homology.columns(degree)  # which checks d d = 0
            for cell in self.complex.basis(degree):
                if fault := self._late(self.complex.d, self, degree, cell):
                    raise HypothesisError(f"the differential does not keep the stages: {fault}")
            self._checked.add(degree)

    def _require_inside(self, n: int, *named: tuple[str, Index]) -> None:
        """Refuse stages that are not nested. Their indices need not be, if the cells are."""
        known = self if self.complex.is_effective else self.small
        for (early, a), (late, b) in pairwise(named):
            for degree in () if self.poset.at_most(a, b) else (n, n - 1, n + 1):
                for cell in known._cells[a, degree]:
                    if not known._holds(b, degree, cell):
                        raise InputError(
                            f"the stage {early} = {shown(a)} must lie in {late} = {shown(b)}, "
                            f"which lacks its cell {shown(cell)}"
                        )

    def _nested(self, names: str, given: Any, n: int) -> Any:
        indices = listed(given, f"the indices {names} are a list")
        if len(indices) != len(names.split()):
            raise InputError(f"this needs the indices {names}, not {shown(given)}")
        indices = tuple(map(self.poset.element, indices))
        self._require_inside(n, *zip(names.split(), indices))
        return indices

    # Groups

    @typed
    def term(self, z: Any, s: Any, p: Any, b: Any, degree: int) -> AbelianGroup:
        """S[z,s,p,b], the image of H_n(F_p / F_z) in H_n(F_b / F_s), for z ≤ s ≤ p ≤ b."""
        indices = self._nested("z s p b", (z, s, p, b), degree)
        return self._model_for(indices, degree).terms.group(indices, degree)

    @typed
    def image(self, source: Any, target: Any, degree: int, coordinates: Sequence[int]) -> list[int]:
        """The coordinates of d of an element of S[z,s,p,b]_n in S[z',s',p',b']_{n-1}.

        `source` and `target` list these indices, which must have z ≤ p' and s ≤ b'.
        """
        n, coordinates = degree, [integer(k, "a coordinate") for k in coordinates]
        source, target = self._nested("z s p b", source, n), self._nested("z s p b", target, n - 1)
        self._require_inside(n - 1, ("z", source[0]), ("p'", target[2]))
        self._require_inside(n, ("s", source[1]), ("b'", target[3]))
        start, end = self._model_for(source, n), self._model_for(target, n - 1)
        boundary = start.terms.boundary(source, n, coordinates, "the first term")
        if start is not end:
            boundary = end.forward.apply(n - 1, start.terms.lift.apply(n - 1, boundary))
        return end.terms.term(target, n - 1).coordinates([boundary])[0]

    @typed
    def differential(self, source: Any, target: Any, degree: int) -> list[list[int]]:
        """The `image` of each generator of the first term."""
        z, s, p, b = self._nested("z s p b", source, degree)
        size = range(len(self.term(z, s, p, b, degree).orders))
        return [self.image(source, target, degree, [int(i == j) for j in size]) for i in size]

    @typed
    def persistent_group(self, p: Any, b: Any, degree: int) -> AbelianGroup:
        """H[p,b] = S[∅,∅,p,b], the image of H_n(F_p) in H_n(F_b): the rank invariant over Z."""
        path = self._nested("p b", (p, b), degree)
        return self._on_path(path, path, degree, lambda line: line.persistent_group(0, 1, degree))

    @typed
    def birth_death_group(self, s1: Any, p1: Any, s2: Any, p2: Any, degree: int) -> AbelianGroup:
        """The classes that are born after s1 and by p1, and die after s2 and by p2:

        I[s1,p1,s2,p2] = (F_p1 ∩ dF_p2) / (F_p1 ∩ dF_s2 + F_s1 ∩ dF_p2).
        """
        path = self._nested("s1 p1 s2 p2", (s1, p1, s2, p2), degree)
        return self._on_path(path, path[1:3], degree, lambda x: x.birth_death_group(1, 3, degree))

    def _on_path(
        self, path: Sequence[Index], delay: Any, n: int, ask: Callable[[ChainComplex], AbelianGroup]
    ) -> AbelianGroup:
        """Nested stages are a filtration with one parameter, whose persistence is quick."""
        small, _, terms = self._model((delay,), n)
        small._check(n)
        small._check(n + 1)
        group = ask(small.along(path))
        return group.with_elements(lambda: list(map(terms.lift.on_own, group.generators)))

    @typed
    def exact_group(self, births: Any, deaths: Any, degree: int, among: Any) -> AbelianGroup:
        """M: the classes born at all the `births` and dead at all the `deaths`, and nowhere else.

        With G the intersection of stages, it is G_births ∩ dG_deaths, modulo what lies in a stage
        that is above no birth, and modulo what bounds in one that is above no death. Those stages
        are taken from the list `among`.
        """
        p, b, box = (
            tuple(map(self.poset.element, listed(given, "a list of indices is needed")))
            for given in (births, deaths, among)
        )
        small, _, terms = self._model(tuple((x, x) for x in (*p, *b, *box)), degree)

        def common(indices: Any, n: int) -> list[Generator]:
            return [
                x for x in small.complex.basis(n) if all(small._holds(i, n, x) for i in indices)
            ]

        def beside(indices: Iterable[Index]) -> list[Index]:
            return [x for x in box if not any(self.poset.at_most(i, x) for i in indices)]

        meets = TermTable(small.complex, terms.lift, common, small._check)
        others = [((*p, x), b) for x in beside(p)] + [(p, (y,)) for y in beside(b)]
        old = [chain for born, dead in others for chain in meets.boundaries(born, dead, degree)]
        return meets.lifted(Subquotient(meets.boundaries(p, b, degree) + old, old), degree)

    # Other filtrations

    def along(self, path: Iterable[Any]) -> ChainComplex:
        """One parameter: a cell's stage is the first position in `path`, from 0, that holds it.

        A finite complex loses the cells that none holds.
        """
        indices = list(map(self.poset.element, listed(path, "a path is a list of indices")))
        first = graded(
            lambda n, x: next((k for k, i in enumerate(indices) if self._holds(i, n, x)), inf)
        )
        whole = self.complex
        if not whole.is_effective:
            return whole.filtered(lambda n, x: first[n][x])
        return _part(
            whole,
            lambda n: [x for x in whole.basis(n) if first[n][x] < inf],
            lambda n, x: first[n][x],
        )

    def on_downsets(self) -> "Multifiltration":
        """The same over the down-sets of the poset, so that an index may be a union of stages."""

        def singly(filtration: Multifiltration) -> Entries:
            return lambda n, x: [[entry] for entry in filtration._entries[n][x]]

        other = Multifiltration(self.complex, singly(self), self.poset.downsets)
        if self._transfer:
            model, equivalence, trusted = self._transfer
            other.transfer(singly(model.filtration), equivalence, trusted=trusted)
        return other

    @cached_property
    def on_own_cells(self) -> "Multifiltration":
        """The same filtration, with no smaller complex to answer for it."""
        return Multifiltration(self.complex, self._given, self.poset)

    @typed
    def morse_reduction(self, degrees: range | None = None) -> Reduction:
        """Cancel cells that lie in the same stages, on d_n for n in `degrees`, or for all n.

        The cells that remain keep their names and entries, and have all the same terms.
        """
        import networkx

        whole, entries = self.complex, self._entries
        degrees = whole.degrees_up_to(quietly=True)[1:] if degrees is None else degrees
        order = networkx.DiGraph()
        for n in degrees:
            self._check(n)
            order.add_nodes_from({entries[k][x]: k for k in (n - 1, n) for x in whole.basis(k)})
            faces = ((x, y) for x in whole.basis(n) for y in whole.d.images[n][x])
            order.add_edges_from(
                dict.fromkeys((entries[n - 1][y], entries[n][x]) for x, y in faces)
            )
        # Any total order of the classes in which faces come first will do for their stages.
        classes = networkx.condensation(order)
        places = {node: k for k, node in enumerate(networkx.topological_sort(classes))}
        stages = {entry: places[node] for entry, node in classes.graph.get("mapping", {}).items()}
        staged = _part(whole, whole.basis, lambda n, x: stages[entries[n][x]])
        found = morse_reduction(staged, degrees=degrees)
        if found.is_trivial:
            return Reduction.trivial(whole)
        return found.between(whole, _part(found.bottom, found.bottom.basis, None))

    # Transfer

    @typed
    def transfer(
        self,
        entries: Entries | None = None,
        equivalence: Equivalence | Reduction | None = None,
        *,
        trusted: bool = False,
    ) -> "Multifiltration":
        """Let a small complex answer for this one, and return its filtration.

        It is the end of `equivalence`, by default of the effective homology, and has these
        `entries`, by default the same. With `trusted` the caller vouches for the hypotheses of the
        transfer. Otherwise a finite complex tests them at each query, and answers by itself where
        they fail. An infinite one cannot, so it needs that word, and tests it only on a sample.
        """
        given = equivalence or self.complex.effective_homology
        ends = Equivalence.of(given)
        if ends.source is not self.complex:
            raise InputError(f"the equivalence starts from {ends.source}, not from {self.complex}")
        small = Multifiltration(ends.effective, entries or self._given, self.poset)
        self._transfer = small._as_model(ends.forward, ends.backward), ends, trusted
        self._faults.clear()
        return small

    @property
    def small(self) -> "Multifiltration":
        """The filtration that `transfer` gave, or else this one."""
        return self._transfer[0].filtration if self._transfer else self

    def _as_model(self, forward: Morphism, lift: Morphism) -> _Model:
        table = TermTable(self.complex, lift, lambda p, n: self._cells[p, n], self._check)
        return _Model(self, forward, table)

    @cached_property
    def _itself(self) -> _Model:
        return self._as_model(self.complex.identity, self.complex.identity)

    def _model_for(self, indices: Indices, n: int) -> _Model:
        return self._model((indices[:2], indices[2:]), n)

    def _model(self, delays: tuple[Delay, ...], n: int) -> _Model:
        fault: str | None = "no filtration of its effective complex has been given"
        if self._transfer:
            model, equivalence, trusted = self._transfer
            if trusted and self.complex.is_effective:
                return model
            if (delays, n) not in self._faults:
                self._faults[delays, n] = next(self._objections(equivalence, delays, n), None)
            if not (fault := self._faults[delays, n]):
                if trusted or self._is_proved(delays, n):
                    return model
                fault = (
                    "only a sample of its cells shows that this group transfers: "
                    "if you know that it does, call `transfer` with trusted=True"
                )
        if not self.complex.is_effective:
            raise HypothesisError(f"{self.complex} is infinite, and {fault}")
        return self._itself

    def _is_proved(self, delays: Sequence[Delay], n: int) -> bool:
        """Whether the hypotheses hold on all cells, once they do on those that are tested."""
        return self.complex.is_effective

    def _tested_cells(self, ends: Equivalence, n: int) -> Iterator[tuple[int, Any, Any]]:
        """Degrees, with cells of both ends. An infinite one is reached through g and d."""
        if self.complex.is_effective:
            for k in n - 1, n, n + 1:
                self._check(k)
                yield k, ends.effective.basis(k), self.complex.basis(k)
            return
        mine: list[Generator] = []
        for k in range(n + 1 if ends.effective.basis(n + 1) else n + 2, n - 1, -1):
            theirs = spread(ends.effective.basis(k))
            faces = [face for x in mine for face in self.complex.d.images[k + 1][x]]
            mine = spread([x for cell in theirs for x in ends.backward.images[k][cell]] + faces)
        yield n, theirs, mine

    def _objections(self, ends: Equivalence, delays: Iterable[Delay], n: int) -> Iterator[str]:
        round_trip = ends.right.f @ ends.left.h @ ends.right.g
        for k, theirs, mine in self._tested_cells(ends, n):
            for side, other, cells, u, h in (
                (self.small, self, theirs, ends.backward, round_trip),
                (self, self.small, mine, ends.forward, ends.h),
            ):
                for cell in cells:
                    if fault := side._late(u, other, k, cell):
                        yield f"its effective homology does not keep the stages: {fault}"
                    for a, b in delays if k <= n else ():
                        image = h.images[k][cell] if side._holds(a, k, cell) else ()
                        if not all(side._holds(b, k + 1, x) for x in image):
                            yield (
                                f"this group does not transfer: the homotopy takes {shown(cell)} "
                                f"from the stage {shown(a)} out of the stage {shown(b)}"
                            )


def _part(
    whole: ChainComplex, basis: Basis, stage: Callable[[int, Generator], Stage] | None
) -> ChainComplex:
    """A subcomplex with stages of its own, and none that it inherits."""
    part = ChainComplex(
        lambda n, x: whole.d.images[n][x],
        basis,
        degrees=whole.extent,
        filtration=stage,
        base_point=whole.base_point,
        sort_key=whole.sort_key,
        name=whole.name,
        trusted=True,
    )
    part.trusted = whole.trusted
    return part
