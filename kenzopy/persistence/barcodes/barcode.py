"""Barcodes: the summands of the groups BD^{i,k}, kept as arrays."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property
from math import inf
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ClassVar, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra.chains import Chain
from ...algebra.complexes import ChainComplex
from ...algebra.filtrations import Stage
from ...arguments import typed
from ...errors import HypothesisError, InputError, MissingExtraError
from ...files import FilePath, sources
from .coefficients import field_or_integers, ring_name
from .tables import BarTable, Shape, without_complex

if TYPE_CHECKING:
    import pandas

Pixel = tuple[int, ...]


@dataclass(frozen=True)
class Bar:
    """A summand of BD^{birth,death}: Z if `order` is 0, else Z/order. `death` may be infinite.

    >>> import kenzopy as kz
    >>> kz.image([[1, 1, 1], [1, 7, 1], [1, 1, 1]], filtration="sublevel").barcode()[1]
    Bar(degree=1, birth=1, death=7, order=0)
    """

    degree: int
    birth: Stage
    death: Stage
    order: int
    # The barcode and the row in its table. They are no field, so that a bar is a plain record.
    _place: ClassVar["tuple[Barcode, int] | None"] = None

    @property
    def length(self) -> Stage:
        return abs(self.death - self.birth)

    @property
    def complex(self) -> ChainComplex:
        """The complex whose barcode holds this bar."""
        return (self._place or without_complex())[0].complex

    def cycle(self, *, tight: bool = False) -> Chain:
        """A cycle of the original complex that is born with this bar and generates it.

        With `tight`, a loop or a shell of a picture is made short, and nearly always comes in one
        piece. It need not be the shortest. Any other cycle stays as it is.

        >>> import kenzopy as kz
        >>> pit = kz.image([[1, 1, 1], [1, 7, 1], [1, 1, 1]], filtration="sublevel")
        >>> sorted(pit.barcode()[1].cycle(tight=True))
        [(2, 3), (3, 2), (3, 4), (4, 3)]
        """
        barcode, row = self._place or without_complex()
        table = barcode.tables[self.degree]
        return (tight and table.shape and table.shape(row).tight_cycle()) or table.cycle(row)

    def region(self) -> NDArray[np.bool_]:
        """Flags of the picture's shape: the component, or what the loop or the shell encloses.

        A component is taken just before it dies, and a hole when it is born. A loop in a volume and
        a cycle that goes round a periodic axis enclose nothing, and are refused.

        >>> import kenzopy as kz
        >>> kz.image([0, 9, 3, 4, 9], filtration="sublevel").barcode()[1].region()
        array([False, False,  True,  True, False])
        """
        return self._shape().region()

    def _shape(self) -> Shape:
        barcode, row = self._place or without_complex()
        if barcode._complex is None:
            without_complex()
        return barcode.tables[self.degree].shape_of(row)

    @cached_property
    def _pixels(self) -> tuple[Pixel, Pixel]:
        if self._place is None:
            raise InputError(f"{self} has no pixels")
        barcode, row = self._place
        births, deaths = barcode.pixels(self.degree)
        return tuple(births[row].tolist()), tuple(deaths[row].tolist())

    @property
    def birth_pixel(self) -> Pixel:
        """The index, in the picture's array, of the pixel that creates the class."""
        return self._pixels[0]

    @property
    def death_pixel(self) -> Pixel | None:
        """The index of the pixel that ends the class, or None for an endless bar."""
        pixel = self._pixels[1]
        return None if self.death in (inf, -inf) else pixel

    def __reduce__(self) -> tuple[Any, ...]:
        has_pixels = self._place[0].has_pixels if self._place else "_pixels" in vars(self)
        return Bar, astuple(self), {"_pixels": self._pixels} if has_pixels else None

    def __deepcopy__(self, _: object = None) -> Self:
        return self

    __copy__ = __deepcopy__


