"""Manifolds: tori, surfaces, lens spaces and complex projective spaces."""

from kenzopy.simplicial import manifolds
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.catalogue import made
from ...bridge.declare import Natural, Positive, T, command


@command("torus")
def torus(dimension: Positive = 2) -> SimplicialSet:
    """The product of DIMENSION circles.

    > (homology-group (torus) 1)
    Z^2
    """
    return made("torus", manifolds.torus, dimension)


@command("klein-bottle")
def klein_bottle() -> SimplicialSet:
    """The Klein bottle, with one vertex and two triangles.

    > (homology-group (klein-bottle) 1)
    Z + Z/2
    """
    return made("klein-bottle", manifolds.klein_bottle)


@command("surface")
def surface(genus: Natural, *, orientable: bool = True) -> SimplicialSet:
    """The connected sum of GENUS tori, or of as many projective planes if ORIENTABLE is NIL.

    > (homology-group (surface 2) 1)
    Z^4
    > (homology-group (surface 3 :orientable nil) 1)
    Z^2 + Z/2
    """
    return made("surface", manifolds.surface, genus, T if orientable else None)


@command("lens-space")
def lens_space(p: Positive, q: int = 1, *more: int) -> SimplicialSet:
    """The lens space L(P, Q), of dimension 3. Each of MORE weights adds two dimensions.

    > (homology-group (lens-space 7 2) 1)
    Z/7
    """
    return made("lens-space", manifolds.lens_space, p, q, *more)


@command("complex-projective-space", aliases=["c-proj-space"])
def complex_projective_space(dimension: Natural) -> SimplicialSet:
    """The complex projective space of this complex DIMENSION.

    > (homology-group (complex-projective-space 2) 4)
    Z
    """
    return made("complex-projective-space", manifolds.complex_projective_space, dimension)
