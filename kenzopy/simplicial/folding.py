"""A smaller simplicial set of the same homotopy type, by identifying the fillers of a horn.

Let x be just one of the faces of y. Then x and y are attached along the horn of the other faces,
and any other filler z of that horn gives a retraction that takes y to z. Identifying along it keeps
the homotopy type. With z degenerate this contracts an edge or squashes a simplex. As each move lets
more horns meet, little is left of a triangulation.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

from ..algebra.chains import Generator
from ..algebra.degrees import span
from ..algebra.reductions import Reduction
from ..memory import collector_paused, construction
from ..morse.finite import morse_reduction
from .degeneracies import AnySimplex, degenerate
from .edge_paths import outwards
from .sets import SimplicialSet

Images = dict[Generator, AnySimplex]  # what has become of the simplices that are gone
Sides = tuple[AnySimplex, ...]


class Model(SimplicialSet):
    """A space that stands for its `original`, which has the same homotopy type."""

    original: SimplicialSet

    def __init__(self, original: SimplicialSet, dimension: int) -> None:
        """The model may have simplices of up to this dimension where the original has none."""
        self.original = original
        super().__init__(
            None,
            self._cells,
            base_point=original.vertex(),
            degrees=span(original.extent, range(dimension + 1)),
            sort_key=original.sort_key,
            name=original.name,
        )
        self.trusted, self.suspensions = original.trusted, original.suspensions
        self.built_from([original])

    def _cells(self, n: int) -> Iterable[Generator]:
        raise NotImplementedError

    def _has(self, n: int, x: Generator) -> bool:
        return x in self._members[n]

    def has_abelian_fundamental_group(self) -> bool:
        return self.original.has_abelian_fundamental_group()

    def is_simply_connected(self) -> bool:
        return self.original.is_simply_connected()

    def _find_effective_homology(self) -> Reduction:
        return morse_reduction(self) if self.is_finite else Reduction.trivial(self)


def _free(sides: Sides, i: int) -> bool:
    return not sides[i][0] and sides.count(sides[i]) == 1


class Folded(Model):
    """The quotient of a space's spine by all such moves. It is worked out on first use."""

    def __init__(self, original: SimplicialSet) -> None:
        super().__init__(original, 0)
        self._images: list[Images] = [{}]  # by dimension; the last may yet lose simplices

    def _cells(self, n: int) -> list[Generator]:
        self._fold_up_to(n + 1)
        return [x for x in self.original.spine.basis(n) if x not in self._images[n]]

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        self._fold_up_to(n)
        return [self._image(n - 1, face) for face in self.original.faces[n][0, x]]

    def is_reduced(self, dimension: int = 0) -> bool | None:
        if dimension and not self.is_simply_connected():
            return False
        return super().is_reduced(dimension) if dimension else self.original.homology(0).rank == 1

    def _image(self, n: int, simplex: AnySimplex) -> AnySimplex:
        mask, x = simplex
        images = self._images[n - mask.bit_count()]
        if (image := images.get(x)) is None:
            return simplex
        passed = [x]
        while not image[0] and image[1] in images:
            passed.append(image[1])
            image = images[image[1]]
        if len(passed) > 1:
            images.update(dict.fromkeys(passed, image))
        return self._image(n, degenerate(mask, image))

    def _fold_up_to(self, dimension: int) -> None:
        with collector_paused():
            while len(self._images) <= dimension:
                self._images[-1:] = self._fold(len(self._images))

    def _in_order(self, n: int) -> Iterable[Generator]:
        """Edges go outwards from the base point: a short tree leaves the most triangles flat."""
        spine = self.original.spine
        if n > 1:
            return spine.basis(n)
        edges = outwards(spine, spine.basis(1), self.base_point)
        return dict.fromkeys([*edges, *spine.basis(1)])

    def _flat_filler(self, n: int, sides: Sides, i: int) -> tuple[AnySimplex, AnySimplex] | None:
        """A degenerate simplex that has these faces but for face i, and its face i."""
        for j in range(n):
            if i in (j, j + 1) or sides[j] == sides[j + 1]:
                flat = degenerate(1 << j, sides[j + (i == j)])
                faces = self.faces[n][flat]
                if all(faces[k] == side for k, side in enumerate(sides) if k != i):
                    return flat, faces[i]
        return None

    def _fold(self, n: int) -> tuple[Images, Images]:
        """Make all moves whose y has dimension n, and give the images in dimensions n - 1 and n."""
        below, above, given = dict(self._images[n - 1]), Images(), self.original.faces[n]
        sides = {y: tuple([self._image(n - 1, x) for x in given[0, y]]) for y in self._in_order(n)}
        users: dict[AnySimplex, list[Generator]] = defaultdict(list)
        for y, faces in sides.items():
            for face in faces:
                users[face].append(y)
        waiting, horns = deque(sides), dict[tuple[int, Sides], Generator]()
        fixed = self.point(0) if n == 1 else None

        def move(y: Generator, i: int, filler: AnySimplex, face: AnySimplex) -> None:
            x = sides.pop(y)[i]
            above[y], below[x[1]] = filler, face
            for user in users.pop(x):
                if user in sides:
                    sides[user] = tuple([face if side == x else side for side in sides[user]])
                    users[face].append(user)
                    waiting.append(user)

        def burden(y: Generator, i: int) -> int:
            return len(users[sides[y][i]])

        def flatten(y: Generator) -> bool:
            free = [i for i, side in enumerate(sides[y]) if side != fixed and _free(sides[y], i)]
            for i in sorted(free, key=lambda i: burden(y, i)) if len(free) <= 2 else ():
                if flat := self._flat_filler(n, sides[y], i):
                    move(y, i, *flat)
                    return True
            return False

        def meet(y: Generator) -> None:
            for i in range(n + 1):
                horn = i, sides[y][:i] + sides[y][i + 1 :]
                z = horns.get(horn, y)
                if z == y or z not in sides:
                    horns[horn] = y
                elif sides[y] != sides[z]:
                    moves = [pair for pair in ((y, z), (z, y)) if _free(sides[pair[0]], i)]
                    if moves:
                        gone, kept = min(moves, key=lambda pair: burden(pair[0], i))
                        horns[horn] = kept
                        move(gone, i, (0, kept), sides[kept][i])
                        waiting.append(kept)
                        return

        while waiting:
            if (y := waiting.popleft()) in sides and not flatten(y) and n > 1:
                meet(y)
        return below, above


folded = construction(Folded)
