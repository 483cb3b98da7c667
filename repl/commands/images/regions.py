"""Regions: the pixels that belong to a bar, and label images."""

from typing import Any

import kenzopy

from ...bridge.declare import Array, Positive, command, file_path, session
from ...bridge.pictures import Bar, Barcode


def _array(numbers: Any) -> Array:
    return Array(numbers.astype(int).ravel().tolist(), numbers.shape)


@command("bar-region")
def bar_region(bar: Bar) -> Any:
    """An array of the picture's shape, with 1 on the component of BAR or on what it encloses.

    A loop in a volume, and a cycle that goes round a periodic axis, have no region.

    > (bar-region (first (bars (barcode (image '((1 1 1) (1 0 1) (1 1 1)))) :degree 1)))
    #2A((0 0 0) (0 1 0) (0 0 0))
    """
    return _array(bar.region())


@command("region-labels")
def region_labels(
    barcode: Barcode, *, degree: int | None = None, longest: Positive | None = None
) -> Any:
    """An array of the picture's shape, with k on the region of the k-th longest bar, and else 0.

    It takes the bars of one DEGREE, or the LONGEST so many of them. By default they are the loops
    of a plane picture or the shells of a volume. A region inside another one shows.

    > (region-labels (barcode (image '(4 9 0 1 9 3) :filtration :sublevel)))
    #(3 1 1 1 1 2)
    """
    return _array(kenzopy.region_labels(barcode, degree, longest))


@command("save-regions")
def save_regions(
    barcode: Barcode,
    file: str,
    *,
    degree: int | None = None,
    longest: Positive | None = None,
    force: bool = False,
) -> str:
    """Write the `region-labels` of BARCODE, for DEGREE and LONGEST, to a .tif FILE.

    An earlier label image is replaced, another picture only with FORCE, and the picture's own file
    never.

    > (save-regions (barcode (image '((1 1 1) (1 0 1) (1 1 1)))) "holes.tif")
    "holes.tif"
    """
    if session().writes_files:
        kenzopy.save_regions(barcode, file_path(file), degree, longest, force=force)
    return file
