"""Kenzo's printed forms of combinations and of structured generators, and their type names."""

from itertools import islice
from typing import Any

from kenzopy.algebra.bar import BarWord
from kenzopy.algebra.bicones import BiconeCell
from kenzopy.algebra.chains import Generator
from kenzopy.algebra.cobar import CobarWord
from kenzopy.algebra.cones import ConeCell
from kenzopy.algebra.sums import Summand
from kenzopy.algebra.tensors import Tensor
from kenzopy.algebra.words import Word
from kenzopy.simplicial.degeneracies import Simplex, bits
from kenzopy.simplicial.gluing import PushoutCell
from kenzopy.simplicial.products import ProductSimplex
from kenzopy.spaces.classifying import ClassifyingSimplex
from kenzopy.spaces.loops import Loop

from ..lisp.session import Session
from .declare import Cons, Printer, accepts, brief, items, lisp_type, printed, variable
from .generators import Combination, thaw

WITH_DEGREES = variable(
    "*tnpr-with-degrees*",
    None,
    """Whether a tensor prints the degrees of its factors.

    > (let ((*tnpr-with-degrees* t)) (princ-to-string (tnpr 1 'a 2 'b)))
    "<TnPr 1 A 2 B>"
    """,
    topic="algebra/tensors",
)

for _name, _kind in {
    "cmbn": Combination,
    "absm": Simplex,
    "tnpr": Tensor,
    "crpr": ProductSimplex,
    "cone": ConeCell,
    "bicn": BiconeCell,
    "abar": BarWord,
    "allp": CobarWord,
    "gbar": ClassifyingSimplex,
    "loop": Loop,
}.items():
    lisp_type(_name, _kind)


def _part(generator: Generator, printer: Printer) -> str:
    return printer.princ(thaw(generator))


def _operator(mask: int) -> str:
    return "-".join(map(str, reversed(bits(mask)))) or "-"


def _degenerate(mask: int, core: Generator, printer: Printer) -> str:
    return f"{_operator(mask)} {_part(core, printer)}"


@printed(Combination)
def _combination(value: Combination, printer: Printer) -> str:
    terms = items(value.terms)
    lines = [
        f"<{printer.princ(term.car)} * {printer.princ(term.cdr)}>"
        if type(term) is Cons
        else printer.princ(term)
        for term in terms[: printer.length]
    ]
    lines += ["... ..."] * (len(lines) < len(terms))
    return "\n".join(["", f"{'-' * 70}{{CMBN {value.degree}}}", *lines, "-" * 78, ""])


@printed(Simplex)
def _simplex(value: Simplex, printer: Printer) -> str:
    return f"<AbSm {_degenerate(*value, printer)}>"


@printed(Tensor)
def _tensor(value: Tensor, printer: Printer) -> str:
    parts = value if WITH_DEGREES.value is not None else (value.left, value.right)
    return f"<TnPr {' '.join(_part(part, printer) for part in parts)}>"


@printed(ProductSimplex)
def _product(value: ProductSimplex, printer: Printer) -> str:
    a, x, b, y = value.parts
    return f"<CrPr {_degenerate(a, x, printer)} {_degenerate(b, y, printer)}>"


@printed(ConeCell)
def _cone(value: ConeCell, printer: Printer) -> str:
    tags = []
    while type(value) is ConeCell:
        tags.append(str(value.tag))
        value = value.generator
    return f"<CONE {'-'.join(tags)} {_part(value, printer)}>"


@printed(BiconeCell)
def _bicone(value: BiconeCell, printer: Printer) -> str:
    return f"<Bcn{'BCD'[value.tag]} {_part(value.generator, printer)}>"


@printed(Summand, PushoutCell)
def _tagged(value: Summand | PushoutCell, printer: Printer) -> str:
    name = "DIRECT-SUM-GSM" if type(value) is Summand else "PUSHOUT-GSM"
    return f"<{name} {value.tag} {_part(value.generator, printer)}>"


@printed(Word)
def _word(value: Word, printer: Printer) -> str:
    letters = "".join(f"[{label} {_part(x, printer)}]" for label, x in value.parts)
    return f"<<{'Abar' if type(value) is BarWord else 'AlLp'}{letters}>>"


@printed(Loop)
def _loop(value: Loop, printer: Printer) -> str:
    def letter(mask: int, x: Generator, exponent: int) -> str:
        simplex = _degenerate(mask, x, printer) if mask else _part(x, printer)
        return f"[{simplex}]" if exponent == 1 else f"[{simplex}\\{exponent}]"

    return f"<<Loop{''.join(letter(*parts) for parts in value.parts)}>>"


@printed(ClassifyingSimplex)
def _classifying(value: ClassifyingSimplex, printer: Printer) -> str:
    entries = "".join(f"<{_degenerate(mask, x, printer)}>" for mask, x in value.parts)
    return f"<<GBar{entries}>>"


def _in_message(value: Any) -> str:
    if type(value) is dict:
        return " ".join(f"<{k} * {_in_message(x)}>" for x, k in islice(value.items(), 8))
    return brief(thaw(tuple(value) if type(value) is list else value))


Session.notation = _in_message


accepts(Tensor, "a tensor (tnpr)")

accepts(ClassifyingSimplex, "a simplex of a classifying space (gbar)")

accepts(ProductSimplex, "a simplex of a product (crpr)")
