"""When two answers say the same thing.

An answer is cut into items: groups, combinations, Kenzo objects and plain words. Only what is
listed here may differ; every other word, and so every coefficient, must be equal.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from kenzopy.lattices.groups import AbelianGroup

_CHATTER = re.compile(
    r"""(?mx)
      Computing\ the\ boundary\ of\ the\ generator
        (?s:(?:(?!Component\ \(?Z).){0,5000}?)End\ of\ computing\.
    | ^[ \t]*(?: Computing\ (?:boundary-matrix|the\ boundary).* | Rank\ of\ the\ source-module.*
        | \*CR\*\ --\ .*
        | End\ of\ computing\. | Checking\ the\ \d+-simplices\.\.\. | ;+(?:[ \t].*|$)
        | (?:STYLE-)?W(?:ARNING|arning):.*
          (?:\n[ \t]{2,}+(?!Component\ \(?Z|\w+\ in\ dimension\ |Persistent\ Homology\ )\S.*)* )
    | ;;\ Clock\ ->.* | -{2,3}done-{2,3} | [ \t];$"""
)
_TIMING = re.compile(
    r"""(?mx)^[ \t]*(?: Evaluation\ took:(?:\n[ \t]+\S.*)* | Timing\ the\ evaluation.*
        | (?i:(?:real|run|user|system|elapsed)\ time|gc\ count|consed|space|gc|allocation)\ *[:=].*
        | \d+\ Page\ faults )"""
)
# One summand, or many in kenzopy's short forms Z^5 and (Z/2Z)^3.
_COMPONENT = r"Component\s+(?:Z(?:/\d{1,4000}Z)?|(?:Z|\(Z/\d{1,4000}Z\))\^\d{1,4000})(?![\w/^])"
_ITEM = re.compile(
    rf"(?x)(?P<group>(?:{_COMPONENT}\s*)+)"
    r"""
    | (?:-{3,}+\s*+)?\{CMBN?\s(?P<degree>-?\d+)\}(?P<terms>(?s:(?!\{CMB).)*?)-{10,}
    | (?P<gap>\0)
    | \[(?P<object>K\d+\s[^\[\]]{1,200})\]
    | (?P<opaque>\#<(?:[^<>]|<[^<>]{0,80}>){1,300}>)
    | (?P<rule>-{10,})
    | (?P<word>\.\.\.|[()<>\[\]{},:]|[^\s()<>\[\]{},:]+)"""
)
# The lines with which authors mark what they have cut. In a text to be itemised they become \0.
_GAP = re.compile(
    r"""(?mix)^[ \t;]*+(?:
          [\[(<]?[ .]*+(?:[a-z\d]+\ ){0,3}(?:deleted|omitted|skipped)[ .]*+[\])>]?
        | \[[ .]{3,}\] | \.{4,} | \.\.\.(?=[ \t]*\n[ \t]*(?:\n|Homo|Component)) )[ \t]*$"""
)
_REMARK = re.compile(r"(?m)(?<=\S)[ \t]+;+(?:[ \t].*)?$")
# Kenzo 8 and 9 have other words for these.
_LATER_WORDS = re.compile(
    r"(?m)\brow\(s\)|\bcolumn\(s\)|^[ \t]*R(?=\d+=)|(?<=\d )Equivalence(?= K|\])"
)
_EARLIER_WORDS = {
    "row(s)": "lines",
    "column(s)": "columns",
    "R": "L",
    "Equivalence": "Homotopy-Equivalence",
}
_PACKAGE = re.compile(r"\b(?:CAT(?:-\d)?|KENZO|COMMON-LISP(?:-USER)?|CL-USER)::?(?=\S)")
_QUOTED = re.compile(r"\((QUOTE|FUNCTION) ([^\s()]+)\)")
# ECL's `typep` answers with the classes from the one asked for up to T.
_TRUE_OF_ECL = re.compile(r"\((?:#<The\s+STANDARD-CLASS\s[^<>]+>\s+)+#<The\s+BUILT-IN-CLASS\s+T>\)")
_PROSE = re.compile(r"(?:\b[A-Za-z][a-z]+[,.:;]? ){3}[a-z]")
_SIMPLEX = re.compile(r"(<TnPr |<CrPr [-\d]+ | (?=\d+>))(\d{1,4000})\b")
GAP = "\0"
_CLOSERS = {"(": ")", "[": "]", "<": ">"}


class Group(NamedTuple):
    group: AbelianGroup
    summands: tuple[tuple[str, str], ...]  # each order and count, as printed


class Combination(NamedTuple):
    degree: int
    terms: tuple[str, ...]
    is_cut: bool
    has_gap: bool = False


class KenzoObject(NamedTuple):
    """Older Kenzos print no degree and no ends, so only the class is sure to be there."""

    kind: str
    degree: str | None
    numbers: tuple[int, ...]


class Agreement(NamedTuple):
    """The ways in which two answers differ harmlessly, and our K-number for each of theirs."""

    reasons: set[str]
    numbers: dict[int, int]


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


def without_chatter(text: str, is_timed: bool = False) -> str:
    return _CHATTER.sub("", _TIMING.sub("", text) if is_timed else text)


def without_remarks(text: str) -> str:
    """The text without the comments that an author has put after its lines."""
    return _REMARK.sub("", text)


def with_gaps(text: str) -> str:
    """The text with an item that stands for anything wherever an author has cut lines."""
    return _GAP.sub("\0", text)


def is_prose(text: str) -> bool:
    is_answer = re.search(r"in dimension|\{CMB|[a-z] = |Component", text)
    return bool(_PROSE.search(text)) and not is_answer


def without_prose(text: str) -> str:
    """The text up to the paragraphs of a paper's prose that end it."""
    paragraphs = re.split(r"\n[ \t]*\n", text.rstrip())
    while len(paragraphs) > 1 and is_prose(paragraphs[-1]):
        paragraphs.pop()
    return "\n\n".join(paragraphs)


def tidy(term: str) -> str:
    """A long term may be broken anywhere, but a space between two words is part of it."""
    return re.sub(r" ?([()<>\[\]]) ?", r"\1", " ".join(term.split()))


def _combination(degree: str, text: str) -> Combination:
    terms, cuts = re.subn(r"(?:\.\.\.\s*)+$", "", text.replace("\0", "").strip())
    parts = re.split(r"(?<=>)\s*(?=<-?\d+ \* )", terms)
    return Combination(int(degree), tuple(filter(None, map(tidy, parts))), cuts > 0, "\0" in text)


def _group(text: str) -> Group:
    summands = tuple(re.findall(r"Component\s+\(?Z/?(\d*)Z?\)?\^?(\d*)", text))
    counts = Counter[int]()
    for order, count in summands:
        counts[int(order or 0)] += int(count or 1)
    return Group(AbelianGroup.from_multiplicities(counts), summands)


def items_of(text: str) -> list[Any]:
    text = _LATER_WORDS.sub(lambda match: _EARLIER_WORDS[match[0].strip()], _PACKAGE.sub("", text))
    text = _QUOTED.sub(lambda match: ("'" if match[1] == "QUOTE" else "#'") + match[2], text)
    return list(_items(_TRUE_OF_ECL.sub("T", text)))


def _items(text: str) -> Iterator[Any]:
    for item in _ITEM.finditer(text):
        if item["group"]:
            yield _group(item[0])
        elif item["degree"]:
            yield _combination(item["degree"], item["terms"])
        elif item["object"]:
            degree = re.search(r"degree (-?\d+)", item["object"])
            numbers = tuple(map(int, re.findall(r"\bK(\d{1,12})\b", item["object"])))
            kind = " ".join(item["object"].split()[1:2]).rstrip(":")
            yield KenzoObject(kind, degree[1] if degree else None, numbers)
        elif item["gap"]:
            yield GAP
        elif item["opaque"]:
            yield "#<>"
        elif item["word"]:
            yield item["word"]


def _same_item(theirs: Any, ours: Any, agreement: Agreement) -> bool:
    if type(theirs) is not type(ours):
        return False
    reason = None
    if isinstance(theirs, Group):
        holds, reason = theirs.group == ours.group, "the same group in another presentation"
    elif isinstance(theirs, KenzoObject):
        holds = theirs.kind == ours.kind and theirs.degree in (None, ours.degree)
        reason = "other K-numbers"
        agreement.numbers.update(zip(theirs.numbers, ours.numbers))
    elif isinstance(theirs, Combination):
        if theirs.has_gap:
            holds, reason = set(theirs.terms) < set(ours.terms), "lines that were cut"
        elif theirs.is_cut:  # what it shows must be how ours starts
            shown = len(theirs.terms)
            holds = ours.terms[:shown] == theirs.terms and (ours.is_cut or len(ours.terms) > shown)
            reason = "truncation"
        else:
            holds = not ours.is_cut and Counter(theirs.terms) == Counter(ours.terms)
            reason = "terms in another order"
        holds &= theirs.degree == ours.degree
    else:
        holds = theirs == ours
    if holds and reason and theirs != ours:
        agreement.reasons.add(reason)
    return bool(holds)


def with_one_vertex(items: list[Any]) -> list[Any]:
    """The items with 1 for each vertex of `deltab`, which Kenzo calls by any power of two."""

    def renamed(text: str) -> str:
        return _SIMPLEX.sub(lambda x: x[1] + ("1" if int(x[2]).bit_count() == 1 else x[2]), text)

    found = list(items)
    for index, item in enumerate(items):
        if isinstance(item, Combination):
            found[index] = item._replace(terms=tuple(map(renamed, item.terms)))
        elif items[index - 2 : index - 1] == ["AbSm"] and re.fullmatch(r"\d{1,4000}", str(item)):
            found[index] = "1" if int(item).bit_count() == 1 else item
    return found


def _skip_to(closer: str, items: list[Any], index: int) -> int:
    """The index of the bracket that closes the list which `index` is in."""
    opener, depth = next(key for key, value in _CLOSERS.items() if value == closer), 0
    while index < len(items) and (depth or items[index] != closer):
        depth += (items[index] == opener) - (items[index] == closer)
        index += 1
    return index


def _end_of_match(
    theirs: list[Any], ours: list[Any], index: int, agreement: Agreement
) -> int | None:
    """Where their items end among ours, if they start at `index`."""
    for item, following in zip(theirs, [*theirs[1:], None]):
        if index == len(ours):
            return None
        if _same_item(item, ours[index], agreement):
            index += 1
            continue
        if item == "..." and following in _CLOSERS.values() and ours[index] != following:
            index = _skip_to(str(following), ours, index)
        elif item == "#" and ours[index] == "(":
            index = _skip_to(")", ours, index + 1) + 1
        else:
            return None
        if index > len(ours):
            return None
        agreement.reasons.add("truncation")
    return index


def agree(theirs: list[Any], ours: list[Any]) -> Agreement | None:
    """How the items agree, or None. Theirs may be cut shorter than ours, but not the reverse."""
    gaps = [place for place, item in enumerate(theirs) if item is GAP]
    agreement, index = Agreement({"lines that were cut"} if gaps else set(), {}), 0
    for before, stop in pairwise([-1, *gaps, len(theirs)]):
        for start in range(index, len(ours) + 1) if before >= 0 else [0]:
            trial = Agreement(set(), {})
            end = _end_of_match(theirs[before + 1 : stop], ours, start, trial)
            if end is not None and (stop < len(theirs) or end == len(ours)):
                break
        else:
            return None
        index = end
        agreement.reasons.update(trial.reasons)
        agreement.numbers.update(trial.numbers)
    return agreement
