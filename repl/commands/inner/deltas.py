"""Standard simplices: the soft ones, and their structure as plain functions."""

from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import standard_simplex

from ...bridge.callbacks import image
from ...bridge.catalogue import made
from ...bridge.declare import (
    Cons,
    Natural,
    Symbol,
    command,
    invoke,
    lisp_function,
    symbol,
    wrong_type,
)
from ...bridge.generators import AnySimplex, Cell, Combination, Degree, Dimension, compare, thaw

_DELT = symbol(":delt")


@command("d")
def soft_simplex(vertices: int) -> Cons:
    """The simplex of `soft-delta` with this bit set of VERTICES.

    > (d 5)
    (:DELT . 5)
    """
    return Cons(_DELT, vertices)


def _vertex_set(simplex: Generator) -> int:
    if type(simplex) is not Cons or simplex.car is not _DELT or type(simplex.cdr) is not int:
        raise wrong_type(thaw(simplex), "a simplex of a soft delta, such as (d 5)")
    return simplex.cdr


def _soft(dimension: int | None) -> SimplicialSet:
    plain = standard_simplex(dimension)
    return SimplicialSet(
        lambda i, n, x: (0, soft_simplex(plain.face(i, n, _vertex_set(x)).core)),
        None if dimension is None else lambda n: map(soft_simplex, plain.basis(n)),
        base_point=soft_simplex(1),
        degrees=plain.degrees,
        sort_key=_vertex_set,
        name=f"soft {plain.name}",
    )


@command("soft-delta")
def soft_delta(dimension: Natural) -> SimplicialSet:
    """The standard simplex, with simplices that `d` makes.

    > (basis (soft-delta 1) 0)
    ((:DELT . 1) (:DELT . 2))
    """
    return made("soft-delta", _soft, dimension)


@command("soft-delta-infinity")
def infinite_soft_delta() -> SimplicialSet:
    """The infinite simplex, with simplices that `d` makes.

    > (face (soft-delta-infinity) 1 2 (d 26))
    <AbSm - (DELT . 18)>
    """
    return made("soft-delta-infinity", lambda: _soft(None))


@command("delta-n-basis")
def delta_basis(dimension: Natural) -> Any:
    """The basis function of `(delta DIMENSION)`, with the empty simplex 0 in degree -1.

    > (funcall (delta-n-basis 2) 1)
    (3 5 6)
    """
    space = standard_simplex(dimension)

    def simplices(degree: Degree) -> Any:
        return [0] if degree == -1 else list(space.basis(degree))

    return lisp_function(simplices, "basis")


def _declare_bare_functions(name: str, space: SimplicialSet, edge: str, ends: str) -> None:
    """The structure of an infinite simplex as plain functions, for scripts to build on."""

    def face_of(index: Dimension, dimension: Dimension, simplex: AnySimplex) -> Any:
        return invoke("face", space, index, dimension, simplex)

    def boundary(dimension: Dimension, simplex: Cell) -> Combination:
        return image(space.d, dimension, {simplex: 1})

    def diagonal(dimension: Dimension, simplex: Cell) -> Combination:
        return image(space.diagonal, dimension, {simplex: 1})

    for suffix, function, noun, example in [
        ("face", face_of, "A face", f"(gmsm ({name}-face 1 1 {edge}))\n{ends}"),
        ("bndr", boundary, "The boundary", f"(cdar (cmbn-list ({name}-bndr 1 {edge})))\n{ends}"),
        ("dgnl", diagonal, "The diagonal", f"(length (cmbn-list ({name}-dgnl 1 {edge})))\n2"),
    ]:  # fmt: skip
        function.__doc__ = f"{noun} of a SIMPLEX of `{name}`.\n\n> {example}"
        command(f"{name}-{suffix}")(function)


# This declares "delta-face", "delta-bndr", "delta-dgnl", "soft-delta-face", "soft-delta-bndr",
# "soft-delta-dgnl".
_declare_bare_functions("delta", standard_simplex(None), "5", "1")
_declare_bare_functions("soft-delta", _soft(None), "(d 5)", "(:DELT . 1)")


@command("soft-delta-cmpr")
def compare_soft(first: Cell, second: Cell) -> Symbol:
    """Compare two simplices of `soft-delta`.

    > (soft-delta-cmpr (d 3) (d 5))
    :LESS
    """
    return compare(_vertex_set, first, second)
