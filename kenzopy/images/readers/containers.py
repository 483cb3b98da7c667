"""Files that hold arrays by name: .npz, HDF5, Zarr and MATLAB's .mat."""

import math
import os
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import nullcontext, suppress
from typing import Any, BinaryIO

import numpy as np

from ...errors import InputError
from .arrays import read_npy
from .formats import ZARR_MARKS
from .lazy import LazyArray, Window, plain_path_of, taken
from .pixels import Pixels, check_real, check_shape, voxel_size
from .request import Request, optional

_MATLAB_NUMBERS = {"double", "single", "logical", "sparse"}
_MATLAB_NUMBERS |= {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}


def _chosen(shapes: Mapping[str, tuple[int, ...]], request: Request) -> str:
    arrays = [name for name, shape in shapes.items() if math.prod(shape) > 1]
    return request.array(arrays, [name for name, shape in shapes.items() if math.prod(shape) == 1])


def read_zip(stream: BinaryIO, request: Request) -> Pixels:
    """One array of a numpy archive, or of a zipped Zarr store."""
    with zipfile.ZipFile(stream) as archive:
        members = archive.namelist()
        if set(ZARR_MARKS) & set(members) and plain_path_of(stream):
            return read_zarr(request)
        names = [name.removesuffix(".npy") for name in members if name.endswith(".npy")]
        if not names:
            raise InputError("it is a zip archive or a workbook; unpack it, or save it as CSV")
        with archive.open(f"{request.array(names)}.npy") as member:
            return read_npy(member, request)


class _Hdf5Array(LazyArray):
    def __init__(self, path: str, name: str, array: Any) -> None:
        super().__init__(array.shape, array.dtype)
        self._path, self._name = path, name

    def read(self, window: Window) -> np.ndarray:
        with _open_hdf5(self._path) as file:
            return np.asarray(file[self._name][window])


def _open_hdf5(source: Any) -> Any:
    h5py = optional("h5py", "HDF5, or a .mat file of version 7.3,")
    with suppress(ImportError):
        import hdf5plugin  # noqa: F401  # importing it adds codecs
    return h5py.File(source, "r", **({"locking": False} if isinstance(source, str) else {}))


def read_hdf5(stream: BinaryIO, request: Request) -> Pixels:
    """One dataset in its stored shape, or a variable of MATLAB 7.3 in MATLAB's size."""
    is_matlab = stream.read(6) == b"MATLAB"
    stream.seek(0)
    path = plain_path_of(stream)
    with _open_hdf5(path or stream) as file:
        if "minc-2.0" in file and request.options.dataset is None:  # its scaling lies apart
            raise InputError("it is in the format MINC 2, which kenzopy does not read: use NIfTI")
        shapes = dict(_datasets(file, "", request, is_matlab, set()))
        name = _chosen(shapes, request)
        array = _checked_dataset(file, name, request)
        if not path:
            check_shape(array.shape)
        values = _Hdf5Array(path, name, array) if path and array.shape else array[()]
        steps = np.ravel(array.attrs.get("element_size_um", []))  # as Fiji and ilastik write it
        spacing = voxel_size(steps) if len(steps) == len(array.shape) else None
    return Pixels(values.transpose()) if is_matlab else Pixels(values, spacing=spacing)


def _datasets(
    group: Any, prefix: str, request: Request, is_matlab: bool, seen: set[Any]
) -> Iterator[tuple[str, tuple[int, ...]]]:
    """The names and shapes of the arrays of numbers. A link is followed only if it is asked for."""
    import h5py

    seen.add(group.id)
    wanted = (request.options.dataset or "").strip("/") + "/"
    for key in group:
        link = group.get(key, getlink=True)
        if not isinstance(link, h5py.HardLink) and not wanted.startswith(f"{prefix}{key}/"):
            continue
        if isinstance(link, h5py.ExternalLink):
            request.beside(link.filename)
        item = group.get(key)
        if item is None or (is_matlab and not _is_matlab_data(key, item)):
            continue
        if isinstance(item, h5py.Group) and item.id not in seen:
            yield from _datasets(item, f"{prefix}{key}/", request, is_matlab, seen)
        is_array = isinstance(item, h5py.Dataset) and item.dtype.kind in "biuf" and item.shape
        if is_array and (not item.is_scale or wanted == f"{prefix}{key}/"):
            yield prefix + key, item.shape


def _is_matlab_data(key: str, item: Any) -> bool:
    kind = item.attrs.get("MATLAB_class", "struct")
    kind = kind.decode() if isinstance(kind, bytes) else kind
    is_coded = key.startswith("#") or "MATLAB_sparse" in item.attrs or "MATLAB_empty" in item.attrs
    return not is_coded and (kind == "struct" or kind in _MATLAB_NUMBERS)


def _checked_dataset(file: Any, name: str, request: Request) -> Any:
    import h5py

    array = file[name]
    if array.file != file:
        request.beside(array.file.filename)
    sources = array.virtual_sources() if array.is_virtual else []
    for source in dict.fromkeys((each.file_name, each.dset_name) for each in sources):
        _check_virtual_source(array.file, *source, request)
    if array.external:  # HDF5 would look for them from the current folder
        request.beside(array.external[0][0])
        raise InputError(f"its numbers lie in {array.external[0][0]}: read that as raw bytes")
    check_shape(array.chunks or [1])
    settings = array.id.get_create_plist()
    for code, _, _, label in map(settings.get_filter, range(settings.get_nfilters())):
        if not h5py.h5z.filter_avail(code):
            codec = label.decode(errors="replace").partition(";")[0] or code
            raise InputError(f"the HDF5 codec {codec} needs a plug-in: pip install hdf5plugin")
    return array


