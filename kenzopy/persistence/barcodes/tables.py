"""The bars of one degree as arrays, which is how every method of finding bars hands them over."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import NDArray

from ...algebra.chains import Chain
from ...algebra.complexes import ChainComplex
from ...errors import HypothesisError, InputError, NoRegionError


def without_complex(*_: object) -> NoReturn:
    """What a loaded or unpickled barcode says to a question that only its complex can answer."""
    raise InputError(
        "these bars were loaded or unpickled, so they have no complex and no cycles: "
        "compute the barcode again from its picture or complex"
    )


class Shape(Protocol):
    """Where a bar lies in its picture."""

    def indices(self) -> tuple[NDArray[np.intp], ...]:
        """The pixels of its region, as `numpy.nonzero` gives them."""

    def region(self) -> NDArray[np.bool_]:
        """The same as flags."""

    def tight_cycle(self) -> Chain | None:
        """A short cycle, or None if the usual one has to do."""


@dataclass(frozen=True)
class BarTable:
    """The bars of one degree. `deaths` means nothing where `endless` is set.

    `orders` is None when all bars are free. `cycle(index)` gives a bar's generator, and `pixels()`
    gives two (bars, dimension) arrays: where each bar is born, and where it dies or else -1. The
    bars of a picture have a `shape(index)`.
    """

    births: NDArray[Any]
    deaths: NDArray[Any]
    endless: NDArray[np.bool_]
    orders: NDArray[Any] | None
    cycle: Callable[[int], Chain] = without_complex
    pixels: Callable[[], tuple[NDArray[np.intp], NDArray[np.intp]]] | None = None
    shape: Callable[[int], Shape] | None = None

    def __len__(self) -> int:
        return len(self.births)

    @property
    def all_orders(self) -> NDArray[Any]:
        """The order of each bar, also when all are free."""
        return np.zeros(len(self), int) if self.orders is None else self.orders

    def shape_of(self, index: int) -> Shape:
        if self.shape is None:
            raise NoRegionError(
                "this bar has no region: only those of a picture that is filtered by its pixels do"
            )
        return self.shape(index)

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
            self.shape and (lambda index: self.shape_of(int(rows[index]))),
        )

    def detached(self) -> "BarTable":
        """The table as plain arrays, which pickle."""
        pixels: Any = self.pixels and partial(tuple, self.pixels())
        return replace(self, cycle=without_complex, pixels=pixels, shape=None)

    def free(self) -> "BarTable":
        return self if self.orders is None else self.select(np.flatnonzero(self.orders == 0))

    def longer_than(self, length: float | None) -> "BarTable":
        """The endless bars, and those that are longer than this. None keeps all."""
        if length is None:
            return self
        return self.select(np.flatnonzero(self.endless | (self.lengths() > length)))

    def lengths(self) -> NDArray[np.float64]:
        ends = self.births, self.deaths
        if np.result_type(*ends).kind in "iu":  # as floats, 64-bit stages would lose their gaps
            late, early = np.maximum(*ends), np.minimum(*ends)
            lengths = np.subtract(late, early, dtype=np.uint64, casting="unsafe").astype(float)
        else:
            with np.errstate(invalid="ignore", over="ignore"):
                lengths = np.abs(self.deaths.astype(float) - self.births.astype(float))
        return np.where(self.endless, inf, lengths)


def exact_array(values: list[Any]) -> NDArray[Any]:
    """An array that rounds none of these numbers."""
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
            exact_array([stage(bar.birth) for bar in bars]),
            exact_array([stage(bar.birth if bar.death == inf else bar.death) for bar in bars]),
            np.array([bar.death == inf for bar in bars], dtype=bool),
            exact_array([bar.order for bar in bars]) if any(bar.order for bar in bars) else None,
            found.cycle,
        )
    return tables
