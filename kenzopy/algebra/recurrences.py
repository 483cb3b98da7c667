"""Linear recurrences on generators, solved without recursion.

Both a vector field and the perturbation lemma define a map by

    value(x) = constant(x) + Σ needs(x)[y] · value(y).
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from ..errors import HypothesisError, shown
from ..lattices.vectors import add_into, combine
from ..memory import Interned, Memo
from .chains import Generator, Terms

MAX_PATH = 200_000  # in an infinite complex, a longer path is taken to be endless
MAX_GROWING_PATH = 25_000  # and so is a shorter one whose cells keep getting larger

Step = Callable[[Generator], tuple[Terms, Terms]]


class EndlessPathError(HypothesisError):
    """A recurrence that does not end. `loop` holds the generators that repeat, if it found any."""

    def __init__(self, cause: str, path: list[Generator], closed: bool) -> None:
        self.loop = path if closed else []
        steps = " -> ".join(map(shown, [*path, path[0]] if closed and len(path) < 9 else path[:8]))
        kind = "loop" if closed else f"path of over {len(path):,} steps"
        more = "" if closed and len(path) < 9 else " -> ..."
        super().__init__(f"{cause}: it has the {kind} {steps}{more}")


def _size(cell: Generator) -> int:
    """A measure under which only finitely many cells are small, so an endless path must grow."""
    size, parts = 0, [cell]
    while parts:
        part = parts.pop()
        if isinstance(part, tuple | frozenset | Interned):
            parts += part.parts if isinstance(part, Interned) else part
        size += 1 + (
            abs(part) if isinstance(part, int) else len(part) if isinstance(part, str) else 0
        )
    return size


def _keeps_growing(path: list[Generator]) -> bool:
    return all(a < b for a, b in pairwise(map(_size, path[:: len(path) // 5])))


def dependencies_first(
    roots: Iterable[Generator],
    needs: Callable[[Generator], Iterable[Generator] | None],
    cause: str,
    finite: bool,
) -> Iterator[Generator]:
    """What the roots lead to, each after all that it needs. `needs` gives None to skip one."""
    path: dict[Generator, None] = {}
    stack, done = [iter(roots)], set()
    longest = min(MAX_GROWING_PATH, MAX_PATH)
    while stack:
        for x in stack[-1]:
            if x in done:
                continue
            if x in path:
                cells = list(path)
                raise EndlessPathError(cause, cells[cells.index(x) :], closed=True)
            following = needs(x)
            if following is not None:
                if len(stack) > longest and not finite:
                    if longest == MAX_PATH or _keeps_growing(list(path)):
                        raise EndlessPathError(cause, list(path), closed=False)
                    longest = MAX_PATH
                path[x] = None
                stack.append(iter(following))
                break
        else:
            stack.pop()
            if path:
                x, _ = path.popitem()
                done.add(x)
                yield x


class Recurrence(Memo[Generator, Terms]):
    """The table of a map given by `step(x) = (constant, needs)`."""

    __slots__ = ("cause", "finite")

    def __init__(self, step: Step, cause: str, finite: bool) -> None:
        super().__init__(step)
        self.cause, self.finite = cause, finite

    def __missing__(self, root: Generator) -> Terms:
        step = self.function
        value, following = step(root)
        if not following:
            self[root] = value
            return value
        waiting = {root: (value, following)}

        def needs(x: Generator) -> Terms | None:
            if x is root:
                return following
            if x in self:
                return None
            constant, terms = waiting[x] = step(x)
            if terms:
                return terms
            self[x] = constant
            del waiting[x]
            return None

        for x in dependencies_first((root,), needs, self.cause, self.finite):
            constant, terms = waiting.pop(x)
            value = combine(self, terms)
            self[x] = value = add_into(dict(value), constant) if constant else value
        return value
