"""`kenzopy barcode`: the barcodes of picture files."""

import argparse
import logging
import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import kenzopy
from kenzopy.errors import KenzopyError
from kenzopy.files import write_whole
from kenzopy.images.batch import map_files
from kenzopy.morse.strategies import STRATEGIES
from kenzopy.persistence.drawing import ROWS, barcode_text
from kenzopy.plots import KINDS

from ..terminal.console import Console

_IMAGE_OPTIONS = (
    "filtration steps threshold foreground cells construction periodic mask strategy threads"
)
_FLAGS = {"1": True, "yes": True, "true": True, "0": False, "no": False, "false": False}


@dataclass(frozen=True)
class _File:
    """A file under the name that the user gave it, with the path at which a worker finds it."""

    name: str
    path: str

    def __fspath__(self) -> str:
        return self.path


def _at_least(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} is not an integer from {least} on")
        return int(text)

    return convert


def _number(text: str) -> int | float:
    try:
        return int(text) if text.lstrip("-").isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _flags(text: str) -> bool | list[bool]:
    try:
        return text == "all" or [_FLAGS[word.strip()] for word in text.lower().split(",")]
    except KeyError:
        raise argparse.ArgumentTypeError(f"{text!r} is not all, or flags such as 1,0") from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kenzopy barcode",
        usage="%(prog)s FILE... [options]",
        description="Persistent homology of pictures, stacks, volumes and matrices.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE")
    add = parser.add_argument_group("the picture as a complex").add_argument
    add(
        "--filtration",
        choices=["sublevel", "superlevel", "rows", "columns", "stages", "none"],
        default="sublevel",
        help="the order in which pixels enter (sublevel)",
    )
    add("--steps", type=_at_least(1), metavar="N", help="stages of a sweep (10)")
    add(
        "--threshold", type=_number, metavar="T", help="the foreground's bound, for none and sweeps"
    )
    add("--foreground", choices=["low", "high"], help="the side of the threshold that counts")
    add("--cells", choices=["cubical", "simplicial"], help="the shape of cells (cubical)")
    add("--construction", choices=["top", "vertex"], help="what a pixel is (top: a closed square)")
    add("--periodic", type=_flags, metavar="FLAGS", help="axes that wrap: all, or such as 1,0")
    add("--mask", metavar="FILE", help="its foreground marks the pixels that never enter")
    add("--strategy", choices=list(STRATEGIES), help="use the paper's algorithm, not the kernels")
    add("--threads", type=_at_least(1), metavar="N", help="threads within one picture (1)")
    add = parser.add_argument_group("results").add_argument
    add("--coefficients", default="Z", metavar="P", help="Z, Q or a prime (Z)")
    add("--max-degree", type=_at_least(0), metavar="N", help="skip higher degrees")
    add("--json", action="store_true", help="one line of JSON for each file")
    add("--csv", action="store_true", help="one line of CSV for each bar")
    add("--pixels", action="store_true", help="with JSON or CSV, the birth and death pixels")
    add("--stats", action="store_true", help="count all cells and critical cells by degree")
    add("--longest", type=_at_least(1), metavar="N", help=f"bars drawn in each degree ({ROWS})")
    add("-o", "--output", metavar="FILE", help="write here; .json or .csv sets the format")
    add("--plot", metavar="FILE", help="a .png, .svg or .pdf file; {} stands for the input's stem")
    add("--plot-kind", choices=KINDS, help="what the plot shows (barcode)")
    add = parser.add_argument_group("many files").add_argument
    add("--jobs", type=_at_least(0), default=1, metavar="N", help="processes; 0: one for each core")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, whose workers read FILE")
    return parser


