"""Limits on the time and the memory of a computation."""

import gc
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from numbers import Real

from .errors import BudgetError, InputError
from .memory import drop_memos

__all__ = ["BudgetError", "limits"]

_POLL_SECONDS = 0.05
_PRESSURE = 0.8  # memo tables are dropped from this share of the limit on
_SHARE_OF_MACHINE = 0.85


def _resident_bytes() -> int:
    with suppress(OSError), open("/proc/self/statm", "rb") as status:
        return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    # Elsewhere, estimate: a computation's memory is nearly all in small objects.
    return 120 * sys.getallocatedblocks()


def _machine_bytes() -> float:
    size = float("inf")
    with suppress(AttributeError, OSError, ValueError):
        size = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max", "rb") as container:
        size = min(size, int(container.read()))
    return size


class _Watcher(threading.Thread):
    """Looks at the clock and the memory, and interrupts the thread that made it."""

    def __init__(self, seconds: float | None, memory: int | None) -> None:
        super().__init__(daemon=True)
        self.seconds, self.memory = seconds, memory
        self.watched = threading.get_ident()
        self.finished = threading.Event()
        self.out_of_memory = False

    def run(self) -> None:
        start = time.monotonic()
        if self.finished.wait(_POLL_SECONDS):
            return
        memory = self.memory or _SHARE_OF_MACHINE * _machine_bytes()
        # Freed memory stays resident and is used again, so only growth counts against a limit.
        ceiling = max(memory, _resident_bytes())
        next_drop = _PRESSURE * memory
        while True:
            resident = _resident_bytes()
            if self.seconds is not None and time.monotonic() - start > self.seconds:
                return self.interrupt(f"stopped at the time limit of {self.seconds:g} s")
            if resident > ceiling:
                self.out_of_memory = True
                return self.interrupt(f"stopped at the memory limit of {memory / 2**20:.0f} MB")
            if resident > next_drop:
                drop_memos()
                next_drop = max(resident, _resident_bytes()) + 0.05 * memory
            if self.finished.wait(_POLL_SECONDS):
                return

    def interrupt(self, message: str) -> None:
        import ctypes

        class Spent(BudgetError):  # only a class, not an instance, can be raised in another thread
            def __init__(self, *_: object) -> None:
                super().__init__(message)

        Spent.__name__ = Spent.__qualname__ = BudgetError.__name__
        # Again until it is heard: Python ignores an error that lands in a finalizer.
        while not self.finished.is_set():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self.watched), ctypes.py_object(Spent)
            )
            self.finished.wait(1)


@contextmanager
def limits(seconds: float | None = None, memory: int | None = None) -> Iterator[None]:
    """Raise BudgetError in the block once it has run for `seconds` or holds `memory` bytes.

    Memo tables are dropped before memory runs out, and every object stays usable afterwards.
    `memory` is the resident size of the process; by default it is 85% of the machine's.
    """
    for name, limit in (("time", seconds), ("memory", memory)):
        if limit is not None and not (isinstance(limit, Real) and limit > 0.0):
            raise InputError(f"the {name} limit must be positive, not {limit}")
    watcher = _Watcher(seconds, memory)
    watcher.start()
    try:
        yield
    finally:
        watcher.finished.set()
        if watcher.out_of_memory:
            drop_memos()
            gc.collect()
