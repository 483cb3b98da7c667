"""Covers and local coefficients in low degrees, by Fox's calculus on a presentation of π₁.

The complex of a presentation has the same H₀ and H₁ as the space, with any local coefficients. If
the space has dimension at most 2, its H₂ is free, and the Euler characteristic gives the rank.
"""

from collections.abc import Callable, Sequence
from functools import reduce

from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, kept
from ..groups.discrete import Element
from ..lattices.groups import AbelianGroup
from ..lattices.vectors import add_into, collect
from ..simplicial.fundamental_group import fundamental_group
from ..spaces.covers import Cover, Holonomy
from ..spaces.local_systems import LocalChains

Action = Callable[[Element, Terms], Terms]


def _module(twisted: Cover | LocalChains) -> tuple[Holonomy, Sequence[Generator], Action]:
    """The labels, a basis of the coefficients, and the action of a label on these."""
    if isinstance(twisted, Cover):
        group = twisted.labels.group

        def permute(label: Element, terms: Terms) -> Terms:
            return {group.multiply(label, sheet): k for sheet, k in terms.items()}

        return twisted.labels, group.elements or (), permute

    def multiply(rows: Element, terms: Terms) -> Terms:
        return collect((i, row[j] * k) for j, k in terms.items() for i, row in enumerate(rows))

    return twisted.action, range(len(twisted.action.group.identity)), multiply


@kept
def _presentation_complex(twisted: Cover | LocalChains) -> ChainComplex:
    labels, axes, act = _module(twisted)
    group, presented = labels.group, fundamental_group(labels.space)
    images: dict[int, Element] = {}
    for k, loop in enumerate(presented.generators, 1):
        steps = ((labels.of_last_edge(1, edge), way) for edge, way in loop)
        factors = (label if way > 0 else group.inverse(label) for label, way in steps)
        images[k] = reduce(group.multiply, factors, group.identity)
        images[-k] = group.inverse(images[k])

    def boundary(n: int, cell: Generator) -> Terms:
        """The coefficient of an edge is the one at its end, so a relator is walked backwards."""
        number, here = cell[0], {cell[1]: 1}
        if n < 2:
            difference = add_into(dict(here), act(images[number], here), -1) if n else {}
            return {(1, axis): k for axis, k in difference.items()}
        terms = []
        for letter in reversed(presented.relators[number - 1]):
            before = act(images[letter], here)
            at_end, way = (here, 1) if letter > 0 else (before, -1)
            terms += [((abs(letter), axis), way * k) for axis, k in at_end.items()]
            here = before
        return collect(terms)

    counts = 1, presented.count, len(presented.relators)
    return ChainComplex(
        boundary,
        lambda n: [(number + 1, axis) for number in range(counts[n]) for axis in axes],
        degrees=range(3),
        trusted=True,
    )


@HOMOLOGY.theorem(Cover | LocalChains, Cost.FORMULA)
def fox(twisted: Cover | LocalChains, question: HomologyQuestion) -> Route | None:
    labels, axes, _ = _module(twisted)
    space = labels.space
    if not (axes and space.is_finite and space.is_connected()):
        return None
    if question.degree > 1 and not space.has_dimension_at_most(2):
        return None

    def homology(n: int) -> AbelianGroup:
        if n != 2:
            return _presentation_complex(twisted).homology(n) if n < 2 else AbelianGroup()
        euler = len(axes) * sum(sign(k) * space.homology(k).rank for k in range(3))
        return AbelianGroup.from_multiplicities({0: euler - homology(0).rank + homology(1).rank})

    return question.from_integral("Fox's calculus on the fundamental group of the base", homology)
