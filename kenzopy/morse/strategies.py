"""Admissible vector fields for one matrix.

A vector is a row and a column whose entry is ±1. It puts its row above every other row of its
column, and a field is admissible when this relation has no cycle.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal

from ..errors import InputError
from ..lattices.vectors import Vector, transpose

StrategyName = Literal["greedy", "fixed-order"]
Strategy = Callable[[Sequence[Any], Mapping[Any, Vector]], list[tuple[Any, Any]]]


def fixed_order(rows: Sequence[Any], columns: Mapping[Any, Vector]) -> list[tuple[Any, Any]]:
    """Each column takes its last non-zero entry, if that is ±1 and its row is free."""
    position = {row: number for number, row in enumerate(rows)}
    taken: dict[Any, Any] = {}
    for key, column in columns.items():
        if column and abs(column[last := max(column, key=position.__getitem__)]) == 1:
            taken.setdefault(last, key)
    return list(taken.items())


def greedy(rows: Sequence[Any], columns: Mapping[Any, Vector]) -> list[tuple[Any, Any]]:
    """Each row takes its first ±1 whose column is free and closes no cycle: a maximal field."""
    entries = transpose(columns.items())
    below: dict[Any, list[Any]] = {}
    above: dict[Any, list[Any]] = {}
    taken: dict[Any, Any] = {}
    for row in rows:
        for key, value in entries.get(row, {}).items():
            if abs(value) == 1 and key not in taken:
                others = [other for other in columns[key] if other != row]
                if row not in above or not _leads(others, row, below, above):
                    taken[key], below[row] = row, others
                    for other in others:
                        above.setdefault(other, []).append(row)
                    break
    return [(row, key) for key, row in taken.items()]


def _leads(
    starts: list[Any], end: Any, below: dict[Any, list[Any]], above: dict[Any, list[Any]]
) -> bool:
    """Whether a path leads down from a start to the end. The smaller side bounds the search."""

    def search(seen: set[Any], edges: dict[Any, list[Any]], goal: set[Any]) -> Iterator[bool]:
        stack = list(seen)
        while stack:
            for row in edges.get(stack.pop(), ()):
                if row not in seen:
                    seen.add(row)
                    stack.append(row)
                    yield row in goal

    down, up = set(starts), {end}
    searches = search(down, below, up), search(up, above, down)
    while True:
        for side in searches:
            met = next(side, None)
            if met is not False:
                return bool(met)


STRATEGIES: dict[str, Strategy] = {"greedy": greedy, "fixed-order": fixed_order}


def strategy_named(name: str) -> Strategy:
    if not isinstance(name, str) or name not in STRATEGIES:
        raise InputError(f"the strategy is {' or '.join(map(repr, STRATEGIES))}, not {name!r}")
    return STRATEGIES[name]
