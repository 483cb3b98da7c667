"""The `kenzopy` command: its table of subcommands, and the process that they run in.

The subcommand NAME is the file NAME.py of this folder, which is imported only when it is called.
It has `declare(parser)`, which adds its options, and `main(options, console)`, which returns the
exit status. `main` refuses a wrong call by raising `argparse.ArgumentError(None, message)`.
"""

import argparse
import atexit
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

import kenzopy

from ..terminal.console import Console, tune_process
from .options import add_session_options, defaults

SUBCOMMANDS = {
    "run": "run Lisp scripts, printing only what they print",
    "barcode": "barcodes of pictures",
    "distance": "distances between the barcodes of pictures",
    "minutiae": "candidate endings and bifurcations of fingerprints",
    "compare": "replay Kenzo transcripts and report form by form",
    "port": "turn a transcript or a notebook into a script",
    "kernel": "install the kernel for Jupyter notebooks",
}
FAILURE, INTERRUPTED = 1, 130
_LAYOUT = partial(argparse.HelpFormatter, width=88)
_DESCRIPTION = """Effective homology at a Lisp prompt: Kenzo's commands, and persistent homology of
pictures over Z. With no arguments it starts the prompt, or answers forms from a pipe."""


class _Deferred(argparse.ArgumentParser):
    """Stands for a subcommand that is not loaded yet, and keeps its arguments for it."""

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        return argparse.Namespace(arguments=args), []


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("kenzopy", description=_DESCRIPTION, formatter_class=_LAYOUT)
    parser.add_argument("--version", action="version", version=f"kenzopy {kenzopy.__version__}")
    parser.add_argument(
        "-e", dest="forms", action="append", metavar="FORM", help="evaluate and print the value"
    )
    add_session_options(parser)
    commands = parser.add_subparsers(
        prog=parser.prog, dest="command", metavar="COMMAND", parser_class=_Deferred
    )
    for name, summary in SUBCOMMANDS.items():
        commands.add_parser(name, help=summary, add_help=False)
    return parser


def _dispatch(
    parser: argparse.ArgumentParser, options: argparse.Namespace, console: Console
) -> int:
    """Load the subcommand, give it its options, and run it. With none, `run` does the work."""
    name = options.command
    subcommand = import_module(f".{name or 'run'}", __package__)
    if name:
        parser = argparse.ArgumentParser(
            f"kenzopy {name}", description=SUBCOMMANDS[name], formatter_class=_LAYOUT
        )
        subcommand.declare(parser)
        arguments = vars(options).pop("arguments")
        # Options may stand between the files, but the parser that allows it loses a `--`.
        parse = parser.parse_args if "--" in arguments else parser.parse_intermixed_args
        parse(arguments, options)
    console.debug = options.debug
    try:
        with console.listening():
            return subcommand.main(options, console)
    except argparse.ArgumentError as error:
        parser.error(str(error))


def _reporting(work: Callable[[], int], console: Console) -> int:
    """The exit status of the work, after one message for whatever has ended it."""
    try:
        status = work()
        console.end_line()
        console.flush()
        return status
    except BrokenPipeError:
        status = 0  # the reader has all that it wants
    except (Exception, KeyboardInterrupt) as error:
        console.report(error)
        status = INTERRUPTED if isinstance(error, KeyboardInterrupt) else FAILURE
    try:
        console.flush()
    except OSError:  # Python would try again on exit, and complain
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


def run(argv: Sequence[str]) -> int:
    """Do what the arguments say and return the exit status."""
    parser, first = _parser(), next(iter(argv), "")
    if os.path.isfile(first) and first not in SUBCOMMANDS:
        parser.error(f"to run a script, say: kenzopy run {first}")
    options = parser.parse_args(argv, defaults())
    if options.forms and options.command not in (None, "run"):
        parser.error(f"-e does not go with {options.command}")
    console = Console(options.debug)
    return _reporting(partial(_dispatch, parser, options, console), console)


def main() -> int:
    """`run`, in a process that is tuned for it."""
    status: list[int] = []
    # After the other exit handlers, leave without freeing memo tables one entry at a time.
    atexit.register(lambda: status and os._exit(status[0]))
    tune_process()
    for name in "stdout", "stderr":
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        stream = getattr(sys, name)
        # An ASCII locale is one that nobody has set.
        encoding = "utf-8" if stream.encoding == "ascii" else None
        stream.reconfigure(encoding=encoding, errors="backslashreplace")
    status.append(run(sys.argv[1:]))
    return status[0]
