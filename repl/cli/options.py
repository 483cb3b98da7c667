"""The options that several subcommands share, and the refusal of a wrong call.

The options may come before or after the subcommand, so no parser has defaults for them.
"""

import argparse
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial

from kenzopy import budget
from kenzopy.errors import KenzopyError

from ..lisp.values.limits import parse_size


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


def defaults() -> argparse.Namespace:
    return argparse.Namespace(
        dialect=None,
        kenzo_version=None,
        no_small_models=False,
        timeout=None,
        max_memory=None,
        debug=False,
    )


def add_limit_options(parser: argparse.ArgumentParser, timed: str) -> None:
    """Add --timeout, which holds for each `timed` thing, --max-memory and --debug."""
    option = partial(parser.add_argument, default=argparse.SUPPRESS)
    option("--timeout", type=_seconds, metavar="SECONDS", help=f"time limit of each {timed}")
    option("--max-memory", type=_size, metavar="SIZE", help="memory limit, such as 500M or 2G")
    option("--debug", action="store_true", help="add Python's traceback to errors")


def add_session_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of a subcommand that runs Lisp."""
    option = partial(parser.add_argument, default=argparse.SUPPRESS)
    option("--dialect", choices=("paper", "kenzo"), help="the meaning of prst-hmlg-group")
    option("--kenzo-version", type=int, choices=(7, 8, 9), help="the Kenzo that the input is for")
    option("--no-small-models", action="store_true", help="take the general route to groups")
    add_limit_options(parser, "top-level form")


def refuse_any(faults: dict[str, object]) -> None:
    """Refuse the call with the first message whose fault was found."""
    for message, found in faults.items():
        if found:
            raise wrong_call(message)


def wrong_call(message: str) -> argparse.ArgumentError:
    return argparse.ArgumentError(None, message)


@contextmanager
def as_wrong_call(kind: type[KenzopyError] = KenzopyError) -> Iterator[None]:
    """Make the library's refusal in the block a fault of the command line."""
    try:
        yield
    except kind as error:
        raise wrong_call(str(error).replace("the option force", "--force")) from None


def limits(options: argparse.Namespace) -> AbstractContextManager[None]:
    """The limits of --timeout and --max-memory, for a subcommand that runs no Lisp."""
    return budget.limits(options.timeout, options.max_memory and parse_size(options.max_memory))
