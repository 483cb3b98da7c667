"""Fingerprints: candidate minutiae, and the loops of the ridges."""

from typing import Annotated, Any, Literal

import kenzopy

from ...bridge.declare import Natural, command, such_that
from ...bridge.numbers import Real
from ...bridge.pictures import Source

Minutiae = Annotated[Any, such_that("minutiae", lambda x: isinstance(x, kenzopy.Minutiae))]


@command("minutiae")
def minutiae(
    source: Source,
    *,
    threshold: Literal["otsu"] | Real | None = None,
    foreground: Literal["low", "high"] | None = None,
    blur: Real = 0,
    mask: Source | None = None,
    region: Source | None = None,
    channel: Natural | None = None,
) -> Any:
    """The candidate endings and bifurcations of the thinned ridges in SOURCE, with their loops.

    BLUR is the deviation of a Gaussian, in pixels. THRESHOLD, FOREGROUND, MASK, REGION and CHANNEL
    are as in `image`. The candidates vary much with the threshold, and identify no finger. `plot`
    draws them.

    > (minutiae '((0 1 0 0) (1 0 1 1) (0 1 0 0)))
    <candidate minutiae (no threshold): 1 ending, 1 bifurcation, 1 loop>
    """
    return kenzopy.minutiae(
        source,
        threshold=threshold,
        foreground=foreground,
        blur=blur,
        mask=mask,
        region=region,
        channel=channel,
    )


@command("minutiae-endings")
def endings(minutiae: Minutiae) -> list[Any]:
    """The row and the column of each candidate ending among the MINUTIAE.

    > (minutiae-endings (minutiae '((0 1 0 0) (1 0 1 1) (0 1 0 0))))
    ((1 3))
    """
    return list(map(list, minutiae.endings))


@command("minutiae-bifurcations")
def bifurcations(minutiae: Minutiae) -> list[Any]:
    """The row and the column of each candidate bifurcation among the MINUTIAE.

    > (minutiae-bifurcations (minutiae '((0 1 0 0) (1 0 1 1) (0 1 0 0))))
    ((1 2))
    """
    return list(map(list, minutiae.bifurcations))


@command("minutiae-loops")
def loops(minutiae: Minutiae) -> list[Any]:
    """For each loop of the MINUTIAE: a pixel inside it, its area, and the bifurcations on it.

    > (minutiae-loops (minutiae '((0 1 0 0) (1 0 1 1) (0 1 0 0))))
    (((1 1) 1 ((1 2))))
    """
    return [[list(x.pixel), x.area, list(map(list, x.bifurcations))] for x in minutiae.loops]
