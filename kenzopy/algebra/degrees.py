"""The degrees that a complex occupies: stated, worked out from its inputs, or guessed."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from .. import progress
from ..errors import BudgetError, HypothesisError

if TYPE_CHECKING:
    from .complexes import ChainComplex

ENDLESS = 1 << 60
FROM_ZERO = range(ENDLESS)

_GAP = 16  # a guess ends before so many empty degrees in a row
_REACH = {1: 48, -1: 200}  # a basis that goes on for so many degrees, up or down, is endless
_LARGE = 10_000  # and so is one that grows past this size


class Extent:
    """The degrees from `start()` to before `stop()`. `known` is their range if nothing is guessed.

    The ends are functions, as a guess widens whenever another degree is seen to be occupied.
    """

    def __init__(
        self, start: Callable[[], int], stop: Callable[[], int], guesses: Sequence["Guess"] = ()
    ) -> None:
        self.guesses = tuple(dict.fromkeys(guesses))
        self.start, self.stop = start, stop
        self.known: range | None = None
        if not guesses:
            self.known = known = range(_clamped(start()), _clamped(stop()))
            self.start, self.stop = lambda: known.start, lambda: known.stop

    @staticmethod
    def of(degrees: "range | Extent") -> "Extent":
        if isinstance(degrees, Extent):
            return degrees
        extent = Extent(lambda: degrees.start, lambda: degrees.stop)
        extent.known = degrees if degrees.step > 1 else extent.known
        return extent

    @property
    def is_finite(self) -> bool:
        """Whether the range is known, and has two ends."""
        return self.known is not None and self.known.start > -ENDLESS and self.known.stop < ENDLESS

    def __add__(self, other: "Extent") -> "Extent":
        """The sums of a degree of each."""
        return Extent(
            lambda: self.start() + other.start(),
            lambda: _clamped(self.stop() + other.stop() - 1),
            self.guesses + other.guesses,
        )

    def __neg__(self) -> "Extent":
        return Extent(lambda: _clamped(1 - self.stop()), lambda: 1 - self.start(), self.guesses)

    def shifted(self, shift: int) -> "Extent":
        return self + Extent.of(range(shift, shift + 1))


def _clamped(degree: int) -> int:
    return degree if abs(degree) < ENDLESS // 2 else ENDLESS if degree > 0 else -ENDLESS


def span(*parts: range | Extent) -> Extent:
    """The least extent that holds the given ones."""
    extents = list(map(Extent.of, parts))
    return Extent(
        lambda: min(extent.start() for extent in extents),
        lambda: max(extent.stop() for extent in extents),
        [guess for extent in extents for guess in extent.guesses],
    )


class Guess:
    """The degrees of a complex that states none: all that were seen, and those near them.

    Basis functions are often written for degrees from 0 on, and answer below that by accident.
    Three accidents are recognised: a basis that never ends downwards, a list that is indexed from
    its end, and the empty simplex. With `from_zero`, starting at 0 is the author's convention and
    needs no warning.
    """

    def __init__(self, complex: "ChainComplex") -> None:
        self.complex, self.from_zero = complex, False
        self.extent = Extent(self._start, self._stop, [self])
        self._is_said = self._is_endless = False
        self._failures: set[int] = set()

    def _occupied(self, step: int) -> list[int]:
        """The degrees on one side of -1/2 that were seen to be occupied."""
        bases = list(self.complex.listed_bases.items())
        return [n for n, basis in bases if basis and (n < 0) == (step < 0)]

    def _walk(self, step: int) -> int | None:
        """The last occupied degree in a direction, or None if they do not seem to end."""
        first = last = max(self._occupied(step), key=abs, default=-1 if step > 0 else 0)
        for n in range(first + step, first + step * (_REACH[step] + 1), step):
            size = len(self.complex.basis(n)) if step > 0 else self._size_below_zero(n)
            if size is None or (not size and abs(n - last) == _GAP):
                return last
            if size > _LARGE and abs(n) > _GAP // 2:
                break
            last = n if size else last
        return None

    def _size_below_zero(self, degree: int) -> int | None:
        if degree not in self._failures and (size := look(self.complex, degree)) is not None:
            return size
        self._failures.add(degree)
        return None

    @cached_property
    def _runs_on(self) -> bool:
        """Whether the negative degrees never end, or only repeat those from 0 on."""
        if (lowest := self._walk(-1)) is None:
            return True
        basis = self.complex.basis
        return (
            lowest - 1 in self._failures
            and lowest < 0
            and all(
                look(self.complex, n)
                and look(self.complex, n - lowest)
                and basis(n) == basis(n - lowest)
                for n in range(lowest, 0)
            )
        )

    @cached_property
    def _has_stray_empty_simplex(self) -> bool:
        """Whether degree -1 holds just "the subset with no element", and no vertex bounds it."""
        complex = self.complex
        if not (self.from_zero or -2 in self._failures):
            return False
        vertices, empty = complex.basis(0), complex.basis(-1)
        is_empty_mask = (
            empty == (0,)
            and len(vertices) > 1
            and all(type(x) is int and x.bit_count() == 1 for x in vertices)
        )
        is_bounded = any(complex.d.images[0][vertex] for vertex in vertices)
        return (empty == ((),) or is_empty_mask) and not is_bounded

    def _start(self) -> int:
        if not self.complex.is_effective or self._runs_on:
            return 0
        lowest = self._walk(-1)
        if lowest is None:
            return min(self._occupied(-1))
        return 0 if lowest == -1 and self._has_stray_empty_simplex else lowest

    def _stop(self) -> int:
        if self.complex.is_effective and not self._is_endless:
            if (last := self._walk(1)) is not None:
                return last + 1
            self._is_endless = True
        return ENDLESS

    def announce(self, *, start: bool, stop: bool) -> None:
        """Say, once, that a result rests on these ends of the guess."""
        if self._is_said or not self.complex.is_effective:
            return
        lowest = self._start()
        if self._runs_on or stop or (start and not (self.from_zero and lowest == 0)):
            self._is_said = True
            top = f"to {self._stop() - 1}" if stop else "on"
            left_out = ", though its basis also answers below that" * self._runs_on
            progress.warn(
                f"{self.complex} is taken to have the degrees from {lowest} {top}{left_out}. "
                "This is a guess: to be sure, state its `degrees` when you build it"
            )


def look(complex: "ChainComplex", degree: int) -> int | None:
    """The size of a basis that nobody asked for; None if the user's function fails there."""
    try:
        return len(complex.basis(degree))
    except BudgetError:
        raise
    except Exception:
        return None


def degrees_of_factors(left: "ChainComplex", right: "ChainComplex", degree: int) -> Iterator[range]:
    """The degrees of each factor that bear on a tensor product, or its homology, in one degree."""
    pairs = (left, right), (right, left)
    for one, other in pairs:
        if one.degrees is None and one.is_effective:
            # Against a finite range, every negative degree that matters is seen: no guess is left.
            stop = other.extent.stop() if other.extent.is_finite else _GAP
            for n in range(degree - 1 - stop, min(0, degree + 1 - other.lowest_degree)):
                look(one, n)
    for one, other in pairs:
        for guess in one.extent.guesses:
            guess.announce(start=not other.extent.is_finite, stop=False)
        degrees = one.degrees_up_to(degree - other.lowest_degree, quietly=True)
        start = degrees.start
        if other.degrees is not None:
            start = max(start, degree - 1 - other.degrees.stop)
        if degrees.stop - start > ENDLESS // 4:
            raise HypothesisError(f"the tensor product of {left} and {right} has no finite basis")
        yield range(start, degrees.stop)
