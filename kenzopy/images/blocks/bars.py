"""The bars of all boxes: gathered into tables, or kept in a file and handed on in pieces."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, suppress
from functools import cached_property, partial
from typing import IO

import numpy as np

from ...algebra.chains import Chain
from ...algebra.filtrations import Stage
from ...compiled.jit import Array, worth_compiling
from ...compiled.sorting import put_by_rank, rank_by_key
from ...errors import LimitError
from ...lattices.groups import AbelianGroup
from ...persistence.barcodes.tables import BarTable, Shape
from ...persistence.groups import Query
from ..homology.bars import Bars, in_order_of
from ..staging.scenes import Scene
from .boxes import Layout
from .parts import Found, Question
from .tasks import Job, Plan, final_bars

_PIECE = 1 << 16  # bars


class BlockBars:
    """What `Bars` is for a picture in one block. Cycles come from that, which `whole` makes."""

    def __init__(
        self,
        scene: Scene,
        layout: Layout,
        question: Question,
        plan: Plan,
        whole: Callable[[], Bars],
    ) -> None:
        self._scene, self._layout, self._question = scene, layout, question
        self._plan, self._make_whole = plan, whole
        self._matches: dict[int, BarTable] = {}

    def _run(self, pixels: bool) -> Iterator[list[Found]]:
        job = Job(self._layout, self._question._replace(pixels=pixels))
        return final_bars(job, self._scene, self._plan)

    def _gather(self, pixels: bool) -> list[Found]:
        by_degree = list(zip(*self._run(pixels)))[::-1]  # popped, to free each degree once joined
        degrees = range(len(by_degree))
        return [_by_birth(_joined(by_degree.pop()), self._scene.descending) for _ in degrees]

    @cached_property
    def _found(self) -> list[Found]:
        return self._gather(pixels=False)

    @cached_property
    def _located(self) -> list[Found]:
        """The same bars in the same order, with their pixels. Few callers pay for these."""
        return self._gather(pixels=True)

    @cached_property
    def _whole(self) -> Bars:
        return self._make_whole()

    # Tables

    def table(self, degree: int) -> BarTable:
        details = partial(self._cycle, degree), partial(self._pixels, degree)
        return BarTable(*self._found[degree][:4], *details, partial(self._shape, degree))

    @property
    def tangled(self) -> set[int]:
        """The degrees with torsion. In the others, every group is free on its bars."""
        return {degree for degree, found in enumerate(self._found) if found.orders is not None}

    def group(self, degree: int, query: Query, time: Callable[[Stage], Stage]) -> AbelianGroup:
        return self._whole.group(degree, query, time)

    def _cycle(self, degree: int, index: int) -> Chain:
        return self.matched(degree).cycle(index)

    def _shape(self, degree: int, index: int) -> Shape:
        return self.matched(degree).shape_of(index)

    def _pixels(self, degree: int) -> tuple[Array, Array]:
        if self._scene.in_memory and (pixels := self.matched(degree).pixels):
            return pixels()  # those of the very bars that give the cycles
        return self._indices(self._located[degree])

    def _indices(self, found: Found) -> tuple[Array, Array]:
        def indices(flat: Array | None) -> Array:
            assert flat is not None
            places = np.stack(np.unravel_index(np.maximum(flat, 0), self._scene.shape), axis=1)
            return np.where(flat[:, None] < 0, -1, places)

        return indices(found.birth_pixels), indices(found.death_pixels)

    def matched(self, degree: int) -> BarTable:
        """The table of the picture in one block, with its rows in the order of these bars.

        Ties may be broken otherwise there, so equal bars are matched in the order of their pixels.
        """
        if degree not in self._matches:
            ours, theirs = self.table(degree), self._whole.table(degree)
            theirs = theirs.longer_than(self._question.min_persistence)
            self._matches[degree] = in_order_of(ours, theirs, by_pixel=not self._scene.in_memory)
        return self._matches[degree]

    # Pieces

    def pieces(self, pixels: bool) -> Iterator[dict[int, BarTable]]:
        """Find all bars now, and give them degree by degree in tables of bounded size.

        Those of a picture that is not in memory wait in files, in the order of their boxes.
        """
        degrees: Iterable[Iterable[Found]]
        if self._scene.in_memory:
            degrees = [[found] for found in self._gather(pixels)]
        else:
            degrees = _spooled(self._run(pixels), self._question.max_degree + 1)
        return (
            {degree: BarTable(*piece[:4], pixels=partial(self._indices, piece) if pixels else None)}
            for degree, runs in enumerate(degrees)
            for found in runs
            for start in range(0, max(len(found.births), 1), _PIECE)
            for piece in [found.select(slice(start, start + _PIECE))]
        )


def _joined(parts: Iterable[Found]) -> Found:
    listed = list(parts)
    if listed[-1].orders is not None:
        kind = listed[-1].orders.dtype
        listed[:-1] = [p._replace(orders=np.zeros(len(p.births), kind)) for p in listed[:-1]]
    return Found._make(None if c[0] is None else np.concatenate(c) for c in zip(*listed))


def _by_birth(found: Found, descending: bool) -> Found:
    """The free bars in the order of their births, and then the torsion, as in one block."""
    count = len(found.births) if found.orders is None else int(np.count_nonzero(found.orders == 0))
    births = found.births[:count]
    if descending:
        births = -births if births.dtype.kind == "f" else ~births
    ranks, compiled = np.arange(len(found.births), dtype=np.int32), worth_compiling(count)
    rank_by_key(births.copy(), births.__getitem__, ranks[:count], compiled)
    return Found._make(None if c is None else put_by_rank(c, ranks, compiled) for c in found)


def _spooled(boxes: Iterator[list[Found]], degrees: int) -> list[Iterator[Found]]:
    with ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile()) for _ in range(degrees)]
        with closing(boxes):  # type: ignore[type-var]
            for bars in boxes:
                for file, found in zip(files, bars):
                    _spool(found, file)
        stack.pop_all()
    return list(map(_unspooled, files))


def _spool(found: Found, file: IO[bytes]) -> None:
    try:
        pickle.dump(found, file)
        file.flush()
    except OSError as error:
        with suppress(OSError):  # closing writes again, and that error would replace this one
            file.close()
        raise LimitError(
            f"the bars do not fit in {tempfile.gettempdir()} ({error.strerror}): set TMPDIR to a "
            "folder with more room, or keep fewer with a minimum persistence"
        ) from error


def _unspooled(file: IO[bytes]) -> Iterator[Found]:
    """What this process wrote to a file without a name, with the small boxes' bars put together."""
    with file:
        end, waiting, count = file.tell(), list[Found](), 0
        file.seek(0)
        while file.tell() < end:
            waiting.append(pickle.load(file))
            count += len(waiting[-1].births)
            if count >= _PIECE // 2 or file.tell() == end:
                yield _joined(waiting)
                waiting, count = [], 0
