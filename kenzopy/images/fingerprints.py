"""Candidate minutiae: where the thinned ridges of a fingerprint end or fork, and their loops."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np

from ..compiled.jit import Array
from ..errors import InputError, MissingExtraError
from ..persistence.barcodes.barcode import Pixel
from .constructor import image
from .picture import Picture
from .readers import Pixels
from .readers.sources import AS_IT_IS, files_of, load
from .staging.foreground import Foreground, otsu

_RING = (-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1)


class RidgeLoop(NamedTuple):
    """A hole of the skeleton: its first pixel, its area, and the forks that touch it."""

    pixel: Pixel
    area: int
    bifurcations: tuple[Pixel, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Minutiae:
    """What `minutiae` finds. Points are (row, column), in the order of the rows.

    `ridges` is the thresholded picture, and `skeleton` flags its thinned ridges. `holes` has k
    inside the k-th of the `loops`, and else 0. `threshold` is None for an array of flags.

    >>> found = minutiae([[0, 1, 0, 0], [1, 0, 1, 1], [0, 1, 0, 0]])
    >>> found.endings, found.loops
    (((1, 3),), (RidgeLoop(pixel=(1, 1), area=1, bifurcations=((1, 2),)),))
    """

    ridges: Picture
    skeleton: Array
    holes: Array
    endings: tuple[Pixel, ...]
    bifurcations: tuple[Pixel, ...]
    loops: tuple[RidgeLoop, ...]
    threshold: float | None
    blur: float
    source_files: tuple[str, ...]

    @property
    def settings(self) -> str:
        """What the candidates depend on, in words."""
        level = "no threshold" if self.threshold is None else f"threshold {self.threshold:g}"
        return level + f", blur {self.blur:g}" * bool(self.blur)

    @property
    def summary(self) -> str:
        """The counts and the settings, in one line."""
        counts = {"ending": self.endings, "bifurcation": self.bifurcations, "loop": self.loops}
        parts = (f"{len(x):,} {name}{'s' * (len(x) != 1)}" for name, x in counts.items())
        return f"candidate minutiae ({self.settings}): {', '.join(parts)}"

    def __repr__(self) -> str:
        return f"<{self.summary}>"


def minutiae(
    source: Any,
    *,
    threshold: float | Literal["otsu"] | None = None,
    foreground: Literal["low", "high"] | None = None,
    blur: float = 0,
    mask: Any = None,
    region: Any = None,
    channel: int | None = None,
) -> Minutiae:
    """The candidate endings and bifurcations of a fingerprint's ridges, and the loops they form.

    The picture is blurred by a Gaussian of deviation `blur` pixels. The other options find its
    ridges as they do in `image`, and scikit-image thins these. A pixel of the skeleton is an ending
    if one run of its eight neighbours is in the skeleton too, and a bifurcation if three or more
    are. These are candidates: they vary much with the threshold, and include the ends at the edge
    of the print. Nothing here identifies a finger.

    >>> minutiae([[1, 0, 0, 0, 1], [0, 1, 0, 1, 0], [0, 0, 1, 0, 0], [0, 0, 1, 0, 0]])
    <candidate minutiae (no threshold): 3 endings, 1 bifurcation, 0 loops>
    """
    from scipy.ndimage import label

    try:
        from skimage.morphology import skeletonize
    except ImportError:
        raise MissingExtraError("thinning ridges", "minutiae") from None
    if foreground not in (None, "low", "high"):
        raise InputError(f'the option foreground is "low" or "high", not {foreground!r}')
    pixels, rule = (
        load(source, options=replace(AS_IT_IS, channel=channel)),
        Foreground(threshold, foreground),
    )
    shape = pixels.values.shape
    if len(shape) != 2 or not all(shape):
        raise InputError(f"minutiae need a plane picture, not one of the shape {shape}")
    if not (isinstance(blur, Real) and 0 <= float(blur) <= max(shape)):
        raise InputError(f"the blur is a number of pixels from 0 to {max(shape)}, not {blur!r}")
    hidden = np.ma.array(pixels.values, mask=np.ma.getmask(source))
    grey = image(hidden, filtration="sublevel", mask=mask, region=region)
    flags, level = _ridges(pixels, grey.enters, rule, float(blur))
    skeleton = skeletonize(flags)
    crossings = _crossing_numbers(skeleton)
    # The frame joins all that is outside, which is found first and so has the label 1.
    framed, count = label(~np.pad(skeleton, 1))
    holes = np.maximum(framed[1:-1, 1:-1] - 1, 0)
    endings, forks = _points(crossings == 1), _points(crossings >= 3)
    loops = _loops(holes, count - 1, forks)
    files = files_of(source) + pixels.files + grey.source_files
    return Minutiae(image(flags), skeleton, holes, endings, forks, loops, level, float(blur), files)


def _ridges(
    pixels: Pixels, present: Array, rule: Foreground, blur: float
) -> tuple[Array, float | None]:
    """The flags of the ridges, and the threshold that gave them."""
    level = rule.threshold
    if level is None and pixels.white is None:
        flags = rule.of(pixels, ~present)
        return present & (_blurred(flags, present, blur) >= 0.5), None
    pixels = replace(pixels, values=_blurred(pixels.values, present, blur))
    if rule.is_otsu:
        level = otsu(pixels.values[present])
        rule = replace(rule, threshold=level)
    return present & rule.of(pixels, ~present), (pixels.white or 0) / 2 if level is None else level


def _blurred(values: Array, present: Array, blur: float) -> Array:
    """A mean of the pixels that are present."""
    from scipy.ndimage import gaussian_filter

    if not blur:
        return values
    weights = gaussian_filter(present.astype(float), blur)
    total = gaussian_filter(np.where(present, values, 0).astype(float), blur)
    return np.asarray(total / np.where(present, weights, 1))


def _crossing_numbers(skeleton: Array) -> Array:
    """For each pixel of the skeleton, half the number of changes round its eight neighbours."""
    framed = np.pad(skeleton, 1)
    ring = [np.roll(framed, step, (0, 1))[1:-1, 1:-1] for step in _RING]
    return np.asarray(skeleton * sum((ring[k] & ~ring[k - 1]).view(np.uint8) for k in range(8)))


def _points(flags: Array) -> tuple[Pixel, ...]:
    return tuple(map(tuple, np.argwhere(flags).tolist()))


def _loops(holes: Array, count: int, forks: tuple[Pixel, ...]) -> tuple[RidgeLoop, ...]:
    touching: list[list[Pixel]] = [[] for _ in range(count + 1)]
    for row, column in forks:
        near = holes[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
        for hole in set(near.ravel().tolist()):
            touching[hole].append((row, column))
    found = np.unique(holes, return_index=True, return_counts=True)
    return tuple(
        RidgeLoop(divmod(first, holes.shape[1]), area, tuple(touching[hole]))
        for hole, first, area in zip(*(column.tolist() for column in found))
        if hole
    )
