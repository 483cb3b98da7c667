"""Plots: drawings of barcodes, pictures, vector fields and cycles."""

from typing import Any, Literal

import kenzopy

from ..bridge.declare import MISSING, Cons, LispError, Positive, command, file_path, items, session
from ..bridge.generators import Combination


@command("plot")
def plot(
    object: Any,
    file: str | None = None,
    *,
    kind: Literal["barcode", "diagram", "stages", "field", "cycles"] | None = None,
    degree: int | None = None,
    longest: Positive | None = None,
    cycles: Any = MISSING,
    title: str | None = None,
    force: bool = False,
) -> Any:
    """Draw a barcode, a complex, a picture's vector field or bars in a .png, .svg or .pdf FILE.

    By default a picture shows its :STAGES, a vector field its :FIELD with the critical cells, bars
    their :CYCLES on the picture, and anything else its :BARCODE; KIND may also be :DIAGRAM. DEGREE
    and LONGEST choose among the bars. CYCLES lists bars or combinations to draw on a picture.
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
    figure = kenzopy.plot(
        listed(object),
        path,
        kind=kind,
        degree=degree,
        longest=longest,
        cycles=chosen,
        title=title,
        force=force,
    )
    if display:
        display(figure)
    return figure if file is None else file
