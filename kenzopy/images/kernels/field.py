"""A vector field on a grid that respects the stages, stored as one byte for each cube.

Pixels are ordered by key and then by position. A cube belongs to the pixel that brings it in: the
earliest one that it touches, or the latest if pixels are vertices. The cubes of one pixel, its
lower star, are matched along each axis and side in turn. A sequence of such matchings has no loop
(Jonsson's element matching), and a path that leaves a star never returns, so the field is
admissible. Each step is the same for all pixels, and compiles to vector instructions.

Fields on lower stars are due to Robins, Wood and Sheppard (2011); see docs/references.md.
"""

from functools import cache, lru_cache
from itertools import product

import numpy as np

from ...compiled.jit import Array, helper
from .grid import MAX_CELLS, Grid, layer

# The codes. Both cubes of a vector have the code PAIRED + 2 * axis + side, where the source is the
# lower (side 0) or upper (side 1) face of the target along the axis.
ABSENT = 0
PAIRED = 2
GHOST = 16  # + 2 * axis + side, for the padding on that side of a periodic axis
CODES = 32  # all of the above are less
CRITICAL = 64  # + the axes along which the cube's position differs from that of its pixel

WORDS = 4  # a row of the field is a whole number of groups of this many 64-bit words
_SHAPES = 64  # whose tables are kept, for a batch of pictures or of blocks
_SCRATCH_BYTES = 24 << 10  # the stars under work stay in the processor's first cache


