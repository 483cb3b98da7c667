"""Complexes of free modules over a group ring, and resolutions as reductions onto Z."""

from collections.abc import Callable, Iterable, Mapping

from ..algebra.bases import Basis, require_listable
from ..algebra.chains import ZERO, Chain, Generator, SortKey, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.degrees import FROM_ZERO
from ..algebra.integers import UNIT, integers
from ..algebra.morphisms import checked, trusted_map, zero_morphism
from ..algebra.order import natural_key
from ..algebra.perturbation import perturb
from ..algebra.reductions import Equivalence, Reduction
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..groups.collapsing import Bar
from ..groups.discrete import MAX_ORDER, TUPLES, CyclicGroup, Element, Group, Pairing
from ..groups.resolutions import FreeResolution
from ..lattices.vectors import collect
from ..memory import construction, graded
from .nerves import nerve

Term = tuple[Element, Generator, int]  # g, x and the coefficient of g x
Formula = Callable[[int, Element, Generator], Iterable[Term]]  # on g x in a degree

_CHECKED_DEGREES = 4


class GroupRingComplex(ChainComplex):
    """A complex of free ZG-modules from degree 0 on. As one over Z, it has the cells (g, x).

    `free_basis(n)` lists the generators x over ZG, and `boundary(n, x)` gives d x as a dict from
    cells to coefficients. Then d(g x) = g dx. `coinvariants` is Z ⊗_G of it, on the generators x.

    >>> import kenzopy as kz
    >>> line = GroupRingComplex(kz.cyclic_group(0), lambda n, x: {(1, "v"): 1, (0, "v"): -1},
    ...                         lambda n: {0: ["v"], 1: ["e"]}.get(n, []))
    >>> line.d(1, (5, "e")), line.coinvariants.homology(1)
    (Chain(0, {(6, 'v'): 1, (5, 'v'): -1}), Z)
    """

    @typed
    def __init__(
        self,
        group: Group,
        boundary: Callable[[int, Generator], Mapping[Generator, int]],
        free_basis: Basis | None = None,
        *,
        base_point: Generator = None,
        sort_key: SortKey = natural_key,
        name: str = "complex over a group ring",
        pairing: Pairing = TUPLES,
        trusted: bool = False,
    ) -> None:
        self.group, self.pairing, self._free_key = group, pairing, sort_key
        self._given = checked(boundary, -1)
        self.free_terms = graded(self._terms if trusted else self._checked_terms)
        self.coinvariants = ChainComplex(
            lambda n, x: collect((y, k) for _, y, k in self.free_terms[n][x]),
            free_basis,
            degrees=FROM_ZERO,
            base_point=base_point,
            sort_key=sort_key,
            name=f"coinvariants of {name}",
            trusted=trusted,
        )
        super().__init__(
            self._boundary,
            self._cells if free_basis and group.elements is not None else None,
            degrees=FROM_ZERO,
            base_point=pairing.pair(group.identity, base_point),
            sort_key=self._key,
            name=name,
            trusted=True,
        )

    def _cells(self, n: int) -> list[Generator]:
        generators, elements = self.coinvariants.basis(n), self.group.elements or ()
        require_listable(len(generators) * len(elements[: MAX_ORDER**2]), self, n)
        return [self.pairing.pair(g, x) for x in generators for g in elements]

    def _key(self, cell: Generator) -> tuple[object, object]:
        g, x = self.pairing.parts(cell)
        return self._free_key(x), self.group.sort_key(g)

    def _has(self, n: int, cell: Generator) -> bool:
        parts = self.pairing.split(cell)
        return bool(parts and parts[0] in self.group and self.coinvariants.has_cell(n, parts[1]))

    def _terms(self, n: int, x: Generator) -> list[Term]:
        terms = self._given(n, x) if n else ZERO
        return [(*self.pairing.parts(cell), k) for cell, k in terms.items()]

    def _checked_terms(self, n: int, x: Generator) -> list[Term]:
        terms, times = self._terms(n, x), self.group.multiply
        self.require_cells(n - 1, [self.pairing.pair(g, y) for g, y, _ in terms])
        twice = ((g, k, term) for g, y, k in terms for term in self._terms(n - 1, y))
        if collect(((times(g, h), z), k * j) for g, k, (h, z, j) in twice):
            raise HypothesisError(f"d d is not zero on {shown(x)} in degree {n} of {self}")
        return terms

    def _boundary(self, n: int, cell: Generator) -> Terms:
        (g, x), times = self.pairing.parts(cell), self.group.multiply
        return {self.pairing.pair(times(g, h), y): k for h, y, k in self.free_terms[n][x]}


