"""Simplicial sets. Each is also a chain complex: that of its non-degenerate simplices."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

from ..algebra.bases import Basis
from ..algebra.chains import Generator, SortKey, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.degrees import Extent
from ..algebra.morphisms import Morphism, trusted_map
from ..algebra.order import natural_key
from ..algebra.reductions import Reduction
from ..algebra.tensors import tensor_complexes, tensor_of
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.vectors import without_zeros
from ..memory import graded
from .degeneracies import AnySimplex, Simplex, compose, face_plans, full, mask_of

Face = Callable[[int, int, Generator], AnySimplex]
Filler = Callable[[int, int, Sequence[AnySimplex]], AnySimplex]


def checked_simplex(simplex: Any, dimension: int, role: str, *parts: Any) -> AnySimplex:
    """A user's pair (degeneracy mask, core). For a message, `parts` fill the gaps in `role`."""
    if not (isinstance(simplex, tuple) and len(simplex) == 2 and isinstance(simplex[0], int)):
        fault = f"is {shown(simplex)}, not a pair of a degeneracy and a simplex"
    elif not 0 <= simplex[0] <= full(max(dimension, 0)):
        fault = f"has a degeneracy that does not fit in dimension {dimension}"
    else:
        return simplex[0], simplex[1]
    raise InputError(f"{role.format(*map(shown, parts))} {fault}")


