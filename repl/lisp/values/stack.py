"""Room for deep recursion: Lisp runs in a thread with a large stack, as the main one is small."""

import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from kenzopy.errors import BudgetError

from .limits import MAX_PYTHON_FRAMES

_Result = TypeVar("_Result")
_BYTES_PER_FRAME = 2048  # several times what a call through C takes; only what is used is paid for
_TICK_SECONDS = 0.2


def _most_frames() -> int:
    """The limit on recursion, which is lower where `ulimit -v` leaves little room for a stack."""
    with suppress(ImportError):
        import resource

        space = resource.getrlimit(resource.RLIMIT_AS)[0]
        if space != resource.RLIM_INFINITY:
            return min(MAX_PYTHON_FRAMES, space // 3 // _BYTES_PER_FRAME)
    return MAX_PYTHON_FRAMES


def _start(work: Callable[[], None]) -> threading.Thread:
    frames = _most_frames()
    while True:
        try:
            threading.stack_size((frames * _BYTES_PER_FRAME >> 20) + 1 << 20)
            sys.setrecursionlimit(frames)
            thread = threading.Thread(target=work, daemon=True)
            thread.start()
            return thread
        except (RuntimeError, ValueError):  # the system will not give that much
            frames //= 2
            if frames < 1000:
                raise MemoryError from None
        finally:
            threading.stack_size(0)


def _interrupt(thread: threading.Thread) -> None:
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(
        ctypes.c_ulong(thread.ident or 0), ctypes.py_object(KeyboardInterrupt)
    )


def run_deep(
    work: Callable[[], _Result], tick: Callable[[], object] = tuple, patient: bool = True
) -> _Result:
    """The result of `work`, with `tick` called now and then meanwhile.

    Ctrl-C is passed on to the work, and so is a limit that the caller has reached. Unless the
    caller is `patient`, work that does not stop within two seconds, being inside a system call, is
    left behind.
    """
    outcome: dict[str, Any] = {}
    started, finished = threading.Event(), threading.Event()

    def guarded() -> None:
        try:
            started.wait()  # or the threads that the work starts would get large stacks too
            outcome["result"] = work()
        except BaseException as error:
            outcome["error"] = error
        finally:
            finished.set()

    limit = sys.getrecursionlimit()
    sys.set_int_max_str_digits(0)  # `limits` has a bound of its own
    thread = _start(guarded)
    started.set()
    interruptions = 0
    while not finished.is_set():
        try:
            if interruptions:  # again until it is heard: Python drops an error in a finalizer
                _interrupt(thread)
                interruptions += 1
            if not finished.wait(1 if interruptions else _TICK_SECONDS):
                tick()
        except KeyboardInterrupt:
            interruptions += 1
        except BudgetError as error:
            interruptions, outcome["limit"] = interruptions + 1, error
        if interruptions > 2 and not patient and not finished.is_set():
            raise KeyboardInterrupt
    sys.setrecursionlimit(limit)
    if "error" in outcome:
        raise outcome.pop("limit" if "limit" in outcome else "error")
    return outcome["result"]
