"""`image`: from a source and its options, all checked, to a picture."""

import os
from collections.abc import Sequence
from numbers import Integral
from typing import Any, Literal

import numpy as np

from ..compiled.jit import Array
from ..errors import InputError
from ..morse.strategies import STRATEGIES
from .blocks.tasks import Plan
from .cells.cubes import Cubes
from .cells.simplices import Simplices
from .picture import KERNELS, Picture, Strategy
from .readers import Options, Pixels
from .readers.sources import files_of, is_list_of_paths, is_path, open_source
from .staging import filtrations
from .staging.filtrations import BY_FOREGROUND, FILTRATIONS, MAX_STEPS
from .staging.foreground import Foreground
from .staging.geometry import Geometry, checked_spacing, per_axis
from .staging.masks import masks_of
from .staging.scenes import Staging

_CELLS = {"cubical": Cubes, "simplicial": Simplices}
FiltrationName = Literal[
    "none", "rows", "columns", "distance", "radial", "height", "sublevel", "superlevel", "stages"
]


def image(
    source: Any,
    *,
    filtration: FiltrationName | None = None,
    steps: int = 10,
    threshold: float | Literal["otsu"] | None = None,
    foreground: Literal["low", "high"] | None = None,
    center: Sequence[float] | None = None,
    direction: Sequence[float] | None = None,
    upper: float | None = None,
    spacing: float | Sequence[float] | None = None,
    cells: Literal["cubical", "simplicial"] = "cubical",
    construction: Literal["top", "vertex"] = "top",
    periodic: bool | Sequence[bool] | None = None,
    mask: Any = None,
    region: Any = None,
    nan: Literal["refuse", "absent"] = "refuse",
    channel: int | None = None,
    channel_axis: int | Literal["none"] | None = None,
    time: int | None = None,
    series: int | None = None,
    dataset: str | None = None,
    shape: Sequence[int] | None = None,
    dtype: Any = None,
    stored: bool = False,
    strategy: Strategy = KERNELS,
    threads: int = 1,
    block: int | None = None,
    scheduler: str | None = None,
) -> Picture:
    """The filtered complex of a file, a folder of slices, an array, nested lists, or stage files.

    filtration: "none" is the foreground in one stage. "rows" and "columns" sweep it in `steps`
        stages. "sublevel" and "superlevel" let each pixel enter at its value. With "stages" each
        entry is its pixel's stage, or 0 for never. With "distance" each pixel enters at its
        distance from the other side of the foreground's edge, negative inside. "radial" sweeps the
        foreground by the distance from `center`, and "height" along `direction`.
    threshold, foreground: the foreground is below the threshold ("low") or at and above it
        ("high"). Picture files default to low and half of their range; arrays to high, or to their
        non-zero entries if these are all equal. The threshold "otsu" is found by Otsu's method.
    center, direction: a number for each axis. The centre is an index, by default the middle.
    upper: the last stage. Pixels that would enter after it never do.
    spacing: the size of a pixel, or its size along each axis; by default the file's, or else 1.
    cells: "cubical", or "simplicial" for two triangles in each square.
    construction: pixels are closed cubes ("top"), so a corner connects them, or they are vertices
        ("vertex"), joined along the axes only.
    periodic: a flag for each axis, or one for all.
    mask: true where a pixel never enters, or dark in a picture file. Nor does inf ever enter.
    region: only the pixels that are not zero in it enter, whatever its format.
    nan: with "absent", NaN pixels never enter. Otherwise they must be masked.
    channel, time, series: the one to read, from 0. Without a choice, colour becomes brightness,
        time stays an axis, and a file with other channels or several series is refused.
    channel_axis: the axis of an array that holds its colours or channels, or "none".
    dataset: the name of an array in an HDF5, Zarr, .mat or .npz file.
    shape, dtype: of raw bytes, last axis fastest. The numbers of a text take a shape alone.
    stored: read the indices of a palette picture, not its colours.
    strategy: "lower-star" for the kernels, or the paper's "greedy" or "fixed-order".
    block: the side of the blocks in which bars are found. By default a large picture is cut into
        blocks that suit it. A large file, memory map, or array of Dask, HDF5 or Zarr is then read
        piece by piece, and need not fit in memory.
    threads: how many blocks are worked on at once.
    scheduler: the address of a Dask scheduler, whose workers then take the blocks.

    >>> ring = image([[1, 1, 1], [1, 0, 1], [1, 1, 1]])
    >>> ring.homology(1), ring.cell_counts(), ring.critical_counts()
    (Z, [16, 24, 8], [1, 1, 0])
    """
    staged_files = is_list_of_paths(source)
    if filtration is None:
        filtration = "stages" if staged_files else "none"
    _choose("filtration", filtration, ["stages"] if staged_files else FILTRATIONS)
    _choose("cells", cells, list(_CELLS))
    _choose("construction", construction, ["top", "vertex"])
    _choose("nan", nan, ["refuse", "absent"])
    _choose("strategy", strategy, [KERNELS, *STRATEGIES])
    if foreground is not None:
        _choose("foreground", foreground, ["low", "high"])
    steps, threads = _count("steps", steps, MAX_STEPS), _count("threads", threads, 1024)
    if block is not None:
        block = _count("block", block, 1 << 30)
    if strategy != KERNELS and (block or scheduler):
        raise InputError(f'the strategy "{strategy}" takes no block and no scheduler')
    rule = Foreground(threshold, foreground)
    if rule != Foreground() and filtration not in BY_FOREGROUND and not staged_files:
        raise InputError(
            f'the filtration "{filtration}" has no foreground, so it takes no '
            f"{'threshold' if foreground is None else 'foreground'}: for the thresholded picture "
            'choose the filtration "none", "rows" or "columns", or leave pixels out with a mask'
        )
    if center is not None and filtration != "radial":
        raise InputError('a center belongs to the filtration "radial"')
    if (direction is not None) != (filtration == "height"):
        raise InputError('the filtration "height" needs a direction, and no other takes one')

    reading = Options(channel, time, series, dataset, shape, dtype, bool(stored), channel_axis)
    if staged_files:
        pixels = filtrations.stack_stages(source, rule, reading)
    else:
        pixels = open_source(source, in_blocks=bool(block or scheduler), options=reading)
    shape, wraps = pixels.values.shape, _periodic(periodic, pixels)
    sizes = checked_spacing(pixels.spacing if spacing is None else spacing, len(shape))
    geometry = Geometry(shape, sizes or (1.0,) * len(shape), wraps)
    masks, files = masks_of(source, pixels.values, mask, region, nan, bool(block or scheduler))
    if filtration == "radial":
        middle = [(length - 1) / 2 for length in shape]
        center = per_axis("center", middle if center is None else center, len(shape))
    elif filtration == "height":
        direction = per_axis("direction", direction, len(shape))
    staging = Staging(pixels, masks, filtration, rule, geometry, steps, center, direction, upper)
    plan = Plan(block, threads, scheduler)
    picture = Picture(staging, _CELLS[cells], construction == "vertex", strategy, plan)
    picture.source_files = files_of(source) + pixels.files + files
    picture.spacing = sizes
    if picture.in_memory:
        picture._recipe = None  # it would hold the caller's array
    about = {
        "file": os.fspath(source) if is_path(source) else None,
        "shape": shape,
        "filtration": filtration,
        "steps": steps if filtration in ("rows", "columns") else None,
        "threshold": threshold,
        "foreground": foreground,
        "center": center,
        "height_direction": direction,
        "upper": upper,
        "mask": _named(mask) or (bool(masks) and hasattr(source, "mask")) or None,
        "region": _named(region),
        "nan": nan if nan == "absent" else None,
        **reading.chosen(),
        "construction": construction,
        "periodic": wraps,
        "spacing": sizes,
    }
    picture.about = {name: _plain(value) for name, value in about.items() if value is not None}
    return picture