def _parse(argv: list[str]) -> argparse.Namespace:
    """The options, with every fault that can be found before reading a file refused."""
    parser = _parser()
    options = parser.parse_intermixed_args(argv)
    if options.output and not (options.json or options.csv):
        extension = Path(options.output).suffix.lower()
        options.json, options.csv = extension == ".json", extension == ".csv"
    plots = [_plot_path(options.plot, name) for name in options.files] if options.plot else []
    outputs = Counter(map(os.path.realpath, [*plots, *filter(None, [options.output])]))
    inputs = set(map(os.path.realpath, [*options.files, *filter(None, [options.mask])]))
    sweep = options.filtration in ("rows", "columns")
    splits = options.threshold is not None or options.foreground
    faults = {
        "--steps needs --filtration rows or columns": options.steps and not sweep,
        f"the filtration {options.filtration} uses every value, so --threshold and --foreground "
        "need --filtration none, rows or columns: for the bars of the thresholded picture, "
        "type --filtration none": splits and not sweep and options.filtration != "none",
        "choose one of --json and --csv": options.json and options.csv,
        "--stats has no place in CSV: use --json": options.stats and options.csv,
        "--pixels needs --json or --csv": options.pixels and not (options.json or options.csv),
        "--plot-kind needs --plot FILE": options.plot_kind and not options.plot,
        "choose one of --jobs and --scheduler": options.scheduler and options.jobs != 1,
        "an output would replace an input file": inputs & set(outputs),
        "two outputs would share a name: put {} in --plot, and give the inputs distinct stems": (
            max(outputs.values(), default=1) > 1
        ),
    }
    for message, found in faults.items():
        if found:
            parser.error(message)
    for folder in sorted({os.path.dirname(plot) for plot in plots} - {""}):
        if not os.path.isdir(folder):
            parser.error(f"--plot needs the folder {folder}, which does not exist")
    from kenzopy.persistence.barcode import field_or_integers

    try:
        field_or_integers(options.coefficients)
        if options.plot:
            from kenzopy.plots.figures import file_format

            options.plot_format = file_format(options.plot)
    except KenzopyError as error:
        parser.error(str(error))
    return options


def _plot_path(pattern: str, name: str) -> str:
    return pattern.replace("{}", Path(name.removesuffix(".gz")).stem)


def _report(options: argparse.Namespace, file: _File) -> tuple[str, bytes | None]:
    """The text for one file and its plot. This is what runs on a worker."""
    from kenzopy.persistence.export import csv_rows, printable, to_json

    settings = {name: getattr(options, name) for name in _IMAGE_OPTIONS.split()}
    picture = kenzopy.image(file.path, **{k: v for k, v in settings.items() if v is not None})
    barcode = picture.barcode(options.coefficients, options.max_degree)
    counts: dict[str, Any] = {}
    if options.stats:
        counts = {"cells": picture.cell_counts(), "critical": picture.critical_counts()}
    if options.json:
        about = {"file": file.name, "shape": picture.shape, "filtration": options.filtration}
        text = to_json(barcode, about | counts, options.pixels)
    elif options.csv:
        text = csv_rows(barcode, file.name, options.pixels)
    else:
        shape = " x ".join(map(str, picture.shape))
        lines = [f"{printable(file.name)}: {shape} pixels, filtration {options.filtration}"]
        lines += [f"{kind} by degree: {' '.join(map(str, row))}" for kind, row in counts.items()]
        text = "\n".join([*lines, barcode_text(barcode, options.longest or ROWS), ""])
    if not options.plot:
        return text, None
    kind = options.plot_kind or "barcode"
    longest = None if kind in ("stages", "field") else options.longest
    figure = kenzopy.plot(barcode, kind=kind, longest=longest, title=file.name)
    return text, figure.render(options.plot_format)


@contextmanager
def _output(path: str | None, console: Console) -> Iterator[Callable[[str], object]]:
    def show(text: str) -> None:
        console.write(text)
        console.flush()

    if path is None:
        yield show
    else:
        with write_whole(path) as file:
            yield lambda text: file.write(text.encode("utf-8", "backslashreplace"))


def main(argv: list[str], console: Console | None = None) -> int:
    """Print a result for each good file and a message for each bad one; 1 if any was bad."""
    options, console = _parse(argv), console or Console()
    from kenzopy.persistence.export import csv_heading

    if options.scheduler:
        logging.disable()  # Dask logs tracebacks for what is reported here in one line
    locate = os.path.abspath if options.scheduler else os.fspath
    files = [_File(name, locate(name)) for name in vars(options).pop("files")]
    options.mask = options.mask and locate(options.mask)
    job = partial(_report, options)
    outcomes = map_files(job, files, jobs=options.jobs, scheduler=options.scheduler)
    heading, written = csv_heading(True, options.pixels) if options.csv else "", 0
    with closing(outcomes), _output(options.output, console) as write:
        for outcome in outcomes:
            if outcome.error:
                console.report(outcome.error)
                continue
            text, plot = outcome.value
            between = "" if options.json or options.csv else "\n"
            write((between if written else heading) + text)
            written += 1
            if plot is not None:
                with write_whole(_plot_path(options.plot, outcome.file.name)) as file:
                    file.write(plot)
        if options.output and not written:
            raise KenzopyError(f"no file gave a result, so {options.output} is left as it was")
    return 0 if written == len(files) else 1
