"""A comparison as a web page, with the two answers side by side. All text in it stays text."""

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
tbody { border-bottom: 1px solid #888 }
.same { background: #e6f4ea } .equivalent { background: #e8f0fe }
.different { background: #fce8e6 } .unsupported { background: #fef7e0 }
"""


def _text(text: str) -> str:
    lines = [line.rstrip() for line in text.split("\n") if line.strip()]
    return f"<pre>{escape(chr(10).join(lines))}</pre>"


def _rows(results: Sequence[Result]) -> Iterator[str]:
    """The forms of one exchange stand together, over their two answers."""
    for _, group in groupby(results, lambda result: id(result.sides)):
        yield "<tbody>"
        for result in group:
            note = f": {escape(result.note)}" * bool(result.note)
            yield (
                f'<tr class="{result.verdict}"><td colspan="2">Line {result.line}, '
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
    for path, results in files.items():
        lines += f"<h2>{escape(path)}</h2>", f"<p>{tally(results)}</p>", "<table>"
        lines += "<thead><tr><th>Transcript</th><th>kenzopy</th></tr></thead>", *_rows(results)
        lines.append("</table>")
    return "\n".join([*lines, "</html>\n"])
