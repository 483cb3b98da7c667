"""Homology with local coefficients: Z^r, on which the edges of a space act by matrices."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.lineage import same_cell
from ..algebra.morphisms import trusted_map
from ..algebra.perturbation import perturb
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..algebra.tensors import Tensor, tensor_complexes, tensor_equivalences, tensor_of
from ..arguments import integer, require_integer, typed
from ..errors import InputError, shown
from ..groups.discrete import Group
from ..lattices.smith import SmithForm
from ..lattices.vectors import collect
from ..memory import Memo
from ..morse.finite import morse_reduction
from ..simplicial.fundamental_group import fundamental_group
from ..simplicial.sets import SimplicialSet
from ..simplicial.twistable import twistable_homology
from .covers import Holonomy, holonomy

MAX_RANK = 2_000  # the matrices are dense

Rows = tuple[tuple[int, ...], ...]


def _matrix(given: Any) -> Rows:
    """A square matrix from its rows, where a number is a matrix of size 1."""
    rows = list(given) if isinstance(given, Iterable) else [[given]]
    if not rows or not all(isinstance(row, Iterable) for row in rows):
        raise InputError(f"{shown(given)} is no matrix: give its rows, or 1 or -1 for rank 1")
    matrix = tuple(tuple(integer(x, "an entry of a matrix") for x in row) for row in rows)
    if any(len(row) != len(matrix) for row in matrix):
        raise InputError(f"the matrix {shown(matrix)} is not square")
    return matrix


def _product(first: Rows, second: Rows) -> Rows:
    columns = list(zip(*second))
    return tuple(tuple(sum(map(int.__mul__, row, column)) for column in columns) for row in first)


def _inverse(matrix: Rows) -> Rows | None:
    axes = range(len(matrix))
    smith = SmithForm([{i: k for i, k in enumerate(c) if k} for c in zip(*matrix)], transforms=True)
    if smith.rank < len(matrix) or smith.torsion:
        return None
    columns = smith.right(
        [
            {p.column: moved[p.row] * p.entry for p in smith.pivots if p.row in moved}
            for moved in smith.left([{i: 1} for i in axes])
        ]
    )
    return tuple(tuple(column.get(i, 0) for column in columns) for i in axes)


class _LinearGroup(Group):
    def __init__(self, rank: int) -> None:
        self._inverses = Memo[Rows, Rows | None](_inverse)
        unit = tuple(tuple(int(i == j) for j in range(rank)) for i in range(rank))
        super().__init__(None, _product, self._inverses.__getitem__, unit, name=f"GL({rank}, Z)")

    def __contains__(self, matrix: Rows) -> bool:
        return len(matrix) == len(self.identity) and self._inverses[matrix] is not None


class LocalChains(ChainComplex):
    """CX ⊗ Z^r, where the last face of x ⊗ m is d_n x ⊗ ρ(last edge of x) m."""

    def __init__(self, space: SimplicialSet, action: Holonomy) -> None:
        self.space, self.action, rank = space, action, len(action.group.identity)
        fibre = ChainComplex(None, lambda n: range(rank), degrees=range(1), name=f"Z^{rank}")
        self._plain = plain = tensor_complexes(space, fibre)
        self._twist = trusted_map(plain, plain, -1, self._twisted_face)
        super().__init__(
            (plain.d + self._twist).formula,
            plain.basis if plain.is_effective else None,
            degrees=space.extent,
            sort_key=plain.sort_key,
            name=f"{space.name} with local coefficients",
            trusted=True,
        )
        self.trusted = space.trusted
        self.built_from([plain], same_cell)

    def _twisted_face(self, n: int, cell: Tensor) -> Terms:
        _, x, _, j = cell
        mask, face = self.space.faces[n][0, x][n] if n else (1, None)
        if mask:
            return {}
        return collect(
            (tensor_of((n - 1, face, 0, i)), sign(n) * (row[j] - (i == j)))
            for i, row in enumerate(self.action.of_last_edge(n, x))
        )

    @cached_property
    def over_spine(self) -> "LocalChains":
        return LocalChains(self.space.spine, self.action)

    def _find_effective_homology(self) -> Equivalence | Reduction:
        if self.space.is_finite:
            return morse_reduction(self)
        fibre = self._plain.factors[1].effective_homology
        plain = tensor_equivalences(twistable_homology(self.space), fibre)
        return perturb(plain, self._twist, self)


@HOMOLOGY.theorem(LocalChains, Cost.SMALLER_QUESTION)
def coefficients_on_the_spine(chains: LocalChains, question: HomologyQuestion) -> Route | None:
    if chains.space.spine is chains.space:
        return None
    return same_as("a deformation retract", HOMOLOGY.route(chains.over_spine, question))


def _some_edge(space: SimplicialSet) -> list[Generator]:
    if space.is_effective:
        return list(space.spine.basis(1)[:1])
    return [edge for loop in fundamental_group(space).generators[:1] for edge, _ in loop[:1]]


@typed
def local_coefficients(space: SimplicialSet, action: Any, rank: int | None = None) -> ChainComplex:
    """The chains of a space with coefficients in Z^r, on which its edges act by matrices ρ:

        d(x ⊗ m) = Σ_{i<n} (-1)^i d_i x ⊗ m + (-1)^n d_n x ⊗ ρ(last edge of x) m.

    `action` is a function on the edges with ρ(d₁) = ρ(d₂) ρ(d₀) on each triangle, or it lists the
    matrices of the generators of `fundamental_group(space)`. A matrix is a list of rows, or 1 or
    -1. The `rank` r is needed only where no matrix shows it. A cell is a `Tensor` of a simplex and
    the number of an axis, from 0.

    >>> from kenzopy import projective_space
    >>> twisted = local_coefficients(projective_space(1, 3), [-1])
    >>> [twisted.homology(n) for n in range(3)]
    [Z/2, 0, Z]
    """
    if not (callable(action) or isinstance(action, Iterable)):
        raise InputError(f"the action is a function or a list of matrices, not {shown(action)}")
    labels: Any = (lambda x: _matrix(action(x))) if callable(action) else list(map(_matrix, action))
    if rank is None:
        rank = next(map(len, map(labels, _some_edge(space)) if callable(action) else labels), 1)
    require_integer(rank, 1, "the rank of the coefficients", MAX_RANK)
    return LocalChains(space, holonomy(space, _LinearGroup(rank), labels))
