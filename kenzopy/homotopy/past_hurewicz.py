"""One degree past Hurewicz, by Whitehead's exact sequence (1950).

If H_n is the first homology of a simply connected space, H_{n+2} → Γ → π_{n+1} → H_{n+1} → 0 is
exact. Γ is H_n ⊗ Z/2 for n > 2, and Sq² gives the first map. For n = 2 it is the universal
quadratic group of H₂, and cup products and Pontryagin squares give the map. On chains these
operations decide the extension too: π_{n+1} = (Γ ⊕ cycles) / (operation(c), dc).
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations_with_replacement
from math import gcd

from .. import progress
from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.cones import ConeCell
from ..algebra.routes import Cost, Route
from ..lattices.groups import AbelianGroup
from ..lattices.smith import SmithForm
from ..lattices.vectors import collect, combine, transpose
from ..memory import Memo, collector_paused
from ..simplicial.cochains import Dropped, cup_i_terms, on_faces, place
from ..simplicial.degeneracies import bits
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.sets import SimplicialSet
from ..spaces.cohomology import CohomologyClass
from .postnikov import PostnikovStage
from .recognition import first_degree
from .whitehead import summand_classes


def _extended(
    complex: ChainComplex, degree: int, gamma: Sequence[int], operation: Callable[[Terms], Terms]
) -> AbelianGroup:
    """The group above. Γ has these orders, and `operation` gives a chain's coordinates in it."""
    small, lifts = complex.effective_complex, complex.effective_homology.backward.formula
    basis, label = small.basis(degree + 1), f"squares in degree {degree + 1}"
    columns: list[Terms] = [{(0, i): order} for i, order in enumerate(gamma) if order]
    try:
        with collector_paused():
            for done, (c, faces) in enumerate(zip(basis, small.own_homology.columns(degree + 1))):
                progress.advance(label, done, len(basis))
                parts = operation(lifts(degree + 1, c)), faces
                columns.append({(tag, x): k for tag in (0, 1) for x, k in parts[tag].items()})
    finally:
        progress.advance(label, len(basis), len(basis))
    cycles = len(small.basis(degree)) - SmithForm(small.own_homology.columns(degree)).rank
    smith = SmithForm(columns)
    return AbelianGroup(smith.torsion + [0] * (len(gamma) + cycles - smith.rank))


def _rows(classes: Sequence[CohomologyClass]) -> Mapping[Generator, Terms]:
    """The values of all classes on a generator of the space, so that its image is read once."""
    values = transpose((i, a.values) for i, a in enumerate(classes))
    images = classes[0].equivalence.forward.images[classes[0].degree]
    return Memo(lambda x: combine(values, {y: k for y, k in images[x].items() if y in values}))


def _cup_i(n: int, left: int, right: int) -> Callable[[Sequence[int], Sequence[int]], int]:
    """The product on an n-simplex of cochains that are given on its faces, bit by bit."""
    places = Memo[Dropped, int](lambda gone: place([v for v in range(n + 1) if v not in gone]))
    partners: dict[int, list[int]] = {}
    for first, second in cup_i_terms(n, left, right):
        partners.setdefault(places[first], []).append(places[second])

    def product(a: Sequence[int], b: Sequence[int]) -> int:
        total = 0
        for i, others in partners.items():
            if value := a[i]:
                for j in others:
                    total ^= value & b[j]
        return total

    return product


def squares_on_cone(
    stage: PostnikovStage, classes: Sequence[CohomologyClass]
) -> Mapping[ConeCell, int]:
    """The cocycles Sq² of classes (κ, μ) of degree n, each in one bit of the values.

    Sq² is κ ∪_{n-2} κ on the stage, and μ ∪_{n-3} μ + μ ∪_{n-2} κφ on the space.
    """
    phi, n = stage.map, classes[0].degree
    rows = _rows(classes)

    def part(tag: int) -> Mapping[Generator, int]:
        return Memo(lambda x: sum((k & 1) << i for i, k in rows[ConeCell.of[tag, x]].items()))

    kappa, mu = on_faces(phi.target, n, part(0)), on_faces(phi.source, n - 1, part(1))
    on_stage, on_space, across = _cup_i(n + 2, 2, 2), _cup_i(n + 1, 2, 2), _cup_i(n + 1, 2, 1)

    def square(cell: ConeCell) -> int:
        simplex = 0, cell.generator
        if cell.tag == 0:
            return on_stage(a := kappa[n + 2].function(simplex), a)
        a = mu[n + 1].function(simplex)
        return on_space(a, a) ^ across(a, kappa[n + 1][phi.image(n + 1, simplex)])

    return Memo(square)


def past_the_stage(stage: PostnikovStage, n: int) -> AbelianGroup:
    """π_n of a 2-connected X from its stage P at n - 2, so that stage n - 1 is never built.

    By the Blakers-Massey theorem it is π_{n+1}(P/X), one degree past the first homology of P/X.
    """
    if not (classes := [a.modulo(2) for a in stage.classes(n - 1) if a.modulus % 2 == 0]):
        return stage.cone.homology(n + 1)
    squares = squares_on_cone(stage, classes)

    def operation(chain: Terms) -> Terms:
        total = 0
        for cell, k in chain.items():
            if k & 1:
                total ^= squares[cell]
        return dict.fromkeys(bits(total), 1)

    return _extended(stage.cone, n + 1, [2] * len(classes), operation)


def _third_group(space: SimplicialSet) -> AbelianGroup:
    """Γ has a summand for each aᵢ ∪ aⱼ with i < j, and for each aᵢ ∪ aᵢ + aᵢ ∪₁ δaᵢ."""
    classes = summand_classes(space, 2)
    rows, orders = _rows(classes), [a.modulus for a in classes]
    pairs = {p: k for k, p in enumerate(combinations_with_replacement(range(len(orders)), 2))}
    is_even = [m > 0 and m % 2 == 0 for m in orders]
    gamma = [gcd(orders[i], orders[j]) * (2 if i == j and is_even[i] else 1) for i, j in pairs]
    cup_1 = cup_i_terms(4, 2, 1)

    def products(x: Generator) -> Terms:
        def on(dropped: Dropped) -> Terms:
            mask, face = space.restrict(4, (0, x), dropped)
            return {} if mask else rows[face]

        def coboundary(i: int, gone: int) -> int:
            others = enumerate(v for v in range(5) if v != gone)
            return sum(sign(k) * on((max(v, gone), min(v, gone))).get(i, 0) for k, v in others)

        front, back = on((4, 3)).items(), on((1, 0)).items()
        terms = [(pairs[i, j], a * b) for i, a in front for j, b in back if i <= j]
        for left, (gone,) in cup_1 if any(is_even) else ():
            terms += [
                (pairs[i, i], a * coboundary(i, gone)) for i, a in on(left).items() if is_even[i]
            ]
        return collect(terms)

    table = Memo[Generator, Terms](products)
    return _extended(space, 3, gamma, lambda chain: combine(table, chain))


@HOMOTOPY.theorem(SimplicialSet, Cost.MODEL)
def quadratic_group(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    if question.degree != 3 or first_degree(space, question) != 2:
        return None
    return Route("Whitehead's exact sequence, with cup products", lambda: _third_group(space))
