"""DICOM files and series, in the units of their modality and in the order of their positions."""

import io
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ... import progress
from ...errors import InputError
from . import dicom_codecs
from .lazy import plain_path_of, stack_of
from .pixels import Pixels, check_shape, rescaled, shade, voxel_size
from .request import Request, optional

_SAME_PLACE = 1e-4  # millimetres


class _Frame(NamedTuple):
    """One slice. Its `source` is a path, or the bytes of a file that has none."""

    source: str | bytes
    number: int
    slope: float
    intercept: float
    position: list[float]
    moment: tuple[float, ...]
    echo: float


class _Series(NamedTuple):
    header: Any  # of its first file
    orientation: list[float]
    frames: list[_Frame]


def read_dicom(stream: BinaryIO, request: Request) -> Pixels:
    """One file, with one frame or several."""
    path = plain_path_of(stream)
    return read_dicom_files([path or stream.read()], request, is_folder=False)


def read_dicom_files(
    sources: Sequence[str | bytes], request: Request, is_folder: bool = True
) -> Pixels:
    """The chosen series among these files."""
    found = _all_series(sources, is_folder)
    header, orientation, frames = found[request.pick("series", len(found), [*map(_name, found)])]
    check_shape((header.Rows, header.Columns))
    grid, axes, gap = _arranged(frames, orientation, request.name)
    if axes == "Z" and not gap and ("FrameTime" in header or "FrameTimeVector" in header):
        axes = "T"
    if len(frames) == 1 and not is_folder:
        grid, axes = grid[0], ""
    measure = partial(_numbers, header, 0, "PixelMeasuresSequence")
    offsets = np.diff(_numbers(header, 0, "", "GridFrameOffsetVector"))[:1]
    depths = [gap, *offsets, *measure("SpacingBetweenSlices"), *measure("SliceThickness")]
    steps = [next(filter(None, depths), None) if axis == "Z" else None for axis in axes]
    steps += [*(measure("PixelSpacing") or measure("ImagerPixelSpacing")), None, None][:2]
    kept = request.narrowed(Pixels(np.asarray(grid), spacing=(*range(len(steps)),)), axes)
    stored = request.options.stored
    is_palette = header.get("PhotometricInterpretation") == "PALETTE COLOR" and not stored
    colour = request.colour(3 if is_palette else header.get("SamplesPerPixel") or 1)
    chosen = [frames[number] for number in kept.values.ravel()]
    decode = partial(_planes, chosen, colour, stored)
    first = next(decode(0, 1))
    if len({(frame.slope, frame.intercept) for frame in chosen}) > 1:
        first = first.astype(np.float64)  # each slice has a scale of its own, as in PET
    spacing = voxel_size(steps[int(axis)] for axis in kept.spacing or ())
    return Pixels(stack_of(decode, kept.values.shape, first), spacing=spacing)


def _open(source: str | bytes, **options: Any) -> Any:
    import pydicom

    file = io.BytesIO(source) if isinstance(source, bytes) else source
    return pydicom.dcmread(file, force=True, **options)


def _all_series(sources: Sequence[str | bytes], is_folder: bool) -> list[_Series]:
    """The files by series. A scout that is turned or sized otherwise is a series of its own."""
    found: dict[tuple[Any, ...], list[_Series]] = {}
    for source in sources:
        header = _open(source, stop_before_pixels=True)
        if not (header.get("Rows") and header.get("Columns")):
            kind = header.file_meta.get("MediaStorageSOPClassUID") or header.get("SOPClassUID")
            name = getattr(kind, "name", "")
            if is_folder and "Image Storage" in name:
                raise InputError(f"the slice {source!s} is damaged or cut short")
            if is_folder:
                continue
            if "Directory" in name:
                raise InputError("it is only the index of DICOM files: give the folder")
            raise InputError(f"this DICOM file{f' ({name})' * bool(name)} holds no picture")
        orientation = _numbers(header, 0, "PlaneOrientationSequence", "ImageOrientationPatient")
        key = header.get("SeriesInstanceUID"), header.Rows, header.Columns, len(orientation)
        alike = found.setdefault((*key, header.get("SamplesPerPixel")), [])
        series = next(
            (s for s in alike if np.allclose(s.orientation, orientation, atol=1e-2)), None
        )
        if series is None:
            alike.append(series := _Series(header, orientation, []))
        count = int(_number(header, 0, "", "NumberOfFrames", 1)) or 1
        check_shape((count, header.Rows, header.Columns) if count > 10_000 else [count])
        series.frames.extend(_frame(source, header, number) for number in range(count))
    if not found:
        raise InputError("none of its DICOM files holds a picture")
    every = [series for alike in found.values() for series in alike]
    return sorted(every, key=lambda series: _number(series.header, 0, "", "SeriesNumber", 0))


def _name(series: _Series) -> str:
    header = series.header
    words = f"{header.get('SeriesDescription') or header.get('Modality') or ''} "
    shown = "".join(filter(str.isprintable, words)).lstrip()
    return f"{shown}{len(series.frames)} x {header.Rows} x {header.Columns}"


