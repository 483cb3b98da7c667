"""Generators outside the basis. Kenzo applies its formulas to them, and its manual does so too."""

from types import TracebackType
from weakref import WeakSet

from kenzopy import progress
from kenzopy.algebra.complexes import EXCUSE, ChainComplex
from kenzopy.simplicial.tuples import SimplicialComplex

from .declare import session
from .generators import Expecting
from .startup import in_kenzo_dialect


class _Noted(WeakSet[ChainComplex]):
    """The complexes for which a stranger has had its note."""


def _is_kenzos(complex: ChainComplex) -> bool:
    """Kenzo has no pictures and no simplicial complexes, so no script of its own needs them."""
    if isinstance(complex, SimplicialComplex) or ".images." in type(complex).__module__:
        return False
    return all(map(_is_kenzos, complex.lineage.inputs))


def _excuse(complex: ChainComplex, complaint: str) -> bool:
    is_for_kenzo = in_kenzo_dialect() or session().has_kenzo_start_up
    if not (is_for_kenzo and _is_kenzos(complex)):
        return False
    if complex not in (noted := session().state(_Noted)):
        noted.add(complex)
        progress.notice(f"note: {complaint}. As in Kenzo, the formula is tried all the same.")
    return True


class Trying(Expecting):
    """A block that applies a formula. In a Kenzo script, a generator need not be in the basis."""

    __slots__ = ("_before",)

    def __enter__(self) -> None:
        self._before = EXCUSE.set(_excuse)

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        EXCUSE.reset(self._before)
        super().__exit__(kind, error, trace)
