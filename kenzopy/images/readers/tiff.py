"""TIFF pictures and stacks: which pages make the picture, along which axes, how far apart."""

import math
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, BinaryIO, NamedTuple
from xml.etree import ElementTree

import numpy as np

from ... import progress
from ...errors import InputError
from .lazy import Converted, Stored, is_large, plain_path_of, stack_of
from .pixels import Pixels, check_shape, rescaled, voxel_size
from .request import Request, captured_log
from .tiff_pages import Pages, check_segments, colour_count, has_bands

# In tifffile's letters: wavelength and lifetime are channels; positions and views are series.
_LETTERS = str.maketrans("EHPMAV", "CCRRRR")
# Tag 270 is the description, which says what the pages mean.
_LOST_PAGES = r"page offset|corrupted|missing \d|Missing data|failed to read|Tag 270 .* offset"
_SIDE_PICTURES = ("thumbnail", "label", "macro", "overview")  # of a slide scanner
_MICRONS = {"nm": 1e-3, "µm": 1, "um": 1, "mm": 1e3, "cm": 1e4, "m": 1e6, "Å": 1e-4, "pm": 1e-6}


class _Stack(NamedTuple):
    """One picture: the series of tifffile that hold it, and its axes without the samples."""

    parts: list[Any]
    shape: tuple[int, ...]
    axes: str

    @property
    def page(self) -> Any:
        return self.parts[0].keyframe

    def frames(self) -> list[Any]:
        frames = [frame for part in self.parts for frame in part.pages]
        if len(self.parts) > 1 and self.parts[0].kind == "generic":  # they were sorted by codec
            frames.sort(key=lambda frame: frame.treeindex)
        return frames


@contextmanager
def _opened(stream: BinaryIO) -> Iterator[tuple[Any, list[str]]]:
    import tifffile

    # Only under its own name does a file find the others of its set.
    path = plain_path_of(stream)
    with (
        captured_log("tifffile") as log,
        tifffile.TiffFile(path or stream, name=None if path else "picture.tif") as file,
    ):
        yield file, log


def read_tiff(stream: BinaryIO, request: Request) -> Pixels:
    """A picture as rows and columns, or a stack with its pages first."""
    with _opened(stream) as (file, log):
        images = _ome_images(file, request)
        stacks = _stacks(file, request.options.series is not None)
        # tifffile goes on with the pages that it has found, which would be a smaller volume.
        if not stacks or any(re.search(_LOST_PAGES, m) for m in log):
            raise InputError("this TIFF file is damaged or cut short: pages are missing")
        number = _chosen(stacks, request)
        stack = stacks[number]
        steps = _ome_steps(images[number]) if len(images) == len(stacks) else _imagej_steps(file)
        axes = _axes(stack, file, images, request)
        if stack.page.tags.valueof("Orientation") in (5, 6, 7, 8):
            *leading, rows, columns = stack.shape
            stack = stack._replace(shape=(*leading, columns, rows))
            steps |= {"X": steps.get("Y"), "Y": steps.get("X")}
        spacing = voxel_size(map(steps.get, axes))
        return _pixels(file, stream, stack, number, axes, spacing, request)


def _stacks(file: Any, apart: bool) -> list[_Stack]:
    """The pictures of a file. Series that were merely written one after another are one stack."""
    parts = [part for part in file.series if not part.keyframe.is_reduced] or list(file.series)
    groups: dict[object, list[Any]] = {}
    for number, part in enumerate(parts):
        page = part.keyframe
        shape = page.shape if part.kind == "generic" else part.shape
        is_joined = part.kind == "generic" or (part.kind == "shaped" and not apart)
        key = (shape, page.dtype, page.photometric) if is_joined else number
        groups.setdefault(key, []).append(part)
    return [*map(_stack, groups.values())]


