"""`kenzopy run`, and `kenzopy` alone: scripts, `-e`, a pipe or the prompt."""

import os
import sys
from argparse import ArgumentParser, Namespace

from kenzopy.errors import InputError

from .. import toplevel
from ..bridge.settings import KENZO_VERSION
from ..lisp.builtins.files import read_source
from ..lisp.session import Session, session
from ..lisp.text.streams import Input, Output
from ..lisp.text.typed import without_prompts
from ..lisp.values.errors import Quit, is_catchable
from ..lisp.values.stack import run_deep
from ..terminal.console import Console
from .options import add_session_options


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a script, or a notebook (.ipynb)")
    parser.add_argument("--echo", action="store_true", help="print a `> form` transcript")
    add_session_options(parser)


def _run_notebook(path: str, echo: bool, console: Console) -> None:
    """Run the cells of code, and go on after those that were saved with an error."""
    import json

    from ..transcripts.reading import read_transcript

    text = read_source(path)
    cells = read_transcript(text, path)
    try:
        language = str(json.loads(text)["metadata"]["kernelspec"]["language"])
    except (KeyError, TypeError):
        language = "lisp"
    if "lisp" not in language.lower():
        raise InputError(f"{path} is a notebook in {language}, not in Lisp")
    session().terminal.display = lambda value: None  # a plot without a file is for Jupyter
    for cell in cells:
        try:
            toplevel.run_script(path, echo, without_prompts(cell.source), cell.line)
        except Exception as error:
            if not (cell.failed and is_catchable(error)):
                console.notice(f"note: `kenzopy port {path}` makes a script of this notebook")
                raise
            console.report(error)


def main(options: Namespace, console: Console) -> int:
    source = Input(refill=console.read)
    output, errors = Output(console.write, console.flush), Output(console.write_error)
    output.is_screen = sys.stdout.isatty()
    Session(output, errors, source, dialect=options.dialect)
    session().set_limits(options.timeout, options.max_memory)
    toplevel.use_small_models(not options.no_small_models)
    KENZO_VERSION.value = options.kenzo_version
    reads_input = not (options.command or options.forms)

    def work() -> int:
        for path in getattr(options, "files", ()):
            if path.lower().endswith(".ipynb"):
                _run_notebook(path, options.echo, console)
            else:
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
    session().close()
    return status
