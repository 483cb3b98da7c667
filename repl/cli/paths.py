"""The files that a subcommand reads and writes, and the check that it destroys none."""

import glob
import os
from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import fields
from pathlib import Path

from kenzopy.errors import ForeignFileError, InputError
from kenzopy.files import check_output, identity

from .options import as_wrong_call, wrong_call

_PICTURE_ENDINGS = (
    "png jpg jpeg jp2 j2k gif bmp webp tif tiff pbm pgm ppm pnm svg pdf "
    "npy npz nii hdr img mrc dcm h5 hdf5 nrrd nhdr mha mhd mgz mgh mat raw wsq zarr"
)


def expanded(names: Iterable[str]) -> list[str]:
    """The names, with each pattern that names no file expanded: Windows leaves that to us."""
    found = []
    for name in names:
        is_pattern = glob.escape(name) != name and not os.path.lexists(name)
        found += (sorted(glob.glob(name, recursive=True)) if is_pattern else []) or [name]
    return found


def inputs_at_risk(options: Namespace, outputs: Sequence[str]) -> list[str]:
    """The named inputs, and those slices and data files of theirs that an output might replace."""
    extras = [*filter(None, [options.mask, options.region])]
    named = [*options.files, *extras]
    there = [os.path.realpath(path) for path in outputs if os.path.isfile(path)]
    if not there:
        return named
    from kenzopy.images.readers import Options, files_behind

    # Finding them means opening the inputs, which a run that replaces its own results is spared.
    holds_data = any(map(_holds_data, there))
    reading = Options(**{field.name: getattr(options, field.name) for field in fields(Options)})
    for name in list(named):
        folder = os.path.join(os.path.realpath(name), "")
        if holds_data or any(path.startswith(folder) for path in there):
            named += files_behind(name, None if name in extras else reading)
    return named


def _holds_data(path: str) -> bool:
    try:
        check_output(path, spare_data=True)
    except InputError:
        return True
    return False


def output_path(pattern: str, name: str) -> str:
    return pattern.replace("{}", Path(name.removesuffix(".gz")).stem)


def paths_for(options: Namespace, flag: str) -> list[str]:
    """The file that an option such as --plot names for each input. Its folder must exist."""
    pattern = getattr(options, flag)
    paths = [output_path(pattern, name) for name in options.files] if pattern else []
    for folder in sorted({os.path.dirname(path) for path in paths} - {""}):
        if not os.path.isdir(folder):
            raise wrong_call(f"--{flag} needs the folder {folder}, which does not exist")
    return paths


def check_outputs(options: Namespace, paths: dict[str, list[str]]) -> None:
    """Refuse outputs, given by their flags, that would replace an input, each other or data."""
    outputs = [path for named in paths.values() for path in named]
    inputs = set(map(identity, inputs_at_risk(options, outputs)))
    for path in outputs:
        # A terminal may be both read and written.
        if identity(path) in inputs and (os.path.isfile(path) or not os.path.exists(path)):
            raise wrong_call(f"an output would replace an input file: {path}")
    if len(set(map(identity, outputs))) < len(outputs):
        flags = " and ".join(flag for flag in paths if paths[flag] and flag != "-o")
        raise wrong_call(
            f"two outputs would share a name: put {{}} in {flags}, "
            "and give the inputs distinct stems"
        )
    for path in paths.get("-o", [])[:1]:
        if Path(path.lower().removesuffix(".gz")).suffix[1:] in _PICTURE_ENDINGS.split():
            raise wrong_call(
                f"-o writes text, JSON or CSV, and {path} is the name of a picture: "
                "give -o a name such as bars.csv, or draw with --plot"
            )
    with as_wrong_call(ForeignFileError):
        for path in outputs:
            check_replaceable(options, path)


def check_replaceable(options: Namespace, path: str, inputs: Iterable[str] = ()) -> None:
    """Without --force, refuse to replace a user's data, and after a slip any file of theirs.

    The slip is `-o *.txt`: the output then has the ending of the input that comes next.
    """
    is_slip = Path(path).suffix == Path(options.files[0]).suffix
    check_output(path, inputs, spare_data=not options.force, spare_prose=is_slip)


def plot_format(options: Namespace) -> str | None:
    """The format that the name of --plot asks for."""
    if not options.plot:
        return None
    from kenzopy.plots.figures import file_format

    with as_wrong_call():
        return file_format(options.plot)
