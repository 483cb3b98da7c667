"""Complexes made from others: tensor products, cones, bicones, sums and suspensions."""

from typing import Any

from kenzopy.algebra.bicones import BiconeCell, bicone
from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.cones import ConeCell, attach_generator, cone
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.sums import Tagged, direct_sum
from kenzopy.algebra.suspensions import POLE, map_equivalence, map_reduction, shift, shift_morphism
from kenzopy.algebra.tensors import Tensor, tensor_product
from kenzopy.simplicial.gluing import suspension

from ..bridge.catalogue import made
from ..bridge.declare import (
    Cons,
    LispError,
    Natural,
    Values,
    accepts,
    command,
    make_list,
    symbol,
    wrong_type,
)
from ..bridge.families import declare_reader, declare_test, declare_with
from ..bridge.generators import (
    Cell,
    Combination,
    Degree,
    Expecting,
    combination,
    freeze,
    require_generators,
    thaw,
)

TOPIC = "constructions"

Structure = ChainComplex | Morphism | Reduction | Equivalence

accepts(Tensor, "a tensor (tnpr)")


@command("tnpr", topic=TOPIC)
def tensor(degree1: int, generator1: Cell, degree2: int, generator2: Cell) -> Tensor:
    """The tensor product of two generators, each after its degree.

    > (tnpr 1 'a 2 'b)
    <TnPr A B>
    """
    return Tensor(degree1, generator1, degree2, generator2)


@command("make-tnpr", topic=TOPIC)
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
    declare_reader(_name, Tensor, lambda x, place=_place: thaw(x[place]), _text, TOPIC)  # type: ignore[misc]
declare_test("tnpr-p", Tensor, "a tensor", "(tnpr 1 'a 2 'b)", TOPIC)
declare_with(
    "with-tnpr",
    ["degr1", "gnrt1", "degr2", "gnrt2"],
    """Run BODY with four VARIABLES bound to the parts of a tensor, in the order of `tnpr`.

    > (with-tnpr (p x q y) (tnpr 1 'a 2 'b) (list (+ p q) x y))
    (3 A B)
    """,
    TOPIC,
)


def _in_given_order(chain: Chain) -> Combination:
    return Combination(chain.degree, make_list([Cons(k, thaw(x)) for x, k in chain.items()]))


@command("2cmbn-tnpr", topic=TOPIC)
def tensor_of_chains(first: Chain, second: Chain) -> Combination:
    """The tensor product of two combinations.

    > (cmbn-list (2cmbn-tnpr (cmbn 1 2 'a) (cmbn 0 3 'x 1 'y)))
    ((6 . <TnPr A X>) (2 . <TnPr A Y>))
    """
    return _in_given_order(tensor_product(first, second))


@command("tnsr-prdc", topic=TOPIC)
def tensor_of_structures(first: Structure, second: Structure) -> Any:
    """The tensor product of two complexes, morphisms, reductions or equivalences.

    > (homology (tnsr-prdc (moore 2 1) (moore 2 1)) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """
    return made("tnsr-prdc", tensor_product, first, second)


def _declare_tag(name: str, kind: type[Tagged], tag: int, noun: str, shown: str) -> None:
    text = f"The generator of {noun}.\n\n> ({name} 'a)\n{shown}"
    declare_reader(name, Cell, lambda generator: kind(tag, generator), text, TOPIC)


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
    TOPIC,
)
declare_reader(
    "bcnx",
    BiconeCell,
    lambda x: symbol(f":bcn{'bcd'[x.tag]}"),
    "The part of a bicone that a generator is in.\n\n> (bcnx (bcnc 'a))\n:BCNC",
    TOPIC,
)
declare_reader(
    "icon",
    ConeCell | BiconeCell,
    lambda x: thaw(x.generator),
    "What a generator of a cone or a bicone comes from.\n\n> (icon (con1 'a))\nA",
    TOPIC,
    "ibicn",
)


def _split(chain: Chain, kind: type[Tagged], shifts: list[int]) -> list[Combination]:
    for generator in chain:
        if type(generator) is not kind:
            noun = "cone" if kind is ConeCell else "bicone"
            raise wrong_type(thaw(generator), f"a generator of a {noun}")
    return [
        _in_given_order(
            Chain(chain.degree + shift, {x.generator: k for x, k in chain.items() if x.tag == tag})
        )
        for tag, shift in enumerate(shifts)
    ]


@command("cone", topic=TOPIC)
def mapping_cone(morphism: Morphism) -> ChainComplex:
    """The cone of a chain map. Degree n holds the target's degree n and the source's degree n - 1.

    > (homology (cone (n-mrph 3 (idnt-mrph (sphere 2)))) 2)
    Homology in dimension 2 :
    Component Z/3Z
    """
    return made("cone", cone, morphism)