def _numbers(header: Any, frame: int, group: str, name: str) -> list[float]:
    """An attribute of a frame. An enhanced file keeps it in a group, for each frame or for all."""
    own = header.get("PerFrameFunctionalGroupsSequence") or []
    shared = header.get("SharedFunctionalGroupsSequence") or []
    holders = [*own[frame : frame + 1], *shared] if group else []
    for place in [*(item for holder in holders for item in holder.get(group) or []), header]:
        try:
            value = place.get(name)
            if value not in (None, ""):
                is_list = np.iterable(value) and not isinstance(value, str)
                return [float(x) for x in (value if is_list else [value])]
        except (TypeError, ValueError):
            if name.startswith("Rescale"):
                raise InputError(f"its {name} is not a number") from None
    return []


def _number(header: Any, frame: int, group: str, name: str, default: float) -> float:
    return [*_numbers(header, frame, group, name), default][0]


def _frame(source: str | bytes, header: Any, number: int) -> _Frame:
    value = partial(_number, header, number)
    return _Frame(
        source,
        number,
        value("PixelValueTransformationSequence", "RescaleSlope", 1) or 1,
        value("PixelValueTransformationSequence", "RescaleIntercept", 0),
        _numbers(header, number, "PlanePositionSequence", "ImagePositionPatient"),
        (
            value("FrameContentSequence", "TemporalPositionIndex", 0),
            value("", "TemporalPositionIdentifier", 0),
            value("", "InstanceNumber", 0),
        ),
        value("MREchoSequence", "EffectiveEchoTime", value("", "EchoTime", 0)),
    )


def _arranged(frames: list[_Frame], orientation: list[float], name: str) -> tuple[Any, str, float]:
    """The numbers of the frames on a grid, the letters of its axes, and the gap between slices.

    Frames that share a position are time points, or channels if they are different echoes.
    """
    order = np.array(sorted(range(len(frames)), key=lambda k: frames[k].moment))
    if any(len(frame.position) != 3 for frame in frames):
        return order, "Z", 0
    row, column = np.reshape(orientation if len(orientation) == 6 else np.eye(2, 3), (2, 3))
    depths = np.array([frames[k].position for k in order]) @ np.cross(row, column)
    rising = np.sort(depths)
    places = rising[np.diff(rising, prepend=-np.inf) > _SAME_PLACE]
    if len(places) == 1:  # a film, or frames that state no position of their own
        return order, "Z" if frames[0].source == frames[-1].source else "T", 0
    slices = np.searchsorted(places, depths, side="right") - 1
    if len(set(np.bincount(slices))) > 1:
        if frames[0].source == frames[-1].source:
            return order, "Z", 0
        raise InputError("some of its slices share a position and others do not: remove the copies")
    gaps = np.diff(places)
    gap = float(f"{np.median(gaps):.7g}")
    if np.abs(gaps - gap).max() > gap / 10:
        progress.notice(
            f"{name}: the gaps between its slices run from {gaps.min():g} to {gaps.max():g} mm, "
            "so slices may be missing"
        )
    grid = order[np.argsort(slices, kind="stable")].reshape(len(places), -1).T
    if len(grid) == 1:
        return grid[0], "Z", gap
    return grid, "CZ" if len({frames[k].echo for k in grid[:, 0]}) > 1 else "TZ", gap


def _planes(
    frames: list[_Frame], colour: int | None, stored: bool, start: int, stop: int
) -> Iterator[np.ndarray]:
    from pydicom.pixels import apply_color_lut, apply_modality_lut

    for source, run in groupby(frames[start:stop], lambda frame: frame.source):
        file = _open(source)
        for frame in run:
            values = _decoded(file, frame.number)
            if file.get("PhotometricInterpretation") == "PALETTE COLOR" and not stored:
                values = apply_color_lut(values, file)
            if values.ndim == 3:
                yield shade(values, None, colour)
            elif file.get("ModalityLUTSequence"):
                yield apply_modality_lut(values.astype(np.int32), file)
            else:
                yield rescaled(values, frame.slope, frame.intercept)


def _decoded(file: Any, number: int) -> np.ndarray:
    from pydicom import uid
    from pydicom.pixels import as_pixel_options, get_decoder

    if not file.file_meta.get("TransferSyntaxUID"):  # a bare data set, as old scanners write it
        is_implicit, is_little = file.original_encoding
        explicit = uid.ExplicitVRLittleEndian if is_little else uid.ExplicitVRBigEndian
        file.file_meta.TransferSyntaxUID = uid.ImplicitVRLittleEndian if is_implicit else explicit
    syntax = file.file_meta.TransferSyntaxUID
    for name, value in (("SamplesPerPixel", 1), ("PhotometricInterpretation", "MONOCHROME2")):
        if not file.get(name):
            setattr(file, name, value)
    file.NumberOfFrames = int(_number(file, 0, "", "NumberOfFrames", 1)) or 1
    options: Any = as_pixel_options(file) | {"index": number}
    try:
        decoder = get_decoder(syntax)
    except NotImplementedError:
        raise InputError(f"DICOM files coded as {syntax.name} are not supported") from None
    try:
        return np.asarray(decoder.as_array(file, **options)[0])
    except RuntimeError:  # pydicom has no plug-in for this codec, or not for this depth
        if "JPEG" not in syntax.name:
            raise
    optional("imagecodecs", f"DICOM coded as {syntax.name}")
    return np.asarray(dicom_codecs.decoder(syntax).as_array(file, **options)[0])