def _resolution(
    group: Group, pairing: Pairing, d: Formula, h: Formula, model: ChainComplex, name: str
) -> Reduction:
    """The resolution on the generators of a model, whose one vertex is its base point."""

    def cells(terms: Iterable[Term]) -> Terms:
        return collect((pairing.pair(g, x), k) for g, x, k in terms)

    top = GroupRingComplex(
        group,
        lambda n, x: cells(d(n, group.identity, x)),
        model.basis if model.is_effective else None,
        base_point=model.base_point,
        sort_key=model.sort_key,
        name=f"{name} of {group.name}",
        pairing=pairing,
        trusted=True,
    )
    top.coinvariants.built_from([model], lambda n, x: [(0, n, x)])
    return Reduction(
        trusted_map(top, integers(), 0, lambda n, cell: ZERO if n else {UNIT: 1}),
        trusted_map(integers(), top, 0, lambda n, unit: {top.base_point: 1}),
        trusted_map(top, top, 1, lambda n, cell: cells(h(n, *pairing.parts(cell)))),
        name=name,
    )


@typed
@construction
def bar_resolution(group: Group, *, pairing: Pairing = TUPLES) -> Reduction:
    """The normalised bar resolution of any group, as a reduction of a `GroupRingComplex` onto Z.

    >>> import kenzopy as kz
    >>> bar_resolution(kz.cyclic_group(0)).top.d(1, (0, (5,)))
    Chain(0, {(5, ()): 1, (0, ()): -1})
    """
    space = nerve(group)

    def d(n: int, one: Element, bar: Bar) -> Iterable[Term]:
        faces = enumerate(space.faces[n][0, bar])
        return [(one if i else bar[0], face, sign(i)) for i, (mask, face) in faces if not mask]

    def h(n: int, g: Element, bar: Bar) -> Iterable[Term]:
        return [] if g == group.identity else [(group.identity, (g, *bar), 1)]

    return _resolution(group, pairing, d, h, space, "bar resolution")


def _periodic_resolution(group: CyclicGroup, pairing: Pairing) -> Reduction:
    """d is T - 1 from odd degrees, and the sum of all powers of T from even ones."""
    order = group.order
    model = ChainComplex(
        None, lambda n: [n], degrees=FROM_ZERO if order else range(2), base_point=0
    )

    def powers(start: int, stop: int, n: int, k: int) -> Iterable[Term]:
        require_listable(stop - start, model, n)
        return [(i, n, k) for i in range(start, stop)]

    def d(n: int, one: int, x: int) -> Iterable[Term]:
        if n % 2:
            return [(group.multiply(0, 1), n - 1, 1), (0, n - 1, -1)]
        return powers(0, order, n - 1, 1)

    def h(n: int, i: int, x: int) -> Iterable[Term]:
        if n % 2:
            return [(0, n + 1, 1)] if order and i == order - 1 else []
        return powers(0, i, n + 1, 1) if i >= 0 else powers(i, 0, n + 1, -1)

    model.name = f"the periodic resolution of {group}"
    return _resolution(group, pairing, d, h, model, "periodic resolution")


@typed
@construction
def free_resolution(group: Group, *, pairing: Pairing = TUPLES) -> Reduction:
    """A small resolution of a cyclic or finite group: a reduction of a `GroupRingComplex` onto Z.

    That of a cyclic group has the one generator n in degree n.

    >>> import kenzopy as kz
    >>> free_resolution(kz.symmetric_group(3)).top.coinvariants.homology(3)
    Z/6
    """
    if isinstance(group, CyclicGroup):
        return _periodic_resolution(group, pairing)
    found = FreeResolution(group)

    def formula(images: Mapping[int, Mapping[Generator, Terms]]) -> Formula:
        return lambda n, g, j: [(h, i, k) for (h, i), k in images[n][g, j].items()]

    d, h = formula(found.reduction.top.d.images), formula(found.reduction.h.images)
    return _resolution(group, pairing, d, h, found.coinvariants, "free resolution")


def _top(resolution: Reduction) -> GroupRingComplex:
    top = resolution.top
    if not isinstance(top, GroupRingComplex):
        raise InputError(f"a resolution reduces a complex over a group ring to Z: {resolution}")
    return top


