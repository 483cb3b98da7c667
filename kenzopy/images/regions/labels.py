"""The regions of many bars as one picture of labels, which other programs can open."""

import io
import os
from numbers import Integral
from typing import Any

import numpy as np

from ... import progress
from ...arguments import typed
from ...compiled.jit import Array
from ...errors import InputError, NoRegionError
from ...files import FilePath, check_output, sources, write_whole
from ...irreplaceable import LABELS_SOFTWARE
from ...persistence.barcodes.barcode import Bar, Barcode
from ..picture import Picture
from .shapes import require_regions

_AXES = "TZYX"


def region_labels(barcode: Barcode, degree: int | None = None, longest: int | None = None) -> Array:
    """An array of the picture's shape with k on the region of the k-th longest bar, and else 0.

    The bars are all those of one `degree`, or the `longest` so many. By default they are the
    loops of a plane picture, the shells of a volume or the components of a signal. Where one region
    lies inside another, the inner one shows.

    >>> import kenzopy as kz
    >>> region_labels(kz.image([4, 9, 0, 1, 9, 3], filtration="sublevel").barcode()).tolist()
    [3, 1, 1, 1, 1, 2]
    """
    return labelled(barcode, degree, longest)[2]


@typed
def save_regions(
    barcode: Barcode,
    path: FilePath,
    degree: int | None = None,
    longest: int | None = None,
    *,
    force: bool = False,
) -> None:
    """Write the `region_labels` to a TIFF file for Fiji or napari, with the bar of each label.

    An earlier label image is replaced, another picture only with `force`, and the picture's own
    file never.

    >>> import kenzopy as kz
    >>> save_regions(kz.image([[1, 1, 1], [1, 0, 1], [1, 1, 1]]).barcode(), "holes.tif")
    """
    check_name(path)
    inputs = sources(barcode)
    check_output(path, inputs, spare_data=not force)
    content = label_file(barcode, degree, longest)
    with write_whole(path, inputs, spare_data=not force) as file:
        file.write(content)


def check_name(path: FilePath) -> None:
    if os.path.splitext(path)[1].lower() not in (".tif", ".tiff"):
        raise InputError(f"cannot save regions as {os.fspath(path)}: the name must end in .tif")


def label_file(barcode: Barcode, degree: int | None, longest: int | None) -> bytes:
    """The content of the TIFF file."""
    import tifffile

    picture, bars, labels = labelled(barcode, degree, longest)
    labels = np.atleast_2d(labels)
    if not labels.size:
        raise InputError(f"{picture} has no pixels to label")
    rows = (f"{k},{bar.degree},{bar.birth},{bar.death}" for k, bar in enumerate(bars, 1))
    about: dict[str, Any] = {"Info": "\n".join(["label,degree,birth,death", *rows])}
    options: dict[str, Any] = {"software": LABELS_SOFTWARE, "photometric": "minisblack"}
    if labels.dtype == np.uint16 and labels.ndim <= len(_AXES):  # all that ImageJ's own form holds
        options["imagej"] = True
        about |= {"axes": _AXES[-labels.ndim :], "min": 0, "max": max(len(bars), 1)}
    if sizes := picture.spacing:
        options["resolution"] = [1 / size for size in (*sizes[::-1], 1)[:2]]
        about |= {"spacing": sizes[-3]} if len(sizes) > 2 else {}
    buffer = io.BytesIO()
    tifffile.imwrite(buffer, labels, metadata=about, **options)
    return buffer.getvalue()


def labelled(
    barcode: Barcode, degree: int | None, longest: int | None
) -> tuple[Picture, list[Bar], Array]:
    """The picture, the chosen bars in the order of their labels, and the `region_labels`."""
    if not isinstance(barcode, Barcode):
        raise InputError(
            f"regions need a barcode, not a value of type {type(barcode).__name__}: give all of "
            "it, and choose bars with the options degree and longest"
        )
    if not isinstance(picture := barcode.complex, Picture):
        raise NoRegionError(f"regions are sets of pixels, and {picture} is not a picture")
    if longest is not None and not (isinstance(longest, Integral) and longest > 0):
        raise InputError(f"longest is a positive number of bars, not {longest!r}")
    dimension = len(picture.shape)
    degree = dimension - 1 if degree is None else degree
    require_regions(degree, dimension)
    bars = barcode.longest(longest or len(barcode), degree)
    return picture, bars, _painted(picture, bars)


def _painted(picture: Picture, bars: list[Bar]) -> Array:
    labels = np.zeros(picture.shape, np.uint16 if len(bars) <= 0xFFFF else np.uint32)
    sizes, left_out = np.full(len(bars) + 1, np.inf), 0
    for label, bar in enumerate(bars, 1):
        progress.advance("regions", label, len(bars))
        shape = bar._shape()
        try:
            pixels = shape.indices()
        except NoRegionError:
            left_out += 1
            continue
        sizes[label], before = len(pixels[0]), labels[pixels]
        labels[pixels] = np.where(sizes[before] > sizes[label], label, before)
    if left_out:
        progress.notice(f"bars that go round a periodic axis have no region: {left_out} left out")
    return labels
