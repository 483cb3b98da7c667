"""Users' files: reading their text, and writing output so that nothing of theirs is lost."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .decoding import decode_text as decode_text
from .errors import ForeignFileError, InputError, LimitError

FilePath = str | os.PathLike[str]

_MAX_LINKS = 40
_PIECE_BYTES = 1 << 20


def read_at_most(stream: BinaryIO, size: int) -> bytes:
    """As `stream.read(size)`, which would first ask for that much memory however little follows."""
    pieces = []
    while size and (piece := stream.read(min(size, _PIECE_BYTES))):
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)


def read_text(path: FilePath, max_bytes: int) -> str:
    """The decoded text of a file of at most `max_bytes` bytes."""
    try:
        with open(path, "rb") as file:
            data = read_at_most(file, max_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from error
    if len(data) > max_bytes:
        raise LimitError(f"{os.fspath(path)} is larger than the limit of {max_bytes >> 20} MB")
    return decode_text(data)


def same_file(first: FilePath, second: FilePath) -> bool:
    """Whether two paths lead to one file, which need not exist yet."""
    return identity(first) == identity(second)


def identity(path: FilePath) -> object:
    """A value that is equal for all links to a file and all spellings of its name."""
    with suppress(OSError, ValueError):
        status = os.stat(path)
        if status.st_ino:  # some network drives have no such numbers
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


def sources(subject: object) -> tuple[str, ...]:
    """The files that a value was read from, which its plots and results must not replace."""
    return getattr(subject, "source_files", ())


def _descriptor(path: FilePath) -> int | None:
    """The open stream of this process that a name such as /dev/stdout stands for."""
    folders = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd")}
    place = os.fspath(path)
    for _ in range(_MAX_LINKS):
        folder, name = os.path.split(place)
        if name.isdecimal() and os.path.realpath(folder) in folders:
            return int(name)
        if not os.path.islink(place):
            break
        place = os.path.join(folder, os.readlink(place))
    return None


def is_stream(path: FilePath) -> bool:
    """Whether the path is an open stream, a pipe or a device: these are written, never replaced."""
    return _descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def writing(path: FilePath) -> Iterator[None]:
    """Turn the system's errors in the block into one that names the output."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from error


def check_output(
    path: FilePath,
    inputs: Iterable[FilePath] = (),
    *,
    spare_data: bool = False,
    spare_prose: bool = False,
) -> None:
    """Refuse an output that is a protected file or one of the `inputs`.

    With `spare_data`, also refuse to replace a picture or a matrix that kenzopy did not write.
    `spare_prose` extends that to any other text.
    """
    name = os.fspath(path)
    if "\0" in name:
        raise InputError(f"cannot write {name!r}: a file name cannot have a null character")
    if not os.path.isfile(path):
        return
    if identity(path) in map(identity, inputs):
        raise InputError(f"cannot write {name}: an output would replace an input file")
    if is_stream(path):
        return
    with writing(path):
        os.close(os.open(path, os.O_WRONLY))  # renaming over a file ignores its permissions
        if spare_data:
            from .irreplaceable import irreplaceable

            with open(path, "rb") as file:
                content = irreplaceable(file, spare_prose)
            if content:
                raise ForeignFileError(
                    f"cannot write {name}: it holds {content} that kenzopy did not write; "
                    "choose another name, or replace it with the option force"
                )


@contextmanager
def write_in_place(path: FilePath, append: bool = True) -> Iterator[BinaryIO]:
    """The file itself, to add to or to write anew. An open stream goes on from where it stands."""
    with writing(path):
        descriptor = _descriptor(path)
        if descriptor in (1, 2) and (own := sys.stdout if descriptor == 1 else sys.stderr):
            own.flush()
        mode = "ab" if append and descriptor is None else "wb"
        with open(path if descriptor is None else os.dup(descriptor), mode) as file:
            yield file  # type: ignore[misc]


@contextmanager
def write_whole(
    path: FilePath, inputs: Iterable[FilePath] = (), *, spare_data: bool = False
) -> Iterator[BinaryIO]:
    """A file that replaces `path` only if `check_output` agrees and the block ends well."""
    check_output(path, inputs, spare_data=spare_data)
    if is_stream(path):
        with write_in_place(path, append=False) as stream:
            yield stream
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".kenzopy-{os.urandom(6).hex()}")
    with writing(path):
        try:
            with open(draft, "xb") as file:
                copy_permissions(target, draft)
                yield file
            replace(draft, target)
        finally:
            with suppress(OSError):
                os.remove(draft)


def copy_permissions(model: str, draft: str) -> None:
    """Give a draft the owner, group and mode of the file that it will replace, where allowed."""
    with suppress(OSError):
        status = os.stat(model)
        for owners in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError, AttributeError):
                os.chown(draft, *owners)
        os.chmod(draft, stat.S_IMODE(status.st_mode))


def replace(draft: str, target: str) -> None:
    """Move a finished draft to its place, so that every hard link to that place shows it."""
    is_there = os.path.exists(target)
    try:
        if not is_there or os.stat(target).st_nlink == 1:
            return os.replace(draft, target)
    except OSError:  # a file that is mounted into a container can be written, but not renamed over
        if not is_there:
            raise
    with open(draft, "rb") as source, open(target, "r+b", buffering=0) as file:
        # The part past the old end goes first: a full disk then leaves the old content whole.
        old_size = file.seek(0, os.SEEK_END)
        source.seek(old_size)
        try:
            _copy(source, file)
        except OSError:
            os.truncate(target, old_size)
            raise
        file.seek(source.seek(0))
        _copy(source, file)
        file.truncate()
    os.remove(draft)


def _copy(source: BinaryIO, target: BinaryIO) -> None:
    while piece := source.read(1 << 20):
        write_all(target, piece)


def write_all(file: BinaryIO, data: bytes) -> None:
    """Write to a file without a buffer, which may take only a part at a time."""
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
