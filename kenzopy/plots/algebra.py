"""A page of a spectral sequence, and the steps of a reduction."""

import numpy as np

from ..algebra.reductions import Equivalence, Reduction
from ..explanations import sizes_by_step
from ..markup import TORSION_COLOUR, colour
from ..persistence.barcodes.saving import printable
from ..persistence.spectral import SpectralSequence
from .figures import Sheet

_STEPS = 24
_NAME_LENGTH = 48


def draw_page(sheet: Sheet, sequence: SpectralSequence, r: int, max_degree: int | None) -> None:
    """The groups up to a total degree, and an arrow for each differential that is not zero."""
    groups, top = sequence.page(r, max_degree), sequence.shown_degree(max_degree)
    ps, qs = (range(min(k), max(k) + 1) for k in zip(*groups or [(0, 0)]))
    room = 0.4 + 0.08 * max(map(len, map(str, groups.values())), default=1)
    axes = sheet.panel(min(max(room * len(ps) + 1, 4), 20), min(0.55 * len(qs) + 1.5, 14))
    style = {"ha": "center", "va": "center", "bbox": {"color": "white", "pad": 1.5}}
    for (p, q), group in groups.items():
        axes.text(p, q, str(group), color=colour(p + q), weight="bold", **style)
        target = p - r, q + r - 1
        if target in groups and any(map(any, matrix := sequence.differential(r, p, q))):
            arrow = {"arrowstyle": "->", "color": TORSION_COLOUR, "shrinkA": 12, "shrinkB": 12}
            axes.annotate("", target, (p, q), arrowprops=arrow, zorder=4)
            if np.shape(matrix) == (1, 1):  # its sign depends on the generators
                middle, factor = np.add((p, q), target) / 2, f" ×{abs(matrix[0][0])}"
                axes.text(*middle, factor, va="bottom", size=8, color=TORSION_COLOUR)
    if sequence.complex.degrees is None or top + 1 in sequence.complex.degrees:
        edge = np.array([ps.start - 1, ps.stop])  # the degrees that were not computed are grey
        axes.fill_between(edge, top + 0.5 - edge, max(qs.stop, top + 2 - ps.start), color="0.94")
    axes.set(xlim=(ps.start - 0.6, ps.stop - 0.4), ylim=(qs.start - 0.6, qs.stop - 0.4))
    axes.set(xticks=ps[:: 1 + len(ps) // 30], yticks=qs[:: 1 + len(qs) // 30])
    axes.set(xlabel="p", ylabel="q", title=f"page {r}, up to total degree {top}", axisbelow=True)
    axes.grid(color="0.92")


def draw_steps(sheet: Sheet, subject: Reduction | Equivalence, max_degree: int | None) -> None:
    """For each complex on the way, the number of its generators in each degree."""
    degrees, steps = sizes_by_step(subject, max_degree)
    if len(steps) > _STEPS:
        steps[_STEPS - 1 : -1] = [(f"{len(steps) - _STEPS} more steps", "", [])]
    axes = sheet.panel(9, 0.8 + len(steps) * max(0.17 * len(degrees) + 0.15, 0.5))
    height = 0.8 / max(len(degrees), 1)
    for k, n in enumerate(degrees):
        rows = {row: counts[k] for row, (*_, counts) in enumerate(steps) if counts}
        places = np.array(list(rows)) - 0.4 + (k + 0.5) * height
        bars = axes.barh(places, list(rows.values()), height, color=colour(n))
        axes.bar_label(bars, [f"{count:,}" for count in rows.values()], padding=2, size=7)
    for row, (*_, counts) in enumerate(steps):
        if counts is None:
            axes.text(0.1, row, "infinite", va="center", color="0.4")
    names = ["\n".join(printable(x)[:_NAME_LENGTH] for x in step[:2] if x) for step in steps]
    axes.set_yticks(range(len(steps)), names)
    axes.set_xscale("symlog", linthresh=1, linscale=0.3)
    most = max([1, *(count for *_, counts in steps for count in counts or ())])
    ticks = [0, *(10**k for k in range(len(str(most)) + 1))]
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.set(xlim=(0, 3 * most), ylim=(len(steps) - 0.5, -0.5), xlabel="generators")
    sheet.legend([(f"degree {n}", {"color": colour(n), "linewidth": 6}) for n in degrees])
