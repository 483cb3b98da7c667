"""The options that make a complex of a picture file, and the types of their values."""

import argparse
from collections.abc import Callable
from typing import Any

import kenzopy
from kenzopy.morse.strategies import STRATEGIES

from .options import refuse_any

_BY_FOREGROUND = ("none", "rows", "columns", "distance", "radial", "height")
_FLAGS = {"1": True, "yes": True, "true": True, "0": False, "no": False, "false": False}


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