class Barcode(Sequence[Bar]):
    """The bars of a filtered complex, degree by degree, without those of length zero.

    `coefficients` is "Z", "Q" or a prime. Where the stages descend, endless bars die at -inf.
    `about` holds the options that define a picture's barcode, as they are saved in JSON.

    A barcode is a value. It equals any other with the same coefficients and bars, and it pickles
    with its birth and death pixels but without its complex, and so without cycles.

    >>> import kenzopy as kz
    >>> print(kz.image([0, 9, 3], filtration="sublevel").barcode())
    Barcode over Z
    degree 0: 2 bars
      [0, inf)  =======================================>
      [3, 9)                ========================
    """

    def __init__(
        self,
        complex: ChainComplex | None,
        tables: Mapping[int, BarTable],
        coefficients: int | str,
    ) -> None:
        self._complex, self.coefficients = complex, coefficients
        self.tables = dict(sorted(tables.items()))
        self.descending = bool(complex and complex.filtration and complex.filtration.descending)
        self.about: dict[str, Any] = dict(getattr(complex, "about", {}))
        self.source_files = sources(complex)
        self.max_degree: int | None = None  # set if the complex may have bars above it
        self._pixels: dict[int, tuple[NDArray[np.intp], NDArray[np.intp]]] = {}

    @property
    def complex(self) -> ChainComplex:
        """The complex that the bars were computed from."""
        return self._complex or without_complex()

    @property
    def has_pixels(self) -> bool:
        """Whether the bars know the pixels at which they are born and die."""
        return bool(self.tables) and all(table.pixels for table in self.tables.values())

    @property
    def degrees(self) -> list[int]:
        """The degrees that were computed."""
        return list(self.tables)

    @property
    def _never(self) -> float:
        return -inf if self.descending else inf

    def _table(self, degree: int) -> BarTable | None:
        """The table of a degree; None if the complex has no cells there."""
        if self.max_degree is not None and degree > self.max_degree:
            try:
                missing = not self._complex or degree in self.complex.degrees_up_to(quietly=True)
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
                owner = self._complex or "this barcode"
                raise InputError(f"the bars of degree {degree} of {owner} have no pixels")
            self._pixels[degree] = table.pixels()
        return self._pixels[degree]

    def _bars(self, degree: int, rows: NDArray[np.intp]) -> list[Bar]:
        table = self.tables[degree].select(rows)
        orders = table.all_orders.tolist()
        columns = table.births.tolist(), table.deaths.tolist(), table.endless.tolist(), orders
        bars = []
        for birth, death, endless, order, row in zip(*columns, rows.tolist()):
            bars.append(Bar(degree, birth, self._never if endless else death, order))
            vars(bars[-1])["_place"] = self, row
        return bars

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

    @property
    def stages(self) -> NDArray[Any]:
        """The stages at which a bar is born or dies, in the order in which they pass."""
        from .curves import changes

        return changes(self)

    @typed
    def betti_curve(self, degree: int, stages: ArrayLike | None = None) -> NDArray[np.int64]:
        """The Betti number at each of the `stages`, by default at `self.stages`.

        >>> import kenzopy as kz
        >>> bars = kz.image([0, 9, 3], filtration="sublevel").barcode()
        >>> bars.stages.tolist(), bars.betti_curve(0).tolist(), bars.betti_curve(0, [-1, 5])
        ([0, 3, 9], [1, 2, 1], array([0, 2]))
        """
        from .curves import alive

        return alive(
            self._table(degree), self.stages if stages is None else stages, self.descending
        )

    def euler_curve(self, stages: ArrayLike | None = None) -> NDArray[np.int64]:
        """The alternating sum of the Betti curves, which is the Euler characteristic of each stage.

        >>> import kenzopy as kz
        >>> pit = kz.image([[1, 1, 1], [1, 7, 1], [1, 1, 1]], filtration="sublevel")
        >>> pit.barcode().euler_curve()
        array([0, 1])
        """
        from .curves import alive

        if self.max_degree is not None:
            self._table(self.max_degree + 1)  # refuses a barcode that lacks a degree
        stages = self.stages if stages is None else stages
        curves = ((-1) ** (n % 2) * self.betti_curve(n, stages) for n in self.tables)
        return sum(curves, alive(None, stages, self.descending))

    @overload
    def entropy(self, degree: int) -> float: ...
    @overload
    def entropy(self, degree: None = None) -> NDArray[np.float64]: ...
    @typed
    def entropy(self, degree: int | None = None) -> float | NDArray[np.float64]:
        """-Σ p log p, where p is a finite free bar's share of the length of all such bars.

        Without a degree, it is an array with an entry for each of `degrees`.

        >>> import kenzopy as kz
        >>> kz.image([0, 9, 3, 9, 3], filtration="sublevel").barcode().entropy().round(3)
        array([0.693, 0.   ])
        """
        from .curves import entropy

        if degree is None:
            return np.array([entropy(table) for table in self.tables.values()])
        return entropy(self._table(degree))

    def to_pandas(self, *, pixels: bool = False) -> "pandas.DataFrame":
        """A table of degree, birth, death and order; with `pixels`, also of the two pixels."""
        try:
            import pandas
        except ImportError:
            raise MissingExtraError("to_pandas", "pandas") from None
        from .saving import columns

        return pandas.DataFrame(columns(self, pixels))

    def save(self, path: FilePath, *, pixels: bool = False, force: bool = False) -> None:
        """Write a .csv or a .json file; with `pixels`, also where each bar is born and dies.

        An earlier result is replaced, a matrix only with `force`, and the picture's own file never.
        """
        from .saving import save

        save(self, path, pixels, force)

    def __getstate__(self) -> dict[str, Any]:
        tables = {degree: table.detached() for degree, table in self.tables.items()}
        return vars(self) | {"_complex": None, "tables": tables, "_pixels": {}}

    def __deepcopy__(self, _: object = None) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), about=dict(self.about))
        return twin

    __copy__ = __deepcopy__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Barcode):
            return NotImplemented
        return self is other or (
            self._outline == other._outline and Counter(self) == Counter(other)
        )

    def __hash__(self) -> int:
        return hash(self._outline)

    @property
    def _outline(self) -> tuple[object, ...]:
        return self.coefficients, *((n, len(table)) for n, table in self.tables.items() if table)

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

    def __str__(self) -> str:
        from .displays import barcode_text

        return barcode_text(self)

    def _repr_html_(self) -> str:
        from .displays import barcode_html

        return barcode_html(self)

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(table)} in degree {n}" for n, table in self.tables.items())
        return f"<barcode over {ring_name(self.coefficients)}: {counts or 'no bars'}>"