@command("cone2", topic=TOPIC)
def lowered_cone(morphism: Morphism) -> ChainComplex:
    """The cone of a chain map, one degree lower.

    > (homology (cone2 (n-mrph 3 (idnt-mrph (sphere 2)))) 1)
    Homology in dimension 1 :
    Component Z/3Z
    """
    return made("cone2", lambda morphism: cone(morphism, -1), morphism)


@command("cone-cmbn-split", topic=TOPIC)
def split_cone(combination: Chain) -> Values:
    """The parts of a combination of a cone in the target and in the source, as two values.

    > (cmbn-list (cone-cmbn-split (cmbn 2 5 (con0 'a) 7 (con1 'b))))
    ((5 . A))
    """
    return Values(*_split(combination, ConeCell, [0, -1]))


@command("bicone", topic=TOPIC)
def make_bicone(first: Reduction, second: Reduction) -> ChainComplex:
    """The bicone of two reductions with one bottom.

    > (def same (trivial-rdct (sphere 2)))
    > (basis (bicone same same) 1)
    (<BcnC S2>)
    """
    return made("bicone", bicone, first, second)


@command("make-bicn-cmbn", topic=TOPIC)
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
    return _in_given_order(Chain(b.degree, terms))


@command("dispatch-bicn-cmbn", topic=TOPIC)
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
    declare_reader(name, Chain, lambda chain: split_bicone(chain).all[tag], text, TOPIC)


for _tag in range(3):
    _declare_bicone_part(_tag)


@command("direct-sum", topic=TOPIC)
def sum_of(first: ChainComplex, second: ChainComplex) -> ChainComplex:
    """The direct sum of two complexes.

    > (basis (direct-sum (sphere 2) (moore 2 2)) 2)
    (<DIRECT-SUM-GSM 0 S2> <DIRECT-SUM-GSM 1 M2>)
    """
    return made("direct-sum", direct_sum, first, second)


@command("suspension", topic=TOPIC)
def suspend(object: Structure, times: Natural = 1) -> Any:
    """The reduced suspension of a space, a complex, a morphism, a reduction or an equivalence.

    Generators keep their names and rise one degree, but for the base point. The new one is :S-BSGN.

    > (homology (suspension (moore 2 1) 2) 3)
    Homology in dimension 3 :
    Component Z/2Z
    """
    suspension(object, times)  # refuses too many at once
    for _ in range(times):
        object = made("suspension", suspension, object)
    return object


@command("suspension2", topic=TOPIC)
def shifted(object: Structure) -> Any:
    """OBJECT one degree higher, base point and all. Maps of odd degree change their sign.

    > (homology (suspension2 (sphere 2)) 1)
    Homology in dimension 1 :
    Component Z
    """

    def raised(morphism: Morphism) -> Morphism:
        return shift_morphism(morphism, signed=True)

    def build(object: Structure) -> Structure:
        if isinstance(object, ChainComplex):
            return shift(object, signed=True)
        if isinstance(object, Reduction):
            return map_reduction(raised, object)
        return raised(object) if isinstance(object, Morphism) else map_equivalence(raised, object)

    return made("suspension2", build, object)


@command("suspension-intr-cprd", topic=TOPIC)
def suspension_diagonal(combination: Chain) -> Combination:
    """The diagonal of a suspension on a combination: every generator is primitive.

    > (cmbn-list (suspension-intr-cprd (cmbn 3 2 'a)))
    ((2 . <TnPr S-BSGN A>) (2 . <TnPr A S-BSGN>))
    """
    n, pole = combination.degree, Chain(0, {POLE: 1})
    total = tensor_product(pole, combination)
    return _in_given_order(total + tensor_product(combination, pole) if n else total)


@command("chcm-disk-pasting", topic=TOPIC)
def attach(complex: ChainComplex, degree: Degree, name: Any, boundary: Combination) -> ChainComplex:
    """COMPLEX with one more generator NAME in DEGREE, whose BOUNDARY is a cycle.

    > (homology (chcm-disk-pasting (sphere 2) 3 'cap (cmbn 2 5 's2)) 2)
    Homology in dimension 2 :
    Component Z/5Z
    """
    if boundary.degree != degree - 1:
        raise LispError(f"the boundary must have degree {degree - 1}, not {boundary.degree}")
    cycle = Chain(boundary.degree, boundary.pairs())
    require_generators(complex, cycle)

    def build(*origin: Any) -> ChainComplex:
        with Expecting(cycle, complex, cycle.degree):
            return attach_generator(complex, freeze(name), cycle)

    return made(
        "chcm-disk-pasting",
        build,
        complex,
        degree,
        name,
        combination(cycle),
    )
