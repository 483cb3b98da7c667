"""`kenzopy run`, and `kenzopy` alone: scripts, `-e`, a pipe or the prompt."""

import os
from argparse import ArgumentParser, Namespace

from .. import toplevel
from ..bridge.startup import KENZO_VERSION
from ..lisp.session import Session
from ..lisp.text.streams import Input, Output
from ..lisp.values.errors import Quit
from ..lisp.values.stack import run_deep
from ..terminal.console import Console
from .options import add_session_options


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--echo", action="store_true", help="print a `> form` transcript")
    add_session_options(parser)


def main(options: Namespace, console: Console) -> int:
    source = Input(refill=console.read)
    output, errors = Output(console.write, console.flush), Output(console.write_error)
    session = Session(output, errors, source, dialect=options.dialect)
    session.set_limits(options.timeout, options.max_memory)
    toplevel.use_small_models(not options.no_small_models)
    KENZO_VERSION.value = options.kenzo_version
    reads_input = not (options.command or options.forms)

    def work() -> int:
        for path in getattr(options, "files", ()):
            toplevel.run_script(path, options.echo)
        for text in options.forms or ():
            toplevel.answer_all(text)
        return int(reads_input and not toplevel.answer_stream(source, console.report))

    try:
        if reads_input and os.isatty(0):
            from ..terminal.shell import run_shell

            status = run_shell(console)
        else:
            status = run_deep(work, console.tick, patient=False)
    except Quit as request:
        status = request.status
    session.close()
    return status
