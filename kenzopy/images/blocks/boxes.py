"""How a picture is cut into blocks, and in what order they are joined."""

from itertools import product
from math import prod
from typing import NamedTuple

from ..kernels.grid import fits
from ..staging.scenes import Scene

# By the number of axes: the side at which a block's tables stay in the processor's cache, and the
# number of pixels from which that is worth the walls. Floats seldom tie, so they need more room.
_SIDES = {1: 1 << 20, 2: 700, 3: 64, 4: 32, 5: 16, 6: 10}
_WORTH_IT = {1: 1 << 25, 2: 1 << 24, 3: 1 << 21, 4: 1 << 22, 5: 1 << 22, 6: 1 << 22}
_WORTH_IT_FOR_FLOATS = _WORTH_IT | {2: 1 << 23, 3: 1 << 19}


class Box(NamedTuple):
    """The closed box between two vertices. `walls` has the bit 2 * axis + side for each cut."""

    lows: tuple[int, ...]
    highs: tuple[int, ...]
    walls: int
    blocks: tuple[range, ...]  # along each axis, the numbers of the blocks in it

    def count_blocks(self) -> int:
        return prod(map(len, self.blocks))

    def shared_walls(self, part: "Box") -> int:
        """The walls of a part of this box that are also its own."""
        sides = zip(self.lows, part.lows, self.highs, part.highs)
        return self.walls & sum(
            (low == part_low) << 2 * axis | (high == part_high) << 2 * axis + 1
            for axis, (low, part_low, high, part_high) in enumerate(sides)
        )


class Layout:
    """The blocks of a picture, with the given `side` or with one that suits it.

    `lengths` has the number of edges along each axis. The seam of a periodic axis is one more wall,
    which opens when a box goes all the way round.
    """

    def __init__(self, scene: Scene, side: int | None) -> None:
        self.shape, self.periodic, self.on_vertices = scene.shape, scene.periodic, scene.on_vertices
        self.lengths = [
            max(pixels, 2) if wraps else pixels - scene.on_vertices
            for pixels, wraps in zip(self.shape, self.periodic)
        ]
        usual = _usual_side(self.shape)
        self._cuts = [
            _cuts(length, side or usual, wraps, even=not side)
            for length, wraps in zip(self.lengths, self.periodic)
        ]
        self.whole = self._box(tuple(range(len(cuts) - 1) for cuts in self._cuts))
        self.is_cut = max(self.lengths) > (side or usual) and self.whole.count_blocks() > 1

    def parts(self, box: Box) -> list[Box]:
        """The halves of a box along its longer axes. A block has none."""
        most = max(map(len, box.blocks))
        halves = [
            [span[: len(span) // 2], span[len(span) // 2 :]] if 2 * len(span) > most + 1 else [span]
            for span in box.blocks
        ]
        return list(map(self._box, product(*halves))) if most > 1 else []

    def _box(self, blocks: tuple[range, ...]) -> Box:
        lows = tuple(cuts[span.start] for cuts, span in zip(self._cuts, blocks))
        highs = tuple(cuts[span.stop] for cuts, span in zip(self._cuts, blocks))
        walls = 0
        for axis, (low, high, length) in enumerate(zip(lows, highs, self.lengths)):
            has_seam = self.periodic[axis] and high - low < length
            walls |= (low > 0 or has_seam) << 2 * axis | (high < length or has_seam) << 2 * axis + 1
        return Box(lows, highs, walls, blocks)

    def window(self, box: Box) -> list[range]:
        """The pixels that give a box's cubes their stages. Across a seam they count on."""
        sides = zip(box.lows, box.highs, self.lengths, self.periodic)
        return [
            range(low, high + 1)
            if self.on_vertices
            else range(low - (low > 0 or wraps), high + (high < length or wraps))
            for low, high, length, wraps in sides
        ]


def layout_of(scene: Scene, side: int | None, has_floats: bool) -> Layout | None:
    """The blocks of a picture, or None if it is best done as one."""
    long_axes = max(sum(pixels > 1 for pixels in scene.shape), 1)
    least = (_WORTH_IT_FOR_FLOATS if has_floats else _WORTH_IT)[long_axes]
    pays = prod(scene.shape) > least or not (scene.in_memory and fits(scene.shape))
    if (side or pays) and min(scene.shape) and (layout := Layout(scene, side)).is_cut:
        return layout
    return None


def _usual_side(shape: tuple[int, ...]) -> int:
    """A thin picture gets wider blocks, with about as many pixels as a cube would have."""
    lengths = sorted(max(length, 1) for length in shape if length > 1) or [1]
    pixels = _SIDES[len(lengths)] ** len(lengths)
    while len(lengths) > 1 and lengths[0] ** len(lengths) < pixels:
        pixels //= lengths.pop(0)
    return round(pixels ** (1 / len(lengths)))


def _cuts(length: int, side: int, wraps: bool, even: bool) -> list[int]:
    count = max(round(length / side) if even else -(-length // side), 1)
    if wraps and count == 1:  # a block must not meet itself
        count, even = 2, True
    return [length * k // count if even else min(side * k, length) for k in range(count + 1)]
