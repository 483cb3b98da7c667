"""Tables of declarations, whose entries may come from modules that are imported on first use."""

import sys
from collections.abc import Callable, Iterator, Mapping
from types import FrameType
from typing import Any, ClassVar, TypeVar

Key = TypeVar("Key", str, type)
Entry = TypeVar("Entry")


def running_module() -> str:
    """The name of the module whose import is running this code."""
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return "" if frame is None else frame.f_globals.get("__name__", "")


class Table(Mapping[Key, Entry]):
    """A lookup loads the modules that may declare its key, and an iteration loads them all."""

    # Imports, one at each step, the modules that may declare a key; for None, every module.
    suppliers: ClassVar[Callable[[Any], Iterator[object]]] = lambda key: iter(())
    # The entries that each module has made.
    journal: ClassVar[dict[str, list[tuple["Table[Any, Any]", Any]]]] = {}

    def __init__(self) -> None:
        self.loaded: dict[Key, Entry] = {}

    def __setitem__(self, key: Key, entry: Entry) -> None:
        self.journal.setdefault(running_module(), []).append((self, key))
        self.loaded[key] = entry

    def __contains__(self, key: object) -> bool:
        return key in self.loaded or any(key in self.loaded for _ in Table.suppliers(key))

    def __getitem__(self, key: Key) -> Entry:
        if key in self:
            return self.loaded[key]
        raise KeyError(key)

    def __iter__(self) -> Iterator[Key]:
        for _ in Table.suppliers(None):
            pass
        return iter(list(self.loaded))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    @classmethod
    def undo_failed_imports(cls) -> None:
        """Drop the entries of half-imported modules, so that an interrupted one can run again."""
        for module in cls.journal.keys() - sys.modules.keys():
            for table, key in cls.journal.pop(module):
                table.loaded.pop(key, None)
