"""What the user asks of a file: which of its pictures, and how to read bytes with no header."""

import logging
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib import import_module
from numbers import Integral
from typing import Any

import numpy as np

from ... import progress
from ...errors import InputError, MissingExtraError
from .lazy import brightness, taken
from .pixels import Pixels

# The letters by which readers name the axes that are not space. Any other letter is space.
CHANNEL, COLOUR, TIME, SERIES = "CSTR"

_OPTIONS = {CHANNEL: "channel", TIME: "time", SERIES: "series"}
_PLURALS = {"channel": "channels", "time": "time points", "series": "series"}
_MOST_NAMES = 30


def flag(option: str, value: str) -> str:
    """An option as all three front ends can recognise it."""
    return f"the option {option} (--{option.replace('_', '-')} {value})"


def optional(module: str, feature: str) -> Any:
    """A library of the extra `formats`."""
    try:
        return import_module(module)
    except ImportError:
        raise MissingExtraError(feature, "formats") from None


@contextmanager
def captured_log(name: str) -> Iterator[list[str]]:
    """The messages that a library logs meanwhile, which would else reach standard error."""
    messages: list[str] = []
    thread = threading.get_ident()

    def capture(record: logging.LogRecord) -> bool:
        if record.thread == thread:
            messages.append(record.getMessage())
        return record.thread != thread

    logger = logging.getLogger(name)
    logger.addFilter(capture)
    try:
        yield messages
    finally:
        logger.removeFilter(capture)


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMES]) + ", ..." * (len(names) > _MOST_NAMES)


@dataclass(frozen=True)
class Options:
    """The options of `image` that say how to read its source."""

    channel: int | None = None
    time: int | None = None
    series: int | None = None
    dataset: str | None = None
    shape: Sequence[int] | None = None
    dtype: Any = None
    stored: bool = False
    channel_axis: int | str | None = None

    def __post_init__(self) -> None:
        for name in _PLURALS:
            index = getattr(self, name)
            if index is not None and not (_is_whole(index) and index >= 0):
                raise InputError(f"{name} must be a whole number from 0 on, not {index!r}")
        if not (self.channel_axis in (None, "none") or _is_whole(self.channel_axis)):
            raise InputError(f'channel_axis is an axis or "none", not {self.channel_axis!r}')
        if not isinstance(self.dataset, str | None):
            raise InputError(f"dataset is the name of an array, not {self.dataset!r}")
        if self.shape is not None:
            sizes = tuple(self.shape) if np.iterable(self.shape) else (self.shape,)
            if not sizes or not all(_is_whole(size) and size > 0 for size in sizes):
                raise InputError(f"shape needs a positive size for each axis, not {self.shape!r}")
            object.__setattr__(self, "shape", tuple(map(int, sizes)))
        if self.dtype is not None:
            object.__setattr__(self, "dtype", self._raw_type())

    def chosen(self) -> dict[str, Any]:
        """Those that a barcode records. It has its shape anyway."""
        given = {name: value for name, value in vars(self).items() if value is not False}
        return {name: value for name, value in given.items() if name != "shape"}

    def _raw_type(self) -> str:
        try:
            dtype = np.dtype(self.dtype)
        except (TypeError, ValueError, SyntaxError):
            dtype = np.dtype(object)
        if dtype.kind not in "biuf":
            raise InputError(f"dtype is a numpy type such as uint16 or >f4, not {self.dtype!r}")
        if self.shape is None:
            raise InputError(f"raw bytes also need {flag('shape', '4,6,7')}")
        return (dtype.newbyteorder("<") if dtype.byteorder == "=" else dtype).str