def _stack(parts: list[Any]) -> _Stack:
    first = parts[0]
    axes, shape = first.axes, first.shape
    if len(parts) > 1 and first.kind == "generic":
        count = sum(len(part.pages) for part in parts)
        axes, shape = "I" + first.keyframe.axes, (count, *first.keyframe.shape)
    elif len(parts) > 1:
        axes, shape = "I" + axes, (len(parts), *shape)
    samples = first.keyframe.samplesperpixel
    if samples > 1 and "S" not in axes:  # the writer's own shape and letters hide the samples
        place = len(shape) - (1 if first.keyframe.axes[-1] == "S" else len(first.keyframe.axes))
        axes = axes[:place] + "S" + axes[place + 1 :]
    elif samples == 1:
        axes = axes.replace("S", "C")
    sizes = tuple(length for length, axis in zip(shape, axes) if axis != "S")
    return _Stack(parts, sizes, axes.replace("S", ""))


def _chosen(stacks: list[_Stack], request: Request) -> int:
    """The number of the series that is asked for, or of the one that the others only preview."""
    if request.options.series is not None and len(stacks) == 1:
        return 0  # its positions may be an axis
    largest = max(stacks, key=lambda stack: stack.page.imagelength * stack.page.imagewidth)
    others = [stack for stack in stacks if stack is not largest]
    if request.options.series is None and all(_is_preview(stack, largest) for stack in others):
        if others:
            progress.notice(f"{request.name}: the largest of its {len(stacks)} pictures is read")
        return next(number for number, stack in enumerate(stacks) if stack is largest)
    names = [" x ".join(map(str, stack.shape)) for stack in stacks]
    return request.pick("series", len(stacks), names)


def _is_preview(stack: _Stack, largest: _Stack) -> bool:
    if str(stack.parts[0].name).lower().startswith(_SIDE_PICTURES):
        return True
    (height, width), (full_height, full_width) = (
        (each.page.imagelength, each.page.imagewidth) for each in (stack, largest)
    )
    is_half = 2 * height <= full_height + 1 and 2 * width <= full_width + 1
    is_scaled = 4 * width <= 3 * full_width and abs(height - full_height * width / full_width) < 1
    is_few = math.prod(stack.shape[:-2]) in (1, math.prod(largest.shape[:-2]))
    return stack.parts[0].kind != "ome" and is_few and (is_half or is_scaled)


def _axes(stack: _Stack, file: Any, images: list[Any], request: Request) -> str:
    # Writers call the pages of a plain stack channels when they are told nothing else.
    may_be_plain = stack.axes == "CYX" and stack.shape[0] > 4 and request.options.channel is None
    if may_be_plain and _has_bare_channels(file, images):
        return "ZYX"
    return stack.axes.translate(_LETTERS)


def _has_bare_channels(file: Any, images: list[Any]) -> bool:
    """Whether the notes of ImageJ or OME give the channels no name, colour or wavelength."""
    if notes := file.imagej_metadata:
        is_named = notes.keys() & {"Labels", "LUTs", "Ranges"}
        return notes.get("mode", "grayscale") == "grayscale" and not is_named
    said = {key for image in images for c in image.iterfind("{*}Channel") for key in c.attrib}
    is_by_default = 'Creator="tifffile' in (file.ome_metadata or "")
    return is_by_default and said <= {"ID", "SamplesPerPixel"}


def _ome_images(file: Any, request: Request) -> list[Any]:
    """The Pixels elements of an OME-TIFF, once the files that they name are known to be near."""
    try:
        root = ElementTree.fromstring(file.ome_metadata or "")
    except ElementTree.ParseError:
        return []
    named = {e.get("FileName") for e in root.iterfind(".//{*}UUID") if e.text != root.get("UUID")}
    for name in sorted(filter(None, named)):
        if len(named) > 1 or root.get("UUID") or os.path.basename(name) != name:
            request.beside(name)
    return root.findall(".//{*}Pixels")


def _ome_steps(image: Any) -> dict[str, Any]:
    """The sizes of a pixel, in the unit of its width."""
    units = {axis: _MICRONS.get(image.get(f"PhysicalSize{axis}Unit"), 1) for axis in "XYZ"}
    sizes = {axis: float(image.get(f"PhysicalSize{axis}") or 0) for axis in "XYZ"}
    return {axis: sizes[axis] * (units[axis] / units["X"]) for axis in "XYZ"}


