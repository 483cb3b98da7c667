"""Complexes and simplicial groups made of a script's functions."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar

from kenzopy import progress
from kenzopy.algebra.chains import Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.degrees import ENDLESS
from kenzopy.algebra.morphisms import OnGenerator
from kenzopy.algebra.tensors import Tensor, TensorProduct, tensor_complexes
from kenzopy.lattices.vectors import collect
from kenzopy.simplicial.products import ProductSimplex
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.simplicial_groups import SimplicialGroup, simplicial_group

from .callbacks import (
    LOCALLY_EFFECTIVE,
    ScriptBasis,
    ScriptMorphism,
    Strategy,
    ToChain,
    ToSimplex,
    script_boundary,
    script_face,
)
from .declare import LispError, brief, lisp_function, princ_text
from .generators import Cell, Degree, Order, thaw, thaw_all
from .settings import in_kenzo_dialect

Space = TypeVar("Space", bound=SimplicialSet)
Degrees = tuple[Degree, Degree | Literal["infinity"]]  # the lowest and the highest


def degree_range(degrees: Degrees | None) -> range | None:
    if not degrees:
        return None
    lowest, highest = degrees
    if highest != "infinity" and highest < lowest:
        raise LispError(f"the highest degree {highest} is below the lowest degree {lowest}")
    return range(lowest, ENDLESS if highest == "infinity" else highest + 1)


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
    degrees: Degrees | None = None,
) -> ChainComplex:
    complex = ChainComplex(
        script_boundary(boundary, strategy),
        basis,
        degrees=degree_range(degrees),
        base_point=base,
        sort_key=order,
        name=name_from(origin, "chain complex"),
        trusted=True,
    )
    complex.trusted = False  # its terms are clean, but d d = 0 is still to be checked
    for guess in complex.extent.guesses:
        guess.from_zero = True  # as all of Kenzo assumes
    return complex


def _holds_empty_simplex(degree: int, cell: Generator) -> bool:
    if type(cell) is Tensor:
        return _holds_empty_simplex(*cell[:2]) or _holds_empty_simplex(*cell[2:])
    return degree == -1 and cell == ()


def listed_basis(complex: ChainComplex, degree: int) -> Any:
    """The basis. Kenzo lists no tensor of the empty simplex, even if vertices bound it."""
    if not in_kenzo_dialect():
        return thaw_all(complex.basis(degree))
    from .conventions import in_kenzos_order

    cells = in_kenzos_order(complex, degree)
    if isinstance(complex, TensorProduct) and complex.degrees is None:
        cells = [cell for cell in cells if not _holds_empty_simplex(degree, cell)]
    return thaw_all(cells)


def basis_function(complex: ChainComplex) -> Any:
    def generators(degree: Degree) -> Any:
        return listed_basis(complex, degree)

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


def preferred(own: OnGenerator, derived: OnGenerator, keyword: str) -> OnGenerator:
    """A script's own formula for a map that its simplices determine, with a note if they differ."""
    is_noted = False

    def formula(n: int, x: Generator) -> Terms:
        nonlocal is_noted
        terms = own(n, x)
        if not is_noted and terms != derived(n, x):
            is_noted = True
            progress.notice(
                f"note: on {brief(thaw(x))} in degree {n}, {keyword} differs from what the "
                "simplices give. It is used, but constructions on simplices, such as products "
                "and pushouts, are only right if the two agree."
            )
        return terms

    return formula


def with_shortcuts(
    space: Space,
    face_star: Callable[..., Generator] | None,
    boundary: ToChain | None,
    boundary_strategy: Strategy | None,
    diagonal: ToChain | None,
    diagonal_strategy: Strategy | None,
) -> Space:
    """A new simplicial set, with the script's own formulas for its boundary and its diagonal."""

    def alternating_sum(n: int, x: Generator) -> Terms:
        assert face_star is not None
        faces = [face_star(i, n, thaw(x)) for i in range(n + 1)] if n else []
        return collect((y, (-1) ** i) for i, y in enumerate(faces) if y != ":DEGENERATE")

    if boundary is not None:
        own = script_boundary(boundary, boundary_strategy or "gnrt")
        space.boundary = preferred(own, space.boundary, ":INTR-BNDR")
    elif face_star is not None:
        space.boundary = preferred(alternating_sum, space.boundary, ":FACE*")
    if diagonal is not None:
        square = tensor_complexes(space, space)
        space.diagonal = ScriptMorphism(space, square, 0, diagonal, diagonal_strategy or "gnrt")
    return space
