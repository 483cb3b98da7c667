"""Words: the steps of the bar and cobar constructions."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kenzopy.algebra.bar import BarWord, bar_horizontal
from kenzopy.algebra.chains import Chain, Generator
from kenzopy.algebra.cobar import CobarWord, cobar_horizontal
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.degrees import FROM_ZERO
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.suspensions import POLE
from kenzopy.algebra.tensors import tensor_product
from kenzopy.algebra.words import Word, words, words_equivalence, words_morphism, words_reduction

from ...bridge.builders import basis_function
from ...bridge.callbacks import LOCALLY_EFFECTIVE, Map, ScriptBasis, generator_function
from ...bridge.catalogue import Structure, made
from ...bridge.declare import Cons, Natural, command, constant, variable
from ...bridge.families import declare_reader, declare_test
from ...bridge.generators import (
    Combination,
    Degree,
    Order,
    Term,
    comparison,
    freeze,
    in_given_order,
    thaw,
)
from ...bridge.stages import own_filtration


@command("suspension-intr-cprd")
def suspension_diagonal(combination: Chain) -> Combination:
    """The diagonal of a suspension on a combination: every generator is primitive.

    > (cmbn-list (suspension-intr-cprd (cmbn 3 2 'a)))
    ((2 . <TnPr S-BSGN A>) (2 . <TnPr A S-BSGN>))
    """
    n, pole = combination.degree, Chain(0, {POLE: 1})
    total = tensor_product(pole, combination)
    return in_given_order(total + tensor_product(combination, pole) if n else total)


@command("bar-hrzn-dffr")
def bar_perturbation(algebra: ChainComplex) -> Morphism:
    """The horizontal differential of the bar construction, which multiplies neighbours.

    > (cmbn-list (? (bar-hrzn-dffr (k-z2 1)) 6 (abar 3 2 3 2)))
    ((-2 . <<Abar[5 4]>>))
    """
    return made("bar-hrzn-dffr", bar_horizontal, algebra)


@command("cobar-hrzn-dffr")
def cobar_perturbation(coalgebra: ChainComplex) -> Morphism:
    """The horizontal differential of the cobar construction, which splits a letter.

    > (cmbn-list (? (cobar-hrzn-dffr (deltab2)) 3 (allp 3 31)))
    ((-1 . <<AlLp[1 7][1 28]>>))
    """
    return made("cobar-hrzn-dffr", cobar_horizontal, coalgebra)


@command("brgn", aliases=["cbgn"])
def letter(label: Degree, generator: Any) -> Cons:
    """A letter of a bar or a cobar word.

    > (make-abar :list (list (brgn 2 'a)))
    <<Abar[2 A]>>
    """
    return Cons(label, generator)


@command("apowr")
def loop_letter(dgop: Natural, simplex: Any, exponent: int) -> Cons:
    """A letter of a loop, as `loop-list` gives them.

    > (apowr 1 'a 2)
    (1 A . 2)
    """
    return Cons(dgop, Cons(simplex, exponent))


variable(
    "abar-flin",
    own_filtration("abar-flin", lambda degree, word: len(word.parts), BarWord),
    """The filtration of bar words by their length.

    > (funcall abar-flin 5 (abar 2 'a 3 'b))
    2
    """,
    gives_way=True,
)


def _vertical(kind: type[Word], object: Structure) -> Any:
    mirrored = kind is BarWord  # Kenzo's homotopies of bar and of cobar words differ in this
    if isinstance(object, ChainComplex):
        return words(kind, object)
    if isinstance(object, Reduction):
        return words_reduction(kind, object, mirrored)
    if isinstance(object, Equivalence):
        return words_equivalence(kind, object, mirrored)
    return words_morphism(kind, object)


def _declare_words(kind: type[Word], maker: str, structure: str, horizontal: Any) -> None:
    """The commands that bar and cobar words have in common."""
    title, label = kind.title, 2 + kind.shift
    shown = "Abar" if kind is BarWord else "AlLp"

    def declare(name: str, takes: Any, function: Callable[[Any], Any], text: str) -> None:
        declare_reader(name, takes, function, text)

    def over(**options: Any) -> ChainComplex:
        return words(kind, ChainComplex(options.pop("boundary", None), trusted=True, **options))

    def basis_of(basis: Any) -> Any:
        if basis is None:
            return LOCALLY_EFFECTIVE

        def letters(n: int) -> list[Generator]:
            return [()] if n == 0 else [] if n + kind.shift < 1 else basis(n)

        return basis_function(over(basis=letters, degrees=FROM_ZERO))

    def horizontal_of(morphism: Morphism) -> Any:
        alphabet = ChainComplex(None, sort_key=_end(kind, morphism).sort_key)
        setattr(alphabet, structure, morphism)
        return generator_function(horizontal(alphabet))

    declare(
        f"vrtc-{title}",
        Structure,
        lambda object: made(f"vrtc-{title}", partial(_vertical, kind), object),
        f"""The {title} construction with only its vertical differential, which acts on each letter.

    It applies to a complex, a morphism of degree 0, a reduction or an equivalence.

    > (basis (vrtc-{title} (sphere 2)) {label})
    (<<{shown}[{label} S2]>>)""",
    )
    declare(
        f"{title}-cmpr",
        Order,
        lambda order: comparison(over(sort_key=order).sort_key, f"a {title} construction"),
        f"""The comparison of {title} words, from that of their letters.

    > (funcall ({title}-cmpr #'s-cmpr) ({maker} 2 'a) ({maker} 2 'b))
    :LESS""",
    )
    declare(
        f"{title}-basis",
        ScriptBasis,
        basis_of,
        f"""The basis function of a {title} construction, from that of its letters.

    > (funcall ({title}-basis (basis (sphere 2))) {label})
    (<<{shown}[{label} S2]>>)""",
    )
    declare(
        f"{title}-intr-vrtc-dffr",
        Map,
        lambda d: generator_function(over(boundary=d.formula, sort_key=d.source.sort_key).d),
        f"""The vertical differential on {title} words as a function, from that of the letters.

    > (def vertical ({title}-intr-vrtc-dffr (dffr (moore 2 2))))
    > (cmbn-list (funcall vertical {label + 1} ({maker} {label + 1} 'n3)))
    ((-2 . <<{shown}[{label} M2]>>))""",
    )
    declare(
        f"{title}-intr-hrzn-dffr",
        Morphism,
        horizontal_of,
        f"""The horizontal differential on {title} words as a function, from the {structure}.

    > (def map ({"aprd" if kind is BarWord else "cprd"} (k-z2 2)))
    > (cmbn-zero-p (funcall ({title}-intr-hrzn-dffr map) 0 ({maker})))
    T""",
    )
    declare(
        f"{maker}-list",
        kind,
        lambda word: [Cons(label, thaw(x)) for label, x in word.parts],
        f"""The letters of a {title} word, each a pair (label . generator).

    > ({maker}-list ({maker} 2 'a 3 'b))
    ((2 . A) (3 . B))""",
    )

    def make(*, list: list[Term]) -> Word:
        return kind(*((each.car, freeze(each.cdr)) for each in list))

    make.__doc__ = f"""The {title} word with a LIST of letters, each a pair (label . generator).

    > (make-{maker} :list '((2 . a)))
    <<{shown}[2 A]>>"""
    command(f"make-{maker}")(make)
    declare_test(f"{maker}-p", kind, f"a {title} word", f"({maker} 2 'a)")
    text = f"The empty {title} word.\n\n> +null-{maker}+\n<<{shown}>>"
    constant(f"+null-{maker}+", kind(), text)


def _end(kind: type[Word], structure: Morphism) -> ChainComplex:
    """The algebra of a product, or the coalgebra of a coproduct."""
    return structure.target if kind is BarWord else structure.source


# This declares "vrtc-bar", "bar-cmpr", "bar-basis", "bar-intr-vrtc-dffr", "bar-intr-hrzn-dffr",
# "abar-list", "make-abar", "abar-p", "+null-abar+".
_declare_words(BarWord, "abar", "product", bar_horizontal)
# This declares "vrtc-cobar", "cobar-cmpr", "cobar-basis", "cobar-intr-vrtc-dffr",
# "cobar-intr-hrzn-dffr", "allp-list", "make-allp", "allp-p", "+null-allp+".
_declare_words(CobarWord, "allp", "diagonal", cobar_horizontal)
