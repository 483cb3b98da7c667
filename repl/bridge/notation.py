"""Kenzo's printed forms of combinations and simplices, of which the other forms are made."""

from itertools import islice
from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.simplicial.degeneracies import Simplex, bits

from .declare import Cons, Printer, brief, items, lisp_type, printed, session
from .generators import Combination, thaw

lisp_type("cmbn", Combination)
lisp_type("absm", Simplex)


class Shown:
    """The combination behind each printed text, for as long as a replay wants to know."""

    combinations: dict[str, Combination] | None = None


def generator_text(generator: Generator, printer: Printer) -> str:
    return printer.princ(thaw(generator))


def _operator(mask: int) -> str:
    return "-".join(map(str, reversed(bits(mask)))) or "-"


def simplex_text(mask: int, core: Generator, printer: Printer) -> str:
    return f"{_operator(mask)} {generator_text(core, printer)}"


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
    text = "\n".join(["", f"{'-' * 70}{{CMBN {value.degree}}}", *lines, "-" * 78, ""])
    if (shown := session().state(Shown).combinations) is not None:
        shown[text] = value
    return text


@printed(Simplex)
def _simplex(value: Simplex, printer: Printer) -> str:
    return f"<AbSm {simplex_text(*value, printer)}>"


def in_message(value: Any) -> str:
    if type(value) is dict:
        return " ".join(f"<{k} * {in_message(x)}>" for x, k in islice(value.items(), 8))
    return brief(thaw(tuple(value) if type(value) is list else value))
