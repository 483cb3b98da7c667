"""Input as people type and paste it: with the manual's prompts and answers, or as a bare word."""

import re
from collections.abc import Iterator

from .lexemes import end_of_form, next_token
from .streams import Input

_MARK = r"(?:>|[A-Z][A-Z\d-]*(?:>|\(\d+\):))(?=[\s(]|\Z)"  # kenzopy's, SLIME's and Allegro's
_PROMPT = re.compile(rf"\s*+{_MARK}")
# These three are compiled only when something is pasted.
_NEXT_PROMPT = rf"(?m)^[ \t]*+(?:{_MARK}|\((?:def|set[fq]))"
# Lisp answers in upper case, so these lines are input even without a prompt.
_LOWER_CASE = r"(?m)^[ \t]*+(?:\((?:[a-z]|[-+*/=<>?]+ )|[a-z][\w-]*[ \t\r]*$)"
_MORE_ON_THE_LINE = r"[ \t]*+[^\s;]"
_WORD = re.compile(r"(?aim)\s*+(?:(help|apropos)[ \t]++(\"[^\"\n]*\"|[^\s()\";]+))[ \t\r]*$")
WORDS = "HELP", "EXIT", "QUIT"  # which, with no value, stand for their calls


def _start_of_input(text: str, offset: int, is_pasted: bool) -> tuple[int, bool]:
    """Where the next form starts, past prompts and answers, and whether its answer may follow."""
    if is_pasted and text[offset - 1] != "\n" and re.compile(_MORE_ON_THE_LINE).match(text, offset):
        return offset, True
    if is_pasted:
        starts = (re.compile(each).search(text, offset) for each in (_NEXT_PROMPT, _LOWER_CASE))
        following = next(filter(None, starts), None)
        if following is None:
            return len(text), True
        offset = following.start()
    is_prompted = False
    while prompt := _PROMPT.match(text, next_token(text, offset)[1]):
        offset, is_prompted = prompt.end(), True
    return offset, is_prompted


def typed_forms(source: Input) -> Iterator[tuple[str, int]]:
    """The text of each form as it arrives, and its line. A broken form is passed on as it is."""
    line, counted, is_pasted = 1, 0, False
    while not source.at_end():
        start, is_prompted = _start_of_input(source.text, source.offset, is_pasted)
        word = _WORD.match(source.text, start)
        end = word.end() if word else end_of_form(source.text, start)
        if end is None and source.extend():
            continue
        line, counted = line + source.text.count("\n", counted, start), start
        source.offset, is_pasted = len(source.text) if end is None else end, is_prompted
        if word:
            is_bare = word[1].lower() == "apropos" and word[2][0] != '"'
            yield f"({word[1]} {chr(39) * is_bare}{word[2]})", line
        else:
            yield source.text[start : source.offset], line


def without_prompts(text: str) -> str:
    """The forms alone, if the text starts with a prompt."""
    if not _PROMPT.match(text):
        return text
    return "\n".join(filter(None, (form.strip() for form, _ in typed_forms(Input(text)))))
