"""The files that a subcommand's arguments stand for."""

import glob
import os
from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import fields

from kenzopy.errors import InputError
from kenzopy.files import check_output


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
