"""Filtrations of chain complexes."""

from collections.abc import Callable
from typing import Any

from .chains import Generator

Stage = Any  # an integer, or any real number such as a pixel's value


class Filtration:
    """`stage(degree, generator)` is the first stage that holds a cell.

    Stages pass in increasing order, or in decreasing order if `descending`.
    """

    def __init__(self, stage: Callable[[int, Generator], Stage], descending: bool = False) -> None:
        self.stage, self.descending = stage, descending

    def time(self, stage: Stage) -> Stage:
        """A number that grows as the stages pass. The time of a time is the stage again."""
        return -stage if self.descending else stage

    def entry(self, degree: int, generator: Generator) -> Stage:
        """The time at which a cell enters."""
        return self.time(self.stage(degree, generator))


ONE_STAGE = Filtration(lambda degree, generator: 1)
