"""Algebras and coalgebras, and their bar and cobar constructions."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kenzopy.algebra.bar import BarWord, bar_construction, bar_equivalence, bar_horizontal
from kenzopy.algebra.chains import Generator
from kenzopy.algebra.cobar import CobarWord, cobar_construction, cobar_equivalence, cobar_horizontal
from kenzopy.algebra.complexes import FROM_ZERO, ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.tensors import tensor_complexes
from kenzopy.algebra.words import Word, words, words_equivalence, words_morphism, words_reduction

from ..bridge.callbacks import (
    LOCALLY_EFFECTIVE,
    Map,
    ScriptBasis,
    ScriptMorphism,
    Strategy,
    ToChain,
    generator_function,
    itself_or_value,
)
from ..bridge.catalogue import built, made
from ..bridge.declare import Cons, LispError, brief, command, constant, items, wrong_type
from ..bridge.families import declare_reader, declare_test
from ..bridge.generators import Cell, Order, comparison, freeze, plain_key, thaw
from .combinations import Term
from .complexes import basis_function, script_complex
from .constructions import Structure

TOPIC = "bar and cobar"


def records(name: str, parts: tuple[Any, ...], shape: str) -> list[tuple[Any, ...]]:
    """Arguments, or one list of them, in groups whose fields are as in `shape`.

    There `x` is a generator, `i` an integer and `o` a degeneracy operator.
    """
    if len(parts) == 1 and (parts[0] is None or type(parts[0]) is Cons):
        parts = tuple(items(parts[0]))
    fields = list(zip(parts, shape * len(parts)))
    if len(parts) % len(shape) or any(
        kind != "x" and (type(part) is not int or (kind == "o" and part < 0))
        for part, kind in fields
    ):
        nouns = {"x": "a generator", "i": "an integer", "o": "a degeneracy operator"}
        wanted = ", ".join(nouns[kind] for kind in shape)
        raise LispError(f"{name} takes in turn {wanted}; not {brief(parts)}", "TYPE-ERROR")
    return list(zip(*[map(freeze, parts)] * len(shape)))


@command("abar", topic=TOPIC)
def bar_word(*letters: Any) -> BarWord:
    """A bar word, from labels and generators in turn. A label is the generator's degree plus 1.

    > (abar 2 'a 3 'b)
    <<Abar[2 A][3 B]>>
    """
    return BarWord(*records("ABAR", letters, "ix"))


@command("allp", topic=TOPIC)
def cobar_word(*letters: Any) -> CobarWord:
    """A cobar word, from labels and generators in turn. A label is the generator's degree minus 1.

    > (allp 1 'a 2 'b)
    <<AlLp[1 A][2 B]>>
    """
    return CobarWord(*records("ALLP", letters, "ix"))


@command("aprd", topic=TOPIC, aliases=["aprd1"])
def product(algebra: ChainComplex, *argument: Any) -> Any:
    """The product of ALGEBRA, or its value on tensors as by `?`.

    > (cmbn-list (aprd (k-z 1) 2 (tnpr 1 '(4) 1 '(7))))
    ((1 4 7) (-1 7 4))
    """
    if algebra.product is None:
        raise wrong_type(algebra, "an algebra")
    return itself_or_value(algebra.product, argument)


@command("change-chcm-to-algb", topic=TOPIC)
def make_algebra(
    complex: ChainComplex, *, intr_aprd: ToChain, aprd_strt: Strategy, orgn: Any = None
) -> ChainComplex:
    """Give COMPLEX a product, which INTR-APRD computes on its tensor square as for `build-mrph`.

    > (change-chcm-to-algb (z-chcm) :aprd-strt :gnrt :intr-aprd (lambda (n x) (cmbn 0 1 :z-gnrt)))
    [K1 Algebra]
    """
    square = tensor_complexes(complex, complex)
    complex.product = ScriptMorphism(square, complex, 0, intr_aprd, aprd_strt)
    return complex


@command("change-chcm-to-clgb", topic=TOPIC)
def make_coalgebra(
    complex: ChainComplex, *, intr_cprd: ToChain, cprd_strt: Strategy, orgn: Any = None
) -> ChainComplex:
    """Give COMPLEX a coproduct, which INTR-CPRD computes as for `build-mrph`.

    > (change-chcm-to-clgb (z-chcm) :cprd-strt :gnrt
                           :intr-cprd (lambda (n x) (cmbn 0 1 (tnpr 0 x 0 x))))
    [K1 Coalgebra]
    """
    square = tensor_complexes(complex, complex)
    complex.diagonal = ScriptMorphism(complex, square, 0, intr_cprd, cprd_strt)
    return complex


@command("build-algb", topic=TOPIC)
def build_algebra(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    intr_aprd: ToChain,
    aprd_strt: Strategy,
    orgn: Any = None,
) -> ChainComplex:
    """An algebra: `build-chcm`, with DFFR-STRT for its STRT, and then `change-chcm-to-algb`.

    > (def exterior (build-algb
        :basis (lambda (n) (when (<= 0 n 1) (list n))) :bsgn 0
        :intr-dffr #'zero-intr-dffr :dffr-strt :cmbn :aprd-strt :gnrt
        :intr-aprd (lambda (n x) (if (< n 2) (cmbn n 1 n) (zero-cmbn n)))))
    > (homology (bar exterior) 4)
    Homology in dimension 4 :
    Component Z
    """

    def build() -> ChainComplex:
        complex = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn)
        return make_algebra(complex, intr_aprd=intr_aprd, aprd_strt=aprd_strt)

    return built("algb", orgn, build)


@command("build-clgb", topic=TOPIC)
def build_coalgebra(
    *,
    cmpr: Order = plain_key,
    basis: ScriptBasis = None,
    bsgn: Cell = (),
    intr_dffr: ToChain,
    dffr_strt: Strategy,
    intr_cprd: ToChain,
    cprd_strt: Strategy,
    orgn: Any = None,
) -> ChainComplex:
    """A coalgebra: `build-chcm`, with DFFR-STRT for its STRT, and then `change-chcm-to-clgb`.

    > (def sphere (build-clgb
        :basis (lambda (n) (case n (0 '(:s-bsgn)) (3 '(top)))) :bsgn :s-bsgn
        :intr-dffr #'zero-intr-dffr :dffr-strt :cmbn
        :intr-cprd #'suspension-intr-cprd :cprd-strt :cmbn))
    > (homology (cobar sphere) 4)
    Homology in dimension 4 :
    Component Z
    """

    def build() -> ChainComplex:
        complex = script_complex(cmpr, basis, bsgn, intr_dffr, dffr_strt, orgn)
        return make_coalgebra(complex, intr_cprd=intr_cprd, cprd_strt=cprd_strt)

    return built("clgb", orgn, build)


@command("bar", topic=TOPIC)
def make_bar(object: ChainComplex | Equivalence) -> Any:
    """The bar construction of a connected algebra, or of an equivalence that starts from one.

    > (homology (bar (k-z2 1)) 4)
    Homology in dimension 4 :
    Component Z/4Z
    """
    if isinstance(object, ChainComplex):
        return made("bar", bar_construction, object)
    return made("bar", partial(bar_equivalence, mirrored=True), object)


@command("cobar", topic=TOPIC)
def make_cobar(object: ChainComplex | Equivalence) -> Any:
    """The cobar construction of a 1-reduced coalgebra, or of an equivalence that starts from one.

    > (basis (cobar (sphere 3)) 4)
    (<<AlLp[2 S3][2 S3]>>)
    """
    return made(
        "cobar",
        cobar_construction if isinstance(object, ChainComplex) else cobar_equivalence,
        object,
    )


@command("bar-hrzn-dffr", topic=TOPIC)
def bar_perturbation(algebra: ChainComplex) -> Morphism:
    """The horizontal differential of the bar construction, which multiplies neighbours.

    > (cmbn-list (? (bar-hrzn-dffr (k-z2 1)) 6 (abar 3 2 3 2)))
    ((-2 . <<Abar[5 4]>>))
    """
    return made("bar-hrzn-dffr", bar_horizontal, algebra)


@command("cobar-hrzn-dffr", topic=TOPIC)
def cobar_perturbation(coalgebra: ChainComplex) -> Morphism:
    """The horizontal differential of the cobar construction, which splits a letter.

    > (cmbn-list (? (cobar-hrzn-dffr (deltab2)) 3 (allp 3 31)))
    ((-1 . <<AlLp[1 7][1 28]>>))
    """
    return made("cobar-hrzn-dffr", cobar_horizontal, coalgebra)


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
        declare_reader(name, takes, function, text, TOPIC)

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
        lambda word: [Cons(label, thaw(letter)) for label, letter in word.parts],
        f"""The letters of a {title} word, each a pair (label . generator).

    > ({maker}-list ({maker} 2 'a 3 'b))
    ((2 . A) (3 . B))""",
    )

    def make(*, list: list[Term]) -> Word:
        return kind(*((letter.car, freeze(letter.cdr)) for letter in list))

    make.__doc__ = f"""The {title} word with a LIST of letters, each a pair (label . generator).

    > (make-{maker} :list '((2 . a)))
    <<{shown}[2 A]>>"""
    command(f"make-{maker}", topic=TOPIC)(make)
    declare_test(f"{maker}-p", kind, f"a {title} word", f"({maker} 2 'a)", TOPIC)
    text = f"The empty {title} word.\n\n> +null-{maker}+\n<<{shown}>>"
    constant(f"+null-{maker}+", kind(), text, topic=TOPIC)


def _end(kind: type[Word], structure: Morphism) -> ChainComplex:
    """The algebra of a product, or the coalgebra of a coproduct."""
    return structure.target if kind is BarWord else structure.source


_declare_words(BarWord, "abar", "product", bar_horizontal)
_declare_words(CobarWord, "allp", "diagonal", cobar_horizontal)
