"""The process's own streams: results, messages and progress, kept out of each other's way."""

import gc
import os
import re
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from kenzopy import budget, progress
from kenzopy.files import decode_text

from ..lisp.values.backtraces import calls_of
from ..lisp.values.errors import describe

QUIET_SECONDS = 1.0  # work that ends sooner shows no progress
_WORKING = "working (Ctrl-C stops)"
_TRACEBACK_FRAMES = 40


def without_controls(text: str) -> str:
    """A message that quotes files or their names, with escapes for what a terminal would obey."""
    return re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", lambda sign: ascii(sign[0])[1:-1], text)


def _read_when_ready() -> bytes:
    from select import select

    # Waiting in short steps lets Ctrl-C and the time limit through.
    while os.name == "posix" and not select([0], [], [], 0.1)[0]:
        pass
    return os.read(0, 1 << 20)


def _read_lines() -> str:
    data = bytearray()
    with suppress(OSError):
        while chunk := _read_when_ready():
            data += chunk
            # Wide encodings, which have zero bytes, cannot be cut at a newline byte.
            if chunk.endswith(b"\n") and b"\0" not in data[:4]:
                break
    return decode_text(bytes(data))


def _unless_repeated(dropped: "sys.UnraisableHookArgs") -> None:
    """Keep quiet about an error that Python drops in a finalizer, if it will be raised again."""
    if not issubclass(dropped.exc_type, KeyboardInterrupt | budget.BudgetError | RecursionError):
        sys.__unraisablehook__(dropped)


def tune_process() -> None:
    """Set up a process that is there to compute."""
    gc.set_threshold(100_000, 20, 20)  # computations make many objects and few cycles
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that stay idle
    sys.unraisablehook = _unless_repeated


class Console:
    """Results go to standard output, and the rest to standard error: progress on terminals only."""

    def __init__(self, debug: bool = False) -> None:
        self.debug = debug
        self._lock = threading.RLock()
        self._shows_progress = sys.stderr.isatty()
        self._shares_screen = self._shows_progress and sys.stdout.isatty()
        self._line_is_open = False
        self._is_reading = False
        self._tasks: dict[str, float] = {}
        self._bar: Any = None
        self._bar_label = ""
        self._last_output = time.monotonic()

    def read(self) -> str:
        """The next whole lines of standard input, or nothing at its end."""
        with self._lock:
            self._is_reading = True
            self._hide_progress()
            self.flush()
        try:
            return _read_lines()
        finally:
            self._is_reading, self._last_output = False, time.monotonic()

    def write(self, text: str) -> None:
        with self._lock:
            if self._shares_screen and text:
                self._hide_progress()
                self._line_is_open = not text.endswith("\n")
                self._last_output = time.monotonic()
            sys.stdout.write(text)

    def use_utf8(self) -> None:
        """For CSV and JSON, which other programs read, whatever the system's code page."""
        if reconfigure := getattr(sys.stdout, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="backslashreplace")

    def flush(self) -> None:
        with self._lock:
            sys.stdout.flush()

    def end_line(self) -> None:
        """Leave a terminal at the start of a clean line."""
        with self._lock:
            self._hide_progress()
            if self._line_is_open:
                self.write("\n")

    def write_error(self, text: str) -> None:
        with self._lock:
            with suppress(OSError):
                self.end_line()
                self.flush()
            with suppress(OSError):
                sys.stderr.write(text)
                sys.stderr.flush()

    def notice(self, text: str) -> None:
        self.write_error(f"{without_controls(text)}\n")

    def report(self, error: BaseException) -> None:
        if self.debug:
            import traceback

            self.write_error("".join(traceback.format_exception(error, limit=-_TRACEBACK_FRAMES)))
        self.notice(describe(error))
        if self.debug and calls_of(error):
            from ..toplevel import backtrace

            self.notice("\n".join(backtrace(error)))

    def _hide_progress(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _show_progress(self, label: str, done: int, total: int | None, layout: str) -> None:
        from tqdm import tqdm

        if label != self._bar_label:
            self._hide_progress()
        if self._bar is None and not self._line_is_open:
            self._bar_label = label
            self._bar = tqdm(desc=label, total=total, initial=done, leave=False, bar_format=layout)
        elif self._bar is not None:
            self._bar.total = total
            self._bar.update(done - self._bar.n)

    def _advance(self, label: str, done: int, total: int) -> None:
        with self._lock:
            now = time.monotonic()
            if done >= total:
                self._tasks.pop(label, None)
                if label == self._bar_label:
                    self._hide_progress()
            elif now - self._tasks.setdefault(label, now) > QUIET_SECONDS:
                self._show_progress(label, done, total, "{desc} {bar:20} {n_fmt}/{total_fmt}")

    def tick(self) -> None:
        """During long work: pass on the results so far, and show that the work goes on."""
        with self._lock, suppress(OSError):  # the next write meets that error again
            self.flush()
            seconds = time.monotonic() - self._last_output
            is_free = not self._is_reading and (self._bar is None or self._bar_label == _WORKING)
            if self._shares_screen and is_free and seconds > 2 * QUIET_SECONDS:
                self._show_progress(_WORKING, int(seconds), None, "{desc} {n_fmt} s")

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Show the library's notices and progress."""
        progress.notice_listeners.append(self.notice)
        if self._shows_progress:
            progress.listeners.append(self._advance)
        try:
            with self.working():
                yield
        finally:
            progress.notice_listeners.remove(self.notice)
            if self._shows_progress:
                progress.listeners.remove(self._advance)

    @contextmanager
    def working(self) -> Iterator[None]:
        """One piece of work: its time counts from now, and its progress goes when it ends."""
        self._last_output = time.monotonic()
        try:
            yield
        finally:
            with self._lock:
                self._tasks.clear()
                self._hide_progress()
