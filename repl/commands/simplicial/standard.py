"""Standard spaces: spheres, Moore spaces, projective spaces and simplices."""

from typing import Any, Literal

from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import moore_space, sphere, sphere_wedge, standard_simplex
from kenzopy.spaces.nerves import projective_space

from ...bridge.catalogue import made
from ...bridge.declare import MISSING, LispError, Natural, Positive, command, symbol
from ...bridge.settings import is_later_kenzo


@command("sphere")
def make_sphere(dimension: Natural) -> SimplicialSet:
    """The sphere, with the base point * and one more simplex, such as S3.

    > (basis (sphere 3) 3)
    (S3)
    """
    return made("sphere", sphere, dimension)


@command("sphere-wedge")
def make_sphere_wedge(*dimensions: Natural) -> SimplicialSet:
    """Spheres of these DIMENSIONS with one point in common.

    > (basis (sphere-wedge 2 3 2) 2)
    (S2-1 S2-2)
    """
    return made("sphere-wedge", sphere_wedge, *dimensions)


@command("moore")
def moore(order: Positive, dimension: Positive) -> SimplicialSet:
    """The Moore space with Z/ORDER in this DIMENSION n: simplices *, Mn and Nn+1.

    If 2 ORDER > n + 3, one simplex has too few faces, so the space has a few more of each.

    > (homology (moore 5 2) 2)
    Homology in dimension 2 :
    Component Z/5Z
    """
    return made("moore", moore_space, order, dimension)


Bound = Positive | Literal["infinity"]


@command("r-proj-space")
def projective(start: Bound = MISSING, end: Bound = MISSING) -> Any:
    """Real projective space, with a base point and the cells from dimension START to END - 1.

    The defaults are 1 and :INFINITY, and of two arguments the smaller is the start. In a script for
    Kenzo 8 or 9, one argument alone is the end; see *KENZO-VERSION*.

    > (homology (r-proj-space) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """
    bounds = sorted(each for each in (start, end) if type(each) is int)
    if len(bounds) == 1 and end is MISSING and is_later_kenzo():
        bounds.insert(0, 1)
    if start == end == "infinity":
        raise LispError("a projective space cannot start at :INFINITY")
    first, stop = bounds[0] if bounds else 1, bounds[1] if bounds[1:] else None
    shown = stop or symbol(":infinity")
    return made("r-proj-space", lambda *_: projective_space(first, stop), first, shown)


@command("delta")
def delta(dimension: Natural) -> SimplicialSet:
    """The standard simplex. Its simplices are the bit sets of their vertices.

    > (basis (delta 2) 1)
    (3 5 6)
    """
    return made("delta", standard_simplex, dimension)


@command("delta-infinity")
def infinite_delta() -> SimplicialSet:
    """The simplex whose vertices are all natural numbers.

    > (cmbn-list (? (delta-infinity) 1 (dlop-ext-int '(3 10))))
    ((-1 . 8) (1 . 1024))
    """
    return made("delta-infinity", lambda: standard_simplex(None))


@command("deltab")
def reduced_delta() -> SimplicialSet:
    """The infinite simplex with all its vertices identified.

    > (face (deltab) 0 1 12)
    <AbSm - 1>
    """
    return made("deltab", lambda: standard_simplex(None, 0))


@command("deltab2")
def twice_reduced_delta() -> SimplicialSet:
    """The infinite simplex with all its edges collapsed to a point.

    > (face (deltab2) 0 2 7)
    <AbSm 0 1>
    """
    return made("deltab2", lambda: standard_simplex(None, 1))
