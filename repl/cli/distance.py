"""`kenzopy distance`: the distances between the barcodes of pictures, or between saved barcodes."""

import argparse
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from math import inf, isfinite
from typing import Any

import kenzopy
from kenzopy.errors import ForeignFileError, KenzopyError
from kenzopy.files import is_stream, same_file, write_whole
from kenzopy.images.batches.workers import map_files
from kenzopy.persistence.barcodes.coefficients import field_or_integers
from kenzopy.persistence.barcodes.distances import bare
from kenzopy.persistence.barcodes.loading import holds_barcodes
from kenzopy.persistence.barcodes.saving import csv_text, printable

from ..terminal.console import Console
from .options import add_limit_options, as_wrong_call, limits, refuse_any
from .paths import check_replaceable, expanded, inputs_at_risk, plot_format
from .picture_options import at_least, check_picture, declare_picture, image_options


def _order(text: str) -> float:
    try:
        if float(text) >= 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 1 on")


def declare(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE... [options]"
    parser.description = (
        "The matrix of distances between barcodes. A FILE is a picture, or JSON or CSV with the "
        "saved barcodes of any number of pictures."
    )
    add_limit_options(parser, "file, and of the comparison")
    parser.add_argument("files", nargs="+", metavar="FILE")
    declare_picture(parser)
    add = parser.add_argument_group("results").add_argument
    add("--degree", type=at_least(0), metavar="N", help="the bars to compare (each degree in turn)")
    add("--metric", choices=["bottleneck", "wasserstein"], help="the distance (bottleneck)")
    add(
        "--order",
        type=_order,
        metavar="P",
        help="of the Wasserstein distance, which it implies (1)",
    )
    add("--coefficients", default="Z", metavar="P", help="Z, Q or a prime, for pictures (Z)")
    add("--csv", action="store_true", help="print CSV, with all digits")
    add("-o", "--output", metavar="FILE", help="write CSV here")
    add("--plot", metavar="FILE", help="draw the matrix in a .png, .svg or .pdf file")
    add("--force", action="store_true", help="replace a picture or a table that is not an input")
    add("--jobs", type=at_least(0), default=1, metavar="N", help="processes that read pictures")


def _settle(options: argparse.Namespace) -> None:
    """Refuse a wrong call before any work, and fill in the `order`."""
    check_picture(options)
    options.files = expanded(options.files)
    output, plot = options.output, options.plot
    faults = {
        "--order belongs to --metric wasserstein": options.order and options.metric == "bottleneck",
        "-o and --plot name one file": output and plot and same_file(output, plot),
        "-o writes CSV, so its name ends in .csv or .txt; draw with --plot": output
        and not (output.lower().endswith((".csv", ".txt")) or is_stream(output)),
    }
    refuse_any(faults)
    options.order = options.order or (1 if options.metric == "wasserstein" else inf)
    with as_wrong_call():
        options.coefficients = field_or_integers(options.coefficients)
        options.plot_format = plot_format(options)
        outputs = [*filter(None, [output, plot])]
        inputs = inputs_at_risk(options, outputs)
        for path in outputs:
            check_replaceable(options, path, inputs)
            if holds_barcodes(path) and not options.force:
                raise ForeignFileError(f"{path} holds barcodes: replace it with the option force")


def _barcodes(options: argparse.Namespace, file: str) -> list[tuple[str, Any]]:
    """The barcodes that a file gives, with their names. This is what runs on a worker."""
    image = kenzopy.image  # its imports are no part of the file's time
    with limits(options):
        if not holds_barcodes(file):
            picture = image(file, **image_options(options))
            return [(file, bare(picture.barcode(options.coefficients, options.degree)))]
        saved = kenzopy.load_barcodes(file)
    unnamed = [file] if len(saved) == 1 else [f"{file}:{k + 1}" for k in range(len(saved))]
    return [(str(bars.about.get("file", name)), bars) for name, bars in zip(unnamed, saved)]


def _text(title: str, names: Sequence[str], matrix: Any) -> str:
    numbers = [str(k + 1) for k in range(len(names))]
    cells = [numbers, *([f"{value:.6g}" for value in row] for row in matrix)]
    labels = ["", *(f"{k:>{len(numbers[-1])}} {printable(x)}" for k, x in zip(numbers, names))]
    margin, width = max(map(len, labels)), 2 + max(len(cell) for row in cells for cell in row)
    rows = (
        label.ljust(margin) + "".join(x.rjust(width) for x in row)
        for label, row in zip(labels, cells)
    )
    return "\n".join([title, *rows, ""])


def _csv(names: Sequence[str], matrices: dict[int, Any]) -> str:
    lines = [",".join(["degree,file", *map(csv_text, names)])]
    for degree, matrix in matrices.items():
        for name, row in zip(names, matrix.tolist()):
            lines.append(",".join([str(degree), csv_text(name), *map(repr, row)]))
    return "\n".join([*lines, ""])


def _common_degrees(barcodes: Sequence[Any]) -> list[int]:
    """Those in which some barcode has bars, and none was cut short."""
    top = min(inf if bars.max_degree is None else bars.max_degree for bars in barcodes)
    found = {n for bars in barcodes for n, table in bars.tables.items() if table and n <= top}
    return sorted(found) or [0]


def main(options: argparse.Namespace, console: Console) -> int:
    """Compare the barcodes of the good files, and report each bad one; 1 if any was bad."""
    _settle(options)
    named: list[tuple[str, Any]] = []
    failed = False
    for outcome in map_files(partial(_barcodes, options), options.files, jobs=options.jobs):
        if outcome.error:
            console.report(outcome.error)
        failed |= bool(outcome.error)
        named += outcome.value or []
    if len(named) < 2:
        raise KenzopyError(f"a distance needs two barcodes, and these files give {len(named)}")
    names, barcodes = zip(*named)
    degrees = _common_degrees(barcodes) if options.degree is None else [options.degree]
    for module in ["kenzopy.persistence.barcodes.matchings", *["ot"] * (options.order < inf)]:
        import_module(module)  # no limit may leave an import half done
    with limits(options):
        matrices = {n: kenzopy.distance_matrix(barcodes, n, options.order) for n in degrees}
    metric = "Bottleneck" if options.order == inf else f"Wasserstein ({options.order:g})"
    titles = {n: f"{metric} distances in degree {n}" for n in degrees}
    if options.output:
        with write_whole(options.output) as file:
            file.write(_csv(names, matrices).encode())
    elif options.csv:
        console.use_utf8()
        console.write(_csv(names, matrices))
    else:
        console.write("\n".join(_text(titles[n], names, matrices[n]) for n in degrees))
    if not all(isfinite(matrix.max()) for matrix in matrices.values()):
        console.notice("a distance is inf where the numbers of endless bars differ")
    if options.plot:
        from kenzopy.plots.distances import distance_figure

        figure = distance_figure({titles[n]: matrices[n] for n in degrees}, names)
        with write_whole(options.plot) as file:
            file.write(figure.render(options.plot_format))
    return int(failed)
