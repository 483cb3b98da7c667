"""Vector fields with their critical cells: on a picture, or on any small complex."""

import math
from itertools import product
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from ..algebra.chains import Generator
from ..errors import InputError, LimitError, shown
from ..images.picture import Picture
from ..markup import colour
from ..morse.fields import CRITICAL, SOURCE, VectorField
from ..persistence.barcodes.barcode import Barcode
from ..persistence.barcodes.digest import stage_text
from ..persistence.barcodes.saving import printable
from .figures import Sheet
from .views import Views, Window

_ARROW_SIDE = 48  # pixels along an axis up to which single vectors can be told apart
_CROWD = 1500  # critical cells from which only those of the longest bars are drawn
_LONG_BARS = 150
_MAX_CELLS, _NAMED_CELLS = 2000, 60  # of a complex that is no picture
_ARROWS = {"angles": "xy", "scale_units": "xy", "scale": 1, "zorder": 3}
_HEADS = {"headwidth": 4, "headlength": 4, "headaxislength": 3.5}

Entry = tuple[str, dict[str, Any]]
Cell = tuple[int, Generator]
Incidence = dict[Cell, list[Cell]]


def _entries(critical: dict[int, int], vectors: int | None) -> list[Entry]:
    dot = {"marker": "o", "linestyle": "none"}
    entries = [
        (f"{k:,} critical in degree {n}", dot | {"color": colour(n)}) for n, k in critical.items()
    ]
    arrow = {"color": "black", "marker": ">", "markersize": 4}
    return [*entries] if vectors is None else [*entries, (f"{vectors:,} vectors", arrow)]


def draw_picture_field(
    sheet: Sheet, field: VectorField, window: Window, shortest: float | None
) -> None:
    """The critical cells in the window, and in a small plane one an arrow for each vector.

    With `shortest`, or where all would make a blot, only the cells of long bars are marked.
    """
    picture: Any = field.complex
    views, degrees = Views(sheet, picture, window, side=8), range(len(picture.shape) + 1)
    if shortest is None and len(picture.shape) == 2 and max(window.shape) <= _ARROW_SIDE:
        return sheet.legend(_draw_vectors(views, field))
    share = math.prod(window.shape) / math.prod(picture.shape)
    has_bars = picture.strategy == "lower-star" and field is picture.field
    if shortest is None and has_bars and share * sum(picture.critical_counts()) > _CROWD:
        shortest = _length_of_few(picture.barcode(), round(_LONG_BARS / share))
    if shortest is None:
        places = [views.corners(n, field.critical_cells(n)).mean(axis=1) for n in degrees]
    elif has_bars:
        places = _ends_of_bars(picture.barcode(min_persistence=shortest), len(picture.shape))
    else:
        raise InputError('only the field of the strategy "lower-star" knows the bars of its cells')
    places = [points[window.holds(points)] for points in places]
    room = 150 if sheet.axes is None else 80
    size = min(max(room / math.sqrt(sum(map(len, places)) + 1), 1), 5)
    for n in reversed(degrees):
        views.mark(places[n], marker="o", color=colour(n), markeredgewidth=0, markersize=size)
    entries = _entries(dict(enumerate(map(len, places))), None)
    if shortest is not None:
        entries.append((f"of bars longer than {stage_text(shortest)}", {"linestyle": "none"}))
    sheet.legend(entries)


def _length_of_few(barcode: Barcode, count: int) -> float | None:
    """A length that at most `count` finite bars exceed; None if there are no more than that."""
    lengths = np.concatenate([table.lengths() for table in barcode.tables.values()])
    lengths = np.sort(lengths[np.isfinite(lengths)])
    return float(lengths[-count - 1]) if len(lengths) > count else None


def _ends_of_bars(barcode: Barcode, dimension: int) -> list[np.ndarray]:
    """By degree, the pixels of the critical cells: a bar dies with a cell of the next degree."""
    places = []
    killers: np.ndarray = np.empty((0, dimension))
    for n in range(dimension + 1):
        births, deaths = barcode.pixels(n)
        places.append(np.concatenate([births, killers]))
        killers = deaths[~barcode.tables[n].endless]
    return places


def _cells_within(picture: Picture, window: Window, degree: int) -> list[Generator]:
    """Cubes are named by place, so those of a window are found without listing all."""
    if picture.cells == "cubical":
        names = product(*(range(2 * part.start, 2 * part.stop + 1) for part in window.ranges))
        cells: Any = (x for x in names if picture.has_cell(degree, x))
    else:
        cells = picture.basis(degree)
    return [x for x in cells if window.holds(np.mean(picture.vertices(degree, x), axis=0))]


