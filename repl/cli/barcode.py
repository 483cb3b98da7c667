"""`kenzopy barcode`: the barcodes of picture files."""

import logging
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Generator, Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

import kenzopy
from kenzopy.errors import KenzopyError
from kenzopy.files import is_stream, write_in_place, write_whole
from kenzopy.images.batches.workers import Outcome, map_files
from kenzopy.persistence.barcodes.displays import ROWS, pieces_text

from ..terminal.console import Console
from .barcode_options import declare as declare
from .barcode_options import settle
from .options import limits
from .paths import output_path
from .picture_options import image_options

if TYPE_CHECKING:
    from kenzopy.images.batches.outputs import Results
    from kenzopy.images.picture import Picture


@dataclass(frozen=True)
class _File:
    """A file under the name that the user gave it, with the path at which a worker finds it."""

    name: str
    path: str
    is_near: bool  # whether this machine has it too

    def __fspath__(self) -> str:
        return self.path


def _settings(options: Namespace) -> dict[str, Any]:
    """All that shapes a file's record, so that two runs agree on it if they may share an output."""
    from kenzopy.persistence.barcodes.coefficients import ring_name

    settings = {**(kenzopy.image.__kwdefaults__ or {}), **image_options(options)}
    for name in ("threads", "block", "scheduler"):
        del settings[name]
    return settings | {
        "mask": options.mask and os.path.abspath(options.mask),
        "region": options.region and os.path.abspath(options.region),
        "height-direction": options.direction,
        "direction": "descending" if options.filtration == "superlevel" else "ascending",
        "coefficients": ring_name(options.coefficients),
        "max-degree": options.max_degree,
        "min-persistence": options.min_persistence,
        "pixels": options.pixels,
        "stats": options.stats,
    }


class _Report(NamedTuple):
    """The text for one file, which may be made while it is written, and its pictures."""

    text: Iterable[str]
    pictures: dict[str, bytes]  # by the pattern of the file's name


def _report(options: Namespace, file: _File, picture: "Picture") -> _Report:
    from kenzopy.persistence.barcodes.saving import csv_rows, json_pieces, printable

    asked, shortest = (options.coefficients, options.max_degree), options.min_persistence
    counts: dict[str, Any] = {}
    if options.stats:
        counts = {"cells": picture.cell_counts(), "critical": picture.critical_counts()}
    picture.about |= {"file": file.name, **counts}
    if options.plot or options.regions:
        barcode = picture.barcode(*asked, min_persistence=shortest)
        pieces = iter([barcode])
    else:
        pieces = picture.barcode_pieces(*asked, min_persistence=shortest, pixels=options.pixels)
    text: Iterable[str]
    if options.form == "json":
        text = json_pieces(pieces, pixels=options.pixels)
    elif options.form == "csv":
        text = (csv_rows(piece, file.name, options.pixels) for piece in pieces)
    else:
        shape = " x ".join(map(str, picture.shape))
        lines = [f"{printable(file.name)}: {shape} pixels, filtration {options.filtration}"]
        lines += [f"{kind} by degree: {' '.join(map(str, row))}" for kind, row in counts.items()]
        text = ["\n".join([*lines, pieces_text(pieces, options.longest or ROWS), ""])]
    pictures = {}
    if options.plot:
        kind: Any = options.plot_kind or "barcode"
        longest = None if kind in ("stages", "field") else options.longest
        degree = options.regions_degree if kind == "regions" else None
        figure = kenzopy.plot(barcode, kind=kind, degree=degree, longest=longest, title=file.name)
        pictures[options.plot] = figure.render(options.plot_format)
    if options.regions:
        from kenzopy.images.regions.labels import label_file

        pictures[options.regions] = label_file(barcode, options.regions_degree, options.longest)
    return _Report(text if picture.in_blocks and not pictures else list(text), pictures)


def _limits(options: Namespace) -> AbstractContextManager[None]:
    # The first file does not pay for the imports, and no limit leaves one of them half done.
    plots = [f"plots.{name}" for name in ("algebra", "charts", "fields", "distances", "overlays")]
    for module in ["images.constructor", *plots * bool(options.plot)]:
        import_module(f"kenzopy.{module}")
    if options.regions or options.plot_kind in ("cycles", "regions"):
        for module in "kenzopy.images.regions.labels", "scipy.sparse.csgraph", "tifffile":
            import_module(module)
    return limits(options)


