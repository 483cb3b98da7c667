"""A comparison as a web page, with the two answers side by side. All text in it stays text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import groupby

from .replay import Result, tally

_STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 110em; padding: 0 1em }
table { border-collapse: collapse; table-layout: fixed; width: 100% }
th { position: sticky; top: 0; background: #fff; border-bottom: 2px solid #444 }
th, td { padding: .3em .6em; text-align: left; vertical-align: top }
td + td { border-left: 1px solid #ccc }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; max-height: 30em; overflow: auto }
tr { scroll-margin-top: 3em }
tbody { border-bottom: 1px solid #888 }
.same { background: #e6f4ea } .equivalent { background: #e8f0fe }
.different { background: #fce8e6 } .unsupported { background: #fef7e0 }
"""


def _text(text: str) -> str:
    text = re.sub("-{41,}", "-" * 40, text)  # Kenzo's rules would wrap in half a window
    lines = [line.rstrip() for line in text.split("\n") if line.strip()]
    return f"<pre>{escape(chr(10).join(lines))}</pre>"


def _links(results: Sequence[Result], file: int) -> str:
    """The way to the few forms that need a look, among hundreds that agree."""
    lines = dict.fromkeys(r.line for r in results if r.verdict in ("different", "unsupported"))
    links = ", ".join(f'<a href="#{file}-{line}">{line}</a>' for line in lines)
    return f"<p>Lines that do not agree: {links}</p>" * bool(links)


def _rows(results: Sequence[Result], file: int) -> Iterator[str]:
    """The forms of one exchange stand together, over their two answers."""
    for _, group in groupby(results, lambda result: id(result.sides)):
        yield "<tbody>"
        for result in group:
            note = f": {escape(result.note)}" * bool(result.note)
            yield (
                f'<tr class="{result.verdict}" id="{file}-{result.line}">'
                f'<td colspan="2">Line {result.line}, '
                f"<b>{result.verdict}</b>{note}{_text(result.form)}</td></tr>"
            )
        yield f"<tr>{''.join(f'<td>{_text(side)}</td>' for side in result.sides)}</tr></tbody>"


def page(files: Mapping[str, Sequence[Result]]) -> str:
    """The page for the results of each file."""
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        f"<title>kenzopy compare</title>\n<style>{_STYLE}</style>",
    ]
    for file, (path, results) in enumerate(files.items()):
        lines += f"<h2>{escape(path)}</h2>", f"<p>{tally(results)}</p>", _links(results, file)
        lines.append("<table>\n<thead><tr><th>Transcript</th><th>kenzopy</th></tr></thead>")
        lines += *_rows(results, file), "</table>"
    return "\n".join([*lines, "</html>\n"])
