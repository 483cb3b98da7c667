"""A picture as a filtered chain complex."""

import sys
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np

from ..algebra.chains import Generator
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Filtration, Stage
from ..algebra.reductions import Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route
from ..arguments import typed
from ..compiled.jit import Array
from ..errors import InputError
from ..lattices.groups import AbelianGroup
from ..morse.fields import VectorField
from ..morse.finite import morse_reduction, vector_field
from ..persistence.barcodes.barcode import Barcode, pieces_of
from ..persistence.barcodes.tables import BarTable
from ..persistence.transfer import Persistence
from ..recipes import Recipe
from ..simplicial.sets import SimplicialSet
from .blocks.bars import BlockBars
from .blocks.boxes import Layout, layout_of
from .blocks.parts import Question
from .blocks.tasks import Plan
from .cells import subpictures
from .cells.cubes import Cubes
from .cells.simplices import Simplices
from .homology.bars import Bars, PicturePersistence, with_shapes
from .homology.pairing import Pairing
from .homology.reduction import PictureField
from .kernels.grid import Grid
from .readers import Pixels
from .readers.lazy import LazyArray
from .readers.sources import loaded
from .staging import filtrations
from .staging.scenes import Scene, Staging, everything

KERNELS: Literal["lower-star"] = "lower-star"

Strategy = Literal["lower-star", "greedy", "fixed-order"]


