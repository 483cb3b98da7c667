"""What a complex was built from. That says which cells it has, and when they enter.

A construction names, for each of its cells, the cells of its inputs that it is made of. The cell
exists if they do, and enters with the last of them. So stage t of the result is the construction
on the stages t.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import product
from typing import TYPE_CHECKING
from weakref import WeakSet

from ..errors import HypothesisError, InputError, shown
from ..memory import graded
from .chains import Generator
from .filtrations import Filtration, Stage

if TYPE_CHECKING:
    from .complexes import ChainComplex
    from .morphisms import Morphism

Ingredient = tuple[int, int, Generator]  # the number of an input, a degree and a cell
MadeOf = Callable[[int, Generator], Sequence[Ingredient] | None]  # None for what is no cell
Obstacle = Callable[[], str | None]  # why the stages cannot be carried over, if they cannot


def same_cell(degree: int, cell: Generator) -> list[Ingredient]:
    return [(0, degree, cell)]


def unnatural() -> str:
    return "this construction has no natural stages"


class Lineage:
    """The inputs of a complex. Without `made_of` it keeps no filtration, and cannot tell a cell."""

    def __init__(
        self,
        inputs: Sequence["ChainComplex"] = (),
        made_of: MadeOf | None = None,
        obstacle: Obstacle | None = None,
    ) -> None:
        self.inputs, self.made_of, self.obstacle = inputs, made_of, obstacle
        self.may_inherit = False  # true once a complex somewhere below has had a filtration
        self.heirs: WeakSet[ChainComplex] = WeakSet()

    def refresh(self) -> list["ChainComplex"]:
        """Let all complexes that are built on this one derive their stages again, and list them."""
        found: dict[ChainComplex, None] = {}
        waiting = list(self.heirs)
        while waiting:
            if (heir := waiting.pop()) not in found:
                found[heir] = None
                heir.lineage.may_inherit = True
                heir.lineage.__dict__.pop("_inheritance", None)
                waiting += heir.lineage.heirs
        return list(found)

    @property
    def filtration(self) -> Filtration | None:
        return self._inheritance[0] if self.may_inherit else None

    @property
    def loss(self) -> str | None:
        """Why an input's filtration was not carried over, if there was one to carry."""
        return self._inheritance[1] if self.may_inherit else None

    @cached_property
    def _inheritance(self) -> tuple[Filtration | None, str | None]:
        filtrations = [complex.filtration for complex in self.inputs]
        for complex, filtration in zip(self.inputs, filtrations):
            if filtration is None and (loss := complex.lineage.loss):
                return None, loss
        directions = {filtration.descending for filtration in filtrations if filtration}
        if not directions:
            return None, None
        if len(directions) > 1:
            return None, "the stages of one input ascend and those of another descend"
        if self.made_of is None:
            return None, unnatural()
        if loss := self.obstacle and self.obstacle():
            return None, loss
        return self.latest(filtrations, self.made_of), None

    def latest(self, filtrations: Sequence[Filtration | None], made_of: MadeOf) -> Filtration:
        """A cell enters with its last ingredient. An input without stages is there all along."""
        descending = any(filtration and filtration.descending for filtration in filtrations)
        times = [graded(given.checked_entry) if given else None for given in filtrations]
        beginning = cache(lambda: _beginning(self.inputs, descending))

        def stage(degree: int, cell: Generator) -> Stage:
            if (parts := made_of(degree, cell)) is None:
                raise InputError(f"{shown(cell)} is not a cell of degree {degree}")
            known = [table[n][x] for k, n, x in parts if (table := times[k]) is not None]
            time = max(known) if known else beginning()
            return -time if descending else time

        return Filtration(stage, descending)


def _beginning(inputs: Sequence["ChainComplex"], descending: bool) -> Stage:
    """The time of the first cell; at the latest that of stage 1, where the stages ascend."""
    times = [] if descending else [1]
    for complex in inputs:
        if (filtration := complex.filtration) is not None and complex.is_effective:
            is_endless = complex.simplices is not None or not _has_top(complex)
            for n in complex.degrees_up_to(0 if is_endless else None, quietly=True):
                cells = complex.basis(n) if n else complex.first_vertices()
                times += filtration.entries(n, cells).values()
    return min(times, default=-1)


def _has_top(complex: "ChainComplex") -> bool:
    try:
        complex.degrees_up_to(quietly=True)
    except HypothesisError:
        return False
    return True


def late_base_point(complex: "ChainComplex", base: Generator) -> str | None:
    """The obstacle to a construction that needs the base point in every stage."""
    if (filtration := complex.filtration) is not None and complex.is_effective:
        times = filtration.entries(0, complex.first_vertices())
        if base not in times or times[base] > min(times.values()):
            return f"the early stages of {complex} lack its base point {shown(base)}"
    return None


def late_images(*maps: "Morphism") -> str | None:
    """The obstacle to gluing along maps of one source: they must carry stage t into stage t."""
    source = maps[0].source
    ends = [source, *(u.target for u in maps)]
    descending = any(end.filtration and end.filtration.descending for end in ends)
    beginning = _beginning(ends, descending)

    def time(complex: "ChainComplex", n: int, cell: Generator) -> Stage:
        filtration = complex.filtration
        return beginning if filtration is None else filtration.checked_entry(n, cell)

    if not (source.is_effective and _has_top(source)):
        return f"{source} is infinite, so its map is not known to respect the stages"
    for n in source.degrees_up_to(quietly=True):
        for u, cell in product(maps, source.basis(n)):
            if any(time(u.target, n, x) > time(source, n, cell) for x in u.images[n][cell]):
                return f"the image of {shown(cell)} enters after that cell"
    return None
