"""Pictures: files and arrays as filtered complexes."""

from math import prod
from typing import Any, Literal

import kenzopy
from kenzopy.algebra.complexes import ChainComplex

from ...bridge.catalogue import catalogue
from ...bridge.declare import MISSING, Natural, Positive, command
from ...bridge.numbers import Real
from ...bridge.pictures import Source, plain


@command("image")
def image(
    source: Source,
    *,
    filtration: Literal[
        "none",
        "rows",
        "columns",
        "distance",
        "radial",
        "height",
        "sublevel",
        "superlevel",
        "stages",
    ]
    | None = None,
    steps: Positive = 10,
    threshold: Literal["otsu"] | Real | None = None,
    foreground: Literal["low", "high"] | None = None,
    center: list[Real] | None = None,
    direction: list[Real] | None = None,
    upper: Real | None = None,
    spacing: Real | list[Real] | None = None,
    cells: Literal["cubical", "simplicial"] = "cubical",
    construction: Literal["top", "vertex"] = "top",
    periodic: Any = MISSING,
    mask: Source | None = None,
    region: Source | None = None,
    nan: Literal["refuse", "absent"] = "refuse",
    channel: Natural | None = None,
    channel_axis: int | Literal["none"] | None = None,
    time: Natural | None = None,
    series: Natural | None = None,
    dataset: str | None = None,
    shape: list[Positive] | None = None,
    dtype: str | None = None,
    stored: bool = False,
    strategy: Literal["lower-star", "greedy", "fixed-order"] = "lower-star",
    threads: Positive = 1,
    block: Positive | None = None,
) -> ChainComplex:
    """The filtered complex of a picture: a file or folder, an array, nested lists, or stage files.

    With no FILTRATION it is the foreground, in one stage. :ROWS and :COLUMNS sweep the foreground
    in STEPS stages. With :SUBLEVEL and :SUPERLEVEL a pixel enters at its value; with :STAGES too,
    but 0 means never. The foreground is the dark part of a picture file and the non-zero part of a
    mask; THRESHOLD and FOREGROUND (:LOW or :HIGH) choose another, and THRESHOLD may be :OTSU.

    :DISTANCE is the signed distance to the foreground's edge, negative inside. :RADIAL sweeps the
    foreground away from CENTER, and :HEIGHT along DIRECTION; both list a number for each axis.
    SPACING is the size of a pixel, or a list of its sizes. No pixel enters after the stage UPPER.

    CELLS :SIMPLICIAL cuts each pixel into two triangles. CONSTRUCTION :VERTEX makes pixels
    vertices, not closed squares. PERIODIC is T, or a list with T for each axis that wraps. Pixels
    under MASK never enter, nor do those that are zero in REGION, nor NaN with NAN :ABSENT. STRATEGY
    :GREEDY runs the paper's own algorithm.

    A folder is a volume of slices. CHANNEL, TIME and SERIES choose one of a file's, from 0, and
    DATASET names an array of an HDF5, Zarr, .mat or .npz file. CHANNEL-AXIS is the axis of an array
    that holds its colours, or :NONE. Raw bytes need SHAPE and DTYPE, such as '(4 6 7) and "uint16".
    With STORED a palette picture gives its indices.

    The bars of a large picture are found in blocks, THREADS at a time, and a large file is read
    piece by piece. BLOCK sets their side, which has no effect on the bars.

    > (homology (image '((1 1 1) (1 0 1) (1 1 1))) 1)
    Homology in dimension 1 :
    Component Z
    """
    picture = kenzopy.image(
        source,
        filtration=filtration,
        steps=steps,
        threshold=threshold,
        foreground=foreground,
        center=center,
        direction=direction,
        upper=upper,
        spacing=spacing,
        cells=cells,
        construction=construction,
        periodic=None if periodic is MISSING else plain(periodic),
        mask=mask,
        region=region,
        nan=nan,
        channel=channel,
        channel_axis=channel_axis,
        time=time,
        series=series,
        dataset=dataset,
        shape=shape,
        dtype=dtype,
        stored=stored,
        strategy=strategy,
        threads=threads,
        block=block,
    )
    catalogue().count_pixels(prod(picture.shape) * picture.in_memory)
    return picture