def _draw_vectors(views: Views, field: VectorField) -> list[Entry]:
    critical, count = {}, 0
    width = min(max(60 / max(views.window.shape), 2), 3)
    for n in 2, 1, 0:
        roles = {x: field.role(n, x) for x in _cells_within(views.picture, views.window, n)}
        if n == 1:
            views.shapes(1, views.corners(1, roles), "0.6", 0.5)
        if pairs := {x: partner for x, (status, partner) in roles.items() if status is SOURCE}:
            tails = views.corners(n, pairs).mean(axis=1)
            steps = views.corners(n + 1, pairs.values()).mean(axis=1) - tails
            size = {"units": "xy", "width": 0.05, **_HEADS}
            views.panels[0][0].quiver(*tails.T[::-1], *steps.T[::-1], **_ARROWS, **size)
        cells = [x for x, (status, _) in roles.items() if status is CRITICAL]
        views.shapes(n, views.corners(n, cells), colour(n), width)
        critical[n], count = len(cells), count + len(pairs)
    return _entries(dict(sorted(critical.items())), count)


def draw_field(sheet: Sheet, field: VectorField) -> None:
    """A simplicial complex of up to two dimensions as it looks, and any other in rows by degree."""
    complex = field.complex
    cells = [(n, x) for n in complex.degrees_up_to() for x in complex.basis(n)]
    if len(cells) > _MAX_CELLS:
        raise LimitError(f"a field is drawn on at most {_MAX_CELLS:,} cells, not {len(cells):,}")
    faces = {(n, x): [(n - 1, y) for y in complex.d.images[n][x]] for n, x in cells}
    axes, corners = sheet.panel(8.5, 6), _corners(faces)
    axes.set_axis_off()
    places = _draw_simplices(axes, corners, field) if corners else _draw_rows(axes, faces)
    critical, vectors = dict.fromkeys((n for n, _ in cells), 0), []
    for n, x in cells:
        status, partner = field.role(n, x)
        if status is SOURCE:
            vectors.append((places[n, x], places[n + 1, partner]))
        elif status is CRITICAL:
            axes.plot(*places[n, x], marker="o", color=colour(n), markersize=9, zorder=4)
            critical[n] += 1
    tails, heads = np.reshape(vectors, (-1, 2, 2)).swapaxes(0, 1)
    axes.quiver(*tails.T, *(heads - tails).T, width=0.004, **_ARROWS, **_HEADS)
    named = [cell for cell in cells if not corners or cell[0] == 0]
    for n, x in named if len(named) <= _NAMED_CELLS else ():
        name = printable(shown(x[0] if corners and type(x) is tuple and len(x) == 1 else x))[:24]
        axes.annotate(name, places[n, x], (6, 5), textcoords="offset points", size=7, color="0.3")
    sheet.legend(_entries(critical, len(vectors)))


def _corners(faces: Incidence) -> Incidence | None:
    """The vertices of each cell, if all cells are vertices, edges and triangles known by these."""
    corners: Incidence = {}
    for cell in faces:
        found = [vertex for face in faces[cell] for vertex in corners[face]]
        corners[cell] = [cell] if cell[0] == 0 else list(dict.fromkeys(found))
        if not 0 <= cell[0] <= 2 or len(corners[cell]) != cell[0] + 1:
            return None
    return corners if len(set(map(frozenset, corners.values()))) == len(faces) else None


def _draw_simplices(axes: Any, corners: Incidence, field: VectorField) -> dict[Cell, Any]:
    import networkx

    graph = networkx.Graph([tuple(ends) for (n, _), ends in corners.items() if n == 1])
    graph.add_nodes_from(cell for cell in corners if cell[0] == 0)
    if networkx.is_connected(graph):
        layout = networkx.kamada_kawai_layout(graph)
    else:
        layout = networkx.spring_layout(graph, seed=0)
    points = {cell: np.array([layout[vertex] for vertex in ends]) for cell, ends in corners.items()}
    for n, kind, alpha in (2, PolyCollection, 0.3), (1, LineCollection, 1):
        cells = [cell for cell in points if cell[0] == n]
        inks = [colour(n) if field.role(*cell)[0] is CRITICAL else "0.65" for cell in cells]
        axes.add_collection(kind([points[cell] for cell in cells], color=inks, alpha=alpha))
    axes.plot(*np.array(list(layout.values())).T, ".", color="0.4")
    axes.set_aspect("equal")
    return {cell: ends.mean(axis=0) for cell, ends in points.items()}


def _draw_rows(axes: Any, faces: Incidence) -> dict[Cell, Any]:
    """The Hasse diagram: a line from each cell to each cell of its boundary."""
    places: dict[Cell, Any] = {}
    for degree in dict.fromkeys(n for n, _ in faces):
        row = [cell for cell in faces if cell[0] == degree]
        places |= {cell: ((k + 0.5) / len(row), degree) for k, cell in enumerate(row)}
        axes.text(0, degree, f"degree {degree} ", ha="right", va="center", color=colour(degree))
    lines = [(places[cell], places[face]) for cell in faces for face in faces[cell]]
    axes.add_collection(LineCollection(lines, colors="0.8", linewidths=0.8))
    axes.plot(*np.reshape(list(places.values()), (-1, 2)).T, ".", color="0.4")
    axes.set_xlim(0, 1)
    return places