class SimplicialSet(ChainComplex):
    """A simplicial set, given by the faces of its non-degenerate simplices.

    `face(i, n, x)` is the i-th face of the n-simplex x, as a pair (degeneracy mask, core). `basis`
    lists the non-degenerate simplices, if there are finitely many in each dimension.

    >>> circle = SimplicialSet(lambda i, n, x: (0, "v"), lambda n: [["v"], ["e"]][n],
    ...                        base_point="v", degrees=range(2))
    >>> circle.homology(1)
    Z
    """

    # The space is known to be this many suspensions of a connected space, up to homotopy.
    suspensions = 0
    original: "SimplicialSet | None" = None  # the space of the same type that it is a model of
    looped: "SimplicialSet | None" = None  # the space whose loop group it is
    filler: Filler | None = None  # fills horns, in a Kan set

    def __init__(
        self,
        face: Face | None,
        basis: Basis | None = None,
        *,
        base_point: Generator,
        degrees: range | Extent | None = None,
        sort_key: SortKey = natural_key,
        name: str = "simplicial set",
    ) -> None:
        super().__init__(
            self._boundary,
            basis and (lambda n: basis(n) if n >= 0 else ()),
            degrees=degrees,
            base_point=base_point,
            sort_key=sort_key,
            name=name,
            trusted=True,
        )
        if degrees is None:
            self.extent.guesses[0].from_zero = True
        self._face, self.trusted = face, face is None
        # faces[n][mask, core] lists all faces of any n-simplex.
        self.faces = graded(self._all_faces)

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        """All faces of a non-degenerate simplex. The built-in spaces override this."""
        assert self._face is not None
        return [
            checked_simplex(self._face(i, n, x), n - 1, "face {} of {}", i, x) for i in range(n + 1)
        ]

    def _all_faces(self, n: int, simplex: AnySimplex) -> Sequence[AnySimplex]:
        mask, x = simplex
        if not mask:
            return self._faces(n, x) if n else ()
        inner = self.faces[n - mask.bit_count()][0, x]
        return [
            (outer, x) if j is None else (compose[outer, inner[j][0]], inner[j][1])
            for outer, j in face_plans[n, mask]
        ]

    def _boundary(self, n: int, x: Generator) -> Terms:
        total: Terms = {}
        sign = 1
        for mask, face in self.faces[n][0, x]:
            if not mask:
                total[face] = total.get(face, 0) + sign
            sign = -sign
        return without_zeros(total)

    @typed
    def face(self, index: int, dimension: int, simplex: Generator) -> Simplex:
        """A face of a non-degenerate simplex, or of a `Simplex`."""
        if not (0 <= index <= dimension and dimension):
            raise InputError(f"a simplex of dimension {dimension} has no face {index}")
        pair = simplex if isinstance(simplex, Simplex) else (0, simplex)
        return Simplex(*self.faces[dimension][self.required_simplex(dimension, pair)][index])

    def required_simplex(self, dimension: int, simplex: AnySimplex) -> AnySimplex:
        """A user's pair (degeneracy mask, core), if it is a simplex of this space."""
        mask, core = checked_simplex(simplex, dimension, "the simplex")
        self.require_cells(dimension - mask.bit_count(), [core])
        return mask, core

    def _not_a_cell(self, degree: int, name: str) -> str:
        return f"{self} has no simplex {name} of dimension {degree}"

    def restrict(self, n: int, simplex: AnySimplex, dropped: Iterable[int]) -> AnySimplex:
        """The face without these vertices, which are given in decreasing order."""
        for i in dropped:
            simplex = self.faces[n][simplex][i]
            n -= 1
        return simplex

    def ends(self, n: int, simplex: AnySimplex, front: bool) -> list[AnySimplex]:
        """The front faces, or the back faces, of dimensions 0 to n."""
        found, faces = [simplex], self.faces
        for k in range(n, 0, -1):
            found.append(simplex := faces[k][simplex][k if front else 0])
        return found[::-1]

    def all_simplices(self, dimension: int) -> list[Simplex]:
        """The simplices of one dimension, the degenerate ones too."""
        masks = (
            mask_of(places)
            for count in range(dimension + 1)
            if self.basis(dimension - count)
            for places in combinations(range(dimension), count)
        )
        return [
            Simplex(mask, x)
            for mask in sorted(masks)
            for x in self.basis(dimension - mask.bit_count())
        ]

    @cached_property
    def simplices(self) -> "SimplicialSet":
        return self

    @staticmethod
    def standing_for(value: object) -> "SimplicialSet | None":
        """What an argument means where a simplicial set is wanted: a picture is triangulated."""
        return value.simplices if isinstance(value, ChainComplex) else None

    @cached_property
    def subdivision(self) -> Reduction:
        """The reduction onto the complex whose `simplices` these are."""
        return Reduction.trivial(self)

    @cached_property
    def spine(self) -> "SimplicialSet":
        """A deformation retract with the base point, if one is known that is cheaper to list."""
        return self

    @property
    def is_finite(self) -> bool:
        """Whether it is known to have finitely many non-degenerate simplices."""
        return self.is_effective and self.extent.is_finite

    def has_dimension_at_most(self, dimension: int) -> bool:
        """Whether it is known to have the homotopy type of a finite complex that is no higher."""
        return self.is_finite and not any(map(self.basis, self.degrees_up_to()[dimension + 1 :]))

    def vertex(self, name: Generator = None) -> Generator:
        """The vertex that a user means; by default the base point."""
        if name is None:
            has_base = self.has_cell(0, self.base_point)
            name = self.base_point if has_base else next(iter(self.basis(0)), None)
        for vertex in name, (name,):  # the second is a vertex of a simplicial complex
            if self.has_cell(0, vertex):
                return vertex
        raise InputError(f"{self} has no vertex" + f" {shown(name)}" * (name is not None))

    def point(self, dimension: int) -> AnySimplex:
        """The base point, degenerated to this dimension."""
        return full(dimension), self.base_point

    @cached_property
    def diagonal(self) -> Morphism:  # type: ignore[override]
        """Alexander-Whitney: the sum of front face ⊗ back face."""

        def split(n: int, x: Generator) -> Terms:
            fronts, backs = self.ends(n, (0, x), front=True), self.ends(n, (0, x), front=False)
            return {
                tensor_of((p, front, n - p, back)): 1
                for p, ((a, front), (b, back)) in enumerate(zip(fronts, reversed(backs)))
                if not (a or b)
            }

        return trusted_map(self, tensor_complexes(self, self), 0, split)

    def check_faces(self, dimension: int, simplices: Iterable[Generator] | None = None) -> None:
        """Check d_i d_j = d_{j-1} d_i for i < j, on these simplices or on all of the dimension."""
        for x in self.basis(dimension) if simplices is None else simplices:
            if clash := self._clash(dimension, dict(enumerate(self.faces[dimension][0, x]))):
                raise HypothesisError(f"the faces of {shown(x)} do not fit together: {clash}")

    def _clash(self, dimension: int, faces: dict[int, AnySimplex]) -> str | None:
        below = self.faces[dimension - 1]
        for i, j in combinations(faces, 2) if dimension > 1 else ():
            first, second = below[faces[j]][i], below[faces[i]][j - 1]
            if first != second:
                one, other = (shown(Simplex(*face)) for face in (first, second))
                return f"face {i} of face {j} is {one}, but face {j - 1} of face {i} is {other}"
        return None

    def check_horn(self, missing: int, dimension: int, faces: Sequence[AnySimplex]) -> None:
        """Check that these could be the faces of one simplex, all but the missing one."""
        indices = [i for i in range(dimension + 1) if i != missing]
        if len(faces) != len(indices):
            raise InputError(
                f"a simplex of dimension {dimension} needs {len(indices)} faces, not {len(faces)}"
            )
        given = {i: checked_simplex(x, dimension - 1, f"face {i}") for i, x in zip(indices, faces)}
        for face in given.values():
            self.required_simplex(dimension - 1, face)
        if clash := self._clash(dimension, given):
            raise InputError(f"the faces do not fit together: {clash}")

    def fill_horn(self, missing: int, dimension: int, faces: Sequence[AnySimplex]) -> Simplex:
        """A simplex that has these faces, with one left out."""
        if self.filler is None:
            raise HypothesisError(f"{self} is not known to be a Kan set")
        if not (0 <= missing <= dimension and dimension):
            raise InputError(f"a simplex of dimension {dimension} has no face {missing}")
        self.check_horn(missing, dimension, faces)
        return Simplex(*self.filler(missing, dimension, [(mask, x) for mask, x in faces]))

    def is_reduced(self, dimension: int = 0) -> bool | None:
        """Whether the base point is the only simplex up to this dimension; None if unknown."""
        if not self.is_effective:
            return None
        return len(self.basis(0)) == 1 and not any(map(self.basis, range(1, dimension + 1)))

    def has_abelian_fundamental_group(self) -> bool:
        """Whether the way the space was built shows that π₁ is abelian, if it is connected."""
        return bool(self.is_reduced(1)) or (self.is_effective and len(self.basis(1)) <= 1)

    def is_connected(self) -> bool:
        """Whether the space has exactly one component."""
        return bool(self.is_reduced()) or self.homology(0).rank == 1

    def is_simply_connected(self) -> bool:
        """Whether the space is *shown* to be simply connected."""
        if self.is_reduced(1):
            return True
        if not self.is_connected() or self.homology(1):
            return False
        if self.has_abelian_fundamental_group():
            return True
        from .fundamental_group import fundamental_group

        try:
            return fundamental_group(self).order == 1
        except HypothesisError:  # it has no presentation
            return False


def simplices_of(space: ChainComplex, purpose: str) -> SimplicialSet:
    if (simplices := space.simplices) is None:
        raise InputError(f"{purpose} needs a simplicial set or a picture, not {space}")
    return simplices


def all_reduced(dimension: int, *spaces: SimplicialSet) -> bool | None:
    answers = [space.is_reduced(dimension) for space in spaces]
    return False if False in answers else None if None in answers else True
