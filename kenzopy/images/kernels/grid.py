"""The cubical complex of an array, laid out so that faces are offsets.

The array is padded by one pixel on every side, and a *position* is a flat index into the result.
A cube is its lowest corner and its *kind*, whose bit a says that it extends along axis a. Its
*number* is `position << dimension | kind`. A *key* is a pixel's time of entry; the padding, and
each pixel that never enters, has the largest key, `never`.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, cached_property
from math import prod
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...compiled.jit import Array, call, worth_compiling
from ...errors import LimitError

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_DIMENSION = 6
MAX_CELLS = 1 << 31
_THREADED_FROM = 1 << 22  # pixels; below this, threads and their memory cost more than they save


def fits(shape: tuple[int, ...]) -> bool:
    """Whether the cells of an array can be numbered in 32 bits, as those of one grid are."""
    return prod(2 * (length + 2) for length in shape) < MAX_CELLS


def check_axes(shape: tuple[int, ...]) -> None:
    if len(shape) > MAX_DIMENSION:
        raise LimitError(f"a picture has at most {MAX_DIMENSION} axes, not {len(shape)}")


def check_size(shape: tuple[int, ...]) -> None:
    """Refuse an array that is too large for one grid."""
    check_axes(shape)
    if not fits(shape):
        side = int(MAX_CELLS ** (1 / len(shape)) / 2) - 3
        raise LimitError(
            f"this needs {' x '.join(map(str, shape))} pixels in one piece, which is past the "
            f"limit of 2^31 cells, or about {side:,} pixels along each of {len(shape)} axes; "
            "in smaller blocks, a picture of any size gives its bars and their pixels"
        )


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def kinds(dimension: int, degree: int) -> tuple[int, ...]:
    """The kinds of the cubes of one degree."""
    return tuple(kind for kind in range(1 << dimension) if kind.bit_count() == degree)


def incidence(kind: int, axis: int, side: int) -> int:
    """The coefficient of the lower (side 0) or upper (side 1) face in the boundary of a cube."""
    return 1 if ((kind & ((1 << axis) - 1)).bit_count() + side) & 1 else -1


def layer(axis: int, index: int | slice) -> tuple[int | slice, ...]:
    """The index that selects along one axis."""
    return (*[slice(None)] * axis, index)


class Grid:
    """A filtered cubical complex. Its pixels are the top cubes, or else the vertices.

    The caller writes the keys into `inside` and then calls `glue`. Along a periodic axis the
    padding repeats the far side, and the cells there are *ghosts* of the real ones.
    """

    walls: Array = np.empty(0, np.uint8)  # in a block, the bits of the walls at each position

    def __init__(
        self,
        shape: tuple[int, ...],
        key_type: Any,
        on_vertices: bool,
        periodic: tuple[bool, ...],
        threads: int,
    ) -> None:
        # A circle of one pixel would glue a cell to itself, so that pixel is cut in two.
        self.shape = tuple(2 if wraps and n == 1 else n for n, wraps in zip(shape, periodic))
        check_size(self.shape)
        self.dimension, self.on_vertices = len(shape), on_vertices
        self.periodic_axes = [axis for axis, wraps in enumerate(periodic) if wraps and shape[axis]]
        self.padded = np.empty([length + 2 for length in self.shape], key_type)
        self.keys = self.padded.reshape(-1)
        self.never = self.keys.dtype.type(np.inf if self.keys.dtype.kind == "f" else 0xFFFF)
        self.interior = (slice(1, -1),) * self.dimension
        self.inside = self.padded[self.interior]
        self.strides = np.array(self.padded.strides, np.int64) // self.keys.itemsize
        self.size = self.keys.size
        self.threads = min(threads, cores()) if self.size >= _THREADED_FROM else 1

    def blank(self, key_type: Any) -> "Grid":
        """A grid of the same cubes, whose keys are still to be written."""
        periodic = tuple(axis in self.periodic_axes for axis in range(self.dimension))
        return Grid(self.shape, key_type, self.on_vertices, periodic, self.threads)

    def glue(self) -> None:
        """Fill the padding."""
        for axis in range(self.dimension):
            self.padded[layer(axis, 0)] = self.padded[layer(axis, -1)] = self.never
        self.repeat_far_sides(self.padded)

    def repeat_far_sides(self, padded: Array) -> None:
        for axis in self.periodic_axes:
            padded[layer(axis, 0)] = padded[layer(axis, -2)]
            padded[layer(axis, -1)] = padded[layer(axis, 1)]

    # What a block does otherwise

    def crop(self, field: Array) -> None:
        """Remove the cubes that lie beyond the walls."""

    def arrange(self, cubes: Array) -> None:
        """Put cubes in the order that breaks ties between them. In a whole picture any will do."""

    # Running kernels

    @cached_property
    def compiled(self) -> bool:
        return worth_compiling(self.size * 3**self.dimension // 2)

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        return call(kernel, arguments, self.compiled)

    def map(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Do independent pieces of work, on threads if there are several."""
        if self.threads == 1:
            return list(map(work, items))
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, items))

    # Cubes

    @cached_property
    def pixel_offsets(self) -> Array:
        """From a cube to a pixel that it touches, by the axes along which the two differ."""
        offsets = [0]
        for stride in self.strides.tolist():
            offsets += [offset + (stride if self.on_vertices else -stride) for offset in offsets]
        return np.array(offsets, np.int64)

    def spread(self, kind: int) -> int:
        """The axes along which a cube of this kind touches two pixels."""
        return kind if self.on_vertices else kind ^ ((1 << self.dimension) - 1)

    def faces(self, kind: int) -> Iterator[tuple[int, int, int]]:
        """The kind, the offset and the coefficient of each face of a cube."""
        for axis, stride in enumerate(self.strides.tolist()):
            if kind >> axis & 1:
                for side in (0, 1):
                    yield kind ^ (1 << axis), side * stride, incidence(kind, axis, side)

    def presence(self) -> Iterator[tuple[int, NDArray[np.bool_]]]:
        """Each kind, with a flag for each position that holds a cube of the complex."""

        def along(axis: int, spread: int, flags: Array) -> Iterator[tuple[int, Array]]:
            if axis == self.dimension:
                yield self.spread(spread), flags.reshape(-1)
                return
            early, late = flags[layer(axis, slice(-1))], flags[layer(axis, slice(1, None))]
            both = np.zeros_like(flags)
            if self.on_vertices:
                np.logical_and(early, late, out=both[layer(axis, slice(-1))])
            else:
                np.logical_or(early, late, out=both[layer(axis, slice(1, None))])
            if axis in self.periodic_axes:
                flags = flags.copy()
                for ghosts in (layer(axis, 0), layer(axis, -1)):
                    flags[ghosts] = both[ghosts] = False
            yield from along(axis + 1, spread, flags)
            yield from along(axis + 1, spread | 1 << axis, both)

        return along(0, 0, self.padded != self.never)

    def corners(self, positions: Array) -> list[Array]:
        """For each axis, the coordinates of these positions, counted from the first pixel."""
        coordinates = []
        for stride in self.strides.tolist():
            quotients = positions // stride
            positions = positions - quotients * stride
            coordinates.append(quotients - 1)
        return coordinates
