"""The options of `kenzopy barcode`, and every fault in them that shows before a file is read."""

import argparse
from pathlib import Path

from kenzopy.files import is_stream
from kenzopy.persistence.barcodes.displays import ROWS
from kenzopy.plots import KINDS

from .options import add_limit_options, as_wrong_call, refuse_any
from .paths import check_outputs, expanded, paths_for, plot_format
from .picture_options import at_least, check_picture, declare_picture, length


def declare(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE... [options]"
    parser.description = "Persistent homology of pictures, stacks, volumes and matrices."
    add_limit_options(parser, "file")
    parser.add_argument("files", nargs="+", metavar="FILE")
    declare_picture(parser)
    add = parser.add_argument_group("results").add_argument
    add("--coefficients", default="Z", metavar="P", help="Z, Q or a prime (Z)")
    add("--max-degree", type=at_least(0), metavar="N", help="skip higher degrees")
    add("--min-persistence", type=length, metavar="X", help="keep only the bars longer than X")
    add("--json", action="store_true", help="one line of JSON for each file")
    add("--csv", action="store_true", help="one line of CSV for each bar")
    add("--pixels", action="store_true", help="with JSON or CSV, the birth and death pixels")
    add("--stats", action="store_true", help="count all cells and critical cells by degree")
    add("--longest", type=at_least(1), metavar="N", help=f"bars drawn in each degree ({ROWS})")
    add("-o", "--output", metavar="FILE", help="write here; .json or .csv sets the format")
    add("--plot", metavar="FILE", help="a .png, .svg or .pdf file; {} stands for the input's stem")
    add("--plot-kind", choices=KINDS, help="what the plot shows (barcode)")
    add("--regions", metavar="FILE", help="a .tif file: k on the k-th longest bar's region; {} too")
    add("--regions-degree", type=at_least(0), metavar="N", help="0 labels components (else holes)")
    add("--force", action="store_true", help="replace a picture or a matrix that is not an input")
    add = parser.add_argument_group("many files").add_argument
    add("--jobs", type=at_least(0), default=1, metavar="N", help="processes; 0: one for each core")
    add("--scheduler", metavar="ADDRESS", help="give files or blocks to this Dask cluster")
    add("--resume", action="store_true", help="skip the files that the output already holds")
    # Abbreviations that scripts may use, and that later options would make ambiguous.
    add("--max", "--max-", dest="max_degree", type=at_least(0), help=argparse.SUPPRESS)
    add("--fo", "--for", dest="foreground", choices=["low", "high"], help=argparse.SUPPRESS)
    add("--ce", dest="cells", choices=["cubical", "simplicial"], help=argparse.SUPPRESS)
    add("--d", dest="debug", action="store_true", default=argparse.SUPPRESS, help=argparse.SUPPRESS)


def settle(options: argparse.Namespace) -> None:
    """Refuse a wrong call, and add the `form` of the results and the `plot_format`."""
    from kenzopy.images.batches.outputs import partial_path
    from kenzopy.persistence.barcodes.coefficients import field_or_integers

    options.files = expanded(options.files)
    options.form = "json" if options.json else "csv" if options.csv else "text"
    if options.output and options.form == "text":
        ending = Path(options.output).suffix.lower()
        options.form = ending[1:] if ending in (".json", ".csv") else "text"
    _check_combinations(options)
    with as_wrong_call():
        options.coefficients = field_or_integers(options.coefficients)
        options.plot_format = plot_format(options)
        if options.regions:
            from kenzopy.images.regions.labels import check_name

            check_name(options.regions)
    paths = {f"--{flag}": paths_for(options, flag) for flag in ("plot", "regions")}
    if options.output:
        paths["-o"] = [options.output, partial_path(options.output)]
    check_outputs(options, paths)


def _check_combinations(options: argparse.Namespace) -> None:
    check_picture(options)
    has_regions = options.regions or options.plot_kind == "regions"
    faults = {
        "choose one of --json and --csv": options.json and options.csv,
        "--stats has no place in CSV: use --json": options.stats and options.form == "csv",
        "--pixels needs --json or --csv": options.pixels and options.form == "text",
        "--plot-kind needs --plot FILE": options.plot_kind and not options.plot,
        "--regions-degree needs --regions FILE or --plot-kind regions": not has_regions
        and options.regions_degree is not None,
        "choose one of --jobs and --scheduler": options.scheduler and options.jobs != 1,
        "--resume needs -o with a file of JSON or CSV": options.resume
        and (options.form == "text" or not options.output or is_stream(options.output)),
    }
    refuse_any(faults)
