"""Complexes and simplicial groups made of a script's functions."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.simplicial.products import ProductSimplex
from kenzopy.spaces.simplicial_groups import SimplicialGroup, simplicial_group

from .callbacks import (
    LOCALLY_EFFECTIVE,
    ScriptBasis,
    Strategy,
    ToChain,
    ToSimplex,
    script_boundary,
    script_face,
)
from .declare import lisp_function, princ_text
from .generators import Cell, Degree, Order, thaw, thaw_all


def name_from(origin: Any, kind: str) -> str:
    """What messages call an object of a script."""
    return kind if origin is None else f"{kind} {princ_text(origin)[:60]}"


def script_complex(
    order: Order,
    basis: ScriptBasis,
    base: Cell,
    boundary: ToChain,
    strategy: Strategy,
    origin: Any,
) -> ChainComplex:
    complex = ChainComplex(
        script_boundary(boundary, strategy),
        basis,
        base_point=base,
        sort_key=order,
        name=name_from(origin, "chain complex"),
        trusted=True,
    )
    complex.trusted = False  # its terms are clean, but d d = 0 is still to be checked
    return complex


def basis_function(complex: ChainComplex) -> Any:
    def generators(degree: Degree) -> Any:
        return thaw_all(complex.basis(degree))

    return lisp_function(generators, "basis") if complex.is_effective else LOCALLY_EFFECTIVE


def script_group(
    face: ToSimplex, multiply: ToSimplex, invert: ToSimplex, **options: Any
) -> SimplicialGroup:
    return simplicial_group(
        script_face(face),
        lambda n, first, second: multiply(n, ProductSimplex(*first, *second)),
        lambda n, x: invert(n, thaw(x)),
        **options,
    )
