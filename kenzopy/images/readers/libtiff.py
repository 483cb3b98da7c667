"""The errors of the libtiff inside Pillow, which it would else print itself."""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from ...errors import InputError

_Handler = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_void_p)
_LISTENING = threading.Lock()  # libtiff has one handler for the whole process
_failures: list[int] = []  # the thread of each error of a decoder


@_Handler
def _record(module: bytes | None, layout: bytes, arguments: int) -> None:
    if b"Decode" in (module or b""):  # other errors are about tags, or make Pillow raise
        _failures.append(threading.get_ident())


@cache
def _handler_setter() -> Callable[[Any], Any]:
    from PIL import Image

    try:
        setter = ctypes.CDLL(Image.core.__file__).TIFFSetErrorHandler
    except (OSError, AttributeError):  # a Pillow that hides its libtiff, or has none
        return lambda handler: None
    setter.argtypes, setter.restype = [ctypes.c_void_p], ctypes.c_void_p
    return setter


@contextmanager
def checked_decoding() -> Iterator[None]:
    """Keep libtiff quiet, and refuse pixels that it made up after a bad code."""
    set_handler = _handler_setter()
    with _LISTENING:
        _failures.clear()
        before = set_handler(_record)
        try:
            yield
        finally:
            set_handler(before)
            if threading.get_ident() in _failures:
                raise InputError("this TIFF file is damaged: its compressed pixels hold a bad code")
