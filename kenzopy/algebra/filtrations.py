"""Filtrations of chain complexes."""

from collections.abc import Callable, Iterable
from numbers import Real
from typing import Any

from ..arguments import plain
from ..errors import InputError, shown
from .chains import Generator

Stage = Any  # an integer, or any real number such as a pixel's value


class Filtration:
    """An increasing sequence of subcomplexes, given by the stage at which each cell enters.

    `stage(degree, generator)` is the first stage that holds a cell.

    Stages pass in increasing order, or in decreasing order if `descending`.

    >>> import kenzopy as kz
    >>> kz.sphere(1).filtered(kz.Filtration(lambda n, x: 5 - n, descending=True)).barcode()[1]
    Bar(degree=1, birth=4, death=-inf, order=0)
    """

    def __init__(self, stage: Callable[[int, Generator], Stage], descending: bool = False) -> None:
        self.stage, self.descending = stage, descending

    def time(self, stage: Stage) -> Stage:
        """A number that grows as the stages pass. The time of a time is the stage again."""
        return -stage if self.descending else stage

    def checked_time(self, stage: Stage) -> Stage:
        if not isinstance(stage, Real) or stage != stage:
            raise InputError(f"a stage must be a number, not {shown(stage)}")
        return self.time(plain(stage))

    def entry(self, degree: int, generator: Generator) -> Stage:
        """The time at which a cell enters."""
        return self.time(self.stage(degree, generator))

    def checked_entry(self, degree: int, generator: Generator) -> Stage:
        return self.entries(degree, [generator])[generator]

    def entries(self, degree: int, cells: Iterable[Generator]) -> dict[Generator, Stage]:
        """The times at which cells enter, checked to be numbers that can be put in order."""
        stages = {cell: self.stage(degree, cell) for cell in cells}
        for cell, stage in stages.items():
            if type(stage) is not int and not (isinstance(stage, float | Real) and stage == stage):
                raise InputError(f"the stage of {shown(cell)} must be a number, not {shown(stage)}")
        return {cell: -stage for cell, stage in stages.items()} if self.descending else stages


ONE_STAGE = Filtration(lambda degree, generator: 1)