def _report_here(options: Namespace, file: _File) -> _Report:
    """The cores that --jobs names, or the workers of --scheduler, take the blocks of this file."""
    from kenzopy.images.kernels.grid import cores

    chosen = image_options(options) | {"scheduler": options.scheduler}
    if options.jobs != 1:
        chosen.setdefault("threads", min(options.jobs or cores(), cores()))
    with _limits(options):
        return _report(options, file, kenzopy.image(file.path, **chosen))


def _report_elsewhere(options: Namespace, file: _File) -> _Report | None:
    """This is what runs on a worker. None hands a file back, so that its blocks are shared out."""
    with _limits(options):
        picture = kenzopy.image(file.path, **image_options(options))
        is_shared = options.scheduler and (options.block or options.is_alone)
        if file.is_near and picture.in_blocks and (is_shared or not picture.in_memory):
            return None
        text, pictures = _report(options, file, picture)
        return _Report(list(text), pictures)


def _outcomes(options: Namespace, files: list[_File]) -> Generator[Outcome, None, None]:
    here = partial(_report_here, options)
    if not options.scheduler and (options.jobs == 1 or len(files) < 2):
        yield from map_files(here, files)
        return
    options.is_alone = len(files) == 1
    elsewhere = partial(_report_elsewhere, options)
    outcomes = map_files(elsewhere, files, jobs=options.jobs, scheduler=options.scheduler)
    with closing(outcomes):
        for outcome in outcomes:
            is_done = outcome.error or outcome.value
            yield from [outcome] if is_done else map_files(here, [outcome.file])


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """A job scheduler ends a run with SIGTERM, which would leave no time for a last word."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


@contextmanager
def _output(options: Namespace, total: int, console: Console) -> Iterator["Results"]:
    from kenzopy.images.batches.outputs import ResultFile, Results

    def show(text: str) -> None:
        console.write(text)
        console.flush()

    def send(text: str) -> None:
        stream.write(text.encode("utf-8", "backslashreplace"))
        stream.flush()

    if not options.output:
        if options.form != "text":
            console.use_utf8()
        yield Results(show, options.form, options.pixels)
    elif is_stream(options.output):
        with write_in_place(options.output, append=False) as stream:
            yield Results(send, options.form, options.pixels)
    else:
        file = ResultFile(options.output, options.form, _settings(options), resume=options.resume)
        try:
            with _unwinding_on_termination(), file:
                yield file
        finally:
            is_aside = file.place != options.output
            if file.count and (file.count < total or is_aside):
                console.notice(
                    f"the results of {file.count} of {total} files are in {file.place}"
                    + f", and {options.output} is left as it was" * is_aside
                    + "; add --resume to do the rest" * (options.form != "text")
                )


def _left_to_do(names: list[str], results: "Results", patterns: list[str]) -> list[str]:
    def is_done(name: str) -> bool:
        is_drawn = all(os.path.exists(output_path(pattern, name)) for pattern in patterns)
        return results.holds(name) and not results.doubts(name) and is_drawn

    left = [name for name in names if not is_done(name)]
    return sorted(left, key=lambda name: not results.doubts(name))


def main(options: Namespace, console: Console) -> int:
    """Print a result for each good file and a message for each bad one; 1 if any was bad."""
    settle(options)
    if options.scheduler:
        logging.disable()  # Dask logs tracebacks for what is reported here in one line
    locate = os.path.abspath if options.scheduler else os.fspath
    names, failed = vars(options).pop("files"), 0  # the options travel with each file
    options.mask = options.mask and locate(options.mask)
    options.region = options.region and locate(options.region)
    with _output(options, len(names), console) as results:
        files = [
            _File(name, locate(name), not options.scheduler or os.path.exists(name))
            for name in _left_to_do(
                names, results, [*filter(None, [options.plot, options.regions])]
            )
        ]
        with closing(_outcomes(options, files)) as outcomes:
            for outcome in outcomes:
                name = outcome.file.name
                if outcome.error and results.doubts(name):
                    console.notice(f"keeping the last file's rows unchecked: {outcome.error}")
                elif outcome.error:
                    console.report(outcome.error)
                    failed += 1
                else:
                    text, pictures = outcome.value
                    # These come first, since a record says that its file is done.
                    for pattern, content in pictures.items():
                        path = output_path(pattern, name)
                        with write_whole(path, spare_data=not options.force) as file:
                            file.write(content)
                    results.add(name, text)
        if options.output and failed == len(names):
            raise KenzopyError(f"no file gave a result, so {options.output} is left as it was")
    return 1 if failed else 0
