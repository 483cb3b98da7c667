"""Bar and cobar: the two constructions and their words."""

from functools import partial
from typing import Any

from kenzopy.algebra.bar import BarWord, bar_construction, bar_equivalence
from kenzopy.algebra.cobar import CobarWord, cobar_construction, cobar_equivalence
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Equivalence
from kenzopy.algebra.words import Word

from ...bridge.catalogue import made
from ...bridge.declare import Printer, command, lisp_type, printed
from ...bridge.generators import records
from ...bridge.notation import generator_text


@command("abar")
def bar_word(*letters: Any) -> BarWord:
    """A bar word, from labels and generators in turn. A label is the generator's degree plus 1.

    > (abar 2 'a 3 'b)
    <<Abar[2 A][3 B]>>
    """
    return BarWord(*records("ABAR", letters, "ix"))


@command("allp")
def cobar_word(*letters: Any) -> CobarWord:
    """A cobar word, from labels and generators in turn. A label is the generator's degree minus 1.

    > (allp 1 'a 2 'b)
    <<AlLp[1 A][2 B]>>
    """
    return CobarWord(*records("ALLP", letters, "ix"))


@command("bar")
def make_bar(object: ChainComplex | Equivalence) -> Any:
    """The bar construction of a connected algebra, or of an equivalence that starts from one.

    > (homology (bar (k-z2 1)) 4)
    Homology in dimension 4 :
    Component Z/4Z
    """
    if isinstance(object, ChainComplex):
        return made("bar", bar_construction, object)
    return made("bar", partial(bar_equivalence, mirrored=True), object)


@command("cobar")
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


lisp_type("abar", BarWord)
lisp_type("allp", CobarWord)


@printed(Word)
def _word_form(value: Word, printer: Printer) -> str:
    letters = "".join(f"[{label} {generator_text(x, printer)}]" for label, x in value.parts)
    return f"<<{'Abar' if type(value) is BarWord else 'AlLp'}{letters}>>"
