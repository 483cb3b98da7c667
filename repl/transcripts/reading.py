"""From a transcript or a notebook to its exchanges: what was typed, and what Lisp answered."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import Any, NamedTuple

from kenzopy.errors import InputError

from ..lisp.names.declarations import OPERATORS
from ..lisp.session import Dialect
from ..lisp.text.lexemes import end_of_form, next_token
from .agreement import is_prose

_PACKAGE = r"[A-Za-z][\w.-]{0,40}"
_PROMPTS = (
    rf"(?:\[\d+[a-z]*\] )?{_PACKAGE}\(\d+\):",  # Allegro
    rf"{_PACKAGE} \d+(?: : \d+)? >",  # LispWorks
    rf"(?:Break \d+ )?(?:{_PACKAGE})?\[\d+\]>",  # CLISP
    r"[A-Z][A-Z\d-]{1,40}>{1,9}(?= )",  # SLIME and ECL
    # SBCL and its debugger. A star with nothing after it is more often a printed base point.
    r"(?:\*|\d+\])(?= ++\S| ++\n\s*+\([a-z]| \s*+\Z)",
    r"(?:\?|\d+ >)(?= )",  # Clozure
    r">{1,2}(?=[ \t\xa0(]|$)",  # papers, and kenzopy
)
_ARROW = re.compile(r"(?m)(?:==>|=⇒|⟹)(?=\s|$)")
_LIST = re.compile(r"(?m)^[ \t]*(?=\(([^\s()]+))")
_DEFINITION = re.compile(r"def[a-z]*|set[fq]|in-package|cat-init|load")
# The Lisp kernel writes a condition's class to standard error, stops the cell and returns NIL.
_CONDITION = re.compile(r"(?m)^(?:[A-Z-]+::?)?([A-Z][A-Z-]{3,}):[ \t]*$")
_HARMLESS = re.compile(r"WARNING|REDEFINITION|NOTE|INFO")
_LOAD_COMMAND = re.compile(r':(?:ld|cl|load|cload)\s+"?([^"\n]*[^"\s])', re.I)
_DEBUGGER_PROMPT = re.compile(r"\s*(?:\[\d+[a-z]*\] |Break |\d+\]|\d+ >|.* : \d+ >|.*>>)")
_ERROR = re.compile(
    r"(?m)^[ \t]*(?:Error\b[: ]|> Error:|debugger invoked on|\*\*\* - |Condition of type:"
    r"|Unhandled [A-Z]|(?:.{1,300}:\d+: )?error: )"
)
# What typesetting does to Lisp.
_TYPOGRAPHY = str.maketrans(
    {"’": "'", "‘": "`", "“": '"', "”": '"', "−": "-", "∗": "*", "˜": "~", "∼": "~", "ˆ": "^"}
    | {"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "\xa0": " ", "\u200b": "", "\ufeff": ""}
)
_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_LONGEST_FORM = 300  # lines that are searched for the start of a form, back from its arrow


class Exchange(NamedTuple):
    """One or more forms, starting at `line`, their answer if one is recorded, and their prompt's
    package.
    """

    source: str
    line: int
    answer: str | None
    package: str = ""

    @property
    def failed(self) -> bool:
        return self.answer is not None and _ERROR.search(self.answer) is not None

    @property
    def before_error(self) -> str:
        return _ERROR.split(self.answer or "", maxsplit=1)[0]

    @property
    def error(self) -> str:
        """The answer from its first error on."""
        return (self.answer or "")[len(self.before_error) :]


class _Lines:
    def __init__(self, text: str) -> None:
        self.starts = [0, *(newline.end() for newline in re.finditer("\n", text))]

    def number(self, offset: int) -> int:
        return bisect_right(self.starts, offset)


def _end_of_input(text: str) -> int | None:
    """The end of the first form, and of the lists and the comment that follow on its last line."""
    end = end_of_form(text, 0)
    while end is not None and (more := re.compile(r"[ \t]*(?:(\()|;.*)").match(text, end)):
        end = end_of_form(text, end) if more[1] else more.end()
    return end


def _exchange(text: str, line: int) -> Exchange:
    """The exchange in a text that starts with its input."""
    end = _end_of_input(text)
    return Exchange(text[:end].strip(), line, None if end is None else text[end:])


def _first_and_rest(exchange: Exchange) -> tuple[Exchange, Exchange | None]:
    """The first form with the answer, and the other forms if there are some."""
    end = end_of_form(exchange.source, 0)
    if end is None or next_token(exchange.source, end)[0] == "end":
        return exchange, None
    first, rest = exchange.source[:end], exchange.source[end:].strip()
    line = exchange.line + first.count("\n")
    return exchange._replace(source=first), exchange._replace(source=rest, line=line)


def _prompted(text: str, prompt: re.Pattern[str]) -> list[Exchange]:
    lines, prompts, exchanges = _Lines(text), list(prompt.finditer(text)), list[Exchange]()
    for found, following in zip(prompts, [*prompts[1:], None]):
        part = text[found.end() : following.start() if following else None]
        typed = part.partition("\n")[0].strip()
        line = lines.number(found.end() + len(part) - len(part.lstrip()))
        package = named[0] if (named := re.search(_PACKAGE, found[0])) else ""
        if (
            exchanges
            and found[0].strip() == "*"
            and part.strip()
            and not re.match(r"\([a-z]", typed)
        ):
            # SBCL prints a prompt before the value of each later form of a line.
            first, rest = _first_and_rest(exchanges[-1])
            if rest is not None:
                exchanges[-1:] = first, rest._replace(answer=part)
                continue
        if load := _LOAD_COMMAND.match(typed):
            path = load[1].replace("\\", "/")
            exchanges.append(Exchange(f'(load "{path}")', line, part.partition("\n")[2], package))
        elif typed.startswith("(") or not (
            typed.startswith(":") or _DEBUGGER_PROMPT.match(found[0])
        ):
            # After an empty prompt there is input only if a list follows.
            kind, start, _ = next_token(part, 0)
            if kind == "open" or (kind != "end" and "\n" not in part[:start]):
                exchange = _exchange(part[start:], lines.number(found.end() + start))
                exchanges.append(exchange._replace(package=package))
    return exchanges


def _start_of_form(text: str, arrow: int, earliest: int) -> int:
    """The start of the nearest line from which whole forms reach exactly to the arrow."""
    end = earliest + len(text[earliest:arrow].rstrip())
    nearest = start = max(text.rfind("\n", earliest, end) + 1, earliest)
    for _ in range(_LONGEST_FORM):
        if _end_of_input(text[start:end]) == end - start:
            return start
        if start <= earliest:
            break
        start = max(text.rfind("\n", earliest, start - 1) + 1, earliest)
    return nearest


def _follows_blank(text: str, start: int) -> bool:
    """Whether the line that starts there is the first, or has an empty one above it."""
    return not text[text.rfind("\n", 0, max(start - 1, 0)) + 1 : start].strip()


def _unmarked(
    text: str, start: int, stop: int, is_answer: bool, defined: set[str]
) -> Iterator[tuple[int, str]]:
    """The input between two offsets that has no arrow, with where it starts.

    Lisp answers in upper case, so a call in lower case is input; unless it is an aside in prose.
    So is a definition in capitals, where it is not the answer itself.
    """
    offset = start
    while found := _LIST.search(text, offset, stop):
        head, offset = found[1], found.end() + 1
        part = text[found.end() : stop]
        if head.isupper():
            is_late = not is_answer or text[start : found.start()].strip()
            is_input = bool(is_late and head in ("DEFUN", "DEFMACRO"))
        elif _DEFINITION.fullmatch(head):
            is_input = True
        else:
            is_known = (
                head.upper() in OPERATORS
                or re.fullmatch(r"[a-z\d]+(?:-[a-z\d]+)+", head)
                or head.upper() in defined
            )
            is_call = is_known and re.search("[a-z?]", head) and _follows_blank(text, found.start())
            end = _end_of_input(part) if is_call else None
            is_input = end is not None and not part[end:].partition("\n")[0].strip()
        if is_input:
            source = _exchange(part, 0).source
            yield found.end(), source
            offset = found.end() + max(len(source), 1)


def _with_arrows(text: str) -> Iterator[Exchange]:
    lines, arrows = _Lines(text), list(_ARROW.finditer(text))
    ends = [0, *(arrow.end() for arrow in arrows)]
    starts = [_start_of_form(text, arrow.start(), end) for arrow, end in zip(arrows, ends)]
    defined = {name.upper() for name in re.findall(r"(?i)\(defun ([^\s()]+)\s", text)}
    for index, (after, stop) in enumerate(zip(ends, [*starts, len(text)])):
        unmarked = list(_unmarked(text, after, stop, index > 0, defined))
        stops = [*(start for start, _ in unmarked), stop]
        if index:
            start = starts[index - 1]
            source = text[start : arrows[index - 1].start()].strip()
            yield Exchange(source, lines.number(start), text[after : stops[0]])
        for (start, source), end in zip(unmarked, stops[1:]):
            answer = text[start + len(source) : end].strip()
            is_definition = re.match(rf"(?i)\((?:{_DEFINITION.pattern})[\s)]", source)
            has_answer = answer and not is_definition and not is_prose(answer.split("\n\n")[0])
            yield Exchange(source, lines.number(start), answer if has_answer else None)


def _joined(value: Any) -> str:
    return "".join(value) if isinstance(value, list) else str(value)


def _cell_answer(cell: dict[str, Any]) -> str | None:
    if not cell.get("outputs") and cell.get("execution_count") is None:
        return None
    printed, complaints, value = "", "", ""
    for output in cell.get("outputs", ()):
        if output["output_type"] == "error":
            printed += f"\nError: {output.get('ename', '')}: {output.get('evalue', '')}\n"
        elif output["output_type"] == "execute_result":
            value += f"\n{_joined(output['data'].get('text/plain', ''))}\n"
        elif output["output_type"] == "stream" and output.get("name") == "stderr":
            complaints += _joined(output["text"])
        elif output["output_type"] == "stream":
            printed += _joined(output["text"])
    conditions = list(_CONDITION.finditer(complaints)) if value.strip() in ("", "NIL") else []
    if errors := [each for each in conditions if not _HARMLESS.search(each[1])]:
        return f"{printed}\nError: {complaints[errors[0].start() :]}\n"
    return None if conditions and not printed.strip() else printed + value


def _notebook(text: str, name: str) -> list[Exchange]:
    """Lines are those of the file, which has one for each line of a cell as Jupyter saves it."""
    lines, exchanges = _Lines(text), []
    try:
        cells = json.loads(text)["cells"]
        sources = re.finditer(r'(?<!\\)"source"\s*:\s*\[?\s*', text)
        for cell in cells:
            found = next(sources, None)
            if cell["cell_type"] == "code":
                line = lines.number(found.end()) if found else 1
                exchanges.append(Exchange(_joined(cell["source"]), line, _cell_answer(cell)))
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}:{error.lineno}: the notebook is not valid JSON: {error.msg}"
        ) from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{name} is not a notebook of format 4") from None
    return exchanges


def read_transcript(text: str, name: str = "the transcript") -> list[Exchange]:
    """The exchanges of a transcript of any shape; none if it has no prompts."""
    if re.match(r'\s*\{\s*"', text) or name.lower().endswith(".ipynb"):
        return _notebook(text, name)
    text = _COLOUR.sub("", text).translate(_TYPOGRAPHY)
    # A shape counts only if a list follows it somewhere, as `*` and `>` also start other lines.
    shapes = [shape for shape in _PROMPTS if re.search(rf"(?m)^[ \t]*+{shape}\s*+['(]", text)]
    if not shapes and not _ARROW.search(text):
        shapes = [shape for shape in _PROMPTS if re.search(rf"(?m)^{shape}[ \t]*+\S", text)]
    if shapes:
        prompt = re.compile(rf"(?m)^[ \t]*+(?:{'|'.join(shapes)})")
        if len(prompt.findall(text)) >= len(_ARROW.findall(text)):
            return _prompted(text, prompt)
    return list(_with_arrows(text)) if _ARROW.search(text) else []


def dialect_of(exchanges: list[Exchange]) -> Dialect | None:
    """The dialect that the headers of persistent groups show, if any does."""
    for source, _, answer, _ in exchanges:
        words = re.findall(r"[\w-]+", source.lower())
        names = {word for word in words if "prst-hmlg-group" in word or "bd-group" in word}
        if "Homology B^" in (answer or "") and "bd-group" not in names:
            return "kenzo"
        if "Homology H^" in (answer or "") and names == {"prst-hmlg-group"}:
            return "paper"
    return None


def version_of(exchanges: list[Exchange]) -> int | None:
    """The version of Kenzo that printed forms show, where no package shows one."""
    text = "\n".join(f"{each.package} {each.source} {each.answer or ''}" for each in exchanges)
    if re.search(r"(?i)\b(?:cat|kenzo)-[789]\b", text):
        return None
    if re.search(r"\[K\d+ Equivalence K", text):
        return 9
    return 8 if re.search(r"MATRIX \d+ row\(s\)", text) else None
