"""Limits on the time and the memory of a computation."""

import gc
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from numbers import Real

from .errors import BudgetError, InputError
from .memory import drop_memos

__all__ = ["BudgetError", "limits"]

_POLL_SECONDS = 0.05
_PRESSURE = 0.8  # memo tables are dropped from this share of the limit on
_SHARE_OF_MACHINE = 0.85
_SLACK_BYTES = 4 << 20  # the growth that is let through in a process already past its limit


def resident_bytes() -> int:
    """The memory that this process holds, or its peak where the system tells nothing else."""
    with suppress(OSError), open("/proc/self/statm", "rb") as status:
        return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    if sys.platform != "linux":  # where psutil reads /proc too
        import psutil

        return psutil.Process().memory_info().rss
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10


def _machine_bytes() -> float:
    size = float("inf")
    with suppress(AttributeError, OSError, ValueError):
        size = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max", "rb") as container:
        size = min(size, int(container.read()))
    return size


def _relieve() -> None:
    drop_memos()
    gc.collect()


class MemoryLimit:
    """A bound on the resident size of the process, which may serve many blocks in turn.

    Freed memory may stay resident and be used again. So a process that is already past the limit
    is stopped only when it grows, which leaves room for the command that frees something.
    """

    def __init__(self, size: int | None) -> None:
        self.size = size
        self._ceiling: float | None = None
        self._next_look = 0.0

    @cached_property
    def allowed(self) -> float:
        return self.size or _SHARE_OF_MACHINE * _machine_bytes()

    @property
    def message(self) -> str:
        return f"stopped at the memory limit of {self.allowed / 2**20:.0f} MB"

    def start(self) -> None:
        """Count growth from now on, unless it is being counted."""
        if self._ceiling is None:
            self.is_passed(resident_bytes())

    def restart(self) -> None:
        """After a stop: free what can be freed, and tolerate the rest."""
        _relieve()
        self._ceiling = None
        self.start()

    def is_passed(self, resident: int) -> bool:
        if resident <= self.allowed:
            self._ceiling = self.allowed
        elif self._ceiling is None:
            self._ceiling = resident + _SLACK_BYTES
        return resident > self._ceiling

    def check(self) -> None:
        """Refuse a process that has grown past the limit, unless its memo tables are the cause."""
        if self.is_passed(resident_bytes()):
            _relieve()
            if self.is_passed(resident_bytes()):
                self.restart()
                raise BudgetError(self.message)

    def check_room(self, size: int) -> None:
        if time.monotonic() < self._next_look:  # a growing table asks at every step
            return
        if resident_bytes() + size > self.allowed:
            _relieve()
            if resident_bytes() + size > self.allowed:
                raise BudgetError(self.message)
        self._next_look = time.monotonic() + 0.001


class _Pauses:
    """While any is open, time limits do not run: compiling kernels is no part of a computation."""

    def __init__(self) -> None:
        self.open: list[None] = []  # a list, since threads can append and pop without a lock

    def __enter__(self) -> None:
        self.open.append(None)

    def __exit__(self, *_: object) -> None:
        del self.open[-1:]


off_the_clock = _Pauses()


class _Watcher(threading.Thread):
    """Looks at the clock and the memory, and interrupts the thread that made it."""

    def __init__(self, seconds: float | None, memory: MemoryLimit) -> None:
        super().__init__(daemon=True)
        self.seconds, self.memory = seconds, memory
        self.watched = threading.get_ident()
        self.finished = threading.Event()
        self.out_of_memory = False
        self.interruptions = 0
        self.made = time.monotonic()

    def run(self) -> None:
        elapsed, last_look = 0.0, self.made
        if self.finished.wait(max(self.made + _POLL_SECONDS - time.monotonic(), 0)):
            return
        next_drop = _PRESSURE * self.memory.allowed
        while True:
            resident = resident_bytes()
            now = time.monotonic()
            elapsed, last_look = elapsed + (0 if off_the_clock.open else now - last_look), now
            if self.seconds is not None and elapsed > self.seconds:
                return self.interrupt(f"stopped at the time limit of {self.seconds:g} s")
            if self.memory.is_passed(resident):
                self.out_of_memory = True
                return self.interrupt(self.memory.message)
            if resident > next_drop:
                drop_memos()
                next_drop = max(resident, resident_bytes()) + 0.05 * self.memory.allowed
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
            self.interruptions += 1
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self.watched), ctypes.py_object(Spent)
            )
            self.finished.wait(1)


class _Starter:
    """Starts watchers a little later, as most blocks end sooner than a thread is worth."""

    def __init__(self) -> None:
        self._lock, self._waiting = threading.Lock(), list[_Watcher]()
        self._thread: threading.Thread | None = None

    def add(self, watcher: _Watcher) -> None:
        with self._lock:
            self._waiting.append(watcher)
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._run, daemon=True)
                self._thread.start()

    def _run(self) -> None:
        while True:
            time.sleep(_POLL_SECONDS)
            with self._lock:
                waiting, self._waiting = self._waiting, []
                if not waiting:
                    self._thread = None
                    return
            while waiting:
                if not (watcher := waiting.pop()).finished.is_set():
                    watcher.start()


_starter = _Starter()
if hasattr(os, "register_at_fork"):  # the child has none of these threads
    os.register_at_fork(after_in_child=partial(_Starter.__init__, _starter))


class _OpenBlocks(threading.local):
    def __init__(self) -> None:
        self.watchers: list[_Watcher] = []


_open = _OpenBlocks()


def spent() -> bool:
    """Whether a block that is still open in this thread has run out."""
    return any(watcher.interruptions for watcher in _open.watchers)


def overdue() -> bool:
    """Whether such a block has also used up the second that it gets for cleaning up."""
    return any(watcher.interruptions > 1 for watcher in _open.watchers)


def check_room(size: int) -> None:
    """Refuse to take `size` more bytes if that would pass the limit of an open block."""
    for watcher in _open.watchers:
        watcher.memory.check_room(size)


@contextmanager
def watching(seconds: float | None, memory: MemoryLimit) -> Iterator[None]:
    """`limits`, with a limit on memory that counts what earlier blocks have left behind."""
    if memory.size:
        memory.start()
    watcher, outer = _Watcher(seconds, memory), _open.watchers
    try:
        _open.watchers = [*outer, watcher]
        _starter.add(watcher)
        yield
    finally:
        watcher.finished.set()
        _open.watchers = outer
        if watcher.out_of_memory:
            memory.restart()
    if memory.size:  # the watcher never sees a short block
        memory.check()


@contextmanager
def limits(seconds: float | None = None, memory: int | None = None) -> Iterator[None]:
    """Raise BudgetError in the block once it has run for `seconds` or holds `memory` bytes.

    Memo tables are dropped before memory runs out, and every object stays usable afterwards.
    `memory` is the resident size of the process; by default it is 85% of the machine's.

    >>> import kenzopy as kz
    >>> with kz.limits(seconds=60):
    ...     kz.sphere(2).homology(2)
    Z
    """
    for name, limit in (("time", seconds), ("memory", memory)):
        if limit is not None and not (isinstance(limit, Real) and limit > 0.0):
            raise InputError(f"the {name} limit must be positive, not {limit}")
    with watching(seconds, MemoryLimit(memory)):
        yield
