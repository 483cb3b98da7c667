"""The options of `kenzopy barcode`, and every fault in them that shows before a file is read."""

import argparse
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import kenzopy
from kenzopy.errors import ForeignFileError, KenzopyError
from kenzopy.files import check_output, identity, is_stream
from kenzopy.morse.strategies import STRATEGIES
from kenzopy.persistence.drawing import ROWS
from kenzopy.plots import KINDS

from .inputs import expanded, inputs_at_risk
from .options import add_limit_options

_BY_FOREGROUND = ("none", "rows", "columns", "distance", "radial", "height")
_FLAGS = {"1": True, "yes": True, "true": True, "0": False, "no": False, "false": False}
_PICTURE_ENDINGS = (
    "png jpg jpeg jp2 j2k gif bmp webp tif tiff pbm pgm ppm pnm svg pdf "
    "npy npz nii hdr img mrc dcm h5 hdf5 nrrd nhdr mha mhd mgz mgh mat raw wsq zarr"
)


def at_least(least: int) -> Callable[[str], int]:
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


def length(text: str) -> int | float:
    if not 0 <= (number := _number(text)) < float("inf"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 on")
    return number


def threshold(text: str) -> int | float | str:
    return "otsu" if text.lower() == "otsu" else _number(text)


def _numbers(text: str) -> list[int | float]:
    return [_number(word.strip()) for word in text.split(",")]


def _spacing(text: str) -> int | float | list[int | float]:
    return _numbers(text) if "," in text else _number(text)


def _shape(text: str) -> list[int]:
    return [at_least(1)(word.strip()) for word in text.lower().replace("x", ",").split(",")]


def _axis(text: str) -> int | str:
    if text != "none" and not text.removeprefix("-").isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not the number of an axis, or none")
    return text if text == "none" else int(text)


def _flags(text: str) -> bool | list[bool]:
    try:
        return text == "all" or [_FLAGS[word.strip()] for word in text.lower().split(",")]
    except KeyError:
        raise argparse.ArgumentTypeError(f"{text!r} is not all, or flags such as 1,0") from None


def declare_picture(parser: argparse.ArgumentParser) -> None:
    """Add the options that make a complex of a file."""
    add = parser.add_argument_group("the picture as a complex").add_argument
    add(
        "--filtration",
        choices=["sublevel", "superlevel", *_BY_FOREGROUND, "stages"],
        default="sublevel",
        metavar="NAME",
        help="the order in which pixels enter: %(choices)s (sublevel)",
    )
    add("--steps", type=at_least(1), metavar="N", help="stages of a sweep (10)")
    add("--threshold", type=threshold, metavar="T", help="the foreground's bound, or otsu")
    add("--foreground", choices=["low", "high"], help="the side of the threshold that counts")
    add("--center", type=_numbers, metavar="I,J", help="the index where radial starts (the middle)")
    add("--direction", type=_numbers, metavar="I,J", help="of height, such as --direction=-1,0")
    add("--upper", type=_number, metavar="T", help="the last stage: later pixels never enter")
    add("--spacing", type=_spacing, metavar="I,J", help="the size of a pixel (the file's, or 1)")
    add("--cells", choices=["cubical", "simplicial"], help="the shape of cells (cubical)")
    add("--construction", choices=["top", "vertex"], help="what a pixel is (top: a closed square)")
    add("--periodic", type=_flags, metavar="FLAGS", help="axes that wrap: all, or such as 1,0")
    add("--region", metavar="FILE", help="only pixels that are not zero in FILE enter")
    add("--mask", metavar="FILE", help="pixels never enter where FILE is dark, or a non-zero array")
    add("--nan", choices=["refuse", "absent"], help="with absent, NaN pixels never enter (refuse)")
    add("--strategy", choices=list(STRATEGIES), help="use the paper's algorithm, not the kernels")
    add("--threads", type=at_least(1), metavar="N", help="blocks worked on at once (1)")
    add("--block", type=at_least(1), metavar="N", help="the side of a block (chosen by size)")
    add = parser.add_argument_group("what to read of a file; indices count from 0").add_argument
    add("--channel", type=at_least(0), metavar="N", help="one channel, band or colour")
    add("--channel-axis", type=_axis, metavar="N", help="where an array has its channels, or none")
    add("--time", type=at_least(0), metavar="N", help="one time point (time stays an axis)")
    add("--series", type=at_least(0), metavar="N", help="one image, position or DICOM series")
    add("--dataset", metavar="NAME", help="one array of an HDF5, Zarr, .mat or .npz file")
    add("--shape", type=_shape, metavar="I,J,K", help="of raw bytes or text, last axis fastest")
    add("--dtype", metavar="T", help="of raw bytes, such as uint16 (little-endian) or '>f4'")
    add("--stored", action="store_true", help="a palette picture's indices, not its colours")


def image_options(options: argparse.Namespace) -> dict[str, Any]:
    """Those of the options of `declare_picture` that were given, as `image` takes them."""
    names = (kenzopy.image.__kwdefaults__ or {}).keys() - {"scheduler"}
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def check_picture(options: argparse.Namespace) -> None:
    """Refuse options of `declare_picture` that do not go together."""
    name, splits = options.filtration, options.threshold is not None or options.foreground
    sweep, is_aimed = name in ("rows", "columns"), bool(options.direction)
    faults = {
        "--steps needs --filtration rows or columns": options.steps and not sweep,
        f"the filtration {name} uses every value, so --threshold and --foreground "
        "need --filtration none, rows or columns (or distance, radial, height): for the bars of "
        "the thresholded picture, type --filtration none": splits and name not in _BY_FOREGROUND,
        "--block needs the kernels, so it takes no --strategy": options.block and options.strategy,
        "--dtype needs --shape": options.dtype and not options.shape,
        "--center needs --filtration radial": options.center and name != "radial",
        "--filtration height and --direction need each other": is_aimed != (name == "height"),
    }
    refuse_any(faults)


def refuse_any(faults: dict[str, Any]) -> None:
    """Refuse the call with the first message whose fault was found."""
    for message, found in faults.items():
        if found:
            raise _wrong_call(message)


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


def output_path(pattern: str, name: str) -> str:
    return pattern.replace("{}", Path(name.removesuffix(".gz")).stem)


def _wrong_call(message: str) -> argparse.ArgumentError:
    return argparse.ArgumentError(None, message)


@contextmanager
def as_wrong_call(kind: type[KenzopyError] = KenzopyError) -> Iterator[None]:
    """Make the library's refusal in the block a fault of the command line."""
    try:
        yield
    except kind as error:
        raise _wrong_call(str(error).replace("the option force", "--force")) from None


def settle(options: argparse.Namespace) -> None:
    """Refuse a wrong call, and add the `form` of the results and the `plot_format`."""
    from kenzopy.images.results import partial_path
    from kenzopy.persistence.barcode import field_or_integers

    options.files = expanded(options.files)
    options.form = "json" if options.json else "csv" if options.csv else "text"
    if options.output and options.form == "text":
        ending = Path(options.output).suffix.lower()
        options.form = ending[1:] if ending in (".json", ".csv") else "text"
    _check_combinations(options)
    with as_wrong_call():
        options.coefficients = field_or_integers(options.coefficients)
        if options.plot:
            from kenzopy.plots.figures import file_format

            options.plot_format = file_format(options.plot)
        if options.regions:
            from kenzopy.images.labels import check_name

            check_name(options.regions)
    paths = {f"--{flag}": paths_for(options, flag) for flag in ("plot", "regions")}
    if options.output:
        paths["-o"] = [options.output, partial_path(options.output)]
    check_outputs(options, paths)


def _check_combinations(options: argparse.Namespace) -> None:
    check_picture(options)
    faults = {
        "choose one of --json and --csv": options.json and options.csv,
        "--stats has no place in CSV: use --json": options.stats and options.form == "csv",
        "--pixels needs --json or --csv": options.pixels and options.form == "text",
        "--plot-kind needs --plot FILE": options.plot_kind and not options.plot,
        "--regions-degree needs --regions FILE": options.regions_degree is not None
        and not options.regions,
        "choose one of --jobs and --scheduler": options.scheduler and options.jobs != 1,
        "--resume needs -o with a file of JSON or CSV": options.resume
        and (options.form == "text" or not options.output or is_stream(options.output)),
    }
    refuse_any(faults)


def paths_for(options: argparse.Namespace, flag: str) -> list[str]:
    """The file that an option such as --plot names for each input. Its folder must exist."""
    pattern = getattr(options, flag)
    paths = [output_path(pattern, name) for name in options.files] if pattern else []
    for folder in sorted({os.path.dirname(path) for path in paths} - {""}):
        if not os.path.isdir(folder):
            raise _wrong_call(f"--{flag} needs the folder {folder}, which does not exist")
    return paths


def check_outputs(options: argparse.Namespace, paths: dict[str, list[str]]) -> None:
    """Refuse outputs, given by their flags, that would replace an input, each other or data."""
    outputs = [path for named in paths.values() for path in named]
    inputs = set(map(identity, inputs_at_risk(options, outputs)))
    for path in outputs:
        # A terminal may be both read and written.
        if identity(path) in inputs and (os.path.isfile(path) or not os.path.exists(path)):
            raise _wrong_call(f"an output would replace an input file: {path}")
    if len(set(map(identity, outputs))) < len(outputs):
        flags = " and ".join(flag for flag in paths if paths[flag] and flag != "-o")
        raise _wrong_call(
            f"two outputs would share a name: put {{}} in {flags}, "
            "and give the inputs distinct stems"
        )
    for path in paths.get("-o", [])[:1]:
        if Path(path.lower().removesuffix(".gz")).suffix[1:] in _PICTURE_ENDINGS.split():
            raise _wrong_call(
                f"-o writes text, JSON or CSV, and {path} is the name of a picture: "
                "give -o a name such as bars.csv, or draw with --plot"
            )
    with as_wrong_call(ForeignFileError):
        for path in outputs:
            check_output(path, spare_data=not options.force)
