"""Kan sets: filling horns."""

from collections.abc import Sequence
from typing import Any

from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.callbacks import ToSimplex
from ...bridge.declare import (
    LispError,
    Values,
    brief,
    command,
    done,
    invoke,
    lisp_function,
    make_list,
    wrong_type,
)
from ...bridge.generators import AnySimplex, Dimension
from ...bridge.strangers import Trying


@command("smst-kan")
def make_kan(space: SimplicialSet, filler: ToSimplex) -> SimplicialSet:
    """Make SPACE a Kan set. FILLER takes the arguments of `kfll` after the space.

    > (smst-kan (delta 0) (lambda (k n hat) (absm (mask n) 1)))
    [K1 Kan-Simplicial-Set]
    """

    def fill(missing: int, dimension: int, faces: Sequence[Any]) -> Simplex:
        return filler(missing, dimension, make_list([Simplex(*face) for face in faces]))

    space.filler = fill
    return space


@command("kfll", aliases=["kfll1"])
def fill_horn(space: SimplicialSet, *arguments: Any) -> Any:
    """`(kfll space k n hat)` is an n-simplex whose faces other than the k-th are those in HAT.

    `(kfll space)` is the filling function.

    > (kfll (k-z 1) 1 2 (list (absm 0 '(6)) (absm 0 '(2))))
    <AbSm - (2 6)>
    """
    if space.filler is None:
        raise wrong_type(space, "a Kan simplicial set")

    def fill(k: Dimension, dimension: Dimension, hat: list[AnySimplex]) -> Simplex:
        with Trying([face.core for face in hat], space):
            return space.fill_horn(k, dimension, hat)

    function = lisp_function(fill, "kfll")
    return function(*arguments) if arguments else function


@command("check-hat")
def check_horn(
    space: SimplicialSet, k: Dimension, dimension: Dimension, hat: list[AnySimplex]
) -> bool:
    """T if HAT could be the faces of a simplex other than the K-th; otherwise an error.

    > (check-hat (k-z 1) 1 2 (list (absm 0 '(6)) (absm 0 '(2))))
    T
    """
    with Trying([face.core for face in hat], space):
        space.check_horn(k, dimension, hat)
    return True


@command("check-kan")
def check_filler(
    space: SimplicialSet, k: Dimension, dimension: Dimension, hat: list[AnySimplex]
) -> Values:
    """Check that the simplex which `kfll` gives has the faces in HAT.

    > (check-kan (k-z 1) 1 2 (list (absm 0 '(6)) (absm 0 '(2))))
    ---done---
    """
    filled = fill_horn(space, k, dimension, make_list(hat))
    for index, wanted in zip((i for i in range(dimension + 1) if i != k), hat):
        if (found := invoke("face", space, index, dimension, filled)) != wanted:
            raise LispError(
                f"face {index} of the filler {brief(filled)} is {brief(found)}, not {brief(wanted)}"
            )
    return done()
