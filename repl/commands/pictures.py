"""Pictures and graphs as filtered complexes, their barcodes, and plots.

numpy is loaded by the first of these commands that runs, so the classes that need it are named
here only inside functions.
"""

from functools import cache
from math import isinf
from typing import Annotated, Any, Literal

import kenzopy
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.persistence.drawing import barcode_text

from ..bridge.declare import (
    MISSING,
    Array,
    Cons,
    Conversion,
    LispError,
    Natural,
    Number,
    Positive,
    Printer,
    T,
    command,
    items,
    printed,
    session,
    such_that,
    symbol,
)
from ..bridge.generators import Cell, Combination, combination
from ..lisp.builtins.files import file_path
from ..lisp.values.data import string_text
from ..lisp.values.numerals import Single, as_typed

_MAX_NESTING = 32


def _plain(value: Any, depth: int = 0) -> Any:
    """Lisp data as the library takes it: names, numbers as they were typed, and nested lists."""
    if depth > _MAX_NESTING:
        raise LispError(f"the lists of a picture are nested more than {_MAX_NESTING} deep")
    if (text := string_text(value)) is not None:
        return file_path(text)
    if type(value) is Array:
        value = value.nested()
    if type(value) in (Cons, list):
        elements = value if type(value) is list else items(value)
        return [x if type(x) is int else _plain(x, depth + 1) for x in elements]
    if value is None or value is T:
        return value is T
    if value is symbol(":infinity"):
        return float("inf")
    return as_typed(value) if type(value) is Single else value


def _source(value: Any) -> Any:
    return _plain(value) if type(value) in (str, Cons, Array) else MISSING


def _instance(name: str) -> Conversion:
    return such_that(f"a {name.lower()}", lambda value: isinstance(value, getattr(kenzopy, name)))


Source = Annotated[Any, Conversion("a file name, an array or nested lists", _source)]
Barcode = Annotated[Any, _instance("Barcode")]
Bar = Annotated[Any, _instance("Bar")]


@cache
def _declare_printed_forms() -> None:
    from kenzopy.persistence.digest import stage_text

    @printed(kenzopy.Barcode)
    def barcode_form(barcode: Any, printer: Printer) -> str:
        return barcode_text(barcode)

    @printed(kenzopy.Bar)
    def bar_form(bar: Any, printer: Printer) -> str:
        interval = f"[{stage_text(bar.birth)}, {stage_text(bar.death)})"
        return f"#<BAR {interval} Z{f'/{bar.order}' * bool(bar.order)} in degree {bar.degree}>"


@command("image", topic="pictures")
def image(
    source: Source,
    *,
    filtration: Literal["none", "rows", "columns", "sublevel", "superlevel", "stages"]
    | None = None,
    steps: Positive = 10,
    threshold: Number | None = None,
    foreground: Literal["low", "high"] | None = None,
    cells: Literal["cubical", "simplicial"] = "cubical",
    construction: Literal["top", "vertex"] = "top",
    periodic: Any = MISSING,
    mask: Source | None = None,
    strategy: Literal["lower-star", "greedy", "fixed-order"] = "lower-star",
    threads: Positive = 1,
) -> ChainComplex:
    """The filtered complex of a picture: a file, an array, nested lists, or a list of stage files.

    With no FILTRATION it is the foreground, in one stage. :ROWS and :COLUMNS sweep the foreground
    in STEPS stages. With :SUBLEVEL and :SUPERLEVEL a pixel enters at its value; with :STAGES too,
    but 0 means never. The foreground is the dark part of a picture file and the non-zero part of a
    mask; THRESHOLD and FOREGROUND (:LOW or :HIGH) choose another.

    CELLS :SIMPLICIAL cuts each pixel into two triangles. CONSTRUCTION :VERTEX makes pixels
    vertices, not closed squares. PERIODIC is T, or a list with T for each axis that wraps. Pixels
    under MASK never enter. STRATEGY :GREEDY runs the paper's own algorithm.

    > (homology (image '((1 1 1) (1 0 1) (1 1 1))) 1)
    Homology in dimension 1 :
    Component Z
    """
    return kenzopy.image(
        source,
        filtration=filtration,
        steps=steps,
        threshold=_plain(threshold) if threshold is not None else None,
        foreground=foreground,
        cells=cells,
        construction=construction,
        periodic=None if periodic is MISSING else _plain(periodic),
        mask=mask,
        strategy=strategy,
        threads=threads,
    )


@command("clique-complex", topic="persistence")
def clique_complex(
    edges: list[tuple[Cell, Cell, Number] | tuple[Cell, Cell] | tuple[Cell]],
    *,
    max_dimension: Natural | None = None,
) -> ChainComplex:
    """The complex with a simplex for each clique of a graph, which enters with its heaviest edge.

    EDGES lists (a b weight), or (a b) for the weight 1, or (a) for a lone vertex. Vertices enter
    at 0. Cliques above MAX-DIMENSION are left out.

    > (bars (barcode (clique-complex '((a b 1) (b c 1) (c d 1) (d a 2) (a c 5)))) :degree 1)
    (#<BAR [2, 5) Z in degree 1>)
    """
    import networkx

    graph = networkx.MultiGraph()
    for edge in edges:
        graph.add_nodes_from(edge[:2])
        if len(edge) > 1:
            graph.add_edges_from([(*edge[:2], {"weight": _plain((*edge, 1)[2])})])
    return kenzopy.clique_complex(graph, max_dimension)


