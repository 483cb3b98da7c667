"""Tensor products: of generators, combinations, complexes and reductions."""

from typing import Any

from kenzopy.algebra.chains import Chain
from kenzopy.algebra.tensors import Tensor, tensor_product

from ...bridge.catalogue import Structure, made
from ...bridge.declare import Printer, command, lisp_type, printed, variable
from ...bridge.families import declare_reader, declare_test, declare_with
from ...bridge.generators import Cell, Combination, in_given_order, thaw
from ...bridge.notation import generator_text


@command("tnpr")
def tensor(degree1: int, generator1: Cell, degree2: int, generator2: Cell) -> Tensor:
    """The tensor product of two generators, each after its degree.

    > (tnpr 1 'a 2 'b)
    <TnPr A B>
    """
    return Tensor(degree1, generator1, degree2, generator2)


@command("make-tnpr")
def tensor_by_keywords(*, degr1: int, gnrt1: Cell, degr2: int, gnrt2: Cell) -> Tensor:
    """`tnpr`, with keywords.

    > (make-tnpr :degr1 1 :gnrt1 'a :degr2 2 :gnrt2 'b)
    <TnPr A B>
    """
    return Tensor(degr1, gnrt1, degr2, gnrt2)


for _place, (_name, _noun, _value) in enumerate(
    [
        ("degr1", "degree of the first factor", "1"),
        ("gnrt1", "first factor", "A"),
        ("degr2", "degree of the second factor", "2"),
        ("gnrt2", "second factor", "B"),
    ]
):
    _text = f"The {_noun} of a tensor.\n\n> ({_name} (tnpr 1 'a 2 'b))\n{_value}"
    declare_reader(_name, Tensor, lambda x, place=_place: thaw(x[place]), _text)  # type: ignore[misc]
declare_test("tnpr-p", Tensor, "a tensor", "(tnpr 1 'a 2 'b)")
declare_with(
    "with-tnpr",
    ["degr1", "gnrt1", "degr2", "gnrt2"],
    """Run BODY with four VARIABLES bound to the parts of a tensor, in the order of `tnpr`.

    > (with-tnpr (p x q y) (tnpr 1 'a 2 'b) (list (+ p q) x y))
    (3 A B)
    """,
)


@command("2cmbn-tnpr")
def tensor_of_chains(first: Chain, second: Chain) -> Combination:
    """The tensor product of two combinations.

    > (cmbn-list (2cmbn-tnpr (cmbn 1 2 'a) (cmbn 0 3 'x 1 'y)))
    ((6 . <TnPr A X>) (2 . <TnPr A Y>))
    """
    return in_given_order(tensor_product(first, second))


@command("tnsr-prdc")
def tensor_of_structures(first: Structure, second: Structure) -> Any:
    """The tensor product of two complexes, morphisms, reductions or equivalences.

    > (homology (tnsr-prdc (moore 2 1) (moore 2 1)) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """
    return made("tnsr-prdc", tensor_product, first, second)


WITH_DEGREES = variable(
    "*tnpr-with-degrees*",
    None,
    """Whether a tensor prints the degrees of its factors.

    > (let ((*tnpr-with-degrees* t)) (princ-to-string (tnpr 1 'a 2 'b)))
    "<TnPr 1 A 2 B>"
    """,
)

lisp_type("tnpr", Tensor)


@printed(Tensor)
def _tensor_form(value: Tensor, printer: Printer) -> str:
    parts = value if WITH_DEGREES.value is not None else (value.left, value.right)
    return f"<TnPr {' '.join(generator_text(part, printer) for part in parts)}>"