@dataclass
class Request:
    """One reading of a file. It notes the options that were used, and the further files."""

    name: str
    options: Options
    files: list[str] = field(default_factory=list)
    used: set[str] = field(default_factory=set)

    def pick(self, option: str, count: int, names: Sequence[str] = ()) -> int:
        """The index of the chosen channel, time point or series. A lone one needs no choice."""
        index = getattr(self.options, option)
        self.used.add(option)
        if index is None and count > 1:
            named = _listed([f"{k}: {name}" for k, name in enumerate(names)])
            raise InputError(
                f"it has {count} {_PLURALS[option]}{f' ({named})' * bool(named)}, which are not "
                f"depth: choose one with {flag(option, 'N')}, from 0 to {count - 1}"
            )
        if index and index >= count:
            has = f"{_PLURALS[option]} 0 to {count - 1}" if count > 1 else f"just one {option}"
            raise InputError(f"it has {has.replace('one time', 'one time point')}, not {index}")
        return int(index or 0)

    def colour(self, count: int) -> int | None:
        """The chosen one of `count` colours, or None for their brightness."""
        if self.options.channel is None or "channel" in self.used:
            return None
        return self.pick("channel", count)

    def array(self, names: Sequence[str], scalars: Sequence[str] = ()) -> str:
        """The chosen array of a container. Lone numbers beside an array do not count."""
        wanted, names = self.options.dataset, list(names or scalars)
        self.used.add("dataset")
        if not names:
            raise InputError("it holds no array of real numbers")
        if wanted is None and len(names) > 1:
            raise InputError(
                f"it holds {len(names)} arrays ({_listed(names)}): "
                f"choose one with {flag('dataset', 'NAME')}"
            )
        if wanted is None:
            return names[0]
        for spelling in (wanted, wanted.strip("/"), wanted.replace(".", "/")):
            if spelling in names or spelling in scalars:
                return spelling
        raise InputError(f"it has no array of numbers named {wanted!r}, only {_listed(names)}")

    def narrowed(self, pixels: Pixels, axes: str) -> Pixels:
        """The chosen part of pixels whose axes have these letters. Time stays, unless chosen."""
        self.used.add("axes")
        values, spacing, left = pixels.values, list(pixels.spacing or ()), list(axes)
        for letter in (SERIES, TIME, CHANNEL, COLOUR):
            while letter in left and (letter != TIME or self.options.time is not None):
                axis = left.index(letter)
                count = values.shape[axis]
                index = (
                    self.colour(count) if letter == COLOUR else self.pick(_OPTIONS[letter], count)
                )
                if index is None:
                    values = brightness(values, axis, pixels.white)
                else:
                    values = taken(values, axis, index)
                del left[axis], spacing[axis : axis + 1]
        return replace(pixels, values=values, spacing=tuple(spacing) or None)

    def beside(self, name: str) -> str:
        """The path of a file that the header names. It must lie in the header's folder or below."""
        folder = os.path.realpath(os.path.dirname(self.name))
        path = os.path.realpath(os.path.join(folder, name.replace("\\", "/")))
        if not path.startswith(os.path.join(folder, "")):
            raise InputError(f"its header points to {name}, which is outside its own folder")
        if not os.path.isfile(path):
            raise InputError(f"its header names the file {name}, which is not beside it")
        self.files.append(path)
        return path

    def finished(self, pixels: Pixels) -> Pixels:
        """The pixels after `channel_axis`. An option that found nothing to choose is refused."""
        shape, axis = pixels.values.shape, self.options.channel_axis
        if isinstance(axis, Integral) and "channel_axis" not in self.used:
            if not -len(shape) <= int(axis) < len(shape) or len(shape) < 2:
                raise InputError(f"channel_axis is {axis}, but the shape is {shape}")
            axes = ["X"] * len(shape)
            axes[axis] = COLOUR if shape[axis] in (3, 4) else CHANNEL
            pixels = self.narrowed(replace(pixels, periodic=None), "".join(axes))
        elif axis is None and "axes" not in self.used and pixels.white is None:
            self._remark_on_colour(shape)
        for option in _PLURALS.keys() - self.used:
            self.pick(option, 1)
        if self.options.dataset is not None and "dataset" not in self.used:
            raise InputError("only HDF5, Zarr, .mat and .npz files have a dataset to choose")
        if self.options.shape not in (None, shape) and "shape" not in self.used:
            raise InputError(f"it has the shape {shape} of its own, not {self.options.shape}")
        files = tuple(dict.fromkeys([*pixels.files, *self.files]))
        return pixels if files == pixels.files else replace(pixels, files=files)

    def _remark_on_colour(self, shape: tuple[int, ...]) -> None:
        if self.options.channel is not None:
            if len(shape) > 2:
                raise InputError(f"say where its channels are with {flag('channel_axis', 'N')}")
        elif len(shape) == 3 and min(shape[:2]) > {3: 3, 4: 16}.get(shape[2], max(shape)):
            progress.warn(
                f"{self.name or 'an array'} of shape {shape} is read as a volume. If its last axis "
                f'is colour, give {flag("channel_axis", "2")}; the value "none" says that it is not'
            )
