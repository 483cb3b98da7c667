"""A folder of slices as one volume."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ... import progress
from ...errors import BudgetError, InputError, KenzopyError
from .dicom import read_dicom_files
from .lazy import stack_of
from .pixels import Pixels
from .request import Options, Request

Opener = Callable[[str, Options], Pixels]

_TEXT_ENDINGS = (".txt", ".csv", ".tsv", ".dat", ".asc")


def natural_order(name: str) -> tuple[list[str | int], str]:
    """A key by which slice2 comes before slice10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [int(part) if k % 2 else part for k, part in enumerate(parts)], name


def read_folder(
    request: Request, kind_of: Callable[[str], str | None], open_file: Opener
) -> Pixels:
    """A series of DICOM files, or else the pictures in the order of their names.

    `kind_of` names the format of a file that is a picture, and `open_file` reads it.
    """
    is_raw = request.options.dtype is not None
    kinds = {path: None if is_raw else kind_of(path) for path in _files(request.name, deep=False)}
    has_index = any(os.path.basename(path).upper() == "DICOMDIR" for path in kinds)
    if not is_raw and (has_index or not any(kinds.values())):
        # Scanners put their series in folders of folders.
        deeper = [path for path in _files(request.name, deep=True) if kind_of(path) == "DICOM"]
        kinds |= dict.fromkeys(deeper, "DICOM")
    has_dicom = "DICOM" in kinds.values()
    known = {path for path, kind in kinds.items() if kind and (kind == "DICOM") == has_dicom}
    # A file that is named like the slices is one of them, even if it is broken.
    patterns = set(map(_pattern, known))
    paths = [path for path in kinds if path in known or _pattern(path) in patterns]
    request.files += map(os.path.realpath, paths)
    if has_dicom:
        if broken := [path for path in paths if path not in known]:
            raise InputError(f"{broken[0]} is named like its DICOM slices, but is not DICOM")
        return read_dicom_files([*map(os.path.realpath, paths)], request)
    if not paths:
        endings = "" if is_raw else _TEXT_ENDINGS
        paths = [p for p in kinds if p.lower().endswith(endings) and "#" in _pattern(p)]
        request.files += map(os.path.realpath, paths)
    if not paths:
        raise InputError("it is a folder with no pictures in it")
    return _stack(paths, request, open_file)


def _files(folder: str, deep: bool) -> Iterator[str]:
    for place, folders, names in os.walk(folder, onerror=_raise):
        shown = [name for name in folders if deep and not name.startswith((".", "__MACOSX"))]
        folders[:] = sorted(shown, key=natural_order)
        for name in sorted(names, key=natural_order):
            if not name.startswith(".") and os.path.isfile(path := os.path.join(place, name)):
                yield path


def _raise(error: OSError) -> None:
    raise error


def _pattern(path: str) -> str:
    return re.sub(r"[0-9]+", "#", os.path.basename(path).casefold())


def _stack(paths: list[str], request: Request, open_file: Opener) -> Pixels:
    runs: dict[str, list[str]] = {}
    halves = {re.sub(r"\.hdr(?=(\.gz)?$)", ".img", path) for path in paths if ".hdr" in path[-7:]}
    paths = [path for path in paths if path not in halves]
    has_copies = len({os.path.splitext(path)[0] for path in paths}) < len(paths)
    for path in paths:
        pattern = _pattern(path)
        runs.setdefault(pattern if has_copies else os.path.splitext(pattern)[0], []).append(path)
    numbered = {name: run for name, run in runs.items() if len(run) > 1}
    options, slices = request.options, paths
    if len(numbered) > 1:
        slices = paths = [*numbered.values()][request.pick("series", len(numbered), [*numbered])]
        options = replace(options, series=None)
    elif numbered:
        (slices,) = numbered.values()
    if options.shape and len(options.shape) > 2 and options.shape[0] == len(paths):
        options = replace(options, shape=options.shape[1:])
    if options.channel_axis is None:
        options = replace(options, channel_axis="none")
    request.used |= {"axes", "channel", "time", "series", "dataset", "shape", "channel_axis"}
    first = open_file(slices[0], options)
    request.files += first.files
    is_whole = {*map(os.path.realpath, slices[1:])} <= {*first.files}  # they name each other
    if is_whole and len(first.values.shape) > 2:
        return first
    for path in sorted({*paths} - {*slices}):
        if _shape(path, options, open_file) != first.values.shape:
            progress.notice(f"{path} is skipped: it is no picture of the slices' size")
            paths = [other for other in paths if other != path]
        else:
            progress.notice(f"{path} is taken as a slice, though it is not named like the others")
    model = np.asarray(first.values)
    if paths[0].lower().endswith(_TEXT_ENDINGS):
        model = model.astype(np.float64)  # later slices may have fractions
    read = partial(_slices, [*map(os.path.abspath, paths)], options, open_file)
    decode = partial(read, (model.shape, model.dtype, first.white))
    spacing = first.spacing and (1.0, *first.spacing)
    return Pixels(stack_of(decode, [len(paths)], model), first.white, spacing=spacing)


def _shape(path: str, options: Options, open_file: Opener) -> tuple[int, ...] | None:
    try:
        return tuple(open_file(path, options).values.shape)
    except KenzopyError as error:
        if isinstance(error, BudgetError):
            raise
        return None


def _slices(
    paths: Sequence[str],
    options: Options,
    open_file: Opener,
    model: tuple[tuple[int, ...], np.dtype, float | None],
    start: int,
    stop: int,
) -> Iterator[np.ndarray]:
    shape, dtype, white = model
    for path in paths[start:stop]:
        pixels = open_file(path, options)
        values = np.asarray(pixels.values)
        if values.shape != shape or pixels.white != white or not np.can_cast(values.dtype, dtype):
            raise InputError(
                f"a folder is one volume, but {os.path.basename(path)} ({values.shape}, "
                f"{values.dtype}) is unlike the first slice ({shape}, {dtype}); "
                f"for a result for each file, give a pattern such as *{os.path.splitext(path)[1]}"
            )
        yield values
