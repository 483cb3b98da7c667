"""The homotopy of a wedge of suspensions (Hilton 1955, and Milnor).

For connected spaces Yⱼ, π_n(ΣY₁ ∨ ΣY₂ ∨ …) is the sum, over the Lyndon words in the letters Yⱼ,
of π_n of the suspended smash product of a word's letters. Long words are highly connected.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from math import factorial, gcd, prod

from ..algebra.routes import Cost, Route
from ..lattices.groups import AbelianGroup, direct_sum_of_groups
from ..simplicial.gluing import Suspension, Wedge, smash_product, suspension
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.products import CartesianProduct
from ..simplicial.reduced_models import reduced_model
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import FiniteSet, moore_space, sphere
from .recognition import degrees_between, first_degree, moore_summands
from .whitehead import MAX_HEIGHT

Letter = SimplicialSet | int  # a number stands for the sphere of that dimension
Content = tuple[int, ...]  # how often a word has each letter


def smash(letters: Sequence[Letter]) -> Letter:
    """The smash product of connected spaces, in a small model."""
    spaces = [x for x in letters if not isinstance(x, int)]
    dimension = sum(x for x in letters if isinstance(x, int))
    if not spaces:
        return dimension
    return suspension(reduce(lambda x, y: reduced_model(smash_product(x, y)), spaces), dimension)


def _spheres(space: SimplicialSet) -> list[int] | None:
    """The dimensions of the simplices, if each of them is a sphere at the one vertex."""
    if not isinstance(space, FiniteSet) or not space.is_reduced():
        return None
    cells = [(n, x) for n in space.degrees_up_to()[1:] for x in space.basis(n)]
    are_spheres = all(set(space.faces[n][0, x]) == {space.point(n - 1)} for n, x in cells)
    return [n for n, _ in cells] if are_spheres else None


def _pieces(space: SimplicialSet) -> list[Letter]:
    """Spaces whose wedge has the same suspension as this connected one."""
    if (spheres := _spheres(space)) is not None:
        return [*spheres]
    if isinstance(space, Suspension) and space.space.is_connected():
        return [smash([1, x]) for x in _pieces(space.space)]
    if isinstance(space, Wedge | CartesianProduct) and not getattr(space, "is_twisted", False):
        first, second = map(_pieces, space.factors)
        crossed = [] if isinstance(space, Wedge) else [smash([x, y]) for x in first for y in second]
        return first + second + crossed
    return [space]


def _letters(space: SimplicialSet, question: HomotopyQuestion) -> Counter[Letter] | None:
    """The Yⱼ of a simply connected space, from its homology or from how it was built."""
    if (spheres := _spheres(space)) is not None:
        return Counter(n - 1 for n in spheres)
    if first_degree(space, question) == question.degree:  # then only its H_n counts
        orders = space.homology(question.degree).multiplicities
        return Counter({_lowered(m, question.degree): count for m, count in orders.items()})
    if summands := moore_summands(space, question):
        return Counter({_lowered(*moore): count for moore, count in summands.items()})
    if isinstance(space, Suspension):
        return Counter(_pieces(space.space))
    if isinstance(space, Wedge):
        first, second = (_letters(x, question._replace(assumed=True)) for x in space.factors)
        return None if first is None or second is None else first + second
    return None


def _lowered(order: int, dimension: int) -> Letter:
    return moore_space(order, dimension - 1) if order else dimension - 1


def _bottom(letter: Letter, top: int) -> int:
    """The first degree of the reduced homology, or one beyond the top."""
    if isinstance(letter, int):
        return letter
    return next((k for k in degrees_between(letter, 1, top) if letter.homology(k)), top + 1)


def _contents(weights: Sequence[int], most: int) -> Iterator[Content]:
    if not weights:
        yield ()
        return
    for count in range(most // weights[0] + 1):
        yield from ((count, *rest) for rest in _contents(weights[1:], most - count * weights[0]))


def lyndon_words(content: Content, copies: Sequence[int]) -> int:
    """The number of Lyndon words, if each letter comes in several `copies`.

    Every word is a power of one of the rotations of one Lyndon word.
    """
    length, common = sum(content), gcd(*content)
    words = factorial(length) // prod(map(factorial, content)) * prod(map(pow, copies, content))
    powers = sum(
        length // k * lyndon_words(tuple(count // k for count in content), copies)
        for k in range(2, common + 1)
        if common % k == 0
    )
    return int(words - powers) // length


@HOMOTOPY.theorem(SimplicialSet, Cost.RECOGNITION)
def hilton(space: SimplicialSet, question: HomotopyQuestion) -> Route | None:
    n, c = question.degree, first_degree(space, question)
    if c is None or not 0 < n - c <= MAX_HEIGHT:
        return None
    if not (letters := _letters(space, question)) or letters.total() < 2:
        return None
    counts = Counter[Letter]()
    for content in filter(any, _contents([_bottom(x, n - 1) for x in letters], n - 1)):
        if count := lyndon_words(content, list(letters.values())):
            counts[smash([x for x, k in zip(letters, content) for _ in range(k)])] += count
    routes = [
        HOMOTOPY.route(sphere(x + 1) if isinstance(x, int) else suspension(x), HomotopyQuestion(n))
        for x in counts
    ]

    def group() -> AbelianGroup:
        return direct_sum_of_groups(
            route.group().tensor(AbelianGroup.from_multiplicities({0: count}))
            for route, count in zip(routes, counts.values())
        )

    return Route("the Hilton-Milnor splitting of a wedge", group, routes)