def _named(source: Any) -> str | bool | None:
    return None if source is None else os.fspath(source) if is_path(source) else True


def from_stages(stages: Array, pixels: Array, **options: Any) -> Picture:
    """What a picture in memory is unpickled by."""
    picture = image(stages, channel_axis="none", **options)
    if pixels is not stages:
        picture._values = pixels
    return picture


def _plain(value: Any) -> Any:
    """An option's value in the types of JSON."""
    if isinstance(value, str | bool | tuple):
        return list(value) if isinstance(value, tuple) else value
    if isinstance(value, Integral):
        return int(value)
    return float(value) if np.isfinite(float(value)) else str(float(value))


def _choose(option: str, value: Any, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        *others, last = (f'"{choice}"' for choice in choices)
        allowed = f"{', '.join(others)} or {last}" if others else f"{last} for a list of files"
        raise InputError(f"the option {option} is {allowed}, not {value!r}")


def _count(option: str, value: Any, limit: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not 1 <= int(value) <= limit:
        raise InputError(f"{option} must be a whole number from 1 to {limit:,}, not {value!r}")
    return int(value)


def _periodic(periodic: Any, pixels: Pixels) -> tuple[bool, ...]:
    dimension = pixels.values.ndim
    if periodic is None:
        periodic = pixels.periodic or False
    if isinstance(periodic, bool):
        return (periodic,) * dimension
    flags = list(periodic) if np.iterable(periodic) else [periodic] * dimension
    if len(flags) != dimension or not all(np.ndim(f) == 0 and f in (0, 1, None) for f in flags):
        raise InputError(
            f"periodic needs one flag, or one for each of the {dimension} axes, not {periodic!r}"
        )
    return tuple(map(bool, flags))
