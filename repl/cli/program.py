"""The `kenzopy` command."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import kenzopy
from kenzopy import budget

from ..lisp.values.errors import Quit
from ..lisp.values.limits import parse_size
from ..lisp.values.stack import run_deep
from ..terminal.console import Console

FAILURE, WRONG_CALL, INTERRUPTED = 1, 2, 130
_DESCRIPTION = """Effective homology at a Lisp prompt: Kenzo's commands, and persistent homology of
pictures over Z. With no arguments it starts the prompt, or answers forms from a pipe."""


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < 1e9:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def _size(text: str) -> str:
    with suppress(ValueError):
        parse_size(text)
        return text
    raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500M or 2G")


def _add_common_options(parser: argparse.ArgumentParser, lisp: bool = True) -> None:
    # They may come before or after the subcommand, so neither place has defaults of its own.
    option = partial(parser.add_argument, default=argparse.SUPPRESS)
    if lisp:
        option("--dialect", choices=("paper", "kenzo"), help="the meaning of prst-hmlg-group")
        option("--no-small-models", action="store_true", help="take the general route to groups")
    option("--timeout", type=_seconds, metavar="SECONDS", help="time limit of each top-level form")
    option("--max-memory", type=_size, metavar="SIZE", help="memory limit, such as 500M or 2G")
    option("--debug", action="store_true", help="add Python's traceback to errors")


def _parser() -> argparse.ArgumentParser:
    layout = partial(argparse.HelpFormatter, width=88)
    parser = argparse.ArgumentParser("kenzopy", description=_DESCRIPTION, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"kenzopy {kenzopy.__version__}")
    parser.add_argument(
        "-e", dest="forms", action="append", metavar="FORM", help="evaluate and print the value"
    )
    _add_common_options(parser)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, formatter_class=layout)

    run = command("run", "run Lisp scripts, printing only what they print")
    run.add_argument("files", nargs="+", metavar="FILE")
    run.add_argument("--echo", action="store_true", help="print a `> form` transcript")
    _add_common_options(run)
    commands.add_parser(
        "barcode", help="barcodes of pictures", add_help=False, formatter_class=layout
    )
    compare = command("compare", "replay Kenzo transcripts and report form by form")
    compare.add_argument("files", nargs="+", metavar="FILE")
    compare.add_argument(
        "--against",
        metavar="'COMMAND {}'",
        help="take plain scripts, and compare with the Lisp that COMMAND runs on the file {}",
    )
    compare.add_argument("--json", action="store_true", help="one JSON object for each file")
    _add_common_options(compare)
    port = command("port", "turn a transcript or a notebook into a script")
    port.add_argument("file", metavar="FILE")
    port.add_argument("-o", dest="output", metavar="SCRIPT", help="default: standard output")
    port.add_argument("--force", action="store_true", help="replace SCRIPT if it exists")
    _add_common_options(port)
    return parser


def _parse(argv: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    """The options, and the arguments that are left for `barcode`."""
    parser = _parser()
    defaults = argparse.Namespace(dialect=None, timeout=None, max_memory=None, debug=False)
    defaults.no_small_models = False
    first = next(iter(argv), "")
    if os.path.isfile(first) and first not in ("run", "barcode", "compare", "port"):
        parser.error(f"to run a script, say: kenzopy run {first}")
    options, others = parser.parse_known_args(argv, defaults)
    if options.command == "barcode":
        common = argparse.ArgumentParser("kenzopy barcode", add_help=False, allow_abbrev=False)
        _add_common_options(common, lisp=False)
        options, others = common.parse_known_args(others, options)
    elif others:
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if options.forms and options.command not in (None, "run"):
        parser.error(f"-e does not go with {options.command}")
    return options, others


def _barcode(options: argparse.Namespace, arguments: list[str], console: Console) -> int:
    from . import barcode as barcode_cli

    with budget.limits(options.timeout, options.max_memory and parse_size(options.max_memory)):
        return barcode_cli.main(arguments, console)


def _lisp(options: argparse.Namespace, console: Console) -> int:
    """The prompt, a pipe, scripts or `-e`."""
    from .. import toplevel
    from ..commands.homology import SMALL_MODELS
    from ..lisp.session import Session
    from ..lisp.text.streams import Input, Output

    source = Input(refill=console.read)
    output, errors = Output(console.write, console.flush), Output(console.write_error)
    session = Session(output, errors, source, dialect=options.dialect)
    session.set_limits(options.timeout, options.max_memory)
    if options.no_small_models:
        SMALL_MODELS.value = None

    def work() -> int:
        for path in getattr(options, "files", ()):
            toplevel.run_script(path, options.echo)
        for text in options.forms or ():
            toplevel.answer_all(text)
        if options.command or options.forms:
            return 0
        return 0 if toplevel.answer_stream(source, console.report) else FAILURE

    try:
        if options.command is None and not options.forms and os.isatty(0):
            from ..terminal.shell import run_shell

            status = run_shell(console)
        else:
            with console.listening():
                status = run_deep(work, console.tick, patient=False)
    except Quit as request:
        status = request.status
    session.close()
    return status


def _dispatch(options: argparse.Namespace, others: list[str], console: Console) -> int:
    if options.command in (None, "run"):
        return _lisp(options, console)
    with console.listening():
        if options.command == "barcode":
            return _barcode(options, others, console)
        from . import compare as subcommands

        run = subcommands.compare if options.command == "compare" else subcommands.port
        return run_deep(partial(run, options, console), console.tick, patient=False)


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
    options, others = _parse(argv)
    console = Console(options.debug)
    return _reporting(partial(_dispatch, options, others, console), console)


def _unless_repeated(dropped: "sys.UnraisableHookArgs") -> None:
    """Keep quiet about an error that Python drops in a finalizer, if it will be raised again."""
    if not issubclass(dropped.exc_type, KeyboardInterrupt | budget.BudgetError | RecursionError):
        sys.__unraisablehook__(dropped)


def main() -> int:
    """`run`, in a process that is tuned for it."""
    status: list[int] = []
    # After the other exit handlers, leave without freeing memo tables one entry at a time.
    atexit.register(lambda: status and os._exit(status[0]))
    gc.set_threshold(100_000, 20, 20)  # computations make many objects and few cycles
    sys.unraisablehook = _unless_repeated
    for name in "stdout", "stderr":
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        stream = getattr(sys, name)
        # An ASCII locale is one that nobody has set.
        encoding = "utf-8" if stream.encoding == "ascii" else None
        stream.reconfigure(encoding=encoding, errors="backslashreplace")
    status.append(run(sys.argv[1:]))
    return status[0]
