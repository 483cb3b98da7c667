"""The Hasse diagram of a finite space."""

from itertools import pairwise
from statistics import fmean

from matplotlib.collections import LineCollection

from ..errors import InputError, shown
from ..markup import colour
from ..persistence.barcodes.saving import printable
from ..simplicial.finite_spaces import FiniteSpace
from .figures import Sheet

_SWEEPS = 4
_LABELLED = 40  # points on a level

Place = tuple[int, int]  # a level, and a number on it


def _layout(space: FiniteSpace) -> tuple[list[list[Place]], dict[Place, float]]:
    """The path of each edge, and where each place is from left to right.

    An edge takes a place on each level that it crosses, so that it runs through no point. The
    places of a level are sorted by the mean of their neighbours on the level before.
    """
    sizes = list(map(len, space.levels))
    own = {x: (n, k) for n, level in enumerate(space.levels) for k, x in enumerate(level)}
    paths, neighbours = [], dict[tuple[Place, int], list[Place]]()
    for x, y in space.hasse_edges:
        crossed = range(space.heights[x] + 1, space.heights[y])
        paths.append([own[x], *((n, sizes[n]) for n in crossed), own[y]])
        for n in crossed:
            sizes[n] += 1
        for lower, upper in pairwise(paths[-1]):
            neighbours.setdefault((lower, -1), []).append(upper)
            neighbours.setdefault((upper, 1), []).append(lower)
    across = {(n, k): (k + 0.5) / size for n, size in enumerate(sizes) for k in range(size)}
    for way in (1, -1) * _SWEEPS + (1,):
        for n, size in list(enumerate(sizes))[::way]:
            places = [(n, k) for k in range(size)]
            means = {p: fmean(across[q] for q in neighbours.get((p, way), [p])) for p in places}
            places.sort(key=lambda p: (round(means[p], 9), across[p]))
            across |= {place: (k + 0.5) / size for k, place in enumerate(places)}
    return paths, across


def draw_hasse_diagram(sheet: Sheet, space: object) -> None:
    """Each point at its height, with a line to each point that covers it."""
    if not isinstance(space, FiniteSpace):
        raise InputError(f"a Hasse diagram needs a finite space, and {space} is not one")
    paths, across = _layout(space)
    names = [[printable(x if isinstance(x, str) else shown(x)) for x in xs] for xs in space.levels]
    widest = max(map(len, names), default=1)
    room = 0.35 + 0.07 * max((len(name) for level in names for name in level), default=1)
    axes = sheet.panel(min(max(room * widest + 1, 3.5), 20), min(1.1 * space.height + 1.5, 14))
    lines = [[(across[place], place[0]) for place in path] for path in paths]
    axes.add_collection(LineCollection(lines, colors="0.55", linewidths=0.8, zorder=1))
    for n, level in enumerate(names):
        places, is_labelled = [across[n, k] for k in range(len(level))], widest <= _LABELLED
        axes.scatter(places, [n] * len(level), s=8, color=colour(n), zorder=2)
        box = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": colour(n)}
        for place, name in zip(places, level) if is_labelled else ():
            axes.text(place, n, name, ha="center", va="center", bbox=box, zorder=3)
    ticks = range(0, space.height + 1, 1 + space.height // 30)
    axes.set(xlim=(0, 1), ylim=(-0.35, space.height + 0.35), xticks=[], yticks=ticks)
    axes.set(ylabel="height", title=space.name, frame_on=False)