def barcode_of(
    complex: ChainComplex,
    coefficients: int | str,
    max_degree: int | None,
    min_persistence: float | None,
) -> Barcode:
    def whole(prime: int) -> list[dict[int, BarTable]]:
        return [complex._bar_tables(prime, max_degree, min_persistence)]

    return next(pieces_of(complex, whole, coefficients, max_degree, min_persistence))


def pieces_of(
    complex: ChainComplex,
    find: Callable[[int], Iterable[dict[int, BarTable]]],
    coefficients: int | str,
    max_degree: int | None,
    min_persistence: float | None,
) -> Iterator[Barcode]:
    """Check the options, and make a barcode of each set of tables in `find(prime or 0)`."""
    ring = field_or_integers(coefficients)
    if max_degree is not None and not isinstance(max_degree, Integral):
        raise InputError(f"the maximum degree must be an integer, not {max_degree!r}")
    shortest = None if min_persistence is None else _length(min_persistence)

    def finished(tables: dict[int, BarTable]) -> Barcode:
        kept = {n: table.free() if ring == "Q" else table for n, table in tables.items()}
        barcode = Barcode(complex, {n: t.longer_than(shortest) for n, t in kept.items()}, ring)
        known = complex.degrees
        if max_degree is not None and (known is None or known.stop > max_degree + 1):
            barcode.max_degree = int(max_degree)
        if shortest is not None:
            barcode.about["min_persistence"] = shortest
        return barcode

    return map(finished, find(ring if isinstance(ring, int) else 0))


def _length(given: Any) -> float:
    if not (isinstance(given, Real) and not given < 0 and given < 1e308):
        raise InputError(f"the minimum persistence must be a number from 0 on, not {given!r}")
    return int(given) if isinstance(given, Integral) else float(given)
