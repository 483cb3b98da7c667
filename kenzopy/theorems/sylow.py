"""The homology of a finite group from its Sylow subgroups (Cartan and Eilenberg 1956).

For n > 0, the p-part of H_n G is a quotient of H_n P, for a Sylow p-subgroup P. Each double coset
P x P gives the subgroup Q = P ∩ x⁻¹ P x, and the quotient identifies its two maps to P: the
inclusion, and conjugation by x. By Alperin's fusion theorem, only those Q count that contain their
centraliser in P.
"""

from collections.abc import Iterator, Sequence
from itertools import cycle
from math import inf, log

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, kept
from ..groups.discrete import Element, Group
from ..groups.resolutions import FreeResolution, element_orders
from ..lattices.groups import AbelianGroup, direct_sum_of_groups
from ..lattices.primes import primes_up_to, valuation
from ..lattices.smith import SmithForm
from ..memory import collector_paused
from ..spaces.nerves import Nerve

_LARGE = 256


def _conjugate(group: Group, x: Element, y: Element) -> Element:
    return group.multiply(group.multiply(x, y), group.inverse(x))


def _sylow_subgroup(group: Group, elements: Sequence[Element], p: int) -> list[Element]:
    """A smaller p-subgroup is normalised by a p-element outside it, and so can grow."""
    order = p ** valuation(len(elements), p)
    generators, subgroup, candidates = list[Element](), group.subgroup([]), cycle(elements)
    while len(subgroup) < order:
        x = next(candidates)
        normalises = all(_conjugate(group, x, y) in subgroup for y in generators)
        if normalises and (x := group.power(x, len(elements) // order)) not in subgroup:
            generators.append(x)
            subgroup = group.subgroup(generators)
    return list(subgroup)


def _conjugations(
    group: Group, elements: Sequence[Element], sylow: Sequence[Element]
) -> Iterator[dict[Element, Element]]:
    """The map q ↦ x q x⁻¹ on Q, for each double coset P x P that counts."""
    times, inside, seen = group.multiply, set(sylow), set(sylow)
    for x in elements:
        if x in seen:
            continue
        for q in sylow:
            if (y := times(x, q)) not in seen:
                seen.update(times(a, y) for a in sylow)
        images = {q: y for q in sylow if (y := _conjugate(group, x, q)) in inside}
        outside = (a for a in sylow if a not in images)
        if not any(all(times(a, q) == times(q, a) for q in images) for a in outside):
            yield images


class _PrimaryPart:
    """The p-part of the homology of a group."""

    def __init__(self, group: Group, elements: Sequence[Element], p: int) -> None:
        sylow = _sylow_subgroup(group, elements, p)
        whole = FreeResolution(group, sylow)
        resolutions, maps = {tuple(sylow): whole}, {}
        for images in _conjugations(group, elements, sylow):
            if (subgroup := tuple(images)) not in resolutions:
                resolutions[subgroup] = FreeResolution(group, subgroup)
            if (moved := tuple(images.values())) != subgroup:
                maps[subgroup, moved] = resolutions[subgroup].induced(whole, images.__getitem__)
        inclusions = {q: part.induced(whole, lambda x: x) for q, part in resolutions.items()}
        self.complex = whole.coinvariants
        self.differences = [u - inclusions[subgroup] for (subgroup, _), u in maps.items()]

    def homology(self, n: int) -> AbelianGroup:
        """Relations are written in coordinates of H_n P, as on chains their entries grow fast."""
        if not self.differences:  # H_n P is finite, so it is the torsion modulo the boundaries
            return AbelianGroup(SmithForm(self.complex.own_homology.columns(n + 1)).torsion)
        group = self.complex.own_homology.subquotient(n)
        relations = [{i: order} for i, order in enumerate(group.orders)]
        for u in self.differences:
            cycles = u.source.own_homology.subquotient(n).generators
            rows = group.coordinates([u.apply(n, cycle) for cycle in cycles])
            relations += [{i: k for i, k in enumerate(row) if k} for row in rows]
        return AbelianGroup(SmithForm(relations).torsion)


def _sylow_orders(order: int) -> dict[int, int]:
    return {p: p ** valuation(order, p) for p in primes_up_to(order) if order % p == 0}


@kept
def _primary_parts(space: Nerve) -> list[_PrimaryPart]:
    elements = space.group.elements or ()
    return [_PrimaryPart(space.group, elements, p) for p in _sylow_orders(len(elements))]


@kept
def _first_useful_degree(space: Nerve) -> float:
    """A resolution visits each element of P. The collapsing scheme does not, but its cost grows
    faster with the degree and with the orders of the elements."""
    elements = space.group.elements or ()
    if (largest := max(_sylow_orders(len(elements)).values())) < _LARGE:
        return -inf
    return log(largest / max(element_orders(space.group, elements).values()), 4)


@HOMOLOGY.theorem(Nerve, Cost.MODEL)
def sylow_subgroups(space: Nerve, question: HomologyQuestion) -> Route | None:
    if space.group.elements is None or space.group.is_abelian:
        return None
    if question.degree < _first_useful_degree(space):
        return None

    def homology(n: int) -> AbelianGroup:
        if n <= 0:
            return AbelianGroup([0] * (n == 0))
        with collector_paused():
            return direct_sum_of_groups(part.homology(n) for part in _primary_parts(space))

    return question.from_integral("free resolutions of its Sylow subgroups", homology)
