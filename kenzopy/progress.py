"""News of long work, for a front end to show. The library itself never prints."""

import sys
import warnings
from collections.abc import Callable

# A listener takes a label, the steps done and the steps in all; done == total ends the task.
Listener = Callable[[str, int, int], None]

listeners: list[Listener] = []
notice_listeners: list[Callable[[str], None]] = []


def advance(label: str, done: int, total: int) -> None:
    """Say how far a task has come. Most tasks are quick, so a listener waits before showing it."""
    for listener in listeners:
        listener(label, done, total)


def notice(text: str) -> None:
    """Say something that the user should see once, such as why a first run is slow."""
    for listener in notice_listeners:
        listener(text)


def warn(text: str) -> None:
    """Say that a result may be wrong: as a notice, or as a Python warning if nobody listens."""
    if notice_listeners:
        notice(text)
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, stacklevel=level)  # at the user's own line
