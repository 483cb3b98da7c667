"""Covering spaces, as twisted products with a discrete fibre."""

from collections.abc import Callable, Iterable
from functools import cached_property, reduce
from math import inf
from typing import Any

from ..algebra.chains import Generator
from ..algebra.reductions import Equivalence
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, kept, same_as
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..groups.discrete import Element, Group
from ..groups.presentations import MAX_COSETS
from ..groups.words import Word, spelled
from ..memory import Memo
from ..morse.finite import morse_reduction
from ..simplicial.degeneracies import AnySimplex, full
from ..simplicial.fundamental_group import fundamental_group
from ..simplicial.sets import SimplicialSet
from .fibrations import TwistedProduct, TwistingOperator
from .simplicial_groups import discrete_space

Labels = Callable[[Generator], Element]


class Holonomy:
    """An element of a group on each edge, with label(d₁) = label(d₂) label(d₀) on each triangle."""

    def __init__(self, space: SimplicialSet, group: Group, labels: Labels, trusted: bool) -> None:
        self.space, self.group, self.trusted = space, group, trusted
        self._labels = Memo[Generator, Element](labels)
        for n in (1, 2) if space.is_effective and not trusted else ():
            for x in space.spine.basis(n):
                self.of_last_edge(n, x)

    def _of_edge(self, edge: AnySimplex) -> Element:
        if edge[0]:
            return self.group.identity
        label = self._labels[edge[1]]
        if not (self.trusted or label in self.group):
            raise InputError(
                f"the label of {shown(edge[1])} is {shown(label)}, which is not in {self.group}"
            )
        return label

    def of_last_edge(self, n: int, x: Generator) -> Element:
        """The label of the edge between the last two vertices of a simplex."""
        if n == 1:
            return self._of_edge((0, x))
        triangle = self.space.restrict(n, (0, x), [0] * (n - 2))
        faces = self.space.faces[2][triangle]
        if not self.trusted:
            d0, d1, d2 = map(self._of_edge, faces)
            if d1 != self.group.multiply(d2, d0):
                raise HypothesisError(
                    f"the labels do not fit the triangle {shown(triangle[1])}: its face 1 has "
                    f"{shown(d1)}, but the faces 2 and 0 have {shown(d2)} and {shown(d0)}"
                )
        return self._of_edge(faces[0])


def require_connected(space: SimplicialSet) -> None:
    if (count := space.homology(0).rank) != 1:
        advice = "; take one `component` of it" * (count > 1)
        raise HypothesisError(f"{space} is not connected: it has {count} components{advice}")


def holonomy(space: SimplicialSet, group: Group, labels: Labels | Iterable[Element]) -> Holonomy:
    """From a function on the edges, or from the images of the generators of π₁."""
    if callable(labels):
        return Holonomy(space, group, labels, trusted=False)
    if not isinstance(labels, Iterable):
        raise InputError(f"labels are a function or a list of images, not {shown(labels)}")
    require_connected(space)
    source = fundamental_group(space)
    images = [tuple(image) if isinstance(image, list) else image for image in labels]
    if len(images) != source.count:
        raise InputError(
            f"the fundamental group {source} needs {source.count} images, not {len(images)}"
        )
    for image in images:
        if image not in group:
            raise InputError(
                f"the image {shown(image)} is not in {group}, "
                f"whose identity is {shown(group.identity)}"
            )
    letters = dict(enumerate(images, 1))
    letters |= {-k: group.inverse(x) for k, x in letters.items()}

    def value(word: Word) -> Element:
        return reduce(group.multiply, map(letters.__getitem__, word), group.identity)

    for word in source.relators:
        if value(word) != group.identity:
            raise HypothesisError(
                f"the images break the relator {spelled(word, source.count)}: "
                f"it goes to {shown(value(word))}"
            )
    return Holonomy(space, group, lambda edge: value(source.edge_word(edge)), trusted=True)


class Cover(TwistedProduct):
    """X ×_t G, where only the last face changes the sheet: d_n(x, g) = (d_n x, t(x) g)."""

    def __init__(self, base: SimplicialSet, labels: Holonomy, is_universal: bool) -> None:
        def twist(n: int, x: Generator) -> AnySimplex:
            return full(n - 1), labels.of_last_edge(n, x)

        super().__init__(TwistingOperator(base, discrete_space(labels.group), twist, trusted=True))
        self.labels, self.is_universal = labels, is_universal
        self.name = f"{'universal ' * is_universal}cover of {base.name}"

    def has_abelian_fundamental_group(self) -> bool:
        return self.is_universal or self.base.has_abelian_fundamental_group()

    def is_simply_connected(self) -> bool:
        return self.is_universal or super().is_simply_connected()

    @cached_property
    def spine(self) -> SimplicialSet:
        spine = self.base.spine
        return self if spine is self.base else Cover(spine, self.labels, self.is_universal)

    def serre_order(self) -> int | None:
        return 1 if self.is_finite else super().serre_order()

    def _find_effective_homology(self) -> Equivalence:
        if self.is_finite:
            return Equivalence.of(morse_reduction(self))
        return super()._find_effective_homology()


@HOMOLOGY.theorem(Cover, Cost.SMALLER_QUESTION)
def cover_of_the_spine(cover: Cover, question: HomologyQuestion) -> Route | None:
    if cover.spine is cover:
        return None
    return same_as("the cover of a deformation retract", HOMOLOGY.route(cover.spine, question))


def finite_order(space: SimplicialSet) -> int:
    """The order of π₁, or the reason why the universal cover is out of reach."""
    if (first := space.homology(1)).rank:
        raise HypothesisError(f"the fundamental group of {space} is infinite, as H_1 is {first}")
    group = fundamental_group(space)
    if group.order == inf:
        raise HypothesisError(f"the fundamental group of {space} is the infinite group {group}")
    if group.order is None:
        raise HypothesisError(
            f"the fundamental group {group} of {space} is not known to be finite: "
            f"its enumeration was given up within {MAX_COSETS:,} cosets"
        )
    return int(group.order)


@kept
def _universal(space: SimplicialSet) -> Cover:
    try:
        finite_order(space)
    except HypothesisError as error:
        raise HypothesisError(f"{error}; for another cover, give a group and labels") from None
    sheets, images = fundamental_group(space).with_elements
    return Cover(space, holonomy(space, sheets, images), is_universal=True)


@typed
def universal_cover(
    space: SimplicialSet, group: Group | None = None, labels: Any = None
) -> SimplicialSet:
    """The universal cover of a connected space with a finite π₁, or the cover with given sheets.

    `labels` is a function from the edges to `group`, with label(d₁) = label(d₂) label(d₀) on each
    triangle, or it lists the images of the generators of `fundamental_group(space)`. That cover is
    universal only if this map from π₁ is an isomorphism. A simplex is a `ProductSimplex` of a
    simplex and a sheet.

    >>> from kenzopy import cyclic_group, projective_space, sphere_wedge
    >>> universal_cover(projective_space(1, 3)).homology(2)
    Z
    >>> universal_cover(sphere_wedge(1, 1), cyclic_group(3), [1, 0]).homology(1)
    Z^4
    """
    if (group is None) != (labels is None):
        raise InputError("a cover takes a group and its labels together, or neither")
    if group is not None:
        return Cover(space, holonomy(space, group, labels), is_universal=False)
    require_connected(space)
    return space if space.is_simply_connected() else _universal(space)
