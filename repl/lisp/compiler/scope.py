"""What the compiler knows about the place of a form: the names in sight, and where they live.

At run time a frame is a list: the enclosing frame, then the slots of its variables. A function
call makes one frame, and the `let`s in it share that frame. Only in a loop that makes closures
does a `let` make its own, since a closure may keep the variables of each round.
"""

from collections.abc import Callable
from operator import itemgetter
from typing import Any, Literal, NamedTuple, TypeVar

from ..text.reader import Positions
from ..values.data import Form, LispValue, Symbol
from ..values.errors import Position

Frame = list[Any]
Code = Callable[[Frame], LispValue]
# How often the code of a scope runs in one frame. A plain loop is one that makes no closures.
Repeats = Literal["once", "plain loop", "loop with closures"]
_Compiled = TypeVar("_Compiled")


class Layout:
    """A frame at compile time. It grows as variables are bound."""

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.size = 1

    def allocate(self, count: int = 1) -> int:
        """The index of the first of `count` new slots."""
        self.size += count
        return self.size - count


class Slot(NamedTuple):
    depth: int
    place: int


class Expansion(NamedTuple):
    """The meaning of a local symbol macro."""

    form: Form


class Unit(NamedTuple):
    """A top-level form being compiled: the lines of its lists, and the functions that it names."""

    positions: Positions
    callees: list[tuple[Symbol, Position | None]]


DYNAMIC = "dynamic"  # the meaning of a variable that is declared special


class _LoopHasClosures(BaseException):
    pass


class Scope:
    """`names` maps a namespace (variable, function, block or tag) and a name to its meaning."""

    __slots__ = ("layout", "names", "position", "repeats", "unit")

    def __init__(
        self,
        names: dict[tuple[str, Any], Any],
        layout: Layout,
        repeats: Repeats,
        unit: Unit,
        position: Position | None,
    ) -> None:
        self.names = names
        self.layout = layout
        self.repeats = repeats
        self.unit = unit
        self.position = position

    def at(self, form: Form) -> "Scope":
        """This scope at the line of the form, if the reader made it."""
        known = self.unit.positions.get(id(form))
        if known is None or known[1] is self.position:
            return self
        return Scope(self.names, self.layout, self.repeats, self.unit, known[1])

    def define(self, namespace: str, name: Any, meaning: Any) -> "Scope":
        names = {**self.names, (namespace, name): meaning}
        return Scope(names, self.layout, self.repeats, self.unit, self.position)

    def in_new_frame(self) -> "Scope":
        if self.repeats == "plain loop":  # in which only a closure makes a frame
            raise _LoopHasClosures
        layout = Layout(self.layout.depth + 1)
        return Scope(self.names, layout, "once", self.unit, self.position)

    def loop(self, compile_rounds: Callable[["Scope"], _Compiled]) -> _Compiled:
        """Compile code that repeats: as a plain loop, and again if it turns out not to be one."""

        def attempt(repeats: Repeats) -> _Compiled:
            return compile_rounds(Scope(self.names, self.layout, repeats, self.unit, self.position))

        try:
            return attempt("plain loop")
        except _LoopHasClosures:
            if self.repeats == "plain loop":
                raise
        return attempt("loop with closures")

    def frame_at(self, depth: int) -> Code:
        """Code that finds the enclosing frame of that depth."""
        hops = range(self.layout.depth - depth)

        def find(frame: Frame) -> Frame:
            for _ in hops:
                frame = frame[0]
            return frame

        return find

    def load(self, slot: Slot) -> Code:
        place = slot.place
        match self.layout.depth - slot.depth:
            case 0:
                return itemgetter(place)
            case 1:
                return lambda frame: frame[0][place]
            case 2:
                return lambda frame: frame[0][0][place]
            case 3:
                return lambda frame: frame[0][0][0][place]
        find = self.frame_at(slot.depth)
        return lambda frame: find(frame)[place]

    def assign(self, slot: Slot, value: Code) -> Code:
        """Code that stores a value in the slot and returns it."""
        place, find = slot.place, self.frame_at(slot.depth)

        def assign_here(frame: Frame) -> LispValue:
            frame[place] = result = value(frame)
            return result

        def assign_outside(frame: Frame) -> LispValue:
            frame[0][place] = result = value(frame)
            return result

        def assign_far(frame: Frame) -> LispValue:
            find(frame)[place] = result = value(frame)
            return result

        return (assign_here, assign_outside, assign_far)[min(self.layout.depth - slot.depth, 2)]


def constant(value: LispValue) -> Code:
    def code(frame: Frame) -> LispValue:
        return value

    code.__dict__["constant"] = value  # for code that does better by knowing it
    return code


def sequence(codes: list[Code]) -> Code:
    """Code that runs each in turn and returns what the last returns."""
    if len(codes) < 2:
        return codes[0] if codes else constant(None)
    *leading, last = codes
    first = leading[0]

    def run_two(frame: Frame) -> LispValue:
        first(frame)
        return last(frame)

    def run_all(frame: Frame) -> LispValue:
        for code in leading:
            code(frame)
        return last(frame)

    return run_two if len(codes) == 2 else run_all
