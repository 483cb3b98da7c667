"""NRRD and MetaImage: a header in text, and numbers that follow it or lie in files beside it.

The headers are read apart from the numbers, so that sizes and paths are checked first and large
volumes stay in their files.
"""

import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import IO, Any, BinaryIO

import numpy as np

from ...errors import InputError
from .lazy import packed_values, stack_of, stored_values
from .pixels import Pixels, check_shape, voxel_size
from .request import Request

_MAX_HEADER_LINES = 100_000
_NRRD_CODECS = {"gz": "gzip", "bz2": "bzip2", "txt": "text", "ascii": "text"}
_NRRD_AXES = {"domain": "X", "space": "X", "???": "X", "none": "X", "time": "T"}
_NRRD_AXES |= dict.fromkeys(["rgb-color", "rgba-color", "3-color"], "S")
_META_TYPES = {"CHAR": "i1", "SHORT": "i2", "INT": "i4", "LONG": "i4", "LONG_LONG": "i8"}
_META_TYPES |= {f"U{name}": code.replace("i", "u") for name, code in _META_TYPES.items()}
_META_TYPES |= {"FLOAT": "f4", "DOUBLE": "f8"}


@dataclass(frozen=True)
class _Coding:
    """How the numbers lie in each data file. With a `skip` of -1 they are its last bytes."""

    dtype: np.dtype
    codec: str
    skip: int = 0
    lines: int = 0

    def read(self, stream: IO[bytes], shape: tuple[int, ...]) -> Any:
        for _ in range(self.lines):
            if not stream.readline():
                break
        if self.codec in ("gzip", "bzip2"):
            if self.skip < 0:
                raise InputError("compressed numbers with a byte skip of -1 are not supported")
            return packed_values(stream, self.codec, self.skip, self.dtype, shape)
        start = stream.tell() + max(self.skip, 0)
        if self.skip < 0 and self.codec == "raw":
            size = math.prod(shape) * self.dtype.itemsize
            start = max(start, stream.seek(0, io.SEEK_END) - size)
        stream.seek(start)
        if self.codec == "raw":
            return stored_values(stream, self.dtype, shape)
        if self.codec == "zlib":
            return packed_values(stream, "zlib", 0, self.dtype, shape)
        check_shape(shape)
        if self.codec == "hex":
            return stored_values(
                io.BytesIO(bytes.fromhex(stream.read().decode())), self.dtype, shape
            )
        words = stream.read().replace(b",", b" ").split()
        if len(words) != math.prod(shape):
            raise InputError(
                f"its header promises {math.prod(shape)} values and {len(words)} follow"
            )
        return np.array(words).astype(self.dtype).reshape(shape)


def _values(stream: BinaryIO, paths: Sequence[str], coding: _Coding, sizes: Sequence[int]) -> Any:
    """The array whose first axis is fastest, from the stream or else from equal data files."""
    shape = tuple(map(int, sizes))[::-1]
    if min(shape) < 1:
        raise InputError(f"its header gives the impossible sizes {shape[::-1]}")
    if not paths:
        return coding.read(stream, shape).transpose()
    if len(paths) == 1:
        with open(paths[0], "rb") as file:
            return coding.read(file, shape).transpose()
    cut = next((k for k in range(len(shape)) if math.prod(shape[: k + 1]) >= len(paths)), 0) + 1
    planes, rest = divmod(math.prod(shape[:cut]), len(paths))
    if rest or not planes or cut == len(shape):
        raise InputError(f"its {len(paths)} data files do not make up the sizes {shape[::-1]}")
    decode = partial(_planes, paths, coding, (planes, *shape[cut:]))
    return stack_of(decode, shape[:cut], next(decode(0, 1))).transpose()


