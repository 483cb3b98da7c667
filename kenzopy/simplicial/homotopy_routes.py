"""The question of a homotopy group, on which each construction states its own theorems."""

from typing import NamedTuple

from ..algebra.routes import Chooser


class HomotopyQuestion(NamedTuple):
    """π_n of a connected space. `assumed` is the user's word that it is simply connected."""

    degree: int
    assumed: bool = False

    def shifted(self, shift: int) -> "HomotopyQuestion":
        return self._replace(degree=self.degree + shift)


HOMOTOPY = Chooser[HomotopyQuestion]()  # its general route is in homotopy/groups.py
