"""Cartesian products: their simplices, and the Eilenberg-Zilber maps."""

from typing import Any

from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Reduction
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.products import CartesianProduct, ProductSimplex, cartesian_product, pair
from kenzopy.simplicial.sets import SimplicialSet

from ...bridge.catalogue import catalogue, made, origin
from ...bridge.declare import (
    LispError,
    Natural,
    Printer,
    accepts,
    brief,
    command,
    lisp_type,
    printed,
)
from ...bridge.families import declare_reader, declare_test, declare_with
from ...bridge.generators import Cell, freeze, thaw
from ...bridge.notation import simplex_text

accepts(CartesianProduct, "a cartesian product, a total space or a cover")


@command("crpr")
def product_simplex(*parts: Any) -> ProductSimplex:
    """A simplex of a product, from two abstract simplices, or from (operator simplex) twice.

    > (crpr 1 'x 2 'y)
    <CrPr 0 X 1 Y>
    > (crpr (absm 1 'x) (absm 2 'y))
    <CrPr 0 X 1 Y>
    """
    match parts:
        case (Simplex() as first, Simplex() as second):
            return ProductSimplex(*first, *second)
        case (int(a), x, int(b), y) if a >= 0 and b >= 0:
            return ProductSimplex(a, freeze(x), b, freeze(y))
    wanted = "two abstract simplices, or an operator and a simplex twice"
    raise LispError(f"CRPR takes {wanted}, not {brief(parts)}", "TYPE-ERROR")


@command("make-crpr")
def product_by_keywords(*, dgop1: Natural, gmsm1: Cell, dgop2: Natural, gmsm2: Cell) -> Any:
    """`crpr`, with keywords.

    > (make-crpr :dgop1 1 :gmsm1 'x :dgop2 2 :gmsm2 'y)
    <CrPr 0 X 1 Y>
    """
    return ProductSimplex(dgop1, gmsm1, dgop2, gmsm2)


@command("2absm-acrpr")
def normal_product(first: Simplex, second: Simplex) -> Simplex:
    """The abstract simplex of a product with these components. Shared degeneracies move outside.

    > (2absm-acrpr (absm 5 'x) (absm 6 'y))
    <AbSm 2 <CrPr 0 X 1 Y>>
    """
    return Simplex(*pair(first, second))


def _declare_component(number: int, word: str, mask: int, core: str) -> None:
    place = 2 * number - 2

    def declare(name: str, noun: str, read: Any, shown: object) -> None:
        text = f"The {noun} of a simplex of a product.\n\n> ({name} (crpr 1 'x 2 'y))\n{shown}"
        declare_reader(name, ProductSimplex, lambda x: read(*x.parts[place : place + 2]), text)

    declare(f"dgop{number}", f"{word} degeneracy operator", lambda a, x: a, mask)
    declare(f"gmsm{number}", f"{word} non-degenerate simplex", lambda a, x: thaw(x), core)
    declare(f"absm{number}", f"{word} component", Simplex, f"<AbSm {mask - 1} {core}>")


# This declares "dgop1", "gmsm1", "absm1", "dgop2", "gmsm2", "absm2".
_declare_component(1, "first", 1, "X")
_declare_component(2, "second", 2, "Y")
declare_test("crpr-p", ProductSimplex, "a simplex of a product", "(crpr 1 'x 2 'y)")
declare_with(
    "with-crpr",
    ["dgop1", "gmsm1", "dgop2", "gmsm2"],
    """Run BODY with four VARIABLES bound to the parts of a simplex of a product.

    Two variables are bound to its two abstract simplices.

    > (with-crpr (a x b y) (crpr 1 'x 2 'y) (list x y (+ a b)))
    (X Y 3)
    """,
    ["absm1", "absm2"],
)


@command("crts-prdc")
def product(first: SimplicialSet, second: SimplicialSet) -> SimplicialSet:
    """The cartesian product of two simplicial sets. `crpr` makes its simplices.

    > (basis (crts-prdc (sphere 1) (sphere 1)) 2)
    (<CrPr 0 S1 1 S1> <CrPr 1 S1 0 S1>)
    """
    return made("crts-prdc", cartesian_product, first, second)


@command("projection-map")
def projection(space: CartesianProduct, index: Natural = 0) -> Morphism:
    """The map from a product onto its factor 0 or 1, or from a total space or cover onto its base.

    > (map-cokernel (induced-map (projection-map (universal-cover (lens-space 5 1))) 3))
    Z/5
    """
    return made("projection-map", CartesianProduct.projection, space, index)


@command("ez", aliases=["eilenberg-zilber"])
def eilenberg_zilber(first: SimplicialSet, second: SimplicialSet) -> Reduction:
    """The Eilenberg-Zilber reduction of the cartesian product onto the tensor product.

    > (basis (bcc (ez (sphere 1) (sphere 2))) 3)
    (<TnPr S1 S2>)
    """
    product(first, second)
    reduction = cartesian_product(first, second).eilenberg_zilber
    for name, morphism in ("aw", reduction.f), ("eml", reduction.g), ("phi", reduction.h):
        catalogue().note_origin(morphism, origin(name, first, second))
    return made("eilenberg-zilber", lambda *_: reduction, first, second)


@command("aw")
def alexander_whitney(first: SimplicialSet, second: SimplicialSet) -> Morphism:
    """The Alexander-Whitney map: f of the Eilenberg-Zilber reduction.

    > (cmbn-list (? (aw (delta 1) (delta 1)) 1 (crpr 0 3 0 3)))
    ((1 . <TnPr 1 3>) (1 . <TnPr 3 2>))
    """
    return made("aw", lambda *spaces: eilenberg_zilber(*spaces).f, first, second)


@command("eml")
def shuffle_map(first: SimplicialSet, second: SimplicialSet) -> Morphism:
    """The Eilenberg-MacLane shuffle map: g of the Eilenberg-Zilber reduction.

    > (cmbn-list (? (eml (delta 1) (delta 1)) 2 (tnpr 1 3 1 3)))
    ((-1 . <CrPr 0 3 1 3>) (1 . <CrPr 1 3 0 3>))
    """
    return made("eml", lambda *spaces: eilenberg_zilber(*spaces).g, first, second)


@command("phi")
def shih_homotopy(first: SimplicialSet, second: SimplicialSet) -> Morphism:
    """The homotopy h of the Eilenberg-Zilber reduction.

    > (cmbn-list (? (phi (delta 1) (delta 1)) 1 (crpr 0 3 0 3)))
    ((-1 . <CrPr 0 3 1 3>))
    """
    return made("phi", lambda *spaces: eilenberg_zilber(*spaces).h, first, second)


lisp_type("crpr", ProductSimplex)


@printed(ProductSimplex)
def _product_form(value: ProductSimplex, printer: Printer) -> str:
    a, x, b, y = value.parts
    return f"<CrPr {simplex_text(a, x, printer)} {simplex_text(b, y, printer)}>"
