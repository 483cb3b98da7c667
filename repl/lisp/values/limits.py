"""The sizes past which input is refused, so that it cannot hang or crash the interpreter."""

from kenzopy import budget
from kenzopy.errors import LimitError

MAX_SOURCE_BYTES = 64 << 20
MAX_NESTING = 2_000
MAX_INTEGER_BITS = 1_000_000
MAX_INTEGER_DIGITS = 300_000
MAX_ELEMENTS = 50_000_000
MAX_RANK = 64
MAX_FORMAT_WIDTH = 100_000
# A Lisp call takes from three to about twenty Python frames.
MAX_PYTHON_FRAMES = 250_000
_MANY_ELEMENTS = 50_000  # from here on it is worth asking whether the memory limit leaves room


def check_bits(bits: float) -> None:
    """Refuse an integer of that many bits if it is past the limit."""
    if bits > MAX_INTEGER_BITS:
        raise LimitError(f"the number would be larger than the limit of {MAX_INTEGER_BITS:,} bits")


def check_length(count: int) -> None:
    """Refuse a list, an array or a string of that many elements if it is past the limit."""
    if count > MAX_ELEMENTS:
        raise LimitError(f"the result would have more than the limit of {MAX_ELEMENTS:,} elements")


def check_elements(count: int) -> None:
    """Refuse to make that many elements at once if they would pass the length or memory limit."""
    if count >= _MANY_ELEMENTS:
        check_length(count)
        budget.check_room(count)  # an element takes a byte at least


_UNITS = {"K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}


def parse_size(text: str) -> int:
    """The bytes in a size such as `2G`, `1.5 GB` or `500` (megabytes)."""
    text = text.strip().upper().removesuffix("IB")
    text = text[:-1] if text[-2:-1] in _UNITS and text.endswith("B") else text
    number, unit = (text[:-1], text[-1]) if text[-1:] in _UNITS else (text, "M")
    if not 0 < float(number) < 1e15:
        raise ValueError(text)
    return int(float(number) * _UNITS[unit])
