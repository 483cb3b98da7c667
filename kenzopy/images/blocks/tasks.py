"""Working through the boxes of a picture: here, on threads, or on a Dask cluster.

A *task* either reads the pixels of a few neighbouring blocks and works through them, or joins the
remainders of other tasks. It is a pure function, so a cluster may run a lost one again. Bars come
in the order of the boxes, whoever has found them.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count
from math import prod
from operator import getitem
from typing import Any, NamedTuple

from ... import progress
from ...errors import LimitError
from ..batches.cluster import DEAD_WORKER, connected, result_of
from ..kernels.grid import cores
from ..staging.scenes import Scene, Stages
from .boxes import Box, Layout
from .parts import Found, Junction, Leaf, Question, Remainder

_TASK_PIXELS = 1 << 24  # reading many blocks at once spares the chunks of a file, and a scheduler
_TASKS_EACH = 16  # for each worker, so that all of them end at nearly the same time
_BLOCKS_A_STEP = 64  # of the progress bar, when one thread does all the work
_AHEAD = 3  # tasks in hand for each worker
_LEAST_CLUSTER = 4  # workers may join later

Bars = list[list[Found]]  # by box and by degree
_Result = tuple[Bars, Remainder]


class Plan(NamedTuple):
    """How the user wants the work to be done. It has no effect on the bars."""

    block: int | None
    threads: int
    scheduler: str | None


@dataclass(frozen=True)
class Job:
    """One question to one picture."""

    layout: Layout
    question: Question

    def settle(self, box: Box, stages: Stages, is_cancelled: Callable[[], bool] = bool) -> _Result:
        """All the work within a box, given the stages in its window."""
        if is_cancelled():
            raise CancelledError
        if not (parts := self.layout.parts(box)):
            found, remainder = Leaf(self.layout, box, *stages, self.question).results()
            return [found], remainder
        corner, results = self.layout.window(box), []
        for part in parts:
            spans = zip(self.layout.window(part), corner)
            window = tuple(slice(s.start - c.start, s.stop - c.start) for s, c in spans)
            results.append(self.settle(part, stages.part(window), is_cancelled))
        last, remainder = self.join(box, *(remainder for _, remainder in results))
        return [*(found for bars, _ in results for found in bars), *last], remainder

    def read_and_settle(
        self, box: Box, scene: Scene, is_cancelled: Callable[[], bool] = bool
    ) -> _Result:
        return self.settle(box, scene.read_around(self.layout.window(box)), is_cancelled)

    def join(self, box: Box, *remainders: Remainder) -> _Result:
        junction = Junction(box, self.layout.parts(box), list(remainders), self.question)
        found, remainder = junction.results()
        return [found], remainder


class _Started(NamedTuple):
    bars: Callable[[], Bars]  # waits for them
    remainder: Any  # what the workers need to find it, once the bars are there


class _Workers(NamedTuple):
    start: Callable[[Box, list[Any]], _Started]  # takes the remainders that are to be joined
    size: int


def final_bars(job: Job, scene: Scene, plan: Plan) -> Iterator[list[Found]]:
    """The bars of each box by degree, as soon as they are known. Torsion comes in the last."""
    hired: AbstractContextManager[_Workers]
    if plan.scheduler is None:
        hired = _here(job, scene, min(plan.threads, cores()))
    else:
        hired = _cluster(job, scene, plan.scheduler)
    total, done = job.layout.whole.count_blocks(), 0
    with hired as workers:
        most = _BLOCKS_A_STEP if workers.size == 1 else total // (_TASKS_EACH * workers.size)
        ahead = 0 if workers.size == 1 else _AHEAD * workers.size
        try:
            progress.advance("blocks", 0, total + 1)
            for blocks, bars in _ahead(_start(job.layout, workers, most), ahead):
                yield from bars()
                done += blocks
                progress.advance("blocks", done, total + 1)  # the last step is the last junction
        finally:
            progress.advance("blocks", total + 1, total + 1)


def _start(
    layout: Layout, workers: _Workers, most: int
) -> Iterator[tuple[int, Callable[[], Bars]]]:
    """Start each task after its parts. Gives its number of new blocks, and its bars."""
    remainders: list[Any] = []
    waiting = [(layout.whole, 0)]  # a box, and the number of its parts once they have started
    while waiting:
        box, joined = waiting.pop()
        pixels = prod(high - low for low, high in zip(box.lows, box.highs) if high > low)
        is_small = box.count_blocks() <= most and pixels <= _TASK_PIXELS
        if not (joined or is_small) and (parts := layout.parts(box)):
            waiting += [(box, len(parts)), *((part, 0) for part in reversed(parts))]
            continue
        started = workers.start(box, [remainders.pop(k) for k in range(-joined, 0)])
        remainders.append(started.remainder)
        yield 0 if joined else box.count_blocks(), started.bars


def _ahead(tasks: Iterator[Any], lead: int) -> Iterator[Any]:
    started: deque[Any] = deque()
    for task in tasks:
        started.append(task)
        if len(started) > lead:
            yield started.popleft()
    while started:
        yield started.popleft()


@contextmanager
def _here(job: Job, scene: Scene, threads: int) -> Iterator[_Workers]:
    """Threads take the blocks. The caller's thread joins their remainders when its turn comes."""
    pool, cancelled = ThreadPoolExecutor(threads), threading.Event()

    def start(box: Box, parts: list[list[Remainder]]) -> _Started:
        slot: list[Remainder] = []
        work = partial(job.read_and_settle, box, scene, cancelled.is_set)
        if threads > 1 and not parts:
            work = partial(result_of, pool.submit(work))

        def bars() -> Bars:
            found, remainder = job.join(box, *(part.pop() for part in parts)) if parts else work()
            slot.append(remainder)
            return found

        return _Started(bars, slot)

    try:
        yield _Workers(start, threads)
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(job: Job, scene: Scene, address: str) -> Iterator[_Workers]:
    """Remainders stay on the cluster. Dask itself computes again what a dead worker held."""
    with connected(address) as (client, threads):
        import dask
        from distributed import KilledWorker

        urgency = count(0, -1)  # depth first, so that few remainders wait
        submit = partial(client.submit, pure=False)
        # Workers read a file themselves, and get the part that they need of an array in memory.
        shared = None if scene.in_memory else submit(partial(_same, scene))

        def start(box: Box, parts: list[Any]) -> _Started:
            in_turn = partial(submit, priority=next(urgency))
            if parts:
                task = in_turn(partial(job.join, box), *parts)
            elif shared:
                task = in_turn(partial(job.read_and_settle, box), shared)
            else:
                task = in_turn(partial(job.settle, box, scene.read_around(job.layout.window(box))))
            return _Started(
                partial(result_of, in_turn(getitem, task, 0)), in_turn(getitem, task, 1)
            )

        try:
            with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
                yield _Workers(start, max(threads, _LEAST_CLUSTER))
        except KilledWorker:
            raise LimitError(f"a block could not be done: {DEAD_WORKER}") from None


def _same(scene: Scene) -> Scene:
    return scene
