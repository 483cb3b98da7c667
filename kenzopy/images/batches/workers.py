"""One job on many files: in this process, on this machine's cores, or on a Dask cluster."""

import copy
import itertools
import os
import pickle
import queue
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from ... import budget, progress
from ...errors import BudgetError, InputError, KenzopyError, LimitError
from .cluster import DEAD_WORKER, connected, result_of

_AHEAD = 8  # files in hand for each worker: enough to ride out a slow one, in bounded memory
_UNPICKLED = "its result cannot be pickled, so it cannot leave its worker"


@dataclass(frozen=True)
class Outcome:
    """What became of one file: the function's `value`, or else the `error` that names the file."""

    file: Any
    value: Any = None
    error: KenzopyError | None = None


_Answer = tuple[Outcome, list[str]]  # with the notices that a worker could not show
_Parcel = tuple[bytes, list[str]]  # the same on its way from a worker
_Job = Callable[[Any], _Parcel]


@dataclass(frozen=True)
class _Workers:
    start: Callable[[Any], Callable[[], _Answer]]  # begins a file, and returns how to wait for it
    ahead: int


def map_files(
    function: Callable[[Any], Any],
    files: Iterable[Any],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Generator[Outcome, None, None]:
    """The outcome of `function(file)` for each file, in input order, each as soon as it is ready.

    `jobs` processes share the work, one for each core if it is 0. With the address of a Dask
    `scheduler` its workers do, and they read the paths. An error, a limit that the function sets
    itself, a result that cannot be pickled or a dead worker spoils only that file's outcome.
    A limit around the whole loop ends the batch.

    >>> [(outcome.value, outcome.error is None) for outcome in map_files(int, ["7", "x"])]
    [(7, True), (None, False)]
    """
    if isinstance(files, str | os.PathLike):
        raise InputError(f"give a list of files, not the one name {os.fspath(files)!r}")
    if not isinstance(files, Iterable):
        raise InputError(f"give a list of files, not {files!r}")
    if not isinstance(jobs, int) or jobs < 0:
        raise InputError(f"jobs is a number of processes, or 0 for one on each core, not {jobs!r}")
    files, job = list(files), partial(_run_elsewhere, function, os.getpid())
    workers: AbstractContextManager[_Workers]
    if scheduler is not None:
        workers = _cluster(job, scheduler)
    elif jobs != 1 and len(files) > 1:
        workers = _processes(job, jobs, len(files))
    else:
        workers = nullcontext(_Workers(lambda file: lambda: (_run(function, file), []), 1))
    return _in_order(workers, files)


def _in_order(
    hired: AbstractContextManager[_Workers], files: list[Any]
) -> Generator[Outcome, None, None]:
    waiting, started, heard = iter(files), deque[Callable[[], _Answer]](), set[str]()
    with hired as workers:
        for done in range(len(files)):
            if len(files) > 1:
                progress.advance("files", done, len(files))
            room = max(workers.ahead - len(started), 0)
            started.extend(map(workers.start, itertools.islice(waiting, room)))
            outcome, notices = started.popleft()()
            for text in notices:
                if text not in heard:
                    heard.add(text)
                    progress.notice(text)
            yield outcome
        if len(files) > 1:
            progress.advance("files", len(files), len(files))


def _failure(file: Any, cause: Exception | str) -> Outcome:
    """An error of kenzopy's keeps its class, and any error comes to name the file."""
    if isinstance(cause, KenzopyError):
        error, text = copy.copy(cause), str(cause)
    elif isinstance(cause, MemoryError):
        error, text = LimitError(), "there is not enough memory"
    else:
        error = KenzopyError()
        text = cause if isinstance(cause, str) else f"{type(cause).__name__}: {cause}"
    if isinstance(file, str | os.PathLike) and f" {os.fspath(file)}:" not in text:
        text = f"{os.fspath(file)}: {text}"
    error.args = (text,)
    # The traceback of a stopped computation would keep all its memory.
    if not isinstance(cause, str | BudgetError | MemoryError):
        error.__cause__ = cause
    return Outcome(file, error=error)


def _run(function: Callable[[Any], Any], file: Any) -> Outcome:
    try:
        return Outcome(file, function(file))
    except Exception as error:  # hours of work on other files must not be lost to it
        if isinstance(error, BudgetError) and budget.spent():
            raise  # the caller's limit, which is on the whole batch
        return _failure(file, error)


def _run_elsewhere(function: Callable[[Any], Any], caller: int, file: Any) -> _Parcel:
    """Pickles the outcome itself, since a pool or a cluster takes a failure to do so as its own."""
    import cloudpickle

    notices: list[str] = []
    thread = threading.get_ident()

    def keep(text: str) -> None:
        if os.getpid() != caller and threading.get_ident() == thread:
            notices.append(text)

    progress.notice_listeners.append(keep)
    try:
        outcome = _run(function, file)
    finally:
        progress.notice_listeners.remove(keep)
    try:
        return cloudpickle.dumps((outcome.value, outcome.error)), notices
    except Exception as error:
        return pickle.dumps((None, _failure(file, f"{_UNPICKLED}: {error}").error)), notices


def _opened(file: Any, parcel: _Parcel) -> _Answer:
    outcome = _run(lambda _: pickle.loads(parcel[0]), None)
    if outcome.error:
        return _failure(file, f"{_UNPICKLED}: {outcome.error}"), parcel[1]
    return Outcome(file, *outcome.value), parcel[1]


@contextmanager
def _processes(job: _Job, jobs: int, files: int) -> Iterator[_Workers]:
    """Each process is a pool of its own, so that a death is charged to the file that caused it."""
    import loky

    count = min(jobs or loky.cpu_count(), files)
    idle, pools = queue.SimpleQueue[Any](), list[Any]()
    hiring, closing = threading.Lock(), threading.Event()

    def hire() -> Any:
        # Ctrl-C is for the caller, which then ends its workers.
        deafen = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
        pools.append(loky.ProcessPoolExecutor(1, timeout=60, **deafen))
        return pools[-1]

    def attend(file: Any) -> _Answer:
        pool = idle.get()
        try:
            for _ in range(2):
                with suppress(BrokenExecutor):
                    with hiring:
                        if closing.is_set():
                            break
                        pool = pool or hire()
                        future = pool.submit(job, file)
                    return _opened(file, future.result())
                pool = None
            return _failure(file, DEAD_WORKER), []
        finally:
            idle.put(pool)

    for _ in range(count):
        idle.put(None)
    attendants = ThreadPoolExecutor(count)
    try:
        yield _Workers(
            lambda file: partial(result_of, attendants.submit(attend, file)), _AHEAD * count
        )
    finally:
        with hiring:
            closing.set()
        for pool in pools:
            pool.shutdown(kill_workers=True)
        attendants.shutdown(cancel_futures=True)


@contextmanager
def _cluster(job: _Job, address: str) -> Iterator[_Workers]:
    """Dask itself gives the files of a dead worker to the others."""
    with connected(address) as (client, threads):
        from distributed import KilledWorker

        urgency = itertools.count(0, -1)

        def wait(file: Any, future: Any) -> _Answer:
            try:
                return _opened(file, future.result())
            except KilledWorker:
                return _failure(file, DEAD_WORKER), []

        def start(file: Any) -> Callable[[], _Answer]:
            # Earlier files go first, so that results stream.
            return partial(wait, file, client.submit(job, file, pure=False, priority=next(urgency)))

        # Workers may join later, so there is always a stock of files for them.
        yield _Workers(start, _AHEAD * max(threads, 32))
