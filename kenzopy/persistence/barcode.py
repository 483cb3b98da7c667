"""Barcodes: the summands of the groups BD^{i,k}, kept as arrays."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf, isqrt
from numbers import Integral
from typing import Any, NoReturn, overload

import numpy as np
from numpy.typing import NDArray

from ..algebra.chains import Chain
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Stage
from ..arguments import typed
from ..errors import HypothesisError, InputError
from ..files import FilePath


@dataclass(frozen=True)
class BarTable:
    """The bars of one degree. `deaths` means nothing where `endless` is set.

    `orders` is None when all bars are free. `cycle(index)` gives a bar's generator, and `pixels()`
    gives two (bars, dimension) arrays: where each bar is born, and where it dies or else -1.
    """

    births: NDArray[Any]
    deaths: NDArray[Any]
    endless: NDArray[np.bool_]
    orders: NDArray[Any] | None
    cycle: Callable[[int], Chain]
    pixels: Callable[[], tuple[NDArray[np.intp], NDArray[np.intp]]] | None = None

    def __len__(self) -> int:
        return len(self.births)

    def select(self, rows: NDArray[np.intp]) -> "BarTable":
        """The table of these bars only."""
        pixels = self.pixels
        return BarTable(
            self.births[rows],
            self.deaths[rows],
            self.endless[rows],
            None if self.orders is None else self.orders[rows],
            lambda index: self.cycle(int(rows[index])),
            pixels and (lambda: (pixels()[0][rows], pixels()[1][rows])),
        )

    def free(self) -> "BarTable":
        return self if self.orders is None else self.select(np.flatnonzero(self.orders == 0))

    def lengths(self) -> NDArray[np.float64]:
        ends = self.births, self.deaths
        if np.result_type(*ends).kind in "iu":  # as floats, 64-bit stages would lose their gaps
            late, early = np.maximum(*ends), np.minimum(*ends)
            lengths = np.subtract(late, early, dtype=np.uint64, casting="unsafe").astype(float)
        else:
            with np.errstate(invalid="ignore", over="ignore"):
                lengths = np.abs(self.deaths.astype(float) - self.births.astype(float))
        return np.where(self.endless, inf, lengths)


@dataclass(frozen=True)
class Bar:
    """A summand of BD^{birth,death}: Z if `order` is 0, else Z/order. `death` may be infinite."""

    degree: int
    birth: Stage
    death: Stage
    order: int
    _barcode: "Barcode" = field(repr=False, compare=False)
    _index: int = field(repr=False, compare=False)

    @property
    def length(self) -> Stage:
        return abs(self.death - self.birth)

    @property
    def complex(self) -> ChainComplex:
        """The complex whose barcode holds this bar."""
        return self._barcode.complex

    def cycle(self) -> Chain:
        """A cycle of the original complex that is born with this bar and generates it."""
        return self._barcode.tables[self.degree].cycle(self._index)

    @property
    def birth_pixel(self) -> tuple[int, ...]:
        """The index, in the picture's array, of the pixel that creates the class."""
        return tuple(self._barcode.pixels(self.degree)[0][self._index].tolist())

    @property
    def death_pixel(self) -> tuple[int, ...] | None:
        """The index of the pixel that ends the class, or None for an endless bar."""
        pixel = tuple(self._barcode.pixels(self.degree)[1][self._index].tolist())
        return None if self.death in (inf, -inf) else pixel


