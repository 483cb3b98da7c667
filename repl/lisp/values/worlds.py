"""Several sessions in one process.

A symbol holds its own meanings, which makes calls fast, and equal calls of the library share one
object, which a script may change. So only one session can be in place; the others are stored.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, TypeVar

from kenzopy.memory import forget_constructions

from .data import KEYWORDS, SYMBOLS, Symbol

_Result = TypeVar("_Result")


class World:
    """The definitions and the shared objects of one session. A new one is put in place at once."""

    current: ClassVar[Any] = None
    owner: ClassVar[int | None] = None  # the thread whose turn it is
    _lock: ClassVar[threading.RLock] = threading.RLock()

    def __init__(self) -> None:
        self.is_idle = False  # an idle session need not come back after another one's turn
        self._meanings: list[tuple[Symbol, tuple[Any, ...]]] = []
        self._constructions: Any = {}
        self.activate()

    def start_afresh(self) -> None:
        """Give every symbol the meaning that it has in a new session."""
        raise NotImplementedError

    def activate(self) -> None:
        previous, World.current = World.current, self
        if previous is self:
            return
        if previous is not None:
            symbols = *SYMBOLS.values(), *KEYWORDS.values()
            previous._meanings = [(each, own) for each in symbols if (own := each.meanings())]
            previous._constructions = forget_constructions(self._constructions)
        self.start_afresh()
        for each, meanings in self._meanings:
            each.restore(meanings)
        self._meanings, self._constructions = [], {}

    @staticmethod
    @contextmanager
    def turn() -> Iterator[None]:
        """A block that may put another session in place. Other threads wait for its end."""
        with World._lock:
            outer, owner, World.owner = World.current, World.owner, threading.get_ident()
            try:
                yield
            finally:
                World.owner = owner
                if outer is not None and not outer.is_idle:
                    outer.activate()

    def call(self, function: Callable[..., _Result], *arguments: Any) -> _Result:
        """The result of a function that needs this session in place."""
        with World.turn():
            self.activate()
            was_idle, self.is_idle = self.is_idle, False
            try:
                return function(*arguments)
            finally:
                self.is_idle = was_idle
