"""`kenzopy compare`: Kenzo's recorded answers beside kenzopy's."""

import json
import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import takewhile
from operator import eq
from textwrap import wrap

from kenzopy.errors import InputError, KenzopyError
from kenzopy.files import check_output, is_stream, write_whole

from ..bridge.settings import KENZO_VERSION
from ..lisp.builtins.files import read_source
from ..lisp.builtins.system import beside
from ..lisp.session import session
from ..lisp.values.stack import run_deep
from ..terminal.console import Console, without_controls
from ..toplevel import quiet_session, use_small_models
from ..transcripts.agreement import lines_of, without_chatter
from ..transcripts.live import record
from ..transcripts.reading import dialect_of, read_transcript, version_of
from ..transcripts.replay import VERDICTS, Replay, Result, tally
from ..transcripts.web_page import page
from .options import add_session_options

_LINES_SHOWN = 16
_ROW_WIDTH = 92


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument(
        "--against",
        metavar="'COMMAND {}'",
        help="take plain scripts, and compare with the Lisp that COMMAND runs on the file {}",
    )
    parser.add_argument("--json", action="store_true", help="one JSON object for each file")
    parser.add_argument("--html", metavar="PAGE", help="also write the two sides as a web page")
    add_session_options(parser)


def _replay(path: str, options: Namespace) -> Iterator[Result]:
    text = read_source(path)
    if options.against:
        quiet_session()
        exchanges = record(text, path, options.against, options.timeout)
    else:
        exchanges = read_transcript(text, path)
        if not exchanges:
            raise InputError(
                f"{path} has no prompts, arrows or code cells, so it is not a transcript; "
                "compare a plain script with --against 'COMMAND {}'"
            )
    replay = Replay(options.dialect or dialect_of(exchanges) or "kenzo", any_choice=True)
    session().set_limits(options.timeout, options.max_memory, firm=True)
    KENZO_VERSION.value = options.kenzo_version or version_of(exchanges)
    use_small_models(not options.no_small_models)
    with beside(path):
        for exchange in exchanges:
            yield from replay.judge(exchange)


def _rows(text: str) -> list[str]:
    return [row for line in lines_of(without_chatter(text)) for row in wrap(line, _ROW_WIDTH)]


def _both_sides(result: Result) -> list[str]:
    """The two answers without chatter, from a little before the first line that differs."""
    sides = [_rows(text or "") for text in (result.expected, result.actual)]
    start = sum(takewhile(bool, map(eq, *sides)))
    start = max(start - 3, 0) if max(map(len, sides)) > _LINES_SHOWN else 0
    shown = []
    for label, lines in zip(("transcript", "kenzopy"), sides):
        part = lines[start : start + _LINES_SHOWN] or ["(nothing)"]
        part = ["[...]"] * (start > 0) + part + ["[...]"] * (len(lines) > start + _LINES_SHOWN)
        shown += [f"    {label}:", *[f"      {line}" for line in part]]
    return shown


def _report(path: str, result: Result) -> str:
    form = " ".join(result.form.split())
    lines = [
        f"{path}:{result.line}: {result.verdict}: {form if len(form) < 70 else form[:66] + ' ...'}"
    ]
    if result.note:
        lines.append(f"    {result.note}")
    if result.verdict == "different":
        lines += _both_sides(result)
    return without_controls("\n".join(lines)) + "\n"


def _as_json(path: str, results: list[Result]) -> str:
    counts = Counter(result.verdict for result in results)
    summary = {"format": 1, "file": path, "forms": len(results)} | {v: counts[v] for v in VERDICTS}
    fields = (each._replace(sides=())._asdict() for each in results)
    details = [{key: part for key, part in each.items() if part} for each in fields]
    return json.dumps({**summary, "results": details}) + "\n"


def _check_page(path: str, inputs: list[str]) -> None:
    """In `compare --html *.txt` the first transcript would be the page, and be lost."""
    check_output(path, inputs)
    if os.path.exists(path) and not (is_stream(path) or path.lower().endswith((".html", ".htm"))):
        raise InputError(f"cannot write {path}: --html replaces only a file that ends in .html")


def _compare(options: Namespace, console: Console) -> int:
    """Report on each form of each file. The status is 0 if all are the same or equivalent."""
    if options.html:
        _check_page(options.html, options.files)
    compared: list[tuple[str, list[Result]]] = []
    for path in options.files:
        results = []
        try:
            for result in _replay(path, options):
                results.append(result)
                if not options.json:
                    console.write(_report(path, result))
            if not results:
                raise InputError(f"{path} has no forms to compare")
        except KenzopyError as error:
            console.report(error)
            continue
        compared.append((path, results))
        if options.json:
            console.write(_as_json(path, results))
    results = [result for _, each in compared for result in each]
    if compared and not options.json:
        console.write(f"{tally(results)}\n")
    if compared and options.html:
        with write_whole(options.html) as file:
            file.write(page(dict(compared)).encode(errors="replace"))
    has_faults = any(result.verdict in ("different", "unsupported") for result in results)
    return int(has_faults or len(compared) < len(options.files))


def main(options: Namespace, console: Console) -> int:
    return run_deep(partial(_compare, options, console), console.tick, patient=False)
