"""The spectral sequence of a filtered complex.

It follows Romero, Rubio and Sergeraert (2006); see docs/references.md.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..algebra.complexes import ChainComplex
from ..arguments import typed
from ..errors import InputError
from ..lattices.groups import AbelianGroup
from ..markup import html_table, quickly
from ..recipes import Built
from .terms import Indices
from .transfer import FilteredModel

if TYPE_CHECKING:
    from ..algebra.filtrations import Stage

_DEGREES_SHOWN = 5  # of a complex that has no top degree


class SpectralSequence(Built):
    """The spectral sequence of a filtered complex.

    With Z^r_p the chains of F_p whose boundary lies in F_{p-r}, in degree p + q,

        E^r_{p,q} = (Z^r_p + F_{p-1}) / (d Z^{r-1}_{p+r-1} + F_{p-1}).

    Matrices of differentials depend on the choice of generators.

    >>> import kenzopy as kz
    >>> plane = kz.projective_space(1, 3).filtered(lambda n, x: n)
    >>> sequence = kz.SpectralSequence(plane)
    >>> sequence.group(1, 1, 0), sequence.group(2, 1, 0)
    (Z, Z/2)
    """

    _parts = ("complex",)

    @typed
    def __init__(self, complex: ChainComplex, *, model: FilteredModel | None = None) -> None:
        """`model`, if given, is the filtered complex that answers for all pages."""
        if model is None:
            complex.require_kept_filtration()
        if model is None and (complex.filtration is None or complex.filtration.descending):
            raise InputError(f"a spectral sequence needs an increasing filtration of {complex}")
        self.complex, self._fixed_model = complex, model

    def __repr__(self) -> str:
        return f"<spectral sequence of {self.complex}>"

    def _model(self, r: int) -> FilteredModel:
        if r < 0:
            raise InputError(f"pages are numbered from 0, not {r}")
        return self._fixed_model or self.complex.persistence.model(r, strict=True)

    def _stages(self, model: FilteredModel, degree: int) -> "dict[object, Stage]":
        stages = model.times[degree]
        if any(stage != int(stage) for stage in stages.values()):
            raise InputError("a spectral sequence needs integer stages")
        return stages

    def _term(self, r: int, p: int, q: int) -> tuple[Indices, int]:
        """The indices and the degree of E^r_{p,q} as a term S[z,s,p,b]."""
        for degree in range(p + q - 1, p + q + 1):
            self._stages(self._model(r), degree)
        return (p - r, p - 1, p, p + r - 1), p + q

    @typed
    def group(self, r: int, p: int, q: int) -> AbelianGroup:
        """E^r_{p,q}. Its generators are chains of Z^r_p."""
        return self._model(r).terms.group(*self._term(r, p, q))

    @typed
    def differential(self, r: int, p: int, q: int) -> list[list[int]]:
        """For each generator of E^r_{p,q}, the coordinates of its image in E^r_{p-r,q+r-1}."""
        count = len(self.group(r, p, q).orders)
        return [self.image(r, p, q, [int(i == j) for j in range(count)]) for i in range(count)]

    @typed
    def image(self, r: int, p: int, q: int, coordinates: Sequence[int]) -> list[int]:
        """The coordinates of d^r of the element of E^r_{p,q} with these coordinates."""
        terms = self._model(r).terms
        boundary = terms.boundary(*self._term(r, p, q), coordinates, f"E^{r}_{{{p},{q}}}")
        return terms.term(*self._term(r, p - r, q + r - 1)).coordinates([boundary])[0]

    @typed
    def convergence(self, degree: int) -> int:
        """The first page r ≥ 1 from which the groups of this total degree no longer change."""
        # A smaller complex may lack the cells of the early differentials.
        model = self._model(1 if self.complex.is_effective else 1 << 30)
        stages = [s for n in range(degree - 1, degree + 2) for s in self._stages(model, n).values()]
        columns = sorted(set(self._stages(model, degree).values()))
        for r in range(int(max(stages, default=0) - min(stages, default=0)), 0, -1):
            ends = [(p, degree - p) for p in columns] + [
                (p + r, degree + 1 - p - r) for p in columns
            ]
            if any(any(row) for p, q in ends for row in self.differential(r, p, q)):
                return r + 1
        return 1

    def shown_degree(self, max_degree: int | None) -> int:
        """The total degree up to which a page is listed: the given one, the top one, or 5."""
        if max_degree is not None:
            return max_degree
        known = self.complex.degrees
        return known.stop - 1 if known is not None and known.stop < 100 else _DEGREES_SHOWN

    @typed
    def page(self, r: int, max_degree: int | None = None) -> dict[tuple[int, int], AbelianGroup]:
        """The groups of page r that are not zero, by (p, q), up to a total degree.

        That is by default the top degree of the complex, or 5 if it has none.

        >>> import kenzopy as kz
        >>> SpectralSequence(kz.sphere(2).filtered(lambda n, x: n)).page(2)
        {(0, 0): Z, (2, 0): Z}
        """
        model = self._model(r)
        degrees = model.complex.degrees_up_to(self.shown_degree(max_degree), quietly=True)
        places = {(int(p), n - int(p)) for n in degrees for p in self._stages(model, n).values()}
        return {place: group for place in sorted(places) if (group := self.group(r, *place))}

    def _repr_html_(self) -> str | None:
        if not (groups := quickly(lambda: self.page(2))):
            return None
        ps, qs = (sorted(set(indices)) for indices in zip(*groups))
        top = self.shown_degree(None)
        rows = [
            [f"<b>{q}</b>", *(str(groups.get((p, q), "·" * (p + q <= top))) for p in ps)]
            for q in reversed(qs)
        ]
        caption = f"Page 2 of the {repr(self)[1:-1]}, up to total degree {top}"
        return html_table(caption, [*rows, ["q / p", *(f"<b>{p}</b>" for p in ps)]])

    @typed
    def chart(
        self, r: int, columns: Iterable[int] = range(5), rows: Iterable[int] = range(5)
    ) -> str:
        """Page r as text, with p across and q upwards. A dot is the zero group.

        >>> import kenzopy as kz
        >>> print(kz.serre_spectral_sequence(kz.hopf_twisting(2)).chart(3, rows=range(2)))
          1 | Z/2  .  Z  .  .
          0 |  Z   .  .  .  .
        ----+----------------
        E^3 |  0   1  2  3  4
        """
        ps, qs = list(columns), sorted(rows, reverse=True)
        table = [[str(q)] + [str(self.group(r, p, q) or ".") for p in ps] for q in qs]
        table.append([f"E^{r}", *map(str, ps)])
        widths = [max(map(len, column)) for column in zip(*table)]
        lines = [
            f"{line[0]:>{widths[0]}} | " + "  ".join(map(str.center, line[1:], widths[1:]))
            for line in table
        ]
        lines.insert(-1, "-" * widths[0] + "-+-" + "-" * (len(lines[0]) - widths[0] - 3))
        return "\n".join(line.rstrip() for line in lines)