class Barcode(Sequence[Bar]):
    """The bars of a filtered complex, degree by degree, without those of length zero.

    `coefficients` is "Z", "Q" or a prime. Where the stages descend, endless bars die at -inf.
    """

    def __init__(
        self, complex: ChainComplex, tables: Mapping[int, BarTable], coefficients: int | str
    ) -> None:
        self.complex, self.coefficients = complex, coefficients
        self.tables = dict(sorted(tables.items()))
        self.descending = bool(complex.filtration and complex.filtration.descending)
        self._pixels: dict[int, tuple[NDArray[np.intp], NDArray[np.intp]]] = {}

    @classmethod
    def of(
        cls, complex: ChainComplex, coefficients: int | str, max_degree: int | None
    ) -> "Barcode":
        coefficients = field_or_integers(coefficients)
        if max_degree is not None and not isinstance(max_degree, Integral):
            raise InputError(f"the maximum degree must be an integer, not {max_degree!r}")
        prime = coefficients if isinstance(coefficients, int) else 0
        tables = complex._bar_tables(prime, max_degree)
        if coefficients == "Q":
            tables = {degree: table.free() for degree, table in tables.items()}
        return cls(complex, tables, coefficients)

    @property
    def degrees(self) -> list[int]:
        """The degrees that were computed."""
        return list(self.tables)

    @property
    def _never(self) -> float:
        return -inf if self.descending else inf

    def _table(self, degree: int) -> BarTable | None:
        """The table of a degree; None if the complex has no cells there."""
        if degree > max(self.tables, default=degree - 1):
            try:
                missing = degree in self.complex.degrees_up_to(quietly=True)
            except HypothesisError:
                missing = True
            if missing:
                raise InputError(f"this barcode stops before degree {degree}: raise max_degree")
        return self.tables.get(degree)

    @typed
    def diagram(self, degree: int) -> NDArray[np.float64]:
        """The (birth, death) of the free bars as an (n, 2) array, as persim and GUDHI take it."""
        table = self._table(degree)
        if table is None:
            return np.empty((0, 2))
        table = table.free()
        points = np.empty((len(table), 2))
        points[:, 0], points[:, 1] = table.births, table.deaths
        points[table.endless, 1] = self._never
        return points

    def pixels(self, degree: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The birth and the death pixels of all bars of a degree, a row each; -1 if endless."""
        if degree not in self._pixels:
            table = self._table(degree)
            if table is None or table.pixels is None:
                raise InputError(f"the bars of degree {degree} of {self.complex} have no pixels")
            self._pixels[degree] = table.pixels()
        return self._pixels[degree]

    def _bars(self, degree: int, rows: NDArray[np.intp]) -> list[Bar]:
        table = self.tables[degree].select(rows)
        orders = [0] * len(rows) if table.orders is None else table.orders.tolist()
        columns = table.births.tolist(), table.deaths.tolist(), table.endless.tolist(), orders
        return [
            Bar(degree, birth, self._never if endless else death, order, self, row)
            for birth, death, endless, order, row in zip(*columns, rows.tolist())
        ]

    @typed
    def bars(self, degree: int) -> list[Bar]:
        """The bars of one degree."""
        table = self._table(degree)
        return [] if table is None else self._bars(degree, np.arange(len(table)))

    @typed
    def longest(self, count: int, degree: int | None = None) -> list[Bar]:
        """The longest bars, of one degree or of all, longest first."""
        if count < 0:
            raise InputError(f"the number of bars must be 0 or more, not {count}")
        found: list[Bar] = []
        for n in self.tables if degree is None else [degree]:
            if (table := self._table(n)) is not None:
                found += self._bars(n, np.argsort(-table.lengths(), kind="stable")[:count])
        return sorted(found, key=lambda bar: -bar.length)[:count]

    def save(self, path: FilePath, *, pixels: bool = False, force: bool = False) -> None:
        """Write a .csv or a .json file; with `pixels`, also where each bar is born and dies.

        An earlier result is replaced, a matrix only with `force`, and the picture's own file never.
        """
        from .export import save

        save(self, path, pixels, force)

    def __reduce__(self) -> NoReturn:
        raise InputError(
            "a barcode holds its complex and cannot be pickled: keep diagram(n), or use save(path)"
        )

    def __len__(self) -> int:
        return sum(map(len, self.tables.values()))

    def __iter__(self) -> Iterator[Bar]:
        return (bar for degree in self.tables for bar in self.bars(degree))

    @overload
    def __getitem__(self, index: int) -> Bar: ...
    @overload
    def __getitem__(self, index: slice) -> list[Bar]: ...
    def __getitem__(self, index: int | slice) -> Bar | list[Bar]:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        row = range(len(self))[index]
        for degree, table in self.tables.items():
            if row < len(table):
                return self._bars(degree, np.array([row]))[0]
            row -= len(table)
        raise IndexError(index)

    def __repr__(self) -> str:
        ring = self.coefficients if isinstance(self.coefficients, str) else f"Z/{self.coefficients}"
        counts = ", ".join(f"{len(table)} in degree {n}" for n, table in self.tables.items())
        return f"<barcode over {ring}: {counts or 'no bars'}>"


def field_or_integers(coefficients: Any) -> int | str:
    """ "Z", "Q" or a prime, from the ways in which people write them."""
    text = str(coefficients).upper().removeprefix("Z/")
    if text in ("Z", "Q", "0"):
        return "Q" if text == "Q" else "Z"
    if text.isdecimal() and len(text) < 13:
        prime = int(text)
        if prime > 1 and all(prime % k for k in range(2, isqrt(prime) + 1)):
            return prime
    raise InputError(
        f"the coefficients of a barcode are Z, Q or a prime below 10^12, not {coefficients!r}"
    )


def _exact_array(values: list[Any]) -> NDArray[Any]:
    array = np.array(values)
    return array if array.tolist() == values else np.array(values, dtype=object)


def bar_tables(complex: ChainComplex, prime: int, max_degree: int | None) -> dict[int, BarTable]:
    """The bars of any filtered complex whose short bars can be computed."""
    persistence = complex.persistence
    try:
        model = persistence.model(0, strict=False)
    except HypothesisError as error:
        raise HypothesisError(f"no barcode, as its short bars are out of reach: {error}") from None
    stage, tables = persistence.filtration.time, {}
    known = complex if complex.is_effective else model.complex
    for degree in reversed(known.degrees_up_to(max_degree)):  # each clears columns of the next
        found = model.degree(degree, prime)
        bars = found.bars
        tables[degree] = BarTable(
            _exact_array([stage(bar.birth) for bar in bars]),
            _exact_array([stage(bar.birth if bar.death == inf else bar.death) for bar in bars]),
            np.array([bar.death == inf for bar in bars], dtype=bool),
            _exact_array([bar.order for bar in bars]) if any(bar.order for bar in bars) else None,
            found.cycle,
        )
    return tables
