"""Covers: covering spaces, and homology with local coefficients."""

from collections.abc import Callable
from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.groups.discrete import Group
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.covers import universal_cover
from kenzopy.spaces.local_systems import local_coefficients

from ...bridge.catalogue import made
from ...bridge.declare import MISSING, Positive, command, described
from ...bridge.generators import Cell, thaw
from ...bridge.pictures import plain

Action = Annotated[
    Any, described("a function of an edge, or a list of matrices", Callable[..., Any] | list[Any])
]


@command("universal-cover")
def cover(
    space: SimplicialSet,
    group: Group | None = None,
    labels: list[Cell] | Callable[..., Cell] = MISSING,
) -> SimplicialSet:
    """The universal cover of a SPACE with a finite fundamental group, or a cover by a GROUP.

    LABELS is a function from the edges to GROUP, with label(d1) = label(d2) label(d0) on each
    triangle, or it lists the images of the generators of `(fundamental-group SPACE)`. A simplex is
    the `crpr` of a simplex and its sheet.

    > (homology-group (universal-cover (r-proj-space 1 3)) 2)
    Z
    > (homology-group (universal-cover (sphere-wedge 1 1) (cyclicgroup 3) '(1 0)) 1)
    Z^4
    """
    if callable(labels):
        return universal_cover(space, group, lambda edge: labels(thaw(edge)))
    if group is None and labels is MISSING:
        return made("universal-cover", universal_cover, space)
    return universal_cover(space, group, None if labels is MISSING else labels)


@command("local-coefficients")
def twisted_chains(
    space: SimplicialSet, action: Action, *, rank: Positive | None = None
) -> ChainComplex:
    """The chains of SPACE with coefficients in Z^RANK, on which the edges act by matrices.

    ACTION is a function from the edges to matrices, with the rule of `universal-cover`, or it lists
    the matrices of the generators of `(fundamental-group SPACE)`. A matrix is a list of rows, an
    array, or 1 or -1. RANK is needed only where no matrix shows it.

    > (def twisted (local-coefficients (r-proj-space 1 3) '(-1)))
    > (loop for n from 0 to 2 collect (homology-group twisted n))
    (Z/2 0 Z)
    """
    if callable(action):
        return local_coefficients(space, lambda edge: plain(action(thaw(edge))), rank)
    return local_coefficients(space, plain(action), rank)
