"""When an error of a transcript and an error of kenzopy are the same failure.

Each Lisp has its own words, so only the kinds of the two errors are compared.
"""

import re

from kenzopy.errors import BudgetError, LimitError

from ..lisp.values.errors import MissingName

_STACK = re.compile(r"(?i)stack[\s-]+(?:overflow|exhausted)|recursion is too deep")
_RESOURCES = re.compile(
    r"(?i)\bheap\b|allocation request|storage-condition|(?:out of|not enough) memory|no more room"
    r"|(?:time|memory) limit|\btimeout\b|timed out|interrupt|user break|signal number"
)
_NO_FUNCTION = re.compile(
    r"(?i)(?:undefined|unknown)[\s-]+(?:function|operator)|function\s+\S+\s+is\s+undefined"
)
_NO_MEANING = re.compile(r"(?i)undefined|unbound|unknown|has no value|not supported")


def ran_out(message: str) -> bool:
    """Whether the other Lisp was stopped from outside, and so never gave its answer."""
    return _RESOURCES.search(message) is not None and _STACK.search(message) is None


def same_failure(message: str, error: Exception) -> bool:
    """Whether the transcript's error message tells of the same kind of fault as our error."""
    if isinstance(error, MissingName):
        name = rf"(?i)(?<![\w*-]){re.escape(error.name)}(?![\w*-])"
        return bool(_NO_MEANING.search(message) and re.search(name, message))
    if isinstance(error, BudgetError | LimitError | MemoryError) or ran_out(message):
        return False
    overflows = _STACK.search(message) is not None
    return overflows == isinstance(error, RecursionError) and not _NO_FUNCTION.search(message)