def _imagej_steps(file: Any) -> dict[str, Any]:
    """Outside ImageJ, the resolution of a TIFF is mostly that of a screen or a printer."""
    notes = file.imagej_metadata or {}
    if not notes.keys() & {"unit", "spacing"}:
        return {}
    steps = dict.fromkeys("ZI", notes.get("spacing"))
    for axis in "XY":
        pixels, length = file.pages.first.tags.valueof(f"{axis}Resolution", (0, 0))
        steps[axis] = pixels and length / pixels
    return steps


def _pixels(
    file: Any,
    stream: BinaryIO,
    stack: _Stack,
    number: int,
    axes: str,
    spacing: tuple[float, ...] | None,
    request: Request,
) -> Pixels:
    first, page, stored = stack.parts[0], stack.page, request.options.stored
    count = colour_count(page, stored)
    colour = request.colour(count) if count > 1 and "C" not in axes else None
    if has_bands(page):
        colour = request.pick("channel", count)
    pages = Pages(file, stream, colour, stored)
    path = plain_path_of(stream)
    start = first.dataoffset if len(stack.parts) == 1 and page.parent is file else None
    if start and start + first.nbytes > file.filehandle.size:
        check_shape(stack.shape)
        raise InputError("this TIFF file is cut short: pixels are missing")
    if path and start and is_large(stack.shape) and pages.is_as_stored(page):
        raw = Stored(path, start, stack.shape, page.dtype.newbyteorder(file.byteorder))
        slope, intercept = pages.calibration
        values: Any = Converted(raw, partial(rescaled, slope=slope, intercept=intercept))
        return request.narrowed(Pixels(values, pages.white(page), spacing=spacing), axes)
    size = page.size // page.samplesperpixel
    check_shape([length for length, axis in zip(page.shape, page.axes) if axis != "S"])
    check_shape(page.chunks)
    if start and first.is_truncated:  # ImageJ describes only the first page of a large stack
        check_shape(stack.shape)
        whole = pages.of_samples(first.asarray(), first.axes, page)
        return request.narrowed(replace(whole, spacing=spacing), axes)
    frames = stack.frames()
    for frame in frames:
        check_segments(frame)
    request.files += {
        os.path.realpath(f.parent.filehandle.path) for f in frames if f.parent != file
    }
    cut = next(k for k in range(len(axes) + 1) if math.prod(stack.shape[k:]) <= size)
    grid = np.arange(len(frames)).reshape(stack.shape[:cut])
    kept = request.narrowed(Pixels(grid, spacing=spacing), axes[:cut])
    numbers, shape = kept.values.ravel().tolist(), kept.values.shape + stack.shape[cut:]
    plane = pages.plane(frames[numbers[0]])
    if path and len(numbers) > 1 and is_large(shape) and plane.values.shape == stack.shape[cut:]:
        apart = request.options.series is not None
        decode = partial(_planes, path, apart, number, numbers, colour, stored)
        values = stack_of(decode, kept.values.shape, plane.values)
    else:
        check_shape(shape)
        values = np.empty((len(numbers), *plane.values.shape), plane.values.dtype)
        for place, k in enumerate(numbers):
            values[place] = pages.plane(frames[k]).values if place else plane.values
        values = values.reshape(shape)
    left = "X" * kept.values.ndim + axes[cut:]
    return request.narrowed(Pixels(values, plane.white, spacing=kept.spacing), left)


def _planes(
    path: str,
    apart: bool,
    series: int,
    numbers: Sequence[int],
    colour: int | None,
    stored: bool,
    start: int,
    stop: int,
) -> Iterator[np.ndarray]:
    with open(path, "rb") as stream, _opened(stream) as (file, _):
        frames, pages = _stacks(file, apart)[series].frames(), Pages(file, stream, colour, stored)
        yield from (pages.plane(frames[number]).values for number in numbers[start:stop])
