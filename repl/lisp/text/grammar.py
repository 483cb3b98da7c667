"""The tokens of Lisp, in pyparsing. Nesting is left to the reader's stack, which has no ceiling."""

import pyparsing as pp

from .alphabet import CONSTITUENT, Token


def _tokens() -> dict[str, pp.ParserElement]:
    # Stretches are regular expressions, as pyparsing is slow one character at a time.
    escaped = pp.Regex(r"\\[\s\S]")
    barred = pp.Regex(r"\|(?:[^|\\]++|\\[\s\S])*+\|")
    letters = pp.Regex(f"{CONSTITUENT}+")
    name = (letters | escaped | barred)[1, ...] + ~pp.Char("|\\")
    digits = pp.Word(pp.nums, max=9)
    tokens = {
        "open": pp.one_of("( #(") | "#" + digits + "(",
        "close": pp.Literal(")"),
        "prefix": pp.one_of("' ` , ,@ ,. #' #. #+ #- #p #P #s #S") | "#" + digits + pp.Char("aA"),
        "string": pp.Regex(r'"(?:[^"\\]++|\\[\s\S])*+"'),
        "comment": pp.Literal("#|"),
        "character": "#" + escaped + pp.Opt(letters),
        "radix": "#" + (pp.Char("bBoOxX") | digits + pp.Char("rR")) + letters,
        "bits": "#*" + pp.Opt(pp.Word("01")),
        "uninterned": "#:" + name,
        "atom": ~pp.Literal("#") + name,
        "unfinished": pp.Char('"|\\') | pp.Regex(rf"(?:#:|(?!#)){CONSTITUENT}*[|\\]|#\\?\Z"),
        "unknown": pp.Regex(r"#[0-9]*[^\s()]?|[\s\S]"),
    }
    return {kind: token.leave_whitespace() for kind, token in tokens.items()}


_TOKENS = _tokens()


def token_at(text: str, start: int) -> Token:
    """The token that starts exactly there."""
    for kind, token in _TOKENS.items():
        try:
            return kind, start, token.try_parse(text, start)
        except pp.ParseException:
            continue
    return "end", start, start