def lower_star_field(grid: Grid) -> Array:
    """The codes, with a row for each kind and a column for each position."""
    directions, kinds, corners, codes, links = _star(grid.dimension, grid.on_vertices)
    neighbours, shifts = directions @ grid.strides, corners @ grid.strides
    field = np.zeros((1 << grid.dimension, grid.size + -grid.size % (8 * WORDS)), np.uint8)
    centres, around, never = _comparable(grid)
    reach, chunk = int(grid.strides.sum()), max(256, _SCRATCH_BYTES // len(codes) & -128)

    def fill(part: int) -> None:
        start, stop = (grid.size * k // grid.threads for k in (part, part + 1))
        first, last = max(start - reach, reach), min(stop + reach, grid.size - reach)
        stars = np.empty((len(codes), chunk), np.uint8)
        allowed = np.full(chunk, CRITICAL, np.uint8)
        pixels = centres, around, never, grid.on_vertices, first, last
        tables = neighbours, kinds, shifts, codes, links, grid.walls
        grid.run(_match_stars, *pixels, *tables, stars, allowed, field, start, stop)

    grid.map(fill, range(grid.threads))
    if grid.periodic_axes:
        _mark_ghosts(grid, field)
    grid.crop(field)
    return field


@cache
def _star(dimension: int, on_vertices: bool) -> tuple[Array, Array, Array, Array, Array]:
    """The 3^d cubes that touch a pixel, with the pixel itself in the middle.

    For each: its direction, its kind, its corner and its code if it is critical. Then the links
    (outer cube, inner cube, code) between a cube and the next one towards the pixel.
    """
    directions = np.array(list(product((-1, 0, 1), repeat=dimension)), np.int64)
    bits = 1 << np.arange(dimension, dtype=np.int64)
    outward = -1 if on_vertices else 1  # the direction in which a cube has another corner
    moved = directions == outward
    kinds = ((directions != 0) == on_vertices) @ bits
    links = [
        (outer, outer - way * 3 ** (dimension - 1 - axis), PAIRED + 2 * axis + (way == outward))
        for axis in range(dimension)
        for way in (outward, -outward)
        for outer in np.flatnonzero(directions[:, axis] == way).tolist()
    ]
    codes = (CRITICAL + moved @ bits).astype(np.uint8)
    return directions, kinds, moved * np.int64(outward), codes, np.array(links, np.int64)


def _comparable(grid: Grid) -> tuple[Array, Array, object]:
    """Keys for pixels as centres of stars and as neighbours, and the key of those with no star."""
    if not grid.periodic_axes:
        return grid.keys, grid.keys, grid.never
    # Positions do not order the pixels across a seam, so ranks break the ties beforehand.
    keys = grid.inside.ravel()
    ranks = np.empty(keys.size)
    ranks[np.argsort(keys, kind="stable")] = np.arange(keys.size)
    ranks[keys == grid.never] = np.inf
    centres = np.pad(ranks.reshape(grid.shape), 1, constant_values=np.inf)
    around = centres.copy()
    grid.repeat_far_sides(around)
    return centres.ravel(), around.ravel(), np.inf


def _mark_ghosts(grid: Grid, field: Array) -> None:
    """Move the codes that fell on ghosts to the real cubes."""
    for row in field:
        codes = row[: grid.size].reshape(grid.padded.shape)
        for axis in grid.periodic_axes:
            codes[layer(axis, -2)] |= codes[layer(axis, 0)]
            codes[layer(axis, 1)] |= codes[layer(axis, -1)]
        for axis in grid.periodic_axes:
            codes[layer(axis, 0)], codes[layer(axis, -1)] = GHOST + 2 * axis, GHOST + 2 * axis + 1


def steps(grid: Grid, direction: int = 1) -> Array:
    """By code: from a ghost to its real cube, and from a vertex to the other end of its edge.

    With direction -1, from a top cube to the one beyond its face instead. From an absent cube
    the step leads far out of the grid.
    """
    return _steps(grid.shape, tuple(grid.strides.tolist()), direction)


@lru_cache(_SHAPES)
def _steps(shape: tuple[int, ...], strides: tuple[int, ...], direction: int) -> Array:
    table = np.zeros(2 * CRITICAL, np.int64)
    table[ABSENT] = MAX_CELLS
    for axis, (stride, length) in enumerate(zip(strides, shape)):
        for side, sign in enumerate((1, -1)):
            table[PAIRED + 2 * axis + side] = sign * direction * stride
            table[GHOST + 2 * axis + side] = sign * length * stride
    return table


@helper
def real(codes: Array, steps: Array, position: int) -> int:
    """The position itself, or that of the real cube if it holds a ghost."""
    while GHOST <= codes[position] < CODES:
        position += steps[codes[position]]
    return position


def _match_stars(
    centres: Array,
    around: Array,
    never: float,
    on_vertices: bool,
    first: int,
    last: int,
    neighbours: Array,
    kinds: Array,
    shifts: Array,
    codes: Array,
    links: Array,
    walls: Array,
    stars: Array,
    allowed: Array,
    field: Array,
    start: int,
    stop: int,
) -> None:
    """Match the stars of the pixels first..last, and write the codes at positions start..stop."""
    absent, critical = np.uint8(ABSENT), np.uint8(CRITICAL)
    for begin in range(first, last, stars.shape[1]):
        count = min(stars.shape[1], last - begin)
        mine = centres[begin:]
        for cube in range(len(codes)):
            star, code, theirs = stars[cube], codes[cube], around[begin + neighbours[cube] :]
            if cube == len(codes) // 2:
                for i in range(count):
                    star[i] = code if mine[i] < never else absent
            elif neighbours[cube] > 0:
                for i in range(count):
                    star[i] = code if (mine[i] <= theirs[i]) != on_vertices else absent
            else:
                for i in range(count):
                    star[i] = code if (mine[i] < theirs[i]) != on_vertices else absent
        # A pixel owns a cube only if it also owns those between the two.
        for link in range(len(links)):
            outer, inner = stars[links[link, 0]], stars[links[link, 1]]
            for i in range(count):
                held = outer[i]
                outer[i] = held if inner[i] else absent
        for link in range(len(links)):
            outer, inner = stars[links[link, 0]], stars[links[link, 1]]
            code = np.uint8(links[link, 2])
            if len(walls) and links[link - 1, 2] != code:
                # A link is cut if its face lies in a wall. An upper face is one position further.
                step = neighbours[links[link, 0]] - neighbours[links[link, 1]]
                planes = walls[begin if on_vertices else begin + max(step, 0) :]
                across = walls.dtype.type(3 << ((links[link, 2] - PAIRED) & ~1))
                for i in range(count):
                    allowed[i] = absent if planes[i] & across else critical
            for i in range(count):
                one, other = outer[i], inner[i]
                free = one & other & allowed[i]
                outer[i] = code if free else one
                inner[i] = code if free else other
        for cube in range(len(codes)):
            place = begin + shifts[cube]
            skipped = max(0, start - place)
            star, row = stars[cube, skipped:], field[kinds[cube], place + skipped :]
            for i in range(min(count, stop - place) - skipped):
                row[i] |= star[i]
