"""Simplices of K(G,n): bar notation and fundamental classes."""

from typing import Any, Literal

from kenzopy.algebra.morphisms import Morphism
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.eilenberg_maclane import (
    eilenberg_maclane_space,
    fundamental_cocycle,
    fundamental_simplex,
)

from ...bridge.catalogue import made
from ...bridge.declare import LispError, Positive, command, invoke, session, wrong_type
from ...bridge.generators import MAX_DIMENSION, thaw, thaw_all
from ...bridge.groups import Cochains


def _fundamental(name: str, space: SimplicialSet, order: int, degree: int) -> Morphism:
    cochain = made(name, lambda degree: fundamental_cocycle(order, degree), degree)
    session().state(Cochains)[cochain] = space, order
    return cochain


@command("k-cm-n")
def cyclic_space(order: Positive, degree: Positive) -> Any:
    """Another name for `k-zp`.

    > (eq (k-cm-n 3 2) (k-zp 3 2))
    T
    """
    return invoke("k-zp", order, degree)


@command("k-z-fundamental-class")
def integer_class(degree: Positive) -> Morphism:
    """The fundamental cocycle of K(Z,DEGREE), as a morphism from that space to `(z-chcm)`.

    > (cmbn-list (? (k-z-fundamental-class 2) 2 (z-fundamental-gmsm 2 5)))
    ((5 . :Z-GNRT))
    """
    return _fundamental("k-z-fundamental-class", invoke("k-z", degree), 0, degree)


@command("k-z2-fundamental-class")
def binary_class(degree: Positive) -> Morphism:
    """The fundamental cocycle of K(Z/2,DEGREE), as a morphism from that space to `(z-chcm)`.

    > (coordinates (sq 1 (k-z2-fundamental-class 2)))
    (1)
    """
    return _fundamental("k-z2-fundamental-class", invoke("k-z2", degree), 2, degree)


def _simplex(order: int, degree: int, value: int) -> Any:
    mask, core = fundamental_simplex(order, degree, value)
    if mask:
        raise LispError(f"the simplex with the value {value} is degenerate")
    return thaw(core)


@command("z-fundamental-gmsm")
def integer_simplex(degree: Positive, value: int) -> Any:
    """The simplex of K(Z,DEGREE) in that dimension with this VALUE.

    > (z-fundamental-gmsm 2 5)
    <<GBar<- (5)><- NIL>>>
    """
    invoke("k-z", degree)
    return _simplex(0, degree, value)


@command("z2-fundamental-gmsm")
def binary_simplex(degree: Positive, value: int = 1) -> Any:
    """The simplex of K(Z/2,DEGREE) in that dimension.

    > (z2-fundamental-gmsm 2 1)
    <<GBar<- 1><- 0>>>
    """
    invoke("k-z2", degree)
    return _simplex(2, degree, value)


@command("z-bar-absm")
def integer_bar_to_simplex(bar: list[int]) -> Simplex:
    """The abstract simplex of K(Z,1) for a list of integers. A zero is a degeneracy.

    > (z-bar-absm '(0 4 0 -1))
    <AbSm 2-0 (4 -1)>
    """
    return Simplex(*_INTEGER_NERVE.from_entries(bar))


@command("z2-bar-absm")
def binary_bar_to_simplex(bar: list[Literal[0, 1]]) -> Simplex:
    """The abstract simplex of K(Z/2,1) for a list of zeros and ones.

    > (z2-bar-absm '(1 0 1))
    <AbSm 1 2>
    """
    return Simplex(*_BINARY_NERVE.from_entries(bar))


def _entries(space: Any, simplex: Simplex, size: int) -> Any:
    if simplex.degeneracy >> size + simplex.degeneracy.bit_count():
        raise wrong_type(simplex, "an abstract simplex: its operator does not fit")
    return thaw_all(space.entries(simplex))


@command("z-absm-bar")
def simplex_to_integer_bar(simplex: Simplex) -> Any:
    """The list of integers of an abstract SIMPLEX of K(Z,1).

    > (z-absm-bar (absm 5 '(4 -1)))
    (0 4 0 -1)
    """
    if type(simplex.core) is not tuple:
        raise wrong_type(simplex, "an abstract simplex of K(Z,1)")
    return _entries(_INTEGER_NERVE, simplex, len(simplex.core))


@command("z2-absm-bar")
def simplex_to_binary_bar(simplex: Simplex) -> Any:
    """The list of zeros and ones of an abstract SIMPLEX of K(Z/2,1).

    > (z2-absm-bar (absm 2 2))
    (1 0 1)
    """
    if type(simplex.core) is not int or not 0 <= simplex.core <= MAX_DIMENSION:
        raise wrong_type(simplex, "an abstract simplex of K(Z/2,1)")
    return _entries(_BINARY_NERVE, simplex, simplex.core)


_INTEGER_NERVE: Any = eilenberg_maclane_space(0, 1)
_BINARY_NERVE: Any = eilenberg_maclane_space(2, 1)
