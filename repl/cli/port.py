"""`kenzopy port`: from a transcript or a notebook to a script."""

import os
from argparse import ArgumentParser, Namespace
from functools import partial

from kenzopy.errors import InputError
from kenzopy.files import check_output, is_stream, write_whole

from ..lisp.builtins.files import read_source
from ..lisp.text.reader import skimming_reader
from ..lisp.values.stack import run_deep
from ..terminal.console import Console
from ..toplevel import quiet_session
from ..transcripts import porting
from ..transcripts.reading import Exchange, dialect_of, read_transcript, version_of
from .options import add_session_options


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("-o", dest="output", metavar="SCRIPT", help="default: standard output")
    parser.add_argument("--force", action="store_true", help="replace SCRIPT if it exists")
    add_session_options(parser)


def _plain_script(text: str, path: str) -> list[Exchange]:
    """The forms of a script, each with the comments before it."""
    exchanges, start, line = [], 0, 1
    for form in skimming_reader(text, path):
        exchanges.append(Exchange(text[start : form.end], line, None))
        start, line = form.end, line + text.count("\n", start, form.end)
    return exchanges


def _port(options: Namespace, console: Console) -> int:
    """Write the script, and list on standard error what needs attention."""
    path, target = options.file, options.output
    if target:
        check_output(target, inputs=[path])
        if os.path.exists(target) and not (is_stream(target) or options.force):
            raise InputError(f"{target} exists; --force replaces it")
    text = read_source(path)
    quiet_session()
    exchanges = read_transcript(text, path) or _plain_script(text, path)
    if not exchanges:
        raise InputError(f"{path} has no Lisp forms")
    dialect = options.dialect or dialect_of(exchanges) or "kenzo"
    version = options.kenzo_version or version_of(exchanges)
    limits = options.timeout, options.max_memory
    script, remarks = porting.port(exchanges, dialect, *limits, version=version, path=path)
    if target:
        with write_whole(target) as file:
            file.write(script.encode(errors="replace"))
    else:
        console.write(script)
    for line, remark in remarks:
        console.notice(f"{path}:{line}: {remark}")
    return 0


def main(options: Namespace, console: Console) -> int:
    return run_deep(partial(_port, options, console), console.tick, patient=False)
