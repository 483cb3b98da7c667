"""The commands, in files that mirror the library's. Importing this package makes them known."""

from ..bridge import topics
from ..lisp import builtins  # noqa: F401 (declares them)
from ..lisp.session import Session


def _in_message(value: object) -> str:
    from ..bridge.notation import in_message

    return in_message(value)


Session.notation = _in_message
topics.install()
