"""`kenzopy minutiae`: the candidate minutiae of fingerprint files."""

import argparse
import json
from dataclasses import asdict
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

import kenzopy
from kenzopy.files import write_whole
from kenzopy.images.batches.workers import map_files
from kenzopy.images.readers import Options
from kenzopy.persistence.barcodes.saving import printable

from ..terminal.console import Console
from .options import add_limit_options, limits
from .paths import check_outputs, expanded, output_path, paths_for, plot_format
from .picture_options import at_least, length, threshold

if TYPE_CHECKING:
    from kenzopy.images.fingerprints import Minutiae


def declare(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE... [options]"
    parser.description = (
        "Candidate endings and bifurcations of thinned ridges, and each loop with the bifurcations "
        "on it. They vary much with the threshold, and loops cannot see endings."
    )
    add_limit_options(parser, "file")
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE")
    add(
        "--threshold",
        type=threshold,
        metavar="T",
        help="the ridges' bound, or otsu (half of white)",
    )
    add("--foreground", choices=["low", "high"], help="the side of the threshold with the ridges")
    add("--blur", type=length, default=0, metavar="X", help="a Gaussian's deviation in pixels (0)")
    add("--mask", metavar="FILE", help="its foreground marks the pixels to leave out")
    add("--region", metavar="FILE", help="look only where FILE is not zero")
    add("--channel", type=at_least(0), metavar="N", help="one channel or colour, from 0")
    add("--json", action="store_true", help="one line of JSON for each file, with every point")
    add("--plot", metavar="FILE", help="a .png, .svg or .pdf file; {} stands for the input's stem")
    add("--force", action="store_true", help="replace a picture that is not an input")
    parser.set_defaults(**asdict(Options()))  # `image` has more options for reading


def _text(name: str, found: "Minutiae") -> str:
    lines = [f"{printable(name)}: {found.summary}"]
    for k, loop in enumerate(found.loops, 1):
        forks = " ".join(map(str, loop.bifurcations)) or "none"
        lines.append(f"  loop {k} around {loop.pixel}, area {loop.area}, bifurcations: {forks}")
    return "\n".join(lines)


def _json(name: str, found: "Minutiae") -> str:
    keys = "threshold", "blur", "endings", "bifurcations"
    record = {"file": name, **{key: getattr(found, key) for key in keys}}
    return json.dumps(record | {"loops": [loop._asdict() for loop in found.loops]})


def _report(options: argparse.Namespace, name: str) -> tuple[str, bytes | None]:
    chosen = {key: getattr(options, key) for key in kenzopy.minutiae.__kwdefaults__ or {}}
    with limits(options):
        found = kenzopy.minutiae(name, **chosen)
        plot = options.plot and kenzopy.plot(found, title=name).render(options.plot_format)
    return (_json if options.json else _text)(name, found), plot


def main(options: argparse.Namespace, console: Console) -> int:
    """Print the candidates of each good file and a message for each bad one; 1 if any was bad."""
    options.files = expanded(options.files)
    options.plot_format = plot_format(options)
    if options.plot:
        import_module("kenzopy.plots.fingerprints")
    check_outputs(options, {"--plot": paths_for(options, "plot")})
    kenzopy.minutiae([[1]])  # a missing extra is told once, and no limit cuts an import short
    failed = False
    for outcome in map_files(partial(_report, options), options.files):
        if outcome.error:
            console.report(outcome.error)
            failed = True
            continue
        text, plot = outcome.value
        if plot:
            path = output_path(options.plot, str(outcome.file))
            with write_whole(path, spare_data=not options.force) as file:
                file.write(plot)
        console.write(text + "\n")
    return int(failed)
