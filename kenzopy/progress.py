"""News of long work, for a front end to show. The library shows none unless it is asked to."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Any

# A listener takes a label, the steps done and the steps in all; done == total ends the task.
Listener = Callable[[str, int, int], None]

listeners: list[Listener] = []
notice_listeners: list[Callable[[str], None]] = []

_QUIET_SECONDS = 1.0
_SLOW_SECONDS = 2.0  # after a stage this long, the user hears if the rest looks hopeless
_HOPELESS_SECONDS = 600
_heading = ContextVar("heading", default="")


def advance(label: str, done: int, total: int) -> None:
    """Say how far a task has come. Most tasks are quick, so a listener waits before showing it."""
    for listener in listeners:
        listener(_heading.get() + label, done, total)


def _duration(seconds: float) -> str:
    for unit, size in ("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds:.1f} s"


@contextmanager
def stages(title: str, last: int) -> Iterator[Callable[[int], None]]:
    """Work that climbs degree by degree. The block calls what it is given as each degree begins.

    Tasks inside are headed by the degree, the cost of the one before, and how fast that grows.
    """
    started, before, warned = monotonic(), 0.0, False

    def begin(degree: int) -> None:
        nonlocal started, before, warned
        now = monotonic()
        seconds, cost = now - started, ""
        if before > 0.001 and seconds > max(before, 0.1):
            growth = seconds / before
            cost = f" (last {_duration(seconds)}, x{growth:.0f})"
            rest = seconds * growth ** min(last - degree + 1, 20)
            if seconds > _SLOW_SECONDS and rest > _HOPELESS_SECONDS and not warned:
                warned = True
                ahead = "over a century" if rest > 3.2e9 else f"about {_duration(rest)}"
                notice(
                    f"{title}: the last stage took {_duration(seconds)}, {growth:.0f} times the "
                    f"one before. At that rate, degrees {degree} to {last} will take {ahead}."
                )
        started, before = now, seconds
        _heading.set(f"{title}, stage {degree} of {last}{cost}: ")

    token = _heading.set(f"{title}: ")
    try:
        yield begin
    finally:
        _heading.reset(token)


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


class _Bars:
    """A listener that draws one bar, for the latest task, once the work has lasted a second."""

    def __init__(self) -> None:
        self._started = monotonic()
        self._bar: Any = None

    def __call__(self, label: str, done: int, total: int) -> None:
        if monotonic() - self._started < _QUIET_SECONDS:
            return
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(
                leave=False, miniters=0, bar_format="{desc} {bar:20} {n_fmt}/{total_fmt}"
            )
        is_first = not self._bar.desc
        self._bar.desc, self._bar.total = label, total
        self._bar.update(done - self._bar.n)
        if is_first:
            self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

    def notice(self, text: str) -> None:
        self.close()
        sys.stderr.write(f"{text}\n")


@contextmanager
def show_progress(listener: Listener | None = None) -> Iterator[None]:
    """Show on standard error how far long work in the block has come, and any notices.

    With a `listener`, call `listener(label, done, total)` for each step instead.

    >>> import kenzopy as kz
    >>> with show_progress():
    ...     kz.homotopy_group(kz.sphere(3), 5)
    Z/2
    """
    bars = _Bars()
    listeners.append(listener or bars)
    if listener is None:
        notice_listeners.append(bars.notice)
    try:
        yield
    finally:
        listeners.remove(listener or bars)
        if listener is None:
            notice_listeners.remove(bars.notice)
        bars.close()