def _check_virtual_source(file: Any, source: str, name: str, request: Request) -> None:
    """HDF5 would follow it wherever it leads, and make up numbers for one that is missing."""
    # The name is taken from the folder of the file that states it, which a link may have led to.
    folder = os.path.dirname(file.filename) if os.path.isfile(file.filename) else ""
    path = None if source == "." else request.beside(os.path.join(folder, source))
    with _open_hdf5(path) if path else nullcontext(file) as holder:
        if (array := holder.get(name)) is None:
            raise InputError(f"its virtual dataset needs the array {name}, which is missing")
        if array.is_virtual:
            raise InputError(f"its virtual dataset is made of another, {name}: read that one")
        _checked_dataset(holder, name, request)


def read_matlab(stream: BinaryIO, request: Request) -> Pixels:
    """One variable, or one field of a structure, of a .mat file up to version 7."""
    from scipy.io import loadmat, whosmat

    listed = [entry for entry in whosmat(stream) if not entry[0].startswith("__")]
    shapes = {name: shape for name, shape, kind in listed if kind in _MATLAB_NUMBERS}
    fields: dict[str, Any] = {}
    structures = [name for name, shape, kind in listed if kind == "struct" and shape == (1, 1)]
    wanted, sizes = request.options.dataset, map(math.prod, shapes.values())
    if structures and (max(sizes, default=0) < 2 if wanted is None else wanted not in shapes):
        loaded = loadmat(stream, variable_names=structures)
        fields = {key: array for name in structures for key, array in _fields(name, loaded[name])}
    name = _chosen(shapes | {key: array.shape for key, array in fields.items()}, request)
    check_shape(shapes[name] if name in shapes else fields[name].shape)
    values = fields[name] if name in fields else loadmat(stream, variable_names=[name])[name]
    check_real(values.dtype)
    return Pixels(values.toarray() if hasattr(values, "toarray") else values)


def _fields(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if not hasattr(value, "dtype"):
        return
    if value.dtype.names and value.size == 1:
        for key in value.dtype.names:
            yield from _fields(f"{name}/{key}", value[key].item())
    elif value.dtype.kind in "biuf":
        yield name, value


class _ZarrArray(LazyArray):
    def __init__(self, path: str, name: str, array: Any) -> None:
        super().__init__(array.shape, array.dtype)
        self._path, self._name = path, name

    def read(self, window: Window) -> np.ndarray:
        return np.asarray(_open_zarr(self._path, self._name)[window])


def _open_zarr(path: str, name: str = "") -> Any:
    zarr = optional("zarr", "Zarr")
    # Given a store and not a name, zarr takes nothing for an address.
    kind = zarr.storage.LocalStore if os.path.isdir(path) else zarr.storage.ZipStore
    return zarr.open(kind(path, read_only=True), mode="r", path=name)


def read_zarr(request: Request) -> Pixels:
    """One array of a store. Of an OME-Zarr picture it is the largest, with its axes and spacing."""
    path = os.path.realpath(request.name)
    request.files += [os.path.join(at, name) for at, _, names in os.walk(path) for name in names]
    root = _open_zarr(path)
    nodes = {"": root} | dict(sorted(root.members(None)) if hasattr(root, "members") else [])
    shapes = {
        name: node.shape
        for name, node in nodes.items()
        if getattr(node, "shape", ()) and node.dtype.kind in "biuf"
    }
    levels = {}  # each level of a pyramid, with its place in it and the pyramid's description
    for name, node in nodes.items():
        for pyramid in node.attrs.get("ome", node.attrs).get("multiscales", [])[:1]:
            for rank, level in enumerate(pyramid["datasets"]):
                levels[f"{name}/{level['path']}".strip("/")] = rank, pyramid, level
    if request.options.dataset is None:
        lesser = {name for name, (rank, *_) in levels.items() if rank or name.startswith("labels/")}
        shapes = {name: shape for name, shape in shapes.items() if name not in lesser} or shapes
    name = _chosen(shapes, request)
    check_shape(nodes[name].chunks)
    codecs = *nodes[name].filters, *nodes[name].compressors
    if any(getattr(codec, "codec_id", "") == "pickle" for codec in codecs):  # older zarrs run it
        raise InputError("it holds pickled Python objects, which are never loaded")
    values = _ZarrArray(path, name, nodes[name])
    return _ome_zarr(values, *levels[name][1:], request) if name in levels else Pixels(values)


def _ome_zarr(values: Any, pyramid: Any, level: Any, request: Request) -> Pixels:
    named = pyramid.get("axes", "tczyx"[-values.ndim :])
    names = [axis if isinstance(axis, str) else axis.get("type") or axis["name"] for axis in named]
    letters = {"t": "T", "time": "T", "c": "C", "channel": "C"}
    axes = "".join(letters.get(name, "X") for name in names)
    changes = [c for part in (level, pyramid) for c in part.get("coordinateTransformations", [])]
    scales = [change["scale"] for change in changes if "scale" in change]
    steps = list(np.prod(scales, axis=0)) if scales else [None] * len(axes)
    if axes[0] == "T" and values.shape[0] == 1:  # early versions always have five axes
        values, axes, steps = taken(values, 0, 0), axes[1:], steps[1:]
    return request.narrowed(Pixels(values, spacing=voxel_size(steps)), axes)
