"""Cutting text into tokens.

`grammar` defines them all. Importing pyparsing takes longer than many a script, so the plainest
tokens are matched here, and the grammar is loaded when the text needs it.
"""

import re
from collections.abc import Iterator

from .alphabet import CONSTITUENT, SPACE, Token

_PLAIN = re.compile(
    rf"""(?:[{SPACE}]++|;[^\n]*+)*+(?:
        (?P<open>\() | (?P<close>\)) | (?P<prefix>\#?') | (?P<string>"[^"\\]*+")
        | (?P<atom>(?!\#){CONSTITUENT}++(?![|\\])) | (?P<end>\Z) | (?P<other>))""",
    re.VERBOSE,
)


def _comment_at(text: str, start: int) -> Token:
    depth = 0
    for mark in re.compile(r"#\||\|#").finditer(text, start):
        depth += 1 if mark[0] == "#|" else -1
        if depth == 0:
            return "comment", start, mark.end()
    return "unfinished", start, len(text)


def next_token(text: str, offset: int) -> Token:
    """The first token from `offset` on, past spaces and `;` comments."""
    match = _PLAIN.match(text, offset)
    assert match is not None and match.lastgroup is not None
    kind = match.lastgroup
    start = match.start(kind)
    if kind != "other":
        return kind, start, match.end()
    from .grammar import token_at

    kind, start, end = token_at(text, start)
    if kind == "comment":
        return _comment_at(text, start)
    return kind, start, len(text) if kind == "unfinished" else end


def tokens(text: str) -> Iterator[Token]:
    """All tokens of any text, however broken."""
    token = next_token(text, 0)
    while token[0] != "end":
        yield token
        token = next_token(text, token[2])


def end_of_form(text: str, offset: int) -> int | None:
    """Where the next form ends by its brackets alone, valid or not; None if it is left open."""
    depth, wanted = 0, 1
    while wanted:
        kind, start, offset = next_token(text, offset)
        if kind in ("end", "unfinished"):
            return None
        depth += (kind == "open") - (kind == "close")
        if depth <= 0:
            is_feature_test = text[start:offset] in ("#+", "#-")
            wanted += is_feature_test - (kind not in ("prefix", "comment"))
    return offset