def _planes(
    paths: Sequence[str], coding: _Coding, shape: tuple[int, ...], start: int, stop: int
) -> Iterator[np.ndarray]:
    count = shape[0]
    for number in range(start // count, (stop - 1) // count + 1):
        with open(paths[number], "rb") as file:
            yield from coding.read(file, shape)[
                max(start - number * count, 0) : stop - number * count
            ]


def _data_files(field: str, stream: BinaryIO, request: Request) -> list[str]:
    """One name, LIST with the names on the lines that follow, or a pattern with its range."""
    names: Any = [field]
    if re.fullmatch(r"LIST(\s+\d+D?)?", field, re.IGNORECASE):
        names = filter(None, map(_text, stream))
    elif found := re.fullmatch(
        r"(.*%\d{0,2}[di].*?)\s+(-?\d+)\s+(-?\d+)\s+(-?\d+)(\s+\d+)?", field
    ):
        first, last, step = map(int, found.groups()[1:4])
        names = (found[1] % k for k in range(first, last + (1 if step > 0 else -1), step))
    return [request.beside(name) for name in names]


def _text(line: bytes) -> str:
    return line.decode("utf-8-sig", "surrogateescape").strip()


def _header_lines(stream: BinaryIO) -> Iterator[str]:
    for _ in range(_MAX_HEADER_LINES):
        if not (line := stream.readline(1 << 24)):
            return
        yield _text(line)


def read_nrrd(stream: BinaryIO, request: Request) -> Pixels:
    """A volume of Teem, ITK or 3D Slicer, with the axes of its header."""
    import nrrd

    lines, paths, is_sequence = [], [], False
    for line in _header_lines(stream):
        if named := re.fullmatch(r"data ?file: *(.*)", line):
            paths = _data_files(named[1], stream, request)
        elif not line:
            break
        elif ":=" not in line:  # such pairs are free text
            lines.append(line)
        elif re.match(r"axis \d index type:=", line):  # Slicer's mark of a sequence
            is_sequence = True
    header = nrrd.read_header(lines)
    sizes, codec = header["sizes"], header["encoding"].lower()
    codec = _NRRD_CODECS.get(codec, codec)
    if codec not in ("raw", "gzip", "bzip2", "text", "hex"):
        raise InputError(f"NRRD files with the encoding {codec} are not supported")
    empty = {"dimension": 1, "sizes": np.zeros(1, int), "encoding": "raw", "type": header["type"]}
    dtype = nrrd.read_data(empty | {"endian": header.get("endian", "little")}, io.BytesIO()).dtype
    skips = [header.get(f"{x} skip", header.get(f"{x}skip", 0)) for x in ("byte", "line")]
    values = _values(stream, paths, _Coding(dtype, codec, *skips), sizes)
    axes = [
        _NRRD_AXES.get(kind.lower(), "C") for kind in header.get("kinds", ["none"] * len(sizes))
    ]
    steps = list(header.get("spacings", [None] * len(sizes)))
    for axis, direction in enumerate(header.get("space directions", [])):
        if direction is not None and not np.isnan(direction).all():
            steps[axis] = float(f"{np.linalg.norm(direction):.12g}")
        elif axes[axis] == "X":
            axes[axis] = "C"
    letters = "".join(axes).replace("C", "T") if is_sequence else "".join(axes)
    if "X" not in letters:  # a plain list of numbers
        letters = "X" * len(sizes)
    return request.narrowed(Pixels(values, spacing=voxel_size(steps)), letters)


def read_metaimage(stream: BinaryIO, request: Request) -> Pixels:
    """ITK's .mha and .mhd files, with the axes of their header."""
    header = {}
    for line in _header_lines(stream):
        key, _, value = (part.strip() for part in line.partition("="))
        header[key.lower()] = value
        if key.lower() == "elementdatafile":
            break
    for key in ("DimSize", "ElementType", "ElementDataFile"):
        if key.lower() not in header:
            raise InputError(f"its MetaImage header has no {key}, so it describes no picture")

    def says(key: str, default: str = "False") -> bool:
        return header.get(key, default)[:1] in ("T", "t", "1")

    kind = header["elementtype"].upper().removeprefix("MET_").removesuffix("_ARRAY")
    if kind not in _META_TYPES:
        raise InputError(f"MetaImage files of type {header['elementtype']} are not supported")
    order = ">" if says("binarydatabyteordermsb") or says("elementbyteordermsb") else "<"
    codec = "zlib" if says("compresseddata") else "raw" if says("binarydata", "True") else "text"
    coding = _Coding(np.dtype(order + _META_TYPES[kind]), codec, int(header.get("headersize", 0)))
    sizes = [int(word) for word in header["dimsize"].split()]
    sizes = sizes[: int(header.get("ndims", len(sizes)))]
    steps = header.get("elementspacing", header.get("elementsize", "")).split() + [""] * len(sizes)
    steps, axes = steps[: len(sizes)], "XYZT".ljust(len(sizes), "X")[: len(sizes)]
    if (channels := int(header.get("elementnumberofchannels", 1))) > 1:
        sizes, steps, axes = [channels, *sizes], ["", *steps], "C" + axes
    place = header["elementdatafile"]
    paths = [] if place.upper() == "LOCAL" else _data_files(place, stream, request)
    values = _values(stream, paths, coding, sizes)
    return request.narrowed(Pixels(values, spacing=voxel_size(steps)), axes)