class Picture(ChainComplex):
    """The filtered complex that `image` makes.

    A cube is named by twice its centre: the pixel (r, c) is the square (2r + 1, 2c + 1), or the
    vertex (2r, 2c) if pixels are vertices. A simplex is the tuple of its vertices.

    >>> import kenzopy as kz
    >>> pixel = kz.image([[1]])
    >>> pixel.shape, pixel.basis(2), pixel.cell_counts()
    ((1, 1), ((1, 1),), [4, 4, 1])
    """

    source_files: tuple[str, ...] = ()  # no plot or result of the picture may replace these
    spacing: tuple[float, ...] | None = None  # the size of a pixel along each axis, if it is known
    about: dict[str, Any]  # the options that define the picture, which its barcodes keep

    def __init__(
        self,
        staging: Staging,
        kind: type[Cubes],
        on_vertices: bool,
        strategy: Strategy,
        plan: Plan,
    ) -> None:
        self.shape, self.strategy, self._plan = staging.geometry.shape, strategy, plan
        self._periodic = staging.geometry.periodic
        # The picture must not change with the caller's array, unless that is too large to copy.
        in_memory = not (isinstance(staging.pixels.values, LazyArray) and staging.is_local)
        scene = Scene(
            self.shape, self._periodic, on_vertices, staging.descending, in_memory, staging
        )
        layout = layout_of(scene, plan.block, staging.pixels.values.dtype.kind == "f")
        self._blocks: tuple[Scene, Layout] | None = None
        if strategy != KERNELS or layout is None:
            keys, self._values = staging.loaded().in_one_block(scene, plan.threads)
            cells = kind(lambda: keys, self.shape)
        else:
            staging = staging.loaded(copy=True) if in_memory else staging.surveyed()
            read = staging(everything(self.shape)).part if in_memory else staging
            self._blocks = scene._replace(read=read), layout
            cells = kind(partial(self._blocks[0].keys, plan.threads), self.shape)
            self._values = staging.pixels.values
        self._become_complex(cells, scene.descending)

    def _become_complex(self, cells: Cubes, descending: bool) -> None:
        self._cells, self._stages = cells, Filtration(cells.stage, descending)
        self._bars: dict[tuple[int, int, float | None], Bars | BlockBars] = {}
        super().__init__(
            cells.boundary,
            cells.basis,
            degrees=range(len(self.shape) + 1),
            filtration=self._stages,
            name=f"{' x '.join(map(str, self.shape))} picture",
            trusted=True,
        )

    def _own_recipe(self) -> Recipe:
        """A picture in memory travels as its arrays, and needs no file when it arrives."""
        from .constructor import from_stages

        if self._recipe is not None:
            return self._recipe
        if self._blocks:
            stages, absent = self._blocks[0].read(everything(self.shape))
        else:
            stages, absent = self.stages, ~self.enters
        options = {
            "filtration": "superlevel" if self._stages.descending else "sublevel",
            "mask": np.broadcast_to(absent, self.shape)
            if absent is not None and absent.any()
            else None,
            "cells": self.cells,
            "construction": self.about["construction"],
            "periodic": self._periodic,
            "strategy": self.strategy,
            "block": self._plan.block,
            "threads": self._plan.threads,
        }
        by_value = self.about["filtration"] in filtrations.BY_VALUE
        source = self.pixels if by_value else np.broadcast_to(stages, self.shape)
        return Recipe(from_stages, (source, self.pixels), options)

    def _settings(self) -> dict[str, Any]:
        names = "about", "source_files", "spacing"
        return super()._settings() | {name: vars(self).get(name) for name in names}

    def _repr_html_(self) -> str:
        from .thumbnails import picture_html

        return picture_html(self.name, self.about, self._values if self.in_memory else None)

    # Pixels and cells

    @cached_property
    def pixels(self) -> Array:
        """The array as it was read. For a picture that was left in its file, this reads it all."""
        values: Array = loaded(Pixels(self._values)).values
        values.flags.writeable = False
        return values

    @property
    def cells(self) -> Literal["cubical", "simplicial"]:
        """The shape of its cells."""
        return "simplicial" if isinstance(self._cells, Simplices) else "cubical"

    @property
    def in_blocks(self) -> bool:
        """Whether its bars are found block by block."""
        return self._blocks is not None

    @property
    def in_memory(self) -> bool:
        """Whether it holds its pixels, or else reads them piece by piece when they are needed."""
        return not isinstance(self._values, LazyArray)

    @property
    def _grid(self) -> Grid:
        return self._cells.grid

    @property
    def _keys(self) -> Array:
        return self._grid.inside[tuple(map(slice, self.shape))]

    @property
    def enters(self) -> Array:
        """For each pixel, whether it ever enters."""
        return self._keys != self._grid.never

    @property
    def stages(self) -> Array:
        """The stage of each pixel; 0 where it never enters."""
        enters = self.enters
        found = self._cells.stages(self._keys[enters])
        stages = np.zeros(self.shape, found.dtype)
        stages[enters] = found
        return stages

    def vertices(self, degree: int, cell: Generator) -> list[tuple[float, ...]]:
        """A cell's corners, in order around it, where the pixel (r, c) has its centre at (r, c)."""
        return self._cells.vertices(degree, cell)

    def _has(self, degree: int, cell: Generator) -> bool:
        try:
            self._cells.stage(degree, cell)
        except InputError:
            return False
        return True

    def _not_a_cell(self, degree: int, name: str) -> str:
        return f"{name} is not a cell of degree {degree} of this picture"

    def cell_counts(self) -> list[int]:
        """The number of cells in each degree."""
        return self._cells.counts()

    def critical_counts(self) -> list[int]:
        """The number of critical cells in each degree. In the plane no reduction has fewer."""
        if self.strategy == KERNELS:
            return self._kernel_field.critical_counts()
        return [len(self.effective_complex.basis(degree)) for degree in self.degrees_up_to()]

    # As a space

    @cached_property
    def simplices(self) -> SimplicialSet:
        """The picture cut into simplices, which stands for it wherever a space is wanted."""
        from .triangulation import Triangulation

        return Triangulation(self)

    def _relative(self, kind: type[Cubes], grid: Grid) -> "Picture":
        """A picture of the same pixels, with other cells or on another grid."""
        other = Picture.__new__(Picture)
        shared = "shape strategy spacing source_files about _plan _periodic _values"
        vars(other).update({name: getattr(self, name) for name in shared.split()}, _blocks=None)
        keys = grid, self._cells.stages
        other._become_complex(kind(lambda: keys, self.shape), self._stages.descending)
        return other

    def _part(self, kept: Array) -> "Picture":
        return self._relative(type(self._cells), subpictures.restricted(self._grid, kept))

    @cached_property
    def _cubical(self) -> "Picture":
        return self._relative(Cubes, self._grid) if isinstance(self._cells, Simplices) else self

    @typed
    def stage(self, stage: Stage) -> ChainComplex:
        if self.filtration is not self._stages:
            return super().stage(stage)
        return self._part(subpictures.entered_by(self._cells, self._stages, stage))

    def lies_in(self, whole: ChainComplex) -> bool:
        """Whether it is plainly a subcomplex: a picture of the same kind with fewer pixels."""
        if not isinstance(whole, Picture):
            return False
        own, other = (
            (x.shape, x._periodic, type(x._cells), x._grid.on_vertices) for x in (self, whole)
        )
        return own == other and not (self.enters & ~whole.enters).any()

    @typed
    def component(self, base_point: Generator) -> ChainComplex:
        if self.filtration is not self._stages:
            return super().component(base_point)
        (corner,) = self.simplices.vertex(base_point)
        return self._part(subpictures.joined_to(self._grid, corner))

    # Effective homology

    @cached_property
    def _kernel_field(self) -> PictureField:
        codes = Pairing(self._grid, 0, self._grid.dimension, graphs_only=True).without_plateaus()
        return PictureField(self, self._cells, codes, self._stages)

    @cached_property
    def field(self) -> VectorField:
        """The discrete vector field of the picture's strategy."""
        if self.strategy == "lower-star":
            return self._kernel_field
        return vector_field(self, self.strategy)

    def _find_effective_homology(self) -> Reduction:
        if self.strategy != "lower-star":
            return morse_reduction(self, self.strategy)
        reduction = self._kernel_field.onto_critical
        # Between the lowest and the top degree, pairs of length zero are cancelled as algebra.
        middle = range(2, self._grid.dimension)
        return reduction.then(morse_reduction(reduction.bottom, degrees=middle))

    # Bars and groups

    @property
    def _uses_kernels(self) -> bool:
        return self.strategy == KERNELS and self.filtration is self._stages

    def _kernel_bars(
        self, prime: int = 0, max_degree: int | None = None, min_persistence: float | None = None
    ) -> Bars | BlockBars:
        top = len(self.shape)
        known = self._bars.get((0, top, None))
        if known is not None and not prime:
            return known
        degree = top if max_degree is None else min(int(max_degree), top)
        key = prime, degree, min_persistence if self._blocks else None
        if key not in self._bars:
            self._bars[key] = self._block_bars(*key) or Bars(self._cells, prime, degree)
        return self._bars[key]

    def _block_bars(self, prime: int, degree: int, shortest: float | None) -> BlockBars | None:
        if self._blocks is None:
            return None
        question = Question(self._stages.descending, prime, degree, shortest)
        whole = partial(Bars, self._cells, prime, degree, keep=True)
        return BlockBars(*self._blocks, question, self._plan, whole)

    def _bar_tables(
        self, prime: int, max_degree: int | None, min_persistence: float | None = None
    ) -> dict[int, BarTable]:
        if not self._uses_kernels:
            tables = super()._bar_tables(prime, max_degree)
            if self.filtration is not self._stages:
                return tables
            bars = partial(self._kernel_bars, prime, max_degree)
            return {n: with_shapes(table, n, bars) for n, table in tables.items()}
        degrees = self.degrees_up_to(max_degree)
        return {n: self._kernel_bars(prime, max_degree, min_persistence).table(n) for n in degrees}

    def barcode_pieces(
        self,
        coefficients: int | str = "Z",
        max_degree: int | None = None,
        *,
        min_persistence: float | None = None,
        pixels: bool = False,
    ) -> Iterator[Barcode]:
        """The bars of `barcode`, degree by degree, for when they are too many to hold at once.

        All are found by this call. A picture in blocks gives them in pieces of bounded size, with
        no cycles, and with their birth and death pixels only if `pixels` is set.

        >>> import kenzopy as kz
        >>> picture = kz.image([0, 9, 3, 9, 8, 9], filtration="sublevel", block=2)
        >>> sum(map(len, picture.barcode_pieces(min_persistence=1)))
        2
        """

        def find(prime: int) -> Iterable[dict[int, BarTable]]:
            degrees = self.degrees_up_to(max_degree)
            if self._uses_kernels and degrees:
                bars = self._block_bars(prime, degrees[-1], min_persistence)
                if bars is not None:
                    return bars.pieces(pixels)
            return [self._bar_tables(prime, max_degree)]

        return pieces_of(self, find, coefficients, max_degree, min_persistence)

    @cached_property
    def persistence(self) -> Persistence:
        if not self._uses_kernels:
            return Persistence(self)
        embedded = len(self.shape) <= 3 and not any(self._periodic)
        return PicturePersistence(self, self._kernel_bars, embedded)


@HOMOLOGY.theorem(Picture, Cost.FORMULA)
def endless_bars(picture: Picture, question: HomologyQuestion) -> Route | None:
    """The homology has one Z for each endless bar, if these are all free."""
    if not picture._uses_kernels:
        return None
    tables = picture._bar_tables(0, None, None if picture.in_memory else sys.float_info.max)
    if any(t.orders is not None and t.orders[t.endless].any() for t in tables.values()):
        return None
    ranks = {n: int(np.count_nonzero(table.endless)) for n, table in tables.items()}
    return question.from_integral("its endless bars", lambda n: AbelianGroup([0] * ranks.get(n, 0)))
