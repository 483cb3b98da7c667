"""A picture as a space. Everything about it is read from the field of the kernels."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Stage
from ..algebra.lineage import Ingredient
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..errors import InputError, shown
from ..groups.words import Word
from ..morse.fields import SOURCE, VectorField
from ..simplicial.degeneracies import AnySimplex
from ..simplicial.edge_paths import EdgePaths, Path, Skeleton, Step, edge_paths, other_way
from ..simplicial.sets import SimplicialSet
from ..simplicial.subspaces import Subspace
from .cells.simplices import Simplices, carrier, first_simplex, simplices_in
from .picture import Picture


class CubicalSkeleton(Skeleton):
    """Only the squares that the critical ones sweep along the field are ever visited."""

    def __init__(self, field: VectorField) -> None:
        self._field, self._boundary = field, field.complex.boundary

    def critical_edges(self) -> Iterable[Generator]:
        return self._field.critical_cells(1)

    def critical_rims(self) -> Iterable[Path]:
        return map(self._rim, self._field.critical_cells(2))

    def _rim(self, square: Generator) -> list[Step]:
        top, bottom, left, right = self._boundary(2, square).items()
        return [left, bottom, right, top]

    def ends(self, edge: Generator) -> tuple[Generator, Generator]:
        start, end = self._boundary(1, edge)
        return start, end

    def descent(self, vertex: Generator) -> Step | None:
        status, edge = self._field.role(0, vertex)
        return (edge, -self._boundary(1, edge)[vertex]) if status is SOURCE else None

    def detour(self, edge: Generator) -> Path:
        status, square = self._field.role(1, edge)
        return other_way(self._rim(square), edge) if status is SOURCE else ()


class Triangulation(SimplicialSet):
    """The simplices of a picture, named as in a picture with simplicial cells.

    It reduces onto the picture, and so has the picture's own effective complex.
    """

    def __init__(self, picture: Picture) -> None:
        self.picture, self._cubical = picture, picture._cubical
        self._cells = cells = Simplices(lambda: picture._cells._keys, picture.shape)
        first = self._cubical._kernel_field.first_vertex
        super().__init__(
            None,
            cells.basis,
            base_point=first and first_simplex(first),
            degrees=picture.extent,
            name=picture.name,
        )
        self.built_from([picture], self._made_of)

    def _made_of(self, n: int, x: Generator) -> list[Ingredient] | None:
        if (cube := self._cells._carrier(n, x)) is None:
            return None
        return [(0, sum(k & 1 for k in cube), cube) if self.picture is self._cubical else (0, n, x)]

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        return [(0, self._cells.face(i, x)) for i in range(n + 1)]

    def vertex(self, name: Generator = None) -> Generator:
        """A vertex, or the lowest corner of any cube."""
        if name is None or self.has_cell(0, name):
            return super().vertex(name)
        if not any(self._cubical.has_cell(n, name) for n in self.degrees_up_to()):
            raise InputError(
                f"{self} has no cell {shown(name)}: a cube is named by twice its centre, and its "
                "pixel must have entered"
            )
        return first_simplex(tuple(map(int, name)))[:1]

    def cell_counts(self) -> list[int]:
        return self._cells.counts()

    def is_reduced(self, dimension: int = 0) -> bool:
        return self._vertex_count == 1

    @cached_property
    def _vertex_count(self) -> int:
        return self._cubical.cell_counts()[0]

    def has_dimension_at_most(self, dimension: int) -> bool:
        return not any(self._cubical._kernel_field.critical_counts()[dimension + 1 :])

    def has_abelian_fundamental_group(self) -> bool:
        return sum(self._cubical._kernel_field.critical_counts()[1:2]) <= 1

    @cached_property
    def subdivision(self) -> Reduction:
        if self.picture is not self._cubical:
            same = Reduction.trivial(self).between(self, self.picture)
            return Reduction(same.f, same.g, same.h, order=0, name="the same simplices")

        def to_cube(n: int, simplex: Generator) -> Terms:
            return {carrier(simplex): 1}

        field = VectorField(self, lambda n, x: self._cells.role(None, n, x), trusted=True)
        maps = field.reduction(self.picture, to_cube, lambda n, x: {first_simplex(x): 1})
        order = 0 if self.own_filtration is None else None
        return Reduction(maps.f, maps.g, maps.h, order=order, name="field inside each cube")

    def _find_effective_homology(self) -> Equivalence:
        return Equivalence.of(self.subdivision).then(self.picture.effective_homology)

    @cached_property
    def spine(self) -> SimplicialSet:
        return _Spine(self, self._cubical._kernel_field)

    @property
    def _has_the_pixels_stages(self) -> bool:
        inherits = self.lineage.filtration is not None and self.own_filtration is None
        return inherits and self.picture.filtration is self.picture._stages

    def first_vertices(self) -> Sequence[Generator]:
        return (
            [self.base_point] if self._has_the_pixels_stages and self.base_point else self.basis(0)
        )

    def stage(self, stage: Stage) -> ChainComplex:
        part = self.picture.stage(stage) if self._has_the_pixels_stages else super().stage(stage)
        return part.simplices or part

    def lies_in(self, whole: ChainComplex) -> bool:
        return isinstance(whole, Triangulation) and self.picture.lies_in(whole.picture)

    def component(self, base_point: Generator) -> ChainComplex:
        if not self._has_the_pixels_stages:
            return super().component(base_point)
        part = self.picture.component(base_point)
        return part.simplices or part


class _Spine(Subspace):
    """The cubes that the critical ones reach, by faces and along the field. The rest collapses."""

    def __init__(self, space: Triangulation, field: VectorField) -> None:
        self._cubes: set[Generator] = set()
        waiting = [(n, cube) for n in space.degrees_up_to() for cube in field.critical_cells(n)]
        while waiting:
            n, cube = waiting.pop()
            if cube not in self._cubes:
                self._cubes.add(cube)
                waiting += [(n - 1, face) for face in field.complex.boundary(n, cube)]
                status, partner = field.role(n, cube)
                waiting += [(n + 1, partner)] * (status is SOURCE)
        super().__init__(
            space, lambda n, x: carrier(x) in self._cubes, space.name, space.base_point
        )
        self.faces = space.faces

    def _cells(self, n: int) -> list[Generator]:
        return sorted(x for cube in self._cubes for x in simplices_in(cube, n))


@HOMOLOGY.theorem(Triangulation, Cost.SMALLER_QUESTION)
def triangulated(space: Triangulation, question: HomologyQuestion) -> Route:
    return same_as("the picture itself", HOMOLOGY.route(space.picture, question))


@edge_paths.register
def _of_picture(picture: Picture, base: Generator) -> EdgePaths:
    if picture is not picture._cubical:
        return edge_paths(picture.simplices, base)
    return CubicalSkeleton(picture._kernel_field).paths(base)


@edge_paths.register
def _of_triangulation(space: Triangulation, base: Generator) -> EdgePaths:
    """A diagonal edge is homotopic to the path that moves along one axis after the other."""
    paths = edge_paths(space._cubical, carrier(base))

    def word(edge: Generator) -> Word:
        corners = first_simplex(carrier(edge))
        sides = (space._cells.face(0, (corners[0], *side)) for side in pairwise(corners))
        return sum((paths.word(carrier(side)) for side in sides), ())

    def loop(generator: int) -> Path:
        return [(first_simplex(edge), way) for edge, way in paths.loop(generator)]

    return paths._replace(word=word, loop=loop)
