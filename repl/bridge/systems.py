"""Complexes that are filtered over a poset, as Kenzo's modules have them, and their terms."""

from collections.abc import Sequence
from typing import Annotated, Any

from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.copies import moved
from kenzopy.algebra.reductions import Equivalence
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.persistence.multifiltrations import Entries, Multifiltration
from kenzopy.persistence.posets import Poset

from .catalogue import numbered
from .declare import MISSING, Conversion, princ_text
from .generators import freeze, thaw
from .groups import print_group


class GeneralizedFiltered(ChainComplex):
    """A new complex with the cells and the effective homology of `plain`, and its `system`."""

    def __init__(self, plain: ChainComplex, poset: Poset, entries: Entries) -> None:
        super().__init__(
            plain.boundary,
            plain.basis if plain.is_effective else None,
            degrees=plain.extent,
            base_point=plain.base_point,
            sort_key=plain.sort_key,
            name=plain.name,
            trusted=True,
        )
        self.trusted, self.plain, self.entries = plain.trusted, plain, entries
        self.system = Multifiltration(self, entries, poset)

    def _has(self, degree: int, cell: Generator) -> bool:
        return self.plain.has_cell(degree, cell)

    def _find_effective_homology(self) -> Equivalence:
        return moved(self.plain.effective_homology, self)


numbered(
    GeneralizedFiltered, "generalized-filtered-chain-complex", "Generalized-Filtered-Chain-Complex"
)
numbered(Multifiltration, "spectral-system", "Spectral-System")
numbered(Poset, "partially-ordered-set", "Partially-Ordered-Set")


def _system(value: Any) -> Any:
    if isinstance(value, GeneralizedFiltered):
        return value.system
    return value if isinstance(value, Multifiltration) else MISSING


System = Annotated[Multifiltration, Conversion("a complex that is filtered over a poset", _system)]
Index = Annotated[Any, Conversion("an index", freeze)]


def print_indexed(title: str, indices: Sequence[Any], degree: int, group: AbelianGroup) -> None:
    """Print a group under a heading such as `title[(0 0),(1 1)]_{1}`."""
    print_group(f"{title}[{','.join(princ_text(thaw(x)) for x in indices)}]_{{{degree}}}", group)


TERM = "Generalized spectral sequence S"
