"""Kenzo's tagged pairs, the lists (TAG first . second), as the library makes and reads them."""

from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.groups.discrete import Pairing

from .declare import Cons, command, symbol
from .families import declare_reader, declare_with
from .generators import Cell, freeze, thaw


class TaggedPairs(Pairing):
    def __init__(self, name: str) -> None:
        self.name, self.noun = name, f"a pair made by {name.upper()}"

    def pair(self, first: Generator, second: Generator) -> Generator:
        return freeze(Cons(symbol(f":{self.name}"), Cons(thaw(first), thaw(second))))

    def split(self, value: Generator) -> tuple[Generator, Generator] | None:
        match thaw(value):
            case Cons(car=tag, cdr=Cons(car=first, cdr=second)) if tag is symbol(f":{self.name}"):
                return freeze(first), freeze(second)
        return None

    def declare(self, meaning: str, readers: tuple[str, str], binder: str) -> None:
        """Declare the command that makes such a pair, those of its two parts, and their macro."""
        example = f"({self.name} 1 'x)"

        def make(first: Cell, second: Cell) -> Any:
            return thaw(self.pair(first, second))

        make.__doc__ = f"{meaning}\n\n> {example}\n(:{self.name.upper()} 1 . X)"
        command(self.name)(make)
        for k, (reader, place, part) in enumerate(zip(readers, ("first", "second"), "1X")):
            text = f"The {place} part of a `{self.name}`.\n\n> ({reader} {example})\n{part}"
            declare_reader(reader, Cell, lambda x, k=k: thaw(self.parts(x)[k]), text)  # type: ignore[misc]
        text = f"Bind two VARIABLES to the parts of a `{self.name}`, and run BODY."
        declare_with(binder, readers, f"{text}\n\n> ({binder} (a b) {example} (list b a))\n(X 1)")
