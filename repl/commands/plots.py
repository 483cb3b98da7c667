"""Plots: drawings of barcodes, pictures, vector fields and cycles."""

from typing import Any

import kenzopy
from kenzopy.plots import Kind, draw

from ..bridge.declare import (
    MISSING,
    Cons,
    LispError,
    Natural,
    Positive,
    command,
    file_path,
    items,
    session,
)
from ..bridge.generators import Combination
from ..bridge.numbers import Real
from ..bridge.pictures import plain


@command("plot")
def plot(
    object: Any,
    file: str | None = None,
    *,
    kind: Kind | None = None,
    degree: int | None = None,
    longest: Positive | None = None,
    cycles: Any = MISSING,
    window: Any = MISSING,
    slice: int | None = None,
    min_persistence: Real | None = None,
    page: Natural | None = None,
    title: str | None = None,
    force: bool = False,
) -> Any:
    """Draw a barcode, a complex, bars, a field or a reduction in a .png, .svg or .pdf FILE.

    By default a picture shows its :STAGES, a vector field its :FIELD with the critical cells, bars
    their tight :CYCLES, `minutiae` their :MINUTIAE, and anything else its :BARCODE or :DIAGRAM.
    DEGREE and LONGEST choose among the bars, also for the outlines of their :REGIONS.
    CYCLES lists bars or combinations to draw.
    A spectral sequence shows its :PAGE number PAGE and a reduction its :STEPS, up to DEGREE. The
    KIND :DISTANCES takes a `distance-matrix`. A `bifiltration` shows its :HILBERT function in one
    DEGREE, or its :EULER surface, its :STAGES, a signed :MEASURE or the :RECTANGLES of ranks.
    A finite space shows its :HASSE diagram.

    WINDOW lists for each axis of a picture (start stop), NIL or one index, and SLICE is an index of
    a volume's first axis. With MIN-PERSISTENCE a field shows only the cells of longer bars.

    An earlier plot is replaced, another picture only with FORCE, and OBJECT's own file never.
    A notebook shows the plot, and needs no FILE.

    > (plot (image '((1 1 1) (1 0 1) (1 1 1))) "ring.svg" :kind :cycles)
    "ring.svg"
    """

    def listed(value: Any) -> Any:
        if value is None or type(value) is Cons:
            return [chain(element) for element in items(value)]
        return chain(value)

    def chain(value: Any) -> Any:
        return kenzopy.Chain(value.degree, value.pairs()) if type(value) is Combination else value

    chosen = None if cycles is MISSING else listed(cycles)
    display = session().terminal.display
    if file is None and display is None and session().writes_files:
        raise LispError('PLOT needs a file here, as in (plot object "plot.png")', "PROGRAM-ERROR")
    path = file_path(file) if file is not None and session().writes_files else None
    subject = plain(object) if kind == "distances" else listed(object)
    parts = None if window is MISSING else [x if x is None else plain(x) for x in items(window)]
    options: dict[str, Any] = {
        "kind": kind,
        "degree": degree,
        "longest": longest,
        "cycles": chosen,
        "window": parts,
        "slice": slice,
        "min_persistence": min_persistence,
        "page": page,
        "title": title,
    }
    figure = (
        draw(subject, **options)
        if path is None
        else kenzopy.plot(subject, path, force=force, **options)
    )
    if display:
        display(figure)
    return figure if file is None else file
