"""The commands, in files that mirror the library's. Importing this package declares them all."""

from ..bridge import notation, topics  # noqa: F401
from ..lisp import builtins  # noqa: F401

for _topic in topics.files():
    topics.load(_topic)
