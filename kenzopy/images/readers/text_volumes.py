"""Texts that state their own shape: nested brackets, and the formats of HomCloud and Perseus."""

import math
import re

import numpy as np

from ... import progress
from ...errors import InputError
from .pixels import MAX_AXES, Pixels, check_shape
from .text_numbers import Row, numbers

_INNERMOST = re.compile(r"\[([^][]*+)\]")
_BARE_ROW = re.compile(r"(?m)^[ \t\[]*+[-+.\d][-+.\d \te,;\]]*+$")
_WORD = re.compile(r"""[^\s,;"']+""")


def nested_lists(text: str) -> Pixels | None:
    """Lists of lists as Python, numpy, JSON and Mathematica print them, however rows wrap."""
    if re.search(r"\{\s*+\{", text) and "[" not in text:
        text = text.replace("{", "[").replace("}", "]")
    opening = re.search(r"\[\s*+\[", text)
    if not opening:
        return None
    start, stop = opening.start(), text.rfind("]") + 1
    if _BARE_ROW.search(text[:start] + "\n" + text[stop:]):
        return None  # rows outside the brackets
    rows, line, place = [], 1, 0
    for found in _INNERMOST.finditer(text, start, stop):
        line, place = line + text.count("\n", place, found.start()), found.start()
        rows.append(Row(line, _WORD.findall(found[1])))
    skeleton = re.sub(r"[\s,;]", "", _INNERMOST.sub("0", text[start:stop]))
    if "..." in text[start:stop]:
        raise InputError("numpy has printed ... for most of its values: save it with numpy.save")
    is_bare = rows and not skeleton.strip("[]0") and skeleton.count("0") == len(rows)
    if not is_bare or not (sizes := _sizes(skeleton)):
        raise InputError("its brackets are not nested evenly, so they give no shape")
    check_widths(rows)
    if not rows[0].fields:
        raise InputError("it holds no pixels")
    return Pixels(numbers(rows).reshape(*sizes, -1))


def _sizes(skeleton: str) -> list[int] | None:
    """The lengths of even lists of zeros, such as [[00][00]]. Several in a row add an axis."""
    sizes: list[int] = []
    while len(sizes) < MAX_AXES - 2 and (first := re.search(r"\[(0+)\]", skeleton)):
        sizes.insert(0, len(first[1]))
        skeleton = skeleton.replace(first[0], "1")
        if "0" in skeleton:
            return None
        skeleton = skeleton.replace("1", "0")
    return None if skeleton.strip("0") else [len(skeleton)][len(skeleton) == 1 :] + sizes


def check_widths(rows: list[Row]) -> None:
    width = len(rows[0].fields)
    for row in rows:
        if len(row.fields) != width:
            numbers([row])  # a line of prose is better named for its words than for its length
            raise InputError(
                f"line {row.line} has {len(row.fields)} values, but line {rows[0].line} has {width}"
            )


def homcloud(rows: list[Row], name: str) -> Pixels | None:
    """A line of sizes, and then as many values as they promise, first axis fastest."""
    head, *body = rows
    is_sizes = all(re.fullmatch(r"[1-9][0-9]{0,8}", field) for field in head.fields)
    if not (is_sizes and 1 < len(head.fields) <= MAX_AXES):
        return None
    shape = [int(field) for field in head.fields]
    widths = [len(row.fields) for row in body]
    if sum(widths) != math.prod(shape):
        return None
    if set(widths) == {len(shape)}:
        # It is a matrix too, as are the rows 1 2 3, 4 5 6, 7 8 9. Only the layout tells.
        is_set_off = body[0].line > head.line + 1
        if shape[0] != len(shape) or min(shape) < 2 or not (is_set_off or len(shape) > 2):
            return None
        progress.notice(
            f"{name}: line {head.line} is read as the sizes of HomCloud's format; "
            f"if it holds pixels, give the shape {len(rows)},{len(shape)}"
        )
    elif len(set(widths)) == 1 and widths[0] not in (1, shape[0], math.prod(shape)):
        if widths[0] != shape[-1]:
            return None
        raise InputError(
            f"line {head.line} gives sizes, but rows of {widths[0]} values do not have the first "
            "axis fastest: delete that line, and give the sizes as the option shape"
        )
    return Pixels(numbers(body).reshape(shape, order="F"))


def perseus(rows: list[Row], name: str) -> Pixels | None:
    """The dimension, the sizes (negative if periodic), then the values, first axis fastest."""
    head = [field for row in rows[: MAX_AXES + 1] for field in row.fields]
    dimension = int(head[0]) if re.fullmatch(r"[0-9]{1,2}", head[0]) else 0
    words = head[1 : dimension + 1]
    if not 1 <= dimension == len(words) <= MAX_AXES:
        return None
    if not all(re.fullmatch(r"-?[1-9][0-9]{0,17}", word) for word in words):
        return None
    sizes = [int(word) for word in words]
    shape = [abs(size) for size in sizes]
    found = sum(len(row.fields) for row in rows) - dimension - 1
    if found != math.prod(shape):
        mismatch = f"Perseus header promises {math.prod(shape)} values and {found} follow"
        if re.search(r"perseus|\.pers?$", name.replace("\\", "/").rpartition("/")[2].lower()):
            check_shape(shape)
            raise InputError(f"its {mismatch}")
        if dimension <= 4 and min(shape) > 1:
            progress.notice(f"{name} is read as a column of numbers; as a {mismatch}")
        return None
    values = numbers(rows)[dimension + 1 :].reshape(shape, order="F")
    # Perseus has positive integer times and -1 for a missing cube. GUDHI has any number and inf.
    if values.dtype.kind == "i" and (values == -1).any() and (values[values != -1] > 0).all():
        progress.notice(f"{name}: as in Perseus, a cube of value -1 never enters")
        values = np.where(values == -1, np.inf, values)
    periodic = tuple(size < 0 for size in sizes)
    return Pixels(values, periodic=periodic if any(periodic) else None)
