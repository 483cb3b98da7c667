"""Generators outside the basis. Kenzo applies its formulas to them, and its manual does so too."""

from types import TracebackType
from weakref import WeakSet

from kenzopy import progress
from kenzopy.algebra.complexes import EXCUSE, ChainComplex

from .declare import session
from .generators import Expecting
from .settings import in_kenzo_dialect


class _Noted(WeakSet[ChainComplex]):
    """The complexes for which a stranger has had its note."""


def _is_kenzos(complex: ChainComplex) -> bool:
    """Kenzo has no pictures and no simplicial complexes, so no script of its own needs them."""
    from kenzopy.simplicial.complexes.tuples import SimplicialComplex

    if isinstance(complex, SimplicialComplex) or ".images." in type(complex).__module__:
        return False
    return all(map(_is_kenzos, complex.lineage.inputs))


class Trying(Expecting):
    """A block that applies a formula. In a Kenzo script, a generator need not be in the basis."""

    __slots__ = ("_before", "_complaints")

    def _excuse(self, complex: ChainComplex, complaint: str) -> bool:
        self._complaints.setdefault(complex, complaint)
        return (in_kenzo_dialect() or session().has_kenzo_start_up) and _is_kenzos(complex)

    def __enter__(self) -> None:
        self._complaints: dict[ChainComplex, str] = {}
        self._before = EXCUSE.set(self._excuse)

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        EXCUSE.reset(self._before)
        super().__exit__(kind, error, trace)
        for complex, complaint in self._complaints.items() if error is None else ():
            if complex not in (noted := session().state(_Noted)):
                noted.add(complex)
                progress.notice(f"note: {complaint}; as in Kenzo, the formula was applied to it")
