"""The small complex of a picture with two parameters.

The kernels match cubes that enter together in the lexicographic order of the parameters. Part of
an admissible field is admissible, so it is enough to drop each vector whose two cubes do not lie
in the same stages. What remains of the picture is then cancelled as algebra.
"""

from functools import reduce

import numpy as np

from ..algebra.chains import Generator
from ..compiled.jit import Array
from ..persistence.multifiltrations import Multifiltration
from .cells.cubes import Cubes
from .homology.pairing import Pairing
from .homology.reduction import PictureField
from .kernels.field import CRITICAL, PAIRED
from .picture import Picture


def shrunk_filtration(picture: Picture, height: int) -> Multifiltration:
    """The filtration over Z² in which a pixel of the stage x · height + y enters at (x, y)."""
    cells, grid = picture._cells, picture._grid
    present = grid.keys != grid.never
    grades = np.full((2, grid.size), np.iinfo(np.int32).max, np.int32)
    grades[:, present] = np.divmod(cells.stages(grid.keys[present]), height)
    first, second, touching = grades[0].item, grades[1].item, cells._touching

    def entries(degree: int, cube: Generator) -> list[tuple[int, int]]:
        """A cube enters with all its corners, or else with any pixel that it touches."""
        kind, position = cells._place(cube)
        points = [(first(position + k), second(position + k)) for k in touching[kind]]
        if grid.on_vertices:
            return [(max(x for x, _ in points), max(y for _, y in points))]
        return [point for point in points if point[1] < height]

    codes = Pairing(grid, 0, grid.dimension, graphs_only=True).without_plateaus()
    _drop_crossing_vectors(cells, codes, grades)
    coarse = PictureField(picture, cells, codes, picture._stages).onto_critical
    rest = Multifiltration(coarse.bottom, entries).morse_reduction()
    filtration = Multifiltration(picture, entries)
    filtration.transfer(equivalence=coarse.then(rest), trusted=True)
    return filtration


def _drop_crossing_vectors(cells: Cubes, codes: Array, grades: Array) -> None:
    grid = cells.grid
    real = np.arange(grid.size)
    grid.repeat_far_sides(real.reshape(grid.padded.shape))

    def pixels(kind: int, positions: Array) -> Array:
        return positions + np.array(cells._touching[kind])[:, None]

    for kind, axis, side in np.ndindex(len(codes), grid.dimension, 2):
        if kind >> axis & 1:
            continue
        sources = np.flatnonzero(codes[kind] == PAIRED + 2 * axis + side)
        ends = (kind, sources), (kind | 1 << axis, real[sources - side * grid.strides[axis]])
        face, cube = (grades[:, pixels(*end)] for end in ends)
        if grid.on_vertices:
            together = (face.max(axis=1) == cube.max(axis=1)).all(axis=0)
        else:  # each pixel at the face comes no earlier than some pixel at the cube
            later = ((face >= cube[:, [k]]).all(axis=0) for k in range(cube.shape[1]))
            together = reduce(np.logical_or, later).all(axis=0)
        for own, positions in ends:
            keys = grid.keys[pixels(own, positions[~together])]
            owners = keys.argmax(axis=0) if grid.on_vertices else keys.argmin(axis=0)
            axes = np.array([k for k in range(len(codes)) if not k & ~grid.spread(own)])
            codes[own, positions[~together]] = CRITICAL + axes[owners]
