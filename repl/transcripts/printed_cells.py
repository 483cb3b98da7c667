"""From the printed terms of a combination back to a chain of a known complex."""

import re
from collections.abc import Iterable
from contextlib import suppress

from kenzopy.algebra.chains import Chain, Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.errors import InputError
from kenzopy.simplicial.degeneracies import AnySimplex, mask_of
from kenzopy.simplicial.products import ProductSimplex
from kenzopy.spaces.classifying import ClassifyingSimplex
from kenzopy.spaces.loops import Loop

from ..bridge.generators import MAX_DIMENSION, thaw
from ..lisp.text.printer import princ_text
from .agreement import tidy

_TERM = re.compile(r"<(-?\d{1,4000}) \* ?(.*)>", re.S)
_TOKEN = re.compile(r"<<Loop|<<GBar|<CrPr|[()<>\[\]\\]|[^\s()<>\[\]\\]+")
_OPERATOR = re.compile(r"-|\d{1,6}(?:-\d{1,6})*")
_KEYWORDS = {"S-BSGN", "Z-GNRT"}  # they print with no colon


class _Simplices:
    """A reader of the simplices of products, loop spaces and classifying spaces, which nest."""

    def __init__(self, text: str) -> None:
        self._waiting = _TOKEN.findall(text)[::-1]

    def _next(self) -> str:
        if not self._waiting:
            raise InputError("the simplex is not complete")
        return str(self._waiting.pop())

    def _take(self, token: str) -> bool:
        return self._waiting[-1:] == [token] and bool(self._waiting.pop())

    def _close(self, *tokens: str) -> None:
        if not all(map(self._take, tokens)):
            raise InputError("the simplex is not closed")

    def _abstract(self) -> AnySimplex:
        word = self._next()
        indices = [int(i) for i in word.split("-") if i] if _OPERATOR.fullmatch(word) else None
        if indices is None or max(indices, default=0) > MAX_DIMENSION:
            raise InputError("the simplex has no degeneracy operator")
        return mask_of(indices), self._simplex()

    def _letter(self) -> tuple[int, Generator, Generator]:
        *_, following, first = ["", "", *self._waiting[-2:]]
        has_operator = _OPERATOR.fullmatch(first) and following not in ("]", "\\")
        mask, x = self._abstract() if has_operator else (0, self._simplex())
        exponent = self._simplex() if self._take("\\") else 1
        self._close("]")
        return mask, x, exponent

    def _simplex(self) -> Generator:
        token, parts = self._next(), list[Generator]()
        if token == "<CrPr":
            parts += *self._abstract(), *self._abstract()
            self._close(">")
            return ProductSimplex(*parts)
        if token == "<<Loop":
            while self._take("["):
                parts.append(self._letter())
            self._close(">", ">")
            return Loop(*parts)
        if token == "<<GBar":
            while self._take("<"):
                parts.append(self._abstract())
                self._close(">")
            self._close(">", ">")
            return ClassifyingSimplex(*parts)
        if token == "(":
            while not self._take(")"):
                parts.append(self._simplex())
            return tuple(parts)
        if re.fullmatch(r"-?\d{1,4000}", token):
            return int(token)
        return () if token == "NIL" else f":{token}" if token in _KEYWORDS else token

    def read(self) -> Generator:
        simplex = self._simplex()
        if self._waiting:
            raise InputError("there is more than a simplex")
        return simplex


def _by_text(cells: Iterable[Generator]) -> dict[str, Generator]:
    return {tidy(princ_text(thaw(cell))): cell for cell in cells}


def chain_of(
    terms: Iterable[str], complex: ChainComplex, degree: int, likely: Iterable[Generator]
) -> Chain:
    """The chain with these printed terms. Tensors print no degrees, so they are looked up."""
    known, found = _by_text(likely), []
    may_list = complex.is_effective

    def cell_of(text: str) -> Generator:
        nonlocal may_list
        if text not in known:
            with suppress(InputError):
                if complex.has_cell(degree, cell := _Simplices(text).read()):
                    return cell
            if may_list:
                may_list = False
                known.update(_by_text(complex.basis(degree)))
        if text not in known:
            raise InputError(f"{text} is not a generator of {complex}")
        return known[text]

    for term in terms:
        if (parts := _TERM.fullmatch(term)) is None:
            raise InputError(f"{term} is not a term")
        found.append((cell_of(parts[2]), int(parts[1])))
    return Chain(degree, found)