@command("barcode", topic="persistence")
def barcode(
    complex: ChainComplex,
    *,
    coefficients: Literal["z", "q"] | Natural = "z",
    max_degree: int | None = None,
) -> Any:
    """The bars of a filtered complex, over :Z, :Q or a prime field, up to MAX-DEGREE.

    It prints at most 20 rows in each degree, with the longest bars. Equal bars share a row, and a
    torsion bar is wavy and labelled. `bars` lists them all.

    > (barcode (image '((1 1 1) (1 7 1) (1 1 2)) :filtration :sublevel))
    Barcode over Z
    degree 0: 1 bar
      [1, inf)  =======================================>
    degree 1: 1 bar
      [1, 7)    ====================================
    """
    _declare_printed_forms()
    return complex.barcode(coefficients, max_degree)


@command("bars", topic="persistence")
def bars(
    barcode: Barcode, *, degree: int | None = None, longest: Positive | None = None
) -> list[Any]:
    """The list of the bars of BARCODE, or of those of one DEGREE, or of the LONGEST so many.

    > (bars (barcode (image '(0 9 1 9 8 9) :filtration :sublevel)) :longest 2)
    (#<BAR [0, inf) Z in degree 0> #<BAR [1, 9) Z in degree 0>)
    """
    if longest is not None:
        return list(barcode.longest(longest, degree))
    return list(barcode if degree is None else barcode.bars(degree))


@command("bar-degree", topic="persistence")
def bar_degree(bar: Bar) -> int:
    """The degree of the homology that BAR belongs to.

    > (mapcar #'bar-degree (bars (barcode (image '((1 1 1) (1 0 1) (1 1 1))))))
    (0 1)
    """
    return int(bar.degree)


@command("bar-birth", topic="persistence")
def bar_birth(bar: Bar) -> Any:
    """The stage at which BAR is born.

    > (mapcar #'bar-birth (bars (barcode (image '(3) :filtration :sublevel))))
    (3)
    """
    return bar.birth


@command("bar-death", topic="persistence")
def bar_death(bar: Bar) -> Any:
    """The stage at which BAR dies, or :INFINITY.

    > (mapcar #'bar-death (bars (barcode (image '(0 9 1) :filtration :sublevel)) :longest 2))
    (:INFINITY 9)
    """
    return symbol(":infinity") if type(bar.death) is float and isinf(bar.death) else bar.death


@command("bar-order", topic="persistence")
def bar_order(bar: Bar) -> int:
    """0 if BAR stands for Z, and d if it stands for Z/d.

    > (mapcar #'bar-order (bars (barcode (chain-complex-from-matrices '(((0)) ((2)))))))
    (0 2)
    """
    return int(bar.order)


@command("bar-cycle", topic="persistence")
def bar_cycle(bar: Bar) -> Combination:
    """A cycle of the original complex that is born with BAR and generates it.

    > (def ring (image '((1 1 1) (1 0 1) (1 1 1))))
    > (cmbn-zero-p (? ring (bar-cycle (first (bars (barcode ring) :degree 1)))))
    T
    """
    return combination(bar.cycle(), bar.complex)


@command("bar-pixels", topic="pictures")
def bar_pixels(bar: Bar) -> list[Any]:
    """The indices of the pixel that starts BAR and of the one that ends it, or NIL if none does.

    > (mapcar #'bar-pixels (bars (barcode (image '((0 9 1)) :filtration :sublevel)) :longest 2))
    (((0 0) NIL) ((0 2) (0 1)))
    """
    return [list(bar.birth_pixel), list(bar.death_pixel or ())]


@command("save-barcode", topic="persistence")
def save_barcode(barcode: Barcode, file: str, *, pixels: bool = False) -> str:
    """Write BARCODE to a .csv or .json FILE; with PIXELS, also where each bar is born and dies.

    > (save-barcode (barcode (image '(0 9 1) :filtration :sublevel)) "bars.csv")
    "bars.csv"
    """
    if session().writes_files:
        barcode.save(file_path(file), pixels=pixels)
    return file


@command("plot", topic="pictures")
def plot(
    object: Any,
    file: str,
    *,
    kind: Literal["barcode", "diagram", "stages", "field", "cycles"] | None = None,
    degree: int | None = None,
    longest: Positive | None = None,
    cycles: Any = MISSING,
    title: str | None = None,
) -> str:
    """Draw a barcode, a complex, a picture's vector field or bars in a .png, .svg or .pdf FILE.

    By default a picture shows its :STAGES, a vector field its :FIELD with the critical cells, bars
    their :CYCLES on the picture, and anything else its :BARCODE; KIND may also be :DIAGRAM. DEGREE
    and LONGEST choose among the bars. CYCLES lists bars or combinations to draw on a picture.

    > (plot (image '((1 1 1) (1 0 1) (1 1 1))) "ring.svg" :kind :cycles)
    "ring.svg"
    """

    def listed(value: Any) -> Any:
        if value is None or type(value) is Cons:
            return [chain(element) for element in items(value)]
        return chain(value)

    def chain(value: Any) -> Any:
        return kenzopy.Chain(value.degree, value.pairs()) if type(value) is Combination else value

    chosen = None if cycles is MISSING else listed(cycles)
    path = file_path(file) if session().writes_files else None
    kenzopy.plot(
        listed(object), path, kind=kind, degree=degree, longest=longest, cycles=chosen, title=title
    )
    return file
