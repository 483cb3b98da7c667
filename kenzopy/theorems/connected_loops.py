"""The homology of Ω^k X where X has simplices in dimensions 1 to k, or is not even k-connected.

Every loop space meets this file, so covers and towers are imported only where they are used.
"""

from math import prod

from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, kept, same_as
from ..errors import HypothesisError
from ..lattices.groups import AbelianGroup
from ..simplicial.gluing import Suspension
from ..simplicial.homotopy_routes import HomotopyQuestion
from ..simplicial.reduced_models import reduced_model
from ..simplicial.sets import SimplicialSet
from ..simplicial.standard import sphere_wedge
from ..spaces.loops import LoopGroup, loop_space


def _given(space: SimplicialSet) -> SimplicialSet:
    return space if space.original is None else _given(space.original)


def _base(loops: LoopGroup) -> tuple[SimplicialSet, int] | None:
    """X as it was given, and k; None if X has no simplices in the way."""
    space, times = loops.innermost
    if space.original is not None:
        return _given(space), times
    return (space, times) if space.is_reduced(times) is False else None


def _by_tensors(name: str, generators: dict[int, int], question: HomologyQuestion) -> Route:
    """The homology is the free algebra with so many generators in each degree."""
    ranks = {0: 1}
    for n in range(1, question.degree + 1):
        ranks[n] = sum(count * ranks.get(n - k, 0) for k, count in generators.items())
    return question.from_integral(
        name, lambda n: AbelianGroup.from_multiplicities({0: ranks.get(n, 0)})
    )


def _on_spheres(space: SimplicialSet, times: int, question: HomologyQuestion) -> Route | None:
    """H_n Ω^k X depends on X only as far as π_{n+k} and what maps onto π_{n+k+1}."""
    from ..homotopy.recognition import first_degree, moore_summands

    reach = HomotopyQuestion(max(question.degree, 0) + times + 1)
    if (first := first_degree(space, reach)) is None or first <= times:
        return None
    if first == reach.degree:
        return _by_tensors("Hurewicz's theorem", {}, question)
    if times == 1 and isinstance(space, Suspension):
        groups = {n - 1: space.homology(n) for n in range(first, reach.degree)}
        if not any(group.torsion_subgroup for group in groups.values()):
            name = "the tensor algebra, as the base is a suspension with free homology"
            return _by_tensors(name, {n: group.rank for n, group in groups.items()}, question)
    if not (summands := moore_summands(space, reach)):
        return None
    if summands.total() == 1:
        model = next(iter(summands)).space
    elif any(moore.order for moore in summands):
        return None
    elif times == 1:
        ranks = {moore.dimension - 1: count for moore, count in summands.items()}
        name = "the tensor algebra, as the base has the homology of a wedge of spheres"
        return _by_tensors(name, ranks, question)
    else:
        model = sphere_wedge(*(moore.dimension for moore in summands.elements()))
    name = f"the base having the homology of {model.name}"
    return same_as(name, HOMOLOGY.route(loop_space(model, times), question))


@HOMOLOGY.theorem(LoopGroup, Cost.FORMULA)
def loops_by_the_homology(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    return (base := _base(loops)) and _on_spheres(*base, question)


@kept
def _identity_component(loops: LoopGroup) -> tuple[SimplicialSet, int]:
    """The k-connected cover of X, and the order of π_k X, which counts the components of Ω^k X."""
    from ..homotopy.covering import small_cover
    from ..homotopy.whitehead import kill_homology
    from ..spaces.covers import finite_order

    space, times = loops.innermost
    space = _given(space)
    if space.homology(1).rank and times == 1:
        raise _infinite(loops, f"H_1 of {space} is {space.homology(1)}")
    count, cover = (1 if space.is_simply_connected() else finite_order(space)), small_cover(space)
    for n in range(2, times + 1):
        group = cover.homology(n)
        if group.rank and n == times:
            raise _infinite(loops, f"pi_{n} of {space} is {group}")
        count, cover = prod(group.torsion), kill_homology(cover, n)
    return cover, count


def _infinite(loops: LoopGroup, reason: str) -> HypothesisError:
    return HypothesisError(
        f"{reason}, so {loops} has infinitely many components and H_0 has infinite rank"
    )


@kept
def _shrunk(loops: LoopGroup) -> LoopGroup | None:
    """Ω^k of a k-reduced model of the cover, or failing that Ω^(k-1) of a (k-1)-reduced one."""
    times = loops.innermost[1]
    model = reduced_model(_identity_component(loops)[0], times)
    level = next((k for k in (times, times - 1) if model.is_reduced(k)), None)
    return loop_space(model, level) if level else None


def _on_the_cover(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    from .transferred_cobar import transferred_cobar

    cover, times = _identity_component(loops)[0], loops.innermost[1]
    if route := _on_spheres(cover, times, question):
        return route
    if times > 1:
        if loops.innermost[0].is_reduced(times) or (shrunk := _shrunk(loops)) is None:
            return None
        if shrunk.innermost[1] == times:
            return same_as("loops on a smaller model", HOMOLOGY.route(shrunk, question))
        cover = shrunk
    name = "the cobar construction on the critical cells"
    return question.from_model(name, transferred_cobar(cover))


@HOMOLOGY.theorem(LoopGroup, Cost.MODEL)
def up_to_a_connected_cover(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    """Ω^k X is one copy of Ω^k of the k-connected cover for each element of π_k X."""
    if _base(loops) is None:
        return None
    count = _identity_component(loops)[1]
    route = _on_the_cover(loops, question)
    if route is None or count == 1:
        return route
    copies = AbelianGroup.from_multiplicities({0: count})
    name = f"its {count:,} components, which are the loops on a cover of the base"
    return Route(name, lambda: route.group().tensor(copies), [route])
