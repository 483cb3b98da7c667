"""Users' files: text in whatever encoding it was saved, and output written whole or not at all."""

import codecs
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .errors import InputError, LimitError

FilePath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:4096]
    # Without a mark, UTF-16 shows as a zero in every other byte.
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros):
            return (encoding,)
    return ("utf-8-sig", "cp1252")


def decode_text(data: bytes) -> str:
    """The text in UTF-8, UTF-16, UTF-32 or Latin-1 bytes, with every line end made a newline."""
    for encoding in _encodings(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            break
    else:
        text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: FilePath, max_bytes: int) -> str:
    """The decoded text of a file of at most `max_bytes` bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from error
    if len(data) > max_bytes:
        raise LimitError(f"{os.fspath(path)} is larger than the limit of {max_bytes >> 20} MB")
    return decode_text(data)


@contextmanager
def write_whole(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends well."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # a pipe or a device must not be replaced
                yield device
            return
        target = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(target), f".kenzopy-{os.urandom(6).hex()}")
        try:
            with open(draft, "xb") as file:
                yield file
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(draft, target)
        finally:
            with suppress(OSError):
                os.remove(draft)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from error
