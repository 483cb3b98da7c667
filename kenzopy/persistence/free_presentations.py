"""A filtration over Z² as a complex of free modules over Z/2, in the files of RIVET and multipers.

In those files each generator enters at one point. A cell with several entries becomes a copy for
each, with a link of the next degree between neighbouring copies, where both have entered. At each
point the copies and links of a cell then form a path or nothing, so the homology is the same.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..algebra.chains import Generator
from ..memory import graded
from .multifiltrations import Multifiltration

Names = Sequence[Sequence[str]]  # for each parameter, the text of each coordinate


class _Copy(NamedTuple):
    """A cell at its entry of this number, or the link from there to its next entry."""

    cell: Generator
    number: int
    is_link: bool = False


class _FreeComplex:
    def __init__(self, filtration: Multifiltration) -> None:
        self._complex = filtration.complex
        self._entries: Any = graded(lambda n, x: sorted(filtration.entries(n, x)))
        self._lifts = graded(self._lift)

    def generators(self, n: int) -> dict[_Copy, tuple[int, int]]:
        """The copies and the links of one degree, with the points at which they enter."""
        found: dict[_Copy, tuple[int, int]] = {}
        for cell in self._complex.basis(n):
            found |= {_Copy(cell, k): point for k, point in enumerate(self._entries[n][cell])}
        for cell in self._complex.basis(n - 1):
            steps = enumerate(pairwise(self._entries[n - 1][cell]))
            found |= {_Copy(cell, k, True): (b[0], a[1]) for k, (a, b) in steps}
        return found

    def _lift(self, n: int, copy: _Copy) -> list[_Copy]:
        """For each face, a copy that has entered when this one does."""
        x, y = self._entries[n][copy.cell][copy.number]
        return [
            _Copy(
                face,
                next(k for k, (a, b) in enumerate(self._entries[n - 1][face]) if a <= x and b <= y),
            )
            for face, coefficient in self._complex.d.images[n][copy.cell].items()
            if coefficient & 1
        ]

    def boundary(self, n: int, generator: _Copy) -> Iterator[_Copy]:
        """Copies, and the links that make their boundaries cancel."""
        cell, k, is_link = generator
        copies = [_Copy(cell, k), _Copy(cell, k + 1)] if is_link else self._lifts[n][generator]
        yield from copies
        loose: dict[Generator, set[int]] = defaultdict(set)
        for copy in copies:
            for face in self._lifts[n - 1][copy]:
                loose[face.cell] ^= {face.number}
        for cell, numbers in loose.items():
            ends = sorted(numbers)
            for start, stop in zip(ends[::2], ends[1::2]):
                yield from (_Copy(cell, k, True) for k in range(start, stop))

    def lines(self, degrees: range, listed: range, names: Names) -> Iterator[str]:
        """The sizes of these descending degrees, and the generators of those `listed`."""
        blocks = {n: self.generators(n) for n in degrees}
        yield " ".join(str(len(block)) for block in blocks.values())
        for n in listed:
            rows = {generator: row for row, generator in enumerate(blocks.get(n - 1, ()))}
            for generator, (x, y) in blocks[n].items():
                column = sorted(rows[face] for face in self.boundary(n, generator))
                yield " ".join([names[0][x], names[1][y], ";", *map(str, column)])


def scc_lines(filtration: Multifiltration, names: Names) -> Iterator[str]:
    """All degrees in the format scc2020. As multipers expects, the last block is listed too."""
    yield from ("scc2020", "2")
    degrees = range(filtration.complex.degrees_up_to().stop, -1, -1)
    yield from _FreeComplex(filtration).lines(degrees, degrees, names)


def firep_lines(filtration: Multifiltration, names: Names, degree: int) -> Iterator[str]:
    """One degree as RIVET's free implicit representation."""
    yield from ("firep", "first parameter", "second parameter")
    degrees = range(degree + 1, degree - 2, -1)
    yield from _FreeComplex(filtration).lines(degrees, degrees[:2], names)
