"""Barcodes: the bars of pictures and other complexes, with cycles and pixels."""

from functools import cache
from typing import Any, Literal

import kenzopy
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.persistence.barcodes.displays import barcode_text

from ...bridge.declare import (
    Natural,
    Positive,
    Printer,
    command,
    file_path,
    printed,
    session,
)
from ...bridge.generators import Combination, combination
from ...bridge.numbers import Real, or_infinity
from ...bridge.pictures import Bar, Barcode


@cache
def _declare_printed_forms() -> None:
    from kenzopy.persistence.barcodes.digest import stage_text

    @printed(kenzopy.Barcode)
    def barcode_form(barcode: Any, printer: Printer) -> str:
        return barcode_text(barcode)

    @printed(kenzopy.Bar)
    def bar_form(bar: Any, printer: Printer) -> str:
        interval = f"[{stage_text(bar.birth)}, {stage_text(bar.death)})"
        return f"#<BAR {interval} Z{f'/{bar.order}' * bool(bar.order)} in degree {bar.degree}>"


@command("barcode")
def barcode(
    complex: ChainComplex,
    *,
    coefficients: Literal["z", "q"] | Natural = "z",
    max_degree: int | None = None,
    min_persistence: Real | None = None,
) -> Any:
    """The bars of a filtered complex, over :Z, :Q or a prime field, up to MAX-DEGREE.

    With MIN-PERSISTENCE, only the bars that are longer than that are kept.

    It prints at most 20 rows in each degree, with the longest bars. Equal bars share a row, and a
    torsion bar is wavy and labelled. `bars` lists them all.

    > (barcode (image '((1 1 1) (1 7 1) (1 1 2)) :filtration :sublevel))
    Barcode over Z
    degree 0: 1 bar
      [1, inf)  =======================================>
    degree 1: 1 bar
      [1, 7)    ====================================
    """
    _declare_printed_forms()
    return complex.barcode(coefficients, max_degree, min_persistence=min_persistence)


@command("load-barcodes")
def load_barcodes(file: str) -> list[Any]:
    """The list of the barcodes in a saved JSON or CSV FILE, one for each picture.

    They print, plot and compare as any barcode does, but their bars have no cycles.

    > (progn (save-barcode (barcode (image '(0 9 1) :filtration :sublevel)) "bars.json")
             (bars (first (load-barcodes "bars.json"))))
    (#<BAR [0, inf) Z in degree 0> #<BAR [1, 9) Z in degree 0>)
    """
    _declare_printed_forms()
    return kenzopy.load_barcodes(file_path(file))


@command("bars")
def bars(
    barcode: Barcode, *, degree: int | None = None, longest: Positive | None = None
) -> list[Any]:
    """The list of the bars of BARCODE, or of those of one DEGREE, or of the LONGEST so many.

    > (bars (barcode (image '(0 9 1 9 8 9) :filtration :sublevel)) :longest 2)
    (#<BAR [0, inf) Z in degree 0> #<BAR [1, 9) Z in degree 0>)
    """
    if longest is not None:
        return list(barcode.longest(longest, degree))
    return list(barcode if degree is None else barcode.bars(degree))


@command("bar-degree")
def bar_degree(bar: Bar) -> int:
    """The degree of the homology that BAR belongs to.

    > (mapcar #'bar-degree (bars (barcode (image '((1 1 1) (1 0 1) (1 1 1))))))
    (0 1)
    """
    return int(bar.degree)


@command("bar-birth")
def bar_birth(bar: Bar) -> Any:
    """The stage at which BAR is born.

    > (mapcar #'bar-birth (bars (barcode (image '(3) :filtration :sublevel))))
    (3)
    """
    return bar.birth


@command("bar-death")
def bar_death(bar: Bar) -> Any:
    """The stage at which BAR dies, or :INFINITY.

    > (mapcar #'bar-death (bars (barcode (image '(0 9 1) :filtration :sublevel)) :longest 2))
    (:INFINITY 9)
    """
    return or_infinity(bar.death)


@command("bar-order")
def bar_order(bar: Bar) -> int:
    """0 if BAR stands for Z, and d if it stands for Z/d.

    > (mapcar #'bar-order (bars (barcode (chain-complex-from-matrices '(((0)) ((2)))))))
    (0 2)
    """
    return int(bar.order)


@command("bar-cycle")
def bar_cycle(bar: Bar, *, tight: bool = False) -> Combination:
    """A cycle of the original complex that is born with BAR and generates it.

    With TIGHT, a loop or a shell of a picture is made short, and nearly always comes in one piece.

    > (def ring (image '((1 1 1) (1 0 1) (1 1 1))))
    > (cmbn-zero-p (? ring (bar-cycle (first (bars (barcode ring) :degree 1)))))
    T
    """
    return combination(bar.cycle(tight=tight), bar.complex)


@command("bar-pixels")
def bar_pixels(bar: Bar) -> list[Any]:
    """The indices of the pixel that starts BAR and of the one that ends it, or NIL if none does.

    > (mapcar #'bar-pixels (bars (barcode (image '((0 9 1)) :filtration :sublevel)) :longest 2))
    (((0 0) NIL) ((0 2) (0 1)))
    """
    return [list(bar.birth_pixel), list(bar.death_pixel or ())]


@command("save-barcode")
def save_barcode(barcode: Barcode, file: str, *, pixels: bool = False, force: bool = False) -> str:
    """Write BARCODE to a .csv or .json FILE; with PIXELS, also where each bar is born and dies.

    An earlier result is replaced, a matrix only with FORCE, and the picture's own file never.

    > (save-barcode (barcode (image '(0 9 1) :filtration :sublevel)) "bars.csv")
    "bars.csv"
    """
    if session().writes_files:
        barcode.save(file_path(file), pixels=pixels, force=force)
    return file