def _check(resolution: Reduction) -> None:
    """The laws are tried in low degrees, on generators moved by the elements that d uses."""
    top, bottom = _top(resolution), resolution.bottom
    sizes = [len(bottom.basis(n)) for n in range(_CHECKED_DEGREES)]
    if sizes != [1] + [0] * (_CHECKED_DEGREES - 1):
        raise InputError(f"a resolution ends in one generator of degree 0, unlike {resolution}")
    chains, moves = [], {top.group.identity: None}
    for n in range(_CHECKED_DEGREES):
        for x in top.coinvariants.basis(n)[:10] if top.coinvariants.is_effective else ():
            moves |= {
                g: None for h, _, _ in top.free_terms[n][x] for g in (h, top.group.inverse(h))
            }
            chains.append((n, x))
    cells = [(n, x, top.pairing.pair(g, x)) for n, x in chains for g in list(moves)[:20]]
    resolution.verify(_CHECKED_DEGREES - 1, [Chain(n, {cell: 1}) for n, _, cell in cells])
    for n, x, cell in cells:
        if resolution.f(n, cell) != resolution.f(n, top.pairing.pair(top.group.identity, x)):
            raise HypothesisError(
                f"the group must act trivially on Z, but f changes on {shown(cell)}"
            )


def _collapse(first: GroupRingComplex, second: Reduction, bottom: ChainComplex) -> Reduction:
    """(P ⊗ Q) / G ⇒ P / G, by the contraction of Q. The cell (p, x, y) is x ⊗ y, for x free.

    The differential of P perturbs it, and leaves just itself on the bottom.
    """
    other = _top(second)
    group, pairing = first.group, other.pairing

    def on_second(images: Mapping[int, Mapping[Generator, Terms]]) -> Callable[..., Terms]:
        def formula(n: int, cell: Generator) -> Terms:
            p, x, y = cell
            return {(p, x, z): sign(p) * k for z, k in images[n - p][y].items()}

        return formula

    def delta(n: int, cell: Generator) -> Terms:
        p, x, moved = cell
        h, y = pairing.parts(moved)
        return {
            (p - 1, face, pairing.pair(group.multiply(group.inverse(g), h), y)): k
            for g, face, k in first.free_terms[p][x]
        }

    def f(n: int, cell: Generator) -> Terms:
        p, x, y = cell
        return collect((x, k) for k in second.f.images[n - p][y].values())

    name, unit = "product of two resolutions", second.g.images[0][second.bottom.basis(0)[0]]
    top = ChainComplex(on_second(other.d.images), degrees=FROM_ZERO, name=name, trusted=True)
    flat = ChainComplex(None, degrees=FROM_ZERO)
    plain = Reduction(
        trusted_map(top, flat, 0, f),
        trusted_map(flat, top, 0, lambda n, x: {(n, x, y): k for y, k in unit.items()}),
        trusted_map(top, top, 1, on_second(second.h.images)),
        name="contraction of one resolution",
    )
    twist = trusted_map(top, top, -1, delta)
    return perturb(Equivalence.of(plain), twist, effective=lambda induced: bottom).right


@typed
def resolution_equivalence(resolution: Reduction) -> Equivalence:
    """The effective homology of K(G,1) that ends in the coinvariants of a resolution.

    The product with the bar resolution reduces onto both. Set the result as `effective_homology`.

    >>> import kenzopy as kz
    >>> resolution_equivalence(free_resolution(kz.cyclic_group(4))).effective.homology(3)
    Z/4
    """
    _check(resolution)
    small = _top(resolution)
    group, bar = small.group, bar_resolution(small.group)
    left = _collapse(_top(bar), resolution, nerve(group))
    right = _collapse(small, bar, small.coinvariants)

    def swap(old: Pairing, new: Pairing) -> Callable[..., Terms]:
        def formula(n: int, cell: Generator) -> Terms:
            p, x, moved = cell
            g, y = old.parts(moved)
            return {(n - p, y, new.pair(group.inverse(g), x)): sign(p * (n - p))}

        return formula

    exchange = Reduction(
        trusted_map(left.top, right.top, 0, swap(small.pairing, TUPLES)),
        trusted_map(right.top, left.top, 0, swap(TUPLES, small.pairing)),
        zero_morphism(left.top, left.top, 1),
        name="exchange of the factors",
    )
    return Equivalence(left, exchange.then(right))
