"""Cells of cones: the generators and combinations of cones and bicones."""

from kenzopy.algebra.bicones import BiconeCell
from kenzopy.algebra.chains import Chain
from kenzopy.algebra.cones import ConeCell
from kenzopy.algebra.sums import Tagged

from ...bridge.declare import (
    LispError,
    Printer,
    Values,
    command,
    lisp_type,
    printed,
    symbol,
    wrong_type,
)
from ...bridge.families import declare_reader
from ...bridge.generators import Cell, Combination, in_given_order, thaw
from ...bridge.notation import generator_text


def _declare_tag(name: str, kind: type[Tagged], tag: int, noun: str, shown: str) -> None:
    text = f"The generator of {noun}.\n\n> ({name} 'a)\n{shown}"
    declare_reader(name, Cell, lambda generator: kind(tag, generator), text)


_declare_tag("con0", ConeCell, 0, "a cone that comes from the target", "<CONE 0 A>")
_declare_tag("con1", ConeCell, 1, "a cone that comes from the source", "<CONE 1 A>")
_declare_tag("bcnb", BiconeCell, 0, "a bicone that comes from the first top", "<BcnB A>")
_declare_tag("bcnc", BiconeCell, 1, "a bicone that comes from the bottom", "<BcnC A>")
_declare_tag("bcnd", BiconeCell, 2, "a bicone that comes from the second top", "<BcnD A>")


declare_reader(
    "conx",
    ConeCell,
    lambda x: x.tag,
    "0 for a `con0`, 1 for a `con1`.\n\n> (conx (con1 'a))\n1",
)
declare_reader(
    "bcnx",
    BiconeCell,
    lambda x: symbol(f":bcn{'bcd'[x.tag]}"),
    "The part of a bicone that a generator is in.\n\n> (bcnx (bcnc 'a))\n:BCNC",
)
declare_reader(
    "icon",
    ConeCell | BiconeCell,
    lambda x: thaw(x.generator),
    "What a generator of a cone or a bicone comes from.\n\n> (icon (con1 'a))\nA",
    "ibicn",
)


def _split(chain: Chain, kind: type[Tagged], shifts: list[int]) -> list[Combination]:
    for generator in chain:
        if type(generator) is not kind:
            noun = "cone" if kind is ConeCell else "bicone"
            raise wrong_type(thaw(generator), f"a generator of a {noun}")
    return [
        in_given_order(
            Chain(chain.degree + shift, {x.generator: k for x, k in chain.items() if x.tag == tag})
        )
        for tag, shift in enumerate(shifts)
    ]


@command("cone-cmbn-split")
def split_cone(combination: Chain) -> Values:
    """The parts of a combination of a cone in the target and in the source, as two values.

    > (cmbn-list (cone-cmbn-split (cmbn 2 5 (con0 'a) 7 (con1 'b))))
    ((5 . A))
    """
    return Values(*_split(combination, ConeCell, [0, -1]))


@command("make-bicn-cmbn")
def join_bicone(b: Chain, c: Chain, d: Chain) -> Combination:
    """The combination of a bicone with these three parts. C is one degree above B and D.

    > (cmbn-list (make-bicn-cmbn (cmbn 0 1 'b) (cmbn 1 2 'c) (cmbn 0 3 'd)))
    ((1 . <BcnB B>) (2 . <BcnC C>) (3 . <BcnD D>))
    """
    if not b.degree == c.degree - 1 == d.degree:
        raise LispError(
            f"the parts need the degrees n, n + 1 and n, not {b.degree}, {c.degree} and {d.degree}"
        )
    terms = [(BiconeCell(tag, x), k) for tag, part in enumerate((b, c, d)) for x, k in part.items()]
    return in_given_order(Chain(b.degree, terms))


@command("dispatch-bicn-cmbn")
def split_bicone(combination: Chain) -> Values:
    """The three parts of a combination of a bicone, as three values.

    > (cmbn-list (nth-value 2 (dispatch-bicn-cmbn (cmbn 0 1 (bcnb 'x) 2 (bcnd 'y)))))
    ((2 . Y))
    """
    return Values(*_split(combination, BiconeCell, [0, 1, 0]))


def _declare_bicone_part(tag: int) -> None:
    letter = "bcd"[tag]
    text = f"""The part {letter.upper()} of a combination of a bicone.

    > (cmbn-list (bicn-cmbn-cmbn{letter} (cmbn 0 5 (bcn{letter} 'x))))
    ((5 . X))
    """
    name = f"bicn-cmbn-cmbn{letter}"
    declare_reader(name, Chain, lambda chain: split_bicone(chain).all[tag], text)


# This declares "bicn-cmbn-cmbnb", "bicn-cmbn-cmbnc", "bicn-cmbn-cmbnd".
for _tag in range(3):
    _declare_bicone_part(_tag)


lisp_type("cone", ConeCell)
lisp_type("bicn", BiconeCell)


@printed(ConeCell)
def _cone_form(value: ConeCell, printer: Printer) -> str:
    tags = []
    while type(value) is ConeCell:
        tags.append(str(value.tag))
        value = value.generator
    return f"<CONE {'-'.join(tags)} {generator_text(value, printer)}>"


@printed(BiconeCell)
def _bicone_form(value: BiconeCell, printer: Printer) -> str:
    return f"<Bcn{'BCD'[value.tag]} {generator_text(value.generator, printer)}>"
