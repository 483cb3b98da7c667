"""Where machine code is kept between runs, and the checks that it passes before it is trusted."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from hashlib import blake2b
from types import CodeType, FunctionType, ModuleType

import numpy as np

from .primitives import Kernel

_PACKAGE = os.path.dirname(os.path.realpath(__file__))
_SEAL_BYTES = 32
_MAX_BYTES = 1 << 24
_OTHERS_MAY_WRITE = 0o022


def _folders() -> list[str]:
    """The folder that the user names, the package's own, and the user's cache."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    named = os.environ.get("NUMBA_CACHE_DIR")
    folders = [os.path.join(os.path.abspath(named), "kenzopy")] if named else []
    folders += [os.path.join(_PACKAGE, "__pycache__")] * (not named)
    return folders + [os.path.join(home, "kenzopy")] * os.path.isabs(home)


def _writable_folders() -> Iterator[str]:
    for folder in _folders():
        with suppress(OSError):
            os.makedirs(folder, exist_ok=True)
            if os.access(folder, os.W_OK):
                yield folder


def has_folder() -> bool:
    """Whether compiled code can be kept for the next run."""
    return any(_writable_folders())


class Place:
    """The file of one kernel for one signature and one machine.

    It begins with a hash of its contents and of all that they were made from, so a file that is
    cut, changed, stale or from elsewhere is as good as none.
    """

    def __init__(self, kernel: Kernel, signature: str, machine: str) -> None:
        name = f"{kernel.__module__}.{kernel.__name__}"
        setting = f"{name} {signature} {machine} {sys.hexversion} {_PACKAGE}"
        self._file = f"{name}-{_hash(setting.encode(errors='replace')).hex()[:16]}.kernel"
        self._origin = _hash(self._file.encode(), _toolchain(), *_definition(kernel, set()))
        self.symbol = f"{kernel.__name__}_{self._origin.hex()[:16]}"

    def read(self) -> bytes | None:
        """The contents, from a file that only this user or the package's owner can have written."""
        owners = {os.geteuid(), os.stat(__file__).st_uid}
        for folder in _folders():
            path = os.path.join(folder, self._file)
            with suppress(OSError), open(path, "rb", opener=_without_waiting) as file:
                status = os.fstat(file.fileno())
                if status.st_uid in owners and not status.st_mode & _OTHERS_MAY_WRITE:
                    data = file.read(min(status.st_size, _MAX_BYTES)) or b""
                    seal, contents = data[:_SEAL_BYTES], data[_SEAL_BYTES:]
                    if seal == _hash(self._origin, contents):
                        return contents
        return None

    def write(self, contents: bytes) -> None:
        """Keep the contents if a folder takes them. Readers see the whole file or none."""
        for folder in _writable_folders():
            path = os.path.join(folder, self._file)
            part = f"{path}.{os.urandom(8).hex()}"
            try:
                with open(os.open(part, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o644), "wb") as file:
                    file.write(_hash(self._origin, contents) + contents)
                return os.replace(part, path)
            except OSError:
                with suppress(OSError):
                    os.remove(part)


def _without_waiting(path: str, flags: int) -> int:
    return os.open(path, flags | os.O_NONBLOCK)


def _hash(*parts: bytes) -> bytes:
    return blake2b(b"\0".join(parts), digest_size=_SEAL_BYTES).digest()


@cache
def _toolchain() -> bytes:
    """The modules that make and call the code."""
    sources = []
    for name in "calling", "compiler", "entries", "jit":
        with open(os.path.join(_PACKAGE, f"{name}.py"), "rb") as file:
            sources.append(file.read())
    return _hash(*sources)


def _definition(value: object, seen: set[int]) -> Iterator[bytes]:
    """All that numba reads of a kernel: its bytecode, and the helpers and constants it names."""
    if isinstance(value, FunctionType) and id(value) not in seen:
        seen.add(id(value))
        names = sorted(set(_names(value.__code__)))
        used = [value.__globals__[name] for name in names if name in value.__globals__]
        modules = [m for m in used if isinstance(m, ModuleType) and m is not np]
        used += [vars(module)[name] for module in modules for name in names if name in vars(module)]
        enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
        for part in value.__code__, value.__defaults__, *used, *enclosed:
            yield from _definition(part, seen)
    elif isinstance(value, CodeType):
        yield from (value.co_code, repr(value.co_names).encode())
        yield from _definition(value.co_consts, seen)
    elif isinstance(value, tuple | frozenset):
        for part in value if isinstance(value, tuple) else sorted(value):
            yield from _definition(part, seen)
    elif isinstance(value, np.ndarray):
        yield from (f"{value.dtype}{value.shape}".encode(), value.tobytes())
    else:
        yield repr(getattr(value, "__name__", value)).encode()


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
